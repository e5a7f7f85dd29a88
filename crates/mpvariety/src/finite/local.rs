//! The local algebra of a system at conjugate points modulo a prime, degree by degree. This is the
//! dual of Mourrain's integration method.
//!
//! Let m be the ideal of the point, in coordinates y that vanish there, and J the ideal I + mᵏ. The
//! quotient by J is known by its standard monomials and the normal forms of its *border*, which is
//! their other products by a variable. The *corners* of the border lead a standard basis of J. Modulo
//! mJ each border monomial differs from its normal form by an *error*, a combination of those of the
//! corners. The S-polynomials and the equations give linear relations among these, and what they
//! leave is the quotient by I + mᵏ⁺¹.

use std::collections::HashMap;

use poly_core::{Integer, MultiPoly, work};

use super::tower::{Tower, is_zero};

/// A monomial with its degree first. The leading monomial of a series is its least.
type Monomial = Vec<u32>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    Standard(usize),
    Border(usize),
}

/// A vector over the ring, from the first element that may be nonzero to the last.
#[derive(Clone, Debug, Default)]
pub(super) struct Span {
    /// Counted in words.
    pub start: usize,
    pub words: Vec<u64>,
}

impl Span {
    /// Makes room for so many words from `start` on, and returns them.
    fn open(&mut self, start: usize, len: usize) -> &mut [u64] {
        if self.words.is_empty() {
            self.start = start;
        } else if start < self.start {
            self.words
                .splice(..0, std::iter::repeat_n(0, self.start - start));
            self.start = start;
        }
        let at = start - self.start;
        self.words.resize(self.words.len().max(at + len), 0);
        &mut self.words[at..at + len]
    }

    fn add_scaled(&mut self, other: &Self, factor: &[u64], ring: &Tower) {
        if !other.words.is_empty() && !is_zero(factor) {
            ring.add_scaled(
                self.open(other.start, other.words.len()),
                &other.words,
                factor,
            );
        }
    }

    fn add_element(&mut self, index: usize, element: &[u64], ring: &Tower) {
        let words = self.open(index * ring.size(), ring.size());
        words
            .iter_mut()
            .zip(element)
            .for_each(|(w, &e)| *w = ring.field.add(*w, e));
    }

    fn trim(&mut self, size: usize) {
        let end = self
            .words
            .iter()
            .rposition(|&w| w != 0)
            .map_or(0, |i| (i / size + 1) * size);
        self.words.truncate(end);
        let zeros = self.words.iter().position(|&w| w != 0).unwrap_or(0) / size * size;
        self.words.drain(..zeros);
        self.start += zeros;
    }

    /// The nonzero elements, with their indices.
    pub fn elements(&self, size: usize) -> impl Iterator<Item = (usize, &[u64])> {
        let mut at = 0;
        std::iter::from_fn(move || {
            // Long runs of zeros are passed over a cache line at a time.
            let is_blank = |line: &[u64]| line.iter().fold(0, |any, word| any | word) == 0;
            while self.words.get(at..at + 16).is_some_and(is_blank) {
                at += 16;
            }
            at += self.words[at..].iter().position(|&word| word != 0)?;
            let first = if size == 1 { at } else { at - at % size };
            at = first + size;
            let index = self.start + first;
            Some((
                if size == 1 { index } else { index / size },
                &self.words[first..at],
            ))
        })
    }
}

#[derive(Debug)]
struct Border {
    monomial: Monomial,
    form: Span,
    error: Span,
    /// A variable and the border monomial that this is its product by. A corner has none.
    parent: Option<(usize, usize)>,
}

/// An element of the quotient by mJ: a normal form, and an error.
#[derive(Clone, Debug, Default)]
struct Element {
    form: Span,
    error: Span,
}

/// The quotient by I + mᵏ.
pub(super) struct LocalAlgebra<'a> {
    ring: &'a Tower<'a>,
    point: &'a [Vec<u64>],
    /// Ascending.
    pub standard: Vec<Monomial>,
    /// Also those that have become standard since.
    borders: Vec<Border>,
    /// The others, ascending.
    border: Vec<usize>,
    places: HashMap<Monomial, Place>,
    /// Each standard monomial times each variable.
    products: Vec<Vec<Place>>,
}

