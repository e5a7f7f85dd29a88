//! The real points of a plane curve, as paths for a picture.
//!
//! No grid of signs is used, since it misses repeated factors, isolated points and thin features.
//! The curve is cut, exactly, wherever a branch ends or turns. Between two cuts the branches are
//! disjoint graphs of monotone functions, so certified roots on vertical lines connect in order,
//! and each branch stays in the boxes that its samples span. At a cut, all that shows is vertical.

mod slivers;
mod strip;

use mptd_roots::real_roots;
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, MultiPoly, Rational, UniPoly};

use crate::solve::{Dense, Point, dense, dense_components, points};
use crate::{Error, Options};

/// The digits to which turning points are first found.
const DIGITS: u32 = 15;

/// A singular point is isolated, to the eye, when no branch ends within this part of the window.
const NEAR: f64 = 1.0 / 1000.0;

/// A rectangle: the least and greatest x, then the least and greatest y.
pub type Window = [[Rational; 2]; 2];

/// The factors of one multiplicity inside a window, which is mapped to the unit square.
#[derive(Clone, Debug)]
pub struct Trace {
    /// How many times these factors occur.
    pub multiplicity: usize,
    /// Pieces of the curve. They may end just outside the square.
    pub paths: Vec<Vec<[f64; 2]>>,
    /// Real points that no path passes through.
    pub isolated: Vec<[f64; 2]>,
}

/// A plane curve, ready to be traced.
#[derive(Debug)]
pub struct Curve(Vec<Layer>);

/// The product of the factors of one multiplicity.
#[derive(Debug)]
struct Layer {
    multiplicity: usize,
    /// The vertical lines, as a polynomial in x; the horizontal ones, as a polynomial in y.
    lines: [UniPoly; 2],
    rest: BiPoly,
    /// The derivatives of `rest` in y and in x, and the components where each meets it.
    turns: [(BiPoly, Vec<Dense>); 2],
}

impl Curve {
    /// The curve `poly` = 0. For the zero polynomial there is nothing to trace.
    pub fn new(poly: &MultiPoly, options: &Options) -> Result<Self, Error> {
        let parts = poly.squarefree().into_iter();
        let layers = parts.map(|(part, times)| Layer::new(&part, times, options));
        layers.collect::<Result<_, _>>().map(Self)
    }

    /// Some real points, roughly, that show where the curve lies: those where it turns or is
    /// singular, and otherwise those on the axes.
    pub fn landmarks(&self) -> Vec<[Rational; 2]> {
        let of_layer = |layer: &Layer| {
            let turns = [0, 1].map(|which| layer.turning(which, DIGITS)).concat();
            if turns.is_empty() {
                layer.intercepts()
            } else {
                turns
            }
        };
        self.0.iter().flat_map(of_layer).collect()
    }

    /// What is visible in `window`, whose sides must be longer than zero.
    pub fn trace(&self, window: &Window) -> Vec<Trace> {
        self.0.iter().map(|layer| layer.trace(window)).collect()
    }
}

impl Layer {
    fn new(squarefree: &MultiPoly, multiplicity: usize, options: &Options) -> Result<Self, Error> {
        let (vertical, rest) = dense(squarefree, options)?.split_content();
        let (horizontal, rest) = rest.transpose().split_content();
        let rest = rest.transpose();
        let turn = |derivative: BiPoly| match dense_components(
            &rest.clone().into(),
            &derivative.clone().into(),
            options,
        ) {
            Ok(components) => Ok((derivative, components)),
            Err(mpvariety::Error::Limit(limit)) => Err(limit),
            Err(other) => unreachable!("a factor of a derivative is repeated or a line: {other}"),
        };
        Ok(Self {
            multiplicity,
            lines: [vertical, horizontal],
            turns: [turn(rest.derivative_y())?, turn(rest.derivative_x())?],
            rest,
        })
    }

