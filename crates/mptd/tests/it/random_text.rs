//! Seeded random input for the reader of systems and the reader of saved answers.

use fastrand::Rng;
use mptd::{Integer, MultiPoly, Rational, Reader};

use crate::reading_laws;

/// Texts that once broke a law, and whether each is read. The laws say little of a refusal, so a text
/// must not turn into one.
const FINDINGS: &[(&str, bool)] = &[
    // A Cyrillic letter beside its Latin twin, both declared.
    ("0 х", true),
    // Names that did not read back as printed.
    ("9V600x_{1e91}", false),
    ("x_{1,a}, \\mathrm{x²}", false),
    ("x_{1,a}, y", true),
    // An assumption that became a third equation.
    (
        "$Assumptions = x f0;\nSolve[{x^2 == 2, y == x}, {x, y}]",
        false,
    ),
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "x", "y", "x", "y", "2", "10", "0", "+", "-", "*", "/", "^", "(", ")", " ", "\n", ",", ";", "=", "**",
    ":=", "==", "&&", "[", "]", "{", "}", "\"", "'", ".", "e", "1e9", "f", "xy", "x2", "_1", "c[1]", "²",
    "−", "½", "α", "₁", "#", "%", "//", "--", "(*", "*)", "\\", "\\frac", "\\left", "\\right.", "\\\\",
    "Eq(", "Rational(", "solve(", "ideal ", "ring r=0,", "QQ[", "..", "<", ">", "\u{0}", "\r", "null",
    "sqrt(", "I", "!=", "->", ":", "@", "^(1/3)", "diff(", " for ", " in ", "def ", "()", "[]",
];

/// Replaces a few short stretches of a text by pieces of syntax.
fn mutate(rng: &mut Rng, text: &str) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..3));
        bytes.splice(start..end, PIECES[rng.usize(..PIECES.len())].bytes());
    }
    bytes
}

/// Runs a law on mutants of some texts, of which a fair share must be read and a fair share refused.
fn holds_on_mutants(law: fn(&[u8]) -> bool, texts: &[&str]) {
    let rounds = poly_core::internal::seeds(4000).end;
    let read = (0..rounds).filter(|&seed| {
        let bytes = mutate(
            &mut Rng::with_seed(seed),
            texts[seed as usize % texts.len()],
        );
        std::panic::catch_unwind(|| law(&bytes)).unwrap_or_else(|_| panic!("seed {seed}"))
    });
    assert!((rounds / 200..rounds * 9 / 10).contains(&(read.count() as u64)));
}

#[test]
fn findings_stay_mended() {
    for &(text, read) in FINDINGS {
        assert_eq!(reading_laws::system(text.as_bytes()), read, "{text}");
    }
}

#[test]
fn mutants_of_systems() {
    let texts = [
        "x^2 + y^2 - 1\n2x - y",
        "f(x,y) = (x+1)(y-2)/3\ng = 1.5e2*x",
        "solve([Eq(x**2, Rational(1,2)), y], [x, y])",
        "ring r=0,(x,y),dp; ideal i = x2y-1, y3;",
        "\\begin{cases} \\frac12 x = y \\\\ x_{1}^{2} \\end{cases}",
        "x,y\n0\nx^2,\ny",
        "2\nx;\ny;",
    ];
    holds_on_mutants(reading_laws::system, &texts);
}

#[test]
fn mutants_of_programs() {
    let cases = include_str!("pasted.txt").split("\n==> ");
    let cases = cases.flat_map(|text| text.split("\n!!! "));
    let texts: Vec<_> = cases
        .filter_map(|text| Some(text.split_once('\n')?.1))
        .collect();
    holds_on_mutants(reading_laws::system, &texts);
}

#[test]
fn mutants_of_answers() {
    let texts = [
        include_str!("saved/plane.json"),
        include_str!("saved/common-factor.json"),
        include_str!("saved/signed.json"),
        include_str!("saved/space.json"),
    ];
    holds_on_mutants(reading_laws::answer, &texts);
}

