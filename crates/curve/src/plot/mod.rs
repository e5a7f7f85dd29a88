//! Pictures of curves, as SVG.

mod constants;
mod fit;
mod layer;
mod layout;
mod legend;
mod svg;
mod trace;
mod window;

use mptd_roots::Coordinate;
use poly_core::text::{Condition, Relation};
use poly_core::{MultiPoly, Rational, work};

use crate::locus::place;
use crate::real::{self, Exactness};
use crate::{Curve, Error, FieldSolver, Solved, Vertex};
use layer::Layer;
use svg::{Drawing, Mark, Pen, Picture};
use window::{Viewport, digits_for, fraction};

/// The digits to which points are found, unless the window is so small that it needs more.
const DIGITS: u32 = 15;

/// With more singular points in sight than this, the commonest kind is named in the legend alone.
const MOST_LABELS: usize = 24;

/// Choices for a picture, and the way to make one.
///
/// ```
/// use mptd_curve::{Curve, MultiPoly, Plot};
///
/// let [x, y] = [0, 1].map(MultiPoly::variable);
/// let cusp = Curve::new(&(y.pow(2) - x.pow(3)))?;
/// let svg = Plot::new().window([-1, 2], [-2, 2]).curve(&cusp)?;
/// assert!(svg.starts_with("<svg") && svg.contains(">A2<"));
/// # Ok::<(), mptd_curve::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    variables: [String; 2],
    window: Option<Viewport>,
    typed: Vec<Option<String>>,
}

impl Default for Plot {
    fn default() -> Self {
        Self::new()
    }
}

impl Plot {
    /// Axes named x and y, and a window that shows each real component and the asymptotes.
    pub fn new() -> Self {
        Self {
            variables: ["x", "y"].map(Into::into),
            window: None,
            typed: Vec::new(),
        }
    }

    /// How each equation was typed, where that is known.
    #[doc(hidden)]
    #[must_use]
    pub fn typed(mut self, equations: Vec<Option<String>>) -> Self {
        self.typed = equations;
        self
    }

    /// Names the two variables.
    #[must_use]
    pub fn variables(mut self, x: impl Into<String>, y: impl Into<String>) -> Self {
        self.variables = [x.into(), y.into()];
        self
    }

    /// Shows the part of the plane between the least and greatest `x`, and likewise `y`.
    #[must_use]
    pub fn window(mut self, x: [impl Into<Rational>; 2], y: [impl Into<Rational>; 2]) -> Self {
        self.window = Some([x.map(Into::into), y.map(Into::into)]);
        self
    }

    /// One curve with its real singular points named, as an SVG document.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyWindow`], and [`Error::Limit`] for the limits of the curve.
    pub fn curve(&self, curve: &Curve) -> Result<String, Error> {
        self.check_window()?;
        let powers = curve.parts.iter().map(|(part, e)| part.pow(*e as u32));
        let f = powers.fold(MultiPoly::one(), |product, power| product * power);
        let (whole, layers, window) = self.framed(f.bits(), |digits, noise| {
            let layers = Layer::of_parts(curve, digits)?;
            // Factors of different multiplicities meet in further singular points.
            let whole = match &layers[..] {
                [layer] => layer.graph.clone(),
                _ => real::graph(&curve.reduced, curve.critical()?, digits, Exactness::Rough)?,
            };
            let singular = whole.vertices().iter().filter(|v| v.multiplicity() > 1);
            let places = Vec::from_iter(singular.map(|v| v.near.clone()));
            let fit = || fit::around_curves(&places, &Vec::from_iter(&layers), noise);
            let window = self.window.clone().unwrap_or_else(fit);
            Ok::<_, Error>((whole, layers, window))
        })?;
        let caption = legend::equation("", &f, self.text(0), &self.variables);
        let drawing = drawing(Pen::ONLY, caption, &layers, &window);
        let vertices = whole.vertices();
        let singular = Vec::from_iter(vertices.iter().filter(|v| v.multiplicity() > 1));
        let mut marks = Vec::from_iter(singular.iter().filter_map(|v| named(v, &window)));
        let mut notes = Vec::new();
        if marks.iter().any(|mark| mark.label.starts_with('m')) {
            notes.push("m and a number: the multiplicity, where there is no ADE name".to_owned());
        }
        if marks.len() > MOST_LABELS
            && let Some(common) = legend::commonest(marks.iter().map(|mark| &mark.label))
        {
            let alike = marks.iter_mut().filter(|mark| mark.label == common);
            alike.for_each(|mark| mark.label.clear());
            notes.push(format!("those with no label are {common}"));
        }
        let picture = Picture {
            summary: legend::singular_points(singular.len(), marks.len()),
            variables: self.variables.clone(),
            drawings: vec![drawing],
            window,
            marks,
            notes,
        };
        Ok(picture.to_svg())
    }

