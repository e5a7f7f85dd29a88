//! Pictures of curves, as SVG.

mod conjugates;
mod layout;
mod legend;
mod svg;
mod trace;
mod window;

use poly_core::text::{Condition, Relation};
use poly_core::{Limits, MultiPoly, Rational, work};

use crate::real::{self, Exactness};
use crate::{Curve, Error, Graph, Vertex};
pub use conjugates::Constants;
use svg::{Drawing, Mark, Pen, Picture};
use trace::{DIGITS, Layer};
use window::{Window, digits_for, fraction};

/// With more singular points in sight than this, the commonest kind is named in the legend alone.
const MOST_LABELS: usize = 24;

/// The window leaves out turning points further than this many diameters from the solutions of a
/// system, or from the singular points and bounded components of one curve.
const SYSTEM_REACH: u32 = 3;
const CURVE_REACH: u32 = 20;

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
    window: Option<Window>,
}

/// The real solutions of a system, as a picture needs them.
#[doc(hidden)]
pub struct Solved {
    /// The curve that all the equations share.
    pub common_factor: Option<MultiPoly>,
    /// How many complex solutions lie at infinity, if those count.
    pub at_infinity: u64,
    /// The place of each point, its multiplicity, and its coordinates as text.
    pub points: Vec<([Rational; 2], u64, String)>,
}

impl Default for Plot {
    fn default() -> Self {
        Self::new()
    }
}

