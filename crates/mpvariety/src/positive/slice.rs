//! Planes on which all variables have values but two: the main ones of a chain.

use poly_core::internal::Field;
use poly_core::{BiPoly, Integer, MultiPoly, UniPoly};

use crate::plane;
use crate::space::FunctionField;

/// The bits of the values in the first slice. Each further slice has one more.
const FIRST_BITS: usize = 4;

/// A residue that looks random, and depends on the prime and `index` alone.
pub fn scattered(field: &Field, index: usize) -> u64 {
    field.pow(index as u64 + 2, 0x9e37_79b9_7f4a_7c15)
}

/// Values for the variables up to that of a fibre, but for that one and the main one of its p.
pub struct PlaneSlice {
    kept: [usize; 2],
    values: Vec<(usize, Integer)>,
}

impl PlaneSlice {
    /// Slices without end, whose values lie on no hypersurface.
    pub fn all(fibre: &FunctionField) -> impl Iterator<Item = Self> + use<> {
        let kept = [fibre.p.main_variable().unwrap_or(0), fibre.variable];
        (0..).map(move |attempt| {
            let (field, bits) = (Field::nth(attempt), (FIRST_BITS + attempt).min(48));
            let value = |v| (v, Integer::from(2 + scattered(&field, v) % (1 << bits)));
            let values = (0..kept[1]).filter(|&v| v != kept[0]).map(value).collect();
            Self { kept, values }
        })
    }

    /// A polynomial on the slice, in the first two variables.
    pub fn cut(&self, poly: &MultiPoly) -> MultiPoly {
        let values = self.values.iter();
        let cut = values.fold(poly.clone(), |rest, (v, value)| rest.substitute(*v, value));
        cut.gather(&self.kept)
    }

    /// The points of a chain on the slice, if it has as many distinct ones as on a generic slice.
    pub fn points(&self, p: &MultiPoly, h: &MultiPoly) -> Option<plane::Entry> {
        let degrees = (p.degree(self.kept[0]), h.degree(self.kept[1]));
        let (p, h) = (
            UniPoly::try_from(self.cut(p)).ok()?,
            BiPoly::try_from(self.cut(h)).ok()?,
        );
        (!p.is_zero() && p.primitive_gcd(h.initial()?).is_constant()).then_some(())?;
        let whole = |(_, p, h): &plane::Entry| (Some(p.degree()), Some(h.degree_y())) == degrees;
        plane::sum(&[(1, p.into(), h.into())])
            .into_iter()
            .find(whole)
    }
}
