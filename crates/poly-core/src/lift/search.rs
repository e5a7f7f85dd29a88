//! Gathering images modulo primes, and setting the unlucky ones aside.

use std::cmp::Ordering;

use super::{Crt, Fractions};
use crate::modular::Field;
use crate::work;

/// A result modulo one prime.
#[derive(Clone, Debug)]
pub struct Image<S> {
    /// Tells lucky primes from others: they alone have the greatest shape.
    pub shape: S,
    /// Lists of residues, whose number and lengths the shape fixes.
    pub parts: Vec<Vec<u64>>,
}

/// The images of the greatest shape among the primes tried so far.
#[derive(Debug)]
pub struct Images<S> {
    tried: usize,
    primes: Vec<u64>,
    kept: Vec<Image<S>>,
}

impl<S> Default for Images<S> {
    fn default() -> Self {
        Self {
            tried: 0,
            primes: Vec::new(),
            kept: Vec::new(),
        }
    }
}

impl<S: Ord + Send> Images<S> {
    /// Tries further primes of [`Field::nth`] until `count` images agree. `image` gets the index
    /// and the field, takes about `nanos`, and may refuse finitely many primes.
    pub fn gather(
        &mut self,
        count: usize,
        nanos: u64,
        image: impl Fn(usize, &Field) -> Option<Image<S>> + Sync,
    ) {
        while self.kept.len() < count {
            let parts = self.kept.iter().take(1).flat_map(|image| &image.parts);
            let bytes: usize = parts.map(|part| size_of_val(&part[..])).sum();
            work::reserve((count as u64).saturating_mul(bytes as u64));
            let (first, missing) = (self.tried, count - self.kept.len());
            self.tried += missing;
            let found = work::map(missing, nanos, |i| {
                let field = Field::nth(first + i);
                Some((field.prime(), image(first + i, &field)?))
            });
            for (prime, image) in found.into_iter().flatten() {
                match self.kept.first().map(|best| image.shape.cmp(&best.shape)) {
                    Some(Ordering::Less) => continue,
                    Some(Ordering::Greater) => (self.primes, self.kept) = (Vec::new(), Vec::new()),
                    _ => {}
                }
                self.primes.push(prime);
                self.kept.push(image);
            }
        }
    }

    /// How many images to ask for when no bound says: one at first, then half as many again.
    pub fn next_count(&self) -> usize {
        match self.kept.len() {
            0 => 1,
            count => count + (count / 2).next_multiple_of(2).max(2),
        }
    }

    /// The primes of the images that are kept.
    pub fn primes(&self) -> &[u64] {
        &self.primes
    }

    /// The first image that is kept. There is one after [`gather`](Self::gather).
    pub fn first(&self) -> &Image<S> {
        &self.kept[0]
    }

    /// Part `index` of each image.
    pub fn part(&self, index: usize) -> Vec<&[u64]> {
        self.kept
            .iter()
            .map(|image| &image.parts[index][..])
            .collect()
    }
}

/// Takes more and more images, and offers their rational reconstruction to `accept`, until that
/// returns a result. `accept` must prove what it returns.
pub fn search<S: Ord + Send, T>(
    nanos: u64,
    image: impl Fn(&Field) -> Option<Image<S>> + Sync,
    mut accept: impl FnMut(&S, Vec<Fractions>) -> Option<T>,
) -> T {
    let mut images = Images::default();
    loop {
        images.gather(images.next_count(), nanos, |_, field| image(field));
        let crt = Crt::new(images.primes());
        let parts = (0..images.first().parts.len()).map(|i| crt.fractions(&images.part(i)));
        let parts = parts.collect::<Option<_>>();
        if let Some(result) = parts.and_then(|parts| accept(&images.first().shape, parts)) {
            return result;
        }
    }
}
