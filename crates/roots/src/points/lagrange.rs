//! The values of polynomials at all roots of p together, from few bits of each root.
//!
//! Where L bits cancel in h, ball arithmetic needs L more bits of a root. Lagrange's formula shows
//! that far fewer do. Let p have the simple roots a(j) and a degree n above that of h, and let M be the
//! greatest |h(a) / p'(a)|. If z is so near to a = a(i) that s = Σ |z - a| / |a - a(j)|, over the other
//! roots, is at most 0.07, then
//!
//! ```text
//! h(z) - h(a) = h(a) (l(i, z) - 1) + Σ h(a(j)) l(j, z),
//! |h(z) - h(a)|  <=  (e^s - 1 + s e^s) M |p'(a)|  <=  2.12 s M |p'(a)|,
//! ```
//!
//! where l are Lagrange's polynomials. The same inequality bounds M by 1.18 times the greatest
//! |h(z) / p'(a)| that was computed. When h / p' is a coordinate, M is the size of that coordinate.

use poly_core::work;

use crate::Root;
use crate::arithmetic::{Ball, LANES_DEGREE, Size};
use crate::complex::{Nodes, Target};

/// Bits of the roots beyond those that are wanted of the values.
const GUARD_BITS: u64 = 16;

/// Above this many bits, one root at a time costs no more.
const MOST_BITS: u64 = 1000;

/// The other roots, as seen from one. Both sizes are good to 7%.
struct Surroundings {
    /// The least distance.
    nearest: Size,
    /// |p'|, as the product of all distances.
    slope: Size,
    /// With this many bits, the root is known to 1 / 32n of the least distance.
    bits: u64,
}

/// The value of each of the `polys` at each of the `roots`, where that pays.
///
/// The `roots` are those of the polynomial with this `derivative`: all of them or, if it and the `polys`
/// are real and so `paired`, all but those below the axis.
/// A value that is `wanted`, by the indices of its root and its polynomial, must not be zero, and has
/// `bits` bits.
pub(super) fn values_at_roots<P: Target>(
    derivative: &P,
    (roots, paired): (&mut [Root], bool),
    polys: &[&P],
    bits: u64,
    wanted: impl Fn(usize, usize) -> bool,
) -> Option<Vec<Vec<Ball>>> {
    let degree = derivative.degree() + 1;
    let count: usize = roots
        .iter()
        .map(|a| 1 + usize::from(paired && !a.is_real()))
        .sum();
    let applies = count == degree && polys.iter().all(|h| h.degree() < degree);
    (applies && degree >= LANES_DEGREE && bits <= MOST_BITS).then_some(())?;
    let around = surroundings(derivative, roots, paired);
    let mut accuracies = Vec::from_iter(around.iter().map(|a| a.bits + bits + GUARD_BITS));
    let mut balls = vec![Ball::ZERO; roots.len()];
    let mut at_centres = vec![vec![Ball::ZERO; roots.len()]; polys.len()];
    let (mut values, mut open) = (
        vec![Vec::new(); roots.len()],
        Vec::from_iter(0..roots.len()),
    );
    while !open.is_empty() {
        let goals = (roots.iter_mut().zip(&accuracies).zip(&around))
            .map(|((root, &bits), around)| (root, bits, around.nearest));
        Root::refine_all(goals.collect());
        let mut points = Vec::new();
        for &i in &open {
            balls[i] = roots[i].enclosure(accuracies[i]).rounded(accuracies[i] + 4);
            let loss = derivative.largest_term(&balls[i]) - around[i].slope.log2();
            let precision = accuracies[i] - around[i].bits + loss as u64 + GUARD_BITS;
            points.push((balls[i].centre(), precision));
        }
        let points = Vec::from_iter(points.iter().map(|(z, precision)| (z, *precision)));
        open.iter().for_each(|&i| values[i].clear());
        for (h, at_centres) in polys.iter().zip(&mut at_centres) {
            for (&i, value) in open.iter().zip(h.values(&points)) {
                at_centres[i] = value;
            }
            let ratios = (at_centres.iter().zip(&around)).map(|(v, a)| v.upper() / a.slope);
            // 2.12 times 1.18, and 1.07 for each of three sizes, is less than 4.
            let scale = ratios.fold(Size::ZERO, Size::max) * Size::new(degree as f64, 2);
            for &i in &open {
                let bound =
                    (scale * around[i].slope / around[i].nearest).min(steepness(*h, &balls[i]));
                let radius = at_centres[i].radius + bound * balls[i].radius;
                values[i].push(at_centres[i].clone().with_radius(radius));
            }
        }
        open.retain(|&i| {
            let known = (0..polys.len()).filter(|&k| wanted(i, k));
            let least = known.map(|k| values[i][k].accuracy()).min();
            let Some(least) = least.filter(|&least| least < bits as i64) else {
                return false;
            };
            accuracies[i] += match least {
                ..2 => accuracies[i],
                _ => bits - least as u64 + GUARD_BITS,
            };
            true
        });
    }
    Some(values)
}

