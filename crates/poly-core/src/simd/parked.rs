//! Memory for parked vectors.

use std::ops::{Deref, DerefMut};

/// The words in a cache line.
const LINE: usize = 8;

/// Words that start a cache line, so that no vector lies across two.
#[derive(Debug)]
pub(crate) struct Parked {
    words: Vec<u64>,
    start: usize,
}

impl Parked {
    pub fn zeros(len: usize) -> Self {
        let mut words = Vec::<u64>::with_capacity(len + LINE);
        let start = LINE - words.as_ptr().addr() / size_of::<u64>() % LINE;
        words.resize(start + len, 0);
        Self { words, start }
    }

    pub fn truncate(&mut self, len: usize) {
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
