//! A ring in a format: the names of its symbols, and the start of an answer.

use std::fmt;

use itertools::Itertools;
use poly_core::text::Radical;
use poly_core::{MultiPoly, UniPoly};

use super::Format;
use crate::ring::Ring;

/// Singular packs exponents into 16 bits with a sign unless it is told otherwise, and Sage uses it.
const PACKED_DEGREE: usize = i16::MAX as usize;

pub(crate) struct Style<'a> {
    pub format: Format,
    ring: &'a Ring,
    /// What the format writes for each of the ring's names.
    names: Vec<String>,
}

impl<'a> Style<'a> {
    pub fn new(format: Format, ring: &'a Ring) -> Self {
        let (radicals, others) = (ring.radicals(), &ring.names()[ring.constants().len()..]);
        let mut names = Vec::new();
        if matches!(format, Format::Singular | Format::Sage) {
            // The unknowns come first, so that they keep their names.
            let constants = (1..=radicals.len()).map(|i| format!("c{i}"));
            names = format.names(&others.iter().cloned().chain(constants).collect_vec());
            names.rotate_right(radicals.len());
        } else {
            for radical in radicals {
                names.push(expression(format, radical, &names));
            }
            names.extend(format.names(others));
        }
        Self {
            format,
            ring,
            names,
        }
    }

    /// The names of the unknowns.
    pub fn variables(&self) -> &[String] {
        &self.names[self.ring.offset()..]
    }

    /// The names of the constants, and those of the parameters.
    fn symbols(&self) -> (&[String], &[String]) {
        self.names[..self.ring.offset()].split_at(self.ring.constants().len())
    }

    /// What the format writes for one of the ring's names.
    #[cfg(feature = "solve")]
    pub fn name<'b>(&'b self, own: &'b str) -> &'b str {
        let index = self.ring.names().iter().position(|name| name == own);
        index.map_or(own, |i| &self.names[i])
    }

    /// A point of a program, from the value of each unknown.
    #[cfg(feature = "solve")]
    pub fn point(&self, values: impl IntoIterator<Item = String>) -> String {
        let (open, link, close) = match self.format {
            Format::Singular => return format!("list({})", values.into_iter().format(", ")),
            Format::Maple => ("[", " = ", "]"),
            Format::Mathematica => ("{", " -> ", "}"),
            _ => ("{", ": ", "}"),
        };
        let pairs = self.variables().iter().zip(values);
        let mut pairs = pairs.map(|(name, value)| format!("{name}{link}{value}"));
        format!("{open}{}{close}", pairs.join(", "))
    }

    /// A polynomial. In CSV it is a whole field.
    pub fn polynomial<'b>(&'b self, poly: &'b MultiPoly) -> impl fmt::Display + 'b {
        let divides = |name: &String| name.contains(',');
        let quoted = self.format == Format::Csv && self.names.iter().any(divides);
        let quote = if quoted { "\"" } else { "" };
        let shown = self.format.polynomial(poly, &self.names);
        fmt::from_fn(move |f| write!(f, "{quote}{shown}{quote}"))
    }

