//! Laws, on seeded random curves with many singular points.

use fastrand::Rng;
use mptd_curve::{Curve, MultiPoly};
use mpvariety::{Algorithm, ideal};
use poly_core::Integer;

use crate::{kinds, shape};

fn rounds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    poly_core::internal::seeds(count).map(|seed| (seed, Rng::with_seed(seed)))
}

/// A few terms with degrees from `least` to `most`.
fn sparse(rng: &mut Rng, least: u32, most: u32) -> MultiPoly {
    MultiPoly::from_terms((0..rng.usize(2..6)).map(|_| {
        let degree = rng.u32(least..=most);
        let i = rng.u32(0..=degree);
        ([i, degree - i], Integer::from(rng.i32(-3..=3)))
    }))
}

/// A reduced curve: a product, a near square, a norm, or one that is singular at conjugate points.
fn random_curve(rng: &mut Rng) -> MultiPoly {
    let [x, y] = [0, 1].map(MultiPoly::variable);
    let f = match rng.u32(0..5) {
        0 => sparse(rng, 0, 2) * sparse(rng, 0, 3) * sparse(rng, 0, 2),
        1 => sparse(rng, 1, 3).pow(2) + sparse(rng, 5, 7),
        2 => sparse(rng, 0, 3).pow(2) - sparse(rng, 0, 2).pow(2) * &Integer::from(rng.i32(-2..4)),
        3 => substituted(
            &sparse(rng, 2, 5),
            [x.pow(2) - MultiPoly::constant(2), y, MultiPoly::one()],
        ),
        _ => sparse(rng, 3, 8) + sparse(rng, 4, 8),
    };
    let reduced = (f.squarefree().into_iter()).fold(MultiPoly::one(), |all, part| all * part.0);
    if reduced.is_constant() {
        random_curve(rng)
    } else {
        reduced
    }
}

/// The form of `f` at three polynomials.
fn substituted(f: &MultiPoly, at: [MultiPoly; 3]) -> MultiPoly {
    let degree = f.total_degree().unwrap_or(0) as u32;
    f.terms().fold(MultiPoly::zero(), |sum, (e, c)| {
        let [i, j] = [0, 1].map(|k| e.get(k).copied().unwrap_or(0));
        sum + at[0].pow(i) * at[1].pow(j) * at[2].pow(degree - i - j) * c
    })
}

/// `f` in other coordinates, which keep the line at infinity if `affine`.
fn moved(f: &MultiPoly, affine: bool, rng: &mut Rng) -> MultiPoly {
    loop {
        let mut m = [(); 3].map(|()| [(); 3].map(|()| rng.i32(-2..=2) * i32::from(rng.bool())));
        if affine {
            m[2] = [0, 0, rng.i32(1..4)];
        }
        let minor = |i: usize| {
            m[1][(i + 1) % 3] * m[2][(i + 2) % 3] - m[1][(i + 2) % 3] * m[2][(i + 1) % 3]
        };
        let line = |row: [i32; 3]| {
            MultiPoly::from_terms(
                [[1, 0], [0, 1], [0, 0]]
                    .into_iter()
                    .zip(row.map(Integer::from)),
            )
        };
        let image = substituted(f, m.map(line));
        let determinant: i32 = (0..3).map(|i| m[0][i] * minor(i)).sum();
        if determinant != 0 && image.total_degree() == f.total_degree() {
            return image;
        }
    }
}

#[test]
fn invariants_survive_a_projective_change() {
    for (seed, mut rng) in rounds(120) {
        let f = random_curve(&mut rng);
        let [before, after] = [moved(&f, false, &mut rng), f].map(|f| {
            let curve = Curve::new(&f).unwrap();
            (
                kinds(&curve, false),
                curve.complex_components(),
                curve.genus(),
            )
        });
        assert_eq!(before, after, "seed {seed}");
    }
}

#[test]
fn the_topology_survives_an_affine_change() {
    for (seed, mut rng) in rounds(120) {
        let f = random_curve(&mut rng);
        let [before, after] = [moved(&f, true, &mut rng), f].map(|f| {
            let graph = Curve::new(&f).unwrap().topology(rng.u32(0..20)).unwrap();
            (shape(&graph), graph.ovals(), graph.nesting())
        });
        assert_eq!(before, after, "seed {seed}");
    }
}

/// Two curves meet deg f deg g times, and each meeting adds to delta.
#[test]
fn delta_and_components_add_up_over_a_product() {
    for (seed, mut rng) in rounds(40) {
        let (f, g) = (random_curve(&mut rng), random_curve(&mut rng));
        if !f.gcd(&g).is_constant() {
            continue;
        }
        let [f, g, product] = [&f, &g, &(&f * &g)].map(|f| {
            let curve = Curve::new(f).unwrap();
            let delta = kinds(&curve, false).iter().map(|row| row[0] * row[5]).sum();
            [delta, curve.complex_components().unwrap(), curve.degree()]
        });
        let expected = [f[0] + g[0] + f[2] * g[2], f[1] + g[1], f[2] + g[2]];
        assert_eq!(product, expected, "seed {seed}");
    }
}

/// The plain twin: the points of (f, f_x, f_y), with their multiplicities.
#[test]
fn tjurina_numbers_are_those_of_the_global_ideal() {
    for (seed, mut rng) in rounds(120) {
        let f = random_curve(&mut rng);
        let equations = [f.clone(), f.derivative(0), f.derivative(1)];
        let (_, components) =
            ideal::decompose(&Algorithm::modular().factor(true), &equations, &[]).unwrap();
        let shown = |tjurina, polys: [&MultiPoly; 2]| format!("{tjurina} {polys:?}");
        let expected =
            (components.iter()).map(|c| shown(c.multiplicity() as u64, [c.lower(), c.upper()]));
        let orbits = Curve::new(&f).unwrap().singular_orbits().unwrap();
        let affine = orbits.iter().filter(|s| !s.is_at_infinity());
        let found = affine.map(|s| shown(s.tjurina(), [0, 1].map(|i| &s.polynomials()[i])));
        let [mut found, mut expected] = [Vec::from_iter(found), Vec::from_iter(expected)];
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "seed {seed}");
    }
}
