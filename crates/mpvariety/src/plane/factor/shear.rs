//! The function t = y + shift x on the points of \[p, h\], modulo a prime.

use poly_core::internal::ModPoly;

use crate::algebraic::{AlgBiPoly, AlgPoly, Place};
use crate::finite::characteristic;
use crate::plane::residue::{Poly, ResidueRing};

pub(super) struct Shear<'a> {
    ring: ResidueRing<'a>,
    /// h, made monic.
    h: Poly,
    shift: u64,
}

impl<'a> Shear<'a> {
    /// `None` when the place merges roots of p, or sends a point to infinity.
    pub fn new(p: &AlgPoly, h: &AlgBiPoly, shift: usize, place: Place<'a>) -> Option<Self> {
        let ring = ResidueRing::of(p, place)?;
        let (h, shift) = (ring.monic_image(h)?, shift as u64);
        Some(Self { ring, h, shift })
    }

    /// The monic polynomial whose roots are the values of t, from its power sums, at a place of degree 1.
    ///
    /// By Euler's formula, the sum of a function over the points is the top coefficient of its
    /// product with p' dh/dy.
    pub fn norm(&self) -> ModPoly {
        let (field, m, n) = (self.ring.field, self.ring.p().len() - 1, self.h.len() - 1);
        let mut function = self.times_slope(&self.ring.derivative(&self.h));
        let mut sums = vec![(m * n) as u64];
        for _ in 0..m * n {
            function = self.times_t(&function, &[]);
            let top = function.get(n - 1).and_then(|row| row.coeffs().get(m - 1));
            sums.push(top.copied().unwrap_or(0));
        }
        characteristic(&sums, field)
    }

    /// The coordinates of p' times the monic gcd of h and factor(t). That multiple has far shorter
    /// ones when it is lifted. `None` when Euclid meets a zero divisor.
    pub fn gcd(&self, factor: &AlgPoly) -> Option<Vec<u64>> {
        let place = self.ring.place;
        let image = Some(factor.at(place)).filter(|image| place.len(image) == factor.len())?;
        let coeffs = image.coeffs().chunks(place.width());
        let value = coeffs.rfold(Poly::new(), |value, c| self.times_t(&value, c));
        let gcd = self.ring.gcd(&self.h, &value).ok()?;
        Some(self.ring.flatten(self.times_slope(&gcd)))
    }

    fn times_slope(&self, function: &[ModPoly]) -> Poly {
        let slope = self.ring.place.derivative(self.ring.p());
        function
            .iter()
            .map(|row| self.ring.times(row, &slope))
            .collect()
    }

    /// t times a function, plus a constant.
    fn times_t(&self, function: &[ModPoly], constant: &[u64]) -> Poly {
        let place = self.ring.place;
        let mut product = [&[ModPoly::new(constant.to_vec())], function].concat();
        for (sum, row) in product.iter_mut().zip(function) {
            let scaled = row.clone().scale(self.shift, place.field);
            *sum = std::mem::take(sum).add_shifted(&scaled, place.width(), place.field);
        }
        self.ring.div_rem(product, &self.h).1
    }
}
