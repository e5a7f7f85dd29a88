//! Pictures, against points from parametrisations.

use std::f64::consts::PI;

use fastrand::Rng;
use mptd_curve::{Curve, MultiPoly, Plot};

use crate::curve;

type Point = [f64; 2];

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    let rest = element.split_once(&format!(" {name}=\"")).unwrap().1;
    rest.split('"').next().unwrap()
}

/// The left, top, width and height of the frame, in pixels.
fn frame(svg: &str) -> [f64; 4] {
    let frame = svg.split_once("<clipPath").unwrap().1;
    ["x", "y", "width", "height"].map(|name| attribute(frame, name).parse().unwrap())
}

/// The segments of the curve, in pixels.
fn segments(svg: &str) -> Vec<[Point; 2]> {
    let drawn = svg.split("<g class=\"legend\"").next().unwrap().lines();
    let elements = drawn.filter(|line| line.starts_with("<path stroke=\"#0072b2\""));
    let mut segments = Vec::new();
    for path in elements.flat_map(|element| attribute(element, "d").split('M').skip(1)) {
        let numbers = Vec::from_iter(path.split(' ').map(|n| n.parse::<f64>().unwrap()));
        segments.extend(numbers.as_chunks::<2>().0.array_windows::<2>());
    }
    segments
}

fn distance(p: Point, [a, b]: [Point; 2]) -> f64 {
    let ([u, v], [s, t]) = ([b[0] - a[0], b[1] - a[1]], [p[0] - a[0], p[1] - a[1]]);
    let along = ((s * u + t * v) / (u * u + v * v).max(1e-12)).clamp(0.0, 1.0);
    (s - along * u).hypot(t - along * v)
}

/// Checks the `points` that lie in the window against the path, and counts them.
fn check(curve: &Curve, window: [[i32; 2]; 2], points: impl Iterator<Item = Point>) -> usize {
    let svg = Plot::new()
        .window(window[0], window[1])
        .curve(curve)
        .unwrap();
    let (segments, [left, top, width, height]) = (segments(&svg), frame(&svg));
    let part = |c: f64, [low, high]: [i32; 2]| (c - f64::from(low)) / f64::from(high - low);
    let places = points.map(|p| [0, 1].map(|i| part(p[i], window[i])));
    let visible = places.filter(|p| p.iter().all(|t| (0.0..=1.0).contains(t)));
    let pixels = Vec::from_iter(visible.map(|[s, t]| [left + s * width, top + (1.0 - t) * height]));
    for &pixel in &pixels {
        let is_near = segments.iter().any(|&s| distance(pixel, s) <= 1.5);
        assert!(is_near, "{pixel:?} is missed in {window:?}:\n{svg}");
    }
    pixels.len()
}

fn steps([low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..=2000).map(move |k| low + (high - low) * f64::from(k) / 2000.0)
}

fn random_window(rng: &mut Rng) -> [[i32; 2]; 2] {
    let size = 2 << rng.u32(0..5);
    let range = |_| [-rng.i32(0..=size), rng.i32(1..=size)];
    [0, 1].map(range)
}

/// The graph of the quotient of two polynomials, given by their coefficients.
fn check_graph(quotient: [&[i32]; 2], window: [[i32; 2]; 2]) -> usize {
    let [x, y] = [0, 1].map(MultiPoly::variable);
    let [p, q] = quotient.map(|coeffs| {
        (coeffs.iter()).rfold(MultiPoly::zero(), |sum, &c| {
            sum * &x + MultiPoly::constant(c)
        })
    });
    let value = |coeffs: &[i32], t: f64| coeffs.iter().rfold(0.0, |sum, &c| sum * t + f64::from(c));
    let at = |t| [t, value(quotient[0], t) / value(quotient[1], t)];
    let points = steps(window[0].map(f64::from)).map(at);
    check(&Curve::new(&(q * y - p)).unwrap(), window, points)
}

#[test]
fn an_s_bend_is_no_chord() {
    assert!(check_graph([&[0, -1, 0, 1], &[1]], [[-4, 4]; 2]) > 800);
    assert!(check_graph([&[0, 2], &[1, 0, 1]], [[-8, 8]; 2]) > 2000);
    // A narrow bump on a steep line, which adds no extremum: y = 4x + 1/(1 + (6x - 2)^4).
    let bump = [1, 68, -768, 3456, -6912, 5184];
    assert!(check_graph([&bump, &[17, -192, 864, -1728, 1296]], [[-9, 9], [-20, 20]]) > 1000);
}

