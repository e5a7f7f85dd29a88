//! Subresultants in y over the field, and the gcd in the plane that they give.

use poly_core::internal::{Crt, ModPoly};
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, Integer, Limit, LimitExceeded, Rational, UniPoly};
use prs::modular::{Pair, resultant_bits};

use super::lift::Work;
use super::primes::Residues;

/// Every prime has a grid of this many points.
const MOST_POINTS: usize = 1 << 19;

/// A gcd is first tried on the line where x is this.
const SAMPLE: i32 = 37;

impl Work<'_> {
    /// Rational multiples of S_0, ..., S_depth, for `deg f >= deg g > 0` in y. If the list reaches
    /// the degree of g, it ends with g.
    pub fn chain(
        &self,
        f: &BiPoly,
        g: &BiPoly,
        depth: usize,
    ) -> Result<Vec<BiPoly>, LimitExceeded> {
        let (len, bits) = self.check_chain(f, g, depth)?;
        let levels = (g.coeffs().len() - 1).min(depth + 1);
        let mut chain = (len < MOST_POINTS)
            .then(|| self.by_embeddings(f, g, levels, bits))
            .flatten()
            .unwrap_or_else(|| self.by_remainders(f, g));
        chain.push(g.clone());
        chain.truncate(depth + 1);
        Ok(chain)
    }

    /// Checks the memory for a [`chain`](Self::chain), and bounds its length in x and its bits.
    pub fn check_chain(
        &self,
        f: &BiPoly,
        g: &BiPoly,
        depth: usize,
    ) -> Result<(usize, f64), LimitExceeded> {
        let (m, n) = (f.coeffs().len() - 1, g.coeffs().len() - 1);
        let [u, v] = [f, g].map(|a| a.coeffs().iter().map(|c| self.majorant(c)).collect());
        // Take the generators as further variables. Hadamard's bound holds where each has its weight
        // for modulus, and so for the Euclidean norm of the weighted terms of a determinant.
        let terms = |degree: usize| ((m + n) * (degree - 1) + 1) as f64;
        let spread: f64 = self.levels.iter().map(|l| terms(l.degree).log2()).sum();
        let bits = resultant_bits(&u, &v) + spread / 2.0 + 2.0;
        let [a, b] = [f, g].map(|a| self.width(a.coeffs()) - 1);
        let [s, t] = [f, g].map(|a| self.total_degree(a));
        let len = (n * a + m * b).min(n * s + m * t - m * n) + 1;
        let levels = n.min(depth.saturating_add(1));
        // A monic polynomial is as many times longer as the field has embeddings.
        let polys = (levels * (levels + 1) / 2) as f64 + 4.0 * self.degree() as f64;
        let bytes = polys * (len * self.degree()) as f64 * (48.0 + bits / 8.0);
        self.limits.check(Limit::Memory, bytes as u64)?;
        Ok((len, bits))
    }

    /// The first `levels`, whose coordinates are below 2^(`bits` - 1), unless split primes are rare.
    fn by_embeddings(
        &self,
        f: &BiPoly,
        g: &BiPoly,
        levels: usize,
        bits: f64,
    ) -> Option<Vec<BiPoly>> {
        let inputs: Vec<&UniPoly> = f.coeffs().iter().chain(g.coeffs()).collect();
        let job = |ring: &Residues, rows: &[ModPoly]| {
            let (u, v) = rows.split_at(f.coeffs().len());
            (!u.last()?.is_zero() && !v.last()?.is_zero()).then_some(())?;
            let row = |c: &ModPoly| UniPoly::from_iter(c.coeffs().iter().copied());
            let [u, v] = [u, v].map(|rows| rows.iter().map(row).collect());
            Some((0, Pair::new(&u, &v).tail(&ring.field, levels - 1)?.concat()))
        };
        let (count, mut tried) = (Crt::primes_for(bits), 0);
        let nanos = Pair::new(f, g).nanos();
        let phase = Phase::start("resultant", Some(count));
        let (mut moduli, mut images) = (Vec::new(), Vec::new());
        // Split primes lie further down the sequence, so they may be smaller than `count` assumes.
        while moduli.iter().map(|&p| (p as f64).log2()).sum::<f64>() < bits {
            let missing = count.saturating_sub(moduli.len()).max(1);
            let split = |i| Some(self.primes.nth(i)).filter(|prime| prime.is_split());
            let primes: Vec<_> = (tried..tried + missing).map(split).collect::<Option<_>>()?;
            tried += missing;
            let found = work::map(missing, nanos, |i| {
                let image = primes[i].map(&inputs, job)?.1;
                phase.step();
                Some((primes[i].ring.field.prime(), image))
            });
            for (prime, image) in found.into_iter().flatten() {
                moduli.push(prime);
                images.push(image);
            }
        }
        let crt = Crt::new(&moduli);
        let row = |i: usize| {
            let residues: Vec<&[u64]> = images.iter().map(|image| &image[i][..]).collect();
            UniPoly::new(crt.combine_all(&residues, Integer::ONE))
        };
        let level = |j: usize| (0..=j).map(|i| row(j * (j + 1) / 2 + i)).collect();
        Some((0..levels).map(level).map(BiPoly::into_primitive).collect())
    }

    /// The whole chain, by the subresultant remainder sequence.
    pub(super) fn by_remainders(&self, f: &BiPoly, g: &BiPoly) -> Vec<BiPoly> {
        let mut chain = vec![BiPoly::zero(); g.coeffs().len() - 1];
        let initial = |a: &BiPoly| a.initial().cloned().unwrap_or_default();
        // `below` is S_(d-1), where S_d is `above` up to a factor in x, and has this `principal`.
        let mut principal = self.pow(&initial(g), f.coeffs().len() - g.coeffs().len());
        let (mut above, mut below) = (g.clone(), self.pseudo_divide(f, g).1);
        while let (Some(d), Some(e)) = (above.degree_y(), below.degree_y()) {
            let scaled = self.times(&below, &self.pow(&initial(&below), d - e - 1));
            chain[d - 1] = below.clone();
            chain[e] = self.divide_rows(&scaled, &self.pow(&principal, d - e - 1));
            if e == 0 {
                break;
            }
            let divisor = self.mul(&self.pow(&principal, d - e), &initial(&above));
            below = self.divide_rows(&self.pseudo_divide(&above, &below).1, &divisor);
            (above, principal) = (chain[e].clone(), initial(&chain[e]));
        }
        chain
    }

    /// A polynomial in x that vanishes wherever two coprime polynomials meet.
    pub fn eliminant(&self, f: &BiPoly, g: &BiPoly) -> Result<UniPoly, LimitExceeded> {
        let (f, g) = by_height(f, g);
        let last = match g.coeffs().len() {
            1 => g.clone(),
            _ => self.chain(f, g, 0)?.swap_remove(0),
        };
        Ok(last.into_coeffs().pop().unwrap_or_default())
    }

    pub fn total_degree(&self, a: &BiPoly) -> usize {
        let rows = a.coeffs().iter().enumerate().filter(|(_, c)| !c.is_zero());
        rows.map(|(j, c)| j + self.len(c) - 1).max().unwrap_or(0)
    }

    /// A rational multiple of `a` on the line where x is `at`, with its y written as x.
    pub fn on_line(&self, a: &BiPoly, at: &Rational) -> UniPoly {
        let mut power = Integer::from(1);
        let columns = self.transpose(a).into_coeffs();
        columns.iter().rfold(UniPoly::zero(), |sum, column| {
            work::checkpoint();
            let sum = sum * at.numer() + column * &power;
            power *= at.denom();
            sum
        })
    }

    /// The gcd of some polynomials in x.
    pub fn content<'a>(&self, rows: impl IntoIterator<Item = &'a UniPoly>) -> UniPoly {
        let mut rows: Vec<&UniPoly> = rows.into_iter().collect();
        rows.sort_by_key(|row| row.degree());
        (rows.into_iter()).fold(UniPoly::zero(), |gcd, row| self.gcd(&gcd, row))
    }

    /// The content in x of a polynomial that is not zero, and the rest, which is monic.
    pub fn split_content(&self, a: &BiPoly) -> (UniPoly, BiPoly) {
        let content = self.content(a.coeffs());
        let rest = self.monic_rows(&self.divide_rows(a, &content));
        (content, rest)
    }

    /// A gcd in the plane.
    pub fn common(&self, f: &BiPoly, g: &BiPoly) -> Result<BiPoly, LimitExceeded> {
        let (f, g) = by_height(f, g);
        if g.is_zero() {
            return Ok(f.clone());
        }
        let content = self.content(f.coeffs().iter().chain(g.coeffs()));
        // On a line that keeps the initial of f, the gcd keeps its degree in y.
        let [u, v] = [f, g].map(|a| self.on_line(a, &SAMPLE.into()));
        let depth = match self.len(&u) == f.coeffs().len() {
            true => self.len(&self.gcd(&u, &v)) - 1,
            false => usize::MAX,
        };
        let depth = depth.min(g.coeffs().len() - 1);
        if depth == 0 {
            return Ok(content.into());
        }
        let chain = self.chain(f, g, depth)?;
        let first = chain.iter().find(|level| !level.is_zero());
        let gcd = self.split_content(first.expect("the gcd is no higher")).1;
        Ok(self.times(&gcd, &content))
    }

    /// The quotient of `a` by a divisor in the plane.
    pub fn cofactor(&self, a: &BiPoly, divisor: &BiPoly) -> BiPoly {
        if a.is_zero() || self.total_degree(divisor) == 0 {
            return a.clone();
        }
        let width = self.width(a.coeffs());
        let quotient = self.divide(&self.pack(a, width), &self.pack(divisor, width));
        self.unpack(quotient, width)
    }
}

/// The one of greater degree in y first.
pub(super) fn by_height<'a>(f: &'a BiPoly, g: &'a BiPoly) -> (&'a BiPoly, &'a BiPoly) {
    if f.degree_y() >= g.degree_y() {
        (f, g)
    } else {
        (g, f)
    }
}
