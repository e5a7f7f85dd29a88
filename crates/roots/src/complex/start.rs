//! Bini's starting points: on the circles that the Newton polygon of the coefficients predicts.

use std::f64::consts::{GOLDEN_RATIO, PI};

use crate::arithmetic::{Polygon, Wide};

/// One point for each root; or, given the real roots, for each root above the axis.
pub(super) fn starting_points(coeffs: &[Wide], real_roots: Option<&[Wide]>) -> Vec<Wide> {
    let mut logs = log_moduli(coeffs);
    let mut arc = 2.0 * PI;
    if let Some(real_roots) = real_roots {
        for root in real_roots {
            let log = root.abs().log2();
            let above = logs.partition_point(|&other| other < log);
            let below_is_nearer =
                above == logs.len() || (above > 0 && log - logs[above - 1] < logs[above] - log);
            logs.remove(above - usize::from(below_is_nearer));
        }
        logs = logs.into_iter().step_by(2).collect();
        arc = PI;
    }
    let mut points = Vec::with_capacity(logs.len());
    for (number, circle) in logs.chunk_by(|a, b| a == b).enumerate() {
        // An irrational turn keeps the circles out of step, and off every axis of symmetry.
        let turn = 0.05 + 0.9 * ((number + 1) as f64 * GOLDEN_RATIO).fract();
        let exponent = circle[0].floor();
        let radius = (circle[0] - exponent).exp2();
        points.extend((0..circle.len()).map(|j| {
            let (sin, cos) = (arc * (j as f64 + turn) / circle.len() as f64).sin_cos();
            Wide::new(radius * cos, radius * sin, exponent as i64)
        }));
    }
    points
}

/// Estimates of log2 |z| for all roots, ascending.
pub(super) fn log_moduli(coeffs: &[Wide]) -> Vec<f64> {
    Polygon::new(coeffs.iter().map(|coeff| coeff.abs())).log_moduli()
}
