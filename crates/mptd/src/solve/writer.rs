//! Coordinates in each format: by their digits, as formulas, or as roots of their polynomials.

use std::collections::HashMap;
use std::fmt;

use itertools::Itertools;

use super::{Coordinate, Solution, Solutions};
use crate::Format;
use crate::format::Style;
use crate::formula::{Minimal, python_radicals, remarks};

/// A longer polynomial is written once, below the solutions.
const INLINE_LENGTH: usize = 40;

/// Defines the roots of `mptd_minimal` for Sage and SymPy.
const PYTHON_ROOTS: &str = "\
try:
    import sage.all as mptd_sage
    mptd_roots = lambda k, field: mptd_sage.ZZ[\"x\"](mptd_minimal[k]).roots(field, False)
    mptd_real_root = lambda k, i: mptd_roots(k, mptd_sage.AA)[i]
    mptd_nearest_root = lambda k, re, im: __import__(\"builtins\").min(
        mptd_roots(k, mptd_sage.QQbar), key=lambda z: (Float(z.real()) - re)**2 + (Float(z.imag()) - im)**2)
except ImportError:
    import sympy as mptd_sympy
    mptd_poly = lambda k: mptd_sympy.Poly(mptd_minimal[k][::-1], mptd_sympy.Symbol(\"x\"))
    mptd_real_root = lambda k, i: mptd_sympy.CRootOf(mptd_poly(k), i)
    mptd_nearest_root = lambda k, re, im: __import__(\"builtins\").min(
        mptd_poly(k).all_roots(radicals=False), key=lambda z: mptd_sympy.Abs(z.n(DIGITS) - re - im*I))
";

/// Writes coordinates, and numbers the polynomials that are written apart.
pub(super) struct Writer<'a> {
    style: &'a Style<'a>,
    /// Each with the index of its unknown.
    apart: Vec<(&'a Minimal, usize)>,
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Writer<'a> {
    pub fn new(answer: &'a Solutions, style: &'a Style<'a>) -> Self {
        let is_read = matches!(style.format, Format::Text | Format::Latex);
        let unknowns = (0..answer.variables().len()).cycle();
        let all = answer.coordinates().zip(unknowns);
        let roots = all.filter_map(|(c, axis)| Some((c.algebraic.as_ref()?, axis)));
        let apart = (roots.filter(|(root, _)| root.formula.is_none()))
            .map(|(root, axis)| (&*root.minimal, axis))
            .filter(|(minimal, _)| !is_read || minimal.text.len() > INLINE_LENGTH)
            .unique_by(|(minimal, _)| &minimal.text)
            .collect_vec();
        let numbers = apart
            .iter()
            .map(|(minimal, _)| &*minimal.text)
            .zip(1..)
            .collect();
        Self {
            style,
            apart,
            numbers,
        }
    }

    /// A coordinate of the unknown `axis`: exactly if it can be, and else by its digits.
    pub fn value(&self, c: &Coordinate, axis: usize, unit: &str) -> String {
        let format = self.style.format;
        let digits = || number(c, format, unit);
        let Some(root) = c.algebraic.as_ref().filter(|_| format != Format::Singular) else {
            return if format == Format::Text {
                c.to_string()
            } else {
                digits()
            };
        };
        if let Some(formula) = &root.formula {
            return formula.write(self.style);
        }
        let k = self.numbers.get(&*root.minimal.text).copied();
        let shown = || self.polynomial(&root.minimal, &self.style.variables()[axis]);
        match (format, k, root.real_index) {
            (Format::Latex, ..) => {
                let poly = k.map_or_else(shown, |k| format!("P_{{{k}}}"));
                format!(
                    "\\operatorname{{RootOf}}\\left({poly},\\; {}\\right)",
                    digits()
                )
            }
            (Format::Maple, Some(k), Some(i)) => {
                format!("RootOf(mptd_minimal[{k}], index = real[{}])", i + 1)
            }
            (Format::Maple, Some(k), None) => format!("RootOf(mptd_minimal[{k}], {})", digits()),
            (Format::Mathematica, Some(k), Some(i)) => {
                format!("Root[mptdMinimal[[{k}]], {}]", i + 1)
            }
            (Format::Mathematica, Some(k), None) => {
                format!("Root[{{mptdMinimal[[{k}]], {}}}]", digits())
            }
            (Format::Sage, Some(k), Some(i)) => format!("mptd_real_root({}, {i})", k - 1),
            (Format::Sage, Some(k), None) => {
                let [re, im] = [c.re(), c.im()].map(|part| decimal(part, format));
                format!("mptd_nearest_root({}, {re}, {im})", k - 1)
            }
            (_, Some(k), _) => format!("root of P{k} near {c}"),
            (_, None, _) => format!("root of {} near {c}", root.minimal.text),
        }
    }

    fn polynomial(&self, minimal: &Minimal, name: &str) -> String {
        let names = [name.to_owned()];
        (self.style.format.polynomial(&minimal.polynomial, &names)).to_string()
    }

    /// The polynomials that text or LaTeX has named.
    pub fn legend(&self) -> impl Iterator<Item = String> {
        self.apart.iter().zip(1..).map(|(&(minimal, axis), k)| {
            let poly = self.polynomial(minimal, &self.style.variables()[axis]);
            match self.style.format {
                Format::Latex => format!("P_{{{k}}} &= {poly}"),
                _ => format!("P{k} = {poly}"),
            }
        })
    }

    /// What a program needs before its exact solutions, whose numbers have at most so many digits.
    pub fn definitions(
        &self,
        f: &mut fmt::Formatter<'_>,
        answer: &Solutions,
        digits: usize,
    ) -> fmt::Result {
        let (format, Some(branches)) = (self.style.format, &answer.branches) else {
            return Ok(());
        };
        python_radicals(f, format)?;
        if format == Format::Singular {
            self.singular(f, answer)?;
        } else if !self.apart.is_empty() {
            let polys = self.apart.iter().map(|(minimal, _)| match format {
                Format::Maple => self.polynomial(minimal, "_Z"),
                Format::Mathematica => format!("({} &)", self.polynomial(minimal, "#")),
                _ => {
                    let coeffs = minimal.polynomial.coeffs(0);
                    format!("[{}]", self.style.joined(&coeffs, ", "))
                }
            });
            let is_mathematica = format == Format::Mathematica;
            format.comment(
                f,
                "The minimal polynomials of the coordinates that have no formula.",
            )?;
            format.list(
                f,
                if is_mathematica {
                    "mptdMinimal"
                } else {
                    "mptd_minimal"
                },
                polys,
            )?;
            writeln!(f)?;
            if format == Format::Sage {
                f.write_str(&PYTHON_ROOTS.replace("DIGITS", &digits.to_string()))?;
            }
        }
        match answer.exact.is_finite() {
            true => Ok(()),
            false => branches.program(f, self.style),
        }
    }

    /// Singular has neither radicals nor root objects, so it gets strings beside its numbers.
    fn singular(&self, f: &mut fmt::Formatter<'_>, answer: &Solutions) -> fmt::Result {
        let format = Format::Singular;
        let row = |solution: &Solution| {
            let roots = solution
                .coordinates()
                .iter()
                .filter_map(|c| c.algebraic.as_ref());
            let mut pairs = roots.zip(self.style.variables()).map(|(root, name)| {
                let formula = root.formula.as_ref().map_or("", |value| value.as_str());
                format!(
                    "list(\"{formula}\", \"{}\")",
                    self.polynomial(&root.minimal, name)
                )
            });
            format!("list({})", pairs.join(", "))
        };
        format.comment(
            f,
            "For each coordinate of each solution: any formula, and its minimal polynomial.",
        )?;
        format.list(f, "mptd_exact", answer.solutions.iter().map(row))?;
        writeln!(f)
    }
}

impl Solutions {
    /// An exact answer as text, with one solution a line.
    pub(super) fn exact_text(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (style, names) = (Style::new(Format::Text, &self.exact.ring), self.variables());
        let writer = Writer::new(self, &style);
        let point = |point: &[Coordinate]| {
            let pairs = names.iter().zip(point).enumerate();
            (pairs.map(|(i, (name, c))| format!("{name} = {}", writer.value(c, i, "")))).join(", ")
        };
        let line = |s: &Solution| point(s.coordinates()) + &remarks(&[], s.multiplicity);
        let mut lines = Vec::new();
        if let Some(common) = self.common_factor() {
            lines.extend(self.curve_lines(common).into_iter().take(1));
        }
        if !self.families().is_empty() {
            let link = self.common_factor().map_or("", |_| "and ");
            lines.push(format!("{link}{}", self.about_families()));
        }
        let branches = self.branches.iter().flat_map(|all| all.lines(names));
        let isolated = self.isolated_points().iter().map(|p| point(p));
        lines.extend(branches.chain(isolated).map(|line| format!("  {line}")));
        if self.common_factor().is_some() {
            lines.push(format!("without that common factor: {}", self.summary()));
        } else if self.solutions.is_empty()
            || !self.families().is_empty()
            || self.at_infinity().is_some()
        {
            lines.push(self.summary());
        }
        lines.extend(self.solutions.iter().map(line));
        f.write_str(&lines.join("\n"))?;
        (self.at_infinity().iter()).try_for_each(|all| self.infinity_summary(f, all))?;
        let rest = self.directions.iter().map(line).chain(writer.legend());
        (rest.chain(self.exact.caveat().map(String::from)))
            .try_for_each(|line| write!(f, "\n{line}"))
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
