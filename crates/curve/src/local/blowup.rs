//! Delta and the branches of a germ, by blowing up until every branch is smooth and alone.
//!
//! A point of multiplicity m adds m(m - 1)/2 to delta (Noether). A simple tangent is one branch,
//! and a repeated one leads to a further point, over the field that its slope generates.

use std::iter::successors;

use mpvariety::plane::residue::ResidueRing;
use poly_core::internal::{Field, ModPoly, ShoupFactor, taylor_shift_mod};
use poly_core::work::checkpoint;

use super::Invariants;
use super::germ::Germ;

/// Why a germ was not resolved.
pub enum Unresolved {
    /// More of its terms are needed.
    Precision,
    /// Its delta passes the bound.
    Delta,
}

/// The invariants of a germ over the prime field, whose delta is at most `most`.
pub fn resolve(germ: Germ, most: u64, field: &Field) -> Result<Invariants, Unresolved> {
    let mut invariants = Invariants::default();
    let mut waiting = vec![(germ, ResidueRing::new(ModPoly::new(vec![0, 1]), field))];
    while let Some((germ, ring)) = waiting.pop() {
        checkpoint();
        let order = germ.forms.iter().position(|form| !form.is_empty());
        let (m, conjugates) = (order.ok_or(Unresolved::Precision)?, germ.width);
        invariants.delta += (conjugates * m * (m - 1) / 2) as u64;
        if invariants.delta > most {
            return Err(Unresolved::Delta);
        }
        let cone = germ.forms[m].chunks(conjugates);
        let cone = Vec::from_iter(cone.map(|c| ModPoly::new(c.to_vec())));
        let vertical = m + 1 - cone.len();
        let (mut simple, mut tangents) = (usize::from(vertical == 1), vertical.min(1));
        if vertical > 1 {
            let next = blow_up(&transposed(&germ), m, &ModPoly::zero(), &ring);
            waiting.push((next, ring.clone()));
        }
        let monic = ring.monic(&cone).ok().flatten();
        let slopes = monic.and_then(|monic| ring.squarefree(monic).ok());
        for (factor, exponent) in slopes.expect("a field has no zero divisors") {
            tangents += factor.len() - 1;
            if exponent == 1 {
                simple += factor.len() - 1;
            } else if let [constant, _] = &factor[..] {
                let slope = ModPoly::zero().sub(constant, field);
                waiting.push((blow_up(&germ, m, &slope, &ring), ring.clone()));
            } else {
                for (larger, generator, slope) in extensions(&ring, &factor) {
                    let germ = embedded(&germ, &generator, &larger);
                    waiting.push((blow_up(&germ, m, &slope, &larger), larger));
                }
            }
        }
        invariants.branches += (conjugates * simple) as u64;
        if invariants.multiplicity == 0 {
            (invariants.multiplicity, invariants.tangents) = (m as u64, tangents as u64);
        }
    }
    Ok(invariants)
}

fn transposed(germ: &Germ) -> Germ {
    let mut image = Germ::zero(germ.forms.len(), germ.width);
    germ.terms().for_each(|(i, j, c)| image.set(j, i, c));
    image
}

/// g(x, x (y + `slope`)) / x^m.
fn blow_up(germ: &Germ, m: usize, slope: &ModPoly, ring: &ResidueRing) -> Germ {
    let (precision, width) = (germ.forms.len() - m, germ.width);
    let times_slope = Linear::new(slope, &ModPoly::new(vec![0, 1]), width, ring);
    let mut image = Germ::zero(precision, width);
    for (i, form) in germ.forms[m..].iter().enumerate() {
        let (mut form, count) = (form.clone(), precision - i);
        if width == 1 || slope.is_zero() {
            taylor_shift_mod(&mut form, slope.leading(), count * width, ring.field);
        } else {
            checkpoint();
            let length = form.len() / width;
            for j in (0..count.min(length)).flat_map(|done| (done + 1..length).rev()) {
                let (low, high) = form.split_at_mut(j * width);
                times_slope.accumulate(&mut low[(j - 1) * width..], high, ring.field);
            }
        }
        (form.chunks(width).enumerate()).for_each(|(j, c)| image.set(i, j, c));
    }
    image
}

/// The germ over a `larger` field, in which the old field's generator is `generator`.
fn embedded(germ: &Germ, generator: &ModPoly, larger: &ResidueRing) -> Germ {
    let embedding = Linear::new(&ModPoly::one(), generator, germ.width, larger);
    let mut image = Germ::zero(germ.forms.len(), larger.p().len() - 1);
    let mut value = vec![0; image.width];
    for (i, j, c) in germ.terms() {
        value.fill(0);
        embedding.accumulate(&mut value, c, larger.field);
        image.set(i, j, &value);
    }
    image
}

/// A linear map over the prime field, as the images of the powers of a generator.
struct Linear(Vec<Vec<ShoupFactor>>);

impl Linear {
    /// Sends the i-th power to `first` times `ratio`^i.
    fn new(first: &ModPoly, ratio: &ModPoly, count: usize, ring: &ResidueRing) -> Self {
        let images = successors(Some(first.clone()), |image| Some(ring.times(image, ratio)));
        let prepare = |image: ModPoly| {
            let words = image.coeffs().iter();
            words.map(|&c| ShoupFactor::new(c, ring.field)).collect()
        };
        Self(images.take(count).map(prepare).collect())
    }

    fn accumulate(&self, sums: &mut [u64], element: &[u64], field: &Field) {
        for (image, &a) in self.0.iter().zip(element) {
            for (sum, factor) in sums.iter_mut().zip(image) {
                *sum = factor.add_to(*sum, a, field);
            }
        }
    }
}

/// For each irreducible factor of the monic, squarefree `poly` over the field `ring`: the field of
/// a root z, and in it the old generator t and that root. Some z + s t generates them all at once.
fn extensions<'a>(
    ring: &ResidueRing<'a>,
    poly: &[ModPoly],
) -> Vec<(ResidueRing<'a>, ModPoly, ModPoly)> {
    let (field, width) = (ring.field, ring.p().len() - 1);
    let (size, t) = (
        width * (poly.len() - 1),
        ring.element(ModPoly::new(vec![0, 1])),
    );
    let coordinates = |mut element: Vec<ModPoly>| {
        element.resize(poly.len() - 1, ModPoly::zero());
        ring.flatten(element)
    };
    let in_powers = |s: u64| {
        let u = [t.clone().scale(s, field), ModPoly::one()];
        let next = |power: &Vec<_>| Some(ring.div_rem(ring.mul(power, &u), poly).1);
        let powers = successors(Some(vec![ModPoly::one()]), next).take(size + 1);
        field.power_basis(&Vec::from_iter(powers.map(coordinates)))
    };
    let (minimal, basis) = (0..).find_map(in_powers).expect("a generator exists");
    let [t, z] = [field.times_matrix(t.coeffs(), &basis), basis[width].clone()].map(ModPoly::new);
    let in_field = |factor| {
        let larger = ResidueRing::new(factor, field);
        let (t, z) = (larger.element(t.clone()), larger.element(z.clone()));
        (larger, t, z)
    };
    minimal.factors(field).into_iter().map(in_field).collect()
}
