//! Sines, cosines and exponentials at rational multiples of pi, written in radicals.

use mptd_syntax::{DECIMAL, Id, Node};
use rug::Rational;

use super::{Auxiliary, Evaluator, Result, at};
use crate::MultiPoly;
use crate::text::value::{Sum, Value};

/// With a greater denominator, no angle has a cosine whose degree a field of constants may have.
const LARGEST_DENOMINATOR: u32 = 1 << 10;

pub(super) fn is_circular(node: Node) -> bool {
    matches!(node, Node::SIN | Node::COS | Node::EXP)
}

impl Evaluator<'_> {
    /// The value of a function at an angle. A refusal points to `id`.
    pub(super) fn circular(&mut self, function: Node, angle: Id, id: Id) -> Result<Value> {
        let (outside, limit) = (self.pi.len(), at(self.system.tree.span(id)));
        let mut value = self.value(angle)?;
        self.refuse_pi(std::iter::empty())?;
        self.pi.truncate(outside);
        let mut unit = self.adjoin(Auxiliary::Pi).map_err(&limit)?.numerator;
        if function == Node::EXP {
            unit *= self.radical(whole(-1), 2, id)?.numerator;
        }
        let multiple = value.numerator.checked_div(&unit).and_then(|quotient| {
            value.numerator = quotient;
            value.constant()
        });
        let Some(multiple) = multiple.filter(|q| *q.denom() <= LARGEST_DENOMINATOR) else {
            let cause = "{} is not polynomial, nor an algebraic constant of small degree";
            return self.refuse(id, cause, DECIMAL);
        };
        let complement = Rational::from((1, 2)) - &multiple;
        match function {
            Node::COS => self.cosine(multiple, id),
            Node::SIN => self.cosine(complement, id),
            _ => {
                let parts = [
                    self.cosine(complement, id)?,
                    self.radical(whole(-1), 2, id)?,
                ];
                let imaginary = self.product(parts.map(|part| (part, 1))).map_err(limit)?;
                let real = self.cosine(multiple, id)?;
                self.combine([((1, 1), real, 1), ((1, 1), imaginary, 1)], id)
            }
        }
    }

    /// The cosine of r times pi. Real square roots write it if the odd part of the denominator is 1, 3
    /// or 5. Otherwise it is (z^k - z^(n-k))/2 for r = k/n with n even, and z = (-1)^(1/n).
    fn cosine(&mut self, r: Rational, id: Id) -> Result<Value> {
        let q = r.denom().to_u32_wrapping();
        let p = r.numer().mod_u(2 * q);
        let (p, one) = (p.min(2 * q - p), Value::from(MultiPoly::one()));
        match (p, q) {
            _ if 2 * p > q => {
                let opposite = self.cosine((q - p, q).into(), id)?;
                self.combine([((-1, 1), opposite, 1)], id)
            }
            (_, 1) => Ok(one),
            (_, 2) => Ok(Rational::new().into()),
            (_, 3) => Ok(Rational::from((1, 2)).into()),
            (_, 5) => {
                let (root, sign) = (self.radical(whole(5), 2, id)?, if p == 1 { 1 } else { -1 });
                self.combine([((1, 4), root, 1), ((sign, 4), one, 1)], id)
            }
            _ if matches!(q >> q.trailing_zeros(), 1 | 3 | 5) => {
                let double = self.cosine((2 * p, q).into(), id)?;
                let square = self.combine([((2, 1), one, 1), ((2, 1), double, 1)], id)?;
                let root = self.radical(square, 2, id)?;
                self.combine([((1, 2), root, 1)], id)
            }
            _ => {
                let (k, n) = (p << (q % 2), q << (q % 2));
                let z = self.radical(whole(-1), n, id)?;
                self.combine([((1, 2), z.clone(), k), ((-1, 2), z, n - k)], id)
            }
        }
    }

    fn radical(&mut self, radicand: Value, index: u32, id: Id) -> Result<Value> {
        match self.strict {
            true => self.refuse(
                id,
                "{} is irrational, but coefficients must be rational here",
                DECIMAL,
            ),
            false => self.root(radicand, index, id),
        }
    }

    /// A sum of terms, each a fraction times a power of a value.
    fn combine<const N: usize>(
        &mut self,
        terms: [((i32, i32), Value, u32); N],
        id: Id,
    ) -> Result<Value> {
        let (mut sum, limit) = (Sum::default(), at(self.system.tree.span(id)));
        for (coefficient, base, power) in terms {
            let factors = [
                (Rational::from(coefficient).into(), 1),
                (base, power.into()),
            ];
            self.add_product(&mut sum, factors).map_err(&limit)?;
        }
        self.algebra.merge(sum).map_err(limit)
    }

    /// Refuses pi, if it is left in the values, their divisors or their radicands.
    pub(super) fn refuse_pi<'v>(
        &'v self,
        values: impl Iterator<Item = &'v MultiPoly>,
    ) -> Result<()> {
        let Some(&id) = self.pi.last() else {
            return Ok(());
        };
        let index = self
            .auxiliary
            .iter()
            .position(|meaning| *meaning == Auxiliary::Pi);
        let variable = self.system.variables.len() + index.unwrap_or_default();
        let inner = self.auxiliary.iter().flat_map(|meaning| match meaning {
            Auxiliary::Root(_, radicand) => &radicand[..],
            Auxiliary::Inverse(divisor) => std::slice::from_ref(divisor),
            Auxiliary::Pi => &[],
        });
        if values
            .chain(inner)
            .all(|poly| poly.degree(variable) < Some(1))
        {
            return Ok(());
        }
        let remedy = format!("`decompose --parameters pi` keeps it as a symbol; or {DECIMAL}");
        self.refuse(
            id,
            "{} usually means the constant pi, which is transcendental",
            &remedy,
        )
    }
}

fn whole(n: i32) -> Value {
    Rational::from(n).into()
}
