//! Degree patterns. A factor over the integers stays a factor modulo each prime, so its degree is a
//! sum of degrees of factors there.

use rug::{Integer, Rational};

use super::degree;
use super::local::{EqualDegreeFactors, distinct_degrees, equal_degrees};
use crate::modular::{Field, ModPoly};
use crate::{BiPoly, UniPoly, work};

/// Primes are tried this many at a time, in parallel.
const BATCH: usize = 2;
/// The search ends after this many whole factorisations' worth of work that ruled nothing out.
const PATIENCE: usize = 2;
/// How many fibres in a row may rule nothing out above a polynomial.
const FIBRE_PATIENCE: usize = 20;
/// So many primes are asked whether a root is a power.
const POWER_PATIENCE: usize = 24;

/// The degrees, up to half the whole, that a factor may still have: one bit for each, and bit 0.
struct PossibleDegrees(Integer);

impl PossibleDegrees {
    fn new(whole: usize) -> Self {
        Self((Integer::from(2) << (whole / 2)) - 1)
    }

    /// Zero when irreducibility is proven.
    fn greatest(&self) -> usize {
        self.0.significant_bits() as usize - 1
    }

    /// Keeps the sums of degrees in `blocks`, and says whether any degree went.
    fn restrict(&mut self, blocks: &[EqualDegreeFactors]) -> bool {
        let mut sums = Integer::from(1);
        for block in blocks {
            for _ in 0..block.count() {
                sums |= sums.clone() << block.degree;
            }
        }
        sums &= &self.0;
        std::mem::replace(&mut self.0, sums) != self.0
    }
}

/// The primes after `start` that keep the degree of `f`, keep it squarefree and do not divide f(0)
/// unless that is zero, each with the monic image.
///
/// Small primes make Frobenius cheap. But many close roots collide modulo all of them, so each
/// failure lengthens the stride, up to primes at which a product still fits one transform.
fn good_primes(f: &UniPoly, start: u64) -> impl Iterator<Item = (Field, ModPoly)> {
    let mut last = start;
    let attempt = move || {
        work::checkpoint();
        last = (last + 1..).find(|&n| machine_prime::is_prime(n))?;
        let field = Field::new(last);
        let image = f.reduce_faithfully(&field).filter(|image| {
            (image.coeffs()[0] != 0 || f.coeffs()[0].is_zero()) && image.is_squarefree(&field)
        });
        if image.is_none() && (32..1 << 17).contains(&last) {
            last += last / 4;
        }
        let monic = image?.monic(&field);
        Some((field, monic))
    };
    std::iter::repeat_with(attempt).flatten()
}

/// `None` when patterns prove `f` irreducible. Otherwise its monic factors modulo the prime that
/// gave the fewest, each of which divides a single factor of `f`.
pub(super) fn best_splitting(f: &UniPoly) -> Option<(Field, Vec<ModPoly>)> {
    let n = degree(f);
    let (mut degrees, mut primes) = (PossibleDegrees::new(n), good_primes(f, 2));
    // Beyond this, lifting is cheaper than more primes. It grows with the bits, as they do with n.
    let budget = n + 8 * f.bits() as usize;
    let (mut tried, mut spent, mut wasted) = (Vec::new(), 0, 0);
    while degrees.greatest() > 0 && wasted < PATIENCE * n / 2 && spent < budget {
        let (batch, limit) = (
            Vec::from_iter(primes.by_ref().take(BATCH)),
            degrees.greatest(),
        );
        let nanos = 50 * (n * limit) as u64;
        let found = work::map(BATCH, nanos, |i| {
            distinct_degrees(&batch[i].1, limit, &batch[i].0)
        });
        for ((field, image), blocks) in batch.into_iter().zip(found) {
            let cost = limit + n / 16;
            wasted = if degrees.restrict(&blocks) {
                0
            } else {
                wasted + cost
            };
            spent += cost;
            tried.push((field, image, blocks));
        }
    }
    // Local factors too large for any small true factor stay together: they are all in the one
    // whose degree is above half.
    let greatest = Some(degrees.greatest()).filter(|&degree| degree > 0)?;
    for (_, _, blocks) in &mut tried {
        blocks.retain(|block| block.degree <= greatest);
    }
    let count =
        |blocks: &[EqualDegreeFactors]| blocks.iter().map(EqualDegreeFactors::count).sum::<usize>();
    let (field, mut large, blocks) = tried
        .into_iter()
        .min_by_key(|(_, _, blocks)| count(blocks))?;
    let mut factors = Vec::new();
    for block in blocks {
        large = large.div(&block.product, &field);
        factors.extend(equal_degrees(block, &field));
    }
    factors.extend((!large.is_constant()).then_some(large));
    Some((field, factors))
}

/// Whether g(x^q) is proven irreducible, for an irreducible `g` and a prime `q`. `false` proves nothing.
///
/// It is unless a root of g is a q-th power in its own field (Capelli). Then the norm of that root is
/// one too, and so is each simple root of g modulo a prime.
pub(super) fn is_surely_irreducible_in_power(g: &UniPoly, q: usize) -> bool {
    let (n, coeffs) = (degree(g), g.coeffs());
    let norm: Rational = Rational::from((&coeffs[0], &coeffs[n])) * if n % 2 == 0 { 1 } else { -1 };
    let is_power = |c: &Integer| c.clone().abs().root_rem(Integer::new(), q as u32).1 == 0;
    if q == 2 && norm < 0 || !is_power(norm.numer()) || !is_power(norm.denom()) {
        return true;
    }
    let primes = good_primes(g, 2).filter(|(field, _)| field.prime() % q as u64 == 1);
    primes.take(POWER_PATIENCE).any(|(field, image)| {
        let is_residue = |&root: &u64| field.pow(root, field.prime() / q as u64) == 1;
        !image.roots(&field).iter().all(is_residue)
    })
}

/// Whether degree patterns prove `h` irreducible over the field Q\[x\] / (p), for an irreducible `p`
/// modulo which `h` keeps its degree in y and is squarefree. `false` proves nothing.
///
/// A simple root of p modulo a prime lifts to an embedding of that field in the q-adic numbers. So
/// a factor of h gives one of h(root, y) modulo the prime, if that has the full degree.
pub fn is_surely_irreducible_above(p: &UniPoly, h: &BiPoly) -> bool {
    let height = h.degree_y().unwrap_or(0);
    let (mut degrees, mut wasted) = (PossibleDegrees::new(height), 0);
    let mut primes = good_primes(p, 100);
    while degrees.greatest() > 0
        && wasted < FIBRE_PATIENCE
        && let Some((field, image)) = primes.next()
    {
        let linear = distinct_degrees(&image, 1, &field)
            .into_iter()
            .find(|b| b.degree == 1);
        let Some(linear) = linear else { continue };
        let root = field.neg(equal_degrees(linear, &field)[0].coeffs()[0]);
        let rows = h.reduce(&field);
        let fibre = ModPoly::new(rows.iter().map(|row| row.evaluate(root, &field)).collect());
        wasted += 1;
        if fibre.degree() == Some(height)
            && fibre.is_squarefree(&field)
            && degrees.restrict(&distinct_degrees(
                &fibre.monic(&field),
                degrees.greatest(),
                &field,
            ))
        {
            wasted = 0;
        }
    }
    degrees.greatest() == 0
}
