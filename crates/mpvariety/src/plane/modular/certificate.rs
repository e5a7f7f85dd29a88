//! The factors of a resultant that is far smaller than its bounds, at a cost that follows its size.
//!
//! A few primes suggest `R = c prod r_i^e_i`. Let `r` be a product of the `r_i`. An exact identity
//! `A f + B g = d r` shows that the `r_i` hold the x of every solution. If they also hold the common
//! roots of the initials, then they hold every root of R, and one prime that keeps them coprime gives
//! the exponents.
//!
//! Only that identity and that prime are trusted. All else here proposes, and may give up.

use std::iter::Take;

use poly_core::internal::{Crt, Field, FixedPrimes, Fractions, Image, Images, ModPoly};
use poly_core::work::Phase;
use poly_core::{BiPoly, Integer, UniPoly};
use prs::modular::{CurvePair, cofactors};

/// A rough cost of interpolating and lifting one coefficient of A or B, for each prime.
const COEFFICIENT_NANOS: f64 = 70.0;

/// With a budget of fewer nanoseconds there is little to gain.
const LEAST_BUDGET: f64 = 7e5;

/// What the identity proves.
pub(super) struct ResultantCertificate {
    /// The primitive, squarefree, coprime factors of the resultant, each with its exponent.
    pub factors: Vec<(UniPoly, usize)>,
    /// A prime that divides neither this nor an initial keeps the degree of the resultant.
    pub guard: Integer,
    /// For each k below the degree of g, a bound on the degree in x of `S_k`.
    pub degrees: Vec<usize>,
}

/// The search for a certificate for coprime polynomials with no content and `deg f >= deg g > 0`.
pub(super) struct CertificateSearch<'a> {
    f: &'a BiPoly,
    g: &'a BiPoly,
    /// The resultant modulo the first prime, which divides no initial.
    first: &'a ModPoly,
    /// A rough cost of the cofactors at one point.
    point_nanos: f64,
    /// The primes that each root of `r` is expected to add.
    primes_per_root: f64,
    /// The search ends when it is seen to cost more nanoseconds than this.
    pub budget: f64,
}

impl<'a> CertificateSearch<'a> {
    /// With a budget well below the cost of the primes that the bound on the resultant asks for.
    pub fn new(f: &'a BiPoly, g: &'a BiPoly, pair: &CurvePair<'_>, first: &'a ModPoly) -> Self {
        let (primes, points) = (pair.primes() as f64, pair.points() as f64);
        let [m, n] = [f, g].map(|poly| poly.coeffs().len() as f64);
        // Each of the m + n terms of the quotients meets both cofactors as well.
        let (nanos, slowdown) = (pair.nanos() as f64, (m + n) * (m + 1.5 * n) / (m * n));
        Self {
            f,
            g,
            first,
            point_nanos: slowdown * nanos / points + COEFFICIENT_NANOS * (m + n),
            // A root has seldom less than half of its share of the bound.
            primes_per_root: primes / points / 2.0,
            budget: 0.6 * primes * nanos,
        }
    }

