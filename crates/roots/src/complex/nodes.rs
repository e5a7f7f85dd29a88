//! Approximations to all roots, and the distances between them.

use std::ops::Range;

use poly_core::internal::{Block, Floats, LANES, Level};
use poly_core::vectorised;
use poly_core::work::checkpoint;

use crate::arithmetic::packed::{WideBlock, WideVector, times, within};
use crate::arithmetic::{Ball, Size, Wide, pow2};

/// Points are close when they agree to this many bits. Their difference then comes from integers.
const CLOSE_BITS: i64 = 14;

/// One point for each root.
///
/// When the real roots are given, only the points above the axis move. Their conjugates follow
/// them in the list, and the real roots come last.
pub(crate) struct Nodes {
    /// Only a real root has a radius.
    pub points: Vec<Ball>,
    /// The same in doubles.
    pub rough: Vec<Wide>,
    packed: Vec<WideBlock>,
    /// How many points move.
    pub moving: usize,
    pub mirrored: bool,
}

/// The other points w, as seen from a point z.
pub(crate) struct View {
    /// The least |z - w|, to 30 bits.
    pub nearest: Size,
    /// The product of all z - w.
    pub product: Wide,
    /// The index of each w that is close, ascending, and z - w.
    pub close: Vec<(usize, Wide)>,
}

impl Nodes {
    pub fn new(moving: &[Ball], real_roots: Option<Vec<Ball>>) -> Self {
        let mirrored = real_roots.is_some();
        let mut points = vec![Ball::ZERO; moving.len() << usize::from(mirrored)];
        points.extend(real_roots.into_iter().flatten());
        let rough = Vec::from_iter(points.iter().map(Ball::wide));
        let mut nodes = Self {
            packed: WideBlock::pack(&rough),
            rough,
            points,
            moving: moving.len(),
            mirrored,
        };
        for (i, z) in moving.iter().enumerate() {
            nodes.place(i, z);
        }
        nodes
    }

    /// The index of the first real root.
    pub fn first_real(&self) -> usize {
        self.moving << usize::from(self.mirrored)
    }

    /// Moves point `i`, but not to zero, which has no scale.
    pub fn place(&mut self, i: usize, z: &Ball) {
        let mut z = z.centre();
        if z.wide().is_zero() {
            return;
        }
        if self.mirrored {
            z.im.abs_mut();
            self.set(self.moving + i, z.clone().conjugate());
        }
        self.set(i, z);
    }

    pub fn set(&mut self, j: usize, z: Ball) {
        (self.rough[j], self.points[j]) = (z.wide(), z);
        WideBlock::set(&mut self.packed, j, self.rough[j]);
    }

    /// From point `j` to point `i`.
    pub fn offset(&self, i: usize, j: usize) -> Wide {
        let rough = self.rough[i] - self.rough[j];
        if rough.exponent >= self.rough[i].exponent - CLOSE_BITS {
            return rough;
        }
        self.points[i].offset(&self.points[j]).wide()
    }

    pub fn view(&self, i: usize) -> View {
        checkpoint();
        let (z, mut close) = (self.rough[i], Vec::new());
        let (mut product, mut least) = (Wide::ONE, f64::MAX);
        // So few factors in a lane stay within the range of doubles.
        for start in (0..self.packed.len()).step_by(32) {
            let blocks = start..self.packed.len().min(start + 32);
            let [re, im, exponents, squares] = vectorised!(Level::current(), |f| self
                .far_products(f, z, blocks, &mut close));
            for lane in 0..LANES.min(self.points.len()) {
                let [re, im] = [re.0[lane], im.0[lane]];
                product = product * Wide::new(re, im, exponents.0[lane] as i64);
                least = least.min(squares.0[lane]);
            }
        }
        let others = close
            .into_iter()
            .filter(|&j| j != i && j < self.points.len());
        let offset = |j: usize| (j, self.points[i].offset(&self.points[j]).wide());
        let close = Vec::from_iter(others.map(offset));
        let mut nearest = Size::new(least.min(pow2(400)).sqrt(), z.exponent);
        for &(_, offset) in &close {
            (product, nearest) = (product * offset, nearest.min(offset.abs()));
        }
        View {
            nearest,
            product,
            close,
        }
    }

    /// For each lane of some `blocks`, the parts and the exponent of the product of the z - w, and the
    /// least |z - w|^2 in units of z. The points that are close are left out, and listed.
    #[inline(always)]
    fn far_products<F: Floats>(
        &self,
        f: F,
        z: Wide,
        blocks: Range<usize>,
        close: &mut Vec<usize>,
    ) -> [Block; 4] {
        let (z, zero) = (WideVector::splat(f, z), f.splat(0.0));
        let (mut product, mut exponent, mut least) = ([zero + 1.0, zero], zero, zero + f64::MAX);
        for k in blocks {
            let ([mut dx, mut dy], mut scale) = z.gap(self.packed[k].load(f));
            let square = dx * dx + dy * dy;
            // The cap understates a huge distance, which is safe.
            let mut distance = square * ((scale - z.exponent).min(200.0) * 2.0).exp2();
            let near = f.splat(pow2(-2 * CLOSE_BITS)) - square;
            if k + 1 == self.packed.len() || near.any_positive() {
                let out = within(f, k, &(0..self.points.len())).select(near, 1.0);
                let lanes = (k * LANES..).zip(out.store().0);
                close.extend(lanes.filter(|lane| lane.1 > 0.0).map(|lane| lane.0));
                (dx, dy) = (out.select(1.0, dx), out.select(0.0, dy));
                (scale, distance) = (out.select(0.0, scale), out.select(least, distance));
            }
            (product, exponent) = (times(product, [dx, dy]), exponent + scale);
            least = least.min(distance);
        }
        [product[0], product[1], exponent, least].map(|lanes| lanes.store())
    }
}
