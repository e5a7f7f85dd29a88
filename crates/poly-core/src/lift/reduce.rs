//! Long integers modulo many primes, as linear combinations of their digits.

use rug::Integer;

use super::batch::digits;
use crate::modular::Field;
use crate::simd::DIGIT;
use crate::work;

/// A list of integers of like size, prepared to be reduced in the lanes.
#[derive(Debug)]
pub struct DigitTable {
    /// For each place, that digit of each integer plus a common power of 2, which makes all positive.
    places: Vec<Vec<u64>>,
}

impl DigitTable {
    /// Takes about as long as copying the list.
    pub fn new(values: &[Integer]) -> Self {
        let bits = values
            .iter()
            .map(Integer::significant_bits)
            .max()
            .unwrap_or(0);
        let count = bits / DIGIT as u32 + 1;
        work::reserve(8 * u64::from(count) * values.len() as u64);
        let offset = Integer::from(1) << (count * DIGIT as u32 - 1);
        let mut places = vec![Vec::with_capacity(values.len()); count as usize];
        for value in values {
            let digits = digits(&(&offset + value).into(), count as usize);
            places
                .iter_mut()
                .zip(digits)
                .for_each(|(place, digit)| place.push(digit));
        }
        Self { places }
    }

    /// The residues.
    pub fn reduce(&self, field: &Field) -> Vec<u64> {
        let half = field.mul(1 << (DIGIT - 1), 1);
        let weights = field.powers(field.add(half, half), self.places.len());
        let offset = field.mul(half, weights[weights.len() - 1]);
        let mut residues = vec![field.neg(offset); self.places[0].len()];
        let terms = weights
            .into_iter()
            .zip(self.places.iter().map(Vec::as_slice));
        field.add_combination(&mut residues, &Vec::from_iter(terms));
        residues
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::internal::Level;
    use crate::testing::{integer, rounds};

    #[test]
    fn agrees_with_reducing_each_integer() {
        for (seed, mut rng) in rounds(40) {
            let bits = [49, 50, 100, 120_000, rng.u32(1..3000)][seed as usize % 5];
            let mut values = Vec::from_iter((0..rng.usize(..70)).map(|_| integer(&mut rng, bits)));
            let greatest = (Integer::from(1) << bits) - 1u32;
            values.extend([-greatest.clone(), greatest, Integer::new()]);
            let digits = DigitTable::new(&values);
            for (level, p) in itertools::iproduct!(Level::available(), [(1 << 49) + 69, 101]) {
                let field = Field::with_level(p, level);
                let plain = Vec::from_iter(values.iter().map(|v| field.reduce(v)));
                assert_eq!(digits.reduce(&field), plain, "seed {seed}, {level:?}");
            }
        }
    }
}
