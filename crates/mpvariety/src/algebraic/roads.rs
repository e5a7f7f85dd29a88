//! From equations with no common factor to their points, above coprime polynomials in x.

use poly_core::work::{self, Phase};
use poly_core::{BiPoly, Integer, LimitExceeded, UniPoly};

use super::chain::by_height;
use super::fibre::{Above, Fibre, Split};
use super::lift::Work;

/// Above a factor of at most this degree, Euclid from the top of the chain is as cheap as its end.
const FEW_COLUMNS: usize = 2;

/// Squarefree, coprime polynomials in x, each with the points above it.
pub(super) type Points = Vec<(UniPoly, Fibre)>;

/// m M(p, h), for any coprime p and h.
pub(super) type Entry = (i64, UniPoly, BiPoly);

impl Work<'_> {
    /// Two coprime polynomials that, with all but the first two `equations`, give the same ideal.
    /// There are at least two equations, with no common factor and none zero.
    pub fn coprime_pair(&self, equations: &[BiPoly]) -> Result<[BiPoly; 2], LimitExceeded> {
        // Each factor of the first divides the combination for finitely many weights.
        let mut weight = UniPoly::zero();
        loop {
            let others = equations[1..].iter();
            let g = others.rfold(BiPoly::zero(), |sum, next| &sum * &weight + next);
            if equations.len() == 2 || self.total_degree(&self.common(&equations[0], &g)?) == 0 {
                return Ok([equations[0].clone(), g]);
            }
            weight += &Integer::from(1).into();
        }
    }

    /// The zeros of the `equations`, for which `pair` is the [`coprime_pair`](Self::coprime_pair).
    pub fn zeros(
        &self,
        equations: &[BiPoly],
        pair: &[BiPoly; 2],
        tuned: bool,
    ) -> Result<Points, LimitExceeded> {
        let (f, g) = by_height(&pair[0], &pair[1]);
        let points = match g.coeffs() {
            [c] => self.cancel(vec![(1, c.clone(), f.clone())]),
            _ if tuned => self.by_resultant(f, g)?,
            _ => {
                self.check_chain(f, g, usize::MAX)?;
                self.cancel(self.theorem_3_8(f, g))
            }
        };
        if equations.len() == 2 {
            return Ok(points);
        }
        // Where the pair meets simply, it only matters whether the others vanish.
        let points = (equations[2..].iter()).fold(points, |points, u| {
            let [zero, _] = self.cut(&points, u);
            zero
        });
        let recount = |(p, fibre): (UniPoly, Fibre)| match fibre[..] {
            [(_, 1)] => vec![(p, fibre)],
            _ => self.above_each_part(&p, |above| above.ledger(equations, 2)),
        };
        Ok(points.into_iter().flat_map(recount).collect())
    }

    /// The points where `u` vanishes, and the others.
    pub fn cut(&self, points: &Points, u: &BiPoly) -> [Points; 2] {
        let mut halves = [Points::new(), Points::new()];
        for (p, fibre) in points {
            for (p, fibres) in self.above_each_part(p, |above| above.cut(fibre, u)) {
                for (half, fibre) in halves.iter_mut().zip(fibres) {
                    half.extend((!fibre.is_empty()).then(|| (p.clone(), fibre)));
                }
            }
        }
        halves
    }

    /// The tuned road, for `deg f >= deg g > 0` in y: the resultant, and above each of its squarefree
    /// factors the first subresultant that does not vanish.
    fn by_resultant(&self, f: &BiPoly, g: &BiPoly) -> Result<Points, LimitExceeded> {
        let mut chain = self.chain(f, g, 1)?;
        Phase::start("fibres", None);
        let (mut open, mut points) = (self.squarefree(&chain[0].coeffs()[0]), Points::new());
        while !open.is_empty() {
            let cost = 50_000 * chain.len() as u64;
            let found = work::map(open.len(), cost, |i| {
                let (p, exponent) = &open[i];
                self.above_each_part(p, |above| above.meet([f, g], &chain, *exponent))
            });
            for ((_, exponent), parts) in std::mem::take(&mut open).into_iter().zip(found) {
                for (p, fibre) in parts {
                    match fibre {
                        Some(fibre) => points.push((p, fibre)),
                        None => open.push((p, exponent)),
                    }
                }
            }
            if !open.is_empty() {
                chain = self.chain(f, g, 2 * chain.len() - 1)?;
            }
        }
        Ok(points)
    }

    /// The paper's road: the steps m f + q g = c r of the primitive remainder sequence, each of which
    /// gives M(f, g) = M(g, r) + M(c, g) - M(m, g).
    fn theorem_3_8(&self, f: &BiPoly, g: &BiPoly) -> Vec<Entry> {
        let [(c, mut f), (d, mut g)] = [f, g].map(|a| self.split_content(a));
        let mut entries = vec![(1, c, g.clone()), (1, d, f.clone())];
        while let [_, .., initial] = g.coeffs() {
            let power = (f.coeffs().len() - g.coeffs().len() + 1) as i64;
            let (content, next) = self.split_content(&self.pseudo_divide(&f, &g).1);
            entries.extend([
                (1, content, g.clone()),
                (-power, initial.clone(), g.clone()),
            ]);
            (f, g) = (g, next);
        }
        entries
    }

    /// The sum of the entries, cancelled as in Theorem 4.6.
    pub fn cancel(&self, entries: Vec<Entry>) -> Points {
        let mut bases: Vec<(UniPoly, Vec<(i64, &BiPoly)>)> = Vec::new();
        for (multiplicity, p, h) in entries.iter().filter(|(.., h)| h.degree_y() > Some(0)) {
            for (mut p, exponent) in self.squarefree(p) {
                let term = (multiplicity * exponent as i64, h);
                for (base, terms) in std::mem::take(&mut bases) {
                    let shared = self.gcd(&base, &p);
                    p = self.divide(&p, &shared);
                    bases.push((self.divide(&base, &shared), terms.clone()));
                    bases.push((shared, [terms, vec![term]].concat()));
                }
                bases.push((p, vec![term]));
                bases.retain(|(base, _)| self.len(base) > 1);
            }
        }
        let sum = |(base, terms): &(UniPoly, Vec<(i64, &BiPoly)>)| {
            self.above_each_part(base, |above| {
                let mut fibre = Fibre::new();
                for &(multiplicity, h) in terms {
                    above.add(&mut fibre, above.regular(h)?, multiplicity)?;
                }
                Ok(fibre)
            })
        };
        bases.iter().flat_map(sum).collect()
    }
}

