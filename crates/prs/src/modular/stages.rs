//! Where the subresultant chain is interpolated on its way down.
//!
//! The first steps of Euclid's algorithm cost the most at each point, but their remainders have low
//! degrees in x. So a *stage* finds `S_k` and `S_(k-1)` at the few points that they need, and the next
//! one starts from them. If their degrees are k and k - 1, and `s_k` leads the first, then
//!
//! S_j(S_k, S_(k-1)) = s_k^(2(k-1-j)) S_j for j < k - 1.

/// Shorter chains gain nothing.
const SHORTEST: usize = 14;

/// The least number of points of a stage.
const FEWEST_POINTS: usize = 32;

/// The falling indices k of the stages that are likely quickest, for the degrees `m >= n` in y.
/// `points(j)` is one more than the degree of `S_j` in x.
pub(super) fn plan(m: usize, n: usize, points: impl Fn(usize) -> usize) -> Vec<usize> {
    if n < SHORTEST {
        return Vec::new();
    }
    // For dense polynomials of any shape the degrees lie on a parabola.
    let known = [0, n / 2, n - 1].map(|j| (j as f64, points(j) as f64));
    let likely = |j: usize| {
        let term = |&(a, value): &(f64, f64)| {
            let others = known.iter().filter(|other| other.0 != a);
            others.fold(value, |term, (b, _)| term * (j as f64 - b) / (a - b))
        };
        known.iter().map(term).sum::<f64>().round()
    };
    // Each stage fills a transform. The cheapest way to each is found from those to the earlier ones.
    let sizes = std::iter::successors(Some(FEWEST_POINTS as f64), |size| Some(2.0 * size));
    let candidates = (sizes.take_while(|&size| size < known[0].1))
        .filter_map(|size| Some(((3..n).find(|&k| likely(k - 1) <= size)?, size)));
    let mut ways = vec![(0.0, Vec::new(), FEWEST_POINTS as f64)];
    for (k, size) in candidates.chain([(0, known[0].1)]) {
        let ways_here = ways.iter().filter_map(|(before, stages, length)| {
            let [a, b] = stages.last().map_or([m, n], |&k| [k, k - 1]);
            let total = (k < b).then(|| before + cost([a, b], *length, k, size))?;
            Some((total, [&stages[..], &[k]].concat(), size))
        });
        ways.extend(ways_here.min_by(|a, b| a.0.total_cmp(&b.0)));
    }
    let mut stages = ways.pop().unwrap_or_default().1;
    stages.pop();
    stages
}

/// A rough cost, in updates of one coefficient at one point, of a stage that ends at the index `k`
/// and takes `size` points. It starts from the degrees `a` and `b` in y, and `length` terms in x.
fn cost([a, b]: [usize; 2], length: f64, k: usize, size: f64) -> f64 {
    let [a, b, k] = [a, b, k].map(|degree| degree as f64);
    let evaluation = (a + b + 2.0) * (length.log2() / 2.0 + 0.5);
    let euclid = (a - b) * b / 2.0 + (b * b - k * k) / 2.0 + 4.0 * (b - k);
    let interpolation = (2.0 * k + 1.0) * (size.log2() / 2.0 + 4.0 + 800.0 / size);
    size * (evaluation + euclid + interpolation)
}
