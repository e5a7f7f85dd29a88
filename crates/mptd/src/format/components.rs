//! Decompositions and ledgers in each format.

use std::{fmt, slice};

use itertools::Itertools;
use poly_core::MultiPoly;

use super::{Format, Style};
use crate::decomposition::Sum;
use crate::json::Json;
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
type Row<'a> = (i64, &'a [MultiPoly], Option<u64>);

impl Sum {
    /// The number of the JSON format: the least whose readers would not misread the answer.
    pub fn schema(&self) -> u64 {
        match self.proof {
            Some(_) => 3,
            None if self.degrees.is_some() || self.ring.offset() > 0 || self.ring.is_line() => 2,
            None => 1,
        }
    }

    fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.components.iter().enumerate().map(|(i, component)| {
            let polys = component.polynomials();
            let shown = &polys[..polys.len().min(self.ring.variables().len())];
            (
                component.multiplicity(),
                shown,
                self.degrees.as_ref().map(|all| all[i]),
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
            Format::Json => write!(f, "{}", self.json(count)),
            Format::Csv if self.proof.is_some() => self.general_csv(f, &style),
            Format::Csv => self.csv(f, &style),
            Format::Latex => self.latex(f, &style),
            Format::Singular | Format::Maple | Format::Mathematica | Format::Sage => {
                self.program(f, &style)
            }
        }
    }

    /// The keys with which every answer starts.
    pub fn json_head(&self, schema: u64) -> Json<'_> {
        let ring = &self.ring;
        let any = |names: &'_ [String]| !names.is_empty();
        Json::object("schema", schema)
            .with("variables", Json::texts(ring.variables()))
            .with(
                "common_factor",
                self.common_factor.as_ref().map(|c| self.json_text(c)),
            )
            .with_any("conditional", self.conditional.then_some(true))
            .with_any(
                "parameters",
                any(ring.parameters()).then(|| Json::texts(ring.parameters())),
            )
            .with_any(
                "constants",
                any(ring.constants()).then(|| Json::texts(ring.constants())),
            )
            .with_any("proof", self.proof.map(Json::text))
    }

    fn json_text<'a>(&'a self, poly: &'a MultiPoly) -> Json<'a> {
        Json::text(poly.display(self.ring.names()))
    }

