//! Denominators: their signs in inequalities, and their absence at infinity.

use mptd::{Error, Options, Reader, System};

fn read(texts: &[&str]) -> Result<System, Error> {
    System::read_all(&Reader::new(), texts)
}

#[test]
fn an_inequality_has_the_sign_of_its_quotient() {
    for (written, plain) in [
        ("x > sqrt(-8)/sqrt(-2)", "x > 2"),
        ("x/I^2 > 0", "x < 0"),
        ("x > (2+2*I)/(1+I)", "x > 2"),
        ("I*x/I^3 >= 1", "x <= -1"),
        ("x/(1+I)^4 > 0", "x < 0"),
        ("I/(I*x - I) > 0", "x > 1"),
        ("x/(I*x + I)^2 > 0", "x < 0"),
        ("1/(x + I) + 1/(x - I) > 0", "x > 0"),
        ("x/(1 - sqrt(2)) > 0", "x < 0"),
    ] {
        let [found, meant] = [written, plain].map(|condition| {
            let system = read(&["x^2 = 9", condition]).unwrap();
            let answer = mptd::solve(&system, &Options::new().into()).unwrap();
            answer.to_string().lines().last().map(str::to_owned)
        });
        assert_eq!(found, meant, "{written}");
    }
    for condition in ["x/I > 0", "1/(x + I)^2 > 0", "1/(x + I) > 0"] {
        let error = read(&["x^2 = 9", condition]).unwrap_err();
        assert!(error.to_string().contains("not real"), "{condition}");
    }
}

#[test]
fn only_a_divisor_is_a_division_by_zero() {
    let system = read(&["x^2 = 9", "sqrt(8) != 2*sqrt(2)"]).unwrap();
    let answer = mptd::decompose(&system, &Options::new()).unwrap();
    assert!(answer.components().is_empty());
    for zero in ["sqrt(8) - 2*sqrt(2)", "x*sqrt(8) - 2*x*sqrt(2)"] {
        let error = read(&[&format!("x = 1/({zero})")]).unwrap_err();
        assert!(error.to_string().starts_with("division by zero"), "{zero}");
    }
}

#[test]
fn denominators_add_no_points_at_infinity() {
    // A curve y*q(x) = p(x) in lowest terms meets x = 3 once in the plane, and otherwise at [0:1:0].
    for (curve, at_infinity) in [
        ("y = x^2/x", 0),
        ("y = x^5/x^3", 1),
        ("y = 1/(x-1) + 1/(x^2-1)", 2),
        ("y = (x+2)/(x^2-1)", 2),
        ("y = (x-1)^3/(x^2-1)^2", 2),
        ("y = 1/(1 + 1/x)", 1),
        ("y = (x^2-2)/(x - sqrt(2))", 0),
        ("y = (x^2+1)^2/(x - I)^2", 1),
    ] {
        let system = read(&[curve, "x = 3"]).unwrap().projective().unwrap();
        let answer = mptd::decompose(&system, &Options::new()).unwrap();
        let count = answer.at_infinity().unwrap().count();
        assert_eq!(count.with_multiplicity, at_infinity, "{curve}");
    }
}

#[test]
fn nor_do_they_with_parameters() {
    for (curve, at_infinity) in [
        ("y = a*x^2/x", 0),
        ("y = a*x^5/x^3", 1),
        ("y = (x^2-a^2)/(x - a)", 0),
        ("y = (x+2)/(x^2-a)", 2),
        ("y = a*(x^2-2)/(x - sqrt(2))", 0),
    ] {
        let system = System::read_all(&Reader::new().parameters(["a"]), &[curve, "x = 3"]);
        let system = system.unwrap().projective().unwrap();
        let answer = mptd::decompose(&system, &Options::new()).unwrap();
        let count = answer.at_infinity().unwrap().count();
        assert_eq!(count.with_multiplicity, at_infinity, "{curve}");
    }
}
