//! What is asked of a system: its components, its points at infinity, a multiplicity.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use poly_core::{BiPoly, Limit, LimitExceeded, MultiPoly, Rational, UniPoly};

use super::fibre::Fibre;
use super::field::NumberField;
use super::intersect::Points;
use super::lift::Work;
use crate::ideal::{Infinity, Split};
use crate::{Algorithm, Component, Error};

impl NumberField {
    /// As [`ideal::decompose`](crate::ideal::decompose), over this field. The common factor and each
    /// polynomial of a component have an integer for their leading coefficient in x and y.
    ///
    /// # Errors
    ///
    /// [`Error::CommonFactor`] when all equations are zero, and [`Error::Limit`].
    pub fn decompose(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        nonzero: &[MultiPoly],
    ) -> Result<(Option<MultiPoly>, Vec<Component>), Error> {
        let k = Work::new(self, algorithm);
        let (common, points, _) = k.solve(equations, nonzero, algorithm.modular)?;
        Ok((common, k.components(points, algorithm.factor)?))
    }

    /// As [`ideal::split`](crate::ideal::split), over this field.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn split(
        &self,
        algorithm: &Algorithm,
        components: &[Component],
        u: &MultiPoly,
    ) -> Result<Split, Error> {
        let k = Work::new(self, algorithm);
        let entry = |c: &Component| {
            let p = self.dense(c.lower()).into_coeffs().swap_remove(0);
            (c.multiplicity, p, self.dense(c.upper()))
        };
        let points = k.cancel(components.iter().map(entry).collect());
        let [zero, nonzero] = k.cut(&points, &k.read(u)?, &[]);
        Ok(Split {
            zero: k.components(zero, algorithm.factor)?,
            nonzero: k.components(nonzero, algorithm.factor)?,
        })
    }

    /// The numerator of `f / divisor^power` in lowest terms, or `None` if nothing cancels.
    ///
    /// # Errors
    ///
    /// When a polynomial is too large.
    pub fn cancelled(
        &self,
        algorithm: &Algorithm,
        f: &MultiPoly,
        (divisor, power): (&MultiPoly, u64),
    ) -> Result<Option<MultiPoly>, LimitExceeded> {
        let k = Work::new(self, algorithm);
        let (mut f, mut shared, mut steps) = (k.read(f)?, k.read(divisor)?, 0);
        while steps < power && !f.is_zero() {
            shared = k.monic_rows(&k.common(&f, &shared)?);
            if k.total_degree(&shared) == 0 {
                break;
            }
            (f, steps) = (k.cofactor(&f, &shared), steps + 1);
        }
        Ok((steps > 0).then(|| k.sparse(&f)))
    }

    /// As [`ideal::at_infinity`](crate::ideal::at_infinity), over this field.
    ///
    /// # Errors
    ///
    /// As [`decompose`](Self::decompose).
    pub fn at_infinity(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        degrees: &[usize],
    ) -> Result<Infinity, Error> {
        let k = Work::new(self, algorithm);
        let (common, cofactors) = k.cofactors(equations)?;
        let degrees = degrees.iter().zip(equations).filter(|(_, f)| !f.is_zero());
        let degrees = Vec::from_iter(degrees.map(|(d, _)| d - k.total_degree(&common)));
        // The charts x = 1 and y = 1, with z in the place of x.
        let chart = |slope: fn(usize, usize) -> usize| {
            let moved = |(f, d): (_, &usize)| k.moved(f, |i, j| (d - i - j, slope(i, j)));
            Vec::from_iter(cofactors.iter().zip(&degrees).map(moved))
        };
        let origin = &[Rational::new(), Rational::new()];
        // Each form as its value at x = 1, and whether x divides it.
        let mut slopes = BTreeMap::new();
        for (h, multiplicity) in k.fibre(&chart(|_, j| j), &origin[0])? {
            slopes.insert(Reverse(multiplicity), (k.on_line(&h, &origin[0]), false));
        }
        let vertical = k.multiplicity(&chart(|i, _| i), origin)?;
        if vertical > 0 {
            slopes
                .entry(Reverse(vertical))
                .or_insert((UniPoly::one(), true))
                .1 = true;
        }
        let mut forms = Vec::new();
        for (Reverse(multiplicity), (slopes, vertical)) in slopes {
            let form = |a: &UniPoly, vertical: bool| {
                let degree = k.len(a) - usize::from(!vertical);
                let form = k.moved(&k.monic(a).into(), |j, _| (degree - j, j));
                (multiplicity, k.sparse(&form))
            };
            if algorithm.factor {
                let mut factors =
                    Vec::from_iter(k.factors(&slopes)?.iter().map(|a| form(a, false)));
                factors.extend(vertical.then(|| form(&UniPoly::one(), true)));
                factors.sort();
                forms.extend(factors);
            } else {
                forms.push(form(&slopes, vertical));
            }
        }
        let degrees = <[usize; 2]>::try_from(degrees).ok();
        let degrees = degrees.map(|pair| pair.map(|degree| degree as u64));
        Ok(Infinity { forms, degrees })
    }

    /// The multiplicity at a rational point, or `None` if that lies on a common curve.
    ///
    /// # Errors
    ///
    /// As [`decompose`](Self::decompose).
    pub fn multiplicity(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        nonzero: &[MultiPoly],
        point: &[Rational; 2],
    ) -> Result<Option<u64>, Error> {
        let k = Work::new(self, algorithm);
        let bits =
            |q: &Rational| u64::from(q.numer().significant_bits() + q.denom().significant_bits());
        let (all, length) = (
            equations.iter().chain(nonzero),
            bits(&point[0]) + bits(&point[1]),
        );
        for degree in all.filter_map(MultiPoly::total_degree) {
            let values =
                (degree as u64 * self.degree() as u64).saturating_mul(degree as u64 * length);
            k.limits.check(Limit::Memory, values / 8)?;
        }
        for u in nonzero {
            if k.passes(&k.read(u)?, point) {
                return Ok(Some(0));
            }
        }
        let (common, cofactors) = k.cofactors(equations)?;
        let found = (!k.passes(&common, point)).then(|| k.multiplicity(&cofactors, point));
        Ok(found.transpose()?.map(i64::unsigned_abs))
    }
}

