use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;
use poly_core::text::Reader;
use poly_core::{Integer, Limits, MultiPoly, Rational};

use super::{AlgBiPoly, NumberField};
use crate::{Algorithm, Component, ideal};

/// The last one has the Galois group of order 2^15, and so no split prime within reach.
const TOWERS: [&[&str]; 7] = [
    &["a^2 - 2"],
    &["a^2 + 1"],
    &["a^3 - 2"],
    &["3*a^2 - 5"],
    &["a^2 - 2", "b^2 - a - 1"],
    &["a^2 - 2", "2*b^2 - 2*a*b + 3"],
    &["a^2 - 7", "b^2 - a - 2", "c^2 - b - 5", "d^2 - c - 3"],
];

fn parse(text: &str, generators: usize) -> MultiPoly {
    let names = ["a", "b", "c", "d"][..generators].iter().chain(&["x", "y"]);
    let reader = Reader::new().variables(names.copied());
    reader.read(text, 1).unwrap().polynomials()[0].clone()
}

fn field(tower: &[&str]) -> NumberField {
    let adjoin = |field: NumberField, text: &&str| field.adjoin(&parse(text, tower.len()));
    tower.iter().fold(NumberField::rational(), adjoin)
}

impl NumberField {
    fn reduced(&self, poly: &MultiPoly) -> MultiPoly {
        (self.substitute(poly, &self.generators(), &Limits::new())).unwrap()
    }

    fn parse(&self, text: &str) -> MultiPoly {
        self.reduced(&parse(text, self.tower().len()))
    }

    fn unknowns(&self) -> [MultiPoly; 2] {
        [0, 1].map(|i| MultiPoly::variable(self.tower().len() + i))
    }

    /// A small number, often a rational one.
    fn random(&self, rng: &mut Rng) -> MultiPoly {
        let mut term = |i| MultiPoly::variable(i) * MultiPoly::constant(rng.i32(-1..2));
        let sum = (0..self.tower().len()).fold(MultiPoly::zero(), |sum, i| sum + term(i));
        sum + MultiPoly::constant(rng.i32(1..3))
    }

    /// How many points have each multiplicity.
    fn profile(&self, components: &[Component]) -> BTreeMap<i64, usize> {
        let (x, mut counts) = (self.tower().len(), BTreeMap::new());
        for c in components {
            *counts.entry(c.multiplicity).or_default() +=
                c.lower().degree(x).unwrap() * c.upper().degree(x + 1).unwrap();
        }
        counts
    }

    fn show(&self, algorithm: Algorithm, equations: &[&str], nonzero: &[&str]) -> Vec<String> {
        let read = |texts: &[&str]| Vec::from_iter(texts.iter().map(|text| self.parse(text)));
        let answer = self.decompose(&algorithm, &read(equations), &read(nonzero));
        let (common, components) = answer.unwrap();
        let names = [&["a", "b"][..self.tower().len()], &["x", "y"]].concat();
        let common = common.iter().map(|c| c.display(&names).to_string());
        (common.chain(components.iter().map(|c| c.display(&names).to_string()))).collect()
    }
}

/// Equations in `x` and `y` with multiple points, shared factors and vanishing initials, and what
/// must not vanish. Equal generators of random numbers give the same system in other coordinates.
fn system(
    mut rng: Rng,
    [x, y]: &[MultiPoly; 2],
    mut number: impl FnMut(&mut Rng) -> MultiPoly,
) -> [Vec<MultiPoly>; 2] {
    let [a, b, c, d] = [2, 1, 1, 1].map(|degree| {
        let term = |_| {
            let i = rng.u32(..=degree);
            x.pow(i) * y.pow(rng.u32(..=degree - i)) * number(&mut rng)
        };
        (0..3).map(term).fold(MultiPoly::zero(), |sum, t| sum + t)
    });
    let equations = match rng.u8(..8) {
        0 => vec![a.clone(), &a * &c + b.pow(2)],
        1 => vec![&a * &c, b.pow(2) + c.pow(3)],
        2 => vec![&a * &b, &a * &c + &d],
        3 => vec![b.pow(2) * &d, &b * &c, c.pow(2) * (&a + &d)],
        4 => vec![&d * &a, &d * &b * &c],
        5 => vec![b.pow(2) * &c, d.pow(2) * &a + b.pow(3)],
        6 => vec![x * y * &b + &c, x * y * &d + &c * (x + y)],
        _ => vec![&a * &b, &b * &c, &a * &c],
    };
    [equations, Vec::from_iter((rng.u8(..3) == 0).then_some(d))]
}

