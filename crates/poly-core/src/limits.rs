//! Bounds on the size of a problem, checked before the work is done.

use std::fmt;

/// One of the bounds in [`Limits`]. It displays as its name, such as `input-size`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes of text. 256 MiB by default, and never more than 2 GiB.
    InputSize,
    /// Brackets open at once. 10,000 by default.
    Nesting,
    /// Distinct variables. 256 by default.
    Variables,
    /// The degree of a polynomial in any one variable. 100,000 by default, and never more than
    /// 2^31 - 1.
    Degree,
    /// Bits in a numerator or denominator of the input. 10,000,000 by default, and never more than
    /// 2^31 - 1.
    CoefficientBits,
    /// Bytes that a step is predicted to need. 4 GiB by default.
    Memory,
}

impl Limit {
    /// The most that the representations can hold.
    fn ceiling(self) -> u64 {
        match self {
            Self::InputSize | Self::Degree | Self::CoefficientBits => i32::MAX as u64,
            Self::Nesting | Self::Variables | Self::Memory => u64::MAX - 1,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InputSize => "input-size",
            Self::Nesting => "nesting",
            Self::Variables => "variables",
            Self::Degree => "degree",
            Self::CoefficientBits => "coefficient-bits",
            Self::Memory => "memory",
        })
    }
}

/// A value for each [`Limit`].
///
/// ```
/// use poly_core::{Limit, Limits};
///
/// let limits = Limits::new().with(Limit::Degree, 50);
/// assert!(limits.check(Limit::Degree, 50).is_ok());
/// assert_eq!(limits.check(Limit::Degree, 51).unwrap_err().limit(), Limit::Degree);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([u64; 6]);

impl Limits {
    /// The default limits.
    pub fn new() -> Self {
        Self([0; 6])
            .with(Limit::InputSize, 256 << 20)
            .with(Limit::Nesting, 10_000)
            .with(Limit::Variables, 256)
            .with(Limit::Degree, 100_000)
            .with(Limit::CoefficientBits, 10_000_000)
            .with(Limit::Memory, 4 << 30)
    }

    /// Sets one limit, to at most what that [`Limit`] can be.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = value.min(limit.ceiling());
        self
    }

    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// Compares a need with a limit. `u64::MAX` stands for a need too great to count.
    ///
    /// # Errors
    ///
    /// [`LimitExceeded`] when `needed` is above the limit.
    pub fn check(&self, limit: Limit, needed: u64) -> Result<(), LimitExceeded> {
        let allowed = self.get(limit);
        if needed <= allowed {
            return Ok(());
        }
        Err(LimitExceeded {
            limit,
            allowed,
            needed,
            fixed: false,
        })
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// A problem is larger than a [`Limit`] allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub struct LimitExceeded {
    limit: Limit,
    allowed: u64,
    needed: u64,
    fixed: bool,
}

impl LimitExceeded {
    /// The limit that was passed.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// Whether the bound is the engine's own, so that raising the limit does not help.
    #[doc(hidden)]
    pub fn is_fixed(&self) -> bool {
        self.fixed
    }

    /// Compares a need with a bound that cannot be raised.
    pub(crate) fn check_fixed(limit: Limit, allowed: u64, needed: u64) -> Result<(), Self> {
        let fixed = true;
        match needed <= allowed {
            true => Ok(()),
            false => Err(Self {
                limit,
                allowed,
                needed,
                fixed,
            }),
        }
    }
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |amount: u64| match self.limit {
            Limit::InputSize | Limit::Memory => bytes(amount),
            _ => amount.to_string(),
        };
        let whose = if self.fixed { "engine's own " } else { "" };
        write!(
            f,
            "the {whose}{} limit of {}",
            self.limit,
            show(self.allowed)
        )?;
        match self.limit {
            _ if self.needed >= u64::MAX - 1 => write!(f, " is far exceeded"),
            // These are counted only until they pass the limit.
            Limit::InputSize | Limit::Nesting | Limit::Variables => write!(f, " is exceeded"),
            Limit::Degree => write!(f, " is exceeded: {} is needed", self.needed),
            _ => write!(f, " is exceeded: about {} needed", show(self.needed)),
        }
    }
}

fn bytes(amount: u64) -> String {
    let units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    let power = amount.max(1).ilog2() / 10;
    let value = amount as f64 / (1u64 << (10 * power)) as f64;
    format!(
        "{} {}",
        (value * 10.0).round() / 10.0,
        units[power as usize]
    )
}
