//! Formulas to and from JSON, through serde. Their shape is checked, and their values are trusted.

use std::num::NonZero;
use std::sync::Arc;

use itertools::Itertools;
use poly_core::text::Reader;
use poly_core::{Limit, Limits};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Algebraic, Branch, Branches, Formula, Minimal, Symbolic, Unsolved, symbols};
use crate::Proof;
use crate::json::saved::{Saved, SavedComponent, Schema};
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

impl Algebraic {
    pub fn open(
        minimal: String,
        real_index: Option<usize>,
        value: Option<String>,
    ) -> Result<Self, String> {
        let name = minimal.trim_start_matches(|c: char| c.is_ascii_digit() || c == '*');
        let name = name.split(['^', ' ']).next().unwrap_or_default();
        // A polynomial that is written out in full is within bounds.
        let (limits, bits) = (Limits::new(), 4 * minimal.len() as u64);
        let bits = bits.max(limits.get(Limit::CoefficientBits));
        let limits = (limits.with(Limit::Degree, 1 << 24)).with(Limit::CoefficientBits, bits);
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
        let branch = |saved: SavedBranch| {
            let free = unknowns.iter().positions(|name| saved.free.contains(name));
            let free = free.collect_vec();
            if saved.point.len() != unknowns.len() || free.len() != saved.free.len() {
                return Err(
                    "a point has a formula for each variable, and only those can be free".into(),
                );
            }
            let formulas = saved.point.into_iter().map(|c| formula(c.formula, names));
            Ok::<_, String>(Branch {
                multiplicity: saved.multiplicity.get(),
                free,
                formulas: formulas.try_collect()?,
            })
        };
        let component = |saved: SavedComponent| {
            let dimension = unknowns.len().checked_sub(saved.polynomials.len());
            let multiplicity = u64::try_from(saved.multiplicity).ok().filter(|&m| m > 0);
            let read = |text: String| formula(text.clone(), names).or(formula(text, ring.names()));
            Ok::<_, String>(Unsolved {
                multiplicity: multiplicity.ok_or("a multiplicity is not positive")?,
                dimension: dimension.ok_or("a chain has more polynomials than variables")?,
                polynomials: saved.polynomials.into_iter().map(read).try_collect()?,
            })
        };
        Ok(Self {
            points: points.into_iter().map(branch).try_collect()?,
            families: families.into_iter().map(branch).try_collect()?,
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
        let saved: SavedSymbolic = match deserializer.is_human_readable() {
            true => Deserialize::deserialize(deserializer)?,
            false => serde_json::from_str(&String::deserialize(deserializer)?)
                .map_err(D::Error::custom)?,
        };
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
        let branches = Branches::open(&sum.ring, [saved.solutions, saved.branches], saved.unsolved);
        let branches = branches.map_err(D::Error::custom)?;
        Ok(Self { sum, branches })
    }
}
