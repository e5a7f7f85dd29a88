//! The arithmetic under the solver, on each instruction set that this processor has.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion};
use fastrand::Rng;
use mptd_benches::Family;
use poly_core::internal::{Crt, Field, Grid, Level, ModPoly};
use poly_core::{BiPoly, Integer, UniPoly};

fn residues(rng: &mut Rng, len: usize, prime: u64) -> Vec<u64> {
    (0..len).map(|_| rng.u64(1..prime)).collect()
}

fn modular(criterion: &mut Criterion) {
    for level in Level::available() {
        let field = Field::with_level(Field::nth(0).prime(), level);
        let mut group = criterion.benchmark_group(level.name());
        let mut rng = Rng::with_seed(1);
        for len in [64, 1024, 8192] {
            let [a, b] = [(); 2].map(|()| ModPoly::new(residues(&mut rng, len, field.prime())));
            let (product, grid) = (a.mul(&b, &field), Grid::new(&field, len, 0));
            let id = |name| BenchmarkId::new(name, len);
            group.bench_function(id("product"), |timer| timer.iter(|| a.mul(&b, &field)));
            group.bench_function(id("division"), |timer| {
                timer.iter(|| product.div_rem(&b, &field))
            });
            group.bench_function(id("gcd"), |timer| timer.iter(|| a.gcd(&b, &field)));
            group.bench_function(id("inverse"), |timer| timer.iter(|| a.inverse(&b, &field)));
            group.bench_function(id("evaluate and interpolate"), |timer| {
                timer.iter(|| grid.interpolate(grid.evaluate(&a)));
            });
        }
        group.finish();
    }
}

fn remaindering(criterion: &mut Criterion) {
    let mut rng = Rng::with_seed(1);
    for (count, len) in [(16, 1024), (1024, 64)] {
        let primes: Vec<u64> = (0..count).map(|i| Field::nth(i).prime()).collect();
        let images: Vec<_> = primes.iter().map(|&p| residues(&mut rng, len, p)).collect();
        let images: Vec<&[u64]> = images.iter().map(Vec::as_slice).collect();
        criterion.bench_function(&format!("crt/{len} numbers, {count} primes"), |timer| {
            timer.iter(|| Crt::new(&primes).combine_all(&images, &Integer::from(1)));
        });
    }
}

fn curves(family: Family) -> [BiPoly; 2] {
    let system = family.system(1);
    [system.f(), system.g()].map(|poly| poly.try_into().expect("a plane curve"))
}

/// The minimal polynomial of the sum of the square roots of `primes`: irreducible, with factors of
/// degree at most 2 modulo every prime.
fn swinnerton_dyer(primes: &[u32]) -> UniPoly {
    primes.iter().fold(UniPoly::x(), |f, &prime| {
        let line = BiPoly::x() - BiPoly::y();
        let square = &line * &line - BiPoly::new(vec![UniPoly::constant(prime)]);
        prs::resultant(&BiPoly::new(vec![f]).transpose(), &square)
    })
}

/// These use the best instruction set, or the one that `MPTD_SIMD` names.
fn integer(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("integer");
    group.sample_size(10);
    let [f, g] = curves(Family::Dense(33, 31));
    group.bench_function("resultant (33,31)", |timer| {
        timer.iter(|| prs::resultant(&f, &g))
    });
    let generic = prs::resultant(&f, &g);
    let [f, g] = curves(Family::Nodal(11));
    let nodal = prs::resultant(&f, &g);
    group.bench_function("product, degree 1023", |timer| {
        timer.iter(|| &generic * &nodal)
    });
    group.bench_function("gcd, nodal", |timer| {
        timer.iter(|| nodal.gcd(&nodal.derivative()))
    });
    group.bench_function("squarefree, nodal", |timer| {
        timer.iter(|| nodal.squarefree())
    });
    for (name, poly) in [
        ("generic resultant, degree 1023", generic),
        ("nodal resultant", nodal),
        (
            "Swinnerton-Dyer, degree 64",
            swinnerton_dyer(&[2, 3, 5, 7, 11, 13]),
        ),
        (
            "Swinnerton-Dyer, degree 128",
            swinnerton_dyer(&[2, 3, 5, 7, 11, 13, 17]),
        ),
        ("x^1260 - 1", UniPoly::x().pow(1260) - UniPoly::one()),
    ] {
        group.bench_function(BenchmarkId::new("factor", name), |timer| {
            timer.iter(|| poly.factor())
        });
    }
    group.finish();
}

fn main() {
    let second = Duration::from_secs(1);
    let mut criterion = Criterion::default()
        .warm_up_time(second / 4)
        .measurement_time(second)
        .configure_from_args();
    modular(&mut criterion);
    remaindering(&mut criterion);
    integer(&mut criterion);
    criterion.final_summary();
}
