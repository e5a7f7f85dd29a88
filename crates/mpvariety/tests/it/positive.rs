//! Regular chains: classical answers, and seeded ones judged by resultants on a random plane.

use mpvariety::{Chain, Error, MultiPoly, Positive, intersect};
use poly_core::{BiPoly, Integer, Limit, Limits, UniPoly};

use crate::sparse::{Sparse, sources};

fn chains(f: &str, g: &str, factor: bool) -> Vec<Chain> {
    let [f, g] = [f, g].map(|text| text.parse().unwrap());
    Positive::new().factor(factor).chains(&f, &g).unwrap()
}

fn lines(f: &str, g: &str, factor: bool) -> Vec<String> {
    let line = |chain: &Chain| chain.display(&["x", "y", "z"]).to_string();
    chains(f, g, factor).iter().map(line).collect()
}

/// The multiplicity and degree of each irreducible component.
fn shape(f: &str, g: &str) -> Vec<(i64, u64)> {
    let shape = |chain: &Chain| (chain.component().multiplicity(), chain.degree());
    let mut shapes = Vec::from_iter(chains(f, g, true).iter().map(shape));
    shapes.sort_unstable();
    shapes
}

#[test]
fn two_cylinders_meet_in_two_ellipses() {
    let (f, g) = ("x^2 + z^2 - 1", "y^2 + z^2 - 1");
    let ellipses = ["y - x", "y + x"].map(|p| format!("1 × [{p}, z^2 + x^2 - 1]   degree 2"));
    assert_eq!(lines(f, g, true), ellipses);
}

#[test]
fn conjugate_roots_split_above_an_irreducible_shadow() {
    let pairs = ["z - y", "z + y"].map(|h| format!("1 × [y^2 - 2*x^2, {h}]   degree 2"));
    assert_eq!(lines("y^2 - 2x^2", "z^2 - 2x^2", true), pairs);
    assert_eq!(shape("y^3 - x", "z^3 - x"), [(1, 3), (1, 6)]);
    assert_eq!(shape("y^2 - x", "z^2 - 2x"), [(1, 4)]);
}

#[test]
fn classical_pairs_have_their_known_components() {
    // Example 3.10, Villarceau's circles, and the twisted cubic as a set-theoretic intersection.
    assert_eq!(shape("x^2 + y^2 + z^3 - 1", "x*z^2 - y*z + 1"), [(1, 7)]);
    let torus = "(x^2 + y^2 + z^2 + 16)^2 - 100(x^2 + y^2)";
    assert_eq!(shape(torus, "4z - 3x"), [(1, 2), (1, 2)]);
    assert_eq!(shape(torus, "z - 3"), [(2, 2)]);
    assert_eq!(shape("y - x^2", "z^2 - 2x*y*z + y^3"), [(2, 3)]);
    assert_eq!(shape("x^2 + y^2 + z^2 - 1", "x^2 + y^2 + z^2 - 4"), []);
}

#[test]
fn a_vertical_line_has_its_generic_multiplicity() {
    // On y = 1 the second is (x − 1)²((z − 2)…(z − 19) + x − 1), so small heights show a triple line.
    let heights = Vec::from_iter((2..20).map(|c| format!("(z - {c})"))).join("*");
    let g = format!("(y - 1)*z + (x - 1)^2*({heights} + x - 1)");
    assert_eq!(shape("y - 1", &g), [(1, 18), (2, 1)]);
    // The orders along the line are 9 and 1, and the tangent cones y⁹z and xz⁵ are coprime.
    assert_eq!(shape("x^10 - y^9*z", "x*z^5 - y^7"), [(1, 61), (9, 1)]);
}

#[test]
fn in_the_plane_the_chains_are_the_canonical_form() {
    for (label, mut source) in sources(20, &[(2, 4)]) {
        let (f, g) = source.pair();
        let chains = Positive::new().chains(&f, &g).unwrap().into_iter();
        let components = Vec::from_iter(chains.map(Chain::into_component));
        assert_eq!(Ok(components), intersect(&f, &g), "{label}");
    }
}

