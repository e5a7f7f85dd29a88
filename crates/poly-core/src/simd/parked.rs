//! Memory for parked vectors, and the way into and out of it.

use std::ops::{Deref, DerefMut};

use super::{Kernel, Lanes};

/// The words in a cache line.
const LINE: usize = 8;

/// Words that start a cache line, so that no vector lies across two.
#[derive(Debug)]
pub struct Parked {
    words: Vec<u64>,
    start: usize,
}

impl Parked {
    fn with_capacity(len: usize) -> Self {
        let mut words = Vec::<u64>::with_capacity(len + LINE);
        let start = LINE - words.as_ptr().addr() / size_of::<u64>() % LINE;
        words.extend_from_slice(&[0; LINE]);
        words.truncate(start);
        Self { words, start }
    }

    /// Zeros, which are the same parked or not.
    pub fn zeros(len: usize) -> Self {
        let mut zeros = Self::with_capacity(len);
        zeros.words.resize(zeros.start + len, 0);
        zeros
    }

    pub(crate) fn copy_of(words: &[u64]) -> Self {
        let mut copy = Self::with_capacity(words.len());
        copy.words.extend_from_slice(words);
        copy
    }

    pub(crate) fn into_words(mut self) -> Vec<u64> {
        self.words.drain(..self.start);
        self.words
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.words.truncate(self.start + len);
    }
}

impl Deref for Parked {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        &self.words[self.start..]
    }
}

impl DerefMut for Parked {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.start..]
    }
}

/// Parks `words`, and then zeros as far as `to` goes.
#[inline(always)]
pub fn park_all<L: Lanes>(lanes: L, words: &[u64], to: &mut [u64]) {
    // A masked load from an empty slice, which has no page, costs as much as many products.
    let (used, zeros) = to.split_at_mut(words.len().next_multiple_of(L::WIDTH).min(to.len()));
    for (i, to) in used.chunks_exact_mut(L::WIDTH).enumerate() {
        lanes.park(lanes.load(&words[i * L::WIDTH..]), to);
    }
    zeros.fill(0);
}

/// Parks words, and zeros after them up to a length in whole vectors.
pub(crate) struct Park<'a>(pub &'a [u64], pub usize);

impl Kernel for Park<'_> {
    type Output = Parked;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Parked {
        let mut parked = Parked::zeros(self.1);
        park_all(lanes, self.0, &mut parked);
        parked
    }
}

/// Turns parked vectors into words.
pub(crate) struct Unpark(pub Parked);

impl Kernel for Unpark {
    type Output = Vec<u64>;

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) -> Vec<u64> {
        for words in self.0.chunks_exact_mut(L::WIDTH) {
            lanes.store(lanes.fetch(words), words);
        }
        self.0.into_words()
    }
}
