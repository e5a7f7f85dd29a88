//! From the texts of a saved answer to polynomials.

use poly_core::text::{ParseError, Problem, Reader};
use poly_core::{Limit, Limits, MultiPoly};

use super::polynomials::{malformed, read_together, widened};
use super::saved::{Saved, Schema};
use crate::decomposition::Sum;
use crate::ring::Ring;
use crate::verify::ClaimedComponent;
use crate::{Claim, Component, Infinity, constants};

/// The equations of the problem are the polynomials of an answer, in the order of [`Saved::texts`].
pub(super) struct Opened(Problem);

/// Those polynomials, each in its place.
struct Parts {
    common_factor: Option<MultiPoly>,
    components: Vec<(i64, Vec<MultiPoly>)>,
    forms: Option<Vec<(i64, MultiPoly)>>,
    exceptions: Option<Vec<MultiPoly>>,
}

impl Saved {
    /// Each polynomial, and its place.
    fn texts(&self) -> Vec<(&str, String)> {
        let constants = self.constants.iter().map(|text| (text, "constants".into()));
        let common = (self.common_factor.iter()).map(|text| (text, "common_factor".into()));
        let components = self.components.iter().enumerate().flat_map(|(i, saved)| {
            let texts = saved.polynomials.iter().enumerate();
            texts.map(move |(j, text)| (text, format!("components[{i}].polynomials[{j}]")))
        });
        let forms = self.at_infinity.iter().flatten().enumerate();
        let forms = forms.map(|(i, saved)| (&saved.form, format!("at_infinity[{i}].form")));
        let exceptions = self.exceptions.iter().flatten().enumerate();
        let exceptions = exceptions.map(|(i, text)| (text, format!("exceptions[{i}]")));
        let all = constants
            .chain(common)
            .chain(components)
            .chain(forms)
            .chain(exceptions);
        all.map(|(text, place)| (text.as_str(), place)).collect()
    }

    fn check_shape(&self) -> Result<(), ParseError> {
        let width = self.variables.len().min(2);
        let extended = self.positive || !self.parameters.is_empty() || !self.constants.is_empty();
        if width == 0 || width == 1 && self.schema == Schema::First {
            return Err(malformed("an answer needs two or more variables"));
        }
        if extended && self.schema == Schema::First {
            return Err(malformed(
                "`positive`, `parameters` and `constants` need schema 2",
            ));
        }
        if self.proof.is_some() && self.schema != Schema::Third {
            return Err(malformed("`proof` needs schema 3"));
        }
        let (lengths, width) = match (self.schema, self.variables.len()) {
            (Schema::Third, most) => (1..=most, format!("1 to {most}")),
            _ => (width..=width, width.to_string()),
        };
        for (i, component) in self.components.iter().enumerate() {
            let length = component.polynomials.len();
            if !lengths.contains(&length) {
                let cause = format!(
                    "components[{i}]: invalid length {length}, expected {width} polynomials"
                );
                return Err(malformed(cause));
            }
            if self.positive && component.degree.is_none() {
                return Err(malformed(format!(
                    "components[{i}]: the `degree` is missing"
                )));
            }
        }
        Ok(())
    }

    pub(super) fn open(&self, limits: Limits) -> Result<Opened, ParseError> {
        self.check_shape()?;
        let texts = self.texts();
        let length: usize = texts.iter().map(|(text, _)| text.len() + 1).sum();
        let limits = widened(limits, length);
        let names = self.parameters.iter().chain(&self.variables);
        let reader = Reader::new().variables(names).limits(limits);
        let mut problem = Problem {
            variables: reader.read_each(&[])?.variables().to_vec(),
            parameters: self.parameters.len(),
            ..Problem::default()
        };
        if !self.constants.is_empty() {
            let read = read_together(reader, &Vec::from_iter(texts.iter().map(|(text, _)| *text)))?;
            (problem.radicals, problem.equations) = (read.radicals, read.equations);
            return Ok(Opened(problem));
        }
        for (text, place) in texts {
            // Each polynomial gets the share of memory that it has of the text.
            let share = (text.len() + 1) as f64 / length as f64 * limits.get(Limit::Memory) as f64;
            let reader = reader
                .clone()
                .limits(limits.with(Limit::Memory, share as u64));
            let reading = reader.read(text, 1).map_err(|error| error.within(place))?;
            problem.equations.extend(reading.into_polynomials());
        }
        Ok(Opened(problem))
    }

