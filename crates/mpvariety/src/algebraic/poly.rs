//! Dense polynomials in x, and in x and y, over a number field.
//!
//! Each coefficient is stored as its n integer coordinates, side by side. Over Q that is the integer
//! polynomial itself, and every operation is that of [`UniPoly`] or [`BiPoly`]. A polynomial over a
//! field serves in every field that is built on that one.

use std::borrow::{Borrow, Cow};
use std::ops::{Add, Mul, Sub};

use poly_core::internal::ModPoly;
use poly_core::{BiPoly, Integer, Rational, UniPoly, work};

use super::{NumberField, Place};

/// A polynomial with coefficients in a number field, by the integer polynomial of its coordinates.
#[derive(Clone, Debug, Default)]
pub(crate) struct OverField<T> {
    field: NumberField,
    coordinates: T,
}

/// A polynomial in x. A number is one of degree 0.
pub(crate) type AlgPoly = OverField<UniPoly>;

/// A polynomial in y whose *rows*, or coefficients, are polynomials in x.
pub(crate) type AlgBiPoly = OverField<BiPoly>;

impl<T> OverField<T> {
    pub fn new(field: &NumberField, coordinates: T) -> Self {
        let field = field.clone();
        Self { field, coordinates }
    }

    pub fn field(&self) -> &NumberField {
        &self.field
    }

    /// The integer polynomial that it is, if its field is Q.
    pub fn rational(&self) -> Option<&T> {
        self.field.is_rational().then_some(&self.coordinates)
    }

    pub fn coordinates(&self) -> &T {
        &self.coordinates
    }

    pub fn into_coordinates(self) -> T {
        self.coordinates
    }
}

/// What both kinds of polynomial do alike. Each has its own `map_rows`, `lead` and product.
macro_rules! shared_operations {
    ($integral:ty) => {
        impl OverField<$integral> {
            pub fn one() -> Self {
                <$integral>::one().into()
            }

            pub fn is_zero(&self) -> bool {
                self.coordinates.is_zero()
            }

            /// The bits of the longest coordinate.
            pub fn bits(&self) -> u32 {
                self.coordinates.bits()
            }

            /// The rational multiple with coprime coordinates, the last of which is positive.
            pub fn into_primitive(mut self) -> Self {
                self.coordinates = self.coordinates.into_primitive();
                self
            }

            /// The primitive multiple whose leading coefficient is an integer.
            pub fn monic(&self) -> Self {
                let factor = self.lead().into_primitive().adjugate().0;
                (self * &factor.into_primitive()).into_primitive()
            }

            pub fn pow(&self, exponent: usize) -> Self {
                let Some(top) = exponent.checked_ilog2() else {
                    return Self::one();
                };
                (0..top).rev().fold(self.clone(), |power, bit| {
                    let square = &power * &power;
                    if exponent >> bit & 1 == 1 {
                        &square * self
                    } else {
                        square
                    }
                })
            }

            /// The coordinates over `field`, in which the coefficients lie.
            pub fn over(&self, field: &NumberField) -> Cow<'_, $integral> {
                match (self.field.degree(), field.degree()) {
                    (from, to) if from == to => Cow::Borrowed(&self.coordinates),
                    (from, to) => Cow::Owned(self.map_rows(|row| restrided(row, from, to))),
                }
            }

            /// The same polynomial, over Q if it can be.
            pub fn shrunk(self) -> Self {
                if self.field.is_rational() {
                    return self;
                }
                let first = Self::from(self.over(&NumberField::rational()).into_owned());
                if first == self { first } else { self }
            }

            /// An integer polynomial with the same terms, whose coefficients are at least as great
            /// in absolute value as all conjugates of these.
            pub fn majorant(&self) -> Cow<'_, $integral> {
                match self.rational() {
                    Some(poly) => Cow::Borrowed(poly),
                    None => Cow::Owned(self.map_rows(|row| self.field.majorant(row))),
                }
            }

            fn combine(mut self, other: &Self, assign: fn(&mut $integral, &$integral)) -> Self {
                if self.field.degree() < other.field.degree() {
                    self = Self::new(&other.field, self.over(&other.field).into_owned());
                }
                assign(&mut self.coordinates, &other.over(&self.field));
                self
            }
        }

        impl From<$integral> for OverField<$integral> {
            fn from(poly: $integral) -> Self {
                Self::new(&NumberField::rational(), poly)
            }
        }

        impl PartialEq for OverField<$integral> {
            fn eq(&self, other: &Self) -> bool {
                let field = self.field.join(&other.field);
                self.over(field) == other.over(field)
            }
        }

        impl Eq for OverField<$integral> {}

        impl<T: Borrow<Self>> Add<T> for OverField<$integral> {
            type Output = Self;
            fn add(self, other: T) -> Self {
                self.combine(other.borrow(), |a, b| *a += b)
            }
        }

        impl<T: Borrow<Self>> Sub<T> for OverField<$integral> {
            type Output = Self;
            fn sub(self, other: T) -> Self {
                self.combine(other.borrow(), |a, b| *a -= b)
            }
        }

        impl Mul<&Integer> for &OverField<$integral> {
            type Output = OverField<$integral>;
            fn mul(self, factor: &Integer) -> Self::Output {
                OverField::new(&self.field, self.map_rows(|row| row * factor))
            }
        }
    };
}

