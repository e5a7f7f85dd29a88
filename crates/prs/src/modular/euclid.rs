//! Euclid's algorithm in y at many values of x, one to a lane, with no inversion.
//!
//! Let A and B have degrees a and b, let l lead B, and let C = l^(a-b+1) A mod B have degree c. Then
//!
//! - S_(b-1)(A, B) = (-1)^(a-b+1) C, and S_j(A, B) = 0 for c < j < b - 1;
//! - S_j(A, B) = (-1)^((a-j)(b-j)) l^(a-c) l^(-(a-b+1)(b-j)) S_j(B, C) for j <= c,
//!   where S_c(B, C) stands for lc(C)^(b-c-1) C.
//!
//! So each subresultant is a remainder times a fraction, which is kept as two running products.

use poly_core::internal::{Field, Grid, Kernel, Lanes, ModPoly, Stream, zip};
use poly_core::work;

/// The vectors of points that go through the steps together, to hide each other's latency.
const BUNDLE: usize = 4;

/// One value for each vector of a bundle. A closure would not be compiled for the lanes.
macro_rules! each {
    ($i:ident => $value:expr) => {
        each!($i => $value; 0 1 2 3)
    };
    ($i:ident => $value:expr; $($index:literal)*) => {
        [$({ let $i: usize = $index; $value }),*]
    };
}

/// The values of one subresultant: each coefficient's numerators, and the denominators.
pub(super) struct ValueRatios {
    pub numerators: Vec<Vec<u64>>,
    pub denominators: Vec<u64>,
}

/// The first subresultants of `f` and `g` at every point, where `deg f >= deg g`. For each j from 0
/// on, below `deg g`, `wanted` says how many of the top coefficients of `S_j` to find. If the chain is
/// `resumed`, the pair is `S_k` and `S_(k-1)` of another, whose subresultants are found.
///
/// Returns `None` if a leading coefficient vanishes at some points of a bundle but not at all of them.
pub(super) fn subresultants(
    pair: [&[ModPoly]; 2],
    resumed: bool,
    wanted: &[usize],
    grid: &Grid<'_>,
    field: &Field,
) -> Option<Vec<ValueRatios>> {
    let streams = pair.map(|poly| grid.streams(poly, BUNDLE * field.level().width()));
    run(streams, resumed, grid.count(), wanted, field)
}

/// The values of the coefficients of `S_0, ..., S_depth` in turn, from the encoded values of the
/// coefficients of `f` and `g`, where `deg f >= deg g > depth`. The lowest power comes first.
///
/// Returns `None` if an initial vanishes at a point, and may if a degree of the chain drops at one.
pub fn low_subresultants_at(
    f: Vec<Vec<u64>>,
    g: Vec<Vec<u64>>,
    depth: usize,
    field: &Field,
) -> Option<Vec<Vec<u64>>> {
    let count = f[0].len();
    let stream = |values| Stream::given(values, BUNDLE * field.level().width(), field);
    let streams = [f, g].map(|poly| poly.into_iter().map(stream).collect());
    let mut low = Vec::new();
    for mut level in run(streams, false, count, &Vec::from_iter(1..=depth + 1), field)? {
        field.invert_slice(&mut level.denominators);
        for mut values in level.numerators {
            field.mul_slice(&mut values, &level.denominators);
            low.push(values);
        }
    }
    Some(low)
}

fn run(
    pair: [Vec<Stream<'_>>; 2],
    resumed: bool,
    count: usize,
    wanted: &[usize],
    field: &Field,
) -> Option<Vec<ValueRatios>> {
    let level = |&wanted: &usize| ValueRatios {
        numerators: (0..wanted).map(|_| vec![0; count]).collect(),
        denominators: vec![1; count * wanted.min(1)],
    };
    field.run(EuclidAtPoints {
        pair,
        resumed,
        count,
        one: field.radix(),
        levels: wanted.iter().map(level).collect(),
    })
}

struct EuclidAtPoints<'a> {
    pair: [Vec<Stream<'a>>; 2],
    resumed: bool,
    count: usize,
    /// The encoded 1.
    one: u64,
    levels: Vec<ValueRatios>,
}

impl Kernel for EuclidAtPoints<'_> {
    type Output = Option<Vec<ValueRatios>>;

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) -> Self::Output {
        let one = [lanes.splat(self.one); BUNDLE];
        let bundle = Bundle { lanes, one };
        let mut polys = [Vec::new(), Vec::new()];
        for start in (0..self.count).step_by(BUNDLE * L::WIDTH) {
            work::checkpoint();
            for (poly, streams) in polys.iter_mut().zip(&mut self.pair) {
                poly.clear();
                for stream in streams {
                    let words = &stream.at(start)[..BUNDLE * L::WIDTH];
                    poly.push(each!(i => lanes.fetch(&words[i * L::WIDTH..])));
                }
            }
            let [a, b] = &mut polys;
            bundle.chain(a, b, self.resumed, &mut self.levels, start)?;
        }
        Some(self.levels)
    }
}

/// A value at the points of a bundle.
type Value<L> = [<L as Lanes>::Vector; BUNDLE];

