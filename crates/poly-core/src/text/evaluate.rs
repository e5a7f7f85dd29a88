//! From tokens to a polynomial, with a stack of its own for brackets.

mod operand;

use std::mem;

use rug::Integer;

use super::call::{Call, Operation};
use super::error::Span;
use super::number;
use super::token::{Kind, Run, Source};
use super::value::{Algebra, Fraction, Product, Sum};
use super::variables::Meaning;
use super::{ParseError, refusal};
use crate::LimitExceeded;

enum Operand {
    Integer(Integer),
    Variable(usize),
    Sum(Sum),
    Merged(Fraction),
}

/// The size of an exponent, saturated as by [`number::small`].
#[derive(Clone, Copy)]
struct Exponent {
    size: u64,
    negative: bool,
    span: Span,
}

/// The state of one pair of brackets, or of one call.
#[derive(Default)]
struct Frame {
    /// The end of the argument being read, the arguments to come (last first), and those read.
    end: usize,
    waiting: Vec<Run>,
    values: Vec<(Sum, Span)>,
    /// What is done with the arguments, the first token of the whole, and the token after it.
    operation: Option<Operation>,
    first: usize,
    resume: usize,
    /// The first token of the argument, and of its last summand.
    argument: usize,
    summand: usize,
    sum: Sum,
    product: Product,
    /// Whether the next factor divides.
    dividing: bool,
    /// An operand that waits for its exponent, and whether a minus sign came between.
    base: Option<(Operand, Span, bool)>,
}

pub(super) struct Evaluator<'a> {
    pub source: &'a Source<'a>,
    pub meanings: &'a [Meaning],
    pub algebra: Algebra<'a>,
    /// The values of the definitions so far.
    pub definitions: Vec<Fraction>,
    /// The first place where `1/2x` was read as `(1/2)*x`.
    pub bare_fraction: Option<Span>,
}

fn at(span: Span) -> impl Fn(LimitExceeded) -> ParseError {
    move |limit| ParseError::from(limit).at(span)
}

