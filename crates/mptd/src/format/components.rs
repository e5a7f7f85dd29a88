//! Decompositions and ledgers in each format.

use std::fmt;

use poly_core::MultiPoly;

use super::{Format, open_json};
use crate::{Component, Count, Decomposition, Ledger};

impl Decomposition {
    /// Displays this answer in a format, with no line end after it.
    pub fn display(&self, format: Format) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| Parts::from(self).write(f, format, self))
    }
}

impl Ledger {
    /// Displays this ledger in a format, with no line end after it. Its `count` in JSON is null.
    pub fn display(&self, format: Format) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| Parts::from(self).write(f, format, self))
    }
}

/// What both kinds of answer have to show.
pub(crate) struct Parts<'a> {
    pub variables: &'a [String],
    pub common_factor: Option<&'a MultiPoly>,
    pub count: Option<Count>,
    pub components: &'a [Component],
}

impl<'a> From<&'a Decomposition> for Parts<'a> {
    fn from(answer: &'a Decomposition) -> Self {
        Self {
            variables: answer.variables(),
            common_factor: answer.common_factor(),
            count: answer.count(),
            components: answer.components(),
        }
    }
}

impl<'a> From<&'a Ledger> for Parts<'a> {
    fn from(ledger: &'a Ledger) -> Self {
        Self {
            variables: ledger.variables(),
            common_factor: ledger.common_factor(),
            count: None,
            components: ledger.entries(),
        }
    }
}

impl Parts<'_> {
    fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        format: Format,
        text: &dyn fmt::Display,
    ) -> fmt::Result {
        match format {
            Format::Text => text.fmt(f),
            Format::Json => self.json(f),
            Format::Csv => self.csv(f),
            Format::Latex => self.latex(f),
            Format::Singular | Format::Maple | Format::Mathematica | Format::Sage => {
                self.program(f, format)
            }
        }
    }

    /// Each component's multiplicity and polynomials.
    fn rows<'b>(
        &'b self,
        format: Format,
        names: &'b [String],
    ) -> impl Iterator<Item = (i64, [impl fmt::Display; 2])> {
        self.components.iter().map(move |component| {
            let pair = [component.lower(), component.upper()];
            (
                component.multiplicity(),
                pair.map(|poly| format.polynomial(poly, names)),
            )
        })
    }

    fn json(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        open_json(f, self.variables, self.common_factor)?;
        match self.count {
            Some(count) => write!(
                f,
                r#", "count": {{"distinct": {}, "with_multiplicity": {}}}"#,
                count.distinct, count.with_multiplicity
            )?,
            None => f.write_str(r#", "count": null"#)?,
        }
        f.write_str(r#", "components": ["#)?;
        let mut separator = "";
        for (m, [a, b]) in self.rows(Format::Json, self.variables) {
            write!(
                f,
                r#"{separator}{{"multiplicity": {m}, "polynomials": ["{a}", "{b}"]}}"#
            )?;
            separator = ", ";
        }
        f.write_str("]}")
    }

    fn csv(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("multiplicity,lower,upper")?;
        if let Some(common) = self.common_factor {
            write!(f, "\ninfinite,0,{}", common.display(self.variables))?;
        }
        let mut rows = self.rows(Format::Csv, self.variables);
        rows.try_for_each(|(m, [a, b])| write!(f, "\n{m},{a},{b}"))
    }

    fn latex(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Format::Latex.names(self.variables);
        f.write_str("\\begin{align*}")?;
        let mut separator = "";
        if let Some(common) = self.common_factor {
            let common = Format::Latex.polynomial(common, &names);
            write!(
                f,
                "\n  & \\text{{infinitely many solutions: }} {common} = 0"
            )?;
            separator = " \\\\";
        } else if self.components.is_empty() {
            f.write_str("\n  & \\text{no solutions}")?;
        }
        for (m, [a, b]) in self.rows(Format::Latex, &names) {
            write!(f, "{separator}\n  {m} &\\times \\left[{a},\\; {b}\\right]")?;
            separator = " \\\\";
        }
        f.write_str("\n\\end{align*}")
    }

    fn program(&self, f: &mut fmt::Formatter<'_>, format: Format) -> fmt::Result {
        let names = format.names(self.variables);
        format.preamble(f, self.variables, &names, self.common_factor)?;
        let order = names.join(" < ");
        let legend =
            format_args!("Each component is a multiplicity and a triangular set in {order}.");
        format.comment(f, legend)?;
        let rows = self.rows(format, &names).map(|(m, [a, b])| {
            fmt::from_fn(move |f| match format {
                Format::Singular => write!(f, "list({m}, ideal({a}, {b}))"),
                Format::Maple => write!(f, "[{m}, [{a}, {b}]]"),
                Format::Mathematica => write!(f, "{{{m}, {{{a}, {b}}}}}"),
                _ => write!(f, "({m}, [{a}, {b}])"),
            })
        });
        format.list(f, "components", rows)
    }
}
