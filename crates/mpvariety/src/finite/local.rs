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

use super::sparse::{Accumulator, Relations, Space, Vector};

/// A monomial with its degree first. The leading monomial of a series is its least.
type Graded = Vec<u32>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum StairPlace {
    Standard(usize),
    Border(usize),
}

#[derive(Debug)]
struct Border {
    monomial: Graded,
    form: Vector,
    error: Vector,
    /// A variable and the border monomial that this is its product by. A corner has none.
    parent: Option<(usize, usize)>,
}

/// The quotient by I + mᵏ.
pub(super) struct LocalAlgebra<'a> {
    space: &'a Space<'a>,
    point: &'a [Vec<u64>],
    /// Ascending.
    pub standard: Vec<Graded>,
    /// Also those that have become standard since.
    borders: Vec<Border>,
    /// The others, ascending.
    border: Vec<usize>,
    places: HashMap<Graded, StairPlace>,
    /// Each standard monomial times each variable.
    products: Vec<Vec<StairPlace>>,
}

fn times(monomial: &Graded, variable: usize) -> Graded {
    let mut product = monomial.clone();
    product[0] += 1;
    product[variable + 1] += 1;
    product
}

fn over(monomial: &Graded, variable: usize) -> Option<Graded> {
    let mut quotient = monomial.clone();
    quotient[variable + 1] = quotient[variable + 1].checked_sub(1)?;
    quotient[0] -= 1;
    Some(quotient)
}

