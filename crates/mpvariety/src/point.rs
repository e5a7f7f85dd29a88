//! The multiplicity at one rational point, in any number of unknowns and over any field.
//!
//! If the ideal holds every monomial of degree n about the point, then by Nakayama's lemma the terms of
//! higher degree do not matter. So a small multiplicity comes from jets, at a cost
//! that hardly depends on the degrees.

use poly_core::work::within;
use poly_core::{Limits, MultiPoly, Rational};

use crate::algebraic::NumberField;
use crate::bezout::{bezout_bound, degrees_from};
use crate::family::lies_on_family;
use crate::finite::length_at;
use crate::{Algorithm, Error};

/// The jets that are tried in turn. They do not pay for a length above the last degree.
const JET_DEGREES: [usize; 4] = [1, 4, 12, 40];

/// At this order or this length a short elimination looks for a curve through the point.
const SUSPICIOUS: (usize, u64) = (24, 1000);

/// A thorough search works on all solutions. It waits one order for so many that there may be.
const SOLUTIONS_PER_ORDER: u64 = 200;

impl NumberField {
    /// The multiplicity of a rational point: 0 if it is no solution, and `None` if it is not isolated.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn multiplicity(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        point: &[Rational],
    ) -> Result<Option<u64>, Error> {
        within(&algorithm.limits, || {
            let (first, origin) = (self.tower().len(), vec![Rational::new(); point.len()]);
            let jets = |degree| equations.iter().map(move |f| f.jet(first, point, degree));
            if !jets(0).all(|value| value.is_zero()) {
                return Ok(Some(0));
            }
            let (mut small, mut is_long) = (None, false);
            for degree in JET_DEGREES {
                if small.is_none() && !is_long {
                    let (jets, origin) = (self.with_tower(jets(degree)), self.chain_of(&origin));
                    small = length_at(&jets, &origin, u64::MAX, |order, length| {
                        is_long = length > JET_DEGREES[3] as u64;
                        is_long || order > degree
                    });
                }
            }
            match (small, point.try_into()) {
                (Some(_), _) => Ok(small),
                (None, Ok(point)) => self.multiplicity_in_plane(algorithm, equations, point),
                (None, Err(_)) => {
                    Ok(self.multiplicity_in_space(&algorithm.limits, equations, point))
                }
            }
        })?
    }

    /// The local algebra grows until it stops, or passes Bézout's bound. That takes long, so if the
    /// growth does not slow down, a component through the point is sought: thoroughly once the order passes that
    /// at which generic equations of these degrees would have stopped.
    fn multiplicity_in_space(
        &self,
        limits: &Limits,
        equations: &[MultiPoly],
        point: &[Rational],
    ) -> Option<u64> {
        let degrees = || degrees_from(self.tower().len(), equations);
        (degrees().count() >= point.len()).then_some(())?;
        let (most, generic) = (
            bezout_bound(degrees(), point.len()),
            degrees().sum::<usize>(),
        );
        let (equations, point) = (self.with_tower(equations.to_vec()), self.chain_of(point));
        let (order, length) = SUSPICIOUS;
        let late = generic.max((most / SOLUTIONS_PER_ORDER) as usize);
        let searches = [
            ((order.min(generic), length), false),
            ((late, 2 * length), true),
        ];
        let (mut searches, mut lengths) = (searches.into_iter().peekable(), [0; 3]);
        length_at(&equations, &point, most, |order, length| {
            lengths = [lengths[1], lengths[2], length];
            let goes_far = length + lengths[0] >= 2 * lengths[1];
            let due =
                searches.next_if(|(from, _)| goes_far && (order >= from.0 || length >= from.1));
            // A search that passes a limit has shown nothing.
            let search = |thorough| within(limits, || lies_on_family(&equations, &point, thorough));
            due.is_some_and(|(_, thorough)| search(thorough) == Ok(true))
        })
    }

    /// The generators become unknowns. Each solution then stands beside its conjugates.
    fn with_tower(&self, equations: impl IntoIterator<Item = MultiPoly>) -> Vec<MultiPoly> {
        let all = self.tower().iter().cloned().chain(equations);
        all.filter(|f| !f.is_zero()).collect()
    }

    fn chain_of(&self, point: &[Rational]) -> Vec<MultiPoly> {
        let line = |(at, i): (&Rational, _)| {
            MultiPoly::variable(i) * at.denom() - MultiPoly::constant(at.numer())
        };
        self.with_tower(point.iter().zip(self.tower().len()..).map(line))
    }
}
