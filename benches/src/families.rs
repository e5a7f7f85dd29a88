//! Seeded families of systems. A family and a seed give the same system on every machine.

use std::fmt;

use fastrand::Rng;
use mptd::System;
use poly_core::{Integer, MultiPoly};
use rug::integer::Order;

use crate::Curve;

/// A kind of system, with its sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Dense curves of these total degrees, with coefficients in [-100, 100].
    Dense(u32, u32),
    /// Dense curves of the first two degrees, with coefficients of the given number of bits.
    Wide(u32, u32, u32),
    /// The critical points of a smooth curve of this degree.
    Critical(u32),
    /// The critical points of the union of two curves of this degree.
    Nodal(u32),
    /// Curves of these degrees that are even in y.
    Mirrored(u32, u32),
    /// Curves of three times this degree that meet with multiplicity 3 everywhere.
    Tangent(u32),
    /// Products of curves of these degrees with their mirror images.
    Stacked(u32, u32),
    /// Curves of this degree in y whose initials share a cubic, above which they also meet.
    Asymptotic(u32),
    /// The critical points of u^2 = v^3, with u and v of these degrees.
    Cusps(u32, u32),
    /// Dense curves of the first degree that vanish to the second order at the point (1, 2).
    FatPoint(u32, u32),
    /// Curves that meet in the integer points of a square of this side.
    Grid(u32),
    /// Curves of these degrees that a linear map of order 3 carries to themselves.
    Threefold(u32, u32),
    /// Trinomials of this even degree, of Haas's shape.
    Sparse(u32),
    /// The Fermat curve of this degree, and one of a degree less that touches it at (1, 0).
    Fermat(u32),
    /// Dense surfaces of these total degrees, in x, y and z.
    Surfaces(u32, u32),
    /// The critical points of a classical curve, whatever the seed.
    Classical(Curve),
}

impl Family {
    /// The system of this family for `seed`.
    ///
    /// # Panics
    ///
    /// When the sizes are beyond the library's limits.
    pub fn system(self, seed: u64) -> System {
        let (f, g) = self.polynomials(&mut Rng::with_seed(seed));
        let count = 2 + usize::from(matches!(self, Self::Surfaces(..)));
        let names = ["x", "y", "z"].into_iter().take(count);
        System::new(names, f, g).expect("a family gives a valid system")
    }

