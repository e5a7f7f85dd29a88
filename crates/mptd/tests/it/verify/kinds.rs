//! Many equations, conditions, points at infinity, constants, chains and parameters.

use fastrand::Rng;
use mptd::{Claim, Error, Fault, MultiPoly, Options, Reader, System};

use super::{counts, poly};

/// An answer as a file would give it.
#[derive(Clone, Copy, Default)]
struct Written<'a> {
    common: Option<&'a str>,
    components: &'a [(i64, &'a str, &'a str)],
    degrees: &'a [u64],
    forms: Option<&'a [(i64, &'a str)]>,
}

fn points<'a>(components: &'a [(i64, &'a str, &'a str)]) -> Written<'a> {
    Written {
        components,
        ..Written::default()
    }
}

impl<'a> Written<'a> {
    fn on(self, common: &'a str) -> Self {
        let common = Some(common);
        Self { common, ..self }
    }

    fn of_degrees(self, degrees: &'a [u64]) -> Self {
        Self { degrees, ..self }
    }

    fn and(self, forms: &'a [(i64, &'a str)]) -> Self {
        let forms = Some(forms);
        Self { forms, ..self }
    }

    fn claim(self, system: &System) -> Claim {
        let pairs = self.components.iter().flat_map(|&(_, a, b)| [a, b]);
        let forms = self.forms.into_iter().flatten().map(|&(_, form)| form);
        let texts = Vec::from_iter(pairs.chain(forms).chain(self.common).chain(["x", "y"]));
        let reader = Reader::new().parameters(system.parameters());
        let problem = reader
            .variables(system.variables())
            .read_problem(&texts)
            .unwrap();
        let mut polys = problem.equations.into_iter();
        let mut next = || polys.next().unwrap();
        let mut claim = Claim::new(system.variables())
            .with_parameters(system.parameters())
            .radicals(problem.radicals);
        for (i, &(m, ..)) in self.components.iter().enumerate() {
            claim = match self.degrees.get(i) {
                Some(&degree) => claim.chain(m, next(), next(), degree),
                None => claim.component(m, next(), next()),
            };
        }
        if let Some(forms) = self.forms {
            claim = claim.at_infinity(forms.iter().map(|&(m, _)| (m, next())));
        }
        match self.common {
            Some(_) => claim.common_factor(next()),
            None => claim,
        }
    }

    fn fault(self, system: &System) -> Option<Fault> {
        fault(system, &self.claim(system))
    }
}

fn system(texts: &[&str]) -> System {
    System::read_all(&Reader::new(), texts).unwrap()
}

fn fault(system: &System, claim: &Claim) -> Option<Fault> {
    let verdict = mptd::verify(system, claim, &Options::new()).unwrap();
    assert!(verdict.error_probability() <= (-64_f64).exp2());
    verdict.fault().cloned()
}

fn should_be(expected: i64) -> Option<Fault> {
    let component = 0;
    Some(Fault::Multiplicity {
        component,
        expected,
    })
}

fn at_infinity(fault: Option<Fault>) -> Option<(u64, u64)> {
    match fault? {
        Fault::Infinity { expected } => Some((expected.distinct, expected.with_multiplicity)),
        other => panic!("{other}"),
    }
}

#[test]
fn many_equations_count_the_dimension_of_the_local_ring() {
    // Two generic members meet 4 and 9 times.
    let fat = system(&["x^2", "x*y", "y^2"]);
    assert_eq!(points(&[(3, "x", "y")]).fault(&fat), None);
    assert_eq!(points(&[(4, "x", "y")]).fault(&fat), should_be(3));
    let cubes = system(&["x^3", "x^2*y", "0", "x*y^2", "y^3"]);
    assert_eq!(points(&[(9, "x", "y")]).fault(&cubes), should_be(6));

    let lopsided = system(&["x^40", "x*y", "y^40"]);
    assert_eq!(points(&[(80, "x", "y")]).fault(&lopsided), should_be(79));

    let two = system(&["x^2 - 1", "y^2 - 1", "x - y"]);
    let diagonal = points(&[(1, "x^2 - 1", "y - x")]);
    assert_eq!(fault(&two, &diagonal.claim(&two).count(2, 2)), None);
    assert_eq!(
        counts(fault(&two, &diagonal.claim(&two).count(4, 4))),
        Some((2, 2))
    );
    assert_eq!(
        points(&[(1, "x^2 - 1", "y^2 - 1")]).fault(&two),
        Some(Fault::Sum)
    );
    assert_eq!(points(&[]).fault(&two), Some(Fault::Sum));
}