fn seeds(count: u64) -> impl Iterator<Item = usize> {
    poly_core::internal::seeds(count).map(|seed| seed as usize)
}

fn small(rng: &mut Rng) -> MultiPoly {
    MultiPoly::constant(rng.i32(1..4))
}

#[test]
fn a_rational_system_has_its_rational_answer() {
    for seed in seeds(150) {
        let (k, algorithm) = (field(TOWERS[seed % 6]), Algorithm::modular());
        let draw = |unknowns| system(Rng::with_seed(seed as u64), &unknowns, small);
        let ([ours, excluded], [plain, nonzero]) =
            (draw(k.unknowns()), draw([0, 1].map(MultiPoly::variable)));
        let to = [0, 1].map(|i| k.tower().len() + i);
        let (common, components) = ideal::decompose(&algorithm, &plain, &nonzero).unwrap();
        let moved = components.into_iter().map(|c| c.scatter(&to)).collect();
        let expected = (common.map(|c| c.scatter(&to)), moved);
        assert_eq!(
            k.decompose(&algorithm, &ours, &excluded),
            Ok(expected),
            "seed {seed}"
        );

        // The line at infinity is a part of the first curve in half of the cases.
        let mut degrees = Vec::from_iter(plain.iter().filter_map(MultiPoly::total_degree));
        degrees[0] += seed / 6 % 2;

        let mut expected = NumberField::rational()
            .at_infinity(&algorithm, &plain, &degrees, None)
            .unwrap();
        for (_, form) in &mut expected.forms {
            *form = form.clone().scatter(&to);
        }
        assert_eq!(
            k.at_infinity(&algorithm, &ours, &degrees, None),
            Ok(expected),
            "seed {seed}"
        );
    }
}

#[test]
fn a_change_of_coordinates_keeps_the_multiplicities() {
    for seed in seeds(49) {
        let (k, algorithm) = (field(TOWERS[seed % 7]), Algorithm::modular());
        let [x, y] = k.unknowns();
        let a = MultiPoly::variable(k.tower().len() - 1);
        let draw = |unknowns| system(Rng::with_seed(seed as u64), &unknowns, small);
        let moved = draw([&x + &a * &y, &y + &a]);
        let [equations, nonzero] =
            moved.map(|all| Vec::from_iter(all.iter().map(|f| k.reduced(f))));
        let (_, components) = k.decompose(&algorithm, &equations, &nonzero).unwrap();
        let [plain, excluded] = draw([0, 1].map(MultiPoly::variable));
        let (_, expected) = ideal::decompose(&algorithm, &plain, &excluded).unwrap();
        let expected = NumberField::rational().profile(&expected);
        assert_eq!(k.profile(&components), expected, "seed {seed}");

        let degrees = Vec::from_iter(plain.iter().map(|f| f.total_degree().unwrap()));
        let far = k
            .at_infinity(&algorithm, &equations, &degrees, None)
            .unwrap();
        if let (Some([m, n]), []) = (far.degrees, &nonzero[..]) {
            let degree = |form| k.dense(form).total_degree() as i64;
            let far: i64 = far.forms.iter().map(|(m, form)| m * degree(form)).sum();
            let near: i64 = expected.iter().map(|(m, count)| m * *count as i64).sum();
            assert_eq!(near + far, (m * n) as i64, "seed {seed}");
        }
    }
}

#[test]
fn the_algorithms_agree_even_where_the_first_primes_are_unlucky() {
    for seed in seeds(48) {
        let [k, unsplit] = [(); 2].map(|()| field(TOWERS[seed % 6]));
        // The second has places of any degree.
        unsplit.known_primes.lock().unwrap().split_are_rare = true;
        // Modulo the first primes of both these numbers vanish or coincide.
        let primes = k.primes().take(2).chain(unsplit.primes().take(2));
        let product = MultiPoly::constant(primes.map(Integer::from).product::<Integer>());
        let number = |rng: &mut Rng| match rng.u8(..8) {
            0 if seed % 6 < 3 => product.clone(),
            1 if seed % 6 < 3 => &product + k.random(rng),
            _ => k.random(rng),
        };
        let drawn = system(Rng::with_seed(seed as u64), &k.unknowns(), number);
        let [equations, nonzero] =
            drawn.map(|all| Vec::from_iter(all.iter().map(|f| k.reduced(f))));
        let modular = k.decompose(&Algorithm::modular(), &equations, &nonzero);
        let scaled = equations.iter().rev().map(|f| f * MultiPoly::variable(0));
        let scaled = Vec::from_iter(scaled.map(|f| k.reduced(&f)));
        for algorithm in [Algorithm::modular(), Algorithm::prs()] {
            let found = unsplit.decompose(&algorithm, &scaled, &nonzero);
            assert_eq!(found, modular, "seed {seed}");
        }
    }
}

