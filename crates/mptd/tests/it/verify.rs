//! The check of saved answers: it passes every right one, and names the fault of a wrong one.

#[cfg(all(feature = "serde", feature = "solve"))]
mod formulas;
mod general;
mod kinds;
#[cfg(feature = "serde")]
mod mutations;
#[cfg(all(feature = "serde", feature = "solve"))]
mod points;

use mptd::{Claim, Engine, Error, Fault, MultiPoly, Options, System};

type Entry<'a> = (i64, &'a str, &'a str);

/// Example 4.8 of the paper.
const CURVE: [&str; 2] = ["2*y^4 - 3*y^2*x + x^2 - 2*x^3 + x^4", "8*y^3 - 6*y*x"];
const POINTS: [Entry; 3] = [
    (6, "x", "y"),
    (2, "x - 1", "y"),
    (1, "8*x^2 - 16*x - 1", "4*y^2 - 3*x"),
];

fn poly(text: &str) -> MultiPoly {
    text.parse().unwrap()
}

fn claim_in(variables: &[&str], entries: &[Entry]) -> Claim {
    let add = |claim: Claim, &(m, a, b): &Entry| claim.component(m, poly(a), poly(b));
    entries
        .iter()
        .fold(Claim::new(variables.iter().copied()), add)
}

fn claim(entries: &[Entry]) -> Claim {
    claim_in(&["x", "y"], entries)
}

fn fault([f, g]: [&str; 2], claim: &Claim) -> Option<Fault> {
    let system = System::new(claim.variables(), poly(f), poly(g)).unwrap();
    let verdict = mptd::verify(&system, claim, &Options::new()).unwrap();
    assert!(verdict.error_probability() <= (-64_f64).exp2());
    verdict.fault().cloned()
}

fn counts(fault: Option<Fault>) -> Option<(u64, u64)> {
    match fault? {
        Fault::Count { expected } => Some((expected.distinct, expected.with_multiplicity)),
        other => panic!("{other}"),
    }
}

#[test]
fn the_papers_answer_passes_in_any_correct_form() {
    assert_eq!(fault(CURVE, &claim(&POINTS).count(6, 12)), None);
    let as_in_the_paper = [
        (1, "2*x*(x - 1)^2", "y"),
        (1, "x", "4*y^3 - 3*y*x"),
        (1, "x*(8*x^2 - 16*x - 1)", "-3*y^2 + 2*x - 4*x^2 + 2*x^3"),
    ];
    assert_eq!(fault(CURVE, &claim(&as_in_the_paper).count(6, 12)), None);
    assert_eq!(
        counts(fault(CURVE, &claim(&as_in_the_paper).count(7, 12))),
        Some((6, 12))
    );
}

#[test]
fn a_dropped_component_is_rejected() {
    assert_eq!(fault(CURVE, &claim(&POINTS[..2])), Some(Fault::Sum));
    assert_eq!(fault(CURVE, &claim(&[])), Some(Fault::Sum));
}

#[test]
fn a_changed_multiplicity_is_rejected_and_mended() {
    for m in [1, 3, -2, i64::MAX, i64::MIN] {
        let changed = claim(&[POINTS[0], (m, "x - 1", "y"), POINTS[2]]);
        let mended = Fault::Multiplicity {
            component: 1,
            expected: 2,
        };
        assert_eq!(fault(CURVE, &changed), Some(mended));
    }
}

#[test]
fn a_changed_polynomial_is_rejected() {
    // The last is right modulo 2^61 - 1 and 2^62 - 57, which a check with a fixed prime might use.
    for changed in [
        (2, "x + 1", "y"),
        (2, "x - 1", "y - 1"),
        (2, "x - 1", "y + (2^61 - 1)*(2^62 - 57)"),
    ] {
        assert_eq!(
            fault(CURVE, &claim(&[POINTS[0], changed, POINTS[2]])),
            Some(Fault::Sum)
        );
    }
}

#[test]
fn a_changed_count_is_rejected() {
    for (distinct, total) in [(5, 12), (6, 13), (u64::MAX, u64::MAX)] {
        assert_eq!(
            counts(fault(CURVE, &claim(&POINTS).count(distinct, total))),
            Some((6, 12))
        );
    }
    // Each of these lists the one double point as if it were two.
    let twice: [&[Entry]; 3] = [
        &[(1, "x", "y"), (1, "x", "y + x")],
        &[(1, "x^2", "y")],
        &[(1, "x", "y^2 - x")],
    ];
    for entries in twice {
        assert_eq!(
            counts(fault(["y - x^2", "y"], &claim(entries).count(2, 2))),
            Some((1, 2))
        );
    }
    let vanishing_initial = claim(&[(1, "x^2 - x", "x*y - 1")]).count(2, 2);
    assert_eq!(
        counts(fault(["x - 1", "y - 1"], &vanishing_initial)),
        Some((1, 1))
    );
}

