//! Places in a text, and refusals.

/// Characters of a text that a message quotes.
const QUOTED: usize = 40;

/// A range of bytes in the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        let (start, end) = (start as u32, end as u32);
        Self { start, end }
    }

    #[inline]
    pub(crate) fn to(self, last: Self) -> Self {
        let end = last.end.max(self.end);
        Self { end, ..self }
    }

    /// What stands here.
    #[inline]
    pub fn of(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }

    /// A refusal of what stands here. In the cause, `{}` stands for that text in backticks.
    pub fn refuse(self, cause: impl Into<String>, remedy: impl Into<String>) -> Box<Refusal> {
        Box::new(Refusal {
            span: Some(self),
            cause: cause.into(),
            remedy: remedy.into(),
            fault: Fault::Refused,
        })
    }

    pub(crate) fn fail<T>(self, cause: impl Into<String>, remedy: impl Into<String>) -> Result<T> {
        Err(self.refuse(cause, remedy))
    }
}

pub(crate) type Result<T> = std::result::Result<T, Box<Refusal>>;

/// Why a text has no system.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The place, if the cause has one.
    pub span: Option<Span>,
    cause: String,
    /// What to do about it.
    pub remedy: String,
    /// The kind of cause.
    pub fault: Fault,
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// It is malformed, ambiguous or not understood.
    Refused,
    /// It needs so much, which the [`Guard`] denied.
    Exceeded(Resource, u64),
    /// It is a solver's answer, or is computed from one.
    Answered,
    /// It plots, prints or sets something up.
    Harmless,
}

impl Refusal {
    /// The cause, for the text that was read.
    pub fn cause(&self, text: &str) -> String {
        let shown = match self.span.unwrap_or_default().of(text) {
            "" => "an expression".to_owned(),
            piece => quoted(piece),
        };
        self.cause.replacen("{}", &shown, 1)
    }

    pub(crate) fn with(mut self: Box<Self>, fault: Fault) -> Box<Self> {
        self.fault = fault;
        self
    }

    pub(crate) fn unplaced(cause: String, remedy: &str) -> Box<Self> {
        let mut refusal = Span::default().refuse(cause, remedy);
        refusal.span = None;
        refusal
    }

    pub(crate) fn is_limit(&self) -> bool {
        matches!(self.fault, Fault::Exceeded(..))
    }
}

/// What a text may need too much of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    /// Brackets open at once.
    Nesting,
    /// Distinct variables.
    Variables,
    /// Bytes.
    Memory,
}

/// Says whether a need is within the limits. Long loops ask it often, so it may also poll for a stop.
#[derive(Clone, Copy)]
pub struct Guard<'a>(pub &'a dyn Fn(Resource, u64) -> bool);

impl Guard<'_> {
    pub(crate) fn check(self, resource: Resource, needed: usize, span: Span) -> Result<()> {
        match (self.0)(resource, needed as u64) {
            true => Ok(()),
            false => Err((span.refuse("a limit is exceeded", "raise it"))
                .with(Fault::Exceeded(resource, needed as u64))),
        }
    }
}

/// The characters, without any that would steer a terminal.
pub fn printable(chars: impl Iterator<Item = char>) -> String {
    let shown = |c: char| match c {
        '\t' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ if c.is_control() => '\u{fffd}',
        _ => c,
    };
    chars.map(shown).collect()
}

/// The start of a piece of text in backticks, for a message.
pub fn quoted(text: &str) -> String {
    let line = text.chars().take_while(|c| !matches!(c, '\n' | '\r'));
    let shown = printable(line.take(QUOTED));
    let cut = text.chars().nth(shown.chars().count());
    format!("`{shown}{}`", cut.map_or("", |_| "..."))
}

/// The remedy for a transcendental constant.
pub const DECIMAL: &str =
    "write a constant as a decimal, though rounding can split a multiple point";
pub(crate) const IF_VARIABLE: &str = "if it is a variable, list it with the others in --vars";
pub(crate) const NOT_POLYNOMIAL: &str = "only polynomials are solved; write a constant as a decimal, though rounding can split a multiple point";
pub(crate) const DERIVATIVE: &str = "for the equilibria of differential equations, set the right sides to 0; for a derivative of a polynomial, write diff(f, x)";

pub(crate) fn characteristic(span: Span) -> Box<Refusal> {
    let cause = "{} is another field or characteristic: only the rationals, of characteristic 0, are supported";
    span.refuse(
        cause,
        "if the system is meant over the rationals, declare those, or leave the modulus out",
    )
}

pub(crate) fn ambiguous_division(span: Span) -> Box<Refusal> {
    let cause = "it is ambiguous where this division ends";
    span.refuse(cause, "write a/b*c or a/(b*c)")
}

pub(crate) fn two_exponents(span: Span) -> Box<Refusal> {
    let cause = "an exponent on an exponent is ambiguous";
    span.refuse(cause, "write (x^2)^3 or x^(2^3)")
}
