//! Element-wise arithmetic on slices of residues.

use super::Field;
use crate::simd::{Kernel, Lanes};

/// What to do to each `a[i]`, given `b[i]`. Constants are encoded.
#[derive(Clone, Copy)]
enum Operation {
    Add,
    Sub,
    Scale(u64),
    AddScaled(u64),
    Mul,
}

struct Each<'a>(Operation, &'a mut [u64], &'a [u64]);

impl Kernel for Each<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        // One loop for each operation.
        let Each(operation, a, b) = self;
        match operation {
            Operation::Add => each(lanes, Operation::Add, a, b),
            Operation::Sub => each(lanes, Operation::Sub, a, b),
            Operation::Scale(c) => each(lanes, Operation::Scale(c), a, b),
            Operation::AddScaled(c) => each(lanes, Operation::AddScaled(c), a, b),
            Operation::Mul => each(lanes, Operation::Mul, a, b),
        }
    }
}

#[inline(always)]
fn each<L: Lanes>(lanes: L, operation: Operation, a: &mut [u64], b: &[u64]) {
    let (whole, rest) = a.split_at_mut(a.len() / L::WIDTH * L::WIDTH);
    for (i, a) in whole.chunks_exact_mut(L::WIDTH).enumerate() {
        operation.apply(lanes, a, b, i * L::WIDTH);
    }
    if !rest.is_empty() {
        operation.apply(lanes, rest, b, whole.len());
    }
}

impl Operation {
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, chunk: &mut [u64], others: &[u64], at: usize) {
        let a = lanes.load(chunk);
        let b = match self {
            Self::Scale(_) => a,
            _ => lanes.load(&others[at..at + chunk.len()]),
        };
        let result = match self {
            Self::Add => lanes.add(a, b),
            Self::Sub => lanes.sub(a, b),
            Self::Scale(c) => lanes.mul(a, lanes.splat(c)),
            Self::AddScaled(c) => lanes.add(a, lanes.mul(b, lanes.splat(c))),
            Self::Mul => lanes.encode(lanes.mul(a, b)),
        };
        lanes.store(result, chunk);
    }
}

impl Field {
    /// `a[i] += b[i]`. Here and below, `a` may be longer than `b`; its tail stays as it is.
    pub fn add_slice(&self, a: &mut [u64], b: &[u64]) {
        self.run(Each(Operation::Add, &mut a[..b.len()], b));
    }

    /// `a[i] -= b[i]`.
    pub fn sub_slice(&self, a: &mut [u64], b: &[u64]) {
        self.run(Each(Operation::Sub, &mut a[..b.len()], b));
    }

    /// `a[i] += c b[i]`.
    pub fn add_scaled_slice(&self, a: &mut [u64], b: &[u64], c: u64) {
        let operation = Operation::AddScaled(self.encode(c));
        self.run(Each(operation, &mut a[..b.len()], b));
    }

    /// `a[i] *= b[i]`.
    pub fn mul_slice(&self, a: &mut [u64], b: &[u64]) {
        self.run(Each(Operation::Mul, &mut a[..b.len()], b));
    }

    /// `a[i] *= c`.
    pub fn scale_slice(&self, a: &mut [u64], c: u64) {
        self.run(Each(Operation::Scale(self.encode(c)), a, &[]));
    }

    /// `1, base, base^2, ...`, `count` of them.
    pub fn powers(&self, base: u64, count: usize) -> Vec<u64> {
        self.subset_products(1, self.squares(base), count)
    }

    /// The list whose entry `i` is `first` times the `factors` that the bits of `i` select.
    pub(super) fn subset_products(
        &self,
        first: u64,
        factors: impl Iterator<Item = u64>,
        count: usize,
    ) -> Vec<u64> {
        let mut products = Vec::with_capacity(count.max(1));
        products.push(first);
        for factor in factors {
            let known = products.len();
            if known >= count {
                break;
            }
            products.extend_from_within(..known.min(count - known));
            self.scale_slice(&mut products[known..], factor);
        }
        products.truncate(count);
        products
    }

    /// Inverts every element, none of which may be zero, for one inversion in all.
    pub fn invert_slice(&self, a: &mut [u64]) {
        if let [only] = a {
            *only = self.inv(*only);
        } else if !a.is_empty() {
            // 1/u = v/(uv) and 1/v = u/(uv).
            let (low, high) = a.split_at_mut(a.len().div_ceil(2));
            let mut inverses = low.to_vec();
            self.mul_slice(&mut inverses, high);
            self.invert_slice(&mut inverses);
            low[..high.len()].swap_with_slice(high);
            self.mul_slice(high, &inverses[..high.len()]);
            low[high.len()..].fill(1);
            self.mul_slice(low, &inverses);
        }
    }
}
