//! Polynomials restricted to a line that sweeps a random plane.

use poly_core::MultiPoly;

use super::field::{DensePoly, RandomField, trim};

type ReducedTerms<'a> = [(&'a [u32], u64)];

/// The line `s -> start + t drift + s direction`, seen at t = 0.
pub(super) struct MovingLine {
    pub(super) field: RandomField,
    /// For each variable: `start`, `direction` and `drift`.
    coordinates: Vec<[u64; 3]>,
}

/// A polynomial in s, and its derivative in t.
#[derive(Default)]
struct LineJet {
    value: DensePoly,
    rate: DensePoly,
}

impl MovingLine {
    pub(super) fn new(field: RandomField, coordinates: Vec<[u64; 3]>) -> Self {
        Self { field, coordinates }
    }

    /// A new prime, and a new plane over its field. No coordinate of the direction is zero.
    pub(super) fn draw(variables: usize) -> Self {
        Self::draw_over(RandomField::draw(), variables)
    }

    pub(super) fn draw_over(field: RandomField, variables: usize) -> Self {
        let coordinates = std::iter::repeat_with(|| [(); 3].map(|()| field.random()))
            .filter(|&[_, direction, _]| direction != 0)
            .take(variables)
            .collect();
        Self { field, coordinates }
    }

    /// Whether `divisor` divides `multiple` on this line, as it must if it does so in space.
    pub(super) fn may_divide(&self, divisor: &MultiPoly, multiple: &MultiPoly) -> bool {
        let (Some(a), Some(b)) = (self.restrict(multiple), self.restrict(divisor)) else {
            return true;
        };
        self.field.remainder(a.value, &b.value).is_empty()
    }

    /// R'(0) / R(0), where R(t) = Res_s(a, b) and neither is constant. `None` when R(0) = 0 or a
    /// degree drops on the line.
    ///
    /// R is a constant times the product of b over the roots of a, and those move at the speed
    /// -a_t / a_s. So R' / R is the sum of the residues of (a_s b_t - a_t b_s) / (a b) at the roots
    /// of a, which is the top coefficient of (a_s b_t - a_t b_s) / b modulo a, over that of a.
    pub(super) fn logarithmic_derivative(&self, a: &MultiPoly, b: &MultiPoly) -> Option<u64> {
        let field = self.field;
        let mut pair = [self.restrict(a)?, self.restrict(b)?];
        pair.sort_by_key(|p| p.value.len());
        let [a, b] = pair;
        let reduce = |p: DensePoly| field.remainder(p, &a.value);
        let jacobian = field.difference(
            field.product(&field.derivative(&a.value), &reduce(b.rate)),
            &field.product(&a.rate, &reduce(field.derivative(&b.value))),
        );
        let inverse = field.inverse_modulo(b.value, &a.value)?;
        let residues = reduce(field.product(&reduce(jacobian), &inverse));
        let degree = a.value.len() - 1;
        let top = residues.get(degree - 1).copied().unwrap_or(0);
        Some(field.mul(top, field.inverse(a.value[degree])))
    }

    /// The polynomial on the line of t = 0.
    pub(super) fn values(&self, poly: &MultiPoly) -> DensePoly {
        self.horner(&self.field.terms(poly), usize::MAX).value
    }

    /// `None` when the degree on the line is below the total degree.
    fn restrict(&self, poly: &MultiPoly) -> Option<LineJet> {
        let moving = self.horner(&self.field.terms(poly), usize::MAX);
        (moving.value.len() as u64 == degree(poly) + 1).then_some(moving)
    }

    /// The sum of `terms`, which descend, without the variables from `limit` on.
    fn horner(&self, terms: &ReducedTerms, limit: usize) -> LineJet {
        let Some(variable) = greatest_variable(terms, limit) else {
            let value = trim(terms.iter().map(|term| term.1).collect());
            return LineJet {
                value,
                rate: Vec::new(),
            };
        };
        let mut sum = LineJet::default();
        for (group, gap) in groups(terms, variable) {
            let next = self.horner(group, variable);
            sum.value = self.field.combine(sum.value, 1, &next.value);
            sum.rate = self.field.combine(sum.rate, 1, &next.rate);
            sum = self.times_power(sum, variable, gap);
        }
        sum
    }

