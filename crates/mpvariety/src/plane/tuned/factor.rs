//! The intersection above one squarefree factor of the resultant, from its images modulo primes.
//!
//! Modulo an admitted prime the intersection is the reduction of the true one: no point goes to
//! infinity and no two x-values meet. Points of one fibre may still merge. The primes with the most
//! points are kept, and [`points`](super::points) proves that this is the true number.

use poly_core::internal::{Crt, Field, Image, Images, ModPoly};
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, UniPoly};

use super::chain::Chain;
use super::heights::Heights;
use super::local::Local;
use super::points::{self, Proof};
use crate::plane::canonical::Piece;
use crate::plane::image::{Fibre, Shape, Size, canonical_image};
use crate::plane::residue::{Ring, above_each_part};

/// Which multiplicities the common points are given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// Those of the intersection.
    Intersection,
    /// Those in the gcd of f and g above their x.
    Gcd,
}

pub(super) struct Factor<'a> {
    pub chain: &'a Chain<'a>,
    pub heights: &'a Heights<'a>,
    pub base: &'a UniPoly,
    exponent: usize,
    resultant: &'a UniPoly,
    others: Vec<&'a UniPoly>,
    /// For each j, at how many roots the top j coefficients of both f and g vanish.
    at_infinity: Vec<usize>,
}

impl<'a> Factor<'a> {
    /// The factor at `index` among the squarefree `factors` of the resultant.
    pub fn new(
        chain: &'a Chain<'a>,
        heights: &'a Heights<'a>,
        resultant: &'a UniPoly,
        factors: &'a [(UniPoly, usize)],
        index: usize,
    ) -> Self {
        let (base, exponent) = &factors[index];
        let gcd = |shared: &UniPoly, c: &UniPoly| shared.primitive_gcd(c);
        Self {
            chain,
            heights,
            base,
            exponent: *exponent,
            resultant,
            others: factors
                .iter()
                .map(|(other, _)| other)
                .filter(|&other| other != base)
                .collect(),
            at_infinity: roots_at_infinity(
                base,
                [chain.f, chain.g].map(BiPoly::coeffs),
                gcd,
                UniPoly::degree,
            ),
        }
    }

    /// The components above this factor.
    pub fn pieces(&self) -> Vec<Piece> {
        let mut images = Images::default();
        self.gather(&mut images, 2);
        let points = images.first().shape.points;
        let prove = || match points == self.exponent * self.columns() {
            true => Proof::Points(points),
            false => points::prove(self),
        };
        let likely = self.likely_primes(&images.first().shape);
        let (proof, ()) = work::join(self.nanos(), prove, || self.gather(&mut images, likely));
        loop {
            let (count, shape) = (images.primes().len(), &images.first().shape);
            let needed = proof.primes_for(shape);
            if needed.is_some_and(|needed| needed <= count)
                && let Some(pieces) = self.lift(&images)
            {
                return pieces;
            }
            let more = needed
                .filter(|&needed| needed > count)
                .unwrap_or(count + (count / 4).next_multiple_of(2).max(2));
            let more = more.max(self.likely_primes(shape));
            self.gather(&mut images, more);
        }
    }

    fn gather(&self, images: &mut Images<Shape>, count: usize) {
        let phase = Phase::start("fibres", Some(count.saturating_sub(images.primes().len())));
        images.gather(count, self.nanos(), |index, field| {
            let image = self.image(index, field, Wanted::Intersection)?;
            phase.step();
            Some(image)
        });
    }

    fn likely_primes(&self, shape: &Shape) -> usize {
        let bits = shape
            .sizes
            .iter()
            .map(|size| self.heights.likely_bits(self.base, size));
        Crt::primes_for(bits.fold(0.0, f64::max))
    }

    /// The components, if the images are enough to prove them.
    fn lift(&self, images: &Images<Shape>) -> Option<Vec<Piece>> {
        let crt = Crt::new(images.primes());
        let sizes = images.first().shape.sizes.iter().enumerate();
        let piece = |(i, size): (usize, &Size)| {
            let p = size.factor(self.base, || crt.fractions(&images.part(2 * i)))?;
            let rows = self
                .heights
                .lift(self.base, &p, size, &crt, &images.part(2 * i + 1))?;
            Some(size.piece(self.base, p, rows))
        };
        sizes.map(piece).collect()
    }

