//! Which solutions have a rational y, decided exactly.
//!
//! A rational y is a root of the resultant in x. That second resultant is seldom needed: a small
//! prime nearly always shows that a component has no rational y, or none but short fractions.

use std::cell::LazyCell;
use std::iter::successors;
use std::sync::OnceLock;

use poly_core::internal::{Field, ModPoly};
use poly_core::work::checkpoint;
use poly_core::{BiPoly, Integer, Rational, UniPoly};

use crate::embedded::once;
use crate::isolate::rational_roots;
use crate::rational::SMALL_PRIMES;

/// The bound on the numerator and the denominator of a short fraction.
const SHORT: i64 = 12;

/// Part of a component. Above each root of `p` lie the points with the y of `rational`, and those
/// of `h`, none of which is rational.
pub(super) struct RationalPart {
    pub p: UniPoly,
    pub rational: Vec<Rational>,
    pub h: Vec<UniPoly>,
}

/// The rational values of y at the solutions of some equations.
#[derive(Debug)]
pub struct RationalY {
    /// The equations, as polynomials in x over `Z[y]`.
    transposed: Vec<BiPoly>,
    resultant: fn(&BiPoly, &BiPoly) -> UniPoly,
    candidates: OnceLock<Vec<Rational>>,
}

impl RationalY {
    /// For equations with no common factor. `resultant` eliminates the second variable.
    pub fn new(equations: &[BiPoly], resultant: fn(&BiPoly, &BiPoly) -> UniPoly) -> Self {
        let nonzero = equations.iter().filter(|poly| !poly.is_zero());
        Self {
            transposed: nonzero.map(BiPoly::transpose).collect(),
            resultant,
            candidates: OnceLock::new(),
        }
    }

    /// Splits the component [p, h] by its rational y. No root of `p` is rational.
    pub(super) fn split(&self, p: UniPoly, h: BiPoly) -> Vec<RationalPart> {
        if h.degree_x() == Some(0) {
            let candidates = rational_roots(&h.transpose().coeffs()[0]);
            return RationalPart::new(p, h).split_by(&candidates);
        }
        let whole = RationalPart::new(p, h);
        let Some(guesses) = self.guesses(&whole) else {
            return vec![whole];
        };
        let settle = |part: RationalPart| match self.guesses(&part) {
            None => vec![part],
            Some(_) => {
                let all = once(&self.candidates, || rational_roots(&self.eliminant()));
                part.split_by(all)
            }
        };
        whole
            .split_by(&guesses)
            .into_iter()
            .flat_map(settle)
            .collect()
    }

    /// The short fractions that no small prime rules out as a root of the h of `part`. None proves
    /// that it has no rational root at all.
    fn guesses(&self, part: &RationalPart) -> Option<Vec<Rational>> {
        (part.h.len() > 1).then_some(())?;
        let mut images = Vec::new();
        for prime in SMALL_PRIMES {
            if let Some(values) = self.possible_values(part, prime) {
                values.first()?;
                images.push((i64::from(prime), values));
            }
        }
        let is_possible = |&(a, b): &(i64, i64)| {
            let cross = |y: &Option<u64>| y.map_or(b, |y| a - b * y as i64);
            (images.iter()).all(|(prime, values)| values.iter().any(|y| cross(y) % prime == 0))
        };
        let fractions = (1..=SHORT).flat_map(|b| (-SHORT..=SHORT).map(move |a| (a, b)));
        let lowest = |(a, b)| Some(Rational::from((a, b))).filter(|y| *y.denom() == b);
        Some(fractions.filter(is_possible).filter_map(lowest).collect())
    }

    /// The residues that a rational root of the h of `part` may have, with None for infinity, if the
    /// `prime` tells.
    ///
    /// If (α, a/b) is a solution, the minimal polynomial of α divides p, and h and each equation at
    /// a/b. It keeps its degree, which is at least 2, modulo a prime that does not divide the leading
    /// coefficient of p.
    fn possible_values(&self, part: &RationalPart, prime: u32) -> Option<Vec<Option<u64>>> {
        checkpoint();
        (!part.p.leading()?.is_divisible_u(prime)).then_some(())?;
        let field = &Field::new(prime.into());
        let images = Vec::from_iter(self.transposed.iter().map(|poly| poly.reduce(field)));
        // Infinity is seen through the top power of y, which must not have vanished.
        let keeps_top = |(image, poly): (&Vec<ModPoly>, &BiPoly)| {
            image.iter().map(ModPoly::degree).max().flatten() == poly.degree_x()
        };
        (images.iter().zip(&self.transposed).all(keeps_top)).then_some(())?;
        let p = LazyCell::new(|| part.p.reduce(field));
        let h = LazyCell::new(|| Vec::from_iter(part.h.iter().map(|coeff| coeff.reduce(field))));
        let h_at = |y: Option<u64>| match y {
            Some(y) => {
                (h.iter()).rfold(ModPoly::zero(), |sum, c| sum.scale(y, field).add(c, field))
            }
            None => h[h.len() - 1].clone(),
        };
        let is_possible = |&y: &Option<u64>| {
            let mut common = ModPoly::zero();
            let mut stays = |other: &ModPoly| {
                common = common.gcd(other, field);
                common.degree().is_none_or(|degree| degree >= 2)
            };
            images
                .iter()
                .all(|rows| stays(&section(rows, y, field.prime())))
                && stays(&p)
                && stays(&h_at(y))
        };
        let values = (0..field.prime()).map(Some).chain([None]);
        Some(values.filter(is_possible).collect())
    }

