//! Points of rational univariate representations, against the polynomials that they were made from.

use fastrand::Rng;
use mptd_roots::internal::{Parametrisation, list_points};
use mptd_roots::{Integer, Rational, UniPoly, complex_roots};
use poly_core::MultiPoly;
use poly_core::internal::seeds;
use poly_core::text::{Condition, Relation};

use crate::plain::{poly, product};

const DENOMINATOR: i32 = 6;

/// An irreducible monic factor of the eliminant, and 6 times each coordinate as a polynomial in t.
type Class = (UniPoly, Vec<UniPoly>);

/// Its first coordinate is t. Others are zero, fractions short and long, the same at t and -t, or
/// the same modulo the first prime.
fn class(rng: &mut Rng, constant: i64) -> Class {
    let degree = rng.usize(1..5);
    let factor = UniPoly::x().pow(degree as u32) + poly(&[constant]);
    let mut coordinates = vec![poly(&[0, DENOMINATOR.into()])];
    coordinates.extend((0..3).map(|_| {
        let value = match rng.u8(..6) {
            0 => UniPoly::zero(),
            1 => poly(&[rng.i64(-9..9)]),
            2 => poly(&[rng.i64(..) >> 20]),
            3 => poly(&[1, 0, rng.i64(1..4)]),
            4 => poly(&[3, 65537]),
            _ => poly(&[rng.i64(-9..9), rng.i64(-9..9), 0, 1]),
        };
        value.pseudo_rem(&factor)
    }));
    coordinates[0] = coordinates[0].pseudo_rem(&factor);
    (factor, coordinates)
}

fn parametrisation(classes: &[Class]) -> Parametrisation {
    let eliminant = product(classes.iter().map(|class| class.0.clone()));
    let numerator = |i: usize| {
        classes
            .iter()
            .fold(UniPoly::zero(), |sum, (factor, values)| {
                let part = (&values[i] * &factor.derivative()).pseudo_rem(factor);
                sum + part * eliminant.checked_div(factor).unwrap()
            })
    };
    Parametrisation {
        multiplicity: 1,
        coordinates: Vec::from_iter((0..4).map(|i| (numerator(i), Integer::from(DENOMINATOR)))),
        eliminant,
        form: vec![1, 0, 0, 0],
        field: None,
        resultant: |_, _| unreachable!("there are no complex constants"),
    }
}

/// Each point with whether it is real, and its coordinates roughly and perhaps exactly.
type Plain = (bool, Vec<([f64; 2], Option<Rational>)>);

fn plain(classes: &[Class]) -> Vec<Plain> {
    let mut points = Vec::new();
    for (factor, values) in classes {
        for mut t in complex_roots(factor).unwrap() {
            t.refine(200);
            let (a, b) = t.center();
            let coordinate = |value: &UniPoly| {
                let step = |[re, im]: [Rational; 2], c: &Integer| {
                    [re.clone() * &a - im.clone() * &b + c, re * &b + im * &a]
                };
                let parts = value.coeffs().iter().rfold(Default::default(), step);
                let parts = parts.map(|part| part / DENOMINATOR);
                let exact = value.is_constant().then(|| parts[0].clone());
                (parts.map(|part| part.to_f64()), exact)
            };
            points.push((t.is_real(), values.iter().map(coordinate).collect()));
        }
    }
    points
}

#[test]
fn points_agree_with_their_polynomials() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let constants = &[
            -2, 3, -5, -7, 11, 6, -10, 13, -14, -15, 17, -19, 21, -22, 23, -26,
        ];
        let constants = &constants[..if seed % 8 == 0 { 16 } else { rng.usize(1..6) }];
        let classes = Vec::from_iter(constants.iter().map(|&c| class(rng, c)));
        let relation =
            [None, Some(Relation::Positive), Some(Relation::NonNegative)][rng.usize(..3)];
        let conditions = Vec::from_iter(relation.map(|relation| Condition {
            polynomial: MultiPoly::variable(1) * MultiPoly::variable(2),
            relation,
        }));
        let real_only = relation.is_some() || rng.bool();
        let mut expected = plain(&classes);
        expected.retain(|(real, point)| {
            let value = point[1].0[0] * point[2].0[0];
            (*real || !real_only)
                && relation
                    .is_none_or(|r| value > 0.0 || value == 0.0 && r == Relation::NonNegative)
        });
        let sets = parametrisation(&classes).point_sets(&conditions, real_only, 15);
        let points = list_points(&sets, 15);
        assert_eq!(points.len(), expected.len(), "seed {seed}");
        for (real, coordinates) in expected {
            let same = points.iter().filter(|point| {
                let mut pairs = point.coordinates.iter().zip(&coordinates);
                point.real == real
                    && pairs.all(|(number, ([re, im], exact))| {
                        let [a, b] = [number.decimal.re(), number.decimal.im()];
                        let [a, b] = [a, b].map(|part| part.parse::<f64>().unwrap());
                        number.exact == *exact && (a - re).hypot(b - im) <= 1e-14 * re.hypot(*im)
                    })
            });
            assert_eq!(same.count(), 1, "seed {seed}");
        }
    }
}
