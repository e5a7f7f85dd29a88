//! The primes for work over a number field, and the way from the places above one to coordinates.
//!
//! At a prime that splits completely the field is n copies of the prime field, one for each
//! embedding. Such primes have the density 1 over the order of the Galois group, which nested roots
//! make tiny. Then any unramified prime serves, with places of higher degree.

use std::sync::{Arc, PoisonError};

use poly_core::internal::{Crt, Field, FixedPrimes, Fractions, Image, Images, ModPoly};
use poly_core::work;

use super::place::{columns, transform};
use super::{NumberField, Place};

/// Split primes count as rare once this many candidates in a row have failed.
const PATIENCE: usize = 4096;

/// The powers of this weigh the generators in a primitive element modulo a prime.
const WEIGHT: u64 = 0x1_9e37_79b9_7f4b;

/// The primes of a field that have been found so far.
#[derive(Debug, Default)]
pub(super) struct KnownPrimes {
    found: Vec<Arc<Prime>>,
    candidates: FixedPrimes,
    pub split_are_rare: bool,
}

#[derive(Debug)]
struct Prime {
    prime: u64,
    /// The polynomial that defines each place, as [`Place`] has it.
    extensions: Vec<Vec<u64>>,
    /// The values of the basis at one place after another, and the inverse of that matrix.
    values: Vec<Vec<u64>>,
    inverse: Vec<Vec<u64>>,
}

/// The primes of a field, as a source for the lifting driver. For Q they are the fixed sequence.
pub(crate) struct FieldPrimes(NumberField, usize);

impl Iterator for FieldPrimes {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        self.1 += 1;
        Some(self.0.nth_prime(self.1 - 1))
    }
}

impl NumberField {
    pub(crate) fn primes(&self) -> FieldPrimes {
        FieldPrimes(self.clone(), 0)
    }

    /// How many of those primes it takes for a product above `2^bits`.
    pub(crate) fn primes_for(&self, bits: f64) -> usize {
        // Split primes lie further down the fixed sequence, where some have only 49 bits.
        Crt::primes_for(if self.is_rational() {
            bits
        } else {
            1.02 * bits
        })
    }

    fn nth_prime(&self, index: usize) -> u64 {
        match self.is_rational() {
            true => FixedPrimes::get(index),
            false => self.prime(index).prime,
        }
    }

    /// Those of the primes above which all places have degree 1, up to the first other.
    pub(super) fn split_primes(&self) -> impl Iterator<Item = u64> {
        let splits = |i| self.is_rational() || self.prime(i).extensions.len() == self.degree();
        (0..).map_while(move |i| splits(i).then(|| self.nth_prime(i)))
    }

    fn prime(&self, index: usize) -> Arc<Prime> {
        let mut known = (self.known_primes.lock()).unwrap_or_else(PoisonError::into_inner);
        while known.found.len() <= index {
            // All the roots of a binomial need the roots of unity.
            let fits = |q: &u64| self.levels.iter().all(|l| q % l.degree as u64 == 1);
            let patience = if known.split_are_rare { 0 } else { PATIENCE };
            let mut candidates = known.candidates.by_ref().filter(fits).take(patience);
            let split = candidates.find_map(|q| Prime::split(self, &Field::new(q)));
            known.split_are_rare = split.is_none();
            let any = |q| Prime::unramified(self, &Field::new(q));
            let prime = split.or_else(|| known.candidates.find_map(any));
            known.found.extend(prime.map(Arc::new));
        }
        Arc::clone(&known.found[index])
    }

