//! Approximations to all roots, and the distances between them.

use poly_core::work::checkpoint;

use crate::arithmetic::{Ball, Size, Wide, pow2};

/// Points are close when they agree to this many bits. Their difference then comes from integers.
const CLOSE_BITS: i64 = 14;

/// One point for each root.
///
/// When the real roots are given, only the points above the axis move. Their conjugates follow
/// them in the list, and the real roots come last.
pub(super) struct Nodes {
    /// Only a real root has a radius.
    pub points: Vec<Ball>,
    /// The same in doubles.
    pub rough: Vec<Wide>,
    /// How many points move.
    pub moving: usize,
    pub mirrored: bool,
}

/// The other points w, as seen from a point z.
pub(super) struct View {
    /// The least |z - w|, to 30 bits.
    pub nearest: Size,
    /// The product of all z - w.
    pub product: Wide,
    /// The index of each w that is close, ascending, and z - w.
    pub close: Vec<(usize, Wide)>,
}

impl Nodes {
    pub fn new(moving: &[Wide], real_roots: Option<Vec<Ball>>) -> Self {
        let mirrored = real_roots.is_some();
        let mut points = vec![Ball::ZERO; moving.len() << usize::from(mirrored)];
        points.extend(real_roots.into_iter().flatten());
        let mut nodes = Self {
            rough: points.iter().map(Ball::wide).collect(),
            points,
            moving: moving.len(),
            mirrored,
        };
        for (i, &z) in moving.iter().enumerate() {
            nodes.place(i, &Ball::near(z));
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
        let z = self.rough[i];
        let (mut product, mut least, mut close) = (Wide::ONE, f64::MAX, Vec::new());
        // So few factors stay within the range of doubles.
        for (start, chunk) in (0..).step_by(32).zip(self.rough.chunks(32)) {
            let Wide {
                mut re,
                mut im,
                mut exponent,
            } = product;
            for (j, &w) in (start..).zip(chunk) {
                let ([dx, dy], scale) = z.gap(w);
                let square = dx * dx + dy * dy;
                if square > pow2(-2 * CLOSE_BITS) {
                    (re, im, exponent) = (re * dx - im * dy, re * dy + im * dx, exponent + scale);
                    // The cap understates a huge distance, which is safe.
                    let square = square * pow2(2 * (scale - z.exponent).min(200));
                    least = if square < least { square } else { least };
                } else if j != i {
                    close.push((j, self.points[i].offset(&self.points[j]).wide()));
                }
            }
            product = Wide::new(re, im, exponent);
        }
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
}
