//! A number field as a tower, and exact arithmetic in it.
//!
//! Each generator is scaled to an algebraic integer, and the products of their powers are a basis of
//! n elements, which starts with that of the field below.

use std::ops::Deref;
use std::sync::{Arc, LazyLock, Mutex};

use poly_core::{BiPoly, Integer, MultiPoly, UniPoly, work};
use prs::modular::log2_above;
use rug::ops::Pow;

use super::primes::KnownPrimes;
use super::{AlgBiPoly, AlgPoly};

/// Q with generators adjoined in turn. They are the first variables of its polynomials.
#[derive(Clone, Debug, Default)]
pub struct NumberField(Option<Arc<FieldTables>>);

/// What the clones of a [`NumberField`] share.
#[derive(Debug, Default)]
pub struct FieldTables {
    tower: Vec<MultiPoly>,
    pub(super) levels: Vec<TowerLevel>,
    pub(super) basis: Vec<BasisElement>,
    /// The nonzero coordinates of each product of two elements of the basis, by the sum of their slots.
    pub(super) products: Vec<Vec<(usize, Integer)>>,
    pub(super) known_primes: Mutex<KnownPrimes>,
}

impl Deref for NumberField {
    type Target = FieldTables;

    fn deref(&self) -> &FieldTables {
        static RATIONAL: LazyLock<FieldTables> = LazyLock::new(|| FieldTables {
            basis: vec![BasisElement {
                exponents: Vec::new(),
                scale: 1.into(),
                slot: 0,
                weight: 0.0,
            }],
            products: vec![vec![(0, 1.into())]],
            ..FieldTables::default()
        });
        self.0.as_deref().unwrap_or_else(|| &RATIONAL)
    }
}

/// One generator, scaled to an algebraic integer b.
#[derive(Clone, Debug)]
pub(super) struct TowerLevel {
    /// The degree of the field below.
    pub below: usize,
    pub degree: usize,
    /// The monic minimal polynomial of b, over the field below.
    pub minimal: AlgPoly,
    /// The traces of 1, b, b^2, ... to the field below.
    traces: Vec<AlgPoly>,
}

/// One element of the basis.
#[derive(Clone, Debug)]
pub(super) struct BasisElement {
    /// It is `scale` times the product of these powers of the generators.
    pub exponents: Vec<u32>,
    pub scale: Integer,
    /// Its place in a product, which has room for twice each exponent.
    pub slot: usize,
    /// log2 of its weight. The weighted sum of absolute coordinates is a norm with |ab| <= |a| |b|.
    weight: f64,
}

impl NumberField {
    /// Q.
    pub fn rational() -> Self {
        Self(None)
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.0.is_none()
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.0.as_ref().map_or(1, |tables| tables.basis.len())
    }

    /// How many integers a coefficient takes within a product.
    pub(crate) fn product_slots(&self) -> usize {
        self.products.len()
    }

    /// The greater of two fields of one tower.
    pub(crate) fn join<'a>(&'a self, other: &'a Self) -> &'a Self {
        if self.degree() < other.degree() {
            other
        } else {
            self
        }
    }

