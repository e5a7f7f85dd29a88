//! Lengths against plain linear algebra and against identities, and under unlucky primes.

use fastrand::Rng;
use poly_core::internal::Field;
use poly_core::{BiPoly, Limit, Limits, Rational, UniPoly};

use super::*;
use crate::algebraic::AlgPoly;
use crate::plane::residue::ResidueRing;
use crate::plane::tests::{self, rounds};

const NAMES: [&str; 2] = ["x", "y"];

fn plane() -> [MultiPoly; 3] {
    [
        MultiPoly::variable(0),
        MultiPoly::variable(1),
        MultiPoly::one(),
    ]
}

/// A few small terms, with total degrees in this range.
fn sparse(rng: &mut Rng, degrees: std::ops::RangeInclusive<u32>) -> MultiPoly {
    MultiPoly::from_terms((0..4).map(|_| {
        let degree = rng.u32(degrees.clone());
        let i = rng.u32(..=degree);
        ([i, degree - i], [-2, -1, 1, 1, 3][rng.usize(..5)].into())
    }))
}

fn coprime(rng: &mut Rng, degree: u32) -> [MultiPoly; 2] {
    let draw = || [(); 2].map(|()| sparse(rng, 0..=degree));
    let fits =
        |[a, b]: &[MultiPoly; 2]| !a.is_constant() && !b.is_constant() && a.gcd(b).is_constant();
    std::iter::repeat_with(draw).find(fits).unwrap()
}

fn solve(equations: &[MultiPoly]) -> Vec<Component> {
    decompose(&Algorithm::modular(), equations, &[]).unwrap().1
}

fn entries(components: &[Component]) -> Vec<(i64, UniPoly, BiPoly)> {
    components.iter().filter_map(Component::to_dense).collect()
}

fn finish(entries: Vec<(i64, UniPoly, BiPoly)>) -> Vec<Component> {
    let component = |(m, p, h): (_, UniPoly, BiPoly)| Component::pair(m, p.into(), h.into());
    plane::cancel(entries).into_iter().map(component).collect()
}

fn show(components: &[Component]) -> String {
    components.iter().map(|c| c.display(&NAMES)).join("; ")
}

fn unlucky(count: usize) -> MultiPoly {
    tests::unlucky(count).into()
}

/// The length at the origin by Gaussian elimination: the codimension of the ideal among the
/// polynomials of degree below n, once that stops growing.
fn plain_length(equations: &[MultiPoly]) -> i64 {
    let codimension = |n: u32| {
        let monomials = || (0..n).flat_map(|d| (0..=d).map(move |j| (d - j, j)));
        let mut basis: Vec<Option<Vec<Rational>>> = vec![None; monomials().count()];
        for ((i, j), f) in monomials().cartesian_product(equations.iter().collect_vec()) {
            let mut row = vec![Rational::new(); basis.len()];
            for (e, c) in f.terms() {
                let [i, j] = [(i, 0), (j, 1)].map(|(k, v)| k + e.get(v).copied().unwrap_or(0));
                if i + j < n {
                    row[((i + j) * (i + j + 1) / 2 + j) as usize] = c.into();
                }
            }
            while let Some(k) = row.iter().position(|c| !c.is_zero()) {
                let Some(pivot) = &basis[k] else {
                    basis[k] = Some(row);
                    break;
                };
                let ratio = row[k].clone() / &pivot[k];
                (row.iter_mut().zip(pivot)).for_each(|(c, p)| *c -= ratio.clone() * p);
            }
        }
        basis.iter().filter(|row| row.is_none()).count() as i64
    };
    let stable = (1..).map(codimension).tuple_windows().find(|(a, b)| a == b);
    stable.unwrap().0
}

fn length_at_origin(components: &[Component]) -> i64 {
    let vanishes = |f: &MultiPoly| f.terms().all(|(exponents, _)| !exponents.is_empty());
    let holds = |c: &&Component| vanishes(c.lower()) && vanishes(c.upper());
    components.iter().find(holds).map_or(0, |c| c.multiplicity)
}

