//! Separates two roots of a Mignotte polynomial that agree to 20 digits.

use mptd_roots::{UniPoly, complex_roots, real_roots};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let p: UniPoly = "x^20 - 2*(100*x - 1)^2".parse()?;
    for mut root in real_roots(&p)? {
        let decimal = root.decimal(25);
        println!("{decimal:>32} ± {}", decimal.radius());
    }
    for root in complex_roots(&p)?.iter().filter(|root| !root.is_real()) {
        println!("{root:.5}");
    }
    Ok(())
}