    /// The greatest of some fields of one tower.
    pub(crate) fn of<'a>(fields: impl IntoIterator<Item = &'a Self>) -> Self {
        fields
            .into_iter()
            .reduce(Self::join)
            .cloned()
            .unwrap_or_default()
    }

    /// The minimal polynomial of each generator over the earlier ones, with an integer initial.
    pub fn tower(&self) -> &[MultiPoly] {
        &self.tower
    }

    /// The field with a root of `minimal`, which is irreducible over this one, is not linear, and is
    /// in the variable after the generators.
    #[must_use]
    pub fn adjoin(&self, minimal: &MultiPoly) -> Self {
        let (n, poly) = (self.degree(), self.dense(minimal).row(0).monic());
        let (degree, coordinates) = (poly.degree(), poly.over(self));
        let scale = &coordinates.coeffs()[degree * n];
        let scaled = |(i, c): (usize, &Integer)| c * scale.clone().pow((degree - 1 - i / n) as u32);
        let lower = coordinates.coeffs()[..degree * n]
            .iter()
            .enumerate()
            .map(scaled);
        let minimal = AlgPoly::new(self, lower.chain([1.into()]).collect());
        let times_root = |power: &AlgPoly| {
            let shifted = power * &AlgPoly::x();
            let excess = &shifted.coeff(degree) * &minimal;
            Some(shifted - excess)
        };
        let powers = std::iter::successors(Some(AlgPoly::one()), times_root);
        let powers: Vec<AlgPoly> = powers.take(2 * degree - 1).collect();
        let trace =
            |j: usize| (0..degree).fold(AlgPoly::default(), |t, e| t + powers[j + e].coeff(e));

        // With this weight w, the lower terms of the minimal polynomial weigh at most w^degree.
        let sizes = self.majorant(minimal.coordinates()).into_coeffs();
        let terms = sizes[..degree].iter().filter(|c| !c.is_zero()).count();
        let bound = |j: usize| log2_above(&(sizes[j].clone() * terms)) / (degree - j) as f64;
        let weight = (0..degree).map(bound).fold(0.0, f64::max);

        let (mut basis, mut products) = (Vec::new(), Vec::new());
        for e in 0..degree {
            basis.extend(self.basis.iter().map(|low| BasisElement {
                exponents: [&low.exponents[..], &[e as u32]].concat(),
                scale: scale.clone().pow(e as u32) * &low.scale,
                slot: low.slot + e * self.products.len(),
                weight: low.weight + e as f64 * weight,
            }));
        }
        for (power, low) in itertools::iproduct!(&powers, &self.products) {
            let mut number = vec![Integer::new(); n];
            low.iter().for_each(|(j, c)| number[*j].clone_from(c));
            let product = (&AlgPoly::new(self, UniPoly::new(number)) * power).into_coordinates();
            products.push(
                product
                    .into_coeffs()
                    .into_iter()
                    .enumerate()
                    .filter(|(_, c)| !c.is_zero())
                    .collect(),
            );
        }
        let level = TowerLevel {
            below: n,
            degree,
            traces: (0..degree).map(trace).collect(),
            minimal,
        };
        Self(Some(Arc::new(FieldTables {
            tower: [&self.tower[..], &[self.sparse(poly.into())]].concat(),
            levels: [&self.levels[..], &[level]].concat(),
            basis,
            products,
            known_primes: Mutex::default(),
        })))
    }

    /// A positive multiple of a reduced polynomial in the generators, x and y.
    pub(crate) fn dense(&self, poly: &MultiPoly) -> AlgBiPoly {
        if self.is_rational() {
            return (BiPoly::try_from(poly).expect("only two variables occur")).into();
        }
        let (n, count) = (self.degree(), self.levels.len());
        let mut rows = vec![Vec::new(); poly.degree(count + 1).map_or(0, |d| d + 1)];
        for (exponents, c) in poly.terms() {
            let at = |i: usize| exponents.get(i).map_or(0, |&e| e as usize);
            let j: usize = (0..count).map(|i| at(i) * self.levels[i].below).sum();
            let (row, index) = (&mut rows[at(count + 1)], at(count) * n + j);
            row.resize(row.len().max(index + 1), Integer::new());
            // The last scale is the product of this one and the one as far from the end.
            row[index] += c * &self.basis[n - 1 - j].scale;
        }
        AlgBiPoly::new(self, rows.into_iter().map(UniPoly::new).collect()).shrunk()
    }

    /// The same polynomial in the generators, x and y.
    pub(crate) fn expand(&self, poly: &AlgBiPoly) -> MultiPoly {
        let (n, poly) = (self.degree(), poly.over(self));
        let terms = poly.coeffs().iter().zip(0..).flat_map(|(row, y)| {
            let nonzero = row.coeffs().iter().enumerate().filter(|(_, c)| **c != 0);
            nonzero.map(move |(i, c)| {
                let element = &self.basis[i % n];
                let exponents = [&element.exponents[..], &[(i / n) as u32, y]].concat();
                (exponents, Integer::from(c * &element.scale))
            })
        });
        MultiPoly::from_terms(terms)
    }

    /// The multiple of a primitive polynomial that answers show: it has coprime integer coefficients
    /// in the generators, and its leading coefficient in x and y is a positive integer.
    pub(crate) fn sparse(&self, poly: AlgBiPoly) -> MultiPoly {
        match self.is_rational() {
            true => poly.into_coordinates().into(),
            false => self.expand(&poly.monic()).into_primitive(),
        }
    }

    /// For the coordinates of a polynomial, bounds on the weighted norms of its coefficients.
    pub(super) fn majorant(&self, a: &UniPoly) -> UniPoly {
        let weighed = |(c, e): (&Integer, &BasisElement)| c.clone().abs() << e.weight.ceil() as u32;
        let norm = |c: &[Integer]| c.iter().zip(&self.basis).map(weighed).sum::<Integer>();
        a.coeffs().chunks(self.degree()).map(norm).collect()
    }

    /// By how many bits a conjugate of a number may pass its longest coordinate.
    pub(crate) fn conjugate_bits(&self) -> f64 {
        let weights = self.basis.iter().map(|element| element.weight);
        weights.fold(0.0, f64::max) + (self.degree() as f64).log2()
    }

    /// The coordinates of a product, by one product of integer polynomials.
    pub(super) fn product(&self, a: &UniPoly, b: &UniPoly) -> UniPoly {
        let len = |a: &UniPoly| a.coeffs().len().div_ceil(self.degree());
        let (n, slots) = (self.degree(), self.products.len());
        let spread = |a: &UniPoly| {
            let mut wide = vec![Integer::new(); len(a) * slots];
            for (i, c) in a.coeffs().iter().enumerate() {
                wide[i / n * slots + self.basis[i % n].slot].clone_from(c);
            }
            UniPoly::new(wide)
        };
        let mut sums = vec![Integer::new(); (len(a) + len(b)) * n];
        let wide = spread(a) * spread(b);
        for (i, c) in wide.coeffs().iter().enumerate().filter(|(_, c)| **c != 0) {
            for (j, factor) in &self.products[i % slots] {
                sums[i / slots * n + j] += c * factor;
            }
        }
        UniPoly::new(sums)
    }
}