    /// What makes the family hard, in a few words.
    pub fn feature(self) -> &'static str {
        match self {
            Self::Dense(m, n) if m >= 4 * n => "lopsided degrees",
            Self::Dense(..) | Self::Surfaces(..) => "generic",
            Self::Wide(..) => "long coefficients",
            Self::Critical(_) => "f and df/dy, f smooth",
            Self::Nodal(_) => "f and df/dy, f with nodes",
            Self::Mirrored(..) => "two points above each x",
            Self::Tangent(_) => "triple contact everywhere",
            Self::Stacked(..) => "two multiplicities above each x",
            Self::Asymptotic(_) => "both initials vanish",
            Self::Cusps(..) => "f and df/dy, f with cusps",
            Self::FatPoint(..) => "one point of high multiplicity",
            Self::Grid(_) => "rational points in rows",
            Self::Threefold(..) => "threefold symmetry",
            Self::Classical(curve) => curve.origin(),
            Self::Fermat(_) => "roots near the unit circle",
            Self::Sparse(_) => "trinomials of high degree",
        }
    }

    fn polynomials(self, rng: &mut Rng) -> (MultiPoly, MultiPoly) {
        match self {
            Self::Dense(m, n) => (curve(rng, m), curve(rng, n)),
            Self::Wide(m, n, bits) => (wide(rng, m, bits), wide(rng, n, bits)),
            Self::Critical(n) => with_derivative(curve(rng, n)),
            Self::Nodal(n) => with_derivative(curve(rng, n) * curve(rng, n)),
            Self::Mirrored(m, n) => (even(curve(rng, m)), even(curve(rng, n))),
            Self::Tangent(n) => {
                let f = curve(rng, 3 * n);
                (&f + &curve(rng, n).pow(3), f)
            }
            Self::Stacked(m, n) => {
                let (u, v) = (curve(rng, m), curve(rng, n));
                (mirror(&u) * u, mirror(&v) * v.pow(2))
            }
            Self::Asymptotic(n) => {
                let shared = substitute(&curve(rng, 3), &x(), &number(0));
                (asymptotic(rng, &shared, n), asymptotic(rng, &shared, n))
            }
            Self::Cusps(m, n) => with_derivative(curve(rng, m).pow(2) - curve(rng, n).pow(3)),
            Self::FatPoint(n, order) => (fat(rng, n, order), fat(rng, n, order)),
            Self::Grid(n) => {
                let (columns, rows) = (lines(&x(), n), lines(&y(), n));
                let g = &columns + &(&rows * &number(rng.i32(2..100)));
                (columns - rows, g)
            }
            Self::Threefold(m, n) => (threefold(rng, m), threefold(rng, n)),
            Self::Sparse(n) => {
                let middle = number(rng.i32(101..120));
                let trinomial = |a: MultiPoly, b: MultiPoly| {
                    (a.pow(n) - b.clone()) * number(100) + &middle * &b.pow(n / 2)
                };
                (trinomial(x(), y()), trinomial(y(), x()))
            }
            Self::Fermat(n) => {
                let powers = |n| x().pow(n) + y().pow(n);
                (powers(n) - number(1), powers(n - 1) + x() - number(2))
            }
            Self::Classical(curve) => with_derivative(curve.polynomial()),
            Self::Surfaces(m, n) => (surface(rng, m), surface(rng, n)),
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Dense(m, n) => write!(f, "dense ({m},{n})"),
            Self::Wide(m, n, bits) => write!(f, "dense ({m},{n}), {bits} bits"),
            Self::Critical(n) => write!(f, "critical {n}"),
            Self::Nodal(n) => write!(f, "nodal {n}"),
            Self::Mirrored(m, n) => write!(f, "mirrored ({m},{n})"),
            Self::Tangent(n) => write!(f, "tangent {n}"),
            Self::Stacked(m, n) => write!(f, "stacked ({m},{n})"),
            Self::Asymptotic(n) => write!(f, "asymptotic {n}"),
            Self::Cusps(m, n) => write!(f, "cusps ({m},{n})"),
            Self::FatPoint(n, order) => write!(f, "fat point {n}, order {order}"),
            Self::Grid(n) => write!(f, "grid {n}"),
            Self::Threefold(m, n) => write!(f, "threefold ({m},{n})"),
            Self::Sparse(n) => write!(f, "sparse {n}"),
            Self::Fermat(n) => write!(f, "Fermat {n}"),
            Self::Classical(curve) => curve.fmt(f),
            Self::Surfaces(m, n) => write!(f, "surfaces ({m},{n})"),
        }
    }
}

fn x() -> MultiPoly {
    MultiPoly::variable(0)
}

fn y() -> MultiPoly {
    MultiPoly::variable(1)
}

fn number(n: i32) -> MultiPoly {
    MultiPoly::constant(n)
}

/// The exponents of the monomials in x and y of total degree at most `degree`.
fn triangle(degree: u32) -> impl Iterator<Item = [u32; 2]> {
    (0..=degree).flat_map(move |i| (0..=degree - i).map(move |j| [i, j]))
}

/// A nonzero integer in [-100, 100], so that every monomial occurs.
fn small(rng: &mut Rng) -> Integer {
    (rng.i32(1..=100) * if rng.bool() { 1 } else { -1 }).into()
}

fn curve(rng: &mut Rng, degree: u32) -> MultiPoly {
    MultiPoly::from_terms(triangle(degree).map(|e| (e, small(rng))))
}

fn surface(rng: &mut Rng, degree: u32) -> MultiPoly {
    let exponents = (0..=degree).flat_map(|k| triangle(degree - k).map(move |[i, j]| [i, j, k]));
    MultiPoly::from_terms(exponents.map(|e| (e, small(rng))))
}