    /// `object` with the keys for the points at infinity, if those count.
    pub fn with_infinity<'a>(&'a self, object: Json<'a>) -> Json<'a> {
        let form = |(m, form): &'a (u64, _)| {
            Json::object("multiplicity", *m).with("form", self.json_text(form))
        };
        let points = self.at_infinity.as_ref();
        object
            .with_any(
                "at_infinity",
                points.map(|p| Json::list(p.forms().iter().map(form))),
            )
            .with_any(
                "degrees",
                points.and_then(Infinity::degrees).map(Json::list),
            )
    }

    pub fn json(&self, count: Option<Count>) -> Json<'_> {
        let count = count.map(|count| {
            Json::object("distinct", count.distinct)
                .with("with_multiplicity", count.with_multiplicity)
        });
        let head = self.json_head(self.schema());
        let exceptions = (self.exceptions.as_ref())
            .map(|all| Json::list(all.iter().map(|poly| self.json_text(poly))));
        self.with_infinity(
            head.with_any("positive", self.degrees.as_ref().map(|_| true))
                .with("count", count)
                .with("components", self.json_components())
                .with_any("exceptions", exceptions),
        )
    }

    pub fn json_components(&self) -> Json<'_> {
        Json::list(self.rows().map(|(m, polys, degree)| {
            let texts = Json::list(polys.iter().map(|poly| self.json_text(poly)));
            let dimension = self
                .proof
                .map(|_| self.ring.variables().len() - polys.len());
            Json::object("multiplicity", m)
                .with("polynomials", texts)
                .with_any("degree", degree)
                .with_any("dimension", dimension)
        }))
    }

    /// Each polynomial stands in the column of its main variable.
    fn general_csv(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let names = self.ring.variables();
        write!(f, "multiplicity,dimension,{}", names.join(","))?;
        let common = (self.common_factor.iter()).map(|c| ("infinite".into(), slice::from_ref(c)));
        for (m, polys) in common.chain(self.rows().map(|(m, polys, _)| (m.to_string(), polys))) {
            write!(f, "\n{m},{}", names.len() - polys.len())?;
            for variable in self.ring.offset()..self.ring.names().len() {
                let poly = polys
                    .iter()
                    .find(|poly| poly.main_variable() == Some(variable));
                write!(
                    f,
                    ",{}",
                    poly.map(|poly| style.polynomial(poly)).iter().format("")
                )?;
            }
        }
        self.csv_exceptions(f, style, names.len())
    }

    /// A row for each exception, with so many empty fields after it.
    fn csv_exceptions(
        &self,
        f: &mut fmt::Formatter<'_>,
        style: &Style,
        blanks: usize,
    ) -> fmt::Result {
        self.exceptions.iter().flatten().try_for_each(|poly| {
            write!(
                f,
                "\nexception,{}{}",
                style.polynomial(poly),
                ",".repeat(blanks)
            )
        })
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
            write!(f, "\n{m},{}", style.joined(polys, ","))?;
            degree
                .iter()
                .try_for_each(|degree| write!(f, ",{degree}"))?;
        }
        self.csv_exceptions(f, style, usize::from(!line) + blank.len())?;
        let mut forms = self.forms().iter();
        forms.try_for_each(|(m, form)| {
            write!(f, "\n{m},at infinity,{}{blank}", style.polynomial(form))
        })
    }

    pub fn latex_caveat(&self) -> Option<&'static str> {
        (self.caveat()).map(|_| "& \\text{probable: it is not proven that nothing is missing}")
    }

    /// A row for each component.
    pub fn latex_components(&self, style: &Style) -> Vec<String> {
        let row = |(i, (m, polys, degree)): (usize, Row)| {
            let family = self.families().get(i).map(|family| {
                let free = self.free(family).map(|i| &style.variables()[i]);
                format!("a family, with ${}$ free", free.format(", "))
            });
            latex_row(
                style,
                &m,
                polys,
                family.or(degree.map(|d| format!("degree {d}"))),
            )
        };
        self.rows().enumerate().map(row).collect()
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
        rows.extend(self.latex_components(style));
        for (m, form) in self.forms() {
            rows.push(latex_row(
                style,
                m,
                slice::from_ref(form),
                Some("at infinity".into()),
            ));
        }
        rows.extend(self.latex_caveat().map(String::from));
        if !self.ring.parameters().is_empty() {
            rows.push("& \\text{for generic values of the parameters}".into());
        }
        for poly in self.exceptions.iter().flatten() {
            let poly = style.polynomial(poly);
            rows.push(format!("& \\text{{except perhaps where }} {poly} = 0"));
        }
        aligned(f, &rows)
    }

    fn program(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let format = style.format;
        let forms = self.forms().iter().map(|(_, form)| form);
        let polys = self.rows().flat_map(|(_, polys, _)| polys).chain(forms);
        let polys = polys.chain(self.exceptions.iter().flatten());
        style.preamble(f, self.common_factor.as_ref(), polys)?;
        if self.conditional && self.common_factor.is_some() {
            format.comment(
                f,
                "Of those zeros, only the ones that meet the conditions count.",
            )?;
        }
        if !self.ring.parameters().is_empty() {
            format.comment(f, "The answer holds for generic values of the parameters.")?;
        }
        (self.caveat().iter()).try_for_each(|line| format.comment(f, line))?;
        if let Some(exceptions) = &self.exceptions {
            format.comment(
                f,
                "It holds for all values where none of the exceptions is 0.",
            )?;
            format.list(
                f,
                "exceptions",
                exceptions.iter().map(|poly| style.polynomial(poly)),
            )?;
            writeln!(f)?;
        }
        self.program_components(f, style, "components")?;
        (self.at_infinity.iter()).try_for_each(|points| points.program(f, style))
    }

    /// The components as a list of this name, after a legend.
    pub fn program_components(
        &self,
        f: &mut fmt::Formatter<'_>,
        style: &Style,
        name: &str,
    ) -> fmt::Result {
        let (format, order) = (style.format, style.variables().join(" < "));
        let legend = match self.degrees {
            None if !self.families().is_empty() => vec![
                format!("Each component is a multiplicity and a regular chain in {order}."),
                "A chain with fewer polynomials than unknowns is a family of infinitely many points:".into(),
                format!(
                    "the closure of its zeros where no initial is 0{}.",
                    if self.conditional { ", as far as the conditions hold" } else { "" }
                ),
            ],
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
                    style.joined(polys, ", ")
                )?;
                degree
                    .iter()
                    .try_for_each(|degree| write!(f, ", {degree}"))?;
                f.write_str(close)
            })
        });
        format.list(f, name, rows)
    }
}

fn latex_row(
    style: &Style,
    m: &dyn fmt::Display,
    polys: &[MultiPoly],
    remark: Option<String>,
) -> String {
    let remark = remark.map_or(String::new(), |words| format!(" && \\text{{{words}}}"));
    format!(
        "{m} &\\times \\left[{}\\right]{remark}",
        style.joined(polys, ",\\; ")
    )
}

impl Infinity {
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

/// Rows of LaTeX in an `align*`.
pub(crate) fn aligned(f: &mut fmt::Formatter<'_>, rows: &[String]) -> fmt::Result {
    let rows = rows.join(" \\\\\n  ");
    write!(f, "\\begin{{align*}}\n  {rows}\n\\end{{align*}}")
}
