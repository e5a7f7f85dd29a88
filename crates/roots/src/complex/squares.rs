//! Weyl's subdivision of the plane, which is certain to come arbitrarily near to every root.
//!
//! A square of half side w is dropped when the first term of Taylor's series at its centre outweighs
//! the others at the distance 1.5 w, so no root is lost. If all roots are 8 n w away, the others add
//! up to at most (1 + 1.5 / 8n)^n - 1 < 1/4 of the first, and the square is dropped. So the squares
//! that remain close in on the roots. These are simple, so the discs of radius n |p / p'| about the
//! centres shrink to zero too, and in the end two discs meet only if they hold the same root.

use poly_core::work::{self, checkpoint};

use super::Target;
use super::start::log_moduli;
use crate::arithmetic::{Ball, Size};

/// Equal squares that hold all roots, or all above the axis.
pub(super) struct Squares<'a, P> {
    p: &'a P,
    /// log2 of the leading coefficient.
    lead: f64,
    /// Each has the half side 2^exponent.
    centres: Vec<Ball>,
    upper_only: bool,
}

impl<'a, P: Target> Squares<'a, P> {
    pub fn new(p: &'a P, upper_only: bool) -> Self {
        let coeffs = p.rough_coeffs();
        // By Fujiwara's bound no root is twice as large as the Newton polygon predicts.
        let exponent = log_moduli(&coeffs)[p.degree() - 1].ceil() as i64 + 2;
        Self {
            p,
            lead: coeffs[p.degree()].abs().log2(),
            centres: vec![Ball::point(0.into(), exponent)],
            upper_only,
        }
    }

    /// Divides the squares, at least once, until `count` centres have a root each of their own.
    /// None when the coefficients are too wide.
    pub fn centres(&mut self, count: usize) -> Option<Vec<Ball>> {
        while !self.centres.is_empty() {
            let quarters = self.centres.iter().flat_map(|c| {
                [(-1, -1), (-1, 1), (1, -1), (1, 1)].map(|(x, y): (i32, i32)| {
                    Ball::complex(c.re.clone() * 2 + x, c.im.clone() * 2 + y, c.exponent - 1)
                })
            });
            let quarters: Vec<_> = quarters.filter(|c| !self.upper_only || c.im > 0).collect();
            let cost = 100 * (self.p.degree() as u64).pow(2);
            let series = work::map(quarters.len(), cost, |i| self.series(&quarters[i]));
            let mut discs: Vec<Ball> = Vec::new();
            self.centres.clear();
            for (centre, series) in quarters.into_iter().zip(series) {
                checkpoint();
                let (series, reach) = (series?, Size::new(1.5, centre.exponent));
                let rest =
                    (series[1..].iter()).rfold(Size::ZERO, |sum, t| (sum + t.upper()) * reach);
                if series[0].lower() > rest {
                    continue;
                }
                if series[1].excludes_zero() {
                    let degree = Size::new(self.p.degree() as f64, 0);
                    let disc = (centre.clone())
                        .with_radius(degree * series[0].upper() / series[1].lower());
                    let counts = !self.upper_only || disc.is_disjoint(&disc.clone().conjugate());
                    if counts && discs.iter().all(|other| disc.is_disjoint(other)) {
                        discs.push(disc);
                    }
                }
                self.centres.push(centre);
            }
            if discs.len() == count {
                return Some(discs);
            }
        }
        None
    }

    /// Taylor's series, each term to a small part of the least value at the distance 8 n w from
    /// all roots.
    fn series(&self, centre: &Ball) -> Option<Vec<Ball>> {
        let degree = self.p.degree();
        let term = |j: usize| {
            let power = (degree - j) as f64 * centre.exponent as f64;
            (self.p.derived(j)).value_within(centre, self.lead + power - 2.0 * j as f64 - 4.0)
        };
        (0..=degree).map(term).collect()
    }
}
