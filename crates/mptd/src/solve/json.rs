//! Solutions to and from JSON, through serde.

use std::num::NonZero;

use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Value, json};

use super::{Coordinate, RealCurve, Solution, Solutions};
use crate::json::Schema;
use crate::{Decomposition, Format, Multiplicity};

/// Solutions as they are saved. Other keys are passed over.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an answer of `mptd solve`")]
struct Saved {
    schema: Schema,
    variables: Vec<String>,
    common_factor: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conditional: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constants: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    real_curve: Option<RealCurve>,
    #[serde(default)]
    real_only: bool,
    solutions: Vec<Solution>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_infinity: Option<Vec<SavedForm>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degrees: Option<[u64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    directions: Option<Vec<Solution>>,
}

#[derive(Serialize, Deserialize)]
struct SavedForm {
    multiplicity: Value,
    form: String,
}

/// Binary formats may know fields only by their places, so there can be no optional ones. An answer
/// that needs more travels as JSON in the place of the common factor, under schema 2.
#[derive(Default, Serialize, Deserialize)]
struct Binary {
    schema: Schema,
    variables: [String; 2],
    common_factor: Option<String>,
    real_only: bool,
    solutions: Vec<Solution>,
}

/// Its point is a list, or in a binary format a pair.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "a solution")]
struct SavedSolution<P> {
    multiplicity: NonZero<u64>,
    real: bool,
    point: P,
}

impl Serialize for Solutions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = self.display(Format::Json).to_string();
        let saved: Saved = serde_json::from_str(&json).map_err(S::Error::custom)?;
        if serializer.is_human_readable() {
            return saved.serialize(serializer);
        }
        let is_plain = !self.algebraic && !self.exact.conditional && self.at_infinity().is_none();
        let binary = match saved.variables.try_into() {
            Ok(variables) if is_plain && self.real_curve.is_none() => Binary {
                schema: Schema::First,
                variables,
                common_factor: saved.common_factor,
                real_only: saved.real_only,
                solutions: saved.solutions,
            },
            _ => Binary {
                schema: Schema::Second,
                common_factor: Some(json),
                ..Binary::default()
            },
        };
        binary.serialize(serializer)
    }
}

/// Checks the shape of the answer, and takes its numbers on trust.
impl<'de> Deserialize<'de> for Solutions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = if deserializer.is_human_readable() {
            Saved::deserialize(deserializer)?
        } else {
            let binary = Binary::deserialize(deserializer)?;
            let json = match binary.schema {
                Schema::First => json!(binary).to_string(),
                Schema::Second => binary.common_factor.unwrap_or_default(),
            };
            serde_json::from_str(&json).map_err(D::Error::custom)?
        };
        let (width, directions) = (saved.variables.len(), saved.directions.unwrap_or_default());
        let mut all = saved.solutions.iter().chain(&directions);
        if !(1..=2).contains(&width) || all.any(|s| s.dimension != width) {
            return Err(D::Error::custom(
                "an answer has one or two variables, and each point has as many coordinates",
            ));
        }
        // The polynomials read as those of a decomposition with no components.
        let exact = json!({
            "schema": 2,
            "variables": saved.variables,
            "common_factor": saved.common_factor,
            "conditional": saved.conditional.unwrap_or_default(),
            "constants": saved.constants.unwrap_or_default(),
            "count": {"distinct": 0, "with_multiplicity": 0},
            "components": [],
            "at_infinity": saved.at_infinity,
            "degrees": saved.degrees,
        });
        let Decomposition(exact) = Decomposition::deserialize(exact).map_err(D::Error::custom)?;
        if saved.common_factor.is_some() && exact.common_factor.is_none() {
            return Err(D::Error::custom("the common factor is constant"));
        }
        Ok(Self {
            exact,
            algebraic: saved.schema == Schema::Second,
            real_only: saved.real_only,
            real_curve: saved.real_curve,
            solutions: saved.solutions,
            directions,
        })
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let multiplicity = self.multiplicity.try_into().map_err(S::Error::custom)?;
        let real = self.real;
        if serializer.is_human_readable() {
            let point = self.coordinates();
            SavedSolution {
                multiplicity,
                real,
                point,
            }
            .serialize(serializer)
        } else {
            let point = self.point();
            SavedSolution {
                multiplicity,
                real,
                point,
            }
            .serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Solution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (multiplicity, real, mut point) = if deserializer.is_human_readable() {
            let saved = SavedSolution::<Vec<Coordinate>>::deserialize(deserializer)?;
            (saved.multiplicity, saved.real, saved.point)
        } else {
            let saved = SavedSolution::<[Coordinate; 2]>::deserialize(deserializer)?;
            (saved.multiplicity, saved.real, saved.point.into())
        };
        let dimension = point.len();
        if dimension == 1 {
            let zero = mptd_roots::internal::Number::rational(&0.into(), 0);
            point.push(Coordinate::new(&zero));
        }
        if dimension == 0 {
            return Err(D::Error::invalid_length(0, &"one or more coordinates"));
        }
        Ok(Self {
            multiplicity: multiplicity.get(),
            real,
            point,
            dimension,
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
