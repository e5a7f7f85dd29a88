//! Systems from polynomials, against the same ones from texts.

use mptd::{MultiPoly, Radical, Reader, System};

fn root_of(number: i32) -> Radical {
    Radical {
        spelling: format!("sqrt({number})"),
        index: 2,
        numerator: MultiPoly::constant(number),
        denominator: MultiPoly::one(),
    }
}

#[test]
fn the_builder_and_the_reader_agree() {
    let [u, v, w] = [0, 1, 2].map(MultiPoly::variable);
    let built = System::builder(["x", "y", "z"])
        .equations([&w - &u, &v * &w - &u])
        .equation(u.pow(3) - &u)
        .nonzero(v.clone())
        .positive(u.clone())
        .nonnegative(w.clone());
    let texts = ["z = x", "y*z = x", "x^3 = x", "y != 0", "x > 0", "z >= 0"];
    assert_eq!(built.build(), System::from_texts(texts));

    let line = System::builder(["t"]).equation(v.pow(2) - &u);
    let with_root = line.clone().radicals([root_of(2)]);
    assert_eq!(with_root.build(), System::from_texts(["t^2 = sqrt(2)"]));
    let reader = Reader::new().parameters(["a"]);
    let generic = System::read_all(&reader, &["t^2 = a"]);
    assert_eq!(line.parameters(["a"]).build(), generic);
}

#[test]
fn the_builder_names_what_is_wrong() {
    let [x, y] = [0, 1].map(MultiPoly::variable);
    let line = System::builder(["x"]).equation(x.clone());
    let circular = Radical {
        numerator: x.clone(),
        ..root_of(2)
    };
    for (builder, words) in [
        (System::builder(["x"]), "an equation"),
        (System::builder(["x", "x"]).equation(x.clone()), "twice"),
        (line.clone().parameters(["x"]), "twice"),
        (line.clone().nonzero(y), "index 1 has no name"),
        (line.radicals([circular]), "is not defined"),
        (System::builder(["x"]).equation(MultiPoly::zero()), "zero"),
    ] {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
