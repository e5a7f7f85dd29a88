//! Decompositions and ledgers in each format.

use std::fmt;

use itertools::Itertools;
use poly_core::MultiPoly;

use super::{Format, Style};
use crate::decomposition::Sum;
use crate::{Count, Decomposition, Infinity, Ledger};

impl Decomposition {
    /// Displays this answer in a format, with no line end after it.
    pub fn display(&self, format: Format) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| self.0.write_in(f, format, self.count(), self))
    }
}

impl Ledger {
    /// Displays this ledger in a format, with no line end after it. Its `count` in JSON is null.
    pub fn display(&self, format: Format) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| self.0.write_in(f, format, None, self))
    }
}

/// A component's multiplicity, polynomials and degree.
type Row<'a> = (i64, Vec<&'a MultiPoly>, Option<u64>);

impl Sum {
    /// The number of the JSON format: 2 for what a reader of format 1 would misread.
    pub fn schema(&self) -> u64 {
        1 + u64::from(self.degrees.is_some() || self.ring.offset() > 0 || self.ring.is_line())
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.components.iter().enumerate().map(|(i, component)| {
            let (m, degree) = (
                component.multiplicity(),
                self.degrees.as_ref().map(|all| all[i]),
            );
            let polynomials = component.polynomials().iter();
            (
                m,
                polynomials.take(self.ring.variables().len()).collect(),
                degree,
            )
        })
    }

    fn forms(&self) -> &[(u64, MultiPoly)] {
        self.at_infinity.as_ref().map_or(&[], Infinity::forms)
    }

    fn write_in(
        &self,
        f: &mut fmt::Formatter<'_>,
        format: Format,
        count: Option<Count>,
        text: &dyn fmt::Display,
    ) -> fmt::Result {
        let style = Style::new(format, &self.ring);
        match format {
            Format::Text => text.fmt(f),
            Format::Json => self.json(f, &style, count),
            Format::Csv => self.csv(f, &style),
            Format::Latex => self.latex(f, &style),
            Format::Singular | Format::Maple | Format::Mathematica | Format::Sage => {
                self.program(f, &style)
            }
        }
    }