fn times(monomial: &Monomial, variable: usize) -> Monomial {
    let mut product = monomial.clone();
    product[0] += 1;
    product[variable + 1] += 1;
    product
}

fn over(monomial: &Monomial, variable: usize) -> Option<Monomial> {
    let mut quotient = monomial.clone();
    quotient[variable + 1] = quotient[variable + 1].checked_sub(1)?;
    quotient[0] -= 1;
    Some(quotient)
}

impl<'a> LocalAlgebra<'a> {
    /// The quotient by m, for a `point` with coordinates in the ring.
    pub fn new(ring: &'a Tower<'a>, point: &'a [Vec<u64>]) -> Self {
        let mut algebra = Self {
            ring,
            point,
            standard: Vec::new(),
            borders: Vec::new(),
            border: Vec::new(),
            places: HashMap::new(),
            products: Vec::new(),
        };
        algebra.admit(vec![vec![0; point.len() + 1]]);
        algebra
    }

    /// The normal forms of the border, and of each step of Horner's rule on the equations.
    pub fn normal_forms(&self, equations: &[MultiPoly]) -> Vec<Span> {
        let mut forms = Vec::from_iter(self.border.iter().map(|&i| self.borders[i].form.clone()));
        for equation in equations {
            let terms = Vec::from_iter(equation.terms());
            self.evaluate(&terms, self.point.len(), &mut |form| {
                forms.push(form.clone())
            });
        }
        forms
    }

    /// Adds standard monomials of the next degree, ascending, and their border.
    fn admit(&mut self, monomials: Vec<Monomial>) {
        let (first, variables) = (self.standard.len(), self.point.len());
        for monomial in monomials {
            let place = Place::Standard(self.standard.len());
            if let Some(Place::Border(old)) = self.places.insert(monomial.clone(), place) {
                self.border.retain(|&i| i != old);
            }
            for variable in 0..variables {
                let below = over(&monomial, variable).map(|below| self.places[&below]);
                if let Some(Place::Standard(below)) = below {
                    self.products[below][variable] = place;
                }
            }
            self.standard.push(monomial);
        }
        let products = |monomial| (0..variables).map(move |i| times(monomial, i));
        let mut new = Vec::from_iter(self.standard[first..].iter().flat_map(products));
        new.sort_unstable();
        new.dedup();
        for monomial in new {
            // The parent whose normal form is shortest makes the least work.
            let parents = (0..variables).filter_map(|i| match self.places[&over(&monomial, i)?] {
                Place::Border(parent) => Some((i, parent)),
                Place::Standard(_) => None,
            });
            let parent = parents.min_by_key(|&(_, parent)| self.borders[parent].form.words.len());
            (self.places).insert(monomial.clone(), Place::Border(self.borders.len()));
            self.border.push(self.borders.len());
            self.borders.push(Border {
                monomial,
                form: Span::default(),
                error: Span::default(),
                parent,
            });
        }
        let places = |monomial| products(monomial).map(|m| self.places[&m]).collect();
        self.products
            .extend(self.standard[first..].iter().map(places));
    }

