//! Solutions as numbers.

use fastrand::Rng;
use mptd::{
    Coordinate, Error, Integer, MultiPoly, Rational, Reader, Solution, Solutions, SolveOptions,
    System,
};

fn solve(f: &str, g: &str) -> Solutions {
    mptd::solve(&System::parse(f, g).unwrap(), &SolveOptions::new()).unwrap()
}

pub fn number(text: &str) -> Rational {
    Reader::new().read_number(text).unwrap()
}

fn exact(solution: &Solution) -> [Option<String>; 2] {
    (solution.point().each_ref()).map(|c| c.exact().map(Rational::to_string))
}

fn meet(a: &Coordinate, b: &Coordinate) -> bool {
    let (re, im) = (
        number(a.re()) - number(b.re()),
        number(a.im()) - number(b.im()),
    );
    re.square() + im.square() <= (number(a.radius()) + number(b.radius())).square()
}

/// The promises about the printed numbers: small radii, and disjoint discs.
fn check_discs(answer: &Solutions, digits: u32, name: &str) {
    for (i, a) in answer.solutions().iter().enumerate() {
        for c in a.point() {
            let scaled = number(c.radius()) * Integer::from(Integer::u_pow_u(10, digits));
            assert!(
                scaled.square() <= number(c.re()).square() + number(c.im()).square(),
                "{name}"
            );
        }
        for b in &answer.solutions()[..i] {
            assert!(
                !(0..2).all(|k| meet(&a.point()[k], &b.point()[k])),
                "{name}"
            );
        }
    }
}

