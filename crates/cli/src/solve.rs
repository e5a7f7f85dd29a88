//! `mptd solve`.

use std::mem::ManuallyDrop;

use mptd::{Format, Options, SolveOptions, System};

use crate::args::{Common, Input, Method};
use crate::batch;
use crate::failure::Failure;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mptd solve 'x^2 + y^2 - 1' 'y - x^3'
  mptd solve --critical '2y^4 - 3xy^2 + x^2 - 2x^3 + x^4' --real --digits 50
  mptd solve 'x^2 + y^2 = 2' 'y = sqrt(3)*x' 'x > 0'
  mptd solve 'x + y + z = 6' 'x*y*z = 6' 'x^2 + y^2 + z^2 = 14' 'x < y < z'
  mptd solve 'x^5 - x - 1'
  mptd solve --exact 'x^2 + y^2 = 1' 'y = x'
  mptd solve 'a*x^2 + b*x + c' --parameters a,b,c
  mptd solve system.txt --format csv -o points.csv";

/// With more digits than this, even a small system is worth the other threads.
const FEW_DIGITS: u32 = 300;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Find the real solutions alone, which is far quicker. An inequality implies this
    #[arg(long)]
    real: bool,
    /// Bound the error of each coordinate by 10^-N times its size
    #[arg(long, value_name = "N", default_value_t = 15)]
    digits: u32,
    /// Write the solutions as formulas, or as roots of their minimal polynomials
    #[arg(long)]
    exact: bool,
    /// Symbols that stand for generic numbers, and are not unknowns. The answer is formulas in them
    #[arg(long, value_name = "a,b", conflicts_with_all = ["real", "projective"])]
    parameters: Option<String>,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let chosen = |options: Options| {
        let choices = SolveOptions::from(args.method.applied_to(options));
        choices
            .real_only(args.real)
            .digits(args.digits)
            .exact(args.exact)
    };
    // With --real, `solve` says why it takes no parameters.
    let is_symbolic = |system: &System| !system.parameters().is_empty() && !args.real;
    let symbolic =
        |system: &System, options| mptd::solve_symbolic(system, &args.method.applied_to(options));
    let input = Input {
        parameters: args.parameters.clone(),
        ..args.input.clone()
    };
    if args.method.batch {
        return batch::run(&input, &args.common, |system, options| {
            if is_symbolic(system) {
                return Ok(symbolic(system, options)?.display(Format::Json).to_string());
            }
            Ok(mptd::solve(system, &chosen(options))?
                .display(Format::Json)
                .to_string())
        });
    }
    let session = Session::start(&args.common)?;
    let system = ManuallyDrop::new(session.read(&input)?);
    if is_symbolic(&system) {
        let answer = symbolic(&system, session.options())?;
        session.note_proof(answer.proof());
        let format = session.format();
        return session.write(answer.display(format));
    }
    if let ([f, g], [_, _], None) = (system.equations(), system.variables(), &args.common.vars)
        && let [only] = f.variables_with(g)[..]
        && system.constants().is_empty()
    {
        let name = &system.variables()[only];
        session.note(format_args!("two equations in {name} alone are lines in the plane; --vars {name} solves for {name} alone"));
    }
    if args.digits > FEW_DIGITS {
        session.wake();
    }
    let (answer, format) = (
        mptd::solve(&system, &chosen(session.options()))?,
        session.format(),
    );
    session.note_proof(answer.proof());
    session.write(answer.display(format))
}