#[test]
fn the_length_at_the_origin_is_that_of_linear_algebra() {
    for mut rng in rounds(150) {
        let order = rng.u32(1..=3);
        let draw = |_| sparse(&mut rng, order..=order + 2);
        let equations = (0..3 + order as usize / 3).map(draw).collect_vec();
        let common = equations.iter().fold(MultiPoly::zero(), |a, b| a.gcd(b));
        let cofactors = equations.iter().map(|f| f.exact_div(&common)).collect_vec();
        let found = solve(&equations);
        assert_eq!(
            length_at_origin(&found),
            plain_length(&cofactors),
            "{equations:?}"
        );
        let classical = decompose(&Algorithm::prs(), &equations, &[]);
        assert_eq!(classical.unwrap().1, found, "{equations:?}");
    }
}

/// Whichever pair gives the candidates, the answer is the same.
#[test]
fn singular_points_do_not_depend_on_the_generators() {
    for mut rng in rounds(40) {
        let [a, b] = coprime(&mut rng, 2);
        let f = a.pow(2) * sparse(&mut rng, 0..=1) + b.pow(rng.u32(2..=3));
        let (slope_x, slope_y) = (f.derivative(0), f.derivative(1));
        let mixed = [&f + &slope_x, &slope_x + &slope_y, slope_y.clone()];
        assert_eq!(solve(&[f, slope_x, slope_y]), solve(&mixed), "{mixed:?}");
    }
}

/// A monomial ideal in a and b has the area below its staircase times the lengths of (a, b).
#[test]
fn a_staircase_multiplies_an_intersection_by_its_area() {
    for mut rng in rounds(60) {
        let [a, b] = coprime(&mut rng, 3);
        let (i, j, k, l) = (rng.u32(1..=2), rng.u32(1..=2), rng.u32(..=1), rng.u32(..=1));
        let corner = a.pow(i) * b.pow(j);
        let tail = &corner * sparse(&mut rng, 0..=1);
        let equations = [a.pow(i + k) + tail, corner, b.pow(j + l)];
        let mut expected = crate::intersect(&a, &b).unwrap();
        for component in &mut expected {
            component.multiplicity *= i64::from((i + k) * (j + l) - k * l);
        }
        assert_eq!(solve(&equations), expected, "{equations:?}");
    }
}

/// u vanishes where (p, h) meets (p, u), which the ledger shows with no prime's help.
#[test]
fn a_split_agrees_with_the_ledger() {
    for mut rng in rounds(100) {
        let ([a, b], c) = (coprime(&mut rng, 2), sparse(&mut rng, 0..=2));
        let (f, u) = (&a * &c, &a + &b * sparse(&mut rng, 0..=1));
        let Ok(all) = crate::intersect(&f, &b) else {
            continue;
        };
        let mut expected = Vec::new();
        for (m, p, h) in entries(&all) {
            // Where h + u meets p in a point of h, that point counts twice or more.
            let rest = BiPoly::try_from(&u).unwrap();
            for (q, _) in p.factor() {
                let rows = rest.coeffs();
                if rows.iter().all(|row| row.checked_div(&q).is_some()) {
                    expected.push((m, q, h.clone()));
                    continue;
                }
                let sum = plane::cancel(vec![(1000, q.clone(), h.clone()), (1, q, rest.clone())]);
                let parts = sum.into_iter().filter(|part| part.0 > 1000);
                expected.extend(parts.map(|(_, p, h)| (m, p, h)));
            }
        }
        let algorithm = Algorithm::modular();
        let Split { zero, nonzero } = split(&algorithm, &all, &u).unwrap();
        assert_eq!(zero, finish(expected), "{f:?}, {b:?}, {u:?}");
        assert_eq!(finish(entries(&[zero, nonzero.clone()].concat())), all);
        assert_eq!(decompose(&algorithm, &[f, b], &[u]).unwrap().1, nonzero);
    }
}

#[test]
fn primes_that_show_a_false_solution_are_outvoted() {
    let [x, y, one] = plane();
    for count in [1, 2, 5, 40] {
        let (n, p) = (unlucky(count), x.pow(2) - &one - &one);
        // The size is in the third equation, or hidden in the point.
        assert_eq!(solve(&[p.clone(), &y - &x, &p * &y + &n]), []);
        assert_eq!(solve(&[&x - &n, y.clone(), x.pow(2) + y.pow(2)]), []);
        assert_eq!(solve(&[x.clone(), &y - &n, x.pow(2) + y.pow(2)]), []);
        let line = crate::intersect(&(&x * (&x - &one)), &(&y - &n * &x)).unwrap();
        let halves = split(&Algorithm::modular(), &line, &y).unwrap();
        assert_eq!(show(&halves.zero), "1 × [x, y]");
    }
}

