//! Numbers, polynomials and errors, between Rust and Python.

use mptd::{Error, Expression, Integer, MultiPoly, ParseError, Rational, Reader, Stopped};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyTuple};
use rug::integer::Order;

pyo3::import_exception!(mptd._errors, InputError);
pyo3::import_exception!(mptd._errors, UnsupportedError);
pyo3::import_exception!(mptd._errors, LimitError);
pyo3::import_exception!(mptd._errors, Timeout);

/// An `int`. It crosses as bytes, so its length has no limit and costs linear time.
pub struct Whole(pub Integer);

impl FromPyObject<'_, '_> for Whole {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(small) = value.extract::<i64>() {
            return Ok(Self(small.into()));
        }
        let bits: usize = value.call_method0("bit_length")?.extract()?;
        let bytes = value
            .abs()?
            .call_method1("to_bytes", (bits.div_ceil(8), "little"))?;
        let size = Integer::from_digits(bytes.extract::<&[u8]>()?, Order::Lsf);
        Ok(Self(if value.lt(0)? { -size } else { size }))
    }
}

pub fn int<'py>(py: Python<'py>, value: &Integer) -> PyResult<Bound<'py, PyAny>> {
    if let Some(small) = value.to_i64() {
        return Ok(PyInt::new(py, small).into_any());
    }
    let bytes = PyBytes::new(py, &value.to_digits::<u8>(Order::Lsf));
    let size = (py.get_type::<PyInt>()).call_method1("from_bytes", (bytes, "little"))?;
    if value.is_negative() {
        size.neg()
    } else {
        Ok(size)
    }
}

/// A `Fraction`, or a string that the reader takes for a number.
pub struct Number(pub Rational);

impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(text) = value.extract::<&str>() {
            return Reader::new().read_number(text).map(Self).map_err(raise);
        }
        let part = |name| value.getattr(name)?.extract::<Whole>();
        Ok(Self((part("numerator")?.0, part("denominator")?.0).into()))
    }
}

/// The exponents and the coefficient of each term.
pub type Terms<'py> = Vec<(Bound<'py, PyTuple>, Bound<'py, PyAny>)>;

/// The terms of a polynomial, with `width` exponents each.
pub fn terms<'py>(py: Python<'py>, poly: &MultiPoly, width: usize) -> PyResult<Terms<'py>> {
    let term = |(exponents, c): (&[u32], _)| {
        let padded = (0..width).map(|i| exponents.get(i).copied().unwrap_or(0));
        Ok((PyTuple::new(py, padded)?, int(py, c)?))
    };
    poly.terms().map(term).collect()
}

/// The tree of a formula as nested tuples, each a kind and its operands.
pub fn expression<'py>(py: Python<'py>, tree: &Expression) -> PyResult<Bound<'py, PyAny>> {
    let node = |kind: &str, operands: Vec<&Expression>| {
        let operands = operands.into_iter().map(|operand| expression(py, operand));
        let items = [kind.into_bound_py_any(py)].into_iter().chain(operands);
        Ok(PyTuple::new(py, items.collect::<PyResult<Vec<_>>>()?)?.into_any())
    };
    match tree {
        Expression::Integer(value) => ("integer", int(py, value)?).into_bound_py_any(py),
        Expression::Symbol(name) => ("symbol", name).into_bound_py_any(py),
        Expression::I => node("unit", Vec::new()),
        Expression::Negative(value) => node("negative", vec![value]),
        Expression::Sum(terms) => node("sum", terms.iter().collect()),
        Expression::Product(factors) => node("product", factors.iter().collect()),
        Expression::Quotient(above, below) => node("quotient", vec![above, below]),
        Expression::Power(base, p, q) => {
            ("power", expression(py, base)?, p, q).into_bound_py_any(py)
        }
    }
}

/// The package's exception for an error.
pub fn raise(error: impl Into<Error>) -> PyErr {
    match error.into() {
        Error::Parse(error) if error.limit().is_some() => LimitError::new_err(format!("{error:#}")),
        Error::Parse(error) => {
            let (line, column) = error.position().unzip();
            InputError::new_err((format!("{error:#}"), line, column))
        }
        Error::Limit(limit) => raise(ParseError::from(limit)),
        error @ Error::TooLargeToVerify => LimitError::new_err(error.to_string()),
        Error::Stopped(Stopped::Deadline) => Timeout::new_err("the timeout passed"),
        Error::Stopped(_) => Timeout::new_err("the work was cancelled"),
        Error::Unsupported { cause, remedy, .. } => {
            UnsupportedError::new_err(format!("{cause}\nhelp: {remedy}"))
        }
        error @ Error::NotPlane { .. } => UnsupportedError::new_err(error.to_string()),
        other => InputError::new_err(other.to_string()),
    }
}
