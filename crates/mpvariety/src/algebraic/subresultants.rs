//! Subresultants in y over a number field, and the gcd in the plane.

use std::cmp::Reverse;

use poly_core::internal::{Field, Image, Images, ModPoly, gcd_image};
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, MultiPoly, UniPoly};
use prs::modular::{CurvePair, resultant_bits};

use super::{AlgBiPoly, AlgPoly, Place};

/// A gcd is first tried on the line where x is this.
const SAMPLE: i32 = 37;

impl AlgBiPoly {
    /// The two by falling degree in y.
    pub fn by_degree<'a>(&'a self, other: &'a Self) -> [&'a Self; 2] {
        match self.degree_y() >= other.degree_y() {
            true => [self, other],
            false => [other, self],
        }
    }

    /// S_0, ..., S_depth of f and g up to sign, for `deg f >= deg g > 0` in y. If the list reaches the
    /// degree of g, it ends with g.
    pub(super) fn subresultants([f, g]: [&Self; 2], depth: usize) -> Vec<Self> {
        let (majorants, levels) = ([f, g].map(Self::majorant), g.degree_y().min(depth + 1));
        Self::reserve_subresultants([f, g], levels);
        let (pair, wanted) = (
            CurvePair::new(&majorants[0], &majorants[1]),
            Vec::from_iter(1..=levels),
        );
        let image = |place: Place<'_>| {
            Some((pair.select_from([f.at(place), g.at(place)], place.field, &wanted)?).concat())
        };
        let mut chain = Self::by_embeddings([f, g], levels, pair.nanos(), image)
            .unwrap_or_else(|| Self::by_remainders([f, g]));
        chain.push(g.clone());
        chain.truncate(depth + 1);
        chain
    }

    /// Asks for the memory of the first `levels` subresultants, and bounds the bits of their
    /// coordinates, with one for the sign.
    pub fn reserve_subresultants([f, g]: [&Self; 2], levels: usize) -> f64 {
        let (k, m, n) = (f.field().join(g.field()), f.degree_y(), g.degree_y());
        // Take the generators as further variables. Hadamard's bound holds where each has its weight
        // for modulus, and so for the Euclidean norm of the weighted terms of a determinant.
        let terms = |degree: usize| ((m + n) * (degree - 1) + 1) as f64;
        let spread: f64 = k.levels.iter().map(|l| terms(l.degree).log2()).sum();
        let bits = resultant_bits(&f.majorant(), &g.majorant()) + spread / 2.0 + 2.0;
        let by_total = n * f.total_degree() + m * g.total_degree() - m * n;
        let len = (n * f.degree_x() + m * g.degree_x()).min(by_total) + 1;
        // A monic polynomial is as many times longer as the field has embeddings.
        let polys = (levels * (levels + 1) / 2) as f64 + 4.0 * k.degree() as f64;
        work::reserve((polys * (len * k.degree()) as f64 * (48.0 + bits / 8.0)) as u64);
        bits
    }

    /// The first `levels` subresultants, from `image`, which gives all their rows at a place of degree
    /// 1 in about `nanos`. `None` if split primes are rare.
    pub fn by_embeddings(
        [f, g]: [&Self; 2],
        levels: usize,
        nanos: u64,
        image: impl Fn(Place<'_>) -> Option<Vec<ModPoly>> + Sync,
    ) -> Option<Vec<Self>> {
        let k = f.field().join(g.field());
        let count = k.primes_for(Self::reserve_subresultants([f, g], levels));
        let phase = Phase::start("resultant", Some(count * k.degree()));
        let mut images = Images::new(k.split_primes());
        let job = |place: Place<'_>| {
            let rows = image(place)?.into_iter().map(ModPoly::into_coeffs);
            phase.step();
            Some(Image::plain(rows.collect()))
        };
        k.gather(&mut images, count, nanos, job).then_some(())?;
        let row = |i: usize| AlgPoly::new(k, UniPoly::new(images.integers(i)));
        let level = |j: usize| (0..=j).map(|i| row(j * (j + 1) / 2 + i)).collect();
        Some((0..levels).map(level).collect())
    }

    /// The whole chain up to sign, by the subresultant remainder sequence.
    pub fn by_remainders([f, g]: [&Self; 2]) -> Vec<Self> {
        let mut chain = vec![Self::default(); g.degree_y()];
        let over = |a: Self, c: AlgPoly| a.quotient(&c.into()).expect("the division is exact");
        // `below` is S_(d-1), where S_d is `above` up to a factor in x, and has this `principal`.
        let mut principal = g.initial().pow(f.degree_y() - g.degree_y());
        let (mut above, mut below) = (g.clone(), f.pseudo_rem(g));
        while !below.is_zero() {
            let (d, e) = (above.degree_y(), below.degree_y());
            let scaled = &below * &below.initial().pow(d - e - 1);
            chain[d - 1] = below.clone();
            chain[e] = over(scaled, principal.pow(d - e - 1));
            if e == 0 {
                break;
            }
            let divisor = &principal.pow(d - e) * &above.initial();
            below = over(above.pseudo_rem(&below), divisor);
            (above, principal) = (chain[e].clone(), chain[e].initial());
        }
        chain
    }

    /// The resultant in y up to sign, or a polynomial of which it is a power.
    pub fn eliminant(&self, other: &Self) -> AlgPoly {
        match (self.rational().zip(other.rational()), self.by_degree(other)) {
            (_, [f, g]) if g.degree_y() == 0 && f.degree_y() > 0 => g.row(0),
            (Some((f, g)), _) => prs::resultant(f, g).into(),
            (_, [f, _]) if f.degree_y() == 0 => AlgPoly::one(),
            (_, pair) => Self::subresultants(pair, 0)[0].row(0),
        }
    }

    /// The monic gcd, or one of the two if the other is zero.
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Some(f), Some(g)) = (self.rational(), other.rational()) {
            // The sparse gcd takes out monomials first, and knows more shortcuts.
            let gcd = MultiPoly::from(f.clone())
                .gcd(&g.clone().into())
                .into_primitive();
            return Self::from(BiPoly::try_from(gcd).unwrap_or_default());
        }
        if self.is_zero() || other.is_zero() {
            return self.clone() + other;
        }
        let [(c, f), (d, g)] = self.by_degree(other).map(Self::split_content);
        // On a line that keeps the initial of f, the gcd keeps its degree in y.
        let [u, v] = [&f, &g].map(|a| a.on_line(&SAMPLE.into()));
        let gcd = match u.len() > f.degree_y() && u.gcd(&v).is_constant() {
            true => Self::one(),
            false => Self::gcd_by_embeddings([&f, &g]).unwrap_or_else(|| {
                let mut chain = Self::by_remainders([&f, &g]).into_iter();
                chain
                    .find(|level| !level.is_zero())
                    .unwrap_or(g)
                    .split_content()
                    .1
            }),
        };
        (&gcd * &c.gcd(&d)).monic().shrunk()
    }

    /// Brown's gcd of two polynomials with no content, which exact division proves. `None` if split
    /// primes are rare.
    fn gcd_by_embeddings([f, g]: [&Self; 2]) -> Option<Self> {
        let (k, initial) = (f.field().join(g.field()), f.initial().gcd(&g.initial()));
        let width = f.degree_x().min(g.degree_x()) + initial.len();
        let job = |place: Place<'_>| {
            gcd_image(
                [f.at(place), g.at(place)],
                &initial.at(place),
                width,
                place.field,
            )
        };
        let nanos = (200 * width * f.degree_y() * k.degree()) as u64;
        let image = |index, field: &Field| k.image(index, field, job);
        Images::new(k.split_primes()).search(1, nanos, image, |images, mut parts| {
            let (Reverse(len), coordinates) = (images.first().pattern, parts.pop()?.numerators);
            let rows = coordinates.chunks(coordinates.len() / len);
            let multiple = Self::new(k, rows.map(|row| UniPoly::new(row.to_vec())).collect());
            let gcd = (!multiple.is_zero()).then(|| multiple.split_content().1)?;
            let divides = |poly: &Self| poly.checked_div(&gcd).is_some();
            (gcd.degree_y() + 1 == len && divides(g) && divides(f)).then_some(gcd)
        })
    }
}