impl Plot {
    /// Axes named x and y, and a window that fits the points where the curve turns or is singular.
    pub fn new() -> Self {
        let variables = ["x", "y"].map(Into::into);
        let window = None;
        Self { variables, window }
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
        let mut layers = layers(curve)?;
        let graph =
            |digits| real::graph(&curve.reduced, curve.critical()?, digits, Exactness::Rough);
        // Factors of different multiplicities meet in further singular points.
        let mut whole = (layers.len() > 1).then(|| graph(DIGITS)).transpose()?;
        let window = self.window.clone().unwrap_or_else(|| {
            let core = core(whole.as_ref().unwrap_or(&layers[0].graph));
            let landmarks = layers.iter().flat_map(Layer::landmarks);
            window::fit(&core, &Vec::from_iter(landmarks), CURVE_REACH)
        });
        if whole.is_some() && digits_for(&window) > DIGITS {
            whole = Some(graph(digits_for(&window))?);
        }
        let powers = curve.parts.iter().map(|(part, e)| part.pow(*e as u32));
        let f = powers.fold(MultiPoly::one(), |product, power| product * power);
        let caption = legend::equation("", &f, &self.variables, "=");
        let drawing = drawing(Pen::ONLY, caption, &mut layers, &window)?;
        let vertices = whole.as_ref().unwrap_or(&layers[0].graph).vertices();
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
    pub fn system<E>(
        &self,
        equations: &[MultiPoly],
        conditions: &[Condition],
        constants: Option<&Constants>,
        limits: Limits,
        solve: impl Fn(u32) -> Result<Solved, E>,
        convert: impl Fn(Error) -> E,
    ) -> Result<String, E> {
        self.check_window().map_err(&convert)?;
        let mut solved = solve(DIGITS)?;
        let common = solved.common_factor.clone().filter(|_| equations.len() > 1);
        let shared = match equations.len() {
            2 => "on both curves: ",
            _ => "on all curves: ",
        };
        let curves = (equations.iter().enumerate()).map(|(i, f)| (Pen::nth(i), "", f));
        let curves = Vec::from_iter(curves.chain(common.iter().map(|c| (Pen::COMMON, shared, c))));
        let nanos = |f: &MultiPoly| 100 * (f.total_degree().unwrap_or(0) as u64).saturating_pow(3);
        let symbols = constants.map_or(&[][..], |constants| constants.names);
        let (names, plane) = (
            [symbols, &self.variables].concat(),
            [0, 1].map(|i| symbols.len() + i),
        );
        let found = work::map(curves.len(), nanos(&equations[0]), |i| {
            let (f, degrees) = (curves[i].2, curves[i].2.degrees());
            let is_rational = degrees
                .iter()
                .take(symbols.len())
                .all(|&degree| degree == 0);
            match constants {
                _ if degrees
                    .iter()
                    .skip(symbols.len())
                    .all(|&degree| degree == 0) =>
                {
                    Ok(Vec::new())
                }
                Some(constants) if !is_rational => constants.layers(f, limits),
                _ => layers(&Curve::with_limits(&f.gather(&plane), limits)?),
            }
        });
        let found: Result<Vec<_>, _> = found.into_iter().collect();
        let mut found = found.map_err(&convert)?;
        let window = self.window.clone().unwrap_or_else(|| {
            let places = Vec::from_iter(solved.points.iter().map(|point| point.0.clone()));
            let landmarks = found.iter().flatten().flat_map(Layer::landmarks);
            window::fit(&places, &Vec::from_iter(landmarks), SYSTEM_REACH)
        });
        if digits_for(&window) > DIGITS {
            solved = solve(digits_for(&window))?;
        }
        let marks = solved.points.iter().filter_map(|(place, m, text)| {
            mark(
                place,
                m.to_string(),
                format!("{text}, multiplicity {m}"),
                &window,
            )
        });
        let marks = Vec::from_iter(marks);
        let mut drawings = Vec::new();
        for (&(pen, prefix, f), layers) in curves.iter().zip(&mut found) {
            let caption = legend::equation(prefix, f, &names, "=");
            drawings.push(drawing(pen, caption, layers, &window).map_err(&convert)?);
        }
        let notes = conditions.iter().map(|condition| {
            let relation = match condition.relation {
                Relation::NonZero => "≠",
                Relation::Positive => ">",
                Relation::NonNegative => "≥",
            };
            legend::equation(
                "solutions only where ",
                &condition.polynomial,
                &names,
                relation,
            )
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
            notes: notes.chain(far).collect(),
            drawings,
            window,
            marks,
        };
        Ok(picture.to_svg())
    }

    fn check_window(&self) -> Result<(), Error> {
        let is_empty = self.window.iter().flatten().any(|[low, high]| low >= high);
        (!is_empty).then_some(()).ok_or(Error::EmptyWindow)
    }
}

fn drawing(
    pen: Pen,
    caption: String,
    layers: &mut [Layer],
    window: &Window,
) -> Result<Drawing, Error> {
    let traces = layers.iter_mut().map(|layer| layer.trace(window));
    let traces = traces.collect::<Result<_, _>>()?;
    Ok(Drawing {
        pen,
        caption,
        traces,
    })
}

/// One layer for the factors of each multiplicity.
fn layers(curve: &Curve) -> Result<Vec<Layer>, Error> {
    let layer = |(part, multiplicity): &(MultiPoly, usize)| {
        let alone = match curve.parts.len() {
            1 => curve.clone(),
            _ => Curve::by_algorithm(part, curve.reduced.algorithm, curve.reduced.limits)?,
        };
        Layer::new(alone, *multiplicity)
    };
    curve.parts.iter().map(layer).collect()
}

/// The places of the vertices that are singular, or on a bounded component.
fn core(graph: &Graph) -> Vec<[Rational; 2]> {
    let mut places = Vec::new();
    for piece in graph.pieces() {
        let mut ends = piece
            .edges
            .iter()
            .flat_map(|&e| graph.edges()[e].vertices());
        let is_bounded = ends.all(|end| end.is_some());
        let vertices = piece.vertices.iter().map(|&v| &graph.vertices()[v]);
        let kept = vertices.filter(|vertex| is_bounded || vertex.multiplicity() > 1);
        places.extend(kept.map(|vertex| vertex.near.clone()));
    }
    places
}

/// The mark of a point, if it is in the window.
fn mark(place: &[Rational; 2], label: String, title: String, window: &Window) -> Option<Mark> {
    let at = [0, 1].map(|axis| fraction(&place[axis], &window[axis]));
    let is_inside = at.iter().all(|t| (-1e-5..=1.0 + 1e-5).contains(t));
    is_inside.then_some(Mark { at, label, title })
}

/// The mark of a singular point.
fn named(vertex: &Vertex, window: &Window) -> Option<Mark> {
    let ([x, y], shape) = (vertex.point(), vertex.shape);
    let title = format!(
        "({x}, {y}), multiplicity {}, Milnor number {}, delta {}, branches {}",
        shape.multiplicity,
        shape.milnor(),
        shape.delta,
        shape.branches
    );
    let label = (vertex.name()).unwrap_or_else(|| format!("m{}", shape.multiplicity));
    mark(&vertex.near, label, title, window)
}
