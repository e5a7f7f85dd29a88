//! Greatest common divisors and irreducible factors.
//!
//! Run it with `cargo run -p mptd-poly-core --example gcds_and_factors`.

use poly_core::{MultiPoly, UniPoly};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let f: UniPoly = "(x^12 - 1)*(2*x + 2)".parse()?;
    let g: UniPoly = "x^8 - 1".parse()?;
    println!("gcd({f}, {g}) = {}", f.gcd(&g));

    println!("{f} is {} times", f.content());
    for (factor, exponent) in f.factor() {
        println!("  ({factor})^{exponent}");
    }

    let a: MultiPoly = "x^2*z - y^2*z".parse()?;
    let b: MultiPoly = "(x + y)^2*(z + 1)".parse()?;
    println!("gcd({a}, {b}) = {}", a.gcd(&b));
    Ok(())
}
