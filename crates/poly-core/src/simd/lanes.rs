//! What a kernel may ask of an instruction set.

/// The most products that a sum may hold for [`Lanes::reduce_long`].
pub const LONG_SUM: usize = 2048;

/// The bits of a digit of an integer in the lanes.
pub(crate) const DIGIT: i32 = 50;

/// Arithmetic on `WIDTH` residues at once.
///
/// Words in memory are in `0..p`. A vector holds its residues in a form of the level's own, which
/// [`park`](Self::park) and [`fetch`](Self::fetch) move without the cost of converting it.
///
/// Products are Montgomery's: `mul(a, b)` is `a b / R`, where the radix `R` depends on the level.
/// So a factor prepared by `Field::encode` gives the plain product.
///
/// The butterflies leave *loose* vectors, which are not fully reduced. Those may be parked, fetched
/// and exchanged, and go nowhere else but where a method says so.
pub trait Lanes: Copy {
    /// The number of lanes: 1, 2, 4 or 8.
    const WIDTH: usize;
    /// One residue in each lane.
    type Vector: Copy;
    /// An unreduced sum of products in each lane.
    type Sum: Copy;

    /// `value` in every lane.
    fn splat(self, value: u64) -> Self::Vector;
    /// The first values of `from`; zeros where it is too short.
    fn load(self, from: &[u64]) -> Self::Vector;
    /// Writes the lanes that fit into `to`.
    fn store(self, value: Self::Vector, to: &mut [u64]);

    /// Writes all lanes as they are. Unless it is loose, a residue is 0 exactly when its word is.
    #[inline(always)]
    fn park(self, value: Self::Vector, to: &mut [u64]) {
        self.store(value, &mut to[..Self::WIDTH]);
    }

    /// The first `WIDTH` parked words.
    #[inline(always)]
    fn fetch(self, from: &[u64]) -> Self::Vector {
        self.load(&from[..Self::WIDTH])
    }

    /// The first parked words, each in `run` lanes in a row. `run` is a power of two. If it is less
    /// than `WIDTH`, there must be `WIDTH` words.
    fn fetch_runs(self, from: &[u64], run: usize) -> Self::Vector;
    /// Swaps the odd runs of lanes of the first vector with the even ones of the second. `run` is a
    /// power of two below `WIDTH`.
    fn exchange(self, pair: [Self::Vector; 2], run: usize) -> [Self::Vector; 2];
    /// One set bit for each lane that is not zero.
    fn nonzero(self, a: Self::Vector) -> u32;

    /// `a + b`.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a - b`.
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `-a`.
    #[inline(always)]
    fn neg(self, a: Self::Vector) -> Self::Vector {
        self.sub(self.splat(0), a)
    }

    /// `a`, ready to be a factor many times.
    #[inline(always)]
    fn centre(self, a: Self::Vector) -> Centred<Self> {
        Centred(a)
    }

    /// `a R`.
    fn encode(self, a: Self::Vector) -> Self::Vector;
    /// `a b / R`. `a` may come from a merge, or be loaded from any words below 2^50.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `(a[0] b[0] + a[1] b[1]) / R`.
    fn dot2(self, a: [Self::Vector; 2], b: [Self::Vector; 2]) -> Self::Vector;
    /// `(a[0] b[0] + a[1] b[1] + a[2] b[2]) / R`.
    fn dot3(self, a: [Centred<Self>; 3], b: [Self::Vector; 3]) -> Self::Vector;

    /// The sum of the one product `a b`.
    fn product(self, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// `sum + a b`.
    fn add_product(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// `sum / R`, for at most [`LONG_SUM`] products.
    fn reduce_long(self, sum: Self::Sum) -> Self::Vector;
    /// The lowest digit of `sum` as an integer, and the rest to add further products to. The factors
    /// are digits, not residues, and at most [`LONG_SUM`] products come between two carries.
    fn carry(self, sum: Self::Sum) -> (Self::Vector, Self::Sum);

    /// `a + b t / R` and `a - b t / R`, loose. The pair may come from splits, if at most three in a
    /// row are not `tidy`.
    fn split(self, pair: [Self::Vector; 2], t: Centred<Self>, tidy: bool) -> [Self::Vector; 2];
    /// `a + b` and `(a - b) t / R`, loose. The pair may come from merges, if no two in a row are not
    /// `tidy`.
    fn merge(self, pair: [Self::Vector; 2], t: Centred<Self>, tidy: bool) -> [Self::Vector; 2];
    /// A loose vector, reduced.
    fn settle(self, a: Self::Vector) -> Self::Vector;
}

/// Residues that are as small as the level can make them, which leaves room for longer sums.
#[derive(Clone, Copy)]
pub struct Centred<L: Lanes>(pub(crate) L::Vector);

/// `a.zip(b)` for the inner loops of kernels. Without link-time optimisation the standard one can
/// stay a call.
#[inline(always)]
pub fn zip<A: Iterator, B: Iterator>(
    mut a: A,
    mut b: B,
) -> impl Iterator<Item = (A::Item, B::Item)> {
    std::iter::from_fn(
        #[inline(always)]
        move || Some((a.next()?, b.next()?)),
    )
}

/// A computation over any [`Lanes`].
///
/// `run` and all that it calls with the lanes must be `#[inline(always)]`: only inlined code is
/// compiled for the chosen instruction set.
pub trait Kernel {
    /// What the computation returns.
    type Output;
    /// Does the computation.
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}
