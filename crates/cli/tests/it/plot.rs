//! `plot`.

use crate::run::mptd;

type Point = [f64; 2];
type Parametrisation = fn(f64) -> Point;

const BLUE: &str = "#0072b2";

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    let rest = element.split_once(&format!(" {name}=\"")).unwrap().1;
    rest.split('"').next().unwrap()
}

/// A picture of the window [-2, 2] x [-2, 2].
struct Picture(String);

impl Picture {
    fn new(f: &str, g: &str) -> Self {
        Self(
            mptd(
                &["plot", f, g, "--vars", "x,y", "--window", "-2,2,-2,2"],
                "",
            )
            .answer(),
        )
    }

    /// The elements before the legend that start in this way.
    fn elements(&self, start: &str) -> Vec<&str> {
        let drawn = self.0.split("<g class=\"legend\"").next().unwrap();
        drawn
            .lines()
            .filter(|line| line.starts_with(start))
            .collect()
    }

    fn to_plane(&self) -> impl Fn(Point) -> Point {
        let frame = self.elements("<clipPath")[0];
        let get = |name| attribute(frame, name).parse::<f64>().unwrap();
        let [left, top, width, height] = ["x", "y", "width", "height"].map(get);
        move |[x, y]| {
            [
                4.0 * (x - left) / width - 2.0,
                2.0 - 4.0 * (y - top) / height,
            ]
        }
    }

    /// Points along the first curve, far less than a pixel apart.
    fn first_curve(&self) -> Vec<Point> {
        let mut points = Vec::new();
        for element in self.elements(&format!("<path stroke=\"{BLUE}\"")) {
            for path in attribute(element, "d").split('M').skip(1) {
                let numbers: Vec<f64> = path.split(' ').map(|n| n.parse().unwrap()).collect();
                for [a, b] in numbers.as_chunks::<2>().0.array_windows() {
                    let steps = (2.0 * (a[0] - b[0]).hypot(a[1] - b[1])).ceil().max(1.0);
                    let along = |k| [0, 1].map(|i| a[i] + (b[i] - a[i]) * f64::from(k) / steps);
                    points.extend((0..=steps as u32).map(along));
                }
            }
        }
        points.into_iter().map(self.to_plane()).collect()
    }
}

/// Whether each point of `these` in the window is within a pixel of one of `those`.
fn covered(these: &[Point], those: &[Point]) -> bool {
    let near = |a: &Point, b: &Point| (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) < 0.007 * 0.007;
    let mut visible = these.iter().filter(|p| p[0].abs().max(p[1].abs()) <= 2.0);
    visible.all(|a| those.iter().any(|b| near(a, b)))
}

#[test]
fn curves_follow_their_parametrisations() {
    let curves: [(&str, Parametrisation); 10] = [
        ("(x - y)^3 + x + y", |t| {
            [(t - t.powi(3)) / 2.0, (-t - t.powi(3)) / 2.0]
        }),
        ("y - 64*x^7 + 112*x^5 - 56*x^3 + 7*x", |t| {
            // The samples crowd where the curve is steep.
            let x = 1.03 * (0.75 * t).sin();
            [
                x,
                ((64.0 * x * x - 112.0) * x * x + 56.0) * x.powi(3) - 7.0 * x,
            ]
        }),
        ("y^2 - x^3", |t| [t * t, t.powi(3)]),
        ("(y^2 - x^2*(x + 1))^2", |t| {
            [t * t - 1.0, t * (t * t - 1.0)]
        }),
        ("x - y^9", |t| [(0.6 * t).powi(9), 0.6 * t]),
        ("3*x - 1", |t| [1.0 / 3.0, t]),
        ("10^40*x^2 + y^2 - 1", |t| [0.0, t / 2.1]),
        ("10^30*x*y - 1", |t| {
            if t < 0.0 {
                [0.0, 2.0 * t + 2.1]
            } else {
                [2.0 * t - 2.1, 0.0]
            }
        }),
        // A thin oval whose ends all but touch two lines.
        ("(10^40*x^2 + y^2 - 1)*(10^20*(y^2 - 1) - 1)", |t| match t {
            ..-0.7 => [3.0 * (t + 1.4), -1.0],
            0.7.. => [3.0 * (t - 1.4), 1.0],
            _ => [0.0, t / 0.7],
        }),
        // A spike far thinner than a pixel, on the x axis.
        ("y*(10^12*x^2 + 1) - 1", |t| match t {
            0.0.. => [2.0 * t - 2.1, 0.0],
            _ => [0.0, -t / 2.1],
        }),
    ];
    for (curve, at) in curves {
        let exact: Vec<_> = (-4200..=4200).map(|k| at(f64::from(k) / 2000.0)).collect();
        let picture = Picture::new(curve, "1");
        let drawn = picture.first_curve();
        assert!(!picture.0.contains("isolated"), "{curve} has a false point");
        assert!(covered(&exact, &drawn), "{curve} has a gap");
        assert!(covered(&drawn, &exact), "{curve} strays");
    }
}