/// The critical points of the paper's curve: x = 1 ± sqrt(9/8) and y^2 = 3x/4 at the simple ones.
#[test]
fn the_papers_curve() {
    let system = System::critical("2*y^4 - 3*y^2*x + x^2 - 2*x^3 + x^4").unwrap();
    let answer = mptd::solve(&system, &SolveOptions::new().digits(6)).unwrap();
    insta::assert_snapshot!(answer, @"
    6 solutions, 12 with multiplicity; 4 real
    multiplicity  real   x            y
               6  yes    0            0
               2  yes    1            0
               1  yes    2.060660    -1.243179
               1  yes    2.060660     1.243179
               1  no    -0.06066017   0 - 0.2132959i
               1  no    -0.06066017   0 + 0.2132959i
    fractions are exact; decimals are within one unit of their last digit
    ");
}

#[test]
fn rational_y_above_irrational_and_complex_x() {
    let answer = solve(
        "(x^2 - 2)*(x^2 + 1)",
        "(3*y - 1)*(x^2 + 1) + y*(y^2 - x)*(x^2 - 2)",
    );
    let ys = |value: &str| {
        let with = |s: &&Solution| exact(s) == [None, Some(value.into())];
        Vec::from_iter(
            answer
                .solutions()
                .iter()
                .filter(with)
                .map(Solution::is_real),
        )
    };
    assert_eq!(answer.solutions().len(), 8);
    assert_eq!((ys("1/3"), ys("0")), (vec![true; 2], vec![false; 2]));
}

/// One component of high degree, with a short fraction, a long one, or none above each factor.
#[test]
fn planted_rational_y_are_found_and_no_others() {
    for seed in poly_core::internal::seeds(6) {
        let rng = &mut Rng::with_seed(seed);
        let values = [4, 4000].map(|n| Rational::from((rng.i32(-n..n), rng.i32(1..n))));
        // By Eisenstein's criterion the factors are irreducible, so x + 1 is not rational at a root.
        let [a, b, c] = [
            (rng.u32(2..6), 2),
            (rng.u32(2..40), 3),
            (rng.u32(30..40), 5),
        ];
        let [p, q, r] = [a, b, c].map(|(n, prime)| format!("((x - 2)^{n} + {prime}*(x - 1))"));
        let [u, v] = &values;
        let g = format!("{q}*{r}*(y - {u}) + {p}*{r}*(y - {v}) + {p}*{q}*(y - x - 1)");
        let answer = solve(&format!("{p}*{q}*{r}"), &g);
        check_discs(&answer, 15, "planted");
        let (exact, rest): (Vec<_>, Vec<_>) = (answer.solutions().iter().map(Solution::point))
            .partition(|[_, y]| y.exact().is_some());
        assert_eq!(
            [exact.len(), rest.len()],
            [a.0 + b.0, c.0].map(|n| n as usize)
        );
        let at_u = exact.iter().filter(|[_, y]| y.exact() == Some(u)).count();
        assert!(u == v || at_u == a.0 as usize, "seed {seed}");
        for [x, y] in rest {
            let ((a, b), (c, d)) = (x.to_f64(), y.to_f64());
            assert!((c - a - 1.0).hypot(d - b) < 1e-14, "seed {seed}");
        }
    }
}

/// With x = c*u, the points over Q(c) are those of a rational system, scaled.
#[test]
fn many_points_over_a_number_field() {
    let parts = |answer: &Solutions| {
        let point = |s: &Solution| (s.point().each_ref().map(Coordinate::to_f64), s.is_real());
        Vec::from_iter(answer.solutions().iter().map(point))
    };
    for y in ["y", "y^2"] {
        let system = |u: &str| {
            [
                format!("({u} - 1)^7 + ({y})^6 - 3"),
                format!("{u}^6 + ({y})^5*{u} + {y} - 5"),
            ]
        };
        let [f, g] = system("x");
        let plain = parts(&solve(&f, &g));
        for (c, (re, im)) in [("sqrt(2)", (2f64.sqrt(), 0.0)), ("(1 + I)", (1.0, 1.0))] {
            let texts = system(&format!("(x/{c})"));
            let system = System::from_texts(&texts).unwrap();
            let answer = mptd::solve(&system, &SolveOptions::new()).unwrap();
            check_discs(&answer, 15, c);
            let scaled = parts(&answer);
            assert!(scaled.len() == plain.len() && plain.len() > 40);
            for &([(a, b), y], real) in &plain {
                let x = (a * re - b * im, a * im + b * re);
                let is_near = |p: (f64, f64), q: (f64, f64)| (p.0 - q.0).hypot(p.1 - q.1) < 1e-14;
                let same = scaled
                    .iter()
                    .filter(|([u, v], _)| is_near(*u, x) && is_near(*v, y));
                assert_eq!(
                    Vec::from_iter(same.map(|point| point.1)),
                    [real && im == 0.0]
                );
            }
        }
    }
}

/// Every small prime divides the denominator, so modulo each the root y is at infinity.
#[test]
fn a_rational_y_with_a_smooth_denominator() {
    let primorial = Integer::from(Integer::primorial(110));
    for h in ["", "*(y - x)"] {
        let answer = solve("x^3 - 2", &format!("({primorial}*y - 1){h} + x^3 - 2"));
        let found = answer
            .solutions()
            .iter()
            .filter_map(|s| exact(s)[1].clone());
        assert_eq!(Vec::from_iter(found), vec![format!("1/{primorial}"); 3]);
    }
}

#[test]
fn nearly_rational_and_nearly_real_are_told_apart() {
    let answer = solve("x^2 - 2", "10^80*(y - 1)^2 + x");
    check_discs(&answer, 15, "close");
    let real: Vec<_> = answer.solutions().iter().map(Solution::is_real).collect();
    assert_eq!(real, [true, true, false, false]);
    assert!(answer.solutions().iter().all(|s| exact(s) == [None, None]));
}

#[test]
fn close_points_of_different_components_get_more_digits() {
    let answer = solve("(3*x - 1)^2 * (3*10^40*x - 10^40 - 1)", "y");
    check_discs(&answer, 15, "close");
    let multiplicities = answer.solutions().iter().map(Solution::multiplicity);
    assert_eq!(Vec::from_iter(multiplicities), [2, 1]);
}

#[test]
fn ten_thousand_digits() {
    let system = System::parse("x^2 - 2", "y^2 - x").unwrap();
    let answer = mptd::solve(&system, &SolveOptions::new().digits(10_000)).unwrap();
    let floor = (Integer::from(Integer::u_pow_u(10, 40_000)) * 2u32).root(4);
    let [real, complex] = [1, 3].map(|i| &answer.solutions()[i].point()[1]);
    for text in [real.re(), complex.im()] {
        let printed: Integer = text.replace('.', "").parse().unwrap();
        assert!(printed == floor || printed == floor.clone() + 1);
    }
}

#[test]
fn a_common_factor_comes_first() {
    insta::assert_snapshot!(solve("x*y - y", "x^2 - x"), @"
    infinitely many solutions: the curve x - 1 = 0
    without that common factor: 1 solution, 1 with multiplicity; 1 real
    multiplicity  real  x  y
               1  yes   0  0
    ");
    assert_eq!(solve("x*y - 1", "x*y - 2").to_string(), "no solutions");
}

#[test]
fn refusals() {
    let plane = System::parse("x^2 - 2", "y").unwrap();
    let endless = mptd::solve(&plane, &SolveOptions::new().digits(u32::MAX));
    assert!(matches!(endless, Err(Error::Limit(_))));
}

#[test]
fn fifteen_close_heights_above_one_x() {
    let factors: Vec<_> = (1..=15)
        .map(|k| format!("(y - x - 1/10^{})", 7 * k))
        .collect();
    let answer = solve("x^2 - 2", &factors.join("*"));
    check_discs(&answer, 15, "heights");
    assert_eq!(answer.solutions().len(), 30);
    for (solution, k) in answer.solutions().iter().zip((1..=15).rev().cycle()) {
        let [x, y] = solution.point();
        let error = number(y.re()) - number(x.re()) - number(&format!("1e-{}", 7 * k));
        assert!(error.abs() <= number(x.radius()) + number(y.radius()));
    }
}

/// A thousand bits cancel in the polynomial that gives y, and y = 1 / (x + 1) shows the result.
#[test]
fn heights_above_clustered_roots() {
    let answer = solve("2^1200*(x^2 - 2)^6 - x", "y*(x + 1) - 1");
    assert_eq!(answer.solutions().len(), 12);
    for solution in answer.solutions() {
        let [x, y] = solution.point();
        let (a, b, c, d) = (
            number(x.re()) + 1u32,
            number(x.im()),
            number(y.re()),
            number(y.im()),
        );
        let error = (a.clone() * &c - b.clone() * &d - 1u32).abs() + (a * d + b * c).abs();
        assert!(error < (number(x.radius()) + number(y.radius())) * 6u32);
        assert!(number(x.radius()) < number("1e-59"));
    }
}

pub fn system(texts: &[&str]) -> System {
    System::read_all(&Reader::new(), texts).unwrap()
}

fn solved(system: &System) -> Solutions {
    mptd::solve(system, &SolveOptions::new().digits(3)).unwrap()
}

/// Each point as `multiplicity: coordinates`.
fn listed(points: &[Solution]) -> Vec<String> {
    let line = |s: &Solution| {
        let coordinates = Vec::from_iter(s.coordinates().iter().map(Coordinate::to_string));
        format!("{}: {}", s.multiplicity(), coordinates.join(", "))
    };
    points.iter().map(line).collect()
}

#[test]
fn every_kind_of_system() {
    let circle = "x^2 + y^2 - 4";
    let cases: [(&[&str], &[&str]); 15] = [
        (&["x^2", "x*y", "y^2"], &["3: 0, 0"]),
        // No two of these are coprime, and y is rational above an irrational x.
        (
            &["(x^2 - 2)*(3*y - 1)", "(3*y - 1)*y", "y*(x^2 - 2)"],
            &[
                "1: -1.414, 0",
                "1: -1.414, 1/3",
                "1: 1.414, 0",
                "1: 1.414, 1/3",
            ],
        ),
        (
            &["(t^2 + 1)*(2*t - 1)^3"],
            &["3: 1/2", "1: 0 - 1i", "1: 0 + 1i"],
        ),
        (&["t^3 - 2*t", "t > 0"], &["1: 1.414"]),
        (&["x^2*(x - 1)", "y", "x != 1"], &["2: 0, 0"]),
        (&["(x^2 - 1)/(x - 1)", "y - x"], &["1: -1, -1"]),
        (
            &[circle, "x - y", "x^2 >= 2"],
            &["1: -1.414, -1.414", "1: 1.414, 1.414"],
        ),
        (&[circle, "x - y", "x^2 > 2"], &[]),
        (
            &[circle, "x - y", "x*y >= 2", "x + y < 0"],
            &["1: -1.414, -1.414"],
        ),
        (
            &[circle, "x - y", "x*y + x/10^60 > 2"],
            &["1: 1.414, 1.414"],
        ),
        (&[circle, "x - y", "x >= x", "y > 1"], &["1: 1.414, 1.414"]),
        (&[circle, "x - y", "x > x"], &[]),
        (&["x^2 + y^2 = 2", "x = sqrt(2)"], &["2: 1.414, 0"]),
        (&[circle, "y = sqrt(3)*x", "y >= sqrt(3)"], &["1: 1, 1.732"]),
        (
            &["z^2 = sqrt(-1)"],
            &["1: -0.7071 - 0.7071i", "1: 0.7071 + 0.7071i"],
        ),
    ];
    for (texts, expected) in cases {
        assert_eq!(
            listed(solved(&system(texts)).solutions()),
            expected,
            "{texts:?}"
        );
    }
}

#[test]
fn a_common_curve_may_miss_an_inequality() {
    let text = solved(&system(&["x*y", "x*(y - 1)", "x > 1"])).to_string();
    assert!(text.starts_with("no real points on the curve x = 0") && !text.contains("infinitely"));
    let answer = solved(&system(&["x*(x^2 - 2)", "x*(3*y - 1)", "x != 0"]));
    assert_eq!(answer.common_factor(), None);
    assert_eq!(
        listed(answer.solutions()),
        ["1: -1.414, 1/3", "1: 1.414, 1/3"]
    );
}

#[test]
fn points_at_infinity() {
    let projective = |texts| solved(&system(texts).projective().unwrap());
    // Concentric circles touch at both circular points.
    insta::assert_snapshot!(projective(&["x^2 + y^2 - 1", "x^2 + y^2 - 2"]), @"
    no affine solutions
    2 points [x : y : 0] at infinity, 4 with multiplicity
    multiplicity  real  x  y
               2  no    1  0 - 1i
               2  no    1  0 + 1i
    0 affine + 4 at infinity = 4, Bezout's bound for degrees 2 and 2
    fractions are exact; decimals are within one unit of their last digit
    ");
    let directions = |texts| listed(projective(texts).directions());
    assert_eq!(
        directions(&["x^2*y - 1", "x^2*y - 2"]),
        ["6: 0, 1", "3: 1, 0"]
    );
    assert_eq!(
        directions(&["y - sqrt(2)*x", "y - sqrt(2)*x - 1"]),
        ["1: 1, 1.414"]
    );
    assert!(directions(&["x", "y"]).is_empty());
}

/// A product of a few sparse polynomials, and the same with its variables exchanged.
pub fn sparse(rng: &mut Rng) -> [MultiPoly; 2] {
    let mut product = [0, 1].map(|_| MultiPoly::constant(1));
    for _ in 0..rng.u8(1..3) {
        let terms: Vec<_> = (0..rng.u8(2..4))
            .map(|_| ([rng.u32(..3), rng.u32(..3)], [-3, -1, 1, 2][rng.usize(..4)]))
            .collect();
        for (side, poly) in product.iter_mut().enumerate() {
            let terms = terms
                .iter()
                .map(|(e, c)| ([e[side], e[1 - side]], Integer::from(*c)));
            *poly = &*poly * &MultiPoly::from_terms(terms);
        }
    }
    product
}

/// Exchanging x and y sends each coordinate down the other's path: roots of p, or roots above them.
#[test]
fn both_orders_of_the_variables_agree() {
    for seed in poly_core::internal::seeds(150) {
        let (rng, name) = (&mut Rng::with_seed(seed), format!("seed {seed}"));
        let ([f, f_swapped], [g, g_swapped]) = (sparse(rng), sparse(rng));
        let Ok(system) = System::new(["x", "y"], f, g) else {
            continue;
        };
        let swapped = System::new(["y", "x"], f_swapped, g_swapped).unwrap();
        let digits = rng.u32(..12);
        let answer = mptd::solve(&system, &SolveOptions::new().digits(digits)).unwrap();
        let other = mptd::solve(&swapped, &SolveOptions::new().digits(30)).unwrap();
        check_discs(&answer, digits, &name);
        assert_eq!(answer.solutions().len(), other.solutions().len(), "{name}");
        for a in answer.solutions() {
            let is_same = |b: &&Solution| (0..2).all(|k| meet(&a.point()[k], &b.point()[1 - k]));
            let b = other.solutions().iter().find(is_same).expect(&name);
            let [y, x] = exact(b);
            let facts = |s: &Solution| (s.multiplicity(), s.is_real());
            assert_eq!((facts(a), exact(a)), (facts(b), [x, y]), "{name}");
        }
        let real = mptd::solve(&system, &SolveOptions::new().real_only(true)).unwrap();
        let expected = answer.solutions().iter().filter(|s| s.is_real());
        assert_eq!(real.solutions().len(), expected.count(), "{name}");
    }
}

/// The real solutions are those where u is positive, zero or negative, and doubles agree.
#[test]
fn inequalities_divide_the_real_solutions() {
    let mut seen = [0; 3];
    for seed in poly_core::internal::seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let polys = [0; 3].map(|_| sparse(rng)[0].clone());
        let [f, g, u] = polys.each_ref().map(|p| p.display(&["x", "y"]).to_string());
        let reader = Reader::new().variables(["x", "y"]);
        let with = |relation: &str| {
            let system = System::read_all(&reader, &[&f, &g, &format!("{u} {relation}")]).ok()?;
            Some(
                mptd::solve(&system, &SolveOptions::new())
                    .unwrap()
                    .solutions()
                    .to_vec(),
            )
        };
        let Some(all) = with(&format!("+ 1 > {u}")) else {
            continue;
        };
        let sign = |solution: &Solution| {
            let point = solution.point().each_ref().map(|c| c.to_f64().0);
            let term = |(e, c): (&[u32], &Integer)| {
                (e.iter().zip(point)).fold(c.to_f64(), |t, (&n, v)| t * v.powi(n as i32))
            };
            let value: f64 = polys[2].terms().map(term).sum();
            usize::from(value > -1e-9) + usize::from(value > 1e-9)
        };
        all.iter().for_each(|solution| seen[sign(solution)] += 1);
        for (relation, signs) in [
            ("< 0", 0..=0),
            ("<= 0", 0..=1),
            (">= 0", 1..=2),
            ("> 0", 2..=2),
        ] {
            let expected = Vec::from_iter(all.iter().filter(|s| signs.contains(&sign(s))).cloned());
            assert_eq!(with(relation), Some(expected), "seed {seed}: {relation}");
        }
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[cfg(feature = "serde")]
#[test]
fn json_reads_back() {
    let round_trip = |answer: Solutions| {
        let json = answer.display(mptd::Format::Json).to_string();
        assert_eq!(serde_json::from_str::<Solutions>(&json).unwrap(), answer);
        let value: serde_json::Value = json.parse().unwrap();
        assert_eq!(serde_json::to_value(&answer).unwrap(), value);
        json
    };
    round_trip(solved(&system(&["t^3 - 2"])));
    round_trip(solved(&system(&["x*y", "x*(x - 2)", "y < 1"])));
    round_trip(solved(&system(&["x*(x - sqrt(2))", "y*(x - sqrt(2))"])));
    round_trip(solved(
        &system(&["x*y - sqrt(3)", "x*(y - 1)"])
            .projective()
            .unwrap(),
    ));
    let [root, power] = ["sqrt(8)/2", "2^(1/2)"]
        .map(|c| round_trip(solved(&system(&["x^2 - y", &format!("y - {c}")]))));
    assert_eq!(root, power);
    let json = round_trip(solve(
        "(x - y)*(3*x - 1)*(x^2 + 2)",
        "(x - y)*(10^50*y^2 - x)",
    ));
    for (good, bad, cause) in [
        ("\"schema\": 1", "\"schema\": 7", "unknown schema 7"),
        ("\"im\": \"0\"", "\"im\": \"0; quit\"", "not a decimal"),
        ("\"1/3\"", "\"1/0\"", "not a fraction"),
    ] {
        let error = serde_json::from_str::<Solutions>(&json.replace(good, bad)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
