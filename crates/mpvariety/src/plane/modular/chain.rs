//! The low subresultants at each place, up to as high an index as the system needs.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use poly_core::internal::{Field, ModPoly};
use poly_core::{BiPoly, Integer, UniPoly, work};
use prs::modular::CurvePair;

use super::certificate::CertificateSearch;
use crate::algebraic::{AlgBiPoly, AlgPoly, NumberField, Place};

/// Above a factor of at most this degree, Euclid from the top of the chain is as cheap as its low end.
const FEW_ROOTS: usize = 6;

/// Euclid above one more root costs about as much as the low subresultants at this many points.
const POINTS_PER_ROOT: usize = 100;

/// The search for the subresultants that matter starts with this many, and quadruples.
const FIRST_DEPTH: usize = 4;

/// Subresultants are kept for later factors until they hold about this many residues.
const KEPT_WORDS: usize = 1 << 25;

/// `S_0, S_1, ...`, each as its coefficients in y, or empty if it is not needed. The first two are
/// always there. If it reaches the degree of g, it ends with g.
pub(super) type LowSubresultants = Vec<Vec<ModPoly>>;

/// The squarefree factors of the resultant.
pub(super) struct Resultant {
    /// Primitive and coprime, each with its exponent.
    pub factors: Vec<(AlgPoly, usize)>,
    /// A place where neither this number nor an initial vanishes keeps the degree of the resultant.
    pub guard: AlgPoly,
}

impl Resultant {
    fn over_integers(factors: Vec<(UniPoly, usize)>, guard: Integer) -> Self {
        let factors = factors.into_iter().map(|(r, e)| (r.into(), e)).collect();
        let guard = UniPoly::from(guard).into();
        Self { factors, guard }
    }
}

/// Two coprime polynomials with no content and `deg f >= deg g > 0` in y.
pub(super) struct SubresultantChain<'a> {
    pub k: &'a NumberField,
    pub f: &'a AlgBiPoly,
    pub g: &'a AlgBiPoly,
    pair: CurvePair<'a>,
    /// Whether the resultant came from a certificate, its bounds being far too great.
    pub certified: bool,
    /// The number of coefficients of each low subresultant that is computed.
    wanted: Vec<usize>,
    /// By the prime and the place.
    cache: Mutex<HashMap<(u64, usize), Arc<LowSubresultants>>>,
    /// `S_0` and `S_1`, in a field where places of degree 1 are rare.
    exact: Vec<AlgBiPoly>,
}

impl<'a> SubresultantChain<'a> {
    /// The chain of two curves with these majorants, and the factors of its resultant.
    pub fn new([f, g]: [&'a AlgBiPoly; 2], [u, v]: [&'a BiPoly; 2]) -> (Self, Resultant) {
        let k = f.field().join(g.field());
        if !k.is_rational() {
            AlgBiPoly::reserve_subresultants([f, g], 2);
        }
        let mut chain = Self {
            k,
            f,
            g,
            pair: CurvePair::new(u, v),
            certified: false,
            wanted: vec![1, 2],
            cache: Mutex::default(),
            exact: Vec::new(),
        };
        // A second thread takes the next prime meanwhile.
        let low = |index| k.at_prime(index, |place| chain.low(place));
        // Above these roots, modulo the first prime, the gcd of f and g is not linear.
        let gcd =
            |low: Arc<LowSubresultants>| k.at_prime(0, |place| place.gcd(&low[0][0], &low[1][1]));
        // Modulo the second, the length of the resultant if it is squarefree.
        let squarefree = || {
            let resultant = &low(1).filter(|_| k.is_rational())?[0][0];
            (resultant.len() > 1 && resultant.is_squarefree(&Field::nth(1)))
                .then_some(resultant.len())
        };
        let (shared, squarefree) = work::join(chain.nanos(), || low(0).map(gcd), squarefree);
        let shared = shared.unwrap_or_else(ModPoly::one);
        let certificate = k.is_rational().then(|| low(0)).flatten().and_then(|low| {
            let first = &low[0][0];
            let special = shared.len() > FEW_ROOTS || 2 * first.len() < chain.pair.points();
            special.then(|| CertificateSearch::new(u, v, &chain.pair, first).run())?
        });
        let resultant = certificate.map(|found| {
            (chain.pair, chain.certified) =
                (CurvePair::new(u, v).with_degrees(found.degrees), true);
            Resultant::over_integers(found.factors, found.guard)
        });
        for degree in k
            .at_prime(0, |place| chain.common_gcd_degrees(&shared, place))
            .into_iter()
            .flatten()
        {
            chain.wanted.resize(degree + 1, 0);
            chain.wanted[degree - 1..].copy_from_slice(&[degree, degree + 1]);
            chain.cache().clear();
        }
        let resultant = resultant.unwrap_or_else(|| chain.resultant_by_bound(squarefree));
        (chain, resultant)
    }

