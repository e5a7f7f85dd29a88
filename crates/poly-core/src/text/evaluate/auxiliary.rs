//! Auxiliary variables, which stand for radicals and for the inverses of divisors while trees are
//! multiplied out, and how they are cleared afterwards.

use itertools::Itertools;
use mptd_syntax::Id;
use rug::{Integer, Rational};

use super::{Evaluator, Result, at};
use crate::text::value::{Product, Sum, Value};
use crate::text::{Condition, Problem, Radical, Relation};
use crate::{Limit, LimitExceeded, MultiPoly};

/// What an auxiliary variable stands for. Its polynomials may have radicals in them, but no inverses.
#[derive(PartialEq)]
pub(super) enum Auxiliary {
    /// The index, and the numerator and denominator of the radicand.
    Root(u32, [MultiPoly; 2]),
    /// The inverse of a primitive polynomial.
    Inverse(MultiPoly),
    /// The number pi, which may occur in angles alone.
    Pi,
}

type Checked<T> = std::result::Result<T, LimitExceeded>;

impl Evaluator<'_> {
    pub(super) fn adjoin(&mut self, meaning: Auxiliary) -> Checked<Value> {
        let index = self
            .auxiliary
            .iter()
            .take_while(|&known| *known != meaning)
            .count();
        self.auxiliary
            .extend((index == self.auxiliary.len()).then_some(meaning));
        self.algebra
            .limits
            .check(Limit::Variables, self.auxiliary.len() as u64)?;
        Ok(MultiPoly::variable(self.system.variables.len() + index).into())
    }

    pub(super) fn product(
        &mut self,
        factors: impl IntoIterator<Item = (Value, u64)>,
    ) -> Checked<Value> {
        let mut sum = Sum::default();
        self.add_product(&mut sum, factors)?;
        self.algebra.merge(sum)
    }

    /// Adds a product of powers to a sum.
    pub(super) fn add_product(
        &mut self,
        sum: &mut Sum,
        factors: impl IntoIterator<Item = (Value, u64)>,
    ) -> Checked<()> {
        let mut product = Product::default();
        for (factor, power) in factors {
            let factor = self.algebra.copy(&factor)?;
            self.algebra.times_power(&mut product, factor, power)?;
        }
        self.algebra.add(sum, &mut product)
    }

    /// Whether no variable of the system is in a value, or in its divisors.
    pub(super) fn is_constant(&self, value: &Value) -> bool {
        let count = self.system.variables.len();
        let is_free = |poly: &MultiPoly| poly.degrees().iter().take(count).all(|&d| d == 0);
        let degrees = value.numerator.degrees();
        let mut auxiliary = degrees.iter().skip(count).zip(&self.auxiliary);
        is_free(&value.numerator)
            && auxiliary.all(|(&degree, meaning)| {
                degree == 0 || !matches!(meaning, Auxiliary::Inverse(d) if !is_free(d))
            })
    }

    /// A value as a numerator without inverses, and the powers of divisors that it is to be divided by.
    /// With w = 1/d, the sum of cᵢwⁱ for i ≤ m is the sum of cᵢdᵐ⁻ⁱ over dᵐ.
    fn cleared(&mut self, mut value: Value) -> Checked<(Value, Vec<(Value, u64)>)> {
        let mut below = Vec::new();
        for index in 0..self.auxiliary.len() {
            let variable = self.system.variables.len() + index;
            let (Auxiliary::Inverse(divisor), Some(most @ 1..)) =
                (&self.auxiliary[index], value.numerator.degree(variable))
            else {
                continue;
            };
            let (divisor, mut sum) = (Value::from(divisor.clone()), Sum::default());
            let scale = Value::from(Rational::from((1, &value.denominator)));
            let coefficients = value.numerator.coeffs(variable).into_iter().enumerate();
            for (power, coefficient) in coefficients.filter(|(_, c)| !c.is_zero()) {
                let factors = [
                    (coefficient.into(), 1),
                    (divisor.clone(), (most - power) as u64),
                    (scale.clone(), 1),
                ];
                self.add_product(&mut sum, factors)?;
            }
            value = self.algebra.merge(sum)?;
            below.push((divisor, most as u64));
        }
        Ok((value, below))
    }

    pub(super) fn inverse(&mut self, value: Value, id: Id) -> Result<Value> {
        let limit = at(self.system.tree.span(id));
        let (above, mut factors) = self.cleared(value).map_err(&limit)?;
        let divisor = above.numerator.primitive();
        let (Some(leading), Some(unit)) = (above.numerator.leading(), divisor.leading()) else {
            return self.refuse(id, "division by zero", "check the denominator");
        };
        factors.push((
            Rational::from((above.denominator * unit, leading)).into(),
            1,
        ));
        if !divisor.is_constant() {
            factors.push((self.adjoin(Auxiliary::Inverse(divisor)).map_err(&limit)?, 1));
        }
        self.product(factors).map_err(limit)
    }

    /// The principal root of a constant.
    pub(super) fn root(&mut self, value: Value, index: u32, id: Id) -> Result<Value> {
        let limit = at(self.system.tree.span(id));
        if let Some(number) = value.constant() {
            if number.is_negative() && index % 2 == 1 {
                let cause = "{} is an odd root of a negative number, which is real in some systems and complex in others";
                return self.refuse(id, cause, "write -2^(1/3) for the real cube root of -2");
            }
            let root = |n: &Integer| {
                let (root, rest) = n
                    .clone()
                    .abs()
                    .root_rem(Integer::new(), index.min(n.significant_bits().max(1)));
                rest.is_zero().then_some(root)
            };
            if let Some(root) = root(number.numer())
                .zip(root(number.denom()))
                .map(Rational::from)
            {
                if !number.is_negative() {
                    return Ok(root.into());
                } else if index == 2 {
                    let unit = self
                        .adjoin(Auxiliary::Root(2, [-MultiPoly::one(), MultiPoly::one()]))
                        .map_err(&limit)?;
                    return self.product([(root.into(), 1), (unit, 1)]).map_err(limit);
                }
            }
        }
        let (above, below) = self.cleared(value).map_err(&limit)?;
        let below = self.product(below).map_err(&limit)?.numerator * &above.denominator;
        self.adjoin(Auxiliary::Root(index, [above.numerator, below]))
            .map_err(limit)
    }

    /// The equations and conditions over the integers, with the radicals as their first variables.
    pub fn problem(mut self) -> Result<Problem> {
        let mut problem = Problem::default();
        let mut conditions = Vec::new();
        let values = self.relations()?;
        problem.divisors =
            Vec::from_iter(self.auxiliary.iter().filter_map(|meaning| match meaning {
                Auxiliary::Inverse(divisor) => Some(divisor.clone()),
                _ => None,
            }));
        for ((value, sign), &(id, _)) in values.into_iter().zip(&self.system.relations) {
            let limit = at(self.system.tree.span(id));
            let (above, below) = self.cleared(value).map_err(&limit)?;
            let power = |(divisor, power): &(Value, u64)| {
                let mut divisors = problem.divisors.iter();
                Some((divisors.position(|d| *d == divisor.numerator)?, *power))
            };
            let matters = below.iter().filter(|_| sign != Some(Relation::NonZero));
            let denominator = matters.filter_map(power).collect_vec();
            let Some(relation) = sign else {
                problem.equations.push(above.numerator);
                problem.denominators.push(denominator);
                continue;
            };
            // n/d has the sign of nd.
            let odd = below
                .into_iter()
                .filter(|(_, power)| power % 2 == 1 && relation != Relation::NonZero);
            let factors = odd.map(|(divisor, _)| (divisor, 1)).chain([(above, 1)]);
            let polynomial = self.product(factors).map_err(limit)?.numerator;
            conditions.push((polynomial, relation, denominator));
        }
        let divisors = problem.divisors.iter().cloned();
        conditions.extend(divisors.map(|divisor| (divisor, Relation::NonZero, Vec::new())));
        let places = self.radicals(&mut problem.radicals);
        let renamed = |poly: MultiPoly| match problem.radicals.is_empty() {
            true => poly,
            false => rename(&poly, &places),
        };
        for (poly, relation, denominator) in conditions.into_iter().unique() {
            problem.denominators.push(denominator);
            problem.conditions.push(Condition {
                polynomial: renamed(poly),
                relation,
            });
        }
        problem.divisors = problem.divisors.into_iter().map(renamed).collect();
        problem.equations = problem.equations.into_iter().map(renamed).collect();
        Ok(problem)
    }

    /// Lists the radicals by their depth and spelling, so that the order of the text does not matter.
    /// Gives the new index of each variable.
    fn radicals(&self, radicals: &mut Vec<Radical>) -> Vec<Option<usize>> {
        let (names, count) = (&self.system.variables, self.system.variables.len());
        let mut places = vec![None; count + self.auxiliary.len()];
        loop {
            let spellings: Vec<_> = radicals.iter().map(|radical| &radical.spelling).collect();
            let is_ready = |poly: &MultiPoly| {
                poly.degrees()
                    .iter()
                    .zip(&places)
                    .all(|(&d, place)| d == 0 || place.is_some())
            };
            let ready = (count..)
                .zip(&self.auxiliary)
                .filter_map(|(variable, meaning)| match meaning {
                    Auxiliary::Root(index, radicand)
                        if places[variable].is_none() && radicand.iter().all(is_ready) =>
                    {
                        let [numerator, denominator] =
                            radicand.each_ref().map(|poly| rename(poly, &places));
                        let spelling = spell(*index, [&numerator, &denominator], &spellings, names);
                        let index = *index;
                        let radical = Radical {
                            spelling,
                            index,
                            numerator,
                            denominator,
                        };
                        Some((variable, radical))
                    }
                    _ => None,
                });
            let ready = ready
                .sorted_by_key(|(_, radical)| (radical.spelling.len(), radical.spelling.clone()));
            if ready.len() == 0 {
                (0..count).for_each(|variable| places[variable] = Some(radicals.len() + variable));
                return places;
            }
            for (variable, radical) in ready {
                places[variable] = Some(radicals.len());
                radicals.push(radical);
            }
        }
    }
}

