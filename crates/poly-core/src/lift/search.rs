//! The lifting driver: it gathers images modulo primes, sets the unlucky primes aside by their
//! degree patterns, and reconstructs integers or fractions from the rest.

use std::cmp::Ordering;
use std::sync::OnceLock;

use rug::Integer;

use super::{Crt, Fractions};
use crate::modular::{Field, FixedPrimes};
use crate::work;

/// A result modulo one prime.
#[derive(Clone, Debug)]
pub struct Image<S> {
    /// The degree pattern. The lucky primes alone have the greatest.
    pub pattern: S,
    /// Lists of residues, whose number and lengths the pattern fixes.
    pub parts: Vec<Vec<u64>>,
}

impl Image<()> {
    /// The image of a result that no prime distorts.
    pub fn plain(parts: Vec<Vec<u64>>) -> Self {
        Self { pattern: (), parts }
    }
}

/// The images of the greatest pattern among the primes that were drawn from a source.
///
/// A source is any iterator of distinct odd primes below 2^50. One that ends, as after
/// [`Iterator::take`], is a budget.
#[derive(Debug)]
pub struct Images<S, P = FixedPrimes> {
    source: P,
    tried: usize,
    primes: Vec<u64>,
    kept: Vec<Image<S>>,
    crt: OnceLock<Crt>,
}

impl<S: Ord + Send> Default for Images<S> {
    fn default() -> Self {
        Self::new(FixedPrimes::default())
    }
}

impl<S: Ord + Send, P: Iterator<Item = u64>> Images<S, P> {
    /// No images yet. Their primes will come from `source`.
    pub fn new(source: P) -> Self {
        Self {
            source,
            tried: 0,
            primes: Vec::new(),
            kept: Vec::new(),
            crt: OnceLock::new(),
        }
    }

    /// Draws primes until `count` images agree; false if the source ends first. `image` gets the
    /// prime's place in the source and its field, takes about `nanos`, and may refuse a bad prime.
    pub fn gather(
        &mut self,
        count: usize,
        nanos: u64,
        image: impl Fn(usize, &Field) -> Option<Image<S>> + Sync,
    ) -> bool {
        self.gather_batches(count, 1, nanos, |index, primes| {
            [image(index, &Field::new(primes[0]))]
        })
    }

    /// As [`gather`](Self::gather), with `width` primes at a time, so more than `count` images may
    /// be kept. `images` gets the place of the first prime, takes about `nanos` for the batch, and
    /// answers for each prime in turn. Only the last batch of a source that ends is narrower.
    pub fn gather_batches<B: IntoIterator<Item = Option<Image<S>>> + Send>(
        &mut self,
        count: usize,
        width: usize,
        nanos: u64,
        images: impl Fn(usize, &[u64]) -> B + Sync,
    ) -> bool {
        while self.kept.len() < count {
            let parts = self.kept.iter().take(1).flat_map(|image| &image.parts);
            let bytes: usize = parts.map(|part| size_of_val(&part[..])).sum();
            work::reserve((count as u64).saturating_mul(bytes as u64));
            let missing = (count - self.kept.len()).next_multiple_of(width);
            let primes = Vec::from_iter(self.source.by_ref().take(missing));
            if primes.is_empty() {
                return false;
            }
            let (first, batches) = (self.tried, Vec::from_iter(primes.chunks(width)));
            let found = work::map(batches.len(), nanos, |i| {
                images(first + i * width, batches[i])
            });
            (self.tried, self.crt) = (first + primes.len(), OnceLock::new());
            for (batch, images) in batches.into_iter().zip(found) {
                let answered = batch.iter().zip(images);
                for (&prime, image) in answered.filter_map(|(p, image)| Some((p, image?))) {
                    self.keep(prime, image);
                }
            }
        }
        true
    }

    fn keep(&mut self, prime: u64, image: Image<S>) {
        match (self.kept.first()).map(|best| image.pattern.cmp(&best.pattern)) {
            Some(Ordering::Less) => return,
            Some(Ordering::Greater) => (self.primes, self.kept) = (Vec::new(), Vec::new()),
            _ => {}
        }
        self.primes.push(prime);
        self.kept.push(image);
    }