/// A bound on the derivative of `h` on `z`, from its largest term. It is zero if `z` is a point.
fn steepness(h: &impl Target, z: &Ball) -> Size {
    if z.radius.is_zero() || h.degree() == 0 {
        return Size::ZERO;
    }
    let degree = h.degree() as f64;
    Size::new(degree * degree, h.largest_term(z).ceil() as i64) / z.upper().down()
}

/// Refines the `roots` until the distances between their centres are as good as the true ones.
fn surroundings(derivative: &impl Target, roots: &mut [Root], paired: bool) -> Vec<Surroundings> {
    let degree = derivative.degree() + 1;
    let lead = derivative.rough_coeffs()[degree - 1].abs() / Size::new(degree as f64, 0);
    let mut order = Vec::from_iter(0..roots.len());
    order.sort_by_key(|&i| roots[i].is_real());
    let moving = order.partition_point(|&i| !paired || !roots[i].is_real());
    let mut precision = 64;
    loop {
        let balls = Vec::from_iter(order.iter().map(|&i| roots[i].enclosure(precision)));
        let nodes = Nodes::new(&balls[..moving], paired.then(|| balls[moving..].to_vec()));
        let mut found = work::map(balls.len(), degree as u64, |k| {
            let (ball, view) = (
                &balls[k],
                nodes.view(k + if k < moving { 0 } else { moving }),
            );
            let depth = ball.upper().exponent() - view.nearest.exponent();
            let around = Surroundings {
                nearest: view.nearest,
                slope: lead * view.product.abs(),
                bits: depth.max(0) as u64 + u64::from(degree.ilog2()) + 8,
            };
            (order[k], ball.accuracy() >= around.bits as i64, around)
        });
        found.sort_by_key(|entry| entry.0);
        if found.iter().all(|entry| entry.1) {
            return found.into_iter().map(|entry| entry.2).collect();
        }
        let refined = work::map(roots.len(), degree as u64 * precision, |i| {
            let mut root = roots[i].clone();
            root.ball(precision.min(found[i].2.bits + 4));
            root
        });
        roots.clone_from_slice(&refined);
        precision *= 2;
    }
}

#[cfg(test)]
mod tests {
    use poly_core::UniPoly;
    use rug::Integer;

    use super::*;
    use crate::arithmetic::Evaluator;
    use crate::isolate::isolate;

    /// Far from zero many bits cancel. Some roots are rational, close together, tiny or huge.
    #[test]
    fn values_hold_those_at_long_roots() {
        for seed in poly_core::internal::seeds(12) {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let mut random = |length: usize| {
                UniPoly::new(
                    (0..length)
                        .map(|_| Integer::from(rng.i16(..) | 1))
                        .collect(),
                )
            };
            let [p, h, short] = [random(29), random(32), random(3)];
            let far = |f: &UniPoly| {
                let line = UniPoly::new(vec![(-(seed as i64 % 40)).into(), 1.into()]);
                let step = |sum: UniPoly, c: &Integer| sum * &line + UniPoly::constant(c.clone());
                f.coeffs().iter().rfold(UniPoly::zero(), step)
            };
            let special = [
                "x*(3*x - 1)*(x^2 - 2)",
                "(10^30*(x^2 + 2)^2 + 1)*(10^40*(x - 5)^2 - 3)",
                "(10^50*x^2 + x + 1)*(x^2 - 3*10^50)",
            ];
            let p = far(&p) * special[seed as usize % 3].parse::<UniPoly>().unwrap();
            let polys = [p.derivative(), far(&h), short].map(Evaluator::new);
            let mut roots = isolate(&p, false);
            let values = values_at_roots(
                &polys[0],
                (&mut roots, true),
                &polys.each_ref(),
                60,
                |_, _| true,
            );
            for (root, values) in roots.iter_mut().zip(values.unwrap()) {
                for (h, value) in polys.iter().zip(values) {
                    let plain = h.value(&root.ball(3000), 3000);
                    let is_inside = value.offset(&plain).upper() <= value.radius + plain.radius;
                    assert!(is_inside && value.accuracy() >= 60, "seed {seed}");
                }
            }
        }
    }
}
