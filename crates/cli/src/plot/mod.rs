//! `mptd plot`.

mod layout;
mod svg;
mod window;

use mptd::tracing::{Curve, Window, digits_for, fraction};
use mptd::{
    Error, MultiPoly, Options, Rational, Reader, Solution, Solutions, SolveOptions, System,
};

use crate::args::{Common, Input};
use crate::failure::Failure;
use crate::multiplicity::numbers;
use crate::session::Session;
use svg::{Drawing, Mark, Pen, Picture};

const EXAMPLES: &str = "\
Examples:
  mptd plot 'y^2 - x^3' 'x^2 + y^2 - x' -o cusp.svg
  mptd plot --critical '2y^4 - 3xy^2 + x^2 - 2x^3 + x^4' --window -1,3,-2,2 -o curve.svg";

/// The digits of the solutions, unless the window is so small that it needs more.
const DIGITS: u32 = 15;

/// The characters that fit in a line of the legend.
const CAPTION_LENGTH: usize = 66;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("format", |format| format.hide(true)))]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The part of the plane to show [default: one that fits the real solutions]
    #[arg(long, value_name = "XMIN,XMAX,YMIN,YMAX", allow_hyphen_values = true)]
    window: Option<String>,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    refuse_other_formats(&args.common)?;
    let session = Session::start(&args.common)?;
    let window = (args
        .window
        .as_deref()
        .map(|text| read_window(text, &args.common)))
    .transpose()?;
    let system = session.read(&args.input)?;
    session.wake();
    let options = session.options();
    let svg = session.run(|| picture(&system, window, &options).map(|p| p.to_svg()))??;
    session.write(svg.trim_end())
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

fn read_window(text: &str, common: &Common) -> Result<Window, Failure> {
    let [left, right, bottom, top] = numbers(text, "--window", "-2,2,-1.5,1.5", common)?;
    if left >= right || bottom >= top {
        let failure = Failure::input(format_args!("the window {text} is empty"));
        return Err(failure.help("give XMIN,XMAX,YMIN,YMAX, each minimum below its maximum"));
    }
    Ok([[left, right], [bottom, top]])
}

fn picture(system: &System, given: Option<Window>, options: &Options) -> Result<Picture, Error> {
    let solve = |digits| {
        let choices = SolveOptions::from(options.clone()).real_only(true);
        mptd::solve(system, &choices.digits(digits))
    };
    let mut answer = solve(DIGITS)?;
    let common = answer.common_factor().cloned();
    let mut curves = Vec::new();
    for (pen, poly) in [(Pen::FIRST, system.f()), (Pen::SECOND, system.g())] {
        curves.push((pen, caption("", poly, system), Curve::new(poly, options)?));
    }
    if let Some(poly) = &common {
        let curve = Curve::new(poly, options)?;
        curves.push((
            Pen::COMMON,
            caption("on both curves: ", poly, system),
            curve,
        ));
    }
    let window = match given {
        Some(window) => window,
        None => {
            let landmarks: Vec<_> = curves
                .iter()
                .flat_map(|curve| curve.2.landmarks())
                .collect();
            window::fit(&places(&answer)?, &landmarks)
        }
    };
    if digits_for(&window) > DIGITS {
        answer = solve(digits_for(&window))?;
    }
    let marks: Vec<_> = (answer.solutions().iter().zip(places(&answer)?))
        .filter_map(|(solution, place)| mark(solution, &place, &window))
        .collect();
    let drawings = curves.into_iter().map(|(pen, caption, curve)| Drawing {
        pen,
        caption,
        traces: curve.trace(&window),
    });
    Ok(Picture {
        drawings: drawings.collect(),
        summary: summary(answer.solutions().len(), marks.len(), common.is_some()),
        variables: [0, 1].map(|i| system.variables()[i].clone()),
        marks,
        window,
    })
}

/// The centres of the real solutions.
fn places(answer: &Solutions) -> Result<Vec<[Rational; 2]>, Error> {
    let place = |solution: &Solution| {
        let [x, y] = (solution.point().each_ref()).map(|c| Reader::new().read_number(c.re()));
        Ok([x?, y?])
    };
    answer.solutions().iter().map(place).collect()
}

/// The mark of a solution, if it is in the window.
fn mark(solution: &Solution, place: &[Rational; 2], window: &Window) -> Option<Mark> {
    let at = [0, 1].map(|axis| fraction(&place[axis], &window[axis]));
    let (multiplicity, [x, y]) = (solution.multiplicity(), solution.point());
    at.iter()
        .all(|t| (-1e-5..=1.0 + 1e-5).contains(t))
        .then(|| Mark {
            at,
            multiplicity,
            title: format!("({x}, {y}), multiplicity {multiplicity}"),
        })
}

fn summary(count: usize, shown: usize, has_common_factor: bool) -> String {
    let kind = if has_common_factor {
        "further real"
    } else {
        "real"
    };
    let total = match count {
        0 => format!("no {kind} solutions"),
        1 => format!("1 {kind} solution, with its multiplicity"),
        _ => format!("{count} {kind} solutions, with their multiplicities"),
    };
    match count - shown {
        0 => total,
        hidden => format!("{total}; {hidden} outside the window"),
    }
}

/// `poly` = 0 as it would be typeset, cut short if it is long.
fn caption(prefix: &str, poly: &MultiPoly, system: &System) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let are_letters = system
        .variables()
        .iter()
        .all(|name| name.chars().count() == 1);
    let (mut text, mut in_exponent) = (Vec::from_iter(prefix.chars()), false);
    for c in poly.display(system.variables()).to_string().chars() {
        in_exponent = c == '^' || in_exponent && c.is_ascii_digit();
        text.extend(match c {
            '^' => None,
            '*' => (!are_letters).then_some('·'),
            '-' => Some('−'),
            _ if in_exponent => c.to_digit(10).map(|digit| RAISED[digit as usize]),
            _ => Some(c),
        });
    }
    if text.len() > CAPTION_LENGTH {
        let space = text[..CAPTION_LENGTH - 8].iter().rposition(|&c| c == ' ');
        text.truncate(space.unwrap_or(CAPTION_LENGTH - 8));
        if matches!(text[..], [.., ' ', '+' | '−']) {
            text.truncate(text.len() - 2);
        }
        text.extend(" + …".chars());
    }
    String::from_iter(text) + " = 0"
}
