//! The common factor of any number of sparse equations.

use poly_core::MultiPoly;

/// The primitive gcd of the `equations` less what it shares with a polynomial of `nonzero`, unless that
/// is constant, and the quotients of the equations by the whole gcd. Not all equations are zero.
pub fn common_factor(
    equations: &[MultiPoly],
    nonzero: &[MultiPoly],
) -> (Option<MultiPoly>, Vec<MultiPoly>) {
    let mut common = MultiPoly::zero();
    for equation in equations {
        common = common.gcd(equation).into_primitive();
        if common.is_one() {
            return (None, equations.to_vec());
        }
    }
    let cofactors = equations.iter().map(|f| f.exact_div(&common)).collect();
    for condition in nonzero {
        while let Some(shared) = Some(common.gcd(condition)).filter(|c| !c.is_constant()) {
            common = common.exact_div(&shared);
        }
    }
    ((!common.is_constant()).then_some(common), cofactors)
}
