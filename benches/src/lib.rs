//! The systems that mptd is measured on.

mod curves;
mod families;
mod systems;

use mptd::{Options, System};
use poly_core::{BiPoly, UniPoly};

pub use curves::Curve;
pub use families::Family;
pub use systems::Square;

/// The degrees of the columns of the paper's Table 1.
pub const PAPER_DEGREES: [(u32, u32); 6] = [(5, 4), (7, 5), (9, 7), (13, 11), (23, 21), (33, 31)];

/// One system of each kind that is not generic, each of some hundreds of solutions or more.
pub const DEGENERATE: [Family; 13] = [
    Family::Critical(25),
    Family::Nodal(11),
    Family::Mirrored(26, 24),
    Family::Tangent(7),
    Family::Stacked(9, 7),
    Family::Asymptotic(16),
    Family::Wide(9, 7, 2000),
    Family::Cusps(12, 8),
    Family::FatPoint(24, 12),
    Family::Grid(24),
    Family::Threefold(24, 21),
    Family::Dense(60, 4),
    Family::Sparse(60),
];

/// Classical curves whose critical points take msolve between a tenth of a second and a minute.
pub const CLASSICAL: [Curve; 12] = [
    Curve::Dynatomic(2, 6),
    Curve::Dynatomic(2, 7),
    Curve::Dynatomic(3, 4),
    Curve::Preperiodic(3, 4),
    Curve::Mandelbrot(5),
    Curve::Mandelbrot(6),
    Curve::Erdos(32),
    Curve::Chebyshev(41, 40),
    Curve::Silhouette(6),
    Curve::Discriminant(24),
    Curve::Implicit(24),
    Curve::SwinnertonDyer(5),
];

/// The two polynomials in the plain text that mptd, msolve and Singular all read.
pub fn written(system: &System) -> [String; 2] {
    [system.f(), system.g()].map(|poly| {
        poly.display(system.variables())
            .to_string()
            .replace(' ', "")
    })
}

/// The signed ledger of a plane system, as `mpvariety::plane::cancel` takes it.
///
/// # Panics
///
/// When the system has more than two variables, or is beyond the library's limits.
pub fn plane_ledger(system: &System) -> Vec<(i64, UniPoly, BiPoly)> {
    let ledger = mptd::ledger(system, &Options::new()).expect("the system is within the limits");
    let entries = ledger.entries().iter().map(mptd::Component::to_dense);
    entries
        .collect::<Option<_>>()
        .expect("the system is in the plane")
}
