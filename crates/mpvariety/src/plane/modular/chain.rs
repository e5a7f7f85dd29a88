//! The end of the subresultant chain modulo each prime, as deep as the system needs it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use poly_core::internal::{Field, ModPoly};
use poly_core::{BiPoly, work};
use prs::modular::Pair;

use super::certificate::{Certificate, Resultant, Search};

/// Above a factor of at most this degree, Euclid from the top of the chain is as cheap as its end.
const FEW_COLUMNS: usize = 6;

/// Euclid above one more root costs about as much as this many points of a tail.
const POINTS_PER_COLUMN: usize = 100;

/// The search for the subresultants that matter starts with this many, and quadruples.
const FIRST_DEPTH: usize = 4;

/// Tails are kept for later factors until they hold about this many residues.
const KEPT_WORDS: usize = 1 << 25;

/// `S_0, S_1, ...`, each as its coefficients in y, or empty if it is not needed. The first two are
/// always there. If it reaches the degree of g, it ends with g.
pub(super) type Tail = Vec<Vec<ModPoly>>;

/// Two coprime polynomials with no content and `deg f >= deg g > 0` in y.
pub(super) struct Chain<'a> {
    pub f: &'a BiPoly,
    pub g: &'a BiPoly,
    pair: Pair<'a>,
    /// Whether the resultant came from a certificate, its bounds being far too great.
    pub certified: bool,
    /// The number of coefficients of each subresultant of a tail.
    wanted: Vec<usize>,
    /// By the prime.
    tails: Mutex<HashMap<u64, Arc<Tail>>>,
}

impl<'a> Chain<'a> {
    /// The chain and the factors of its resultant.
    pub fn new(f: &'a BiPoly, g: &'a BiPoly) -> (Self, Resultant) {
        let mut chain = Self {
            f,
            g,
            pair: Pair::new(f, g),
            certified: false,
            wanted: vec![1, 2],
            tails: Mutex::default(),
        };
        // Above these roots, modulo the first prime, the gcd of f and g is not linear.
        let shared = || {
            let field = &Field::nth(0);
            chain
                .tail(field)
                .map(|tail| tail[0][0].gcd(&tail[1][1], field))
        };
        // A second thread takes the next prime meanwhile.
        let (shared, _) = work::join(chain.nanos(), shared, || chain.tail(&Field::nth(1)));
        let shared = shared.unwrap_or_else(ModPoly::one);
        let certificate = chain.known_tail(&Field::nth(0)).and_then(|tail| {
            let first = &tail[0][0];
            let special = shared.len() > FEW_COLUMNS || 2 * first.len() < chain.pair.points();
            special.then(|| Search::new(f, g, &chain.pair, first).run())?
        });
        let resultant = certificate.map(|Certificate { resultant, degrees }| {
            (chain.pair, chain.certified) = (Pair::new(f, g).with_degrees(degrees), true);
            resultant
        });
        for k in chain.common_gcd_degrees(&shared).into_iter().flatten() {
            chain.wanted.resize(k + 1, 0);
            chain.wanted[k - 1..].copy_from_slice(&[k, k + 1]);
            chain.tails().clear();
        }
        let resultant = resultant.unwrap_or_else(|| chain.resultant_by_bound());
        (chain, resultant)
    }

    fn resultant_by_bound(&self) -> Resultant {
        let image = |_, field: &Field| Some(self.tail(field)?[0][0].clone());
        let resultant = self.pair.resultant(image);
        work::Phase::start("squarefree parts", None);
        Resultant {
            factors: resultant.squarefree_with(|field| Some(self.known_tail(field)?[0][0].clone())),
            guard: resultant.into_coeffs().pop().unwrap_or_default(),
        }
    }

    /// A rough cost of one tail.
    pub fn nanos(&self) -> u64 {
        self.pair.nanos()
    }

    /// The tail modulo a prime, unless the prime divides an initial.
    pub fn tail(&self, field: &Field) -> Option<Arc<Tail>> {
        self.known_tail(field).or_else(|| {
            let tail = Arc::new(self.select(field, &self.wanted)?);
            let words: usize = tail.iter().flatten().map(ModPoly::len).sum();
            if self.tails().len().saturating_mul(words) < KEPT_WORDS {
                self.tails().insert(field.prime(), Arc::clone(&tail));
            }
            Some(tail)
        })
    }

    /// Up to this degree, a factor with this exponent is not worth a new tail.
    pub fn few_columns(&self, exponent: usize) -> usize {
        let likely_gcd = exponent.isqrt();
        if likely_gcd < self.wanted.len() {
            self.few()
        } else {
            FEW_COLUMNS.max(likely_gcd)
        }
    }

    /// [`FEW_COLUMNS`], or less when a tail takes few points.
    fn few(&self) -> usize {
        match self.certified {
            true => FEW_COLUMNS.min(self.pair.points() / POINTS_PER_COLUMN),
            false => FEW_COLUMNS,
        }
    }

    /// The tail, if it costs nothing.
    pub fn known_tail(&self, field: &Field) -> Option<Arc<Tail>> {
        self.tails().get(&field.prime()).cloned()
    }

    fn tails(&self) -> MutexGuard<'_, HashMap<u64, Arc<Tail>>> {
        self.tails.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn select(&self, field: &Field, wanted: &[usize]) -> Option<Tail> {
        let mut tail = self.pair.select(field, wanted)?;
        if tail.len() < wanted.len() {
            tail.push(self.g.reduce(field));
        }
        Some(tail)
    }

    /// The degrees above 1, rising, that the gcd of f and g has above more than a few roots of
    /// `shared`, modulo the first prime. They decide speed alone.
    fn common_gcd_degrees(&self, shared: &ModPoly) -> Option<Vec<usize>> {
        let field = &Field::nth(0);
        if shared.len() <= FEW_COLUMNS {
            return None;
        }
        let radical = shared.div(&shared.gcd(&shared.derivative(field), field), field);
        let initial = |poly: &BiPoly| Some(poly.initial()?.reduce(field));
        let at_infinity = radical.gcd(&initial(self.f)?.gcd(&initial(self.g)?, field), field);
        let mut open = radical.div(&at_infinity, field);
        let (mut principal, mut degrees) = (Tail::new(), Vec::new());
        for k in 2..self.g.coeffs().len() {
            // Euclid from the top costs no more than a tail, if the roots are no more than k.
            if open.len() <= FEW_COLUMNS.max(k) + 1 {
                break;
            }
            if k >= principal.len() {
                let mut wanted = vec![0; k];
                wanted.resize(FIRST_DEPTH * (k - 1) + 1, 1);
                principal = self.select(field, &wanted)?;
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
