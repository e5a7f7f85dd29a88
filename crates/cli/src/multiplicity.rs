//! `mptd multiplicity`.

use mptd::{Format, Multiplicity, Rational, Reader};

use crate::args::{Common, Input};
use crate::failure::Failure;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mptd multiplicity 'y^2 - x^3' 'y^2 - x^2*(x + 1)' --at 0,0
  mptd multiplicity 'x^2' 'y^2' 'z^2 - x*y' --at 0,0,0
  mptd multiplicity system.txt --at -1/2,0.25
  mptd multiplicity 'y - x^2' 'y - x^2 - 1' --projective --at 0,1,0";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The point: a rational number for each unknown, in their order. With --projective, X,Y,0 is at infinity
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    at: String,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let session = Session::start(&args.common)?;
    let system = session.read(&args.input)?;
    let mut names = system.variables().to_vec();
    if args.input.projective && items(&args.at).len() == 3 {
        names.push("homogenizer".into());
    }
    let count = names.len();
    let example = match count {
        1 => "1/2".into(),
        3 if args.input.projective => "1,-3,0".into(),
        _ => format!("1/2,-3{}", ",0".repeat(count - 2)),
    };
    let point = list(&args.at, count, "--at", &example, &args.common).map_err(|failure| {
        failure.help(format_args!("give rational numbers, as in --at {example}; `solve` has the multiplicity of every point"))
    })?;
    let answer = system.multiplicity_at(&point, &session.options())?;
    let or = |word: &str| match answer {
        Multiplicity::Finite(count) => count.to_string(),
        Multiplicity::Infinite => word.into(),
    };
    let text = match session.format() {
        Format::Json => answer.json(&system, &point),
        Format::Csv => {
            let point: Vec<_> = point.iter().map(Rational::to_string).collect();
            format!(
                "{},multiplicity\n{},{answer}",
                names.join(","),
                point.join(",")
            )
        }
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
    text: &str,
    option: &str,
    example: &str,
    common: &Common,
) -> Result<[Rational; N], Failure> {
    let values = list(text, N, option, example, common)?;
    Ok(std::array::from_fn(|i| values[i].clone()))
}

fn items(text: &str) -> Vec<&str> {
    let bare = (text.trim().strip_prefix(['(', '[']))
        .and_then(|rest| rest.strip_suffix([')', ']']))
        .filter(|inside| !inside.contains([')', ']']));
    bare.unwrap_or(text).split(',').collect()
}

fn list(
    text: &str,
    count: usize,
    option: &str,
    example: &str,
    common: &Common,
) -> Result<Vec<Rational>, Failure> {
    let items = items(text);
    if items.len() != count || items.iter().any(|item| item.trim().is_empty()) {
        let wanted = match count {
            1 => "one number".into(),
            _ => format!("{count} numbers between commas"),
        };
        let failure = Failure::input(format_args!("{option} takes {wanted}, not `{text}`"));
        return Err(failure.help(format_args!("write it as in {option} {example}")));
    }
    let reader = Reader::new().limits(common.limits());
    let values = items.iter().map(|item| reader.read_number(item));
    let values = values.collect::<Result<Vec<_>, _>>();
    values.map_err(|error| Failure::from(error).within(option))
}
