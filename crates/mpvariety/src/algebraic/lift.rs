//! Quotients, gcds and inverses modulo p(x) over the field: found modulo primes, and proven by exact
//! products. Each result holds up to a rational factor.

use std::ops::Deref;

use poly_core::internal::{Crt, Fractions, ModPoly};
use poly_core::{BiPoly, Integer, Limits, UniPoly, work};

use super::field::NumberField;
use super::primes::{Primes, Residues};
use crate::Algorithm;

/// The canonical h is monic, up to a constant, when that keeps its coordinates within these bits.
const SHORT_BITS: u32 = 64;

/// A number field with the primes and the limits of one computation.
pub(super) struct Work<'a> {
    numbers: &'a NumberField,
    pub primes: Primes<'a>,
    pub limits: Limits,
}

impl Deref for Work<'_> {
    type Target = NumberField;
    fn deref(&self) -> &NumberField {
        self.numbers
    }
}

/// Results of equal length modulo primes. A lucky prime gives the least length.
#[derive(Default)]
struct Images {
    tried: usize,
    len: usize,
    primes: Vec<u64>,
    rows: Vec<Vec<u64>>,
}

/// What to do modulo a prime: from the inputs, a length and results of at most that length.
trait Job: Fn(&Residues, &[ModPoly]) -> Option<(usize, Vec<ModPoly>)> + Sync {}
impl<F: Fn(&Residues, &[ModPoly]) -> Option<(usize, Vec<ModPoly>)> + Sync> Job for F {}

impl<'a> Work<'a> {
    pub fn new(numbers: &'a NumberField, algorithm: &Algorithm) -> Self {
        Self {
            numbers,
            primes: Primes::new(numbers, algorithm.modular),
            limits: algorithm.limits,
        }
    }

    /// Tries primes until `count` images agree. Those that shorten the first input are passed over.
    fn gather(&self, images: &mut Images, count: usize, inputs: &[&UniPoly], job: &impl Job) {
        let terms: usize = inputs.iter().map(|a| a.coeffs().len()).sum();
        let job = |ring: &Residues, reduced: &[ModPoly]| {
            (ring.len(&reduced[0]) == self.len(inputs[0])).then(|| job(ring, reduced))?
        };
        while images.primes.len() < count {
            let (first, missing) = (images.tried, count - images.primes.len());
            images.tried += missing;
            let primes = Vec::from_iter((first..images.tried).map(|i| self.primes.nth(i)));
            let found = work::map(missing, 100 * terms as u64, |i| primes[i].map(inputs, job));
            for (prime, image) in primes.iter().zip(found) {
                let Some((len, rows)) = image else { continue };
                if images.primes.is_empty() || len < images.len {
                    (images.len, images.primes, images.rows) = (len, Vec::new(), Vec::new());
                }
                if len == images.len {
                    let padded = |row| ModPoly::new(row).into_padded(len * self.degree());
                    images.primes.push(prime.ring.field.prime());
                    images
                        .rows
                        .push(rows.into_iter().flat_map(padded).collect());
                }
            }
        }
    }

    /// Offers the reconstruction of more and more images to `accept`, which must prove what it
    /// returns. It gets the length, the rows and their denominator. They likely have `bits` bits.
    fn search<T>(
        &self,
        inputs: &[&UniPoly],
        bits: u32,
        job: impl Job,
        accept: impl Fn(usize, Vec<UniPoly>, Integer) -> Option<T>,
    ) -> T {
        let (mut images, mut count) = (Images::default(), 1);
        loop {
            self.gather(&mut images, count, inputs, &job);
            let rows: Vec<&[u64]> = images.rows.iter().map(Vec::as_slice).collect();
            let found = Crt::new(&images.primes).fractions(&rows);
            let accept = |f: Fractions| {
                let rows = self.rows(f.numerators, images.len);
                accept(images.len, rows, f.denominator)
            };
            if let Some(result) = found.and_then(accept) {
                return result;
            }
            let likely = Crt::primes_for(f64::from(bits) + Crt::FRACTION_MARGIN);
            count = likely.max(count + count.div_ceil(4));
            // The images, their integers, and the products that check them.
            let words = images.rows.first().map_or(0, Vec::len) as u64;
            poly_core::work::reserve(words.saturating_mul(32 * count as u64));
        }
    }

