//! The values of x at which the real curve changes, in order, and what happens at each.

use mptd_roots::Root;
use mptd_roots::internal::{PointsAbove, RationalY, isolate, rough_isolate, vanishing_at};
use poly_core::work::{self, checkpoint};
use poly_core::{Rational, UniPoly};

use super::Exactness;
use super::column::interval;
use crate::critical::{Class, Reduced};
use crate::integers::{log2, rounded, squarefree_part, values};

/// Roots that agree to this many bits are tested for equality.
const SUSPICIOUS_BITS: u32 = 56;

/// A real x with critical points above it, which may be complex, or with a vertical asymptote.
pub struct Event {
    pub x: Root,
    /// The critical points, by the index of their class.
    pub fibres: Vec<(usize, PointsAbove)>,
    /// How many leading coefficients of g vanish, and so how many roots in y go to infinity.
    pub lost: usize,
    /// Whether the whole vertical line lies in the curve.
    pub is_line: bool,
}

impl Event {
    fn new(x: Root) -> Self {
        Self {
            x,
            fibres: Vec::new(),
            lost: 0,
            is_line: false,
        }
    }
}

/// The events of a curve, ascending, in disjoint intervals.
pub fn events(curve: &Reduced, classes: &[Class], exactness: Exactness) -> Vec<Event> {
    let rational_y = (exactness == Exactness::Proven).then(|| {
        let pair = [curve.g.clone(), &curve.g.derivative_y() * &curve.lines];
        RationalY::new(&pair, prs::resultant)
    });
    let roots = |p: &UniPoly| match exactness {
        Exactness::Proven => isolate(p, true),
        Exactness::Rough => rough_isolate(p),
    };
    let mut events = Vec::new();
    for (index, class) in classes.iter().enumerate() {
        let component = (class.intersection, class.p.clone(), class.h.clone());
        for fibre in PointsAbove::real(component, rational_y.as_ref()) {
            let mut event = Event::new(fibre.x().clone());
            event.fibres.push((index, fibre));
            events.push(event);
        }
    }
    for x in roots(&curve.lines) {
        let is_line = true;
        events.push(Event {
            is_line,
            ..Event::new(x)
        });
    }
    let mut top_down = curve.g.coeffs().iter().rev();
    let mut vanishing = top_down.next().map_or_else(UniPoly::one, squarefree_part);
    for (lost, next) in (1..).zip(top_down) {
        let further = vanishing.primitive_gcd(next);
        let here = vanishing.checked_div(&further).expect("a gcd divides");
        events.extend(roots(&here).into_iter().map(|x| Event {
            lost,
            ..Event::new(x)
        }));
        vanishing = further;
    }
    arrange(events)
}

/// Sorts events, and merges those with one x.
fn arrange(mut events: Vec<Event>) -> Vec<Event> {
    let refined = work::map(events.len(), 50_000, |i| {
        let mut x = events[i].x.clone();
        x.refine(SUSPICIOUS_BITS);
        x
    });
    (events.iter_mut().zip(refined)).for_each(|(event, x)| event.x = x);
    let (mut bits, mut crowded) = (SUSPICIOUS_BITS, true);
    while crowded {
        (bits, crowded) = (2 * bits, false);
        events.sort_by_cached_key(|event| event.x.center().0);
        events.dedup_by(|next, event| {
            checkpoint();
            let ([a, b], [c, d]) = (interval(&event.x), interval(&next.x));
            if b < c {
                return false;
            }
            let shared = polynomial(&event.x).primitive_gcd(&polynomial(&next.x));
            let is_same = changes_sign(shared, [&a.max(c), &b.min(d)]);
            if is_same {
                event.fibres.append(&mut next.fibres);
                event.lost += next.lost;
                event.is_line |= next.is_line;
            } else {
                crowded = true;
                event.x.refine(bits);
                next.x.refine(bits);
            }
            is_same
        });
    }
    events
}

/// The polynomial whose only root in its interval this is.
pub fn polynomial(root: &Root) -> UniPoly {
    (root.polynomial().cloned()).unwrap_or_else(|| vanishing_at(&root.center().0))
}

/// Whether `poly` vanishes at one of `ends`, or has opposite signs there.
fn changes_sign(poly: UniPoly, ends: [&Rational; 2]) -> bool {
    let poly = [poly];
    let [left, right] = ends.map(|x| values(&poly, x)[0].cmp0());
    left != right || left.is_eq()
}

/// A number within 2^`exponent` of a root, and a multiple of that.
pub fn approximation(root: &mut Root, exponent: i64) -> Rational {
    let size = log2(&root.center().0);
    root.refine((size + 3 - exponent).max(1) as u32);
    rounded(&root.center().0, exponent)
}