    /// Polynomials, with a separator between them.
    pub fn joined<'b>(
        &'b self,
        polys: &'b [MultiPoly],
        separator: &'b str,
    ) -> impl fmt::Display + 'b {
        polys
            .iter()
            .map(|poly| self.polynomial(poly))
            .format(separator)
    }

    /// The start of a program: its symbols, and the common factor. `later` are the other polynomials
    /// that the program will hold.
    pub fn preamble<'p>(
        &self,
        f: &mut fmt::Formatter<'_>,
        common_factor: Option<&'p MultiPoly>,
        later: impl IntoIterator<Item = &'p MultiPoly>,
    ) -> fmt::Result {
        let format = self.format;
        let defines_constants = matches!(format, Format::Singular | Format::Sage);
        let inline = if defines_constants {
            0
        } else {
            self.ring.constants().len()
        };
        for (own, name) in self.ring.names().iter().zip(&self.names).skip(inline) {
            if own != name {
                format.comment(f, format_args!("{name} stands for {own}"))?;
            }
        }
        if common_factor.is_some() {
            let words =
                "Over C there are infinitely many solutions: all zeros of the common factor.";
            format.comment(f, words)?;
        }
        let polys = later.into_iter().chain(common_factor);
        let degree = polys.flat_map(MultiPoly::degrees).max().unwrap_or(0);
        let one = MultiPoly::one();
        let common = self.polynomial(common_factor.unwrap_or(&one));
        let list = self.variables().join(", ");
        match format {
            Format::Singular => {
                self.singular_ring(f, degree)?;
                writeln!(f, "poly common_factor = {common};")
            }
            Format::Maple => writeln!(f, "variables := [{list}]:\ncommon_factor := {common}:"),
            Format::Mathematica => writeln!(f, "variables = {{{list}}};\ncommonFactor = {common};"),
            Format::Sage => {
                self.python_ring(f, degree)?;
                writeln!(f, "common_factor = {common}")
            }
            Format::Text | Format::Json | Format::Csv | Format::Latex => Ok(()),
        }
    }

    fn singular_ring(&self, f: &mut fmt::Formatter<'_>, degree: usize) -> fmt::Result {
        let (symbols, parameters) = self.symbols();
        let coefficients = match (symbols, parameters) {
            ([], []) => "0".to_owned(),
            (_, []) => "(0, mptd_root)".to_owned(),
            _ => format!("(0, {})", parameters.join(", ")),
        };
        let descending = self.variables().iter().rev().join(", ");
        let order = match degree {
            0..=PACKED_DEGREE => "lp".to_owned(),
            _ => format!("(lp, L({}))", i32::MAX),
        };
        if !symbols.is_empty() && !parameters.is_empty() {
            // Singular has no minpoly beside parameters, so the constants are variables of a quotient.
            let constants = symbols.iter().rev().join(", ");
            let minimal = self.joined(self.ring.minimal_polynomials(), ", ");
            writeln!(
                f,
                "ring mptd_base = {coefficients}, ({descending}, {constants}), {order};"
            )?;
            return writeln!(f, "qring mptd_ring = std(ideal({minimal}));");
        }
        writeln!(
            f,
            "ring mptd_ring = {coefficients}, ({descending}), {order};"
        )?;
        if let Some(field) = self.ring.field() {
            let shown = |poly: UniPoly| MultiPoly::from(poly).display(&["mptd_root"]).to_string();
            let primitive = field.numbers().primitive_element();
            writeln!(f, "minpoly = {};", shown(primitive.minimal))?;
            for (name, (top, bottom)) in symbols.iter().zip(primitive.generators) {
                writeln!(f, "number {name} = ({})/{bottom};", shown(top))?;
            }
        }
        Ok(())
    }

    fn python_ring(&self, f: &mut fmt::Formatter<'_>, degree: usize) -> fmt::Result {
        let ring = |field: &str, names: &str| match degree {
            0..=PACKED_DEGREE => format!("{field}[\"{names}\"]"),
            _ => format!("PolynomialRing({field}, \"{names}\", implementation=\"generic\")"),
        };
        let parameters = self.symbols().1.join(", ");
        let (list, radicals) = (self.variables().join(", "), self.ring.radicals());
        let mut field = if radicals.is_empty() { "QQ" } else { "QQbar" };
        let generic = if degree > PACKED_DEGREE {
            ", PolynomialRing"
        } else {
            ""
        };
        writeln!(f, "try:\n    from sage.all import {field}{generic}")?;
        if !parameters.is_empty() {
            writeln!(
                f,
                "    parameters = {}.fraction_field().gens()",
                ring(field, &parameters)
            )?;
            field = "parameters[0].parent()";
        }
        if !radicals.is_empty() {
            writeln!(
                f,
                "    mptd_root = lambda a, b, n: (QQbar(a) / b).nth_root(n)"
            )?;
        }
        writeln!(f, "    variables = {}.gens()", ring(field, &list))?;
        writeln!(f, "except ImportError:\n    from sympy import symbols")?;
        if !parameters.is_empty() {
            writeln!(f, "    parameters = symbols(\"{parameters},\")")?;
        }
        if !radicals.is_empty() {
            writeln!(f, "    from sympy import S as mptd_ring")?;
            let root = "(mptd_ring(a) / b) ** (mptd_ring(1) / n)";
            writeln!(f, "    mptd_root = lambda a, b, n: {root}")?;
        }
        let comma = if self.ring.is_line() { "," } else { "" };
        writeln!(
            f,
            "    variables = symbols(\"{list}{comma}\")\n{list}{comma} = variables"
        )?;
        if !parameters.is_empty() {
            writeln!(f, "[{parameters}] = parameters")?;
        }
        radicals
            .iter()
            .zip(&self.names)
            .try_for_each(|(radical, name)| {
                let [a, b] = [&radical.numerator, &radical.denominator].map(|p| self.polynomial(p));
                writeln!(f, "{name} = mptd_root({a}, {b}, {})", radical.index)
            })
    }
}

/// A constant as a format writes it in place, given the `earlier` ones.
fn expression(format: Format, radical: &Radical, earlier: &[String]) -> String {
    let [top, bottom] = [&radical.numerator, &radical.denominator]
        .map(|poly| format.polynomial(poly, earlier).to_string());
    let radicand = match format {
        _ if bottom == "1" => top,
        Format::Latex => format!("\\frac{{{top}}}{{{bottom}}}"),
        _ => format!("({top})/{bottom}"),
    };
    match (format, radical.index, radicand == "-1") {
        (Format::Text | Format::Json | Format::Csv, ..) => radical.spelling.clone(),
        (Format::Latex, 2, true) => "\\mathrm{i}".to_owned(),
        (Format::Latex, 2, _) => format!("\\sqrt{{{radicand}}}"),
        (Format::Latex, index, _) => format!("\\sqrt[{index}]{{{radicand}}}"),
        (_, 2, true) => "I".to_owned(),
        (Format::Mathematica, 2, _) => format!("Sqrt[{radicand}]"),
        (_, 2, _) => format!("sqrt({radicand})"),
        (_, index, _) => format!("(({radicand})^(1/{index}))"),
    }
}
