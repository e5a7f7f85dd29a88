//! The modular algorithm and the cancellation against a plain ledger, and under unlucky primes.

use fastrand::Rng;
use poly_core::internal::FixedPrimes;
use poly_core::{BiPoly, Integer, UniPoly};

use super::*;

pub(super) fn constant(c: impl Into<Integer>) -> BiPoly {
    BiPoly::from(c.into())
}

/// A few small terms: vanishing initials and gaps in the degrees are the rule.
pub(super) fn sparse(rng: &mut Rng, top: u32) -> BiPoly {
    let term = |_| {
        constant([-2, -1, 1, 1, 2][rng.usize(..5)])
            * BiPoly::x().pow(rng.u32(..=top))
            * BiPoly::y().pow(rng.u32(..=top))
    };
    (0..4)
        .map(term)
        .fold(BiPoly::zero(), |sum, term| sum + term)
}

/// The ledger of Theorem 3.8, cancelling one leading term at a time, with the contents.
fn plain_ledger(f: &BiPoly, g: &BiPoly) -> Vec<Entry> {
    let (mut f, mut g, mut entries) = (f.clone(), g.clone(), Vec::new());
    loop {
        let (content, primitive) = f.split_content();
        entries.push((1, content.into(), g.clone().into()));
        f = primitive;
        if f.is_constant() {
            return entries;
        }
        match (
            f.degree_y().unwrap().checked_sub(g.degree_y().unwrap()),
            g.degree_y(),
        ) {
            (Some(gap), Some(1..)) if g.content().is_constant() => {
                let initial = g.initial().unwrap();
                f = &f * initial - &(&g * BiPoly::y().pow(gap as u32)) * f.initial().unwrap();
                entries.push((-1, initial.clone().into(), g.clone().into()));
            }
            _ => std::mem::swap(&mut f, &mut g),
        }
    }
}

pub(super) fn assert_algorithms_agree(f: &BiPoly, g: &BiPoly) {
    let expected = f.gcd(g).is_constant().then(|| sum(&plain_ledger(f, g)));
    assert_eq!(intersect(f, g), expected, "{f:?}, {g:?}");
}

pub(crate) fn rounds(count: u64) -> impl Iterator<Item = Rng> {
    poly_core::internal::seeds(count).map(Rng::with_seed)
}

#[test]
fn sparse_systems_agree_with_the_plain_ledger() {
    for mut rng in rounds(600) {
        let (f, g) = (sparse(&mut rng, 4), sparse(&mut rng, 4));
        if !f.is_zero() && !g.is_zero() {
            assert_algorithms_agree(&f, &g);
        }
    }
}

pub(super) fn substitute(poly: &BiPoly, u: &BiPoly, v: &BiPoly) -> BiPoly {
    let row = |row: &UniPoly| {
        row.coeffs()
            .iter()
            .rev()
            .fold(BiPoly::zero(), |sum, c| sum * u + constant(c))
    };
    poly.coeffs()
        .iter()
        .rev()
        .fold(BiPoly::zero(), |sum, c| sum * v + row(c))
}

/// Substituting (u, v) spreads the singular points of a sparse system over irrational fibres.
#[test]
fn singular_systems_agree_with_the_plain_ledger() {
    for mut rng in rounds(60) {
        let (x, y) = (BiPoly::x(), BiPoly::y());
        let u = x.pow(rng.u32(1..8)) * constant(rng.i32(1..4)) - constant(2)
            + &y * constant(rng.i32(0..2));
        let v =
            y.pow(rng.u32(1..3)) - &x * constant(rng.i32(0..3)) + &x * &y * constant(rng.i32(0..2));
        let [f, g] = [(); 2].map(|()| substitute(&sparse(&mut rng, 2), &u, &v));
        if !f.is_zero() && !g.is_zero() {
            assert_algorithms_agree(&f, &g);
        }
    }
}

