//! Printing: terms in descending order, the greatest variable first.

use std::fmt;

use rug::Integer;

use super::decimal::{push_digits, push_word};
use crate::{MultiPoly, work};

/// Terms are printed in blocks of about this many nanoseconds, which may run in parallel.
const BLOCK_NANOS: u64 = 60_000;

/// Python's compiler overflows on a long sum, so a sum of more terms is written in groups.
const PYTHON_TERMS: usize = 200;
/// Python refuses more than 4,300 decimal digits, so longer numbers are written in hexadecimal.
const PYTHON_LIMBS: usize = 220;

/// How products and powers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `2*x^3*y`
    Plain,
    /// `2*x**3*y`
    Python,
    /// `2 x^{3} y`
    Latex,
}

/// A polynomial with names for its variables, ready to display.
#[derive(Clone, Copy, Debug)]
pub struct Printed<'a, S> {
    poly: &'a MultiPoly,
    names: &'a [S],
    notation: Notation,
}

impl MultiPoly {
    /// Displays this polynomial with the given names for its variables, least first. A variable
    /// beyond them has its usual name: x, y, z, x3, x4, and so on.
    ///
    /// ```
    /// let f: poly_core::MultiPoly = "(x + 2y)^2".parse()?;
    /// assert_eq!(f.display(&["s", "t"]).to_string(), "4*t^2 + 4*s*t + s^2");
    /// # Ok::<(), poly_core::text::ParseError>(())
    /// ```
    pub fn display<'a>(&'a self, names: &'a [impl AsRef<str>]) -> impl fmt::Display + 'a {
        self.display_in(Notation::Plain, names)
    }

    /// [`display`](Self::display) in another notation.
    #[doc(hidden)]
    pub fn display_in<'a, S>(&'a self, notation: Notation, names: &'a [S]) -> Printed<'a, S> {
        Printed {
            poly: self,
            names,
            notation,
        }
    }
}

/// The name of a variable that was given none.
pub(super) fn usual_name(index: usize) -> String {
    match ["x", "y", "z"].get(index) {
        Some(&name) => name.to_owned(),
        None => format!("x{index}"),
    }
}

impl<S: AsRef<str>> fmt::Display for Printed<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms: Vec<_> = self.poly.terms().collect();
        let Some((greatest, _)) = terms.first() else {
            return f.write_str("0");
        };
        let spare: Vec<_> = (self.names.len()..greatest.len()).map(usual_name).collect();
        let names = self.names.iter().map(AsRef::as_ref);
        let names: Vec<_> = names.chain(spare.iter().map(String::as_str)).collect();
        let notation = self.notation;
        let group = terms.len().isqrt().max(PYTHON_TERMS);
        let grouped = notation == Notation::Python && terms.len() > group;

        let limbs = terms.iter().map(|(_, c)| c.as_limbs().len()).sum::<usize>() / terms.len() + 1;
        let term_nanos = (40 + 10 * limbs + limbs * limbs.min(250) / 2) as u64;
        let length = (BLOCK_NANOS / term_nanos).max(1) as usize;
        let blocks: Vec<_> = terms.chunks(length).collect();
        let texts = work::map(blocks.len(), term_nanos * length as u64, |block| {
            let mut out = Vec::with_capacity(blocks[block].len() * (20 * limbs + 16));
            for (i, &(exponents, coefficient)) in blocks[block].iter().enumerate() {
                let index = block * length + i;
                let leads = index == 0 || grouped && index.is_multiple_of(group);
                if grouped && leads {
                    out.extend_from_slice(if index == 0 { b"(" } else { b") + (" });
                }
                out.extend_from_slice(match (leads, coefficient.is_negative()) {
                    (true, false) => b"",
                    (true, true) => b"-",
                    (false, false) => b" + ",
                    (false, true) => b" - ",
                });
                push_term(&mut out, exponents, coefficient, &names, notation);
            }
            String::from_utf8(out)
        });
        for text in texts {
            f.write_str(&text.map_err(|_| fmt::Error)?)?;
        }
        f.write_str(if grouped { ")" } else { "" })
    }
}

/// Appends a term without its sign.
fn push_term(
    out: &mut Vec<u8>,
    exponents: &[u32],
    c: &Integer,
    names: &[&str],
    notation: Notation,
) {
    let (times, raise, close): (u8, &[u8], &[u8]) = match notation {
        Notation::Plain => (b'*', b"^", b""),
        Notation::Python => (b'*', b"**", b""),
        Notation::Latex => (b' ', b"^{", b"}"),
    };
    let start = out.len();
    if notation == Notation::Python && c.as_limbs().len() > PYTHON_LIMBS {
        out.extend_from_slice(format!("{:#x}", *c.as_abs()).as_bytes());
    } else if exponents.is_empty() || c.as_limbs() != [1] {
        push_digits(out, c);
    }
    for (&exponent, name) in exponents.iter().zip(names).filter(|(e, _)| **e > 0) {
        if out.len() > start {
            out.push(times);
        }
        out.extend_from_slice(name.as_bytes());
        if exponent > 1 {
            out.extend_from_slice(raise);
            push_word(out, exponent.into());
            out.extend_from_slice(close);
        }
    }
}
