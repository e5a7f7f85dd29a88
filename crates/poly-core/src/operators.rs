//! What the polynomial types share.

/// For a list of coefficients whose last is not zero: its accessors, its sums, and the operators of
/// `ring_operators`.
macro_rules! dense_polynomial {
    ($poly:ty, $coefficient:ty, $variable:literal) => {
        impl $poly {
            #[doc = concat!("From its coefficients, lowest power of ", $variable, " first.")]
            /// Leading zeros are dropped.
            pub fn new(coeffs: Vec<$coefficient>) -> Self {
                let mut poly = Self(coeffs);
                poly.trim();
                poly
            }

            fn trim(&mut self) {
                while self.0.pop_if(|c| c.is_zero()).is_some() {}
            }

            /// 0.
            pub const fn zero() -> Self {
                Self(Vec::new())
            }

            /// Whether it is 0.
            pub fn is_zero(&self) -> bool {
                self.0.is_empty()
            }

            #[doc = concat!("The coefficients, lowest power of ", $variable, " first.")]
            /// The last is not zero.
            pub fn coeffs(&self) -> &[$coefficient] {
                &self.0
            }

            #[doc = concat!("The coefficients, lowest power of ", $variable, " first.")]
            pub fn into_coeffs(self) -> Vec<$coefficient> {
                self.0
            }
        }

        dense_polynomial!(@assign $poly, AddAssign, add_assign, +=);
        dense_polynomial!(@assign $poly, SubAssign, sub_assign, -=);
        ring_operators!($poly);
    };
    (@assign $poly:ty, $name:ident, $method:ident, $assign:tt) => {
        impl std::ops::$name<&$poly> for $poly {
            fn $method(&mut self, other: &Self) {
                self.0.resize_with(self.0.len().max(other.0.len()), Default::default);
                self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a $assign b);
                self.trim();
            }
        }
    };
}

/// Given `AddAssign`, `SubAssign`, `Neg` by value and `Mul` of two references, adds the other
/// combinations of values and references, and `pow`.
macro_rules! ring_operators {
    ($poly:ty) => {
        ring_operators!(@linear $poly, Add, add, +=);
        ring_operators!(@linear $poly, Sub, sub, -=);

        impl std::ops::Neg for &$poly {
            type Output = $poly;
            fn neg(self) -> $poly {
                -self.clone()
            }
        }

        ring_operators!(@product $poly, $poly, $poly);
        ring_operators!(@product $poly, $poly, &$poly);
        ring_operators!(@product $poly, &$poly, $poly);

        impl $poly {
            /// The power. `0^0` is 1.
            #[must_use]
            pub fn pow(&self, exponent: u32) -> Self {
                let Some(top) = exponent.checked_ilog2() else {
                    return Self::one();
                };
                (0..top).rev().fold(self.clone(), |power, bit| {
                    let square = &power * &power;
                    if exponent >> bit & 1 == 1 { square * self } else { square }
                })
            }
        }
    };
    (@linear $poly:ty, $name:ident, $method:ident, $assign:tt) => {
        impl<T: std::borrow::Borrow<$poly>> std::ops::$name<T> for $poly {
            type Output = $poly;
            fn $method(mut self, other: T) -> $poly {
                self $assign other.borrow();
                self
            }
        }

        impl<T: std::borrow::Borrow<$poly>> std::ops::$name<T> for &$poly {
            type Output = $poly;
            fn $method(self, other: T) -> $poly {
                self.clone().$method(other)
            }
        }
    };
    (@product $poly:ty, $left:ty, $right:ty) => {
        impl std::ops::Mul<$right> for $left {
            type Output = $poly;
            fn mul(self, other: $right) -> $poly {
                use std::borrow::Borrow;
                <&$poly as std::ops::Mul<&$poly>>::mul(self.borrow(), other.borrow())
            }
        }
    };
}

pub(crate) use {dense_polynomial, ring_operators};