shared_operations!(UniPoly);
shared_operations!(BiPoly);

/// Cuts or pads each run of `from` coordinates to `to`.
fn restrided(row: &UniPoly, from: usize, to: usize) -> UniPoly {
    let run = |run: &'_ [Integer]| {
        Vec::from_iter((0..to).map(|j| run.get(j).cloned().unwrap_or_default()))
    };
    row.coeffs().chunks(from).flat_map(run).collect()
}

impl AlgPoly {
    pub fn x() -> Self {
        UniPoly::x().into()
    }

    /// The primitive polynomial of degree 1 with this root.
    pub fn line(root: &Rational) -> Self {
        UniPoly::new(vec![-root.numer().clone(), root.denom().clone()]).into()
    }

    fn map_rows(&self, map: impl Fn(&UniPoly) -> UniPoly) -> UniPoly {
        map(&self.coordinates)
    }

    /// The number of coefficients.
    pub fn len(&self) -> usize {
        (self.coordinates.coeffs().len()).div_ceil(self.field.degree())
    }

    /// The degree, and 0 for 0.
    pub fn degree(&self) -> usize {
        self.len().saturating_sub(1)
    }

    pub fn is_constant(&self) -> bool {
        self.len() <= 1
    }

    pub fn coeff(&self, power: usize) -> Self {
        let mut runs = self.coordinates.coeffs().chunks(self.field.degree());
        let run = runs.nth(power).unwrap_or_default();
        Self::new(&self.field, UniPoly::new(run.to_vec()))
    }

    /// The leading coefficient.
    pub fn lead(&self) -> Self {
        self.coeff(self.degree())
    }

    /// The ratio of the leading coefficients of two polynomials that are not zero, if it is rational.
    pub fn lead_ratio(&self, other: &Self) -> Option<Rational> {
        let ratio = Rational::from((self.coordinates.leading()?, other.coordinates.leading()?));
        let is_rational = self.field.join(&other.field).is_rational()
            || &self.lead() * ratio.denom() == &other.lead() * ratio.numer();
        is_rational.then_some(ratio)
    }

    pub fn derivative(&self) -> Self {
        let n = self.field.degree();
        let terms = self.coordinates.coeffs().iter().enumerate().skip(n);
        Self::new(&self.field, terms.map(|(i, c)| c * (i / n)).collect())
    }

    /// The integer polynomial that goes with one element of the basis.
    pub fn coordinate(&self, index: usize) -> UniPoly {
        let coordinates = self.coordinates.coeffs().iter().skip(index);
        coordinates.step_by(self.field.degree()).collect()
    }

    /// The same polynomial in y.
    pub fn in_y(self) -> AlgBiPoly {
        AlgBiPoly::from(self).transpose()
    }

