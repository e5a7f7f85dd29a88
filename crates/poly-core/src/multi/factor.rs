//! Factoring in any number of variables.
//!
//! Take f primitive and squarefree in its main variable, and give the others values that keep its
//! degree. Every factor of f then shows in the image, so f is irreducible if the image is. For most
//! values the converse holds too (Hilbert), and the factors of the image lift to those of f. Exact
//! division proves a lifted factor; where it fails, larger values are tried.

use rug::Integer;

use super::zippel::Random;
use super::{MultiPoly, hensel};
use crate::UniPoly;
use crate::modular::Field;
use crate::work::checkpoint;

impl MultiPoly {
    /// The factors that are irreducible over Q and not constant, with their exponents. Each is
    /// primitive with a positive leading coefficient, so their product is
    /// [`primitive`](Self::primitive). Constants, zero among them, have none.
    ///
    /// Factors come by rising total degree. The result is proven. Work follows the number of terms,
    /// but is dense in two variables at a time.
    ///
    /// ```
    /// use poly_core::MultiPoly;
    ///
    /// let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    /// let (plane, cone) = (&z + &y - &x, z.pow(2) - &x * &y);
    /// assert_eq!((plane.pow(2) * &cone).factor(), [(plane, 2), (cone, 1)]);
    /// ```
    pub fn factor(&self) -> Vec<(Self, usize)> {
        let mut factors = Vec::new();
        for (part, exponent) in self.squarefree_by_variable() {
            let parts = irreducibles(&part, 0).into_iter();
            factors.extend(parts.map(|factor| (factor.into_primitive(), exponent)));
        }
        factors.sort_by(|(a, _), (b, _)| (a.total_degree(), a).cmp(&(b.total_degree(), b)));
        factors
    }
}

/// The factors of a squarefree `f` that is a variable or has none as a factor, by the
/// values of this `attempt` and later ones.
fn irreducibles(f: &MultiPoly, attempt: usize) -> Vec<MultiPoly> {
    checkpoint();
    let variables = f.variables_with(f);
    let (dense, count) = (f.gather(&variables), variables.len());
    let factors = if count == 0 {
        Vec::new()
    } else if is_primitive_binomial(&dense) {
        vec![dense]
    } else if let Ok(poly) = UniPoly::try_from(&dense) {
        poly.factor().into_iter().map(|(p, _)| p.into()).collect()
    } else if dense.top_form() == dense {
        // No variable divides f, so none is lost when the least is set to 1.
        let affine = irreducibles(&dense.substitute(0, Integer::ONE), attempt);
        affine.iter().map(|factor| factor.homogenize(0)).collect()
    } else {
        // A lifted factor is multiplied by most of the initial, which should therefore be short.
        let cost = |&v: &usize| {
            let degree = dense.degree(v).unwrap_or(0) as u32;
            let top = dense.terms.iter().filter(|(m, _)| m.get(v) == degree);
            (degree > 1, top.count(), degree)
        };
        let main = (0..count).rev().min_by_key(cost).unwrap_or(0);
        let factors = in_main_variable(&dense.swap(main, count - 1), attempt);
        factors.iter().map(|p| p.swap(main, count - 1)).collect()
    };
    factors.into_iter().map(|p| p.scatter(&variables)).collect()
}

/// Whether it is two terms whose exponents have no common divisor. Its Newton polytope is then a
/// segment that is no sum of two others, and as no variable divides it, it is irreducible.
fn is_primitive_binomial(f: &MultiPoly) -> bool {
    let exponents = f.terms().flat_map(|(exponents, _)| exponents);
    f.terms.len() == 2 && UniPoly::stride(exponents.map(|&e| e as usize)) == 1
}

fn in_main_variable(f: &MultiPoly, attempt: usize) -> Vec<MultiPoly> {
    let content = f.content();
    if !content.is_constant() {
        let parts = [f.exact_div(&content), content];
        return parts.map(|part| irreducibles(&part, attempt)).concat();
    }
    let main = f.main_variable().unwrap_or(0);
    if f.degree(main) == Some(1) {
        return vec![f.clone()];
    }
    let faithful = |attempt| {
        let point = point(main, attempt);
        let image = image(f, &point);
        let factors = (image.degree() == f.degree(main)).then(|| image.factor())?;
        let simple = factors.into_iter().map(|(p, e)| (e == 1).then_some(p));
        Some((attempt, point, simple.collect::<Option<Vec<_>>>()?))
    };
    let found = (attempt..).find_map(faithful);
    let (attempt, point, factors) = found.expect("a discriminant does not vanish everywhere");
    lift(f.primitive(), &point, &factors, attempt)
}

/// The factors of `f`, whose image at `point` has these irreducible `factors`.
fn lift(f: MultiPoly, point: &[Integer], factors: &[UniPoly], attempt: usize) -> Vec<MultiPoly> {
    if factors.len() == 1 {
        return vec![f];
    }
    let (low, high) = factors.split_at(factors.len() / 2);
    let half = low.iter().fold(UniPoly::one(), |product, p| product * p);
    match hensel::split(&f, point, &half, attempt) {
        Some([u, v]) if image(&u, point).primitive() == half => {
            [lift(u, point, low, attempt), lift(v, point, high, attempt)].concat()
        }
        _ => irreducibles(&f, attempt + 1),
    }
}

/// Values for `count` variables, from a range that widens with each attempt.
fn point(count: usize, attempt: usize) -> Vec<Integer> {
    let mut random = Random::new(&Field::nth(attempt));
    let mut value = || {
        let digits = (0..attempt + 2).map(|_| random.next() % 4);
        let size = digits.fold(Integer::new(), |size, digit| size * 4 + digit) + 2u32;
        if random.next().is_multiple_of(2) {
            size
        } else {
            -size
        }
    };
    (0..count).map(|_| value()).collect()
}

/// `f` with these values for all the variables below its main one.
fn image(f: &MultiPoly, point: &[Integer]) -> UniPoly {
    let values = point.iter().enumerate();
    let rest = values.fold(f.clone(), |rest, (v, value)| rest.substitute(v, value));
    UniPoly::try_from(rest.gather(&[point.len()])).expect("one variable is left")
}
