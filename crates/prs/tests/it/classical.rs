use fastrand::Rng;
use prs::{BiPoly, Integer, MultiPoly, Sequence, pseudo_divide, subresultants};

/// Seeded pairs with their main variable, which both involve. Few terms and tiny coefficients make
/// gaps in the chain the rule, and every fifth pair has a common factor.
fn pairs(count: u64) -> impl Iterator<Item = (u64, usize, MultiPoly, MultiPoly)> {
    poly_core::internal::seeds(count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let (main, terms) = (rng.usize(..3), [2, 3, 4, 9][rng.usize(..4)]);
        let mut poly = |top: u32| {
            let degree = rng.u32(1..=top);
            let terms = (0..terms).map(|i| {
                let mut exponents: Vec<_> = (0..main).map(|_| rng.u32(..3)).collect();
                exponents.push(if i == 0 { degree } else { rng.u32(..degree) });
                (exponents, Integer::from([-2, -1, 1, 3][rng.usize(..4)]))
            });
            MultiPoly::from_terms(terms)
        };
        let (common, top) = match seed % 5 {
            0 => (poly(2), 4 - main as u32),
            _ => (MultiPoly::one(), 8 - 2 * main as u32),
        };
        (seed, main, poly(top) * &common, poly(top) * &common)
    })
}

/// Bareiss's fraction-free elimination.
fn determinant(mut rows: Vec<Vec<MultiPoly>>) -> MultiPoly {
    let (mut previous, mut negative) = (MultiPoly::one(), false);
    for k in 0..rows.len() {
        let Some(pivot) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else {
            return MultiPoly::zero();
        };
        rows.swap(k, pivot);
        negative ^= pivot != k;
        let top = rows[k].clone();
        for row in &mut rows[k + 1..] {
            for j in k + 1..top.len() {
                let minor = &row[j] * &top[k] - &row[k] * &top[j];
                row[j] = minor.checked_div(&previous).unwrap();
            }
        }
        previous = top[k].clone();
    }
    if negative { -previous } else { previous }
}

/// Sⱼ by its definition: the last column of the Sylvester matrix holds the rows' polynomials.
fn sylvester(f: &MultiPoly, g: &MultiPoly, main: usize, j: usize) -> MultiPoly {
    let (m, n) = (f.degree(main).unwrap(), g.degree(main).unwrap());
    let shifts = (0..n - j)
        .rev()
        .map(|i| (f, i))
        .chain((0..m - j).rev().map(|i| (g, i)));
    let rows = shifts.map(|(poly, shift)| {
        let mut coeffs = (poly * MultiPoly::variable(main).pow(shift as u32)).coeffs(main);
        coeffs.resize(m + n - j, MultiPoly::zero());
        let mut row: Vec<_> = coeffs.drain(j + 1..).rev().collect();
        row.push(MultiPoly::from_coeffs(main, coeffs));
        row
    });
    determinant(rows.collect())
}

#[test]
fn the_chain_matches_sylvester_determinants() {
    let (mut defective, mut wide_gaps) = (0, 0);
    for (seed, main, f, g) in pairs(300) {
        let chain = subresultants(&f, &g);
        assert_eq!(
            Some(chain.len()),
            f.degree(main).min(g.degree(main)),
            "seed {seed}"
        );
        for (j, subresultant) in chain.iter().enumerate() {
            assert_eq!(
                *subresultant,
                sylvester(&f, &g, main, j),
                "seed {seed}, S{j}"
            );
            let gap = subresultant.degree(main).map_or(0, |degree| j - degree);
            defective += usize::from(gap > 0);
            wide_gaps += usize::from(gap > 2);
        }
    }
    assert!(
        defective > 30 && wide_gaps > 0,
        "{defective} defective, {wide_gaps} with wide gaps"
    );
}

#[test]
fn pseudo_division_keeps_its_identity() {
    for (seed, main, f, g) in pairs(200) {
        let division = pseudo_divide(&f, &g).unwrap();
        let steps = (f.degree(main).unwrap() + 1).saturating_sub(g.degree(main).unwrap());
        assert_eq!(
            division.multiplier,
            g.initial().pow(steps as u32),
            "seed {seed}"
        );
        assert!(
            division.remainder.degree(main) < g.degree(main),
            "seed {seed}"
        );
        let sum = division.quotient * g + division.remainder;
        assert_eq!(division.multiplier * f, sum, "seed {seed}");
    }
}

