//! The functions that other systems wrap around a polynomial or a number.

use super::token::{Gap, Kind, Run, Source};

/// The longest path of modules before a function's name.
const MOST_QUALIFIERS: usize = 4;

/// What a call does with its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Raise,
}

#[derive(Debug)]
pub(super) struct Call {
    pub operation: Operation,
    /// The arguments that matter.
    pub arguments: Vec<Run>,
    /// The token after the call.
    pub end: usize,
}

/// Functions and operators that have no place in a polynomial, in small letters.
#[rustfmt::skip]
const FUNCTIONS: [&str; 42] = [
    "sqrt", "cbrt", "root", "surd", "rootof", "exp", "log", "ln", "sin", "cos", "tan", "cot", "sec",
    "csc", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "abs",
    "sign", "sgn", "floor", "ceil", "min", "max", "conj", "conjugate", "diff", "derivative", "sum",
    "prod", "det", "gcd", "mod", "subs", "factorial", "binomial",
];

pub(super) fn is_function(name: &str) -> bool {
    FUNCTIONS
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}

impl Source<'_> {
    /// Passes over a module's name, as in `sp.Rational`, `Groebner:-Basis` and `R.ideal`.
    pub fn unqualified(&self, mut at: usize, end: usize) -> usize {
        let kinds = |at: usize| [0, 1, 2].map(|n| self.kind(&(at..end), n));
        let last = at + 2 * MOST_QUALIFIERS;
        while at < last && kinds(at) == [Kind::Name, Kind::Dot, Kind::Name].map(Some) {
            at += 2;
        }
        at
    }

    /// The name and the opening bracket of a call that starts at an index.
    pub fn callee(&self, at: usize, end: usize) -> Option<(&str, usize)> {
        let name = self.unqualified(at, end);
        let open = (name + 1 < end).then(|| &self.tokens[name + 1])?;
        (self.tokens[name].kind == Kind::Name && open.kind == Kind::Open && open.gap < Gap::Row)
            .then(|| (self.word(name), name + 1))
    }

    /// The call of a known function that starts at an index.
    pub fn call(&self, at: usize, end: usize) -> Option<Call> {
        let (name, open) = self.callee(at, end)?;
        let most = match name {
            "Rational" | "Fraction" | "QQ" | "Divide" | "Pow" | "pow" | "Power" => 2,
            "Add" | "Plus" | "Mul" | "Times" => usize::MAX,
            "Poly" | "poly" | "PurePoly" | "Symbol" | "Float" | "Integer" | "ZZ" | "SR"
            | "sympify" | "parse_expr" | "nsimplify" | "Rationalize" | "expand" | "Expand"
            | "ExpandAll" | "factor" | "Factor" | "simplify" | "Simplify" | "FullSimplify"
            | "collect" | "Collect" | "ratsimp" | "ratexpand" | "rat" | "normal" => 1,
            "S" if self.is_literal(open) => 1,
            _ => return None,
        };
        let mut arguments = self.arguments(&self.inside(open));
        if most > 1 && arguments.len() > most {
            return None;
        }
        arguments.truncate(most);
        let operation = match (name, arguments.len()) {
            (_, 0) | ("Pow" | "pow" | "Power", 1) => return None,
            (_, 1) | ("Add" | "Plus", _) => Operation::Add,
            ("Mul" | "Times", _) => Operation::Multiply,
            ("Pow" | "pow" | "Power", _) => Operation::Raise,
            _ => Operation::Divide,
        };
        Some(Call {
            operation,
            arguments,
            end: self.tokens[open].link() + 1,
        })
    }

    /// Whether brackets hold a number or a string, as in SymPy's `S(1)/2`.
    fn is_literal(&self, open: usize) -> bool {
        let inside = &self.tokens[self.inside(open)];
        inside.first().is_some_and(|token| token.is_quote())
            || inside.iter().take(8).all(|token| token.kind != Kind::Name)
    }

    /// The two arguments of the `\frac` at an index.
    pub fn fraction(&self, at: usize, end: usize) -> Option<Call> {
        let first = Some(at + 1).filter(|&first| first < end)?;
        let second = Some(self.after(first)).filter(|&second| second < end)?;
        let end = self.after(second);
        Some(Call {
            operation: Operation::Divide,
            arguments: vec![first..second, second..end],
            end,
        })
    }
}
