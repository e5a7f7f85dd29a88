//! Seeded inputs.

use fastrand::Rng;
use mpvariety::MultiPoly;
use poly_core::Integer;

/// A source of polynomials with few terms and tiny coefficients, for which contents, vanishing
/// initials and gaps in the chain are the rule.
pub struct Sparse {
    pub rng: Rng,
    pub variables: usize,
    top: u32,
}

impl Sparse {
    pub fn poly(&mut self) -> MultiPoly {
        let rng = &mut self.rng;
        MultiPoly::from_terms((0..rng.usize(2..=4)).map(|_| {
            let exponents: Vec<_> = (0..self.variables).map(|_| rng.u32(..=self.top)).collect();
            (exponents, Integer::from([-2, -1, 1, 1, 2][rng.usize(..5)]))
        }))
    }

    pub fn coprime_to(&mut self, g: &MultiPoly) -> MultiPoly {
        let mut polys = std::iter::repeat_with(|| self.poly());
        polys
            .find(|f| !f.is_zero() && f.gcd(g).is_constant())
            .unwrap()
    }

    pub fn pair(&mut self) -> (MultiPoly, MultiPoly) {
        let g = self.coprime_to(&MultiPoly::one());
        (self.coprime_to(&g), g)
    }
}

/// `count` sources for each number of variables and greatest exponent, with a label to print.
pub fn sources(count: u64, shapes: &[(usize, u32)]) -> impl Iterator<Item = (String, Sparse)> {
    shapes.iter().flat_map(move |&(variables, top)| {
        poly_core::internal::seeds(count).map(move |seed| {
            let rng = Rng::with_seed(seed);
            (
                format!("seed {seed} in {variables} variables"),
                Sparse {
                    rng,
                    variables,
                    top,
                },
            )
        })
    })
}