/// A random expression in brackets, in any of its spellings, with its value at a point.
fn expression(rng: &mut Rng, depth: u32, point: &[Rational; 2]) -> (String, Rational) {
    if depth == 0 {
        let (n, i) = (rng.u32(..40), rng.usize(..2));
        return match rng.u8(..5) {
            0 => (format!("({n})"), n.into()),
            1 => (format!("({}.{}e1)", n / 10, n % 10), n.into()),
            2 => (format!("(-{n}/7)"), (-i64::from(n), 7).into()),
            _ => (format!("({})", ["x", "y"][i]), point[i].clone()),
        };
    }
    let ((a, u), (b, v)) = (
        expression(rng, depth - 1, point),
        expression(rng, depth / 2, point),
    );
    let (spellings, value) = match rng.u8(..6) {
        0 => (
            [
                format!("{a} + {b}"),
                format!("{a}- -{b}"),
                format!("Add({a}, {b})"),
            ],
            u + v,
        ),
        1 => (
            [
                format!("{a} - {b}"),
                format!("-{b}+{a}"),
                format!("{a} −\n{b}"),
            ],
            u - v,
        ),
        2 => (
            [
                format!("{a}*{b}"),
                format!("{a}{b}"),
                format!("-{a} \\cdot -{b}"),
            ],
            u * v,
        ),
        3 => (
            [format!("-{a}^2"), format!("-{a}²"), format!("-Pow({a}, 2)")],
            -u.square(),
        ),
        4 => (
            [
                format!("{a}/4*{b}"),
                format!("\\frac{{{a}}}{{4}}{b}"),
                format!("{a}*2^-2*{b}"),
            ],
            u * v / 4,
        ),
        _ => {
            let term = u * &point[0] * &point[1] * &point[1] * 3;
            (
                [
                    format!("3xy^2{a}"),
                    format!("{a}*y**2*3*x"),
                    format!("3 x y^{{2}}{a}"),
                ],
                term,
            )
        }
    };
    (format!("({})", spellings[rng.usize(..3)]), value)
}

fn value_at(poly: &MultiPoly, point: &[Rational]) -> Rational {
    let term = |(exponents, coefficient): (&[u32], &Integer)| {
        let factors = exponents
            .iter()
            .zip(point)
            .flat_map(|(&e, x)| vec![x; e as usize]);
        factors.product::<Rational>() * coefficient
    };
    poly.terms().map(term).sum()
}

#[test]
fn expressions_keep_their_values() {
    let reader = Reader::new().variables(["x", "y"]);
    for seed in poly_core::internal::seeds(1000) {
        let mut rng = Rng::with_seed(seed);
        let point = [(); 2].map(|()| Rational::from((rng.i64(..), rng.u32(1..))));
        let (text, value) = expression(&mut rng, 4, &point);
        let reading = reader
            .read(&text, 1)
            .unwrap_or_else(|error| panic!("seed {seed}: {error:#}"));
        let found = value_at(&reading.polynomials()[0], &point);
        assert_eq!(
            found / &reading.denominators()[0],
            value,
            "seed {seed}: {text}"
        );
    }
}

#[test]
fn quotients_keep_their_zeros_and_signs() {
    let (reader, mut checked) = (Reader::new().variables(["x", "y"]), 0);
    for seed in poly_core::internal::seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let point = [(); 2].map(|()| Rational::from((rng.i32(..), rng.u32(1..))));
        let [(a, u), (b, v), (c, w), (d, z)] = [(); 4].map(|()| expression(&mut rng, 2, &point));
        if v == 0 || z == 0 || w.clone() / &z == 1 {
            continue;
        }
        let text = format!("{a}/{b} + {b}^-2/({c}/{d} - 1)");
        let value = u / &v + v.square().recip() / (w / z - 1u8);
        let texts = [format!("{text} = {value}"), format!("{text} > 0")];
        let problem = reader.read_problem(&[&texts[0], &texts[1]]).unwrap();
        assert_eq!(value_at(&problem.equations[0], &point), 0, "seed {seed}");
        let conditions = problem.conditions.iter();
        let signs: Vec<_> = conditions
            .map(|c| value_at(&c.polynomial, &point).cmp0())
            .collect();
        assert_eq!(signs[0], value.cmp0(), "seed {seed}");
        assert!(signs[1..].iter().all(|sign| sign.is_ne()), "seed {seed}");
        checked += 1;
    }
    assert!(checked > 200);
}

#[test]
fn derivatives_and_substitutions_agree_with_those_of_polynomials() {
    let reader = Reader::new().variables(["x", "y"]);
    for seed in poly_core::internal::seeds(300) {
        let (text, _) = expression(&mut Rng::with_seed(seed), 4, &[1.into(), 2.into()]);
        let texts = [
            text.clone(),
            format!("diff({text}, y, 2, x)"),
            format!("subs({text}, x, -3)"),
        ];
        let reading = reader
            .read_each(&texts.each_ref().map(String::as_str))
            .unwrap();
        let ([f, derived, substituted], [d, e, s]) =
            (reading.polynomials(), reading.denominators())
        else {
            unreachable!()
        };
        assert_eq!(
            derived * d,
            f.derivative(1).derivative(1).derivative(0) * e,
            "seed {seed}"
        );
        assert_eq!(
            substituted * d,
            f.substitute(0, &(-3).into()) * s,
            "seed {seed}"
        );
    }
}
