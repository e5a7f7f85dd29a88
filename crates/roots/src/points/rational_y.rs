//! Which solutions have a rational y, decided exactly.
//!
//! A rational y is a root of the resultant in x. That second resultant is seldom needed: a small
//! prime nearly always shows that a component has no rational y.

use std::iter::successors;
use std::sync::OnceLock;

use poly_core::internal::{Field, ModPoly};
use poly_core::work::checkpoint;
use poly_core::{BiPoly, Integer, Rational, UniPoly};

use crate::isolate::rational_roots;
use crate::rational::SMALL_PRIMES;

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

    /// Numbers among which is every rational y above a root of `p`.
    pub(super) fn candidates(&self, p: &UniPoly) -> &[Rational] {
        if SMALL_PRIMES.iter().any(|&prime| self.rules_out(p, prime)) {
            return &[];
        }
        self.candidates
            .get_or_init(|| rational_roots(&self.eliminant()))
    }

    /// Whether `prime` proves that no solution above a root of `p` has a rational y.
    ///
    /// If (α, a/b) were one, the minimal polynomial of α would divide p, and each equation at a/b.
    /// It keeps its degree modulo a prime that does not divide the leading coefficient of p, and
    /// a/b becomes a residue or infinity.
    fn rules_out(&self, p: &UniPoly, prime: u32) -> bool {
        checkpoint();
        if p.leading().is_none_or(|lead| lead.is_divisible_u(prime)) {
            return false;
        }
        let field = &Field::new(prime.into());
        let images: Vec<_> = self
            .transposed
            .iter()
            .map(|poly| poly.reduce(field))
            .collect();
        // Infinity is seen through the top power of y, which must not have vanished.
        let keeps_top = |(image, poly): (&Vec<ModPoly>, &BiPoly)| {
            image.iter().map(ModPoly::degree).max().flatten() == poly.degree_x()
        };
        if !images.iter().zip(&self.transposed).all(keeps_top) {
            return false;
        }
        let p = p.reduce(field);
        let mut values = (0..field.prime()).map(Some).chain([None]);
        values.all(|y| {
            let sections = images.iter().map(|rows| section(rows, y, field.prime()));
            let common = sections.reduce(|a, b| a.gcd(&b, field)).unwrap_or_default();
            common.degree() == Some(0) || common.gcd(&p, field).degree() == Some(0)
        })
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
    /// Splits the component [p, h] by which of the `candidates` lie above each root.
    pub fn split_by(p: UniPoly, h: BiPoly, candidates: &[Rational]) -> Vec<Self> {
        let (rational, h) = (Vec::new(), h.into_coeffs());
        let split = |pieces: Vec<Self>, y| {
            pieces
                .into_iter()
                .flat_map(|piece| piece.split(y))
                .collect()
        };
        candidates.iter().fold(vec![Self { p, rational, h }], split)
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
