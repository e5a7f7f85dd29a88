//! Branches and unsolved components in each format.

use std::fmt;

use itertools::Itertools;

use super::{Branch, Branches, Formula, Unsolved};
use crate::Format;
use crate::format::Style;
use crate::json::Json;

/// What follows the formulas on a line of text.
pub(crate) fn remarks(free: &[&str], multiplicity: u64) -> String {
    let free = (!free.is_empty()).then(|| format!("{} free", free.join(", ")));
    let multiplicity = (multiplicity > 1).then(|| format!("multiplicity {multiplicity}"));
    match free.into_iter().chain(multiplicity).join("; ") {
        words if words.is_empty() => words,
        words => format!("  ({words})"),
    }
}

/// In quotes, if it has a comma.
pub(crate) fn csv_field(text: impl fmt::Display) -> String {
    match text.to_string() {
        text if text.contains(',') => format!("\"{text}\""),
        text => text,
    }
}

/// Defines what the formulas of a program for Sage or SymPy call.
pub(crate) fn python_radicals(f: &mut fmt::Formatter<'_>, format: Format) -> fmt::Result {
    const DEFINITIONS: &str = "\
try:
    from sage.all import I, Integer, SR as mptd_symbolic
    mptd_radical = lambda z, n: mptd_symbolic(z) ** (1 / Integer(n))
    sqrt = lambda z: mptd_symbolic(z).sqrt()
except ImportError:
    from sympy import I, Integer, root as mptd_radical, sqrt
";
    match format {
        Format::Sage => f.write_str(DEFINITIONS),
        _ => Ok(()),
    }
}

impl Branch {
    /// `name = formula` for each unknown that is not free.
    fn equations(&self, names: &[String], write: impl Fn(&Formula) -> String) -> Vec<String> {
        let pairs = names.iter().zip(&self.formulas).enumerate();
        let bound = pairs.filter(|(i, _)| !self.free.contains(i));
        (bound.map(|(_, (name, value))| format!("{name} = {}", write(value)))).collect()
    }

    fn free_names<'a>(&self, names: &'a [String]) -> Vec<&'a str> {
        self.free.iter().map(|&i| names[i].as_str()).collect()
    }

    pub(super) fn json<'a>(&'a self, names: &'a [String]) -> Json<'a> {
        let point = (self.formulas.iter()).map(|value| Json::object("formula", Json::text(value)));
        let free = (!self.free.is_empty()).then(|| Json::texts(self.free_names(names)));
        Json::object("multiplicity", self.multiplicity)
            .with_any("free", free)
            .with("point", Json::list(point))
    }

    pub(super) fn program(&self, style: &Style) -> String {
        let values = self.formulas.iter().map(|value| value.write(style));
        let ([open, close], _) = style.format.brackets();
        format!(
            "{open}{}, {}{close}",
            self.multiplicity,
            style.point(values)
        )
    }
}

impl Unsolved {
    fn chain(&self, style: &Style, separator: &str) -> String {
        (self.polynomials.iter().map(|poly| poly.write(style))).join(separator)
    }
}

impl Branches {
    fn all(&self) -> impl Iterator<Item = &Branch> {
        self.families.iter().chain(&self.points)
    }

    /// One line of text for each.
    pub fn lines(&self, names: &[String]) -> Vec<String> {
        let solved = self.all().map(|branch| {
            let equations = branch.equations(names, Formula::to_string).join(", ");
            equations + &remarks(&branch.free_names(names), branch.multiplicity)
        });
        let unsolved = self.unsolved.iter().map(|component| {
            let chain = component.polynomials.iter().join(", ");
            let dimension = match component.dimension {
                0 => String::new(),
                dimension => format!("  (dimension {dimension})"),
            };
            format!(
                "no formula: {} × [{chain}]{dimension}",
                component.multiplicity
            )
        });
        solved.chain(unsolved).collect()
    }

    /// `object` with the keys for the families and for what is unsolved.
    pub fn with_json<'a>(&'a self, object: Json<'a>, names: &'a [String]) -> Json<'a> {
        let unsolved = self.unsolved.iter().map(|component| {
            Json::object("multiplicity", component.multiplicity)
                .with("polynomials", Json::texts(&component.polynomials))
                .with("dimension", component.dimension)
        });
        let families = self.families.iter().map(|branch| branch.json(names));
        (object.with("branches", Json::list(families))).with("unsolved", Json::list(unsolved))
    }

    /// An unsolved component has its chain in the last column, and no formulas.
    pub(super) fn csv(&self, f: &mut fmt::Formatter<'_>, names: &[String]) -> fmt::Result {
        let columns = names.iter().map(csv_field).format(",");
        write!(f, "multiplicity,dimension,{columns},unsolved")?;
        for branch in self.all() {
            let values = branch.formulas.iter().map(csv_field).format(",");
            write!(
                f,
                "\n{},{},{values},",
                branch.multiplicity,
                branch.free.len()
            )?;
        }
        self.unsolved.iter().try_for_each(|component| {
            let chain = csv_field(component.polynomials.iter().format(", "));
            let (m, blanks) = (component.multiplicity, ",".repeat(names.len()));
            write!(f, "\n{m},{},{blanks}{chain}", component.dimension)
        })
    }

    /// One row of an `align*` for each.
    pub fn latex(&self, style: &Style) -> Vec<String> {
        let names = style.variables();
        let solved = self.all().map(|branch| {
            let equations = branch.equations(names, |value| value.write(style));
            let (m, equations) = (branch.multiplicity, equations.join(",\\; "));
            let remark = match branch.free_names(names).join(", ") {
                free if free.is_empty() => free,
                free => format!(" && {free} \\text{{ free}}"),
            };
            format!("{m} &\\times \\left({equations}\\right){remark}")
        });
        let unsolved = self.unsolved.iter().map(|component| {
            let (m, chain) = (component.multiplicity, component.chain(style, ",\\; "));
            format!("{m} &\\times \\left[{chain}\\right] && \\text{{no formula}}")
        });
        solved.chain(unsolved).collect()
    }

    /// The lists of the families and of what is unsolved, each with a line end.
    pub fn program(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let format = style.format;
        let ([open, close], [open_set, close_set]) = match format.brackets() {
            (item, _) if format == Format::Singular => (item, item),
            both => both,
        };
        let name = match format {
            Format::Mathematica => "familyFormulas",
            _ => "family_formulas",
        };
        format.comment(
            f,
            "Each branch of a family is a multiplicity and a point, in which",
        )?;
        format.comment(f, "a free unknown stands for itself.")?;
        format.list(f, name, self.families.iter().map(|b| b.program(style)))?;
        writeln!(f)?;
        format.comment(
            f,
            "What has no formula is a multiplicity and a regular chain.",
        )?;
        let unsolved = self.unsolved.iter().map(|component| {
            let (m, chain) = (component.multiplicity, component.chain(style, ", "));
            format!("{open}{m}, {open_set}{chain}{close_set}{close}")
        });
        format.list(f, "unsolved", unsolved)?;
        writeln!(f)
    }
}
