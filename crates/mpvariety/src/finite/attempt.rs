//! One attempt at a finite system, with one draw of primes. It ends with no result if the first prime
//! is unlucky.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use mptd_groebner::internal::{Certificate, Quotient, Run};
use poly_core::internal::{Field, Image};
use poly_core::{Integer, MultiPoly, Rational, UniPoly, work};

use super::Proof;
use super::check::vanish_on;
use super::exact::DenseChain;
use super::isolated::PointTrace;
use super::length::length;
use super::lift::{Draw, ImageSource, LEAST_PRIMES, SetDegrees, SetImage, image_of};
use super::points::Points;
use super::separate::{Classes, Separation};

/// By default the proof may cost so many nanoseconds, and as many again as this number of replays.
const PROOF_NANOS: u64 = 30_000_000;
const PROOF_REPLAYS: u64 = 4;

/// The most solutions that the transforms of all primes suit.
const MOST_SOLUTIONS: usize = 1 << 19;

/// The chains that are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// Representations, each of one multiplicity.
    Representation,
    /// The equiprojectable decomposition for each multiplicity.
    Triangular,
    /// A triangular set for each set of conjugate points.
    Irreducible,
}

#[derive(Debug)]
pub(super) struct ProvenSets {
    pub chains: Vec<DenseChain>,
    /// The separating form of the representations.
    pub form: Vec<i64>,
    pub proof: Proof,
}

pub(super) struct Attempt<'a> {
    pub equations: &'a [MultiPoly],
    pub unknowns: usize,
    /// The unknowns that come before those of the conditions.
    pub listed: usize,
    pub goal: Goal,
    pub prove: bool,
    pub draw: Draw,
}