#[test]
fn isolated_points_and_repeated_factors_show() {
    let picture = Picture::new("(y - 1)^2 - (x + 1)^2*(x - 1)", "(y + 1)^3");
    let [ring] = picture.elements("<circle class=\"isolated\"")[..] else {
        panic!("not one isolated point");
    };
    let centre = ["cx", "cy"].map(|name| attribute(ring, name).parse().unwrap());
    assert!(covered(&[[-1.0, 1.0]], &[picture.to_plane()(centre)]));
    assert!(picture.0.contains("repeated factor, multiplicity 3"));
    let node = Picture::new("y^2 - x^2*(x + 1)", "x - 5");
    assert!(!node.0.contains("isolated") && node.0.contains("2 outside the window"));
}

#[test]
fn the_window_fits_solutions_of_any_size() {
    for (f, g, count) in [
        ("x - 2^100", "y + 2^100", 1),
        ("2^150*x - 1", "2^300*y^2 - 2", 2),
        ("10^60*(x - 1)^2 - 2", "y - x", 2),
        ("x^2 - 10^800", "y - x", 2),
        ("0", "x^2 + y^2 - 1", 0),
    ] {
        let svg = mptd(&["plot", f, g], "").answer();
        let marks = svg.lines().filter(|line| line.contains("), multiplicity"));
        let places = marks.map(|mark| (attribute(mark, "cx"), attribute(mark, "cy")));
        assert_eq!(
            std::collections::HashSet::<_>::from_iter(places).len(),
            count,
            "{f}"
        );
        assert!(!svg.contains("outside") && !svg.contains("NaN"), "{f}");
    }
}

#[test]
fn the_window_finds_a_curve_that_never_turns() {
    for curve in ["x*y - 100", "(x + 50)*(y - 70) + 1"] {
        let svg = Picture(mptd(&["plot", curve], "").answer());
        let drawn = svg.first_curve();
        assert!(drawn.iter().any(|p| p[0].hypot(p[1]) < 2.5), "{curve}");
    }
}

#[test]
fn a_column_may_pass_a_complex_critical_point() {
    // Above x = 0 there are two double roots that are not real, and two real ones that all but meet.
    let curve = "((y^2+1)^2+x)*((y-x-1/3)^2-1/10^400)";
    assert!(!Picture::new(curve, "1").first_curve().is_empty());
}

#[test]
fn refusals() {
    let plot = |option, value| mptd(&["plot", "x", "y", option, value], "");
    plot("--window", "1,1,0,1").refused(2, "is empty");
    plot("--window", "0,1").refused(2, "--window takes 4 numbers");
    plot("--format", "json").refused(2, "SVG only");
    plot("--vars", "x,y,z").refused(2, "decompose");
}

#[test]
fn one_curve_has_its_singular_points_named_and_small_ovals_marked() {
    let plot = |curve| Picture(mptd(&["plot", curve, "--window", "-2,2,-2,2"], "").answer());
    let named = plot("(y^2 - x^3)*((x + 1)^4 - (y - 1)^5)^2").0;
    assert!(
        [">A2<", ">m4<", "repeated factor"]
            .iter()
            .all(|text| named.contains(text))
    );
    let ovals = plot("(10^9*((x - 1)^2 + y^2) - 1)*(100*(x^2 + y^2) - 1)");
    let [diamond] = ovals.elements("<path class=\"small\"")[..] else {
        panic!("not one small oval");
    };
    let top = attribute(diamond, "d")[1..].split(['l', ' ']);
    let top = Vec::from_iter(top.take(2).map(|n| n.parse::<f64>().unwrap()));
    assert!(covered(
        &[[1.0, 0.0]],
        &[ovals.to_plane()([top[0], top[1] + 7.0])]
    ));
}

