//! The certificate and the bounds on heights, against exact resultants and the components.

use poly_core::internal::Field;
use poly_core::{BiPoly, UniPoly};
use prs::modular::CurvePair;

use super::certificate::{CertificateSearch, ResultantCertificate};
use super::chain::SubresultantChain;
use super::shortcuts::by_remainder;
use super::{assemble, by_resultant};
use crate::plane::tests::{assert_algorithms_agree, constant, rounds, sparse, substitute, unlucky};
use crate::plane::{Entry, intersect, sum};

fn certificate(f: &BiPoly, g: &BiPoly) -> Option<ResultantCertificate> {
    let pair = CurvePair::new(f, g);
    let first = &pair.low_subresultants(&Field::nth(0), 0)?[0][0];
    let mut search = CertificateSearch::new(f, g, &pair, first);
    search.budget = 1e8;
    search.run()
}

#[test]
fn certificates_give_the_factors_and_bound_the_subresultants() {
    let (x, y) = (BiPoly::x(), BiPoly::y());
    let mut checked = 0;
    for mut rng in rounds(200) {
        // Most of such a system's solutions are at infinity.
        let v = &y * constant(rng.i32(1..3)) + x.pow(rng.u32(..3));
        let u = &x + v.pow(rng.u32(..3)) * constant(rng.i32(-1..3));
        let [f, g] = [(); 2].map(|()| substitute(&sparse(&mut rng, 2), &u, &v).split_content().1);
        if f.degree_y() < g.degree_y() || g.degree_y() < Some(1) || !f.gcd(&g).is_constant() {
            continue;
        }
        let ResultantCertificate {
            factors, degrees, ..
        } = certificate(&f, &g).unwrap();
        let chain = prs::subresultants(&f, &g);
        assert_eq!(factors, chain[0].coeffs()[0].squarefree());
        for (subresultant, degree) in chain.iter().zip(degrees) {
            assert!(subresultant.degree_x() <= Some(degree), "{f:?}, {g:?}");
        }
        checked += 1;
    }
    assert!(checked > 40);
}

#[test]
fn a_root_that_the_primes_do_not_show_spoils_the_certificate() {
    let (x, y, one) = (BiPoly::x(), BiPoly::y(), BiPoly::one());
    for count in [1, 2, 6, 30] {
        let hidden = constant(unlucky(count)) * &x - &one;
        let affine = (y.pow(2) - &x + &hidden * (&x - &one), y.pow(2) - &x);
        let at_infinity = (&hidden * y.pow(2) + &y + &x, &hidden * &y + &one);
        let merged = (
            y.pow(2) - &x + &x * (&x - constant(unlucky(count))),
            y.pow(2) - &x,
        );
        for (f, g) in [affine, at_infinity, merged] {
            assert!(certificate(&f, &g).is_none(), "{f:?}");
        }
    }
}

/// The points of period 5 of y^2 + x. By Morton and Vivaldi the discriminant is the fifth power of
/// a polynomial of degree 11 times the fourth power of one of degree 4.
#[test]
fn a_dynatomic_curve_is_certified() {
    let (x, y) = (BiPoly::x(), BiPoly::y());
    let iterate = |n| (0..n).fold(y.clone(), |z, _| z.pow(2) + &x) - &y;
    let f = iterate(5).checked_div(&iterate(1)).unwrap();
    let factors = certificate(&f, &f.derivative_y()).unwrap().factors;
    let sizes = factors.iter().map(|(r, e)| (r.degree().unwrap(), *e));
    assert!(sizes.eq([(4, 4), (11, 5)]));
    assert_eq!(factors[0].0, UniPoly::from_iter([31, -36, 16, 64, 256]));
}

