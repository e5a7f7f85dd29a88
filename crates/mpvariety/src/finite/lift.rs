//! From triangular sets modulo primes to triangular sets over Q.

use std::sync::atomic::{AtomicIsize, Ordering};

use poly_core::Integer;
use poly_core::internal::{CommonDenominator, Field, Fractions, Image, Images, random_primes};
use poly_core::work::{self, Phase};

use super::equiprojectable::Triangular;
use super::exact::{DenseChain, DenseLevel, residues};
use crate::short::short_fractions;

/// The primes that one attempt draws. The first is the one that all others are compared with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Draw {
    pub first: u64,
    pub seed: u64,
}

/// All primes suit transforms of this many halvings.
pub(crate) const ADICITY: u32 = 20;

/// So many primes agree on every answer, and only they are asked for monic polynomials.
pub(super) const LEAST_PRIMES: usize = 4;

/// A prime that takes longer is costly.
const COSTLY_NANOS: u64 = 150_000;

/// An attempt ends once the primes that disagree with the first outnumber the others by so many.
const PATIENCE: isize = 8;

impl Draw {
    pub fn new(seed: u64) -> Self {
        let first = random_primes(seed, ADICITY).next();
        Self {
            first: first.expect("the primes do not end"),
            seed,
        }
    }

    fn primes(self) -> impl Iterator<Item = u64> + Send {
        let others = random_primes(self.seed, ADICITY).filter(move |&p| p != self.first);
        [self.first].into_iter().chain(others)
    }
}

/// How the images of a result are computed.
pub(super) struct ImageSource<'a, P> {
    pub draw: Draw,
    /// The image modulo the first prime.
    pub first: Image<P>,
    /// The primes of a batch, and its rough cost.
    pub width: usize,
    pub nanos: u64,
    pub images: &'a BatchJob<'a, P>,
}

/// The images for a batch of primes, given with the place of its first one in the draw.
type BatchJob<'a, P> = dyn Fn(usize, &[u64]) -> Vec<Option<Image<P>>> + Sync + 'a;

pub(super) type Gathered<'a> = Images<(), Box<dyn Iterator<Item = u64> + 'a>>;

impl<P: PartialEq + Sync> ImageSource<'_, P> {
    /// Whether it pays to spare primes by more work on the reconstruction.
    fn is_costly(&self) -> bool {
        self.nanos / self.width as u64 > COSTLY_NANOS
    }

    /// Gathers more and more images with the pattern of the first, until `finish` has a result or
    /// asks for a number of them. `None` if the first prime proves unlucky.
    pub fn until<T>(&self, mut finish: impl FnMut(&Gathered) -> Result<T, usize>) -> Option<T> {
        let credit = AtomicIsize::new(PATIENCE);
        let primes = (self.draw.primes()).take_while(|_| credit.load(Ordering::Relaxed) > 0);
        let mut images: Gathered = Images::new(Box::new(primes));
        let phase = Phase::start("primes", None);
        let batch = |place: usize, primes: &[u64]| {
            let skip = usize::from(place == 0);
            let first = (place == 0).then(|| Some(self.first.parts.clone()));
            let others = match &primes[skip..] {
                [] => Vec::new(),
                others => (self.images)(place + skip, others),
            };
            let agreeing = others.into_iter().map(|image| {
                let image = image.filter(|image| image.pattern == self.first.pattern);
                credit.fetch_add(if image.is_some() { 1 } else { -2 }, Ordering::Relaxed);
                phase.step();
                Some(image?.parts)
            });
            Vec::from_iter(
                first
                    .into_iter()
                    .chain(agreeing)
                    .map(|parts| parts.map(Image::plain)),
            )
        };
        let mut count = LEAST_PRIMES;
        loop {
            (images.gather_batches(count, self.width.min(count), self.nanos, batch))
                .then_some(())?;
            let known = images.primes().len();
            count = match finish(&images) {
                Ok(result) => return Some(result),
                Err(wanted) if wanted > known => wanted,
                Err(_) => {
                    let more = known / if self.is_costly() { 12 } else { 4 };
                    let threads = if known < self.width {
                        1
                    } else {
                        work::threads()
                    };
                    known + more.max(1).next_multiple_of(self.width * threads)
                }
            };
        }
    }
}

/// A triangular set to be lifted.
pub(super) struct SetImage {
    pub multiplicity: u64,
    /// Whether it starts with the eliminant of a separating form. Then no polynomial is made monic.
    pub is_representation: bool,
    pub set: Triangular,
}

/// For each set, its multiplicity, whether it is a representation, and its degrees.
pub(super) type SetDegrees = Vec<(u64, bool, Vec<usize>)>;

/// The parts of an image for each polynomial: monic, scaled, and the derivatives.
const PARTS: usize = 3;

