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

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a coordinate")]
struct SavedCoordinate {
    re: String,
    im: String,
    radius: String,
    exact: Option<String>,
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

impl Serialize for Coordinate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self {
            re,
            im,
            radius,
            exact,
        } = self.clone();
        let exact = exact.map(|value| value.to_string());
        SavedCoordinate {
            re,
            im,
            radius,
            exact,
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Coordinate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SavedCoordinate {
            re,
            im,
            radius,
            exact,
        } = SavedCoordinate::deserialize(deserializer)?;
        let refuse =
            |text: &str, kind| D::Error::custom(format_args!("`{text:.40}` is not {kind}"));
        if let Some(text) = [&re, &im, &radius]
            .into_iter()
            .find(|text| !is_decimal(text))
        {
            return Err(refuse(text, "a decimal number"));
        }
        if radius.starts_with('-') {
            return Err(refuse(&radius, "a radius"));
        }
        let exact = exact.map(|text| text.parse().map_err(|_| refuse(&text, "a fraction")));
        let exact = exact.transpose()?;
        Ok(Self {
            re,
            im,
            radius,
            exact,
        })
    }
}

/// Whether `text` is like `-12`, `0.5` or `1.5e-7`.
fn is_decimal(text: &str) -> bool {
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix('-').unwrap_or(mantissa);
    unsigned.splitn(2, '.').all(digits) && exponent.parse::<i64>().is_ok()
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
