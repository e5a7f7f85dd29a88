//! A number field inside the complex numbers: balls about the principal values.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
pub(super) use mptd_roots::internal::sharpened;
use mptd_roots::internal::{Ball, Evaluator, ball_roots, is_real_root};
use mpvariety::algebraic::NumberField;
use poly_core::text::Radical;
use poly_core::{MultiPoly, UniPoly, work};

/// Values are computed to a multiple of this many bits.
const PRECISION_STEP: u64 = 64;

/// The field of the algebraic constants of a system, with a value for each generator.
#[derive(Debug)]
pub(crate) struct Field {
    numbers: NumberField,
    generators: Vec<Radical>,
    branches: Vec<Branch>,
    /// By their precision.
    known: Mutex<HashMap<u64, Arc<Values>>>,
}

/// What a radicand is, which tells its principal root from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Branch {
    /// The root is positive too.
    Positive,
    /// The root of this index m has the argument pi / m.
    Negative(u32),
    /// The root has a greater real part than the others.
    Complex,
}

/// The products of powers of the generators, to one precision.
#[derive(Debug)]
pub(super) struct Values {
    /// The degree of each generator over those before.
    degrees: Vec<usize>,
    basis: Vec<Ball>,
    precision: u64,
}

impl Branch {
    /// Which of some `roots` of the radicand is the principal one, unless they are too wide.
    pub fn principal(self, roots: &[Ball], precision: u64) -> Option<usize> {
        // A turn by less than pi / m takes the root above the axis ahead of its conjugate.
        let turn = match self {
            Self::Negative(index) => Ball::complex(index.into(), (-1).into(), 0),
            _ => Ball::point(1.into(), 0),
        };
        let turned = roots.iter().map(|z| z.mul(&turn, precision)).collect_vec();
        let best = (turned.iter().map(|z| z.rational_parts())).position_max()?;
        let lead = |z: &Ball| turned[best].clone().add(z.clone().neg(), precision).sign();
        let mut others = turned.iter().enumerate().filter(|&(i, _)| i != best);
        others
            .all(|(_, z)| lead(z) == Some(Ordering::Greater))
            .then_some(best)
    }
}

impl Field {
    pub(super) fn rational() -> Self {
        Self {
            numbers: NumberField::rational(),
            generators: Vec::new(),
            branches: Vec::new(),
            known: Mutex::default(),
        }
    }

    pub(super) fn adjoin(
        mut self,
        generator: Radical,
        minimal: &MultiPoly,
        branch: Branch,
    ) -> Self {
        self.generators.push(generator);
        self.branches.push(branch);
        Self {
            numbers: self.numbers.adjoin(minimal),
            known: Mutex::default(),
            ..self
        }
    }

    /// The radicals that raise the degree. Each radicand is in those before, over a positive integer.
    pub fn generators(&self) -> &[Radical] {
        &self.generators
    }

    /// The same field, without its values.
    pub fn numbers(&self) -> &NumberField {
        &self.numbers
    }

    /// Which generators are real. Those are positive.
    pub fn real_generators(&self) -> Vec<bool> {
        (self
            .branches
            .iter()
            .map(|&branch| branch == Branch::Positive))
        .collect()
    }

    /// Whether only real generators occur in `poly`.
    pub(super) fn is_plainly_real(&self, poly: &MultiPoly) -> bool {
        let mut degrees = poly.degrees().into_iter().zip(self.real_generators());
        degrees.all(|(degree, real)| real || degree == 0)
    }

    /// The derivative that [`is_real_root`] needs for the roots of a polynomial in x.
    fn slope(&self, poly: &MultiPoly) -> Evaluator {
        Evaluator::new(UniPoly::derivative(&self.numbers.norm(poly)))
    }

    /// Whether a polynomial in the generators is real.
    pub(super) fn is_real(&self, number: &MultiPoly) -> bool {
        let (known, x) = (std::cell::OnceCell::new(), self.generators.len());
        let slope = || known.get_or_init(|| self.slope(&(MultiPoly::variable(x) - number)));
        let attempt =
            |precision| is_real_root(&self.values(precision).number(number), precision, slope);
        self.is_plainly_real(number) || sharpened(0, attempt)
    }

