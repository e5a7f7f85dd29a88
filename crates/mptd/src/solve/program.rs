//! Solutions as programs for other algebra systems, which keep every printed digit.

use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;

use itertools::Itertools;

use super::writer::Writer;
use super::{Coordinate, Solution, Solutions};
use crate::format::Style;
use crate::{Component, Format};

/// Python refuses to read an integer much longer than this, unless it is told to.
const PYTHON_DIGITS: usize = 4000;

/// The most digits that a ring of Singular keeps.
const SINGULAR_DIGITS: usize = i16::MAX as usize;

/// Singular takes a difference in its last digits for zero.
const SPARE_DIGITS: usize = 10;

impl Solutions {
    pub(super) fn program(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let (format, names) = (style.format, style.variables());
        let forms = self
            .at_infinity()
            .into_iter()
            .flat_map(|points| points.forms());
        let chains = self.families().iter().flat_map(Component::polynomials);
        style.preamble(
            f,
            self.common_factor(),
            forms.map(|(_, form)| form).chain(chains),
        )?;
        if let Some(common) = self.common_factor().filter(|_| self.real_curve.is_some()) {
            (self.curve_lines(common).iter()).try_for_each(|line| format.comment(f, line))?;
        } else if self.exact.conditional && self.common_factor().is_some() {
            format.comment(
                f,
                "Of those zeros, only the ones that meet the conditions count, if any do.",
            )?;
        }
        if !self.families().is_empty() {
            format.comment(
                f,
                "The solutions are only the isolated ones, beside these families.",
            )?;
            self.exact.program_components(f, style, "families")?;
            writeln!(f)?;
        }
        if let Some(points) = self.at_infinity() {
            points.program(f, style)?;
            writeln!(f)?;
        }
        (self.exact.caveat().iter()).try_for_each(|line| format.comment(f, line))?;
        // Only Singular lets a variable be called I.
        let free = |unit: &&str| !names.iter().any(|name| name == unit);
        let unit = ["I", "J", "K"]
            .into_iter()
            .find(free)
            .unwrap_or("mptd_root");
        // One precision for all, since a sum keeps only that of its shorter term.
        let longest = self
            .coordinates()
            .map(|c| c.re().len().max(c.im().len()))
            .max();
        let digits = longest.unwrap_or(0) + SPARE_DIGITS;
        match format {
            Format::Singular => self.singular_ring(f, names, unit, digits)?,
            Format::Sage => self.python_numbers(f, digits)?,
            Format::Maple => writeln!(f, "Digits := max(Digits, {digits}):")?,
            _ => {}
        }
        let writer = Writer::new(self, style);
        writer.definitions(f, self, digits)?;
        let row = |solution: &Solution| {
            let coordinates = solution.coordinates().iter().enumerate();
            let point = style.point(coordinates.map(|(i, c)| writer.value(c, i, unit)));
            let (m, real) = (solution.multiplicity, solution.real);
            let capital = if real { "True" } else { "False" };
            match format {
                Format::Singular => format!("list({m}, {}, {point})", u8::from(real)),
                Format::Maple => format!("[{m}, {real}, {point}]"),
                Format::Mathematica => format!("{{{m}, {capital}, {point}}}"),
                _ => format!("({m}, {capital}, {point})"),
            }
        };
        if self.at_infinity().is_some() {
            let point = names.join(" : ");
            format.comment(
                f,
                format_args!("The points [{point} : 0] at infinity, written as the solutions are."),
            )?;
            format.list(f, "directions", self.directions.iter().map(row))?;
            writeln!(f)?;
        }
        let point = names.join(", ");
        format.comment(
            f,
            format_args!("Each solution is a multiplicity, whether it is real, and ({point})."),
        )?;
        format.list(f, "solutions", self.solutions.iter().map(row))
    }

    /// A ring of complex floats that holds each integer exactly, and a list of what it must round.
    fn singular_ring(
        &self,
        f: &mut fmt::Formatter<'_>,
        names: &[String],
        unit: &str,
        digits: usize,
    ) -> fmt::Result {
        let values = self.coordinates().filter_map(Coordinate::exact);
        let integers = values.flat_map(|value| [value.numer(), value.denom()]);
        let bits = integers
            .map(|n| n.significant_bits())
            .chain(self.common_factor().map(|c| c.bits()));
        let whole = (f64::from(bits.max().unwrap_or(0)) * LOG10_2) as usize + SPARE_DIGITS;
        let (wanted, format) = (digits.max(whole).max(20), Format::Singular);
        let is_rounded = |c: &Coordinate| {
            wanted > SINGULAR_DIGITS || c.exact().is_some_and(|value| !value.is_integer())
        };
        let lists = [
            ("solutions", &self.solutions),
            ("directions", &self.directions),
        ];
        let mut rounded = Vec::new();
        for (list, points) in lists {
            for (i, point) in (1..).zip(points) {
                let coordinates = (1..)
                    .zip(point.coordinates())
                    .filter(|pair| is_rounded(pair.1));
                rounded.extend(
                    coordinates.map(|(j, c)| format!("list(\"{list}[{i}][3][{j}]\", \"{c}\")")),
                );
            }
        }
        if !rounded.is_empty() {
            format.comment(
                f,
                "The coordinates that mptd_numbers has to round, and their full values.",
            )?;
            format.list(f, "mptd_unrounded", rounded)?;
            writeln!(f)?;
        }
        let (digits, descending) = (wanted.min(SINGULAR_DIGITS), names.iter().rev().join(", "));
        writeln!(
            f,
            "ring mptd_numbers = (complex, {digits}, {unit}), ({descending}), lp;"
        )?;
        match self.common_factor() {
            None => writeln!(f, "poly common_factor = 1;"),
            Some(_) if self.exact.ring.offset() > 0 || wanted > digits => {
                format.comment(f, "common_factor is in mptd_ring alone.")
            }
            Some(_) => writeln!(f, "poly common_factor = imap(mptd_ring, common_factor);"),
        }
    }

    /// Defines `Rational`, and `Float` and `I` with so many digits.
    fn python_numbers(&self, f: &mut fmt::Formatter<'_>, digits: usize) -> fmt::Result {
        if self
            .coordinates()
            .any(|c| c.to_string().len() > PYTHON_DIGITS)
        {
            writeln!(
                f,
                "getattr(__import__(\"sys\"), \"set_int_max_str_digits\", int)(0)"
            )?;
        }
        let bits = (digits as f64 * LOG2_10).ceil().max(53.0);
        writeln!(
            f,
            "try:\n    from sage.all import Rational, RealField as Float"
        )?;
        writeln!(
            f,
            "    Float = Float({bits})\n    I = Float.complex_field().gen()"
        )?;
        writeln!(
            f,
            "except ImportError:\n    from sympy import Float, I, Rational"
        )?;
        writeln!(
            f,
            "    Float = lambda text, Float=Float: Float(text, {digits})"
        )
    }
}
