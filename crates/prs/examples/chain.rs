//! The resultant, the subresultant chain and the primitive sequence of two plane curves.

use prs::{BiPoly, Sequence};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let f: BiPoly = "2*y^4 - 3*x*y^2 + x^4 - 2*x^3 + x^2".parse()?;
    let g = f.derivative_y();

    println!("resultant: {}", prs::resultant(&f, &g));
    for (j, subresultant) in prs::subresultants(&f, &g).iter().enumerate() {
        println!("S{j} = {subresultant}");
    }

    let sequence = Sequence::new(&f, &g).ok_or("a polynomial is zero")?;
    for (step, f) in sequence
        .steps()
        .iter()
        .zip(sequence.polynomials().windows(3))
    {
        let (m, q, g) = (step.m(), step.q(), step.g());
        println!("({m})({}) + ({q})({}) = ({g})({})", f[0], f[1], f[2]);
    }
    Ok(())
}
