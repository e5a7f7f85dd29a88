//! A system and its options, as the package hands them over.

use mptd::{Control, Engine, Error, Limit, Limits, Options, ParseError, Reader, System};
use poly_core::text::{Builder, Problem, Relation};
use pyo3::prelude::*;

use crate::answer::{Answer, Found};
use crate::convert::Whole;
use crate::workers::Schedule;

/// In the order of the package's keywords.
const LIMITS: [Limit; 6] = [
    Limit::InputSize,
    Limit::Nesting,
    Limit::Variables,
    Limit::Degree,
    Limit::CoefficientBits,
    Limit::Memory,
];

#[derive(FromPyObject)]
pub struct Question {
    /// The system as texts, unless it is a `tree`.
    pub texts: Vec<String>,
    tree: Option<Tree>,
    pub variables: Option<Vec<String>>,
    parameters: Vec<String>,
    real: bool,
    critical: bool,
    projective: bool,
    /// Whether even one equation in one unknown is a curve, and whether it stands alone.
    curve: bool,
    alone: bool,
    classical: bool,
    factor: bool,
    positive: bool,
    prove: bool,
    exceptions: bool,
    pub exact: bool,
    /// The equations as a legend may show them.
    pub source: Vec<String>,
    limits: [Option<u64>; 6],
    schedule: Option<Schedule>,
}

/// Expressions from the leaves up. A node is its kind and the places of its operands.
#[derive(FromPyObject)]
struct Tree {
    nodes: Vec<(String, Vec<usize>)>,
    integers: Vec<Whole>,
}

impl Question {
    pub fn limits(&self) -> Limits {
        let given = LIMITS.into_iter().zip(self.limits);
        given.fold(Limits::new(), |limits, (limit, value)| {
            value.map_or(limits, |value| limits.with(limit, value))
        })
    }

    pub fn reader(&self) -> Reader {
        let reader = Reader::new().limits(self.limits());
        let reader = reader.parameters(&self.parameters);
        let reader = match self.critical || self.alone {
            true => reader.expecting(1),
            false => reader.curves(self.curve),
        };
        match &self.variables {
            Some(names) => reader.variables(names),
            None => reader,
        }
    }

    /// The tree multiplied out, if there is one.
    pub fn problem(&mut self) -> Result<Option<Problem>, ParseError> {
        let Some(Tree { nodes, integers }) = self.tree.take() else {
            return Ok(None);
        };
        let names = self
            .parameters
            .iter()
            .chain(self.variables.iter().flatten());
        let mut builder = Builder::new(names.cloned().collect(), self.parameters.len());
        let mut made = Vec::with_capacity(nodes.len());
        for (kind, places) in nodes {
            let operands = || places.iter().map(|&i| made[i]).collect::<Vec<_>>();
            let expression = match kind.as_str() {
                "integer" => builder.integer(integers[places[0]].0.clone()),
                "variable" => builder.variable(places[0]),
                "unit" => builder.unit(),
                "sum" => builder.sum(&operands()),
                "product" => builder.product(&operands()),
                "power" => builder.power(made[places[0]], made[places[1]]),
                "quotient" => builder.quotient(made[places[0]], made[places[1]]),
                sign => {
                    let relation = match sign {
                        "!=" => Some(Relation::NonZero),
                        ">" => Some(Relation::Positive),
                        ">=" => Some(Relation::NonNegative),
                        _ => None,
                    };
                    builder.relation(made[places[0]], relation);
                    made[places[0]]
                }
            };
            made.push(expression);
        }
        let real = self.real;
        Ok(Some(Problem {
            real,
            ..builder.finish(&self.limits())?
        }))
    }

    /// The system as it is written.
    pub fn read(&mut self) -> Result<System, Error> {
        let Some(problem) = self.problem()? else {
            let texts: Vec<_> = self.texts.iter().map(String::as_str).collect();
            return System::read_all(&self.reader(), &texts);
        };
        System::from_problem(&self.reader(), problem)
    }

    /// The symbols of the texts, unless they read with the listed ones alone, or not at all.
    pub fn other_symbols(&mut self) -> Vec<String> {
        let texts: Vec<_> = self.texts.iter().map(String::as_str).collect();
        if self.reader().read_problem(&texts).is_ok() {
            return Vec::new();
        }
        self.variables = None;
        let problem = self.reader().read_problem(&texts);
        problem.map(|problem| problem.variables).unwrap_or_default()
    }

    fn system(&mut self) -> Result<System, Error> {
        let mut system = self.read()?;
        if self.curve {
            system = system.in_plane();
        }
        system.posed(self.critical, self.projective)
    }

    /// Runs a job on this question, away from the GIL.
    pub fn run<T: Send + 'static>(
        mut self,
        py: Python<'_>,
        job: impl FnOnce(Self, &Control) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let schedule = self.schedule.take().unwrap_or_default();
        schedule.run(py, move |control| job(self, control))
    }

    /// Reads the system, and answers it with `job`.
    pub fn answer(
        self,
        py: Python<'_>,
        job: impl FnOnce(&System, Options) -> Result<Found, Error> + Send + 'static,
    ) -> PyResult<Answer> {
        self.run(py, move |mut question, control| {
            let engine = if question.classical {
                Engine::Prs
            } else {
                Engine::Auto
            };
            let options = Options::new().engine(engine).limits(question.limits());
            let options = options.factor(question.factor).positive(question.positive);
            let options = options
                .prove(question.prove)
                .exceptions(question.exceptions);
            let system = question.system()?;
            let found = job(&system, options.control(control.clone()))?;
            Ok(Answer::new(system, found))
        })
    }
}
