//! Which terms of a polynomial matter where, judged by their sizes alone.

use poly_core::UniPoly;
use poly_core::work::checkpoint;
use rug::Integer;

use super::span::Span;
use crate::arithmetic::pow2;

/// The coefficients of a polynomial whose constant term is not zero.
pub(super) struct Terms<'a> {
    pub exact: &'a [Integer],
    /// Each coefficient as `m * 2^e` with |m| in [1/2, 1), cut to 53 bits.
    pub floats: Vec<(f64, i64)>,
    /// The powers that occur, with the bit lengths of their coefficients.
    lengths: Vec<(f64, f64)>,
}

/// The terms `low..=high`, outside of which all are negligible on some span.
pub(super) struct Window {
    pub low: usize,
    pub high: usize,
    /// Each other term, divided by x^low, is below 2^(`floor` + 1) on the span. The spare bit
    /// covers the rounding of the logarithms.
    pub floor: f64,
    /// By how many bits the largest term, divided by x^low, grows across the span, or half of that across
    /// the next. A term that takes over just beyond the end makes the series as long.
    pub growth: f64,
}

impl<'a> Terms<'a> {
    pub fn new(p: &'a UniPoly) -> Self {
        let exact = p.coeffs();
        let floats: Vec<_> = (exact.iter().map(Integer::to_f64_exp))
            .map(|(m, e)| (m, i64::from(e)))
            .collect();
        let lengths = (floats.iter().enumerate())
            .filter(|(_, (m, _))| *m != 0.0)
            .map(|(i, &(_, e))| (i as f64, e as f64))
            .collect();
        Self {
            exact,
            floats,
            lengths,
        }
    }

    /// Spans [2^k, 2^(k+1)] that hold the modulus of every root.
    ///
    /// A term that outweighs the others together at two moduli does so between them, since their
    /// ratio is convex in log x. No root lies there.
    pub fn octaves(&self) -> Vec<Span> {
        // Beyond Cauchy's bound the first or the last term wins.
        let bound = self.floats.iter().map(|&(_, e)| e).max().unwrap_or(0) + 2;
        let end = |k| (k, self.dominant(k));
        let (mut ranges, mut spans) = (vec![(end(-bound), end(bound))], Vec::new());
        while let Some((low, high)) = ranges.pop() {
            checkpoint();
            if low.1.is_some() && low.1 == high.1 {
                continue;
            }
            if high.0 - low.0 == 1 {
                let (start, exponent) = (1.into(), low.0);
                spans.push(Span { start, exponent });
            } else {
                let middle = end(low.0.midpoint(high.0));
                ranges.extend([(middle, high), (low, middle)]);
            }
        }
        spans
    }

    /// The term that outweighs all others together at |x| = 2^`k`.
    fn dominant(&self, k: i64) -> Option<usize> {
        let terms = || {
            let present = self.floats.iter().enumerate().filter(|(_, t)| t.0 != 0.0);
            present.map(|(i, &(m, e))| (i, m.abs(), e + k * i as i64))
        };
        let (index, mantissa, top) = terms().max_by_key(|term| term.2)?;
        let total: f64 = terms().map(|(_, m, e)| m * pow2(e - top)).sum();
        (total < 1.99 * mantissa).then_some(index)
    }

    /// The terms that come within `bits` bits of the largest one somewhere on `span`.
    pub fn window(&self, span: &Span, bits: u64) -> Window {
        let [near, far] = span.logs();
        let size = |&(power, length): &(f64, f64), log: f64| length + power * log;
        let beyond = 2.0 * far - near;
        let [mut at_near, mut at_far, mut at_beyond] = [f64::MIN; 3];
        for term in &self.lengths {
            // A comparison, because `f64::max` pays for its care about NaN.
            let (a, b, c) = (size(term, near), size(term, far), size(term, beyond));
            at_near = if a > at_near { a } else { at_near };
            at_far = if b > at_far { b } else { at_far };
            at_beyond = if c > at_beyond { c } else { at_beyond };
        }
        let (bits, mut terms) = (bits as f64, self.lengths.iter());
        let low = terms.clone().find(|t| size(t, near) > at_near - bits);
        let high = terms.rfind(|t| size(t, far) > at_far - bits);
        let [low, high] = [low, high].map(|term| term.expect("the largest term matters").0);
        let own = at_far - at_near - low * (far - near);
        Window {
            low: low as usize,
            high: high as usize,
            floor: at_far - low * far - bits,
            growth: own.max((at_beyond - at_far - low * (far - near)) / 2.0),
        }
    }
}
