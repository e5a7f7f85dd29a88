//! Systems with families or parameters, against Singular's primary decomposition.

use crate::Result;
use crate::report::Table;
use crate::runner::{Job, Runner};

/// A name, the parameters, the unknowns from the greatest down, and the equations.
const SYSTEMS: [(&str, &str, &str, &str); 7] = [
    ("start-up alone", "", "z,y,x", "x, y, z"),
    (
        "Lagrange multipliers: a circle and two points",
        "",
        "z,y,x,w",
        "x*(w+1), y*(w-1), z*(w-1), x^2+y^2+z^2-1",
    ),
    (
        "cyclic 4",
        "",
        "d,c,b,a",
        "a+b+c+d, a*b+b*c+c*d+d*a, a*b*c+b*c*d+c*d*a+d*a*b, a*b*c*d-1",
    ),
    (
        "commuting 2 × 2 matrices, one nilpotent",
        "",
        "h,g,f,e,d,c,b,a",
        "b*g-c*f, a*f+b*h-b*e-d*f, c*e+d*g-a*g-c*h, a^2+b*c, b*(a+d), c*(a+d), d^2+b*c",
    ),
    (
        "the cusps of a curve with 2 parameters",
        "a,b",
        "y,x",
        "(x^2+y^2-a)^3-(y^3-x+b)^2, 3*x*(x^2+y^2-a)^2+y^3-x+b, y*(x^2+y^2-a)^2-y^2*(y^3-x+b)",
    ),
    (
        "three spheres, 6 parameters",
        "a,b,c,p,q,s",
        "z,y,x",
        "x^2+y^2+z^2-p, (x-a)^2+y^2+z^2-q, (x-b)^2+(y-c)^2+z^2-s",
    ),
    (
        "three cubics, 1 parameter",
        "a",
        "z,y,x",
        "x^3+y*z-a*x+1, y^3+2*x*z+a*y-3, z^3-x*y+x^2+a",
    ),
];

pub fn table(runner: &Runner) -> Result<Table> {
    let headings = ["system", "mptd", "Singular", "Singular / mptd"];
    let mut table = Table::new("families", "Families and parameters", &headings);
    for (name, parameters, unknowns, equations) in SYSTEMS {
        runner.progress(name);
        let field = match parameters {
            "" => "0".to_owned(),
            _ => format!("(0,{parameters})"),
        };
        let input = format!("ring r = {field}, ({unknowns}), dp;\nideal i = {equations};\n");
        let script = format!("LIB \"primdec.lib\";\n{input}primdecGTZ(i);\nquit;\n");
        let best = |job, input: &str| runner.best(job, input, runner.plan().samples);
        let ours = best(Job::Mptd(&["decompose", "--factor"]), &input)?.0;
        let theirs = best(Job::Singular, &script)?.0;
        let ratio = theirs.over(&ours);
        table.push(name, [ours, theirs, ratio]);
    }
    table.note = "Whole processes; the first row is what starting each costs. `mptd decompose \
        --factor` against `primdecGTZ`, which gives whole primary ideals and the embedded ones too."
        .to_owned();
    Ok(table)
}
