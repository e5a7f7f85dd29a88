//! Polynomials over a number field that lies in the complex numbers, and their roots.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use poly_core::{MultiPoly, UniPoly};

use crate::arithmetic::{Ball, Evaluator, Size, sharpened};
use crate::complex::{Disc, isolate_all, isolate_balls};
use crate::real::isolate_enclosed;
use crate::root::{Kind, Root};
use crate::row::Row;

/// With no more roots than this, all of them cost less than the real ones alone.
const FEW_ROOTS: usize = 11;

/// A number field with a complex value for each generator. The generators are the first variables
/// of its polynomials, and x and y follow.
pub trait Embedding: Debug + Send + Sync + RefUnwindSafe {
    /// The number of generators.
    fn generator_count(&self) -> usize;

    /// For each power of y, the coefficients in x, to about `precision` bits.
    fn rows(&self, poly: &MultiPoly, precision: u64) -> Vec<Vec<Ball>>;

    /// Whether only real generators occur in `poly`.
    fn is_plainly_real(&self, poly: &MultiPoly) -> bool;

    /// The squarefree integer polynomial with the roots of a polynomial in x and of its conjugates.
    fn norm(&self, poly: &MultiPoly) -> UniPoly;
}

/// The values of the generators, if there are any.
pub(crate) fn generators(field: Option<&dyn Embedding>, precision: u64) -> Vec<Ball> {
    field.map_or(Vec::new(), |field| {
        let value = |i| field.rows(&MultiPoly::variable(i), precision)[0].swap_remove(0);
        (0..field.generator_count()).map(value).collect()
    })
}

/// Whether two roots of a squarefree polynomial are the same, unless their balls are too wide.
///
/// If its `derivative` keeps away from zero on a disc that holds both, the polynomial is one to one
/// there.
pub(crate) fn is_same_root<'a>(
    [a, b]: [&Ball; 2],
    precision: u64,
    derivative: impl FnOnce() -> &'a Evaluator,
) -> Option<bool> {
    if a.is_disjoint(b) {
        return Some(false);
    }
    let both = (a.clone()).with_radius(a.offset(b).upper() + a.radius + b.radius);
    let slope = derivative().value(&both, precision);
    slope.excludes_zero().then_some(true)
}

/// Whether a root of a squarefree integer polynomial is real, unless its ball is too wide.
pub fn is_real_root<'a>(
    ball: &Ball,
    precision: u64,
    derivative: impl FnOnce() -> &'a Evaluator,
) -> Option<bool> {
    is_same_root([ball, &ball.clone().conjugate()], precision, derivative)
}

/// As `get_or_init`, for work that runs on rayon, where a thread must not wait for itself.
pub(crate) fn once<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

/// A polynomial in x and y over an [`Embedding`].
#[derive(Debug)]
pub struct Embedded {
    field: Arc<dyn Embedding>,
    poly: MultiPoly,
    /// Whether its coefficients are known to be real.
    pub(crate) real: bool,
    /// The coefficients, by their precision.
    known: Mutex<BTreeMap<u64, Arc<Vec<Vec<Ball>>>>>,
    norm_derivative: OnceLock<Evaluator>,
}

impl Embedded {
    /// Prepares `poly`.
    pub fn new(field: Arc<dyn Embedding>, poly: MultiPoly) -> Arc<Self> {
        Arc::new(Self {
            real: field.is_plainly_real(&poly),
            field,
            poly,
            known: Mutex::default(),
            norm_derivative: OnceLock::new(),
        })
    }

    pub(crate) fn terms(&self) -> usize {
        self.poly.terms().len()
    }

    /// The degree in x, for the `axis` 0, or in y.
    pub(crate) fn degree(&self, axis: usize) -> usize {
        (self.poly.degree(self.field.generator_count() + axis)).unwrap_or(0)
    }

    /// As [`Embedding::rows`].
    pub(crate) fn rows(&self, precision: u64) -> Arc<Vec<Vec<Ball>>> {
        let precision = precision.next_multiple_of(64);
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(rows) = known().get(&precision) {
            return Arc::clone(rows);
        }
        let rows = Arc::new(self.field.rows(&self.poly, precision));
        known().insert(precision, Arc::clone(&rows));
        rows
    }

    /// The derivative of the norm of a polynomial in x.
    pub(crate) fn norm_derivative(&self) -> &Evaluator {
        let derivative = || Evaluator::new(self.field.norm(&self.poly).derivative());
        once(&self.norm_derivative, derivative)
    }

    /// The roots of a squarefree polynomial in x, none of which is rational. If they are `paired`,
    /// the polynomial is real and those below the axis are left out.
    pub(crate) fn roots(self: &Arc<Self>, real_only: bool, paired: bool) -> Vec<Root> {
        let p = Arc::new(Row::new(self, 0));
        let discs = if real_only && self.real && self.degree(0) > FEW_ROOTS {
            // Twice the bits that cancel are needed, and those grow with the range of the coefficients.
            let rough = self.rows(64);
            let sizes = rough[0]
                .iter()
                .map(Ball::upper)
                .filter(|size| !size.is_zero());
            let extremes = |[low, high]: [i64; 2], e: i64| [low.min(e), high.max(e)];
            let [low, high] = sizes
                .map(Size::exponent)
                .fold([i64::MAX, i64::MIN], extremes);
            sharpened(64 + 3 * high.abs_diff(low), |precision| {
                isolate_enclosed(&self.rows(precision)[0], precision)
            })
        } else if self.degree(0) == 1 {
            sharpened(64, |precision| {
                isolate_balls(&self.rows(precision)[0], precision)
            })
        } else {
            isolate_all(p.as_ref()).expect("the coefficients have any precision")
        };
        let is_real = |disc: &mut Disc| {
            sharpened(0, |bits| {
                disc.refine(p.as_ref(), bits, u64::MAX);
                is_real_root(&disc.ball, bits, || self.norm_derivative())
            })
        };
        let root = |mut disc: Disc| {
            let real = if self.real {
                disc.is_real()
            } else {
                is_real(&mut disc)
            };
            let wanted = real || !real_only && (!paired || disc.ball.im.is_positive());
            wanted.then(|| Root::simple(Kind::Embedded(disc, real, Arc::clone(&p))))
        };
        discs.into_iter().filter_map(root).collect()
    }
}
