//! Pictures of curves and of systems.

use mptd_curve::{Constants, Plot, Solved};
use mptd_roots::internal::list_points;
use poly_core::text::Reader;
use poly_core::{MultiPoly, Rational};

use super::{converted, of_system};
use crate::ring::Coefficients;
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
/// Those of [`solve`](crate::solve()), and [`Error::Unsupported`] for a window that is empty.
pub fn plot(system: &System, choices: &PlotOptions) -> Result<String, Error> {
    let (system, options) = (system.clone().in_plane(), &choices.options);
    system.require_plane()?;
    let [x, y] = [0, 1].map(|i| &system.variables()[i]);
    let plot = choices.plot.clone().variables(x, y);
    let solve = |digits| {
        let choices = SolveOptions::from(options.clone()).real_only(true);
        let answer = crate::solve(&system, &choices.digits(digits))?;
        let points = answer.solutions().iter().map(marked);
        Ok::<_, Error>(Solved {
            common_factor: answer.common_factor().cloned(),
            at_infinity: answer.at_infinity().map_or(0, |far| far.count().distinct),
            points: points.collect::<Result<_, _>>()?,
        })
    };
    let (equations, conditions, limits) = (system.equations(), system.conditions(), options.limits);
    let draw = |constants: Option<&Constants>| {
        plot.system(equations, conditions, constants, limits, solve, converted)
    };
    if let Coefficients::Constants(field) = &system.ring().coefficients {
        let solve = |equations: &[MultiPoly], digits| {
            let (_, sets) = field.point_sets(&options.algorithm(), equations, &[], true)?;
            Ok(list_points(&sets, digits))
        };
        let constants = Constants {
            names: system.constants(),
            tower: field.numbers().tower(),
            solve: &solve,
        };
        return options.run(|| draw(Some(&constants)))?;
    }
    options.run(|| match (equations, conditions) {
        ([_], []) => {
            (of_system(&system, options).and_then(|curve| plot.curve(&curve))).map_err(converted)
        }
        _ => draw(None),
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