    /// A polynomial in y, not zero, that vanishes at every solution.
    fn eliminant(&self) -> UniPoly {
        if let Some(free) = self.transposed.iter().find(|f| f.degree_y() == Some(0)) {
            return free.coeffs()[0].clone();
        }
        // A factor of the first equation divides the sum of t^i times the others for few t.
        let (first, others) = (&self.transposed[0], &self.transposed[1..]);
        let with_weight = |t: u32| {
            let t = BiPoly::new(vec![UniPoly::constant(t)]);
            let sum = others.iter().fold(BiPoly::zero(), |sum, g| sum * &t + g);
            match sum.coeffs() {
                [] => UniPoly::zero(),
                [in_y] => in_y.clone(),
                _ => (self.resultant)(first, &sum),
            }
        };
        let found = (1..).map(with_weight).find(|r| !r.is_zero());
        found.expect("the equations have no common factor")
    }
}

/// The polynomial in x at one value of `y`; at infinity, the coefficient of the top power of y.
fn section(rows: &[ModPoly], y: Option<u64>, prime: u64) -> ModPoly {
    let length = rows.iter().map(ModPoly::len).max().unwrap_or(0);
    let weights: Vec<_> = match y {
        Some(y) => successors(Some(1), |power| Some(power * y % prime))
            .take(length)
            .collect(),
        None => (1..=length).map(|k| u64::from(k == length)).collect(),
    };
    // The prime is so small that a whole sum fits in a word.
    let at = |row: &ModPoly| {
        row.coeffs()
            .iter()
            .zip(&weights)
            .map(|(c, w)| c * w)
            .sum::<u64>()
    };
    ModPoly::new(rows.iter().map(|row| at(row) % prime).collect())
}

impl RationalPart {
    /// The component [p, h], with nothing split off.
    pub fn new(p: UniPoly, h: BiPoly) -> Self {
        let (rational, h) = (Vec::new(), h.into_coeffs());
        Self { p, rational, h }
    }

    /// Splits it by which of the `candidates` lie above each root.
    pub fn split_by(self, candidates: &[Rational]) -> Vec<Self> {
        let split = |pieces: Vec<Self>, y| {
            pieces
                .into_iter()
                .flat_map(|piece| piece.split(y))
                .collect()
        };
        candidates.iter().fold(vec![self], split)
    }

    /// Sets apart the roots of p above which `y` is a root of h.
    fn split(mut self, y: &Rational) -> Vec<Self> {
        if self.h.len() == 1 {
            return vec![self];
        }
        let (quotient, value) = divide(&self.h, y);
        let p = self.p.gcd(&value).into_primitive();
        if p.is_constant() {
            return vec![self];
        }
        self.p = self.p.checked_div(&p).expect("a gcd divides");
        let rational = self.rational.iter().chain([y]).cloned().collect();
        let mut pieces = vec![Self {
            p,
            rational,
            h: quotient,
        }];
        pieces.extend((!self.p.is_constant()).then_some(self));
        pieces
    }
}

/// For y = a/b and h of degree d: b^(d-1) times the quotient of h by y - a/b, and b^d h(a/b).
fn divide(h: &[UniPoly], y: &Rational) -> (Vec<UniPoly>, UniPoly) {
    let (mut partials, mut value) = (Vec::new(), UniPoly::zero());
    let mut power = Integer::from(1);
    for coeff in h.iter().rev() {
        checkpoint();
        value = &value * y.numer() + coeff * &power;
        partials.push(value.clone());
        power *= y.denom();
    }
    let (mut quotient, mut power) = (Vec::new(), Integer::from(1));
    for partial in partials.iter().rev().skip(1) {
        quotient.push(partial * &power);
        power *= y.denom();
    }
    (quotient, value)
}