#[test]
fn the_common_factor_is_that_of_all_equations_less_the_conditions() {
    let origin = points(&[(1, "x", "y")]);
    let three = system(&[
        "x*(x + 1)^2*(y - 1)",
        "y*(x + 1)^2*(y - 1)",
        "x*y*(x + 1)^2",
    ]);
    let both = points(&[(1, "x", "y^2 - y")]);
    assert_eq!(both.on("(x + 1)^2").fault(&three), None);
    assert_eq!(
        both.on("x + 1").fault(&three),
        Some(Fault::CommonFactorMissed)
    );
    assert_eq!(
        both.on("(x + 1)^2*(y - 1)").fault(&three),
        Some(Fault::CommonFactor)
    );

    let cut = system(&["x*(x + 1)^2*(y - 1)", "y*(x + 1)^2*(y - 1)", "x + 1 != 0"]);
    assert_eq!(origin.on("y - 1").fault(&cut), None);
    assert_eq!(origin.fault(&cut), Some(Fault::CommonFactorMissed));
    assert_eq!(
        origin.on("(x + 1)*(y - 1)").fault(&cut),
        Some(Fault::CommonFactorExcluded)
    );
}

#[test]
fn a_condition_or_a_denominator_removes_its_points() {
    for texts in [
        &["y - x^3 + x^2", "y", "x - 1 != 0"][..],
        &["(y - x^3 + x^2)/(x - 1)", "y"],
    ] {
        let system = system(texts);
        assert_eq!(points(&[(2, "x", "y")]).fault(&system), None);
        assert_eq!(
            points(&[(1, "x - 1", "y"), (2, "x", "y")]).fault(&system),
            should_be(0)
        );
        assert_eq!(
            points(&[(1, "x - 1", "y")]).fault(&system),
            Some(Fault::Sum)
        );
    }
    let claim = Claim::new(["x", "y"]);
    let refusal = mptd::verify(&system(&["x", "y", "x > 0"]), &claim, &Options::new());
    assert!(matches!(refusal, Err(Error::Unsupported { .. })));
}

#[test]
fn roots_of_one_unknown_are_checked() {
    let claim = |m| Claim::new(["x"]).component(m, poly("x^2 - 2"), poly("y"));
    assert_eq!(
        fault(&system(&["(x^2 - 2)^3"]), &claim(3).count(2, 6)),
        None
    );
    assert_eq!(
        fault(&system(&["(x^2 - 2)^3*x/x^2"]), &claim(3).count(2, 6)),
        None
    );
    assert_eq!(fault(&system(&["(x^2 - 2)^3"]), &claim(2)), should_be(3));
}

#[test]
fn points_at_infinity_are_checked_with_their_multiplicities() {
    let circles = system(&["x^2 + y^2 - 1", "x^2 + y^2 - 4"])
        .projective()
        .unwrap();
    let with = |forms| at_infinity(points(&[]).and(forms).fault(&circles));
    assert_eq!(with(&[(2, "x^2 + y^2")]), None);
    assert_eq!(with(&[(2, "x + I*y"), (2, "x - I*y")]), None);
    for wrong in [
        &[(1, "x^2 + y^2")][..],
        &[(2, "x^2 - y^2")],
        &[(1, "(x^2 + y^2)^2")],
        &[(2, "x^2 + y^2 + 1")],
        &[(3, "x + I*y"), (1, "x - I*y")],
        &[],
    ] {
        assert_eq!(with(wrong), Some((2, 4)), "{wrong:?}");
    }
    assert_eq!(points(&[]).fault(&circles), Some(Fault::InfinityMissed));

    // The line at infinity is a part of the first curve.
    let forms = system(&["z*x", "y^2 - x*z"]).projective().unwrap();
    let origin = points(&[(2, "x", "y")]);
    assert_eq!(origin.and(&[(2, "y")]).fault(&forms), None);
    assert_eq!(at_infinity(origin.and(&[]).fault(&forms)), Some((1, 2)));
    let fat = system(&["y^2", "y^2 + x", "y^2 + y", "y^2 + 1"])
        .projective()
        .unwrap();
    assert_eq!(
        at_infinity(points(&[]).and(&[(4, "y")]).fault(&fat)),
        Some((1, 2))
    );
}

