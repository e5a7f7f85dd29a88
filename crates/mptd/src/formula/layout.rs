//! A value as text, in the shortest of a few layouts.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;
use poly_core::{Integer, MultiPoly};
use rug::ops::Pow;

use super::surd::{Base, Radicals, Surd, content, exponent_parts};

/// No polynomial of more terms is factored to be shown.
const MOST_FACTORED_TERMS: usize = 200;

/// A radical under another one counts as so many further characters.
const NESTING_COST: usize = 8;

/// A formula for a number may have so many terms, counting those under its radicals.
const MOST_READABLE_TERMS: usize = 48;

/// A sign and some factors.
#[derive(Clone, Default)]
struct Product {
    is_negative: bool,
    factors: Vec<String>,
}

/// The names of the symbols.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a>(pub &'a [String]);

/// Signs do not count, so that conjugates get the same layout.
fn length(text: &str) -> usize {
    text.chars().filter(|c| !" +-".contains(*c)).count()
}

fn sum(terms: impl IntoIterator<Item = Product>) -> String {
    let mut text = String::new();
    for term in terms {
        text += match (text.is_empty(), term.is_negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &term.unsigned();
    }
    if text.is_empty() { "0".into() } else { text }
}

impl Product {
    fn of_sum(mut terms: Vec<Self>) -> Self {
        match terms.len() {
            1 => terms.remove(0),
            _ => Self::default().times([format!("({})", sum(terms))]),
        }
    }

    fn unsigned(&self) -> String {
        match self.factors.is_empty() {
            true => "1".into(),
            false => self.factors.join("*"),
        }
    }

    fn times(mut self, factors: impl IntoIterator<Item = String>) -> Self {
        self.factors.extend(factors);
        self
    }

    /// The signs are left alone.
    fn over(mut self, divisor: &Self) -> Self {
        self.factors = match &divisor.factors[..] {
            [] => return self,
            [factor] => vec![format!("{}/{factor}", self.unsigned())],
            _ => vec![format!("{}/({})", self.unsigned(), divisor.unsigned())],
        };
        self
    }
}

fn starts_negative(poly: &MultiPoly) -> bool {
    let first = poly.terms().max_by_key(|term| term.0);
    first.is_some_and(|(_, c)| c.is_negative())
}

/// The polynomial or its opposite, whichever starts with a positive term.
fn upright(poly: &MultiPoly) -> MultiPoly {
    if starts_negative(poly) {
        -poly
    } else {
        poly.clone()
    }
}

/// The radicals of positive integers, with one radicand for each index: it, the power and the index.
fn integer_radicals(radicals: &Radicals) -> Vec<(Integer, u32, u32)> {
    let mut groups = BTreeMap::<u32, Vec<(&Integer, u32)>>::new();
    for (base, exponent) in radicals {
        if let (Base::Integer(n), [power, index]) = (base, exponent_parts(exponent))
            && n.is_positive()
        {
            groups.entry(index).or_default().push((n, power));
        }
    }
    let merged = |(index, group): (u32, Vec<(&Integer, u32)>)| {
        let gcd = (group.iter()).fold(Integer::new(), |gcd, &(_, power)| gcd.gcd_u(power));
        let power = gcd.to_u32().unwrap_or(1);
        let factors = group.iter().map(|&(n, e)| n.clone().pow(e / power));
        (factors.product(), power, index)
    };
    groups.into_iter().map(merged).collect()
}

fn raised(base: String, exponent: usize) -> String {
    match exponent {
        1 => base,
        _ => format!("{base}^{exponent}"),
    }
}

impl Layout<'_> {
    pub fn text(self, value: &Surd) -> String {
        let is_flipped = starts_negative(&value.denominator);
        let flip = |poly: &MultiPoly| if is_flipped { -poly } else { poly.clone() };
        let order = |radicals: &Radicals| {
            let nested = radicals.keys().filter(|b| matches!(b, Base::Nested(..)));
            let (i, nested) = (Base::minus_one(), nested.rev().cloned().collect_vec());
            (
                radicals.contains_key(&i),
                nested,
                integer_radicals(radicals),
            )
        };
        let terms = value.terms.iter().sorted_by_cached_key(|(r, _)| order(r));
        let terms = terms
            .map(|(r, c)| (flip(c), self.radicals(r)))
            .collect_vec();
        let denominator = flip(&value.denominator);
        let divisor = self.product(&denominator);

        let together = self.fraction(&terms, &divisor);
        let apart = terms.iter().flat_map(|(c, radicals)| {
            let common = upright(&c.gcd(&denominator));
            let divisor = self.product(&denominator.exact_div(&common));
            self.fraction(&[(c.exact_div(&common), radicals.clone())], &divisor)
        });
        let layouts = [
            sum(together),
            sum(apart),
            sum([self.factored(&terms).over(&divisor)]),
        ];
        let shortest = layouts.into_iter().min_by_key(|text| length(text));
        shortest.unwrap_or_default()
    }

    /// A polynomial whose coefficients may have radicals, term by term.
    pub fn expanded(self, value: &Surd) -> String {
        let terms = value.terms.iter().flat_map(|(radicals, c)| {
            let radicals = self.radicals(radicals);
            c.terms().map(move |term| (term, radicals.clone()))
        });
        let terms =
            terms.sorted_by_key(|((e, _), _)| Reverse((e.len(), e.iter().rev().collect_vec())));
        sum(terms.map(|((exponents, c), radicals)| {
            (self.monomial(&[], c).times(radicals))
                .times(self.monomial(exponents, Integer::ONE).factors)
        }))
    }

    /// The terms of a sum, or one quotient.
    fn fraction(self, terms: &[(MultiPoly, Vec<String>)], divisor: &Product) -> Vec<Product> {
        let written = terms
            .iter()
            .flat_map(|(c, radicals)| match radicals.is_empty() {
                true => self.terms(c),
                false => vec![self.product(c).times(radicals.clone())],
            });
        match divisor.factors.is_empty() {
            true => written.collect(),
            false => vec![Product::of_sum(written.collect()).over(divisor)],
        }
    }

    /// What all the terms share, times the sum of the rest.
    fn factored(self, terms: &[(MultiPoly, Vec<String>)]) -> Product {
        let first = match terms {
            [] => return Product::of_sum(Vec::new()),
            [(c, radicals)] => return self.product(c).times(radicals.clone()),
            [(_, first), ..] => first,
        };
        let is_shared = |radical: &String| terms.iter().all(|(_, all)| all.contains(radical));
        let common = content(terms.iter().map(|(c, _)| c), MultiPoly::zero());
        let rest = terms.iter().map(|(c, radicals)| {
            let own = radicals.iter().filter(|r| !is_shared(r));
            (c.exact_div(&common), own.cloned().collect())
        });
        let rest = Product::of_sum(self.fraction(&rest.collect_vec(), &Product::default()));
        let shared = first.iter().filter(|r| is_shared(r)).cloned();
        self.product(&common).times(shared).times(rest.factors)
    }

    fn monomial(self, exponents: &[u32], c: &Integer) -> Product {
        let name = |i: usize| self.0.get(i).map_or("x".into(), String::clone);
        let powers = exponents.iter().enumerate().filter(|(_, e)| **e > 0);
        let number = (*c.as_abs() != 1).then(|| c.as_abs().to_string());
        let symbols = powers.map(|(i, &e)| raised(name(i), e as usize));
        Product {
            is_negative: c.is_negative(),
            factors: number.into_iter().chain(symbols).collect(),
        }
    }

    /// By falling powers of the first symbol, but with a positive term first, if there is one.
    fn terms(self, poly: &MultiPoly) -> Vec<Product> {
        let mut terms = Vec::from_iter(poly.terms().sorted_by_key(|term| Reverse(term.0)));
        if let Some(first) = terms.iter().position(|(_, c)| c.is_positive()) {
            terms[..=first].rotate_right(1);
        }
        terms.iter().map(|(e, c)| self.monomial(e, c)).collect()
    }

    /// A polynomial as a factor: in brackets, or split where that is no longer. It is negative only if
    /// its first term is.
    fn product(self, poly: &MultiPoly) -> Product {
        let is_negative = starts_negative(poly);
        let bracketed = |poly: &MultiPoly| Product::of_sum(self.terms(&upright(poly)));
        let mut best = bracketed(poly);
        if (2..=MOST_FACTORED_TERMS).contains(&poly.terms().len()) {
            let number = poly.terms().fold(Integer::new(), |gcd, (_, c)| gcd.gcd(c));
            let powers = poly.factor().into_iter();
            let powers = powers.sorted_by_key(|(factor, _)| factor.terms().len());
            let powers = powers.map(|(factor, e)| raised(bracketed(&factor).unsigned(), e));
            let split = self.monomial(&[], &number).times(powers);
            if length(&split.unsigned()) <= length(&best.unsigned()) {
                best = split;
            }
        }
        Product {
            is_negative,
            ..best
        }
    }

    fn radicals(self, radicals: &Radicals) -> Vec<String> {
        let written = |radicand: String, is_atom: bool, [power, index]: [u32; 2]| match index {
            2 => format!("sqrt({radicand})"),
            _ if is_atom => format!("{radicand}^({power}/{index})"),
            _ => format!("({radicand})^({power}/{index})"),
        };
        let integers = integer_radicals(radicals).into_iter();
        let integers =
            integers.map(|(n, power, index)| written(n.to_string(), true, [power, index]));
        let nested = radicals.iter().filter_map(|(base, exponent)| {
            let Base::Nested(inner) = base else {
                return None;
            };
            let text = self.text(&inner.value);
            let is_name = self.0.contains(&text);
            Some(written(text, is_name, exponent_parts(exponent)))
        });
        let is_taken = self.0.iter().any(|name| name == "I");
        let unit = if is_taken { "sqrt(-1)" } else { "I" };
        let unit = (radicals.contains_key(&Base::minus_one())).then(|| unit.to_owned());
        integers.chain(nested).chain(unit).collect()
    }
}

