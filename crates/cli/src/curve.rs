//! `mptd curve`.

use mptd::{Curve, CurveOptions, Format, Options};

use crate::args::{Common, Input, Method};
use crate::batch;
use crate::failure::Failure;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mptd curve 'y^2 = x^3 + x^2'
  mptd curve --genus curve.txt
  mptd curve --topology '(x^2 + y^2)^2 + 3x^2y - y^3' --format json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("first", |arg| arg.help("The curve, a file with it, or `-` for standard input")))]
#[command(mut_arg("batch", |arg| arg.help(r#"Read one curve a line as JSON, {"f": "..."}, and write one answer a line"#)))]
#[command(mut_arg("second", |arg| arg.hide(true)))]
#[command(mut_arg("further", |arg| arg.hide(true)))]
#[command(mut_arg("prove", |arg| arg.hide(true)))]
#[command(mut_arg("format", |arg| arg.hide_possible_values(true).help("text, json or latex [default: text]")))]
#[command(mut_arg("critical", |arg| arg.hide(true)))]
#[command(mut_arg("projective", |arg| arg.help("Take a homogeneous polynomial in three variables")))]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Split the classes of singular points into ones that are irreducible over Q
    #[arg(long)]
    factor: bool,
    /// Bound the error of each coordinate of a vertex by 10^-N times its size
    #[arg(long, value_name = "N", default_value_t = 15)]
    digits: u32,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    common: Common,
    /// The singular points and their invariants
    #[arg(long, help_heading = "Parts [default: all]")]
    singular: bool,
    /// The genus and the number of components over C
    #[arg(long, help_heading = "Parts [default: all]")]
    genus: bool,
    /// The graph of the real curve
    #[arg(long, help_heading = "Parts [default: all]")]
    topology: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let all = !(args.singular || args.genus || args.topology);
    let chosen = |options: Options| {
        CurveOptions::from(options.engine(args.method.engine).factor(args.factor))
            .singular_points(all || args.singular)
            .genus(all || args.genus)
            .topology(all || args.topology)
            .digits(args.digits)
    };
    let input = Input {
        curve: true,
        alone: true,
        ..args.input.clone()
    };
    if args.method.batch {
        return batch::run(&input, &args.common, |system, options| {
            let answer = mptd::curve(system, &chosen(options))?;
            Ok(answer.display(Format::Json)?.to_string())
        });
    }
    let session = Session::start(&args.common)?;
    let format = session.format();
    Curve::check_format(format)?;
    let system = session.read(&input)?;
    if system.f().total_degree() > Some(6) {
        session.wake();
    }
    let answer = mptd::curve(&system, &chosen(session.options()))?;
    session.write(answer.display(format)?)
}
