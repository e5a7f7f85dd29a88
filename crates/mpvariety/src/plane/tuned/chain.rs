//! The end of the subresultant chain modulo each prime, as deep as the system needs it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use poly_core::internal::{Field, ModPoly};
use poly_core::{BiPoly, UniPoly, work};
use prs::modular::Pair;

/// Above a factor of at most this degree, Euclid from the top of the chain is as cheap as its end.
pub(super) const FEW_COLUMNS: usize = 6;

/// The most subresultants that are kept. Their memory grows as the square.
const MAX_DEPTH: usize = 16;

/// `S_0, S_1, ...`, each as its coefficients in y. If it reaches the degree of g, it ends with g.
pub(super) type Tail = Vec<Vec<ModPoly>>;

/// Two coprime polynomials with no content and `deg f >= deg g > 0` in y.
pub(super) struct Chain<'a> {
    pub f: &'a BiPoly,
    pub g: &'a BiPoly,
    pair: Pair<'a>,
    depth: usize,
    /// By the index of the prime.
    tails: Mutex<HashMap<usize, Arc<Tail>>>,
}

impl<'a> Chain<'a> {
    /// The chain and its exact resultant.
    pub fn new(f: &'a BiPoly, g: &'a BiPoly) -> (Self, UniPoly) {
        let mut chain = Self {
            f,
            g,
            pair: Pair::new(f, g, 1),
            depth: 1,
            tails: Mutex::default(),
        };
        chain.depth = chain.useful_depth();
        let resultant = chain
            .pair
            .resultant(|index, field| Some(chain.tail(index, field)?[0][0].clone()));
        (chain, resultant)
    }

    /// A rough cost of one tail.
    pub fn nanos(&self) -> u64 {
        self.pair.nanos()
    }

    /// The tail modulo the prime of this index, unless the prime divides an initial.
    pub fn tail(&self, index: usize, field: &Field) -> Option<Arc<Tail>> {
        self.known_tail(index)
            .or_else(|| self.compute(index, field, self.depth))
    }

    /// The tail, if it costs nothing.
    pub fn known_tail(&self, index: usize) -> Option<Arc<Tail>> {
        let deep_enough = |tail: &&Arc<Tail>| tail.len() > self.depth;
        self.tails().get(&index).filter(deep_enough).cloned()
    }

    fn tails(&self) -> MutexGuard<'_, HashMap<usize, Arc<Tail>>> {
        self.tails.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn compute(&self, index: usize, field: &Field, depth: usize) -> Option<Arc<Tail>> {
        let mut tail = self.pair.tail(field, depth)?;
        if tail.len() <= depth {
            tail.push(self.g.reduce(field));
        }
        let tail = Arc::new(tail);
        self.tails().insert(index, Arc::clone(&tail));
        Some(tail)
    }

    /// The depth past which the first prime shows only a few roots of the resultant with larger
    /// fibres. It decides speed alone.
    fn useful_depth(&self) -> usize {
        let pilot = || {
            let field = &Field::nth(0);
            let mut tail = self.compute(0, field, 1)?;
            let shared = tail[0][0].gcd(&tail[1][1], field);
            if shared.len() <= FEW_COLUMNS {
                return None;
            }
            let radical = shared.div(&shared.gcd(&shared.derivative(field), field), field);
            let initial = |poly: &BiPoly| Some(poly.initial()?.reduce(field));
            let at_infinity = radical.gcd(&initial(self.f)?.gcd(&initial(self.g)?, field), field);
            let (mut open, mut useful) = (radical.div(&at_infinity, field), 1);
            for j in 2..=MAX_DEPTH.min(self.g.degree_y()?) {
                if open.len() <= FEW_COLUMNS + 1 {
                    break;
                }
                if j >= tail.len() {
                    tail = self.compute(0, field, 2 * j)?;
                }
                let still_open = open.gcd(&tail[j][j], field);
                if still_open.len() + FEW_COLUMNS.min(j - 1) < open.len() {
                    useful = j;
                }
                open = still_open;
            }
            Some(useful)
        };
        // A second thread takes the next prime meanwhile.
        let (depth, _) = work::join(self.nanos(), pilot, || self.compute(1, &Field::nth(1), 1));
        depth.unwrap_or(1)
    }
}
