//! Proven multiplicities at a set of conjugate points.
//!
//! The multiplication matrices N of the local algebra are lifted from primes. Modulo each prime they
//! commute, and each equation f has f(P + N)·1 = 0. By Liouville's inequality these identities hold
//! exactly once the primes outweigh their heights. Each standard monomial is its own product of the N
//! applied to 1, and the N are strictly triangular. So they define a quotient of the local algebra,
//! whose length bounds the multiplicity from below.

use poly_core::internal::{Crt, Field, Image};
use poly_core::{Integer, MultiPoly};

use super::check::Heights;
use super::exact::Chain;
use super::lift::{Draw, Source, over};
use super::local::LocalAlgebra;

/// The standard monomials, and those in the normal form of each border monomial.
type Pattern = (Vec<Vec<u32>>, Vec<Vec<usize>>);

/// The length of the local algebra at the points of a representation with an irreducible eliminant,
/// or the first length of a quotient by a power of the maximal ideal that reaches `enough`. `None` if
/// the first prime is unlucky.
///
/// A length below `enough` is exact, because a prime can only raise it.
pub(super) fn length(
    equations: &[MultiPoly],
    points: &Chain,
    enough: u64,
    draw: Draw,
) -> Option<u64> {
    let image = |prime: u64| image(equations, points, enough, &Field::new(prime));
    let first = image(draw.first)?;
    let (standard, supports) = &first.pattern;
    let length = standard.len() as u64;
    let order = standard.last().map_or(0, |monomial| monomial[0] as usize);
    let fullest = supports.iter().map(Vec::len).max().unwrap_or(0).max(1) as f64;
    let source = Source {
        draw,
        width: 1,
        nanos: (1000 + first.parts[0].len() as u64 * 50) * length * points.count() as u64,
        images: &|_, primes| vec![image(primes[0])],
        first,
    };

    let heights = Heights::of(points);
    let derivative = (points.count() > 1).then(|| points.levels[0].derivative());
    let known = derivative.as_ref().map_or(Integer::ONE, |d| &d.denominator);
    let mut wanted = 0;
    source.until(|images| {
        if images.primes().len() < wanted {
            return Err(wanted);
        }
        let entries = over(&images.part(0), known, images).ok_or(0usize)?;
        // An entry of a product of k matrices is a sum of at most fullest^k products of k entries.
        let entry = heights.of_fractions(points, derivative.as_ref(), &[&entries], points.count());
        let factor = entry + fullest.log2();
        let of_equation = |f: &MultiPoly| {
            let degree = f.total_degree().unwrap_or(0);
            let shifted = f.clone().scatter(&Vec::from_iter(1..points.levels.len()));
            let binomials = degree.min(order * (1 + degree.max(1).ilog2() as usize));
            heights.of_value(&shifted) + binomials as f64 + degree.min(order) as f64 * factor
        };
        let bits = equations
            .iter()
            .map(of_equation)
            .fold(2.0 * factor, f64::max);
        wanted = Crt::primes_for((bits + 2.0) * 50.0 / 49.0);
        (images.primes().len() >= wanted)
            .then_some(length)
            .ok_or(wanted)
    })
}

/// The entries of the normal forms, each times the derivative of the eliminant.
fn image(
    equations: &[MultiPoly],
    points: &Chain,
    enough: u64,
    field: &Field,
) -> Option<Image<Pattern>> {
    let at = points.reduced(field)?;
    let mut algebra = LocalAlgebra::new(&at.tower, &at.coordinates[1..]);
    while (algebra.standard.len() as u64) < enough && algebra.deepen(equations)? {}
    let (mut supports, mut entries) = (Vec::new(), Vec::new());
    for form in algebra.normal_forms() {
        let (support, elements): (Vec<_>, Vec<_>) = form.elements(at.tower.size()).unzip();
        supports.push(support);
        entries.extend(elements.concat());
    }
    let mut scaled = vec![0; entries.len()];
    (at.tower).add_scaled(&mut scaled, &entries, &at.tower.derivative());
    Some(Image {
        pattern: (algebra.standard, supports),
        parts: vec![scaled],
    })
}
