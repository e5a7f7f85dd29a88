//! Eight doubles side by side, for numerical work. The results are the same at every level.

use std::ops::{Add, Div, Mul, Sub};

/// The number of doubles in a [`Vector`].
pub const LANES: usize = 8;

/// A [`Vector`] in memory.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub struct Block(pub [f64; LANES]);

/// An operation on the lanes a, b and c.
#[derive(Clone, Copy)]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    /// a b + c, rounded once.
    MulAdd,
    /// a if it is greater than b, and else b.
    Max,
    /// a if it is less than b, and else b.
    Min,
    /// b if a is positive, and else c.
    Select,
    /// The bits of a, shifted into the exponent.
    Raise,
}

/// The instructions on doubles of one level. Holding a value proves that the processor has them.
///
/// As for a kernel, all that is called with one must be `#[inline(always)]`.
pub trait Floats: Copy {
    /// The registers that hold the lanes.
    type Registers: Copy;

    /// Runs `job`, compiled for this level.
    fn enable<T>(self, job: impl FnOnce() -> T) -> T;
    /// The doubles of `block`.
    fn load(self, block: &Block) -> Vector<Self>;
    /// The inverse of [`load`](Self::load).
    fn store(self, a: Self::Registers) -> Block;
    /// The `operation` in each lane.
    fn apply(self, operation: Operation, operands: [Self::Registers; 3]) -> Self::Registers;
    /// Whether some lane is above zero.
    fn any_positive(self, a: Self::Registers) -> bool;

    /// `value` in every lane.
    #[inline(always)]
    fn splat(self, value: f64) -> Vector<Self> {
        self.load(&Block([value; LANES]))
    }
}

/// Evaluates an expression with the [`Floats`] of a level, as in `vectorised!(level, |f| job(f))`.
#[doc(hidden)]
#[macro_export]
macro_rules! vectorised {
    ($level:expr, |$floats:ident| $job:expr) => {{
        use $crate::internal::FloatsOf;
        match $level.floats() {
            FloatsOf::Plain($floats) => $job,
            #[cfg(target_arch = "x86_64")]
            FloatsOf::Avx2($floats) => $crate::internal::Floats::enable(
                $floats,
                #[inline(always)]
                || $job,
            ),
            #[cfg(target_arch = "x86_64")]
            FloatsOf::Avx512($floats) => $crate::internal::Floats::enable(
                $floats,
                #[inline(always)]
                || $job,
            ),
        }
    }};
}

/// One lane at a time, which the compiler vectorises as far as the target always allows. That
/// includes NEON.
#[derive(Clone, Copy)]
pub struct Plain;

impl Floats for Plain {
    type Registers = [f64; LANES];

    fn enable<T>(self, job: impl FnOnce() -> T) -> T {
        job()
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Vector<Self> {
        Vector(self, block.0)
    }

    #[inline(always)]
    fn store(self, a: [f64; LANES]) -> Block {
        Block(a)
    }

    #[inline(always)]
    fn apply(self, operation: Operation, [mut all, b, c]: [[f64; LANES]; 3]) -> [f64; LANES] {
        for i in 0..LANES {
            let (a, b, c) = (all[i], b[i], c[i]);
            all[i] = match operation {
                Operation::Add => a + b,
                Operation::Sub => a - b,
                Operation::Mul => a * b,
                Operation::Div => a / b,
                Operation::MulAdd => a.mul_add(b, c),
                Operation::Max if a > b => a,
                Operation::Min if a < b => a,
                Operation::Select if a > 0.0 => b,
                Operation::Max | Operation::Min => b,
                Operation::Select => c,
                Operation::Raise => f64::from_bits(a.to_bits() << 52),
            };
        }
        all
    }

    #[inline(always)]
    fn any_positive(self, a: [f64; LANES]) -> bool {
        a.iter().fold(false, |any, &lane| any | (lane > 0.0))
    }
}

/// One double in each lane.
#[derive(Clone, Copy)]
pub struct Vector<F: Floats>(pub(super) F, pub(super) F::Registers);

/// A vector, or a double for every lane.
pub trait Operand<F: Floats> {
    /// It, as a vector.
    fn lanes(self, floats: F) -> Vector<F>;
}

impl<F: Floats> Operand<F> for Vector<F> {
    #[inline(always)]
    fn lanes(self, _: F) -> Self {
        self
    }
}

impl<F: Floats> Operand<F> for f64 {
    #[inline(always)]
    fn lanes(self, floats: F) -> Vector<F> {
        floats.splat(self)
    }
}

impl<F: Floats> Vector<F> {
    #[inline(always)]
    fn apply(self, operation: Operation, b: impl Operand<F>, c: impl Operand<F>) -> Self {
        let Self(f, a) = self;
        Self(f, f.apply(operation, [a, b.lanes(f).1, c.lanes(f).1]))
    }

    /// The lanes, in memory.
    #[inline(always)]
    pub fn store(self) -> Block {
        self.0.store(self.1)
    }

    /// `self * b + c`, rounded once. It is slow at the scalar level.
    #[inline(always)]
    pub fn mul_add(self, b: impl Operand<F>, c: impl Operand<F>) -> Self {
        self.apply(Operation::MulAdd, b, c)
    }

    /// The greater number in each lane.
    #[inline(always)]
    pub fn max(self, b: impl Operand<F>) -> Self {
        self.apply(Operation::Max, b, self)
    }

    /// The lesser number in each lane.
    #[inline(always)]
    pub fn min(self, b: impl Operand<F>) -> Self {
        self.apply(Operation::Min, b, self)
    }

    /// The absolute values.
    #[inline(always)]
    pub fn abs(self) -> Self {
        self.max(self * -1.0)
    }

    /// `yes` in the lanes that are positive, and `no` in the others.
    #[inline(always)]
    pub fn select(self, yes: impl Operand<F>, no: impl Operand<F>) -> Self {
        self.apply(Operation::Select, yes, no)
    }

    /// Whether some lane is above zero.
    #[inline(always)]
    pub fn any_positive(self) -> bool {
        self.0.any_positive(self.1)
    }

    /// 2 to the power of an integer up to 1023. It is zero below the normal range.
    #[inline(always)]
    pub fn exp2(self) -> Self {
        let biased = self.max(-1023.0) + ((1u64 << 52) + 1023) as f64;
        biased.apply(Operation::Raise, self, self)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<F: Floats, T: Operand<F>> $name<T> for Vector<F> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                self.apply(Operation::$name, other, self)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
