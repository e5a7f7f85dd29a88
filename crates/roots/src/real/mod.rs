//! Real roots: Descartes' rule on local models of the polynomial, then quadratic refinement.
//!
//! The positive axis is cut into dyadic spans. On each, the polynomial is replaced by a short
//! Taylor series with a proven error ([`model`]), and Descartes' rule is applied to that series
//! ([`descartes`]). What a model cannot decide is tried again on a smaller span with more bits, so the
//! precision is spent only where the polynomial is badly conditioned. Where that is so on much of an
//! octave, the polynomial is moved to its centre ([`recentre`]).

mod bracket;
mod descartes;
mod enclosed;
mod model;
mod recentre;
mod span;
mod terms;

use poly_core::work::{self, Phase};

use crate::arithmetic::{Ball, Evaluator};
pub(crate) use bracket::{Bracket, Dyadic};
use descartes::Finding;
pub(crate) use enclosed::isolate_enclosed;
use model::Model;
use span::Span;
use terms::Terms;

/// The precision of the first model made from integers, and the step from one to the next.
const FIRST_PRECISION: u64 = 144;
const MORE_PRECISION: u64 = 40;

/// By how many bits the largest term may grow across the span of a model.
const GROWTH_IN_DOUBLES: f64 = 10.0;
const GROWTH_IN_INTEGERS: f64 = 40.0;

/// The search gains only 56 / k bits a step on a cluster of k roots. It gives up when the models of
/// spans this many bits deep have had this many terms for each root: the complex search, which
/// jumps into clusters, then costs less.
const DEEP_BITS: u32 = 24;
const DEEP_TERMS_PER_ROOT: usize = 12;

/// A real root, and no other, lies here.
pub(crate) enum Place {
    At(Dyadic),
    Within(Bracket),
}

/// A span to search, in doubles when it has no precision.
struct Task {
    /// The index of the first task that it came from, which is a whole octave.
    octave: usize,
    negative: bool,
    span: Span,
    precision: Option<u64>,
}

/// The real roots of a squarefree polynomial with a nonzero constant term, in no fixed order. None
/// when large clusters make the search slow. Each of the `halves` of the axis says whether it is the
/// negative one.
pub(crate) fn isolate(p: &Evaluator, halves: &[bool]) -> Option<Vec<Place>> {
    isolate_below(p, halves, i64::MAX, recentre::LEVELS)
}

/// The same for the roots of modulus below 2^`top`. The polynomial may move so many more `levels`.
fn isolate_below(p: &Evaluator, halves: &[bool], top: i64, levels: u32) -> Option<Vec<Place>> {
    let terms = Terms::new(p.poly());
    let mut octaves = Vec::new();
    for span in terms
        .octaves()
        .into_iter()
        .filter(|span| span.exponent < top)
    {
        octaves.extend(halves.iter().map(|&negative| (span.clone(), negative)));
    }
    let task = |(octave, (span, negative))| Task {
        octave,
        negative,
        span,
        precision: None,
    };
    let mut tasks = Vec::from_iter(octaves.iter().cloned().enumerate().map(task));
    let phase = Phase::start("isolating real roots", None);
    let mut places = Vec::from_iter(octaves.iter().map(|_| Vec::new()));
    let (mut budget, mut may_move) = (DEEP_TERMS_PER_ROOT * p.degree(), levels > 0);
    while !tasks.is_empty() {
        // Doubles go as far as they can first.
        let in_doubles = tasks.iter().any(|task| task.precision.is_none());
        if !in_doubles && std::mem::take(&mut may_move) {
            tasks.sort_by_key(|task| task.octave);
            let open = tasks.chunk_by(|a, b| a.octave == b.octave);
            let is_hard =
                |open: &&[Task]| recentre::pays(p, &terms, &octaves[open[0].octave].0, open);
            let hard = Vec::from_iter(open.filter(is_hard).map(|open| open[0].octave));
            let found = work::map(hard.len(), (p.degree() as u64).pow(2) * 20, |k| {
                let (span, negative) = &octaves[hard[k]];
                recentre::isolate(p, span, *negative, levels - 1)
            });
            for (&octave, found) in hard.iter().zip(found) {
                places[octave] = found?;
            }
            tasks.retain(|task| !hard.contains(&task.octave));
            continue;
        }
        let is_due = |task: &mut Task| task.precision.is_none() == in_doubles;
        let due = Vec::from_iter(tasks.extract_if(.., is_due));
        let cost = due[0].precision.map_or(10, |bits| 4 * bits) * p.degree() as u64;
        let outcomes = work::map(due.len(), cost, |i| search(p, &terms, &due[i]));
        for (task, (found, open, length)) in due.into_iter().zip(outcomes) {
            if task.span.start.significant_bits() > DEEP_BITS && !open.is_empty() {
                budget = budget.checked_sub(length)?;
            }
            places[task.octave].extend(found);
            tasks.extend(open);
        }
        phase.step();
    }
    Some(places.into_iter().flatten().collect())
}

