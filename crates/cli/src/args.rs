//! The arguments that the commands share.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use mptd::{Error, Format, Limit, Limits, Options, Reader, System};

/// Where the system comes from.
#[derive(Clone, Debug, Default, Args)]
pub struct Input {
    /// A file with the system, `-` for standard input, or the first equation
    #[arg(value_name = "FILE|F", allow_hyphen_values = true, value_parser = operand, value_hint = clap::ValueHint::FilePath)]
    pub first: Option<String>,
    /// The second equation
    #[arg(value_name = "G", allow_hyphen_values = true, value_parser = operand)]
    pub second: Option<String>,
    /// Further equations, and conditions such as 'x != 0' or '0 <= t <= 1'
    #[arg(value_name = "H", value_parser = operand)]
    pub further: Vec<String>,
    /// Take one curve (or a file with it, or `-`), and pair it with its derivative in the greatest variable
    #[arg(long, value_name = "F", allow_hyphen_values = true, value_parser = operand, conflicts_with = "first")]
    pub critical: Option<String>,
    /// Add the points at infinity. Homogeneous equations in three variables are projective curves
    #[arg(long)]
    pub projective: bool,
    /// Symbols that are not unknowns.
    #[arg(skip)]
    pub parameters: Option<String>,
    /// Whether even one equation in one unknown is a curve.
    #[arg(skip)]
    pub curve: bool,
    /// Whether a text is expected to hold one equation, and not two.
    #[arg(skip)]
    pub alone: bool,
}

impl Input {
    pub fn reader(&self, common: &Common) -> Reader {
        let mut reader = Reader::new().limits(common.limits()).curves(self.curve);
        if let Some(list) = &common.vars {
            reader = reader.variables(variables(list));
        }
        if let Some(list) = &self.parameters {
            reader = reader.parameters(variables(list));
        }
        reader
    }

    /// The system that these options make of the texts.
    pub fn system(&self, reader: &Reader, texts: &[&str], critical: bool) -> Result<System, Error> {
        let mut system = match critical || self.alone {
            true => System::read_all(&reader.clone().expecting(1), texts)?,
            false => System::read_all(reader, texts)?,
        };
        if self.curve {
            system = system.in_plane();
        }
        system.posed(critical, self.projective)
    }
}

// How `decompose` and `solve` go about their systems.
#[derive(Debug, clap::Args)]
pub struct Method {
    /// The method: the quickest, or the paper's remainder sequence over the integers
    #[arg(long, default_value = "auto")]
    #[arg(value_parser = PossibleValuesParser::new(["auto", "prs"]).try_map(|name| name.parse::<mptd::Engine>()))]
    pub engine: mptd::Engine,
    /// In three or more unknowns, prove that no solution is missing, or fail if no proof is found
    #[arg(long)]
    pub prove: bool,
    /// Read one system a line as JSON, {"f": "...", "g": "..."} or {"polynomials": [...]}, and write one answer a line
    #[arg(long, conflicts_with_all = ["second", "critical"])]
    pub batch: bool,
}

impl Method {
    pub fn applied_to(&self, options: Options) -> Options {
        options.engine(self.engine).prove(self.prove)
    }
}

/// What every command takes.
#[derive(Debug, Args)]
pub struct Common {
    /// The variables, from least to greatest [default: those of the input, in natural order]
    #[arg(long, value_name = "x,y")]
    pub vars: Option<String>,
    /// The notation of the answer [default: text]
    #[arg(long, value_parser = format(), ignore_case = true)]
    pub format: Option<Format>,
    /// Write the answer to a file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = threads)]
    pub threads: Option<NonZero<usize>>,
    /// Stop after this long: 10, 0.5, 500ms, 2m, 1h
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
    pub timeout: Option<Duration>,
    /// Show no notes and no progress bar
    #[arg(long)]
    pub quiet: bool,
    /// Bytes of input [default: 256M]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    max_input_size: Option<u64>,
    /// Brackets open at once [default: 10000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_nesting: Option<u64>,
    /// Distinct variables [default: 256]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_variables: Option<u64>,
    /// Degree in any one variable [default: 100000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_degree: Option<u64>,
    /// Bits in a coefficient of the input [default: 10000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_coefficient_bits: Option<u64>,
    /// Predicted bytes of memory [default: 4G, or 3/4 of `ulimit -v` if that is less]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    max_memory: Option<u64>,
}

impl Common {
    pub fn limits(&self) -> Limits {
        let given = [
            (Limit::InputSize, self.max_input_size),
            (Limit::Nesting, self.max_nesting),
            (Limit::Variables, self.max_variables),
            (Limit::Degree, self.max_degree),
            (Limit::CoefficientBits, self.max_coefficient_bits),
            (Limit::Memory, self.max_memory.or_else(address_space)),
        ];
        let set = |limits: Limits, (limit, value): (Limit, Option<u64>)| {
            value.map_or(limits, |value| limits.with(limit, value))
        };
        given.into_iter().fold(Limits::new(), set)
    }
}

