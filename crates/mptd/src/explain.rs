//! The working of the paper's algorithm, for a reader of the paper.

use std::fmt;

use mpvariety::{Component, Working};
use poly_core::MultiPoly;

use crate::decompose::on_cofactors;
use crate::decomposition::Sum;
use crate::{Decomposition, Engine, Error, Options, System};

/// The working for a system, in the notation of Cheng and Gao. It is meant to be displayed, and its
/// wording may change between releases.
#[derive(Clone, Debug)]
pub struct Explanation {
    working: Option<Working>,
    /// The sum of the positive entries, and that of the negative ones.
    totals: [Vec<Component>; 2],
    answer: Decomposition,
}

/// Decomposes a system by the paper's algorithm, whatever the options' engine, and keeps the working:
/// each step's m, q, g and f, the entries that they add to the ledger, and what cancels.
///
/// ```
/// let system = mptd::System::parse("y^3 + x", "x^2*y^2 + 1")?;
/// let text = mptd::explain(&system, &mptd::Options::new())?.to_string();
/// assert!(text.contains("m1 = x^2") && text.contains("+ M(m1, q1)"));
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// As [`ledger`](crate::ledger).
pub fn explain(system: &System, options: &Options) -> Result<Explanation, Error> {
    system.require_pair()?;
    let algorithm = options.clone().engine(Engine::Prs).algorithm();
    let (common_factor, (working, totals, components)) = on_cofactors(system, options, |f, g| {
        let working = algorithm.working(f, g)?;
        let terms = working.iter().flat_map(|working| &working.terms);
        let entries: Vec<_> = terms.flat_map(|term| term.entries.clone()).collect();
        let (positive, negative) = entries.iter().cloned().partition(|e| e.multiplicity() > 0);
        let totals = [algorithm.cancel(positive)?, algorithm.cancel(negative)?];
        Ok((working, totals, algorithm.cancel(entries)?))
    })?;
    Ok(Explanation {
        working,
        totals,
        answer: Decomposition(Sum::of(system, common_factor, components)),
    })
}

impl Explanation {
    /// The answer that the working arrives at.
    pub fn decomposition(&self) -> &Decomposition {
        &self.answer
    }

    fn define(
        &self,
        f: &mut fmt::Formatter<'_>,
        letter: char,
        i: usize,
        poly: &MultiPoly,
    ) -> fmt::Result {
        writeln!(
            f,
            "  {letter}{i} = {}",
            poly.display(self.answer.variables())
        )
    }

    fn list(&self, f: &mut fmt::Formatter<'_>, indent: usize, list: &[Component]) -> fmt::Result {
        let names = self.answer.variables();
        (list.iter()).try_for_each(|c| writeln!(f, "{:indent$}{}", "", c.display(names)))
    }

    /// The terms of one step, each above its entries.
    fn terms(&self, f: &mut fmt::Formatter<'_>, working: &Working, step: usize) -> fmt::Result {
        for term in working.terms.iter().filter(|term| term.step == step) {
            let verb = if term.entries.is_empty() {
                "is empty"
            } else {
                "enters"
            };
            writeln!(f, "  {} {verb}", term.name)?;
            self.list(f, 6, &term.entries)?;
        }
        writeln!(f)
    }

    fn start(&self, f: &mut fmt::Formatter<'_>, working: &Working) -> fmt::Result {
        let (polys, contents) = (working.sequence.polynomials(), working.sequence.contents());
        let main = &self.answer.variables()[polys[0].main_variable().unwrap_or(0)];
        writeln!(
            f,
            "Contents in {main}: the polynomials are c1*f1 and c2*f2, up to constants"
        )?;
        for (i, (content, poly)) in (1..).zip(contents.iter().zip(polys)) {
            self.define(f, 'c', i, content)?;
            self.define(f, 'f', i, poly)?;
        }
        self.terms(f, working, 0)
    }

    fn steps(&self, f: &mut fmt::Formatter<'_>, working: &Working) -> fmt::Result {
        let sequence = &working.sequence;
        for (i, (step, split)) in (1..).zip(sequence.steps().iter().zip(&working.splits)) {
            let (h, w, p) = (&split.h, &split.w, &split.p);
            let (last, next, new) = (i - 1, i + 1, i + 2);
            writeln!(f, "Step {i}: m{i}*f{i} + q{i}*f{next} = g{i}*f{new}")?;
            self.define(f, 'm', i, step.m())?;
            self.define(f, 'q', i, step.q())?;
            self.define(f, 'g', i, step.g())?;
            self.define(f, 'f', new, &sequence.polynomials()[new - 1])?;
            if [h, w, p].iter().any(|factor| !factor.is_constant()) {
                let note = if i == 1 { ", where m0 = 1" } else { "" };
                writeln!(f, "  with g{i} = h{i}*p{i} and m{last} = h{i}*w{i}{note}:")?;
                self.define(f, 'h', i, h)?;
                self.define(f, 'p', i, p)?;
                self.define(f, 'w', i, w)?;
            }
            self.terms(f, working, i)?;
        }
        Ok(())
    }

    fn cancellation(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Cancellation")?;
        let [positive, negative] = &self.totals;
        if negative.is_empty() {
            return writeln!(f, "  no negative entry holds a point, so nothing cancels\n");
        }
        writeln!(f, "  the positive entries add up to")?;
        self.list(f, 6, positive)?;
        writeln!(f, "  and the negative ones, which cancel against them, to")?;
        self.list(f, 6, negative)?;
        writeln!(f)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(common) = self.answer.common_factor() {
            let common = common.display(self.answer.variables());
            writeln!(f, "The common factor {common} is divided out first\n")?;
        }
        match &self.working {
            None => writeln!(
                f,
                "No variable is left to eliminate, so the ledger is empty\n"
            )?,
            Some(working) => {
                writeln!(
                    f,
                    "The terms M(a, b) are those of Corollary 3.9 of Cheng and Gao."
                )?;
                writeln!(
                    f,
                    "One with a constant, or with the first variable alone, is empty and is left out.\n"
                )?;
                self.start(f, working)?;
                self.steps(f, working)?;
                self.cancellation(f)?;
            }
        }
        write!(f, "{}", self.answer)
    }
}
