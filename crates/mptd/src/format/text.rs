//! Decompositions and ledgers for people.

use std::fmt;

use itertools::Itertools;

use crate::decomposition::Sum;
use crate::ring::Ring;
use crate::{Component, Decomposition, Infinity, Ledger};

/// A summary, then one component a line, with no line end after the last.
impl fmt::Display for Decomposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.at_infinity().map_or("", |_| "affine ");
        let mut summary = match (self.components().len() as u64, self.count()) {
            (0, _) => format!("no {place}solutions"),
            (_, Some(count)) if !self.families().is_empty() => {
                let points = match count.distinct {
                    0 => "no isolated solutions".into(),
                    n => {
                        let distinct = counted(n, "isolated solution");
                        format!("{distinct}, {} with multiplicity", count.with_multiplicity)
                    }
                };
                format!(
                    "{}, and {points}",
                    self.0.about_families("infinitely many solutions")
                )
            }
            (_, Some(count)) => {
                let distinct = counted(count.distinct, &format!("{place}solution"));
                format!("{distinct}, {} with multiplicity", count.with_multiplicity)
            }
            (len, None) => counted(len, "component"),
        };
        if !self.parameters().is_empty() {
            summary += &format!(", for generic {}", self.parameters().join(", "));
        }
        self.0.write(f, &summary)?;
        if let Some(exceptions) = self.exceptions() {
            f.write_str(match exceptions {
                [] => "\nno exceptions: this holds for all values",
                _ => "\nthis holds for all values, except perhaps where",
            })?;
            let mut all = exceptions.iter();
            all.try_for_each(|poly| write!(f, "\n  {} = 0", poly.display(self.names())))?;
        }
        let affine = self.count().unwrap_or_default().with_multiplicity;
        (self.at_infinity()).map_or(Ok(()), |points| points.write(f, &self.0.ring, affine))
    }
}

/// A summary, then one entry a line, with no line end after the last.
impl fmt::Display for Ledger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.entries().len();
        let noun = if count == 1 { "entry" } else { "entries" };
        (self.0).write(f, &format!("{count} {noun} before cancellation"))
    }
}

impl Sum {
    /// The number of families, after some opening words that a common factor has not said already.
    pub fn about_families(&self, opening: &str) -> String {
        let count = match self.families().len() {
            1 => "1 family".into(),
            count => format!("{count} families"),
        };
        let proviso = if self.conditional {
            " where the conditions hold"
        } else {
            ""
        };
        match self.common_factor {
            None => format!("{opening}: {count}{proviso}"),
            Some(_) => format!("{count}{proviso}"),
        }
    }

    /// The unknowns that are free on a family, by their places among the unknowns.
    pub fn free<'a>(&'a self, family: &'a Component) -> impl Iterator<Item = usize> + 'a {
        let is_main = |v| {
            family
                .polynomials()
                .iter()
                .any(|p| p.main_variable() == Some(v))
        };
        (0..self.ring.variables().len()).filter(move |i| !is_main(self.ring.offset() + i))
    }

    /// Each family on a new line.
    pub fn write_families(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, variables) = (self.ring.names(), self.ring.variables());
        self.families().iter().try_for_each(|family| {
            let free = self.free(family).map(|i| &variables[i]).format(", ");
            let dimension = family.dimension(variables.len());
            write!(
                f,
                "\n{}   dimension {dimension}; free: {free}",
                family.display(names)
            )
        })
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, summary: &str) -> fmt::Result {
        let (names, variables) = (self.ring.names(), self.ring.variables());
        let order = variables.join(" < ");
        match &self.common_factor {
            None => write!(f, "{summary} ({order})")?,
            Some(common) => {
                let shape = self.ring.hypersurface();
                let common = common.display(names);
                write!(f, "infinitely many solutions: the {shape} {common} = 0")?;
                if self.conditional {
                    f.write_str(", where the conditions hold")?;
                }
                if let parameters @ [_, ..] = self.ring.parameters()
                    && self.components.is_empty()
                {
                    write!(f, ", for generic {}", parameters.join(", "))?;
                }
                write!(f, " ({order})")?;
                if !self.components.is_empty() {
                    write!(f, "\nwithout that common factor: {summary}")?;
                }
            }
        }
        self.write_families(f)?;
        for (i, component) in self
            .components
            .iter()
            .enumerate()
            .skip(self.families().len())
        {
            if self.ring.is_line() {
                let roots = component.lower().display(names);
                write!(f, "\n{} × [{roots}]", component.multiplicity())?;
            } else {
                write!(f, "\n{}", component.display(names))?;
            }
            if let Some(degrees) = &self.degrees {
                write!(f, "   degree {}", degrees[i])?;
            }
        }
        (self.caveat().iter()).try_for_each(|line| write!(f, "\n{line}"))?;
        if self.components.iter().any(|c| c.multiplicity() < 0) {
            f.write_str(
                "\na negative multiplicity subtracts its set from the others, which count it too often",
            )?;
        }
        Ok(())
    }
}

impl Infinity {
    /// Lines that follow an affine answer: the forms, and then the sum.
    fn write(&self, f: &mut fmt::Formatter<'_>, ring: &Ring, affine: u64) -> fmt::Result {
        self.write_summary(f, ring)?;
        for (m, form) in self.forms() {
            write!(f, "\n{m} × [{}]", form.display(ring.names()))?;
        }
        self.write_sum(f, affine)
    }

    /// A new line with the number of these points.
    pub(crate) fn write_summary(&self, f: &mut fmt::Formatter<'_>, ring: &Ring) -> fmt::Result {
        let (count, point) = (self.count(), ring.variables().join(" : "));
        match count.distinct {
            0 => f.write_str("\nno points at infinity"),
            distinct => {
                let (points, total) = (counted(distinct, "point"), count.with_multiplicity);
                write!(
                    f,
                    "\n{points} [{point} : 0] at infinity, {total} with multiplicity"
                )
            }
        }
    }

    /// A new line with the sum that meets Bézout's bound, if there are two curves. `affine` counts
    /// the complex solutions that meet the conditions.
    pub(crate) fn write_sum(&self, f: &mut fmt::Formatter<'_>, affine: u64) -> fmt::Result {
        let Some([m, n]) = self.degrees() else {
            return Ok(());
        };
        let (infinite, bound) = (self.count().with_multiplicity, m.saturating_mul(n));
        write!(f, "\n{affine} affine + {infinite} at infinity")?;
        if let removed @ 1.. = bound.saturating_sub(affine.saturating_add(infinite)) {
            write!(f, " + {removed} removed by the conditions")?;
        }
        write!(f, " = {bound}, Bezout's bound for degrees {m} and {n}")
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
