//! Classes of singular points, as they are reported.

use std::cmp::Reverse;

use mptd_roots::internal::{rational_roots, vanishing_at};
use mpvariety::Component;
use poly_core::internal::taylor_shift;
use poly_core::{BiPoly, Integer, MultiPoly, Rational, UniPoly};

use crate::Error;
use crate::critical::{Class, Reduced};
use crate::error::limit;
use crate::infinity::Direction;
use crate::integers::values;
use crate::local::Invariants;
use crate::newton::is_binomial;

/// Singular points of the projective closure, over C, that share all their invariants. Each
/// invariant is that of one point. A rational point is always in a class of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Singularity {
    count: u64,
    at_infinity: bool,
    polynomials: Vec<MultiPoly>,
    invariants: Invariants,
    tjurina: u64,
    point: Option<[Rational; 2]>,
    tangents: Vec<(MultiPoly, usize)>,
}

impl Singularity {
    /// How many complex points the class has.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whether they lie on the line at infinity.
    pub fn is_at_infinity(&self) -> bool {
        self.at_infinity
    }

    /// Where they are: the triangular set p(x), h(x, y), or at infinity one binary form whose roots
    /// are the points \[x : y : 0\].
    pub fn polynomials(&self) -> &[MultiPoly] {
        &self.polynomials
    }

    /// The coordinates of a rational point: (x, y), or at infinity the integers of \[x : y : 0\].
    pub fn point(&self) -> Option<&[Rational; 2]> {
        self.point.as_ref()
    }

    /// The least order of a derivative that does not vanish.
    pub fn multiplicity(&self) -> u64 {
        self.invariants.multiplicity
    }

    /// The Milnor number: the dimension of the local ring modulo f_x and f_y.
    pub fn milnor(&self) -> u64 {
        self.invariants.milnor()
    }

    /// The Tjurina number: the dimension of the local ring modulo f, f_x and f_y.
    pub fn tjurina(&self) -> u64 {
        self.tjurina
    }

    /// The delta invariant: what the point takes from the genus.
    pub fn delta(&self) -> u64 {
        self.invariants.delta
    }

    /// The number of complex branches.
    pub fn branches(&self) -> u64 {
        self.invariants.branches
    }

    /// The name of a simple singularity, such as `A1` for a node, `A2` for a cusp, `D4` or `E6`.
    pub fn name(&self) -> Option<String> {
        self.invariants.name()
    }

    /// At a rational point, the factors over Q of the tangent cone, with their exponents. A factor
    /// of degree k is k conjugate lines, and a constant stands for the line at infinity. Empty for
    /// any other class.
    pub fn tangents(&self) -> &[(MultiPoly, usize)] {
        &self.tangents
    }
}

/// The affine classes, the worst first, and then those at infinity. With `factor` each is an orbit.
pub(crate) fn list(
    curve: &Reduced,
    critical: &[Class],
    infinite: &[Direction],
    factor: bool,
) -> Result<Vec<Singularity>, Error> {
    let (mut found, f) = (Vec::new(), curve.polynomial());
    let [x, y] = [0, 1].map(MultiPoly::variable);
    for class in critical
        .iter()
        .filter(|class| class.invariants.multiplicity > 1)
    {
        let tjurina = match class.p == UniPoly::x() && class.h == BiPoly::y() && is_binomial(&f) {
            true => class.invariants.milnor(),
            false => curve
                .orbit(class)
                .tjurina(class.invariants, class.ramification)?,
        };
        let entry = |count, polynomials, point, tangents| Singularity {
            at_infinity: false,
            invariants: class.invariants,
            count,
            polynomials,
            tjurina,
            point,
            tangents,
        };
        let (points, others) = rational_points(curve, class, factor)?;
        for point in points {
            let lines = [(&x, &point[0]), (&y, &point[1])]
                .map(|(v, c)| v * c.denom() - MultiPoly::constant(c.numer()));
            let tangents = tangents(&f, &point, class.invariants, &lines);
            found.push(entry(1, lines.into(), Some(point), tangents));
        }
        for component in others {
            let (p, h) = (component.lower().clone(), component.upper().clone());
            let count = p.degree(0).unwrap_or(0) * h.degree(1).unwrap_or(0);
            found.push(entry(count as u64, vec![p, h], None, Vec::new()));
        }
    }
    for direction in infinite {
        let (invariants, slopes) = (direction.invariants, direction.slopes.coeffs());
        let axes = [x.clone(), y.clone()];
        let [across, along] = if direction.vertical { [1, 0] } else { [0, 1] };
        let form = binary_form(&direction.slopes, &[across, along].map(|i| axes[i].clone()));
        let (mut point, mut lines) = (None, Vec::new());
        if let [constant, lead] = slopes {
            let at = [Rational::new(), -Rational::from((constant, lead))];
            let ends = [lead.clone(), -constant.clone()];
            point = Some([across, along].map(|i| ends[i].clone().into()));
            let forms = [MultiPoly::one(), form.clone()];
            lines = tangents(&direction.chart, &at, invariants, &forms);
        }
        let tjurina = match direction.at_origin().is_some_and(is_binomial) {
            true => invariants.milnor(),
            false => direction.with_orbit(curve.limits, |o| {
                o.tjurina(invariants, direction.ramification)
            })?,
        };
        found.push(Singularity {
            count: direction.count(),
            at_infinity: true,
            polynomials: vec![form.into_primitive()],
            tjurina,
            tangents: lines,
            invariants,
            point,
        });
    }
    found.sort_by_cached_key(|class| {
        let size = Reverse((class.multiplicity(), class.milnor()));
        (class.at_infinity, size, class.count, class.point.clone())
    });
    Ok(found)
}

