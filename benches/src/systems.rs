//! Classical systems of n equations in n unknowns, each made from its definition.

use std::fmt;

use poly_core::MultiPoly;

/// A system with finitely many solutions, by its number of unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Square {
    /// Katsura's magnetism problem, with 2ⁿ⁻¹ solutions.
    Katsura(usize),
    /// Björck's cyclic n-roots.
    Cyclic(usize),
    /// Morgan's economics model, with 2ⁿ⁻² solutions.
    Eco(usize),
    /// Noonburg's neural network, with 3ⁿ − 2n solutions.
    Noon(usize),
    /// Kobayashi, Suzuki and Sakai's system, with a multiple root at (1, …, 1).
    Kss(usize),
    /// Each xᵢⁿ equals the product of the others. For n = 4 it is Dayton and Zeng's first example.
    DaytonZeng(usize),
    /// xᵢ³ = xᵢ₊₁xᵢ₊₂, with cyclic indices.
    CyclicCubic(usize),
    /// Each xᵢ³ and the squares of the others add up to 1.
    Mth191(usize),
}

impl Square {
    /// The equations, in the variables from the last of the definition to the first.
    pub fn equations(self) -> Vec<MultiPoly> {
        let n = self.unknowns();
        let x = |i: usize| MultiPoly::variable(n - 1 - i % n);
        let number = |value: usize| MultiPoly::constant(value);
        let sum = |count: usize, term: &dyn Fn(usize) -> MultiPoly| {
            (0..count).fold(MultiPoly::zero(), |sum, j| sum + term(j))
        };
        let run = |first: usize, len: usize| (first..first + len).fold(number(1), |p, j| p * x(j));
        let other_squares = |i: usize| sum(n - 1, &|j| x(i + 1 + j).pow(2));
        let equation = |i: usize| match self {
            Self::Katsura(_) => {
                // The unknowns are u₀, …, uₙ₋₁, with u₋ₖ = uₖ, and 0 beyond.
                let u = |k: usize| if k < n { x(k) } else { MultiPoly::zero() };
                let mirrored = |j: usize, shift: usize| u(j.abs_diff(n - 1 + shift));
                match i + 1 == n {
                    true => sum(2 * n - 1, &|j| mirrored(j, 0)) - number(1),
                    false => sum(2 * n - 1, &|j| mirrored(j, 0) * mirrored(j, i)) - x(i),
                }
            }
            Self::Cyclic(_) if i + 1 == n => run(0, n) - number(1),
            Self::Cyclic(_) => sum(n, &|j| run(j, i + 1)),
            Self::Eco(_) if i + 1 == n => sum(n - 1, &x) + number(1),
            Self::Eco(_) => {
                (x(i) + sum(n - 2 - i, &|j| x(j) * x(i + j + 1))) * x(n - 1) - number(i + 1)
            }
            Self::Noon(_) => x(i) * (number(10) * other_squares(i) - number(11)) + number(10),
            Self::Kss(_) => x(i).pow(2) + sum(n, &x) - number(2) * x(i) - number(n - 1),
            Self::DaytonZeng(_) => x(i).pow(n as _) - run(i + 1, n - 1),
            Self::CyclicCubic(_) => x(i).pow(3) - run(i + 1, 2),
            Self::Mth191(_) => x(i).pow(3) + other_squares(i) - number(1),
        };
        (0..n).map(equation).collect()
    }

    /// The number n.
    pub fn unknowns(self) -> usize {
        self.parts().1
    }

    fn parts(self) -> (&'static str, usize) {
        match self {
            Self::Katsura(n) => ("Katsura", n),
            Self::Cyclic(n) => ("cyclic", n),
            Self::Eco(n) => ("eco", n),
            Self::Noon(n) => ("Noon", n),
            Self::Kss(n) => ("KSS", n),
            Self::DaytonZeng(n) => ("Dayton and Zeng", n),
            Self::CyclicCubic(n) => ("cyclic cubic", n),
            Self::Mth191(n) => ("mth191", n),
        }
    }
}

impl fmt::Display for Square {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, n) = self.parts();
        write!(f, "{name}, n = {n}")
    }
}

#[cfg(test)]
mod tests {
    use super::Square::*;

    #[test]
    fn the_counts_are_the_known_ones() {
        let known = [
            (Katsura(5), 16),
            (Cyclic(5), 70),
            (Eco(6), 16),
            (Noon(3), 21),
            (Kss(4), 16),
            (DaytonZeng(3), 27),
            (CyclicCubic(3), 27),
            (Mth191(3), 27),
        ];
        for (square, count) in known {
            let names = Vec::from_iter((0..square.unknowns()).map(|i| format!("x{i}")));
            let texts = Vec::from_iter(
                square
                    .equations()
                    .iter()
                    .map(|f| f.display(&names).to_string()),
            );
            let system = mptd::System::from_texts(&texts).unwrap();
            let answer = mptd::decompose(&system, &mptd::Options::new()).unwrap();
            assert_eq!(answer.count().unwrap().with_multiplicity, count, "{square}");
        }
    }
}