#[test]
fn points_that_the_first_primes_merge_stay_apart() {
    let k = field(TOWERS[0]);
    let n: Integer = k.primes().take(4).map(Integer::from).product();
    for (f, g, expected) in [
        (format!("(x - a)*(x - a - {n})"), "y - x".into(), [(1, 2)]),
        ("(x - a)^2".into(), format!("y*(y - {n}*a)"), [(2, 2)]),
        (format!("{n}*x*y - a"), "y - x".to_owned(), [(1, 2)]),
    ] {
        let (_, found) =
            (k.decompose(&Algorithm::modular(), &[k.parse(&f), k.parse(&g)], &[])).unwrap();
        assert_eq!(k.profile(&found), expected.into());
    }
}

#[test]
fn subresultants_by_embeddings_are_those_by_remainders() {
    for seed in seeds(60) {
        let k = field(TOWERS[seed % 6]);
        let big = |rng: &mut Rng| k.random(rng) * MultiPoly::constant(rng.i64(1..));
        let [drawn, _] = system(Rng::with_seed(seed as u64), &k.unknowns(), big);
        let [f, g] = [0, 1].map(|i| k.dense(&k.reduced(&drawn[i])));
        let pair = f.by_degree(&g);
        if let (n @ 1.., false) = (pair[1].degree_y(), f.field().join(g.field()).is_rational()) {
            let lifted = AlgBiPoly::subresultants(pair, n - 1);
            for (a, b) in lifted.into_iter().zip_eq(AlgBiPoly::by_remainders(pair)) {
                assert!(a == b || (a + b).is_zero(), "seed {seed}");
            }
            assert!(k.split_primes().next().is_some());
        }
    }
}

#[test]
fn answers_are_written_over_the_field() {
    let k = field(TOWERS[0]);
    for algorithm in [Algorithm::modular(), Algorithm::prs()] {
        assert_eq!(
            k.show(algorithm, &["x^2 + y^2 - 2", "x - a"], &[]),
            ["2 × [x - a, y]"]
        );
        assert_eq!(
            k.show(
                algorithm,
                &["(x^2 - 2)*(a*y - x)", "(y - 1)*(2*y - a*x)"],
                &["x - a"]
            ),
            ["2*y - a*x", "1 × [x + a, y - 1]"]
        );
        assert_eq!(
            k.show(algorithm, &["x^2 - 2", "y^2 - 8"], &[]),
            ["1 × [x^2 - 2, y^2 - 8]"]
        );
        assert_eq!(
            k.show(algorithm.factor(true), &["x^2 - 2", "y^2 - 8"], &[])
                .len(),
            4
        );
        // Over Q(sqrt 2, sqrt 3) the number 6 is a square, and 5 is not.
        assert_eq!(
            k.show(algorithm.factor(true), &["x^2 - 3", "y^2 - 5"], &[])
                .len(),
            1
        );
        let mut halves = k.show(algorithm.factor(true), &["x^2 - 3", "y^2 - 6"], &[]);
        halves.sort();
        assert_eq!(halves, ["1 × [x^2 - 3, y + a*x]", "1 × [x^2 - 3, y - a*x]"]);
    }
}

#[test]
fn a_condition_takes_half_of_a_component() {
    let k = field(TOWERS[0]);
    for (u, rest) in [("y - a*x", "y + a*x"), ("y + a*x", "y - a*x")] {
        let half = k.show(Algorithm::modular(), &["x^2 - 3", "y^2 - 6"], &[u]);
        assert_eq!(half, [format!("1 × [x^2 - 3, {rest}]")]);
    }
}

#[test]
fn a_tall_condition_takes_the_points_of_one_factor() {
    let (k, algorithm) = (field(TOWERS[0]), Algorithm::modular());
    let (f, g, h) = (
        "y^4 + a*x*y - x^4 + 3",
        "y^3 + x^3*y - a*x + 1",
        "y^2 - x^4 + a*y + x",
    );
    let equations = [k.parse(f), k.parse(&format!("({g})*({h})"))];
    let u = k.parse(&format!("({g})*(y - 7) + x*({f})"));
    let rest = k
        .decompose(&algorithm, &[k.parse(f), k.parse(h)], &[])
        .unwrap();
    assert_eq!(k.profile(&rest.1), [(1, 16)].into());
    assert_eq!(k.decompose(&algorithm, &equations, &[u]), Ok(rest));
}

