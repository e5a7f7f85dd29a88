//! Systems as people and other programs write them, each with its plain reading.

use mptd::{Reader, System};

const CONICS: [&str; 2] = ["x^2+y^2-1", "2*x-y"];

/// Asserts that each text is the system `plain` in `variables`.
fn all_read_as(reader: &Reader, variables: &str, plain: [&str; 2], texts: &[&str]) {
    let fixed = Reader::new().variables(variables.split(','));
    let expected = System::read_pair(&fixed, plain[0], plain[1]).unwrap();
    let wrong = texts
        .iter()
        .filter_map(|text| match System::read(reader, text) {
            Ok(system) if system == expected => None,
            Ok(system) => Some(format!(
                "{text}\n  is read as {:?} in {:?}",
                system.to_string(),
                system.variables()
            )),
            Err(error) => Some(format!("{text}\n  is refused: {error:#}")),
        });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

fn conics(texts: &[&str]) {
    all_read_as(&Reader::new(), "x,y", CONICS, texts);
}

fn reads(text: &str, variables: &str, f: &str, g: &str) {
    all_read_as(&Reader::new(), variables, [f, g], &[text]);
}

fn polynomial(text: &str) -> String {
    let reading = Reader::new()
        .read(text, 1)
        .unwrap_or_else(|error| panic!("{error:#}"));
    let shown = reading.polynomials()[0].display(reading.variables());
    match reading.denominators()[0].to_string().as_str() {
        "1" => shown.to_string(),
        below => format!("({shown})/{below}"),
    }
}

#[test]
fn arithmetic() {
    for (text, value) in [
        ("x^2+y^2-1", "y^2 + x^2 - 1"),
        ("2*x-y", "-y + 2*x"),
        ("-x^2 + 2^3*y", "8*y - x^2"),
        ("-2^2 + (-2)^2*x", "4*x - 4"),
        ("x - -y + 2*-x - 1", "y - x - 1"),
        ("x--3*y", "3*y + x"),
        ("x-(y-(x-(y-1)))", "-2*y + 2*x + 1"),
        ("x*x + x^2 + y*x - x*y", "2*x^2"),
        ("(x+1)(y-2) - 4 x", "x*y + y - 6*x - 2"),
        ("-(x+1)^2(x-1)", "-x^3 - x^2 + x + 1"),
        ("2xy^2 + yx² + x(y+1)", "2*x*y^2 + x^2*y + x*y + x"),
        ("9*x/8 - y^2/-2", "(4*y^2 + 9*x)/8"),
        ("x^2/10 + x^1/2", "(x^2 + 5*x)/10"),
        ("(x/2 + 1/3)^2", "(9*x^2 + 12*x + 4)/36"),
        ("x/2 + x/2 + 2/4*y*2", "y + x"),
        ("x/(1/2) + y/(3 - 1)/2^2", "(y + 16*x)/8"),
        ("1/2x + 3/4 y + 1//4", "(3*y + 2*x + 1)/4"),
        ("2^-2*x + 10^(-1) + 10⁻¹", "(5*x + 4)/20"),
        (
            "x^(1+1) + x^{3} + x^+4 + x^5.0 + x^0 + (x+1)^0",
            "x^5 + x^4 + x^3 + x^2 + 2",
        ),
        ("x^(2^2) + (x^2)^3", "x^6 + x^4"),
        (
            "(-1)^99999999999999999999999*x + (-1)^99999999999999999999998",
            "-x + 1",
        ),
        ("0.1*x + .5 - 1e-3", "(100*x + 499)/1000"),
        ("1.25E2*x + 2.*y + 1e+2", "2*y + 125*x + 100"),
        ("1.5*^-1 x + 2.5`20 + 1*^2", "(3*x + 2050)/20"),
        ("1.0D+01*x + 25.0b0 + 0e999999999999", "10*x + 25"),
        ("2.0b-1", "2*b - 1"),
        ("1_000*x + 007 + 000000000000000000000000", "1000*x + 7"),
        (
            "123456789012\\\n345678901234*x",
            "123456789012345678901234*x",
        ),
        ("½x + ¾", "(2*x + 3)/4"),
        ("x.^2 + 3.*x.*y", "3*x*y + x^2"),
        (
            "\\frac12x + \\dfrac{y}{4} + \\frac{x+1}{2}y",
            "(2*x*y + 3*y + 2*x)/4",
        ),
        ("x^2\\frac{1}{2}", "(x^2)/2"),
        (
            "Rational(1, 2)*x + S(1)/4 + Rational('1/4') + Float('0.5', 15)",
            "(x + 2)/2",
        ),
        (
            "Add(Mul(Integer(2), Pow(Symbol('x'), Integer(2))), Integer(-1))",
            "2*x^2 - 1",
        ),
        (
            "Plus[Times[Rational[1, 2], Power[x, 2]], -1]",
            "(x^2 - 2)/2",
        ),
    ] {
        assert_eq!(polynomial(text), value, "{text}");
    }
}

#[test]
fn plain_forms() {
    conics(&[
        "x**2 + y**2 - 1\n2x - y\n",
        "x^2 + y^2 = 1\n2x == y",
        "x^2 + y^2 = 1 and 2x = y",
        "x^2+y^2-1,2*x-y",
        "x^2+y^2-1; 2*x-y;",
        "[x^2+y^2=1, 2*x=y]",
        "{x^2+y^2-1,\n 2*x-y,\n};",
        "[x^2+y^2-1\n 2*x-y]",
        "(x^2+y^2-1, 2*x-y)",
        "V(x^2+y^2-1, 2*x-y)",
        "[[x^2+y^2-1], [2*x-y]]",
        "(x^2+y^2=1)\n(2*x=y)",
        "[\"x^2+y^2-1\", '2*x-y']",
        "{\"f\": \"x^2+y^2-1\", \"g\": \"2*x-y\"}",
        "```text\nx^2+y^2-1\n2x-y\n```\n",
        "x^2+y^2=1,\n2x=y.",
    ]);
}

#[test]
fn unicode() {
    conics(&[
        "x² + y² − 1\n2·x – y",
        "x\u{a0}×\u{2009}x + y⋅y\u{200b} — 1\u{2028}2∗x\u{3000}- y",
        "𝑥² + 𝑦² = 1\n2𝑥 = 𝑦",
        "ｘ＾２＋ｙ＾２＝１，２ｘ－ｙ",
        "\u{feff}x^2+y^2-1\r\n\r\n4x÷2-y\r\n\u{1a}",
        "x^2+y^2-1\r2x-y\r",
        "\x1b[1;32mx^2+y^2-1\x1b[0m\n2\x1b[31mx\x1b[m-y",
    ]);
    reads("α² + β² − 1\nαβ - 2", "α,β", "α^2+β^2-1", "α*β-2");
    reads("x₁² - x₁₀\nx₁x₂ - x₂", "x1,x2,x10", "x1^2-x10", "x1*x2-x2");
}

#[test]
fn comments() {
    conics(&[
        "# two conics (\nx^2+y^2-1  # it's a circle\n\n2x-y",
        "// two conics\nx^2+y^2-1; // 1\n2x-y // the line",
        "/* two\nconics */ x^2+y^2-1 /* 1 */\n2x-y",
        "(* two (* nested *) conics *)\nx^2+y^2-1 (* circle *)\n2x-y",
        "% two conics\nx^2+y^2-1 % circle\n2x-y % a line",
        "-- two conics\nx^2+y^2-1 -- circle\n2x-y -- line",
        "-* two\nconics *-\nx^2+y^2-1\n2x-y",
    ]);
}

#[test]
fn lines_that_continue() {
    conics(&[
        "x^2 +\n y^2 -\n1\n2x-y",
        "x^2 +\n  y^2\n  - 1,\n2x - y",
        "x^2\n+ y^2\n  -1\n2x - y",
        "x^2 + y^2\n-1;\n2x\n-y;",
        "x^2 + y^2 \\\n-1\n2x - y",
        "(x^2 + y^2\n-1)\n2\n*x - y",
        "x^2 + y^2\n= 1\n2x =\ny",
        "f = x^2 + y^2\n-1\ng = 2x - y",
        "[x^2 + y^2\n-1, 2x\n-y]",
    ]);
    let texts = [
        "x - 1\n-y + 2",
        "x - 1\n- y + 2",
        "  x = 1\n    -y = -2",
        "x - 1\n  -y + 2",
        "+x - 1\n+2 - y",
    ];
    all_read_as(&Reader::new(), "x,y", ["x-1", "2-y"], &texts);
}

#[test]
fn definitions() {
    conics(&[
        "f := x^2+y^2-1;\ng := 2*x-y;",
        "f(x,y) = x^2+y^2-1\ng = 2x-y",
        "p = x^2+y^2-1, q = 2x-y",
        "a = x^2+y^2-1\nb = 2x-y",
        "circle = x^2+y^2-1\nline = 2x-y",
        "f_1 = x^2+y^2-1 = 0\nf[2] = 2x-y = 0",
        "C: x^2+y^2 = 1\nL: 2x = y",
        "f = x^2+y^2-1\n2x-y",
        "r = 1\nk = 2\nf = x^2+y^2-r^2\ng = k*x-y",
        "f(x,y) = x^2+y^2\ng(x,y) = 2x-y\nf(x,y) = 1\ng(x,y) = 0",
        "f = x^2+y^2-1\ng = f - x^2 - y^2 + 1 + 2x - y",
        "f = x^2+y^2-1\nh = x\ng = 2x-y\nsolve([f, g])",
    ]);
    reads("y = x^2\ny = x + 2", "x,y", "y-x^2", "y-x-2");
    reads("z = x^2 + y^2\nx + y = 1", "x,y,z", "z-x^2-y^2", "x+y-1");
    reads("u = v^2\nu + v = 1", "u,v", "u-v^2", "u+v-1");
    reads("p = q^2\nq = 2", "p,q", "p-q^2", "q-2");
    reads("h = r^2\nh + r = 1", "h,r", "h-r^2", "h+r-1");
    reads("u = 1\nv = 2", "u,v", "u-1", "v-2");
    reads("u = t^2\nv = t^3", "t,u,v", "u-t^2", "v-t^3");
    reads("uv = 1\nu + v = 3", "u,v", "u*v-1", "u+v-3");
    reads("xy = 1\nx(y+1) = 2", "x,y", "x*y-1", "x*y+x-2");
}

#[test]
fn python_and_sage() {
    conics(&[
        "from sympy import *\nx, y, z = symbols('x y z')\nsolve([Eq(x**2 + y**2, 1), Eq(2*x, y)], [x, y], dict=True)",
        "import sympy as sp\nx = sp.Symbol('x', real=True)\ny = sp.Symbol(\"y\")\neq1 = sp.Eq(x**2 + y**2, 1)\neq2 = sp.Eq(2*x, y)\nsol = sp.solve((eq1, eq2), (x, y))\nprint(sol)",
        "[Poly(x**2 + y**2 - 1, x, y, domain='ZZ'), Poly(2*x - y, x, y, domain='QQ')]",
        ">>> eqs = [x**2 + y**2 - 1,\n...        2*x - y]\n>>> solve_poly_system(eqs, x, y)",
        "groebner([x**2 + y**2 - 1, 2*x - y], x, y, order='lex')",
        "Matrix([[x**2 + y**2 - 1], [2*x - y]])",
        "Eq(x**2 + y**2, 1) & Eq(2*x, y)",
        "R, x, y = ring('x,y', QQ)\nf = x**2 + y**2 - 1\ng = 2*x - y",
        "sage: R.<x,y> = PolynomialRing(QQ, 2, order='lex')\nsage: I = R.ideal(x^2+y^2-1, 2*x-y)\nsage: I.variety(QQbar)",
        "R.<y,x> = QQ[]\nI = Ideal([x^2+y^2-1, 2*x-y])",
        "R = QQ['x,y']\nx, y = R.gens()\nideal(x^2+y^2-1, 2*x-y)",
        "var('x y')\nsolve([x^2+y^2 == 1, 2*x == y], x, y)",
    ]);
}

#[test]
fn maple_maxima_and_others() {
    conics(&[
        "restart;\nwith(Groebner):\nF := [x^2+y^2-1, 2*x-y]:\nBasis(F, plex(y, x));",
        "> solve({x^2+y^2=1,\n> 2*x=y}, {x,y});",
        "eq1 := x^2+y^2 = 1: \neq2 := 2*x = y:\nsys := {eq1, eq2};\nvars := {x, y};\nsolve(sys, vars);",
        "f := (x, y) -> x^2+y^2-1;\ng := (x, y) -> 2*x-y;",
        "with(Groebner): f := x^2+y^2-1: g := 2*x-y: Basis([f, g], plex(y, x));",
        "J := <x^2+y^2-1, 2*x-y>;",
        "Groebner:-Basis([x^2+y^2-1, 2*x-y], tdeg(x,y));",
        "RootFinding[Isolate]([x^2+y^2-1, 2*x-y], [x,y]);",
        "(%i1) f: x^2+y^2=1$\n(%i2) g: 2*x=y$\n(%i3) algsys([f,g],[x,y]);",
        "syms x y\nsolve(x^2+y^2 == 1, 2*x == y, x, y)",
        "using HomotopyContinuation\n@var x y\nF = System([x^2+y^2-1, 2x-y])",
        "R, (x, y) = polynomial_ring(QQ, [\"x\", \"y\"])\nI = ideal(R, [x^2+y^2-1, 2*x-y])",
        "P<x,y> := PolynomialRing(Rationals(), 2);\nI := Ideal([x^2+y^2-1, 2*x-y]);",
    ]);
}

#[test]
fn mathematica() {
    conics(&[
        "Solve[{x^2 + y^2 == 1, 2 x == y}, {x, y}] // N",
        "In[1]:= NSolve[x^2 + y^2 == 1 && 2 x == y, {x, y}, Reals, WorkingPrecision -> 20]",
        "f[x_, y_] := x^2 + y^2 - 1\ng[x_, y_] := 2 x - y\nSolve[{f[x, y] == 0, g[x, y] == 0}, {x, y}]",
        "eqs = {x^2 + y^2 \\[Equal] 1, \\\n2 x == y};\nReduce[eqs, {x, y}]",
        "eqs = x^2 + y^2 == 1 && 2 x == y;\nSolve[eqs, {x, y}]",
        "GroebnerBasis[{-1 + x^2 + y^2, Expand[2 (x - y/2)]}, {x, y}]",
    ]);
    reads(
        "{\\[Alpha]^2 - Subscript[c, 1], c[2] \\[Alpha]}",
        "alpha,c1,c2",
        "alpha^2-c1",
        "c2*alpha",
    );
}

#[test]
fn singular_and_macaulay2() {
    conics(&[
        "LIB \"solve.lib\";\nring r = 0,(x,y),dp;\npoly f = x2+y2-1;\npoly g = 2x-y;\nideal i = f,g;\nvdim(std(i));\nquit;",
        "ring r=0,(y,x),lp; ideal i = x2+y2-1,\n 2x-y; ideal j = groebner(i); j;",
        "ring r = QQ[x,y];\nideal i = ideal(x2+y2-1, 2x-y);",
        "_[1]=x^2+y^2-1\n_[2]=2*x-y",
        "R = QQ[x,y, MonomialOrder => Lex] --the ring\nI = ideal(x^2+y^2-1, 2*x-y) --2 curves\ndegree I",
        "i1 : R = QQ[x,y];\ni2 : I = ideal {x^2+y^2-1, 2*x-y}\ni3 : gens gb I",
        "R = QQ[x,y]\nideal\"x2+y2-1,2x-y\"",
    ]);
    reads(
        "ring r=0,x(1..2),dp;\nideal i=x(1)^2-x(2),x(2)-1;",
        "x1,x2",
        "x1^2-x2",
        "x2-1",
    );
    reads(
        "R = QQ[x_1..x_3]\nideal(x_1^2-x_2, x_2-1)",
        "x_1,x_2,x_3",
        "x_1^2-x_2",
        "x_2-1",
    );
    let declared = Reader::new().variables(["x", "y"]);
    all_read_as(
        &declared,
        "x,y",
        ["3*x^2*y^3-x", "x*y^2-2"],
        &["3x2y3-x\n1/2xy2-1"],
    );
}

#[test]
fn latex() {
    conics(&[
        "{x}^{2}+{y}^{2}-1\n2\\,x-y",
        "\\left(x-1\\right)\\cdot\\bigl(x+1\\bigr) + y \\times y\n\\frac{4x}{2} - y",
        "\\begin{cases} x^2 + y^2 = 1 \\\\ 2x = y \\end{cases}",
        "\\[\n\\begin{cases}\n x^2 + y^2 = 1, \\\\[2pt]\n 2x = y.\n\\end{cases}\n\\]",
        "\\begin{align*}\n f(x,y) &= x^2 + y^2 \\nonumber \\\\\n &\\quad - 1 \\label{eq:f} \\\\\n g(x,y) &= 2x - y \\tag{2}\n\\end{align*}",
        "$$\\left\\{\\begin{array}{rcl} x^2+y^2 &=& 1 \\\\ -y+2x &=& 0 \\end{array}\\right.$$",
        "\\begin{cases} x^2+y^2-1 \\\\ -y+2x \\end{cases}",
        "\\begin{aligned} & x^2+y^2-1 \\\\ & -y+2x \\end{aligned}",
        "$x^2+y^2=1$ and $2x=y$",
        "x^2+y^2=1 \\quad\\text{and}\\quad 2x=y",
        "x^2+y^2=1, \\qquad 2x=y",
        "\\left[ x^{2} + y^{2} - 1, \\  2 x - y\\right]",
        "I = \\langle x^2+y^2-1, 2x-y \\rangle",
        "\\{x^2+y^2-1, 2x-y\\}",
    ]);
    reads(
        "\\alpha^2 - \\beta_{1}\n\\alpha\\beta_1 - 1",
        "alpha,beta_1",
        "alpha^2-beta_1",
        "alpha*beta_1-1",
    );
    reads("x_1x_2 - 1\nx_{1}^2 - 2", "x_1,x_2", "x_1*x_2-1", "x_1^2-2");
}

#[test]
fn files_of_other_solvers() {
    conics(&[
        "x,y\n0\nx^2+y^2-1,\n2*x-y\n",
        "y, x\r\n0\r\n-1+x^2\r\n+y^2,\r\n-y+2*x\r\n",
        "2\n x**2 + y**2\n - 1;\n 2*x - y;\n",
        "2\nx^2+y^2-1;\n2*x-y;\nThis is a circle and a line :-)",
        "2 2\n-1.0E+00 + x^2 + y^2;\n-y+2*x;\n\nTITLE : two conics :-)\n\nTHE SOLUTIONS :\n2 2\n== err : 0 ==",
    ]);
}

#[test]
fn names() {
    reads("x1,x_1\n0\nx1-1,\nx_1-2", "x1,x_1", "x1-1", "x_1-2");
    reads("x10^2 - x2\nx2^2 - 2", "x2,x10", "x10^2-x2", "x2^2-2");
    reads(
        "alpha^2 + beta^2 - 1\nalpha - beta",
        "alpha,beta",
        "alpha^2+beta^2-1",
        "alpha-beta",
    );
    reads("c[1]^2 - c[2]\nc[1]c[2] - 1", "c1,c2", "c1^2-c2", "c1*c2-1");
    reads("a[1,2] - a[2][1]\na[1,2]", "a1_2,a2_1", "a1_2-a2_1", "a1_2");
    reads("st^2 - t\ns + t(s+1)", "s,t", "s*t^2-t", "s+t*s+t");
    reads("ax + y\nax - 1", "ax,y", "ax+y", "ax-1");
    reads("x^2 - 1\nx - 1", "x,y", "x^2-1", "x-1");
    reads("y^2 - 1\n2", "x,y", "y^2-1", "2");
    let declared = Reader::new().variables(["pi", "e", "I"]);
    all_read_as(&declared, "pi,e,I", ["pi*e", "I-2*e"], &["π e\nI - 2e"]);
    let declared = Reader::new().variables(["c_2", "c[1]"]);
    all_read_as(&declared, "c_2,c1", ["c1", "c_2"], &["c₁, c[2]"]);
}

#[test]
fn doubtful_readings_are_noted() {
    let notes = |text: &str| text.parse::<System>().unwrap().notes().join("\n");
    assert!(notes("x2 + y2 - 1\nx - y").contains("`x2`, `y2` are each read as one variable"));
    assert!(notes("x2 + y2 - 1\nx2 - y2").contains("`x2`, `y2` are each read as one variable"));
    assert!(notes("ax + y\nx - y").contains("`ax` is read as one variable"));
    assert!(notes("1/2x + y\nx - y").contains("coefficient"));
    assert!(notes("f = x + y\n- 1\ng = x - y").contains("continuing"));
    assert!(notes("x - 1\nx + 1").contains("plane of x and y"));
    for text in [
        "x1 + x2\nx1 - x2",
        "x + y\n-x + y",
        "alpha + beta\nalpha",
        "x10^2 - x2\nx2",
    ] {
        assert_eq!(notes(text), "", "{text}");
    }
}
