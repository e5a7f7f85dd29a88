//! Solutions to and from JSON, through serde.

use poly_core::MultiPoly;
use poly_core::text::{ParseError, Reader};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Coordinate, Solution, Solutions};
use crate::Multiplicity;
use crate::json::Schema;

/// Solutions as they are saved. Other keys are passed over.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an answer of `mptd solve`")]
struct Saved {
    schema: Schema,
    variables: [String; 2],
    common_factor: Option<String>,
    #[serde(default)]
    real_only: bool,
    solutions: Vec<Solution>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a solution")]
struct SavedSolution {
    multiplicity: std::num::NonZero<u64>,
    real: bool,
    point: [Coordinate; 2],
}

impl Serialize for Solutions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = |poly: &MultiPoly| poly.display(&self.variables).to_string();
        let saved = Saved {
            schema: Schema,
            variables: [0, 1].map(|i| self.variables[i].clone()),
            common_factor: self.common_factor().map(text),
            real_only: self.real_only,
            solutions: self.solutions.clone(),
        };
        saved.serialize(serializer)
    }
}

/// Checks the shape of the answer, and takes its numbers on trust.
impl<'de> Deserialize<'de> for Solutions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Saved::deserialize(deserializer)?;
        let open = || {
            let texts = Vec::from_iter(saved.common_factor.as_deref());
            let reading = Reader::new()
                .variables(&saved.variables)
                .read_each(&texts)?;
            Ok::<_, ParseError>((
                reading.variables().to_vec(),
                reading.into_polynomials().pop(),
            ))
        };
        let (variables, common_factor) = open().map_err(D::Error::custom)?;
        if common_factor.as_ref().is_some_and(MultiPoly::is_constant) {
            return Err(D::Error::custom("the common factor is constant"));
        }
        Ok(Self {
            variables,
            common_factor,
            real_only: saved.real_only,
            solutions: saved.solutions,
        })
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let saved = SavedSolution {
            multiplicity: self
                .multiplicity
                .try_into()
                .map_err(serde::ser::Error::custom)?,
            real: self.real,
            point: self.point.clone(),
        };
        saved.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Solution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = SavedSolution::deserialize(deserializer)?;
        Ok(Self {
            multiplicity: saved.multiplicity.get(),
            real: saved.real,
            point: saved.point,
        })
    }
}

/// A number, or null when it is infinite.
impl Serialize for Multiplicity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Finite(count) => serializer.serialize_some(count),
            Self::Infinite => serializer.serialize_none(),
        }
    }
}

impl<'de> Deserialize<'de> for Multiplicity {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::deserialize(deserializer)?.map_or(Self::Infinite, Self::Finite))
    }
}
