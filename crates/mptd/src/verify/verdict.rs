//! What the check found.

use std::fmt;

use crate::Count;

/// Whether an answer is correct, and how sure that is.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Verdict {
    pub(super) fault: Option<Fault>,
    pub(super) error_probability: f64,
    pub(super) is_estimated: bool,
}

impl Verdict {
    /// Whether all that the answer says was found to be true.
    pub fn is_correct(&self) -> bool {
        self.fault.is_none()
    }

    /// The first thing that was found to be wrong.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    /// A bound on the chance that a check of this answer ends in this verdict wrongly. It is at most
    /// 2^-64, and zero when the verdict is certain. It is proven unless it [is estimated](Self::is_estimated).
    pub fn error_probability(&self) -> f64 {
        self.error_probability
    }

    /// Whether the check took Gröbner bases, for which the error probability is an estimate: it takes
    /// their leading coefficients to vanish modulo a random prime no more often than random numbers do.
    pub fn is_estimated(&self) -> bool {
        self.is_estimated
    }

    /// The line that `mptd verify --format json` writes.
    #[doc(hidden)]
    pub fn json(&self) -> String {
        use crate::json::Json;
        let json = Json::object("schema", 1)
            .with("correct", self.is_correct())
            .with("error_probability", Json::Float(self.error_probability))
            .with_any("estimated", self.is_estimated.then_some(true));
        json.with("message", Json::text(self)).to_string()
    }
}

/// One line.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.fault {
            None => f.write_str("correct")?,
            Some(fault) => write!(f, "wrong: {fault}")?,
        }
        if self.error_probability == 0.0 {
            return f.write_str(" (error probability 0)");
        }
        let power = self.error_probability.log10().floor() + 1.0;
        let kind = if self.is_estimated { "estimated " } else { "" };
        write!(f, " ({kind}error probability below 1e{power})")
    }
}

