//! The two kinds of answer, and their text.

use std::fmt;

use mpvariety::Component;
use poly_core::MultiPoly;

/// The solutions of a system, as triangular sets with multiplicities.
///
/// In two variables the multiplicities are positive, each solution lies in exactly one component,
/// and the form is canonical: equal solution sets give equal values and equal text. With more
/// variables the components add up to the intersection, but some may count negatively.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decomposition(Sum);

/// The signed triangular sets of a system before any of them cancel. See [`ledger`](crate::ledger).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ledger(Sum);

/// The number of solutions in the plane, over the complex numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Count {
    /// The number of points.
    pub distinct: u64,
    /// The sum of their multiplicities.
    pub with_multiplicity: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Sum {
    variables: Vec<String>,
    common_factor: Option<MultiPoly>,
    components: Vec<Component>,
}

impl Decomposition {
    pub(crate) fn new(
        variables: Vec<String>,
        common_factor: Option<MultiPoly>,
        components: Vec<Component>,
    ) -> Self {
        Self(Sum {
            variables,
            common_factor,
            components,
        })
    }

    /// The names of the variables, from least to greatest.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// The gcd c of the two polynomials, unless it is constant. All of c = 0 then solves the system,
    /// and the components are those of f/c and g/c, which may lie on it.
    pub fn common_factor(&self) -> Option<&MultiPoly> {
        self.0.common_factor.as_ref()
    }

    /// The components, by descending main variable and then descending multiplicity.
    pub fn components(&self) -> &[Component] {
        &self.0.components
    }

    /// The number of points in the components, or `None` unless there are two variables.
    pub fn count(&self) -> Option<Count> {
        let add = |count: Count, component: &Component| {
            let points = component.lower().degree(0)? as u64 * component.upper().degree(1)? as u64;
            let weight = points.checked_mul(component.multiplicity().try_into().ok()?)?;
            Some(Count {
                distinct: count.distinct.checked_add(points)?,
                with_multiplicity: count.with_multiplicity.checked_add(weight)?,
            })
        };
        let components = (self.variables().len() == 2).then(|| self.components())?;
        components.iter().try_fold(Count::default(), add)
    }
}

impl Ledger {
    pub(crate) fn new(
        variables: Vec<String>,
        common_factor: Option<MultiPoly>,
        entries: Vec<Component>,
    ) -> Self {
        Self(Decomposition::new(variables, common_factor, entries).0)
    }

    /// The names of the variables, from least to greatest.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// As [`Decomposition::common_factor`].
    pub fn common_factor(&self) -> Option<&MultiPoly> {
        self.0.common_factor.as_ref()
    }

    /// The entries, in the order of the steps that make them. Each stands for all of
    /// m·M(lower, upper), whose polynomials need not be squarefree.
    pub fn entries(&self) -> &[Component] {
        &self.0.components
    }
}

/// The same sum, without the promise that it is simplified.
impl From<Decomposition> for Ledger {
    fn from(decomposition: Decomposition) -> Self {
        Self(decomposition.0)
    }
}

/// A summary, then one component a line, with no line end after the last.
impl fmt::Display for Decomposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summary = match (self.components().len() as u64, self.count()) {
            (0, _) => "no solutions".to_owned(),
            (_, Some(count)) => {
                let distinct = counted(count.distinct, "solution", "solutions");
                format!("{distinct}, {} with multiplicity", count.with_multiplicity)
            }
            (len, None) => counted(len, "component", "components"),
        };
        self.0.write(f, &summary)
    }
}

/// A summary, then one entry a line, with no line end after the last.
impl fmt::Display for Ledger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = counted(self.entries().len() as u64, "entry", "entries");
        self.0.write(f, &format!("{entries} before cancellation"))
    }
}

impl Sum {
    fn write(&self, f: &mut fmt::Formatter<'_>, summary: &str) -> fmt::Result {
        let order = self.variables.join(" < ");
        match &self.common_factor {
            None => write!(f, "{summary} ({order})")?,
            Some(common) => {
                let shape = match self.variables.len() {
                    2 => "curve",
                    3 => "surface",
                    _ => "hypersurface",
                };
                let common = common.display(&self.variables);
                write!(
                    f,
                    "infinitely many solutions: the {shape} {common} = 0 ({order})"
                )?;
                if !self.components.is_empty() {
                    write!(f, "\nwithout that common factor: {summary}")?;
                }
            }
        }
        for component in &self.components {
            write!(f, "\n{}", component.display(&self.variables))?;
        }
        if self.components.iter().any(|c| c.multiplicity() < 0) {
            f.write_str(
                "\na negative multiplicity subtracts its set from the others, which count it too often",
            )?;
        }
        Ok(())
    }
}

fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
