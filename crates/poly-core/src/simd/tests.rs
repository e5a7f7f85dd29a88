//! The conformance suite: every level against arithmetic on `i128`, at the ends of its ranges.

use fastrand::Rng;

use super::*;
use crate::modular::Field;
use crate::testing::rounds;

/// The greatest prime below 2^50, transform primes at both ends of their range, and small ones.
fn fields() -> impl Iterator<Item = Field> {
    let ends = [
        Field::nth(0).prime(),
        Field::nth(300).prime(),
        (1 << 49) + 69,
    ];
    let primes = [(1 << 50) - 27, ends[0], ends[1], ends[2], 65521, 3];
    let levels = Level::available().into_iter();
    levels.flat_map(move |level| primes.map(|p| Field::with_level(p, level)))
}

/// A vector beside the residues that it should hold.
struct Known<L: Lanes>(L::Vector, [i128; 8]);

#[derive(Clone, Copy)]
struct Judge<'a, L> {
    lanes: L,
    field: &'a Field,
    seed: u64,
}

impl<L: Lanes> Judge<'_, L> {
    fn p(self) -> i128 {
        self.field.prime().into()
    }

    fn is_signed(self) -> bool {
        self.field.level().radix_bits() == 0
    }

    /// The integers that the lanes hold.
    fn integers(self, a: L::Vector) -> Vec<i128> {
        let mut words = vec![0; L::WIDTH];
        self.lanes.park(a, &mut words);
        let integer = |word: u64| {
            let value = f64::from_bits(word);
            assert!(!self.is_signed() || value.fract() == 0.0 && word != (-0f64).to_bits());
            if self.is_signed() {
                value as i128
            } else {
                word.into()
            }
        };
        words.into_iter().map(integer).collect()
    }

    /// Integers up to `most` in absolute value, nearly all close to 0, to half of it or to it.
    fn extreme(self, rng: &mut Rng, most: i128) -> Known<L> {
        let values: [i128; 8] = std::array::from_fn(|_| {
            let near = [0, most / 2, most, most, most, rng.i128(0..=most)][rng.usize(..6)];
            let spread = [0, 1, 1 << 30][rng.usize(..3)];
            let value = (near + rng.i128(-spread..=spread)).clamp(0, most);
            if self.is_signed() && rng.bool() {
                -value
            } else {
                value
            }
        });
        let word = |v: i128| {
            if self.is_signed() {
                (v as f64).to_bits()
            } else {
                v as u64
            }
        };
        Known(self.lanes.fetch(&values.map(word)), values)
    }

    fn residues(self, rng: &mut Rng) -> Known<L> {
        self.extreme(rng, self.p() - 1)
    }

    fn centred(self, rng: &mut Rng) -> (Centred<L>, [i128; 8]) {
        let most = if self.is_signed() {
            self.p() / 2
        } else {
            self.p() - 1
        };
        let Known(vector, values) = self.extreme(rng, most);
        (Centred(vector), values)
    }

    /// `value / R`.
    fn shrink(self, value: i128) -> i128 {
        let unit = i128::from(self.field.inv(self.field.radix()));
        value % self.p() * unit % self.p()
    }

    /// Asserts that each lane is below `bound` in absolute value, and is congruent to `expected`.
    #[track_caller]
    fn within(self, a: L::Vector, bound: i128, expected: impl Fn(usize) -> i128) {
        for (i, value) in self.integers(a).into_iter().enumerate() {
            let right = value.abs() < bound && (value - expected(i)) % self.p() == 0;
            assert!(
                right,
                "{value} for {}: {:?}, seed {}",
                expected(i),
                self.field,
                self.seed
            );
        }
    }

    #[track_caller]
    fn is(self, a: L::Vector, expected: impl Fn(usize) -> i128) {
        self.within(a, self.p(), expected);
    }

    fn arithmetic(self, rng: &mut Rng) {
        let lanes = self.lanes;
        let [Known(a, x), Known(b, y), Known(c, z), Known(d, w)] =
            [(); 4].map(|()| self.residues(rng));
        self.is(lanes.add(a, b), |i| x[i] + y[i]);
        self.is(lanes.sub(a, b), |i| x[i] - y[i]);
        self.is(lanes.neg(a), |i| -x[i]);
        self.is(lanes.encode(a), |i| x[i] * i128::from(self.field.radix()));
        self.is(lanes.mul(a, b), |i| self.shrink(x[i] * y[i]));
        let Known(word, v) = self.extreme(rng, (1 << 50) - 1);
        self.is(lanes.mul(word, b), |i| self.shrink(v[i] * y[i]));
        self.is(lanes.dot2([a, b], [c, d]), |i| {
            self.shrink(x[i] * z[i] + y[i] * w[i])
        });
        let factors = [(); 3].map(|()| self.centred(rng));
        let [r, s, t] = factors.map(|factor| factor.1);
        self.is(lanes.dot3(factors.map(|factor| factor.0), [a, b, c]), |i| {
            self.shrink(r[i] * x[i] + s[i] * y[i] + t[i] * z[i])
        });
        let half = if self.is_signed() {
            self.p() / 2 + 1
        } else {
            self.p()
        };
        self.within(lanes.centre(a).0, half, |i| x[i]);
    }

    /// Each butterfly from the greatest pair that it can be given, to the bound that the next needs.
    fn butterflies(self, rng: &mut Rng) {
        let (lanes, (t, u)) = (self.lanes, self.centred(rng));
        let times = |hundredths: i128| (self.p() * hundredths + 99) / 100;
        let (splits, merges) = match self.is_signed() {
            true => ([400, 150, 219, 297, 385], [200, 100, 200]),
            false => ([400; 5], [200; 3]),
        };
        for (step, bounds) in splits.windows(2).enumerate() {
            let [Known(a, x), Known(b, y)] =
                [(); 2].map(|()| self.extreme(rng, times(bounds[0]) - 1));
            let [sum, difference] = lanes.split([a, b], t, step == 0);
            self.within(sum, times(bounds[1]), |i| x[i] + self.shrink(y[i] * u[i]));
            self.within(difference, times(bounds[1]), |i| {
                x[i] - self.shrink(y[i] * u[i])
            });
            self.is(lanes.settle(a), |i| x[i]);
        }
        for (step, bounds) in merges.windows(2).enumerate() {
            let [Known(a, x), Known(b, y)] =
                [(); 2].map(|()| self.extreme(rng, times(bounds[0]) - 1));
            let [sum, difference] = lanes.merge([a, b], t, step == 0);
            self.within(sum, times(bounds[1]), |i| x[i] + y[i]);
            self.within(difference, times(bounds[1]), |i| {
                self.shrink((x[i] - y[i]) * u[i])
            });
            let Known(c, z) = self.residues(rng);
            self.is(lanes.mul(a, c), |i| self.shrink(x[i] * z[i]));
        }
    }

    /// One term many times, so that its errors all go the same way.
    fn long_sums(self, rng: &mut Rng) {
        let lanes = self.lanes;
        let [Known(a, x), Known(b, y), Known(c, z)] = [(); 3].map(|()| self.residues(rng));
        let more = [0, 1, rng.usize(..LONG_SUM), LONG_SUM - 1][rng.usize(..4)];
        let sum = (0..more).fold(lanes.product(a, c), |sum, _| lanes.add_product(sum, a, b));
        self.is(lanes.reduce_long(sum), |i| {
            self.shrink(x[i] * (z[i] + y[i] * more as i128))
        });
    }

    fn carries(self, rng: &mut Rng) {
        let lanes = self.lanes;
        let digit = |Known(_, x): Known<L>| x.map(|digit| digit.unsigned_abs() as u64);
        let (mut sum, mut exact) = (lanes.product(lanes.splat(0), lanes.splat(0)), [0i128; 8]);
        for count in [LONG_SUM - 1, LONG_SUM, rng.usize(..9), 0] {
            let [x, y] = [(); 2].map(|()| digit(self.extreme(rng, (1 << DIGIT) - 1)));
            let (a, b) = (lanes.load(&x), lanes.load(&y));
            let low;
            (low, sum) = lanes.carry((0..count).fold(sum, |sum, _| lanes.add_product(sum, a, b)));
            for (i, low) in self.integers(low).into_iter().enumerate() {
                exact[i] += count as i128 * i128::from(x[i]) * i128::from(y[i]);
                assert_eq!(low, exact[i] % (1 << DIGIT), "seed {}", self.seed);
                exact[i] >>= DIGIT;
            }
        }
    }

    fn movement(self, rng: &mut Rng) {
        let lanes = self.lanes;
        let [Known(a, x), Known(b, y)] = [(); 2].map(|()| self.residues(rng));
        let (len, mut words) = (rng.usize(..=9), [u64::MAX; 9]);
        lanes.store(a, &mut words[..len]);
        for (i, &word) in words.iter().enumerate() {
            let stored = i < len.min(L::WIDTH);
            assert_eq!(
                word,
                if stored {
                    x[i].rem_euclid(self.p()) as u64
                } else {
                    u64::MAX
                }
            );
        }
        self.is(
            lanes.load(&words[..len]),
            |i| if i < len { x[i] } else { 0 },
        );
        self.is(lanes.splat(x[0].rem_euclid(self.p()) as u64), |_| x[0]);
        let mask = (0..L::WIDTH).map(|i| u32::from(x[i] != 0) << i);
        assert_eq!(lanes.nonzero(a), mask.sum::<u32>());
        lanes.park(a, &mut words);
        for run in (0..=L::WIDTH.ilog2()).map(|bit| 1 << bit) {
            self.is(lanes.fetch_runs(&words, run), |i| x[i / run]);
            if run < L::WIDTH {
                let [first, second] = lanes.exchange([a, b], run);
                self.is(first, |i| if i & run == 0 { x[i] } else { y[i - run] });
                self.is(second, |i| if i & run == 0 { x[i + run] } else { y[i] });
            }
        }
    }
}

