//! Two polynomials and the names of their variables.

use std::fmt;
use std::str::FromStr;

use poly_core::MultiPoly;
use poly_core::text::{ParseError, Reader, Reading};

/// Two polynomials over the integers, not both zero, in two or more named variables.
///
/// Reading clears denominators, and accepts what other algebra systems write.
///
/// ```
/// use mptd::System;
///
/// let system: System = "x^2 + y^2 = 1, y = x/2".parse()?;
/// assert_eq!(system, System::parse("y² + x² - 1", "2y - x")?);
/// assert_eq!(system.variables(), ["x", "y"]);
/// assert_eq!(system.to_string(), "y^2 + x^2 - 1\n2*y - x");
/// # Ok::<(), mptd::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct System {
    variables: Vec<String>,
    f: MultiPoly,
    g: MultiPoly,
    notes: Vec<String>,
}

impl System {
    /// The system f = g = 0, with names for the variables from least to greatest.
    ///
    /// # Errors
    ///
    /// When a name is not valid or is repeated, when there are fewer than two or fewer than the
    /// polynomials use, and when both polynomials are zero.
    pub fn new(
        variables: impl IntoIterator<Item: Into<String>>,
        f: impl Into<MultiPoly>,
        g: impl Into<MultiPoly>,
    ) -> Result<Self, ParseError> {
        let names = Reader::new().variables(variables).read_each(&[])?;
        Self::checked(names.variables().to_vec(), f.into(), g.into(), Vec::new())
    }

    /// Reads one polynomial or equation from each text.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn parse(f: &str, g: &str) -> Result<Self, ParseError> {
        Self::read_pair(&Reader::new(), f, g)
    }

    /// Reads a curve f and pairs it with its derivative in the greatest variable. The solutions are
    /// its singular points and its points with a vertical tangent.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn critical(curve: &str) -> Result<Self, ParseError> {
        Self::read_critical(&Reader::new(), curve)
    }

    /// Reads a text that holds both polynomials, with the reader's variables and limits. If the text
    /// has fewer than two variables, x or y is added.
    ///
    /// # Errors
    ///
    /// When the reader refuses the text or was given a single variable, and when both polynomials
    /// are zero.
    pub fn read(reader: &Reader, text: &str) -> Result<Self, ParseError> {
        Self::from_reading(reader, reader.read(text, 2)?)
    }

    /// [`parse`](Self::parse), with the reader's variables and limits.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_pair(reader: &Reader, f: &str, g: &str) -> Result<Self, ParseError> {
        Self::from_reading(reader, reader.read_each(&[f, g])?)
    }

    /// [`critical`](Self::critical), with the reader's variables and limits.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_critical(reader: &Reader, curve: &str) -> Result<Self, ParseError> {
        Self::from_reading(reader, reader.read(curve, 1)?)
    }

    /// The variables, from least to greatest.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The first polynomial.
    pub fn f(&self) -> &MultiPoly {
        &self.f
    }

    /// The second polynomial.
    pub fn g(&self) -> &MultiPoly {
        &self.g
    }

    /// Remarks for the writer of the text, where it has one reading but may have meant another.
    /// They take no part in comparing systems.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// From two polynomials, or from one curve.
    fn from_reading(reader: &Reader, reading: Reading) -> Result<Self, ParseError> {
        let (mut variables, mut notes) = (reading.variables().to_vec(), reading.notes().to_vec());
        let mut polynomials = reading.into_polynomials();
        if variables.len() < 2 && !reader.has_variables() {
            match variables.first().map(String::as_str) {
                None => variables = vec!["x".into(), "y".into()],
                Some(name) if name.to_lowercase().as_str() < "y" => variables.push("y".into()),
                Some(_) => {
                    variables.insert(0, "x".into());
                    polynomials = polynomials.iter().map(shifted).collect();
                }
            }
            let plane = variables.join(" and ");
            notes.push(format!(
                "fewer than two variables occur, so this is the plane of {plane}"
            ));
        }
        let mut polynomials = polynomials.into_iter();
        let f = polynomials.next().unwrap_or_default();
        let greatest = variables.len().saturating_sub(1);
        let g = polynomials.next().unwrap_or_else(|| f.derivative(greatest));
        Self::checked(variables, f, g, notes)
    }

    fn checked(
        variables: Vec<String>,
        f: MultiPoly,
        g: MultiPoly,
        notes: Vec<String>,
    ) -> Result<Self, ParseError> {
        let used = f
            .main_variable()
            .max(g.main_variable())
            .map_or(0, |i| i + 1);
        if variables.len() < used.max(2) {
            let (needed, given) = (used.max(2), variables.len());
            let cause = format!("at least {needed} variables are needed, not {given}");
            return Err(ParseError::new(cause, "list them all, as in --vars x,y"));
        }
        if f.is_zero() && g.is_zero() {
            let cause = "both polynomials are zero, so every point is a solution";
            return Err(ParseError::new(cause, "check the terms that cancel"));
        }
        Ok(Self {
            variables,
            f,
            g,
            notes,
        })
    }
}

/// A polynomial in the least variable, moved to the next.
fn shifted(poly: &MultiPoly) -> MultiPoly {
    MultiPoly::from_terms(poly.terms().map(|(e, c)| ([0, e.iter().sum()], c.clone())))
}

impl PartialEq for System {
    fn eq(&self, other: &Self) -> bool {
        (&self.variables, &self.f, &self.g) == (&other.variables, &other.f, &other.g)
    }
}

impl Eq for System {}

impl FromStr for System {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::read(&Reader::new(), text)
    }
}

/// One polynomial a line.
impl fmt::Display for System {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [f, g] = [&self.f, &self.g].map(|poly| poly.display(&self.variables));
        write!(out, "{f}\n{g}")
    }
}
