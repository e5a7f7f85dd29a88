//! Classical plane curves, each from its definition.

use std::fmt;

use poly_core::MultiPoly;

/// A curve in x and y, with its sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curve {
    /// The points y of period n under y -> y^d + x, for (d, n).
    Dynatomic(u32, u32),
    /// The points that y -> y^2 + x takes to a cycle of period n in m steps, for (m, n).
    Preperiodic(u32, u32),
    /// The lemniscate |z_n| = 2 of the Mandelbrot set, where z_1 = x + iy.
    Mandelbrot(u32),
    /// The lemniscate |z^n - 1| = 1.
    Erdos(u32),
    /// The curve (x + y)^n + (x - y + 1)^(n-1) = 1.
    Powers(u32),
    /// The Lissajous curve T_a(x) = T_b(y), of Chebyshev polynomials.
    Chebyshev(u32, u32),
    /// The outline of Chmutov's surface T_n(x) + T_n(y) + T_n(z) + 1 = 0, seen along (1, 2, 3).
    Silhouette(u32),
    /// The discriminant of T_n(t) + x t^2 + (x + y) t + y, a polynomial in t.
    Discriminant(u32),
    /// The image of t -> (T_n(t) + t^2, T_(n-1)(t) + t^3 - t), which has many nodes.
    Implicit(u32),
    /// The product of all y ± sqrt(x + 2) ± sqrt(x + 3) ± ..., with this many square roots.
    SwinnertonDyer(u32),
}

impl Curve {
    /// The polynomial, in the variables 0 and 1.
    pub fn polynomial(self) -> MultiPoly {
        let [x, y, t] = [0, 1, 2].map(MultiPoly::variable);
        let discriminant = |poly: MultiPoly| eliminate(&poly, &poly.derivative(2));
        match self {
            Self::Dynatomic(d, n) => dynatomic(&y, d, n),
            Self::Preperiodic(m, n) => dynatomic(&-orbit(&y, 2, m - 1), 2, n),
            Self::Mandelbrot(n) => {
                let step = |z: Complex, _| {
                    let [re, im] = times(&z, &z);
                    [re + &x, im + &y]
                };
                norm((1..n).fold([x.clone(), y.clone()], step)) - number(4)
            }
            Self::Erdos(n) => {
                let z = [x, y];
                let [re, im] = (1..n).fold(z.clone(), |power, _| times(&power, &z));
                norm([re - number(1), im]) - number(1)
            }
            Self::Powers(n) => (&x + &y).pow(n) + (x - y + number(1)).pow(n - 1) - number(1),
            Self::Chebyshev(a, b) => chebyshev(a, &x) - chebyshev(b, &y),
            Self::Silhouette(n) => {
                let line = [x + &t, y + &t * &number(2), t * number(3)];
                discriminant(line.iter().fold(number(1), |sum, v| sum + chebyshev(n, v)))
            }
            Self::Discriminant(n) => {
                discriminant(chebyshev(n, &t) + &x * &t.pow(2) + (x + &y) * t + y)
            }
            Self::Implicit(n) => eliminate(
                &(chebyshev(n, &t) + t.pow(2) - x),
                &(chebyshev(n - 1, &t) + t.pow(3) - t - y),
            ),
            Self::SwinnertonDyer(count) => {
                let primes = (2..).filter(|&p| (2..p).all(|d| p % d != 0));
                primes.take(count as usize).fold(y.clone(), |f, p| {
                    let rows = f.coeffs(1).into_iter().rev();
                    let shifted = rows.fold(number(0), |sum, row| sum * (&y + &t) + row);
                    eliminate(&shifted, &(t.pow(2) - &x - number(p)))
                })
            }
        }
        .primitive()
    }

    /// Where the curve comes from, in a word.
    pub fn origin(self) -> &'static str {
        match self {
            Self::Dynatomic(..) | Self::Preperiodic(..) | Self::Mandelbrot(_) => "iteration",
            Self::Erdos(_) | Self::Powers(_) | Self::Chebyshev(..) => "symmetry",
            _ => "elimination",
        }
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Dynatomic(d, n) => write!(f, "period {n} of y^{d} + x"),
            Self::Preperiodic(m, n) => write!(f, "preperiod {m}, period {n}"),
            Self::Mandelbrot(n) => write!(f, "Mandelbrot lemniscate {n}"),
            Self::Erdos(n) => write!(f, "Erdős lemniscate {n}"),
            Self::Powers(n) => write!(f, "powers {n}"),
            Self::Chebyshev(a, b) => write!(f, "Chebyshev ({a},{b})"),
            Self::Silhouette(n) => write!(f, "silhouette {n}"),
            Self::Discriminant(n) => write!(f, "discriminant {n}"),
            Self::Implicit(n) => write!(f, "implicit {n}"),
            Self::SwinnertonDyer(n) => write!(f, "Swinnerton-Dyer {n}"),
        }
    }
}

/// A real and an imaginary part.
type Complex = [MultiPoly; 2];

fn times([a, b]: &Complex, [c, d]: &Complex) -> Complex {
    [a * c - b * d, a * d + b * c]
}

fn norm([re, im]: Complex) -> MultiPoly {
    re.pow(2) + im.pow(2)
}

fn number(n: i32) -> MultiPoly {
    MultiPoly::constant(n)
}

/// The resultant in the third variable.
fn eliminate(f: &MultiPoly, g: &MultiPoly) -> MultiPoly {
    prs::chain_end(f, g).swap_remove(0)
}

/// T_n(v).
fn chebyshev(n: u32, v: &MultiPoly) -> MultiPoly {
    let step = |(a, b): (MultiPoly, MultiPoly), _| (b.clone(), b * v * number(2) - a);
    (0..n).fold((number(1), v.clone()), step).0
}

/// Where so many steps of z -> z^degree + x take `start`.
fn orbit(start: &MultiPoly, degree: u32, steps: u32) -> MultiPoly {
    (0..steps).fold(start.clone(), |z, _| z.pow(degree) + MultiPoly::variable(0))
}

/// Vanishes where z returns in `period` steps, less the factors of the shorter periods.
fn dynatomic(z: &MultiPoly, degree: u32, period: u32) -> MultiPoly {
    let shorter = (1..period).filter(|&d| period.is_multiple_of(d));
    shorter.fold(orbit(z, degree, period) - z, |all, d| {
        all.exact_div(&dynatomic(z, degree, d))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_curves_have_their_known_equations() {
        for (curve, text) in [
            (Curve::Dynatomic(2, 2), "y^2 + y + x + 1"),
            (Curve::Preperiodic(1, 1), "y^2 + y + x"),
            (Curve::Mandelbrot(2), "(x^2 + y^2)*((x + 1)^2 + y^2) - 4"),
            (Curve::Erdos(2), "(x^2 + y^2)^2 - 2*(x^2 - y^2)"),
            (Curve::Chebyshev(3, 2), "4*x^3 - 3*x - 2*y^2 + 1"),
            (
                Curve::Discriminant(2),
                "(x + 2)*((x + y)^2 - 4*(x + 2)*(y - 1))",
            ),
            (Curve::SwinnertonDyer(2), "y^4 - (4*x + 10)*y^2 + 1"),
        ] {
            let expected = mptd::System::parse(text, "x + y").unwrap();
            assert_eq!(curve.polynomial(), expected.f().primitive(), "{curve}");
        }
    }
}