#[test]
fn common_factors_and_limits_are_refused() {
    let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    let shared = Positive::new().chains(&(&x * &z), &(&y * &z));
    assert_eq!(shared, Err(Error::CommonFactor(z.clone())));
    let sum = &x + &y + &z;
    let (f, g) = (sum.pow(9) + &x, sum.pow(8) + &y * &z);
    let small = Positive::new().limits(Limits::new().with(Limit::Memory, 100_000));
    assert!(matches!(small.chains(&f, &g), Err(Error::Limit(_))));
}

/// A plane, as the image of each variable.
struct Plane(Vec<MultiPoly>);

impl Plane {
    fn restrict(&self, poly: &MultiPoly) -> MultiPoly {
        let Some(main) = poly.main_variable() else {
            return poly.clone();
        };
        let step = |sum, c: &MultiPoly| sum * &self.0[main] + self.restrict(c);
        poly.coeffs(main).iter().rfold(MultiPoly::zero(), step)
    }

    /// The polynomial whose roots are the first coordinates of M(a, b) on the plane.
    fn shadow(&self, a: &MultiPoly, b: &MultiPoly) -> UniPoly {
        let [a, b] = [a, b].map(|poly| BiPoly::try_from(self.restrict(poly)).unwrap());
        prs::resultant(&a, &b).primitive()
    }
}

/// Pairs with tangencies, vertical components, shared components and reducible ones.
fn special_pair(source: &mut Sparse, kind: usize) -> (MultiPoly, MultiPoly) {
    let [x, y] = [0, 1].map(MultiPoly::variable);
    loop {
        let [a, b, c] = [(); 3].map(|()| source.poly());
        let (f, g) = match kind % 5 {
            0 => (&a * &x + &b * &y, &c * &x - &y * &y),
            1 => (&a * &(&x + &y), &a * &y + b.pow(2)),
            2 => (
                a.pow(2) - x.pow(2) * MultiPoly::constant(2),
                &a * &b + &x * &y,
            ),
            3 => (&a * (&a + &x), &x * &b - &a),
            _ => (a, b * c + &x),
        };
        if !f.is_zero() && !g.is_zero() && f.gcd(&g).is_constant() {
            return (f, g);
        }
    }
}

#[test]
fn chains_add_up_on_a_random_plane() {
    for (i, (label, mut source)) in sources(40, &[(3, 1), (4, 1)]).enumerate() {
        let ((f, g), factor) = (special_pair(&mut source, i), i % 2 == 0);
        let mut draw = || Integer::from(source.rng.i32(-9999..9999));
        let mut form = || MultiPoly::from_terms([[0, 0], [1, 0], [0, 1]].map(|e| (e, draw())));
        let plane = Plane((0..4).map(|_| form()).collect());
        let (mut total, mut support) = (UniPoly::one(), UniPoly::one());
        let found = Positive::new().factor(factor).chains(&f, &g).unwrap();
        for chain in &found {
            let c = chain.component();
            let mut points = plane.shadow(c.lower(), c.upper());
            let mut excluded = plane.shadow(c.lower(), &c.upper().initial());
            while !excluded.is_constant() {
                excluded = points.gcd(&excluded);
                points = points.checked_div(&excluded).unwrap();
            }
            assert_eq!(points.degree(), Some(chain.degree() as usize), "{label}");
            assert!(!factor || points.factor().len() == 1, "{label}");
            total = total * points.pow(c.multiplicity().try_into().unwrap());
            support = support * points;
        }
        assert!(support.squarefree().iter().all(|(_, e)| *e == 1), "{label}");
        assert_eq!(total.primitive(), plane.shadow(&f, &g), "{label}");
        let other = Positive::new().factor(factor).chains(&-g, &f);
        assert_eq!(other, Ok(found), "{label}");
    }
}
