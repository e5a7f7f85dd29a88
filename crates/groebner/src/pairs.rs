//! Critical pairs, pruned by the criteria of Gebauer and Möller.

use crate::monomials::{MonomialId, Monomials, divides, excess, word_degree};

/// An element of the basis, by its index among all polynomials of a run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lead {
    pub element: usize,
    pub monomial: MonomialId,
    mask: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SPair {
    pub lcm: MonomialId,
    pub of: [Lead; 2],
    mask: u64,
}

/// The minimal leading monomials so far, and the pairs that wait.
#[derive(Debug, Default)]
pub(crate) struct Pairs {
    pub leads: Vec<Lead>,
    waiting: Vec<SPair>,
}

impl Pairs {
    /// The elements whose leading monomial divides `monomial`, oldest first.
    pub fn divisors(&self, monomial: MonomialId, table: &Monomials) -> impl Iterator<Item = &Lead> {
        let outside = !table.mask(monomial);
        (self.leads.iter())
            .filter(move |lead| lead.mask & outside == 0 && table.divides(lead.monomial, monomial))
    }

    pub fn least_degree(&self, table: &Monomials) -> Option<usize> {
        self.waiting.iter().map(|pair| table.degree(pair.lcm)).min()
    }

    /// Removes the pairs of one degree.
    pub fn take(&mut self, degree: usize, table: &Monomials) -> Vec<SPair> {
        let chosen = |pair: &mut SPair| table.degree(pair.lcm) == degree;
        self.waiting.extract_if(.., chosen).collect()
    }

    pub fn bytes(&self) -> usize {
        self.waiting.capacity() * size_of::<SPair>()
    }

    /// Adds an element whose leading monomial is no multiple of another.
    pub fn insert(&mut self, element: usize, monomial: MonomialId, table: &mut Monomials) {
        let new = Lead {
            element,
            monomial,
            mask: table.mask(monomial),
        };
        let packed = table.packed(monomial);
        let cofactor = |lead: &Lead| {
            let words = table.packed(lead.monomial).iter().zip(packed);
            words.map(|(&a, &b)| excess(a, b))
        };
        let degree = |lead: &Lead| cofactor(lead).map(word_degree).sum::<usize>();

        // The chain criterion: the new element lies properly between the two of a pair.
        self.waiting.retain(|pair| {
            let between = new.mask & !pair.mask == 0 && table.divides(monomial, pair.lcm);
            let is_less = |lead| degree(lead) + table.degree(monomial) < table.degree(pair.lcm);
            !(between && pair.of.iter().all(is_less))
        });

        // Of the new pairs, one for each minimal lcm stays, and none if a coprime pair has that lcm.
        let key = |(i, lead)| (degree(lead), degree(lead) < table.degree(lead.monomial), i);
        let mut order = Vec::from_iter(self.leads.iter().enumerate().map(key));
        order.sort_unstable();
        let (mut minimal, mut partners, width) = (Vec::new(), Vec::new(), packed.len().max(1));
        for (_, shares_a_variable, i) in order {
            let known = minimal.len();
            minimal.extend(cofactor(&self.leads[i]));
            let (earlier, this) = minimal.split_at(known);
            if earlier
                .chunks_exact(width)
                .any(|other| divides(other, this))
            {
                minimal.truncate(known);
            } else if shares_a_variable {
                partners.push(self.leads[i]);
            }
        }
        for partner in partners {
            self.waiting.push(SPair {
                lcm: table.lcm(partner.monomial, monomial),
                of: [partner, new],
                mask: partner.mask | new.mask,
            });
        }
        (self.leads).retain(|l| new.mask & !l.mask != 0 || !table.divides(monomial, l.monomial));
        self.leads.push(new);
    }
}
