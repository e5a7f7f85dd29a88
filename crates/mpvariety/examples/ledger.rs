//! Two quadrics meet in the twisted cubic and a line. A ledger takes the line away.

use mpvariety::{Ledger, MultiPoly};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let names = ["x", "y", "z"];
    let poly = str::parse::<MultiPoly>;

    let mut ledger = Ledger::new();
    ledger.add(1, &poly("x*z - y^2")?, &poly("z - x*y")?)?;
    ledger.add(-1, &poly("y")?, &poly("z")?)?;
    println!("entries:");
    for entry in ledger.entries() {
        println!("  {}", entry.display(&names));
    }

    println!("after cancellation:");
    for component in ledger.cancel()? {
        println!("  {}", component.display(&names));
    }
    Ok(())
}
