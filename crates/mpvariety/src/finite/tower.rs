//! Arithmetic modulo a prime and a monic triangular set, by Kronecker substitution and the recursive
//! reduction of Li, Moreno Maza and Schost.

use std::ops::Range;

use poly_core::internal::{Field, ModPoly, Modulus};
use poly_core::work;

/// A modulus of at most this degree reduces term by term, with no set-up.
const SMALL_DEGREE: usize = 4;

/// The ring F_p[x₁, …, xₖ]/(T₁, …, Tₖ), where each Tᵢ is monic of degree at least 2 in xᵢ.
///
/// An element is the list of all its coefficients, with the exponent of x₁ running fastest. So it is
/// also a polynomial in xₖ over the ring below, which is written as its coefficients in a row.
#[derive(Debug)]
pub(super) struct Tower<'a> {
    pub field: &'a Field,
    top: Option<Box<Extension<'a>>>,
    /// The dimension over F_p.
    size: usize,
    /// The room that Kronecker substitution gives an element.
    stride: usize,
}

#[derive(Debug)]
struct Extension<'a> {
    below: Tower<'a>,
    degree: usize,
    /// With its leading 1.
    polynomial: Vec<u64>,
    divisor: Reduction,
}

#[derive(Debug)]
enum Reduction {
    Small,
    Univariate(Modulus),
    /// The quotient of x^(2 degree - 2) by the polynomial.
    Reciprocal(Vec<u64>),
}

pub(super) fn is_zero(words: &[u64]) -> bool {
    words.iter().all(|&word| word == 0)
}

fn trimmed(words: &[u64]) -> &[u64] {
    &words[..words.iter().rposition(|&w| w != 0).map_or(0, |i| i + 1)]
}

impl<'a> Tower<'a> {
    /// The prime field.
    pub fn new(field: &'a Field) -> Self {
        Self {
            field,
            top: None,
            size: 1,
            stride: 1,
        }
    }