    /// The coefficients of `poly` as a polynomial in the variables after the generators.
    pub(super) fn coefficients(&self, poly: &MultiPoly) -> Vec<MultiPoly> {
        let end = |exponents: &[u32]| self.generators.len().min(exponents.len());
        let terms = poly.terms().map(|(e, c)| (e.split_at(end(e)), c));
        let terms = terms.collect_vec();
        let groups = terms.chunk_by(|a, b| a.0.1 == b.0.1);
        let numbers = groups.map(|group| group.iter().map(|&((e, _), c)| (e, c.clone())));
        numbers.map(MultiPoly::from_terms).collect()
    }

    /// A certified ball about each generator.
    #[cfg(feature = "solve")]
    pub fn generator_values(&self, precision: u64) -> Vec<Ball> {
        let values = self.values(precision);
        let generators = (0..self.generators.len()).map(MultiPoly::variable);
        generators.map(|poly| values.number(&poly)).collect()
    }

    /// Certified balls, with at least `precision` bits in each generator.
    pub(super) fn values(&self, precision: u64) -> Arc<Values> {
        let precision = precision.next_multiple_of(PRECISION_STEP);
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(values) = known().get(&precision) {
            return Arc::clone(values);
        }
        let values = Arc::new(self.first_values(self.generators.len(), precision));
        known().insert(precision, Arc::clone(&values));
        values
    }

    fn first_values(&self, count: usize, precision: u64) -> Values {
        let Some(last) = count.checked_sub(1) else {
            return Values {
                degrees: Vec::new(),
                basis: vec![Ball::point(1.into(), 0)],
                precision,
            };
        };
        let (branch, minimal) = (self.branches[last], &self.numbers.tower()[last]);
        let (mut values, mut root, degree) = sharpened(precision, |finer| {
            let values = self.first_values(last, finer);
            let roots = values.roots(minimal, false, precision)?;
            let mut roots = roots.into_iter().map(|(ball, _)| ball).collect_vec();
            let (best, degree) = (branch.principal(&roots, finer)?, roots.len());
            Some((values, roots.swap_remove(best), degree))
        });
        if branch == Branch::Positive {
            root = root.on_axis();
        }
        let below = values.basis.len();
        for i in 0..below * (degree - 1) {
            values.basis.push(values.basis[i].mul(&root, precision + 8));
        }
        values.degrees.push(degree);
        Values {
            precision,
            ..values
        }
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.generators == other.generators
    }
}

impl Eq for Field {}

impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.generators.hash(state);
    }
}

impl Values {
    /// For each power of y, the coefficients in x.
    pub fn rows(&self, poly: &MultiPoly) -> Vec<Vec<Ball>> {
        let count = self.degrees.len();
        let mut rows = vec![Vec::new(); poly.degree(count + 1).unwrap_or(0) + 1];
        for (exponents, c) in poly.terms() {
            work::checkpoint();
            let at = |i: usize| exponents.get(i).map_or(0, |&e| e as usize);
            let element = (0..count).rfold(0, |index, i| index * self.degrees[i] + at(i));
            let term = self.basis[element].mul(&Ball::point(c.clone(), 0), self.precision);
            let row = &mut rows[at(count + 1)];
            row.resize(row.len().max(at(count) + 1), Ball::ZERO);
            row[at(count)] = term.add(row[at(count)].clone(), self.precision);
        }
        rows
    }

    /// The value of a polynomial in the generators.
    pub fn number(&self, poly: &MultiPoly) -> Ball {
        self.rows(poly)[0].pop().unwrap_or(Ball::ZERO)
    }

    /// The roots of a squarefree polynomial in x that does not vanish at 0, to `bits` bits, unless
    /// these values are too wide. If it is `real`, each comes with whether that is.
    pub fn roots(&self, poly: &MultiPoly, real: bool, bits: u64) -> Option<Vec<(Ball, bool)>> {
        ball_roots(&self.rows(poly)[0], real, bits, self.precision)
    }
}
