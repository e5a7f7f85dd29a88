//! From the factors modulo a prime to the factors over the integers.
//!
//! The map g -> f g' / g turns products into sums, and for a true factor its coefficients are small
//! integers (Belabas, van Hoeij, Klüners and Steel). They feed the [`Knapsack`], whose classes are
//! then tried by exact division. A class that divides is irreducible, since every true factor is a
//! union of classes. So too little precision only ever costs another round.

use rug::Integer;
use rug::ops::Pow;

use super::knapsack::Knapsack;
use super::{degree, hensel};
use crate::modular::{Field, ModPoly};
use crate::{UniPoly, work};

/// A coefficient is fed only if it has this many bits of precision beyond its bound and the noise.
const USEFUL_BITS: u32 = 16;

/// The irreducible factors of `f`, given monic `local` factors modulo a prime that does not divide
/// f(0). Each of those must divide a single true factor.
pub(super) fn factors(mut f: UniPoly, mut local: Vec<ModPoly>, field: &Field) -> Vec<UniPoly> {
    let bits = f.bits() + 4 * degree(&f).ilog2() + 3 * USEFUL_BITS;
    let mut exponent = (f64::from(bits) / (field.prime() as f64).log2()) as u32 + 1;
    let mut lifted = Lifted::new(&f, &local, field, exponent);

    // A local factor that is a true one needs no lattice.
    let mut found = Vec::new();
    for i in (0..local.len()).rev() {
        if let Some((factor, quotient)) = lifted.try_class(&f, &[i]) {
            found.push(factor);
            f = quotient;
            local.remove(i);
            lifted.factors.remove(i);
        }
    }
    if local.len() < 2 {
        found.extend((!f.is_constant()).then_some(f));
        return found;
    }
    let (mut knapsack, mut patience) = (Knapsack::new(local.len()), 16 + local.len());
    loop {
        if let Some(factors) = lifted.solve(&f, &mut knapsack, patience) {
            return [found, factors].concat();
        }
        (exponent, patience) = (2 * exponent, 2 * patience);
        lifted = Lifted::new(&f, &local, field, exponent);
    }
}

/// The monic local factors modulo a power of the prime.
struct Lifted {
    factors: Vec<UniPoly>,
    modulus: Integer,
}

impl Lifted {
    fn new(f: &UniPoly, local: &[ModPoly], field: &Field, exponent: u32) -> Self {
        Self {
            factors: hensel::lift(f, local, field, exponent),
            modulus: Integer::from(field.prime()).pow(exponent),
        }
    }

    /// Feeds coefficients from both ends, the smallest first, until the classes are true factors.
    /// Gives up when the precision runs out, or after `patience` coefficients that taught nothing.
    fn solve(
        &self,
        f: &UniPoly,
        knapsack: &mut Knapsack,
        mut patience: usize,
    ) -> Option<Vec<UniPoly>> {
        let (mut answer, mut tried) = (None, None);
        let mut is_done = |knapsack: &Knapsack| {
            let classes = knapsack.classes().map(|mut classes| {
                let weight =
                    |class: &[usize]| class.iter().map(|&i| degree(&self.factors[i])).sum();
                classes.sort_by_key(|class| -> (usize, usize) { (weight(class), class[0]) });
                classes
            });
            if answer.is_none() && classes.is_some() && classes != tried {
                answer = classes
                    .as_deref()
                    .and_then(|classes| self.try_classes(f, classes));
                tried = classes;
            }
            answer.is_some()
        };
        let mut ends = [false, true].map(|reversed| Coefficients::new(f, self, reversed));
        let needed = USEFUL_BITS + 2 * self.factors.len().ilog2();
        for _ in 0..degree(f) {
            let end = ends.iter_mut().min_by_key(|end| end.next_bound())?;
            let bits = (self.modulus.significant_bits() - 1).saturating_sub(end.next_bound());
            if is_done(knapsack) || bits < needed || patience == 0 {
                break;
            }
            let is_news = knapsack.learn(&end.next(), &self.modulus, bits, &mut is_done);
            patience -= usize::from(!is_news);
        }
        is_done(knapsack);
        answer
    }

    /// The factors, if each class gives one. The last is what the others leave.
    fn try_classes(&self, f: &UniPoly, classes: &[Vec<usize>]) -> Option<Vec<UniPoly>> {
        let (mut rest, mut factors) = (f.clone(), Vec::new());
        for class in &classes[..classes.len() - 1] {
            let (factor, quotient) = self.try_class(&rest, class)?;
            factors.push(factor);
            rest = quotient;
        }
        factors.push(rest);
        Some(factors)
    }

