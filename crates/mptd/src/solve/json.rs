//! Solutions to and from JSON, through serde.

use std::num::NonZero;

use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Coordinate, RealCurve, Solution, Solutions};
use crate::formula::json::SavedBranch;
use crate::formula::{Algebraic, Branches};
use crate::json::Json;
use crate::json::saved::{Saved, SavedComponent, SavedForm, Schema, read_any};
use crate::{Multiplicity, Proof};

/// Solutions as they are saved. Other keys are passed over.
#[derive(Default, Deserialize)]
#[serde(expecting = "an answer of `mptd solve`")]
struct SavedSolutions {
    schema: Schema,
    variables: Vec<String>,
    common_factor: Option<String>,
    conditional: Option<bool>,
    constants: Option<Vec<String>>,
    proof: Option<Proof>,
    real_curve: Option<RealCurve>,
    families: Option<Vec<SavedComponent>>,
    #[serde(default)]
    real_only: bool,
    solutions: Vec<Solution>,
    at_infinity: Option<Vec<SavedForm>>,
    degrees: Option<[u64; 2]>,
    directions: Option<Vec<Solution>>,
    #[serde(default)]
    exact: bool,
    #[serde(default)]
    branches: Vec<SavedBranch>,
    #[serde(default)]
    unsolved: Vec<SavedComponent>,
}

#[derive(Deserialize)]
#[serde(expecting = "a coordinate")]
struct SavedCoordinate {
    #[serde(flatten)]
    digits: mptd_roots::Coordinate,
    minimal_polynomial: Option<String>,
    formula: Option<String>,
    real_index: Option<usize>,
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
        if serializer.is_human_readable() {
            return self.json().serialize(serializer);
        }
        let is_plain = self.schema == 1 && !self.exact.conditional && self.at_infinity().is_none();
        let binary = match self.variables().to_vec().try_into() {
            Ok(variables) if is_plain && self.real_curve.is_none() && !self.is_exact() => Binary {
                schema: Schema::First,
                variables,
                common_factor: (self.common_factor()).map(|c| c.display(self.names()).to_string()),
                real_only: self.real_only,
                solutions: self.solutions.clone(),
            },
            _ => Binary {
                schema: Schema::Second,
                common_factor: Some(self.json().to_string()),
                ..Binary::default()
            },
        };
        binary.serialize(serializer)
    }
}

/// Checks the shape of the answer, and takes its numbers on trust.
impl<'de> Deserialize<'de> for Solutions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = read_any(deserializer, |binary: Binary| match binary.schema {
            Schema::First => Ok(SavedSolutions {
                variables: binary.variables.into(),
                common_factor: binary.common_factor,
                real_only: binary.real_only,
                solutions: binary.solutions,
                ..SavedSolutions::default()
            }),
            _ => Err(binary.common_factor),
        })?;
        let (width, directions) = (saved.variables.len(), saved.directions.unwrap_or_default());
        let is_general = saved.schema == Schema::Third;
        let mut all = saved.solutions.iter().chain(&directions);
        if width > 2 && !is_general || all.any(|s| s.dimension != width) {
            return Err(D::Error::custom(
                "each point has a coordinate for each variable, and three or more need schema 3",
            ));
        }
        // The polynomials read as those of a decomposition with no points.
        let polynomials = Saved {
            schema: if is_general {
                Schema::Third
            } else {
                Schema::Second
            },
            variables: saved.variables,
            common_factor: saved.common_factor,
            conditional: saved.conditional.unwrap_or_default(),
            constants: saved.constants.unwrap_or_default(),
            proof: saved.proof,
            components: saved.families.unwrap_or_default(),
            at_infinity: saved.at_infinity,
            degrees: saved.degrees,
            ..Saved::default()
        };
        let exact = polynomials.sum()?;
        if polynomials.common_factor.is_some() && exact.common_factor.is_none() {
            return Err(D::Error::custom("the common factor is constant"));
        }
        if exact.families().len() < exact.components.len() {
            return Err(D::Error::custom(
                "a family has a positive dimension, and needs schema 3",
            ));
        }
        let has_formulas = !saved.branches.is_empty() || !saved.unsolved.is_empty();
        let lists = [Vec::new(), saved.branches];
        let branches = (saved.exact).then(|| Branches::open(&exact.ring, lists, saved.unsolved));
        let answer = Self {
            branches: branches.transpose().map_err(D::Error::custom)?,
            exact,
            schema: saved.schema as u64,
            real_only: saved.real_only,
            real_curve: saved.real_curve,
            solutions: saved.solutions,
            directions,
        };
        let is_amiss = |(c, name): (&Coordinate, &String)| match &c.algebraic {
            Some(root) => !saved.exact || !root.minimal.is_in(name),
            None => saved.exact,
        };
        let names = answer.variables().iter().cycle();
        if has_formulas && !saved.exact || answer.coordinates().zip(names).any(is_amiss) {
            return Err(D::Error::custom(
                "there are formulas, and minimal polynomials in their own variables, if, and only \
                 if, the answer is `exact`",
            ));
        }
        Ok(answer)
    }
}

/// A binary format holds the digits alone. An exact coordinate goes there within its [`Solutions`].
impl Serialize for Coordinate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.algebraic {
            None => self.digits.serialize(serializer),
            Some(_) if serializer.is_human_readable() => Json::from(self).serialize(serializer),
            Some(_) => Err(S::Error::custom(
                "a binary format holds an exact coordinate only within its `Solutions`",
            )),
        }
    }
}

impl<'de> Deserialize<'de> for Coordinate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            let (digits, algebraic) = (Deserialize::deserialize(deserializer)?, None);
            return Ok(Self { digits, algebraic });
        }
        let saved = SavedCoordinate::deserialize(deserializer)?;
        if saved.minimal_polynomial.is_none()
            && (saved.formula.is_some() || saved.real_index.is_some())
        {
            return Err(D::Error::missing_field("minimal_polynomial"));
        }
        let open = |minimal| Algebraic::open(minimal, saved.real_index, saved.formula);
        let algebraic = saved.minimal_polynomial.map(open).transpose();
        Ok(Self {
            digits: saved.digits,
            algebraic: algebraic.map_err(D::Error::custom)?,
        })
    }
}

/// A binary format holds two coordinates. A point with more goes there within its [`Solutions`].
impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            return self.json().serialize(serializer);
        }
        if self.dimension > 2 {
            let message = "a binary format holds such a point only within its `Solutions`";
            return Err(S::Error::custom(message));
        }
        let saved = SavedSolution {
            multiplicity: self.multiplicity.try_into().map_err(S::Error::custom)?,
            real: self.real,
            point: self.point(),
        };
        saved.serialize(serializer)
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
