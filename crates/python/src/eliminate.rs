//! Resultants and subresultants of polynomials with rational coefficients.

use mptd::{Error, Integer, MultiPoly, ParseError, Rational};
use poly_core::work;
use pyo3::prelude::*;
use rug::ops::Pow;

use crate::convert::{Terms, int, terms};
use crate::question::Question;

/// A polynomial as text, and as terms over a denominator.
type Scaled<'py> = (String, Terms<'py>, Bound<'py, PyAny>);

/// Two polynomials, each as a numerator and a denominator.
struct Pair {
    names: Vec<String>,
    parts: Vec<(MultiPoly, Integer)>,
    notes: Vec<String>,
}

/// A tree has f - m and g - m, where m is a last variable. Their numerators show the denominators.
fn read(question: &mut Question) -> Result<Pair, ParseError> {
    let Some(mut problem) = question.problem()? else {
        let texts: Vec<_> = question.texts.iter().map(String::as_str).collect();
        let reading = question.reader().read_each(&texts)?;
        let (names, notes) = (reading.variables().to_vec(), reading.notes().to_vec());
        let below = reading.denominators().to_vec();
        let parts = reading.into_polynomials().into_iter().zip(below).collect();
        return Ok(Pair {
            names,
            parts,
            notes,
        });
    };
    if !problem.radicals.is_empty()
        || !problem.conditions.is_empty()
        || problem.equations.len() != 2
    {
        let cause = "a resultant needs two polynomials with rational coefficients";
        return Err(ParseError::new(
            cause,
            "clear denominators, and give each root a symbol",
        ));
    }
    problem.variables.pop();
    let split = |poly: &MultiPoly| {
        let mut rows = poly.coeffs(problem.variables.len());
        let below = rows.pop().and_then(|row| row.leading().cloned());
        (rows.pop().unwrap_or_default(), -below.unwrap_or_default())
    };
    Ok(Pair {
        parts: problem.equations.iter().map(split).collect(),
        names: problem.variables,
        notes: problem.notes,
    })
}

/// The resultant alone, or the whole chain, in the variable of this index.
fn chain(pair: &Pair, variable: usize, whole: bool) -> Vec<(MultiPoly, Integer)> {
    let [(f, a), (g, b)] = [&pair.parts[0], &pair.parts[1]];
    let [m, n] = [f, g].map(|poly| poly.degree(variable).unwrap_or(0) as u32);
    let last = pair.names.len().saturating_sub(1).max(variable);
    let [f, g] = [f, g].map(|poly| poly.swap(variable, last));
    let found = match (m.min(n), whole) {
        (0, true) => Vec::new(),
        (0, false) if f.is_zero() || g.is_zero() => vec![MultiPoly::zero()],
        (0, false) => vec![f.pow(n) * g.pow(m)],
        (_, true) => prs::subresultants(&f, &g),
        (_, false) => match ((&f).try_into(), (&g).try_into()) {
            (Ok(f), Ok(g)) if last == 1 => vec![prs::resultant(&f, &g).into()],
            _ => prs::chain_end(&f, &g).drain(..1).collect(),
        },
    };
    // The matrix of the j-th has n - j rows of f and m - j rows of g.
    let scaled = (0..).zip(found).map(|(j, poly)| {
        let below = a.clone().pow(n - j) * b.clone().pow(m - j);
        let content = poly
            .terms()
            .fold(Integer::new(), |common, (_, c)| common.gcd(c));
        let (above, below) = Rational::from((content.clone(), below)).into_numer_denom();
        let poly = poly.checked_div(&content.into()).unwrap_or_default() * &above;
        (poly.swap(variable, last), below)
    });
    scaled.collect()
}

/// The names of the variables, the notes, and the polynomials.
#[pyfunction]
pub fn eliminate(
    py: Python<'_>,
    question: Question,
    variable: Option<String>,
    whole: bool,
) -> PyResult<(Vec<String>, Vec<String>, Vec<Scaled<'_>>)> {
    let (pair, found) = question.run(py, move |mut question, _| {
        let mut pair = read(&mut question)?;
        let index = match variable {
            None => pair.names.len().saturating_sub(1),
            Some(name) => pair
                .names
                .iter()
                .position(|own| *own == name)
                .ok_or_else(|| {
                    let remedy = format!("name one of {}", pair.names.join(", "));
                    ParseError::new(
                        format!("`{name}` is not a variable of the polynomials"),
                        remedy,
                    )
                })?,
        };
        let found = work::within(&question.limits(), || chain(&pair, index, whole))?;
        pair.parts.clear();
        Ok::<_, Error>((pair, found))
    })?;
    let scaled = |(poly, below): &(MultiPoly, Integer)| {
        let text = match poly.display(&pair.names) {
            shown if *below == 1 => shown.to_string(),
            shown => format!("({shown})/{below}"),
        };
        Ok((text, terms(py, poly, pair.names.len())?, int(py, below)?))
    };
    let found = found.iter().map(scaled).collect::<PyResult<_>>()?;
    Ok((pair.names, pair.notes, found))
}