    fn json(&self, f: &mut fmt::Formatter<'_>, style: &Style, count: Option<Count>) -> fmt::Result {
        style.open_json(f, self.schema(), self.common_factor.as_ref())?;
        if self.conditional {
            f.write_str(r#", "conditional": true"#)?;
        }
        style.json_symbols(f)?;
        if self.degrees.is_some() {
            f.write_str(r#", "positive": true"#)?;
        }
        match count {
            Some(count) => write!(
                f,
                r#", "count": {{"distinct": {}, "with_multiplicity": {}}}"#,
                count.distinct, count.with_multiplicity
            )?,
            None => f.write_str(r#", "count": null"#)?,
        }
        let rows = self.rows().map(|(m, polys, degree)| {
            fmt::from_fn(move |f| {
                let polys = style.joined(&polys, "\", \"");
                write!(f, r#"{{"multiplicity": {m}, "polynomials": ["{polys}"]"#)?;
                degree
                    .iter()
                    .try_for_each(|d| write!(f, r#", "degree": {d}"#))?;
                f.write_str("}")
            })
        });
        write!(f, r#", "components": [{}]"#, rows.format(", "))?;
        (self.at_infinity.iter()).try_for_each(|points| points.json(f, style))?;
        f.write_str("}")
    }

    fn csv(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let line = self.ring.is_line();
        let (degree, blank) = self.degrees.as_ref().map_or(("", ""), |_| (",degree", ","));
        let columns = if line { "polynomial" } else { "lower,upper" };
        write!(f, "multiplicity,{columns}{degree}")?;
        if let Some(common) = &self.common_factor {
            write!(f, "\ninfinite,0,{}{blank}", style.polynomial(common))?;
        }
        for (m, polys, degree) in self.rows() {
            write!(f, "\n{m},{}", style.joined(&polys, ","))?;
            degree
                .iter()
                .try_for_each(|degree| write!(f, ",{degree}"))?;
        }
        let mut forms = self.forms().iter();
        forms.try_for_each(|(m, form)| {
            write!(f, "\n{m},at infinity,{}{blank}", style.polynomial(form))
        })
    }

    fn latex(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let mut rows = Vec::new();
        if let Some(common) = &self.common_factor {
            let common = style.polynomial(common);
            let proviso = if self.conditional {
                " \\text{, where the conditions hold}"
            } else {
                ""
            };
            rows.push(format!(
                "& \\text{{infinitely many solutions: }} {common} = 0{proviso}"
            ));
        } else if self.components.is_empty() {
            let place = self.at_infinity.as_ref().map_or("", |_| "affine ");
            rows.push(format!("& \\text{{no {place}solutions}}"));
        }
        let row = |m: &dyn fmt::Display, polys: &[&MultiPoly], remark: Option<String>| {
            let remark = remark.map_or(String::new(), |words| format!(" && \\text{{{words}}}"));
            format!(
                "{m} &\\times \\left[{}\\right]{remark}",
                style.joined(polys, ",\\; ")
            )
        };
        for (m, polys, degree) in self.rows() {
            rows.push(row(&m, &polys, degree.map(|d| format!("degree {d}"))));
        }
        for (m, form) in self.forms() {
            rows.push(row(m, &[form], Some("at infinity".into())));
        }
        if !self.ring.parameters().is_empty() {
            rows.push("& \\text{for generic values of the parameters}".into());
        }
        write!(
            f,
            "\\begin{{align*}}\n  {}\n\\end{{align*}}",
            rows.join(" \\\\\n  ")
        )
    }

    fn program(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let format = style.format;
        let forms = self.forms().iter().map(|(_, form)| form);
        let polys = self.rows().flat_map(|(_, polys, _)| polys).chain(forms);
        style.preamble(f, self.common_factor.as_ref(), polys)?;
        if self.conditional {
            format.comment(
                f,
                "Of those zeros, only the ones that meet the conditions count.",
            )?;
        }
        if !self.ring.parameters().is_empty() {
            format.comment(f, "The answer holds for generic values of the parameters.")?;
        }
        let order = style.variables().join(" < ");
        let legend = match self.degrees {
            None => vec![format!(
                "Each component is a multiplicity and a triangular set in {order}."
            )],
            Some(_) => vec![
                format!(
                    "Each component is a multiplicity, a regular chain in {order}, and a degree."
                ),
                "A chain stands for the closure of its zeros where the initial of its last".into(),
                "polynomial is not 0: the saturation of its ideal by that initial.".into(),
            ],
        };
        legend.iter().try_for_each(|line| format.comment(f, line))?;
        let ([open, close], [open_set, close_set]) = format.brackets();
        let rows = self.rows().map(|(m, polys, degree)| {
            fmt::from_fn(move |f| {
                write!(
                    f,
                    "{open}{m}, {open_set}{}{close_set}",
                    style.joined(&polys, ", ")
                )?;
                degree
                    .iter()
                    .try_for_each(|degree| write!(f, ", {degree}"))?;
                f.write_str(close)
            })
        });
        format.list(f, "components", rows)?;
        (self.at_infinity.iter()).try_for_each(|points| points.program(f, style))
    }
}

impl Infinity {
    /// The keys `at_infinity` and `degrees`, after a comma.
    pub(crate) fn json(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let forms = self.forms().iter().map(|(m, form)| {
            format!(
                r#"{{"multiplicity": {m}, "form": "{}"}}"#,
                style.polynomial(form)
            )
        });
        write!(f, r#", "at_infinity": [{}]"#, forms.format(", "))?;
        match self.degrees() {
            Some([m, n]) => write!(f, r#", "degrees": [{m}, {n}]"#),
            None => Ok(()),
        }
    }

    /// The list `at_infinity`, on new lines.
    pub(crate) fn program(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let (format, point) = (style.format, style.variables().join(" : "));
        writeln!(f)?;
        let legend = format_args!("A multiplicity, and a form whose roots [{point} : 0] have it.");
        format.comment(f, legend)?;
        let ([open, close], _) = format.brackets();
        let forms = self.forms().iter();
        let rows = forms.map(|(m, form)| format!("{open}{m}, {}{close}", style.polynomial(form)));
        let name = if format == Format::Mathematica {
            "atInfinity"
        } else {
            "at_infinity"
        };
        format.list(f, name, rows)
    }
}
