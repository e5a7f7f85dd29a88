//! Values modulo a prime for the symbols in the coefficients.
//!
//! A parameter takes a random value. The constants of the system and of the answer are read into one
//! number field, where their principal values fix how they depend on each other. Any root of that
//! field's minimal polynomials then keeps those relations, and no others but by chance.

use poly_core::text::{Problem, Radical};
use poly_core::{Limits, MultiPoly};

use super::Halt;
use super::field::{DensePoly, RandomField, norm_bits, trim};
use super::line::degree;
use crate::{Error, System, constants};

/// By Chebotarev's theorem, a field of degree n embeds modulo at least one prime in n. So 64n primes all
/// fail with a probability of about e^-64.
const DRAWS_PER_DEGREE: f64 = 64.0;

/// The generators of a number field, and then some parameters.
pub(super) struct CoefficientSymbols {
    /// The minimal polynomial of each generator over those before it.
    tower: Vec<MultiPoly>,
    parameters: usize,
    /// Bounds the height of each generator.
    pub(super) height: f64,
}

impl CoefficientSymbols {
    /// The symbols of a system, with the radicals of some `parts`. The polynomials of each part are
    /// rewritten in them, up to constant factors.
    pub(super) fn unite(
        system: &System,
        parts: [(&[Radical], Vec<&mut MultiPoly>); 3],
        limits: &Limits,
    ) -> Result<Self, Error> {
        let mut symbols = Self {
            tower: Vec::new(),
            parameters: system.parameters().len(),
            height: 0.0,
        };
        let total: usize = parts.iter().map(|(radicals, _)| radicals.len()).sum();
        if total == 0 {
            return Ok(symbols);
        }
        let mut problem = Problem {
            variables: [system.parameters(), system.variables()].concat(),
            parameters: symbols.parameters,
            ..Problem::default()
        };
        for (radicals, polys) in &parts {
            let (start, own) = (problem.radicals.len(), radicals.len());
            let moved = |poly: &MultiPoly| {
                let places = (start..start + own).chain(total..);
                let count = poly.main_variable().map_or(0, |last| last + 1);
                poly.clone().scatter(&Vec::from_iter(places.take(count)))
            };
            problem
                .radicals
                .extend(radicals.iter().map(|radical| Radical {
                    numerator: moved(&radical.numerator),
                    denominator: moved(&radical.denominator),
                    ..radical.clone()
                }));
            (problem.equations).extend(polys.iter().map(|poly| moved(poly)));
        }
        let (field, problem) = constants::reduce(problem, limits)?;
        let places = parts.into_iter().flat_map(|(_, polys)| polys);
        (places.zip(problem.equations)).for_each(|(place, poly)| *place = poly);
        for radical in &problem.radicals {
            let height = |p: &MultiPoly| norm_bits(p) + degree(p) as f64 * symbols.height;
            let radicand = height(&radical.numerator) + height(&radical.denominator);
            symbols.height = symbols.height.max(radicand / f64::from(radical.index));
        }
        symbols.tower = field.map_or_else(Vec::new, |field| field.numbers().tower().to_vec());
        Ok(symbols)
    }

    /// Those of a system alone. Their `height` is not bounded.
    #[cfg(feature = "solve")]
    pub(super) fn of(system: &System) -> Self {
        let tower = system.ring().field().map(|field| field.numbers().tower());
        Self {
            tower: tower.unwrap_or_default().to_vec(),
            parameters: system.parameters().len(),
            height: f64::INFINITY,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.tower.len() + self.parameters
    }

    /// The degree of the number field.
    pub(super) fn degree(&self) -> f64 {
        let degrees = self.tower.iter().enumerate();
        degrees
            .map(|(i, f)| f.degree(i).unwrap_or(1) as f64)
            .product()
    }

    /// The most primes that [`draw`](Self::draw) tries.
    pub(super) fn draws(&self) -> f64 {
        match self.tower[..] {
            [] => 1.0,
            _ => DRAWS_PER_DEGREE * self.degree(),
        }
    }

    /// A random prime, and values for all the symbols.
    pub(super) fn draw(&self) -> Result<Specialization, Halt> {
        let mut found = self.draw_constants()?;
        let field = found.field;
        (found.values).extend((0..self.parameters).map(|_| field.random()));
        Ok(found)
    }

    /// A random prime, and values for the constants alone.
    pub(super) fn draw_constants(&self) -> Result<Specialization, Halt> {
        let attempt = |_| {
            let (field, values) = (RandomField::draw(), Vec::new());
            let mut found = Specialization { field, values };
            for (i, minimal) in self.tower.iter().enumerate() {
                let value =
                    |c: &MultiPoly| found.specialize(c).leading().map_or(0, |c| field.reduce(c));
                let poly: DensePoly = minimal.coeffs(i).iter().map(value).collect();
                (poly.last() != Some(&0)).then_some(())?;
                found.values.push(field.root(trim(poly))?);
            }
            Some(found)
        };
        (0..self.draws() as usize)
            .find_map(attempt)
            .ok_or(Halt::TooLarge)
    }
}

/// A prime, and a value for each of the first symbols.
pub(super) struct Specialization {
    pub(super) field: RandomField,
    values: Vec<u64>,
}

impl Specialization {
    /// The polynomial in the other variables alone, with coefficients from 1 to below the prime.
    pub(super) fn specialize(&self, poly: &MultiPoly) -> MultiPoly {
        let field = self.field;
        let sums = MultiPoly::from_terms(field.terms(poly).into_iter().map(|(exponents, c)| {
            let (symbols, unknowns) = exponents.split_at(self.values.len().min(exponents.len()));
            let powers = symbols.iter().zip(&self.values);
            let value = powers.fold(c, |c, (&e, &value)| {
                field.mul(c, field.pow(value, e.into()))
            });
            (unknowns, value.into())
        }));
        MultiPoly::from_terms(field.terms(&sums).into_iter().map(|(e, c)| (e, c.into())))
    }
}