struct Trial<'a>(&'a Field, u64, Rng);

impl Kernel for Trial<'_> {
    type Output = ();

    fn run<L: Lanes>(self, lanes: L) {
        let Trial(field, seed, mut rng) = self;
        let judge = Judge { lanes, field, seed };
        judge.arithmetic(&mut rng);
        judge.butterflies(&mut rng);
        judge.movement(&mut rng);
        if seed % 16 == 0 {
            judge.long_sums(&mut rng);
        }
        if seed % 128 == 0 {
            judge.carries(&mut rng);
        }
    }
}

#[test]
fn every_level_keeps_its_ranges_at_their_ends() {
    for field in fields() {
        for (seed, rng) in rounds(1000) {
            field.run(Trial(&field, seed, rng));
        }
    }
}

#[test]
#[cfg(target_arch = "aarch64")]
fn arm_has_neon() {
    assert!(
        Level::available()
            .iter()
            .any(|level| level.name() == "neon")
    );
}

#[inline(always)]
fn on_doubles<F: Floats>(f: F, [a, b, c]: &[Block; 3]) -> ([Block; 10], bool) {
    let [a, b, c] = [f.load(a), f.load(b), f.load(c)];
    let results = [
        a + b,
        a - b,
        a * b,
        a / b,
        a.mul_add(b, c),
        a.max(b),
        a.min(b),
        a.abs(),
        a.select(b, c),
        c.exp2(),
    ];
    (results.map(Vector::store), (a - 0.4).any_positive())
}

#[test]
fn vectors_of_doubles_agree_with_plain_arithmetic() {
    for seed in crate::internal::seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let [a, b] = [(); 2].map(|()| [(); LANES].map(|()| rng.f64() - 0.5));
        let c = [(); LANES].map(|()| f64::from(rng.i16(-1200..1024)));
        for level in Level::available() {
            let operands = [a, b, c].map(Block);
            let (results, any) = crate::vectorised!(level, |f| on_doubles(f, &operands));
            assert_eq!(any, a.iter().any(|&a| a > 0.4), "seed {seed}");
            for i in 0..LANES {
                let (a, b, c) = (a[i], b[i], c[i]);
                let power = if c < -1022.0 { 0.0 } else { c.exp2() };
                let (fused, chosen) = (a.mul_add(b, c), if a > 0.0 { b } else { c });
                let expected = [
                    a + b,
                    a - b,
                    a * b,
                    a / b,
                    fused,
                    a.max(b),
                    a.min(b),
                    a.abs(),
                    chosen,
                    power,
                ];
                assert_eq!(results.map(|lanes| lanes.0[i]), expected, "seed {seed}");
            }
        }
    }
}
