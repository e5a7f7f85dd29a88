//! Where a circle meets a parabola, and how many times.

fn main() -> Result<(), mptd::Error> {
    let system = mptd::System::from_texts(["x^2 + y^2 = 1", "y = x^2 - 1"])?;
    let answer = mptd::decompose(&system, &mptd::Options::new())?;
    println!("{answer}");
    Ok(())
}
