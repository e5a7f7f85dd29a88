//! Factors over the field, from those of a norm (Trager).

use std::collections::BTreeSet;

use poly_core::internal::Field;
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, Integer, Limit, LimitExceeded, UniPoly};

use super::fibre::Above;
use super::lift::Work;
use super::primes::{at_place, places};

/// So many places are asked for a quick proof that a polynomial is irreducible.
const PATTERNS: usize = 10;

impl Work<'_> {
    /// The monic, irreducible factors of a squarefree `a`.
    ///
    /// Once a shift of x has made the norm squarefree, they are the gcds with its factors over Q.
    pub fn factors(&self, a: &UniPoly) -> Result<Vec<UniPoly>, LimitExceeded> {
        let (n, degree) = (self.degree(), self.len(a) - 1);
        if degree < 2 || self.is_surely_irreducible(a) {
            return Ok(Vec::from_iter((degree > 0).then(|| self.monic(a))));
        }
        let bits = n as f64 * (f64::from(a.bits()) + 4.0 * degree as f64);
        let bytes = (n * degree * self.products.len()) as f64 * (48.0 + bits / 2.0);
        self.limits.check(Limit::Memory, bytes as u64)?;
        let mut weight = Integer::new();
        loop {
            let weighted = |sum: UniPoly, level: usize| (sum + self.integral(level)) * &weight;
            let shift = (0..self.levels.len()).fold(UniPoly::zero(), weighted);
            let shifted = self.shifted(a, &shift);
            let norm = self.conjugates(&shifted).1;
            if norm.degree() == Some(n * degree) && matches!(norm.squarefree()[..], [(_, 1)]) {
                let part = |(factor, _): &(UniPoly, usize)| {
                    let gcd = self.gcd(&shifted, &self.embed(factor));
                    self.monic(&self.shifted(&gcd, &-&shift))
                };
                return Ok(norm.factor().iter().map(part).collect());
            }
            weight += 1;
        }
    }

    /// Whether some places leave no degree for a proper factor. At each it is a sum of the degrees of
    /// the factors there.
    fn is_surely_irreducible(&self, a: &UniPoly) -> bool {
        let degree = self.len(a) - 1;
        let pattern = |field: Field| {
            let (place, image) = (places(self, &field, false)?.pop()?, a.reduce(&field));
            let image = at_place(&image, &place, &field).monic(&field);
            (image.degree() == Some(degree) && image.is_squarefree(&field))
                .then(|| image.factors(&field))
        };
        let mut possible = BTreeSet::from_iter(1..degree);
        let fields = (0..PATTERNS * self.degree()).map(Field::nth);
        fields.filter_map(pattern).take(PATTERNS).any(|factors| {
            let mut sums = BTreeSet::from([0]);
            for factor in factors {
                sums.extend(Vec::from_iter(
                    sums.iter().map(|sum| sum + factor.len() - 1),
                ));
            }
            possible.retain(|degree| sums.contains(degree));
            possible.is_empty()
        })
    }

    /// a(x + shift).
    fn shifted(&self, a: &UniPoly, shift: &UniPoly) -> UniPoly {
        let line = self.x() + shift;
        (0..self.len(a)).rfold(UniPoly::zero(), |sum, i| {
            work::checkpoint();
            self.mul(&sum, &line) + self.coeff(a, i)
        })
    }

    /// The irreducible parts of [p, h], each with its h in the normal form.
    pub fn irreducible_pieces(
        &self,
        p: &UniPoly,
        h: &BiPoly,
    ) -> Result<Vec<(UniPoly, BiPoly)>, LimitExceeded> {
        let (phase, mut pieces) = (Phase::start("factoring", None), Vec::new());
        for p in self.factors(p)? {
            let above = Above { k: self, p: &p };
            for h in self.factors_above(&above, above.normal(h.clone()))? {
                pieces.push((p.clone(), above.normal(h)));
            }
            phase.step();
        }
        Ok(pieces)
    }

    /// The factors of `h` above an irreducible p. Let t = y + s x take a different value at each
    /// point. They are the gcds with the factors of the polynomial of those values.
    fn factors_above(&self, above: &Above<'_>, h: BiPoly) -> Result<Vec<BiPoly>, LimitExceeded> {
        let points = (self.len(above.p) - 1) * (h.coeffs().len() - 1);
        if h.degree_y() == Some(1) {
            return Ok(vec![h]);
        }
        let at_line = |a: &BiPoly, slope: i32| {
            let line = BiPoly::new(vec![self.x() * &Integer::from(slope), UniPoly::one()]);
            let step = |sum, row: &UniPoly| self.product(&sum, &line) + BiPoly::from(row.clone());
            a.coeffs().iter().rfold(BiPoly::zero(), step)
        };
        let (p, mut slope) = (self.transpose(&above.p.clone().into()), 0);
        loop {
            let values = self.eliminant(&p, &self.transpose(&at_line(&h, -slope)))?;
            if self.len(&values) == points + 1 && matches!(self.squarefree(&values)[..], [(_, 1)]) {
                let factors = self.factors(&values)?;
                let part = |factor: &UniPoly| {
                    let curve = at_line(&self.transpose(&factor.clone().into()), slope);
                    let gcd = above.gcd(&h, &curve).ok();
                    gcd.expect("an irreducible p does not split")
                };
                return Ok(match factors.len() {
                    1 => vec![h],
                    _ => factors.iter().map(part).collect(),
                });
            }
            slope += 1;
        }
    }
}
