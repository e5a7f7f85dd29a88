//! Texts that are ambiguous, not polynomial or too large, each with its cause and its place.

use mptd::{Limit, Limits, Reader, System};

/// Each text has `§` where the caret must stand.
fn all_refused(cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(marked, words)| {
        let text = marked.replace('§', "");
        let place = marked.split_once('§').map(|(before, _)| {
            let last = before.rsplit('\n').next().unwrap();
            (before.matches('\n').count() + 1, last.chars().count() + 1)
        });
        match text.parse::<System>() {
            Ok(system) => Some(format!("{text}\n  is read as {:?}", system.to_string())),
            Err(error) => {
                let said = format!("{error} {}", error.remedy());
                let right =
                    said.contains(words) && error.position() == place && error.limit().is_none();
                (!right).then(|| format!("{marked}\n  lacks {words:?}: {error:#}"))
            }
        }
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn not_polynomial() {
    all_refused(&[
        ("x^2 - §sqrt(2)\ny", "sqrt"),
        ("x^2 - §Sqrt[2]\ny", "Sqrt"),
        ("x^2 - §\\sqrt{2}\ny", "sqrt"),
        ("x^2 - 3§√2\ny", "sqrt"),
        ("x^2 - §sqrt2\ny", "sqrt"),
        ("§Zeta[3] + x\ny", "function"),
        ("x - 5§%\ny", "comment"),
        ("    §2\n x  - y", "exponent"),
        ("§sin x\ny", "sin"),
        ("§sinx\ny", "sin"),
        ("§erf(x)\ny", "function"),
        ("§f(x) + 1\ny", "function"),
        ("§f(x, y) + 1\ny", "function"),
        ("§y(x) + 1\ny", "function"),
        ("§|x| + 1\ny", "abs"),
        ("x§! + 1\ny", "factorial"),
        ("y§' + x\ny", "derivative"),
        ("1/§x + y\ny", "division"),
        ("x^2/§(x + 1)\ny", "division"),
        ("\\frac{1}§{x}\ny", "division"),
        ("1/§xy\ny", "division"),
        ("x/§0\ny", "zero"),
        ("x/§(y - y)\ny", "zero"),
        ("§0^-1\ny", "zero"),
        ("x^-§1\ny", "exponent"),
        ("x§⁻¹\ny", "exponent"),
        ("x^§(1/2)\ny", "exponent"),
        ("x^§0.5\ny", "exponent"),
        ("2^§x\ny", "exponent"),
        ("§pi*x\ny", "pi"),
        ("2§π*x\ny", "pi"),
        ("§\\pi x\ny", "pi"),
        ("§%pi*x\ny", "pi"),
        ("x + §I*y\ny", "--vars"),
        ("x + 2§j\ny", "imaginary"),
        ("x + §e\ny", "--vars"),
        ("x §<= 1\ny", "inequalit"),
        ("x §> 1\ny", "inequalit"),
        ("x §≠ 1\ny", "inequalit"),
        ("x §!= 1\ny", "inequalit"),
        ("x §\\geq 1\ny", "inequalit"),
        ("x §± 1\ny", "sign"),
        ("x = 1 §or x = 2\ny", "in turn"),
        ("0\nx - x", "zero"),
    ]);
}

#[test]
fn ambiguous() {
    all_refused(&[
        ("§x/2y\ny", "ambiguous"),
        ("§x^2/2x\ny", "ambiguous"),
        ("§6/2(1+2)*x\ny", "ambiguous"),
        ("x^2§^3\ny", "ambiguous"),
        ("x²§^3\ny", "ambiguous"),
        ("§1 000*x\ny", "sign is missing"),
        ("§x 2\ny", "sign is missing"),
        ("(x+1§)2\ny", "sign is missing"),
        ("§1.2.3*x\ny", "sign is missing"),
        ("§2\\frac{1}{2}x\ny", "mixed number"),
        ("§0x1F + y\ny", "decimal"),
        ("§0^0 + x\ny", "zero"),
        ("§0,5*x + y\nx - y", "comma"),
        ("x - §0,5*y", "comma"),
        ("§1,000*x + y\nx - y", "comma"),
        ("(0§,5*x + y)*2\nx - y", "comma"),
        ("x §% 3\ny", "comment"),
        ("x§//2\ny", "comment"),
        ("x §-- y\ny", "comment"),
        ("x = 2 §(1)\ny = 3 (2)", "number of the equation"),
        ("§(1) x + y\n(2) x - y", "labels"),
        ("x - 1\n§- y + 1\nx - y", "indent"),
        ("y = x^2\n§-y + 1\nx - y", "indent"),
        ("x - 1\n§-y + 1\nx - y", "indent"),
        ("x + §x(2)\ny", "indexed"),
        ("x1 + §x_1\ny", "look alike"),
        ("x + §х\ny", "look alike"),
        ("ring r=0,(e,x),dp; §2e3 - x, e", "variable e"),
        ("ring r=0,(a,aa),dp; §aaa, a", "two ways"),
        ("f := x\n§f := y", "twice"),
        ("f := §a*x\ng := y\na := 2", "before it is defined"),
        ("f = x - y\n§f(y,x) + 1\ny", "substitution"),
    ]);
}

#[test]
fn malformed() {
    all_refused(&[
        ("", "two"),
        ("x^2 + y^2 - 1§\n", "two"),
        ("x^2 + y^2\n  §- 1", "two"),
        ("x - 1\ny - 1\n§x - y", "two"),
        ("[x, y, §x + y]", "two"),
        ("solve(x == 1, y == 2, §x == y)", "two"),
        ("§(x + 1*(y - 2)\nx - y", "`(` is never closed"),
        ("x + 1§)\ny", "closes nothing"),
        ("§(x + 1]\ny", "closed by"),
        ("x\ny §+", "nothing follows"),
        ("x + §* y\ny", "not expected"),
        ("x + y = 1 x - y §= 2", "chain"),
        ("x §@ y\ny", "`@`"),
        ("x\ny §(* unfinished", "never ends"),
        ("x,y\n§65521\nx^2+y,\nx-y", "characteristic"),
        ("ring r = §32003,(x,y),dp; ideal i = x,y;", "characteristic"),
        ("R = §ZZ/101[x,y]\nideal(x,y)", "characteristic"),
        ("R.<x,y> = §GF(7)[]\nideal(x,y)", "characteristic"),
        ("Solve[{x, y}, {x, y}, §Modulus -> 7]", "characteristic"),
        ("R = QQ[x,y]§/(x^2)\nideal(x,y)", "quotient"),
        ("x,y\n0\nx+§z,\ny", "not one of the variables"),
        ("§3\nx;\ny;", "count"),
    ]);
}

#[test]
fn each_argument_is_one_polynomial() {
    assert!(
        System::parse("x, y", "")
            .unwrap_err()
            .to_string()
            .contains("each of the two")
    );
    assert!(
        System::parse("x +", "y")
            .unwrap_err()
            .to_string()
            .contains("nothing follows")
    );
    assert!(
        System::parse("(x", "y)")
            .unwrap_err()
            .to_string()
            .contains("never closed")
    );
    assert_eq!(System::parse("x\n-1", "-y"), System::parse("x - 1", "-y"));
}

#[test]
fn the_caret_stands_under_wide_characters_and_long_lines() {
    let error = format!("{}１/x\ny", "x + ".repeat(1000))
        .parse::<System>()
        .unwrap_err();
    let report = format!("{error:#}");
    let lines: Vec<_> = report.lines().collect();
    assert!(lines[1].starts_with("1 | ...") && lines[1].ends_with("１/x"));
    assert_eq!(lines[2].len(), lines[1].chars().count() + 1);
    assert!(lines[2].ends_with(" ^") && lines[3].starts_with("help: "));
}

#[test]
fn oversized_input_names_its_limit() {
    let many: Vec<_> = (0..300).map(|i| format!("a{i}")).collect();
    let doubling: String = (1..60)
        .map(|i| format!("a{i} := a{0}*a{0};", i - 1))
        .collect();
    for (text, limit) in [
        ("(x+y+1)^100000".into(), Limit::Memory),
        ("(x+y+z+1)^30*".repeat(100) + "1", Limit::Memory),
        ("9^999999999999".into(), Limit::CoefficientBits),
        ("1e999999999999".into(), Limit::CoefficientBits),
        ("1e-99999999999999999999999".into(), Limit::CoefficientBits),
        ("9^(9^(9^9))".into(), Limit::CoefficientBits),
        ("9^3000000*".repeat(1000) + "1", Limit::CoefficientBits),
        (format!("a0 := 3;{doubling}a59"), Limit::CoefficientBits),
        ("x^18446744073709551616".into(), Limit::Degree),
        ("(x+1)^4294967297".into(), Limit::Degree),
        ("x^99999*x^99999".into(), Limit::Degree),
        ("(".repeat(1_000_000), Limit::Nesting),
        (many.join("+"), Limit::Variables),
    ] {
        let error = format!("{text}\nx - y").parse::<System>().unwrap_err();
        assert_eq!(error.limit().map(|l| l.limit()), Some(limit), "{error}");
        assert!(error.to_string().contains(&format!("the {limit} limit")));
    }
}

#[test]
fn limits_move_both_ways() {
    let read = |limit, value, text: &str| {
        let reader = Reader::new().limits(Limits::new().with(limit, value));
        System::read(&reader, text).map_err(|error| error.limit().unwrap().limit())
    };
    assert!(read(Limit::Degree, 1 << 20, "x^1000000, y").is_ok());
    assert!(read(Limit::Degree, 3, "x^3, y").is_ok());
    assert_eq!(read(Limit::Degree, 3, "(x^2 + 1)^2, y"), Err(Limit::Degree));
    assert_eq!(read(Limit::InputSize, 3, "x, y"), Err(Limit::InputSize));
    assert_eq!(
        read(Limit::CoefficientBits, 8, "256, y"),
        Err(Limit::CoefficientBits)
    );
    let deep = format!("{}x{}, y", "-(1+".repeat(200_000), ")".repeat(200_000));
    assert_eq!(
        read(Limit::Nesting, 1 << 20, &deep),
        Ok("x, y".parse().unwrap())
    );
}
