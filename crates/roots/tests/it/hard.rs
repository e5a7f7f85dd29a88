//! The polynomials on which root finders are known to fail.

use std::f64::consts::PI;

use mptd_roots::{Integer, Rational, UniPoly, complex_roots, real_roots};

use crate::plain::{check_complex, check_real, poly, product};

fn two_to(power: u32) -> Integer {
    Integer::from(1) << power
}

/// x^degree + sign * 2 (ax - 1)^2, with two roots about a^(-degree / 2) apart.
fn mignotte(degree: u32, a: i64, sign: i64) -> UniPoly {
    UniPoly::x().pow(degree) + poly(&[-1, a]).pow(2) * poly(&[2 * sign])
}

#[test]
fn zero_and_constants() {
    assert!(real_roots(&UniPoly::zero()).is_err());
    assert!(complex_roots(&UniPoly::zero()).is_err());
    assert!(complex_roots(&poly(&[7])).unwrap().is_empty());
}

#[test]
fn mignotte_clusters() {
    assert_eq!(check_real(&mignotte(64, 16383, -1), 600, "real").len(), 4);
    assert_eq!(check_real(&mignotte(64, 16383, 1), 600, "none").len(), 0);
    check_complex(&mignotte(24, 16383, -1), 60, "real pair");
    check_complex(&mignotte(24, 16383, 1), 60, "conjugate pair");
}

#[test]
fn very_tight_clusters() {
    let a = (1 << 62) - 1;
    assert_eq!(real_roots(&mignotte(400, a, -1)).unwrap().len(), 4);
    let roots = complex_roots(&mignotte(200, a, 1)).unwrap();
    assert_eq!(roots.iter().filter(|root| !root.is_real()).count(), 200);
}

/// The roots 1 ± i 2^(-30k), and the same about centres that move a little at each level.
#[test]
fn nested_clusters() {
    for (levels, drift) in [(5, 0), (24, 0), (12, 1)] {
        let (mut centre, mut expected) = (Rational::from(1), Vec::<(Rational, Rational)>::new());
        let p = product((1..=levels).map(|k: u32| {
            let height = Rational::from(1) >> (30 * k);
            let scaled = (centre.clone() << (30 * k)).into_numer_denom().0;
            expected.extend([-1, 1].map(|side| (centre.clone(), height.clone() * side)));
            centre += height * drift;
            UniPoly::new(vec![-scaled, two_to(30 * k)]).pow(2) + UniPoly::one()
        }));
        let roots = complex_roots(&p).unwrap();
        assert_eq!(roots.len(), expected.len());
        assert!(real_roots(&p).unwrap().is_empty());
        let discs: Vec<_> = roots
            .iter()
            .map(|r| (r.center(), r.radius().square()))
            .collect();
        for (re, im) in expected {
            let square = |(a, b): &(Rational, Rational)| {
                (a.clone() - &re).square() + (b.clone() - &im).square()
            };
            assert_eq!(discs.iter().filter(|(c, r)| square(c) <= *r).count(), 1);
        }
    }
}

/// Such clusters send even the search for real roots through the complex ones.
#[test]
fn large_clusters_with_real_roots() {
    let close = (1..=6).map(|k| UniPoly::new(vec![-two_to(90 * k) - 3, two_to(90 * k) * 3]));
    let p = product(close) * poly(&[-1, 3]) * poly(&[4, 1]);
    let roots = check_real(&p, 64, "rational");
    assert!(roots.iter().all(|root| root.exact().is_some()));
    let p = poly(&[-2, 0, 1]).pow(6) * &two_to(1200) - poly(&[0, 1]);
    assert_eq!(check_real(&p, 64, "rings").len(), 2);
    check_complex(&p, 64, "rings");
}

/// The centres of the components of period dividing 8 in the Mandelbrot set: 150 bits cancel.
#[test]
fn mandelbrot() {
    let p = (1..8).fold(UniPoly::x(), |z, _| z.pow(2) + UniPoly::x());
    let roots = complex_roots(&p).unwrap();
    // The real ones of periods 1, 2, 4 and 8 number 1, 1, 2 and 16.
    assert_eq!(roots.iter().filter(|root| root.is_real()).count(), 20);
    assert_eq!(roots.len(), 128);
    for mut root in roots {
        root.refine(60);
        let (a, b) = (root.center().0.to_f64(), root.center().1.to_f64());
        let (x, y) = (0..8).fold((0.0, 0.0), |(x, y), _| (x * x - y * y + a, 2.0 * x * y + b));
        assert!(f64::hypot(x, y) < 1e-10);
    }
}