    /// It has no repeated root if it has the length of a `squarefree` image.
    fn resultant_by_bound(&mut self, squarefree: Option<usize>) -> Resultant {
        if self.k.is_rational() {
            let image = |_, field: &Field| Some(self.low(field.into())?[0][0].clone());
            let resultant = self.pair.resultant(image);
            let guard = resultant.leading().cloned().unwrap_or_default();
            work::Phase::start("squarefree parts", None);
            let known = |field: &Field| Some(self.known_low(field.into())?[0][0].clone());
            let factors = match squarefree == Some(resultant.coeffs().len()) {
                true => vec![(resultant.into_primitive(), 1)],
                false => resultant.squarefree_with(known),
            };
            return Resultant::over_integers(factors, guard);
        }
        let image = |place: Place<'_>| Some(self.low(place)?[0].clone());
        let lifted = AlgBiPoly::by_embeddings([self.f, self.g], 1, self.nanos(), image);
        if lifted.is_none() {
            self.exact = AlgBiPoly::by_remainders([self.f, self.g]);
            self.exact.resize(2, self.g.clone());
        }
        let resultant = lifted.as_ref().unwrap_or(&self.exact)[0].row(0);
        work::Phase::start("squarefree parts", None);
        Resultant {
            factors: resultant.squarefree(),
            guard: resultant.lead(),
        }
    }

    /// A rough cost of the low subresultants at one place.
    pub fn nanos(&self) -> u64 {
        self.pair.nanos()
    }

    /// The low subresultants at a place, unless an initial vanishes there or its degree is above 1.
    pub fn low(&self, place: Place<'_>) -> Option<Arc<LowSubresultants>> {
        self.known_low(place).or_else(|| {
            let low = Arc::new(self.select(place, &self.wanted)?);
            let words: usize = low.iter().flatten().map(ModPoly::len).sum();
            if self.cache().len().saturating_mul(words) < KEPT_WORDS {
                self.cache()
                    .insert((place.field.prime(), place.index), Arc::clone(&low));
            }
            Some(low)
        })
    }

    /// Up to this degree, a factor with this exponent is not worth new subresultants.
    pub fn few_roots(&self, exponent: usize) -> usize {
        let likely_gcd = exponent.isqrt();
        if likely_gcd < self.wanted.len() {
            self.few()
        } else {
            FEW_ROOTS.max(likely_gcd)
        }
    }

    /// [`FEW_ROOTS`], or less when the subresultants take few points.
    fn few(&self) -> usize {
        match self.certified {
            true => FEW_ROOTS.min(self.pair.points() / POINTS_PER_ROOT),
            false => FEW_ROOTS,
        }
    }

    /// The low subresultants, if they cost nothing.
    pub fn known_low(&self, place: Place<'_>) -> Option<Arc<LowSubresultants>> {
        if self.exact.is_empty() {
            return self
                .cache()
                .get(&(place.field.prime(), place.index))
                .cloned();
        }
        let level = |j: usize| (0..=j).map(|i| self.exact[j].row(i).at(place)).collect();
        Some(Arc::new(vec![level(0), level(1)]))
    }

    fn cache(&self) -> MutexGuard<'_, HashMap<(u64, usize), Arc<LowSubresultants>>> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn select(&self, place: Place<'_>, wanted: &[usize]) -> Option<LowSubresultants> {
        let images = (place.width() == 1).then(|| [self.f.at(place), self.g.at(place)])?;
        let mut low = self.pair.select_from(images, place.field, wanted)?;
        if low.len() < wanted.len() {
            low.push(self.g.at(place));
        }
        Some(low)
    }

    /// The degrees above 1, rising, that the gcd of f and g has above more than a few roots of
    /// `shared`, modulo the first prime. They decide speed alone.
    fn common_gcd_degrees(&self, shared: &ModPoly, place: Place<'_>) -> Option<Vec<usize>> {
        let field = place.field;
        if shared.len() <= FEW_ROOTS {
            return None;
        }
        let radical = shared.div(&shared.gcd(&shared.derivative(field), field), field);
        let [a, b] = [self.f, self.g].map(|poly| poly.initial().at(place));
        let at_infinity = radical.gcd(&a.gcd(&b, field), field);
        let mut open = radical.div(&at_infinity, field);
        let (mut principal, mut degrees) = (LowSubresultants::new(), Vec::new());
        for k in 2..=self.g.degree_y() {
            // Euclid from the top costs no more than subresultants, if the roots are no more than k.
            if open.len() <= FEW_ROOTS.max(k) + 1 {
                break;
            }
            if k >= principal.len() {
                let mut wanted = vec![0; k];
                wanted.resize(FIRST_DEPTH * (k - 1) + 1, 1);
                principal = self.select(place, &wanted)?;
            }
            let still_open = open.gcd(principal[k].last()?, field);
            if open.len() - still_open.len() > self.few().min(k - 1) {
                degrees.push(k);
            }
            open = still_open;
        }
        Some(degrees)
    }
}
