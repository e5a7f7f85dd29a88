//! Geometry on the page: fewer points in a path, and free places for labels.

/// A place on the page, in pixels.
pub type Pixel = [f64; 2];

/// A simplified path stays within this many pixels of the traced one.
const TOLERANCE: f64 = 0.06;

/// How far the middle of a label stands above its point, and its edge beside it.
const LABEL_DISTANCE: f64 = 15.0;
const LABEL_GAP: f64 = 11.0;

fn distance_to_segment(p: Pixel, [a, b]: [Pixel; 2]) -> f64 {
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let along = ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy).max(1e-12);
    let t = along.clamp(0.0, 1.0);
    let (x, y) = (p[0] - a[0] - t * dx, p[1] - a[1] - t * dy);
    (x * x + y * y).sqrt()
}

/// The Ramer-Douglas-Peucker algorithm.
pub fn simplify(path: &[Pixel]) -> Vec<Pixel> {
    let [first, inner @ .., last] = path else {
        return path.to_vec();
    };
    let distances = inner
        .iter()
        .map(|&p| distance_to_segment(p, [*first, *last]));
    match distances.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((i, distance)) if distance > TOLERANCE => {
            let mut kept = simplify(&path[..=i + 1]);
            kept.pop();
            kept.extend(simplify(&path[i + 1..]));
            kept
        }
        _ => vec![*first, *last],
    }
}

/// For each point, the place beside it that is clearest of `segments`, points and other labels.
pub fn place_labels(points: &[Pixel], widths: &[f64], segments: &[[Pixel; 2]]) -> Vec<Pixel> {
    const SLANT: f64 = std::f64::consts::FRAC_1_SQRT_2;
    let diagonal = [
        [-SLANT, SLANT],
        [SLANT, SLANT],
        [-SLANT, -SLANT],
        [SLANT, -SLANT],
    ];
    let straight = [[0.0, 1.0], [-1.0, 0.0], [1.0, 0.0], [0.0, -1.0]];
    let mut labels: Vec<Pixel> = Vec::new();
    for (&point, &width) in points.iter().zip(widths) {
        if width == 0.0 {
            labels.push(point);
            continue;
        }
        let reach = [LABEL_GAP + width / 2.0, LABEL_DISTANCE];
        let close = |&[a, b]: &[Pixel; 2]| {
            let reach = 3.0 * LABEL_DISTANCE;
            let spans =
                |i: usize| a[i].min(b[i]) - reach < point[i] && point[i] < a[i].max(b[i]) + reach;
            spans(0) && spans(1) && distance_to_segment(point, [a, b]) < reach
        };
        let spots = points.iter().chain(&labels).map(|&spot| [spot, spot]);
        let (lines, spots): (Vec<_>, Vec<_>) = (
            segments.iter().copied().filter(close).collect(),
            spots.filter(close).collect(),
        );
        // In whole pixels, so that ties go to the last direction, up and to the right.
        let room = |&place: &Pixel| {
            let to_lines = lines.iter().map(|&line| distance_to_segment(place, line));
            let to_spots = spots
                .iter()
                .map(|&spot| distance_to_segment(place, spot) - 5.0);
            to_lines.chain(to_spots).fold(f64::MAX, f64::min) as i64
        };
        let directions = straight.iter().chain(&diagonal);
        let places = directions.map(|way| [0, 1].map(|i| point[i] + reach[i] * way[i]));
        labels.extend(places.max_by_key(room));
    }
    labels
}
