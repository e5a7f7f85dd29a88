//! From components to points: the roots of p, and above each the roots of h.

use std::mem::take;
use std::sync::Arc;

use mptd_roots::internal::{Fibre, isolate};
use mptd_roots::{Decimal, Root};
use poly_core::{Integer, Rational, UniPoly, work};

use super::Dense;
use super::rational::{Heights, Piece};

/// One coordinate, in decimal.
#[derive(Clone)]
pub(crate) struct Number {
    pub decimal: Decimal,
    pub exact: Option<Rational>,
}

/// One solution, in decimal.
pub(crate) struct Point {
    pub multiplicity: u64,
    pub real: bool,
    pub x: Number,
    pub y: Number,
}

/// The solutions of one multiplicity above one x, and above its conjugate.
#[derive(Clone)]
pub(super) struct Stalk {
    multiplicity: u64,
    x: Root,
    rational: Vec<Rational>,
    others: Others,
    real_only: bool,
}

/// The values of y that were not split off as rational.
#[derive(Clone)]
enum Others {
    /// Above a rational x they are roots of an integer polynomial, one of each conjugate pair.
    Roots(Vec<Root>),
    Fibre(Arc<Fibre>),
}

impl Number {
    fn rational(value: &Rational, digits: u32) -> Self {
        let decimal = Decimal::from_rational(value, digits);
        let exact = Some(value.clone());
        Self { decimal, exact }
    }

    fn root(root: &mut Root, digits: u32) -> Self {
        let decimal = root.decimal(digits);
        let exact = root.exact().cloned();
        Self { decimal, exact }
    }

    fn conjugate(&self) -> Self {
        let (decimal, exact) = (self.decimal.conjugate(), self.exact.clone());
        Self { decimal, exact }
    }
}

impl Stalk {
    /// The stalks of the component `multiplicity` × [p, h].
    pub fn of_component(
        (multiplicity, p, h): Dense,
        heights: &Heights,
        real_only: bool,
    ) -> Vec<Self> {
        let stalk = |x, rational: &[Rational], others| Self {
            multiplicity,
            x,
            rational: rational.to_vec(),
            others,
            real_only,
        };
        let (exact, mut irrational): (Vec<_>, Vec<_>) =
            (isolate(&p, real_only).into_iter()).partition(|x| x.exact().is_some());
        let values: Vec<_> = exact.iter().filter_map(Root::exact).collect();
        let cost = 200 * (p.coeffs().len() * h.coeffs().len()) as u64;
        let mut stalks = work::map(values.len(), cost, |i| {
            let roots = isolate(&specialise(h.coeffs(), values[i]), real_only);
            stalk(exact[i].clone(), &[], Others::Roots(roots))
        });
        if irrational.is_empty() {
            return stalks;
        }
        let lines = (values.iter()).fold(UniPoly::one(), |product, x| product * vanishing_at(x));
        let pieces = heights.split(p.checked_div(&lines).expect("these are roots"), h);
        let is_whole = pieces.len() == 1;
        for Piece { p, rational, h } in pieces {
            let xs = if is_whole {
                take(&mut irrational)
            } else {
                isolate(&p, real_only)
            };
            let others = Others::Fibre(Arc::new(Fibre::new(h)));
            stalks.extend(xs.into_iter().map(|x| stalk(x, &rational, others.clone())));
        }
        stalks
    }

    /// A rough cost of [`points`](Self::points).
    pub fn nanos(&self, digits: u32) -> u64 {
        let terms = match &self.others {
            Others::Roots(roots) => roots.len() * roots.len(),
            Others::Fibre(fibre) => fibre.terms(),
        };
        (terms as u64 + 20) * (200 + 4 * u64::from(digits))
    }

    pub fn points(&self, digits: u32) -> Vec<Point> {
        let mut x = self.x.clone();
        let real = x.is_real();
        let rational = self.rational.iter();
        let mut ys: Vec<_> = (rational.map(|y| (Number::rational(y, digits), real))).collect();
        match &self.others {
            Others::Roots(roots) => {
                let cost = self.nanos(digits) / roots.len().max(1) as u64;
                let write = |i: usize| Number::root(&mut roots[i].clone(), digits);
                for (y, root) in work::map(roots.len(), cost, write).into_iter().zip(roots) {
                    ys.extend((!root.is_real()).then(|| (y.conjugate(), false)));
                    ys.push((y, root.is_real()));
                }
            }
            Others::Fibre(fibre) => {
                for (ball, real) in fibre.roots_above(&mut x, Decimal::bits_for(digits)) {
                    if real || !self.real_only {
                        let (decimal, exact) = (Decimal::from_ball(&ball, digits), None);
                        ys.push((Number { decimal, exact }, real));
                    }
                }
            }
        }
        let (x, multiplicity) = (Number::root(&mut x, digits), self.multiplicity);
        let point = |x, y, real| Point {
            multiplicity,
            real,
            x,
            y,
        };
        let mut points = Vec::new();
        for (y, is_real) in ys {
            points.extend((!real).then(|| point(x.conjugate(), y.conjugate(), false)));
            points.push(point(x.clone(), y, is_real));
        }
        points
    }
}

/// The primitive polynomial of degree 1 with the root `x`.
pub(crate) fn vanishing_at(x: &Rational) -> UniPoly {
    UniPoly::new(vec![-x.numer().clone(), x.denom().clone()])
}

/// A positive multiple of h(x, y) at a rational x, as a polynomial in y.
pub(crate) fn specialise(h: &[UniPoly], x: &Rational) -> UniPoly {
    let values: Vec<_> = h.iter().map(|coeff| coeff.evaluate(x)).collect();
    let scale = (values.iter()).fold(Integer::from(1), |lcm, value| lcm.lcm(value.denom()));
    let cleared = values.into_iter().map(|value| {
        let (numerator, denominator) = value.into_numer_denom();
        numerator * Integer::from(scale.div_exact_ref(&denominator))
    });
    UniPoly::new(cleared.collect())
}
