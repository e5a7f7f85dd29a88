//! The dimension and the degree of a monomial ideal, by splitting on a pivot as Bigatti does for
//! the Hilbert series.

use std::cmp::Ordering;

use poly_core::{Integer, work};

/// Of the quotient by the ideal with these generators; `None` if that is the zero ring.
///
/// For a monomial p, the quotient by I is an extension of that by I + (p) and a shift of that by
/// I : p. So its dimension is the greater of theirs, and the degrees in that dimension add.
pub(crate) fn dimension_and_degree(
    generators: Vec<Vec<u32>>,
    variables: usize,
) -> Option<(usize, Integer)> {
    let (mut best, mut ideals) = (None::<(usize, Integer)>, vec![generators]);
    while let Some(ideal) = ideals.pop() {
        work::checkpoint();
        let support = |m: &Vec<u32>| m.iter().filter(|&&e| e > 0).count();
        if ideal.iter().any(|m| support(m) == 0) {
            continue;
        }
        let occurrences = |i: &usize| ideal.iter().filter(|m| m[*i] > 0).count();
        let shared = (0..variables).max_by_key(occurrences);
        let Some(variable) = shared.filter(|i| occurrences(i) > 1) else {
            // Coprime monomials make a complete intersection.
            let degrees = ideal.iter().map(|m| m.iter().sum::<u32>());
            let (dimension, degree) = (variables - ideal.len(), degrees.product());
            best = Some(match best {
                None => (dimension, degree),
                Some(best) => match best.0.cmp(&dimension) {
                    Ordering::Less => (dimension, degree),
                    Ordering::Equal => (dimension, degree + best.1),
                    Ordering::Greater => best,
                },
            });
            continue;
        };
        // The generators are minimal, so a mixed one has the variable, to a power outside the ideal.
        let mixed = ideal.iter().filter(|m| m[variable] > 0 && support(m) > 1);
        let mut exponents = Vec::from_iter(mixed.map(|m| m[variable]));
        exponents.sort_unstable();
        let mut pivot = vec![0; variables];
        pivot[variable] = exponents[exponents.len() / 2];
        let below = ideal.iter().filter(|m| m[variable] < pivot[variable]);
        let sum = Vec::from_iter(below.chain([&pivot]).cloned());
        ideals.extend([colon(ideal, variable, pivot[variable]), sum]);
    }
    best
}

/// The minimal generators of the ideal divided by a power of a variable.
fn colon(mut ideal: Vec<Vec<u32>>, variable: usize, exponent: u32) -> Vec<Vec<u32>> {
    for monomial in &mut ideal {
        monomial[variable] = monomial[variable].saturating_sub(exponent);
    }
    ideal.sort_by_cached_key(|m| m.iter().sum::<u32>());
    let mut minimal: Vec<Vec<u32>> = Vec::new();
    for monomial in ideal {
        let divides =
            |m: &Vec<u32>| m[variable] == 0 && m.iter().zip(&monomial).all(|(a, b)| a <= b);
        if !minimal.iter().any(divides) {
            minimal.push(monomial);
        }
    }
    minimal
}
