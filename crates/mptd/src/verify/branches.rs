//! The check of formulas in parameters and free unknowns, against components that are checked first.
//!
//! Each radical or denominator with a symbol in it becomes a further variable, with the equation that
//! defines it. So a branch is an ideal, whose zeros are its values for all choices of the roots at
//! once. It must lie among the components of its multiplicity, and a random section compares them, as in
//! `slices`. Branches that never meet, and are as many as their values, give all those for each choice.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use itertools::Itertools;
use poly_core::text::{Problem, Reader};
use poly_core::{Integer, Limit, Limits, MultiPoly};

use super::budget::Budget;
use super::field::{DensePoly, RandomField};
use super::groebner::GroebnerBasis;
use super::slices::{AffineSpace, GREVLEX, main_degree};
use super::statement::{ReducedStatement, Statement};
use super::{Claim, ClaimedComponent, Fault, Halt, Verifier};
use crate::formula::Branches;
use crate::json::polynomials::{read_together, widened};
use crate::{ConstantError, Error, Expression, Options, Symbolic};

impl From<&Symbolic> for Claim {
    fn from(answer: &Symbolic) -> Self {
        let (sum, branches) = answer.parts();
        Self {
            branches: Some(branches.clone()),
            ..Self::of_sum(sum)
        }
    }
}

/// A branch, or a component without formulas.
struct Entry<'a> {
    /// The key of its list, and its index there.
    place: (&'static str, usize),
    multiplicity: u64,
    dimension: usize,
    /// The free unknowns of a branch.
    free: Option<&'a [usize]>,
    /// Its polynomials, among those of the statement's formulas.
    range: Range<usize>,
}

/// Writes formulas as polynomials in v0, v1, ...: the parameters, the unknowns, and further variables.
#[derive(Default)]
struct Flattener<'a> {
    names: Vec<&'a str>,
    /// For each further variable a denominator, or a radicand and the lcm of the indices of its roots.
    further: Vec<(&'a Expression, Option<u32>)>,
    /// The equations of those that were met since this was last emptied.
    definitions: BTreeSet<String>,
    /// How many symbols were met.
    symbols: usize,
}

impl<'a> Flattener<'a> {
    fn text(&mut self, tree: &'a Expression) -> Result<String, Halt> {
        let mut joined = |parts: &'a [Expression], sign| {
            let texts = parts.iter().map(|part| self.text(part));
            texts.process_results(|mut texts| format!("({})", texts.join(sign)))
        };
        Ok(match tree {
            Expression::Integer(n) => n.to_string(),
            Expression::I => "I".into(),
            Expression::Sum(terms) => joined(terms, " + ")?,
            Expression::Product(factors) => joined(factors, "*")?,
            Expression::Negative(a) => format!("(-{})", self.text(a)?),
            Expression::Symbol(name) => match self.names.iter().position(|own| own == name) {
                Some(variable) => {
                    self.symbols += 1;
                    format!("v{variable}")
                }
                // A chain may name a constant by its spelling.
                None => format!("({name})"),
            },
            Expression::Quotient(a, b) => format!("({}*{})", self.text(a)?, self.root(b, None)?),
            Expression::Power(a, power, 1) => format!("({}^{power})", self.text(a)?),
            Expression::Power(a, power, index) => {
                format!("({}^{power})", self.root(a, Some(*index))?)
            }
        })
    }

    /// The root of this index, or with none the reciprocal. That of a number is left to the reader.
    fn root(&mut self, base: &'a Expression, index: Option<u32>) -> Result<String, Halt> {
        let (before, text) = (self.symbols, self.text(base)?);
        if self.symbols == before {
            return Ok(index.map_or(format!("(1/{text})"), |n| format!("({text}^(1/{n}))")));
        }
        let is_same = |own: &(_, Option<u32>)| own.0 == base && own.1.is_some() == index.is_some();
        let place = self.further.iter().position(is_same).unwrap_or_else(|| {
            self.further.push((base, index));
            self.further.len() - 1
        });
        let name = format!("v{}", self.names.len() + place);
        let (Some(index), Some(lcm)) = (index, &mut self.further[place].1) else {
            self.definitions.insert(format!("{name}*{text} - 1"));
            return Ok(name);
        };
        *lcm = (Integer::from(*lcm).lcm_u(index).to_u32()).ok_or(Halt::TooLarge)?;
        self.definitions.insert(format!("{name}^{lcm} - {text}"));
        Ok(format!("({name}^{})", *lcm / index))
    }

    /// The entries, and the texts of their polynomials. A first call finds the indices of all roots.
    fn entries(
        &mut self,
        all: &'a Branches,
        claim: &Claim,
    ) -> Result<(Vec<Entry<'a>>, Vec<String>), Halt> {
        let (mut entries, mut texts, first) = (Vec::new(), Vec::new(), claim.parameters.len());
        let hidden = (claim.variables.len() == 1).then(|| format!("v{}", first + 1));
        for (key, branches) in [("solutions", &all.points), ("branches", &all.families)] {
            for (index, branch) in branches.iter().enumerate() {
                let start = texts.len();
                for (i, value) in branch.formulas().iter().enumerate() {
                    if !branch.free().contains(&i) {
                        texts.push(format!("v{} - {}", first + i, self.text(value.tree())?));
                    }
                }
                texts.extend(hidden.clone());
                texts.extend(std::mem::take(&mut self.definitions));
                entries.push(Entry {
                    place: (key, index),
                    multiplicity: branch.multiplicity(),
                    dimension: branch.free().len(),
                    free: Some(branch.free()),
                    range: start..texts.len(),
                });
            }
        }
        for (index, component) in all.unsolved.iter().enumerate() {
            let (start, place) = (texts.len(), ("unsolved", index));
            for poly in component.polynomials() {
                texts.push(self.text(poly.tree())?);
            }
            if !self.definitions.is_empty() {
                return Err(wrong(place));
            }
            texts.extend(hidden.clone());
            entries.push(Entry {
                place,
                multiplicity: component.multiplicity(),
                dimension: component.dimension(),
                free: None,
                range: start..texts.len(),
            });
        }
        Ok((entries, texts))
    }

    fn read(&self, texts: &[String], limits: Limits) -> Result<Problem, Error> {
        if texts.is_empty() {
            return Ok(Problem::default());
        }
        let count = self.names.len() + self.further.len();
        let limits = widened(limits, texts.iter().map(String::len).sum());
        let reader = Reader::new()
            .variables((0..count).map(|i| format!("v{i}")))
            .limits(limits.with(Limit::Variables, u64::MAX));
        let texts = texts.iter().map(String::as_str).collect_vec();
        Ok(read_together(reader, &texts)?)
    }
}

