//! Resultants and subresultants of polynomials with rational coefficients.

use poly_core::text::Problem;
use rug::ops::Pow;

use crate::{Error, Integer, MultiPoly, Options, ParseError, Rational, Reader};

/// A polynomial over the integers, and a positive denominator.
type OverInteger = (MultiPoly, Integer);

/// Two polynomials with their denominators, which a [`System`](crate::System) clears and a
/// determinant needs.
#[derive(Clone, Debug)]
pub struct RationalPair {
    variables: Vec<String>,
    polynomials: Vec<OverInteger>,
    notes: Vec<String>,
}

impl RationalPair {
    /// Reads one polynomial from each text.
    ///
    /// # Errors
    ///
    /// When the reader refuses a text.
    pub fn read(reader: &Reader, texts: [&str; 2]) -> Result<Self, ParseError> {
        let reading = reader.read_each(&texts)?;
        let denominators = reading.denominators().to_vec();
        Ok(Self {
            variables: reading.variables().to_vec(),
            notes: reading.notes().to_vec(),
            polynomials: (reading.into_polynomials().into_iter().zip(denominators)).collect(),
        })
    }

    /// From the equations f = m and g = m, where m is a last variable. When a problem clears their
    /// denominators, those become the coefficients of m.
    ///
    /// # Errors
    ///
    /// Unless there are just two equations, with rational coefficients.
    pub fn from_marked(mut problem: Problem) -> Result<Self, ParseError> {
        let is_rational = problem.radicals.is_empty() && problem.conditions.is_empty();
        if !is_rational || problem.equations.len() != 2 {
            return Err(ParseError::new(
                "a resultant needs two polynomials with rational coefficients",
                "clear denominators, and give each root a symbol",
            ));
        }
        problem.variables.pop();
        let split = |poly: &MultiPoly| {
            let mut rows = poly.coeffs(problem.variables.len());
            let below = rows.pop().and_then(|row| row.leading().cloned());
            (rows.pop().unwrap_or_default(), -below.unwrap_or_default())
        };
        Ok(Self {
            polynomials: problem.equations.iter().map(split).collect(),
            variables: problem.variables,
            notes: problem.notes,
        })
    }

    /// The variables, from least to greatest.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Remarks for the writer of the texts.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The subresultants S0, S1, ... below the lesser degree, in lowest terms: `all` of them, or else
    /// the resultant S0 alone. The variable is by default the greatest.
    ///
    /// # Errors
    ///
    /// When there is no such variable, a limit is passed, or the control stops the work.
    pub fn subresultants(
        &self,
        variable: Option<&str>,
        all: bool,
        options: &Options,
    ) -> Result<Vec<OverInteger>, Error> {
        let names = &self.variables;
        let index = match variable {
            None => names.len().saturating_sub(1),
            Some(name) => names.iter().position(|own| own == name).ok_or_else(|| {
                let cause = format!("`{name}` is not a variable of the polynomials");
                ParseError::new(cause, format!("name one of {}", names.join(", ")))
            })?,
        };
        options.run(|| self.eliminate(index, all))
    }

    fn eliminate(&self, variable: usize, all: bool) -> Vec<OverInteger> {
        let [(f, a), (g, b)] = [&self.polynomials[0], &self.polynomials[1]];
        let [m, n] = [f, g].map(|poly| poly.degree(variable).unwrap_or(0) as u32);
        let last = self.variables.len().saturating_sub(1);
        let [f, g] = [f, g].map(|poly| poly.swap(variable, last));
        let found = match (m.min(n), all) {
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
            let content = (poly.terms()).fold(Integer::new(), |common, (_, c)| common.gcd(c));
            let (above, below) = Rational::from((content.clone(), below)).into_numer_denom();
            let poly = poly.checked_div(&content.into()).unwrap_or_default() * &above;
            (poly.swap(variable, last), below)
        });
        scaled.collect()
    }
}
