//! `Display` and `FromStr` for the three polynomial types. Each reads back what it prints.

use std::fmt;
use std::str::FromStr;

use super::print::usual_name;
use super::{ParseError, Reader, Reading};
use crate::{BiPoly, Integer, Limit, Limits, MultiPoly, UniPoly};

/// The one polynomial of a reading, if its coefficients are integers.
fn integral(reading: Reading) -> Result<MultiPoly, ParseError> {
    match reading.denominators() {
        [one] if *one == 1 => Ok(reading.into_polynomials().into_iter().sum()),
        _ => Err(ParseError::new(
            "the coefficients must be integers",
            "clear the denominators, or let a `Reader` do so",
        )),
    }
}

fn dense<T: TryFrom<MultiPoly, Error: fmt::Display>>(poly: MultiPoly) -> Result<T, ParseError> {
    T::try_from(poly)
        .map_err(|extra| ParseError::new(extra.to_string(), "read it as a `MultiPoly`"))
}

/// In the variables x, y, z, x3, x4, and so on.
impl fmt::Display for MultiPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(&[""; 0]).fmt(f)
    }
}

/// With integer coefficients, in the variables x, y, z, x3, x4, and so on. A [`Reader`] takes others.
impl FromStr for MultiPoly {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let reading = Reader::new().read(text, 1)?;
        let most = Limits::new().get(Limit::Variables) as usize;
        let index = |name: &String| {
            (0..most).find(|&i| usual_name(i) == *name).ok_or_else(|| {
                let cause = format!("`{name}` is not one of x, y, z, x3, x4, ...");
                ParseError::new(cause, "use a `Reader` for other names")
            })
        };
        let indices = reading.variables().iter().map(index);
        let indices = indices.collect::<Result<Vec<_>, _>>()?;
        let count = indices.iter().max().map_or(0, |last| last + 1);
        let poly = integral(reading)?;
        Ok(Self::from_terms(poly.terms().map(|(old, coefficient)| {
            let mut new = vec![0; count];
            old.iter().zip(&indices).for_each(|(&e, &i)| new[i] = e);
            (new, coefficient.clone())
        })))
    }
}

/// In the variable x.
impl fmt::Display for UniPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        MultiPoly::from(self.clone()).fmt(f)
    }
}

/// With integer coefficients, in one variable of any name.
impl FromStr for UniPoly {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let reading = Reader::new().read(text, 1)?;
        if let [first, second, ..] = reading.variables() {
            let cause = format!("there must be one variable, not both `{first}` and `{second}`");
            return Err(ParseError::new(
                cause,
                "read it as a `BiPoly` or a `MultiPoly`",
            ));
        }
        dense(integral(reading)?)
    }
}

/// In the variables x and y.
impl fmt::Display for BiPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        MultiPoly::from(self.clone()).fmt(f)
    }
}

/// With integer coefficients, in the variables x and y.
impl FromStr for BiPoly {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let poly = integral(Reader::new().variables(["x", "y"]).read(text, 1)?)?;
        let [width, height] = [0, 1].map(|i| poly.degree(i).map_or(0, |d| d + 1));
        let slots = width as u64 * poly.terms().len().min(height) as u64;
        Limits::new().check(Limit::Memory, slots * size_of::<Integer>() as u64)?;
        dense(poly)
    }
}
