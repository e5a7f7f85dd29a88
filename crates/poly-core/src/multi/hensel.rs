//! Sparse Hensel lifting: from a factor of an image in the main variable to a factor of f.
//!
//! If f = uv, then u times the initial of v is a polynomial with the initial of f, within the
//! degrees of f. It is found modulo primes, one variable at a time. As in Zippel's gcd, the terms
//! found so far are taken to be all that there are in those variables, so the next variable costs
//! some lifts in two variables and a Vandermonde system for each coefficient.

use itertools::Itertools;
use rug::Integer;

use super::MultiPoly;
use super::vandermonde::{Interpolant, power_product, with_next_variable};
use super::zippel::Random;
use crate::UniPoly;
use crate::lift::{Crt, Image, Images};
use crate::modular::{Field, FixedPrimes, ModPoly, Modulus};
use crate::shift::taylor_shift_rows;
use crate::work::checkpoint;

/// A candidate is tried once its coefficients are this many bits shorter than the modulus.
const SPARE_BITS: u32 = 16;

/// Two factors whose product is `f`, the first lifted from `image`, a factor of `f` at `point`.
/// `None` if there is no such factor, or after bad luck, which another `attempt` does not repeat.
pub(super) fn split(
    f: &MultiPoly,
    point: &[Integer],
    image: &UniPoly,
    attempt: usize,
) -> Option<[MultiPoly; 2]> {
    // The Mahler measure of the multiple is at most that of f.
    let degrees: usize = f.degrees().iter().sum();
    let bound = f.bits() as usize + degrees + f.terms.len().ilog2() as usize + 2;
    let nanos = 100 * (f.terms.len() * degrees) as u64;
    // A failure has the greatest pattern. An unlucky prime loses terms.
    let lifted = |_, field: &Field| {
        let terms = modulo(f, point, image, field);
        let failed = terms.is_none();
        let (support, values): (Vec<_>, _) = terms.into_iter().flatten().unzip();
        let (pattern, parts) = ((failed, support.len(), support), vec![values]);
        Some(Image { pattern, parts })
    };
    let most = 2 * Crt::primes_for(bound as f64) + 4;
    let mut images = Images::new((attempt..attempt + most).map(FixedPrimes::get));
    loop {
        images
            .gather(images.next_count(), nanos, lifted)
            .then_some(())?;
        let (false, _, support) = &images.first().pattern else {
            return None;
        };
        let multiple = MultiPoly::from_terms(support.iter().zip(images.integers(0)));
        let room = images.crt().modulus().significant_bits() - SPARE_BITS;
        if multiple.bits() < room {
            let factor = multiple.checked_div(&multiple.content())?.into_primitive();
            if let Some(cofactor) = f.checked_div(&factor) {
                return Some([factor, cofactor]);
            }
        }
        (room as usize <= bound).then_some(())?;
    }
}

/// The multiple of the factor with the initial of `f`, modulo a prime, by rising main variable.
fn modulo(f: &MultiPoly, point: &[Integer], image: &UniPoly, field: &Field) -> Option<Interpolant> {
    let anchor = point.iter().map(|value| field.reduce(value)).collect_vec();
    let (main, mut random) = (anchor.len(), Random::new(field));
    let start = (0..).zip(image.reduce_faithfully(field)?.into_coeffs());
    let term = |(power, c)| ([vec![0; main], vec![power]].concat(), c);
    let mut factor: Interpolant = start.map(term).collect();
    for next in 0..main {
        let base = (0..next).map(|_| random.next()).collect_vec();
        let rows = factor.chunk_by(|s, t| s.0[main] == t.0[main]).collect_vec();
        let known = factor.iter().map(|(e, c)| (&e[..], *c));
        let mut factors = Samples::new(known, &base, &anchor, field);
        let terms = f.terms().map(|(e, c)| (e, field.reduce(c)));
        let mut products = Samples::new(terms, &base, &anchor, field);
        let lifts = (0..rows.iter().map(|row| row.len()).max()?).map(|_| {
            let start = ModPoly::new(factors.next(field).swap_remove(0));
            (start.degree() == image.degree()).then_some(())?;
            in_plane(products.next(field), anchor[next], start, field)
        });
        let lifts: Vec<_> = lifts.collect::<Option<_>>()?;

        let mut wider = Interpolant::new();
        for row in rows {
            let sum = |k: usize, power: usize| lifts[k][power][row[0].0[main] as usize];
            wider.extend(with_next_variable(row, &base, lifts[0].len(), sum, field)?);
        }
        factor = wider;
    }
    Some(factor)
}

