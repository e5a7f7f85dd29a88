//! The multiplicity at a point.

use fastrand::Rng;
use mptd::{Multiplicity, Options, SolveOptions, System};

use crate::solve::{number, sparse, system};

#[test]
fn multiplicities_in_every_kind_of_system() {
    let at = |system: &System, point: &str| {
        let point = Vec::from_iter(point.split(',').map(number));
        let answer = system.multiplicity_at(&point, &Options::new());
        answer.map_or("refused".into(), |m| m.to_string())
    };
    let cases: [(&[&str], &str, &str); 15] = [
        (&["(x - 1)^2", "(x - 1)*y", "y^2"], "1,0", "3"),
        (&["x^7", "x^3*y^3", "y^7"], "0,0", "33"),
        (&["x^2 + y^9000", "x*y", "y^2 + x^9000*y^9000"], "0,0", "3"),
        (&["x*y", "x*(y - 1)", "x^2"], "0,5", "infinite"),
        (&["x*y - 1"], "2,1/2", "infinite"),
        (&["x*y - 1"], "2,2", "0"),
        (&["(2*t - 1)^40*t"], "1/2", "40"),
        (&["(2*t - 1)^40*t"], "1/2,0", "refused"),
        (&["y - x^2", "y", "x >= 0"], "0,0", "2"),
        (&["y - x^2", "y", "x > 0"], "0,0", "0"),
        (&["x*y", "x*(y - 1)", "y != 5"], "0,5", "0"),
        (&["y - sqrt(2)*(x - 1)^3", "y", "x < sqrt(2)"], "1,0", "3"),
        (&["y - sqrt(2)*(x - 1)^3", "y", "x > sqrt(2)"], "1,0", "0"),
        (&["t^2*(t - sqrt(2))"], "0", "2"),
        (&["y - x^2", "y"], "0,0,1", "refused"),
    ];
    for (texts, point, expected) in cases {
        assert_eq!(at(&system(texts), point), expected, "{texts:?}");
    }
    let cubics = system(&["(x - y)*(x^2*y - 1)", "(x - y)*(x^2*y - 2)"])
        .projective()
        .unwrap();
    let points = [
        "0,1/2,0",
        "-3,0,0",
        "1,2,0",
        "1/2,1/2,0",
        "2,2,2",
        "1,2,3",
        "0,0,0",
    ];
    let expected = ["6", "3", "0", "infinite", "infinite", "0", "refused"];
    assert_eq!(points.map(|point| at(&cubics, point)), expected);
}

fn multiplicity(f: &str, g: &str, [x, y]: [&str; 2]) -> String {
    let (system, point) = (System::parse(f, g).unwrap(), [number(x), number(y)]);
    mptd::multiplicity(&system, &point, &Options::new())
        .unwrap()
        .to_string()
}

#[test]
fn multiplicities_at_points() {
    // Fulton, Algebraic Curves, section 3.3.
    let roses = ["(x^2+y^2)^2 + 3*x^2*y - y^3", "(x^2+y^2)^3 - 4*x^2*y^2"];
    assert_eq!(multiplicity(roses[0], roses[1], ["0", "0"]), "14");
    assert_eq!(multiplicity(roses[0], roses[1], ["0", "1"]), "0");
    let shared = ["(x - 1)*(y - x^3)", "(x - 1)*y"];
    assert_eq!(multiplicity(shared[0], shared[1], ["1", "5/7"]), "infinite");
    assert_eq!(multiplicity(shared[0], shared[1], ["0", "0"]), "3");
    assert_eq!(multiplicity("0", "x + y", ["1", "-1"]), "infinite");
    assert_eq!(multiplicity("0", "x + y", ["1", "1"]), "0");
    let fat = ["(x + y)*(2*x - 1)^9", "(x + y)*((3*y + 1)^8 + 2*x - 1)"];
    assert_eq!(multiplicity(fat[0], fat[1], ["1/2", "-1/3"]), "72");
    assert_eq!(
        multiplicity("y - x^2 + x^9000*y^9000", "y + y^9000", ["0", "0"]),
        "2"
    );
}

#[test]
fn local_multiplicities_agree_with_the_decomposition() {
    let mut checked = 0;
    for seed in poly_core::internal::seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let ([f, _], [g, _]) = (sparse(rng), sparse(rng));
        let Ok(system) = System::new(["x", "y"], f, g) else {
            continue;
        };
        let answer = mptd::solve(&system, &SolveOptions::new().real_only(true)).unwrap();
        for solution in answer
            .solutions()
            .iter()
            .filter(|_| answer.common_factor().is_none())
        {
            if let [Some(x), Some(y)] = solution.point().each_ref().map(|c| c.exact().cloned()) {
                let local = mptd::multiplicity(&system, &[x, y], &Options::new()).unwrap();
                assert_eq!(
                    local,
                    Multiplicity::Finite(solution.multiplicity()),
                    "seed {seed}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 100);
}
