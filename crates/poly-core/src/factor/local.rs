//! Factoring a monic, squarefree polynomial over a prime field.

use super::compose::{Composer, power};
use crate::modular::{Field, ModPoly, Modulus};

impl ModPoly {
    /// The monic irreducible factors of a monic, squarefree polynomial of positive degree.
    pub fn factors(&self, field: &Field) -> Vec<Self> {
        let blocks = distinct_degrees(self, (self.len() - 1) / 2, field).into_iter();
        blocks.flat_map(|b| equal_degrees(b, field)).collect()
    }

    /// The roots of a monic, squarefree polynomial of positive degree.
    pub fn roots(&self, field: &Field) -> Vec<u64> {
        let blocks = distinct_degrees(self, 1, field).into_iter();
        let linear = blocks.filter(|block| block.degree == 1);
        let factors = linear.flat_map(|block| equal_degrees(block, field));
        factors.map(|f| field.neg(f.coeffs()[0])).collect()
    }
}

/// The product of all the irreducible factors of one degree.
#[derive(Clone, Debug)]
pub(super) struct EqualDegreeFactors {
    pub(super) product: ModPoly,
    pub(super) degree: usize,
}

impl EqualDegreeFactors {
    /// The number of factors.
    pub(super) fn count(&self) -> usize {
        (self.product.len() - 1) / self.degree
    }

    fn single(product: ModPoly) -> Self {
        Self {
            degree: product.len() - 1,
            product,
        }
    }
}

/// The blocks of `f` of every degree up to `limit`, and any others that come free. A limit of half
/// the degree gives them all.
///
/// A factor of degree d divides x^(p^a) - x^(p^b) exactly when d divides a - b. With b among the
/// baby steps and a among the giant ones, one gcd covers a whole interval of degrees (Kaltofen and
/// Shoup).
pub(super) fn distinct_degrees(
    f: &ModPoly,
    limit: usize,
    field: &Field,
) -> Vec<EqualDegreeFactors> {
    let whole = Modulus::new(f.clone(), field);
    let step = (2 * limit).isqrt().max(1);
    let mut babies = vec![whole.reduce(ModPoly::new(vec![0, 1]), field)];
    for i in 0..step {
        babies.push(power(&babies[i], field.prime(), &whole, field));
    }
    let mut giant = babies.remove(step);
    let (mut composer, mut rest) = (None, whole.clone());
    let (mut blocks, mut covered) = (Vec::new(), 0);
    while covered < limit && 2 * (covered + 1) < rest.poly().len() {
        if covered > 0 {
            let uses = (limit / step * 2).div_ceil(3);
            let new = || Composer::new(&giant, uses, &whole, field);
            giant = composer.get_or_insert_with(new).compose(&giant);
        }
        // The k-th difference holds the factors of degree covered + 1 + k.
        let reduced = rest.reduce(giant.clone(), field);
        let differences = babies
            .iter()
            .rev()
            .map(|baby| reduced.clone().sub(baby, field));
        let product = (differences.clone()).fold(ModPoly::one(), |p, d| rest.mul(&p, &d, field));
        let found = rest.poly().gcd(&product, field);
        if !found.is_constant() {
            rest = Modulus::new(rest.poly().div(&found, field), field);
            blocks.extend(refine(found, (covered + 1..).zip(differences), field));
            babies = babies
                .into_iter()
                .map(|baby| rest.reduce(baby, field))
                .collect();
        }
        covered += step;
    }
    if (2..=2 * (covered + 1)).contains(&rest.poly().len()) {
        blocks.push(EqualDegreeFactors::single(rest.poly().clone()));
    }
    blocks
}

/// Sorts the factors of one interval by their degree.
fn refine(
    mut found: ModPoly,
    differences: impl Iterator<Item = (usize, ModPoly)>,
    field: &Field,
) -> Vec<EqualDegreeFactors> {
    let mut blocks = Vec::new();
    for (degree, difference) in differences {
        if found.len() <= 2 * degree {
            break;
        }
        let product = found.gcd(&difference, field);
        if !product.is_constant() {
            found = found.div(&product, field);
            blocks.push(EqualDegreeFactors { product, degree });
        }
    }
    blocks.extend((!found.is_constant()).then(|| EqualDegreeFactors::single(found)));
    blocks
}

/// The factors of a block (Cantor and Zassenhaus). The trace of a random element is, modulo each
/// factor, a random constant, and those where it is a nonzero square part from the others.
pub(super) fn equal_degrees(block: EqualDegreeFactors, field: &Field) -> Vec<ModPoly> {
    let (p, mut state) = (field.prime(), 0x9e37_79b9_7f4a_7c15_u64);
    let mut random = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state % p
    };
    let (mut pending, mut factors) = (vec![block.product], Vec::new());
    while let Some(f) = pending.pop() {
        if f.len() == block.degree + 1 {
            factors.push(f);
            continue;
        }
        let modulus = Modulus::new(f.clone(), field);
        let mut conjugate = ModPoly::new((1..f.len()).map(|_| random()).collect());
        let mut trace = conjugate.clone();
        for _ in 1..block.degree {
            conjugate = power(&conjugate, p, &modulus, field);
            trace = trace.add(&conjugate, field);
        }
        let character = power(&trace, p / 2, &modulus, field);
        let part = f.gcd(&character.sub(&ModPoly::one(), field), field);
        pending.extend(
            [f.div(&part, field), part]
                .into_iter()
                .filter(|g| !g.is_constant()),
        );
    }
    factors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::rounds;

    /// The degrees of the factors, by one gcd for each degree.
    fn plain_degrees(mut f: ModPoly, field: &Field) -> Vec<usize> {
        let (x, mut degrees) = (ModPoly::new(vec![0, 1]), Vec::new());
        let mut frobenius = x.clone();
        for degree in 1..f.len() {
            frobenius = frobenius.pow(field.prime() as usize, field).rem(&f, field);
            let block = f.gcd(&frobenius.clone().sub(&x, field), field);
            degrees.extend(vec![degree; (block.len() - 1) / degree]);
            f = f.div(&block, field);
        }
        degrees
    }

    #[test]
    fn factors_have_the_plain_degrees_and_the_right_product() {
        for (seed, mut rng) in rounds(300) {
            let field = Field::new([3, 5, 13][rng.usize(..3)]);
            let lower = (0..rng.usize(1..90)).map(|_| rng.u64(..field.prime()));
            let f = ModPoly::new(lower.chain([1]).collect());
            if !f.is_squarefree(&field) {
                continue;
            }
            let mut roots = f.roots(&field);
            roots.sort_unstable();
            let zeros = (0..field.prime()).filter(|&x| f.evaluate(x, &field) == 0);
            assert_eq!(roots, Vec::from_iter(zeros), "seed {seed}");
            let factors = f.factors(&field);
            let degrees: Vec<_> = factors.iter().map(|g| g.len() - 1).collect();
            assert_eq!(degrees, plain_degrees(f.clone(), &field), "seed {seed}");
            let product = factors.iter().fold(ModPoly::one(), |p, g| p.mul(g, &field));
            assert_eq!(product, f, "seed {seed}");
        }
    }
}
