//! Horner's rule for a sparse polynomial in several variables, in any ring.

use poly_core::work::checkpoint;
use poly_core::{Integer, MultiPoly};

/// A commutative ring, by its operations.
pub(crate) struct Ring<'a, T> {
    pub constant: &'a (dyn Fn(&Integer) -> T + Sync),
    pub add: &'a (dyn Fn(T, T) -> T + Sync),
    pub mul: &'a (dyn Fn(&T, &T) -> T + Sync),
}

impl<T: Clone> Ring<'_, T> {
    /// A positive power.
    pub fn power(&self, base: &T, exponent: u64) -> T {
        (0..exponent.ilog2()).rfold(base.clone(), |power, bit| {
            checkpoint();
            let square = (self.mul)(&power, &power);
            match exponent >> bit & 1 {
                1 => (self.mul)(&square, base),
                _ => square,
            }
        })
    }

    /// The value of `poly` at a point with an entry for each of its variables.
    pub fn value(&self, poly: &MultiPoly, point: &[T]) -> T {
        match &Vec::from_iter(poly.terms())[..] {
            [] => (self.constant)(&Integer::ZERO),
            terms => self.sum(terms, point),
        }
    }

    /// The terms descend, and agree in the variables beyond the `point`, which are left out.
    fn sum(&self, terms: &[(&[u32], &Integer)], point: &[T]) -> T {
        let Some((last, point)) = point.split_last() else {
            return (self.constant)(terms[0].1);
        };
        let exponent = |term: &(&[u32], _)| term.0.get(point.len()).copied().unwrap_or(0);
        let raised = |sum: T, by: u32| match by {
            0 => sum,
            _ => (self.mul)(&sum, &self.power(last, by.into())),
        };
        let groups = terms.chunk_by(|a, b| exponent(a) == exponent(b));
        let values = groups.map(|group| (self.sum(group, point), exponent(&group[0])));
        let total = values.reduce(|(sum, high), (value, low)| {
            checkpoint();
            ((self.add)(raised(sum, high - low), value), low)
        });
        let (sum, lowest) = total.expect("there is a term");
        raised(sum, lowest)
    }
}
