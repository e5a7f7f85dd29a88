//! A curve's answer for people: as text, and as LaTeX.

use std::fmt;

use itertools::Itertools;
use mptd_curve::{Graph, Singularity};
use poly_core::{MultiPoly, Rational};

use super::Curve;
use crate::{Error, Format};

const HEADS: [&str; 7] = [
    "points",
    "type",
    "multiplicity",
    "Milnor",
    "Tjurina",
    "delta",
    "branches",
];

fn counted(count: impl Into<u128>, noun: &str) -> String {
    match count.into() {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

/// The entries of a class under [`HEADS`].
fn cells(class: &Singularity) -> [String; 7] {
    let mut cells = [
        class.count(),
        0,
        class.multiplicity(),
        class.milnor(),
        class.tjurina(),
        class.delta(),
        class.branches(),
    ]
    .map(|number| number.to_string());
    cells[1] = class.name().unwrap_or("-".into());
    cells
}

fn singular_summary(classes: &[Singularity]) -> String {
    let count: u64 = classes.iter().map(Singularity::count).sum();
    let delta: u64 = classes.iter().map(|c| c.count() * c.delta()).sum();
    match count {
        0 => "no singular points, at infinity either".into(),
        _ => format!(
            "{} over C, with delta {delta}",
            counted(count, "singular point")
        ),
    }
}

fn real_summary(graph: &Graph) -> String {
    let mut parts = Vec::new();
    for (count, noun) in [
        (graph.ovals(), "oval"),
        (graph.crossings(), "crossing"),
        (graph.isolated_points(), "isolated point"),
        (graph.vertical_lines(), "vertical line"),
        (graph.vertical_asymptotes(), "vertical asymptote"),
        (graph.ends(), "unbounded end"),
    ] {
        parts.extend((count > 0).then(|| counted(count as u64, noun)));
    }
    if let depth @ 2.. = graph.nesting() {
        parts[0] += &format!(" (nested {depth} deep)");
    }
    let components = counted(graph.components() as u64, "component");
    match parts.is_empty() {
        true => "no real points".into(),
        false => format!("real curve: {components}; {}", parts.join(", ")),
    }
}

impl Curve {
    /// The answer in a format. Text is the same as `Display`.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] for all but text, JSON and LaTeX.
    pub fn display(&self, format: Format) -> Result<impl fmt::Display + '_, Error> {
        Self::check_format(format)?;
        Ok(fmt::from_fn(move |f| match format {
            Format::Json => write!(f, "{}", self.json()),
            Format::Latex => self.write_latex(f),
            _ => write!(f, "{self}"),
        }))
    }

    /// The error that [`display`](Self::display) would give, before there is an answer.
    #[doc(hidden)]
    pub fn check_format(format: Format) -> Result<(), Error> {
        match format {
            Format::Text | Format::Json | Format::Latex => Ok(()),
            _ => Err(Error::unsupported(
                format!("the answer of `curve` has no form for {format:?}"),
                "use text, json or latex",
            )),
        }
    }

    fn summary(&self) -> String {
        let degree = format!("curve of degree {}", self.degree);
        match self.components_and_genus {
            None => degree,
            Some([1, genus]) => format!("{degree}, irreducible over C, of genus {genus}"),
            Some([count, genus]) => {
                format!("{degree}, with {count} components over C, of total genus {genus}")
            }
        }
    }

    fn place(&self, class: &Singularity) -> String {
        let shown = |poly: &MultiPoly| poly.display(&self.variables).to_string();
        let polynomials = || class.polynomials().iter().map(shown).join(", ");
        let place = match (class.point(), class.is_at_infinity()) {
            (Some([x, y]), false) => format!("({x}, {y})"),
            (Some([x, y]), true) => format!("[{x} : {y} : 0]"),
            (None, false) => return format!("[{}]", polynomials()),
            (None, true) => return format!("at infinity, where {} = 0", polynomials()),
        };
        let mut lines = class.tangents().iter().map(|(line, exponent)| {
            let line = match line.is_constant() {
                true => "the line at infinity".into(),
                false => format!("{} = 0", shown(line)),
            };
            match exponent {
                1 => line,
                2 => format!("{line} twice"),
                _ => format!("{line} {exponent} times"),
            }
        });
        format!("{place}; tangents {}", lines.join(", "))
    }

    fn write_latex(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Format::Latex.names(&self.variables);
        let shown = |poly| Format::Latex.polynomial(poly, &names);
        let words = |text: String| format!("\\text{{{}}}", text.replace(" C,", " $\\mathbf{C}$,"));
        let number = |value: &Rational| match (value.numer().clone().abs(), value.denom()) {
            _ if value.is_integer() => value.to_string(),
            (top, bottom) if value.is_negative() => format!("-\\tfrac{{{top}}}{{{bottom}}}"),
            (top, bottom) => format!("\\tfrac{{{top}}}{{{bottom}}}"),
        };
        let mut lines = Vec::new();
        for (factor, exponent) in &self.repeated_factors {
            let label = words("repeated factor, counted once: ".into());
            lines.push(format!(
                "{label} \\left({}\\right)^{{{exponent}}}",
                shown(factor)
            ));
        }
        lines.push(words(self.summary()));
        lines.extend(self.singular_points().map(singular_summary).map(words));
        if let Some(classes @ [_, ..]) = self.singular_points() {
            let rows = classes.iter().map(|class| {
                let mut cells = cells(class);
                if let Some(name) = class.name() {
                    cells[1] = format!("{}_{{{}}}", &name[..1], &name[1..]);
                }
                let set = class.polynomials().iter().map(shown).join(" = ");
                let place = match (
                    class.point().map(|p| p.each_ref().map(number)),
                    class.is_at_infinity(),
                ) {
                    (Some([x, y]), false) => format!("({x}, {y})"),
                    (Some([x, y]), true) => format!("[{x} : {y} : 0]"),
                    (None, false) => format!("{set} = 0"),
                    (None, true) => format!("{set} = 0 \\text{{ at infinity}}"),
                };
                format!("{} & {place}", cells.join(" & "))
            });
            lines.push(format!(
                "\\begin{{array}}{{rcrrrrrl}}\n\\text{{points}} & \\text{{type}} & m & \\mu & \\tau & \
                 \\delta & r & \\text{{where}} \\\\ \\hline\n{}\n\\end{{array}}",
                rows.format(" \\\\\n")
            ));
        }
        lines.extend(self.real().map(real_summary).map(words));
        write!(
            f,
            "\\begin{{align*}}\n& {}\n\\end{{align*}}",
            lines.join(" \\\\\n& ")
        )
    }
}

/// A summary and a table of the singular points, with no line end after the last line.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (factor, exponent) in &self.repeated_factors {
            let factor = factor.display(&self.variables);
            writeln!(
                f,
                "repeated factor, counted once below: ({factor})^{exponent}"
            )?;
        }
        let [x, y] = [0, 1].map(|i| &self.variables[i]);
        write!(f, "{} ({x} < {y})", self.summary())?;
        if let Some(classes) = self.singular_points() {
            write!(f, "\n{}", singular_summary(classes))?;
            let heads = (!classes.is_empty()).then(|| (HEADS.map(Into::into), "where".into()));
            let rows = classes
                .iter()
                .map(|class| (cells(class), self.place(class)));
            let rows = Vec::from_iter(heads.into_iter().chain(rows));
            let width = |i: usize| rows.iter().map(|row| row.0[i].len()).max().unwrap_or(0);
            let widths: [usize; 7] = std::array::from_fn(width);
            for (cells, place) in &rows {
                let cells = cells
                    .iter()
                    .zip(widths)
                    .map(|(cell, w)| format!("{cell:>w$}"));
                write!(f, "\n{}  {place}", cells.format("  "))?;
            }
        }
        (self.real().iter()).try_for_each(|graph| write!(f, "\n{}", real_summary(graph)))
    }
}
