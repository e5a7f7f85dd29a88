//! `mptd multiplicity`.

use mptd::{Format, Multiplicity, Rational, Reader};

use crate::args::{Common, Input};
use crate::failure::Failure;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mptd multiplicity 'y^2 - x^3' 'y^2 - x^2*(x + 1)' --at 0,0
  mptd multiplicity system.txt --at -1/2,0.25";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The point: two exact numbers, in the order of the variables
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    at: String,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let session = Session::start(&args.common)?;
    let point: [_; 2] = numbers(&args.at, "--at", "1/2,-3", &args.common)?;
    let system = session.read(&args.input)?;
    let answer = mptd::multiplicity(&system, &point, &session.options())?;
    let ([x, y], names) = (&point, system.variables());
    let (finite, infinity) = match answer {
        Multiplicity::Finite(count) => (Some(count.to_string()), false),
        Multiplicity::Infinite => (None, true),
    };
    let or = |word: &str| finite.clone().unwrap_or(word.into());
    let text = match session.format() {
        Format::Json => format!(
            r#"{{"schema": 1, "variables": ["{}"], "point": ["{x}", "{y}"], "multiplicity": {}, "infinite": {infinity}}}"#,
            names.join("\", \""),
            or("null"),
        ),
        Format::Csv => format!("{},multiplicity\n{x},{y},{answer}", names.join(",")),
        Format::Latex => or("\\infty"),
        Format::Maple => or("infinity"),
        Format::Mathematica => or("Infinity"),
        Format::Sage => or("float(\"inf\")"),
        // As Singular's own `vdim` says it.
        Format::Singular => or("-1"),
        _ => answer.to_string(),
    };
    session.write(text)
}

/// The `N` exact numbers of an option, between commas and perhaps in brackets.
pub fn numbers<const N: usize>(
    list: &str,
    option: &str,
    example: &str,
    common: &Common,
) -> Result<[Rational; N], Failure> {
    let bare = (list.trim().strip_prefix(['(', '[']))
        .and_then(|rest| rest.strip_suffix([')', ']']))
        .filter(|inside| !inside.contains([')', ']']));
    let items: Vec<_> = bare.unwrap_or(list).split(',').collect();
    let miscounted = || {
        Failure::input(format_args!(
            "{option} takes {N} numbers between commas, not `{list}`"
        ))
        .help(format_args!("write them as in {option} {example}"))
    };
    if items.len() != N || items.iter().any(|item| item.trim().is_empty()) {
        return Err(miscounted());
    }
    let reader = Reader::new().limits(common.limits());
    let values = items.iter().map(|item| reader.read_number(item));
    let values = values.collect::<Result<Vec<_>, _>>();
    let values = values.map_err(|error| Failure::from(error).within(option))?;
    values.try_into().map_err(|_| miscounted())
}
