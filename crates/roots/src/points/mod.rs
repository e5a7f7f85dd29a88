//! From components m × [p, h] to points in decimal, with enough digits to tell them apart as they
//! are printed.

mod fibre;
mod heights;
mod signs;
mod stalk;

use std::cmp::Ordering;

use poly_core::work::{self, Phase};

pub use fibre::{Fibre, ball_roots};
pub use heights::Heights;
pub use signs::Restricted;
pub use stalk::{Bunch, Point, Stalk, specialise, vanishing_at};

/// The points of all `stalks`, which must be distinct: real ones first, then by x, then by y.
pub fn written(stalks: &[impl Bunch], digits: u32) -> Vec<Point> {
    let mut digits = vec![digits; stalks.len()];
    let mut pending: Vec<_> = (0..stalks.len()).collect();
    // Each point with the index of its stalk.
    let mut points: Vec<(Point, usize)> = Vec::new();
    while !pending.is_empty() {
        let phase = Phase::start("refining solutions", Some(pending.len()));
        let total: u64 = pending.iter().map(|&i| stalks[i].nanos(digits[i])).sum();
        let fresh = work::map(pending.len(), total / pending.len() as u64, |k| {
            let points = stalks[pending[k]].points(digits[pending[k]]);
            phase.step();
            points
        });
        for (&i, fresh) in pending.iter().zip(fresh) {
            points.extend(fresh.into_iter().map(|point| (point, i)));
        }
        pending = crowded(&mut points);
        points.retain(|(_, i)| pending.binary_search(i).is_err());
        for &i in &pending {
            digits[i] += digits[i] / 2 + 4;
        }
    }
    let mut points: Vec<_> = points.into_iter().map(|(point, _)| point).collect();
    points.sort_by(order);
    points
}

fn order(a: &Point, b: &Point) -> Ordering {
    (b.real.cmp(&a.real))
        .then_with(|| a.x.decimal.cmp_centres(&b.x.decimal))
        .then_with(|| a.y.decimal.cmp_centres(&b.y.decimal))
}

/// The stalks, ascending, with a point whose discs both meet those of another point.
fn crowded(points: &mut [(Point, usize)]) -> Vec<usize> {
    points.sort_by(|a, b| a.0.x.decimal.cmp_left_edges(&b.0.x.decimal));
    let mut stalks = Vec::new();
    for (k, (a, i)) in points.iter().enumerate() {
        work::checkpoint();
        let within_reach = |(b, _): &&(Point, usize)| !a.x.decimal.is_left_of(&b.x.decimal);
        for (b, j) in points[k + 1..].iter().take_while(within_reach) {
            if !a.y.decimal.is_apart(&b.y.decimal) && !a.x.decimal.is_apart(&b.x.decimal) {
                stalks.extend([*i, *j]);
            }
        }
    }
    stalks.sort_unstable();
    stalks.dedup();
    stalks
}
