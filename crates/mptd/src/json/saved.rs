//! An answer as it is saved, with its polynomials as text.

use std::fmt::Display;

use poly_core::MultiPoly;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Count;
use crate::decomposition::Sum;

/// Other keys are passed over.
#[derive(Default, Serialize, Deserialize)]
#[serde(expecting = "an answer of `mptd decompose`")]
pub(super) struct Saved {
    pub schema: Schema,
    pub variables: Vec<String>,
    pub common_factor: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub conditional: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parameters: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub constants: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub positive: bool,
    pub count: Option<SavedCount>,
    pub components: Vec<SavedComponent>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_infinity: Option<Vec<SavedForm>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degrees: Option<[u64; 2]>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "a count")]
pub(super) struct SavedCount {
    #[serde(deserialize_with = "whole")]
    pub distinct: u64,
    #[serde(deserialize_with = "whole")]
    pub with_multiplicity: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a component")]
pub(super) struct SavedComponent {
    #[serde(deserialize_with = "whole")]
    pub multiplicity: i64,
    pub polynomials: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degree: Option<Degree>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Degree(#[serde(deserialize_with = "whole")] pub u64);

#[derive(Serialize, Deserialize)]
#[serde(expecting = "points at infinity")]
pub(super) struct SavedForm {
    #[serde(deserialize_with = "whole")]
    pub multiplicity: i64,
    pub form: String,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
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
            Ok(other) => Err(D::Error::custom(unknown_schema(other))),
            Err(error) => Err(D::Error::custom(format_args!("unknown schema: {error}"))),
        }
    }
}

pub(super) fn unknown_schema(schema: impl Display) -> String {
    format!("unknown schema {schema:.40}: this version of mptd reads schemas 1 and 2")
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
    pub fn new(sum: &Sum, count: Option<Count>) -> Self {
        let text = |poly: &MultiPoly| poly.display(sum.ring.names()).to_string();
        let components = sum
            .rows()
            .map(|(multiplicity, polys, degree)| SavedComponent {
                multiplicity,
                polynomials: polys.into_iter().map(text).collect(),
                degree: degree.map(Degree),
            });
        let form = |(m, form): &(u64, MultiPoly)| SavedForm {
            multiplicity: *m as i64,
            form: text(form),
        };
        let infinity = sum.at_infinity.as_ref();
        Self {
            schema: if sum.schema() == 1 {
                Schema::First
            } else {
                Schema::Second
            },
            variables: sum.ring.variables().to_vec(),
            common_factor: sum.common_factor.as_ref().map(text),
            conditional: sum.conditional,
            parameters: sum.ring.parameters().to_vec(),
            constants: sum.ring.constants().to_vec(),
            positive: sum.degrees.is_some(),
            count: count.map(SavedCount::from),
            components: components.collect(),
            at_infinity: infinity.map(|points| points.forms().iter().map(form).collect()),
            degrees: infinity.and_then(|points| points.degrees()),
        }
    }

    pub fn write<S: Serializer>(self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            return self.serialize(serializer);
        }
        if self.schema == Schema::Second || self.conditional || self.at_infinity.is_some() {
            let json = serde_json::to_string(&self).map_err(serde::ser::Error::custom)?;
            let envelope = Binary {
                schema: Schema::Second,
                common_factor: Some(json),
                ..Binary::default()
            };
            return envelope.serialize(serializer);
        }
        let components = self.components.into_iter().map(|c| BinaryComponent {
            multiplicity: c.multiplicity,
            polynomials: c.polynomials.try_into().unwrap_or_default(),
        });
        let binary = Binary {
            schema: self.schema,
            variables: self.variables,
            common_factor: self.common_factor,
            count: self.count,
            components: components.collect(),
        };
        binary.serialize(serializer)
    }

    pub fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return Self::deserialize(deserializer);
        }
        let binary = Binary::deserialize(deserializer)?;
        if binary.schema == Schema::Second {
            let json = binary.common_factor.unwrap_or_default();
            return serde_json::from_str(&json).map_err(D::Error::custom);
        }
        let components = binary.components.into_iter().map(|c| SavedComponent {
            multiplicity: c.multiplicity,
            polynomials: c.polynomials.into(),
            degree: None,
        });
        Ok(Self {
            variables: binary.variables,
            common_factor: binary.common_factor,
            count: binary.count,
            components: components.collect(),
            ..Self::default()
        })
    }
}

/// Binary formats may know fields only by their places, so there can be no optional ones. An answer
/// that needs more travels as JSON in the place of the common factor, under schema 2.
#[derive(Default, Serialize, Deserialize)]
struct Binary {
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
