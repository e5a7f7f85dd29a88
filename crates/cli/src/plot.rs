//! `mptd plot`.

use mptd::{PlotOptions, Rational};

use crate::args::{Common, Input};
use crate::failure::Failure;
use crate::input::Given;
use crate::multiplicity::numbers;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mptd plot '(x^2 + y^2)^2 + 3x^2y - y^3' -o clover.svg
  mptd plot 'y^2 - x^3' 'x^2 + y^2 - x' -o cusp.svg
  mptd plot --critical '2y^4 - 3xy^2 + x^2 - 2x^3 + x^4' --window -1,3,-2,2 -o curve.svg";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("format", |format| format.hide(true)))]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The part of the plane to show [default: one that fits the real solutions, or the curve]
    #[arg(long, value_name = "XMIN,XMAX,YMIN,YMAX", allow_hyphen_values = true)]
    window: Option<String>,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    refuse_other_formats(&args.common)?;
    let session = Session::start(&args.common)?;
    let mut choices = PlotOptions::from(session.options());
    if let Some(text) = &args.window {
        let [x, y] = read_window(text, &args.common)?;
        choices = choices.window(x, y);
    }
    let input = Input {
        curve: true,
        ..args.input.clone()
    };
    let given = Given::fetch(&input, &args.common.limits())?;
    let system = session.read_given(&given, &input.reader(&args.common))?;
    let choices = choices.source(&given.texts());
    session.wake();
    session.write(mptd::plot(&system, &choices)?.trim_end())
}

fn refuse_other_formats(common: &Common) -> Result<(), Failure> {
    let extension = (common.output.as_ref()).and_then(|path| path.extension()?.to_str());
    let foreign = |extension: &str| {
        let others = ["png", "pdf", "jpg", "jpeg", "gif", "eps", "ps", "webp"];
        others
            .iter()
            .any(|other| other.eq_ignore_ascii_case(extension))
    };
    if common.format.is_some() || extension.is_some_and(foreign) {
        let remedy =
            "use -o FILE.svg without --format; a tool such as rsvg-convert makes other kinds";
        return Err(Failure::input("plot writes SVG only").help(remedy));
    }
    Ok(())
}

fn read_window(text: &str, common: &Common) -> Result<[[Rational; 2]; 2], Failure> {
    let [left, right, bottom, top] = numbers(text, "--window", "-2,2,-1.5,1.5", common)?;
    if left >= right || bottom >= top {
        let failure = Failure::input(format_args!("the window {text} is empty"));
        return Err(failure.help("give XMIN,XMAX,YMIN,YMAX, each minimum below its maximum"));
    }
    Ok([[left, right], [bottom, top]])
}
