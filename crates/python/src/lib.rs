//! `mptd._native`: the library's calls for the Python package, which gives them their manners.

mod answer;
mod convert;
mod eliminate;
mod question;
mod workers;

/// Private to the package `mptd`.
#[pyo3::pymodule]
mod _native {
    use std::borrow::Cow;

    use mptd::{Claim, CurveOptions, Framing, MultiPoly, PlotOptions, Reader, SolveOptions};
    use pyo3::prelude::*;

    use crate::answer::Found;
    use crate::convert::{Number, raise};
    use crate::question::Question;
    #[pymodule_export]
    use crate::{answer::Answer, eliminate::eliminate, workers::Token};

    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }

    /// The text of a file, in whatever encoding.
    #[pyfunction]
    fn decode(data: &[u8]) -> PyResult<String> {
        mptd::decode(data).map(Cow::into_owned).map_err(raise)
    }

    /// Whether a name reads back as itself.
    #[pyfunction]
    fn is_name(name: &str) -> bool {
        let reading = Reader::new().variables([name]).read(name, 1);
        reading
            .is_ok_and(|r| r.variables() == [name] && r.polynomials() == [MultiPoly::variable(0)])
    }

    #[pyfunction]
    fn in_natural_order(mut names: Vec<String>) -> Vec<String> {
        names.sort_by(|a, b| poly_core::text::natural_order(a, b));
        names
    }

    /// The unknowns, the parameters, and whether the points at infinity count. `None` is left open.
    type Given = (Option<Vec<String>>, Option<Vec<String>>, Option<bool>);

    /// The options for a check of a saved answer, and a note on those that are taken from it.
    #[pyfunction]
    fn frame(
        py: Python<'_>,
        question: Question,
        saved: String,
        given: Given,
        real: bool,
    ) -> PyResult<(Given, Option<String>)> {
        question.run(py, move |mut question, _| {
            let claim = Claim::from_json(&saved, question.limits())?;
            let (variables, parameters, projective) = given;
            let given = Framing {
                variables,
                parameters,
                projective,
                real,
            };
            let (all, note) = given.complete(&claim, question.read().ok().as_ref());
            Ok(((all.variables, all.parameters, all.projective), note))
        })
    }

    /// The symbols of a system's texts, if those have any that are not listed.
    #[pyfunction]
    fn symbols(py: Python<'_>, question: Question) -> PyResult<Vec<String>> {
        question.run(py, |mut question, _| Ok(question.other_symbols()))
    }

    #[pyfunction]
    fn decompose(py: Python<'_>, question: Question, signed: bool) -> PyResult<Answer> {
        question.answer(py, move |system, options| match signed {
            true => mptd::ledger(system, &options).map(Found::Ledger),
            false => mptd::decompose(system, &options).map(Found::Decomposition),
        })
    }

    #[pyfunction]
    fn explain(py: Python<'_>, question: Question) -> PyResult<Answer> {
        question.answer(py, |system, options| {
            Ok(Found::Text(mptd::explain(system, &options)?.to_string()))
        })
    }

    #[pyfunction]
    fn solve(py: Python<'_>, question: Question, real: bool, digits: u32) -> PyResult<Answer> {
        let exact = question.exact;
        question.answer(py, move |system, options| {
            // If real solutions are asked for, `solve` says why it takes no parameters.
            if !system.parameters().is_empty() && !real {
                return mptd::solve_symbolic(system, &options).map(Found::Symbolic);
            }
            let choices = SolveOptions::from(options).real_only(real).digits(digits);
            mptd::solve(system, &choices.exact(exact)).map(Found::Solutions)
        })
    }

    #[pyfunction]
    fn multiplicity(py: Python<'_>, question: Question, point: Vec<Number>) -> PyResult<Answer> {
        let point: Vec<_> = point.into_iter().map(|number| number.0).collect();
        question.answer(py, move |system, options| {
            let found = system.multiplicity_at(&point, &options)?;
            Ok(Found::Text(found.json(system, &point)))
        })
    }

    #[pyfunction]
    fn curve(
        py: Python<'_>,
        question: Question,
        parts: [bool; 3],
        digits: u32,
    ) -> PyResult<Answer> {
        let [singular_points, genus, topology] = parts;
        question.answer(py, move |system, options| {
            let choices = CurveOptions::from(options).singular_points(singular_points);
            let choices = choices.genus(genus).topology(topology).digits(digits);
            mptd::curve(system, &choices).map(Found::Curve)
        })
    }

    #[pyfunction]
    fn plot(py: Python<'_>, question: Question, window: Option<[Number; 4]>) -> PyResult<Answer> {
        let source = question.source.clone();
        question.answer(py, move |system, options| {
            let texts = Vec::from_iter(source.iter().map(String::as_str));
            let mut choices = PlotOptions::from(options).source(&texts);
            if let Some([left, right, bottom, top]) = window {
                choices = choices.window([left.0, right.0], [bottom.0, top.0]);
            }
            mptd::plot(system, &choices).map(Found::Text)
        })
    }

    #[pyfunction]
    fn verify(py: Python<'_>, question: Question, saved: String) -> PyResult<Answer> {
        let limits = question.limits();
        question.answer(py, move |system, options| {
            let verdict = mptd::verify(system, &Claim::from_json(&saved, limits)?, &options)?;
            Ok(Found::Text(verdict.json()))
        })
    }
}
