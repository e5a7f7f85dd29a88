//! One isolated root.

use std::fmt;
use std::sync::Arc;

use poly_core::UniPoly;
use rug::Rational;

use crate::Decimal;
use crate::arithmetic::{Ball, Evaluator, Size};
use crate::complex::{Disc, Target};
use crate::real::Bracket;
use crate::row::Row;

/// A root of an integer polynomial, in a disc that can be made as small as wanted.
///
/// The discs of the roots that one call returns are disjoint.
///
/// ```
/// use mptd_roots::{Rational, UniPoly, real_roots};
///
/// let mut root = real_roots(&"x^2 - 2".parse::<UniPoly>()?)?.remove(1);
/// root.refine(100);
/// assert!(root.radius() < Rational::from(1) >> 99u32);
/// assert_eq!(root.decimal(20).re(), "1.41421356237309504880");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Root {
    pub(crate) kind: Kind,
    pub(crate) multiplicity: usize,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Rational(Rational),
    Real(Bracket, Arc<Evaluator>),
    Complex(Disc, Arc<Evaluator>),
    /// With whether it is real. No public function gives one.
    Embedded(Disc, bool, Arc<Row>),
}

impl Root {
    pub(crate) fn simple(kind: Kind) -> Self {
        let multiplicity = 1;
        Self { kind, multiplicity }
    }

    /// How many times it is a root.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Whether it is real. Either answer is proven.
    pub fn is_real(&self) -> bool {
        !matches!(self.kind, Kind::Complex(..) | Kind::Embedded(_, false, _))
    }

    /// Its value when it is rational. `None` proves that it is not.
    pub fn exact(&self) -> Option<&Rational> {
        match &self.kind {
            Kind::Rational(value) => Some(value),
            _ => None,
        }
    }

    /// The real and imaginary parts of the centre of its disc.
    pub fn center(&self) -> (Rational, Rational) {
        match &self.kind {
            Kind::Rational(value) => (value.clone(), Rational::new()),
            _ => self.enclosure(0).rational_parts().into(),
        }
    }

    /// The radius of its disc: zero for a rational root.
    pub fn radius(&self) -> Rational {
        match &self.kind {
            Kind::Rational(_) => Rational::new(),
            _ => self.enclosure(0).radius.to_rational(),
        }
    }

    /// Shrinks the disc until its radius is at most 2^-`bits` times the modulus of its centre.
    pub fn refine(&mut self, bits: u32) {
        self.refine_to(bits.into());
    }

    /// The root in decimal, with a relative error of at most 10^-`digits`. Refines as needed.
    pub fn decimal(&mut self, digits: u32) -> Decimal {
        match &self.kind {
            Kind::Rational(value) => Decimal::from_rational(value, digits),
            _ => Decimal::from_ball(&self.ball(Decimal::bits_for(digits)), digits),
        }
    }

    /// A squarefree polynomial of which this is the only root in its disc, unless it is exact.
    #[doc(hidden)]
    pub fn polynomial(&self) -> Option<&UniPoly> {
        match &self.kind {
            Kind::Rational(_) | Kind::Embedded(..) => None,
            Kind::Real(_, p) | Kind::Complex(_, p) => Some(p.poly()),
        }
    }

    fn refine_to(&mut self, bits: u64) {
        match &mut self.kind {
            Kind::Rational(_) => {}
            Kind::Real(bracket, p) => {
                if let Err(hit) = bracket.refine(p, bits) {
                    self.kind = Kind::Rational(hit.into_rational());
                }
            }
            Kind::Complex(disc, p) => {
                disc.refine(p.as_ref(), bits, u64::MAX);
            }
            Kind::Embedded(disc, _, p) => {
                disc.refine(p.as_ref(), bits + 2, u64::MAX);
            }
        }
    }

    /// Refines roots side by side, by Newton's method. Each comes with its number of bits, and with
    /// the distance to the nearest other root, which must be 16n times its radius.
    pub(crate) fn refine_all(mut goals: Vec<(&mut Self, u64, Size)>) {
        let (mut discs, mut embedded) = (Vec::new(), Vec::new());
        for (i, (root, bits, nearest)) in goals.iter().enumerate() {
            match &root.kind {
                Kind::Complex(disc, p) => discs.push((i, Arc::clone(p), disc.clone(), *bits)),
                Kind::Embedded(disc, _, p) => {
                    embedded.push((i, Arc::clone(p), disc.clone(), bits + 2))
                }
                Kind::Real(bracket, p) if bracket.ball().accuracy() < *bits as i64 => {
                    let disc = Disc::among(bracket.ball(), p.degree(), *nearest, bracket.loss);
                    // With spare bits, the ball seldom lies across the end of a bracket.
                    discs.push((i, Arc::clone(p), disc, bits + 12));
                }
                _ => {}
            }
        }
        for (i, refined) in refined(discs).chain(refined(embedded)) {
            match &mut goals[i].0.kind {
                Kind::Real(bracket, _) => bracket.narrow(&refined.ball),
                Kind::Complex(disc, _) | Kind::Embedded(disc, ..) => *disc = refined,
                _ => {}
            }
        }
        for (root, bits, _) in goals {
            root.refine_to(bits);
        }
    }

    /// The disc as it is now; for a rational root, one of about `precision` bits.
    pub(crate) fn enclosure(&self, precision: u64) -> Ball {
        match &self.kind {
            Kind::Rational(value) if value.is_zero() => Ball::ZERO,
            Kind::Rational(value) => Ball::around(value, precision + 8),
            Kind::Real(bracket, _) => bracket.ball(),
            Kind::Embedded(disc, true, _) => disc.ball.clone().on_axis(),
            Kind::Complex(disc, _) | Kind::Embedded(disc, ..) => disc.ball.clone(),
        }
    }

    /// A ball about the root, to `bits` bits.
    #[doc(hidden)]
    pub fn ball(&mut self, bits: u64) -> Ball {
        self.refine_to(bits);
        self.enclosure(bits)
    }

    /// The bits that are known to cancel in a value of its polynomial nearby.
    pub(crate) fn loss(&self) -> u64 {
        match &self.kind {
            Kind::Complex(disc, _) | Kind::Embedded(disc, ..) => disc.loss,
            Kind::Real(bracket, _) => bracket.loss,
            Kind::Rational(_) => 0,
        }
    }

    pub(crate) fn conjugate(&self) -> Self {
        let mut image = self.clone();
        if let Kind::Complex(disc, p) = image.kind {
            image.kind = Kind::Complex(disc.conjugate(), p);
        }
        image
    }
}

/// Discs with their indices, from those with an index, a polynomial and a number of bits each.
fn refined<P: Target>(
    mut all: Vec<(usize, Arc<P>, Disc, u64)>,
) -> impl Iterator<Item = (usize, Disc)> {
    for run in all.chunk_by_mut(|a, b| Arc::ptr_eq(&a.1, &b.1)) {
        let p = Arc::clone(&run[0].1);
        let run = run.iter_mut().map(|(_, _, disc, bits)| (disc, *bits));
        Disc::refine_all(p.as_ref(), run.collect());
    }
    all.into_iter().map(|(i, _, disc, _)| (i, disc))
}

/// Writes the root to the formatter's precision in digits, 15 by default.
impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exact() {
            Some(value) => write!(f, "{value}"),
            None => {
                let digits = f.precision().map_or(15, |digits| digits as u32);
                write!(f, "{}", self.clone().decimal(digits))
            }
        }
    }
}

impl fmt::Debug for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Root")
            .field("value", &format_args!("{self}"))
            .field("multiplicity", &self.multiplicity)
            .finish_non_exhaustive()
    }
}
