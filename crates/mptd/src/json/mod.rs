//! Answers to and from JSON, through serde.

use std::fmt::Display;

use poly_core::text::{ParseError, Reader};
use poly_core::{Limit, Limits, MultiPoly};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::format::SCHEMA;
use crate::format::components::Parts;
use crate::{Claim, Component, Decomposition, Ledger};

/// The degree of an answer is up to the product of those of its system.
const ANSWER_DEGREE: u64 = 1 << 24;

/// An answer as it is saved. Other keys are passed over.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an answer of `mptd decompose`")]
struct Saved {
    schema: Schema,
    variables: Vec<String>,
    common_factor: Option<String>,
    count: Option<SavedCount>,
    components: Vec<SavedComponent>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "a count")]
struct SavedCount {
    #[serde(deserialize_with = "whole")]
    distinct: u64,
    #[serde(deserialize_with = "whole")]
    with_multiplicity: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a component")]
struct SavedComponent {
    #[serde(deserialize_with = "whole")]
    multiplicity: i64,
    polynomials: [String; 2],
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

/// The one format that this version knows.
pub(crate) struct Schema;

impl Serialize for Schema {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(SCHEMA)
    }
}

impl<'de> Deserialize<'de> for Schema {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match whole(deserializer) {
            Ok(SCHEMA) => Ok(Self),
            Ok(other) => Err(D::Error::custom(unknown_schema(other))),
            Err(error) => Err(D::Error::custom(format_args!("unknown schema: {error}"))),
        }
    }
}

fn unknown_schema(schema: impl Display) -> String {
    format!("unknown schema {schema:.40}: this version of mptd reads schema {SCHEMA}")
}

impl From<Parts<'_>> for Saved {
    fn from(parts: Parts<'_>) -> Self {
        let text = |poly: &MultiPoly| poly.display(parts.variables).to_string();
        let component = |component: &Component| SavedComponent {
            multiplicity: component.multiplicity(),
            polynomials: [component.lower(), component.upper()].map(text),
        };
        Self {
            schema: Schema,
            variables: parts.variables.to_vec(),
            common_factor: parts.common_factor.map(text),
            count: parts.count.map(SavedCount::from),
            components: parts.components.iter().map(component).collect(),
        }
    }
}

impl From<crate::Count> for SavedCount {
    fn from(count: crate::Count) -> Self {
        Self {
            distinct: count.distinct,
            with_multiplicity: count.with_multiplicity,
        }
    }
}

/// A saved answer with its polynomials read.
struct Opened {
    variables: Vec<String>,
    common_factor: Option<MultiPoly>,
    components: Vec<(i64, MultiPoly, MultiPoly)>,
}

impl Saved {
    fn open(&self, limits: Limits) -> Result<Opened, ParseError> {
        let pairs = self.components.iter().flat_map(|c| &c.polynomials);
        let texts = || self.common_factor.iter().chain(pairs.clone());
        // An answer outgrows its system, so what is written out in full is within bounds. Each
        // polynomial gets the share of memory that it has of the text.
        let length = texts().map(|text| text.len() as f64 + 1.0).sum::<f64>();
        let at_least = |limit, value: u64| value.max(limits.get(limit));
        let limits = limits
            .with(Limit::Degree, at_least(Limit::Degree, ANSWER_DEGREE))
            .with(
                Limit::CoefficientBits,
                at_least(Limit::CoefficientBits, 4 * length as u64),
            );
        let reader = Reader::new().variables(&self.variables).limits(limits);
        let variables = reader.read_each(&[])?.variables().to_vec();
        if variables.len() < 2 {
            return Err(ParseError::new(
                "an answer needs two or more variables",
                "list them all",
            ));
        }
        let read = |text: &str, place: &dyn Display| {
            let share = (text.len() as f64 + 1.0) / length * limits.get(Limit::Memory) as f64;
            let reader = reader
                .clone()
                .limits(limits.with(Limit::Memory, share as u64));
            let reading = reader.read(text, 1).map_err(|error| error.within(place))?;
            Ok::<_, ParseError>(reading.into_polynomials().pop().unwrap_or_default())
        };
        let component = |(i, saved): (usize, &SavedComponent)| {
            let [lower, upper] = [0, 1].map(|j| {
                let place = format_args!("components[{i}].polynomials[{j}]");
                read(&saved.polynomials[j], &place)
            });
            Ok((saved.multiplicity, lower?, upper?))
        };
        let common = self.common_factor.as_ref();
        let components = self.components.iter().enumerate().map(component);
        Ok(Opened {
            variables,
            common_factor: common
                .map(|text| read(text, &"common_factor"))
                .transpose()?,
            components: components.collect::<Result<_, ParseError>>()?,
        })
    }

