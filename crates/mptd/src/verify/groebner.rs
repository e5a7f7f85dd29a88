//! Gröbner bases modulo a random prime, by Buchberger's algorithm with the sugar strategy and the
//! criteria of Gebauer and Möller. It shares nothing with the solver's F4, and stops at a budget.

use std::collections::BinaryHeap;
use std::rc::Rc;

use itertools::Itertools;
use poly_core::{Integer, MultiPoly};

use super::Halt;
use super::budget::Budget;
use super::field::RandomField;
use super::monomials::{MonomialId, MonomialTable, TermOrder, divides};

/// Monomials and their coefficients, by descending monomial.
pub(super) type SparsePoly = Vec<(MonomialId, u64)>;

/// A monic polynomial of the basis.
#[derive(Clone)]
struct Generator {
    terms: Rc<[(MonomialId, u64)]>,
    leading: Vec<u32>,
    /// The degree that it would have if the input were homogenised.
    sugar: u64,
}

#[derive(Clone)]
struct CriticalPair {
    generators: [usize; 2],
    lcm: Vec<u32>,
    sugar: u64,
}

/// What is known of how a monomial reduces.
#[derive(Clone)]
enum Reducer {
    /// None of so many first generators has a leading monomial that divides it.
    NoneAmong(usize),
    /// A multiple of this generator starts with it, and has these monomials.
    Multiple(usize, Rc<[MonomialId]>),
}

/// A Gröbner basis of the polynomials that were added so far.
#[derive(Clone)]
pub(super) struct GroebnerBasis<'a> {
    pub(super) field: RandomField,
    pub(super) budget: &'a Budget,
    pub(super) monomials: MonomialTable,
    generators: Vec<Generator>,
    /// The generators whose leading monomials are minimal.
    minimal: Vec<usize>,
    pairs: Vec<CriticalPair>,
    /// For each monomial.
    reducers: Vec<Reducer>,
    /// For each monomial, its coefficient in the polynomial that is being reduced.
    sums: Vec<u64>,
    stored_words: usize,
}

/// The entry in `sums` of a monomial that does not occur. No residue is so large.
const ABSENT: u64 = u64::MAX;

impl<'a> GroebnerBasis<'a> {
    /// Of the zero ideal.
    pub(super) fn new(
        field: RandomField,
        variables: usize,
        order: TermOrder,
        budget: &'a Budget,
    ) -> Self {
        Self {
            field,
            budget,
            monomials: MonomialTable::new(variables, order),
            generators: Vec::new(),
            minimal: Vec::new(),
            pairs: Vec::new(),
            reducers: Vec::new(),
            sums: Vec::new(),
            stored_words: 0,
        }
    }

