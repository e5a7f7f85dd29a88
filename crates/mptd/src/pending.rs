//! The seams at which constants, parameters and general reading join the facade. Each refuses.

use mpvariety::{Component, Error, Road, ideal};
use poly_core::text::{ParseError, Problem, Radical, Reader};
use poly_core::{Integer, Limits, MultiPoly, UniPoly};

type Found = Result<(Option<MultiPoly>, Vec<Component>), Error>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Field {}
pub struct Primitive {
    pub minimal: UniPoly,
    pub generators: Vec<(UniPoly, Integer)>,
}
impl Field {
    pub fn generators(&self) -> &[Radical] {
        match *self {}
    }
    pub fn numbers(&self) -> &Self {
        self
    }
    pub fn primitive_element(&self) -> Primitive {
        match *self {}
    }
    pub fn decompose(&self, _: &Road, _: &[MultiPoly], _: &[MultiPoly]) -> Found {
        match *self {}
    }
    pub fn at_infinity(
        &self,
        _: &Road,
        _: &[MultiPoly],
        _: Option<&[usize]>,
    ) -> Result<ideal::Infinity, Error> {
        match *self {}
    }
}
pub fn reduce(problem: Problem, _: &Limits) -> Result<(Option<Field>, Problem), ParseError> {
    match problem.radicals.first() {
        None => Ok((None, problem)),
        Some(radical) => Err(ParseError::new(
            format!("{} is not rational", radical.spelling),
            "write it as a decimal",
        )),
    }
}
pub trait Reading {
    fn read_problem(&self, _: &[&str]) -> Result<Problem, ParseError> {
        Err(ParseError::new(
            "general systems are not read",
            "give two polynomials",
        ))
    }
    fn limits_in_force(&self) -> Limits {
        Limits::new()
    }
}
impl Reading for Reader {}
