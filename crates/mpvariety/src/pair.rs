//! Terms m·M(a, b) that need not be triangular.

use poly_core::{BiPoly, MultiPoly};

use crate::Component;

/// `multiplicity`·M(a, b), for coprime polynomials of which neither is constant. The greatest
/// variable of `a` is at most that of `b`.
#[derive(Clone, Debug)]
pub struct Pair {
    pub multiplicity: i64,
    pub a: MultiPoly,
    pub b: MultiPoly,
}

impl Pair {
    /// The term for two coprime polynomials, or `None` when it is plainly empty.
    pub fn new(multiplicity: i64, a: &MultiPoly, b: &MultiPoly) -> Option<Self> {
        let in_x_alone = a.main_variable().max(b.main_variable()) == Some(0);
        if multiplicity == 0 || a.is_constant() || b.is_constant() || in_x_alone {
            return None;
        }
        let (mut a, mut b) = (a.primitive(), b.primitive());
        if a > b {
            std::mem::swap(&mut a, &mut b);
        }
        Some(Self { multiplicity, a, b })
    }

    /// The greatest variable.
    pub fn level(&self) -> usize {
        self.b.main_variable().unwrap_or(0)
    }

    pub fn is_triangular(&self) -> bool {
        self.a.main_variable() < self.b.main_variable()
    }

    /// The variables that occur, if they are two, and the pair as dense polynomials in them.
    pub fn in_plane(&self) -> Option<(Vec<usize>, [BiPoly; 2])> {
        let variables = self.a.variables_with(&self.b);
        let dense = |poly: &MultiPoly| match variables[..] {
            [0, 1] => BiPoly::try_from(poly).ok(),
            [_, _] => BiPoly::try_from(poly.gather(&variables)).ok(),
            _ => None,
        };
        let polys = [dense(&self.a)?, dense(&self.b)?];
        Some((variables, polys))
    }

    #[must_use]
    pub fn times(mut self, factor: i64) -> Self {
        self.multiplicity *= factor;
        self
    }

    /// This pair, which is triangular.
    pub fn into_component(self) -> Component {
        debug_assert!(self.is_triangular());
        Component::pair(self.multiplicity, self.a, self.b)
    }
}

impl From<Component> for Pair {
    fn from(mut component: Component) -> Self {
        Self {
            multiplicity: component.multiplicity,
            b: component.polynomials.swap_remove(1),
            a: component.polynomials.swap_remove(0),
        }
    }
}