/// A polynomial in two variables: for each power of the lesser, equally many coefficients in the
/// main one.
type Table = Vec<Vec<u64>>;

/// A polynomial at base¹, base², … in its first variables. The next variable and the main one stay,
/// and those between them take their values from the anchor.
struct Samples {
    places: Vec<[usize; 2]>,
    values: Vec<u64>,
    ratios: Vec<u64>,
}

impl Samples {
    fn new<'a>(
        terms: impl Iterator<Item = (&'a [u32], u64)>,
        base: &[u64],
        anchor: &[u64],
        field: &Field,
    ) -> Self {
        let next = base.len();
        let term = |(e, c): (&[u32], u64)| {
            let place = [next, anchor.len()].map(|v| e.get(v).map_or(0, |&e| e as usize));
            let between = e.get(next + 1..).unwrap_or_default();
            let value = field.mul(c, power_product(between, &anchor[next + 1..], field));
            (place, value, power_product(e, base, field))
        };
        let (places, values, ratios) = terms.map(term).collect();
        Self {
            places,
            values,
            ratios,
        }
    }

    fn next(&mut self, field: &Field) -> Table {
        field.mul_slice(&mut self.values, &self.ratios);
        let size = |i: usize| {
            self.places
                .iter()
                .map(|place| place[i] + 1)
                .max()
                .unwrap_or(1)
        };
        let mut table = vec![vec![0; size(1)]; size(0)];
        for (&[i, j], &value) in self.places.iter().zip(&self.values) {
            table[i][j] = field.add(table[i][j], value);
        }
        table
    }
}

/// The factor of `f` that has the initial of `f`, and is a multiple of `start` at `anchor`.
///
/// With u monic, the terms of order k in f = uv give uₖv₀ + u₀vₖ = fₖ − Σ uᵢvₖ₋ᵢ over 0 < i < k.
fn in_plane(mut f: Table, anchor: u64, start: ModPoly, field: &Field) -> Option<Table> {
    taylor_shift_rows(&mut f, anchor, field);
    let initial = f.iter().map(|row| row[row.len() - 1]).collect_vec();
    let (width, mut rows) = (start.len(), f.into_iter().map(ModPoly::new));
    let modulus = Modulus::new(start.monic(field), field);
    let (cofactor, remainder) = modulus.div_rem(rows.next()?, field);
    (initial[0] != 0 && remainder.is_zero()).then_some(())?;
    let inverse = cofactor.inverse(modulus.poly(), field)?;
    let (mut u, mut v) = (vec![modulus.poly().clone()], vec![cofactor]);
    for row in rows {
        checkpoint();
        let products = u[1..].iter().zip(v[1..].iter().rev());
        let error = products.fold(row, |error, (a, b)| error.sub(&a.mul(b, field), field));
        let step = modulus.mul(&modulus.reduce(error.clone(), field), &inverse, field);
        v.push(
            modulus
                .div_rem(error.sub(&step.mul(&v[0], field), field), field)
                .0,
        );
        u.push(step);
    }
    let mut scaled = vec![vec![0; width]; u.len()];
    for (i, &c) in initial.iter().enumerate().filter(|(_, c)| **c != 0) {
        for (sum, term) in scaled[i..].iter_mut().zip(&u) {
            field.add_scaled_slice(sum, term.coeffs(), c);
        }
    }
    taylor_shift_rows(&mut scaled, field.neg(anchor), field);
    Some(scaled)
}