#[test]
fn every_true_point_is_near_the_path() {
    let mut seen = 0;
    for seed in poly_core::internal::seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let [p, q] = [5, 3].map(|most| {
            let lower = Vec::from_iter((0..rng.usize(0..=most)).map(|_| rng.i32(-4..=4)));
            [lower, vec![rng.i32(1..=3)]].concat()
        });
        seen += check_graph([&p, &q], random_window(rng));

        // An ellipse or hyperbola u^2 ± v^2 = r^2, for u = x + a y + b and v = c y + d.
        let ([a, b, d], [c, r]) = (
            [0; 3].map(|_| rng.i32(-3..=3)),
            [0; 2].map(|_| rng.i32(1..=6)),
        );
        let sign = if rng.bool() { '+' } else { '-' };
        let conic = curve(&format!(
            "(x + ({a})*y + ({b}))^2 {sign} ({c}*y + ({d}))^2 - {r}^2"
        ));
        let [a, b, c, d, r] = [a, b, c, d, r].map(f64::from);
        let points = steps([-PI, PI]).map(|t| {
            let [u, v] = match sign {
                '+' => [t.cos(), t.sin()],
                _ => [1.0 / t.cos(), t.tan()],
            };
            let y = (r * v - d) / c;
            [r * u - a * y - b, y]
        });
        seen += check(&conic, random_window(rng), points);
    }
    assert!(seen > 10_000);
}

/// The window, read back from the first and last tick on each axis.
fn window(svg: &str) -> [[f64; 2]; 2] {
    let [left, top, width, height] = frame(svg);
    let axes = [
        ("middle", "x", 0.0, [left, left + width]),
        ("end", "y", 4.5, [top + height, top]),
    ];
    axes.map(|(anchor, name, offset, sides)| {
        let ticks = svg.lines().filter_map(|line| {
            let label = line.split_once(&format!("text-anchor=\"{anchor}\">"))?.1;
            let value: f64 = label
                .replace('−', "-")
                .strip_suffix("</text>")?
                .parse()
                .ok()?;
            Some((
                attribute(line, name).parse::<f64>().unwrap() - offset,
                value,
            ))
        });
        let ticks = Vec::from_iter(ticks);
        let ((p, a), (q, b)) = (ticks[0], ticks[ticks.len() - 1]);
        sides.map(|pixel| a + (b - a) * (pixel - p) / (q - p))
    })
}

#[test]
fn the_window_shows_each_component_and_asymptote() {
    // Each window holds the rectangle, and is at most six times as long.
    for (text, least) in [
        ("x*y - 1", [[-3.0, 3.0], [-3.0, 3.0]]),
        ("y*(x^2 - 1) - x", [[-3.0, 3.0], [-1.0, 1.0]]),
        ("y*(x - 3) - 1", [[0.5, 5.5], [-2.5, 2.5]]),
        ("y*(x^2 - 1) - 1", [[-2.0, 2.0], [-1.5, 1.0]]),
        (
            "(x + 50)*(y - 70) + 10^6",
            [[-2000.0, 2000.0], [-2000.0, 2000.0]],
        ),
        ("y*(x^2 + 10^4) - 1", [[-200.0, 200.0], [0.0, 1e-4]]),
        ("1000*y - x^2", [[-1000.0, 1000.0], [0.0, 1000.0]]),
        ("3*y - 1 - (3*x - 1)^8", [[0.0, 0.7], [0.3, 1.3]]),
        ("y^2*(2 - x) - x^3", [[0.0, 2.0], [-3.0, 3.0]]),
        ("(x^2 + y^2 - 1)*(y - 100)", [[-1.0, 1.0], [-1.0, 100.0]]),
        (
            "(x^2 + y^2 - 1)*(x + y - 200)",
            [[-1.0, 50.0], [-1.0, 150.0]],
        ),
        (
            "(x^2 + y^2 - 1)*(y - 100 - x^2)",
            [[-1.0, 1.0], [-1.0, 100.0]],
        ),
    ] {
        let svg = Plot::new().curve(&curve(text)).unwrap();
        let found = window(&svg);
        let holds =
            |([a, b], [c, d]): (&[f64; 2], [f64; 2])| *a <= c && d <= *b && b - a <= 6.0 * (d - c);
        assert!(found.iter().zip(least).all(holds), "{text}: {found:?}");
        assert!(!svg.contains("outside"), "{text}");
    }
}

#[test]
fn a_far_circle_is_round() {
    for far in ["10^20", "10^200"] {
        let text = format!("9*x^2 + (3*y - {far})^2 - 9");
        let svg = Plot::new().curve(&curve(&text)).unwrap();
        let [left, top, width, height] = frame(&svg);
        let radius = |[x, y]: Point| (x - left - width / 2.0).hypot(y - top - height / 2.0);
        let ends = segments(&svg).concat();
        let is_round = ends
            .iter()
            .all(|&end| (180.0..240.0).contains(&radius(end)));
        assert!(ends.len() > 50 && is_round, "{svg}");
    }
}

#[test]
fn the_legend_says_what_is_not_seen() {
    let draw = |text| {
        Plot::new()
            .window([-2, 2], [-2, 2])
            .curve(&curve(text))
            .unwrap()
    };
    assert!(draw("x^2 + y^2 + 1").contains("has no real points"));
    assert!(!draw("x^2 + y^2").contains("no real points"));
    assert!(draw("x^2 + y^2 - 9").contains("this curve lies outside the window"));
    assert!(draw("(x - 1)*(x - 3)*(x^2 + y^2)").contains("1 of its 3 real components outside"));
    assert!(draw("(x^2 + y^2 - 1)^3*(x - y)").contains("(y² + x² − 1)³"));
}
