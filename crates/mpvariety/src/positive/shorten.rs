//! Short upper polynomials. A chain depends only on the monic multiple of its upper one modulo p.

use poly_core::MultiPoly;

use crate::Component;
use crate::space::{FunctionField, bit_size};

/// The search takes a step for each degree of p. Up to this degree it is made for any h that has so
/// many terms for each of p: with fewer, h is about as short as p allows.
const LOW_DEGREE: (usize, usize) = (4, 4);
/// Up to this degree it is made for an h of at most so many terms.
const FEW_TERMS: (usize, usize) = (12, 64);
/// It is not made if the degree of h passes that of p by more than this for each of its terms.
const STEPS_PER_TERM: usize = 64;
/// It ends at a multiple that is this many times longer than the first.
const GROWTH: usize = 6;

/// The shortest that is found among the multiples of `h` by units modulo p. `h` is regular.
///
/// Euclid's algorithm on p and the initial of h, in the main variable x of p, gives multiples whose
/// initials fall in degree until they lack x.
pub fn shorten(p: &MultiPoly, h: MultiPoly) -> MultiPoly {
    let (x, z) = (
        p.main_variable().unwrap_or(0),
        h.main_variable().unwrap_or(0),
    );
    let (degree, terms) = (p.degree(x).unwrap_or(0), h.terms().len());
    let low = degree <= LOW_DEGREE.0 && terms >= LOW_DEGREE.1 * p.terms().len();
    let few = degree <= FEW_TERMS.0 && terms <= FEW_TERMS.1;
    let steps = h.degree(x).unwrap_or(0).saturating_sub(degree);
    if !low && !few || steps > STEPS_PER_TERM * terms {
        return h;
    }
    let last = z + 1;
    let modulus = p.swap(x, last);
    let lead = |poly: &MultiPoly| poly.coeffs(z).pop().unwrap_or_default();
    let mut a = &modulus * MultiPoly::variable(z).pow(h.degree(z).unwrap_or(0) as u32);
    let mut b = remainder(&h.swap(x, last), &modulus, z);
    let (budget, mut best) = (GROWTH * bit_size(&h).max(bit_size(&b)), h);
    while bit_size(&b) <= budget {
        let multiple = b.swap(x, last);
        let short = multiple.exact_div(&multiple.content()).into_primitive();
        if bit_size(&short) <= bit_size(&best) && p.gcd(&multiple.initial()).is_constant() {
            best = short;
        }
        let divisor = Some(lead(&b)).filter(|lead| lead.main_variable() == Some(last));
        let Some(step) = divisor.and_then(|divisor| prs::pseudo_divide(&lead(&a), &divisor)) else {
            break;
        };
        let next = remainder(&(a * step.multiplier - step.quotient * &b), &modulus, z);
        a = std::mem::replace(&mut b, next);
    }
    best
}

/// The multiple of a regular `h` modulo p that is of lower degree than p in the main variable of p.
pub fn reduce(p: &MultiPoly, h: &MultiPoly) -> MultiPoly {
    let (x, z) = (
        p.main_variable().unwrap_or(0),
        h.main_variable().unwrap_or(0),
    );
    remainder(&h.swap(x, z + 1), &p.swap(x, z + 1), z)
        .swap(x, z + 1)
        .into_primitive()
}

/// The pseudo-remainder, without its factors in the variables before `first`.
fn remainder(poly: &MultiPoly, modulus: &MultiPoly, first: usize) -> MultiPoly {
    let division = prs::pseudo_divide(poly, modulus).expect("the modulus is not zero");
    primitive_from(&division.remainder, first)
}

/// A nonzero polynomial without its factors in the variables before `first`.
pub fn primitive_from(poly: &MultiPoly, first: usize) -> MultiPoly {
    let mut content = poly.clone();
    while content.main_variable() >= Some(first) {
        content = content.content();
    }
    poly.exact_div(&content).into_primitive()
}

/// The part of a chain with this `upper` polynomial that lies above `lower`, a factor of its own.
pub fn restrict(multiplicity: i64, lower: MultiPoly, upper: &MultiPoly) -> Component {
    let (p, variable) = (&lower, upper.main_variable().unwrap_or(0));
    let regular = FunctionField { p, variable }.reduce(upper).0;
    let upper = shorten(p, regular.expect("the initial is coprime to p"));
    Component::pair(multiplicity, lower, upper)
}

/// A chain, split by the irreducible factors of its lower polynomial.
pub fn above_each_factor(chain: Component) -> Vec<Component> {
    let factors = chain.lower().factor();
    if factors.len() == 1 {
        return vec![chain];
    }
    let part = |(p, _)| restrict(chain.multiplicity, p, chain.upper());
    factors.into_iter().map(part).collect()
}
