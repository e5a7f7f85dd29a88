//! Lattice reduction that throws away, with proof, the directions that hold no short vector.

mod exact;
mod float;

use rug::Integer;

/// Linearly independent rows of equal length.
pub(super) type Basis = Vec<Vec<Integer>>;

/// Replaces `basis` by a reduced basis of a sublattice that still holds every vector of squared
/// length at most `bound`.
///
/// A last row can go when its Gram-Schmidt vector is longer than that, since any vector that uses
/// the row is at least as long.
pub(super) fn keep_short_vectors(basis: &mut Basis, bound: u64) {
    match float::keep_short_vectors(basis, bound) {
        Some(reduced) => *basis = reduced,
        None => exact::keep_short_vectors(basis, bound),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A knapsack lattice in which `planted`, followed by a zero, is a short vector.
    fn knapsack(rng: &mut fastrand::Rng, planted: &[i64]) -> Basis {
        let n = planted.len();
        let mut weights: Vec<i64> = (0..n).map(|_| rng.i64(0..1 << 36)).collect();
        weights[0] = -(1..n).map(|i| planted[i] * weights[i]).sum::<i64>();
        let row = |i: usize| (0..n).map(move |j| i64::from(i == j));
        (0..n)
            .map(|i| row(i).chain([weights[i]]).map(Integer::from).collect())
            .collect()
    }

    #[test]
    fn both_reductions_isolate_a_planted_vector() {
        for seed in crate::seeds::seeds(200) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut planted: Vec<i64> = (0..rng.usize(2..7)).map(|_| rng.i64(0..2)).collect();
            planted[0] = 1;
            let bound = planted.iter().sum::<i64>() as u64;
            let mut plain = knapsack(&mut rng, &planted);
            let fast = float::keep_short_vectors(&plain, bound).expect("doubles suffice");
            exact::keep_short_vectors(&mut plain, bound);
            planted.push(0);
            for basis in [fast, plain] {
                assert_eq!(basis.len(), 1, "seed {seed}");
                let found: Vec<_> = basis[0].iter().map(|c| c.clone().abs()).collect();
                assert_eq!(found, planted, "seed {seed}");
            }
        }
    }

    #[test]
    fn a_vector_exactly_on_the_bound_is_kept() {
        let side = 1_i64 << 30;
        let rows = [[1, 0], [0, side]].map(|row| row.map(Integer::from).to_vec());
        for (bound, kept) in [(1 << 60, 2), (1 << 59, 1)] {
            let mut basis = rows.to_vec();
            keep_short_vectors(&mut basis, bound);
            assert_eq!(basis.len(), kept);
        }
    }

    #[test]
    fn entries_beyond_a_word_are_reduced_exactly() {
        let huge = Integer::from(1) << 200_u32;
        let row = |a: i32, b: i32, c: Integer| vec![a.into(), b.into(), c];
        let mut basis = vec![row(1, 0, huge.clone()), row(0, 1, 1 - huge)];
        keep_short_vectors(&mut basis, 3);
        assert_eq!(basis, [row(1, 1, 1.into())]);
    }
}
