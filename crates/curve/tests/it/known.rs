//! Curves whose invariants are known.

use mptd_curve::{Curve, End, Error, Limit, Limits, MultiPoly, Passage, Plot};

use crate::{curve, kinds, shape};

#[test]
fn small_curves_agree_with_singular_and_cgal() {
    let lines = include_str!("curves.txt").lines();
    for line in lines.filter(|line| !line.starts_with('#')) {
        let (text, expected) = line.split_once(" | ").unwrap();
        let curve = curve(text);
        let (components, graph) = (curve.complex_components(), curve.topology(3).unwrap());
        let (components, kinds) = (components.unwrap(), kinds(&curve, true));
        let found = format!("{components} | {kinds:?} | {}", shape(&graph));
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn simple_singularities_are_named_in_any_direction() {
    for (normal_form, name) in [
        ("V^2 - U^2", "A1"),
        ("V^2 - U^9", "A8"),
        ("U^2*V + V^3", "D4"),
        ("U^2*V + V^6", "D7"),
        ("U^3 + V^4", "E6"),
        ("U^3 + U*V^3", "E7"),
        ("U^3 + V^5", "E8"),
        ("U^3 + V^6", ""),
        ("U^4 + V^4", ""),
    ] {
        for [u, v] in [["x", "y"], ["y", "x"], ["(x + y)", "(x - 2*y + x^2)"]] {
            let text = normal_form.replace('U', u).replace('V', v);
            let classes = curve(&text).singular_points().unwrap();
            let origin = (classes.iter()).find(|s| s.point() == Some(&Default::default()));
            assert_eq!(origin.unwrap().name().unwrap_or_default(), name, "{text}");
        }
    }
}

/// The tangents need a field of degree 3, and the next contacts a further square root.
#[test]
fn branches_are_followed_through_towers_of_fields() {
    // Three pairs of branches, each pair with contact 2: delta = 12 + 3 * 2.
    let pairs = curve("(y^3 - 2*x^3)^2 - 3*x^8");
    let origin = &pairs.singular_points().unwrap()[0];
    assert_eq!((origin.delta(), origin.branches()), (18, 6));
    // Each of those branches doubles into a cusp of contact 5/2: delta = 4 * 18 + 6 * 2.
    let cusps = curve("((y^3 - 2*x^3)^2 - 3*x^8)^2 - x^17");
    let origin = &cusps.singular_points().unwrap()[0];
    assert_eq!((origin.delta(), origin.branches()), (84, 6));
}

#[test]
fn components_and_genus() {
    for (text, components, genus) in [
        ("y", 1, 0),
        ("x^3 - 2", 3, 0),
        ("y^4 + 1", 4, 0),
        ("x^2 + y^2", 2, 0),
        ("x^7 + y^7 - 1", 1, 15),
        ("y^2 - x^11 + 1", 1, 5),
        ("x^3*y + y^3 + x", 1, 3),
        ("(y^2 - x^3 - 1)^3 - 2*x^3", 3, 3),
        ("(y^2 - x^5 + x)*(x^2 - 3)*(x*y - 1)^2", 4, 2),
        // A rational curve with as many crossings as a reducible one.
        ("16*y^5 - 20*y^3 + 5*y - 32*x^6 + 48*x^4 - 18*x^2 + 1", 1, 0),
    ] {
        let curve = curve(text);
        let found = [curve.complex_components(), curve.genus()].map(Result::unwrap);
        assert_eq!(found, [components, genus], "{text}");
    }
}

/// Modulo the first of the primes, each of these is another curve.
#[test]
fn an_unlucky_prime_changes_nothing() {
    let p = poly_core::internal::Field::nth(0).prime();
    for text in [
        "y^4 - x^5 + P*x^3*y^2",
        "y^3 - x^7 + P*x^2*y",
        "y^3*(y - 1)^3 + x^4*(x - P)^4",
        "(x*y - 1)*(x*y + x - 2)*(y - x) + P*(x*y - 1)^2*y",
        "x^4*y^3 + x^2 + P*x^5*y + 1",
        "y^4*x^5 - x^4 + P*x^4*y^2 + y",
    ] {
        let [unlucky, plain] = [p, 1009].map(|c| curve(&text.replace('P', &c.to_string())));
        assert_eq!(kinds(&unlucky, true), kinds(&plain, true), "{text}");
        assert_eq!(unlucky.genus(), plain.genus(), "{text}");
    }
}

#[test]
fn rational_points_stand_alone_with_their_tangents() {
    let curve = curve("(y - x^3 + 2*x)*y*(2*x - 1)");
    let shown = |poly: &MultiPoly| poly.display(&["x", "y"]).to_string();
    let found = curve.singular_points().unwrap().into_iter().map(|class| {
        let tangents = class.tangents().iter();
        let tangents = Vec::from_iter(tangents.map(|(line, e)| format!("({})^{e}", shown(line))));
        let place = Vec::from_iter(class.polynomials().iter().map(shown));
        format!("{}: {}", place.join(", "), tangents.join(" "))
    });
    let expected = [
        "x, y: (y + 2*x)^1 (y)^1",
        "2*x - 1, 8*y + 7: (2*x - 1)^1 (4*y + 5*x + 1)^1",
        "2*x - 1, y: (2*x - 1)^1 (y)^1",
        "x^2 - 2, y: ",
        "x: (1)^2 (2*x - 1)^1",
    ];
    assert_eq!(Vec::from_iter(found), expected);
}

#[test]
fn the_graph_says_what_lies_where() {
    let count = |text: &str| {
        let g = curve(text).topology(15).unwrap();
        [
            g.ovals(),
            g.nesting(),
            g.isolated_points(),
            g.vertical_lines(),
            g.vertical_asymptotes(),
        ]
    };
    assert_eq!(
        count("(x^2 + y^2 - 1)*(x^2 + y^2 - 4)*((x - 9)^2 + y^2 - 1)"),
        [3, 2, 0, 0, 0]
    );
    assert_eq!(
        count("(x^2 + y^2)*((x^2 - 2)*y - 1)*(x - 5)"),
        [0, 0, 1, 1, 2]
    );
    assert_eq!(count("x^2*y^2 + 1"), [0; 5]);
    // Two ovals 10^-40 apart, and two that overlap by as much.
    assert_eq!(
        count("(x^2 + y^2 - 2)*(10^40*(x^2 + y^2 - 2) - 1)"),
        [2, 2, 0, 0, 0]
    );
    let overlap = "(x^2 + y^2 - 1)*((10^40*(x - 2) + 1)^2 + 10^80*(y^2 - 1))";
    assert_eq!(curve(overlap).topology(1).unwrap().crossings(), 2);

    // At x = 0, from the bottom: an asymptote, an isolated point, and a line that passes.
    let graph = curve("(x^2*y + 1)*(x^2 + y^2)*(y - 1)")
        .topology(15)
        .unwrap();
    assert_eq!(
        graph.cuts()[0].passages(),
        [Passage::Vertex(0), Passage::Edge(1)]
    );
    assert_eq!(graph.strips(), [[0, 1], [2, 1]]);
    assert_eq!(graph.edges()[2].ends(), [End::Down(0), End::Right]);
}

#[test]
fn refusals() {
    let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    for constant in [MultiPoly::zero(), MultiPoly::one()] {
        assert_eq!(Curve::new(&constant).unwrap_err(), Error::Constant);
    }
    assert_eq!(Curve::new(&(&x + z)).unwrap_err(), Error::NotPlane);
    let tight = Limits::new().with(Limit::Memory, 100_000);
    let circle = Curve::with_limits(&(x.pow(2) + y.pow(2) - x), tight).unwrap();
    assert!(matches!(circle.topology(1_000_000), Err(Error::Limit(_))));
    let flat = Plot::new().window([0, 1], [1, 1]);
    assert_eq!(flat.curve(&circle), Err(Error::EmptyWindow));
}

/// The genus of y^n = p(x) is (n - 1)(d - 1)/2, for a squarefree p whose degree d is prime to n.
#[test]
fn sparse_curves_of_high_degree() {
    for (text, genus) in [
        ("y^2 - x^3001 - 1", 1500),
        ("y^3 - x^1000 - x - 1", 999),
        ("y - x^5000", 0),
    ] {
        let curve = curve(text);
        let [point] = &curve.singular_points().unwrap()[..] else {
            panic!("{text}")
        };
        assert_eq!((curve.genus().unwrap(), point.branches()), (genus, 1));
        assert_eq!(point.tjurina(), 2 * point.delta());
    }
}
