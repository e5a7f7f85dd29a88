//! A coordinate to and from JSON, through serde.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Coordinate;

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a coordinate")]
struct SavedCoordinate {
    re: String,
    im: String,
    radius: String,
    exact: Option<String>,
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