#[test]
fn the_sequence_is_primitive_and_keeps_its_identities() {
    for (seed, main, a, b) in pairs(300) {
        let sequence = Sequence::new(&a, &b).unwrap();
        let (f, [c1, c2]) = (sequence.polynomials(), sequence.contents());
        let given = [c1 * &f[0], c2 * &f[1]];
        assert!(given.contains(&a) && given.contains(&b), "seed {seed}");
        assert_eq!(f.len(), sequence.steps().len() + 2, "seed {seed}");
        for (step, f) in sequence.steps().iter().zip(f.windows(3)) {
            assert_eq!(
                step.m() * &f[0] + step.q() * &f[1],
                step.g() * &f[2],
                "seed {seed}"
            );
            assert!(step.m().gcd(step.g()).is_one(), "seed {seed}");
            assert!(f[2].degree(main) < f[1].degree(main), "seed {seed}");
            assert!(
                f[0].content().is_one() && f[1].content().is_one(),
                "seed {seed}"
            );
        }
        let (last, gcd) = (f.last().unwrap(), f[0].gcd(&f[1]));
        if gcd.is_one() {
            assert_eq!(last.degree(main), Some(0), "seed {seed}");
        } else {
            assert_eq!(last.primitive(), gcd, "seed {seed}");
        }
    }
}

#[test]
fn dense_and_sparse_polynomials_agree() {
    for (seed, _, f, g) in pairs(150).filter(|&(_, main, ..)| main == 1) {
        let [a, b] = [&f, &g].map(|poly| BiPoly::try_from(poly).unwrap());
        let chain: Vec<_> = subresultants(&a, &b)
            .into_iter()
            .map(MultiPoly::from)
            .collect();
        assert_eq!(chain, subresultants(&f, &g), "seed {seed}");
        let sequence = Sequence::new(&a, &b).map(|s| s.into_sparse(&[0, 1]));
        assert_eq!(sequence, Sequence::new(&f, &g), "seed {seed}");
    }
}

#[test]
fn zero_and_constants_have_no_steps() {
    let (zero, two, y) = (
        MultiPoly::zero(),
        MultiPoly::constant(2),
        MultiPoly::variable(1),
    );
    assert_eq!(pseudo_divide(&y, &zero), None);
    assert_eq!(pseudo_divide(&zero, &y).unwrap().remainder, zero);
    assert_eq!(pseudo_divide(&y, &two).unwrap().quotient, &y * &two);
    assert_eq!(Sequence::new(&zero, &y), None);
    assert_eq!(
        Sequence::new(&two, &y).unwrap().polynomials(),
        [y.clone(), MultiPoly::one()]
    );
    assert_eq!(subresultants(&y, &two), []);
    assert_eq!(subresultants(&zero, &y), []);
}

#[test]
fn the_modular_end_matches_the_chain() {
    for (seed, main, f, g) in pairs(300) {
        // The sum fills the box of degrees, so that the modular method is chosen.
        let filler: MultiPoly = (0..main).map(MultiPoly::variable).sum();
        let large = MultiPoly::constant(Integer::from(seed) << (seed % 4 * 40) as u32);
        let dense = (filler + large).pow(3) + &f;
        for f in [f, dense] {
            let mut chain = subresultants(&f, &g);
            chain.truncate(2);
            assert_eq!(prs::chain_end(&f, &g), chain, "seed {seed}");
        }
    }
}

#[test]
fn the_end_on_a_simplex_matches_the_chain() {
    for seed in poly_core::internal::seeds(24) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (count, depth) = (rng.usize(4..=5), rng.usize(..3));
        let mut form = || {
            let terms = (0..count).map(|v| MultiPoly::variable(v) * &Integer::from(rng.i16(..)));
            terms.sum::<MultiPoly>() + MultiPoly::one()
        };
        // The initial of g is not constant, and its degree in x is below its total one.
        let f = form().pow(2 + seed as u32 % 2) + form() * form();
        let g = form().pow(2) * MultiPoly::variable(1) + form();
        let (f, g) = if seed % 4 < 2 { (f, g) } else { (g, f) };
        let (mut chain, mut low) = (
            subresultants(&f, &g),
            prs::space::low_subresultants(&f, &g, depth),
        );
        chain.truncate(depth + 1);
        low.truncate(depth + 1);
        assert_eq!(low, chain, "seed {seed}");
    }
}