    fn rows(&self, coordinates: Vec<Integer>, len: usize) -> Vec<UniPoly> {
        let count = coordinates.len().checked_div(len * self.degree());
        let mut coordinates = coordinates.into_iter();
        let row = |_| coordinates.by_ref().take(len * self.degree()).collect();
        (0..count.unwrap_or(0)).map(row).collect()
    }

    /// The quotients of `rows` by `b`, with one rational factor, if it divides them all.
    pub fn quotients(&self, rows: &[UniPoly], b: &UniPoly) -> Option<Vec<UniPoly>> {
        if b.is_constant() || rows.iter().all(UniPoly::is_zero) {
            return Some(rows.to_vec());
        }
        let len = self.width(rows).checked_sub(self.len(b))? + 1;
        // A remainder modulo one prime shows that there is one.
        let job = |ring: &Residues, inputs: &[ModPoly]| {
            let results = ring.div_rem(&inputs[1..], &inputs[0])?;
            Some(match results.iter().all(|(_, rest)| rest.is_zero()) {
                true => (len, results.into_iter().map(|(q, _)| q).collect()),
                false => (0, Vec::new()),
            })
        };
        let bits = rows.iter().map(UniPoly::bits).max()?;
        let inputs: Vec<&UniPoly> = [b].into_iter().chain(rows).collect();
        let bits = bits.saturating_sub(b.bits());
        self.search(&inputs, bits, job, |len, quotients, denominator| {
            let holds = |(q, a): (&UniPoly, &UniPoly)| self.mul(q, b) == a * &denominator;
            match len {
                0 => Some(None),
                _ => (quotients.iter().zip(rows).all(holds)).then_some(Some(quotients)),
            }
        })
    }

    pub fn divides(&self, b: &UniPoly, a: &UniPoly) -> bool {
        self.quotients(std::slice::from_ref(a), b).is_some()
    }

    /// The quotient of `a` by a polynomial in x that divides it.
    pub fn divide_rows(&self, a: &BiPoly, b: &UniPoly) -> BiPoly {
        BiPoly::new(self.quotients(a.coeffs(), b).expect("an exact division")).into_primitive()
    }

    /// The quotient of `a`, which is not zero, by a divisor.
    pub fn divide(&self, a: &UniPoly, b: &UniPoly) -> UniPoly {
        let quotient = self.divide_rows(&a.clone().into(), b);
        quotient.into_coeffs().swap_remove(0)
    }

    /// A gcd: 1, one of the two, or else monic. No prime shows a lesser degree than the true one.
    pub fn gcd(&self, a: &UniPoly, b: &UniPoly) -> UniPoly {
        let (short, long) = match (self.len(a), self.len(b)) {
            (0, _) => return b.clone(),
            (_, 0) => return a.clone(),
            (1, _) | (_, 1) => return UniPoly::one(),
            (m, n) if m <= n => (a, b),
            _ => (b, a),
        };
        // The leading coefficient of a multiple clears the denominators.
        let job = |ring: &Residues, inputs: &[ModPoly]| {
            let gcd = ring.gcd(&inputs[1], &inputs[0], false)?.0;
            let len = ring.len(&gcd);
            let proper = len > 1 && len < ring.len(&inputs[0]);
            let scaled = proper.then(|| ring.mul(&gcd, &ring.lead(&inputs[0])));
            Some((len, Vec::from_iter(scaled)))
        };
        self.search(&[short, long], 0, job, |len, rows, _| match &rows[..] {
            [] if len == 1 => Some(UniPoly::one()),
            [] => self.divides(short, long).then(|| short.clone()),
            [gcd, ..] => (self.len(gcd) == len && self.divides(gcd, a) && self.divides(gcd, b))
                .then(|| self.monic(gcd)),
        })
    }