/// The lengths are those of Singular's `vdim` over each field.
#[test]
fn deep_singular_points_have_their_lengths() {
    let k = field(TOWERS[0]);
    let f = k.parse("x^5*y^5 + a*(x + y)^7 + x^3*y^8 + y^12");
    let equations = [f.derivative(1), f.derivative(2), f];
    let (_, found) = k.decompose(&Algorithm::modular(), &equations, &[]).unwrap();
    assert_eq!(k.profile(&found), [(49, 1)].into());
    let equations = [
        "3*u^2*v + u^3 + 3*u*v^3 + u^4",
        "a*u^2*v^2 + (2*x - y)*u^2*v + v^3",
        "2*u^3 + (2*y + a)*u^2*v + (1 + a)*y*u*v^2",
        "u^3*v",
    ]
    .map(|f| f.replace('u', "(x^2 - x)").replace('v', "(x*y - 1)"));
    let found = field(TOWERS[1]).show(
        Algorithm::modular(),
        &equations.each_ref().map(|f| &f[..]),
        &[],
    );
    assert_eq!(found, ["7 × [x - 1, y - 1]"]);
}

/// Powers of the unknowns take the shortcuts for symmetric systems, which Theorem 3.8 does not. The
/// second field has places of any degree.
#[test]
fn symmetric_systems_factor_and_meet_infinity_alike_at_all_places() {
    for seed in seeds(24) {
        let [k, unsplit] = [(); 2].map(|()| field(TOWERS[seed % 6]));
        unsplit.known_primes.lock().unwrap().split_are_rare = true;
        let [x, y] = k.unknowns();
        let powers = [x.pow(1 + seed as u32 % 2), y.pow(2)];
        let drawn = system(Rng::with_seed(seed as u64), &powers, |rng| k.random(rng));
        let [equations, nonzero] =
            drawn.map(|all| Vec::from_iter(all.iter().map(|f| k.reduced(f))));
        let degrees = Vec::from_iter(equations.iter().map(|f| k.dense(f).total_degree()));
        let answer = |k: &NumberField, algorithm: Algorithm| {
            let algorithm = algorithm.factor(seed % 6 < 2);
            let far = k.at_infinity(&algorithm, &equations, &degrees, None);
            (
                k.decompose(&algorithm, &equations, &nonzero).unwrap(),
                far.unwrap(),
            )
        };
        assert_eq!(
            answer(&k, Algorithm::modular()),
            answer(&unsplit, Algorithm::prs()),
            "seed {seed}"
        );
    }
}

#[test]
fn multiplicities_at_rational_points() {
    let k = field(TOWERS[0]);
    let at = |equations: &[&str], x: (i32, i32), y: i32| {
        let equations = Vec::from_iter(equations.iter().map(|text| k.parse(text)));
        let point = [Rational::from(x), y.into()];
        k.multiplicity_in_plane(&Algorithm::modular(), &equations, &point)
            .unwrap()
    };
    let cusps = ["(y - 1)^2 - a*(2*x - 1)^3", "(y - 1)^2 - (2*x - 1)^3"];
    assert_eq!(at(&cusps, (1, 2), 1), Some(6));
    assert_eq!(at(&cusps, (1, 2), 0), Some(0));
    assert_eq!(at(&["x^2", "x*(y - a*x)", "y^2"], (0, 1), 0), Some(3));
    assert_eq!(at(&["x*(y - a*x)", "y^2 - 2*x^2"], (0, 1), 0), None);
}

#[test]
fn the_primitive_element_gives_the_generators() {
    for tower in TOWERS {
        let k = field(tower);
        let primitive = k.primitive_element();
        let simple = NumberField::rational().adjoin(&primitive.minimal.into());
        assert_eq!(simple.degree(), k.degree());
        let (t, limits) = (simple.generators(), &Limits::new());
        let number = |poly: MultiPoly| simple.evaluate(&poly, &t, limits).unwrap();
        let value =
            |(a, d)| simple.divide(&number(MultiPoly::from(a)), &number(MultiPoly::constant(d)));
        let values = Vec::from_iter(primitive.generators.into_iter().filter_map(value));
        for minimal in k.tower() {
            assert!(simple.evaluate(minimal, &values, limits).unwrap().is_zero());
        }
    }
}