    fn claim(&self, limits: Limits) -> Result<Claim, ParseError> {
        let opened = self.open(limits)?;
        let mut claim = Claim::new(opened.variables);
        if let Some(common) = opened.common_factor {
            claim = claim.common_factor(common);
        }
        if let Some(count) = self.count {
            claim = claim.count(count.distinct, count.with_multiplicity);
        }
        let add = |claim: Claim, (m, lower, upper)| claim.component(m, lower, upper);
        Ok(opened.components.into_iter().fold(claim, add))
    }

    /// Builds an answer whose components are triangular sets.
    fn build<T, E: serde::de::Error>(
        &self,
        new: fn(Vec<String>, Option<MultiPoly>, Vec<Component>) -> T,
    ) -> Result<T, E> {
        let opened = self.open(Limits::new()).map_err(E::custom)?;
        let component = |(i, (m, lower, upper))| {
            let component = Component::new(m, lower, upper);
            component.map_err(|error| E::custom(format_args!("components[{i}]: {error}")))
        };
        let components = opened.components.into_iter().enumerate().map(component);
        if opened
            .common_factor
            .as_ref()
            .is_some_and(MultiPoly::is_zero)
        {
            return Err(E::custom("the common factor is zero"));
        }
        let common = opened.common_factor.filter(|common| !common.is_constant());
        Ok(new(
            opened.variables,
            common,
            components.collect::<Result<_, E>>()?,
        ))
    }
}

impl Claim {
    /// Reads a saved answer, of this program or of another. Its polynomials may be written in any way
    /// that a [`Reader`] takes. The limits on degree and coefficients are widened to fit an answer.
    ///
    /// ```
    /// use mptd::{Claim, Limits, Options, System};
    ///
    /// let json = r#"{"schema": 1, "variables": ["x", "y"],
    ///     "components": [{"multiplicity": 1, "polynomials": ["x^2", "y/2"]}]}"#;
    /// let claim = Claim::from_json(json, Limits::new())?;
    /// assert!(mptd::verify(&System::parse("y - x^2", "y")?, &claim, &Options::new())?.is_correct());
    /// # Ok::<(), mptd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the text is not such an answer, has an unknown `schema`, or passes a limit.
    pub fn from_json(json: &str, limits: Limits) -> Result<Self, ParseError> {
        #[derive(Deserialize)]
        struct Header {
            schema: serde_json::Value,
        }
        limits.check(Limit::InputSize, json.len() as u64)?;
        let saved = serde_json::from_str::<Saved>(json).map_err(|error| {
            // Another format may fail anywhere before its `schema`.
            match serde_json::from_str::<Header>(json) {
                Ok(Header { schema }) if schema.as_f64() != Some(SCHEMA as f64) => ParseError::new(
                    unknown_schema(schema.to_string()),
                    "if a later version of mptd wrote it, use that",
                ),
                _ => ParseError::new(
                    format!("{:.300}", error.to_string()),
                    "give an answer as `mptd decompose --format json` writes it",
                ),
            }
        })?;
        saved.claim(limits)
    }
}

/// As [`Claim::from_json`], with the default limits.
impl<'de> Deserialize<'de> for Claim {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Saved::deserialize(deserializer)?
            .claim(Limits::new())
            .map_err(D::Error::custom)
    }
}

impl Serialize for Decomposition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Saved::from(Parts::from(self)).serialize(serializer)
    }
}

/// Checks the shape of the answer and its count, and takes the rest on trust: see
/// [`verify`](crate::verify()). A signed answer in the plane reads as a [`Ledger`] instead.
impl<'de> Deserialize<'de> for Decomposition {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Saved::deserialize(deserializer)?;
        let answer = saved.build(Self::new)?;
        let signed = answer.variables().len() == 2 && answer.count().is_none();
        if signed || answer.count().map(SavedCount::from) != saved.count {
            let message =
                "`count` is not that of the components; a signed answer reads as a `Ledger`";
            return Err(D::Error::custom(message));
        }
        Ok(answer)
    }
}

impl Serialize for Ledger {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Saved::from(Parts::from(self)).serialize(serializer)
    }
}

/// Reads any answer whose components are triangular sets, and passes over its count.
impl<'de> Deserialize<'de> for Ledger {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Saved::deserialize(deserializer)?.build(Self::new)
    }
}
