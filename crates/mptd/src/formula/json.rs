//! Formulas to and from JSON, through serde. Their shape is checked, and their values are trusted.

use std::num::NonZero;
use std::sync::Arc;

use itertools::Itertools;
use poly_core::Limits;
use poly_core::text::Reader;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Algebraic, Branch, Branches, Formula, Minimal, Symbolic, Unsolved, symbols};
use crate::Proof;
use crate::json::polynomials::widened;
use crate::json::saved::{Saved, SavedComponent, Schema, read_any};
use crate::ring::Ring;

#[derive(Deserialize)]
#[serde(expecting = "a point of formulas")]
pub(crate) struct SavedBranch {
    multiplicity: NonZero<u64>,
    #[serde(default)]
    free: Vec<String>,
    point: Vec<SavedFormula>,
}

#[derive(Deserialize)]
#[serde(expecting = "a coordinate with a formula")]
struct SavedFormula {
    formula: String,
}

/// Other keys are passed over.
#[derive(Deserialize)]
#[serde(expecting = "an answer of `mptd solve --parameters`")]
struct SavedSymbolic {
    schema: Schema,
    variables: Vec<String>,
    common_factor: Option<String>,
    #[serde(default)]
    conditional: bool,
    parameters: Vec<String>,
    #[serde(default)]
    constants: Vec<String>,
    proof: Proof,
    #[serde(default)]
    families: Vec<SavedComponent>,
    solutions: Vec<SavedBranch>,
    branches: Vec<SavedBranch>,
    unsolved: Vec<SavedComponent>,
}

fn formula(text: String, names: &[String]) -> Result<Formula, String> {
    let refusal = format!("`{text:.40}` is not a formula");
    Formula::read(text, names).ok_or(refusal)
}

/// The variable of a polynomial whose highest term is written first.
fn variable(text: &str) -> &str {
    let text = text.trim_start_matches(|c: char| c.is_ascii_digit() || "*- ".contains(c));
    text.split(['^', ' ', '+', '-']).next().unwrap_or_default()
}

impl Minimal {
    pub fn is_in(&self, name: &str) -> bool {
        variable(&self.text) == name
    }
}

impl Algebraic {
    pub fn open(
        minimal: String,
        real_index: Option<usize>,
        value: Option<String>,
    ) -> Result<Self, String> {
        let name = variable(&minimal);
        let limits = widened(Limits::new(), minimal.len());
        let reading = Reader::new()
            .variables([name])
            .limits(limits)
            .read(&minimal, 1);
        let polynomial = reading.ok().and_then(|r| r.into_polynomials().pop());
        let polynomial = (polynomial.filter(|p| p.main_variable() == Some(0)))
            .ok_or_else(|| format!("`{minimal:.40}` is not a minimal polynomial"))?;
        if real_index >= polynomial.degree(0) {
            return Err("a `real_index` is not below the degree".into());
        }
        Ok(Self {
            minimal: Arc::new(Minimal::new(polynomial, name)),
            real_index,
            formula: value.map(|text| formula(text, &[])).transpose()?,
        })
    }
}

impl Branches {
    pub fn open(
        ring: &Ring,
        [points, families]: [Vec<SavedBranch>; 2],
        unsolved: Vec<SavedComponent>,
    ) -> Result<Self, String> {
        let (names, unknowns) = (&symbols(ring), ring.variables());
        let branch = |is_family: bool, saved: SavedBranch| {
            let free = unknowns.iter().positions(|name| saved.free.contains(name));
            let free = free.collect_vec();
            if saved.point.len() != unknowns.len()
                || free.len() != saved.free.len()
                || free.is_empty() == is_family
                || free.iter().any(|&i| saved.point[i].formula != unknowns[i])
            {
                return Err(
                    "a point has a formula for each variable; in a branch, and only there, \
                            some are free and stand for themselves"
                        .into(),
                );
            }
            let names = [ring.parameters(), &saved.free].concat();
            let formulas = saved.point.into_iter().map(|c| formula(c.formula, &names));
            Ok::<_, String>(Branch {
                multiplicity: saved.multiplicity.get(),
                free,
                formulas: formulas.try_collect()?,
            })
        };
        let component = |saved: SavedComponent| {
            let dimension = unknowns.len().checked_sub(saved.polynomials.len());
            let dimension =
                dimension.filter(|&d| saved.dimension.is_none_or(|given| given.0 == d as u64));
            let multiplicity = u64::try_from(saved.multiplicity).ok().filter(|&m| m > 0);
            let read = |text: String| formula(text.clone(), names).or(formula(text, ring.names()));
            Ok::<_, String>(Unsolved {
                multiplicity: multiplicity.ok_or("a multiplicity is not positive")?,
                dimension: dimension
                    .ok_or("a chain has not as many polynomials as its dimension needs")?,
                polynomials: saved.polynomials.into_iter().map(read).try_collect()?,
            })
        };
        Ok(Self {
            points: points.into_iter().map(|b| branch(false, b)).try_collect()?,
            families: families
                .into_iter()
                .map(|b| branch(true, b))
                .try_collect()?,
            unsolved: unsolved.into_iter().map(component).try_collect()?,
        })
    }
}

/// A binary format holds the JSON as a string.
impl Serialize for Symbolic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => self.json().serialize(serializer),
            false => serializer.collect_str(&self.json()),
        }
    }
}

impl<'de> Deserialize<'de> for Symbolic {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved: SavedSymbolic = read_any(deserializer, |json: String| Err(Some(json)))?;
        if saved.schema != Schema::Third {
            return Err(D::Error::custom("formulas in parameters need schema 3"));
        }
        // The polynomials read as those of a decomposition.
        let polynomials = Saved {
            schema: saved.schema,
            variables: saved.variables,
            common_factor: saved.common_factor,
            conditional: saved.conditional,
            parameters: saved.parameters,
            constants: saved.constants,
            proof: Some(saved.proof),
            components: saved.families,
            ..Saved::default()
        };
        let sum = polynomials.sum()?;
        if sum.families().len() < sum.components.len() {
            return Err(D::Error::custom("a family has a positive dimension"));
        }
        let branches = Branches::open(&sum.ring, [saved.solutions, saved.branches], saved.unsolved);
        let branches = branches.map_err(D::Error::custom)?;
        Ok(Self { sum, branches })
    }
}