impl Attempt<'_> {
    /// The error is the dimension of the solutions modulo the first prime, if it is positive.
    pub fn run(&self) -> Result<Option<ProvenSets>, usize> {
        let run = Run::new(self.equations, self.unknowns, Field::new(self.draw.first));
        match run.dimension_and_degree() {
            None => Ok(self.inconsistent(&run)),
            Some((0, degree)) => {
                require_room(&degree);
                Ok(self.consistent(run))
            }
            Some((dimension, _)) => Err(dimension),
        }
    }

    fn proof(&self, run: &Run, budget: u64) -> Option<Proof> {
        match run.certify(if self.prove { u64::MAX } else { budget }) {
            Certificate::Proven => Some(Proof::Exact),
            Certificate::TooCostly => Some(Proof::Probable),
            Certificate::Unlucky => None,
        }
    }

    fn inconsistent(&self, run: &Run) -> Option<ProvenSets> {
        let proof = self.proof(run, budget(run))?;
        let follows = |_, primes: &[u64]| {
            let fields = Vec::from_iter(primes.iter().map(|&p| Field::new(p)));
            let all = run.replay(&fields, &[]).into_iter();
            all.map(|tails| tails.map(|_| Image::plain(Vec::new())))
                .collect()
        };
        let source = ImageSource {
            draw: self.draw,
            first: Image::plain(Vec::new()),
            width: Field::new(self.draw.first).level().width(),
            nanos: run.replay_products() as u64,
            images: &follows,
        };
        if proof == Proof::Probable {
            source.until(|_| Ok(()))?;
        }
        Some(ProvenSets {
            chains: Vec::new(),
            form: vec![0; self.unknowns],
            proof,
        })
    }

    fn consistent(&self, run: Run) -> Option<ProvenSets> {
        let (field, budget) = (Field::new(self.draw.first), budget(&run));
        let (
            PointTrace {
                quotient,
                separation,
            },
            first,
        ) = PointTrace::of(run, self.listed, None, &field)?;
        let chains = || {
            self.checked(
                self.lifted(&quotient, &separation, first)?,
                &separation.form,
            )
        };
        let nanos = quotient.run().replay_products() as u64;
        let (chains, proof) = work::join(nanos, chains, || self.proof(quotient.run(), budget));
        Some(ProvenSets {
            chains: chains?,
            form: separation.form,
            proof: proof?,
        })
    }

    /// What the goal needs of the points modulo each prime, over Q. Multiple points always get a
    /// representation, for the proof of their multiplicity.
    fn lifted(
        &self,
        quotient: &Quotient,
        separation: &Separation,
        first: Classes,
    ) -> Option<Vec<DenseChain>> {
        let image = |classes: Classes, place: usize| self.image(&classes, &separation.form, place);
        let (width, nanos) = (
            first[0].1.field.level().width(),
            separation.nanos(quotient.degree()),
        );
        // The memory is that of the batches that run at once.
        let running = AtomicUsize::new(0);
        let images = |place: usize, primes: &[u64]| {
            let batches = 1 + running.fetch_add(1, Ordering::Relaxed);
            let matrices = work::threads().min(batches * primes.len()) * separation.bytes();
            work::reserve((quotient.bytes(batches * width) + matrices) as u64);
            let fields = Vec::from_iter(primes.iter().map(|&p| Field::new(p)));
            let algebras = quotient.replay(&fields);
            let images = work::map(fields.len(), nanos, |i| {
                image(
                    separation.classes(algebras[i].as_ref()?, &fields[i])?,
                    place + i,
                )
            });
            running.fetch_sub(1, Ordering::Relaxed);
            images
        };
        let source = ImageSource {
            draw: self.draw,
            first: image(first, 0)?,
            width,
            nanos: quotient.run().replay_products() as u64 + width as u64 * nanos,
            images: &images,
        };
        source.lift()
    }

    /// That part of the points, modulo the prime at a `place` of the draw.
    pub fn image(
        &self,
        classes: &Classes,
        form: &[i64],
        place: usize,
    ) -> Option<Image<SetDegrees>> {
        let mut sets = Vec::new();
        for (multiplicity, points) in classes.iter().rev() {
            let triangular = self.goal == Goal::Triangular;
            if self.goal == Goal::Representation && !is_least_variable(form) {
                // Each part is defined over Q, with shorter numbers than their union.
                let parts = points.parts(separating(form)?)?;
                sets.extend(parts.iter().map(|part| representation(*multiplicity, part)));
            } else if !triangular || *multiplicity > 1 {
                sets.push(representation(*multiplicity, points));
            }
            if triangular {
                sets.extend(triangular_sets(*multiplicity, points, form, place)?);
            }
        }
        Some(image_of(sets, place < LEAST_PRIMES))
    }

    /// Proves the points and their multiplicities, and splits them into conjugates for a goal that
    /// needs it.
    pub fn checked(&self, lifted: Vec<DenseChain>, form: &[i64]) -> Option<Vec<DenseChain>> {
        let factored = self.goal == Goal::Irreducible;
        let mut chains = Vec::new();
        for chain in lifted {
            if chain.is_representation && (factored || chain.multiplicity > 1) {
                let conjugates = self.conjugates(&chain)?;
                let is_right = |i: usize| {
                    let (points, m) = (&conjugates[i], chain.multiplicity);
                    m == 1
                        || self.solves(points, form)
                            && length(self.equations, points, m, self.draw) == Some(m)
                };
                let nanos = 100_000 * chain.multiplicity;
                work::map(conjugates.len(), nanos, is_right)
                    .into_iter()
                    .all(|right| right)
                    .then_some(())?;
                match self.goal {
                    Goal::Irreducible => chains.extend(self.irreducible(&conjugates, form)?),
                    Goal::Representation => chains.push(chain),
                    Goal::Triangular => {}
                }
            } else {
                chains.push(chain);
            }
        }
        let is_right = |i: usize| self.solves(&chains[i], form);
        let all = work::map(chains.len(), 100_000, is_right);
        all.into_iter().all(|right| right).then_some(chains)
    }

    /// Whether the points of a chain are solutions, on which the first variable of a representation
    /// is the separating form.
    fn solves(&self, chain: &DenseChain, form: &[i64]) -> bool {
        if !chain.is_representation {
            return vanish_on(self.equations, chain);
        }
        let mut places = Vec::from_iter(1..=self.unknowns);
        let terms = form
            .iter()
            .zip(&places)
            .map(|(&c, &i)| MultiPoly::constant(c) * MultiPoly::variable(i));
        let definition = terms.fold(-MultiPoly::variable(0), |sum, term| sum + term);
        // The form is much lower than the fraction that stands for it.
        if is_least_variable(form) {
            places[0] = 0;
        }
        let equations = self.equations.iter().map(|f| f.clone().scatter(&places));
        vanish_on(&Vec::from_iter(equations.chain([definition])), chain)
    }

    /// The representations of the irreducible factors of an eliminant.
    fn conjugates(&self, chain: &DenseChain) -> Option<Vec<DenseChain>> {
        let factors = chain.levels[0].univariate().factor();
        if factors.len() == 1 {
            return Some(vec![chain.clone()]);
        }
        self.derived(chain.count(), |field, _| {
            let points = chain.points(field)?;
            let part = |(factor, _): &(UniPoly, usize)| {
                let part = points.part(factor.reduce_faithfully(field)?.monic(field));
                Some(representation(chain.multiplicity, &part))
            };
            factors.iter().map(part).collect()
        })
    }

    /// The triangular sets of some sets of conjugate points, by their degrees and then by rising
    /// coordinates.
    fn irreducible(&self, conjugates: &[DenseChain], form: &[i64]) -> Option<Vec<DenseChain>> {
        let chains = self.derived(
            conjugates.iter().map(DenseChain::count).sum(),
            |field, place| {
                let sets = |chain: &DenseChain| {
                    triangular_sets(chain.multiplicity, &chain.points(field)?, form, place)
                };
                let all = conjugates.iter().map(sets).collect::<Option<Vec<_>>>()?;
                Some(all.into_iter().flatten().collect())
            },
        )?;
        let key = |chain: &DenseChain| {
            let levels = &chain.levels[..self.listed];
            let degrees = Vec::from_iter(levels.iter().rev().map(|level| level.degree));
            let tails = levels.iter().map(|level| &level.tail);
            let top = tails.flat_map(|tail| {
                tail.numerators
                    .last()
                    .map(|n| Rational::from((n, &tail.denominator)))
            });
            let polynomials = Vec::from_iter((0..self.listed).map(|i| chain.polynomial(i)));
            (degrees, Reverse(Vec::from_iter(top)), polynomials)
        };
        Some(chains.into_iter().sorted_by_cached_key(key).collect())
    }

    /// Lifts sets of so many points in all, whose images come from what is known over Q.
    fn derived(
        &self,
        points: usize,
        sets: impl Fn(&Field, usize) -> Option<Vec<SetImage>> + Sync,
    ) -> Option<Vec<DenseChain>> {
        let image = |place: usize, prime: u64| -> Option<Image<SetDegrees>> {
            Some(image_of(
                sets(&Field::new(prime), place)?,
                place < LEAST_PRIMES,
            ))
        };
        let source = ImageSource {
            draw: self.draw,
            first: image(0, self.draw.first)?,
            width: 1,
            nanos: (500 * points * self.unknowns) as u64,
            images: &|place, primes| vec![image(place, primes[0])],
        };
        source.lift()
    }
}

