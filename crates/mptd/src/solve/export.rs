//! Solutions in each format.

use std::fmt;

use itertools::Itertools;

use super::writer::Writer;
use super::{RealCurve, Solution, Solutions};
use crate::Format;
use crate::format::{Style, aligned};
use crate::formula::csv_field;
use crate::json::Json;

impl Solutions {
    /// Displays these solutions in a format, with no line end after them.
    ///
    /// JSON and CSV carry the radii. The other formats write a rational coordinate exactly, and any
    /// other to within one unit of its last digit.
    pub fn display(&self, format: Format) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| {
            let style = &Style::new(format, &self.exact.ring);
            match format {
                Format::Text => fmt::Display::fmt(self, f),
                Format::Json => write!(f, "{}", self.json()),
                Format::Csv => self.csv(f, style),
                Format::Latex => self.latex(f, style),
                Format::Singular | Format::Maple | Format::Mathematica | Format::Sage => {
                    self.program(f, style)
                }
            }
        })
    }

    pub(super) fn json(&self) -> Json<'_> {
        let points = |all| Json::list(<[_]>::iter(all).map(Solution::json));
        let object = (self.exact.json_head(self.schema))
            .with_any("real_curve", self.real_curve.as_ref().map(RealCurve::json))
            .with_any(
                "families",
                self.families()
                    .first()
                    .map(|_| self.exact.json_components()),
            )
            .with("real_only", self.real_only)
            .with_any("exact", self.is_exact().then_some(true))
            .with("solutions", points(&self.solutions));
        let object = match self.branches.as_ref().filter(|_| !self.exact.is_finite()) {
            Some(branches) => branches.with_json(object, self.variables()),
            None => object,
        };
        let directions = self.at_infinity().map(|_| points(&self.directions));
        (self.exact.with_infinity(object)).with_any("directions", directions)
    }

    /// A common factor and the families take a column, and a row each, so that they cannot be overlooked.
    fn csv(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let mut columns = vec!["multiplicity".to_owned(), "real".to_owned()];
        for name in self.variables() {
            let parts = [
                "re",
                "im",
                "radius",
                "exact",
                "formula",
                "minimal_polynomial",
            ];
            let parts = &parts[..if self.is_exact() { 6 } else { 4 }];
            columns.extend(parts.iter().map(|part| format!("{name}_{part}")));
        }
        columns.extend(self.at_infinity().map(|_| "at_infinity".to_owned()));
        f.write_str(&columns.join(","))?;
        let blanks = ",".repeat(columns.len());
        if !self.exact.is_finite() {
            f.write_str(",curve")?;
        }
        if let Some(common) = self.common_factor() {
            let is_unsure =
                self.real_only && (self.exact.conditional || self.variables().len() > 2);
            let word = match self.has_arcs() {
                true if is_unsure => "conditional",
                true => "infinite",
                false => "no arcs",
            };
            write!(f, "\n{word}{blanks}{}", style.polynomial(common))?;
        }
        for family in self.families() {
            let word = if self.real_only {
                "conditional"
            } else {
                "infinite"
            };
            let chain = family
                .polynomials()
                .iter()
                .map(|poly| poly.display(self.names()));
            write!(f, "\n{word}{blanks}\"[{}]\"", chain.format(", "))?;
        }
        let isolated =
            (self.isolated_points().iter()).map(|p| ("isolated".into(), true, &p[..], false));
        let listed = (self.rows())
            .map(|(s, far)| (s.multiplicity.to_string(), s.real, s.coordinates(), far));
        for (multiplicity, real, point, at_infinity) in isolated.chain(listed) {
            write!(f, "\n{multiplicity},{real}")?;
            for c in point {
                write!(f, ",{},{},{},", c.re(), c.im(), c.radius())?;
                c.exact()
                    .iter()
                    .try_for_each(|value| write!(f, "{value}"))?;
                if let Some(root) = &c.algebraic {
                    let formula = root.formula.iter().format("");
                    write!(f, ",{formula},{}", csv_field(&root.minimal.text))?;
                }
            }
            (self.at_infinity().iter()).try_for_each(|_| write!(f, ",{at_infinity}"))?;
            f.write_str(if self.exact.is_finite() { "" } else { "," })?;
        }
        Ok(())
    }

    fn latex(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let (mut rows, writer) = (Vec::new(), Writer::new(self, style));
        if let Some(common) = self.common_factor() {
            let (common, [before, after]) = (style.polynomial(common), self.about_curve());
            let proviso = if after.is_empty() {
                String::new()
            } else {
                format!(" \\text{{{after}}}")
            };
            rows.push(format!("& \\text{{{before} }} {common} = 0{proviso}"));
            for point in self.isolated_points() {
                let [x, y] = [0, 1].map(|i| writer.value(&point[i], i, ""));
                rows.push(format!("& \\left({x},\\; {y}\\right)"));
            }
        } else if self.solutions.is_empty() {
            rows.push(format!("& \\text{{{}}}", self.summary()));
        }
        if !self.families().is_empty() {
            rows.push(format!("& \\text{{{}}}", self.about_families()));
            if !self.is_exact() {
                rows.extend(self.exact.latex_components(style));
            }
        }
        rows.extend(self.branches.iter().flat_map(|all| all.latex(style)));
        for (solution, at_infinity) in self.rows() {
            let value = |i: usize| writer.value(&solution.point[i], i, "");
            let point = if at_infinity {
                let [x, y] = [0, 1].map(value);
                format!("\\left[{x} : {y} : 0\\right]")
            } else {
                let mut pairs = style.variables().iter().enumerate().map(|(i, name)| {
                    let is_equal = self.is_exact() || solution.point[i].exact().is_some();
                    let relation = if is_equal { "=" } else { "\\approx" };
                    format!("{name} {relation} {}", value(i))
                });
                format!("\\left({}\\right)", pairs.join(",\\; "))
            };
            rows.push(format!("{} &\\times {point}", solution.multiplicity));
        }
        rows.extend(writer.legend());
        rows.extend(self.exact.latex_caveat().map(String::from));
        aligned(f, &rows)
    }
}

impl Solution {
    pub(super) fn json(&self) -> Json<'_> {
        Json::object("multiplicity", self.multiplicity)
            .with("real", self.real)
            .with("point", Json::list(self.coordinates()))
    }
}