    /// Adjoins a root of the monic polynomial with this `tail`, of degree at least 2.
    pub fn extended(self, tail: &[u64]) -> Self {
        let (field, size, degree) = (self.field, self.size, tail.len() / self.size);
        let polynomial = [tail, &self.one()].concat();
        let divisor = match self.top {
            None if degree <= SMALL_DEGREE => Reduction::Small,
            None => Reduction::Univariate(Modulus::new(ModPoly::new(polynomial.clone()), field)),
            Some(_) => Reduction::Reciprocal(self.reciprocal(&polynomial, degree - 1)),
        };
        Self {
            field,
            size: size * degree,
            stride: self.stride * (2 * degree - 1),
            top: Some(Box::new(Extension {
                below: self,
                degree,
                polynomial,
                divisor,
            })),
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// An element of a ring further down, or a constant, as one of this ring.
    pub fn embedded(&self, element: &[u64]) -> Vec<u64> {
        let mut words = element.to_vec();
        words.resize(self.size, 0);
        words
    }

    pub fn one(&self) -> Vec<u64> {
        self.embedded(&[1])
    }

    /// The root that was adjoined last.
    pub fn generator(&self) -> Vec<u64> {
        let mut words = vec![0; self.size];
        words[self.top.as_ref().map_or(0, |top| top.below.size)] = 1;
        words
    }

    /// The derivative of the last polynomial in its own variable.
    pub fn derivative(&self) -> Vec<u64> {
        let Some(top) = &self.top else {
            return self.one();
        };
        let mut words = top.polynomial[top.below.size..].to_vec();
        let exponents = Vec::from_iter((0..self.size).map(|i| (1 + i / top.below.size) as u64));
        self.field.mul_slice(&mut words, &exponents);
        words
    }

    /// The product. A factor may lack zeros at its end, or be of a ring further down.
    pub fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.product(a, b, 0..1)
    }

    /// Some coefficients of the product of two polynomials over this ring.
    pub fn product(&self, a: &[u64], b: &[u64], range: Range<usize>) -> Vec<u64> {
        let (a, b) = (trimmed(a), trimmed(b));
        if self.top.is_none() {
            return self.field.product(a, b, range);
        }
        let wide = range.start * self.stride..range.end * self.stride;
        work::reserve(24 * wide.end as u64);
        let wide = (self.field).product(&self.spread(a), &self.spread(b), wide);
        let mut result = vec![0; range.len() * self.size];
        for (wide, element) in wide.chunks(self.stride).zip(result.chunks_mut(self.size)) {
            self.reduce(wide, element);
        }
        result
    }

    /// Kronecker's substitution, which leaves room for the degrees of a product.
    fn spread(&self, polynomial: &[u64]) -> Vec<u64> {
        let mut wide = vec![0; polynomial.len().div_ceil(self.size) * self.stride];
        self.spread_into(polynomial, &mut wide);
        wide.truncate(trimmed(&wide).len());
        wide
    }

    fn spread_into(&self, polynomial: &[u64], wide: &mut [u64]) {
        for (element, wide) in polynomial
            .chunks(self.size)
            .zip(wide.chunks_mut(self.stride))
        {
            match self.top.as_deref() {
                Some(top) if top.below.top.is_some() => top.below.spread_into(element, wide),
                _ => wide[..element.len()].copy_from_slice(element),
            }
        }
    }

    /// Writes the remainder of a spread product over the zeros of `element`.
    fn reduce(&self, wide: &[u64], element: &mut [u64]) {
        let (field, wide) = (self.field, trimmed(wide));
        let Some(top) = self.top.as_deref().filter(|_| wide.len() > 1) else {
            return element[..wide.len()].copy_from_slice(wide);
        };
        let (below, degree) = (&top.below, top.degree);
        match &top.divisor {
            Reduction::Small => {
                let mut rest = [0; 2 * SMALL_DEGREE];
                rest[..wide.len()].copy_from_slice(wide);
                for high in (degree..wide.len()).rev() {
                    for (i, &c) in (high - degree..high).zip(&top.polynomial) {
                        rest[i] = field.sub(rest[i], field.mul(rest[high], c));
                    }
                }
                element.copy_from_slice(&rest[..degree]);
            }
            Reduction::Univariate(modulus) => {
                let rest = modulus.reduce(ModPoly::new(wide.to_vec()), field);
                element[..rest.len()].copy_from_slice(rest.coeffs());
            }
            Reduction::Reciprocal(reciprocal) => {
                work::checkpoint();
                let mut rest = vec![0; (2 * degree - 1) * below.size];
                for (wide, element) in wide.chunks(below.stride).zip(rest.chunks_mut(below.size)) {
                    below.reduce(wide, element);
                }
                let (low, high) = rest.split_at(self.size);
                element.copy_from_slice(low);
                if !is_zero(high) {
                    let quotient = match degree {
                        2 => high.to_vec(),
                        _ => below.product(high, reciprocal, degree - 2..2 * degree - 3),
                    };
                    let tail = &top.polynomial[..self.size];
                    field.sub_slice(element, &below.product(&quotient, tail, 0..degree));
                }
            }
        }
    }

    fn reversed(&self, polynomial: &[u64]) -> Vec<u64> {
        polynomial.rchunks(self.size).flatten().copied().collect()
    }

    /// The first terms of the inverse of a monic polynomial in falling powers, lowest first, by
    /// Newton's iteration.
    fn reciprocal(&self, polynomial: &[u64], terms: usize) -> Vec<u64> {
        let (reversed, mut series) = (self.reversed(polynomial), self.one());
        while series.len() < terms * self.size {
            let known = series.len() / self.size;
            let wanted = terms.min(2 * known);
            let error = self.product(&reversed, &series, known..wanted);
            let correction = self.product(&series, &error, 0..wanted - known);
            series.extend(correction.into_iter().map(|c| self.field.neg(c)));
        }
        self.reversed(&series)
    }

    /// The inverse of a unit. `None` for a zero divisor, and for a few unlucky primes.
    pub fn inverse(&self, element: &[u64]) -> Option<Vec<u64>> {
        let (field, element) = (self.field, trimmed(element));
        let Some(top) = &self.top else {
            return Some(vec![field.inv(*element.first()?)]);
        };
        let below = &top.below;
        if element.len() <= below.size {
            return Some(self.embedded(&below.inverse(element)?));
        }
        if below.top.is_none() {
            let [element, modulus] = [element, &top.polynomial].map(|p| ModPoly::new(p.to_vec()));
            return Some(element.inverse(&modulus, field)?.into_padded(self.size));
        }
        // The ring below need not be a field. For a random multiple, each step of Euclid's algorithm
        // lowers the degree by one, and its leading coefficient is a unit.
        let mut rng = fastrand::Rng::with_seed(field.prime());
        let random = Vec::from_iter((0..self.size).map(|_| rng.u64(..field.prime())));
        let mut older = [top.polynomial.clone(), vec![0; self.size]];
        let mut newer = [self.mul(element, &random), below.one()];
        for degree in (0..top.degree).rev() {
            work::checkpoint();
            let at = |i: usize| i * below.size..(i + 1) * below.size;
            let scale = below.inverse(&newer[0][at(degree)])?;
            if degree == 0 {
                return Some(self.mul(&self.mul(&newer[1], &scale), &random));
            }
            let high = below.mul(&older[0][at(degree + 1)], &scale);
            let mut next = older[0][at(degree)].to_vec();
            field.sub_slice(&mut next, &below.mul(&high, &newer[0][at(degree - 1)]));
            let quotient = [below.mul(&next, &scale), high].concat();
            for (i, terms) in [degree, top.degree - degree + 1].into_iter().enumerate() {
                older[i].resize(terms * below.size, 0);
                field.sub_slice(
                    &mut older[i],
                    &below.product(&quotient, &newer[i], 0..terms),
                );
            }
            std::mem::swap(&mut older, &mut newer);
        }
        None
    }

    /// The tail of the monic polynomial over this ring whose roots have the power sums s₀, s₁, …, s_d.
    ///
    /// Newton's identities are k·c_k = −(s₁c_(k−1) + … + s_k c₀), where c_k goes with x^(d−k).
    pub fn with_power_sums(&self, sums: &[u64]) -> Vec<u64> {
        let count = sums.len() / self.size;
        let mut scales = Vec::from_iter((0..count as u64).map(|k| self.field.neg(k.max(1))));
        self.field.invert_slice(&mut scales);
        let mut falling = vec![0; sums.len()];
        falling[0] = self.field.neg(1);
        self.newton(sums, &mut falling, &scales);
        self.reversed(&falling[self.size..])
    }

    /// Completes a stretch of the c_k, which hold what the earlier ones add to their sums.
    fn newton(&self, sums: &[u64], stretch: &mut [u64], scales: &[u64]) {
        if let [scale] = scales {
            return stretch
                .iter_mut()
                .for_each(|c| *c = self.field.mul(*c, *scale));
        }
        let half = scales.len() / 2;
        let (low, high) = stretch.split_at_mut(half * self.size);
        self.newton(sums, low, &scales[..half]);
        let sums = &sums[..scales.len() * self.size];
        (self.field).add_slice(high, &self.product(low, sums, half..scales.len()));
        self.newton(sums, high, &scales[half..]);
    }

    /// The element c·T₁′⋯Tₖ′, from the traces of c times each monomial. The set must be squarefree.
    ///
    /// In one variable, c·T′/T is the sum of c(a)/(x − a) over the roots a, whose coefficients in
    /// falling powers are those traces.
    pub fn with_traces(&self, traces: &[u64]) -> Vec<u64> {
        let Some(top) = &self.top else {
            return traces.to_vec();
        };
        let (below, degree) = (&top.below, top.degree);
        let series = match below.top {
            None => below.reversed(traces),
            _ => (traces
                .rchunks(below.size)
                .flat_map(|t| below.with_traces(t)))
            .collect(),
        };
        below.product(&top.polynomial, &series, degree..2 * degree)
    }
}