    fn times_power(&self, mut a: LineJet, variable: usize, exponent: usize) -> LineJet {
        let (field, [start, direction, drift]) = (self.field, self.coordinates[variable]);
        if exponent == 0 {
            return a;
        }
        if exponent > 1 {
            let power = binomial(field, start, direction, exponent - 1);
            a.value = field.product(&a.value, &power);
            a.rate = field.product(&a.rate, &power);
        }
        let rate = field.product(&a.rate, &[start, direction]);
        LineJet {
            rate: field.combine(rate, field.mul(exponent as u64, drift), &a.value),
            value: field.product(&a.value, &[start, direction]),
        }
    }
}

/// The total degree, and zero for the zero polynomial.
pub(super) fn degree(poly: &MultiPoly) -> u64 {
    poly.total_degree().unwrap_or(0) as u64
}

/// About how many products the restriction of `poly` to a line takes.
pub(super) fn restriction_work(poly: &MultiPoly) -> f64 {
    /// The length of what [`MovingLine::horner`] returns, and its work.
    fn predict(terms: &ReducedTerms, limit: usize) -> (f64, f64) {
        let Some(variable) = greatest_variable(terms, limit) else {
            return (1.0, 1.0);
        };
        groups(terms, variable).fold((0.0, 0.0), |(length, work), (group, gap)| {
            let (next, gap) = (predict(group, variable), gap as f64);
            let length = f64::max(length, next.0);
            let step = length * (2.0 * gap + 5.0) + 64.0 * gap;
            (length + gap, work + next.1 + step)
        })
    }
    predict(
        &Vec::from_iter(poly.terms().map(|(e, _)| (e, 0))),
        usize::MAX,
    )
    .1
}

fn greatest_variable(terms: &ReducedTerms, limit: usize) -> Option<usize> {
    (terms.first()?.0.iter().take(limit)).rposition(|&exponent| exponent > 0)
}

/// The runs of equal exponent of `variable`, each with the fall in exponent that follows it.
fn groups<'a, 'b>(
    terms: &'a ReducedTerms<'b>,
    variable: usize,
) -> impl Iterator<Item = (&'a ReducedTerms<'b>, usize)> {
    let power = move |term: &(&[u32], u64)| term.0.get(variable).map_or(0, |&e| e as usize);
    let mut passed = 0;
    terms
        .chunk_by(move |a, b| power(a) == power(b))
        .map(move |group| {
            passed += group.len();
            (group, power(&group[0]) - terms.get(passed).map_or(0, power))
        })
}

/// (a + b s)^n, for b not zero.
fn binomial(field: RandomField, a: u64, b: u64, n: usize) -> DensePoly {
    let (inverses, ratio) = (field.inverses(n), field.mul(a, field.inverse(b)));
    let mut power = vec![field.pow(b, n as u64); n + 1];
    for k in (1..=n).rev() {
        let step = field.mul(field.mul(k as u64, inverses[n + 1 - k]), ratio);
        power[k - 1] = field.mul(power[k], step);
    }
    power
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithmic_derivative_is_that_of_the_interpolated_resultant() {
        for seed in poly_core::internal::seeds(40) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let [a, b] = [0, 2].map(|variable| {
                let term = |_| ([(); 3].map(|()| rng.u32(0..4)), rng.i32(1..9).into());
                MultiPoly::from_terms((0..4).map(term))
                    + MultiPoly::variable(variable)
                    + MultiPoly::one()
            });
            let line = MovingLine::draw(3);
            let field = line.field;
            let resultant_at = |t: u64| {
                let moved = |&[w, v, u]: &[u64; 3]| [field.add(w, field.mul(t, u)), v, u];
                let coordinates = line.coordinates.iter().map(moved).collect();
                let line = MovingLine { field, coordinates };
                let [a, b] = [&a, &b].map(|p| line.restrict(p).unwrap().value);
                field.resultant(a, b)
            };
            let r = field.interpolate((0..=degree(&a) * degree(&b)).map(resultant_at).collect());
            let expected = field.mul(r[1], field.inverse(r[0]));
            let found = line.logarithmic_derivative(&a, &b);
            assert_eq!(found, Some(expected), "seed {seed}, {field:?}");
        }
    }
}