impl Surd {
    /// How hard it is to read.
    pub fn cost(&self) -> usize {
        length(&Layout(&[]).text(self)) + NESTING_COST * (self.parts().len() - 1)
    }

    /// Whether it is short, and its radicals as they are written span a field of at most this degree.
    pub fn is_readable(&self, degree: usize) -> bool {
        // Two bounds: by the primes under the radicals, and by their products.
        let mut indices = [(); 2].map(|()| BTreeMap::<Base, Integer>::new());
        let mut note = |bound: usize, base: Base, index: u32| {
            let least = indices[bound].entry(base).or_insert_with(|| 1.into());
            least.lcm_u_mut(index);
        };
        for radicals in self.parts().iter().flat_map(|part| part.terms.keys()) {
            for (base, exponent) in radicals {
                let [_, index] = exponent_parts(exponent);
                note(0, base.clone(), index);
                if !matches!(base, Base::Integer(n) if n.is_positive()) {
                    note(1, base.clone(), index);
                }
            }
            for (n, _, index) in integer_radicals(radicals) {
                note(1, Base::Integer(n), index);
            }
        }
        let is_small = |all: &BTreeMap<_, Integer>| all.values().product::<Integer>() <= degree;
        self.size() <= MOST_READABLE_TERMS && indices.iter().any(is_small)
    }
}
