//! The operators that dense polynomials share.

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

pub(crate) use ring_operators;