    /// The curves of some equations, and the points that `solve` gives to any number of digits.
    /// The `conditions` are those that the points meet.
    #[doc(hidden)]
    pub fn system<E: From<Error> + Send>(
        &self,
        equations: &[MultiPoly],
        conditions: &[Condition],
        solver: &FieldSolver<E>,
        solve: impl Fn(u32) -> Result<Solved, E>,
    ) -> Result<String, E> {
        self.check_window()?;
        let names = [solver.constants, &self.variables].concat();
        let bits = equations.iter().map(MultiPoly::bits).max().unwrap_or(0);
        let degree = equations[0].total_degree().unwrap_or(0) as u64;
        let (solved, layers, window) = self.framed(bits, |digits, noise| {
            let solved = solve(digits)?;
            let common = solved.common_factor.iter().filter(|_| equations.len() > 1);
            let curves = Vec::from_iter(equations.iter().chain(common));
            let layers = work::map(curves.len(), 100 * degree.saturating_pow(3), |i| {
                solver.layers(curves[i], digits)
            });
            let layers = layers.into_iter().collect::<Result<Vec<_>, E>>()?;
            let places = Vec::from_iter(solved.points.iter().map(place));
            let all = Vec::from_iter(layers.iter().flatten());
            let window = self.window.clone().unwrap_or_else(|| match places.len() {
                0 | 1 => fit::around_curves(&places, &all, noise),
                _ => fit::around_solutions(&places, &all, noise),
            });
            Ok::<_, E>((solved, layers, window))
        })?;
        let marks = solved.points.iter().filter_map(|point| {
            let [x, y] = [0, 1].map(|i| Coordinate::from(&point.coordinates[i]));
            let title = format!("({x}, {y}), multiplicity {}", point.multiplicity);
            mark(
                &place(point),
                point.multiplicity.to_string(),
                title,
                &window,
            )
        });
        let marks = Vec::from_iter(marks);
        let shared = match equations.len() {
            2 => "on both curves: ",
            _ => "on all curves: ",
        };
        let curves = (equations.iter().enumerate()).map(|(i, f)| (Pen::nth(i), "", f));
        let curves = curves.chain(
            solved
                .common_factor
                .iter()
                .map(|c| (Pen::COMMON, shared, c)),
        );
        let drawings = (curves.zip(&layers).enumerate()).map(|(i, ((pen, prefix, f), layers))| {
            let caption = legend::equation(prefix, f, self.text(i), &names);
            drawing(pen, caption, layers, &window)
        });
        let drawings = Vec::from_iter(drawings);
        let rounded = (layers.iter().flatten()).find_map(|layer| layer.rounded_to);
        let rounded = rounded.map(|digits| format!("drawn with coefficients of {digits} digits"));
        let notes = conditions.iter().map(|condition| {
            let relation = match condition.relation {
                Relation::NonZero => "≠",
                Relation::Positive => ">",
                Relation::NonNegative => "≥",
            };
            let formula = condition.polynomial.display(&names).to_string();
            let formula = legend::typeset("solutions only where ", &formula, &names);
            format!("{formula} {relation} 0")
        });
        let far = solved.at_infinity;
        let far = (far > 0).then(|| format!("points at infinity, real or not: {far}"));
        let has_curve = solved.common_factor.is_some();
        let picture = Picture {
            summary: match equations {
                [_] if has_curve => "no solutions apart from the curve".into(),
                _ => legend::solutions(solved.points.len(), marks.len(), has_curve),
            },
            variables: self.variables.clone(),
            notes: notes.chain(far).chain(rounded).collect(),
            drawings,
            window,
            marks,
        };
        Ok(picture.to_svg())
    }

    /// Raises the digits until they are enough for the window that `scene` gives with them.
    ///
    /// Equal coordinates differ by their rounding errors, and a window that fits those asks for ever
    /// more digits. So once the digits are many for coefficients of this many `bits`, `scene` gets
    /// them a second time, as the level below which a difference is noise.
    fn framed<A, B, E>(
        &self,
        bits: u32,
        scene: impl Fn(u32, Option<u32>) -> Result<(A, B, Viewport), E>,
    ) -> Result<(A, B, Viewport), E> {
        let mut digits = self.window.as_ref().map_or(0, digits_for).max(DIGITS);
        loop {
            let found = scene(digits, (digits >= 2 * DIGITS + bits).then_some(digits))?;
            match digits_for(&found.2) {
                needed if needed <= digits => return Ok(found),
                needed => digits = needed.max(2 * digits),
            }
        }
    }

    fn text(&self, equation: usize) -> Option<&str> {
        self.typed.get(equation)?.as_deref()
    }

    fn check_window(&self) -> Result<(), Error> {
        let is_empty = self.window.iter().flatten().any(|[low, high]| low >= high);
        (!is_empty).then_some(()).ok_or(Error::EmptyWindow)
    }
}

fn drawing(pen: Pen, caption: String, layers: &[Layer], window: &Viewport) -> Drawing {
    let traces = layers.iter().map(|layer| layer.trace(window)).collect();
    Drawing {
        pen,
        caption,
        traces,
    }
}

/// The mark of a point, if it is in the window.
fn mark(place: &[Rational; 2], label: String, title: String, window: &Viewport) -> Option<Mark> {
    let at = [0, 1].map(|axis| fraction(&place[axis], &window[axis]));
    let is_inside = at.iter().all(|t| (-1e-5..=1.0 + 1e-5).contains(t));
    is_inside.then_some(Mark { at, label, title })
}

/// The mark of a singular point.
fn named(vertex: &Vertex, window: &Viewport) -> Option<Mark> {
    let ([x, y], invariants) = (vertex.point(), vertex.invariants);
    let title = format!(
        "({x}, {y}), multiplicity {}, Milnor number {}, delta {}, branches {}",
        invariants.multiplicity,
        invariants.milnor(),
        invariants.delta,
        invariants.branches
    );
    let label = (vertex.name()).unwrap_or_else(|| format!("m{}", invariants.multiplicity));
    mark(&vertex.near, label, title, window)
}