    fn parts(&self, problem: &mut Problem) -> Parts {
        let hidden = MultiPoly::variable(problem.radicals.len() + problem.variables.len());
        let mut polys = problem.equations.drain(..).skip(self.constants.len());
        let mut next = || polys.next().unwrap_or_default();
        let common_factor = self.common_factor.as_ref().map(|_| next());
        let components = self.components.iter().map(|c| {
            let mut polynomials = Vec::from_iter(c.polynomials.iter().map(|_| next()));
            polynomials.extend((self.variables.len() == 1).then(|| hidden.clone()));
            (c.multiplicity, polynomials)
        });
        let components = components.collect();
        let forms = self.at_infinity.as_ref();
        let forms = forms.map(|all| all.iter().map(|form| (form.multiplicity, next())).collect());
        let exceptions = (self.exceptions.as_ref()).map(|all| all.iter().map(|_| next()).collect());
        Parts {
            exceptions,
            common_factor,
            components,
            forms,
        }
    }

    fn chain_degrees(&self) -> Option<Vec<u64>> {
        let degrees = self.components.iter().map(|c| Some(c.degree?.0));
        self.positive.then(|| degrees.collect())?
    }
}

impl Opened {
    pub fn claim(mut self, saved: &Saved) -> Claim {
        let parts = saved.parts(&mut self.0);
        let (parameters, variables) = self.0.variables.split_at(self.0.parameters);
        let mut claim = Claim::new(variables)
            .with_parameters(parameters)
            .radicals(self.0.radicals)
            .conditional(saved.conditional);
        if let Some(degrees) = saved.degrees {
            claim = claim.curve_degrees(degrees);
        }
        if saved.schema == Schema::Third {
            claim = claim.regular_chains();
        }
        if let Some(common) = parts.common_factor {
            claim = claim.common_factor(common);
        }
        if let Some(exceptions) = parts.exceptions {
            claim = claim.exceptions(exceptions);
        }
        if let Some(count) = saved.count {
            claim = claim.count(count.distinct, count.with_multiplicity);
        }
        if let Some(forms) = parts.forms {
            claim = claim.at_infinity(forms);
        }
        let components = parts.components.into_iter().zip(&saved.components);
        components.fold(claim, |claim, ((multiplicity, polynomials), saved)| {
            claim.with(ClaimedComponent {
                multiplicity,
                polynomials,
                degree: saved.degree.map(|degree| degree.0),
                dimension: saved.dimension.map(|dimension| dimension.0),
            })
        })
    }

    /// The answer, if its components are triangular sets.
    pub fn sum(self, saved: &Saved) -> Result<Sum, String> {
        if saved.schema == Schema::Third && saved.proof.is_none() {
            return Err("an answer of schema 3 needs its `proof`".into());
        }
        let reduced = constants::reduce(self.0, &Limits::new());
        let (field, mut problem) = reduced.map_err(|error| error.to_string())?;
        let parts = saved.parts(&mut problem);
        let ring = Ring::over(field, problem.variables, problem.parameters);
        let components = parts.components.into_iter().enumerate();
        let components = components.map(|(i, (m, polynomials))| {
            let component = Component::from_polynomials(m, polynomials)
                .map_err(|error| format!("components[{i}]: {error}"))?;
            let dimension = component.dimension(saved.variables.len()) as u64;
            match saved.components[i].dimension {
                Some(given) if given.0 != dimension => {
                    Err(format!("components[{i}]: its dimension is {dimension}"))
                }
                _ => Ok(component),
            }
        });
        if parts.common_factor.as_ref().is_some_and(MultiPoly::is_zero) {
            return Err("the common factor is zero".into());
        }
        let common_factor = parts.common_factor.filter(|common| !common.is_constant());
        let forms = parts.forms.map(|forms| {
            let positive = |(m, form)| Some((u64::try_from(m).ok().filter(|&m| m > 0)?, form));
            let forms = forms.into_iter().map(positive).collect::<Option<_>>();
            forms.ok_or("a multiplicity at infinity is not positive")
        });
        let at_infinity = forms.transpose()?;
        Ok(Sum {
            conditional: saved.conditional,
            proof: saved.proof,
            exceptions: parts.exceptions,
            degrees: saved.chain_degrees(),
            at_infinity: at_infinity.map(|forms| Infinity::new(&ring, forms, saved.degrees)),
            ..Sum::new(ring, common_factor, components.collect::<Result<_, _>>()?)
        })
    }
}