fn spell(
    index: u32,
    [above, below]: [&MultiPoly; 2],
    radicals: &[&String],
    variables: &[String],
) -> String {
    let factor = |poly: &MultiPoly| match poly.display(radicals).to_string() {
        digits if digits.bytes().all(|b| b.is_ascii_digit()) => digits,
        other => format!("({other})"),
    };
    let radicand = match below.is_one() {
        true => above.display(radicals).to_string(),
        false => format!("{}/{}", factor(above), factor(below)),
    };
    match index {
        2 if radicand == "-1" && !variables.iter().any(|name| name == "I") => "I".to_owned(),
        2 if !variables.iter().any(|name| name == "sqrt") => format!("sqrt({radicand})"),
        _ if below.is_one() => format!("({}^(1/{index}))", factor(above)),
        _ => format!("(({radicand})^(1/{index}))"),
    }
}

fn rename(poly: &MultiPoly, places: &[Option<usize>]) -> MultiPoly {
    MultiPoly::from_terms(poly.terms().map(|(old, coefficient)| {
        let mut new = smallvec::SmallVec::<[u32; 8]>::from_elem(0, places.len());
        old.iter()
            .zip(places)
            .filter_map(|(&e, place)| Some((e, (*place)?)))
            .for_each(|(e, place)| new[place] = e);
        (new, coefficient.clone())
    }))
}
