//! Proven multiplicities at a set of conjugate points.
//!
//! The point P and the multiplication matrices N of the local algebra are lifted from primes, with
//! the vectors of Horner's rule for f(P + N)·1 for each equation f. Modulo each prime the matrices
//! commute, each vector follows from the last, and the rule ends in 0. These identities are quadratic,
//! so by Liouville's inequality they hold exactly once the primes have twice the bits of the entries.
//! Each standard monomial is its own product of the N applied to 1, and the N are strictly triangular.
//! So they define a quotient of the local algebra, whose length bounds the multiplicity from below.

use poly_core::internal::{Field, Image};
use poly_core::{Integer, MultiPoly};

use super::check::{Heights, norm};
use super::exact::DenseChain;
use super::lift::{Draw, ImageSource, over};
use super::local::LocalAlgebra;
use super::sparse::Space;

/// The standard monomials, and those in the normal form of each border monomial.
type Staircase = (Vec<Vec<u32>>, Vec<Vec<u32>>);

/// The length of the local algebra at the points of a representation with an irreducible eliminant,
/// or the first length of a quotient by a power of the maximal ideal that reaches `enough`. `None` if
/// the first prime is unlucky.
///
/// A length below `enough` is exact, because a prime can only raise it.
pub(super) fn length(
    equations: &[MultiPoly],
    points: &DenseChain,
    enough: u64,
    draw: Draw,
) -> Option<u64> {
    let image = |prime: u64| image(equations, points, enough, &Field::new(prime));
    let first = image(draw.first)?;
    let length = first.pattern.0.len() as u64;
    let source = ImageSource {
        draw,
        width: 1,
        nanos: (1000 + first.parts[0].len() as u64 * 50) * length * points.count() as u64,
        images: &|_, primes| vec![image(primes[0])],
        first,
    };

    let heights = Heights::of(points, true);
    let derivative = (points.count() > 1).then(|| points.levels[0].derivative());
    let known = derivative.as_ref().map_or(Integer::ONE, |d| &d.denominator);
    // An entry of an identity is a sum of products of two entries, with coefficients of the equations.
    let coefficients = norm(equations.iter().flat_map(|f| f.terms().map(|term| term.1)));
    let (terms, mut wanted) = (
        coefficients + 2.0 + ((length + points.levels.len() as u64) as f64).log2() * 2.0,
        0,
    );
    source.until(|images| {
        if images.primes().len() < wanted {
            return Err(wanted);
        }
        let entries = over(&images.part(0), known, images).ok_or(0usize)?;
        // That the lifted point is the given one is one more identity.
        let lists = points.levels[1..]
            .iter()
            .map(|level| &level.tail)
            .chain([&entries]);
        let entry = heights.of_fractions(
            points,
            derivative.as_ref(),
            &Vec::from_iter(lists),
            points.count(),
        );
        // The primes of a draw have at least 49 bits.
        wanted = ((2.0 * entry + terms) / 49.0) as usize + 1;
        (images.primes().len() >= wanted)
            .then_some(length)
            .ok_or(wanted)
    })
}

/// The length modulo the first prime, as far as `go_on` allows at each order, and whether it has stopped
/// growing. It is then at least the true one. `None` if the prime is unlucky.
pub(super) fn modulo(
    equations: &[MultiPoly],
    points: &DenseChain,
    go_on: impl FnMut(usize, u64) -> bool,
    draw: Draw,
) -> Option<(u64, bool)> {
    let field = Field::new(draw.first);
    let at = points.reduced(&field)?;
    let space = Space::new(&at.tower);
    let mut algebra = LocalAlgebra::new(&space, &at.coordinates[1..]);
    let is_whole = algebra.grow(equations, go_on)?;
    Some((algebra.standard.len() as u64, is_whole))
}

/// The coordinates and the entries of the normal forms, each times the derivative of the eliminant.
fn image(
    equations: &[MultiPoly],
    points: &DenseChain,
    enough: u64,
    field: &Field,
) -> Option<Image<Staircase>> {
    let at = points.reduced(field)?;
    let point = &at.coordinates[1..];
    let space = Space::new(&at.tower);
    let mut algebra = LocalAlgebra::new(&space, point);
    algebra.grow(equations, |_, length| length < enough)?;
    let (mut supports, mut entries) = (
        Vec::new(),
        Vec::from_iter(point.iter().flat_map(|x| at.tower.embedded(x))),
    );
    for form in algebra.normal_forms(equations)? {
        supports.push(form.indices);
        entries.extend(form.words);
    }
    let count = entries.len() / at.tower.size();
    let scaled = (at.tower).product(&entries, &at.tower.derivative(), 0..count);
    Some(Image {
        pattern: (algebra.standard, supports),
        parts: vec![scaled],
    })
}
