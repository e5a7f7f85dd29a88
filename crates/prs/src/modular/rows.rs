//! The coefficients in y of a polynomial, evaluated at the points of a grid.

use poly_core::internal::{Field, Grid, Lanes, ModPoly};

/// A coefficient of higher degree in x is evaluated by the NTT.
const DIRECT_DEGREE: usize = 256;

/// So is one with more terms than this many for each lane.
const DIRECT_TERMS_PER_LANE: usize = 12;

/// One coefficient, ready for the lanes. Residues are encoded.
enum Row {
    /// The even and the odd terms, as (power of x, coefficient).
    Terms([Vec<(usize, u64)>; 2]),
    /// The value at each point.
    Values(Vec<u64>),
}

/// A polynomial in y whose coefficients are to be evaluated, two vectors of points at a time.
pub(super) struct Rows {
    rows: Vec<Row>,
    /// How many powers of x the terms use.
    pub powers: usize,
}

impl Rows {
    pub fn new(coeffs: &[ModPoly], grid: &Grid<'_>, field: &Field) -> Self {
        let mut powers = 0;
        let row = |poly: &ModPoly| {
            let encoded = poly.clone().scale(field.radix(), field);
            let terms = || {
                encoded
                    .coeffs()
                    .iter()
                    .copied()
                    .enumerate()
                    .filter(|&(_, c)| c != 0)
            };
            let most = DIRECT_TERMS_PER_LANE * field.level().width().max(2);
            if poly.len() > DIRECT_DEGREE || terms().count() > most {
                return Row::Values(grid.evaluate(&encoded));
            }
            powers = powers.max(poly.len());
            Row::Terms([0, 1].map(|parity| terms().filter(|(i, _)| i % 2 == parity).collect()))
        };
        let rows = coeffs.iter().map(row).collect();
        Self { rows, powers }
    }

    /// Fills `values` for the points from `start` on, which are some x and their opposites. `powers`
    /// are those of x.
    #[inline(always)]
    pub fn evaluate<L: Lanes>(
        &self,
        lanes: L,
        start: usize,
        powers: &[L::Vector],
        values: &mut Vec<[L::Vector; 2]>,
    ) {
        values.clear();
        for row in &self.rows {
            values.push(match row {
                Row::Terms([even, odd]) => {
                    let (even, odd) = (sum(lanes, even, powers), sum(lanes, odd, powers));
                    [lanes.add(even, odd), lanes.sub(even, odd)]
                }
                Row::Values(all) => {
                    let (first, second) = all[start..].split_at(L::WIDTH);
                    lanes.unzip(lanes.load(first), lanes.load(second)).into()
                }
            });
        }
    }
}

#[inline(always)]
fn sum<L: Lanes>(lanes: L, terms: &[(usize, u64)], powers: &[L::Vector]) -> L::Vector {
    let Some((&(i, c), others)) = terms.split_first() else {
        return lanes.splat(0);
    };
    let mut sum = lanes.product(powers[i], lanes.splat(c));
    for &(i, c) in others {
        sum = lanes.add_product(sum, powers[i], lanes.splat(c));
    }
    if terms.len() <= 3 {
        lanes.reduce(sum)
    } else {
        lanes.reduce_long(sum)
    }
}