/// What is wrong with an answer. Components are known by their index from 0, and shown from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The variables are not those of the system, in its order.
    #[error("the variables should be {}", expected.join(" < "))]
    Variables {
        /// The system's variables.
        expected: Vec<String>,
    },
    /// A polynomial is constant, or the main variables do not ascend among the system's.
    #[error("component {} is not a triangular set", component + 1)]
    NotTriangular {
        /// Its index.
        component: usize,
    },
    /// A component counts zero times.
    #[error("component {} has multiplicity 0", component + 1)]
    ZeroMultiplicity {
        /// Its index.
        component: usize,
    },
    /// A component's two polynomials vanish together on a hypersurface.
    #[error("the two polynomials of component {} share a factor", component + 1)]
    SharedFactor {
        /// Its index.
        component: usize,
    },
    /// The common factor is not one.
    #[error("the common factor does not divide the polynomials")]
    CommonFactor,
    /// The common factor is absent, or is not the greatest.
    #[error("the polynomials share a factor that the answer does not report")]
    CommonFactorMissed,
    /// The components do not add up, and it seems that they would with one other multiplicity.
    #[error("the components do not add up: component {} should have multiplicity {expected}", component + 1)]
    Multiplicity {
        /// Its index.
        component: usize,
        /// The multiplicity that mends the sum.
        expected: i64,
    },
    /// The components do not add up to the intersection.
    #[error(
        "the components do not add up: one is missing, or has a wrong polynomial or multiplicity"
    )]
    Sum,
    /// The components are right, but the count is not.
    #[error("the count should be {} distinct and {} with multiplicity", expected.distinct, expected.with_multiplicity)]
    Count {
        /// The true count.
        expected: Count,
    },
    /// There are more than two unknowns, and points at infinity or a count of a sum of intersections.
    #[error("only a system in the plane has a count, or points at infinity")]
    CountOutsidePlane,
    /// The parameters are not those of the system, in its order.
    #[error("{}", match &expected[..] {
        [] => "the system has no parameters".to_owned(),
        names => format!("the parameters should be [{}]", names.join(", ")),
    })]
    Parameters {
        /// The system's parameters.
        expected: Vec<String>,
    },
    /// A radical has the index 0, or its radicand holds more than the radicals before it.
    #[error("a constant is not defined by those before it")]
    Constant,
    /// A chain has a negative multiplicity, or an initial that vanishes on a component of the
    /// polynomials before it.
    #[error("component {} is not a regular chain with a positive multiplicity", component + 1)]
    NotPositiveChain {
        /// Its index.
        component: usize,
    },
    /// A chain does not have the degree that is given for it.
    #[error("component {} should have degree {expected}", component + 1)]
    Degree {
        /// Its index.
        component: usize,
        /// Its degree.
        expected: u64,
    },
    /// The chains add up, but one holds a part twice, or two share one.
    #[error("a part of the intersection is listed more than once")]
    Repeated,
    /// The common factor shares a factor with a polynomial that must not vanish.
    #[error("the common factor holds a curve that a condition or a denominator removes")]
    CommonFactorExcluded,
    /// The points at infinity are not the roots of the forms, each once and with its multiplicity.
    #[error("the points at infinity are wrong: there are {} distinct and {} with multiplicity", expected.distinct, expected.with_multiplicity)]
    Infinity {
        /// Their true count.
        expected: Count,
    },
    /// The system is projective, and the answer leaves out the points at infinity.
    #[error("the answer does not give the points at infinity")]
    InfinityMissed,
    /// An answer is conditional exactly when it has a common factor or a family, and its system has a
    /// condition or a denominator.
    #[error("`conditional` should be {expected}")]
    Conditional {
        /// Whether it should be.
        expected: bool,
    },
    /// The degrees beside the points at infinity are not those of the two curves, without their
    /// common factor.
    #[error("{}", match expected {
        Some([m, n]) => format!("the `degrees` of the curves should be {m} and {n}"),
        None => "only two curves have `degrees`".to_owned(),
    })]
    CurveDegrees {
        /// The degrees in ascending order, or `None` if there are not just two curves.
        expected: Option<[u64; 2]>,
    },
    /// The system has a component of positive dimension that the answer does not list.
    #[error("a component of dimension above {above} is missing")]
    FamilyMissed {
        /// Its dimension is greater than this.
        above: u64,
    },
    /// An exception is zero or has an unknown in it, or the answer is not finitely many points.
    #[error("exceptions are nonzero polynomials in the parameters, for finitely many solutions")]
    NotExceptions,
    /// The answer is right for generic parameters, but not at all values that its exceptions allow.
    #[error("an exception is missing: the answer fails at values where none vanishes")]
    ExceptionMissed,
    /// The discs of a listed point do not hold just one of the solutions that are asked for, or a
    /// coordinate is not its exact value.
    #[error("point {} is not one solution, within its radii and with its exact values", index + 1)]
    Point {
        /// Its index.
        index: usize,
    },
    /// A listed point has another multiplicity.
    #[error("point {} should have multiplicity {expected}", index + 1)]
    PointMultiplicity {
        /// Its index.
        index: usize,
        /// Its multiplicity.
        expected: u64,
    },
    /// A listed point is wrongly called real, or not real.
    #[error("`real` should be {expected} for point {}", index + 1)]
    Real {
        /// Its index.
        index: usize,
        /// Whether it is real.
        expected: bool,
    },
    /// A coordinate is rational, and has no exact value.
    #[error("point {} has a rational coordinate without its exact value", index + 1)]
    Rational {
        /// Its index.
        index: usize,
    },
    /// The listed points are right, but there are more.
    #[error("a point is missing: there are {expected}")]
    PointMissed {
        /// How many there are.
        expected: usize,
    },
    /// The points at infinity are right as forms, but not as numbers.
    #[error("the `directions` are not the points at infinity")]
    Directions,
    /// A component does not have the dimension that is given for it.
    #[error("component {} should have dimension {expected}", component + 1)]
    Dimension {
        /// Its index.
        component: usize,
        /// The number of unknowns less that of its polynomials.
        expected: u64,
    },
    /// The polynomial of a coordinate does not vanish at it, or is reducible.
    #[error("point {} has a wrong minimal polynomial", index + 1)]
    MinimalPolynomial {
        /// The index of the point.
        index: usize,
    },
    /// Another root of the minimal polynomial is nearer to a coordinate's digits, or has its real index.
    #[error("the digits or the `real_index` of point {} name another root", index + 1)]
    Root {
        /// The index of the point.
        index: usize,
    },
    /// The principal value of a formula is not its coordinate.
    #[error("point {} has a wrong formula", index + 1)]
    Formula {
        /// The index of the point.
        index: usize,
    },
    /// For some choice of their roots, formulas in symbols are not on a component of their dimension. Or
    /// an unsolved chain is not regular, or not made of such components.
    #[error("entry {} of `{list}` is not a solution or a component", index + 1)]
    Branch {
        /// `solutions`, `branches` or `unsolved`.
        list: &'static str,
        /// The index in that list.
        index: usize,
    },
    /// Such formulas, or such a chain, have another multiplicity.
    #[error("entry {} of `{list}` should have multiplicity {expected}", index + 1)]
    BranchMultiplicity {
        /// `solutions`, `branches` or `unsolved`.
        list: &'static str,
        /// The index in that list.
        index: usize,
        /// Its multiplicity.
        expected: u64,
    },
    /// The formulas and the unsolved components are right, but there are more.
    #[error("a solution or a branch is missing from the formulas")]
    BranchMissed,
}
