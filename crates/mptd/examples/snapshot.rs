//! Snapshot tests of a decomposition with insta. In the plane the form is canonical, so a snapshot
//! holds across engines, machines and releases.
//!
//! Run with `cargo run -p mptd --example snapshot --features serde`.

fn main() -> Result<(), mptd::Error> {
    let system = mptd::System::parse("y - x^2", "y")?;
    let answer = mptd::decompose(&system, &mptd::Options::new())?;

    insta::assert_snapshot!(answer, @r"
    1 solution, 2 with multiplicity (x < y)
    2 × [x, y]
    ");

    #[cfg(feature = "serde")]
    insta::assert_json_snapshot!(answer, @r#"
    {
      "schema": 1,
      "variables": [
        "x",
        "y"
      ],
      "common_factor": null,
      "count": {
        "distinct": 1,
        "with_multiplicity": 2
      },
      "components": [
        {
          "multiplicity": 2,
          "polynomials": [
            "x",
            "y"
          ]
        }
      ]
    }
    "#);

    println!("the snapshots match");
    Ok(())
}
