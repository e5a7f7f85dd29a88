//! From equations with no common factor to their points, above coprime polynomials in x.

use poly_core::work::{self, Phase};
use poly_core::{BiPoly, Integer, LimitExceeded, UniPoly};

use super::chain::by_height;
use super::fibre::{Above, Fibre, Split};
use super::lift::Work;

/// Above a factor of at most this degree, Euclid from the top of the chain is as cheap as its end.
const FEW_COLUMNS: usize = 2;

/// From this degree in x a remainder costs more than a resultant.
const LONG_REMAINDER: usize = 100;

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
        modular: bool,
    ) -> Result<Points, LimitExceeded> {
        let (f, g) = by_height(&pair[0], &pair[1]);
        let mut chain = Vec::new();
        let points = match g.coeffs() {
            [c] => self.cancel(vec![(1, c.clone(), f.clone())]),
            _ if modular => self.by_resultant(f, g, &mut chain)?,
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
            let [zero, _] = self.cut(&points, u, pair);
            zero
        });
        // The subresultants lie in the ideal of the pair, and spare Euclid its long way.
        let ledger = |above: &Above<'_>| {
            let end = above.first_unit(&chain)?.map(|k| chain[k].clone());
            above.ledger(
                &Vec::from_iter(end.into_iter().chain(equations.iter().cloned())),
                2,
            )
        };
        let recount = |(p, fibre): (UniPoly, Fibre)| match fibre[..] {
            [(_, 1)] => vec![(p, fibre)],
            _ => self.above_each_part(&p, ledger),
        };
        Ok(points.into_iter().flat_map(recount).collect())
    }

    /// The points where `u` vanishes, and the others. All of them lie on each of the `curves`.
    ///
    /// Reducing a tall u at many points makes long numbers. But on a curve, u vanishes only above
    /// their resultant, and there with S_1, where s_1 and one initial are units.
    pub fn cut(&self, points: &Points, u: &BiPoly, curves: &[BiPoly]) -> [Points; 2] {
        let columns = points.iter().map(|(p, _)| self.len(p)).max().unwrap_or(0);
        let is_long = u.degree_y() > Some(2) && columns * u.coeffs().len() > LONG_REMAINDER;
        let end = |curve| {
            let (f, g) = by_height(curve, u);
            let chain = (is_long && g.degree_y() > Some(0)).then(|| self.chain(f, g, 1).ok())??;
            Some((
                chain.first()?.initial()?.clone(),
                chain.into_iter().nth(1)?,
                curve,
            ))
        };
        let (end, one) = (curves.iter().find_map(end), BiPoly::one());
        let cut = |above: &Above<'_>, fibre| {
            let is_regular = |a: &BiPoly| above.is_unit(a, a.coeffs().len() - 1);
            let short = match &end {
                Some((resultant, ..)) if !above.vanishes(resultant)? => &one,
                Some((_, line, curve))
                    if above.is_unit(line, 1)? && (is_regular(curve)? || is_regular(u)?) =>
                {
                    line
                }
                _ => u,
            };
            above.cut(fibre, short)
        };
        let mut halves = [Points::new(), Points::new()];
        for (p, fibre) in points {
            for (p, fibres) in self.above_each_part(p, |above| cut(above, fibre)) {
                for (half, fibre) in halves.iter_mut().zip(fibres) {
                    half.extend((!fibre.is_empty()).then(|| (p.clone(), fibre)));
                }
            }
        }
        halves
    }

    /// The modular algorithm, for `deg f >= deg g > 0` in y: the resultant, and above each of its squarefree
    /// factors the first subresultant that does not vanish. It leaves those in `chain`.
    fn by_resultant(
        &self,
        f: &BiPoly,
        g: &BiPoly,
        chain: &mut Vec<BiPoly>,
    ) -> Result<Points, LimitExceeded> {
        *chain = self.chain(f, g, 1)?;
        Phase::start("fibres", None);
        let (mut open, mut points) = (self.squarefree(&chain[0].coeffs()[0]), Points::new());
        while !open.is_empty() {
            let cost = 50_000 * chain.len() as u64;
            let found = work::map(open.len(), cost, |i| {
                let (p, exponent) = &open[i];
                self.above_each_part(p, |above| above.meet([f, g], chain, *exponent))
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
                *chain = self.chain(f, g, 2 * chain.len() - 1)?;
            }
        }
        Ok(points)
    }

    /// The paper's algorithm: the steps m f + q g = c r of the primitive remainder sequence, each of which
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
        let (m, n) = (f.coeffs().len() - 1, g.coeffs().len() - 1);
        let regular = match (self.is_unit(g, n)?, self.is_unit(f, m)?) {
            (true, _) => [g, f],
            (_, true) => [f, g],
            _ => return self.ledger(&[g.clone(), f.clone()], 2).map(Some),
        };
        let (gcd, pair) = match self.first_unit(chain)? {
            Some(k) => (chain[k].clone(), [&chain[k], &chain[k - 1]]),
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

    /// The first k whose principal subresultant is a unit.
    fn first_unit(&self, chain: &[BiPoly]) -> Result<Option<usize>, Split> {
        for (k, level) in chain.iter().enumerate().skip(1) {
            if self.is_unit(level, k)? {
                return Ok(Some(k));
            }
        }
        Ok(None)
    }
}