impl Work<'_> {
    /// The dense form of `poly`, if it and its products fit in memory.
    pub fn read(&self, poly: &MultiPoly) -> Result<BiPoly, LimitExceeded> {
        let len = |i| poly.degree(self.levels.len() + i).unwrap_or(0) as u64 + 1;
        let bytes = (size_of::<poly_core::Integer>() * self.products.len()) as u64;
        self.limits.check(Limit::Degree, len(0).max(len(1)) - 1)?;
        self.limits
            .check(Limit::Memory, (len(0) * len(1)).saturating_mul(bytes))?;
        Ok(self.dense(poly).into_primitive())
    }

    /// The gcd of the equations, and the cofactors of those that are not zero.
    fn cofactors(&self, equations: &[MultiPoly]) -> Result<(BiPoly, Vec<BiPoly>), Error> {
        let equations = equations.iter().filter(|f| !f.is_zero());
        let equations: Vec<BiPoly> = equations.map(|f| self.read(f)).collect::<Result<_, _>>()?;
        let common = (equations.iter()).try_fold(BiPoly::zero(), |gcd, f| self.common(&gcd, f))?;
        if common.is_zero() {
            return Err(Error::CommonFactor(MultiPoly::zero()));
        }
        let common = self.monic_rows(&common);
        let cofactors = equations
            .iter()
            .map(|f| self.cofactor(f, &common))
            .collect();
        Ok((common, cofactors))
    }

    /// The common factor, the points, and two coprime polynomials that vanish at them.
    pub fn solve(
        &self,
        equations: &[MultiPoly],
        nonzero: &[MultiPoly],
        modular: bool,
    ) -> Result<(Option<MultiPoly>, Points, [BiPoly; 2]), Error> {
        if nonzero.iter().any(MultiPoly::is_zero) {
            return Ok(Default::default());
        }
        let (mut common, mut cofactors) = self.cofactors(equations)?;
        cofactors.sort_by_key(|f| self.total_degree(f));
        let (mut points, mut pair) = (Points::new(), <[BiPoly; 2]>::default());
        if self.total_degree(&cofactors[0]) > 0 {
            pair = self.coprime_pair(&cofactors)?;
            points = self.zeros(&cofactors, &pair, modular)?;
        }
        for u in nonzero {
            let mut shared = self.read(u)?;
            [_, points] = self.cut(&points, &shared, &pair);
            while self.total_degree(&shared) > 0 {
                shared = self.common(&common, &shared)?;
                common = self.cofactor(&common, &shared);
            }
        }
        let common =
            (self.total_degree(&common) > 0).then(|| self.sparse(&self.monic_rows(&common)));
        Ok((common, points, pair))
    }

    /// The polynomial in x that vanishes at a rational number.
    pub fn line(&self, at: &Rational) -> UniPoly {
        self.x() * at.denom() - UniPoly::constant(at.numer())
    }

    fn passes(&self, curve: &BiPoly, [x, y]: &[Rational; 2]) -> bool {
        self.on_line(&self.on_line(curve, x).into(), y).is_zero()
    }

    /// The zeros above a rational x of polynomials with no common factor.
    fn fibre(&self, polys: &[BiPoly], x: &Rational) -> Result<Fibre, Error> {
        let mut polys = polys.to_vec();
        polys.sort_by_key(|f| self.total_degree(f));
        if self.total_degree(&polys[0]) == 0 {
            return Ok(Fibre::new());
        }
        let (line, points) = (
            self.line(x),
            self.zeros(&polys, &self.coprime_pair(&polys)?, true)?,
        );
        let found = points.into_iter().find(|(p, _)| self.divides(&line, p));
        Ok(found.map_or_else(Fibre::new, |(_, fibre)| fibre))
    }

    /// The multiplicity at a point of polynomials with no common factor.
    fn multiplicity(&self, polys: &[BiPoly], point: &[Rational; 2]) -> Result<i64, Error> {
        if !polys.iter().all(|f| self.passes(f, point)) {
            return Ok(0);
        }
        let mut fibre = self.fibre(polys, &point[0])?.into_iter();
        Ok(fibre
            .find(|(h, _)| self.passes(h, point))
            .map_or(0, |(_, m)| m))
    }
}
