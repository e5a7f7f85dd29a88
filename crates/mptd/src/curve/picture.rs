//! Pictures of curves and of systems.

use mptd_curve::{Plot, Solved};
use poly_core::Rational;
use poly_core::text::Reader;

use super::{converted, of_system, require_rational_plane};
use crate::{Error, Options, Solution, SolveOptions, System};

/// Choices for [`plot`]. The control and the limits come from an [`Options`].
#[derive(Clone, Debug, Default)]
pub struct PlotOptions {
    options: Options,
    plot: Plot,
}

impl PlotOptions {
    /// A window that fits the real solutions, and the points where the curves turn.
    pub fn new() -> Self {
        Self::default()
    }

    /// Shows the part of the plane between the least and greatest `x`, and likewise `y`.
    #[must_use]
    pub fn window(mut self, x: [impl Into<Rational>; 2], y: [impl Into<Rational>; 2]) -> Self {
        self.plot = self.plot.window(x, y);
        self
    }
}

impl From<Options> for PlotOptions {
    fn from(options: Options) -> Self {
        let plot = Plot::new();
        Self { options, plot }
    }
}

/// Draws a system as an SVG document: one equation with its singular points named, or several with
/// their real solutions and multiplicities.
///
/// ```
/// let system = mptd::System::parse("y^2 - x^3", "x^2 + y^2 - x")?;
/// let svg = mptd::plot(&system, &mptd::PlotOptions::new().window([-1, 2], [-1, 1]))?;
/// assert!(svg.contains("3 real solutions"));
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`solve`](crate::solve()), and [`Error::Unsupported`] for algebraic constants and for a
/// window that is empty.
pub fn plot(system: &System, choices: &PlotOptions) -> Result<String, Error> {
    let (system, options) = (system.clone().in_plane(), &choices.options);
    require_rational_plane(&system, "plot")?;
    let [x, y] = [0, 1].map(|i| &system.variables()[i]);
    let plot = choices.plot.clone().variables(x, y);
    let solve = |digits| {
        let choices = SolveOptions::from(options.clone()).real_only(true);
        let answer = crate::solve(&system, &choices.digits(digits))?;
        let points = answer.solutions().iter().map(marked);
        Ok::<_, Error>(Solved {
            common_factor: answer.common_factor().cloned(),
            points: points.collect::<Result<_, _>>()?,
        })
    };
    options.run(|| match (system.equations(), system.conditions()) {
        ([_], []) => {
            (of_system(&system, options).and_then(|curve| plot.curve(&curve))).map_err(converted)
        }
        (equations, conditions) => {
            plot.system(equations, conditions, options.limits, solve, converted)
        }
    })?
}

fn marked(solution: &Solution) -> Result<([Rational; 2], u64, String), Error> {
    let [x, y] = solution.point();
    let place = [
        Reader::new().read_number(x.re())?,
        Reader::new().read_number(y.re())?,
    ];
    Ok((place, solution.multiplicity(), format!("({x}, {y})")))
}