#[test]
fn constants_mean_their_principal_values() {
    let tangent = system(&["x^2 + y^2 = 2", "x = sqrt(2)"]);
    assert_eq!(points(&[(2, "x - sqrt(2)", "y")]).fault(&tangent), None);
    assert_eq!(points(&[(2, "2*x - sqrt(8)", "y")]).fault(&tangent), None);
    assert_eq!(
        points(&[(1, "x - sqrt(2)", "y")]).fault(&tangent),
        should_be(2)
    );
    for conjugates in [
        (2, "x + sqrt(2)", "y"),
        (2, "x^2 - 2", "y"),
        (1, "x^2 - 2", "y"),
    ] {
        assert_eq!(points(&[conjugates]).fault(&tangent), Some(Fault::Sum));
    }
    for (value, right, wrong) in [
        ("x = sqrt(-2)*sqrt(-3)", "x + sqrt(6)", "x - sqrt(6)"),
        (
            "x = sqrt(3 - 2*sqrt(2))",
            "x - sqrt(2) + 1",
            "x + sqrt(2) - 1",
        ),
        ("x = (-4)^(1/4)", "x - 1 - I", "x - 1 + I"),
        (
            "x = 2^(1/3) + 3^(1/4)",
            "x - 4^(1/6) - sqrt(sqrt(3))",
            "x - 2^(1/3) + 3^(1/4)",
        ),
    ] {
        let system = system(&[value, "y"]);
        assert_eq!(points(&[(1, right, "y")]).fault(&system), None, "{value}");
        assert_eq!(
            points(&[(1, wrong, "y")]).fault(&system),
            Some(Fault::Sum),
            "{value}"
        );
    }
}

#[test]
fn chains_must_be_regular_disjoint_and_of_their_degrees() {
    let surfaces = system(&["x*z - y^2", "x^3 - y*z"]);
    let (quintic, line) = ((1, "y^3 - x^4", "x*z - y^2"), (1, "x", "y"));
    let judge = |chains, degrees| points(chains).of_degrees(degrees).fault(&surfaces);
    let (both, component) = ([quintic, line], 0);
    assert_eq!(judge(&both, &[5, 1]), None);
    assert_eq!(
        judge(&both, &[8, 1]),
        Some(Fault::Degree {
            component,
            expected: 5
        })
    );
    assert_eq!(judge(&both[..1], &[5]), Some(Fault::Sum));
    let twice = [(2, "x", "y"), quintic];
    assert_eq!(judge(&twice, &[1, 5]), should_be(1));
    // As intersections, these hold the line four times.
    assert!(points(&both).fault(&surfaces).is_some());
    let (negative, irregular) = ([(-1, "x", "y")], [(1, "x*y", "x*z - 1")]);
    for chains in [&negative, &irregular] {
        assert_eq!(
            judge(chains, &[1]),
            Some(Fault::NotPositiveChain { component })
        );
    }
    let (plane, vanishing) = (
        system(&["x - 1", "y - 1"]),
        points(&[(1, "x^2 - x", "x*y - 1")]),
    );
    assert_eq!(
        vanishing.of_degrees(&[1]).fault(&plane),
        Some(Fault::NotPositiveChain { component })
    );
    let double = system(&["x^2", "y*z"]);
    assert_eq!(
        points(&[(2, "x", "y"), (2, "x", "z")])
            .of_degrees(&[1, 1])
            .fault(&double),
        None
    );
    let hidden = points(&[(1, "x^2", "y"), (2, "x", "z")]);
    assert_eq!(
        hidden.of_degrees(&[2, 1]).fault(&double),
        Some(Fault::Repeated)
    );
}

