//! Triangular sets of dimension 0 over Q, in dense form.

use std::sync::LazyLock;

use poly_core::internal::{Field, Fractions, ModPoly};
use poly_core::{Integer, MultiPoly, Rational, UniPoly};

use super::points::Points;
use super::tower::Tower;

/// A triangular set with one polynomial for each variable, and the multiplicity of its points.
#[derive(Clone, Debug)]
pub(super) struct DenseChain {
    pub multiplicity: u64,
    /// Whether its first variable is a separating form, before the unknowns.
    pub is_representation: bool,
    pub levels: Vec<DenseLevel>,
}

/// A polynomial of a [`DenseChain`]. Coefficients are in the order of a [`Tower`].
#[derive(Clone, Debug)]
pub(super) struct DenseLevel {
    pub degree: usize,
    /// Otherwise the initial is the `derivatives` of the nearest level below with a degree above 1.
    pub is_monic: bool,
    pub tail: Fractions,
    pub derivatives: Option<Fractions>,
}

/// A chain modulo a prime.
pub(super) struct ChainImage<'a> {
    pub tower: Tower<'a>,
    /// Each variable, as an element of the tower or of a ring further down.
    pub coordinates: Vec<Vec<u64>>,
}

/// The residues of fractions, unless the prime divides their denominator.
pub(super) fn residues(fractions: &Fractions, field: &Field) -> Option<Vec<u64>> {
    let denominator = Some(field.reduce(&fractions.denominator)).filter(|&d| d != 0)?;
    let mut words = Vec::from_iter(fractions.numerators.iter().map(|n| field.reduce(n)));
    field.scale_slice(&mut words, field.inv(denominator));
    Some(words)
}

impl DenseLevel {
    /// Of a monic polynomial in one variable: its multiple with coprime integer coefficients.
    pub fn univariate(&self) -> UniPoly {
        let all = self.tail.numerators.iter().chain([&self.tail.denominator]);
        UniPoly::new(all.cloned().collect())
    }

    /// The derivative of a monic polynomial in one variable.
    pub fn derivative(&self) -> Fractions {
        Fractions {
            numerators: self.univariate().derivative().coeffs().to_vec(),
            denominator: self.tail.denominator.clone(),
        }
    }
}

impl DenseChain {
    pub fn new(multiplicity: u64, is_representation: bool) -> Self {
        Self {
            multiplicity,
            is_representation,
            levels: Vec::new(),
        }
    }

    /// The number of points.
    pub fn count(&self) -> usize {
        self.levels.iter().map(|level| level.degree).product()
    }

    /// The level whose `derivatives` are the initial of this one, unless that is 1.
    pub fn initial_level(&self, level: usize) -> Option<usize> {
        let below = self.levels[..level].iter().rposition(|l| l.degree > 1);
        below.filter(|_| !self.levels[level].is_monic)
    }

    pub fn initial(&self, level: usize) -> Option<&Fractions> {
        self.levels[self.initial_level(level)?].derivatives.as_ref()
    }

    pub fn initial_or_one(&self, level: usize) -> &Fractions {
        static ONE: LazyLock<Fractions> = LazyLock::new(|| Fractions {
            numerators: vec![1.into()],
            denominator: 1.into(),
        });
        self.initial(level).unwrap_or(&ONE)
    }

    /// The variables whose polynomials are linear, grouped by their initials.
    pub fn linear_groups(&self) -> Vec<Vec<usize>> {
        let mut linear =
            Vec::from_iter((0..self.levels.len()).filter(|&i| self.levels[i].degree == 1));
        linear.sort_by_key(|&i| self.initial_level(i));
        let groups = linear.chunk_by(|&a, &b| self.initial_level(a) == self.initial_level(b));
        groups.map(<[_]>::to_vec).collect()
    }

    /// The exponents of the monomial at an index of a dense list.
    pub fn exponents(&self, mut index: usize) -> impl Iterator<Item = usize> {
        self.levels.iter().map(move |level| {
            let exponent = index % level.degree;
            index /= level.degree;
            exponent
        })
    }

    /// One polynomial, with coprime integer coefficients.
    pub fn polynomial(&self, level: usize) -> MultiPoly {
        let DenseLevel { degree, tail, .. } = &self.levels[level];
        let initial = self.initial_or_one(level);
        let ratio = Rational::from((&tail.denominator, &initial.denominator));
        let term = |(index, c): (usize, &Integer), top: bool| {
            let mut exponents =
                Vec::from_iter(self.exponents(index).take(level + 1).map(|e| e as u32));
            exponents[level] += if top { *degree as u32 } else { 0 };
            (
                exponents,
                (c * if top { ratio.numer() } else { ratio.denom() }).into(),
            )
        };
        let high = initial.numerators.iter().enumerate().map(|t| term(t, true));
        let low = tail.numerators.iter().enumerate().map(|t| term(t, false));
        MultiPoly::from_terms(high.rev().chain(low.rev())).into_primitive()
    }

    /// `None` if the prime divides a denominator, or an initial is no unit modulo it.
    pub fn reduced<'a>(&self, field: &'a Field) -> Option<ChainImage<'a>> {
        let (mut tower, mut coordinates, mut inverse) = (Tower::new(field), Vec::new(), None);
        for (index, level) in self.levels.iter().enumerate() {
            let mut tail = residues(&level.tail, field)?;
            if let Some(initial) = self.initial(index) {
                if inverse.is_none() {
                    inverse = Some(tower.inverse(&residues(initial, field)?)?);
                }
                tail = tower.product(&tail, inverse.as_ref()?, 0..level.degree);
            }
            if level.degree == 1 {
                field.scale_slice(&mut tail, field.neg(1));
                coordinates.push(tail);
            } else {
                (tower, inverse) = (tower.extended(&tail), None);
                coordinates.push(tower.generator());
            }
        }
        Some(ChainImage { tower, coordinates })
    }

    /// The points of a representation modulo a prime at which they stay finite and distinct.
    pub fn points<'a>(&self, field: &'a Field) -> Option<Points<'a>> {
        let eliminant = ModPoly::new([residues(&self.levels[0].tail, field)?, vec![1]].concat());
        let numerator = |level: &DenseLevel| Some(ModPoly::new(residues(&level.tail, field)?));
        let numerators = self.levels[1..]
            .iter()
            .map(numerator)
            .collect::<Option<Vec<_>>>()?;
        let denominator = eliminant.derivative(field).scale(field.neg(1), field);
        Points::new(eliminant, &numerators, &denominator, field)
    }
}