impl<'a> LocalAlgebra<'a> {
    /// The quotient by m, for a `point` with coordinates in the ring.
    pub fn new(space: &'a Space<'a>, point: &'a [Vec<u64>]) -> Self {
        let mut algebra = Self {
            space,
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

    /// The normal forms of the border, and of each step of Horner's rule on the equations, if each
    /// ends in 0.
    pub fn normal_forms(&self, equations: &[MultiPoly]) -> Option<Vec<Vector>> {
        let mut forms = Vec::from_iter(self.border.iter().map(|&i| self.borders[i].form.clone()));
        for equation in equations {
            let terms = Vec::from_iter(equation.terms());
            let [value, _] = self.evaluate(&terms, self.point.len(), &mut |form| {
                forms.push(form.clone())
            });
            value.is_zero().then_some(())?;
        }
        Some(forms)
    }

    /// Adds standard monomials of the next degree, ascending, and their border.
    fn admit(&mut self, monomials: Vec<Graded>) {
        let (first, variables) = (self.standard.len(), self.point.len());
        for monomial in monomials {
            let place = StairPlace::Standard(self.standard.len());
            if let Some(StairPlace::Border(old)) = self.places.insert(monomial.clone(), place) {
                self.border.retain(|&i| i != old);
            }
            for variable in 0..variables {
                let below = over(&monomial, variable).map(|below| self.places[&below]);
                if let Some(StairPlace::Standard(below)) = below {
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
                StairPlace::Border(parent) => Some((i, parent)),
                StairPlace::Standard(_) => None,
            });
            let parent = parents.min_by_key(|&(_, parent)| self.borders[parent].form.words.len());
            (self.places).insert(monomial.clone(), StairPlace::Border(self.borders.len()));
            self.border.push(self.borders.len());
            self.borders.push(Border {
                monomial,
                form: Vector::default(),
                error: Vector::default(),
                parent,
            });
        }
        let places = |monomial| products(monomial).map(|m| self.places[&m]).collect();
        self.products
            .extend(self.standard[first..].iter().map(places));
    }

    /// Raises k while `go_on` says so of k and the length. Returns whether the length stopped growing.
    pub fn grow(
        &mut self,
        equations: &[MultiPoly],
        mut go_on: impl FnMut(usize, u64) -> bool,
    ) -> Option<bool> {
        for order in 1.. {
            if !go_on(order, self.standard.len() as u64) {
                return Some(false);
            } else if !self.deepen(equations)? {
                break;
            }
        }
        Some(true)
    }

    /// Raises k by one. Returns whether the length grew, and `None` if the ring has a zero divisor in
    /// the way or an equation does not vanish.
    fn deepen(&mut self, equations: &[MultiPoly]) -> Option<bool> {
        let space = self.space;
        let is_corner = |i: &usize| self.borders[*i].parent.is_none();
        let corners = Vec::from_iter(self.border.iter().copied().filter(is_corner));
        let words = |b: &Border| 32 + 2 * (b.form.words.len() + corners.len() * space.ring.size());
        work::reserve(8 * self.borders.iter().map(words).sum::<usize>() as u64);
        self.find_errors(&corners);

        let mut relations = Relations::new(space, corners.len());
        for equation in equations {
            let terms = Vec::from_iter(equation.terms());
            let [form, error] = self.evaluate(&terms, self.point.len(), &mut |_| {});
            form.is_zero().then_some(())?;
            relations.insert(&error)?;
        }
        for (a, b) in self.critical_pairs(&corners) {
            work::checkpoint();
            let [(i, ours), (j, theirs)] = [self.raised(a, b), self.raised(b, a)];
            let theirs = space.sum(corners.len(), |sum| self.add_error(sum, j, &theirs));
            relations.insert(&space.sum(corners.len(), |sum| {
                self.add_error(sum, i, &ours);
                sum.add(&theirs, &[space.ring.field.neg(1)]);
            }))?;
        }

        let (free, solved) = relations.solve(self.standard.len());
        for &index in &self.border {
            let border = &mut self.borders[index];
            let error = std::mem::take(&mut border.error);
            if !error.is_zero() {
                border
                    .form
                    .append(space.sum(self.standard.len() + free.len(), |sum| {
                        error
                            .elements()
                            .for_each(|(corner, factor)| sum.add(&solved[corner], factor));
                    }));
            }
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
            self.borders[corner].error = self.space.unit(column);
        }
        for position in (0..self.border.len()).rev() {
            let index = self.border[position];
            if let Some((variable, parent)) = self.borders[index].parent {
                let terms = |sum: &mut Accumulator| {
                    self.add_error(sum, variable, &self.borders[parent].form)
                };
                self.borders[index].error = self.space.sum(corners.len(), terms);
            }
        }
    }

    /// Adds the error of a variable times a normal form.
    fn add_error(&self, sum: &mut Accumulator, variable: usize, form: &Vector) {
        for (index, factor) in form.elements() {
            if let StairPlace::Border(border) = self.products[index][variable] {
                sum.add(&self.borders[border].error, factor);
            }
        }
    }

    /// Adds the normal form of a variable times a normal form.
    fn add_form(&self, sum: &mut Accumulator, variable: usize, form: &Vector) {
        for (index, factor) in form.elements() {
            match self.products[index][variable] {
                StairPlace::Standard(index) => sum.add_element(index, factor),
                StairPlace::Border(border) => sum.add(&self.borders[border].form, factor),
            }
        }
    }

    /// The normal form and the error of some terms, descending, that differ only in the first `count`
    /// variables. Horner's rule runs in the last of those, and shows each product to `watch`.
    fn evaluate(
        &self,
        terms: &[(&[u32], &Integer)],
        count: usize,
        watch: &mut dyn FnMut(&Vector),
    ) -> [Vector; 2] {
        let (space, lens) = (self.space, [self.standard.len(), self.border.len()]);
        let Some(variable) = count.checked_sub(1) else {
            let constant =
                |sum: &mut Accumulator| sum.add_element(0, &[space.ring.field.reduce(terms[0].1)]);
            return [space.sum(1, constant), Vector::default()];
        };
        let exponent = |term: &(&[u32], _)| term.0.get(variable).copied().unwrap_or(0);
        let mut groups = terms.chunk_by(|a, b| exponent(a) == exponent(b)).peekable();
        let mut value = [Vector::default(), Vector::default()];
        while let Some(group) = groups.next() {
            let coefficient = self.evaluate(group, variable, watch);
            value = match value.iter().all(Vector::is_zero) {
                true => coefficient,
                false => [0, 1].map(|i| {
                    space.sum(lens[i], |sum| {
                        [&value, &coefficient]
                            .iter()
                            .for_each(|v| sum.add(&v[i], &[1]))
                    })
                }),
            };
            for _ in groups.peek().map_or(0, |next| exponent(&next[0]))..exponent(&group[0]) {
                work::checkpoint();
                value = [0, 1].map(|i| {
                    space.sum(lens[i], |sum| {
                        sum.add(&value[i], &self.point[variable]);
                        [Self::add_form, Self::add_error][i](self, sum, variable, &value[0]);
                    })
                });
                watch(&value[0]);
                if value.iter().all(Vector::is_zero) {
                    break;
                }
            }
        }
        value
    }

    /// Pairs of corners whose syzygies generate all, less those that can give no relation: coprime
    /// ones, and those of two monomials of J.
    fn critical_pairs(&self, corners: &[usize]) -> Vec<(usize, usize)> {
        let is_monomial = |i: usize| self.borders[i].form.is_zero();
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

    /// The lcm of two corners as a multiple of the first: a variable, and a normal form that it
    /// multiplies.
    fn raised(&self, corner: usize, other: usize) -> (usize, Vector) {
        let [ours, theirs] = [corner, other].map(|i| &self.borders[i].monomial[1..]);
        let repeated =
            |i: usize| std::iter::repeat_n(i, theirs[i].saturating_sub(ours[i]) as usize);
        let mut factors = (0..ours.len()).flat_map(repeated);
        let last = factors.next().expect("no corner divides another");
        let times =
            |form, i| (self.space).sum(self.standard.len(), |sum| self.add_form(sum, i, &form));
        (last, factors.fold(self.borders[corner].form.clone(), times))
    }
}
