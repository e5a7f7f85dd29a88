//! The factors of a resultant that is far smaller than its bounds, at a cost that follows its size.
//!
//! A few primes suggest `R = c prod r_i^e_i`. Let `r` be a product of the `r_i`. An exact identity
//! `A f + B g = d r` shows that the `r_i` hold the x of every solution. If they also hold the common
//! roots of the initials, then they hold every root of R, and one prime that keeps them apart gives
//! the exponents.
//!
//! Only that identity and that prime are trusted. All else here proposes, and may give up.

use poly_core::internal::{Crt, Field, Fractions, Grid, ModPoly};
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, Integer, UniPoly};
use prs::modular::Pair;

/// A rough cost of finding and checking one coefficient of A, for each prime.
const COEFFICIENT_NANOS: f64 = 500.0;

/// An interpolant is believed when it leaves this many of its points unused.
const SPARE_POINTS: usize = 8;

/// The squarefree factors of the resultant.
pub(super) struct Resultant {
    /// Primitive and coprime, each with its exponent.
    pub factors: Vec<(UniPoly, usize)>,
    /// A prime that divides neither this nor an initial keeps the degree of the resultant.
    pub guard: Integer,
}

/// What the identity proves.
pub(super) struct Certificate {
    pub resultant: Resultant,
    /// For each k below the degree of g, a bound on the degree in x of `S_k`.
    pub degrees: Vec<usize>,
}

/// The search for a certificate for coprime polynomials with no content that both involve y.
pub(super) struct Search<'a> {
    pub f: &'a BiPoly,
    pub g: &'a BiPoly,
    /// The resultant modulo the first prime, which divides no initial.
    pub first: &'a ModPoly,
    /// Fewer primes than this are not expected to do for each unit of the degree of `r`.
    pub primes_per_root: f64,
    /// The search ends when it is seen to cost more nanoseconds than this.
    pub budget: f64,
}

impl Search<'_> {
    pub fn run(&self) -> Option<Certificate> {
        let (f, g, field) = (self.f, self.g, &Field::nth(0));
        let (degree, width) = (self.first.degree()?, f.degree_x().max(g.degree_x())?);
        self.primes_within_budget(0, width)?;
        let parts = self.first.squarefree(field);
        let roots: usize = parts.iter().map(|(part, _)| part.len() - 1).sum();
        let factors = self.factors(&parts, self.primes_within_budget(roots, width)?)?;

        let phase = Phase::start("resultant, by an identity", None);
        let (mut poles, excess) = self.poles(width, field)?;
        let mut r = UniPoly::one();
        for ((factor, _), (part, _)) in factors.iter().zip(&parts) {
            while let shared = poles.gcd(part, field)
                && !shared.is_constant()
            {
                (poles, r) = (poles.div(&shared, field), r * factor);
            }
        }
        let len = r.coeffs().len() + excess;
        let most = self.primes_within_budget(len - excess, excess)?;
        let least = Crt::primes_for(f64::from(r.bits())) + 1;
        let cofactor = lift(least, most, self.nanos(len) as u64, |field| {
            let rows = self.cofactor(&r.reduce(field), len, field)?;
            phase.step();
            let rows = rows.into_iter().map(|row| row.split_at(len).0);
            Some(vec![rows.flat_map(|row| row.into_padded(len)).collect()])
        })?
        .pop()?;
        let rows = cofactor.numerators.chunks(len);
        let a: BiPoly = rows.map(|row| UniPoly::new(row.to_vec())).collect();
        (&a * f - BiPoly::from(&r * &cofactor.denominator)).checked_div(g)?;

        let radical = factors.iter().fold(UniPoly::one(), |all, (r, _)| all * r);
        for (at_infinity, _) in f.initial()?.primitive_gcd(g.initial()?).squarefree() {
            radical.checked_div(&at_infinity)?;
        }
        // Modulo a prime that keeps d r the two are coprime, so it does not divide c.
        let guard = cofactor.denominator * radical.leading()?;
        Some(Certificate {
            resultant: Resultant { factors, guard },
            degrees: subresultant_degrees(g, degree, &a, &r)?,
        })
    }

    /// A rough cost of one prime, for rows of A of this length.
    fn nanos(&self, len: usize) -> f64 {
        let rows = (self.f.coeffs().len() + self.g.coeffs().len()) / 2;
        (rows * (len + SPARE_POINTS)) as f64 * COEFFICIENT_NANOS
    }

    /// How many primes can be spent on an `r` of this degree, unless that is likely too few.
    fn primes_within_budget(&self, degree: usize, excess: usize) -> Option<usize> {
        let most = (self.budget / self.nanos(degree + excess)) as usize;
        let bits = f64::from(self.f.bits().max(self.g.bits()));
        let least = Crt::primes_for(bits) + (self.primes_per_root * degree as f64) as usize;
        (least < most).then_some(most)
    }

    /// Primitive polynomials whose images modulo the first prime are its squarefree `parts`.
    fn factors(&self, parts: &[(ModPoly, usize)], most: usize) -> Option<Vec<(UniPoly, usize)>> {
        let pair = Pair::new(self.f, self.g).with_degrees(vec![self.first.degree()?]);
        let pattern = |(part, e): &(ModPoly, usize)| (part.len(), *e);
        let lifted = lift(2, most, pair.nanos(), |field| {
            let found = pair.tail(field, 0)?[0][0].squarefree(field);
            let alike = found.iter().map(pattern).eq(parts.iter().map(pattern));
            alike.then(|| Vec::from_iter(found.into_iter().map(|(part, _)| part.into_coeffs())))
        })?;
        let field = &Field::nth(0);
        let factor = |(lifted, (part, e)): (Fractions, &(ModPoly, usize))| {
            let factor = UniPoly::new(lifted.numerators).into_primitive();
            (factor.reduce_faithfully(field)?.monic(field) == *part).then_some((factor, *e))
        };
        lifted.into_iter().zip(parts).map(factor).collect()
    }

    /// The likely denominator of `1 / f` modulo g and the first prime, and by how much the degree
    /// of its numerator is greater.
    fn poles(&self, mut excess: usize, field: &Field) -> Option<(ModPoly, usize)> {
        loop {
            let len = self.first.len() + excess + SPARE_POINTS;
            (self.nanos(len) < self.budget).then_some(())?;
            let rows = self.cofactor(self.first, len, field)?;
            let mixed = rows.iter().fold(ModPoly::zero(), |sum, row| {
                sum.scale(0x1_9e37_79b9_7f4b, field).add(row, field)
            });
            if mixed.len() + SPARE_POINTS <= len {
                let poles = self.first.div(&self.first.gcd(&mixed, field), field);
                return Some((poles, mixed.len().saturating_sub(self.first.len())));
            }
            excess = 2 * excess + SPARE_POINTS;
        }
    }

    /// The rows of `r / f` modulo g, if they are polynomials of at most `len` terms.
    fn cofactor(&self, r: &ModPoly, len: usize, field: &Field) -> Option<Vec<ModPoly>> {
        let height = self.g.degree_y()?;
        work::reserve((len * (self.f.coeffs().len() + 3 * height) * size_of::<u64>()) as u64);
        let grid = Grid::new(field, len, 0);
        let [f, g] = [self.f, self.g]
            .map(|poly| Vec::from_iter(poly.reduce(field).iter().map(|row| grid.evaluate(row))));
        let scales = grid.evaluate(r);
        let inverses = work::map(grid.count(), 100 * f.len() as u64, |i| {
            let [u, v] = [&f, &g].map(|poly| ModPoly::new(poly.iter().map(|row| row[i]).collect()));
            (v.len() == g.len()).then_some(())?;
            Some(
                u.inverse(&v, field)?
                    .scale(scales[i], field)
                    .into_padded(height),
            )
        });
        let inverses: Vec<Vec<u64>> = inverses.into_iter().collect::<Option<_>>()?;
        let row = |j| grid.interpolate(inverses.iter().map(|inverse| inverse[j]).collect());
        Some((0..height).map(row).collect())
    }
}

