//! One store for the trees of statements and for their values.

use crate::error::{Refusal, Result, Span};

/// The index of a node. Children come before their parents, and may have several.
pub type Id = u32;

/// A leaf, or an operation on other nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A whole number.
    Small(u32),
    /// A longer one, whose decimal digits are in the text.
    Digits,
    /// Any other number in the text: see [`Decimal`](crate::Decimal).
    Decimal,
    /// A number that the maker of the tree keeps, by its index.
    Given(u32),
    /// The index of a name, and the positive power that it is raised to.
    Symbol(u32, u32),
    /// The imaginary unit.
    Unit,
    /// What has no value. It is refused only if it is needed.
    Invalid(u32),
    /// An operation, and where [`Tree::children`] finds its operands.
    Branch(Op, u32, u32),
}

/// The numbers that a reader keeps, if it takes angles. As with e^a, each of the three functions is
/// the base of a power whose exponent is its argument.
#[doc(hidden)]
impl Node {
    pub const PI: Self = Self::Given(u32::MAX);
    pub const EXP: Self = Self::Given(u32::MAX - 1);
    pub const SIN: Self = Self::Given(u32::MAX - 2);
    pub const COS: Self = Self::Given(u32::MAX - 3);
}

/// What a branch does. The expressions of a [`System`](crate::System) have the first seven alone.
#[rustfmt::skip]
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Sum, Product,
    /// The product, negated.
    Negated,
    /// A product that looks like one operand: `xy`, `x(y + 1)`.
    Run,
    Inverse,
    /// Of a base and an exponent, and of a radicand and an index.
    Power, Root,
    /// `=`, `==`, `!=`, `<`, `<=`, `>`, `>=` and `in`.
    Equals, Same, Unequal, Less, AtMost, Greater, AtLeast, Within,
    /// Lists: in brackets, joined by `&&`, and those that `+` joins, such as ideals and Python's.
    List, And, Set,
    /// `:=`, `+=`, `->`, `..`, `/.`, `//` and `assuming`.
    Define, Update, Arrow, Range, Replace, Then, Assuming,
    /// `a(b)` or `a[b]`, `a.b`, and quotes.
    Call, Member, Text,
    /// The `1/2` of `1/2x`.
    Coefficient,
    /// A ring, and a function as a value.
    Ring, Function,
}

impl Op {
    pub(crate) fn is_arithmetic(self) -> bool {
        self as u8 <= Self::Root as u8
    }

    pub(crate) fn is_relation(self) -> bool {
        (Self::Equals as u8..=Self::Within as u8).contains(&(self as u8))
    }

    pub(crate) fn is_condition(self) -> bool {
        self.is_relation() && !matches!(self, Self::Equals | Self::Same)
    }

    /// Whether a bracket after such a value calls it or selects from it.
    pub(crate) fn is_indexed(self) -> bool {
        self.is_list() || self == Self::Function
    }

    pub(crate) fn is_list(self) -> bool {
        matches!(self, Self::List | Self::And | Self::Set)
    }
}

/// Nodes with their places in the text.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    nodes: Vec<(Node, Span)>,
    links: Vec<Id>,
    refusals: Vec<Refusal>,
    /// For each node, the number of the last call of `stages` that reached it.
    passed: Vec<u32>,
    walks: u32,
}

impl Tree {
    /// Adds a node.
    #[inline]
    pub fn leaf(&mut self, node: Node, span: Span) -> Id {
        self.nodes.push((node, span));
        self.nodes.len() as Id - 1
    }

    /// Adds an operation on earlier nodes.
    #[inline]
    pub fn branch(&mut self, op: Op, children: &[Id], span: Span) -> Id {
        let node = Node::Branch(op, self.links.len() as u32, children.len() as u32);
        self.links.extend_from_slice(children);
        self.leaf(node, span)
    }

    /// The node at an index.
    #[inline]
    pub fn node(&self, id: Id) -> Node {
        self.nodes[id as usize].0
    }

    /// Where a node is written.
    #[inline]
    pub fn span(&self, id: Id) -> Span {
        self.nodes[id as usize].1
    }

    /// The operands of a node.
    #[inline]
    pub fn children(&self, id: Id) -> &[Id] {
        self.parts(id).map_or(&[], |(_, children)| children)
    }

    /// The operation and the operands of a branch.
    #[inline]
    pub fn parts(&self, id: Id) -> Option<(Op, &[Id])> {
        let Node::Branch(op, first, count) = self.node(id) else {
            return None;
        };
        Some((op, &self.links[first as usize..][..count as usize]))
    }

