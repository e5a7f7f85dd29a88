//! Lanes of doubles with a fused multiply-add, for AVX2 and NEON. The radix is 1.
//!
//! Every value is an exact integer. A residue `a` has `|a| < p`, a centred one `|a| < p/2`, and a
//! loose one `|a| < 4p`. No value is -0: rounding to nearest gives it only as the sum of two, and in
//! each last sum below one term is a residue, or the error of a product, which is +0 if it is zero.
//!
//! # One reduction
//!
//! Let `S` be a sum of products whose absolute values add up to at most `(2^51 - 2) p`. That allows
//! `2 p^2`: two products of residues, four with a centred factor, or loose times centred. Write
//! `S = high + low` exactly, with `|low| < 2^52`. Let `s` be `S` rounded and `v` be `1/p` rounded:
//!
//! ```text
//! |s v - S/p|  <=  (2^-52 + 2^-106) |S| / p  <  1/2.
//! ```
//!
//! So `|s v| < 2^51`, and adding [`ROUND`] gives the nearest integer `q`. Then
//!
//! ```text
//! |S - q p|  <=  p/2 + (2^-52 + 2^-106) |S|  <  p.
//! ```
//!
//! `high - q p` is an integer below 2^53, so a fused operation gives it exactly, and adding `low`
//! gives the residue `S - q p`.

use super::{Centred, DIGIT, LONG_SUM, Lanes, Primes};

/// Added to a number below 2^51 in absolute value, this rounds it to an integer, which is then the
/// difference of their bits.
const ROUND: f64 = (3u64 << 51) as f64;

/// As [`ROUND`], for multiples of `2^DIGIT` and numbers up to 2^101.
const COARSE: f64 = (3u128 << (51 + DIGIT)) as f64;

/// The instructions on a vector of doubles. Holding a value proves that the processor has them.
pub(super) trait Doubles: Copy {
    const WIDTH: usize;
    type V: Copy;