    /// Raises k by one. Returns whether the length grew, and `None` if the ring has a zero divisor in
    /// the way or an equation does not vanish.
    pub fn deepen(&mut self, equations: &[MultiPoly]) -> Option<bool> {
        let (ring, size) = (self.ring, self.ring.size());
        let is_corner = |i: &usize| self.borders[*i].parent.is_none();
        let corners = Vec::from_iter(self.border.iter().copied().filter(is_corner));
        let words = |b: &Border| 16 + b.form.words.len() + corners.len() * size;
        work::reserve(8 * self.borders.iter().map(words).sum::<usize>() as u64);
        self.find_errors(&corners);

        let mut relations = Relations::new(ring, corners.len());
        for equation in equations {
            let value = self.evaluate(
                &Vec::from_iter(equation.terms()),
                self.point.len(),
                &mut |_| {},
            );
            is_zero(&value.form.words).then_some(())?;
            relations.insert(&value.error)?;
        }
        for (a, b) in self.critical_pairs(&corners) {
            work::checkpoint();
            let mut error = self.raised(a, b);
            error.add_scaled(&self.raised(b, a), &[ring.field.neg(1)], ring);
            relations.insert(&error)?;
        }

        let (free, solved) = relations.solve(self.standard.len());
        for &index in &self.border {
            let border = &mut self.borders[index];
            let mut fresh = Span::default();
            for (corner, factor) in std::mem::take(&mut border.error).elements(size) {
                fresh.add_scaled(&solved[corner], factor, ring);
            }
            fresh.trim(size);
            border.form.add_scaled(&fresh, &[1], ring);
        }
        let grew = !free.is_empty();
        self.admit(
            free.iter()
                .map(|&i| self.borders[corners[i]].monomial.clone())
                .collect(),
        );
        Some(grew)
    }

    /// The error of y·b is that of y times the normal form of b, whose monomials come later.
    fn find_errors(&mut self, corners: &[usize]) {
        for (column, &corner) in corners.iter().enumerate() {
            self.borders[corner]
                .error
                .add_element(column, &[1], self.ring);
        }
        for position in (0..self.border.len()).rev() {
            let index = self.border[position];
            if let Some((variable, parent)) = self.borders[index].parent {
                let mut error = self.error_of(variable, &self.borders[parent].form);
                error.trim(self.ring.size());
                self.borders[index].error = error;
            }
        }
    }

    /// The error of a variable times a normal form.
    fn error_of(&self, variable: usize, form: &Span) -> Span {
        let mut error = Span::default();
        for (index, factor) in form.elements(self.ring.size()) {
            if let Place::Border(border) = self.products[index][variable] {
                error.add_scaled(&self.borders[border].error, factor, self.ring);
            }
        }
        error
    }

    /// The normal form of a variable times a normal form.
    fn form_of(&self, variable: usize, form: &Span) -> Span {
        let mut product = Span::default();
        for (index, factor) in form.elements(self.ring.size()) {
            match self.products[index][variable] {
                Place::Standard(index) => product.add_element(index, factor, self.ring),
                Place::Border(i) => product.add_scaled(&self.borders[i].form, factor, self.ring),
            }
        }
        product
    }

    /// The value of some terms, descending, that differ only in the first `count` variables. Horner's
    /// rule runs in the last of those, and shows each product to `watch`.
    fn evaluate(
        &self,
        terms: &[(&[u32], &Integer)],
        count: usize,
        watch: &mut dyn FnMut(&Span),
    ) -> Element {
        let (ring, mut sum) = (self.ring, Element::default());
        let Some(variable) = count.checked_sub(1) else {
            (terms.iter())
                .for_each(|term| sum.form.add_element(0, &[ring.field.reduce(term.1)], ring));
            return sum;
        };
        let exponent = |term: &(&[u32], _)| term.0.get(variable).copied().unwrap_or(0);
        let mut groups = terms.chunk_by(|a, b| exponent(a) == exponent(b)).peekable();
        while let Some(group) = groups.next() {
            let coefficient = self.evaluate(group, variable, watch);
            sum.form.add_scaled(&coefficient.form, &[1], ring);
            sum.error.add_scaled(&coefficient.error, &[1], ring);
            for _ in groups.peek().map_or(0, |next| exponent(&next[0]))..exponent(&group[0]) {
                work::checkpoint();
                let mut next = Element {
                    form: self.form_of(variable, &sum.form),
                    error: self.error_of(variable, &sum.form),
                };
                next.form.add_scaled(&sum.form, &self.point[variable], ring);
                next.error
                    .add_scaled(&sum.error, &self.point[variable], ring);
                watch(&next.form);
                sum = next;
            }
        }
        sum
    }

