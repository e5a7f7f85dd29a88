//! An answer, which stays in Rust until Python asks for a part of it.

use mptd::{
    Branch, Component, Coordinate, Curve, Decomposition, Format, Formula, Infinity, Ledger,
    MultiPoly, Solution, Solutions, Symbolic, System, Unsolved,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{Terms, expression, raise, terms};

pub enum Found {
    Decomposition(Decomposition),
    Ledger(Ledger),
    Solutions(Solutions),
    Symbolic(Symbolic),
    Curve(Curve),
    /// The same in every format.
    Text(String),
}

#[pyclass(frozen, module = "mptd._native")]
pub struct Answer {
    system: System,
    found: Found,
}

impl Answer {
    pub fn new(system: System, found: Found) -> Self {
        Self { system, found }
    }

    /// The polynomials, in the order in which the JSON has them.
    fn shown(&self) -> Vec<&MultiPoly> {
        let width = self.system.variables().len();
        let (common, components, points): (_, &[Component], _) = match &self.found {
            Found::Decomposition(d) => (d.common_factor(), d.components(), d.at_infinity()),
            Found::Ledger(ledger) => (ledger.common_factor(), ledger.entries(), None),
            Found::Solutions(points) => (
                points.common_factor(),
                points.families(),
                points.at_infinity(),
            ),
            Found::Symbolic(_) | Found::Text(_) => return Vec::new(),
            Found::Curve(curve) => {
                let classes = curve.singular_points().into_iter().flatten();
                let repeated = curve.repeated_factors().iter().map(|(factor, _)| factor);
                return repeated
                    .chain(classes.flat_map(|c| c.polynomials()))
                    .collect();
            }
        };
        let sets = components
            .iter()
            .flat_map(|c| c.polynomials().iter().take(width));
        let forms = points
            .into_iter()
            .flat_map(Infinity::forms)
            .map(|(_, form)| form);
        let exceptions = match &self.found {
            Found::Decomposition(answer) => answer.exceptions().unwrap_or_default(),
            _ => &[],
        };
        common
            .into_iter()
            .chain(sets)
            .chain(forms)
            .chain(exceptions)
            .collect()
    }

    fn all_formulas(&self) -> Vec<&Formula> {
        let (mut numbers, mut points): (Vec<_>, &[Branch]) = (Vec::new(), &[]);
        let (branches, unsolved) = match &self.found {
            Found::Symbolic(answer) => {
                points = answer.solutions();
                (answer.branches(), answer.unsolved())
            }
            Found::Solutions(answer) => {
                let listed = answer.solutions().iter().chain(answer.directions());
                let isolated = answer.isolated_points().as_flattened();
                let all = listed.flat_map(Solution::coordinates).chain(isolated);
                numbers.extend(all.filter_map(Coordinate::formula));
                (answer.branches(), answer.unsolved())
            }
            _ => return Vec::new(),
        };
        numbers.extend(points.iter().chain(branches).flat_map(Branch::formulas));
        numbers.extend(unsolved.iter().flat_map(Unsolved::polynomials));
        numbers
    }
}

#[pymethods]
impl Answer {
    fn notes(&self) -> Vec<String> {
        self.system.notes().to_vec()
    }

    /// Whether the system asks for real solutions alone.
    fn is_real(&self) -> bool {
        self.system.is_real()
    }

    /// The answer of `solve` that this JSON holds, to the same system.
    fn with_solutions(&self, json: &str) -> PyResult<Self> {
        let solutions = serde_json::from_str(json);
        let solutions = solutions.map_err(|error| PyValueError::new_err(error.to_string()))?;
        Ok(Self::new(self.system.clone(), Found::Solutions(solutions)))
    }

    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format: Format = format.parse().map_err(raise)?;
        py.detach(|| match &self.found {
            Found::Decomposition(answer) => Ok(answer.display(format).to_string()),
            Found::Ledger(ledger) => Ok(ledger.display(format).to_string()),
            Found::Solutions(points) => Ok(points.display(format).to_string()),
            Found::Symbolic(answer) => Ok(answer.display(format).to_string()),
            Found::Curve(curve) => Ok(curve.display(format).map_err(raise)?.to_string()),
            Found::Text(text) => Ok(text.clone()),
        })
    }

    fn has_parameters(&self) -> bool {
        !self.system.parameters().is_empty()
    }

    /// The tree of each formula, by its text.
    fn formulas<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let trees = PyDict::new(py);
        for formula in self.all_formulas() {
            trees.set_item(formula.as_str(), expression(py, formula.tree())?)?;
        }
        Ok(trees)
    }

    /// The index, numerator and denominator of each root among the coefficients.
    fn radicals<'py>(&self, py: Python<'py>) -> PyResult<Vec<(u32, Terms<'py>, Terms<'py>)>> {
        let radicals = self.system.radicals().iter().enumerate();
        radicals
            .map(|(i, r)| {
                Ok((
                    r.index,
                    terms(py, &r.numerator, i)?,
                    terms(py, &r.denominator, i)?,
                ))
            })
            .collect()
    }

    /// The terms of each polynomial, in the roots, the parameters and the unknowns.
    fn polynomials<'py>(&self, py: Python<'py>) -> PyResult<Vec<Terms<'py>>> {
        let system = &self.system;
        let width = system.constants().len() + system.parameters().len() + system.variables().len();
        self.shown()
            .into_iter()
            .map(|poly| terms(py, poly, width))
            .collect()
    }
}