#[test]
fn primes_that_show_a_greater_length_are_outvoted() {
    let [x, y, one] = plane();
    for count in [1, 2, 5, 40] {
        let (n, p) = (unlucky(count), x.pow(2) - &one - &one);
        let (a, b) = (p.pow(3), (&y - &x).pow(2));
        let third = p.pow(2) * (&y - &x) * &y + &n * p.pow(2);
        assert_eq!(show(&solve(&[a, b, third])), "4 × [x^2 - 2, y - x]");
        let third = x.pow(4) * &y + &n * &x * &y;
        assert_eq!(show(&solve(&[x.pow(3), y.pow(3), third])), "5 × [x, y]");
        // (x - n)^2 x is a multiple of x^3 modulo the primes.
        let third = (&x - &n).pow(2) * &x + y.pow(4);
        assert_eq!(show(&solve(&[x.pow(3), y.clone(), third])), "1 × [x, y]");
    }
}

/// With many conjugate points of great height, resultants are the cheaper proof.
#[test]
fn primes_that_bring_a_curve_nearer_a_branch_are_outvoted() {
    let [x, y, one] = plane();
    let p = x.pow(12) - MultiPoly::constant(Integer::from(1) << 200) * &x - &one;
    let a = y.pow(2) - x.pow(3) - &y;
    for count in [0, 1, 3] {
        let n = if count == 0 {
            one.clone()
        } else {
            unlucky(count)
        };
        let simple = crate::intersect(&a, &p).unwrap();
        let third = p.pow(3) * &y + &a * &x;
        assert_eq!(solve(&[a.clone(), p.pow(2), &third + &n]), []);
        assert_eq!(solve(&[a.clone(), p.pow(2), &third + &n * &p]), simple);
    }
    // The third curve meets the first above the same x, at a root that is near modulo the prime.
    let (near, q) = (&y - unlucky(1), x.pow(12) * &y + &p);
    let (two, third) = (&y * &near, &near + &p * y.pow(13));
    let on_both = solve(&[two, &q * &p, third]);
    assert_eq!(on_both, crate::intersect(&near, &p).unwrap());
}

#[test]
fn resultants_vouch_for_a_prime_only_on_a_simple_branch_that_it_keeps_apart() {
    let ([x, y, one], n) = (plane(), unlucky(1));
    let is_kept = |pair: [MultiPoly; 2], third: MultiPoly| {
        let dense = |f| NumberField::rational().dense(&f);
        let (pair, others, field) = (pair.map(dense), [dense(third)], &Field::nth(0));
        let ring = ResidueRing::of(&AlgPoly::x(), field.into()).unwrap();
        let h = ring.monic_image(&BiPoly::y().into()).unwrap();
        branch::SmoothCurves::new(&pair, &others).are_kept(&AlgPoly::x(), &h, &ring)
    };
    let pair = || [y.clone(), x.pow(3)];
    assert!(is_kept(pair(), &x * (&x - &one) + &y));
    assert!(!is_kept(pair(), &x * (&x - &n) + &y));
    // The third curve meets the first above x = 0, but in the point (0, n).
    assert!(!is_kept([&y * (&y - &n), x.clone()], &y - &n + &x));
}

#[test]
fn primes_that_merge_or_lose_candidates_are_passed_over() {
    let [x, y, one] = plane();
    let n = unlucky(3);
    for (a, b) in [(&x, &y), (&y, &x)] {
        for other in [a - &n, &n * a - &one] {
            let equations = [a.pow(2) * other, b.pow(2), a * (a.pow(3) + b)];
            assert_eq!(show(&solve(&equations)), "3 × [x, y]");
        }
    }
    let vertical = [x.pow(2) + &n * &y, &x * &y, &x * y.pow(2) + &n * y.pow(3)];
    assert_eq!(length_at_origin(&solve(&vertical)), plain_length(&vertical));
}