    /// Pairs of corners whose syzygies generate all, less those that can give no relation: coprime
    /// ones, and those of two monomials of J.
    fn critical_pairs(&self, corners: &[usize]) -> Vec<(usize, usize)> {
        let is_monomial = |i: usize| self.borders[i].form.words.is_empty();
        let mut order = corners.to_vec();
        order.sort_by_key(|&i| !is_monomial(i));
        let mut pairs = Vec::new();
        for (known, &a) in order.iter().enumerate().filter(|&(_, &a)| !is_monomial(a)) {
            work::checkpoint();
            let ours = &self.borders[a].monomial[1..];
            let cofactor = |b: usize| {
                let theirs = self.borders[b].monomial[1..].iter();
                theirs.zip(ours).map(|(t, o)| t.saturating_sub(*o))
            };
            let degrees = order[..known]
                .iter()
                .map(|&b| (cofactor(b).sum::<u32>(), b));
            let mut minimal: Vec<usize> = Vec::new();
            for (degree, b) in itertools::sorted(degrees) {
                if !minimal
                    .iter()
                    .any(|&m| cofactor(m).zip(cofactor(b)).all(|(m, b)| m <= b))
                {
                    minimal.push(b);
                    pairs.extend((degree < self.borders[b].monomial[0]).then_some((a, b)));
                }
            }
        }
        pairs
    }

    /// The error of the lcm of two corners, as a multiple of the first.
    fn raised(&self, corner: usize, other: usize) -> Span {
        let [ours, theirs] = [corner, other].map(|i| &self.borders[i].monomial[1..]);
        let repeated =
            |i: usize| std::iter::repeat_n(i, theirs[i].saturating_sub(ours[i]) as usize);
        let mut factors = (0..ours.len()).flat_map(repeated);
        let last = factors.next().expect("no corner divides another");
        let form = factors.fold(self.borders[corner].form.clone(), |form, i| {
            self.form_of(i, &form)
        });
        self.error_of(last, &form)
    }
}

/// Linear relations over a ring, in echelon form.
struct Relations<'a> {
    ring: &'a Tower<'a>,
    /// For each unknown, what it equals in the later ones, unless it is free.
    values: Vec<Option<Span>>,
}

impl<'a> Relations<'a> {
    fn new(ring: &'a Tower<'a>, unknowns: usize) -> Self {
        let values = vec![None; unknowns];
        Self { ring, values }
    }

    /// `None` if the pivot would be a zero divisor.
    fn insert(&mut self, relation: &Span) -> Option<()> {
        let (ring, size) = (self.ring, self.ring.size());
        let (mut row, mut pivot) = (relation.clone(), None);
        let mut at = 0;
        while at < row.words.len() {
            let column = (row.start + at) / size;
            let element = &mut row.words[at..at + size];
            at += size;
            match &self.values[column] {
                _ if is_zero(element) => {}
                Some(value) => {
                    let factor = element.to_vec();
                    element.fill(0);
                    row.add_scaled(value, &factor, ring);
                }
                None if pivot.is_none() => {
                    pivot = Some((column, ring.inverse(element)?));
                    element.fill(0);
                }
                None => {}
            }
        }
        if let Some((column, mut scale)) = pivot {
            ring.field.scale_slice(&mut scale, ring.field.neg(1));
            let mut value = Span::default();
            row.trim(size);
            value.add_scaled(&row, &scale, ring);
            self.values[column] = Some(value);
        }
        Some(())
    }

    /// The free unknowns, and each unknown in terms of them, which are numbered from `first`.
    fn solve(self, first: usize) -> (Vec<usize>, Vec<Span>) {
        let free = Vec::from_iter((0..self.values.len()).filter(|&i| self.values[i].is_none()));
        let mut solved = vec![Span::default(); self.values.len()];
        for (index, &unknown) in (first..).zip(&free) {
            solved[unknown].add_element(index, &[1], self.ring);
        }
        for (unknown, value) in self.values.iter().enumerate().rev() {
            let (earlier, later) = solved.split_at_mut(unknown + 1);
            for (column, factor) in value.iter().flat_map(|v| v.elements(self.ring.size())) {
                earlier[unknown].add_scaled(&later[column - unknown - 1], factor, self.ring);
            }
            earlier[unknown].trim(self.ring.size());
        }
        (free, solved)
    }
}
