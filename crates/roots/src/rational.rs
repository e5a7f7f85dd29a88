//! Which real roots are rational.

use poly_core::UniPoly;
use rug::{Integer, Rational};

use crate::arithmetic::Evaluator;
use crate::real::Bracket;

/// Small enough to try every residue. A random polynomial has no root modulo one prime in three.
pub(crate) const SMALL_PRIMES: [u32; 24] = [
    5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101,
];

/// A bracket is narrowed this many bits past the spacing of the candidates, so that few are tested
/// in vain.
const SPARE_BITS: i64 = 16;

/// The accuracies at which a short fraction is looked for.
const EARLY_BITS: [u64; 4] = [40, 96, 256, 1024];

/// False proves that `p` has no rational root: one would be a root modulo every prime that does
/// not divide the leading coefficient.
pub(crate) fn may_have_rational_root(p: &UniPoly) -> bool {
    let usable = |&prime: &u32| p.leading().is_some_and(|lead| !lead.is_divisible_u(prime));
    SMALL_PRIMES.into_iter().filter(usable).all(|prime| {
        // x^(prime - 1) = 1 at the residues other than zero.
        let mut folded = vec![0; p.coeffs().len().min(prime as usize - 1)];
        for (i, coeff) in p.coeffs().iter().enumerate() {
            let sum = &mut folded[i % (prime as usize - 1)];
            *sum = (*sum + coeff.mod_u(prime)) % prime;
        }
        let value = |x: u32| folded.iter().rfold(0, |sum, c| (sum * x + c) % prime);
        p.coeffs()[0].is_divisible_u(prime) || (1..prime).any(|x| value(x) == 0)
    })
}

/// The root in the bracket, if it is rational. Unless the search is `thorough`, it finds only a very
/// short fraction.
///
/// Its product with the leading coefficient is then an integer, so a narrow bracket holds one
/// candidate at most. A short fraction shows much sooner, as a convergent.
pub(crate) fn rational_root(
    p: &Evaluator,
    bracket: &mut Bracket,
    thorough: bool,
) -> Option<Rational> {
    let lead = Integer::from(p.poly().leading()?.abs_ref());
    let size = bracket.ball().upper().exponent();
    let enough = (size + i64::from(lead.significant_bits()) + SPARE_BITS).max(0) as u64;
    let early = EARLY_BITS.into_iter().filter(|&bits| 2 * bits < enough);
    for bits in early
        .chain([enough])
        .take(if thorough { usize::MAX } else { 1 })
    {
        if let Err(root) = bracket.refine(p, bits) {
            return Some(root.into_rational());
        }
        let [low, high] = bracket.ends();
        let candidate = if bits == enough {
            ((low.clone() * &lead).floor() + 1u32) / &lead
        } else {
            convergent(&low, -bracket.ball().radius.exponent() / 2 - 2)
        };
        let plausible = lead.is_divisible(candidate.denom())
            && p.poly().coeffs()[0].is_divisible(candidate.numer());
        if plausible && low < candidate && candidate < high && p.poly().evaluate(&candidate) == 0 {
            return Some(candidate);
        }
    }
    None
}

/// The last convergent of `x` whose denominator has at most `bits` bits; at least the first.
fn convergent(x: &Rational, bits: i64) -> Rational {
    let (whole, mut rest) = x.numer().clone().div_rem_floor(x.denom().clone());
    let mut divisor = x.denom().clone();
    let (mut previous, mut current) = ([1, 0].map(Integer::from), [whole, 1.into()]);
    while !rest.is_zero() {
        let (quotient, remainder) = divisor.div_rem(rest.clone());
        let next = [0, 1].map(|i| Integer::from(&previous[i] + &quotient * &current[i]));
        if i64::from(next[1].significant_bits()) > bits {
            break;
        }
        (divisor, rest, previous, current) = (rest, remainder, current, next);
    }
    let [numerator, denominator] = current;
    (numerator, denominator).into()
}
