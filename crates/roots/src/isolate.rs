//! The roots of a squarefree polynomial: zero, the other real ones, and those above the axis.

use std::sync::Arc;

use poly_core::{UniPoly, work};
use rug::Rational;

use crate::arithmetic::Evaluator;
use crate::complex;
use crate::rational::{may_have_rational_root, rational_root};
use crate::real::{self, Place};
use crate::root::{Kind, Root};

/// What is asked about the roots.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub real_only: bool,
    /// Whether to decide which are rational.
    pub fractions: bool,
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
    };

    pub fn exact(real_only: bool) -> Self {
        Self {
            real_only,
            fractions: true,
        }
    }

    /// As [`isolate`].
    pub fn isolate(self, p: &UniPoly) -> Vec<Root> {
        let has_zero = p.coeffs()[0].is_zero();
        let mut roots = match &p.coeffs()[usize::from(has_zero)..] {
            [] | [_] => Vec::new(),
            [constant, lead] => vec![rational(-Rational::from((constant, lead)))],
            coeffs => {
                let p = Arc::new(Evaluator::new(UniPoly::new(coeffs.to_vec())));
                let mut roots = real_roots(&p, self.fractions);
                if !self.real_only {
                    add_upper_roots(&p, &mut roots);
                }
                roots
            }
        };
        roots.extend(has_zero.then(|| rational(Rational::new())));
        roots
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

fn real_roots(p: &Arc<Evaluator>, fractions: bool) -> Vec<Root> {
    let places = real::isolate(p);
    let suspect = fractions && !places.is_empty() && may_have_rational_root(p.poly());
    let cost = if suspect { 8 * p.nanos(256) } else { 0 };
    work::map(places.len(), cost, |i| match &places[i] {
        Place::At(point) => rational(point.clone().into_rational()),
        Place::Within(bracket) => {
            let mut bracket = bracket.clone();
            match suspect.then(|| rational_root(p, &mut bracket)).flatten() {
                Some(value) => rational(value),
                None => Root::simple(Kind::Real(bracket, p.clone())),
            }
        }
    })
}

fn add_upper_roots(p: &Arc<Evaluator>, roots: &mut Vec<Root>) {
    let discs = complex::isolate_upper(p, |bits| {
        let refined = work::map(roots.len(), 4 * p.nanos(bits), |i| {
            let mut root = roots[i].clone();
            (root.ball(bits), root)
        });
        let balls;
        (balls, *roots) = refined.into_iter().unzip();
        balls
    });
    let upper = discs.into_iter().map(|disc| Kind::Complex(disc, p.clone()));
    roots.extend(upper.map(Root::simple));
}
