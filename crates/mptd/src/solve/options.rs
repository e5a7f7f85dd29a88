//! What `solve` is asked for.

use crate::Options;

/// Choices for [`solve`](crate::solve()). The engine, the control and the limits come from an [`Options`].
///
/// ```
/// use mptd::{Engine, Options, SolveOptions};
///
/// let real = SolveOptions::new().real_only(true).digits(50);
/// let classical = SolveOptions::from(Options::new().engine(Engine::Prs));
/// ```
#[derive(Clone, Debug)]
pub struct SolveOptions {
    pub(super) options: Options,
    pub(super) real_only: bool,
    pub(super) digits: u32,
    pub(super) exact: bool,
}

impl SolveOptions {
    /// All complex solutions, to 15 digits.
    pub fn new() -> Self {
        Options::new().into()
    }

    /// Whether to find the real solutions alone, which is far quicker. A system with an inequality
    /// or a real domain always asks for that.
    #[must_use]
    pub fn real_only(mut self, real_only: bool) -> Self {
        self.real_only = real_only;
        self
    }

    /// Asks for radii of at most 10^-`digits` times the modulus of each coordinate.
    #[must_use]
    pub fn digits(mut self, digits: u32) -> Self {
        self.digits = digits;
        self
    }

    /// Whether to give each coordinate its [minimal polynomial](crate::Coordinate::minimal_polynomial)
    /// and, where a readable one exists, a [formula](crate::Coordinate::formula). Digits are added if
    /// those asked for do not tell a coordinate from the other roots.
    ///
    /// ```
    /// let system = mptd::System::parse("x^2 + y^2 - 1", "y - x")?;
    /// let answer = mptd::solve(&system, &mptd::SolveOptions::new().exact(true))?;
    /// let x = &answer.solutions()[1].coordinates()[0];
    /// assert_eq!(x.formula().map(|formula| formula.as_str()), Some("sqrt(2)/2"));
    /// # Ok::<(), mptd::Error>(())
    /// ```
    #[must_use]
    pub fn exact(mut self, exact: bool) -> Self {
        self.exact = exact;
        self
    }
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Options> for SolveOptions {
    fn from(options: Options) -> Self {
        Self {
            options,
            real_only: false,
            digits: 15,
            exact: false,
        }
    }
}