    /// The squarefree factors of `a`, which is not zero, with their exponents (Yun).
    pub fn squarefree(&self, a: &UniPoly) -> Vec<(UniPoly, usize)> {
        let (mut rest, mut weights) = (a.clone(), self.derivative(a));
        let (mut factors, mut exponent) = (Vec::new(), 0);
        while self.len(&rest) > 1 {
            work::checkpoint();
            let factor = self.gcd(&rest, &weights);
            if exponent == 0 && factor.is_one() {
                return vec![(rest, 1)];
            }
            let pair = self.divide_rows(&BiPoly::new(vec![weights, rest]), &factor);
            rest = pair.coeffs()[1].clone();
            weights = &pair.coeffs()[0] - self.derivative(&rest);
            if exponent > 0 && self.len(&factor) > 1 {
                factors.push((factor, exponent));
            }
            exponent += 1;
        }
        factors
    }

    /// The rows over `unit` modulo `p`, to which it must be coprime, and their integer denominator.
    pub fn ratios(&self, rows: &[UniPoly], unit: &UniPoly, p: &UniPoly) -> (Vec<UniPoly>, Integer) {
        let inputs: Vec<&UniPoly> = [p, unit].into_iter().chain(rows).collect();
        self.search(&inputs, p.bits(), ratios, |_, found, denominator| {
            (self.are_ratios(&inputs, &found, &denominator)).then_some((found, denominator))
        })
    }

    /// As [`ratios`](Self::ratios), if no integer of the result is longer than [`SHORT_BITS`].
    ///
    /// A few primes determine such fractions, so a failure proves that there are none.
    pub fn short_ratios(&self, rows: &[UniPoly], unit: &UniPoly, p: &UniPoly) -> Option<BiPoly> {
        let inputs: Vec<&UniPoly> = [p, unit].into_iter().chain(rows).collect();
        let mut images = Images::default();
        let count = Crt::primes_for(f64::from(2 * SHORT_BITS + 1));
        self.gather(&mut images, count, &inputs, &ratios);
        let residues: Vec<&[u64]> = images.rows.iter().map(Vec::as_slice).collect();
        let (crt, mut denominator) = (Crt::new(&images.primes), Integer::from(1));
        for i in 0..residues[0].len() {
            let residue = crt.combine(residues.iter().map(|row| row[i])) * &denominator;
            let mut r = [crt.modulus().clone(), residue.modulo(crt.modulus())];
            let mut t = [Integer::new(), Integer::from(1)];
            while r[1].significant_bits() > SHORT_BITS {
                let quotient = Integer::from(&r[0] / &r[1]);
                for [u, v] in [&mut r, &mut t] {
                    *u -= &quotient * &*v;
                    std::mem::swap(u, v);
                }
            }
            denominator *= &*t[1].as_abs();
            (denominator.significant_bits() <= SHORT_BITS).then_some(())?;
        }
        let found = self.rows(crt.combine_all(&residues, &denominator), images.len);
        let short = found.iter().all(|row| row.bits() <= SHORT_BITS);
        (short && self.are_ratios(&inputs, &found, &denominator))
            .then(|| found.into_iter().chain([denominator.into()]).collect())
    }

    /// The exact check, for the `inputs` p, a unit and the rows.
    fn are_ratios(&self, inputs: &[&UniPoly], found: &[UniPoly], denominator: &Integer) -> bool {
        let error = |(v, &row): (_, &&UniPoly)| self.mul(v, inputs[1]) - row * denominator;
        let errors: Vec<UniPoly> = found.iter().zip(&inputs[2..]).map(error).collect();
        self.quotients(&errors, inputs[0]).is_some()
    }
}

/// For the `inputs` p, a unit and rows: the rows over the unit, modulo p.
fn ratios(ring: &Residues, inputs: &[ModPoly]) -> Option<(usize, Vec<ModPoly>)> {
    let (gcd, inverse) = ring.gcd(&inputs[1], &inputs[0], true)?;
    (ring.len(&gcd) == 1).then_some(())?;
    let products = Vec::from_iter(inputs[2..].iter().map(|row| ring.mul(row, &inverse)));
    let results = ring.div_rem(&products, &inputs[0])?.into_iter();
    Some((ring.len(&inputs[0]) - 1, results.map(|(_, r)| r).collect()))
}
