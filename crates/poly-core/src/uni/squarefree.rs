//! Squarefree decomposition in Z[x].

use rug::Integer;

use super::UniPoly;
use crate::lift::{Image, search};
use crate::modular::Field;

impl UniPoly {
    /// The primitive, squarefree, pairwise coprime `a_e` of positive degree with
    /// `self = c prod a_e^e` for an integer `c`, as pairs `(a_e, e)` by rising `e`.
    ///
    /// One prime settles a squarefree polynomial. Otherwise the primes follow the size of the
    /// factors, and their exact product proves them.
    pub fn squarefree(&self) -> Vec<(Self, usize)> {
        let zeros = self.0.iter().take_while(|c| c.is_zero()).count();
        let mut factors = Self(self.0[zeros..].to_vec())
            .into_primitive()
            .squarefree_primitive();
        if zeros > 0 {
            match factors.binary_search_by_key(&zeros, |&(_, e)| e) {
                Ok(i) => factors[i].0.0.insert(0, Integer::new()),
                Err(i) => factors.insert(i, (Self::x(), zeros)),
            }
        }
        factors
    }

    fn squarefree_primitive(self) -> Vec<(Self, usize)> {
        if self.is_constant() {
            return Vec::new();
        }
        // An unlucky prime merges roots. A factor of exponent 1 is left to a division.
        let image = |field: &Field| {
            let factors = self.reduce_faithfully(field)?.squarefree(field);
            let pattern: Vec<_> = factors.iter().map(|(a, e)| (a.len() - 1, *e)).collect();
            let roots: usize = pattern.iter().map(|&(degree, _)| degree).sum();
            // The root of a pure power has a known leading coefficient, which spares half the primes.
            let lead = match (&pattern[..], self.leading()) {
                (&[(_, e)], Some(lead)) if e > 1 => {
                    field.reduce(&lead.clone().root(e as u32)).max(1)
                }
                _ => 1,
            };
            let repeated = factors.into_iter().filter(|&(_, e)| e > 1);
            Some(Image {
                shape: (roots, pattern),
                parts: repeated
                    .map(|(a, _)| a.scale(lead, field).into_coeffs())
                    .collect(),
            })
        };
        let repeated = search(2 * self.gcd_nanos(), image, |(_, pattern), parts| {
            let pattern = pattern.iter().filter(|&&(_, e)| e > 1);
            let mut factors = Vec::new();
            for (part, &(degree, e)) in parts.into_iter().zip(pattern) {
                let factor = Self::new(part.numerators).into_primitive();
                (factor.degree() == Some(degree)).then_some(())?;
                factors.push((factor, e));
            }
            if !factors.is_empty() {
                // These and the quotient have the images above, so they are squarefree and coprime.
                let powers = factors.iter().map(|(a, e)| a.pow(*e as u32));
                let simple = self.checked_div(&powers.reduce(|a, b| a * b)?)?;
                if !simple.is_constant() {
                    factors.insert(0, (simple, 1));
                }
            }
            Some(factors)
        });
        if repeated.is_empty() {
            vec![(self, 1)]
        } else {
            repeated
        }
    }
}
