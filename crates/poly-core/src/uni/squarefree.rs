//! Squarefree decomposition in Z[x].

use rug::Integer;

use super::UniPoly;
use crate::lift::{Image, search};
use crate::modular::{Field, ModPoly};

impl UniPoly {
    /// The primitive, squarefree, pairwise coprime `a_e` of positive degree with
    /// `self = c prod a_e^e` for an integer `c`, as pairs `(a_e, e)` by rising `e`.
    ///
    /// One prime settles a squarefree polynomial. Otherwise the primes follow the size of the
    /// factors, and their exact product proves them.
    pub fn squarefree(&self) -> Vec<(Self, usize)> {
        self.squarefree_with(|_| None)
    }

    /// [`squarefree`](Self::squarefree), where `known` may spare the reduction modulo some primes.
    #[doc(hidden)]
    pub fn squarefree_with(
        &self,
        known: impl Fn(&Field) -> Option<ModPoly> + Sync,
    ) -> Vec<(Self, usize)> {
        // Away from 0, the parts of a(x^stride) are those of a.
        let zeros = self.0.iter().take_while(|c| c.is_zero()).count();
        let powers = self.0[zeros..]
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero());
        let stride = Self::stride(powers.map(|(i, _)| i));
        let known = |field: &Field| {
            let image = known(field)?.into_coeffs().into_iter();
            Some(ModPoly::new(image.skip(zeros).step_by(stride).collect()))
        };
        let core: Self = self.0[zeros..].iter().step_by(stride).collect();
        let mut factors = core.into_primitive().squarefree_primitive(known);
        if stride > 1 {
            factors
                .iter_mut()
                .for_each(|(a, _)| *a = a.inflate(stride, 0));
        }
        if zeros > 0 {
            match factors.binary_search_by_key(&zeros, |&(_, e)| e) {
                Ok(i) => factors[i].0.0.insert(0, Integer::new()),
                Err(i) => factors.insert(i, (Self::x(), zeros)),
            }
        }
        factors
    }

    /// `known` gives images of a constant multiple.
    fn squarefree_primitive(
        self,
        known: impl Fn(&Field) -> Option<ModPoly> + Sync,
    ) -> Vec<(Self, usize)> {
        if self.is_constant() {
            return Vec::new();
        }
        // An unlucky prime merges roots. A factor of exponent 1 is left to a division.
        let image = |field: &Field| {
            let known = known(field).filter(|image| image.len() == self.0.len());
            let factors = known
                .or_else(|| self.reduce_faithfully(field))?
                .squarefree(field);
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
                pattern: (roots, pattern),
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