/// The shear y -> y + v(x) keeps every fibre's size, and hides a small system behind great degrees.
#[test]
fn systems_with_a_certificate_have_the_points_of_their_small_form() {
    let (x, y) = (BiPoly::x(), BiPoly::y());
    let mut certified = 0;
    for mut rng in rounds(3) {
        let [a, b] =
            [(); 2].map(|()| sparse(&mut rng, 1) + y.pow(rng.u32(9..11)) * constant(rng.i32(1..4)));
        let (a, b) = (a.pow(2) + &b * &x, &a * &y + b.pow(2));
        let v = &y + x.pow(9) * constant(3) - &x * constant(rng.i32(100..900));
        let [f, g] = [&a, &b].map(|poly| substitute(poly, &x, &v).primitive());
        let Some(small) = intersect(&a, &b) else {
            continue;
        };
        let back = |(m, p, h): Entry| (m, p, substitute(h.coordinates(), &x, &v).into());
        let expected = sum(&Vec::from_iter(small.into_iter().map(back)));
        assert_eq!(intersect(&f, &g), Some(expected));
        let [u, v] = [&f, &g].map(|poly| poly.clone().into());
        certified += usize::from(
            f.degree_y() >= g.degree_y() && SubresultantChain::new([&u, &v], [&f, &g]).0.certified,
        );
    }
    assert!(certified > 0);
}

/// Both initials vanish above a point of high multiplicity.
#[test]
fn deep_points_below_points_at_infinity_agree_with_the_plain_ledger() {
    let (x, y) = (BiPoly::x(), BiPoly::y());
    for mut rng in rounds(40) {
        let p = x.pow(rng.u32(1..3)) - constant(2);
        let contact = p.pow(rng.u32(9..14));
        let unit = |rng: &mut fastrand::Rng| &p * &y + &x + constant(rng.i32(1..4));
        let branch = &y - &x + p.pow(rng.u32(1..3));
        let f = unit(&mut rng) * &branch * (&y - constant(rng.i32(0..2)) + &p);
        let g = unit(&mut rng) * (branch + contact) * (&y - &p) + p.pow(20);
        assert_algorithms_agree(&f, &g);
    }
}

#[test]
fn critical_points_of_even_curves_agree_with_the_plain_ledger() {
    for mut rng in rounds(150) {
        let u = BiPoly::x().pow(rng.u32(1..3)) - constant(rng.i32(0..2));
        let v = BiPoly::y().pow(rng.u32(2..4)) * constant(rng.i32(1..5));
        let f = substitute(&(sparse(&mut rng, 2) * sparse(&mut rng, 1)), &u, &v);
        if f.degree_y() > Some(0) {
            assert_algorithms_agree(&f, &f.derivative_y());
        }
    }
}

#[test]
fn remainders_of_lopsided_systems_give_the_components_of_their_resultants() {
    let (x, y) = (BiPoly::x(), BiPoly::y());
    let mut checked = 0;
    for mut rng in rounds(60) {
        let (n, m) = (rng.u32(1..3), rng.u32(3..20));
        let initial = if n == 1 {
            x.pow(rng.u32(..2))
        } else {
            BiPoly::one()
        } * constant(rng.i32(1..4));
        let g = initial * y.pow(n) + &x * constant(rng.i32(-1..2)) + constant(rng.i32(1..3));
        let f = sparse(&mut rng, 1) * y.pow(m)
            + sparse(&mut rng, 2) * y.pow(rng.u32(..m))
            + sparse(&mut rng, 2);
        let [f, g] = [f, g].map(|poly| poly.split_content().1);
        if f.degree_y() > Some(0)
            && f.gcd(&g).is_constant()
            && let [f, g] = [f.into(), g.into()]
        {
            assert_eq!(
                assemble(by_remainder(&f, &g)),
                assemble(by_resultant(&f, &g)),
                "{f:?}, {g:?}"
            );
            checked += 1;
        }
    }
    assert!(checked > 30);
}

#[test]
fn a_line_is_put_into_a_curve_of_any_degree() {
    let (x, y) = (BiPoly::x(), BiPoly::y());
    let line = &y - constant(1000);
    let points = intersect(&line, &(&x - y.pow(100_000))).unwrap();
    let p = UniPoly::x() - UniPoly::from_iter([10]).pow(300_000);
    assert!(points == [(1, p.into(), line.into())]);
}