/// Some triangular sets as one image, with their monic polynomials or without.
pub(super) fn image_of(sets: Vec<SetImage>, monic: bool) -> Image<SetDegrees> {
    let (mut pattern, mut parts) = (Vec::new(), Vec::new());
    for wanted in sets {
        let degrees = wanted.set.iter().map(|p| p.degree).collect();
        pattern.push((wanted.multiplicity, wanted.is_representation, degrees));
        for polynomial in wanted.set {
            let keep = monic && !wanted.is_representation;
            let monic = if keep { polynomial.monic } else { Vec::new() };
            parts.extend([monic, polynomial.scaled, polynomial.derivatives]);
        }
    }
    Image { pattern, parts }
}

impl ImageSource<'_, SetDegrees> {
    /// Sets over Q with these images, which the caller must check. Each is congruent to the first.
    pub fn lift(&self) -> Option<Vec<DenseChain>> {
        let pattern = &self.first.pattern;
        let mut chains = Vec::from_iter(pattern.iter().map(|p| DenseChain::new(p.0, p.1)));
        let mut offsets = vec![0];
        offsets.extend(pattern.iter().scan(0, |sum, p| {
            *sum += PARTS * p.2.len();
            Some(*sum)
        }));
        let mut denominators = Vec::from_iter(pattern.iter().map(|_| CommonDenominator::default()));
        self.until(|images| {
            if !has_monic(images) {
                return Ok(None);
            }
            for (i, chain) in chains.iter_mut().enumerate() {
                let first = pattern[i].2.iter().position(|&d| d > 1).unwrap_or(0);
                let denominator = (self.is_costly() && chain.levels.len() <= first).then(|| {
                    let part = images.part(offsets[i] + PARTS * first + 1);
                    denominators[i].update(images.primes(), &part)
                });
                let hint = denominator.flatten().unwrap_or(Integer::ONE);
                continue_chain(chain, &pattern[i].2, offsets[i], hint, images).ok_or(0usize)?;
            }
            Ok(Some(()))
        })??;
        Some(chains)
    }
}

/// Whether the primes that decide what is short all came with monic polynomials.
fn has_monic(images: &Gathered) -> bool {
    let parts = (0..images.first().parts.len()).step_by(PARTS);
    let mut parts = parts.map(|i| images.part(i));
    parts.all(|part| part[LEAST_PRIMES - 1].len() == part[0].len())
}

/// Lifts the polynomials of a chain that are still missing, as far as the primes allow. Its denominators
/// are likely to be near `hint`.
fn continue_chain(
    chain: &mut DenseChain,
    degrees: &[usize],
    offset: usize,
    hint: &Integer,
    images: &Gathered,
) -> Option<()> {
    let part = |level: usize, kind: usize| images.part(offset + PARTS * level + kind);
    while chain.levels.len() < degrees.len() {
        let next = chain.levels.len();
        let below = degrees[..next].iter().rposition(|&d| d > 1);
        let short = below.and_then(|_| short(&part(next, 0), images));
        let is_monic = below.is_none() || short.is_some();
        // The polynomials of a set share most of their denominators, which then need no room.
        let denominators = chain.levels.iter().map(|level| &level.tail.denominator);
        let known = denominators.chain([hint]).max().unwrap_or(hint);
        let lifted = |part: Vec<&[u64]>| over(&part, known, images);
        let tail = match short {
            Some(tail) => tail,
            None => lifted(part(next, 1))?,
        };
        if let Some(below) = below.filter(|&i| !is_monic && chain.levels[i].derivatives.is_none()) {
            chain.levels[below].derivatives = Some(match degrees[..below].iter().any(|&d| d > 1) {
                true => lifted(part(below, 2))?,
                false => chain.levels[below].derivative(),
            });
        }
        chain.levels.push(DenseLevel {
            degree: degrees[next],
            is_monic,
            tail,
            derivatives: None,
        });
    }
    Some(())
}

/// Fractions whose denominator is likely to be near `known`, in lowest terms together.
pub(super) fn over(part: &[&[u64]], known: &Integer, images: &Gathered) -> Option<Fractions> {
    let crt = images.crt();
    let found = crt.fractions_over(part, known);
    let mut found = found.or_else(|| crt.fractions(part).filter(|_| *known != 1))?;
    // A combination of the numerators most often leaves no common factor to try on each.
    let weighted = found.numerators.iter().zip(1u32..);
    let sum = weighted.fold(Integer::new(), |sum, (n, weight)| sum + n * weight);
    let mut common = sum.gcd(&found.denominator);
    for numerator in &found.numerators {
        if common != 1 && !numerator.is_divisible(&common) {
            common.gcd_mut(numerator);
        }
    }
    if common != 1 {
        let all = found.numerators.iter_mut().chain([&mut found.denominator]);
        all.for_each(|n| n.div_exact_mut(&common));
    }
    Some(found)
}

/// The monic polynomial, if it is short.
fn short(part: &[&[u64]], images: &Gathered) -> Option<Fractions> {
    (!part[0].is_empty()).then_some(())?;
    let primes = &images.primes()[..LEAST_PRIMES];
    let short = short_fractions(primes.iter().copied(), 0, |i, _| Some(part[i].to_vec()))?;
    let agrees = |(&p, image): (&u64, &&[u64])| {
        residues(&short, &Field::new(p)).is_some_and(|r| r == *image)
    };
    primes.iter().zip(part).all(agrees).then_some(short)
}