fn wrong((list, index): (&'static str, usize)) -> Halt {
    Fault::Branch { list, index }.into()
}

impl Verifier<'_> {
    /// Checks that the claim's branches and unsolved components are its common factor, its components,
    /// and these `points`.
    pub(super) fn branches(
        &mut self,
        points: &[ClaimedComponent],
        options: &Options,
    ) -> Result<(), Halt> {
        let claim = self.claim;
        let Some(all) = &claim.branches else {
            return Ok(());
        };
        let names = claim.parameters.iter().chain(&claim.variables);
        let names = names.map(String::as_str);
        let mut flattener = Flattener {
            names: (names.pad_using(claim.parameters.len() + claim.unknowns(), |_| "")).collect(),
            ..Flattener::default()
        };
        flattener.entries(all, claim)?;
        let (entries, texts) = flattener.entries(all, claim)?;
        let formulas = flattener.read(&texts, options.limits)?;
        let statement = match Statement::new(self.system, claim, points, formulas, options) {
            Err(Error::Constant(ConstantError::Degree { .. })) => return Err(Halt::TooLarge),
            other => other?,
        };
        self.vote_on_bases(&statement, "checking the formulas", |budget| {
            let statement = statement.reduce(&statement.symbols.draw()?);
            check(&statement, &entries, budget)
        })
    }
}

/// The polynomial that has each root of `a` and of `b` once.
fn union(field: RandomField, a: &[u64], b: &[u64]) -> DensePoly {
    let product = field.product(a, b);
    let repeated = field.repeated_part(product.clone());
    field.divide(product, &repeated).0
}

/// One trial.
fn check(statement: &ReducedStatement, entries: &[Entry], budget: &Budget) -> Result<(), Halt> {
    let (field, unknowns) = (statement.field, statement.claim.unknowns());
    let space = AffineSpace {
        field,
        unknowns,
        budget,
    };
    let polynomials = |entry: &Entry| &statement.formulas[entry.range.clone()];
    let chains = statement.claim.components.iter();
    let dimensions = chains.map(|chain| unknowns - chain.polynomials.len());
    let dimensions = dimensions.chain(entries.iter().map(|entry| entry.dimension));
    for dimension in dimensions.chain([unknowns - 1]).unique() {
        let form = space.linear_form();
        let section = Vec::from_iter((0..dimension).map(|_| space.linear_form()));
        let known = space.by_multiplicity(&statement.claim, &section, &form)?;
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for entry in entries.iter().filter(|entry| entry.dimension == dimension) {
            let (m, own) = (entry.multiplicity, polynomials(entry));
            let ideal = match entry.free {
                Some(_) => space.ideal(own.iter().chain(&section))?,
                None => match space.closure(0, &ClaimedComponent::new(1, own.to_vec(), None)) {
                    Err(Halt::Wrong(_)) => return Err(wrong(entry.place)),
                    closure => closure?.with(&section)?,
                },
            };
            let points = ideal.characteristic_polynomial(&form)?;
            let points = points.filter(|points| points.len() > 1);
            let points = points.ok_or(wrong(entry.place))?;
            let holds = |all: &DensePoly| field.without(points.clone(), all.clone()).len() == 1;
            match known.iter().find(|(_, all)| holds(all)) {
                None => return Err(wrong(entry.place)),
                Some((&expected, _)) if expected != m => {
                    let (list, index) = entry.place;
                    return Err(Halt::Wrong(Fault::BranchMultiplicity {
                        list,
                        index,
                        expected,
                    }));
                }
                _ => (groups.entry((entry.free, m)).or_default()).push((entry, points)),
            }
        }
        let mut seen = vec![1];
        for ((free, _), group) in groups {
            let join = |all: DensePoly, (_, points): &(_, DensePoly)| match free {
                Some(_) => union(field, &all, points),
                None => field.product(&all, points),
            };
            seen = field.product(&seen, &group.iter().fold(vec![1], join));
            if let Some(free) = free {
                let branches = group
                    .iter()
                    .map(|(entry, _)| (entry.place, polynomials(entry)));
                space.check_fibre(free, &branches.collect_vec())?;
            }
        }
        if field.repeated_part(seen.clone()).len() > 1 {
            return Err(Fault::Repeated.into());
        }
        if seen.len() - 1 < known.values().map(|points| points.len() - 1).sum::<usize>() {
            return Err(Fault::BranchMissed.into());
        }
    }
    Ok(())
}