    /// The image at a place.
    pub fn at(&self, place: Place<'_>) -> ModPoly {
        place.embed(self.coordinates.reduce(place.field), self.field.degree())
    }
}

impl Mul<&AlgPoly> for &AlgPoly {
    type Output = AlgPoly;
    fn mul(self, other: &AlgPoly) -> AlgPoly {
        let field = self.field.join(&other.field);
        let (a, b) = (self.over(field), other.over(field));
        let is_integral = |a: &AlgPoly| a.field.is_rational() || a.coordinates.is_constant();
        match is_integral(self) || is_integral(other) {
            true => AlgPoly::new(field, &*a * &*b),
            false => AlgPoly::new(field, field.product(&a, &b)),
        }
    }
}

impl AlgBiPoly {
    fn map_rows(&self, map: impl Fn(&UniPoly) -> UniPoly) -> BiPoly {
        self.coordinates.coeffs().iter().map(map).collect()
    }

    /// The degree in y, and 0 for 0.
    pub fn degree_y(&self) -> usize {
        self.coordinates.degree_y().unwrap_or(0)
    }

    /// The degree in x, and 0 for 0.
    pub fn degree_x(&self) -> usize {
        self.coordinates.degree_x().unwrap_or(0) / self.field.degree()
    }

    pub fn is_constant(&self) -> bool {
        self.degree_y() == 0 && self.degree_x() == 0
    }

    /// The exponents of x and y of each coordinate that is not zero.
    pub fn exponents(&self) -> impl Iterator<Item = (usize, usize)> {
        let rows = self.coordinates.coeffs().iter().enumerate();
        rows.flat_map(|(j, row)| {
            let nonzero = row
                .coeffs()
                .iter()
                .enumerate()
                .filter(|(_, c)| !c.is_zero());
            nonzero.map(move |(i, _)| (i, j))
        })
        .map(|(i, j)| (i / self.field.degree(), j))
    }

    pub fn total_degree(&self) -> usize {
        self.exponents().map(|(i, j)| i + j).max().unwrap_or(0)
    }

