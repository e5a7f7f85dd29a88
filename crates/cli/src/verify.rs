//! `mptd verify`.

use mptd::{Claim, Format, Framing};

use crate::args::{Common, Input, variables};
use crate::failure::Failure;
use crate::input::{self, Given};
use crate::session::Session;

const EXAMPLE: &str = "\
Example:
  mptd decompose system.txt --format json -o answer.json
  mptd verify system.txt answer.json

The exit status is 0 for a correct answer and 1 for a wrong one.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// A file with the system, `-` for standard input, or the first equation
    #[arg(allow_hyphen_values = true, value_parser = crate::args::operand, value_hint = clap::ValueHint::FilePath)]
    system: String,
    /// Any further equations and conditions, and then a file with an answer in JSON, or `-`
    #[arg(value_name = "ANSWER.json", required = true, value_parser = crate::args::operand, value_hint = clap::ValueHint::FilePath)]
    rest: Vec<String>,
    /// The system is one curve, paired with its derivative in the greatest variable
    #[arg(long)]
    critical: bool,
    /// The symbols that are not unknowns, or '' for none [default: those of the answer, with a note]
    #[arg(long, value_name = "a,b")]
    parameters: Option<String>,
    /// The answer must give the points at infinity [default: if it gives any, with a note]
    #[arg(long)]
    projective: bool,
    /// The answer may list the real solutions alone [default: if it says so, with a note]
    #[arg(long)]
    real: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let session = Session::start(&args.common)?;
    if !matches!(session.format(), Format::Text | Format::Json) {
        return Err(Failure::input("verify writes text or JSON only"));
    }
    if args.critical && args.rest.len() > 1 {
        return Err(Failure::input("--critical takes one curve"));
    }
    let (answer, further) = args.rest.split_last().expect("one is required");
    if answer == "-" && further.iter().chain([&args.system]).any(|text| text == "-") {
        return Err(Failure::input(
            "the system and the answer cannot both be standard input",
        ));
    }
    let limits = args.common.limits();
    let json = input::text(answer, &limits)?;
    session.wake();
    let claim = session.run(|| Claim::from_json(&json, limits))?;
    let claim = claim.map_err(|error| Failure::from(error).within(answer))?;

    let names = |list: &String| Vec::from_iter(variables(list).into_iter().map(String::from));
    let framing = Framing {
        variables: args.common.vars.as_ref().map(names),
        parameters: args.parameters.as_ref().map(names),
        projective: args.projective.then_some(true),
        real: args.real,
    };
    let operand = Some(args.system.clone());
    let mut input = Input {
        first: operand.clone().filter(|_| !args.critical),
        critical: operand.filter(|_| args.critical),
        further: further.to_vec(),
        parameters: args.parameters.clone(),
        ..Input::default()
    };
    let plain = input.clone();
    let given = Given::fetch(&plain, &limits)?;
    let written = session.run(|| given.read(&plain.reader(&args.common)).ok())?;
    let (framing, note) = framing.complete(&claim, written.as_ref());
    note.iter().for_each(|note| session.note(note));
    input.projective = framing.projective == Some(true);
    input.parameters = framing.parameters.map(|names| names.join(","));
    let mut reader = input.reader(&args.common);
    if let Some(names) = framing.variables {
        reader = reader.variables(names);
    }
    let system = session.read_given(&given.posed_as(&input), &reader)?;
    let verdict = mptd::verify(&system, &claim, &session.options())?;
    let written = match session.format() {
        Format::Json => session.write(verdict.json()),
        _ => session.write(&verdict),
    };
    // A closed pipe must not turn a wrong answer into success.
    match written {
        Err(failure) if failure.status != 0 => Err(failure),
        _ if verdict.is_correct() => Ok(()),
        _ => Err(Failure::silent(Failure::WRONG)),
    }
}