    /// Runs `job` at one place above the prime at `index`.
    pub(crate) fn at_prime<T>(&self, index: usize, job: impl FnOnce(Place<'_>) -> T) -> T {
        let field = &Field::new(self.nth_prime(index));
        let prime = (!self.is_rational()).then(|| self.prime(index));
        let place = prime.as_ref().and_then(|prime| prime.places(field).next());
        job(place.unwrap_or(field.into()))
    }

    /// The coordinates of what `job` gives at all places above the prime at `index`, unless it refuses
    /// one or their patterns differ.
    pub(crate) fn image<S: PartialEq>(
        &self,
        index: usize,
        field: &Field,
        job: impl Fn(Place<'_>) -> Option<Image<S>>,
    ) -> Option<Image<S>> {
        if self.is_rational() {
            return job(field.into());
        }
        let (prime, mut pattern, mut parts) = (self.prime(index), None, Vec::new());
        for place in prime.places(field) {
            work::checkpoint();
            let image = job(place)?;
            (pattern.iter().all(|first| *first == image.pattern)).then_some(())?;
            pattern = Some(image.pattern);
            parts.resize(image.parts.len(), Vec::new());
            for (all, part) in parts.iter_mut().zip(image.parts) {
                all.extend(columns(&part, place.width()));
            }
        }
        let coordinates = |part: Vec<_>| transform(&prime.inverse, &part, field);
        let parts = parts.into_iter().map(coordinates).collect();
        pattern.map(|pattern| Image { pattern, parts })
    }

    /// [`Images::gather`] for a `job` that takes about `nanos` at each place.
    pub(crate) fn gather<S: Ord + Send>(
        &self,
        images: &mut Images<S, impl Iterator<Item = u64>>,
        count: usize,
        nanos: u64,
        job: impl Fn(Place<'_>) -> Option<Image<S>> + Sync,
    ) -> bool {
        let nanos = nanos.saturating_mul(self.degree() as u64);
        images.gather(count, nanos, |index, field| self.image(index, field, &job))
    }

    /// [`Images::search`] for such a job. `accept` gets the pattern and the coordinates.
    pub(crate) fn search<S: Ord + Send, T>(
        &self,
        nanos: u64,
        job: impl Fn(Place<'_>) -> Option<Image<S>> + Sync,
        mut accept: impl FnMut(&S, Vec<Fractions>) -> Option<T>,
    ) -> T {
        let image = |index, field: &Field| self.image(index, field, &job);
        let accept = |images: &Images<S, _>, parts| accept(&images.first().pattern, parts);
        let nanos = nanos.saturating_mul(self.degree() as u64);
        (Images::new(self.primes()).search(1, nanos, image, accept)).expect("the primes do not end")
    }

    /// The values of the basis under each map to the prime field that takes the generators to simple
    /// roots. With `all`, `None` unless there are as many as the degree.
    pub(super) fn embeddings(&self, field: &Field, all: bool) -> Option<Vec<Vec<u64>>> {
        let mut embeddings = vec![vec![1]];
        for level in &self.levels {
            for values in std::mem::take(&mut embeddings).chunks(1) {
                work::checkpoint();
                let roots = simple_roots(&level.minimal.at(Place::linear(field, values)), field);
                (!all || roots.len() == level.degree).then_some(())?;
                embeddings.extend(roots.into_iter().map(|root| {
                    let pairs = itertools::iproduct!(field.powers(root, level.degree), &values[0]);
                    Vec::from_iter(pairs.map(|(power, &low)| field.mul(power, low)))
                }));
            }
        }
        Some(embeddings)
    }
}

impl Prime {
    fn new(field: &Field, extensions: Vec<Vec<u64>>, values: Vec<Vec<u64>>) -> Option<Self> {
        let (prime, inverse) = (field.prime(), field.invert_matrix(&values)?);
        Some(Self {
            prime,
            extensions,
            values,
            inverse,
        })
    }

    fn split(k: &NumberField, field: &Field) -> Option<Self> {
        let values = k.embeddings(field, true)?;
        Self::new(field, vec![Vec::new(); values.len()], values)
    }

    /// The places are the factors of the minimal polynomial of a primitive element t (Dedekind).
    fn unramified(k: &NumberField, field: &Field) -> Option<Self> {
        let n = k.degree();
        let mut times_t = vec![vec![0; n]; n];
        for (level, weight) in k.levels.iter().zip(field.powers(WEIGHT, n)) {
            for (row, element) in times_t.iter_mut().zip(&k.basis) {
                for (j, c) in &k.products[element.slot + k.basis[level.below].slot] {
                    row[*j] = field.add(row[*j], field.mul(weight, field.reduce(c)));
                }
            }
        }
        let mut powers = vec![ModPoly::one().into_padded(n)];
        for i in 0..n {
            powers.push(field.times_matrix(&powers[i], &times_t));
        }
        let (minimal, basis) = field.power_basis(&powers)?;
        minimal.is_squarefree(field).then_some(())?;
        let (mut extensions, mut values) = (Vec::new(), Vec::new());
        for factor in minimal.factors(field) {
            let d = factor.len() - 1;
            let residue = |b: &Vec<u64>| ModPoly::new(b.clone()).rem(&factor, field).into_padded(d);
            values.extend(columns(&Vec::from_iter(basis.iter().flat_map(residue)), d));
            extensions.push(factor.coeffs()[..if d > 1 { d } else { 0 }].to_vec());
        }
        Self::new(field, extensions, values)
    }

    fn places<'a>(&'a self, field: &'a Field) -> impl Iterator<Item = Place<'a>> {
        let mut rest = &self.values[..];
        self.extensions
            .iter()
            .enumerate()
            .map(move |(index, extension)| {
                let values;
                (values, rest) = rest.split_at(extension.len().max(1));
                Place {
                    field,
                    index,
                    values,
                    extension,
                }
            })
    }
}

/// The roots of a monic polynomial if it is squarefree, and else none.
fn simple_roots(f: &ModPoly, field: &Field) -> Vec<u64> {
    let (q, dot) = (field.prime(), |a, b, c, d| {
        field.add(field.mul(a, b), field.mul(c, d))
    });
    let (degree, constant) = (f.len() as u64 - 1, f.coeffs()[0]);
    let is_binomial = f.coeffs()[1..].iter().filter(|&&c| c != 0).count() == 1;
    if is_binomial && q % degree == 1 && field.pow(field.neg(constant), q / degree) != 1 {
        return Vec::new();
    }
    if !is_binomial || degree > 2 {
        return match f.is_squarefree(field) {
            true => f.roots(field),
            false => Vec::new(),
        };
    }
    // Square roots are the rule, and Cipolla's way is twenty times quicker: if w^2 = a^2 + constant
    // is no square, (a + w)^((q + 1) / 2) is a root.
    let mut shifts = (0..).map(|a| (a, dot(a, a, constant, 1)));
    let (a, square) =
        (shifts.find(|&(_, s)| field.pow(s, q / 2) > 1)).expect("half are no squares");
    let times =
        |[u, v]: [u64; 2], [s, t]: [u64; 2]| [dot(u, s, field.mul(v, t), square), dot(u, t, v, s)];
    let exponent = q.div_ceil(2);
    let [root, _] = (0..exponent.ilog2()).rfold([a, 1], |power, bit| match exponent >> bit & 1 {
        1 => times(times(power, power), [a, 1]),
        _ => times(power, power),
    });
    vec![root, field.neg(root)]
}