impl AlgPoly {
    /// The trace from one level of its field to the field below.
    pub(super) fn trace(&self, level: &TowerLevel) -> Self {
        let (k, coordinates) = (self.field(), self.coordinates().coeffs());
        let part = |j: usize| {
            let mut part = vec![Integer::new(); coordinates.len()];
            for (i, c) in coordinates.iter().enumerate() {
                if i % k.degree() / level.below == j {
                    part[i - j * level.below].clone_from(c);
                }
            }
            Self::new(k, UniPoly::new(part))
        };
        let traces = level.traces.iter().enumerate();
        (traces.filter(|(_, trace)| !trace.is_zero()))
            .fold(Self::default(), |sum, (j, t)| sum + &part(j) * t)
    }

    /// Its conjugates in groups, and the integer polynomial that is its product with them all.
    /// That is the norm up to sign, unless it or a partial product lies in a lower field.
    ///
    /// Each level takes the recurrence of Faddeev and LeVerrier.
    pub(super) fn conjugates(&self) -> (Vec<Self>, UniPoly) {
        let (k, mut a, mut groups) = (self.field(), self.clone(), Vec::new());
        for level in k.levels.iter().rev() {
            let is_below = |c: &[Integer]| c.iter().skip(level.below).all(Integer::is_zero);
            if a.coordinates().coeffs().chunks(k.degree()).all(is_below) {
                continue;
            }
            let (mut product, mut others) = (a.clone(), Self::one());
            for i in 1..level.degree {
                work::checkpoint();
                let trace = product.trace(level).into_coordinates().into_coeffs();
                others = product - Self::new(k, trace.into_iter().map(|c| c / i).collect());
                product = &a * &others;
            }
            a = product;
            groups.push(others);
        }
        (groups, a.coordinate(0))
    }

    /// The polynomial whose product with this one is rational, and that product.
    pub(super) fn adjugate(&self) -> (Self, UniPoly) {
        let (groups, norm) = self.conjugates();
        (groups.iter().fold(Self::one(), |p, group| &p * group), norm)
    }
}
