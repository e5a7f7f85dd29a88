//! Descartes' rule on a model, in the Bernstein basis.
//!
//! Coefficients without a sign change, all clear of the error, prove that there is no root. The
//! same for the derivative proves that there is at most one.

use super::model::Model;
use super::span::Part;
use crate::arithmetic::pow2;

/// Parts this deep have ends that doubles still hold exactly.
const DEEPEST: u32 = 50;

/// A part where the model is within this factor of its error is not worth dividing.
const FAINT: f64 = 64.0;

/// What is known of a part that may hold a root.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Finding {
    /// Exactly one root, in the interior.
    Root { rising: bool },
    /// At most one root, ends included; the sign at an end is in doubt.
    Monotone,
    /// The model is too coarse.
    Open,
}

/// The parts of [-1, 1] that may hold roots, from left to right.
pub(super) fn subdivide(model: &Model) -> Vec<(Part, Finding)> {
    let mut findings = Vec::new();
    let rest: f64 = model.coeffs[1..].iter().map(|c| c.abs()).sum();
    if model.coeffs[0].abs() <= 1.01 * (rest + model.error) {
        let slopes = (model.coeffs.iter().enumerate().skip(1)).map(|(j, c)| j as f64 * c);
        let value = Bernstein::new(&model.coeffs, model.error);
        let slope = Bernstein::new(&slopes.collect::<Vec<_>>(), model.slope_error);
        descend(model, Part::WHOLE, &value, &slope, &mut findings);
    }
    findings
}

fn descend(
    model: &Model,
    part: Part,
    value: &Bernstein,
    slope: &Bernstein,
    findings: &mut Vec<(Part, Finding)>,
) {
    if value.keeps_sign() {
        return;
    }
    if slope.keeps_sign() {
        let ends = [value.coeffs[0], value.coeffs[value.coeffs.len() - 1]];
        if ends.iter().any(|end| end.abs() <= value.error) {
            findings.push((part, Finding::Monotone));
        } else if (ends[0] < 0.0) != (ends[1] < 0.0) {
            let rising = ends[0] < 0.0;
            findings.push((narrow(model, part, rising), Finding::Root { rising }));
        }
        return;
    }
    if part.depth == DEEPEST || value.largest() < FAINT * value.error {
        return findings.push((part, Finding::Open));
    }
    let (start, parts) = (findings.len(), part.halves());
    let (values, slopes) = (value.halves(), slope.halves());
    for side in 0..2 {
        descend(model, parts[side], &values[side], &slopes[side], findings);
    }
    let is_open_half = |&(p, f): &(Part, Finding)| f == Finding::Open && p.depth == part.depth + 1;
    if findings.len() == start + 2 && findings[start..].iter().all(is_open_half) {
        findings.truncate(start);
        findings.push((part, Finding::Open));
    }
}

/// Bisects a part with one root for as long as the model is sure of the sign.
fn narrow(model: &Model, mut part: Part, rising: bool) -> Part {
    while part.depth < DEEPEST {
        let t = (2 * part.index + 1) as f64 * pow2(-i64::from(part.depth)) - 1.0;
        let (mut value, mut partials) = (0.0, 0.0);
        for c in model.coeffs.iter().rev() {
            value = value * t + c;
            partials = partials * t.abs() + f64::abs(value);
        }
        if value.abs() <= model.error + 1.01 * f64::EPSILON * partials {
            break;
        }
        part = part.halves()[usize::from((value < 0.0) == rising)];
    }
    part
}

/// A function on an interval: within `error` of the polynomial with these Bernstein coefficients.
struct Bernstein {
    coeffs: Vec<f64>,
    error: f64,
}

impl Bernstein {
    /// From the coefficients of the powers of t, on [-1, 1].
    fn new(mut powers: &[f64], mut error: f64) -> Self {
        while let [rest @ .., last] = powers
            && last.abs() < error / 64.0
        {
            (powers, error) = (rest, error + last.abs());
        }
        let mut coeffs = vec![0.0; powers.len().max(1)];
        let mut norm = 0.0;
        for (degree, &term) in powers.iter().rev().enumerate() {
            // Times t, each new coefficient is a mean of one old one and minus the next.
            let step = 1.0 / degree.max(1) as f64;
            for j in (0..=degree).rev() {
                let before = if j > 0 { coeffs[j - 1] } else { 0.0 };
                coeffs[j] = (j as f64 * before - (degree - j) as f64 * coeffs[j]) * step + term;
            }
            norm += term.abs();
            error += 3.0 * f64::EPSILON * norm;
        }
        Self {
            coeffs,
            error: 1.01 * error,
        }
    }

    fn keeps_sign(&self) -> bool {
        self.coeffs.iter().all(|&c| c > self.error) || self.coeffs.iter().all(|&c| c < -self.error)
    }

    fn largest(&self) -> f64 {
        self.coeffs.iter().fold(0.0, |top, c| c.abs().max(top))
    }

    /// De Casteljau's algorithm. Each of its rounds of means costs one rounding.
    fn halves(&self) -> [Self; 2] {
        let count = self.coeffs.len();
        let error = 1.001 * (self.error + 0.5 * f64::EPSILON * count as f64 * self.largest());
        let (mut left, mut right) = (Vec::with_capacity(count), self.coeffs.clone());
        for round in (0..count).rev() {
            left.push(right[0]);
            for j in 0..round {
                right[j] = 0.5 * (right[j] + right[j + 1]);
            }
        }
        [left, right].map(|coeffs| Self { coeffs, error })
    }
}