#[test]
fn further_equations_and_conditions_choose_the_points() {
    let plot = |last| mptd(&["plot", "x^2 + y^2 - 2", "x^2 - y^2", last], "").answer();
    let three = plot("y - x^3");
    assert!(three.contains("2 real solutions") && three.contains("#009e73"));
    let half = plot("x > 0");
    assert!(half.contains("2 real solutions") && half.contains("only where x &gt; 0"));
}

#[test]
fn a_curve_with_constants_is_drawn_without_its_conjugates() {
    const ROOT: f64 = std::f64::consts::SQRT_2;
    let curves: [(&str, Parametrisation); 3] = [
        ("y^2 - sqrt(2)*x^3", |t| [t * t, ROOT.sqrt() * t.powi(3)]),
        ("(y - 2^(1/3)*x)^2", |t| [t, 2f64.cbrt() * t]),
        ("(x - sqrt(2))*(x^2 + (y - 1)^2 + sqrt(2))", |t| [ROOT, t]),
    ];
    for (curve, at) in curves {
        let exact: Vec<_> = (-840..=840).map(|k| at(f64::from(k) / 400.0)).collect();
        let fine: Vec<_> = (-8400..=8400).map(|k| at(f64::from(k) / 4000.0)).collect();
        let drawn = Picture::new(curve, "1").first_curve();
        assert!(covered(&exact, &drawn) && covered(&drawn, &fine), "{curve}");
    }
    // The only real point of a complex line.
    let line = Picture::new("y - 1 - I*x", "1");
    assert_eq!(line.elements("<circle class=\"isolated\"").len(), 1);
    assert!(line.first_curve().is_empty());
}

#[test]
fn the_manual_shows_the_current_pictures() {
    let docs = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let page = std::fs::read_to_string(docs.join("curves.md")).unwrap();
    let commands = Vec::from_iter(page.lines().filter_map(|line| line.strip_prefix("$ mptd ")));
    let pictures = Vec::from_iter(commands.iter().filter_map(|line| line.split_once("' -o ")));
    assert_eq!(pictures.len(), 2);
    for (command, file) in pictures {
        let (words, curve) = command.split_once(" '").unwrap();
        let svg = mptd(&Vec::from_iter(words.split(' ').chain([curve])), "").answer();
        let is_current = std::fs::read_to_string(docs.join(file)).unwrap() == svg;
        assert!(
            is_current,
            "write docs/{file} again, as docs/curves.md shows"
        );
    }
}

#[test]
fn the_legend_shows_equations_as_they_were_typed() {
    for (typed, shown) in [
        ("y*(x^2-1)=x", ">y(x² − 1) = x<"),
        ("f := (x+y)^2-sqrt(2)*x; f", ">(x + y)² − sqrt(2)·x = 0<"),
        ("y = 1/x", ">y = 1/x<"),
        ("g := x^2+y^2-1; g*(x-y)", ">(y − x)(y² + x² − 1) = 0<"),
    ] {
        let svg = mptd(&["plot", "--quiet", typed], "").answer();
        assert!(svg.contains(shown), "{svg}");
    }
}

#[test]
fn only_a_curve_that_keeps_its_vertices_is_drawn_rounded() {
    let ellipse = Picture::new("x^2 + 2^0.05*y^2 = 1", "1");
    let at = |t: f64| [t.cos(), t.sin() / 2f64.powf(0.025)];
    let exact = Vec::from_iter((0..2000).map(|k| at(f64::from(k) / 318.0)));
    let drawn = ellipse.first_curve();
    assert!(covered(&exact, &drawn) && covered(&drawn, &exact));
    assert!(ellipse.0.contains("drawn with coefficients of"));
    let double = Picture::new("(y - 2^(1/7))^2", "1").0;
    assert!(double.contains("repeated factor") && !double.contains("drawn with"));
    let point = Picture::new("(x - 2^(1/7))^2 + y^2", "1");
    assert_eq!(point.elements("<circle class=\"isolated\"").len(), 1);
}
