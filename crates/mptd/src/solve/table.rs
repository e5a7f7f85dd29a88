//! Solutions as an aligned table.

use std::fmt;

use super::{Coordinate, Solution, Solutions};
use crate::Infinity;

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
        let real = if self.real_only { "real " } else { "" };
        let place = match self.families() {
            [] => self.at_infinity().map_or("", |_| "affine "),
            _ => "isolated ",
        };
        let (kind, count) = (format!("{real}{place}solution"), self.solutions.len());
        if count == 0 {
            return format!("no {kind}s");
        }
        let plural = if count == 1 { "" } else { "s" };
        let counts = format!(
            "{count} {kind}{plural}, {} with multiplicity",
            total(&self.solutions)
        );
        match self.solutions.iter().filter(|s| s.real).count() {
            _ if self.real_only => counts,
            0 => format!("{counts}; none real"),
            real => format!("{counts}; {real} real"),
        }
    }

    /// The same for the points at infinity, after a line end.
    pub(super) fn infinity_summary(
        &self,
        f: &mut fmt::Formatter<'_>,
        all: &Infinity,
    ) -> fmt::Result {
        all.write_summary(f, &self.exact.ring)?;
        match self.real_only && all.count().distinct > 0 {
            true => write!(f, "; {} real", self.directions.len()),
            false => Ok(()),
        }
    }

    /// The words before the families.
    pub(super) fn about_families(&self) -> String {
        match self.real_only {
            true => {
                self.exact.about_families("solutions not listed")
                    + ", wherever real, which may be nowhere"
            }
            false => self.exact.about_families("infinitely many solutions"),
        }
    }

    /// A heading and a line for each point, if there are any, each after a line end.
    fn table(&self, f: &mut fmt::Formatter<'_>, points: &[Solution]) -> fmt::Result {
        if points.is_empty() {
            return Ok(());
        }
        let names = self.variables().iter().enumerate();
        let mut columns: Vec<_> = names
            .map(|(i, name)| column(name, points.iter().map(move |s| &s.point[i])))
            .collect();
        for xs in columns.iter_mut().rev().skip(1) {
            let width = xs.iter().map(|x| x.chars().count()).max().unwrap_or(0);
            *xs = xs.drain(..).map(|x| padded(x, width)).collect();
        }
        let facts = points.iter().map(|s| {
            (
                s.multiplicity.to_string(),
                if s.real { "yes" } else { "no" },
            )
        });
        let facts = [("multiplicity".into(), "real")].into_iter().chain(facts);
        for (row, (multiplicity, real)) in facts.enumerate() {
            write!(f, "\n{multiplicity:>12}  {real:4}")?;
            columns
                .iter()
                .try_for_each(|cells| write!(f, "  {}", cells[row]))?;
        }
        Ok(())
    }
}

/// The sum of the multiplicities.
fn total(points: &[Solution]) -> u128 {
    points.iter().map(|s| u128::from(s.multiplicity)).sum()
}

/// A summary, then one solution a line, with no line end after the last.
impl fmt::Display for Solutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_exact() {
            return self.exact_text(f);
        }
        if let Some(common) = self.common_factor() {
            writeln!(f, "{}", self.curve_lines(common).join("\n"))?;
            f.write_str("without that common factor: ")?;
        }
        if !self.families().is_empty() {
            f.write_str(&self.about_families())?;
            self.exact.write_families(f)?;
            writeln!(f)?;
        }
        f.write_str(&self.summary())?;
        self.table(f, &self.solutions)?;
        if let Some(infinity) = self.at_infinity() {
            self.infinity_summary(f, infinity)?;
            self.table(f, &self.directions)?;
            let affine = total(&self.solutions);
            match infinity.degrees() {
                Some([m, n]) if self.real_only => {
                    let (infinite, bound) =
                        (total(&self.directions), u128::from(m) * u128::from(n));
                    let rest = bound.saturating_sub(affine + infinite);
                    write!(
                        f,
                        "\n{affine} affine + {infinite} at infinity + {rest} not listed"
                    )?;
                    write!(f, " = {bound}, Bezout's bound for degrees {m} and {n}")?;
                }
                _ => infinity.write_sum(f, affine.try_into().unwrap_or(u64::MAX))?,
            }
        }
        (self.exact.caveat().iter()).try_for_each(|line| write!(f, "\n{line}"))?;
        if self.coordinates().any(|c| c.exact().is_none()) {
            f.write_str("\nfractions are exact; decimals are within one unit of their last digit")?;
        }
        Ok(())
    }
}
