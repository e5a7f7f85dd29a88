//! Euclid's algorithm in y at many values of x, one to a lane, with no inversion.
//!
//! Let A and B have degrees a and b, let l lead B, and let C = l^(a-b+1) A mod B have degree c. Then
//!
//! - S_(b-1)(A, B) = (-1)^(a-b+1) C, and S_j(A, B) = 0 for c < j < b - 1;
//! - S_j(A, B) = (-1)^((a-j)(b-j)) l^(a-c) l^(-(a-b+1)(b-j)) S_j(B, C) for j <= c,
//!   where S_c(B, C) stands for lc(C)^(b-c-1) C.
//!
//! So each subresultant is a remainder times a fraction, which is kept as two running products.

use poly_core::internal::{Kernel, Lanes};
use poly_core::work;

use super::rows::Rows;

/// The values of one subresultant: each coefficient's numerators, and the denominators.
pub(super) struct Quotients {
    pub numerators: Vec<Vec<u64>>,
    pub denominators: Vec<u64>,
}

/// Finds the first subresultants of `f` and `g` at every point, where `deg f >= deg g`. Returns
/// `None` if a leading coefficient vanishes at some points of a vector but not at all of them.
pub(super) struct Euclid<'a> {
    pub f: &'a Rows,
    pub g: &'a Rows,
    /// The encoded points.
    pub points: &'a [u64],
    /// The encoded 1.
    pub one: u64,
    /// For each j from 0 on, below `deg g`, how many of the top coefficients of `S_j` to find.
    pub wanted: &'a [usize],
}

impl Kernel for Euclid<'_> {
    type Output = Option<Vec<Quotients>>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let count = self.points.len();
        let level = |&wanted: &usize| Quotients {
            numerators: (0..wanted).map(|_| vec![0; count]).collect(),
            denominators: vec![1; count * wanted.min(1)],
        };
        let mut levels: Vec<Quotients> = self.wanted.iter().map(level).collect();
        let one = lanes.splat(self.one);
        let twin = Twin {
            lanes,
            one: [one; 2],
        };
        let mut powers = vec![one; self.f.powers.max(self.g.powers).max(2)];
        let (mut a, mut b) = (Vec::new(), Vec::new());
        for (i, points) in self.points.chunks_exact(2 * L::WIDTH).enumerate() {
            work::checkpoint();
            let start = i * 2 * L::WIDTH;
            powers[1] = lanes
                .unzip(lanes.load(points), lanes.load(&points[L::WIDTH..]))
                .0;
            for k in 2..powers.len() {
                powers[k] = lanes.mul(powers[k / 2], powers[k - k / 2]);
            }
            self.f.evaluate(lanes, start, &powers, &mut a);
            self.g.evaluate(lanes, start, &powers, &mut b);
            twin.chain(&mut a, &mut b, &mut levels, start)?;
        }
        Some(levels)
    }
}

/// A value at some points and at their opposites. The two halves hide each other's latency.
type Value<L> = [<L as Lanes>::Vector; 2];

#[derive(Clone, Copy)]
struct Twin<L: Lanes> {
    lanes: L,
    one: Value<L>,
}