#[test]
fn the_common_factor_must_be_the_gcd() {
    let system = ["(x + y)^2*x", "(x + y)^2*y"];
    let origin = claim(&[(1, "x", "y")]).count(1, 1);
    let with = |common: &str| fault(system, &origin.clone().common_factor(poly(common)));
    assert_eq!(with("-3*(x + y)^2"), None);
    assert_eq!(with("x + y"), Some(Fault::CommonFactorMissed));
    assert_eq!(fault(system, &origin), Some(Fault::CommonFactorMissed));
    for common in ["(x + y)^3", "x*(x + y)^2", "x - y", "z", "0"] {
        assert_eq!(with(common), Some(Fault::CommonFactor), "{common}");
    }
}

#[test]
fn zero_and_constant_polynomials_meet_nowhere_else() {
    let nothing = claim(&[]).count(0, 0);
    assert_eq!(
        fault(["0", "x*y"], &nothing.clone().common_factor(poly("x*y"))),
        None
    );
    assert_eq!(
        fault(["0", "x*y"], &nothing),
        Some(Fault::CommonFactorMissed)
    );
    assert_eq!(
        fault(["x*y", "0"], &claim(&[]).common_factor(poly("x"))),
        Some(Fault::CommonFactorMissed)
    );
    for system in [
        ["0", "5"],
        ["2", "4"],
        ["3", "x*y"],
        ["x", "x + 1"],
        ["x*y", "x*y - 1"],
    ] {
        assert_eq!(fault(system, &nothing), None, "{system:?}");
        assert!(
            fault(system, &claim(&[(1, "x", "y")])).is_some(),
            "{system:?}"
        );
    }
}

#[test]
fn a_wrong_form_is_named() {
    let component = 0;
    for pair in [
        ("y", "x"),
        ("x", "x"),
        ("1", "y"),
        ("0", "y"),
        ("x*y", "y"),
        ("x", "z"),
    ] {
        let found = fault(CURVE, &claim(&[(1, pair.0, pair.1)]));
        assert_eq!(found, Some(Fault::NotTriangular { component }), "{pair:?}");
    }
    assert_eq!(
        fault(CURVE, &claim(&[(0, "x", "y")])),
        Some(Fault::ZeroMultiplicity { component })
    );
    assert_eq!(
        fault(CURVE, &claim(&[(1, "x", "x*y")])),
        Some(Fault::SharedFactor { component })
    );
    let in_space = claim_in(&["x", "y", "z"], &[(1, "x", "z")]);
    assert_eq!(fault(["x", "z"], &in_space), None);
    assert_eq!(
        fault(["x", "z"], &in_space.count(1, 1)),
        Some(Fault::CountOutsidePlane)
    );

    let system = System::parse("x", "y").unwrap();
    let swapped = claim_in(&["y", "x"], &[(1, "x", "y")]);
    let verdict = mptd::verify(&system, &swapped, &Options::new()).unwrap();
    assert_eq!(
        verdict.to_string(),
        "wrong: the variables should be x < y (error probability 0)"
    );
}

#[test]
fn huge_multiplicities_and_degrees_are_judged_or_refused() {
    let huge = [
        (i64::MAX, "x^2 - 1", "y"),
        (-i64::MAX, "x - 1", "y"),
        (-i64::MAX, "x + 1", "y"),
    ];
    assert_eq!(
        fault(CURVE, &claim(&[POINTS, huge].concat()).count(6, 12)),
        None
    );
    assert_eq!(
        fault(CURVE, &claim(&[(1, "x^90000 - 1", "y")])),
        Some(Fault::Sum)
    );

    let system = System::parse(CURVE[0], CURVE[1]).unwrap();
    let power = |e: [u32; 2]| MultiPoly::from_terms([(e, 1.into())]) - poly("1");
    for degree in [1 << 20, u32::MAX] {
        let claim = claim(&[]).component(1, power([degree, 0]), power([degree, degree]));
        assert_eq!(
            mptd::verify(&system, &claim, &Options::new()),
            Err(Error::TooLargeToVerify)
        );
    }
}

#[test]
fn our_answers_pass_and_fail_with_one_more_component() {
    for seed in poly_core::internal::seeds(150) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let variables = &["x", "y", "z"][..rng.usize(2..=3)];
        let mut sparse = || {
            let term = |_| {
                (
                    Vec::from_iter(variables.iter().map(|_| rng.u32(..4))),
                    rng.i32(-2..3).into(),
                )
            };
            MultiPoly::from_terms((0..4).map(term))
        };
        let system = System::new(variables.iter().copied(), sparse(), sparse()).unwrap();
        let (plain, factored) = (
            Options::new().engine(Engine::Prs),
            Options::new().factor(true),
        );
        let answer = mptd::decompose(&system, &plain).unwrap();
        let mut signed = Claim::from(&mptd::ledger(&system, &plain).unwrap());
        if let Some(count) = answer.count() {
            signed = signed.count(count.distinct, count.with_multiplicity);
        }
        let factored = mptd::decompose(&system, &factored).unwrap();
        let claims = [Claim::from(&answer), Claim::from(&factored), signed];
        for claim in claims {
            let check = |claim: &Claim| mptd::verify(&system, claim, &plain).unwrap();
            assert_eq!(check(&claim).fault(), None, "seed {seed}");
            assert!(
                !check(&claim.component(-1, poly("x"), poly("y"))).is_correct(),
                "seed {seed}"
            );
        }
    }
}
