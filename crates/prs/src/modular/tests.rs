//! The modular chain against determinants.

use fastrand::Rng;
use poly_core::Integer;

use super::*;

/// Dense, or with so few terms that the chain is defective; now and then long in x.
fn random(rng: &mut Rng) -> BiPoly {
    let (sparse, width) = (rng.bool(), [3, 3, 6, 300][rng.usize(..4)]);
    loop {
        let height = rng.usize(2..8);
        let mut coefficient = |_| {
            if sparse && rng.usize(..2 * width) > 0 {
                0
            } else {
                rng.i32(-3..4)
            }
        };
        let poly: BiPoly = (0..height)
            .map(|_| (0..width).map(&mut coefficient).collect::<UniPoly>())
            .collect();
        if poly.degree_y() > Some(0) {
            return poly;
        }
    }
}

fn determinant(mut rows: Vec<Vec<u64>>, field: &Field) -> u64 {
    let mut product = 1;
    for i in 0..rows.len() {
        let Some(pivot) = (i..rows.len()).find(|&k| rows[k][i] != 0) else {
            return 0;
        };
        rows.swap(i, pivot);
        let top = rows[i].clone();
        product = field.mul(
            product,
            if pivot == i {
                top[i]
            } else {
                field.neg(top[i])
            },
        );
        for row in &mut rows[i + 1..] {
            let ratio = field.mul(row[i], field.inv(top[i]));
            row.iter_mut()
                .zip(&top)
                .for_each(|(a, &b)| *a = field.sub(*a, field.mul(ratio, b)));
        }
    }
    product
}

/// The coefficient of `y^power` in `S_j` at `x`, by its definition.
fn by_definition(f: &BiPoly, g: &BiPoly, (j, power): (usize, usize), x: u64, field: &Field) -> u64 {
    let (m, n) = (f.coeffs().len() - 1, g.coeffs().len() - 1);
    let row = |poly: &BiPoly, shift: usize| {
        let entry = |column: usize| poly.coeffs().get(column.checked_sub(shift)?);
        let value = |column| entry(column).map_or(0, |c| c.reduce(field).evaluate(x, field));
        (j + 1..m + n - j).rev().chain([power]).map(value).collect()
    };
    let f_rows = (0..n - j).rev().map(|shift| row(f, shift));
    determinant(
        f_rows
            .chain((0..m - j).rev().map(|shift| row(g, shift)))
            .collect(),
        field,
    )
}

fn assert_low(f: &BiPoly, g: &BiPoly, field: &Field, x: u64) {
    let low = CurvePair::new(f, g).low_subresultants(field, 9).unwrap();
    let wanted = [0, 1, 2, 0, 5, 1];
    let tops = low
        .iter()
        .zip(wanted)
        .map(|(level, count)| &level[level.len() - count..]);
    assert!(tops.eq(&CurvePair::new(f, g).select(field, &wanted).unwrap()));
    assert_eq!(low.len() + 1, f.coeffs().len().min(g.coeffs().len()));
    for (j, level) in low.iter().enumerate() {
        assert_eq!(level.len(), j + 1);
        for (power, c) in level.iter().enumerate() {
            let expected = by_definition(f, g, (j, power), x, field);
            assert_eq!(
                c.evaluate(x, field),
                expected,
                "S_{j} of {f:?}, {g:?} on {:?}",
                field.level()
            );
        }
    }
}

#[test]
fn every_level_of_simd_gives_the_determinants() {
    for seed in poly_core::internal::seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let (f, g) = (random(&mut rng), random(&mut rng));
        for level in Level::available() {
            let field = Field::with_level(Field::nth(1).prime(), level);
            assert_low(&f, &g, &field, rng.u64(..field.prime()));
        }
    }
}

#[test]
fn any_stages_give_the_subresultants_of_the_whole_chain() {
    let (mut regular, mut defective) = (0, 0);
    for seed in poly_core::internal::seeds(200) {
        let mut rng = Rng::with_seed(seed);
        let short = |poly: BiPoly| {
            BiPoly::from_iter(
                poly.coeffs()
                    .iter()
                    .map(|row| row.coeffs().iter().take(5).collect::<UniPoly>()),
            )
        };
        let [f, g] = [(); 2].map(|()| {
            short(random(&mut rng))
                + short(random(&mut rng)) * BiPoly::y().pow(5)
                + BiPoly::y().pow(rng.u32(12..14))
        });
        let low = rng.usize(2..6);
        let stages = vec![rng.usize(low + 2..12), low];
        let field = Field::with_level(
            Field::nth(0).prime(),
            rng.choice(Vec::from_iter(Level::available())).unwrap(),
        );
        let pairs = [Vec::new(), stages].map(|stages| CurvePair {
            stages: stages.into(),
            ..CurvePair::new(&f, &g)
        });
        let [whole, staged] = pairs
            .each_ref()
            .map(|pair| pair.low_subresultants(&field, 2));
        assert_eq!(whole, staged, "seed {seed}");
        match pairs[1].defective.load(Relaxed) {
            true => defective += 1,
            false => regular += 1,
        }
    }
    assert!(regular > 50 && defective > 0, "{regular}, {defective}");
}

#[test]
fn stages_are_planned_where_the_degrees_grow() {
    let dense = |m: usize, n: usize| stages::plan(m, n, |j| (m - j) * (n - j) + j + 1);
    assert!(dense(9, 7).is_empty() && dense(33, 31) == [18] && dense(100, 98).len() > 1);
    assert!(stages::plan(40, 40, |_| 500).is_empty());
}

