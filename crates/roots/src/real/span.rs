//! Dyadic intervals of the positive axis.

use rug::Integer;

use crate::arithmetic::Size;

/// The interval `[start, start + 1] * 2^exponent`, with `start` at least 1.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub start: Integer,
    pub exponent: i64,
}

/// One of the 2^`depth` equal parts of an interval.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub index: u64,
    pub depth: u32,
}

impl Part {
    pub const WHOLE: Self = Self { index: 0, depth: 0 };

    pub fn halves(self) -> [Self; 2] {
        [0, 1].map(|side| Self {
            index: 2 * self.index + side,
            depth: self.depth + 1,
        })
    }
}

impl Span {
    pub(super) fn part(&self, part: Part) -> Self {
        Self {
            start: Integer::from(&self.start << part.depth) + part.index,
            exponent: self.exponent - i64::from(part.depth),
        }
    }

    pub(super) fn halves(&self) -> [Self; 2] {
        Part::WHOLE.halves().map(|half| self.part(half))
    }

    /// log2 of the two ends.
    pub(super) fn logs(&self) -> [f64; 2] {
        [0, 1].map(|step| {
            let end = Size::of(&(self.start.clone() + step));
            end.shifted(self.exponent).log2()
        })
    }
}