    /// Walks the nodes below the roots without recursion, and shows each leaf to `visit`.
    ///
    /// Gives the stages, children first: the branches that have several parents, marked true, and those
    /// at every `step` levels. If these are computed in turn and remembered, then no recursion is
    /// deeper than `step`, and no branch is computed twice.
    pub fn stages(
        &mut self,
        roots: &[Id],
        step: u32,
        mut visit: impl FnMut(Node, Span),
    ) -> Vec<(Id, bool)> {
        self.passed.resize(self.nodes.len(), 0);
        self.walks += 1;
        let mut stack: Vec<_> = roots.iter().rev().map(|&id| (id, 1)).collect();
        let mut stages = Vec::new();
        while let Some((id, depth)) = stack.pop() {
            let (node, span) = self.nodes[id as usize];
            match node {
                Node::Branch(Op::Arrow | Op::Function, ..) => {}
                Node::Branch(..) if self.passed[id as usize] == self.walks => {
                    stages.push((id, true));
                }
                Node::Branch(..) => {
                    self.passed[id as usize] = self.walks;
                    stages.extend((depth >= step).then_some((id, false)));
                    let depth = if depth >= step { 1 } else { depth + 1 };
                    stack.extend(self.children(id).iter().rev().map(|&child| (child, depth)));
                }
                _ => visit(node, span),
            }
        }
        stages.sort_unstable_by_key(|&(id, shared)| (id, !shared));
        stages.dedup_by_key(|(id, _)| *id);
        stages
    }

    /// The names below some roots, in the order of the text and with repeats.
    pub(crate) fn names(&mut self, roots: &[Id]) -> Vec<u32> {
        let mut names = Vec::new();
        self.stages(roots, u32::MAX, |node, _| {
            if let Node::Symbol(name, _) = node {
                names.push(name);
            }
        });
        names
    }

    /// The operation of a branch.
    pub fn op(&self, id: Id) -> Option<Op> {
        self.parts(id).map(|(op, _)| op)
    }

    pub(crate) fn is(&self, id: Id, test: fn(Op) -> bool) -> bool {
        self.op(id).is_some_and(test)
    }

    /// Whether a node is a leaf or an arithmetic operation.
    pub(crate) fn is_scalar(&self, id: Id) -> bool {
        self.op(id).is_none_or(Op::is_arithmetic)
    }

    /// The operands of a branch of this kind that has two.
    pub(crate) fn pair(&self, id: Id, op: Op) -> Option<[Id; 2]> {
        self.parts(id)
            .filter(|parts| parts.0 == op)?
            .1
            .try_into()
            .ok()
    }

    /// [`names`](Self::names), each once.
    pub(crate) fn distinct(&mut self, roots: &[Id]) -> Vec<u32> {
        let mut names = self.names(roots);
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The name that a node is.
    pub(crate) fn name(&self, id: Id) -> Option<u32> {
        match self.node(id) {
            Node::Symbol(name, 1) => Some(name),
            _ => None,
        }
    }

    /// The elements of a list.
    pub(crate) fn list(&self, id: Id) -> Option<&[Id]> {
        self.op(id)?.is_list().then(|| self.children(id))
    }

    /// The elements of a list, or else the node alone.
    pub(crate) fn elements(&self, id: Id) -> Vec<Id> {
        self.list(id).map_or(vec![id], <[Id]>::to_vec)
    }

    /// Whether a node is a name, or a list of them.
    pub(crate) fn is_names(&self, id: Id) -> bool {
        let elements = self.elements(id);
        !elements.is_empty() && elements.iter().all(|&id| self.name(id).is_some())
    }

    /// A branch that reaches from the first of two nodes to the second.
    pub(crate) fn join(&mut self, op: Op, left: Id, right: Id) -> Id {
        self.branch(op, &[left, right], self.span(left).to(self.span(right)))
    }

    /// A branch of one node, in the same place.
    pub(crate) fn wrap(&mut self, op: Op, id: Id) -> Id {
        self.branch(op, &[id], self.span(id))
    }

    /// A lone item as it is, and any others as a list.
    pub(crate) fn sequence(&mut self, items: &[Id], span: Span) -> Id {
        match items {
            &[only] => only,
            _ => self.branch(Op::List, items, span),
        }
    }

    /// Whether no space stands between two nodes.
    pub(crate) fn touch(&self, left: Id, right: Id) -> bool {
        self.span(left).end == self.span(right).start
    }

    /// The name in `f` or `owner.f`, and any owner.
    pub(crate) fn member(&self, id: Id) -> (Id, Option<Id>) {
        (self.pair(id, Op::Member)).map_or((id, None), |[owner, name]| (name, Some(owner)))
    }

    pub(crate) fn replace(&mut self, id: Id, node: Node, span: Span) {
        self.nodes[id as usize] = (node, span);
    }

    pub(crate) fn invalid(&mut self, refusal: &Refusal, span: Span) -> Id {
        self.refusals.push(refusal.clone());
        self.leaf(Node::Invalid(self.refusals.len() as u32 - 1), span)
    }

    pub(crate) fn valid(&self, id: Id) -> Result<Id> {
        match self.node(id) {
            Node::Invalid(index) => Err(self.refusals[index as usize].clone().into()),
            _ => Ok(id),
        }
    }

    /// The index that the next node will have. Indices tell which of two nodes was made first.
    pub(crate) fn next(&self) -> Id {
        self.nodes.len() as Id
    }

    pub(crate) fn bytes(&self) -> usize {
        48 * self.nodes.len() + 8 * self.links.len() + 256 * self.refusals.len()
    }
}