    /// The coefficient of a power of y.
    pub fn row(&self, power: usize) -> AlgPoly {
        let row = self.coordinates.coeffs().get(power);
        AlgPoly::new(&self.field, row.cloned().unwrap_or_default())
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = AlgPoly> {
        (0..self.coordinates.coeffs().len()).map(|j| self.row(j))
    }

    pub fn initial(&self) -> AlgPoly {
        self.row(self.degree_y())
    }

    fn lead(&self) -> AlgPoly {
        self.initial().lead()
    }

    pub fn derivative_y(&self) -> Self {
        Self::new(&self.field, self.coordinates.derivative_y())
    }

    /// Moves each term x^i y^j to the exponents `to(i, j)`, which differ for different terms.
    pub fn moved(&self, to: impl Fn(usize, usize) -> (usize, usize)) -> Self {
        let (n, mut rows) = (self.field.degree(), Vec::<Vec<Integer>>::new());
        for (j, row) in self.coordinates.coeffs().iter().enumerate() {
            for (index, c) in row.coeffs().iter().enumerate().filter(|(_, c)| **c != 0) {
                let (i, j) = to(index / n, j);
                rows.resize(rows.len().max(j + 1), Vec::new());
                let (row, index) = (&mut rows[j], i * n + index % n);
                row.resize(row.len().max(index + 1), Integer::new());
                row[index].clone_from(c);
            }
        }
        Self::new(&self.field, rows.into_iter().map(UniPoly::new).collect())
    }

    pub fn transpose(&self) -> Self {
        self.moved(|i, j| (j, i))
    }

    /// Puts x^`stride` for y (Kronecker). The stride exceeds the degree in x.
    pub(super) fn flattened(&self, stride: usize) -> AlgPoly {
        self.moved(|i, j| (i + j * stride, 0)).row(0)
    }

    pub(super) fn unflattened(flat: AlgPoly, stride: usize) -> Self {
        Self::from(flat).moved(|i, _| (i % stride, i / stride))
    }

    /// Puts `y + shift` for y (the Taylor shift).
    pub fn shifted(&self, shift: &AlgPoly) -> Self {
        self.rows().rfold(Self::default(), |sum, row| {
            sum.moved(|i, j| (i, j + 1)) + &sum * shift + Self::from(row)
        })
    }

    /// A rational multiple of its values on the line where x is `at`, with y written as x.
    pub fn on_line(&self, at: &Rational) -> AlgPoly {
        let mut power = Integer::from(1);
        self.transpose()
            .rows()
            .rfold(AlgPoly::default(), |sum, column| {
                work::checkpoint();
                let sum = &sum * at.numer() + &column * &power;
                power *= at.denom();
                sum
            })
    }

    /// The remainder of l^(deg self - deg b + 1) times this by `b` in y, where l is the initial of `b`.
    pub fn pseudo_rem(&self, b: &Self) -> Self {
        if let (Some(a), Some(b)) = (self.rational(), b.rational()) {
            let division = prs::pseudo_divide(a, b).expect("a divisor is not zero");
            return division.remainder.into();
        }
        let (initial, lower) = (b.initial(), Vec::from_iter(b.rows().take(b.degree_y())));
        let (mut rows, mut scale) = (Vec::from_iter(self.rows()), AlgPoly::one());
        // The window of rows that are being changed is scaled step by step, and the others on entry.
        while let Some(shift) = rows.len().checked_sub(lower.len() + 1) {
            work::checkpoint();
            rows[shift] = &rows[shift] * &scale;
            let top = rows.pop().unwrap_or_default();
            for (row, c) in rows[shift..].iter_mut().zip(&lower) {
                *row = &*row * &initial - &top * c;
            }
            if shift > 0 {
                scale = &scale * &initial;
            }
        }
        rows.into_iter().collect()
    }

    /// The images of the rows at a place. Leading ones may be zero.
    pub fn at(&self, place: Place<'_>) -> Vec<ModPoly> {
        let rows = self.coordinates.reduce(place.field).into_iter();
        Vec::from_iter(rows.map(|row| place.embed(row, self.field.degree())))
    }
}

impl From<AlgPoly> for AlgBiPoly {
    fn from(row: AlgPoly) -> Self {
        Self::new(&row.field, row.coordinates.into())
    }
}

impl FromIterator<AlgPoly> for AlgBiPoly {
    fn from_iter<I: IntoIterator<Item = AlgPoly>>(rows: I) -> Self {
        let rows = Vec::from_iter(rows);
        let field = NumberField::of(rows.iter().map(AlgPoly::field));
        let row = |row: AlgPoly| match row.field.degree() == field.degree() {
            true => row.coordinates,
            false => row.over(&field).into_owned(),
        };
        Self::new(&field, rows.into_iter().map(row).collect())
    }
}

impl Mul<&AlgPoly> for &AlgBiPoly {
    type Output = AlgBiPoly;
    fn mul(self, factor: &AlgPoly) -> AlgBiPoly {
        if let (Some(a), Some(c)) = (self.rational(), factor.rational()) {
            return (a * c).into();
        }
        let size = (self.degree_x() + factor.len()) * self.field.join(&factor.field).degree();
        let nanos = size as u64 * u64::from(100 + 2 * (self.bits() + factor.bits()));
        AlgBiPoly::from_iter(work::map(self.degree_y() + 1, nanos, |j| {
            &self.row(j) * factor
        }))
    }
}

impl Mul<&AlgBiPoly> for &AlgBiPoly {
    type Output = AlgBiPoly;
    fn mul(self, other: &AlgBiPoly) -> AlgBiPoly {
        if let (Some(a), Some(b)) = (self.rational(), other.rational()) {
            return (a * b).into();
        }
        let stride = self.degree_x() + other.degree_x() + 1;
        AlgBiPoly::unflattened(&self.flattened(stride) * &other.flattened(stride), stride)
    }
}
