//! Resultants and subresultants, as Python takes them.

use mptd::{Integer, MultiPoly, Options, RationalPair};
use pyo3::prelude::*;

use crate::convert::{Terms, int, terms};
use crate::question::Question;

/// A polynomial as text, and as terms over a denominator.
type Scaled<'py> = (String, Terms<'py>, Bound<'py, PyAny>);

/// The names of the variables, the notes, and the polynomials.
#[pyfunction]
pub fn eliminate(
    py: Python<'_>,
    question: Question,
    variable: Option<String>,
    whole: bool,
) -> PyResult<(Vec<String>, Vec<String>, Vec<Scaled<'_>>)> {
    let (pair, found) = question.run(py, move |mut question, control| {
        let text = |i: usize| question.texts.get(i).cloned().unwrap_or_default();
        let [f, g] = [0, 1].map(text);
        let pair = match question.problem()? {
            Some(problem) => RationalPair::from_marked(problem)?,
            None => RationalPair::read(&question.reader(), [&f, &g])?,
        };
        let options = Options::new().limits(question.limits());
        let options = options.control(control.clone());
        let found = pair.subresultants(variable.as_deref(), whole, &options)?;
        Ok((pair, found))
    })?;
    let names = pair.variables();
    let scaled = |(poly, below): &(MultiPoly, Integer)| {
        let text = match poly.display(names) {
            shown if *below == 1 => shown.to_string(),
            shown => format!("({shown})/{below}"),
        };
        Ok((text, terms(py, poly, names.len())?, int(py, below)?))
    };
    let found = found.iter().map(scaled).collect::<PyResult<_>>()?;
    Ok((names.to_vec(), pair.notes().to_vec(), found))
}
