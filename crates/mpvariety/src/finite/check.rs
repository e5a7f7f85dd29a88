//! The exact check that polynomials vanish on a triangular set, by Liouville's inequality.
//!
//! The value of a polynomial at a point is an algebraic number. If it is 0 modulo some primes and
//! their product, then it is 0, or its absolute logarithmic height is at least the logarithm of that
//! product. The heights of the coordinates bound that height. All heights here are in bits.

use poly_core::internal::{Crt, Field, Fractions, Image, Images};
use poly_core::work::{self, Phase};
use poly_core::{Integer, MultiPoly, UniPoly};
use prs::modular::log2_above;

use super::exact::{ChainImage, DenseChain};
use super::{division, program::Program, tower::is_zero};

/// Up to this degree in the variables that it replaces, the check by division is the quicker.
const DIVISION_DEGREE: u32 = 12;

/// A rough bound on the height of the powers of a variable will do up to so many bits.
const ROUGH_BITS: f64 = 400.0;

/// Bounds on the heights of the points of a chain.
pub(super) struct Heights {
    /// Coordinates with one denominator, and the height of the projective point that they make with 1.
    groups: Vec<(Vec<usize>, f64)>,
    /// For each variable whose polynomial is not linear, its height; 0 for the others.
    roots: Vec<f64>,
}

pub(super) fn norm<'a>(values: impl IntoIterator<Item = &'a Integer>) -> f64 {
    let sum = (values.into_iter()).fold(Integer::from(1), |sum, value| sum + &*value.as_abs());
    log2_above(&sum)
}

/// A root of an irreducible polynomial has the height of its Mahler measure over its degree.
fn root_height(irreducible: &UniPoly) -> f64 {
    norm(irreducible.coeffs()) / (irreducible.coeffs().len() - 1) as f64
}

/// The leading coefficient bounds the denominator of a root, and at a root some other term is at least
/// the leading one over the number of those terms.
fn height_by_size(poly: &UniPoly) -> f64 {
    let lower = poly
        .coeffs()
        .iter()
        .rev()
        .zip(0..)
        .skip(1)
        .filter(|term| !term.0.is_zero());
    let count = (lower.clone().count().max(1) as f64).log2();
    let sizes = lower.map(|(c, k)| (count + f64::from(c.significant_bits())) / f64::from(k));
    poly.leading().map_or(0.0, log2_above) + sizes.fold(0.0, f64::max)
}

/// A polynomial over Q that has the values of one variable of a chain among its roots.
fn eliminant(chain: &DenseChain, level: usize) -> UniPoly {
    // That variable becomes the least, so that resultants remove the others.
    let shifted = Vec::from_iter(1..=level + 1);
    let polynomial = |i: usize| chain.polynomial(i).scatter(&shifted).swap(0, level + 1);
    let eliminate = |rest: MultiPoly, i: usize| match rest.main_variable() == Some(i + 1) {
        true => prs::chain_end(&rest, &polynomial(i))
            .swap_remove(0)
            .into_primitive(),
        false => rest,
    };
    let rest = (0..level).rev().fold(polynomial(level), eliminate);
    UniPoly::try_from(&rest).expect("one variable is left")
}

impl Heights {
    /// A root is no higher than the coefficients of its polynomial. Where its powers would multiply that
    /// bound many times, the factors of an eliminant give a far better one. The first polynomial of a
    /// degree above 1 may be known to be irreducible.
    pub fn of(chain: &DenseChain, is_irreducible: bool) -> Self {
        let mut heights = Self {
            groups: Vec::new(),
            roots: vec![0.0; chain.levels.len()],
        };
        for (index, level) in chain.levels.iter().enumerate().filter(|l| l.1.degree > 1) {
            let size = level.tail.numerators.len() / level.degree;
            let mut rough =
                heights.of_fractions(chain, chain.initial(index), &[&level.tail], size) + 1.0;
            if size == 1 {
                rough = rough.min(height_by_size(&level.univariate()));
            }
            let is_costly = level.degree > size.max(2) && level.degree as f64 * rough > ROUGH_BITS;
            heights.roots[index] = if size == 1 && is_irreducible {
                root_height(&level.univariate())
            } else if is_costly {
                let factors = eliminant(chain, index).factor();
                factors
                    .iter()
                    .map(|f| root_height(&f.0))
                    .fold(0.0, f64::max)
            } else {
                rough
            };
            heights.groups.push((vec![index], heights.roots[index]));
        }
        for members in chain.linear_groups() {
            let tails = Vec::from_iter(members.iter().map(|&i| &chain.levels[i].tail));
            let height =
                heights.of_fractions(chain, chain.initial(members[0]), &tails, chain.count());
            heights.groups.push((members, height));
        }
        heights
    }