fn wide(rng: &mut Rng, degree: u32, bits: u32) -> MultiPoly {
    MultiPoly::from_terms(triangle(degree).map(|e| {
        let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
        let size = Integer::from_digits(&words, Order::Lsf).keep_bits(bits) + 1;
        (e, size * small(rng).signum())
    }))
}

fn with_derivative(f: MultiPoly) -> (MultiPoly, MultiPoly) {
    let derivative = f.derivative(1);
    (f, derivative)
}

/// f(a, b).
fn substitute(f: &MultiPoly, a: &MultiPoly, b: &MultiPoly) -> MultiPoly {
    f.terms().fold(MultiPoly::zero(), |sum, (exponents, c)| {
        let power = |i: usize| exponents.get(i).copied().unwrap_or(0);
        sum + a.pow(power(0)) * b.pow(power(1)) * MultiPoly::constant(c.clone())
    })
}

fn mirror(f: &MultiPoly) -> MultiPoly {
    substitute(f, &x(), &-y())
}

fn even(f: MultiPoly) -> MultiPoly {
    (mirror(&f) + f).primitive()
}

fn asymptotic(rng: &mut Rng, shared: &MultiPoly, n: u32) -> MultiPoly {
    let top = (x() + number(rng.i32(1..=100))) * y().pow(n) + curve(rng, n - 2);
    shared * &top + curve(rng, n - 2) * (y() - x())
}

fn fat(rng: &mut Rng, degree: u32, order: u32) -> MultiPoly {
    let high = triangle(degree).filter(|[i, j]| i + j >= order);
    let at_origin = MultiPoly::from_terms(high.map(|e| (e, small(rng))));
    substitute(&at_origin, &(x() - number(1)), &(y() - number(2)))
}

/// (v - 1)(v - 2)...(v - count).
fn lines(v: &MultiPoly, count: u32) -> MultiPoly {
    (1..=count as i32).fold(number(1), |product, i| product * (v - &number(i)))
}

/// The sum of a curve's images under the powers of (x, y) -> (-y, x - y).
fn threefold(rng: &mut Rng, degree: u32) -> MultiPoly {
    let f = curve(rng, degree);
    substitute(&f, &-y(), &(x() - y())) + substitute(&f, &(y() - x()), &-x()) + f
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dense_curves_have_every_monomial_within_the_papers_range() {
        let system = Family::Dense(7, 5).system(1);
        assert_eq!(system.f().terms().count(), 36);
        assert_eq!(system.g().terms().count(), 21);
        assert!(system.f().terms().all(|(_, c)| *c.as_abs() <= 100));
        assert_eq!(system.f(), Family::Dense(7, 5).system(1).f());
        assert_ne!(system.f(), Family::Dense(7, 5).system(2).f());
    }

    /// The first component, as its multiplicity and its degrees in x and y.
    #[test]
    fn degenerate_families_have_their_feature() {
        for (family, expected) in [
            (Family::Nodal(3), (2, 9, 1)),
            (Family::Mirrored(4, 2), (1, 4, 2)),
            (Family::Tangent(2), (3, 12, 1)),
            (Family::Stacked(3, 2), (2, 12, 1)),
            (Family::Cusps(3, 2), (3, 6, 1)),
            (Family::FatPoint(5, 3), (9, 1, 1)),
            (Family::Grid(4), (1, 4, 4)),
        ] {
            let answer = mptd::decompose(&family.system(1), &mptd::Options::new()).unwrap();
            let (m, p, h) = answer.components()[0].to_dense().unwrap();
            assert_eq!(
                (m, p.degree().unwrap(), h.degree_y().unwrap()),
                expected,
                "{family}"
            );
        }
    }

    #[test]
    fn threefold_curves_are_invariant() {
        let f = threefold(&mut Rng::with_seed(1), 6);
        assert_eq!(substitute(&f, &-y(), &(x() - y())), f);
    }
}
