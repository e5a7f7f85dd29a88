//! Expressions that come as trees, and not as text.

use mptd_syntax::{Id, Node, Op, STAGE, Sign, Span, System};
use rug::Integer;

use super::evaluate::Evaluator;
use super::{ParseError, Problem, Relation};
use crate::{Limit, Limits};

/// Builds a system from the leaves up. An expression may be used any number of times.
///
/// ```
/// use poly_core::{Limits, text::Builder};
///
/// let mut builder = Builder::new(vec!["x'".into()], 0);
/// let (x, two) = (builder.variable(0), builder.integer(2.into()));
/// let (square, less) = (builder.power(x, two), builder.negative(two));
/// let f = builder.sum(&[square, less]);
/// builder.relation(f, None);
/// let problem = builder.finish(&Limits::new())?;
/// assert_eq!(problem.equations[0].display(&problem.variables).to_string(), "x'^2 - 2");
/// # Ok::<(), poly_core::text::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    system: System,
    parameters: usize,
    integers: Vec<Integer>,
}

/// An expression of the [`Builder`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Expression(Id);

impl Builder {
    /// For variables with any names, from least to greatest, of which so many are parameters.
    pub fn new(variables: Vec<String>, parameters: usize) -> Self {
        let system = System {
            places: (0..variables.len() as u32).collect(),
            variables,
            ..System::default()
        };
        Self {
            system,
            parameters,
            integers: Vec::new(),
        }
    }

    fn leaf(&mut self, node: Node) -> Expression {
        Expression(self.system.tree.leaf(node, Span::default()))
    }

    fn branch(&mut self, op: Op, operands: &[Expression]) -> Expression {
        let ids: Vec<_> = operands.iter().map(|operand| operand.0).collect();
        Expression(self.system.tree.branch(op, &ids, Span::default()))
    }

    /// A whole number.
    pub fn integer(&mut self, value: Integer) -> Expression {
        self.integers.push(value);
        self.leaf(Node::Given(self.integers.len() as u32 - 1))
    }

    /// A variable, by its index.
    ///
    /// # Panics
    ///
    /// When there is none of that index.
    pub fn variable(&mut self, index: usize) -> Expression {
        self.leaf(Node::Symbol(self.system.places[index], 1))
    }

    /// The imaginary unit.
    pub fn unit(&mut self) -> Expression {
        self.leaf(Node::Unit)
    }

    /// A sum.
    pub fn sum(&mut self, terms: &[Expression]) -> Expression {
        self.branch(Op::Sum, terms)
    }

    /// A product.
    pub fn product(&mut self, factors: &[Expression]) -> Expression {
        self.branch(Op::Product, factors)
    }

    /// The negative.
    pub fn negative(&mut self, value: Expression) -> Expression {
        self.branch(Op::Negated, &[value])
    }

    /// A quotient.
    pub fn quotient(&mut self, above: Expression, below: Expression) -> Expression {
        let inverse = self.branch(Op::Inverse, &[below]);
        self.product(&[above, inverse])
    }

    /// A power. Its exponent may be negative, or a fraction if its base is constant.
    pub fn power(&mut self, base: Expression, exponent: Expression) -> Expression {
        self.branch(Op::Power, &[base, exponent])
    }

    /// Says how an expression compares with zero. `None` makes an equation.
    pub fn relation(&mut self, value: Expression, relation: Option<Relation>) {
        let sign = match relation {
            None => Sign::Zero,
            Some(Relation::NonZero) => Sign::NonZero,
            Some(Relation::Positive) => Sign::Positive,
            Some(Relation::NonNegative) => Sign::NonNegative,
        };
        self.system.relations.push((value.0, sign));
    }

    /// Multiplies everything out.
    ///
    /// # Errors
    ///
    /// When something is not polynomial, divides by zero or passes a limit. The error has no place.
    pub fn finish(mut self, limits: &Limits) -> Result<Problem, ParseError> {
        limits.check(Limit::Variables, self.system.variables.len() as u64)?;
        let roots: Vec<_> = self.system.relations.iter().map(|&(id, _)| id).collect();
        self.system.stages = self.system.tree.stages(&roots, STAGE, |_, _| {});
        let problem = Evaluator::new("", &self.system, &self.integers, limits, false).problem()?;
        Ok(Problem {
            variables: self.system.variables,
            parameters: self.parameters,
            ..problem
        })
    }
}
