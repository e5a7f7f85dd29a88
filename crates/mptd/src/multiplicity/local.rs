//! Fulton's algorithm on jets at the origin (*Algebraic Curves*, section 3.3).
//!
//! If the multiplicity is at most n, the ideal (f, g) holds every monomial of degree n, and by
//! Nakayama's lemma the terms of higher degree do not matter. So the work depends on the answer and
//! hardly on the degrees.

use mpvariety::{Algorithm, ideal};
use poly_core::work::checkpoint;
use poly_core::{BiPoly, Integer, MultiPoly, Rational, UniPoly};

/// The greatest bound that [`length_up_to`] tries.
const LARGEST_POWER: usize = 12;

/// The multiplicity at `point`, if it is at most `bound`.
pub(super) fn multiplicity_up_to(
    curves: [&BiPoly; 2],
    point: [&Rational; 2],
    bound: usize,
) -> Option<u64> {
    let [mut f, mut g] = curves.map(|curve| jet(curve, point, bound));
    let mut left = bound;
    loop {
        checkpoint();
        // The orders of f(x, 0) and g(x, 0), where `None` is infinite.
        let orders = [&f, &g].map(|curve| {
            let on_axis = curve.coeffs().first()?;
            on_axis.coeffs().iter().position(|c| !c.is_zero())
        });
        let order = orders.into_iter().flatten().min()?;
        if order == 0 {
            return Some((bound - left) as u64);
        }
        if orders[0] != Some(order) {
            std::mem::swap(&mut f, &mut g);
        }
        // With f(x, 0) = x^order u and g(x, 0) = x^order v, u is a unit and u g - v f = y h.
        // So I(f, g) = I(f, y) + I(f, h) = order + I(f, h).
        left = left.checked_sub(order)?;
        let [u, v] = [&f, &g].map(|curve| {
            let on_axis = curve.coeffs().first().map_or(&[][..], UniPoly::coeffs);
            BiPoly::new(vec![UniPoly::new(
                on_axis.iter().skip(order).cloned().collect(),
            )])
        });
        let combination = &u * &g - &v * &f;
        g = truncated(combination.coeffs().get(1..).unwrap_or_default(), left);
        f = truncated(f.coeffs(), left);
    }
}

/// The same for any number of curves, from their jets and two powers that leave only the point.
pub(super) fn length_up_to(
    algorithm: &Algorithm,
    curves: &[BiPoly],
    point: [&Rational; 2],
    bound: usize,
) -> Result<Option<u64>, mpvariety::Error> {
    // One curve has no isolated point, and large powers cost more than the decomposition.
    if curves.len() < 2 || bound > LARGEST_POWER {
        return Ok(None);
    }
    let powers = [0, 1].map(|i| MultiPoly::variable(i).pow(bound as u32 + 1));
    let jets = curves.iter().map(|curve| jet(curve, point, bound).into());
    let (_, here) = ideal::decompose(algorithm, &Vec::from_iter(jets.chain(powers)), &[])?;
    let length = here.first().map_or(0, |c| c.multiplicity().unsigned_abs());
    Ok((length <= bound as u64).then_some(length))
}

/// The terms of total degree at most `degree`, without their integer content.
fn truncated(rows: &[UniPoly], degree: usize) -> BiPoly {
    let rows = rows.iter().zip((1..=degree + 1).rev());
    let cut = |(row, length): (&UniPoly, _)| row.coeffs().iter().take(length).cloned().collect();
    BiPoly::new(rows.map(cut).map(UniPoly::new).collect()).into_primitive()
}

/// The curve up to `degree`, in coordinates that are centred at `point` and scaled to keep integers.
fn jet(curve: &BiPoly, [x, y]: [&Rational; 2], degree: usize) -> BiPoly {
    let in_x = shifted(&shifted(curve, y, degree).transpose(), x, degree);
    truncated(in_x.transpose().coeffs(), degree)
}

/// b^d curve(x, (a + y) / b) up to y^`degree`, where `at` is a/b and d is the degree in y.
fn shifted(curve: &BiPoly, at: &Rational, degree: usize) -> BiPoly {
    let (mut rows, mut power) = (Vec::<UniPoly>::new(), Integer::from(1));
    for coeff in curve.coeffs().iter().rev() {
        checkpoint();
        let mut carry = coeff * &power;
        for row in &mut rows {
            let next = &*row * at.numer() + carry;
            carry = std::mem::replace(row, next);
        }
        if rows.len() <= degree {
            rows.push(carry);
        }
        power *= at.denom();
    }
    BiPoly::new(rows)
}