impl Above<'_> {
    /// M(f, g) above a factor of the resultant with this `exponent`, or `None` if more of the `chain`
    /// is worth having first.
    ///
    /// Where one initial is a unit, the multiplicities above a root sum to the exponent, the first
    /// S_k with a unit for its principal coefficient is the gcd, and M(f, g) = M(S_k, S_(k-1)).
    fn meet(
        &self,
        [f, g]: [&BiPoly; 2],
        chain: &[BiPoly],
        exponent: usize,
    ) -> Result<Option<Fibre>, Split> {
        let is_unit = |a: &BiPoly, k| match a.coeffs().get(k) {
            Some(c) => self.vanishes(c).map(|vanishes| !vanishes),
            None => Ok(false),
        };
        let (m, n) = (f.coeffs().len() - 1, g.coeffs().len() - 1);
        let regular = match (is_unit(g, n)?, is_unit(f, m)?) {
            (true, _) => [g, f],
            (_, true) => [f, g],
            _ => return self.ledger(&[g.clone(), f.clone()], 2).map(Some),
        };
        let mut start = None;
        for k in 1..chain.len() {
            if start.is_none() && is_unit(&chain[k], k)? {
                start = Some((chain[k].clone(), [&chain[k], &chain[k - 1]]));
            }
        }
        let (gcd, pair) = match start {
            Some(start) => start,
            None if chain.len() <= n && self.k.len(self.p) > FEW_COLUMNS + 1 => return Ok(None),
            None => (self.gcd(regular[0], regular[1])?, regular),
        };
        let (degree, mut fibre) = (gcd.coeffs().len() - 1, Fibre::new());
        if degree == 1 || degree == exponent {
            self.add(&mut fibre, gcd, (exponent / degree) as i64)?;
            return Ok(Some(fibre));
        }
        let repeated = self.repeated(&gcd)?;
        Ok(Some(match repeated.coeffs().len() == degree {
            true => vec![(self.divide(&gcd, &repeated), exponent as i64)],
            false => self.ledger(&pair.map(BiPoly::clone), exponent.div_ceil(degree) + 1)?,
        }))
    }
}