#[test]
fn resultants_hold_modulo_a_prime_that_they_never_used() {
    let field = Field::new((1 << 50) - 27);
    for seed in poly_core::internal::seeds(100) {
        let mut rng = Rng::with_seed(seed);
        let large = BiPoly::from(Integer::from(rng.u128(..)));
        let (f, g) = (
            random(&mut rng) * large + random(&mut rng),
            random(&mut rng),
        );
        let x = rng.u64(..field.prime());
        let value = resultant(&f, &g).reduce(&field).evaluate(x, &field);
        assert_eq!(
            value,
            by_definition(&f, &g, (0, 0), x, &field),
            "seed {seed}"
        );
    }
}

#[test]
fn unlucky_points_and_primes_are_avoided() {
    let field = Field::nth(0);
    let (x, y) = (BiPoly::x(), BiPoly::y());
    let vanishing = &x - BiPoly::from(Integer::from(Grid::new(&field, 16, 0).points()[5]));
    // First an initial vanishes at a point of the first grid, then the lead of a remainder.
    let g = y.pow(3) + &x;
    for f in [
        &vanishing * y.pow(4) + &y,
        &y * &g + &vanishing * y.pow(2) + &y + &x,
    ] {
        let pair = [&f.reduce(&field)[..], &g.reduce(&field)];
        assert!(
            CurvePair::new(&f, &g)
                .on_grid(pair, false, &[1], &field, 0)
                .is_none()
        );
        assert_low(&f, &g, &field, 12345);
    }
    let p = BiPoly::from(Integer::from(field.prime()));
    assert_eq!(
        BiPoly::from(resultant(&(&p * &y + &x), &(&y + &x))),
        &p * &x - x
    );
}

#[test]
fn newton_polygons_bound_sparse_systems_sharply() {
    let (x, y) = (BiPoly::x(), BiPoly::y());
    let (f, g) = (
        y.pow(7) + x.pow(3) * y.pow(5) + x.pow(4),
        x.pow(9) * &y + y.pow(4) + x.pow(2),
    );
    let found = resultant(&f, &g);
    let order = found.coeffs().iter().position(|c| !c.is_zero()).unwrap();
    assert_eq!(
        *CurvePair::new(&f, &g).range(0),
        order..=found.degree().unwrap()
    );
}

#[test]
fn scaled_columns_bound_the_resultant_and_gain_on_graded_coefficients() {
    for seed in poly_core::internal::seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut graded = || {
            let rows = random(&mut rng).into_coeffs().into_iter();
            let row = |row: UniPoly| {
                row.coeffs()
                    .iter()
                    .take(4)
                    .chain([Integer::ONE])
                    .collect::<UniPoly>()
                    * &(Integer::from(1) << rng.u32(..300))
            };
            rows.map(row).collect::<BiPoly>()
        };
        let (f, g) = (graded(), graded());
        let exact = crate::subresultants(&f, &g)[0].bits();
        assert!(
            f64::from(exact) <= sharp_resultant_bits(&f, &g) + 1.0,
            "seed {seed}"
        );
    }
    // The roots are 2^10, 2^30, ... and 2^20, 2^40, ...
    let root = |i: u32| BiPoly::y() - BiPoly::from(Integer::from(1) << (10 * i));
    let [f, g] = [1, 2].map(|first| {
        (first..=12)
            .step_by(2)
            .fold(BiPoly::one(), |all, i| all * root(i))
    });
    let exact = f64::from(resultant(&f, &g).bits());
    assert!(sharp_resultant_bits(&f, &g) < exact + 10.0 && resultant_bits(&f, &g) > 1.4 * exact);
}

#[test]
fn samples_of_the_circle_bound_the_resultant_and_gain_on_mixed_signs() {
    for seed in poly_core::internal::seeds(12) {
        let mut rng = Rng::with_seed(seed);
        // Equal signs put the maximum on a sample, and signs in threes put it between two.
        let mut sign = |i: usize| {
            [1, if i.is_multiple_of(3) { 2 } else { -1 }, rng.i32(-1..2)][seed as usize % 3]
        };
        let mut row = |j: usize| {
            UniPoly::from_iter(
                (0..6).map(|i| sign(i) * (j as i32 * 7919 % 1000 + 1) + i32::from(i == 0)),
            )
        };
        let (f, g): (BiPoly, BiPoly) = (
            (0..14).map(&mut row).collect(),
            (20..33).map(&mut row).collect(),
        );
        let (exact, sharp) = (
            crate::subresultants(&f, &g)[0].bits(),
            sharp_resultant_bits(&f, &g),
        );
        assert!(f64::from(exact) <= sharp + 1.0, "seed {seed}");
        let norm = |poly: &BiPoly, t: f64| {
            let part = |row: &UniPoly, wave: fn(f64) -> f64| {
                (row.coeffs().iter().zip(0..))
                    .map(|(c, i)| c.to_f64() * wave(t * f64::from(i)))
                    .sum::<f64>()
            };
            poly.coeffs()
                .iter()
                .map(|row| part(row, f64::cos).powi(2) + part(row, f64::sin).powi(2))
                .sum::<f64>()
        };
        let greatest = (0..3142)
            .map(|i| norm(&f, f64::from(i) / 1000.0))
            .fold(0.0, f64::max)
            .log2()
            / 2.0;
        let sampled = bounds::sampled_row_bits(&f).unwrap();
        assert!(
            greatest <= sampled && sampled < greatest + 0.1,
            "seed {seed}"
        );
        assert!(seed % 3 < 2 || sharp + 8.0 < resultant_bits(&f, &g));
    }
}
