//! The tree of a formula: read from its text, and written in the notations of other tools.

use itertools::Itertools;
use poly_core::Integer;

use crate::Format;
use crate::format::Style;

/// No saved formula has brackets nested more deeply.
const MOST_DEPTH: usize = 64;

/// Python refuses longer decimal integers.
const PYTHON_BITS: u32 = 13_000;

/// Python's compiler overflows on a long sum, so one of more terms is written as a list.
const PYTHON_TERMS: usize = 200;

/// The tree of a [`Formula`](crate::Formula).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    /// It is not negative.
    Integer(Integer),
    /// A parameter or a free unknown.
    Symbol(String),
    /// The imaginary unit.
    I,
    /// The opposite.
    Negative(Box<Self>),
    /// Two or more terms.
    Sum(Vec<Self>),
    /// Two or more factors.
    Product(Vec<Self>),
    /// A numerator and a denominator.
    Quotient(Box<Self>, Box<Self>),
    /// A base, p and q: the principal value of base^(p/q).
    Power(Box<Self>, u32, u32),
}

/// Reads what `layout` writes.
struct Parser<'a> {
    rest: &'a str,
    names: &'a [String],
}

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(token);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn digits<T: std::str::FromStr>(&mut self) -> Option<T> {
        let text = self.rest.trim_start();
        let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        digits.parse().ok()
    }

    fn sum(&mut self, depth: usize) -> Option<Expression> {
        let (mut terms, mut is_negative) = (Vec::new(), self.eat("-"));
        loop {
            let term = self.quotient(depth.checked_sub(1)?)?;
            terms.push(match is_negative {
                true => Expression::Negative(term.into()),
                false => term,
            });
            is_negative = self.eat("-");
            if !is_negative && !self.eat("+") {
                return Some(Expression::several(terms, Expression::Sum));
            }
        }
    }

    fn quotient(&mut self, depth: usize) -> Option<Expression> {
        let mut factors = vec![self.power(depth)?];
        while self.eat("*") {
            factors.push(self.power(depth)?);
        }
        let product = Expression::several(factors, Expression::Product);
        Some(match self.eat("/") {
            true => Expression::Quotient(product.into(), self.power(depth)?.into()),
            false => product,
        })
    }

    fn power(&mut self, depth: usize) -> Option<Expression> {
        let base = self.atom(depth)?;
        if !self.eat("^") {
            return Some(base);
        }
        let is_fraction = self.eat("(");
        let (power, mut index) = (self.digits()?, 1);
        if is_fraction {
            index = self.eat("/").then(|| self.digits())??;
            (index > 0 && self.eat(")")).then_some(())?;
        }
        Some(Expression::Power(base.into(), power, index))
    }

    fn atom(&mut self, depth: usize) -> Option<Expression> {
        let is_root = self.eat("sqrt(");
        if is_root || self.eat("(") {
            let inner = self.sum(depth).filter(|_| self.eat(")"))?;
            return Some(match is_root {
                true => Expression::Power(inner.into(), 1, 2),
                false => inner,
            });
        }
        let (text, names) = (self.rest.trim_start(), self.names.iter());
        let names = names.filter(|name| !name.is_empty() && text.starts_with(name.as_str()));
        if let Some(name) = names.max_by_key(|name| name.len()) {
            self.eat(name);
            return Some(Expression::Symbol(name.clone()));
        }
        match self.eat("I") {
            true => Some(Expression::I),
            false => self.digits().map(Expression::Integer),
        }
    }
}

impl Expression {
    pub(super) fn parse(text: &str, names: &[String]) -> Option<Self> {
        let mut parser = Parser { rest: text, names };
        (parser.sum(MOST_DEPTH)).filter(|_| parser.rest.trim().is_empty())
    }

    fn several(mut items: Vec<Self>, list: fn(Vec<Self>) -> Self) -> Self {
        match items.len() {
            1 => items.remove(0),
            _ => list(items),
        }
    }