impl Evaluator<'_> {
    /// The value of a polynomial, or the left side of an equation less its right side.
    pub fn evaluate(&mut self, run: &Run, sides: Vec<Run>) -> Result<Fraction, ParseError> {
        let tokens = &self.source.tokens[..];
        let whole = Call {
            operation: Operation::Subtract,
            arguments: sides,
            end: run.end,
        };
        let mut stack = Vec::new();
        let mut frame = Frame::calling(run.start, whole);
        let mut next = frame.argument;
        loop {
            while next < frame.end && matches!(tokens[next].kind, Kind::Plus | Kind::Minus) {
                match (&mut frame.base, tokens[next].kind) {
                    (Some((.., negative)), Kind::Minus) => *negative ^= true,
                    (None, Kind::Minus) => frame.product.negate(),
                    _ => {}
                }
                next += 1;
            }
            if let Some(inner) = self.opening(next, frame.end)? {
                next = inner.argument;
                stack.push(mem::replace(&mut frame, inner));
                continue;
            }
            let first = next;
            let mut operand = self.atom(&mut frame, &mut next)?;
            let mut span = self.source.span(&(first..next));
            while self.factor(&mut frame, operand, span, &mut next)?
                && !self.operator(&mut frame, &mut next)?
            {
                span = self.source.span(&(frame.first..frame.resume));
                let sum = self.result(&mut frame)?;
                next = frame.resume;
                match stack.pop() {
                    Some(outer) => (frame, operand) = (outer, Operand::Sum(sum)),
                    None => return self.algebra.merge(sum).map_err(at(span)),
                }
            }
        }
    }

    /// The frame of the brackets or the call that start at `next`.
    #[inline]
    fn opening(&self, next: usize, end: usize) -> Result<Option<Frame>, ParseError> {
        if next >= end {
            return Err(refusal::missing_operand(self.source, next));
        }
        let token = &self.source.tokens[next];
        let call = match token.kind {
            Kind::Open => {
                return Ok(Some(Frame {
                    end: token.link(),
                    first: next,
                    resume: token.link() + 1,
                    argument: next + 1,
                    summand: next + 1,
                    ..Frame::default()
                }));
            }
            Kind::Frac => self.source.fraction(next, end),
            Kind::Name if matches!(self.meanings[token.link()], Meaning::Function) => {
                self.source.call(next, end)
            }
            _ => None,
        };
        Ok(call.map(|call| Frame::calling(next, call)))
    }

    /// Takes an operand, with its exponent, into the product. False if the exponent is yet to be read.
    #[inline]
    fn factor(
        &mut self,
        frame: &mut Frame,
        operand: Operand,
        span: Span,
        next: &mut usize,
    ) -> Result<bool, ParseError> {
        let source = self.source;
        let kind = |at: usize| source.kind(&(at..frame.end), 0);
        let (base, span, exponent) = if let Some((base, base_span, negative)) = frame.base.take() {
            let mut exponent = self.exponent(operand, span)?;
            exponent.negative ^= negative;
            (base, base_span, Some(exponent))
        } else if kind(*next) == Some(Kind::Raised) {
            *next += 1;
            (operand, span, Some(self.raised(*next - 1)?))
        } else if kind(*next) != Some(Kind::Power) {
            (operand, span, None)
        } else if kind(*next + 1) == Some(Kind::Integer) {
            let exponent = Exponent {
                size: number::small(source.spelling(*next + 1)),
                negative: false,
                span: source.tokens[*next + 1].span,
            };
            *next += 2;
            (operand, span, Some(exponent))
        } else {
            frame.base = Some((operand, span, false));
            *next += 1;
            return Ok(false);
        };
        if matches!(kind(*next), Some(Kind::Power | Kind::Raised)) {
            return Err(refusal::two_exponents(source.tokens[*next].span));
        }
        self.multiply(&mut frame.product, base, span, exponent, frame.dividing)?;
        Ok(true)
    }

    /// Reads what follows a factor. False when the frame has no more to read.
    #[inline]
    fn operator(&mut self, frame: &mut Frame, next: &mut usize) -> Result<bool, ParseError> {
        let kind = self.source.kind(&(*next..frame.end), 0);
        let divided = mem::replace(&mut frame.dividing, kind == Some(Kind::Over));
        match kind {
            Some(Kind::Times | Kind::Over) => *next += 1,
            Some(Kind::Plus | Kind::Minus) | None => {
                let added = self.algebra.add(&mut frame.sum, &mut frame.product);
                added.map_err(|limit| at(self.source.span(&(frame.summand..*next)))(limit))?;
                frame.summand = *next;
                return Ok(kind.is_some() || frame.next_argument(self.source, next));
            }
            Some(_) => {
                let (here, end) = (*next, frame.end);
                refusal::check_juxtaposition(self.source, here, end)?;
                if divided {
                    // 1/(2x) is no polynomial, so 1/2x has one reading. Not so x/2x, or 1/2(3).
                    let span = self.source.span(&(frame.summand..here + 1));
                    if !frame.product.is_number() || !self.starts_with_variable(here) {
                        return Err(refusal::divisor(span));
                    }
                    self.bare_fraction.get_or_insert(span);
                }
            }
        }
        Ok(true)
    }

    /// Whether the operand at an index is a variable, or has one early in its brackets.
    fn starts_with_variable(&self, at: usize) -> bool {
        let first = &self.source.tokens[at];
        let last = if first.kind == Kind::Open {
            first.link()
        } else {
            at
        };
        self.source.tokens[at..=last].iter().take(32).any(|token| {
            let meaning = self
                .meanings
                .get(token.link())
                .filter(|_| token.kind == Kind::Name);
            matches!(meaning, Some(Meaning::Variable(_) | Meaning::Product(_)))
        })
    }

    /// The value of a frame whose arguments are all read.
    fn result(&mut self, frame: &mut Frame) -> Result<Sum, ParseError> {
        let Some(operation) = frame.operation else {
            return Ok(mem::take(&mut frame.sum));
        };
        let (mut sum, mut product) = (Sum::default(), Product::default());
        let mut values = mem::take(&mut frame.values);
        let mut exponent = None;
        if operation == Operation::Raise
            && let Some((value, span)) = values.pop()
        {
            exponent = Some(self.exponent(Operand::Sum(value), span)?);
        }
        for (i, (mut value, span)) in values.into_iter().enumerate() {
            if operation == Operation::Subtract && i > 0 {
                value.negate();
            }
            if matches!(operation, Operation::Add | Operation::Subtract) {
                sum.add(value);
            } else {
                let dividing = operation == Operation::Divide && i > 0;
                self.multiply(&mut product, Operand::Sum(value), span, exponent, dividing)?;
            }
        }
        if !matches!(operation, Operation::Add | Operation::Subtract) {
            let span = self.source.span(&(frame.first..frame.resume));
            self.algebra.add(&mut sum, &mut product).map_err(at(span))?;
        }
        Ok(sum)
    }
}

impl Frame {
    fn calling(first: usize, call: Call) -> Self {
        let mut waiting = call.arguments;
        waiting.reverse();
        let run = waiting.pop().unwrap_or(first..first);
        Self {
            end: run.end,
            waiting,
            operation: Some(call.operation),
            first,
            resume: call.end,
            argument: run.start,
            summand: run.start,
            ..Self::default()
        }
    }

    /// Puts the sum by as the value of an argument, and moves to the next one if there is one.
    fn next_argument(&mut self, source: &Source, next: &mut usize) -> bool {
        if self.operation.is_some() {
            let span = source.span(&(self.argument..self.end));
            self.values.push((mem::take(&mut self.sum), span));
        }
        let Some(run) = self.waiting.pop() else {
            return false;
        };
        (*next, self.argument, self.summand, self.end) = (run.start, run.start, run.start, run.end);
        true
    }
}
