//! The solutions of a system with parameters.

use std::fmt;

use super::{Branch, Branches, Unsolved, python_radicals};
use crate::decomposition::Sum;
use crate::format::{Style, aligned};
use crate::json::Json;
use crate::{Error, Format, Options, Proof, System};

/// The solutions of a system as formulas in its parameters, for generic values of those. It displays
/// as one solution a line.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbolic {
    /// The decomposition, without its isolated points.
    pub(super) sum: Sum,
    pub(super) branches: Branches,
}

/// Solves a system in radicals, over the field of its parameters.
///
/// ```
/// use mptd::{Options, Reader, System};
///
/// let reader = Reader::new().parameters(["a", "b", "c"]);
/// let system = System::read_all(&reader, &["a*x + b*y = 1", "c*x + y = 0"])?;
/// let answer = mptd::solve_symbolic(&system, &Options::new())?;
/// assert_eq!(answer.solutions()[0].formulas()[0].as_str(), "1/(a - b*c)");
/// assert!(answer.unsolved().is_empty());
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`decompose`](crate::decompose), and [`Error::Unsupported`] for a system that has no
/// parameters, is projective, or asks for real solutions.
pub fn solve_symbolic(system: &System, options: &Options) -> Result<Symbolic, Error> {
    if system.parameters().is_empty() {
        return Err(Error::unsupported(
            "the system has no parameters",
            "use `solve` with `exact`",
        ));
    }
    if system.is_real() || system.degrees().is_some() {
        return Err(Error::unsupported(
            "formulas in parameters give the affine solutions over the complex numbers",
            "give the parameters values, or leave out inequalities, real domains and --projective",
        ));
    }
    let options = options
        .clone()
        .factor(true)
        .positive(false)
        .exceptions(false);
    let mut sum = crate::decompose(system, &options)?.0;
    let branches = options.attempt(|| Branches::new(&sum, sum.common_factor.as_ref(), &options))?;
    let unknowns = system.variables().len();
    sum.components.retain(|c| c.dimension(unknowns) > 0);
    sum.proof.get_or_insert(Proof::Exact);
    Ok(Symbolic { sum, branches })
}

impl Symbolic {
    /// The names of the unknowns, in the order of [`Branch::formulas`].
    pub fn variables(&self) -> &[String] {
        self.sum.ring.variables()
    }

    /// The parameters, for whose generic values the answer holds.
    pub fn parameters(&self) -> &[String] {
        self.sum.ring.parameters()
    }

    /// The isolated solutions that have formulas.
    pub fn solutions(&self) -> &[Branch] {
        &self.branches.points
    }

    /// The branches of the common factor and of the other components of positive dimension.
    pub fn branches(&self) -> &[Branch] {
        &self.branches.families
    }

    /// All other components, of any dimension.
    pub fn unsolved(&self) -> &[Unsolved] {
        &self.branches.unsolved
    }

    /// Whether it is proven that nothing is left out. In the plane it always is.
    pub fn proof(&self) -> Proof {
        self.sum.proof.unwrap_or(Proof::Exact)
    }

    /// Displays this answer in a format, with no line end after it.
    pub fn display(&self, format: Format) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| {
            let style = &Style::new(format, &self.sum.ring);
            match format {
                Format::Text => fmt::Display::fmt(self, f),
                Format::Json => write!(f, "{}", self.json()),
                Format::Csv => self.branches.csv(f, self.variables()),
                Format::Latex => self.latex(f, style),
                Format::Singular | Format::Maple | Format::Mathematica | Format::Sage => {
                    self.program(f, style)
                }
            }
        })
    }

    pub(crate) fn parts(&self) -> (&Sum, &Branches) {
        (&self.sum, &self.branches)
    }

    pub(super) fn json(&self) -> Json<'_> {
        let names = self.variables();
        let points = self.solutions().iter().map(|point| point.json(names));
        let families = (self.sum.components.first()).map(|_| self.sum.json_components());
        let object = self
            .sum
            .json_head(3)
            .with_any("families", families)
            .with("solutions", Json::list(points));
        self.branches.with_json(object, names)
    }

    fn latex(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let mut rows = self.branches.latex(style);
        if rows.is_empty() {
            rows.push("& \\text{no solutions}".into());
        }
        rows.extend(self.sum.latex_caveat().map(String::from));
        let proviso = self.proviso();
        rows.push(format!(
            "& \\text{{for generic values of the parameters{proviso}}}"
        ));
        aligned(f, &rows)
    }

    fn program(&self, f: &mut fmt::Formatter<'_>, style: &Style) -> fmt::Result {
        let (format, proviso) = (style.format, self.proviso());
        style.preamble(f, self.sum.common_factor.as_ref(), [])?;
        python_radicals(f, format)?;
        let generic = format!("The answer holds for generic values of the parameters{proviso}.");
        format.comment(f, generic)?;
        (self.sum.caveat().iter()).try_for_each(|line| format.comment(f, line))?;
        self.branches.program(f, style)?;
        let point = style.variables().join(", ");
        format.comment(f, format!("Each solution is a multiplicity and ({point})."))?;
        let rows = self.solutions().iter().map(|point| point.program(style));
        format.list(f, "solutions", rows)
    }

    fn proviso(&self) -> &'static str {
        match self.sum.conditional {
            true => ", where the conditions hold",
            false => "",
        }
    }
}

impl fmt::Display for Symbolic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = self.branches.lines(self.variables());
        if lines.is_empty() {
            lines.push("no solutions".into());
        }
        let (parameters, proviso) = (self.parameters().join(", "), self.proviso());
        lines.push(format!("for generic values of {parameters}{proviso}"));
        lines.extend(self.sum.caveat().map(String::from));
        f.write_str(&lines.join("\n"))
    }
}
