//! Polynomials in y above the roots of a squarefree p(x) over the field, exactly.
//!
//! All roots are treated at once, and p is split when a coefficient vanishes at only some of them.
//! A polynomial is *regular* when its initial vanishes at none.

use poly_core::{BiPoly, Integer, UniPoly, work};

use super::lift::Work;

/// In a ledger a polynomial is reduced once it is about this many times as long as the modulus.
const SLACK: usize = 8;

/// A proper factor of p, on whose roots the computation goes another way than on the others.
pub(super) struct Split(UniPoly);

/// Regular, squarefree, coprime polynomials, each with its own multiplicity, which is not zero.
pub(super) type Fibre = Vec<(BiPoly, i64)>;

pub(super) struct Above<'a> {
    pub k: &'a Work<'a>,
    pub p: &'a UniPoly,
}

impl Work<'_> {
    /// Runs `job` above the squarefree `p`, or else above each of as many factors as it needs.
    pub fn above_each_part<T>(
        &self,
        p: &UniPoly,
        job: impl Fn(&Above<'_>) -> Result<T, Split>,
    ) -> Vec<(UniPoly, T)> {
        let (mut waiting, mut done) = (vec![p.clone()], Vec::new());
        while let Some(p) = waiting.pop() {
            match job(&Above { k: self, p: &p }) {
                Ok(result) => done.push((p, result)),
                Err(Split(factor)) => waiting.extend([self.divide(&p, &factor), factor]),
            }
        }
        done
    }
}

