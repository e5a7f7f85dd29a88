//! The roots of a squarefree polynomial: zero, the other real ones, and those above the axis.

use std::borrow::Cow;
use std::sync::Arc;

use poly_core::{UniPoly, work};
use rug::Rational;

use crate::arithmetic::Evaluator;
use crate::complex::{self, Disc};
use crate::rational::{may_have_rational_root, rational_root};
use crate::real::{self, Place};
use crate::root::{Kind, Root};

/// What is asked about the roots.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub real_only: bool,
    /// Whether to decide which are rational.
    pub fractions: bool,
    /// The halves of the axis whose real roots must be found, each as whether it is the negative one.
    pub halves: &'static [bool],
}

/// The real roots of `p`, and unless `real_only` one of each conjugate pair, in no fixed order.
///
/// `p` must be squarefree and not zero. Otherwise this does not return.
pub fn isolate(p: &UniPoly, real_only: bool) -> Vec<Root> {
    Search::exact(real_only).isolate(p)
}

/// The real roots of [`isolate`], with no search for rational ones.
pub fn rough_isolate(p: &UniPoly) -> Vec<Root> {
    Search::ROUGH.isolate(p)
}

impl Search {
    /// Enough for a picture.
    pub const ROUGH: Self = Self {
        real_only: true,
        fractions: false,
        halves: &[false, true],
    };

    pub fn exact(real_only: bool) -> Self {
        Self {
            real_only,
            fractions: true,
            ..Self::ROUGH
        }
    }

    /// As [`isolate`].
    pub fn isolate(self, p: &UniPoly) -> Vec<Root> {
        let has_zero = p.coeffs()[0].is_zero();
        let mut roots = match &p.coeffs()[usize::from(has_zero)..] {
            [] | [_] => Vec::new(),
            [constant, lead] => vec![rational(-Rational::from((constant, lead)))],
            coeffs => self.simple_roots(&Arc::new(Evaluator::new(UniPoly::new(coeffs.to_vec())))),
        };
        roots.extend(has_zero.then(|| rational(Rational::new())));
        roots
    }

    fn simple_roots(self, p: &Arc<Evaluator>) -> Vec<Root> {
        let (roots, upper) = match real::isolate(p, self.halves) {
            Some(places) => {
                let mut roots = real_roots(p, &places, self.fractions);
                let is_done = self.real_only || roots.len() == p.degree();
                let upper = if is_done {
                    Vec::new()
                } else {
                    upper_roots(p, &mut roots)
                };
                (roots, upper)
            }
            None => {
                let discs = complex::isolate_all(p.as_ref()).expect("integers are exact");
                let (real, mut upper): (Vec<_>, Vec<_>) =
                    discs.into_iter().partition(Disc::is_real);
                upper.retain(|disc| !self.real_only && disc.ball.im.is_positive());
                let places = work::map(real.len(), 4 * p.nanos(1024), |i| {
                    let mut disc = real[i].clone();
                    disc.refine(p.as_ref(), 4, u64::MAX);
                    real::place_in(p, &disc.ball)
                });
                (real_roots(p, &places, self.fractions), upper)
            }
        };
        let upper = upper.into_iter().map(|disc| Kind::Complex(disc, p.clone()));
        roots.into_iter().chain(upper.map(Root::simple)).collect()
    }
}

/// The rational roots of `p`, which must not be zero.
pub fn rational_roots(p: &UniPoly) -> Vec<Rational> {
    let zeros = p.coeffs().iter().take_while(|c| c.is_zero()).count();
    let rest = UniPoly::new(p.coeffs()[zeros..].to_vec());
    let mut values = vec![Rational::new(); zeros.min(1)];
    if may_have_rational_root(&rest) {
        for (factor, _) in rest.squarefree() {
            if may_have_rational_root(&factor) {
                let roots = isolate(&factor, true);
                values.extend(roots.iter().filter_map(Root::exact).cloned());
            }
        }
    }
    values
}

fn rational(value: Rational) -> Root {
    Root::simple(Kind::Rational(value))
}

fn real_roots(p: &Arc<Evaluator>, places: &[Place], fractions: bool) -> Vec<Root> {
    let root = |place: &Place| match place {
        Place::At(point) => rational(point.clone().into_rational()),
        Place::Within(bracket) => Root::simple(Kind::Real(bracket.clone(), p.clone())),
    };
    let mut roots = Vec::from_iter(places.iter().map(root));
    // Without its short fractions, a prime often shows that the polynomial has no others.
    for thorough in [false, true] {
        let is_open = fractions && roots.iter().any(|root| root.exact().is_none());
        if !is_open || !may_have_rational_root(&without_roots(p.poly(), &roots)) {
            break;
        }
        roots = work::map(roots.len(), 8 * p.nanos(256), |i| {
            let mut root = roots[i].clone();
            let Kind::Real(bracket, _) = &mut root.kind else {
                return root;
            };
            rational_root(p, bracket, thorough).map_or(root, rational)
        });
    }
    roots
}

/// `p` divided by the linear factors of those of its `roots` that are known to be rational.
pub(crate) fn without_roots<'a>(p: &'a UniPoly, roots: &[Root]) -> Cow<'a, UniPoly> {
    let lines = roots.iter().filter_map(Root::exact).map(vanishing_at);
    match lines.reduce(|product, line| product * line) {
        Some(lines) => Cow::Owned(p.checked_div(&lines).expect("these are roots")),
        None => Cow::Borrowed(p),
    }
}

/// The primitive polynomial of degree 1 with the root `x`.
pub fn vanishing_at(x: &Rational) -> UniPoly {
    UniPoly::new(vec![-x.numer().clone(), x.denom().clone()])
}

/// The roots above the axis, given the real ones.
fn upper_roots(p: &Evaluator, roots: &mut Vec<Root>) -> Vec<Disc> {
    let bits = f64::MANTISSA_DIGITS.into();
    let refined = work::map(roots.len(), 4 * p.nanos(bits), |i| {
        let mut root = roots[i].clone();
        (root.ball(bits), root)
    });
    let real;
    (real, *roots) = refined.into_iter().unzip();
    let discs = complex::isolate_upper(p, real, &mut |i, bits| roots[i].ball(bits));
    discs.expect("integers are exact")
}