impl<'a> AffineSpace<'a> {
    /// In the unknowns, and in those further variables that occur.
    fn ideal<'p>(
        self,
        polynomials: impl Iterator<Item = &'p MultiPoly> + Clone,
    ) -> Result<GroebnerBasis<'a>, Halt> {
        let occurring = |f: &MultiPoly| f.degrees().into_iter().positions(|degree| degree > 0);
        let variables = polynomials.clone().flat_map(occurring);
        let variables = variables
            .chain(0..self.unknowns)
            .sorted()
            .dedup()
            .collect_vec();
        let polynomials = polynomials.map(|f| f.gather(&variables)).collect_vec();
        GroebnerBasis::new(self.field, variables.len(), GREVLEX, self.budget).with(&polynomials)
    }

    /// The values of a `form` where a `section` meets the claim's components and common factor of its
    /// own dimension, as the roots of one polynomial for each multiplicity.
    fn by_multiplicity(
        self,
        claim: &Claim,
        section: &[MultiPoly],
        form: &MultiPoly,
    ) -> Result<BTreeMap<u64, DensePoly>, Halt> {
        let (field, length, mut known) =
            (self.field, self.unknowns - section.len(), BTreeMap::new());
        let cut = |ideal: GroebnerBasis| {
            let points = ideal.with(section)?.characteristic_polynomial(form)?;
            points.ok_or(Halt::Wrong(Fault::Sum))
        };
        let chains = claim.components.iter().enumerate();
        for (i, chain) in chains.filter(|(_, chain)| chain.polynomials.len() == length) {
            let points = known.entry(chain.multiplicity as u64).or_insert(vec![1]);
            *points = field.product(points, &cut(self.closure(i, chain)?)?);
        }
        if length == 1 && claim.common_factor.is_some() {
            let (mut rest, mut multiplicity) = (cut(self.ideal(claim.common_factor.iter())?)?, 0);
            while rest.len() > 1 {
                let repeated = field.repeated_part(rest.clone());
                multiplicity += 1;
                known.insert(multiplicity, field.without(rest, repeated.clone()));
                rest = repeated;
            }
        }
        Ok(known)
    }

    /// Checks that at random values of their `free` unknowns, for each choice of the roots, some branches
    /// have no zero denominator, are distinct, and give all the points that any choice gives.
    fn check_fibre(
        self,
        free: &[usize],
        branches: &[((&'static str, usize), &[MultiPoly])],
    ) -> Result<(), Halt> {
        let fix = |&v: &usize| MultiPoly::variable(v) - MultiPoly::constant(self.field.random());
        let (field, fixed, form) = (
            self.field,
            free.iter().map(fix).collect_vec(),
            self.linear_form(),
        );
        let (mut all, mut earlier) = (vec![1], Vec::<(&[MultiPoly], DensePoly)>::new());
        for &(place, own) in branches {
            let definitions = own[self.unknowns - free.len()..].iter();
            let choices =
                definitions.fold(1, |n: usize, f| n.saturating_mul(main_degree(f).max(1)));
            let points = self.ideal(own.iter().chain(&fixed))?;
            let points = points.characteristic_polynomial(&form)?;
            let points = points.filter(|points| points.len() - 1 == choices);
            let points = points.ok_or(wrong(place))?;
            for (other, theirs) in &earlier {
                if field.gcd(points.clone(), theirs.clone()).len() > 1
                    && !self
                        .ideal(own.iter().chain(*other).chain(&fixed))?
                        .is_unit()
                {
                    return Err(Fault::Repeated.into());
                }
            }
            all = union(field, &all, &points);
            earlier.push((own, points));
        }
        match all.len() - 1 == branches.len() {
            true => Ok(()),
            false => Err(Fault::BranchMissed.into()),
        }
    }
}