    /// The height of the projective point whose coordinates are a `first` element, or 1, and the
    /// elements of so many coefficients in some `lists`.
    pub fn of_fractions(
        &self,
        chain: &DenseChain,
        first: Option<&Fractions>,
        lists: &[&Fractions],
        size: usize,
    ) -> f64 {
        let all = || first.into_iter().chain(lists.iter().copied());
        let common = all().fold(Integer::from(1), |lcm, list| lcm.lcm(&list.denominator));
        let cleared = |list: &Fractions| {
            norm(&list.numerators) + log2_above(&common.clone().div_exact(&list.denominator))
        };
        let least = if first.is_none() {
            log2_above(&common)
        } else {
            0.0
        };
        let mut degrees = vec![0; chain.levels.len()];
        for list in all() {
            for (index, _) in list
                .numerators
                .iter()
                .enumerate()
                .filter(|t| !t.1.is_zero())
            {
                let exponents = chain.exponents(index % size);
                degrees
                    .iter_mut()
                    .zip(exponents)
                    .for_each(|(d, e)| *d = e.max(*d));
            }
        }
        let powers = degrees
            .iter()
            .zip(&self.roots)
            .map(|(&d, root)| d as f64 * root);
        all().map(cleared).fold(least, f64::max) + powers.sum::<f64>()
    }

    /// Of the value of a polynomial.
    fn of_value(&self, poly: &MultiPoly) -> f64 {
        let of_group = |(members, height): &(Vec<usize>, f64)| {
            let degree = |e: &[u32]| members.iter().filter_map(|&i| e.get(i)).sum::<u32>();
            f64::from(poly.terms().map(|(e, _)| degree(e)).max().unwrap_or(0)) * height
        };
        norm(poly.terms().map(|term| term.1)) + self.groups.iter().map(of_group).sum::<f64>()
    }
}

/// Whether all `polys` vanish at every point of a chain whose initials are units modulo some prime.
pub(super) fn vanish_on(polys: &[MultiPoly], chain: &DenseChain) -> bool {
    let terms = || polys.iter().flat_map(MultiPoly::terms);
    let beside = |main: usize, e: &[u32]| e.iter().sum::<u32>() - e.get(main).unwrap_or(&0);
    let is_low = |main| terms().all(|(e, _)| beside(main, e) <= DIVISION_DEGREE);
    let nonlinear = (0..chain.levels.len()).filter(|&i| chain.levels[i].degree > 1);
    match Vec::from_iter(nonlinear)[..] {
        [main] if is_low(main) => division::vanish_on(polys, chain, main),
        _ => by_heights(polys, chain),
    }
}

pub(super) fn by_heights(polys: &[MultiPoly], chain: &DenseChain) -> bool {
    let heights = Heights::of(chain, false);
    let mut polys = Vec::from_iter(polys.iter().map(|f| (heights.of_value(f), f.clone())));
    polys.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (bits, polys): (Vec<_>, Vec<_>) = polys.into_iter().unzip();
    let needed = Vec::from_iter(bits.iter().map(|bits| Crt::primes_for(bits + 1.0)));
    let phase = Phase::start("checking the solutions", needed.last().copied());
    let outer = chain
        .levels
        .iter()
        .position(|level| level.degree > 1)
        .unwrap_or(0);
    let (mut images, mut done) = (Images::default(), 0);
    while let Some(&least) = needed.get(done) {
        // Polynomials that need about as many primes go together.
        let next = needed.partition_point(|&count| count <= least + least / 4);
        let program = Program::new(&polys[done..], chain.levels.len(), outer);
        work::reserve((8 * chain.count() * program.elements() * work::threads()) as u64);
        // A prime that shows a nonzero value has the greatest pattern, and displaces all others.
        let image = |_, field: &Field| {
            let ChainImage { tower, coordinates } = chain.reduced(field)?;
            let variables = Vec::from_iter(coordinates.iter().map(|c| tower.embedded(c)));
            let values = program.run(&variables, &tower.one(), field, |a, b| tower.mul(a, b));
            phase.step();
            Some(Image {
                pattern: !values.iter().all(|value| is_zero(value)),
                parts: Vec::new(),
            })
        };
        let nanos = (100 * chain.count() * program.elements()) as u64;
        if !images.gather(needed[next - 1], nanos, image) || images.first().pattern {
            return false;
        }
        done = next;
    }
    true
}