#[test]
fn degenerate_equations_and_conditions_have_their_plain_meaning() {
    let ([x, y, one], zero, algorithm) = (plane(), MultiPoly::zero(), Algorithm::modular());
    let answer = |equations: &[MultiPoly], nonzero: &[MultiPoly]| {
        let (common, components) = decompose(&algorithm, equations, nonzero).unwrap();
        let common = common.map(|c| c.display(&NAMES).to_string());
        format!("{}: {}", common.unwrap_or_default(), show(&components))
    };
    let cross = x.pow(3) * &y;
    assert_eq!(answer(&[-&cross], &[]), "x^3*y: ");
    assert_eq!(
        answer(&[cross.clone(), zero.clone()], &[&x * (&x + &one)]),
        "y: "
    );
    assert_eq!(
        answer(&[x.clone(), zero.clone(), y.clone(), x.clone()], &[-&one]),
        ": 1 × [x, y]"
    );
    let beside = [x.pow(5) * (&x - &one).pow(2), &y * (&x + &y)];
    assert_eq!(answer(&beside, &[&x * (&x + &y)]), ": 2 × [x - 1, y]");
    assert_eq!(answer(&[x.clone(), y.clone(), one.clone()], &[]), ": ");
    assert_eq!(answer(&[x.clone(), &x - &one, x.pow(2)], &[]), ": ");
    assert_eq!(answer(&[cross], std::slice::from_ref(&zero)), ": ");
    let nothing = decompose(&algorithm, std::slice::from_ref(&zero), &[]);
    assert_eq!(nothing, Err(Error::CommonFactor(zero)));
}

#[test]
fn a_deep_local_ring_meets_the_memory_limit() {
    let [x, y, _] = plane();
    let equations = [x.pow(200), y.pow(200), x.pow(150) * y.pow(150)];
    assert_eq!(show(&solve(&equations)), "37500 × [x, y]");
    let algorithm = Algorithm::modular().limits(Limits::new().with(Limit::Memory, 1 << 20));
    assert!(matches!(
        decompose(&algorithm, &equations, &[]),
        Err(Error::Limit(_))
    ));
}

#[test]
fn finite_and_infinite_points_meet_bezouts_bound() {
    let mut with_points = 0;
    for mut rng in rounds(200) {
        let pair = coprime(&mut rng, 5);
        let mut degrees = pair.each_ref().map(|f| f.total_degree().unwrap());
        degrees[0] += rng.usize(..4) / 3;
        let infinity = NumberField::rational()
            .at_infinity(&Algorithm::modular(), &pair, &degrees, None)
            .unwrap();
        let finite = entries(&solve(&pair)).into_iter();
        let finite =
            finite.map(|(m, p, h)| m as usize * p.degree().unwrap() * h.degree_y().unwrap());
        let forms = infinity.forms.iter();
        let infinite = forms.map(|(m, form)| *m as usize * form.total_degree().unwrap());
        assert_eq!(
            finite.chain(infinite).sum::<usize>(),
            degrees[0] * degrees[1],
            "{pair:?}"
        );
        assert_eq!(infinity.degrees, Some(degrees.map(|d| d as u64)));
        with_points += infinity.forms.len().min(1);
    }
    assert!(with_points > 50);
}

#[test]
fn forms_at_infinity_merge_by_multiplicity_and_survive_unlucky_primes() {
    let [x, y, one] = plane();
    let forms = |algorithm: Algorithm, equations: &[MultiPoly]| {
        let degrees = equations
            .iter()
            .map(|f| f.total_degree().unwrap())
            .collect_vec();
        let forms = NumberField::rational()
            .at_infinity(&algorithm, equations, &degrees, None)
            .unwrap()
            .forms;
        let show = |(m, form): &(i64, MultiPoly)| format!("{m} × {}", form.display(&NAMES));
        forms.iter().map(show).join("; ")
    };
    let (cross, algorithm) = (&x * &y, Algorithm::modular());
    let circles = [1, 4].map(|r| x.pow(2) + y.pow(2) - MultiPoly::constant(r));
    assert_eq!(forms(algorithm, &circles), "2 × y^2 + x^2");
    let hyperbolas = [&cross - &one, &cross + &one];
    assert_eq!(forms(algorithm, &hyperbolas), "2 × x*y");
    assert_eq!(forms(algorithm.factor(true), &hyperbolas), "2 × x; 2 × y");
    // (x^2, x z, z^2) at [0 : 1 : 0], whatever factor they share.
    let fat = [x.pow(2), &x * (&x + &one), x.pow(2) + &one].map(|f| f * (&y + &one));
    assert_eq!(forms(algorithm, &fat), "3 × x");
    let near = [&cross - &one, &cross + unlucky(4) * &x];
    assert_eq!(forms(algorithm, &near), "2 × x; 1 × y");
    let beside = NumberField::rational().at_infinity(&algorithm, &near, &[2, 2], Some(1));
    assert_eq!(
        beside,
        NumberField::rational().at_infinity(&algorithm, &near, &[2, 2], None)
    );
}