    /// The real points where the derivative in y (0) or in x (1) vanishes.
    fn turning(&self, which: usize, digits: u32) -> Vec<[Rational; 2]> {
        let (derivative, components) = &self.turns[which];
        let found = points([&self.rest, derivative], components.clone(), true, digits);
        let centre = |Point { x, y, .. }| [x, y].map(|number| number.decimal.real_part());
        found.into_iter().map(centre).collect()
    }

    fn intercepts(&self) -> Vec<[Rational; 2]> {
        let mut points = Vec::new();
        for (axis, curve) in [self.rest.clone(), self.rest.transpose()]
            .iter()
            .enumerate()
        {
            let on_axis = &curve.coeffs()[0] * &self.lines[axis];
            for mut root in real_roots(&on_axis).unwrap_or_default() {
                let mut point: [Rational; 2] = Default::default();
                point[axis] = root.decimal(DIGITS).real_part();
                points.push(point);
            }
        }
        points
    }

    /// The branches of `rest`, with ends at `turns`: the points where a derivative vanishes.
    fn branches(&self, turns: &[[f64; 2]], window: &Window) -> Vec<Vec<[f64; 2]>> {
        let (slivers, transposed) = (slivers::slivers(self, &window[0]), self.rest.transpose());
        let phase = Phase::start("tracing curves", Some(slivers.len()));
        let traced = work::map(slivers.len(), 1_000_000, |i| {
            let mut paths =
                slivers::segments([&self.rest, &transposed], &slivers[i], turns, window);
            if let Some(next) = slivers.get(i + 1) {
                paths.extend(strip::branches(
                    &self.rest,
                    [&slivers[i][1], &next[0]],
                    window,
                ));
            }
            phase.step();
            paths
        });
        traced.concat()
    }

    fn trace(&self, window: &Window) -> Trace {
        let [mut isolated, turns] = [0, 1].map(|which| {
            let in_square = |point: [_; 2]| [0, 1].map(|i| fraction(&point[i], &window[i]));
            Vec::from_iter(
                self.turning(which, digits_for(window))
                    .into_iter()
                    .map(in_square),
            )
        });
        let mut paths = self.branches(&[&isolated[..], &turns].concat(), window);
        isolated.retain(|point| {
            let near = |end: &[f64; 2]| (end[0] - point[0]).hypot(end[1] - point[1]) < NEAR;
            let mut ends = paths.iter().flat_map(|path| [path.first(), path.last()]);
            point.iter().all(|t| (0.0..=1.0).contains(t)) && !ends.any(|end| end.is_some_and(near))
        });
        for (axis, lines) in self.lines.iter().enumerate() {
            for mut root in real_roots(lines).unwrap_or_default() {
                root.refine(bits_for(&window[axis]));
                let t = fraction(&root.center().0, &window[axis]);
                let ends = [0.0, 1.0].map(|s| if axis == 0 { [t, s] } else { [s, t] });
                paths.extend((0.0..=1.0).contains(&t).then(|| ends.to_vec()));
            }
        }
        Trace {
            multiplicity: self.multiplicity,
            paths,
            isolated,
        }
    }
}

/// Where `value` lies in `range`: 0 at one end and 1 at the other.
pub fn fraction(value: &Rational, [low, high]: &[Rational; 2]) -> f64 {
    (Rational::from(value - low) / Rational::from(high - low)).to_f64()
}

/// log2 |`value`|, to within 1.
fn log2(value: &Rational) -> i64 {
    i64::from(value.numer().significant_bits()) - i64::from(value.denom().significant_bits())
}

/// The relative accuracy that places a number of `range` to a small part of a pixel.
fn bits_for([low, high]: &[Rational; 2]) -> u32 {
    let reach = Rational::from(low.abs_ref()).max(high.abs_ref().into());
    (log2(&(reach / Rational::from(high - low))).max(0) + 18) as u32
}

/// The significant digits that place a point of `window` to a small part of a pixel.
pub fn digits_for(window: &Window) -> u32 {
    bits_for(&window[0]).max(bits_for(&window[1])) / 3
}
