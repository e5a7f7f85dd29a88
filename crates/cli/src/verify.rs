//! `mptd verify`.

use mptd::{Claim, Format};

use crate::args::{Common, Input};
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
    /// A file with the system, `-` for standard input, or the text 'F, G'
    #[arg(allow_hyphen_values = true, value_parser = crate::args::operand, value_hint = clap::ValueHint::FilePath)]
    system: String,
    /// A file with an answer in JSON, or `-` for standard input
    #[arg(value_name = "ANSWER.json", value_hint = clap::ValueHint::FilePath)]
    answer: String,
    /// The system is one curve, paired with its derivative in the greatest variable
    #[arg(long)]
    critical: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let session = Session::start(&args.common)?;
    if !matches!(session.format(), Format::Text | Format::Json) {
        return Err(Failure::input("verify writes text or JSON only"));
    }
    if args.system == "-" && args.answer == "-" {
        return Err(Failure::input(
            "the system and the answer cannot both be standard input",
        ));
    }
    let limits = args.common.limits();
    let json = input::text(&args.answer, &limits)?;
    session.wake();
    let claim = session.run(|| Claim::from_json(&json, limits))?;
    let claim = claim.map_err(|error| Failure::from(error).within(&args.answer))?;

    // The answer says which question it answers. If the system has other variables, so does the verdict.
    let operand = Some(args.system.clone());
    let input = Input {
        first: operand.clone().filter(|_| !args.critical),
        critical: operand.filter(|_| args.critical),
        projective: claim.is_projective(),
        parameters: Some(claim.parameters().join(",")),
        ..Input::default()
    };
    let given = Given::fetch(&input, &limits)?;
    let mut names = claim.variables().to_vec();
    if claim.is_projective() {
        // Homogeneous equations have a further variable, which is the greatest.
        let all = session.run(|| given.variables(&input.reader(&args.common)))?;
        names.extend(
            all.into_iter()
                .find(|name| !claim.variables().contains(name)),
        );
    }
    let ordered = input.reader(&args.common).variables(names);
    let fits = args.common.vars.is_none() && session.run(|| given.read(&ordered).is_ok())?;
    let system = session.read_given(
        &given,
        &if fits {
            ordered
        } else {
            input.reader(&args.common)
        },
    )?;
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