#[test]
fn symmetric_systems_and_powers_agree_with_the_plain_ledger() {
    for mut rng in rounds(200) {
        let (u, v) = (
            BiPoly::x().pow(rng.u32(1..4)),
            BiPoly::y().pow(rng.u32(1..4)),
        );
        let mut curve = || {
            let [a, b] = [(); 2].map(|()| substitute(&sparse(&mut rng, 1), &u, &v));
            a.pow(rng.u32(1..4)) * b.pow(rng.u32(0..3))
        };
        let (f, g) = (curve(), curve());
        if !f.is_zero() && !g.is_zero() {
            assert_algorithms_agree(&f, &g);
        }
    }
}

/// The product of the first `count` primes that the algorithms try.
pub(crate) fn unlucky(count: usize) -> Integer {
    FixedPrimes::default()
        .take(count)
        .map(Integer::from)
        .product()
}

fn parts(entries: Option<Vec<Entry>>) -> Vec<(i64, BiPoly, BiPoly)> {
    let plain = |(m, p, h): Entry| (m, p.into_coordinates().into(), h.into_coordinates());
    entries.unwrap().into_iter().map(plain).collect()
}

#[test]
fn primes_that_merge_points_are_set_aside() {
    let (x, y, one) = (BiPoly::x(), BiPoly::y(), BiPoly::one());
    for count in [1, 2, 5, 12] {
        let far = &y - constant(unlucky(count));
        // A double and a simple point of one fibre.
        let (f, g) = (y.pow(2) * &far + &x, y.pow(2) * &far - &x);
        assert_eq!(
            parts(intersect(&f, &g)),
            [(2, x.clone(), y.clone()), (1, x.clone(), far.clone())]
        );
        assert_eq!(intersect(&f, &g).unwrap(), sum(&plain_ledger(&f, &g)));
        // Two x-values.
        let other = &x - constant(unlucky(count));
        let (f, g) = (&y - &x, &y - &x + x.pow(2) * &other);
        assert_eq!(
            parts(intersect(&f, &g)),
            [(2, x.clone(), y.clone()), (1, other, far)]
        );
        // A point and infinity, where both initials vanish and where they only seem to.
        let near = constant(unlucky(count)) * &y - &one;
        for extra in [&x * y.pow(2), x.clone()] {
            assert_eq!(
                parts(intersect(&(&near + &extra), &(&near - &extra))),
                [(1, x.clone(), near.clone())]
            );
        }
    }
}

#[test]
fn the_monic_form_ends_at_two_to_the_sixty_four() {
    let (x, y) = (BiPoly::x(), BiPoly::y());
    let (p, limit) = (x.pow(2) - constant(2), constant(Integer::from(1) << 64));
    let short = (&limit - constant(1)) * &y - (&limit - constant(2)) * &x;
    assert_eq!(parts(intersect(&p, &short)), [(1, p.clone(), short)]);
    // x (y - 2^64 x) = x y - 2^65 modulo p.
    let long = &x * &y - &limit * constant(2);
    assert_eq!(parts(intersect(&p, &(y - limit * x))), [(1, p, long)]);
}

#[test]
fn negative_totals_are_kept() {
    let (x, y) = (UniPoly::x(), BiPoly::y());
    let sum = cancel(vec![
        (1, x.clone(), &y * (&y - constant(1))),
        (-3, x.clone(), y.clone()),
    ]);
    assert_eq!(sum, [(1, x.clone(), &y - constant(1)), (-2, x, y)]);
}

#[test]
fn constants_meet_nothing_and_zero_shares_every_factor() {
    let (zero, line) = (BiPoly::zero(), BiPoly::y() - BiPoly::x());
    for c in [constant(3), constant(unlucky(1))] {
        for other in [&zero, &line, &c] {
            assert_eq!(intersect(&c, other), Some(Vec::new()));
            assert_eq!(intersect(other, &c), Some(Vec::new()));
        }
    }
    assert_eq!(intersect(&zero, &line), None);
    assert_eq!(intersect(&zero, &zero), None);
}
