//! Pictures of curves and of systems.

use mptd_curve::Plot;
use poly_core::text::Reader;
use poly_core::{MultiPoly, Rational};

use super::of_system;
use super::solver::{real_solutions, with_solver};
use crate::{Error, Options, System};

/// A legend looks at so many pieces of the input, of at most so many bytes.
const MOST_PIECES: usize = 64;
const LONGEST_PIECE: usize = 400;

/// Choices for [`plot`]. The control and the limits come from an [`Options`].
#[derive(Clone, Debug, Default)]
pub struct PlotOptions {
    options: Options,
    plot: Plot,
    pieces: Vec<String>,
}

impl PlotOptions {
    /// A window that fits the real solutions, or else every real component and the asymptotes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Shows the part of the plane between the least and greatest `x`, and likewise `y`.
    #[must_use]
    pub fn window(mut self, x: [impl Into<Rational>; 2], y: [impl Into<Rational>; 2]) -> Self {
        self.plot = self.plot.window(x, y);
        self
    }

    /// Gives the `texts` from which the system was read. The legend shows an equation as it stands
    /// in them, if it is written out there.
    #[must_use]
    pub fn source(mut self, texts: &[&str]) -> Self {
        let pieces =
            (texts.iter()).flat_map(|text| text.split([',', ';', '\n', '[', ']', '{', '}']));
        let formulas = pieces
            .filter_map(|piece| piece.rsplit(":=").next())
            .map(str::trim);
        let is_plain = |c: char| c.is_alphanumeric() || " _+-−*/^().=".contains(c);
        let plain = formulas
            .filter(|text| (1..=LONGEST_PIECE).contains(&text.len()) && text.chars().all(is_plain));
        self.pieces = plain.take(MOST_PIECES).map(Into::into).collect();
        self
    }

    /// For each equation, a piece of the source that reads as that equation.
    fn typed(&self, system: &System) -> Vec<Option<String>> {
        let reader = Reader::new().variables(system.variables());
        let reader = reader.limits(self.options.limits);
        let shown = |system: &System, f: &MultiPoly| {
            f.primitive().display(system.ring().names()).to_string()
        };
        let readings = self.pieces.iter().filter_map(|piece| {
            // In `f = x^2 + y^2 - 1` the left side is only a name.
            let is_name = |side: &str| {
                side.starts_with(char::is_alphabetic)
                    && side.chars().all(char::is_alphanumeric)
                    && !system.variables().iter().any(|name| name == side)
            };
            let named = piece
                .split_once('=')
                .filter(|sides| is_name(sides.0.trim()));
            let text = named.map_or(&piece[..], |sides| sides.1);
            let alone = System::read_all(&reader, &[text]).ok()?;
            (alone.equations().len() == 1).then(|| (shown(&alone, alone.f()), text))
        });
        let readings = Vec::from_iter(readings);
        let typed = system.equations().iter().map(|f| {
            let wanted = readings.first().map(|_| shown(system, f))?;
            Some(
                readings
                    .iter()
                    .find(|reading| reading.0 == wanted)?
                    .1
                    .into(),
            )
        });
        typed.collect()
    }
}

impl From<Options> for PlotOptions {
    fn from(options: Options) -> Self {
        Self {
            options,
            ..Self::default()
        }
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
    with_solver(&system, options, |solver| {
        let plot = choices
            .plot
            .clone()
            .variables(x, y)
            .typed(choices.typed(&system));
        let solve = |digits| real_solutions(&system, options, digits);
        match (system.equations(), system.conditions(), system.constants()) {
            ([_], [], []) => Ok(plot.curve(&of_system(&system, options)?)?),
            (equations, conditions, _) => plot.system(equations, conditions, solver, solve),
        }
    })
}
