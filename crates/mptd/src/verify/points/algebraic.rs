//! The check of the minimal polynomials and the formulas of points that are enclosed.
//!
//! A polynomial that vanishes at a coordinate has all its roots enclosed in turn, which shows the one
//! that the coordinate is. The equation t = formula must hold at just that root.

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;
use poly_core::{MultiPoly, Rational};

use super::disc::RationalDisc;
use super::enclose::{Enclosures, PointChains, Undecided};
use super::{printed, read};
use crate::json::polynomials::widened;
use crate::verify::{ClaimedComponent, Fault};
use crate::{Options, Reader, Solution, SolveOptions, System};

/// Checks the `listed` points, which are those that were `found` at these `places`.
pub(super) fn check(
    found: &Enclosures,
    (listed, places): (&[Solution], &[usize]),
    digits: u32,
    options: &Options,
) -> Result<(), Undecided> {
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (index, solution) in listed.iter().enumerate() {
        for (unknown, c) in solution.coordinates().iter().enumerate() {
            if let Some(minimal) = c.minimal_polynomial() {
                groups.entry((unknown, minimal)).or_default().push(index);
            }
        }
    }
    let limits = widened(options.limits, 0);
    let choices = SolveOptions::from(options.clone().limits(limits)).digits(digits);
    let (budget, offset) = (found.chains.budget, found.chains.system.ring().offset());
    for ((unknown, minimal), indices) in groups {
        let values = found.values(&minimal.clone().scatter(&[offset + unknown]))?;
        let missed = indices.iter().find(|&&i| values[places[i]].is_some());
        let is_reducible = || !matches!(minimal.factor()[..], [(_, 1)]);
        if let Some(&index) = missed.or_else(|| indices.first().filter(|_| is_reducible())) {
            return Err(Fault::MinimalPolynomial { index }.into());
        }

        let rational = System::builder(["t"]).equation(minimal.clone()).build()?;
        let hints = read(crate::solve(&rational, &choices)?.solutions())?;
        // The roots, over the constants of a system in t.
        let chain = |system: &System| {
            let t = system.ring().offset();
            let polynomials = vec![minimal.clone().scatter(&[t]), MultiPoly::variable(t + 1)];
            vec![ClaimedComponent::new(1, polynomials, None)]
        };
        let chains = PointChains::new(&rational, chain(&rational), budget);
        let roots = chains.enclose(&hints, digits)?;
        let real: Vec<_> = (0..hints.len()).map(|i| roots.is_real(i)).try_collect()?;
        let root = |i: usize| &roots.points[i].coordinates[0];
        let mut formulas = HashMap::new();
        for index in indices {
            let coordinate = &listed[index].coordinates()[unknown];
            let (disc, value) = (
                printed(coordinate)?,
                &found.points[places[index]].coordinates[unknown],
            );
            let near = (0..hints.len())
                .filter(|&i| disc.meets(root(i)))
                .collect_vec();
            let own = near.iter().filter(|&&i| value.meets(root(i))).exactly_one();
            let own = *own.map_err(|_| Undecided::TooWide)?;
            let [least, most] = square_distance(&disc, root(own));
            for &other in near.iter().filter(|&&i| i != own) {
                match square_distance(&disc, root(other)) {
                    [below, _] if below > most => {}
                    [_, above] if above < least => return Err(Fault::Root { index }.into()),
                    _ => return Err(Undecided::TooWide),
                }
            }
            let is_less = |&i: &usize| real[i] && root(i).re < root(own).re;
            let expected = real[own].then(|| (0..hints.len()).filter(is_less).count());
            if coordinate.real_index() != expected {
                return Err(Fault::Root { index }.into());
            }

            let Some(formula) = coordinate.formula() else {
                continue;
            };
            if !formulas.contains_key(formula) {
                let reader = Reader::new().variables(["t"]).limits(limits);
                let system = System::read_all(&reader, &[&format!("t = {formula}")])?;
                let chains = PointChains::new(&system, chain(&system), budget);
                let values = (chains.enclose(&hints, digits)?).values(&system.equations()[0])?;
                formulas.insert(formula, values.iter().position(Option::is_none));
            }
            if formulas[formula] != Some(own) {
                return Err(Fault::Formula { index }.into());
            }
        }
    }
    Ok(())
}

/// Bounds on the square of the distance from the centre of `from` to any number in a `disc`.
fn square_distance(from: &RationalDisc, disc: &RationalDisc) -> [Rational; 2] {
    let [x, y] = [&from.re - &disc.re, &from.im - &disc.im].map(|d| Rational::from(d).abs());
    let error = ((x.clone() + &y) * 2 + &disc.radius) * &disc.radius;
    let square = x.square() + y.square();
    [square.clone() - &error, square + error]
}
