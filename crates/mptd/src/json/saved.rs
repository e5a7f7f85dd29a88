//! An answer as it is saved, with its polynomials as text.

use std::fmt::Display;

use poly_core::{Limits, MultiPoly};
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::decomposition::Sum;
use crate::{Count, Proof};

/// Other keys are passed over.
#[derive(Default, Deserialize)]
#[serde(expecting = "an answer of `mptd decompose`")]
pub(crate) struct Saved {
    pub schema: Schema,
    pub variables: Vec<String>,
    pub common_factor: Option<String>,
    #[serde(default)]
    pub conditional: bool,
    #[serde(default)]
    pub parameters: Vec<String>,
    #[serde(default)]
    pub constants: Vec<String>,
    #[serde(default)]
    pub positive: bool,
    pub proof: Option<Proof>,
    pub count: Option<SavedCount>,
    pub components: Vec<SavedComponent>,
    pub exceptions: Option<Vec<String>>,
    pub at_infinity: Option<Vec<SavedForm>>,
    pub degrees: Option<[u64; 2]>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "a count")]
pub(crate) struct SavedCount {
    #[serde(deserialize_with = "whole")]
    pub distinct: u64,
    #[serde(deserialize_with = "whole")]
    pub with_multiplicity: u64,
}

#[derive(Deserialize)]
#[serde(expecting = "a component")]
pub(crate) struct SavedComponent {
    #[serde(deserialize_with = "whole")]
    pub multiplicity: i64,
    pub polynomials: Vec<String>,
    pub degree: Option<Whole>,
    pub dimension: Option<Whole>,
}

#[derive(Clone, Copy, Deserialize)]
pub(crate) struct Whole(#[serde(deserialize_with = "whole")] pub u64);

#[derive(Deserialize)]
#[serde(expecting = "points at infinity")]
pub(crate) struct SavedForm {
    #[serde(deserialize_with = "whole")]
    pub multiplicity: i64,
    pub form: String,
}

/// An integer, which other programs may write as `6.0`.
fn whole<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<T, D::Error> {
    if !deserializer.is_human_readable() {
        return T::deserialize(deserializer);
    }
    let number = serde_json::Number::deserialize(deserializer)?;
    let exact = number
        .as_f64()
        .filter(|value| value.fract() == 0.0 && value.abs() < 1e15);
    T::deserialize(exact.map_or(number, |value| (value as i64).into())).map_err(D::Error::custom)
}

/// The formats that this version knows.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Schema {
    #[default]
    First = 1,
    Second = 2,
    Third = 3,
}

impl Serialize for Schema {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(*self as u64)
    }
}

impl<'de> Deserialize<'de> for Schema {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match whole::<_, u64>(deserializer) {
            Ok(1) => Ok(Self::First),
            Ok(2) => Ok(Self::Second),
            Ok(3) => Ok(Self::Third),
            Ok(other) => Err(D::Error::custom(unknown_schema(other))),
            Err(error) => Err(D::Error::custom(format_args!("unknown schema: {error}"))),
        }
    }
}

pub(super) fn unknown_schema(schema: impl Display) -> String {
    format!("unknown schema {schema:.40}: this version of mptd reads schemas 1 to 3")
}

impl From<Count> for SavedCount {
    fn from(count: Count) -> Self {
        Self {
            distinct: count.distinct,
            with_multiplicity: count.with_multiplicity,
        }
    }
}

impl Saved {
    /// The answer, if its components are triangular sets.
    pub fn sum<E: serde::de::Error>(&self) -> Result<Sum, E> {
        let opened = self.open(Limits::new()).map_err(E::custom)?;
        opened.sum(self).map_err(E::custom)
    }

    pub fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_any(deserializer, |binary: Binary| {
            let components = binary.components.into_iter().map(|c| SavedComponent {
                multiplicity: c.multiplicity,
                polynomials: c.polynomials.into(),
                degree: None,
                dimension: None,
            });
            match binary.schema {
                Schema::First => Ok(Self {
                    variables: binary.variables,
                    common_factor: binary.common_factor,
                    count: binary.count,
                    components: components.collect(),
                    ..Self::default()
                }),
                _ => Err(binary.common_factor),
            }
        })
    }
}

/// Reads an answer as it is, or from its binary form. `unpack` gives the answer of that form, or else
/// the JSON that it holds.
pub(crate) fn read_any<'de, D: Deserializer<'de>, B: Deserialize<'de>, T: DeserializeOwned>(
    deserializer: D,
    unpack: impl FnOnce(B) -> Result<T, Option<String>>,
) -> Result<T, D::Error> {
    if deserializer.is_human_readable() {
        return T::deserialize(deserializer);
    }
    unpack(B::deserialize(deserializer)?)
        .or_else(|json| serde_json::from_str(&json.unwrap_or_default()).map_err(D::Error::custom))
}

/// Binary formats may know fields only by their places, so there can be no optional ones. An answer
/// that needs more travels as JSON in the place of the common factor, under schema 2.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Binary {
    schema: Schema,
    variables: Vec<String>,
    common_factor: Option<String>,
    count: Option<SavedCount>,
    components: Vec<BinaryComponent>,
}

#[derive(Serialize, Deserialize)]
struct BinaryComponent {
    multiplicity: i64,
    polynomials: [String; 2],
}

impl Binary {
    pub fn new(sum: &Sum, count: Option<Count>) -> Self {
        if sum.schema() > 1 || sum.conditional || sum.at_infinity.is_some() {
            return Self {
                schema: Schema::Second,
                common_factor: Some(sum.json(count).to_string()),
                ..Self::default()
            };
        }
        let text = |poly: &MultiPoly| poly.display(sum.ring.names()).to_string();
        let components = sum.components.iter().map(|c| BinaryComponent {
            multiplicity: c.multiplicity(),
            polynomials: [c.lower(), c.upper()].map(text),
        });
        Self {
            schema: Schema::First,
            variables: sum.ring.variables().to_vec(),
            common_factor: sum.common_factor.as_ref().map(text),
            count: count.map(SavedCount::from),
            components: components.collect(),
        }
    }
}