    /// The basis of the ideal with these polynomials added.
    pub(super) fn with<'p>(
        mut self,
        polynomials: impl IntoIterator<Item = &'p MultiPoly>,
    ) -> Result<Self, Halt> {
        let sugar = |poly: &MultiPoly| poly.total_degree().unwrap_or(0) as u64;
        let mut inputs = Vec::from_iter(polynomials.into_iter().sorted_by_key(|f| sugar(f)).rev());
        while !self.is_unit() {
            self.budget.spend(8 * self.pairs.len())?;
            let rank = |pair: &CriticalPair| (pair.sugar, self.monomials.key(&pair.lcm));
            let least = self.pairs.iter().map(|pair| pair.sugar).min();
            let candidates = self
                .pairs
                .iter()
                .positions(|pair| Some(pair.sugar) == least);
            let first = candidates.min_by_key(|&i| rank(&self.pairs[i]));
            let is_due = |input: &mut &MultiPoly| least.is_none_or(|least| sugar(input) <= least);
            let (terms, sugar) = if let Some(input) = inputs.pop_if(is_due) {
                (self.import(input)?, sugar(input))
            } else if let Some(first) = first {
                let pair = self.pairs.swap_remove(first);
                (self.s_polynomial(&pair)?, pair.sugar)
            } else {
                break;
            };
            let remainder = self.reduce(terms)?;
            self.insert(remainder, sugar)?;
        }
        Ok(self)
    }

    /// Whether the ideal has no zeros.
    pub(super) fn is_unit(&self) -> bool {
        (self.leading_monomials()).any(|exponents| exponents.iter().all(|&e| e == 0))
    }

    pub(super) fn leading_monomials(&self) -> impl Iterator<Item = &[u32]> {
        (self.minimal.iter()).map(|&i| &self.generators[i].leading[..])
    }

    /// A minimal basis, in the order of [`leading_monomials`](Self::leading_monomials).
    pub(super) fn polynomials(&self) -> impl Iterator<Item = MultiPoly> {
        (self.minimal.iter()).map(|&i| self.export(&self.generators[i].terms))
    }

    pub(super) fn normal_form(&mut self, poly: &MultiPoly) -> Result<MultiPoly, Halt> {
        let terms = self.import(poly)?;
        let remainder = self.reduce(terms)?;
        Ok(self.export(&remainder))
    }

    pub(super) fn import(&mut self, poly: &MultiPoly) -> Result<SparsePoly, Halt> {
        self.budget.spend(64 * poly.terms().len())?;
        let terms = self.field.terms(poly).into_iter();
        terms.map(|(e, c)| Ok((self.monomials.id(e)?, c))).collect()
    }

    fn export(&self, terms: &[(MonomialId, u64)]) -> MultiPoly {
        MultiPoly::from_terms((terms.iter()).map(|&(m, c)| (self.monomials.exponents(m), c.into())))
    }

    /// The monomials of the multiple of a generator that starts with `target`.
    fn multiple(&mut self, generator: usize, target: &[u32]) -> Result<Vec<MonomialId>, Halt> {
        let Generator { terms, leading, .. } = &self.generators[generator];
        self.budget.spend(8 * terms.len())?;
        let quotient = Vec::from_iter(target.iter().zip(leading).map(|(a, b)| a - b));
        let quotient = self.monomials.id(&quotient)?;
        (terms
            .iter()
            .map(|&(m, _)| self.monomials.product(m, quotient)))
        .collect()
    }

    fn s_polynomial(&mut self, pair: &CriticalPair) -> Result<SparsePoly, Halt> {
        let (field, mut sum) = (self.field, Vec::new());
        for (generator, sign) in pair.generators.into_iter().zip([1, field.neg(1)]) {
            let monomials = self.multiple(generator, &pair.lcm)?;
            let terms = self.generators[generator].terms.iter();
            sum.extend(
                monomials
                    .into_iter()
                    .zip(terms.map(|&(_, c)| field.mul(c, sign))),
            );
        }
        Ok(sum)
    }

    /// The shortest generator that reduces a monomial, and its multiple. It is kept for the next time.
    fn reducer(&mut self, monomial: MonomialId) -> Result<Reducer, Halt> {
        let (place, count) = (monomial as usize, self.generators.len());
        self.reducers
            .resize(self.monomials.len(), Reducer::NoneAmong(0));
        if let Reducer::NoneAmong(tried) = self.reducers[place]
            && tried < count
        {
            let exponents = self.monomials.exponents(monomial).to_vec();
            let untried = &self.minimal[self.minimal.partition_point(|&i| i < tried)..];
            self.budget.spend(4 * untried.len() + 64)?;
            let divisors = (untried.iter().copied())
                .filter(|&i| divides(&self.generators[i].leading, &exponents));
            self.reducers[place] = match divisors.min_by_key(|&i| self.generators[i].terms.len()) {
                None => Reducer::NoneAmong(count),
                Some(generator) => {
                    let monomials = self.multiple(generator, &exponents)?;
                    self.store(monomials.len())?;
                    Reducer::Multiple(generator, monomials.into())
                }
            };
        }
        Ok(self.reducers[place].clone())
    }

    /// The remainder of a sum of terms, which may come in any order and repeat a monomial.
    pub(super) fn reduce(&mut self, terms: SparsePoly) -> Result<SparsePoly, Halt> {
        let (field, mut waiting, mut remainder) = (self.field, BinaryHeap::new(), Vec::new());
        let add = |sums: &mut [u64], waiting: &mut BinaryHeap<_>, table: &MonomialTable, m, c| {
            let sum = &mut sums[m as usize];
            if *sum == ABSENT {
                waiting.push((table.key_of(m), m));
                *sum = 0;
            }
            *sum = field.add(*sum, c);
        };
        self.sums.resize(self.monomials.len(), ABSENT);
        for (monomial, c) in terms {
            add(&mut self.sums, &mut waiting, &self.monomials, monomial, c);
        }
        while let Some((_, monomial)) = waiting.pop() {
            self.budget.spend(64)?;
            let coefficient = std::mem::replace(&mut self.sums[monomial as usize], ABSENT);
            if coefficient == 0 {
                continue;
            }
            let Reducer::Multiple(generator, monomials) = self.reducer(monomial)? else {
                remainder.push((monomial, coefficient));
                continue;
            };
            self.budget.spend(monomials.len())?;
            self.sums.resize(self.monomials.len(), ABSENT);
            let times = field.multiplier(field.neg(coefficient));
            for (&m, &(_, c)) in monomials
                .iter()
                .zip(&*self.generators[generator].terms)
                .skip(1)
            {
                add(&mut self.sums, &mut waiting, &self.monomials, m, times(c));
            }
        }
        Ok(remainder)
    }

    /// Counts so many more words of four bytes against the limit on memory.
    fn store(&mut self, words: usize) -> Result<(), Halt> {
        self.stored_words += words;
        Budget::hold(4 * self.stored_words + self.monomials.bytes())
    }

    /// Adds a reduced polynomial unless it is zero, with the pairs that the criteria leave.
    fn insert(&mut self, mut terms: SparsePoly, sugar: u64) -> Result<(), Halt> {
        let Some(&(first, coefficient)) = terms.first() else {
            return Ok(());
        };
        let times = self.field.multiplier(self.field.inverse(coefficient));
        terms.iter_mut().for_each(|(_, c)| *c = times(*c));
        self.store(4 * terms.len())?;
        let (leading, new) = (
            self.monomials.exponents(first).to_vec(),
            self.generators.len(),
        );
        let degree = |exponents: &[u32]| exponents.iter().map(|&e| u64::from(e)).sum::<u64>();
        let lcm =
            |other: &[u32]| Vec::from_iter(other.iter().zip(&leading).map(|(a, b)| *a.max(b)));

        let generators = &self.generators;
        let comparisons = self.pairs.len() + self.minimal.len() * self.minimal.len().min(64);
        self.budget.spend(comparisons * leading.len())?;
        self.pairs.retain(|pair| {
            let is_same = |&i: &usize| lcm(&generators[i].leading) == pair.lcm;
            !divides(&leading, &pair.lcm) || pair.generators.iter().any(is_same)
        });
        // Of the new pairs, one for each minimal lcm is enough, and none if a coprime pair has that lcm.
        let candidates = self.minimal.iter().map(|&i| {
            let (other, lcm) = (&generators[i], lcm(&generators[i].leading));
            let [raised, own] = [&other.leading, &leading].map(|m| degree(&lcm) - degree(m));
            let is_needed = raised < degree(&leading);
            let sugar = (other.sugar + raised).max(sugar + own);
            let generators = [i, new];
            (
                is_needed,
                CriticalPair {
                    generators,
                    lcm,
                    sugar,
                },
            )
        });
        let mut kept: Vec<(bool, CriticalPair)> = Vec::new();
        for (is_needed, pair) in candidates.sorted_by_key(|(is, p)| (degree(&p.lcm), *is, p.sugar))
        {
            if !kept.iter().any(|(_, other)| divides(&other.lcm, &pair.lcm)) {
                kept.push((is_needed, pair));
            }
        }
        (self.pairs).extend(kept.into_iter().filter_map(|(is, pair)| is.then_some(pair)));
        (self.minimal).retain(|&i| !divides(&leading, &generators[i].leading));
        self.minimal.push(new);
        let terms = terms.into();
        self.generators.push(Generator {
            terms,
            leading,
            sugar,
        });
        Ok(())
    }
}