/// Leaves the work if so many solutions pass a limit.
pub(super) fn require_room(degree: &Integer) {
    work::reserve((degree.clone() * 1000u32).to_u64().unwrap_or(u64::MAX));
    work::require_degree(degree.to_usize().unwrap_or(usize::MAX), MOST_SOLUTIONS);
}

fn budget(run: &Run) -> u64 {
    PROOF_NANOS + PROOF_REPLAYS * run.replay_products() as u64
}

fn is_least_variable(form: &[i64]) -> bool {
    form[0] == 1 && form[1..].iter().all(|&c| c == 0)
}

/// The number of first variables that determine a separating form.
fn separating(form: &[i64]) -> Option<usize> {
    Some(1 + form.iter().rposition(|&c| c != 0)?)
}

fn representation(multiplicity: u64, points: &Points) -> SetImage {
    SetImage {
        multiplicity,
        is_representation: true,
        set: points.representation(false),
    }
}

/// The equiprojectable decomposition, modulo the prime at a `place` of the draw.
fn triangular_sets(
    multiplicity: u64,
    points: &Points,
    form: &[i64],
    place: usize,
) -> Option<Vec<SetImage>> {
    let sets = match is_least_variable(form) {
        true => vec![points.representation(true)],
        false => points.triangular_sets(separating(form)?, place < LEAST_PRIMES)?,
    };
    let wanted = |set| SetImage {
        multiplicity,
        is_representation: false,
        set,
    };
    Some(sets.into_iter().map(wanted).collect())
}
