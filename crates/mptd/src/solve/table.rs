//! Solutions as an aligned table.

use std::fmt;

use super::{Coordinate, Solutions};

/// One column of coordinates, in which signs line up, and so do imaginary parts.
fn column<'a>(
    name: &str,
    coordinates: impl Iterator<Item = &'a Coordinate> + Clone,
) -> Vec<String> {
    let signed = coordinates.clone().any(|c| c.re().starts_with('-'));
    let indent = |text: String| match signed && !text.starts_with('-') {
        true => format!(" {text}"),
        false => text,
    };
    let complex = coordinates.clone().filter(|c| c.im() != "0");
    let width = complex.map(|c| indent(c.re().into()).len()).max();
    let cell = |c: &Coordinate| {
        let text = c.to_string();
        match text.split_once(' ') {
            Some((re, im)) => format!("{} {im}", padded(indent(re.into()), width.unwrap_or(0))),
            None => indent(text),
        }
    };
    [indent(name.into())]
        .into_iter()
        .chain(coordinates.map(cell))
        .collect()
}

/// A formatter's own width ends at 65,535, and a number may be longer.
fn padded(text: String, width: usize) -> String {
    let missing = width.saturating_sub(text.chars().count());
    text + &" ".repeat(missing)
}

impl Solutions {
    /// How many solutions there are, in words.
    pub(super) fn summary(&self) -> String {
        let kind = if self.real_only {
            "real solution"
        } else {
            "solution"
        };
        let count = self.solutions.len();
        if count == 0 {
            return format!("no {kind}s");
        }
        let plural = if count == 1 { "" } else { "s" };
        let weight: u128 = self
            .solutions
            .iter()
            .map(|s| u128::from(s.multiplicity))
            .sum();
        let total = format!("{count} {kind}{plural}, {weight} with multiplicity");
        match self.solutions.iter().filter(|s| s.real).count() {
            _ if self.real_only => total,
            0 => format!("{total}; none real"),
            real => format!("{total}; {real} real"),
        }
    }
}

/// A summary, then one solution a line, with no line end after the last.
impl fmt::Display for Solutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(common) = &self.common_factor {
            let curve = common.display(&self.variables);
            writeln!(f, "infinitely many solutions: the curve {curve} = 0")?;
            f.write_str("without that common factor: ")?;
        }
        f.write_str(&self.summary())?;
        if self.solutions.is_empty() {
            return Ok(());
        }
        let coordinates = |i: usize| self.solutions.iter().map(move |s| &s.point[i]);
        let [xs, ys] = [0, 1].map(|i| column(&self.variables[i], coordinates(i)));
        let width = xs.iter().map(|x| x.chars().count()).max().unwrap_or(0);
        let facts = self.solutions.iter().map(|s| {
            let real = if s.real { "yes" } else { "no" };
            (s.multiplicity.to_string(), real)
        });
        let facts = [("multiplicity".into(), "real")].into_iter().chain(facts);
        for (((multiplicity, real), x), y) in facts.zip(xs).zip(ys) {
            write!(
                f,
                "\n{multiplicity:>12}  {real:4}  {}  {y}",
                padded(x, width)
            )?;
        }
        if coordinates(0)
            .chain(coordinates(1))
            .any(|c| c.exact().is_none())
        {
            f.write_str("\nfractions are exact; decimals are within one unit of their last digit")?;
        }
        Ok(())
    }
}
