//! Numbers, names and exponents, and how each enters a product.

use std::f64::consts::LOG2_10;

use rug::{Integer, Rational};

use super::{Evaluator, Exponent, Frame, Operand, at};
use crate::text::chars::superscript;
use crate::text::error::Span;
use crate::text::number::{self, Decimal};
use crate::text::token::Kind;
use crate::text::value::{Fraction, Product, Sum};
use crate::text::variables::Meaning;
use crate::text::{ParseError, refusal};
use crate::work::checkpoint;

impl Evaluator<'_> {
    #[inline]
    pub(super) fn atom(
        &mut self,
        frame: &mut Frame,
        next: &mut usize,
    ) -> Result<Operand, ParseError> {
        let here = *next;
        let token = &self.source.tokens[here];
        let limit = at(token.span);
        *next += 1;
        if here % 1024 < 2 || token.span.of(self.source.text).len() > 1024 {
            checkpoint();
        }
        Ok(match (token.kind, self.meanings.get(token.link())) {
            (Kind::Integer, _) => {
                Operand::Integer(self.integer(self.source.spelling(here), token.span)?)
            }
            (Kind::Number, _) => self.decimal(token.span)?,
            (Kind::Name, Some(&Meaning::Variable(index))) => Operand::Variable(index),
            (Kind::Name, Some(Meaning::Product(powers))) => {
                self.run_together(frame, powers, here)?
            }
            (Kind::Name, Some(&Meaning::Definition { index, parameters })) => {
                if parameters && let Some((_, open)) = self.source.callee(here, frame.end) {
                    *next = self.source.tokens[open].link() + 1;
                }
                let Some(value) = self.definitions.get(index) else {
                    return Err(refusal::early_use(self.source, here));
                };
                Operand::Merged(self.algebra.copy(value).map_err(limit)?)
            }
            _ => return Err(refusal::unexpected(self.source, here)),
        })
    }

    /// Takes in a name such as `xy`, but for its last variable, to which an exponent would belong.
    fn run_together(
        &self,
        frame: &mut Frame,
        powers: &[(usize, u64)],
        here: usize,
    ) -> Result<Operand, ParseError> {
        let span = self.source.tokens[here].span;
        let raised = matches!(
            self.source.kind(&(here..frame.end), 1),
            Some(Kind::Power | Kind::Raised)
        );
        let (operand, powers) = match powers {
            _ if frame.base.is_some() => return Err(refusal::exponent(span)),
            _ if frame.dividing => return Err(refusal::division(span)),
            [others @ .., (last, 1)] => (Operand::Variable(*last), others),
            _ if raised => return Err(refusal::two_exponents(self.source.tokens[here + 1].span)),
            _ => (Operand::Integer(1.into()), powers),
        };
        for &(index, power) in powers {
            let done = self
                .algebra
                .times_variable(&mut frame.product, index, power);
            done.map_err(at(span))?;
        }
        Ok(operand)
    }

    #[inline]
    fn integer(&self, digits: &str, span: Span) -> Result<Integer, ParseError> {
        let mut digits = digits;
        if digits.len() > 19 {
            digits = digits.trim_start_matches('0');
            let bits = (digits.len() as f64 - 1.0) * LOG2_10;
            self.algebra.check_bits(bits).map_err(at(span))?;
        }
        Ok(number::integer(digits))
    }

    fn decimal(&mut self, span: Span) -> Result<Operand, ParseError> {
        let decimal = Decimal::new(span.of(self.source.text));
        let digits = self.integer(&decimal.digits, span)?;
        let (mut sum, mut product) = (Sum::default(), Product::default());
        let mut build = || {
            if !digits.is_zero() && decimal.exponent != 0 {
                let ten = if decimal.exponent < 0 {
                    (1, 10)
                } else {
                    (10, 1)
                };
                let power = decimal.exponent.unsigned_abs();
                self.algebra.times_number(&mut product, ten.into(), power)?;
            }
            if decimal.divisor > 1 {
                self.algebra
                    .over_integer(&mut product, decimal.divisor.into())?;
            }
            self.algebra.times_integer(&mut product, digits.clone())?;
            self.algebra.add(&mut sum, &mut product)
        };
        build().map_err(at(span))?;
        Ok(Operand::Sum(sum))
    }

    pub(super) fn raised(&self, at: usize) -> Result<Exponent, ParseError> {
        let span = self.source.tokens[at].span;
        let text: String = span
            .of(self.source.text)
            .chars()
            .flat_map(superscript)
            .collect();
        let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
        if digits.is_empty() || digits.contains(['+', '-']) {
            return Err(refusal::exponent(span));
        }
        Ok(Exponent {
            size: number::small(digits),
            negative: text.starts_with('-'),
            span,
        })
    }

    pub(super) fn exponent(
        &mut self,
        operand: Operand,
        span: Span,
    ) -> Result<Exponent, ParseError> {
        let value = self
            .merged(operand, span)?
            .and_then(|value| value.constant());
        let Some(value) = value.filter(Rational::is_integer) else {
            return Err(refusal::exponent(span));
        };
        let saturated = u64::MAX - u64::from(value.numer().is_even());
        Ok(Exponent {
            size: value.numer().as_abs().to_u64().unwrap_or(saturated),
            negative: value.is_negative(),
            span,
        })
    }

    /// The value of anything but a variable.
    fn merged(&mut self, operand: Operand, span: Span) -> Result<Option<Fraction>, ParseError> {
        Ok(match operand {
            Operand::Variable(_) => None,
            Operand::Integer(value) => Some(Rational::from(value).into()),
            Operand::Sum(sum) => Some(self.algebra.merge(sum).map_err(at(span))?),
            Operand::Merged(value) => Some(value),
        })
    }

    #[inline]
    pub(super) fn multiply(
        &mut self,
        product: &mut Product,
        base: Operand,
        span: Span,
        exponent: Option<Exponent>,
        dividing: bool,
    ) -> Result<(), ParseError> {
        let size = exponent.map_or(1, |e| e.size);
        let negative = exponent.filter(|e| e.negative && size > 0);
        let whole = exponent.map_or(span, |e| span.to(e.span));
        let algebra = &mut self.algebra;
        let done = match (base, exponent, dividing) {
            (Operand::Variable(i), _, false) if negative.is_none() => {
                algebra.times_variable(product, i, size)
            }
            (Operand::Integer(n), None, false) => algebra.times_integer(product, n),
            (Operand::Integer(n), None, true) if n > 0 => algebra.over_integer(product, n),
            (Operand::Sum(sum), None, false) => algebra.times_sum(product, sum),
            (base, ..) => {
                let base = self.merged(base, span)?;
                match (base.as_ref().and_then(Fraction::constant), base, negative) {
                    (Some(zero), ..) if zero.is_zero() && (dividing || negative.is_some()) => {
                        return Err(whole.refuse("division by zero", "check the denominator"));
                    }
                    (Some(zero), ..) if zero.is_zero() && size == 0 => {
                        return Err(
                            whole.refuse("zero to the power zero", "write 1 if it is meant")
                        );
                    }
                    (Some(number), ..) if dividing != negative.is_some() => {
                        self.algebra.times_number(product, number.recip(), size)
                    }
                    (Some(number), ..) => self.algebra.times_number(product, number, size),
                    (None, _, Some(negative)) => {
                        return Err(refusal::negative_exponent(negative.span));
                    }
                    (None, Some(base), None) if !dividing => {
                        self.algebra.times_power(product, base, size)
                    }
                    _ => return Err(refusal::division(whole)),
                }
            }
        };
        done.map_err(at(whole))
    }
}
