//! Polynomials in the main variable over the functions on a hypersurface p = 0.
//!
//! The functions form a field when p is irreducible. We do not factor p, but split it when a
//! coefficient that must be invertible turns out to be a zero divisor.

use poly_core::internal::Field;
use poly_core::{BiPoly, Integer, MultiPoly, UniPoly};

use super::basis::{GcdDomain, refine};

/// A normal form is kept unless it has more than twice the bits of the polynomial, and this many more.
const SLACK_BITS: usize = 1024;
/// On the way to a normal form, the work in hand may be this many times larger.
const WORK_FACTOR: usize = 16;
/// From this many pairs of terms, one resultant modulo a prime is cheaper than a chain.
const MODULAR_TERM_PAIRS: usize = 200;
/// A chain of up to this length is computed whole. Of a longer one, ever more of the end is.
const SHORT_CHAIN: usize = 3;

/// Roughly the bits that it takes to write a polynomial.
pub fn bit_size(poly: &MultiPoly) -> usize {
    poly.terms().len() * (poly.bits() as usize + 32)
}

/// A proper factor of p, which a zero divisor has shown.
pub struct ProperFactor(pub MultiPoly);

/// The polynomials in `variable` above `p`, which lacks it, is squarefree, and is primitive in its own
/// main variable.
///
/// A polynomial is *regular* when it involves the variable, is primitive in it, and has an
/// initial coprime to p.
pub struct FunctionField<'a> {
    pub p: &'a MultiPoly,
    pub variable: usize,
}

impl FunctionField<'_> {
    /// Reduces `h` modulo p and takes out its contents, until neither changes it. Modulo p and up to
    /// a constant, `h` is the product of the first result, if any, and the others, which lack the
    /// variable.
    pub fn reduce(&self, h: &MultiPoly) -> (Option<MultiPoly>, Vec<MultiPoly>) {
        let (mut h, mut contents) = (self.shorten(h), Vec::new());
        while h.main_variable() == Some(self.variable) {
            let content = h.content();
            if content.is_one() {
                return (Some(h), contents);
            }
            h = self.shorten(&h.exact_div(&content));
            contents.push(content);
        }
        contents.push(h);
        (None, contents)
    }

    /// The normal form of `h` modulo p, up to a constant. Where powers of the leading coefficient of p
    /// would swell that, `h` only loses the coefficients that p divides.
    fn shorten(&self, h: &MultiPoly) -> MultiPoly {
        let allowed = 2 * bit_size(h) + SLACK_BITS;
        let normal = h
            .reduce(self.p, WORK_FACTOR * allowed)
            .map(MultiPoly::into_primitive);
        if let Some(normal) = normal.filter(|normal| bit_size(normal) <= allowed) {
            return normal;
        }
        let mut coeffs = h.coeffs(self.variable);
        for c in coeffs
            .iter_mut()
            .filter(|c| c.checked_div(self.p).is_some())
        {
            *c = MultiPoly::zero();
        }
        MultiPoly::from_coeffs(self.variable, coeffs).into_primitive()
    }

    /// Whether `c` is invertible rather than zero.
    pub fn is_unit(&self, c: &MultiPoly) -> Result<bool, ProperFactor> {
        match self.p.gcd(c) {
            common if common.is_constant() => Ok(true),
            common if common == *self.p => Ok(false),
            common => Err(ProperFactor(common)),
        }
    }

    /// The same roots with multiplicities, held by regular polynomials that are squarefree and coprime.
    pub fn cancel(
        &self,
        mut uppers: Vec<(i64, MultiPoly)>,
    ) -> Result<Vec<(i64, MultiPoly)>, ProperFactor> {
        let mut squarefree = Vec::new();
        while let Some((m, h)) = uppers.pop() {
            let repeated = match self.degree(&h) {
                1 => None,
                _ => self.gcd(&h, &h.derivative(self.variable))?,
            };
            let part = match repeated {
                None => Some(h),
                Some(repeated) => {
                    let part = self.quotient(&h, &repeated);
                    uppers.push((m, repeated));
                    part
                }
            };
            squarefree.extend(part.map(|part| (part, vec![m])));
        }
        let basis = refine(self, squarefree)?.into_iter();
        let totals = basis.map(|(h, parts)| (parts.iter().sum(), h));
        Ok(totals.filter(|(m, _)| *m != 0).collect())
    }

    /// Whether one image proves that `a` and `b` are coprime above p, where that is the cheaper way.
    ///
    /// All variables but this one and the main one of p take values. Every factor of p involves its main
    /// variable, so one that it shared with the resultant would show in the image.
    fn are_seen_coprime(&self, a: &MultiPoly, b: &MultiPoly) -> bool {
        let dense = |h: &MultiPoly| self.degree(h) <= h.terms().len();
        if a.terms().len() * b.terms().len() < MODULAR_TERM_PAIRS || !dense(a) || !dense(b) {
            return false;
        }
        let kept = [self.p.main_variable().unwrap_or(0), self.variable];
        let image = |poly: &MultiPoly| {
            let others = (0..self.variable).filter(|&v| v != kept[0]);
            let value = |v: usize| Integer::from(1009 + 97 * v * v);
            others
                .fold(poly.clone(), |poly, v| poly.substitute(v, &value(v)))
                .gather(&kept)
        };
        let upper = |h| {
            BiPoly::try_from(image(h))
                .ok()
                .filter(|image| image.degree_y() == h.degree(self.variable))
        };
        let common_degree = || {
            let (a, b, field) = (upper(a)?, upper(b)?, &Field::nth(0));
            let p = UniPoly::try_from(image(self.p)).ok()?.reduce(field);
            (p.degree() == self.p.degree(kept[0])).then_some(())?;
            let low = prs::modular::CurvePair::new(&a, &b).low_subresultants(field, 0)?;
            p.gcd(&low[0][0], field).degree()
        };
        common_degree() == Some(0)
    }

    pub fn degree(&self, h: &MultiPoly) -> usize {
        h.degree(self.variable).unwrap_or(0)
    }
}

impl GcdDomain for FunctionField<'_> {
    type Failure = ProperFactor;

    /// The first subresultant whose principal coefficient does not vanish on p.
    fn gcd(&self, a: &MultiPoly, b: &MultiPoly) -> Result<Option<MultiPoly>, ProperFactor> {
        let length = if a == b {
            0
        } else if self.are_seen_coprime(a, b) {
            return Ok(None);
        } else {
            self.degree(a).min(self.degree(b))
        };
        let mut chain = Vec::new();
        for j in 0..length {
            if j == chain.len() && length <= SHORT_CHAIN {
                chain = prs::subresultants(a, b);
            } else if j == chain.len() {
                chain = prs::space::low_subresultants(a, b, 2 * j + 2);
            }
            let subresultant = &chain[j];
            let principal = match j {
                0 => subresultant.clone(),
                _ if self.degree(subresultant) == j => subresultant.initial(),
                _ => continue,
            };
            if self.is_unit(&principal)? {
                return Ok((j > 0).then(|| self.reduce(subresultant).0).flatten());
            }
        }
        let size = |h: &&MultiPoly| (self.degree(h), h.initial().total_degree(), h.terms().len());
        Ok([a, b]
            .into_iter()
            .min_by_key(size)
            .and_then(|h| self.reduce(h).0))
    }

    fn quotient(&self, a: &MultiPoly, divisor: &MultiPoly) -> Option<MultiPoly> {
        if self.degree(a) == self.degree(divisor) {
            return None;
        }
        self.reduce(&prs::pseudo_divide(a, divisor)?.quotient).0
    }
}
