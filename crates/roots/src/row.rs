//! A polynomial in x over an embedded number field, as integer polynomials at each precision.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use poly_core::UniPoly;

use crate::arithmetic::{Ball, Evaluator, Polygon, Size, Wide, sharpened};
use crate::complex::Target;
use crate::embedded::{Embedded, once};

/// The coefficient of one power of y in an [`Embedded`] polynomial, or a derivative of that.
#[derive(Debug)]
pub(crate) struct Row {
    poly: Arc<Embedded>,
    power: usize,
    /// The arguments of [`Target::derived`] that led to it.
    orders: Vec<usize>,
    rough: Vec<Wide>,
    polygon: Polygon,
    /// By their precisions, which are powers of two.
    rounded: Mutex<BTreeMap<u64, Arc<Rounded>>>,
    derivative: OnceLock<Box<Row>>,
}

/// The real and the imaginary part of a row, in units of 2^`exponent`.
#[derive(Debug)]
struct Rounded {
    parts: [Evaluator; 2],
    exponent: i64,
    /// Each coefficient is good to so many bits. None if all are exact.
    accuracy: Option<i64>,
}

/// The coefficients, each to `bits` bits. A number of the field that is written is not zero.
fn coefficients(poly: &Embedded, power: usize, orders: &[usize], bits: u64) -> Vec<Ball> {
    let row = sharpened(bits, |precision| {
        let row = poly.rows(precision)[power].clone();
        (row.iter().all(|c| c.accuracy() > bits as i64 + 1)).then_some(row)
    });
    orders.iter().fold(row, |row, &order| row.derived(order))
}

impl Row {
    /// The coefficient of y^`power`.
    pub fn new(poly: &Arc<Embedded>, power: usize) -> Self {
        Self::at(poly, power, Vec::new())
    }

    fn at(poly: &Arc<Embedded>, power: usize, orders: Vec<usize>) -> Self {
        let coeffs = coefficients(poly, power, &orders, 60);
        Self {
            poly: Arc::clone(poly),
            power,
            orders,
            rough: coeffs.rough_coeffs(),
            polygon: Polygon::new(coeffs.iter().map(Ball::upper)),
            rounded: Mutex::default(),
            derivative: OnceLock::new(),
        }
    }

    /// Its derivative, which is made once.
    pub fn derivative(&self) -> &Self {
        once(&self.derivative, || Box::new(self.derived(1))).as_ref()
    }

    fn rounded(&self, precision: u64) -> Arc<Rounded> {
        let bits = precision.max(256).next_power_of_two();
        let known = || self.rounded.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(rounded) = known().get(&bits) {
            return Arc::clone(rounded);
        }
        let coeffs = coefficients(&self.poly, self.power, &self.orders, bits);
        let last_bit = |c: &Ball| c.exponent.max(c.upper().exponent() - bits as i64 - 4);
        let present = coeffs.iter().filter(|c| c.excludes_zero());
        let exponent = present.map(last_bit).min().unwrap_or(0);
        let coeffs = Vec::from_iter(coeffs.into_iter().map(|c| c.rescaled(exponent)));
        let inexact = coeffs.iter().filter(|c| !c.radius.is_zero());
        let accuracy = inexact.map(Ball::accuracy).min();
        let parts: (Vec<_>, Vec<_>) = coeffs.into_iter().map(|c| (c.re, c.im)).unzip();
        let rounded = Arc::new(Rounded {
            parts: <[_; 2]>::from(parts).map(|part| Evaluator::new(UniPoly::new(part))),
            exponent,
            accuracy,
        });
        known().insert(bits, Arc::clone(&rounded));
        rounded
    }

    /// The value on `z`, from those of the `rounded` parts.
    fn joined(&self, rounded: &Rounded, z: &Ball, [re, im]: [Ball; 2]) -> Ball {
        let i = Ball::complex(0.into(), 1.into(), 0);
        let sum = re.add(im.mul(&i, Ball::EXACT), Ball::EXACT);
        let value = sum.mul(&Ball::point(1.into(), rounded.exponent), Ball::EXACT);
        let error = rounded.accuracy.map_or(Size::ZERO, |bits| {
            let top = self.largest_term(z).max(-1e18).ceil() as i64;
            Size::new(self.rough.len() as f64, top - bits)
        });
        let radius = value.radius + error;
        value.with_radius(radius)
    }
}

impl Target for Row {
    fn degree(&self) -> usize {
        self.rough.len().saturating_sub(1)
    }

    fn rough_coeffs(&self) -> Vec<Wide> {
        self.rough.clone()
    }

    fn largest_term(&self, z: &Ball) -> f64 {
        self.polygon.largest_term(z)
    }

    fn derived(&self, order: usize) -> Self {
        Self::at(
            &self.poly,
            self.power,
            [&self.orders[..], &[order]].concat(),
        )
    }

    fn value(&self, z: &Ball, precision: u64) -> Ball {
        let rounded = self.rounded(precision);
        let parts = rounded
            .parts
            .each_ref()
            .map(|part| match part.poly().is_zero() {
                true => Ball::ZERO,
                false => part.quick_value(z, precision),
            });
        self.joined(&rounded, z, parts)
    }

    fn value_and_slope(&self, z: &Ball, precision: u64) -> [Ball; 2] {
        [self, self.derivative()].map(|row| row.value(z, precision))
    }

    fn values(&self, points: &[(&Ball, u64)]) -> Vec<Ball> {
        let rounded = self.rounded(points.iter().map(|point| point.1).max().unwrap_or(0));
        let [re, im] = rounded
            .parts
            .each_ref()
            .map(|part| match part.poly().is_zero() {
                true => vec![Ball::ZERO; points.len()],
                false => Target::values(part, points),
            });
        let all = points.iter().zip(re.into_iter().zip(im));
        Vec::from_iter(all.map(|(point, parts)| self.joined(&rounded, point.0, parts.into())))
    }

    fn slopes(&self, points: &[(&Ball, u64)]) -> Vec<Ball> {
        self.derivative().values(points)
    }
}