/// The rational points of a class, and the components of its other points.
fn rational_points(
    curve: &Reduced,
    class: &Class,
    factor: bool,
) -> Result<(Vec<[Rational; 2]>, Vec<Component>), Error> {
    let entry = |m, p: UniPoly, h: BiPoly| Component::new(m, p.into(), h.into()).map_err(limit);
    let (mut points, mut ledger) = (
        Vec::new(),
        vec![entry(1, class.p.clone(), class.h.clone())?],
    );
    for x in rational_roots(&class.p) {
        let ys = rational_roots(&UniPoly::new(values(class.h.coeffs(), &x)));
        if let Some(h) = ys.iter().map(vanishing_at).reduce(|a, b| a * b) {
            ledger.push(entry(-1, vanishing_at(&x), BiPoly::from(h).transpose())?);
        }
        points.extend(ys.into_iter().map(|y| [x.clone(), y]));
    }
    if points.len() as u64 == class.count() {
        ledger.clear();
    } else if factor || !points.is_empty() {
        ledger = curve
            .algorithm
            .factor(factor)
            .cancel(ledger)
            .map_err(limit)?;
    }
    Ok((points, ledger))
}

/// u^n p(v/u), for p of degree n.
fn binary_form(p: &UniPoly, [u, v]: &[MultiPoly; 2]) -> MultiPoly {
    let (mut sum, mut power) = (MultiPoly::zero(), MultiPoly::one());
    for c in p.coeffs().iter().rev() {
        sum = sum * v + &power * c;
        power *= u.clone();
    }
    sum
}

/// The factors of the tangent cone of `f` at `point`, in the two primitive `lines` through it.
fn tangents(
    f: &BiPoly,
    point: &[Rational; 2],
    invariants: Invariants,
    lines: &[MultiPoly; 2],
) -> Vec<(MultiPoly, usize)> {
    let (m, width) = (
        invariants.multiplicity as usize,
        f.degree_x().unwrap_or(0) + 1,
    );
    let about = |coeffs, c: &Rational, count| taylor_shift(coeffs, c.numer(), c.denom(), count);
    let shifted = |row: &UniPoly| {
        let mut row = row.coeffs().to_vec();
        row.resize(width, Integer::new());
        about(row, &point[0], m + 1)
    };
    let cone: UniPoly = if point.iter().all(Rational::is_zero) {
        let rows = f.coeffs().iter().zip((0..=m).rev());
        rows.map(|(row, i)| row.coeffs().get(i).cloned().unwrap_or_default())
            .collect()
    } else {
        let rows = Vec::from_iter(f.coeffs().iter().map(shifted));
        let coefficient = |j: usize| {
            let column = rows.iter().map(|row| row[m - j].clone());
            about(column.collect(), &point[1], j + 1).swap_remove(j)
        };
        (0..=m).map(coefficient).collect()
    };
    let upright = m + 1 - cone.coeffs().len();
    let slanted = cone.factor().into_iter();
    let slanted = slanted.map(|(p, exponent)| (binary_form(&p, lines).into_primitive(), exponent));
    let upright = (upright > 0).then(|| (lines[0].clone(), upright));
    upright.into_iter().chain(slanted).collect()
}
