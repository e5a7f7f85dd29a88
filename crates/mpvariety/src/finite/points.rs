//! Finite sets of points modulo a prime, as the roots of a polynomial with a polynomial for each
//! coordinate. Projections come from traces, by Shoup's baby steps and giant steps.

use std::sync::OnceLock;

use poly_core::internal::{Field, ModPoly, Modulus};
use poly_core::work;

use super::tower::Tower;

/// The points (g₁(t), …, gₙ(t)) for the roots t of a monic, squarefree polynomial. A *function* on
/// them is a remainder modulo that polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Points<'a> {
    pub field: &'a Field,
    modulus: Modulus,
    pub coordinates: Vec<ModPoly>,
    /// The power sums of the roots, as far as twice their number.
    sums: OnceLock<Vec<u64>>,
}

impl<'a> Points<'a> {
    /// With coordinates over a denominator; `None` if that vanishes at a root.
    pub fn new(
        eliminant: ModPoly,
        numerators: &[ModPoly],
        denominator: &ModPoly,
        field: &'a Field,
    ) -> Option<Self> {
        let mut points = Self::bare(eliminant, field);
        let inverse = points
            .reduced(denominator)
            .inverse(points.eliminant(), field)?;
        let coordinate = |numerator| points.mul(&points.reduced(numerator), &inverse);
        points.coordinates = numerators.iter().map(coordinate).collect();
        Some(points)
    }

    fn bare(eliminant: ModPoly, field: &'a Field) -> Self {
        Self {
            field,
            modulus: Modulus::new(eliminant, field),
            coordinates: Vec::new(),
            sums: OnceLock::new(),
        }
    }

    pub fn eliminant(&self) -> &ModPoly {
        self.modulus.poly()
    }

    pub fn count(&self) -> usize {
        self.eliminant().len() - 1
    }

    fn reduced(&self, poly: &ModPoly) -> ModPoly {
        self.modulus.reduce(poly.clone(), self.field)
    }

    pub fn mul(&self, a: &ModPoly, b: &ModPoly) -> ModPoly {
        self.modulus.mul(a, b, self.field)
    }

    /// The points at the roots of a monic factor of the eliminant.
    pub fn part(&self, factor: ModPoly) -> Self {
        let mut part = Self::bare(factor, self.field);
        part.coordinates = self.coordinates.iter().map(|g| part.reduced(g)).collect();
        part
    }

    /// The linear form with these coefficients, as a function.
    pub fn form(&self, coefficients: &[u64]) -> ModPoly {
        let mut sum = vec![0; self.count()];
        for (g, &c) in self.coordinates.iter().zip(coefficients) {
            self.field.add_scaled_slice(&mut sum, g.coeffs(), c);
        }
        ModPoly::new(sum)
    }

    /// A linear form in the first coordinates that is very unlikely to confuse two of their values.
    pub fn random_form(&self, coordinates: usize) -> ModPoly {
        let mut rng = fastrand::Rng::with_seed(self.field.prime());
        self.form(&Vec::from_iter(
            (0..coordinates).map(|_| rng.u64(1..self.field.prime())),
        ))
    }

    /// The sums over the points of a function times 1, t, t², ….
    fn functional(&self, function: &ModPoly) -> Vec<u64> {
        let (field, count) = (self.field, self.count());
        let sums = self.sums.get_or_init(|| {
            let slope = self.eliminant().derivative(field);
            let raised = ModPoly::zero().add_shifted(&slope, 2 * count, field);
            let mut sums = raised.div(self.eliminant(), field).into_padded(2 * count);
            sums.reverse();
            sums
        });
        let reversed = Vec::from_iter(function.coeffs().iter().rev().copied());
        let first = reversed.len().saturating_sub(1);
        field.product(&reversed, sums, first..first + count)
    }

    /// For each function, its sums over the points times each monomial in the `generators`, whose
    /// exponents are below their bounds. The first exponent runs fastest.
    pub fn traces(
        &self,
        functions: &[&ModPoly],
        generators: &[(&ModPoly, usize)],
    ) -> Vec<Vec<u64>> {
        let total: usize = generators.iter().map(|g| g.1).product();
        let wanted = (2 * total * functions.len()).isqrt();
        // The baby steps take the first generators whole, and the first powers of one more.
        let (mut babies, mut giants, mut period) = (vec![ModPoly::one()], Vec::new(), total);
        for &(generator, bound) in generators {
            if !giants.is_empty() {
                giants.push((generator.clone(), bound));
                continue;
            }
            let (known, steps) = (babies.len(), wanted.div_ceil(babies.len()).min(bound));
            self.extend_by_powers(&mut babies, generator, steps);
            if steps < bound {
                giants.push((
                    self.mul(&babies[known * (steps - 1)], generator),
                    bound.div_ceil(steps),
                ));
                period = known * bound;
            }
        }
        let of_function = |&function: &&ModPoly| {
            let mut multiples = vec![function.clone()];
            giants
                .iter()
                .for_each(|(g, bound)| self.extend_by_powers(&mut multiples, g, *bound));
            let mut traces = Vec::with_capacity(total);
            for multiple in &multiples {
                let functional = self.functional(multiple);
                let steps = babies.iter().take(period - traces.len() % period);
                traces.extend(steps.map(|b| self.field.inner_product(&functional, b.coeffs())));
            }
            traces
        };
        functions.iter().map(of_function).collect()
    }

    /// Appends the list times each further power of a function, below `bound`.
    fn extend_by_powers(&self, list: &mut Vec<ModPoly>, function: &ModPoly, bound: usize) {
        work::reserve((8 * self.count() * list.len() * bound) as u64);
        for i in 0..list.len() * (bound - 1) {
            work::checkpoint();
            list.push(self.mul(&list[i], function));
        }
    }

    /// The values of a function, grouped by the number of points that share each: that number,
    /// ascending, with the polynomial whose roots they are.
    pub fn values(&self, function: &ModPoly) -> Vec<(ModPoly, usize)> {
        let sums = self.traces(&[&ModPoly::one()], &[(function, self.count() + 1)]);
        characteristic(&sums[0], self.field).squarefree(self.field)
    }

    /// The number of values of a function.
    pub fn distinct(&self, function: &ModPoly) -> usize {
        self.values(function).iter().map(|v| v.0.len() - 1).sum()
    }

    /// The points where the function is a root of `values`, by Brent and Kung's composition.
    pub fn preimage(&self, function: &ModPoly, values: &ModPoly) -> Self {
        let (field, steps) = (self.field, values.len().isqrt());
        let mut powers = vec![ModPoly::one()];
        self.extend_by_powers(&mut powers, function, steps + 1);
        let mut composed = ModPoly::zero();
        for block in values.coeffs().chunks(steps).rev() {
            let mut sum = self
                .mul(&composed, &powers[steps])
                .into_padded(self.count());
            for (power, &c) in powers.iter().zip(block) {
                field.add_scaled_slice(&mut sum, power.coeffs(), c);
            }
            composed = ModPoly::new(sum);
        }
        self.part(self.eliminant().gcd(&composed, field))
    }
}

/// The monic polynomial whose roots have the power sums s₀, s₁, …, s_d.
pub(crate) fn characteristic(sums: &[u64], field: &Field) -> ModPoly {
    ModPoly::new([Tower::new(field).with_power_sums(sums), vec![1]].concat())
}
