//! The subresultant chain, by the method of Ducos, *Optimizations of the subresultant algorithm*
//! (2000), which keeps every intermediate value within twice the size of a subresultant.

use poly_core::work::Phase;

use super::division::Division;
use super::ring::{Polynomial, Ring, build, negated};

/// The subresultants S₀, S₁, …, Sₙ₋₁ of `f` and `g` in their main variable, where n is the lesser
/// of their degrees. S₀ is the resultant.
///
/// Sⱼ is the determinant polynomial of the Sylvester matrix with deg g − j rows of f above
/// deg f − j rows of g. It has degree at most j. Defective subresultants, which have a lower
/// degree, and zero ones stand at their index too. The list is empty when either polynomial is
/// zero or free of the main variable.
///
/// ```
/// use poly_core::MultiPoly;
///
/// let [x, y] = [0, 1].map(MultiPoly::variable);
/// let one = MultiPoly::one();
/// let chain = prs::subresultants(&(y.pow(3) + &x), &((&x * &y).pow(2) + &one));
/// assert_eq!(chain, [x.pow(8) + one, x.pow(5) - x.pow(2) * y]);
/// ```
pub fn subresultants<P: Polynomial>(f: &P, g: &P) -> Vec<P> {
    let (variable, [f, g]) = P::rows(f, g);
    if f.len().min(g.len()) < 2 {
        return Vec::new();
    }
    let (m, n) = (f.len() - 1, g.len() - 1);
    let mut rows = vec![Vec::new(); m.min(n)];
    let phase = Phase::start("subresultant chain", Some(rows.len()));
    let mut next = if m < n {
        ChainBlock::first(&g, f)
    } else {
        ChainBlock::first(&f, g)
    };
    while let Some(block) = next {
        rows[block.above.len() - 2] = block.top.clone();
        let bottom = block.bottom();
        next = block.next(&bottom);
        let degree = bottom.len() - 1;
        rows[degree] = bottom;
        phase.step();
    }
    // Exchanging the rows of f with those of g takes (m − j)(n − j) transpositions.
    let signed = |(j, row)| {
        let odd = m < n && (m - j) * (n - j) % 2 == 1;
        P::from_row(variable, if odd { negated(row) } else { row })
    };
    rows.into_iter().enumerate().map(signed).collect()
}

/// The subresultants from S_(d−1), of degree e, down to S_e, which is proportional to it. Those
/// between them are zero.
pub struct ChainBlock<R> {
    /// A multiple of S_d, which has degree d.
    above: Vec<R>,
    /// The principal coefficient s_d.
    principal: R,
    /// S_(d−1).
    pub top: Vec<R>,
}

impl<R: Ring> ChainBlock<R> {
    /// The first block of two rows with deg f ≥ deg g ≥ 1, unless g divides f.
    pub fn first(f: &[R], g: Vec<R>) -> Option<Self> {
        let gap = f.len() - g.len();
        let remainder = Division::new(f, &g).remainder(f, &g);
        (!remainder.is_empty()).then(|| Self {
            principal: g[g.len() - 1].pow(gap),
            above: g,
            top: if gap % 2 == 1 {
                remainder
            } else {
                negated(remainder)
            },
        })
    }

    /// S_e = (c / s_d)^(d−e−1) S_(d−1), where c is the initial of S_(d−1). Each partial power
    /// c^k / s_d^(k−1) is a polynomial (Lazard).
    pub fn bottom(&self) -> Vec<R> {
        let gap = self.above.len() - self.top.len() - 1;
        let Some(top_bit) = gap.checked_ilog2() else {
            return self.top.clone();
        };
        let initial = &self.top[self.top.len() - 1];
        let scale = |a: &R, b: &R| a.times(b).over(&self.principal);
        let factor = (0..top_bit).rev().fold(initial.clone(), |power, bit| {
            let square = scale(&power, &power);
            if gap >> bit & 1 == 1 {
                scale(&square, initial)
            } else {
                square
            }
        });
        build(self.top.len(), &factor, |i| scale(&self.top[i], &factor))
    }

    /// The block of S_(e−1), unless that is zero or e is 0. `bottom` is [`Self::bottom`].
    pub fn next(self, bottom: &[R]) -> Option<Self> {
        let (d, e) = (self.above.len() - 1, self.top.len() - 1);
        if e == 0 {
            return None;
        }
        let (initial, principal) = (&self.top[e], &bottom[e]);
        let at = |row: &[R], i: usize| row.get(i).cloned().unwrap_or_else(R::zero);
        let shifted = |row: &[R], i: usize| i.checked_sub(1).map_or_else(R::zero, |i| at(row, i));

        // `power` is s_e y^j modulo S_e, and `sum` is s_e times the terms of `above` up to y^j.
        let mut power = negated(bottom[..e].to_vec());
        let mut sum = build(e, principal, |i| {
            self.above[i].times(principal) + self.above[e].times(&power[i])
        });
        for c in &self.above[e + 1..d] {
            let lead = at(&power, e - 1);
            power = build(e, principal, |i| {
                shifted(&power, i) - lead.times(&self.top[i]).over(initial)
            });
            sum = build(e, principal, |i| at(&sum, i) + c.times(&at(&power, i)));
        }
        let lead = at(&power, e - 1);
        let top = build(e, principal, |i| {
            let rest = shifted(&power, i) + at(&sum, i).over(&self.above[d]);
            let value = (rest.times(initial) - lead.times(&self.top[i])).over(&self.principal);
            if (d - e) % 2 == 1 { value } else { -value }
        });
        (!top.is_empty()).then(|| Self {
            above: self.top,
            principal: principal.clone(),
            top,
        })
    }
}