/// The memory limit that fits under `ulimit -v`, where the default does not.
fn address_space() -> Option<u64> {
    #[cfg(target_os = "linux")]
    let bytes = rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(target_os = "linux"))]
    let bytes = None::<u64>;
    Some(bytes? / 4 * 3).filter(|&usable| usable < Limits::new().get(Limit::Memory))
}

/// The names in a list such as `x,y`, `x y`, `[x, y]` or `a[1,1],a[1,2]`.
pub fn variables(list: &str) -> Vec<&str> {
    let list = list.trim();
    let inside = list
        .strip_prefix(['[', '(', '{'])
        .and_then(|l| l.strip_suffix([']', ')', '}']));
    let mut depth = 0;
    let divides = |c: char| {
        depth += i32::from("[({".contains(c)) - i32::from("])}".contains(c));
        depth == 0 && (c == ',' || c == '<' || c.is_whitespace())
    };
    inside
        .unwrap_or(list)
        .split(divides)
        .filter(|name| !name.is_empty())
        .collect()
}

/// Hides a minus sign from the parser of options. No argument can hold this character.
const SHIELD: char = '\0';

/// The arguments, with those shielded that are equations with a leading minus sign. The parser can
/// tell them from options only at the first two places. `takes_value` knows the long options.
pub fn shielded(takes_value: impl Fn(&str) -> bool) -> Vec<OsString> {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    for i in 2..arguments.len() {
        let (Some(before), Some(text)) = (arguments[i - 1].to_str(), arguments[i].to_str()) else {
            continue;
        };
        let is_equation = match text.strip_prefix('-') {
            None | Some("" | "h" | "V") => false,
            Some(rest) if rest.starts_with('-') || rest.starts_with("o=") => false,
            Some(rest) => {
                !rest.starts_with('o') || rest.contains([' ', '+', '*', '^', '=', '<', '>'])
            }
        };
        if is_equation && before != "-o" && !before.strip_prefix("--").is_some_and(&takes_value) {
            arguments[i] = format!("{SHIELD}{text}").into();
        }
    }
    arguments
}

/// A polynomial may start with a minus sign, but a misspelt option must not pass for one.
pub fn operand(text: &str) -> Result<String, &'static str> {
    let word = text
        .strip_prefix("--")
        .and_then(|rest| rest.split('=').next());
    match word {
        Some("exceptions" | "factor" | "positive" | "signed" | "explain") => {
            Err("there is no such option here; `decompose` has it")
        }
        Some("real" | "digits" | "exact") => Err("there is no such option here; `solve` has it"),
        Some(word) if word.bytes().all(|b| b.is_ascii_alphabetic() || b == b'-') => {
            Err("there is no such option")
        }
        _ => Ok(text.trim_start_matches(SHIELD).to_owned()),
    }
}

/// A lone name right after the value of `--parameters`, as in `--parameters a b`. It is an equation.
pub fn stray_parameter() -> Option<String> {
    let arguments = Vec::from_iter(std::env::args_os());
    let [_, _, next] = arguments
        .array_windows()
        .find(|[option, _, _]| option == "--parameters")?;
    let is_name =
        |text: &&str| text.chars().all(char::is_alphanumeric) && !Path::new(text).exists();
    next.to_str().filter(is_name).map(String::from)
}

fn format() -> impl TypedValueParser<Value = Format> {
    let names = Format::NAMES.map(|(name, _)| name);
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Format>())
}

fn threads(text: &str) -> Result<NonZero<usize>, &'static str> {
    let count = text
        .parse::<NonZero<usize>>()
        .ok()
        .filter(|count| count.get() <= 1024);
    count.ok_or("give a number from 1 to 1024")
}

/// A positive number and the unit after it.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse().ok().filter(|&value| value > 0.0)?;
    Some((value, text[number.len()..].to_lowercase()))
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = quantity(text).and_then(|(value, unit)| match unit.as_str() {
        "ms" => Some(value / 1000.0),
        "" | "s" => Some(value),
        "m" | "min" => Some(value * 60.0),
        "h" => Some(value * 3600.0),
        _ => None,
    });
    // A century is as good as for ever, and any clock can add it.
    let duration = seconds.map(|seconds| Duration::from_secs_f64(seconds.min(3e9)));
    duration.ok_or("give a positive time, such as 10, 0.5, 500ms or 2m")
}

fn size(text: &str) -> Result<u64, &'static str> {
    let bytes = quantity(text).and_then(|(value, unit)| {
        let prefix = unit.trim_end_matches('b').trim_end_matches('i');
        let power = ["", "k", "m", "g", "t"]
            .iter()
            .position(|&known| known == prefix)?;
        Some(value * (1u64 << (10 * power)) as f64)
    });
    bytes
        .map(|bytes| bytes as u64)
        .ok_or("give a positive size, such as 65536, 64K, 500M or 16G")
}
