//! From expression trees to polynomials.
//!
//! Each radical, and the inverse of each divisor, is one more variable while the trees are multiplied
//! out. So there is one arithmetic, and a rational polynomial pays for nothing else.

mod auxiliary;
mod circular;

use std::collections::HashMap;
use std::f64::consts::LOG2_10;

use mptd_syntax::{Decimal, Id, Node, Op, Sign, Span, System, small};
use rug::{Integer, Rational};

use super::decimal::from_digits;
use super::value::{Algebra, Product, Sum, Value};
use super::{ParseError, Relation};
use crate::work::checkpoint;
use crate::{LimitExceeded, Limits};
use auxiliary::Auxiliary;
use circular::is_circular;

type Result<T> = std::result::Result<T, ParseError>;

pub(super) struct Evaluator<'a> {
    text: &'a str,
    system: &'a System,
    given: &'a [Integer],
    /// Whether to refuse radicals and divisions by variables.
    strict: bool,
    algebra: Algebra<'a>,
    /// The values of the [stages](mptd_syntax::Tree::stages) that have one parent, and of the others.
    once: HashMap<Id, Sum>,
    shared: HashMap<Id, Value>,
    /// What the variables after those of the system stand for.
    auxiliary: Vec<Auxiliary>,
    /// The places of pi, but for those inside an angle.
    pi: Vec<Id>,
}

fn at(span: Span) -> impl Fn(LimitExceeded) -> ParseError {
    move |limit| ParseError::from(limit).at(span)
}