    /// These bits in every lane.
    fn splat(self, bits: u64) -> Self::V;
    /// The bits of the first words; zeros where there are too few.
    fn load(self, from: &[u64]) -> Self::V;
    /// Writes the bits of the lanes that fit.
    fn store(self, value: Self::V, to: &mut [u64]);
    /// As [`Lanes::fetch_runs`].
    fn load_runs(self, from: &[u64], run: usize) -> Self::V;
    /// As [`Lanes::exchange`].
    fn exchange(self, pair: [Self::V; 2], run: usize) -> [Self::V; 2];
    /// As [`Lanes::nonzero`].
    fn nonzero(self, a: Self::V) -> u32;
    /// All bits set in the lanes that are below zero.
    fn negative(self, a: Self::V) -> Self::V;

    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul(self, a: Self::V, b: Self::V) -> Self::V;
    /// `a b + c`, rounded once, as are the next two.
    fn mul_add(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    /// `a b - c`.
    fn mul_sub(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    /// `c - a b`.
    fn sub_mul(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;

    /// The wrapping sum of the bits, as words.
    fn add_bits(self, a: Self::V, b: Self::V) -> Self::V;
    fn and_bits(self, a: Self::V, b: Self::V) -> Self::V;
    /// The bits, shifted down by [`DIGIT`].
    fn carry_bits(self, a: Self::V) -> Self::V;
}

#[derive(Clone, Copy)]
pub(super) struct Float<D: Doubles> {
    d: D,
    /// A multiple of `p` between 2^61 and 2^62, as words.
    bias: D::V,
    p: D::V,
    reciprocal: D::V,
}

impl<D: Doubles> Float<D> {
    #[inline(always)]
    pub fn new(d: D, primes: &impl Primes) -> Self {
        Self {
            d,
            bias: d.load(&primes.each(|c| c.p << (c.p.leading_zeros() - 2))),
            p: d.load(&primes.each(|c| (c.p as f64).to_bits())),
            reciprocal: d.load(&primes.each(|c| (c.p as f64).recip().to_bits())),
        }
    }

    #[inline(always)]
    fn constant(self, value: f64) -> D::V {
        self.d.splat(value.to_bits())
    }

    /// Words below 2^51 as numbers.
    #[inline(always)]
    fn numbers(self, words: D::V) -> D::V {
        let round = self.constant(ROUND);
        self.d.sub(self.d.add_bits(words, round), round)
    }

    /// `high - q p`, for the integer `q` that is nearest to `rounded / p`.
    #[inline(always)]
    fn remainder(self, high: D::V, rounded: D::V) -> D::V {
        let (d, round) = (self.d, self.constant(ROUND));
        let quotient = d.sub(d.mul_add(rounded, self.reciprocal, round), round);
        d.sub_mul(quotient, self.p, high)
    }

    /// The sum of two or three products, within the module's bound.
    #[inline(always)]
    fn dot<const N: usize>(self, a: [D::V; N], b: [D::V; N]) -> D::V {
        // The bound keeps each running total between 2^102 and 2^103, so it is a multiple of 2^50
        // and the difference of two is exact. Each product's rounding error, at most 2^49, is then
        // recovered exactly.
        let (d, coarse) = (self.d, self.constant(COARSE));
        let mut total = d.mul_add(a[0], b[0], coarse);
        let mut low = d.mul_add(a[0], b[0], d.sub(coarse, total));
        for i in 1..N {
            let next = d.mul_add(a[i], b[i], total);
            low = d.add(low, d.mul_add(a[i], b[i], d.sub(total, next)));
            total = next;
        }
        let high = d.sub(total, coarse);
        d.add(self.remainder(high, d.add(high, low)), low)
    }
}

/// `high 2^DIGIT + low`, each as a wrapping sum of bits that holds one offset for each term.
#[derive(Clone, Copy)]
pub(super) struct Digits<V> {
    high: V,
    low: V,
    terms: u64,
}

impl<D: Doubles> Lanes for Float<D> {
    const WIDTH: usize = D::WIDTH;
    type Vector = D::V;
    type Sum = Digits<D::V>;

    #[inline(always)]
    fn splat(self, value: u64) -> D::V {
        self.numbers(self.d.splat(value))
    }

    #[inline(always)]
    fn load(self, from: &[u64]) -> D::V {
        self.numbers(self.d.load(from))
    }

    #[inline(always)]
    fn store(self, value: D::V, to: &mut [u64]) {
        let d = self.d;
        let raise = d.and_bits(d.negative(value), self.p);
        let rounded = d.add(d.add(value, self.constant(ROUND)), raise);
        d.store(d.and_bits(rounded, d.splat((1 << DIGIT) - 1)), to);
    }

    #[inline(always)]
    fn park(self, value: D::V, to: &mut [u64]) {
        self.d.store(value, &mut to[..D::WIDTH]);
    }

    #[inline(always)]
    fn fetch(self, from: &[u64]) -> D::V {
        self.d.load(&from[..D::WIDTH])
    }

    #[inline(always)]
    fn fetch_runs(self, from: &[u64], run: usize) -> D::V {
        self.d.load_runs(from, run)
    }

    #[inline(always)]
    fn exchange(self, pair: [D::V; 2], run: usize) -> [D::V; 2] {
        self.d.exchange(pair, run)
    }

    #[inline(always)]
    fn nonzero(self, a: D::V) -> u32 {
        self.d.nonzero(a)
    }

    #[inline(always)]
    fn add(self, a: D::V, b: D::V) -> D::V {
        self.settle(self.d.add(a, b))
    }

    #[inline(always)]
    fn sub(self, a: D::V, b: D::V) -> D::V {
        self.settle(self.d.sub(a, b))
    }

    #[inline(always)]
    fn neg(self, a: D::V) -> D::V {
        self.d.sub(self.constant(0.0), a)
    }

    #[inline(always)]
    fn centre(self, a: D::V) -> Centred<Self> {
        Centred(self.settle(a))
    }

    #[inline(always)]
    fn encode(self, a: D::V) -> D::V {
        a
    }

    #[inline(always)]
    fn mul(self, a: D::V, b: D::V) -> D::V {
        let high = self.d.mul(a, b);
        let low = self.d.mul_sub(a, b, high);
        self.d.add(self.remainder(high, high), low)
    }

    #[inline(always)]
    fn dot2(self, a: [D::V; 2], b: [D::V; 2]) -> D::V {
        self.dot(a, b)
    }

    #[inline(always)]
    fn dot3(self, a: [Centred<Self>; 3], b: [D::V; 3]) -> D::V {
        self.dot([a[0].0, a[1].0, a[2].0], b)
    }

    #[inline(always)]
    fn product(self, a: D::V, b: D::V) -> Self::Sum {
        // a b = h 2^50 + l, with |h| <= 2^50 and |l| <= 2^49. The bits of `high` are those of
        // COARSE plus h, and the bits of `low` those of ROUND plus l.
        let d = self.d;
        let high = d.mul_add(a, b, self.constant(COARSE));
        let low = d.mul_add(a, b, d.sub(self.constant(COARSE + ROUND), high));
        let terms = 1;
        Digits { high, low, terms }
    }

    #[inline(always)]
    fn add_product(self, sum: Self::Sum, a: D::V, b: D::V) -> Self::Sum {
        let term = self.product(a, b);
        Digits {
            high: self.d.add_bits(sum.high, term.high),
            low: self.d.add_bits(sum.low, term.low),
            terms: sum.terms + 1,
        }
    }

    #[inline(always)]
    fn reduce_long(self, sum: Self::Sum) -> D::V {
        // Without their offsets both sums are within 2^61. A multiple of p between 2^61 and 2^62
        // makes them positive words, and so three digits d0 + d1 2^50 + d2 2^100 with d2 <= 2^13.
        const { assert!(LONG_SUM <= 1 << (61 - DIGIT)) };
        let d = self.d;
        let shift = |offset: f64| offset.to_bits().wrapping_mul(sum.terms).wrapping_neg();
        let low = d.add_bits(sum.low, d.add_bits(self.bias, d.splat(shift(ROUND))));
        let high = d.add_bits(sum.high, d.add_bits(self.bias, d.splat(shift(COARSE))));
        let high = d.add_bits(high, d.carry_bits(low));
        let mask = d.splat((1 << DIGIT) - 1);
        let d0 = self.numbers(d.and_bits(low, mask));
        let d1 = self.numbers(d.and_bits(high, mask));
        let d2 = self.numbers(d.carry_bits(high));
        let base = self.settle(self.splat(1 << DIGIT));
        self.add(d0, self.dot([d1, d2], [base, self.mul(base, base)]))
    }

    #[inline(always)]
    fn carry(self, sum: Self::Sum) -> (D::V, Self::Sum) {
        // The last carry is below 2^62, and the low parts add up to within 2^60. A loan of 2^60 from
        // the high parts makes their sum a positive word.
        let (d, loan) = (self.d, 1u64 << 60);
        let offsets = |offset: f64| offset.to_bits().wrapping_mul(sum.terms);
        let low = d.add_bits(sum.low, d.splat(loan.wrapping_sub(offsets(ROUND))));
        let debt = offsets(COARSE).wrapping_add(loan >> DIGIT);
        let high = d.add_bits(sum.high, d.splat(debt.wrapping_neg()));
        let rest = Digits {
            high: d.splat(0),
            low: d.add_bits(high, d.carry_bits(low)),
            terms: 0,
        };
        (
            self.numbers(d.and_bits(low, d.splat((1 << DIGIT) - 1))),
            rest,
        )
    }

    #[inline(always)]
    fn split(self, [a, b]: [D::V; 2], t: Centred<Self>, tidy: bool) -> [D::V; 2] {
        // If the pair is below A p, the product is below (1/2 + A/8) p. So a tidy split leaves at
        // most 1.5 p, and three others then leave 2.19 p, 2.97 p and 3.84 p.
        let a = if tidy { self.settle(a) } else { a };
        let b = self.mul(b, t.0);
        [self.d.add(a, b), self.d.sub(a, b)]
    }

    #[inline(always)]
    fn merge(self, [a, b]: [D::V; 2], t: Centred<Self>, tidy: bool) -> [D::V; 2] {
        // A tidy merge takes a pair below 2p to one below p, and another takes that to below 2p.
        let sum = self.d.add(a, b);
        let sum = if tidy { self.settle(sum) } else { sum };
        [sum, self.mul(self.d.sub(a, b), t.0)]
    }

    #[inline(always)]
    fn settle(self, a: D::V) -> D::V {
        // For |a| < 2^52 the result is below p/2 + 1/2. It is an integer and p is odd, so it is
        // centred.
        self.remainder(a, a)
    }
}