/// w f - 1, where w is the variable of this index. With it an ideal loses the zeros where f vanishes,
/// and the others keep their multiplicities (Rabinowitsch's trick).
pub(super) fn inverting(poly: &MultiPoly, variable: usize) -> MultiPoly {
    poly * &MultiPoly::variable(variable) - MultiPoly::one()
}

/// A random linear combination. A given point where not all the polynomials vanish is almost never a
/// zero of it.
pub(super) fn combination(
    field: RandomField,
    polynomials: impl IntoIterator<Item = MultiPoly>,
) -> MultiPoly {
    let terms = polynomials.into_iter();
    terms.fold(MultiPoly::zero(), |sum, f| {
        sum + f * &Integer::from(field.random())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Buchberger's criterion on all pairs, with none left out, and membership both ways.
    #[test]
    fn all_s_polynomials_reduce_to_zero_and_the_orders_agree_on_the_ideal() {
        for seed in poly_core::internal::seeds(60) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let inputs = Vec::from_iter((0..rng.usize(2..=3)).map(|_| {
                let term = |_| ([3, 2, 3].map(|top| rng.u32(..top)), rng.i32(-2..3).into());
                MultiPoly::from_terms((0..3).map(term))
            }));
            let (field, budget) = (RandomField::draw(), Budget::new(1e10));
            let orders = [TermOrder::Lex, TermOrder::Blocks(0), TermOrder::Blocks(2)];
            let mut bases = orders.map(|order| {
                let basis = GroebnerBasis::new(field, 3, order, &budget).with(&inputs);
                basis.unwrap_or_else(|_| panic!("seed {seed}"))
            });
            let members = bases
                .iter()
                .flat_map(GroebnerBasis::polynomials)
                .collect_vec();
            for basis in &mut bases {
                for [i, j] in basis.minimal.clone().into_iter().array_combinations() {
                    let [a, b] = [i, j].map(|k| &basis.generators[k].leading);
                    let lcm = a.iter().zip(b).map(|(a, b)| *a.max(b)).collect();
                    let pair = CriticalPair {
                        generators: [i, j],
                        lcm,
                        sugar: 0,
                    };
                    let rest = basis.s_polynomial(&pair).and_then(|s| basis.reduce(s));
                    assert!(rest.is_ok_and(|rest| rest.is_empty()), "seed {seed}");
                }
                for member in members.iter().chain(&inputs) {
                    let rest = basis.normal_form(member);
                    assert!(rest.is_ok_and(|rest| rest.is_zero()), "seed {seed}");
                }
            }
        }
    }
}