    /// The true factor of `f` that is the product of these local ones, and the quotient.
    fn try_class(&self, f: &UniPoly, class: &[usize]) -> Option<(UniPoly, UniPoly)> {
        work::checkpoint();
        let balance = |c: Integer| c.div_rem_round(self.modulus.clone()).1;
        let (lead, members) = (f.leading()?, class.iter().map(|&i| &self.factors[i]));
        let constant = members
            .clone()
            .fold(lead.clone(), |c, g| balance(c * &g.coeffs()[0]));
        Integer::from(lead * &f.coeffs()[0])
            .is_divisible(&constant)
            .then_some(())?;
        let times = |a: UniPoly, b: &UniPoly| hensel::reduce((a * b).coeffs(), &self.modulus);
        let product = members.fold(UniPoly::constant(lead.clone()), times);
        let factor = UniPoly::new(product.into_coeffs().into_iter().map(balance).collect());
        let factor = factor.into_primitive();
        let quotient = f.checked_div(&factor)?;
        Some((factor, quotient))
    }
}

/// The coefficients of f g' / g for each local factor g, lowest power first. With every polynomial
/// reversed, they carry what the highest powers do.
struct Coefficients<'a> {
    f: Vec<&'a Integer>,
    modulus: &'a Integer,
    series: Vec<Series<'a>>,
    bounds: Vec<u32>,
    done: usize,
}

struct Series<'a> {
    g: Vec<&'a Integer>,
    /// 1 / g(0).
    inverse: Integer,
    /// The terms of f / g so far.
    quotient: Vec<Integer>,
}

impl<'a> Coefficients<'a> {
    fn new(f: &'a UniPoly, lifted: &'a Lifted, reversed: bool) -> Self {
        let list = |poly: &'a UniPoly| -> Vec<&Integer> {
            let coeffs = poly.coeffs().iter();
            if reversed {
                coeffs.rev().collect()
            } else {
                coeffs.collect()
            }
        };
        let series = |g| {
            let g = list(g);
            let inverse = g[0]
                .clone()
                .invert(&lifted.modulus)
                .expect("f(0) is a unit");
            Series {
                g,
                inverse,
                quotient: Vec::new(),
            }
        };
        Self {
            bounds: bounds(&list(f)),
            f: list(f),
            modulus: &lifted.modulus,
            series: lifted.factors.iter().map(series).collect(),
            done: 0,
        }
    }

    /// For a true factor, the next coefficient has at most this many bits.
    fn next_bound(&self) -> u32 {
        self.bounds[self.done]
    }

    fn next(&mut self) -> Vec<Integer> {
        work::checkpoint();
        let term = self.f[self.done];
        self.done += 1;
        let coefficient = |Series {
                               g,
                               inverse,
                               quotient,
                           }: &mut Series| {
            let known: Integer = g[1..]
                .iter()
                .zip(quotient.iter().rev())
                .map(|(&a, b)| a * b)
                .sum();
            quotient.push((term - known) % self.modulus * &*inverse % self.modulus);
            let derivative = g
                .iter()
                .enumerate()
                .skip(1)
                .map(|(i, &c)| Integer::from(c * i));
            derivative
                .zip(quotient.iter().rev())
                .map(|(a, b)| a * b)
                .sum::<Integer>()
                % self.modulus
        };
        self.series.iter_mut().map(coefficient).collect()
    }
}

/// For each j below n = deg f, a bound on the bits of the coefficient of x^j in f g' / g.
///
/// That is a sum, over at most n roots a, of the coefficients of f / (x - a). Each is both the sum
/// of f_i a^(i-j-1) over i > j and minus that over i <= j. For any radius r, take the first when
/// |a| <= r and the second otherwise: no term passes the greatest |f_i| r^(i-j-1). The best r makes
/// that the height at j + 1 of the concave hull of the log |f_i|.
fn bounds(f: &[&Integer]) -> Vec<u32> {
    let mut hull: Vec<(i64, i64)> = Vec::new();
    for (i, c) in f.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let (x, y) = (i as i64, i64::from(c.significant_bits()));
        while let [.., (x0, y0), (x1, y1)] = hull[..]
            && (y1 - y0) * (x - x0) <= (y - y0) * (x1 - x0)
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    let terms = 2 * (f.len().ilog2() + 1);
    let edge = |&[(x0, y0), (x1, y1)]: &[(i64, i64); 2]| {
        (x0 + 1..=x1).map(move |x| ((y0 * (x1 - x) + y1 * (x - x0)) / (x1 - x0)) as u32 + 1 + terms)
    };
    hull.array_windows().flat_map(edge).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{rounds, uni};

    #[test]
    fn the_bounds_hold_for_true_factors() {
        for (seed, mut rng) in rounds(300) {
            let [g, h] = [(); 2].map(|()| uni(&mut rng, 9, 90) * UniPoly::x() + UniPoly::one());
            let f = &g * &h;
            let bounds = bounds(&Vec::from_iter(f.coeffs()));
            assert_eq!(bounds.len(), degree(&f), "seed {seed}");
            for (c, bound) in (g.derivative() * h).coeffs().iter().zip(bounds) {
                assert!(c.significant_bits() <= bound, "seed {seed}");
            }
        }
    }
}