    pub fn columns(&self) -> usize {
        self.base.coeffs().len() - 1
    }

    /// A rough cost of one image, beyond its tail.
    pub fn nanos(&self) -> u64 {
        let steps = self.chain.f.coeffs().len() * self.chain.g.coeffs().len();
        (300 * self.columns() * self.exponent.min(4) + 30 * steps) as u64
            + u64::from(self.chain.f.bits()) * steps as u64 / 64
    }

    /// The image modulo the prime of this index, if that is admitted.
    pub fn image(&self, index: usize, field: &Field, wanted: Wanted) -> Option<Image<Shape>> {
        let tail = match self.columns() > self.chain.few_columns(self.exponent) {
            true => Some(self.chain.tail(index, field)?),
            false => self.chain.known_tail(index),
        };
        let lead = field.reduce(self.base.leading()?);
        let base = match &tail {
            Some(tail) if self.resultant.degree() == self.base.degree() => tail[0][0].clone(),
            _ => self.base.reduce(field),
        };
        let base = (base.degree() == self.base.degree()).then(|| base.monic(field))?;
        // Where s_1 is invertible, the answer is e M(p, S_1) over Q too, whatever else the prime does.
        if let Some(tail) = &tail {
            let ring = Ring::new(base.clone(), field);
            if let Ok(Some(inverse)) = ring.inverse(&ring.element(tail[1][1].clone())) {
                let multiplicity = if wanted == Wanted::Gcd {
                    1
                } else {
                    self.exponent as i64
                };
                let fibre =
                    Fibre::of_squarefree(ring.normalise(&tail[1], 1, &inverse), multiplicity);
                return Some(canonical_image(vec![(ring, fibre)], lead));
            }
        }
        let (f, g) = (self.chain.f.reduce(field), self.chain.g.reduce(field));
        self.admits(&base, &f, &g, field).then_some(())?;
        let local = Local {
            f,
            g,
            tail,
            exponent: self.exponent,
        };
        let fibres = above_each_part(base, field, |ring| match wanted {
            Wanted::Intersection => local.fibre(ring),
            Wanted::Gcd => local.gcd_fibre(ring),
        });
        Some(canonical_image(fibres, lead))
    }

    /// Whether the prime keeps the initials, the degree of the resultant, each root of this factor
    /// apart from all other roots, and what lies at infinity above it.
    fn admits(&self, base: &ModPoly, f: &[ModPoly], g: &[ModPoly], field: &Field) -> bool {
        let gcd = |shared: &ModPoly, c: &ModPoly| shared.gcd(c, field);
        let apart = || {
            let ring = Ring::new(base.clone(), field);
            let others = self
                .others
                .iter()
                .map(|other| ring.element(other.reduce(field)));
            let product = others.fold(base.derivative(field), |a, b| ring.times(&a, &b));
            gcd(base, &product).is_constant()
        };
        [f, g]
            .iter()
            .all(|poly| poly.last().is_some_and(|initial| !initial.is_zero()))
            && self
                .resultant
                .leading()
                .is_some_and(|lead| field.reduce(lead) != 0)
            && roots_at_infinity(base, [f, g], gcd, ModPoly::degree) == self.at_infinity
            && apart()
    }
}

/// For j = 1, 2, ..., the degree of the gcd of `base` and the top j coefficients of both
/// polynomials, while it is positive.
fn roots_at_infinity<T>(
    base: &T,
    polys: [&[T]; 2],
    gcd: impl Fn(&T, &T) -> T,
    degree: impl Fn(&T) -> Option<usize>,
) -> Vec<usize> {
    let (mut shared, mut degrees) = (None, Vec::new());
    for (a, b) in polys[0].iter().rev().zip(polys[1].iter().rev()) {
        let next = gcd(&gcd(b, a), shared.as_ref().unwrap_or(base));
        match degree(&next) {
            Some(0) | None => break,
            Some(degree) => degrees.push(degree),
        }
        shared = Some(next);
    }
    degrees
}