#[test]
fn wilkinson() {
    let p = product((1..=120).map(|k| poly(&[-k, 1])));
    let roots = complex_roots(&p).unwrap();
    let values: Vec<_> = roots.iter().map(|r| r.exact().unwrap().clone()).collect();
    assert_eq!(values, Vec::from_iter((1..=120).map(Rational::from)));
}

/// Wilkinson, "The evaluation of the zeros of ill-conditioned polynomials" (1959).
#[test]
fn wilkinson_perturbed() {
    let p = product((1..=20).map(|k| poly(&[-k, 1]))) * &two_to(23) - UniPoly::x().pow(19);
    assert_eq!(check_real(&p, 64, "perturbed").len(), 10);
    let roots = check_complex(&p, 64, "perturbed");
    assert_eq!(format!("{:.6}", roots[9]), "20.84691");
    assert_eq!(format!("{:.6}", roots[19]), "19.50244 + 1.94033i");
}

#[test]
fn wilkinson_off_the_axis() {
    let p = product((1..=30).map(|k| poly(&[k * k + 1, -2 * k, 1])));
    for (i, root) in complex_roots(&p).unwrap().iter_mut().enumerate() {
        let decimal = root.decimal(30);
        let parts = [decimal.re(), decimal.im()].map(|part| part.parse::<f64>().unwrap());
        assert_eq!((parts[0], parts[1].abs()), ((i / 2 + 1) as f64, 1.0));
    }
}

#[test]
fn chebyshev() {
    let (mut a, mut b) = (UniPoly::one(), UniPoly::x());
    for _ in 1..200 {
        (a, b) = (b.clone(), poly(&[0, 2]) * b - a);
    }
    let mut roots = real_roots(&b).unwrap();
    assert_eq!(roots.len(), 200);
    for (k, root) in roots.iter_mut().enumerate() {
        root.refine(60);
        let expected = -(PI * (k as f64 + 0.5) / 200.0).cos();
        assert!((root.center().0.to_f64() - expected).abs() < 1e-14);
    }
}

#[test]
fn tiny_and_huge_roots_together() {
    let quadratic = |c: Integer, a: Integer| UniPoly::new(vec![c, 0.into(), a]);
    let p = product([
        quadratic((-3).into(), two_to(300)),
        quadratic(5.into(), two_to(300)),
        quadratic(two_to(200) * -3, 1.into()),
        quadratic(two_to(5000), 3.into()),
        UniPoly::new(vec![(-1).into(), two_to(150)]),
    ]);
    let roots = check_real(&p, 100, "scales");
    assert_eq!(roots[2].exact(), Some(&(1, two_to(150)).into()));
    assert_eq!(format!("{:.5}", roots[3]), "1.21356e-45");
    assert_eq!(format!("{:.5}", roots[4]), "2.19564e30");
    check_complex(&p, 100, "scales");
}

#[test]
fn sparse_of_high_degree() {
    let mut coeffs = vec![0; 20_001];
    (coeffs[0], coeffs[54], coeffs[20_000]) = (1, -3, 1);
    // Even, with two sign changes and a negative value at 1.
    assert_eq!(real_roots(&poly(&coeffs)).unwrap().len(), 4);
    let unity = UniPoly::x().pow(500) - UniPoly::one();
    for mut root in complex_roots(&unity).unwrap() {
        root.refine(80);
        let (re, im) = root.center();
        assert!((re.square() + im.square() - 1u32).abs() < Rational::from(1) >> 78u32);
    }
}

/// Hundreds of bits cancel in the powers of x, and none about the mean of the roots.
#[test]
fn roots_on_a_circle_away_from_zero() {
    let p = poly(&[2, 3]).pow(300) - UniPoly::constant(two_to(300) * 3);
    let roots = complex_roots(&p).unwrap();
    assert_eq!(roots.iter().filter(|root| root.is_real()).count(), 2);
    let step = |mut root: mptd_roots::Root| {
        root.refine(60);
        let (x, y) = (
            3.0 * root.center().0.to_f64() + 2.0,
            3.0 * root.center().1.to_f64(),
        );
        let turns = y.atan2(x) * 150.0 / PI;
        assert!((x.hypot(y) - 2.0 * 3f64.powf(1.0 / 300.0)).abs() < 1e-14);
        assert!((turns - turns.round()).abs() < 1e-12);
        (turns.round() as i32).rem_euclid(300)
    };
    let mut steps = Vec::from_iter(roots.into_iter().map(step));
    steps.sort_unstable();
    assert_eq!(steps, Vec::from_iter(0..300));
}