impl<L: Lanes> Twin<L> {
    #[inline(always)]
    fn chain<'a>(
        self,
        mut a: &'a mut Vec<Value<L>>,
        mut b: &'a mut Vec<Value<L>>,
        levels: &mut [Quotients],
        start: usize,
    ) -> Option<()> {
        if self.is_zero(a[a.len() - 1])? || self.is_zero(b[b.len() - 1])? {
            return None;
        }
        // `scales` is the product of the l^(a-b+1) so far, and `gaps` that of the l^(b-c-1).
        let (mut scales, mut gaps, mut denominator) = (self.one, self.one, self.one);
        let mut negative = [false; 2];
        while b.len() > 1 {
            let (a_degree, b_degree) = (a.len() - 1, b.len() - 1);
            let scale = self.pseudo_remainder(a, b);
            while self.is_zero(a[a.len() - 1])? {
                a.pop();
                if a.is_empty() {
                    return Some(());
                }
            }
            let (c_degree, gap) = (a.len() - 1, b_degree - a.len());
            if gap > 0
                && let Some(level) = levels.get_mut(b_degree - 1)
            {
                let sign = negative[(b_degree - 1) % 2] ^ ((a_degree - b_degree) % 2 == 0);
                let fraction = [self.mul(scales, gaps), self.mul(denominator, scales)];
                self.record(level, start, (b_degree - 1, a), sign, fraction);
            }
            for (j, negative) in negative.iter_mut().enumerate() {
                *negative ^= (a_degree + j) * (b_degree + j) % 2 == 1;
            }
            scales = self.mul(scales, scale);
            denominator = self.times_power(denominator, scales, gap + 1);
            gaps = self.times_power(gaps, b[b_degree], gap);
            if let Some(level) = levels.get_mut(c_degree) {
                let numerator = self.times_power(self.mul(scales, gaps), a[c_degree], gap);
                self.record(
                    level,
                    start,
                    (c_degree, a),
                    negative[c_degree % 2],
                    [numerator, denominator],
                );
            }
            std::mem::swap(&mut a, &mut b);
        }
        Some(())
    }

    /// Replaces `a` by `l^(deg a - deg b + 1) a mod b`, and returns that power of `l`.
    #[inline(always)]
    fn pseudo_remainder(self, a: &mut Vec<Value<L>>, b: &[Value<L>]) -> Value<L> {
        let degree = b.len() - 1;
        let (lead, zero) = (b[degree], [self.lanes.splat(0); 2]);
        let mut scale = None;
        if (a.len() - degree) % 2 == 1 {
            let shift = a.len() - b.len();
            let quotient = self.sub(zero, a[shift + degree]);
            a.truncate(shift + degree);
            for (a, &b) in a[shift..].iter_mut().zip(b) {
                *a = self.dot2([lead, quotient], [*a, b]);
            }
            scale = Some(lead);
        }
        // Two terms of the quotient at a time. Terms of `a` are scaled when they first take part.
        let square = self.mul(lead, lead);
        while a.len() > degree {
            let shift = a.len() - b.len() - 1;
            if let Some(scale) = scale {
                a[shift] = self.mul(a[shift], scale);
                a[shift + 1] = self.mul(a[shift + 1], scale);
            }
            let (top, minus_lead) = (a[shift + degree + 1], self.sub(zero, lead));
            let high = self.mul(top, minus_lead);
            let low = self.dot2([top, a[shift + degree]], [b[degree - 1], minus_lead]);
            a.truncate(shift + degree);
            let mut previous = zero;
            for (a, &b) in a[shift..].iter_mut().zip(b) {
                *a = self.dot3([square, low, high], [*a, b, previous]);
                previous = b;
            }
            scale = Some(match scale {
                Some(scale) => self.mul(scale, square),
                None => square,
            });
        }
        scale.unwrap_or(self.one)
    }

    #[inline(always)]
    fn record(
        self,
        level: &mut Quotients,
        start: usize,
        (index, remainder): (usize, &[Value<L>]),
        negative: bool,
        [mut numerator, denominator]: [Value<L>; 2],
    ) {
        if level.numerators.is_empty() {
            return;
        }
        if negative {
            numerator = self.sub([self.lanes.splat(0); 2], numerator);
        }
        self.store(denominator, &mut level.denominators[start..]);
        let top = remainder.iter().skip(index + 1 - level.numerators.len());
        for (values, &c) in level.numerators.iter_mut().zip(top) {
            self.store(self.mul(c, numerator), &mut values[start..]);
        }
    }

    /// Whether it is zero in all lanes or in none; `None` if neither.
    #[inline(always)]
    fn is_zero(self, a: Value<L>) -> Option<bool> {
        let masks = [self.lanes.nonzero(a[0]), self.lanes.nonzero(a[1])];
        if masks == [(1 << L::WIDTH) - 1; 2] {
            Some(false)
        } else {
            (masks == [0; 2]).then_some(true)
        }
    }

    /// `value base^exponent`.
    #[inline(always)]
    fn times_power(self, mut value: Value<L>, mut base: Value<L>, mut exponent: usize) -> Value<L> {
        while exponent > 0 {
            if exponent % 2 == 1 {
                value = self.mul(value, base);
            }
            exponent /= 2;
            if exponent > 0 {
                base = self.mul(base, base);
            }
        }
        value
    }

    #[inline(always)]
    fn store(self, a: Value<L>, to: &mut [u64]) {
        let (first, second) = self.lanes.zip(a[0], a[1]);
        self.lanes.store(first, to);
        self.lanes.store(second, &mut to[L::WIDTH..]);
    }

    #[inline(always)]
    fn sub(self, a: Value<L>, b: Value<L>) -> Value<L> {
        [self.lanes.sub(a[0], b[0]), self.lanes.sub(a[1], b[1])]
    }

    #[inline(always)]
    fn mul(self, a: Value<L>, b: Value<L>) -> Value<L> {
        [self.lanes.mul(a[0], b[0]), self.lanes.mul(a[1], b[1])]
    }

    #[inline(always)]
    fn dot2(self, a: [Value<L>; 2], b: [Value<L>; 2]) -> Value<L> {
        let lanes = self.lanes;
        let first = lanes.add_product(lanes.product(a[0][0], b[0][0]), a[1][0], b[1][0]);
        let second = lanes.add_product(lanes.product(a[0][1], b[0][1]), a[1][1], b[1][1]);
        [lanes.reduce(first), lanes.reduce(second)]
    }

    #[inline(always)]
    fn dot3(self, a: [Value<L>; 3], b: [Value<L>; 3]) -> Value<L> {
        [
            self.lanes
                .dot3([a[0][0], a[1][0], a[2][0]], [b[0][0], b[1][0], b[2][0]]),
            self.lanes
                .dot3([a[0][1], a[1][1], a[2][1]], [b[0][1], b[1][1], b[2][1]]),
        ]
    }
}
