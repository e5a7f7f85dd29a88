//! From tokens to trees, by precedence. Brackets are parsed from the innermost out, so their depth
//! takes no stack.

mod lines;
mod statement;
mod unexpected;

use std::mem;

pub(crate) use lines::{Breaks, SignedLines};
pub(crate) use statement::{Header, Statement};

use crate::chars::superscript;
use crate::dialect::Language;
use crate::error::{Result, Span, two_exponents};
use crate::lex::Lexer;
use crate::number::small;
use crate::token::{Gap, Kind, Token, Tokens};
use crate::tree::{Id, Node, Op, Tree};

/// Operators and quotes that may be open at once between two brackets.
const DEEPEST: u32 = 40;
/// How tightly `=` and the other relations bind.
const EQUATION: u8 = 7;
const RELATION: u8 = 9;

pub(crate) struct Parser<'a> {
    text: &'a str,
    pub lexer: Lexer<'a>,
    pub tree: Tree,
    pub breaks: Breaks,
    pub signed: SignedLines,
    pub header: Option<Header>,
    /// Whether it calls a solver.
    solves: bool,
    /// The tokens that are left of the line, and whether a space divides its items, as in `[x y]`.
    rest: Tokens,
    blanks: bool,
    depth: u32,
    /// The operands of the sums and products that are being read.
    operands: Vec<Id>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, lexer: Lexer<'a>, breaks: Breaks) -> Self {
        Self {
            text,
            lexer,
            tree: Tree::default(),
            breaks,
            signed: SignedLines::default(),
            header: None,
            solves: false,
            rest: 0..0,
            blanks: false,
            depth: 0,
            operands: Vec::new(),
        }
    }

    #[inline]
    fn token(&self, at: usize) -> Token {
        self.lexer.tokens[at]
    }

    /// The kind of the token that many ahead.
    #[inline]
    fn peek(&self, ahead: usize) -> Option<Kind> {
        let at = self.rest.start + ahead;
        (at < self.rest.end).then(|| self.token(at).kind)
    }

    #[inline]
    fn take(&mut self, kind: Kind) -> bool {
        let found = self.peek(0) == Some(kind);
        self.rest.start += usize::from(found);
        found
    }

    fn spelling(&self, at: usize) -> &'a str {
        self.token(at).span.of(self.text)
    }

    fn span(&self, run: &Tokens) -> Span {
        self.token(run.start).span.to(self.token(run.end - 1).span)
    }

    /// From a token to the last one read.
    #[inline]
    fn since(&self, first: usize) -> Span {
        self.span(&(first..self.rest.start))
    }

    fn is(&self, language: Language) -> bool {
        self.lexer.dialect.is(language)
    }

    /// Turns a refusal into an invalid node, so that it is raised only if that node is evaluated.
    fn lazily(&mut self, parsed: Result<Id>, span: Span) -> Result<Id> {
        match parsed {
            Err(refusal) if !refusal.is_limit() => Ok(self.tree.invalid(&refusal, span)),
            _ => parsed,
        }
    }

    /// Reads the tokens of a part of the text, and makes a list of each pair of its brackets.
    fn tokens(&mut self, part: Span) -> Result<Tokens> {
        let run = self.lexer.read(part)?;
        for close in mem::take(&mut self.lexer.closed) {
            let open = self.token(close).link as usize;
            let span = self.span(&(open..close + 1));
            let list = self.list(open + 1..close, self.token(open).shape, span);
            self.lexer.tokens[close].link = self.lazily(list, span)?;
        }
        Ok(run)
    }

    fn list(&mut self, run: Tokens, shape: u8, span: Span) -> Result<Id> {
        let mut items = Vec::new();
        let blanks = shape == b'['
            && self.is(Language::Matlab)
            && !self.has(&run, |kind| kind == Kind::Comma);
        for line in self.lines_within(run, shape)? {
            self.items(line, blanks, &mut items)?;
        }
        Ok(self.tree.branch(Op::List, &items, span))
    }

    /// Reads all that commas divide on a line.
    fn items(&mut self, line: Tokens, blanks: bool, items: &mut Vec<Id>) -> Result<()> {
        (self.rest, self.blanks) = (line, blanks);
        while !self.rest.is_empty() {
            if self.take(Kind::Comma) || self.take(Kind::Infix(Op::And)) {
                continue;
            }
            // Python's `f(*list)`.
            let starred = self.rest.start > 0 && self.peek(0) == Some(Kind::Times);
            if starred && matches!(self.spelling(self.rest.start - 1), "(" | ",") {
                self.rest.start += usize::from(self.rest.len() == 2 || self.is(Language::Python));
            }
            items.push(self.expression(0)?);
            if self.peek(0).is_some_and(|kind| kind != Kind::Comma) && !self.at_blank() {
                return Err(self.unexpected());
            }
        }
        Ok(())
    }

    /// Whether a space ends an item here.
    #[inline]
    fn at_blank(&self) -> bool {
        let spaced = |n| self.peek(n).is_some() && self.token(self.rest.start + n).gap > Gap::None;
        self.blanks
            && spaced(0)
            && match self.token(self.rest.start).kind {
                Kind::Plus | Kind::Minus => !spaced(1),
                kind => matches!(
                    kind,
                    Kind::Name | Kind::Integer | Kind::Number | Kind::Open | Kind::Text
                ),
            }
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Id>) -> Result<Id> {
        if self.depth == DEEPEST {
            let span = self.token(self.rest.start - 1).span;
            return span.fail("too many operators are open at {}", "add brackets");
        }
        self.depth += 1;
        let read = read(self);
        self.depth -= 1;
        read
    }

    /// Reads an expression whose operators bind at least as tightly as `least`: precedence climbing.
    fn expression(&mut self, least: u8) -> Result<Id> {
        let mut left = self.sum()?;
        // The right side of the comparison that `left` ends with.
        let mut middle = None;
        while let Some(Kind::Infix(op)) = self.peek(0) {
            let (binds, mut right) = match op {
                Op::Then | Op::Assuming => (2, 3),
                Op::Replace => (3, 4),
                Op::And => (5, 6),
                Op::Equals | Op::Define | Op::Update => (EQUATION, EQUATION),
                Op::Arrow => (8, 4),
                Op::Range => (10, 11),
                _ => (RELATION, 10),
            };
            if binds < least {
                break;
            }
            let sign = self.token(self.rest.start).span;
            self.rest.start += 1;
            if op == Op::And && matches!(self.peek(0), None | Some(Kind::Comma)) {
                break;
            }
            let named = op != Op::Equals || self.tree.op(left).is_none_or(|op| !op.is_arithmetic());
            if binds == EQUATION && named && least < EQUATION - 1 && self.takes_all() {
                right = 2;
            }
            let right = self.nested(|this| this.expression(right))?;
            let chained = middle.take().filter(|_| binds == RELATION);
            let joined = match op {
                Op::Then => {
                    let arguments = self.tree.wrap(Op::List, left);
                    let span = self.tree.span(left).to(self.tree.span(right));
                    self.tree.branch(Op::Call, &[right, arguments], span)
                }
                Op::Update => self.update(left, sign, right)?,
                _ => self.tree.join(op, chained.unwrap_or(left), right),
            };
            left = chained.map_or(joined, |_| self.tree.join(Op::And, left, joined));
            middle = (binds == RELATION).then_some(right);
        }
        Ok(left)
    }

    /// Whether an assignment reaches over the `&&` that follows, as in `eqs = f == 0 && g == 0` but not in
    /// `y = x^2 and x = 2`.
    fn takes_all(&self) -> bool {
        let mut kinds = self.outer(self.rest.clone()).map(|at| self.token(at).kind);
        let ends = |kind: &Kind| {
            matches!(kind, Kind::Infix(_) | Kind::Comma) && *kind != Kind::Infix(Op::Equals)
        };
        kinds.find(ends) != Some(Kind::Infix(Op::And)) || self.is(Language::Wolfram)
    }

    /// `f += g` as `f := f + g`.
    fn update(&mut self, name: Id, sign: Span, right: Id) -> Result<Id> {
        let (op, right) = match sign.of(self.text) {
            "+=" => (Op::Sum, right),
            "*=" => (Op::Product, right),
            "-=" => (Op::Sum, self.tree.wrap(Op::Negated, right)),
            "/=" => (Op::Product, self.tree.wrap(Op::Inverse, right)),
            _ => return sign.fail("{} is not expected here", "write it in ASCII"),
        };
        let value = self.tree.join(op, name, right);
        Ok(self.tree.join(Op::Define, name, value))
    }

    /// Pops the operands from `base` on, and gives their branch, or a lone one as it is. `first` is its
    /// first token.
    #[inline]
    fn gather(&mut self, op: Op, base: usize, first: usize) -> Id {
        let id = match self.operands[base..] {
            [only] if op != Op::Negated => only,
            ref all => self.tree.branch(op, all, self.since(first)),
        };
        self.operands.truncate(base);
        id
    }

    fn sum(&mut self) -> Result<Id> {
        let (base, first) = (self.operands.len(), self.rest.start);
        loop {
            let term = self.product()?;
            self.operands.push(term);
            if !matches!(self.peek(0), Some(Kind::Plus | Kind::Minus)) || self.at_blank() {
                return Ok(self.gather(Op::Sum, base, first));
            }
        }
    }

    /// Reads any signs, and says whether they negate.
    #[inline]
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek(0) {
            negative ^= sign == Kind::Minus;
            self.rest.start += 1;
        }
        negative
    }

    #[inline]
    fn product(&mut self) -> Result<Id> {
        let (base, first) = (self.operands.len(), self.rest.start);
        let (mut negative, mut dividing) = (false, false);
        loop {
            negative ^= self.signs();
            let mut factor = match self.plain_factor() {
                Some(factor) => factor,
                None => self.power()?,
            };
            if dividing {
                factor = self.tree.wrap(Op::Inverse, factor);
            }
            self.operands.push(factor);
            let divided = mem::replace(&mut dividing, self.peek(0) == Some(Kind::Over));
            match self.peek(0) {
                Some(Kind::Times | Kind::Over) => self.rest.start += 1,
                None | Some(Kind::Plus | Kind::Minus | Kind::Infix(_) | Kind::Comma) => break,
                _ if self.at_blank() => break,
                _ => {
                    self.check_juxtaposition()?;
                    if divided && !self.is(Language::Wolfram) {
                        let span = self.check_coefficient(first)?;
                        let number = self.gather(Op::Product, base, first);
                        let number = self.tree.branch(Op::Coefficient, &[number], span);
                        self.operands.push(number);
                    }
                }
            }
        }
        let op = if negative { Op::Negated } else { Op::Product };
        Ok(self.gather(op, base, first))
    }

    /// The fast path for the factors of an expanded polynomial: a small number, or a name with any small
    /// exponent, before `*`, `+` or `-`.
    #[inline(always)]
    fn plain_factor(&mut self) -> Option<Id> {
        let &[first, second, third] = self.lexer.tokens[self.rest.clone()].first_chunk()?;
        let is_sign = |token: Token| matches!(token.kind, Kind::Times | Kind::Plus | Kind::Minus);
        let raised = second.kind == Kind::Raised && second.link > 1 && is_sign(third);
        let (node, span) = match first.kind {
            Kind::Name if raised => (
                Node::Symbol(first.link, second.link),
                first.span.to(second.span),
            ),
            Kind::Name if is_sign(second) => (Node::Symbol(first.link, 1), first.span),
            Kind::Integer if is_sign(second) && first.span.end - first.span.start < 10 => (
                Node::Small(small(first.span.of(self.text)) as u32),
                first.span,
            ),
            _ => return None,
        };
        if first.kind == Kind::Name {
            self.lexer.names[first.link].alone += 1;
        }
        self.rest.start += 1 + usize::from(span != first.span);
        Some(self.tree.leaf(node, span))
    }

    #[inline]
    fn power(&mut self) -> Result<Id> {
        let mut power = self.operand()?;
        if self.take(Kind::Raised) {
            let exponent = self.raised(self.token(self.rest.start - 1))?;
            power = self.tree.join(Op::Power, power, exponent);
        } else if self.take(Kind::Power) {
            let negative = self.signs();
            let exponent = self.operand()?;
            let exponent = self.signed(negative, exponent);
            power = self.tree.join(Op::Power, power, exponent);
        }
        if matches!(self.peek(0), Some(Kind::Power | Kind::Raised)) {
            return Err(two_exponents(self.token(self.rest.start).span));
        }
        Ok(power)
    }

    fn signed(&mut self, negative: bool, id: Id) -> Id {
        match negative {
            true => self.tree.wrap(Op::Negated, id),
            false => id,
        }
    }

    fn raised(&mut self, token: Token) -> Result<Id> {
        let span = token.span;
        if token.shape == b'^' {
            return Ok(self.tree.leaf(Node::Small(token.link), span));
        }
        let text: String = span.of(self.text).chars().flat_map(superscript).collect();
        let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
        if digits.is_empty() || digits.contains(['+', '-']) || small(digits) > u32::MAX.into() {
            return span.fail("{} is not an exponent", "write a whole number after `^`");
        }
        let exponent = self.tree.leaf(Node::Small(small(digits) as u32), span);
        Ok(self.signed(text.starts_with('-'), exponent))
    }

    /// An atom with its arguments, indices and members.
    #[inline]
    fn operand(&mut self) -> Result<Id> {
        let (first, kind) = (self.rest.start, self.peek(0));
        let atom = self.atom()?;
        match (kind, self.peek(0)) {
            (Some(Kind::Integer | Kind::Number), _) => Ok(atom),
            (_, Some(Kind::Open | Kind::Dot | Kind::Text | Kind::Name | Kind::Infix(Op::Less))) => {
                self.suffixes(atom, first)
            }
            _ => Ok(atom),
        }
    }

    fn suffixes(&mut self, mut operand: Id, first: usize) -> Result<Id> {
        // The name that was read last, if nothing has followed it.
        let mut name = self.tree.name(operand);
        while let Some(kind) = self.peek(0).filter(|_| !self.at_blank()) {
            let next = self.token(self.rest.start);
            let word = self.spelling(self.rest.start - 1);
            let indexed = self.tree.op(operand) == Some(Op::Call) && next.gap == Gap::None;
            let arguments = match kind {
                Kind::Dot if self.peek(1) == Some(Kind::Name) => {
                    self.rest.start += 1;
                    name.inspect(|&name| self.lexer.names[name].alone -= 1);
                    let member = self.atom()?;
                    operand = self.tree.join(Op::Member, operand, member);
                    name = self.tree.name(member);
                    continue;
                }
                Kind::Open if name.is_some() || indexed && next.shape == b'[' => self.brackets(),
                // Maple's `Groebner[Basis](...)`.
                Kind::Open
                    if indexed
                        && self.rest.start == first + 4
                        && word == "]"
                        && self.spelling(first).len() > 5
                        && let Some(member) = self.lexer.names.find(self.spelling(first + 2)) =>
                {
                    operand = self.tree.leaf(Node::Symbol(member, 1), self.since(first));
                    name = Some(member);
                    continue;
                }
                Kind::Infix(Op::Less) if word == "ideal" => self.atom()?,
                // Macaulay2's `degree I`, and Python's `f"..."`.
                Kind::Text | Kind::Name
                    if name.is_some()
                        && (kind == Kind::Text
                            || matches!(word, "print" | "new")
                            || word.len() > 1
                                && self.is(Language::Macaulay)
                                && !word.contains(|c: char| !c.is_ascii_alphabetic())
                                && word.bytes().any(|b| !b"xyz".contains(&b))) =>
                {
                    let argument = self.nested(Self::operand)?;
                    if word == "new" {
                        return Ok(argument);
                    }
                    self.tree.wrap(Op::List, argument)
                }
                _ => break,
            };
            if let Some(name) = name.take() {
                let name = &mut self.lexer.names[name];
                (name.alone, name.called) = (name.alone.saturating_sub(1), name.called + 1);
            }
            operand = self.tree.join(Op::Call, operand, arguments);
        }
        Ok(operand)
    }

    /// The list that has been made of the brackets that open here.
    fn brackets(&mut self) -> Id {
        let close = self.token(self.rest.start).link as usize;
        self.rest.start = close + 1;
        self.token(close).link
    }

    #[inline(always)]
    fn atom(&mut self) -> Result<Id> {
        let Some(kind) = self.peek(0) else {
            return Err(self.unexpected());
        };
        let token = self.token(self.rest.start);
        let node = match kind {
            Kind::Integer if token.span.end - token.span.start > 9 => Node::Digits,
            Kind::Integer => Node::Small(small(token.span.of(self.text)) as u32),
            Kind::Number => Node::Decimal,
            Kind::Name if self.peek(1) != Some(Kind::Name) || !self.at_lambda() => {
                self.lexer.names[token.link].alone += 1;
                Node::Symbol(token.link, 1)
            }
            _ => return self.nested(|this| this.compound(token)),
        };
        self.rest.start += 1;
        Ok(self.tree.leaf(node, token.span))
    }

    /// Whether this is Python's `lambda x, y:`.
    fn at_lambda(&self) -> bool {
        let other = |n| self.peek(n) != Some([Kind::Comma, Kind::Name][n % 2]);
        self.spelling(self.rest.start) == "lambda"
            && (1..32).find(|&n| other(n)).and_then(|n| self.peek(n))
                == Some(Kind::Infix(Op::Define))
    }

    fn compound(&mut self, token: Token) -> Result<Id> {
        let first = self.rest.start;
        if token.kind == Kind::Open {
            let list = self.brackets();
            return Ok(match (token.shape, self.tree.children(list)) {
                (b'(', &[inner]) if self.tree.is(inner, Op::is_arithmetic) => {
                    self.tree
                        .replace(inner, self.tree.node(inner), self.since(first));
                    inner
                }
                (b'(', &[inner]) => self.tree.branch(Op::Sum, &[inner], self.since(first)),
                _ => list,
            });
        }
        self.rest.start += 1;
        let (op, children) = match token.kind {
            Kind::Frac => {
                let (above, below) = (self.atom()?, self.atom()?);
                (Op::Product, vec![above, self.tree.wrap(Op::Inverse, below)])
            }
            Kind::Root => {
                let square = self.peek(0) == Some(Kind::Open) && self.spelling(first + 1) == "[";
                let index = match square && self.spelling(first) == "\\sqrt" {
                    true => self.atom()?,
                    false => self.tree.leaf(Node::Small(token.shape.into()), token.span),
                };
                (Op::Root, vec![self.atom()?, index])
            }
            Kind::Text => {
                let start = token.span.start + u32::from(token.shape);
                let end = token.span.end - token.link;
                let outer = (self.rest.clone(), self.blanks, self.operands.len());
                let inside = Span { start, end };
                let list = self
                    .tokens(inside)
                    .and_then(|run| self.list(run, b'"', inside));
                (self.rest, self.blanks) = (outer.0, outer.1);
                self.operands.truncate(outer.2);
                (Op::Text, vec![self.lazily(list, inside)?])
            }
            Kind::Name => {
                let names = self.until(Op::Define)?;
                let names = self.tree.branch(Op::List, &names, token.span);
                (Op::Arrow, vec![names, self.expression(2)?])
            }
            Kind::Other if self.spelling(first) == "@" && self.peek(0) == Some(Kind::Open) => {
                (Op::Arrow, vec![self.brackets(), self.expression(2)?])
            }
            Kind::Infix(Op::Less) if !self.rest.is_empty() => {
                // Magma's `ideal<R | f, g>`.
                let ring = self.rest.len() > 2 && self.spelling(first + 2) == "|";
                self.rest.start += 2 * usize::from(ring);
                (Op::Set, self.until(Op::Greater)?)
            }
            _ => {
                self.rest.start -= 1;
                return Err(self.unexpected());
            }
        };
        Ok(self.tree.branch(op, &children, self.since(first)))
    }

    /// Reads sums or equations and the commas between them, and then `last`.
    fn until(&mut self, last: Op) -> Result<Vec<Id>> {
        let mut items = Vec::new();
        while items.is_empty() || self.take(Kind::Comma) {
            let mut item = self.sum()?;
            if self.take(Kind::Infix(Op::Equals)) || self.take(Kind::Infix(Op::Same)) {
                let right = self.sum()?;
                item = self.tree.join(Op::Same, item, right);
            }
            items.push(item);
        }
        match self.take(Kind::Infix(last)) {
            true => Ok(items),
            false => Err(self.unexpected()),
        }
    }
}
