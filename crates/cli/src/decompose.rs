//! `mptd decompose`.

use std::mem::ManuallyDrop;

use mptd::{Format, Options};

use crate::args::{Common, Input, Method};
use crate::batch;
use crate::failure::Failure;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mptd decompose 'x^2 + y^2 - 1' 'y - x^2 + 1'
  mptd decompose --critical '2y^4 - 3xy^2 + x^2 - 2x^3 + x^4' --factor
  mptd decompose 'x^2 + y + z = 1' 'x + y^2 + z = 1' 'x + y + z^2 = 1'
  mptd decompose 'x*z - y^2' 'x^3 - y*z' --positive
  mptd decompose 'y - x^2' 'y - a*x - b' --parameters a,b --exceptions
  mptd decompose system.txt --format json -o answer.json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Split the components into irreducible ones; for two equations in space, all of them only with --positive
    #[arg(long)]
    factor: bool,
    /// Give regular chains with their true multiplicities and degrees, and none to subtract
    #[arg(long, conflicts_with_all = ["signed", "explain"])]
    positive: bool,
    /// Symbols that stand for generic numbers, and are not unknowns
    #[arg(long, value_name = "a,b")]
    parameters: Option<String>,
    /// Name the values of the parameters at which the answer may fail
    #[arg(long, conflicts_with_all = ["signed", "explain"])]
    exceptions: bool,
    /// Print the paper's signed ledger, before anything cancels
    #[arg(long, conflicts_with = "factor")]
    signed: bool,
    /// Show the working of the paper's method
    #[arg(long, conflicts_with_all = ["signed", "batch"])]
    explain: bool,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let chosen = |options: Options| {
        let options = args.method.applied_to(options);
        options
            .factor(args.factor)
            .positive(args.positive)
            .exceptions(args.exceptions)
    };
    let input = Input {
        parameters: args.parameters.clone(),
        ..args.input.clone()
    };
    if args.method.batch {
        return batch::run(&input, &args.common, |system, options| {
            let options = chosen(options);
            Ok(if args.signed {
                mptd::ledger(system, &options)?
                    .display(Format::Json)
                    .to_string()
            } else {
                mptd::decompose(system, &options)?
                    .display(Format::Json)
                    .to_string()
            })
        });
    }
    let session = Session::start(&args.common)?;
    let (format, options) = (session.format(), chosen(session.options()));
    if args.explain && format != Format::Text {
        return Err(
            Failure::input("--explain writes text only").help("use --signed for the ledger")
        );
    }
    let system = ManuallyDrop::new(session.read(&input)?);
    let note_domain = || {
        if system.is_real() {
            session.note(
                "a decomposition holds the complex solutions too; `solve` applies the domain",
            );
        }
    };
    if args.explain {
        let working = mptd::explain(&system, &options)?;
        note_domain();
        session.write(working)
    } else if args.signed {
        let ledger = mptd::ledger(&system, &options)?;
        note_domain();
        session.write(ledger.display(format))
    } else {
        // The process ends next, which frees a large answer faster than its parts can.
        let answer = ManuallyDrop::new(mptd::decompose(&system, &options)?);
        note_domain();
        session.note_proof(answer.proof());
        let subtracts = answer.components().iter().any(|c| c.multiplicity() < 0);
        let is_generic = !answer.parameters().is_empty() && !args.exceptions;
        let is_finite = answer.common_factor().is_none() && answer.families().is_empty();
        if is_generic && format == Format::Csv {
            session.note("the answer holds for generic values of the parameters");
        }
        let pointer = match format {
            Format::Text if subtracts => {
                "\n--positive gives the true components, with none to subtract"
            }
            Format::Text if is_generic && is_finite && answer.at_infinity().is_none() => {
                "\n--exceptions names the special values"
            }
            _ => "",
        };
        session.write(format_args!("{}{pointer}", answer.display(format)))
    }
}
