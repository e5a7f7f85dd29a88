//! Solutions in each format.

use std::fmt;

use super::{Coordinate, Solution, Solutions};
use crate::Format;
use crate::format::open_json;

/// Python refuses to read an integer much longer than this, unless it is told to.
const PYTHON_DIGITS: usize = 4000;

impl Solutions {
    /// Displays these solutions in a format, with no line end after them.
    ///
    /// JSON and CSV carry the radii. The other formats write a rational coordinate exactly, and any
    /// other to within one unit of its last digit.
    pub fn display(&self, format: Format) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| match format {
            Format::Text => fmt::Display::fmt(self, f),
            Format::Json => self.json(f),
            Format::Csv => self.csv(f),
            Format::Latex => self.latex(f),
            Format::Singular | Format::Maple | Format::Mathematica | Format::Sage => {
                self.program(f, format)
            }
        })
    }

    fn json(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        open_json(f, &self.variables, self.common_factor())?;
        write!(f, r#", "real_only": {}, "solutions": ["#, self.real_only)?;
        let mut separator = "";
        for Solution {
            multiplicity,
            real,
            point,
        } in &self.solutions
        {
            let [x, y] = point.each_ref().map(Coordinate::json);
            write!(
                f,
                r#"{separator}{{"multiplicity": {multiplicity}, "real": {real}, "#
            )?;
            write!(f, r#""point": [{x}, {y}]}}"#)?;
            separator = ", ";
        }
        f.write_str("]}")
    }

    /// A common factor takes a column and a row of its own, so that it cannot be overlooked.
    fn csv(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("multiplicity,real")?;
        for name in &self.variables {
            write!(f, ",{name}_re,{name}_im,{name}_radius,{name}_exact")?;
        }
        if let Some(common) = self.common_factor() {
            let curve = common.display(&self.variables);
            write!(f, ",curve\ninfinite{}{curve}", ",".repeat(10))?;
        }
        for solution in &self.solutions {
            write!(f, "\n{},{}", solution.multiplicity, solution.real)?;
            for c in &solution.point {
                write!(f, ",{},{},{},", c.re(), c.im(), c.radius())?;
                c.exact()
                    .iter()
                    .try_for_each(|value| write!(f, "{value}"))?;
            }
            f.write_str(if self.common_factor.is_some() {
                ","
            } else {
                ""
            })?;
        }
        Ok(())
    }

    fn latex(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Format::Latex.names(&self.variables);
        let mut rows = Vec::new();
        if let Some(common) = self.common_factor() {
            let common = Format::Latex.polynomial(common, &names);
            rows.push(format!(
                "& \\text{{infinitely many solutions: }} {common} = 0"
            ));
        } else if self.solutions.is_empty() {
            rows.push(format!("& \\text{{{}}}", self.summary()));
        }
        for solution in &self.solutions {
            let [x, y] = [0, 1].map(|i| {
                let coordinate = &solution.point[i];
                let relation = if coordinate.exact().is_some() {
                    "="
                } else {
                    "\\approx"
                };
                format!(
                    "{} {relation} {}",
                    names[i],
                    number(coordinate, Format::Latex, "")
                )
            });
            rows.push(format!(
                "{} &\\times \\left({x},\\; {y}\\right)",
                solution.multiplicity
            ));
        }
        write!(
            f,
            "\\begin{{align*}}\n  {}\n\\end{{align*}}",
            rows.join(" \\\\\n  ")
        )
    }

    fn program(&self, f: &mut fmt::Formatter<'_>, format: Format) -> fmt::Result {
        let names = format.names(&self.variables);
        format.preamble(f, &self.variables, &names, self.common_factor())?;
        // Only Singular lets a variable be called I.
        let free = |unit: &&str| !names.iter().any(|name| name == unit);
        let unit = ["I", "J", "K"].into_iter().find(free).unwrap_or_default();
        let [x, y] = [&names[0], &names[1]];
        if format == Format::Singular {
            let parts = self.solutions.iter().flat_map(|s| &s.point);
            let digits = parts
                .map(|c| c.re().len().max(c.im().len()))
                .fold(20, usize::max);
            writeln!(
                f,
                "ring mptd_numbers = (complex, {digits}, {unit}), ({y}, {x}), lp;"
            )?;
            writeln!(f, "poly common_factor = imap(mptd_ring, common_factor);")?;
        } else if format == Format::Sage {
            let mut parts = self.solutions.iter().flat_map(|s| &s.point);
            if parts.any(|c| c.to_string().len() > PYTHON_DIGITS) {
                writeln!(
                    f,
                    "getattr(__import__(\"sys\"), \"set_int_max_str_digits\", int)(0)"
                )?;
            }
            writeln!(
                f,
                "try:\n    from sage.all import I, Rational, RealNumber as Float"
            )?;
            writeln!(
                f,
                "except ImportError:\n    from sympy import Float, I, Rational"
            )?;
        }
        let legend =
            format!("Each solution is a multiplicity, whether it is real, and ({x}, {y}).");
        format.comment(f, legend)?;
        let rows = self.solutions.iter().map(|solution| {
            let [a, b] = solution.point.each_ref().map(|c| number(c, format, unit));
            let (m, real) = (solution.multiplicity, solution.real);
            let capital = if real { "True" } else { "False" };
            match format {
                Format::Singular => format!("list({m}, {}, list({a}, {b}))", u8::from(real)),
                Format::Maple => format!("[{m}, {real}, [{x} = {a}, {y} = {b}]]"),
                Format::Mathematica => format!("{{{m}, {capital}, {{{x} -> {a}, {y} -> {b}}}}}"),
                _ => format!("({m}, {capital}, {{{x}: {a}, {y}: {b}}})"),
            }
        });
        format.list(f, "solutions", rows)
    }
}

/// A coordinate as an expression that keeps all of its digits.
fn number(coordinate: &Coordinate, format: Format, unit: &str) -> String {
    if let Some(value) = coordinate.exact() {
        let (top, bottom) = (value.numer(), value.denom());
        let sign = if top.is_negative() { "-" } else { "" };
        return match format {
            Format::Sage => format!("Rational(\"{value}\")"),
            Format::Singular if *bottom == 1 => format!("number({top})"),
            Format::Singular => format!("number({top})/number({bottom})"),
            Format::Latex if *bottom != 1 => {
                format!("{sign}\\frac{{{}}}{{{bottom}}}", *top.as_abs())
            }
            _ => value.to_string(),
        };
    }
    let (sign, im) = match coordinate.im().strip_prefix('-') {
        Some(im) => ('-', im),
        None => ('+', coordinate.im()),
    };
    let re = decimal(coordinate.re(), format);
    match format {
        _ if im == "0" => re,
        Format::Latex => format!("{re} {sign} {}\\,\\mathrm{{i}}", decimal(im, format)),
        _ => format!("{re} {sign} {}*{unit}", decimal(im, format)),
    }
}

fn decimal(text: &str, format: Format) -> String {
    let (mantissa, exponent) = text.split_once('e').unzip();
    let mantissa = mantissa.unwrap_or(text);
    let point = if mantissa.contains('.') { "" } else { ".0" };
    let scale = |before, after| exponent.map_or(String::new(), |e| format!("{before}{e}{after}"));
    match format {
        _ if text == "0" => text.into(),
        Format::Latex => format!("{mantissa}{}", scale(" \\cdot 10^{", "}")),
        Format::Sage => format!("Float(\"{text}\")"),
        // With a precision mark, so that a number beyond the range of doubles is kept.
        Format::Mathematica => {
            let digits = mantissa
                .trim_start_matches(['-', '0', '.'])
                .replace('.', "")
                .len();
            format!("{mantissa}`{digits}{}", scale("*^", ""))
        }
        // Singular reads 1.5e30 as 1.5 followed by a name.
        _ if !text.contains("e-") => format!("{mantissa}{point}{}", scale("e+", "")),
        _ => format!("{mantissa}{point}{}", scale("e", "")),
    }
}
