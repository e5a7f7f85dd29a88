//! M(ab, g) = M(a, g) + M(b, g). Factors have far smaller resultants, and far shorter chains.

use itertools::{Itertools, iproduct};
use poly_core::MultiPoly;

use super::shorten::shorten;
use crate::pair::Pair;
use crate::space::simplify;
use crate::{Component, Error};

/// Above this total degree factoring may cost more than it saves, and squarefree parts must do.
const FACTORED_DEGREE: usize = 48;

/// The chains of M(f, g) for coprime polynomials, from those that `chains` finds for each pair of
/// their factors.
pub fn by_factors(
    f: &MultiPoly,
    g: &MultiPoly,
    chains: impl Fn(&Pair) -> Result<Vec<Component>, Error>,
) -> Result<Vec<Component>, Error> {
    let [f, g] = [f, g].map(|poly| match poly.total_degree() {
        Some(..=FACTORED_DEGREE) => poly.factor(),
        _ => poly.squarefree_by_variable(),
    });
    let pairs = iproduct!(&f, &g).filter_map(|((a, d), (b, e))| Pair::new((d * e) as i64, a, b));
    let mut found = Vec::new();
    for (source, pair) in pairs.enumerate() {
        for mut chain in chains(&pair)? {
            chain.multiplicity *= pair.multiplicity;
            found.push((source, chain));
        }
    }
    Ok(merge(found))
}

/// The sum of chains, with no component in two. Those of one source have none in common.
fn merge(chains: Vec<(usize, Component)>) -> Vec<Component> {
    let may_overlap = |(i, c): &(usize, Component)| {
        let mut others = chains
            .iter()
            .filter(|(j, d)| j != i && d.level() == c.level());
        others.any(|(_, d)| !c.lower().gcd(d.lower()).is_constant())
    };
    let overlaps = chains.iter().map(may_overlap).collect_vec();
    let (mut sum, mut shared) = (Vec::new(), Vec::new());
    for ((_, chain), overlaps) in chains.into_iter().zip(overlaps) {
        if overlaps {
            shared.push(Pair::from(chain));
        } else {
            sum.push(chain);
        }
    }
    while let Some(level) = shared.first().map(Pair::level) {
        let here = shared
            .extract_if(.., |pair| pair.level() == level)
            .collect();
        // The terms without the main variable lie on initials, which chains leave out.
        sum.extend(
            simplify(here, level, &mut Vec::new())
                .into_iter()
                .map(|pair| {
                    let b = shorten(&pair.a, pair.b);
                    Pair { b, ..pair }.into_component()
                }),
        );
    }
    sum
}
