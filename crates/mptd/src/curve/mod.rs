//! One curve: its singular points, genus and real topology, and pictures.

mod answer;
mod json;
mod picture;
mod solver;
mod text;

pub use answer::Curve;
pub use mptd_curve::{Coordinate, Cut, Edge, End, Graph, Passage, Singularity, Vertex};
pub use picture::{PlotOptions, plot};
pub(crate) use solver::with_solver;

use crate::{Error, Options, System};

/// Choices for [`curve()`]. The engine, the control and the limits come from an [`Options`], and
/// with its `factor` each class of singular points is irreducible over Q.
///
/// ```
/// use mptd::CurveOptions;
///
/// let genus_alone = CurveOptions::new().singular_points(false).topology(false);
/// ```
#[derive(Clone, Debug)]
pub struct CurveOptions {
    options: Options,
    singular_points: bool,
    genus: bool,
    topology: bool,
    digits: u32,
}

impl CurveOptions {
    /// Every part, with the vertices to 15 digits.
    pub fn new() -> Self {
        Options::new().into()
    }

    /// Whether to list the singular points.
    #[must_use]
    pub fn singular_points(mut self, wanted: bool) -> Self {
        self.singular_points = wanted;
        self
    }

    /// Whether to find the genus and the number of components over C.
    #[must_use]
    pub fn genus(mut self, wanted: bool) -> Self {
        self.genus = wanted;
        self
    }

    /// Whether to find the graph of the real curve.
    #[must_use]
    pub fn topology(mut self, wanted: bool) -> Self {
        self.topology = wanted;
        self
    }

    /// Asks for radii of at most 10^-`digits` times the size of each coordinate of a vertex.
    #[must_use]
    pub fn digits(mut self, digits: u32) -> Self {
        self.digits = digits;
        self
    }
}

impl Default for CurveOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Options> for CurveOptions {
    fn from(options: Options) -> Self {
        Self {
            options,
            singular_points: true,
            genus: true,
            topology: true,
            digits: 15,
        }
    }
}

/// Finds the singular points, the genus and the real topology of a system of one equation.
///
/// ```
/// use mptd::{CurveOptions, Reader, System};
///
/// let system = System::read_all(&Reader::new(), &["y^2 = x^3 + x^2"])?;
/// let answer = mptd::curve(&system, &CurveOptions::new())?;
/// assert_eq!(answer.genus(), Some(0));
/// assert_eq!(answer.singular_points().unwrap()[0].name().unwrap(), "A1");
/// assert_eq!(answer.real().unwrap().crossings(), 1);
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Unsupported`] unless the system is one equation with rational coefficients that is not
/// constant, in at most two unknowns, with no conditions. [`Error::Limit`] and [`Error::Stopped`] as
/// for [`decompose`](crate::decompose()).
pub fn curve(system: &System, choices: &CurveOptions) -> Result<Curve, Error> {
    let (system, options) = (system.clone().in_plane(), &choices.options);
    if let count @ 2.. = system.equations().len() {
        return Err(Error::unsupported(
            format!("`curve` takes one equation, and there are {count}"),
            "give their product for the union; `solve` finds where they meet",
        ));
    }
    if let count @ 3.. = system.variables().len() {
        return Err(Error::unsupported(
            format!("a plane curve has two variables, and this has {count}"),
            "for a homogeneous polynomial in three, use --projective",
        ));
    }
    system.require_plane()?;
    if let Some(constant) = system.constants().first() {
        return Err(Error::unsupported(
            format!("`curve` does not take algebraic constants such as {constant}"),
            "use rational coefficients; `decompose`, `solve` and `plot` take constants",
        ));
    }
    if let Some(condition) = system.conditions().first() {
        let shown = condition.polynomial.display(system.variables()).to_string();
        return Err(Error::unsupported(
            format!(
                "`curve` is about a whole curve, and cannot apply the condition on {shown:.60}"
            ),
            "leave out conditions, and clear denominators",
        ));
    }
    let find = || {
        let curve = of_system(&system, options)?;
        let list = || match options.factor {
            true => curve.singular_orbits(),
            false => curve.singular_points(),
        };
        let genus = || Ok::<_, mptd_curve::Error>([curve.complex_components()?, curve.genus()?]);
        let topology = || curve.topology(choices.digits);
        Ok(Curve {
            variables: system.variables().to_vec(),
            degree: curve.degree(),
            repeated_factors: curve.repeated_factors().to_vec(),
            singular_points: choices.singular_points.then(list).transpose()?,
            components_and_genus: choices.genus.then(genus).transpose()?,
            real: choices.topology.then(topology).transpose()?,
        })
    };
    options.run(find)?.map_err(converted)
}

fn of_system(system: &System, options: &Options) -> Result<mptd_curve::Curve, mptd_curve::Error> {
    mptd_curve::Curve::by_algorithm(system.f(), options.algorithm(), options.limits)
}

fn converted(error: mptd_curve::Error) -> Error {
    let remedy = match error {
        mptd_curve::Error::Limit(limit) => return limit.into(),
        mptd_curve::Error::EmptyWindow => "give the least and greatest x, and then those of y",
        _ => "give one polynomial in two variables, such as y^2 - x^3",
    };
    Error::unsupported(error.to_string(), remedy)
}