    pub fn run(&self) -> Option<ResultantCertificate> {
        (self.budget > LEAST_BUDGET).then_some(())?;
        let (f, g, field) = (self.f, self.g, &Field::nth(0));
        let (degree, width) = (self.first.degree()?, f.degree_x().max(g.degree_x())?);
        self.primes_within_budget(0, 2 * width)?;
        let parts = self.first.squarefree(field);
        let roots = parts.iter().map(|(part, _)| part.len() - 1).sum();
        let most = self.primes_within_budget(roots, roots + 2 * width)?;
        let phase = Phase::start("resultant, by an identity", None);
        let (powers, lens) = self.plan(&parts, 2 * width, field)?;
        let points = (lens.iter().max()? + width).max(1);
        let most = most.min(self.primes_within_budget(roots, points)?);

        let factors = self.factors(&parts, most)?;
        let (mut r, mut radical) = (UniPoly::one(), UniPoly::one());
        for ((factor, _), power) in factors.iter().zip(powers) {
            (r, radical) = (r * factor.pow(power), radical * factor);
        }
        for (at_infinity, _) in f.initial()?.primitive_gcd(g.initial()?).squarefree() {
            radical.checked_div(&at_infinity)?;
        }

        let norm: Integer = f.coeffs().iter().chain(g.coeffs()).map(UniPoly::norm).sum();
        let sentinel = (norm.clone() >> Crt::FRACTION_MARGIN as u32) + 1;
        let image = |_, field: &Field| {
            let pair = [&f.reduce(field)[..], &g.reduce(field)];
            let rows = cofactors(pair, &r.reduce(field), points, field)?.into_iter();
            phase.step();
            let padded =
                |(row, &len): (ModPoly, _)| (row.len() <= len).then(|| row.into_padded(len));
            let all = rows
                .zip(&lens)
                .map(padded)
                .collect::<Option<Vec<_>>>()?
                .concat();
            // One number that is about as long as the identity spares lifting them all too soon.
            let sum = all.iter().fold(0, |sum, &c| field.add(sum, c));
            let probe = vec![field.mul(sum, field.reduce(&sentinel))];
            Some(Image::plain(vec![probe, all]))
        };
        // The identity holds modulo the primes. It is exact when both sides are small enough.
        let exact = |images: &Images<(), _>, mut parts: Vec<Fractions>| {
            let modulus = images.crt().modulus();
            let Fractions {
                numerators,
                denominator,
            } = parts.pop()?;
            let greatest = numerators.into_iter().max_by(Integer::cmp_abs)?.abs();
            (greatest * &norm + r.norm() * &denominator < *modulus).then_some(denominator)
        };
        let least = Crt::primes_for(f64::from(r.bits()) + 2.0 * f64::from(norm.significant_bits()));
        (least <= most).then_some(())?;
        let nanos = (points as f64 * self.point_nanos) as u64;
        let denominator = budgeted(most).search(least.next_multiple_of(2), nanos, image, exact)?;
        // Modulo a prime that keeps d r the two are coprime, so it does not divide c.
        let guard = denominator * radical.leading()?;
        Some(ResultantCertificate {
            factors,
            guard,
            degrees: subresultant_degrees(g, degree, &lens[f.degree_y()?..], &r)?,
        })
    }

    /// How many primes can be spent on so many points, unless that is likely too few for the roots.
    fn primes_within_budget(&self, roots: usize, points: usize) -> Option<usize> {
        let most = (self.budget / self.point_nanos / (points + 16) as f64) as usize;
        let bits = f64::from(self.f.bits()) + f64::from(self.g.bits());
        let least = Crt::primes_for(bits) + (self.primes_per_root * roots as f64) as usize;
        (least < most).then_some(most)
    }

    /// Modulo the first prime: the least power of each of the squarefree `parts` that r needs, and
    /// then the lengths of the coefficients of B and A. They come from the cofactors of a multiple
    /// of r, which grows towards R until it has some.
    fn plan(
        &self,
        parts: &[(ModPoly, usize)],
        mut room: usize,
        field: &Field,
    ) -> Option<(Vec<u32>, Vec<usize>)> {
        let pair = [&self.f.reduce(field)[..], &self.g.reduce(field)];
        let (multiple, rows) = loop {
            let power = |(part, e): &(ModPoly, usize)| {
                part.pow(room.div_ceil(part.len()).clamp(1, *e), field)
            };
            let multiple = parts
                .iter()
                .map(power)
                .fold(ModPoly::one(), |a, b| a.mul(&b, field));
            let points = multiple.len() + room;
            (8.0 * points as f64 * self.point_nanos < self.budget).then_some(())?;
            match cofactors(pair, &multiple, points, field) {
                Some(rows) => break (multiple, rows),
                None => room = 2 * room + 16,
            }
        };
        let mixed = rows.iter().fold(ModPoly::zero(), |sum, row| {
            sum.scale(0x1_9e37_79b9_7f4b, field).add(row, field)
        });
        let mut poles = multiple.div(&multiple.gcd(&mixed, field), field);
        let (mut powers, mut spare) = (vec![0; parts.len()], multiple.degree()?);
        for ((part, _), power) in parts.iter().zip(&mut powers) {
            while let shared = poles.gcd(part, field)
                && !shared.is_constant()
            {
                poles = poles.div(&shared, field);
                (*power, spare) = (*power + 1, spare - part.degree()?);
            }
        }
        Some((
            powers,
            rows.iter()
                .map(|row| row.len().saturating_sub(spare))
                .collect(),
        ))
    }

