//! Seeded checks of the two algorithms against each other, and of the laws that define M(f, g).

use mpvariety::{Component, Error, Ledger, MultiPoly, intersect};
use poly_core::Integer;

use crate::sparse::sources;

fn by_ledger(f: &MultiPoly, g: &MultiPoly) -> Vec<Component> {
    let mut ledger = Ledger::new();
    ledger.add(1, f, g).unwrap();
    ledger.cancel().unwrap()
}

/// What is left of a signed sum of answers.
pub fn sum(answers: &[(i32, Vec<Component>)]) -> Vec<Component> {
    let mut ledger = Ledger::new();
    for (sign, components) in answers {
        for c in components {
            ledger
                .add(sign * c.multiplicity() as i32, c.lower(), c.upper())
                .unwrap();
        }
    }
    ledger.cancel().unwrap()
}

#[test]
fn the_two_algorithms_give_one_answer_in_the_plane() {
    for (label, mut source) in sources(500, &[(2, 4)]) {
        let (f, g) = source.pair();
        assert_eq!(intersect(&f, &g).unwrap(), by_ledger(&f, &g), "{label}");
    }
}

#[test]
fn the_two_algorithms_give_one_cycle_in_space() {
    for (label, mut source) in sources(100, &[(3, 3), (4, 2), (5, 1)]) {
        let (f, g) = source.pair();
        let (modular, paper) = (intersect(&f, &g).unwrap(), by_ledger(&f, &g));
        assert_eq!(modular.is_empty(), paper.is_empty(), "{label}");
        assert_eq!(sum(&[(1, modular), (-1, paper)]), [], "{label}");
    }
}

#[test]
fn a_product_meets_as_its_factors_do() {
    for (label, mut source) in sources(60, &[(2, 3), (3, 2), (4, 1)]) {
        let (a, g) = source.pair();
        let b = source.coprime_to(&g);
        let [whole, a, b] = [&a * &b, a, b].map(|f| intersect(&f, &g).unwrap());
        if source.variables == 2 {
            assert_eq!(sum(&[(1, a), (1, b)]), whole, "{label}");
        } else {
            assert_eq!(sum(&[(1, a), (1, b), (-1, whole)]), [], "{label}");
        }
    }
}

#[test]
fn adding_a_multiple_changes_nothing() {
    for (label, mut source) in sources(60, &[(2, 3), (3, 2), (4, 1)]) {
        let (f, g) = source.pair();
        let [moved, plain] = [&f + source.poly() * &g, f].map(|f| intersect(&f, &g).unwrap());
        if source.variables == 2 {
            assert_eq!(moved, plain, "{label}");
        } else {
            assert_eq!(sum(&[(1, moved), (-1, plain)]), [], "{label}");
        }
    }
}

#[test]
fn order_and_scaling_change_nothing() {
    for (label, mut source) in sources(60, &[(2, 4), (3, 3), (4, 2)]) {
        let (f, g) = source.pair();
        let (a, b) = (&g * &Integer::from(-6), &f * &Integer::from(35));
        assert_eq!(intersect(&a, &b), intersect(&f, &g), "{label}");
        assert_eq!(by_ledger(&a, &b), by_ledger(&f, &g), "{label}");
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let pools = [1, 3].map(|n| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(n)
            .build()
            .unwrap()
    });
    for (label, mut source) in sources(2, &[(2, 9), (3, 3)]) {
        // Enough terms for the work to be shared out.
        let [f, g] = [(); 2].map(|()| (0..12).map(|_| source.poly()).sum::<MultiPoly>());
        let [one, three] = pools
            .each_ref()
            .map(|pool| pool.install(|| intersect(&f, &g).unwrap()));
        assert_eq!(one, three, "{label}");
        if source.variables == 2 {
            assert_eq!(pools[1].install(|| by_ledger(&f, &g)), one, "{label}");
        }
    }
}

#[test]
fn bad_entries_are_refused() {
    let [x, y] = [0, 1].map(MultiPoly::variable);
    let mut ledger = Ledger::new();
    assert_eq!(
        ledger.add(1, &x, &(&x * &y)),
        Err(Error::CommonFactor(x.clone()))
    );
    let zero = MultiPoly::zero();
    assert_eq!(
        ledger.add(1, &zero, &zero),
        Err(Error::CommonFactor(zero.clone()))
    );
    assert_eq!(ledger.entries(), []);
    assert_eq!(
        Component::new(1, y.clone(), x.clone()),
        Err(Error::NotTriangular)
    );
    assert_eq!(
        Component::new(1, zero, x.clone()),
        Err(Error::NotTriangular)
    );
    assert_eq!(Component::new(0, x, y), Err(Error::ZeroMultiplicity));
}
