//! Sparse vectors and linear relations over a [`Tower`].

use std::cell::RefCell;

use super::tower::{Tower, is_zero};

/// The nonzero elements of a vector, by ascending index.
#[derive(Clone, Debug, Default)]
pub(super) struct Vector {
    pub indices: Vec<u32>,
    pub words: Vec<u64>,
}

impl Vector {
    pub fn is_zero(&self) -> bool {
        self.indices.is_empty()
    }

    pub fn elements(&self) -> impl Iterator<Item = (usize, &[u64])> {
        let size = if self.words.len() == self.indices.len() {
            1
        } else {
            self.words.len() / self.indices.len()
        };
        (self.indices.iter().map(|&i| i as usize)).zip(self.words.chunks_exact(size))
    }

    /// Adds a vector whose indices are all greater.
    pub fn append(&mut self, mut later: Self) {
        self.indices.append(&mut later.indices);
        self.words.append(&mut later.words);
    }
}

/// Makes sums of vectors, in dense room that it keeps.
#[derive(Debug)]
pub(super) struct Space<'a> {
    pub ring: &'a Tower<'a>,
    sum: RefCell<Accumulator<'a>>,
}

/// A sum in the making. Between sums it is zero.
#[derive(Debug)]
pub(super) struct Accumulator<'a> {
    ring: &'a Tower<'a>,
    /// Not reduced. Each word has room for 2^28 products.
    words: Vec<u128>,
    /// One bit for each element that was touched.
    touched: Vec<u64>,
}

impl<'a> Space<'a> {
    pub fn new(ring: &'a Tower<'a>) -> Self {
        let (words, touched) = (Vec::new(), Vec::new());
        let sum = RefCell::new(Accumulator {
            ring,
            words,
            touched,
        });
        Self { ring, sum }
    }

    /// The sum of what `terms` adds, with indices below `len`.
    pub fn sum(&self, len: usize, terms: impl FnOnce(&mut Accumulator)) -> Vector {
        let (mut sum, size) = (self.sum.borrow_mut(), self.ring.size());
        if sum.words.len() < len * size {
            sum.words.resize(len * size, 0);
            sum.touched.resize(len.div_ceil(64), 0);
        }
        terms(&mut sum);
        let mut vector = Vector::default();
        for block in 0..len.div_ceil(64) {
            while let Some(index) = sum.take(block, &mut vector.words) {
                match is_zero(&vector.words[vector.indices.len() * size..]) {
                    true => vector.words.truncate(vector.indices.len() * size),
                    false => vector.indices.push(index as u32),
                }
            }
        }
        vector
    }

    pub fn unit(&self, index: usize) -> Vector {
        Vector {
            indices: vec![index as u32],
            words: self.ring.one(),
        }
    }
}

impl Accumulator<'_> {
    pub fn add_element(&mut self, index: usize, element: &[u64]) {
        self.touched[index / 64] |= 1 << (index % 64);
        let words = &mut self.words[index * self.ring.size()..];
        words
            .iter_mut()
            .zip(element)
            .for_each(|(word, &c)| *word += u128::from(c));
    }

    /// Adds a multiple of a vector. The factor may lack zeros at its end.
    pub fn add(&mut self, vector: &Vector, factor: &[u64]) {
        if vector.is_zero() || is_zero(factor) {
        } else if self.ring.size() == 1 {
            for (&index, &word) in vector.indices.iter().zip(&vector.words) {
                self.touched[index as usize / 64] |= 1 << (index % 64);
                self.words[index as usize] += u128::from(word) * u128::from(factor[0]);
            }
        } else {
            let scaled = (self.ring).product(&vector.words, factor, 0..vector.indices.len());
            for (&index, element) in vector.indices.iter().zip(scaled.chunks(self.ring.size())) {
                self.add_element(index as usize, element);
            }
        }
    }

    /// Moves the first touched element among a block of 64 to the end of `words`.
    fn take(&mut self, block: usize, words: &mut Vec<u64>) -> Option<usize> {
        let (bits, size) = (&mut self.touched[block], self.ring.size());
        let index = (*bits != 0).then(|| 64 * block + bits.trailing_zeros() as usize)?;
        *bits &= *bits - 1;
        let prime = u128::from(self.ring.field.prime());
        let element = self.words[index * size..][..size].iter_mut();
        words.extend(element.map(|word| (std::mem::take(word) % prime) as u64));
        Some(index)
    }
}

/// Linear relations in echelon form.
pub(super) struct Relations<'a> {
    space: &'a Space<'a>,
    /// For each unknown, what it equals in the later ones, unless it is free.
    values: Vec<Option<Vector>>,
}

impl<'a> Relations<'a> {
    pub fn new(space: &'a Space<'a>, unknowns: usize) -> Self {
        let values = vec![None; unknowns];
        Self { space, values }
    }

    /// `None` if the pivot would be a zero divisor.
    pub fn insert(&mut self, relation: &Vector) -> Option<()> {
        let (ring, len) = (self.space.ring, self.values.len());
        let mut rest = Vector::default();
        self.space.sum(len, |sum| {
            sum.add(relation, &[1]);
            let mut element = Vec::new();
            for block in 0..len.div_ceil(64) {
                while let Some(unknown) = sum.take(block, &mut element) {
                    match &self.values[unknown] {
                        Some(value) => sum.add(value, &element),
                        None if is_zero(&element) => {}
                        None => {
                            rest.indices.push(unknown as u32);
                            rest.words.extend(&element);
                        }
                    }
                    element.clear();
                }
            }
        });
        if !rest.is_zero() {
            let pivot = rest.indices.remove(0) as usize;
            let mut scale = ring.inverse(rest.words.drain(..ring.size()).as_slice())?;
            ring.field.scale_slice(&mut scale, ring.field.neg(1));
            self.values[pivot] = Some(self.space.sum(len, |sum| sum.add(&rest, &scale)));
        }
        Some(())
    }

    /// The free unknowns, and each unknown in terms of them, which are numbered from `first`.
    pub fn solve(self, first: usize) -> (Vec<usize>, Vec<Vector>) {
        let free = Vec::from_iter((0..self.values.len()).filter(|&i| self.values[i].is_none()));
        let mut solved = vec![Vector::default(); self.values.len()];
        for (index, &unknown) in (first..).zip(&free) {
            solved[unknown] = self.space.unit(index);
        }
        for (unknown, value) in self.values.iter().enumerate().rev() {
            if let Some(value) = value {
                solved[unknown] = self.space.sum(first + free.len(), |sum| {
                    value
                        .elements()
                        .for_each(|(later, factor)| sum.add(&solved[later], factor));
                });
            }
        }
        (free, solved)
    }
}