impl Above<'_> {
    /// Whether `c` vanishes at the roots of p.
    pub fn vanishes(&self, c: &UniPoly) -> Result<bool, Split> {
        let gcd = self.k.gcd(self.p, c);
        match self.k.len(&gcd) {
            1 => Ok(false),
            len if len == self.k.len(self.p) => Ok(true),
            _ => Err(Split(gcd)),
        }
    }

    /// The degree of `a` above p, or `None` if it vanishes there.
    fn degree(&self, a: &BiPoly) -> Result<Option<usize>, Split> {
        for (j, c) in a.coeffs().iter().enumerate().rev() {
            if !self.vanishes(c)? {
                return Ok(Some(j));
            }
        }
        Ok(None)
    }

    /// `a` without the leading coefficients that vanish.
    pub fn regular(&self, a: &BiPoly) -> Result<BiPoly, Split> {
        let len = self.degree(a)?.map_or(0, |degree| degree + 1);
        Ok(BiPoly::new(a.coeffs()[..len].to_vec()))
    }

    /// p'H modulo p, where H is the monic form of the regular `h`. It is about as long as p, and H
    /// is deg p times longer.
    pub fn normal(&self, h: BiPoly) -> BiPoly {
        match h.degree_y() {
            None => h,
            Some(0) => BiPoly::one(),
            Some(degree) => self.rescaled(h, degree, self.p),
        }
    }

    /// The multiple of `a` modulo a power of p whose coefficient of y^`degree`, a unit, is p'.
    fn rescaled(&self, a: BiPoly, degree: usize, modulus: &UniPoly) -> BiPoly {
        let (k, slope) = (self.k, self.k.derivative(self.p));
        let is_reduced = k.width(a.coeffs()) < k.len(modulus);
        if is_reduced && a.coeffs()[degree].primitive() == slope.primitive() {
            return a;
        }
        let mut rows = a.into_coeffs();
        let unit = rows.remove(degree);
        let rows = Vec::from_iter(rows.iter().map(|row| k.mul(row, &slope)));
        let (mut rows, denominator) = k.ratios(&rows, &unit, modulus);
        rows.insert(degree, slope * &denominator);
        BiPoly::new(rows).into_primitive()
    }

    /// A regular gcd of a regular `a` and any `b`.
    pub fn gcd(&self, a: &BiPoly, b: &BiPoly) -> Result<BiPoly, Split> {
        let (mut a, mut b) = (a.clone(), b.clone());
        while a.degree_y() > Some(0) {
            let rest = self.regular(&self.k.pseudo_divide(&b, &a).1)?;
            if rest.is_zero() {
                break;
            }
            // The normal form stops the growth, which the last step can afford.
            let is_last = rest.degree_y() == Some(1);
            (a, b) = (if is_last { rest } else { self.normal(rest) }, a);
        }
        Ok(a)
    }

    /// The quotient of one regular polynomial by another that divides it.
    pub fn divide(&self, a: &BiPoly, b: &BiPoly) -> BiPoly {
        let (initial, mut power) = match b.coeffs() {
            [] | [_] => return a.clone(),
            rows if rows.len() == a.coeffs().len() => return BiPoly::one(),
            [.., initial] => (initial, UniPoly::one()),
        };
        let mut rows = self.k.pseudo_divide(a, b).0.into_coeffs();
        for row in &mut rows[1..] {
            power = self.k.mul(&power, initial);
            *row = self.k.mul(row, &power);
        }
        self.normal(BiPoly::new(rows))
    }

    /// The repeated part of a regular `h`: its gcd with its derivative.
    pub fn repeated(&self, h: &BiPoly) -> Result<BiPoly, Split> {
        self.gcd(&h.derivative_y(), h)
    }

    /// Adds `multiplicity` M(p, h) for a regular `h`. Points that are there already are split off by
    /// gcds, and merge or cancel (Theorem 4.6).
    pub fn add(&self, fibre: &mut Fibre, mut h: BiPoly, multiplicity: i64) -> Result<(), Split> {
        while h.degree_y() > Some(0) {
            work::checkpoint();
            let repeated = self.repeated(&h)?;
            let mut new = self.divide(&h, &repeated);
            // A lone root takes all that is left at once.
            let times = match new.degree_y() {
                Some(1) => h.coeffs().len() as i64 - 1,
                _ => 1,
            };
            for (old, present) in std::mem::take(fibre) {
                let shared = self.gcd(&new, &old)?;
                new = self.divide(&new, &shared);
                self.insert(fibre, self.divide(&old, &shared), present);
                self.insert(fibre, shared, present + times * multiplicity);
            }
            self.insert(fibre, new, times * multiplicity);
            h = if times > 1 { BiPoly::one() } else { repeated };
        }
        Ok(())
    }

    /// Adds points that are not there yet.
    fn insert(&self, fibre: &mut Fibre, h: BiPoly, multiplicity: i64) {
        if h.degree_y() > Some(0) && multiplicity != 0 {
            match fibre.iter_mut().find(|(_, m)| *m == multiplicity) {
                Some((same, _)) => *same = self.normal(self.k.product(same, &h)),
                None => fibre.push((h, multiplicity)),
            }
        }
    }

    /// Whether the coefficient of y^`power` vanishes at no root of p.
    pub fn is_unit(&self, a: &BiPoly, power: usize) -> Result<bool, Split> {
        Ok(power < a.coeffs().len() && !self.vanishes(&a.coeffs()[power])?)
    }

    /// The points of `fibre` where `u` vanishes, and the others.
    pub fn cut(&self, fibre: &Fibre, u: &BiPoly) -> Result<[Fibre; 2], Split> {
        let [mut zero, mut nonzero] = [Fibre::new(), Fibre::new()];
        for (h, multiplicity) in fibre {
            let shared = self.gcd(h, u)?;
            self.insert(&mut nonzero, self.divide(h, &shared), *multiplicity);
            self.insert(&mut zero, shared, *multiplicity);
        }
        Ok([zero, nonzero])
    }

    /// The zeros above p of polynomials with no common factor, each with the dimension of its local
    /// ring. The work starts modulo p^`precision`, which is raised until it suffices.
    ///
    /// Numbers stay short if the first divisor is regular. When none is, t = 1 / (y - c) takes the
    /// place of y, for a c that is no zero, and t = 0 is left out again.
    pub fn ledger(&self, polys: &[BiPoly], mut precision: usize) -> Result<Fibre, Split> {
        let (mut moved, mut centre) = (polys.to_vec(), None);
        'search: loop {
            for (i, poly) in polys.iter().enumerate() {
                if self.is_unit(&moved[i], poly.degree_y().unwrap_or(0))? {
                    moved.swap(0, i);
                    break 'search;
                }
            }
            let c = *centre.insert(centre.map_or(0, |c| c + 1));
            moved = Vec::from_iter(polys.iter().map(|poly| reversed(shifted(poly, c))));
        }
        let (p, mut fibre) = (&self.k.monic(self.p), Fibre::new());
        let entries = loop {
            match (Above { k: self.k, p }).layers(moved.clone(), precision)? {
                Some(entries) => break entries,
                None => precision *= 2,
            }
        };
        for (mut h, multiplicity) in entries {
            if let Some(c) = centre {
                h = shifted(&self.regular(&reversed(h))?, -c);
            }
            self.add(&mut fibre, h, multiplicity)?;
        }
        Ok(fibre)
    }

    /// Entries (h, m) with M(I) = sum of m M(p, h); `None` if the precision runs out.
    ///
    /// Euclid's algorithm, with the quotients that hold above p, leaves I = (b, pJ). Then I : p is
    /// (b, J), and M(I) = M(p, b) + M(b, J). If that ends before p^precision is used up, a lower
    /// power of p lies in I, by Nakayama's lemma, and nothing was lost.
    fn layers(&self, mut rest: Vec<BiPoly>, precision: usize) -> Result<Option<Fibre>, Split> {
        let k = self.k;
        let (mut b, mut least, mut entries) = (BiPoly::zero(), usize::MAX, Fibre::new());
        for left in (1..=precision).rev() {
            let modulus = k.pow(self.p, left);
            for a in &mut rest {
                while let Some(degree) = self.degree(a)? {
                    work::checkpoint();
                    if degree == 0 {
                        return Ok(Some(entries));
                    } else if degree < least {
                        let mut next = std::mem::take(a);
                        if degree > 1 && !b.is_zero() {
                            next = self.rescaled(next, degree, &modulus);
                        }
                        (*a, least) = (std::mem::replace(&mut b, next), degree);
                    } else if b.degree_y() == Some(least) {
                        *a = k.pseudo_divide(a, &b).1.into_primitive();
                    } else {
                        let shifted = k.moved(&b, |i, j| (i, j + degree - least));
                        let taken = k.times(&shifted, &a.coeffs()[degree]);
                        *a = (k.times(a, &b.coeffs()[least]) - taken).into_primitive();
                    }
                }
            }
            match entries.last_mut() {
                Some((h, multiplicity)) if h.degree_y() == Some(least) => *multiplicity += 1,
                _ => entries.push((BiPoly::new(b.coeffs()[..=least].to_vec()), 1)),
            }
            // Each term that a reduction removes lengthens the others by the bits of p.
            let slack = SLACK * (k.len(self.p) - 2) * precision;
            for a in &mut rest {
                let may_grow = a.degree_y() > Some(0);
                if may_grow && k.width(a.coeffs()) >= k.len(&modulus) + slack {
                    *a = BiPoly::new(k.ratios(a.coeffs(), &UniPoly::one(), &modulus).0);
                }
                *a = k.divide_rows(a, self.p);
            }
        }
        Ok(None)
    }
}

/// a(x, y + c).
fn shifted(a: &BiPoly, c: i32) -> BiPoly {
    let line = BiPoly::y() + BiPoly::from(Integer::from(c));
    (a.coeffs().iter()).rfold(BiPoly::zero(), |sum, row| {
        sum * &line + BiPoly::from(row.clone())
    })
}

fn reversed(a: BiPoly) -> BiPoly {
    a.into_coeffs().into_iter().rev().collect()
}
