//! The public face: rings, reduced bases and traces.

use poly_core::internal::{Field, Level};
use poly_core::{Integer, LimitExceeded, Limits, MultiPoly, work};

use crate::f4::Run;

/// Why there is no basis.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This modulus does not suit.
    #[error("{0} is not an odd prime below 2^50")]
    Modulus(u64),
    /// The variable of this index occurs, and the ring has fewer.
    #[error("the ring has no variable of index {0}")]
    ExtraVariable(usize),
    /// A step would pass the memory limit, or the total degree 32,767.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// Polynomials modulo a prime, in the degree reverse lexicographic order with x₀ < x₁ < ….
#[derive(Clone, Debug)]
pub struct ModularRing {
    variables: usize,
    prime: u64,
    limits: Limits,
    level: Level,
}

/// A reduced Gröbner basis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    polynomials: Vec<MultiPoly>,
    leading: Vec<Vec<u32>>,
    variables: usize,
}

/// The steps of F4 that gave a basis modulo one prime.
#[derive(Debug)]
pub struct Trace {
    run: Run,
    limits: Limits,
}

fn check_prime(prime: u64) -> Result<(), Error> {
    let fits = (3..1 << 50).contains(&prime) && machine_prime::is_prime(prime);
    fits.then_some(()).ok_or(Error::Modulus(prime))
}

impl ModularRing {
    /// The ring of the first `variables` variables, with the default limits.
    ///
    /// # Errors
    ///
    /// [`Error::Modulus`] unless `prime` is an odd prime below 2^50.
    pub fn new(variables: usize, prime: u64) -> Result<Self, Error> {
        check_prime(prime)?;
        Ok(Self {
            variables,
            prime,
            limits: Limits::new(),
            level: Level::current(),
        })
    }

    /// Sets the limits, of which that on memory counts.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Sets the instruction set.
    #[doc(hidden)]
    #[must_use]
    pub fn level(mut self, level: Level) -> Self {
        self.level = level;
        self
    }

    /// The reduced basis of the ideal of some integer polynomials, modulo the prime.
    ///
    /// # Errors
    ///
    /// [`Error::ExtraVariable`] and [`Error::Limit`].
    pub fn basis(&self, generators: &[MultiPoly]) -> Result<Basis, Error> {
        Ok(self.trace(generators)?.basis())
    }

    /// The same work, kept so that it can be repeated for other primes.
    ///
    /// # Errors
    ///
    /// As [`basis`](Self::basis).
    pub fn trace(&self, generators: &[MultiPoly]) -> Result<Trace, Error> {
        let greatest = generators.iter().filter_map(MultiPoly::main_variable).max();
        if let Some(index) = greatest.filter(|&index| index >= self.variables) {
            return Err(Error::ExtraVariable(index));
        }
        let (field, limits) = (Field::with_level(self.prime, self.level), self.limits);
        let run = work::within(&limits, || Run::new(generators, self.variables, field))?;
        Ok(Trace { run, limits })
    }
}

impl Run {
    /// The basis modulo the prime of the run.
    pub fn basis(&self) -> Basis {
        self.written(&self.tails(&self.basis_elements()), &self.field)
    }

    fn basis_elements(&self) -> Vec<usize> {
        self.pairs.leads.iter().map(|l| l.element).collect()
    }

    fn written(&self, tails: &[u64], field: &Field) -> Basis {
        let mut tails = tails.iter();
        let polynomial = |element: usize| {
            let monomials = self.elements[element].monomials.iter();
            let coefficients = [1].into_iter().chain(tails.by_ref().map(|&c| field.neg(c)));
            let terms = monomials.zip(coefficients);
            MultiPoly::from_terms(terms.map(|(&m, c)| (self.table.exponents(m), c.into())))
        };
        Basis {
            polynomials: self.basis_elements().into_iter().map(polynomial).collect(),
            leading: self.leading_monomials(),
            variables: self.table.variables(),
        }
    }
}

impl Trace {
    /// The basis modulo the prime of the ring.
    pub fn basis(&self) -> Basis {
        self.run.basis()
    }

    /// The bases modulo other primes, or `None` for a prime where a pivot vanishes or a zero does
    /// not.
    ///
    /// Each polynomial is in the ideal. Rows that reduced to zero are not tried again, so they form
    /// its Gröbner basis unless the ring's prime is one of finitely many unlucky ones.
    ///
    /// # Errors
    ///
    /// [`Error::Modulus`] and [`Error::Limit`].
    pub fn replay(&self, primes: &[u64]) -> Result<Vec<Option<Basis>>, Error> {
        primes.iter().try_for_each(|&prime| check_prime(prime))?;
        let (level, elements) = (self.run.field.level(), self.run.basis_elements());
        let batches = Vec::from_iter(primes.chunks(level.width()));
        let batch = |i: usize| {
            let fields = Vec::from_iter(batches[i].iter().map(|&p| Field::with_level(p, level)));
            let tails = self.run.replay(&fields, &elements).into_iter().zip(&fields);
            Vec::from_iter(tails.map(|(tails, field)| Some(self.run.written(&tails?, field))))
        };
        let bases = work::within(&self.limits, || {
            let lanes = level.width() * work::threads().min(batches.len());
            work::reserve((self.run.bytes() + lanes * self.run.replay_bytes()) as u64);
            work::map(batches.len(), self.run.replay_products() as u64, batch)
        })?;
        Ok(bases.into_iter().flatten().collect())
    }
}

impl Basis {
    /// The polynomials, by ascending leading monomial. Each is monic, with coefficients from 0 to
    /// the prime less 1.
    pub fn polynomials(&self) -> &[MultiPoly] {
        &self.polynomials
    }

    /// The leading monomial of each polynomial, as one exponent for each variable.
    pub fn leading_monomials(&self) -> &[Vec<u32>] {
        &self.leading
    }

    /// The dimension of the set of zeros, or `None` if it is empty.
    pub fn dimension(&self) -> Option<usize> {
        Some(self.dimension_and_degree()?.0)
    }

    /// The degree of the ideal. In dimension 0 it counts the zeros with their multiplicities, and it
    /// is 0 if there are none.
    pub fn degree(&self) -> Integer {
        self.dimension_and_degree().unwrap_or_default().1
    }

    fn dimension_and_degree(&self) -> Option<(usize, Integer)> {
        crate::hilbert::dimension_and_degree(self.leading.clone(), self.variables)
    }
}
