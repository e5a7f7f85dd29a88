//! Simultaneous rational reconstruction: the common denominator of many fractions, from fewer primes
//! than any one of them needs. It only proposes.
//!
//! For k fractions aᵢ, the vectors (d, n₁, …, nₖ) with nᵢ ≡ d·aᵢ modulo M form a lattice, whose short
//! vectors have about k/(k + 1) times the bits of M. So the true one stands out once M has 1 + 1/k
//! times its bits, where Euclid's algorithm needs twice as many. A basis is kept reduced from prime to
//! prime, by the algorithm of Lenstra, Lenstra and Lovász in doubles.

use std::array::from_fn;

use rug::Integer;

use crate::modular::{Field, split_mix};

/// The dimension k + 1.
const N: usize = 5;

/// A reduction that takes more steps has lost its precision.
const MOST_STEPS: usize = 5000;

/// The search for the common denominator of a list of fractions.
#[derive(Debug)]
pub struct CommonDenominator {
    /// `None` once the search has failed, as it does where few fractions differ.
    basis: Option<[[Integer; N]; N]>,
    found: Option<Integer>,
    primes: usize,
}

impl Default for CommonDenominator {
    fn default() -> Self {
        Self {
            basis: Some(from_fn(|i| from_fn(|j| Integer::from(i == j)))),
            found: None,
            primes: 0,
        }
    }
}

impl CommonDenominator {
    /// Takes in the images of the list that are new since the last call, with their primes. Gives most
    /// of the denominator, once one prime has confirmed it.
    pub fn update(&mut self, primes: &[u64], images: &[&[u64]]) -> Option<&Integer> {
        for (&prime, image) in primes.iter().zip(images).skip(self.primes) {
            if let Some(basis) = self.basis.take() {
                self.basis = self.restrict(basis, image, &Field::new(prime));
            }
        }
        self.primes = primes.len();
        self.found.as_ref()
    }

    /// The reduced basis of the vectors that suit one more prime, or `None` if the search ends.
    fn restrict(
        &mut self,
        basis: [[Integer; N]; N],
        image: &[u64],
        field: &Field,
    ) -> Option<[[Integer; N]; N]> {
        // The fractions are combinations of the list, with the same small weights for every prime.
        let (mut state, mut sums) = (0, [0u128; N]);
        for &residue in image {
            let weights = split_mix(&mut state).to_le_bytes();
            (0..N).for_each(|i| sums[i] += u128::from(residue * u64::from(weights[i])));
        }
        let mut wanted = sums.map(|sum| (sum % u128::from(field.prime())) as u64);
        wanted[0] = 1;
        let reduced = basis
            .each_ref()
            .map(|row| row.each_ref().map(|c| field.reduce(c)));
        let mut line = field.times_matrix(&wanted, &field.invert_matrix(&reduced)?);
        let pivot = line.iter().position(|&c| c != 0)?;
        if line[pivot + 1..].iter().all(|&c| c == 0) {
            self.found = Some(basis[pivot][0].clone().abs());
            return None;
        }
        // In these coordinates the new lattice is that line modulo the prime.
        let scale = field.inv(line[pivot]);
        field.scale_slice(&mut line, scale);
        let mut change: [[i64; N]; N] =
            from_fn(|i| from_fn(|j| i64::from(i == j) * field.prime() as i64));
        change[pivot] = from_fn(|j| line[j].cast_signed());
        let bits = basis
            .iter()
            .flatten()
            .map(Integer::significant_bits)
            .max()?;
        let rounded = |c: &Integer| {
            let (fraction, exponent) = c.to_f64_exp();
            fraction * 2f64.powi(exponent as i32 - bits as i32)
        };
        reduce(
            &mut change,
            &basis.each_ref().map(|row| row.each_ref().map(rounded)),
        )?;
        Some(change.map(|factors| {
            from_fn(|j| (0..N).fold(Integer::new(), |sum, i| sum + &basis[i][j] * factors[i]))
        }))
    }
}

/// Reduces the rows of `change` times `basis`, by steps on the rows of `change`.
fn reduce(change: &mut [[i64; N]; N], basis: &[[f64; N]; N]) -> Option<()> {
    let dot = |a: &[f64; N], b: &[f64; N]| (0..N).map(|i| a[i] * b[i]).sum::<f64>();
    // Gram and Schmidt's vectors with their squared lengths, and the coefficients on them.
    let (mut stars, mut norms, mut mu) = ([[0.0; N]; N], [0.0; N], [[0.0; N]; N]);
    let mut row = 0;
    for _ in 0..MOST_STEPS {
        let mut star: [f64; N] =
            from_fn(|j| (0..N).map(|i| change[row][i] as f64 * basis[i][j]).sum());
        for j in 0..row {
            mu[row][j] = dot(&star, &stars[j]) / norms[j];
            (0..N).for_each(|i| star[i] -= mu[row][j] * stars[j][i]);
        }
        let mut is_precise = true;
        for j in (0..row).rev() {
            let quotient = (mu[row][j] + 0.5f64.copysign(mu[row][j])) as i64;
            is_precise &= quotient.unsigned_abs() < 1 << 16;
            for i in 0..N {
                change[row][i] = change[row][i].checked_sub(quotient.checked_mul(change[j][i])?)?;
                mu[row][i] -= quotient as f64 * if i == j { 1.0 } else { mu[j][i] };
            }
        }
        (stars[row], norms[row]) = (star, dot(&star, &star));
        if !is_precise {
            continue;
        } else if row > 0 && norms[row] < (0.5 - mu[row][row - 1].powi(2)) * norms[row - 1] {
            change.swap(row, row - 1);
            mu[row - 1] = [0.0; N];
            row -= 1;
        } else if row + 1 == N {
            return Some(());
        } else {
            row += 1;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lift::Crt;
    use crate::testing::{integer, rounds};

    #[test]
    fn finds_the_denominator_with_a_quarter_more_bits() {
        for (seed, mut rng) in rounds(30) {
            let (bits, len) = (rng.u32(500..6000), rng.usize(8..40));
            let numerators = Vec::from_iter((0..len).map(|_| integer(&mut rng, bits)));
            let denominator = integer(&mut rng, bits).abs() + 1u32;
            let fields = (0..Crt::primes_for(f64::from(bits) * 1.25) + 2).map(Field::nth);
            let image = |field: Field| {
                let mut residues = Vec::from_iter(numerators.iter().map(|n| field.reduce(n)));
                field.scale_slice(&mut residues, field.inv(field.reduce(&denominator)));
                (field.prime(), residues)
            };
            let (primes, images): (Vec<_>, Vec<_>) = fields.map(image).unzip();
            let images = Vec::from_iter(images.iter().map(Vec::as_slice));
            let mut search = CommonDenominator::default();
            search.update(&primes[..3], &images[..3]);
            let found = search.update(&primes, &images).expect("enough primes");
            // Only a factor that the numerators' combinations share can be missing.
            let whole = numerators
                .iter()
                .fold(denominator.clone(), |gcd, n| gcd.gcd(n))
                * found;
            let (missing, rest) = denominator.div_rem(whole);
            assert!(rest == 0 && missing < 1000, "seed {seed}");
        }
    }
}