/// Fractions for each part of an `image`, from at least `least` primes and about `most` at most.
fn lift(
    least: usize,
    most: usize,
    nanos: u64,
    image: impl Fn(&Field) -> Option<Vec<Vec<u64>>> + Sync,
) -> Option<Vec<Fractions>> {
    let (mut tried, mut primes, mut images) = (0, Vec::new(), Vec::new());
    while tried.max(least - 1) < most {
        let more = if tried == 0 { least } else { tried / 3 + 1 }.next_multiple_of(2);
        let found = work::map(more, nanos, |i| {
            let field = Field::nth(tried + i);
            Some((field.prime(), image(&field)?))
        });
        tried += more;
        for (prime, parts) in found.into_iter().flatten() {
            primes.push(prime);
            images.push(parts);
        }
        let (count, crt) = (images.first()?.len(), Crt::new(&primes));
        let part = |i: usize| crt.fractions(&Vec::from_iter(images.iter().map(|x| &x[i][..])));
        if let Some(parts) = (0..count).map(part).collect() {
            return Some(parts);
        }
    }
    None
}

/// Bounds on the degrees of the subresultants, given that of the resultant and `1 / f = a / r`
/// modulo g, up to a constant.
///
/// Let g have degree n and the initial l, and let F multiply by f modulo g. A coefficient of `S_k`
/// is `R / l^k` times a minor of the inverse of F (Jacobi), whose entries are the coefficients of
/// `y^i` in `y^j a / r`, for the top k values of i and k values of j up to k. Give y a weight w at
/// which the initial leads g. Then reduction raises no degree, so such an entry has at most the
/// weighted degree of `a / r`, plus `(j - i) w`.
fn subresultant_degrees(
    g: &BiPoly,
    resultant: usize,
    a: &BiPoly,
    r: &UniPoly,
) -> Option<Vec<usize>> {
    let degrees = |poly: &BiPoly| {
        let rows = poly.coeffs().iter().enumerate();
        Vec::from_iter(rows.filter_map(|(j, row)| Some((j as f64, row.degree()? as f64))))
    };
    let mut rows = degrees(g);
    let (n, initial) = rows.pop()?;
    let slopes = rows.iter().map(|(j, degree)| (degree - initial) / (n - j));
    let w = slopes.fold(0.0, f64::max);
    let weighted = degrees(a).into_iter().map(|(j, degree)| degree + j * w);
    let inverse = weighted.reduce(f64::max)? - r.degree()? as f64;
    // The half covers all rounding.
    let bound = |k: f64| resultant as f64 + k * (inverse - initial - w * (n - k - 1.0)) + 0.5;
    Some((0..n as usize).map(|k| bound(k as f64) as usize).collect())
}
