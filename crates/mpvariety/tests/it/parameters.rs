//! The plane over Q(a): known answers, and seeded ones against the plane's engine at a value of a.

use mpvariety::{Component, Error, MultiPoly, Positive, intersect};
use poly_core::Integer;
use poly_core::text::Reader;

use crate::laws::sum;
use crate::sparse::sources;

const NAMES: [&str; 3] = ["a", "x", "y"];

/// The common factor, if any, and then the components.
fn lines(equations: &[&str], nonzero: &[&str], factor: bool) -> Vec<String> {
    let read = |text: &&str| {
        let reading = Reader::new().variables(NAMES).read(text, 1).unwrap();
        reading.into_polynomials().remove(0)
    };
    let [equations, nonzero] = [equations, nonzero].map(|t| Vec::from_iter(t.iter().map(read)));
    let answer = Positive::new()
        .factor(factor)
        .generic(1, &equations, &nonzero);
    let (common, components) = answer.unwrap();
    let common = common.map(|common| common.display(&NAMES).to_string());
    let components = components.iter().map(|c| c.display(&NAMES).to_string());
    common.into_iter().chain(components).collect()
}

#[test]
fn special_values_and_factors_in_the_parameters_do_not_count() {
    assert_eq!(
        lines(&["a*x - 1", "a*(y - x)"], &["a"], false),
        ["1 × [a*x - 1, a*y - 1]"]
    );
    assert_eq!(lines(&["x + y", "x + y - a"], &[], false), [""; 0]);
}

#[test]
fn conditions_remove_points_and_parts_of_the_common_factor() {
    let system = ["(y - a)*(x - 1)*(y - x^2)", "(y - a)*(x - 1)*y^2*(y - a^2)"];
    let kept = lines(&system, &["(x - 1)*(x + a)"], false);
    assert_eq!(kept, ["y - a", "4 × [x, y]", "1 × [x - a, y - a^2]"]);
    assert_eq!(
        lines(&["x^2 - a", "y^2 - a"], &["y - x"], false),
        ["1 × [x^2 - a, y + x]"]
    );
    assert_eq!(lines(&system, &["0"], false), [""; 0]);
    assert_eq!(lines(&["0", "0"], &[], false), ["0"]);
    assert_eq!(lines(&["a*x*y"], &["x"], false), ["y"]);
}

#[test]
fn factors_are_irreducible_over_the_parameters() {
    let parts = ["1 × [x^2 - a, y - x]", "1 × [x^2 - a, y + x]"];
    assert_eq!(lines(&["x^2 - a", "y^2 - a"], &[], true), parts);
}

#[test]
fn more_equations_count_the_dimension_of_the_local_ring() {
    let fat = ["(x - a)^2", "(x - a)*y", "y^2"];
    assert_eq!(lines(&fat, &[], false), ["3 × [x - a, y]"]);
    // The Tjurina number of this point is 10, and its Milnor number 11.
    let curve = [
        "x^5 + y^5 + a*x^2*y^2",
        "5x^4 + 2a*x*y^2",
        "5y^4 + 2a*x^2*y",
    ];
    assert_eq!(lines(&curve, &[], false), ["10 × [x, y]"]);
}

#[test]
fn a_variable_after_the_unknowns_is_refused() {
    let answer = Positive::new().generic(1, &[MultiPoly::variable(3)], &[]);
    assert_eq!(answer, Err(Error::ExtraVariable(3)));
}

#[test]
fn the_answer_holds_at_a_random_value() {
    for (i, (label, mut source)) in sources(36, &[(3, 1), (3, 2)]).enumerate() {
        let ((f, g), value) = (source.pair(), Integer::from(source.rng.u32(1 << 20..)));
        let at = |poly: &MultiPoly| poly.substitute(0, &value).gather(&[1, 2]);
        // The square of an ideal with two generators has three times its length.
        let systems = [
            (1, vec![f.clone(), g.clone()]),
            (1, vec![&f * &g + &f, g.clone(), &f - &g]),
            (3, vec![f.pow(2), &f * &g, g.pow(2)]),
        ];
        let (times, equations) = &systems[i % if f.total_degree() > Some(3) { 2 } else { 3 }];
        let answer = Positive::new()
            .factor(i % 2 == 0)
            .generic(1, equations, &[]);
        let (common, components) = answer.unwrap();
        let special =
            |c: &Component| Component::new(c.multiplicity(), at(c.lower()), at(c.upper()));
        let found: Vec<_> = components.iter().map(|c| special(c).unwrap()).collect();
        let right = intersect(&at(&f), &at(&g)).unwrap();
        let points = |c: &Component| Some(c.lower().degree(0)? * c.upper().degree(1)?);
        let count = |list: &[Component]| list.iter().map(points).sum::<Option<usize>>();
        assert_eq!((common, count(&found)), (None, count(&right)), "{label}");
        assert_eq!(sum(&[(1, found), (-times, right)]), [], "{label}");
    }
}
