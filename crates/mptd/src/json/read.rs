//! Decompositions, ledgers and claims through serde.

use poly_core::text::ParseError;
use poly_core::{Limit, Limits};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::polynomials::malformed;
use super::saved::{Binary, Saved, SavedCount, Schema, unknown_schema};
use crate::decomposition::Sum;
use crate::{Claim, Count, Decomposition, Ledger};

impl Claim {
    /// Reads a saved answer of `decompose` or `solve`, of this program or of another. Its polynomials may be written in any way
    /// that a [`Reader`](crate::Reader) takes. The limits on degree and coefficients are widened to fit
    /// an answer.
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
        #[cfg(feature = "solve")]
        if let Some(claim) = Self::of_solutions(json) {
            return claim;
        }
        let saved = serde_json::from_str::<Saved>(json).map_err(|error| {
            // Another format may fail anywhere before its `schema`.
            match serde_json::from_str::<Header>(json) {
                Ok(Header { schema }) if !matches!(schema.as_f64(), Some(1.0 | 2.0 | 3.0)) => {
                    ParseError::new(
                        unknown_schema(schema.to_string()),
                        "if a later version of mptd wrote it, use that",
                    )
                }
                _ => malformed(format!("{:.300}", error.to_string())),
            }
        })?;
        Ok(saved.open(limits)?.claim(&saved))
    }

    /// The claim of an answer of `solve`, if the text is one.
    #[cfg(feature = "solve")]
    fn of_solutions(json: &str) -> Option<Result<Self, ParseError>> {
        #[derive(Deserialize)]
        struct Keys {
            solutions: Option<serde::de::IgnoredAny>,
            components: Option<serde::de::IgnoredAny>,
            parameters: Option<serde::de::IgnoredAny>,
        }
        let keys = serde_json::from_str::<Keys>(json).ok()?;
        keys.solutions.filter(|_| keys.components.is_none())?;
        let claim = match keys.parameters {
            Some(_) => serde_json::from_str::<crate::Symbolic>(json).map(|answer| (&answer).into()),
            None => serde_json::from_str::<crate::Solutions>(json).map(|answer| (&answer).into()),
        };
        Some(claim.map_err(|error| {
            let remedy = "give an answer as `mptd solve --format json` writes it";
            ParseError::new(format!("{:.300}", error.to_string()), remedy)
        }))
    }
}

/// As [`Claim::from_json`], with the default limits.
impl<'de> Deserialize<'de> for Claim {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Saved::read(deserializer)?;
        let opened = saved.open(Limits::new()).map_err(D::Error::custom)?;
        Ok(opened.claim(&saved))
    }
}

fn write<S: Serializer>(sum: &Sum, count: Option<Count>, serializer: S) -> Result<S::Ok, S::Error> {
    match serializer.is_human_readable() {
        true => sum.json(count).serialize(serializer),
        false => Binary::new(sum, count).serialize(serializer),
    }
}

impl Serialize for Decomposition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write(&self.0, self.count(), serializer)
    }
}

/// Checks the shape of the answer and its count, and takes the rest on trust: see
/// [`verify`](crate::verify()). A signed answer in the plane reads as a [`Ledger`] instead.
impl<'de> Deserialize<'de> for Decomposition {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Saved::read(deserializer)?;
        let answer = Self(saved.sum()?);
        let signed = answer.0.has_points() && answer.count().is_none();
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
        write(&self.0, None, serializer)
    }
}

/// Reads any answer of format 1 whose components are triangular sets, and passes over its count.
impl<'de> Deserialize<'de> for Ledger {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Saved::read(deserializer)?;
        if saved.schema != Schema::First {
            return Err(D::Error::custom(
                "an answer of schema 2 or 3 reads as a `Decomposition`",
            ));
        }
        saved.sum().map(Self)
    }
}