    /// Takes `least` images and then more and more, and offers their rational reconstruction to
    /// `accept`, which must prove what it returns. `None` if the source ends first.
    pub fn search<T>(
        &mut self,
        least: usize,
        nanos: u64,
        image: impl Fn(usize, &Field) -> Option<Image<S>> + Sync,
        mut accept: impl FnMut(&Self, Vec<Fractions>) -> Option<T>,
    ) -> Option<T> {
        let mut count = least;
        loop {
            let more = self.gather(count, nanos, &image);
            let result = self.fractions().and_then(|parts| accept(self, parts));
            if result.is_some() || !more {
                return result;
            }
            count = self.next_count();
        }
    }
}

impl<S, P> Images<S, P> {
    /// How many images to ask for when no bound says: one at first, then a third more.
    pub fn next_count(&self) -> usize {
        match self.kept.len() {
            0 => 1,
            count => count + (count / 3 + 1).next_multiple_of(2),
        }
    }

    /// The primes of the images that are kept.
    pub fn primes(&self) -> &[u64] {
        &self.primes
    }

    /// Chinese remaindering for those primes.
    pub fn crt(&self) -> &Crt {
        self.crt.get_or_init(|| Crt::new(&self.primes))
    }

    /// The first image that is kept. There is one after [`gather`](Self::gather) has succeeded.
    pub fn first(&self) -> &Image<S> {
        &self.kept[0]
    }

    /// Part `index` of each image.
    pub fn part(&self, index: usize) -> Vec<&[u64]> {
        Vec::from_iter(self.kept.iter().map(|image| &image.parts[index][..]))
    }

    /// The integers of least absolute value that have the residues of part `index`.
    pub fn integers(&self, index: usize) -> Vec<Integer> {
        self.crt().combine_all(&self.part(index), Integer::ONE)
    }

    /// The rational reconstruction of each part, over a denominator of its own.
    pub fn fractions(&self) -> Option<Vec<Fractions>> {
        let parts = 0..self.kept.first()?.parts.len();
        parts.map(|i| self.crt().fractions(&self.part(i))).collect()
    }
}

/// [`Images::search`] on the fixed sequence of primes. `accept` gets the pattern and the fractions.
pub fn search<S: Ord + Send, T>(
    nanos: u64,
    image: impl Fn(&Field) -> Option<Image<S>> + Sync,
    mut accept: impl FnMut(&S, Vec<Fractions>) -> Option<T>,
) -> T {
    let accept = |images: &Images<S>, parts| accept(&images.first().pattern, parts);
    let found = Images::default().search(1, nanos, |_, field| image(field), accept);
    found.expect("the fixed sequence does not end")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::random_primes;

    /// 3^200 / 7. Every third prime is unlucky, and every fifth is refused.
    fn image(index: usize, field: &Field) -> Option<Image<bool>> {
        let pattern = !index.is_multiple_of(3);
        let value = field.mul(field.pow(3, 200), field.inv(7));
        let parts = vec![vec![1, if pattern { value } else { 0 }]];
        (index % 5 != 4).then_some(Image { pattern, parts })
    }

    #[test]
    fn batches_of_random_primes_lift_once_they_are_enough() {
        let mut images = Images::new(random_primes(1, 20));
        let batch = |first: usize, primes: &[u64]| {
            assert_eq!(primes.len(), 4);
            Vec::from_iter((0..4).map(|i| image(first + i, &Field::new(primes[i]))))
        };
        assert!(images.gather_batches(2, 4, 0, batch));
        assert!(images.fractions().is_none());
        assert!(images.gather_batches(8, 4, 0, batch));
        let numerators = vec![Integer::from(7), Integer::u_pow_u(3, 200).into()];
        assert_eq!(images.fractions().unwrap()[0].numerators, numerators);
    }

    #[test]
    fn a_search_ends_with_its_budget() {
        let within = |budget: usize| {
            let mut images = Images::new(FixedPrimes::default().take(budget));
            images.search(2, 0, image, |_, parts| Some(parts[0].denominator.clone()))
        };
        assert_eq!([0, 9, 17].map(within), [None, None, Some(7.into())]);
    }
}