fn relation(sign: Sign) -> Option<Relation> {
    match sign {
        Sign::Zero => None,
        Sign::NonZero => Some(Relation::NonZero),
        Sign::Positive => Some(Relation::Positive),
        Sign::NonNegative => Some(Relation::NonNegative),
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(
        text: &'a str,
        system: &'a System,
        given: &'a [Integer],
        limits: &'a Limits,
        strict: bool,
    ) -> Self {
        let (algebra, (once, shared, auxiliary, pi)) = (Algebra::new(limits), Default::default());
        Self {
            text,
            system,
            given,
            strict,
            algebra,
            once,
            shared,
            auxiliary,
            pi,
        }
    }

    /// The value of each relation's left side.
    pub fn relations(&mut self) -> Result<Vec<(Value, Option<Relation>)>> {
        for &(id, shared) in &self.system.stages {
            if shared {
                let value = self.value(id)?;
                self.shared.insert(id, value);
            } else {
                let value = self.sum(id)?;
                self.once.insert(id, value);
            }
        }
        let relations = self.system.relations.iter();
        let values = relations.map(|&(id, sign)| Ok((self.value(id)?, relation(sign))));
        let values = values.collect::<Result<Vec<_>>>()?;
        self.refuse_pi(values.iter().map(|(value, _)| &value.numerator))?;
        Ok(values)
    }

    fn refuse<T>(&self, id: Id, cause: &str, remedy: &str) -> Result<T> {
        let refusal = self.system.tree.span(id).refuse(cause, remedy);
        Err(ParseError::new(refusal.cause(self.text), remedy).at(self.system.tree.span(id)))
    }

    fn value(&mut self, id: Id) -> Result<Value> {
        let sum = self.sum(id)?;
        self.algebra
            .merge(sum)
            .map_err(at(self.system.tree.span(id)))
    }

    fn is_staged(&self, id: Id) -> bool {
        !self.system.stages.is_empty()
            && (self.once.contains_key(&id) || self.shared.contains_key(&id))
    }

    fn sum(&mut self, id: Id) -> Result<Sum> {
        let (tree, alone) = (&self.system.tree, [id]);
        let terms = match tree.parts(id) {
            Some((Op::Sum, terms)) if !self.is_staged(id) => terms,
            _ => &alone,
        };
        let (mut sum, mut product) = (Sum::default(), Product::default());
        for (count, &term) in terms.iter().enumerate() {
            if count % 256 == 0 {
                checkpoint();
            }
            self.multiply(&mut product, term)?;
            self.algebra
                .add(&mut sum, &mut product)
                .map_err(at(tree.span(term)))?;
        }
        Ok(sum)
    }

    #[inline(always)]
    fn multiply(&mut self, product: &mut Product, id: Id) -> Result<()> {
        let done = match self.system.tree.node(id) {
            Node::Small(n) => self.algebra.times_integer(product, n.into()),
            Node::Symbol(name, power) => {
                let index = self.system.places[name as usize] as usize;
                self.algebra.times_variable(product, index, power.into())
            }
            node => return self.multiply_other(product, id, node),
        };
        done.map_err(|limit| at(self.system.tree.span(id))(limit))
    }

    fn multiply_other(&mut self, product: &mut Product, id: Id, node: Node) -> Result<()> {
        let tree = &self.system.tree;
        let span = tree.span(id);
        let done = match (node, tree.children(id)) {
            (Node::Branch(..), _) if self.is_staged(id) => match self.once.remove(&id) {
                Some(sum) => self.algebra.times_sum(product, sum),
                None => (self.algebra.copy(&self.shared[&id]))
                    .and_then(|value| self.algebra.times_power(product, value, 1)),
            },
            (Node::Branch(op @ (Op::Product | Op::Negated | Op::Run), ..), factors) => {
                if op == Op::Negated {
                    product.negate();
                }
                return factors
                    .iter()
                    .try_for_each(|&factor| self.multiply(product, factor));
            }
            (Node::Branch(Op::Sum, ..), _) => {
                let sum = self.sum(id)?;
                self.algebra.times_sum(product, sum)
            }
            (Node::Branch(Op::Inverse, ..), &[divisor]) => {
                match (tree.node(divisor), tree.children(divisor)) {
                    (Node::Small(n @ 1..), _) => self.algebra.over_integer(product, n.into()),
                    (Node::Branch(Op::Power, ..), &[base, exponent])
                        if !self.is_staged(divisor) && !is_circular(tree.node(base)) =>
                    {
                        let power = self.exponent(exponent)?;
                        return self.power(product, base, -power, id, exponent);
                    }
                    _ => return self.power(product, divisor, (-1).into(), id, id),
                }
            }
            (Node::Branch(Op::Power, ..), &[base, angle]) if is_circular(tree.node(base)) => {
                let value = self.circular(tree.node(base), angle, id)?;
                self.algebra.times_power(product, value, 1)
            }
            (Node::Branch(Op::Power, ..), &[base, exponent]) => {
                let power = self.exponent(exponent)?;
                return self.power(product, base, power, id, exponent);
            }
            (Node::Branch(Op::Root, ..), &[radicand, index]) => {
                let order = self.exponent(index)?;
                if !order.is_integer() || order < 1 {
                    return self.refuse(
                        index,
                        "the index of a root must be a positive whole number",
                        "write a power",
                    );
                }
                return self.power(product, radicand, order.recip(), id, id);
            }
            (Node::PI, _) => {
                self.pi.push(id);
                (self.adjoin(Auxiliary::Pi)).and_then(|pi| self.algebra.times_power(product, pi, 1))
            }
            (Node::Unit, _) if self.strict => {
                let cause =
                    "{} usually means the imaginary unit, but coefficients must be rational here";
                return self.refuse(
                    id,
                    cause,
                    "if it is a variable, list it with the others in --vars",
                );
            }
            (Node::Unit, _) => {
                let unit = self.root(Rational::from(-1).into(), 2, id)?;
                self.algebra.times_power(product, unit, 1)
            }
            (Node::Given(index), _) => self
                .algebra
                .times_integer(product, self.given[index as usize].clone()),
            (Node::Digits, _) => (self.integer(span.of(self.text)))
                .and_then(|n| self.algebra.times_integer(product, n)),
            (Node::Decimal, _) => self.decimal(product, &Decimal::new(span.of(self.text))),
            _ => {
                return self.refuse(
                    id,
                    "{} cannot stand in a polynomial",
                    "write the equations out",
                );
            }
        };
        done.map_err(at(span))
    }

    fn integer(&self, digits: &str) -> std::result::Result<Integer, LimitExceeded> {
        if digits.len() <= 19 {
            return Ok(small(digits).into());
        }
        checkpoint();
        let digits = digits.trim_start_matches('0');
        self.algebra
            .check_bits((digits.len() as f64 - 1.0) * LOG2_10)?;
        Ok(from_digits(digits))
    }

    fn decimal(
        &mut self,
        product: &mut Product,
        decimal: &Decimal,
    ) -> std::result::Result<(), LimitExceeded> {
        let digits = self.integer(&decimal.digits)?;
        if !digits.is_zero() && decimal.exponent != 0 {
            let ten = if decimal.exponent < 0 {
                (1, 10)
            } else {
                (10, 1)
            };
            self.algebra
                .times_number(product, ten.into(), decimal.exponent.unsigned_abs())?;
        }
        if decimal.divisor > 1 {
            self.algebra.over_integer(product, decimal.divisor.into())?;
        }
        self.algebra.times_integer(product, digits)
    }

    fn exponent(&mut self, id: Id) -> Result<Rational> {
        if let Node::Small(n) = self.system.tree.node(id) {
            return Ok(n.into());
        }
        self.value(id)?
            .constant()
            .map_or_else(|| self.refuse(id, WHOLE, NUMBER), Ok)
    }

    /// Multiplies by a power. A refusal points to the `whole` of it, or to its `exponent`.
    fn power(
        &mut self,
        product: &mut Product,
        base: Id,
        power: Rational,
        whole: Id,
        exponent: Id,
    ) -> Result<()> {
        let tree = &self.system.tree;
        let limit = at(tree.span(whole));
        let saturated = u64::MAX - u64::from(power.numer().is_even());
        let size = power.numer().as_abs().to_u64().unwrap_or(saturated);
        if let Node::Symbol(name, 1) = tree.node(base)
            && power.is_integer()
            && !power.is_negative()
        {
            let index = self.system.places[name as usize] as usize;
            return (self.algebra.times_variable(product, index, size)).map_err(limit);
        }
        let mut value = self.value(base)?;
        if value.numerator.is_zero() && power.is_negative() {
            return self.refuse(whole, "division by zero", "check the denominator");
        } else if value.numerator.is_zero() && power.is_zero() {
            return self.refuse(whole, "zero to the power zero", "write 1 if it is meant");
        }
        if !power.is_integer() {
            let index = power.denom().to_u32();
            let Some(index) = index.filter(|_| !self.strict && self.is_constant(&value)) else {
                return match (exponent == whole, self.is_constant(&value)) {
                    (false, _) => self.refuse(exponent, WHOLE, NEW_VARIABLE),
                    (_, true) => self.refuse(whole, "{} is a root, but coefficients must be rational here", "write the sqrt or other root as a decimal, though rounding can split a multiple point"),
                    _ => self.refuse(whole, "{} is a root of a variable, which is not polynomial", NEW_VARIABLE),
                };
            };
            value = self.root(value, index, whole)?;
        }
        if power.is_negative() {
            value = match value.constant() {
                Some(number) => number.recip().into(),
                None if !self.strict => self.inverse(value, whole)?,
                None if tree.op(whole) == Some(Op::Inverse) => {
                    return self.refuse(whole, "division by a variable makes no polynomial", CLEAR);
                }
                None => return self.refuse(exponent, NEGATIVE, CLEAR),
            };
        }
        (self.algebra.times_power(product, value, size)).map_err(limit)
    }
}

const WHOLE: &str = "an exponent must be a whole number, or a fraction on a constant";
const NEW_VARIABLE: &str = "for a root, use a new variable whose power is the radicand; that adds the solutions of the other roots";
const NUMBER: &str = "give the exponent a rational value; exponential equations are not solved";
const NEGATIVE: &str = "a variable cannot have a negative exponent";
const CLEAR: &str =
    "multiply the equation by its denominators, but that can add solutions where they vanish";