#[test]
fn an_answer_with_parameters_holds_for_generic_values() {
    let reader = Reader::new().parameters(["a"]);
    let circle = System::read_all(&reader, &["a*(x^2 + y^2 - 1)", "y - a"]).unwrap();
    let generic = points(&[(1, "x^2 + a^2 - 1", "(a + 1)*(y - a)")]);
    assert_eq!(fault(&circle, &generic.claim(&circle).count(2, 2)), None);
    assert_eq!(
        counts(fault(&circle, &generic.claim(&circle).count(1, 2))),
        Some((2, 2))
    );
    // This is right for a = 0 and a = 1.
    assert_eq!(
        points(&[(1, "x^2 + a - 1", "y - a")]).fault(&circle),
        Some(Fault::Sum)
    );
    let component = 0;
    assert_eq!(
        points(&[(1, "a", "y")]).fault(&circle),
        Some(Fault::NotTriangular { component })
    );
    let expected = vec!["a".to_owned()];
    assert_eq!(
        fault(&circle, &Claim::new(["x", "y"])),
        Some(Fault::Parameters { expected })
    );
}

#[test]
fn a_huge_answer_to_a_general_system_is_refused() {
    let power = |e: [u32; 2]| MultiPoly::from_terms([(e, 1.into())]) - poly("1");
    let (system, claim) = (system(&["x", "y", "x*y"]), Claim::new(["x", "y"]));
    for degree in [1 << 20, u32::MAX] {
        let (a, b) = (power([degree, 0]), power([degree, degree]));
        for claim in [
            claim.clone().component(1, a.clone(), b.clone()),
            claim.clone().chain(1, a, b, 1),
        ] {
            assert_eq!(
                mptd::verify(&system, &claim, &Options::new()),
                Err(Error::TooLargeToVerify)
            );
        }
    }
}

/// A few small terms, some of them with one of the `symbols`.
fn sparse(rng: &mut Rng, symbols: &[&str]) -> String {
    let term = |_| {
        let (c, symbol) = (rng.i32(1..4), rng.choice(symbols).unwrap());
        let sign = if rng.bool() { '+' } else { '-' };
        format!(
            "{sign} {c}*{symbol}*{}",
            rng.choice(["1", "x", "y", "x*y", "x^2", "y^2"]).unwrap()
        )
    };
    format!("({})", (0..3).map(term).collect::<String>())
}

#[test]
fn our_answers_of_every_kind_pass_and_fail_with_one_more_component() {
    for seed in poly_core::internal::seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut reader = Reader::new().variables(["x", "y"]);
        let (kind, positive) = (seed % 4, rng.bool());
        let symbols: &[&str] = match kind {
            0 => &["1"],
            1 => &["1", "1", "sqrt(2)", "I"],
            2 => &["1", "1", "a"],
            _ => &["1", "1", "z"],
        };
        let [a, b, c, d] = [(); 4].map(|()| sparse(&mut rng, symbols));
        let mut texts = vec![format!("{a}*{c}"), format!("{a}*y + {b}^2")];
        match kind {
            2 => reader = reader.parameters(["a"]),
            3 => reader = Reader::new().variables(["x", "y", "z"]),
            _ => {}
        }
        if kind < 3 {
            let extra = [format!("{b}*{d}"), format!("{c} != 0")];
            texts.extend(extra.into_iter().filter(|_| rng.bool()));
        }
        let texts = Vec::from_iter(texts.iter().map(String::as_str));
        let Ok(mut system) = System::read_all(&reader, &texts) else {
            continue;
        };
        if kind < 2 && rng.bool() {
            system = system.projective().unwrap();
        }
        let options = Options::new().positive(positive || kind == 3);
        let answer = mptd::decompose(&system, &options).unwrap();
        let claim = Claim::from(&answer);
        assert_eq!(fault(&system, &claim), None, "seed {seed}: {texts:?}");
        let first = answer.names().len() - answer.variables().len();
        let [x, y] = [first, first + 1].map(MultiPoly::variable);
        assert!(
            fault(&system, &claim.component(1, x, y)).is_some(),
            "seed {seed}: {texts:?}"
        );
    }
}