#[derive(Clone, Copy)]
struct Bundle<L: Lanes> {
    lanes: L,
    one: Value<L>,
}

impl<L: Lanes> Bundle<L> {
    #[inline(always)]
    fn chain<'a>(
        self,
        mut a: &'a mut Vec<Value<L>>,
        mut b: &'a mut Vec<Value<L>>,
        resumed: bool,
        levels: &mut [ValueRatios],
        start: usize,
    ) -> Option<()> {
        if self.is_zero(a[a.len() - 1])? || self.is_zero(b[b.len() - 1])? {
            return None;
        }
        // `scales` is the product of the l^(a-b+1) so far, and `gaps` that of the l^(b-c-1).
        let (mut scales, mut gaps, mut denominator) = (self.one, self.one, self.one);
        if resumed {
            scales = self.mul(a[a.len() - 1], a[a.len() - 1]);
            denominator = scales;
        }
        let mut negative = [false; 2];
        let lowest = levels
            .iter()
            .take_while(|l| l.numerators.is_empty())
            .count();
        while b.len() > lowest + 1 {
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
        let (lanes, lead) = (self.lanes, b[degree]);
        let mut scale = None;
        if (a.len() - degree) % 2 == 1 {
            let shift = a.len() - b.len();
            let quotient = self.neg(a[shift + degree]);
            a.truncate(shift + degree);
            for (a, &b) in zip(a[shift..].iter_mut(), b.iter()) {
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
            let (top, minus_lead) = (a[shift + degree + 1], self.neg(lead));
            let high = self.mul(top, minus_lead);
            let low = self.dot2([top, a[shift + degree]], [b[degree - 1], minus_lead]);
            a.truncate(shift + degree);
            let factors =
                each!(i => [lanes.centre(square[i]), lanes.centre(low[i]), lanes.centre(high[i])]);
            a[shift] = self.dot2([square, low], [a[shift], b[0]]);
            for (a, b) in zip(a[shift + 1..].iter_mut(), b.windows(2)) {
                *a = each!(i => lanes.dot3(factors[i], [a[i], b[1][i], b[0][i]]));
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
        level: &mut ValueRatios,
        start: usize,
        (index, remainder): (usize, &[Value<L>]),
        negative: bool,
        [mut numerator, denominator]: [Value<L>; 2],
    ) {
        if level.numerators.is_empty() {
            return;
        }
        if negative {
            numerator = self.neg(numerator);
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
        let masks = each!(i => self.lanes.nonzero(a[i]));
        if masks.iter().fold(u32::MAX, |all, mask| all & mask) == (1 << L::WIDTH) - 1 {
            Some(false)
        } else {
            (masks == [0; BUNDLE]).then_some(true)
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

    /// Writes the points that fit.
    #[inline(always)]
    fn store(self, a: Value<L>, to: &mut [u64]) {
        for (value, to) in a.into_iter().zip(to.chunks_mut(L::WIDTH)) {
            self.lanes.store(value, to);
        }
    }

    #[inline(always)]
    fn neg(self, a: Value<L>) -> Value<L> {
        each!(i => self.lanes.neg(a[i]))
    }

    #[inline(always)]
    fn mul(self, a: Value<L>, b: Value<L>) -> Value<L> {
        each!(i => self.lanes.mul(a[i], b[i]))
    }

    #[inline(always)]
    fn dot2(self, a: [Value<L>; 2], b: [Value<L>; 2]) -> Value<L> {
        each!(i => self.lanes.dot2([a[0][i], a[1][i]], [b[0][i], b[1][i]]))
    }
}

#[cfg(test)]
mod tests {
    use poly_core::internal::Level;

    use super::*;

    /// For f = y^3 + x and g = y^2 + x y + 1, S_1 = (x^2 - 1) y + 2x and S_0 = -x^4 + 4x^2 + 1.
    #[test]
    fn given_values_give_the_low_subresultants_at_any_number_of_points() {
        for level in Level::available() {
            let field = Field::with_level(Field::nth(0).prime(), level);
            let low = |points: &[i64]| {
                let at = |c: fn(i64) -> i64| {
                    points.iter().map(|&x| field.reduce(&c(x).into())).collect()
                };
                let encode = |c: fn(i64) -> i64| {
                    let mut values: Vec<u64> = at(c);
                    field.scale_slice(&mut values, field.radix());
                    values
                };
                let f = vec![encode(|x| x), encode(|_| 0), encode(|_| 0), encode(|_| 1)];
                let g = vec![encode(|_| 1), encode(|x| x), encode(|_| 1)];
                let resultant = at(|x| -x.pow(4) + 4 * x * x + 1);
                let expected = vec![resultant, at(|x| 2 * x), at(|x| x * x - 1)];
                low_subresultants_at(f, g, 1, &field).map(|found| found == expected)
            };
            for count in [1, 16, 45] {
                assert_eq!(low(&Vec::from_iter(2..2 + count)), Some(true), "{level:?}");
            }
            assert_eq!(low(&[3, 1, 2]), None);
        }
    }
}