    /// Primitive polynomials whose images modulo the first prime are its squarefree `parts`.
    fn factors(&self, parts: &[(ModPoly, usize)], most: usize) -> Option<Vec<(UniPoly, usize)>> {
        let pair = CurvePair::new(self.f, self.g).with_degrees(vec![self.first.degree()?]);
        let pattern = |(part, e): &(ModPoly, usize)| (part.len(), *e);
        let image = |_, field: &Field| {
            let found = pair.low_subresultants(field, 0)?[0][0].squarefree(field);
            let alike = found.iter().map(pattern).eq(parts.iter().map(pattern));
            let parts = found.into_iter().map(|(part, _)| part.into_coeffs());
            alike.then(|| Image::plain(parts.collect()))
        };
        let field = &Field::nth(0);
        let factor = |(lifted, (part, e)): (Fractions, &(ModPoly, usize))| {
            let factor = UniPoly::new(lifted.numerators).into_primitive();
            (factor.reduce_faithfully(field)?.monic(field) == *part).then_some((factor, *e))
        };
        // A fraction takes room for its denominator too.
        budgeted(2 * most).search(2, pair.nanos(), image, |_, lifted| {
            lifted.into_iter().zip(parts).map(factor).collect()
        })
    }
}

/// No images yet, and a budget of about `most` primes for them.
fn budgeted(most: usize) -> Images<(), Take<FixedPrimes>> {
    Images::new(FixedPrimes::default().take(most + most / 3 + 2))
}

/// Bounds on the degrees of the subresultants, given that of the resultant and the lengths of the
/// coefficients of `a`, where `1 / f` is a constant times `a / r` modulo g.
///
/// Let g have degree n and the initial l, and let F multiply by f modulo g. A coefficient of `S_k`
/// is `R / l^k` times a minor of the inverse of F (Jacobi), whose entries are the coefficients of
/// `y^i` in `y^j a / r`, for the top k values of i and k values of j up to k. Give y a weight w at
/// which the initial leads g. Then reduction raises no degree, so such an entry has at most the
/// weighted degree of `a / r`, plus `(j - i) w`.
fn subresultant_degrees(
    g: &BiPoly,
    resultant: usize,
    a: &[usize],
    r: &UniPoly,
) -> Option<Vec<usize>> {
    let degrees = |lens: &[usize]| {
        let rows = lens.iter().enumerate().filter(|&(_, &len)| len > 0);
        Vec::from_iter(rows.map(|(j, len)| (j as f64, (len - 1) as f64)))
    };
    let mut rows = degrees(&Vec::from_iter(
        g.coeffs().iter().map(|row| row.coeffs().len()),
    ));
    let (n, initial) = rows.pop()?;
    let slopes = rows.iter().map(|(j, degree)| (degree - initial) / (n - j));
    let w = slopes.fold(0.0, f64::max);
    let weighted = degrees(a).into_iter().map(|(j, degree)| degree + j * w);
    let inverse = weighted.reduce(f64::max)? - r.degree()? as f64;
    // The half covers all rounding.
    let bound = |k: f64| resultant as f64 + k * (inverse - initial - w * (n - k - 1.0)) + 0.5;
    Some((0..n as usize).map(|k| bound(k as f64) as usize).collect())
}