    /// Whether Python would compute it with its own integers.
    fn is_native(&self) -> bool {
        match self {
            Self::Integer(_) => true,
            Self::Negative(a) | Self::Power(a, _, 1) => a.is_native(),
            Self::Sum(all) | Self::Product(all) => all.iter().all(Self::is_native),
            _ => false,
        }
    }

    /// How tightly it binds.
    fn precedence(&self) -> u8 {
        match self {
            Self::Sum(_) | Self::Negative(_) => 0,
            Self::Quotient(..) => 1,
            Self::Product(_) => 2,
            Self::Power(..) => 3,
            _ => 4,
        }
    }

    /// In LaTeX, or for Maple, Mathematica or Sage.
    pub(super) fn write(&self, style: &Style) -> String {
        match self.within(0, style) {
            text if style.format == Format::Sage && self.is_native() => format!("Integer({text})"),
            text => text,
        }
    }

    /// In brackets, if it has less than this precedence.
    fn within(&self, precedence: u8, style: &Style) -> String {
        let (is_latex, is_python) = (style.format == Format::Latex, style.format == Format::Sage);
        let text = match self {
            Self::Integer(n) if is_python && n.significant_bits() > PYTHON_BITS => {
                format!("{n:#x}")
            }
            Self::Integer(n) => n.to_string(),
            Self::Symbol(name) => style.name(name).into(),
            Self::I => if is_latex { "\\mathrm{i}" } else { "I" }.into(),
            Self::Negative(a) => format!("-{}", a.within(1, style)),
            Self::Sum(terms) if is_python && terms.len() > PYTHON_TERMS => {
                let mut terms = terms.iter().map(|term| term.within(0, style));
                format!("__import__(\"builtins\").sum([{}])", terms.join(", "))
            }
            Self::Sum(terms) => {
                let term = |(i, term): (usize, &Self)| match term {
                    _ if i == 0 => term.within(0, style),
                    Self::Negative(a) => format!(" - {}", a.within(1, style)),
                    _ => format!(" + {}", term.within(1, style)),
                };
                terms.iter().enumerate().map(term).collect()
            }
            Self::Product(factors) => {
                let mut factors = factors.iter().map(|factor| factor.within(2, style));
                factors.join(if is_latex { " " } else { "*" })
            }
            Self::Quotient(a, b) if is_latex => {
                format!("\\frac{{{}}}{{{}}}", a.write(style), b.write(style))
            }
            Self::Quotient(a, b) if is_python && a.is_native() => {
                format!("{}/{}", a.write(style), b.within(3, style))
            }
            Self::Quotient(a, b) => format!("{}/{}", a.within(2, style), b.within(3, style)),
            Self::Power(base, power, index) => base.power(*power, *index, style),
        };
        match self.precedence() < precedence {
            true if is_latex => format!("\\left({text}\\right)"),
            true => format!("({text})"),
            false => text,
        }
    }

    fn power(&self, power: u32, index: u32, style: &Style) -> String {
        let inner = || self.within(0, style);
        let root = match (style.format, index) {
            (_, 1) => self.within(4, style),
            (Format::Latex, 2) => format!("\\sqrt{{{}}}", inner()),
            (Format::Latex, _) => format!("\\sqrt[{index}]{{{}}}", inner()),
            (Format::Mathematica, 2) => format!("Sqrt[{}]", inner()),
            (_, 2) => format!("sqrt({})", inner()),
            (Format::Sage, _) => format!("mptd_radical({}, {index})", inner()),
            _ => return format!("{}^({power}/{index})", self.within(4, style)),
        };
        match style.format {
            _ if power == 1 => root,
            Format::Latex => format!("{{{root}}}^{{{power}}}"),
            Format::Sage => format!("{root}**{power}"),
            _ => format!("{root}^{power}"),
        }
    }
}
