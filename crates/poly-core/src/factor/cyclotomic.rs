//! Cyclotomic factors. They split into many pieces modulo every prime, but are easy to recognise,
//! and irreducible by Gauss's theorem.

use rug::Integer;
use rug::ops::Pow;

use super::degree;
use crate::modular::{Field, ModPoly};
use crate::{UniPoly, work};

/// Below this degree the general method is as quick.
const LEAST_DEGREE: usize = 12;

/// Divides cyclotomic factors out of `f`, and returns them.
pub(super) fn remove(f: &mut UniPoly) -> Vec<UniPoly> {
    if degree(f) < LEAST_DEGREE {
        return Vec::new();
    }
    // Each of them divides the reversed polynomial too.
    let field = Field::nth(0);
    let image = f.reduce(&field);
    let reversed = ModPoly::new(image.coeffs().iter().rev().copied().collect());
    let mut room = image.gcd(&reversed, &field).len() - 1;
    if room < LEAST_DEGREE {
        return Vec::new();
    }
    let value_at = |a: u32| {
        f.coeffs()
            .iter()
            .rfold(Integer::new(), |sum, c| sum * a + c)
    };
    let nonzero = (2..)
        .map(|a| (a, value_at(a)))
        .find(|(_, value)| !value.is_zero());
    let (point, value) = nonzero.expect("a polynomial has finitely many roots");

    let mut factors = Vec::new();
    // An order is below 7 times its totient for every degree that fits in memory.
    for order in 1..7 * room {
        work::checkpoint();
        let binomials = binomials(order);
        let totient = binomials[0].iter().sum::<usize>() - binomials[1].iter().sum::<usize>();
        let product = |powers: &[usize]| -> Integer {
            powers
                .iter()
                .map(|&d| Integer::from(point).pow(d as u32) - 1_u32)
                .product()
        };
        if totient <= room && value.is_divisible(&(product(&binomials[0]) / product(&binomials[1])))
        {
            let candidate = expand(&binomials, totient);
            if let Some(quotient) = f.checked_div(&candidate) {
                (*f, room) = (quotient, room - totient);
                factors.push(candidate);
            }
        }
    }
    factors
}

/// The d for which x^d - 1 is in the numerator of the cyclotomic polynomial, and those for the
/// denominator, by Möbius inversion.
fn binomials(order: usize) -> [Vec<usize>; 2] {
    let mut sides = [vec![order], Vec::new()];
    let (mut rest, mut trial) = (order, 2);
    while rest > 1 {
        let prime = if trial * trial > rest { rest } else { trial };
        if rest % prime == 0 {
            let [above, below] = sides
                .clone()
                .map(|side| side.into_iter().map(|d| d / prime));
            sides[0].extend(below);
            sides[1].extend(above);
        }
        while rest % prime == 0 {
            rest /= prime;
        }
        trial += 1;
    }
    sides
}

/// The quotient of the binomials, as a power series that ends at `degree`.
fn expand([above, below]: &[Vec<usize>; 2], degree: usize) -> UniPoly {
    let mut series = vec![Integer::new(); degree + 1];
    series[0] += 1;
    for &d in above {
        for i in (d..=degree).rev() {
            series[i] = (&series[i] - &series[i - d]).into();
        }
    }
    for &d in below {
        for i in d..=degree {
            series[i] = (&series[i] + &series[i - d]).into();
        }
    }
    UniPoly::new(series).into_primitive()
}