/// The real root in `ball`, which is 8 radii away from zero and from every other root.
pub(crate) fn place_in(p: &Evaluator, ball: &Ball) -> Place {
    if ball.radius.is_zero() {
        return Place::At(Dyadic::new(ball.re.clone(), ball.exponent));
    }
    // The radius is shorter than a span, so the span of its centre and those beside it cover it.
    let exponent = ball.radius.exponent() + 1;
    let middle = ball.re.clone().abs() >> (exponent - ball.exponent) as isize;
    let spans = [0, -1, 1].map(|step: i32| Span {
        start: middle.clone() + step,
        exponent,
    });
    let found = spans
        .into_iter()
        .find_map(|span| by_ends(p, span, ball.re.is_negative()));
    found.expect("a simple root changes the sign")
}

/// The roots that one model finds in a span, the parts of it that are left open, and the length of
/// the model.
///
/// A span owns its end nearer to zero and not the other, so no root is found twice.
fn search(p: &Evaluator, terms: &Terms, task: &Task) -> (Vec<Place>, Vec<Task>, usize) {
    let Task { negative, span, .. } = task;
    let retry = |span, precision| Task {
        octave: task.octave,
        negative: *negative,
        span,
        precision,
    };
    let halves = |precision| span.halves().map(|half| retry(half, precision)).into();
    let limit = task
        .precision
        .map_or(GROWTH_IN_DOUBLES, |_| GROWTH_IN_INTEGERS);
    let window = terms.window(span, task.precision.unwrap_or(model::WINDOW_BITS));
    if window.growth > limit {
        return (Vec::new(), halves(task.precision), 0);
    }
    let (model, precision) = match task.precision {
        None => (Model::in_doubles(terms, &window, span, *negative), None),
        Some(least) => {
            let (model, used) = Model::in_integers(terms, span, *negative, least);
            (model, Some(used))
        }
    };
    let next = Some(precision.map_or(FIRST_PRECISION, |bits| bits + MORE_PRECISION));
    let (mut places, mut open) = (Vec::new(), Vec::new());
    for (part, finding) in descartes::subdivide(&model) {
        let piece = span.part(part);
        match finding {
            Finding::Open if part.depth == 0 && precision.is_some() => open = halves(precision),
            Finding::Open => open.push(retry(piece, next)),
            Finding::Root { rising } => {
                places.push(Place::Within(Bracket::new(piece, *negative, rising)))
            }
            Finding::Monotone => places.extend(by_ends(p, piece, *negative)),
        }
    }
    (places, open, model.coeffs.len())
}

/// The root in a span that holds at most one, from the exact signs at its ends.
fn by_ends(p: &Evaluator, span: Span, negative: bool) -> Option<Place> {
    let [inner, outer] = [0, 1].map(|step: u32| {
        let end = span.start.clone() + step;
        Dyadic::new(if negative { -end } else { end }, span.exponent)
    });
    let sign = inner.value(p, 1, &mut 0).re.cmp0();
    if sign.is_eq() {
        return Some(Place::At(inner));
    }
    let crosses = outer.value(p, 1, &mut 0).re.cmp0() == sign.reverse();
    crosses.then(|| Place::Within(Bracket::new(span, negative, sign.is_lt())))
}
