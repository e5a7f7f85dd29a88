//! The field modulo primes.
//!
//! At a prime that splits completely it is n copies of the prime field, one for each embedding, and
//! the fast code runs on each. Such primes have the density 1 over the order of the Galois group,
//! which nested roots make tiny. Then any prime serves, with Euclid's algorithm in the whole residue
//! ring, which is no field, but whose zero divisors are all but never met.

use std::sync::{Arc, Mutex, PoisonError};

use poly_core::internal::{Field, ModPoly};
use poly_core::{Integer, UniPoly, work};

use super::field::NumberField;

/// Split primes count as rare once this many candidates in a row have failed.
const PATIENCE: usize = 4096;

/// The primes of one computation, found as they are needed.
pub(super) struct Primes<'a> {
    numbers: &'a NumberField,
    state: Mutex<State>,
}

struct State {
    found: Vec<Arc<Prime>>,
    tried: usize,
    splitting: bool,
}

/// A prime, and the ring in which to work there.
pub(super) struct Prime {
    pub ring: Residues,
    /// At a split prime, the matrix of the embeddings and its inverse. The ring is then the prime field.
    places: Option<[Vec<Vec<u64>>; 2]>,
}

/// The prime field, or all the residues of the number field. Its polynomials are laid out as those
/// over the number field are.
pub(super) struct Residues {
    pub field: Field,
    slots: Vec<usize>,
    products: Vec<Vec<(usize, u64)>>,
}

impl<'a> Primes<'a> {
    /// With `splitting`, primes that split come first, unless they are rare.
    pub fn new(numbers: &'a NumberField, splitting: bool) -> Self {
        let state = State {
            found: Vec::new(),
            tried: 0,
            splitting,
        };
        let state = Mutex::new(state);
        Self { numbers, state }
    }

    pub fn nth(&self, index: usize) -> Arc<Prime> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        while state.found.len() <= index {
            let State {
                tried, splitting, ..
            } = &mut *state;
            let mut fields = std::iter::repeat_with(|| {
                *tried += 1;
                Field::nth(*tried - 1)
            });
            // All the roots of a binomial need the roots of unity.
            let levels = &self.numbers.levels;
            let fits = |field: &Field| levels.iter().all(|l| field.prime() % l.degree as u64 == 1);
            let patience = if *splitting { PATIENCE } else { 0 };
            let mut candidates = fields.by_ref().filter(fits).take(patience);
            let split = candidates.find_map(|field| Prime::split(self.numbers, field));
            *splitting = split.is_some();
            let prime = split.or_else(|| Some(Prime::whole(self.numbers, fields.next()?)));
            state.found.extend(prime.map(Arc::new));
        }
        Arc::clone(&state.found[index])
    }
}

impl Prime {
    fn split(numbers: &NumberField, field: Field) -> Option<Self> {
        let values = places(numbers, &field, true)?;
        let inverse = invert(&values, &field)?;
        let places = Some([values, inverse]);
        let ring = Self::whole(&NumberField::rational(), field).ring;
        Some(Self { ring, places })
    }

    fn whole(numbers: &NumberField, field: Field) -> Self {
        let reduce = |terms: &Vec<(usize, Integer)>| {
            Vec::from_iter(terms.iter().map(|(j, c)| (*j, field.reduce(c))))
        };
        let ring = Residues {
            slots: numbers.basis.iter().map(|element| element.slot).collect(),
            products: numbers.products.iter().map(reduce).collect(),
            field,
        };
        Self { ring, places: None }
    }

    pub fn is_split(&self) -> bool {
        self.places.is_some()
    }

    /// Runs `job` on the images of `inputs`, once for each embedding, and gives the coordinates of
    /// its results. The job also gives a key. `None` if it fails, or the keys differ.
    pub fn map(
        &self,
        inputs: &[&UniPoly],
        job: impl Fn(&Residues, &[ModPoly]) -> Option<(usize, Vec<ModPoly>)>,
    ) -> Option<(usize, Vec<Vec<u64>>)> {
        let field = &self.ring.field;
        let inputs: Vec<ModPoly> = inputs.iter().map(|a| a.reduce(field)).collect();
        let Some([values, inverse]) = &self.places else {
            let (key, outputs) = job(&self.ring, &inputs)?;
            return Some((key, outputs.into_iter().map(ModPoly::into_coeffs).collect()));
        };
        let n = values.len();
        let coordinates = |a: &ModPoly| {
            let column = |j| Vec::from_iter(a.coeffs().iter().skip(j).step_by(n).copied());
            Vec::from_iter((0..n).map(column).map(ModPoly::new))
        };
        let inputs: Vec<_> = inputs.iter().map(coordinates).collect();
        let at = |place: &Vec<u64>| {
            work::checkpoint();
            let image = |columns| ModPoly::new(combine(place, columns, field));
            job(&self.ring, &Vec::from_iter(inputs.iter().map(image)))
        };
        let results: Vec<_> = values.iter().map(at).collect::<Option<_>>()?;
        let (key, count) = (results[0].0, results[0].1.len());
        results.iter().all(|r| r.0 == key).then_some(())?;
        let output = |i: usize| {
            let mut flat = Vec::new();
            for (j, row) in inverse.iter().enumerate() {
                let column = combine(row, results.iter().map(|r| &r.1[i]), field);
                flat.resize(flat.len().max(column.len() * n), 0);
                let places = flat.iter_mut().skip(j).step_by(n);
                places.zip(column).for_each(|(place, c)| *place = c);
            }
            flat
        };
        Some((key, (0..count).map(output).collect()))
    }
}

/// The sum of `polys` with these `weights`.
fn combine<'a>(
    weights: &[u64],
    polys: impl IntoIterator<Item = &'a ModPoly>,
    field: &Field,
) -> Vec<u64> {
    let mut sum = Vec::new();
    for (&weight, poly) in weights.iter().zip(polys).filter(|(_, a)| !a.is_zero()) {
        sum.resize(sum.len().max(poly.len()), 0);
        field.add_scaled_slice(&mut sum, poly.coeffs(), weight);
    }
    sum
}

/// The values of the basis under each map to the prime field that takes the generators to simple
/// roots. With `all`, `None` unless there are as many as the degree.
pub(super) fn places(numbers: &NumberField, field: &Field, all: bool) -> Option<Vec<Vec<u64>>> {
    let mut places = vec![vec![1]];
    for level in &numbers.levels {
        let minimal = level.minimal.reduce(field);
        for place in std::mem::take(&mut places) {
            work::checkpoint();
            let roots = simple_roots(&at_place(&minimal, &place, field), field);
            (!all || roots.len() == level.degree).then_some(())?;
            places.extend(roots.into_iter().map(|root| {
                let pairs = itertools::iproduct!(field.powers(root, level.degree), &place);
                Vec::from_iter(pairs.map(|(power, &low)| field.mul(power, low)))
            }));
        }
    }
    Some(places)
}

/// The roots of a monic polynomial if it is squarefree, and else none.
fn simple_roots(f: &ModPoly, field: &Field) -> Vec<u64> {
    let (q, dot) = (field.prime(), |a, b, c, d| {
        field.add(field.mul(a, b), field.mul(c, d))
    });
    let &[constant, 0, _] = f.coeffs() else {
        return match f.is_squarefree(field) {
            true => f.roots(field),
            false => Vec::new(),
        };
    };
    if field.pow(field.neg(constant), q / 2) != 1 {
        return Vec::new();
    }
    // Square roots are the rule, and Cipolla's way is twenty times quicker: if w^2 = a^2 + constant
    // is no square, (a + w)^((q + 1) / 2) is a root.
    let mut shifts = (0..).map(|a| (a, dot(a, a, constant, 1)));
    let (a, square) =
        (shifts.find(|&(_, s)| field.pow(s, q / 2) > 1)).expect("half are no squares");
    let times =
        |[u, v]: [u64; 2], [s, t]: [u64; 2]| [dot(u, s, field.mul(v, t), square), dot(u, t, v, s)];
    let exponent = q.div_ceil(2);
    let [root, _] = (0..exponent.ilog2()).rfold([a, 1], |power, bit| match exponent >> bit & 1 {
        1 => times(times(power, power), [a, 1]),
        _ => times(power, power),
    });
    vec![root, field.neg(root)]
}

/// The image of a polynomial at a place.
pub(super) fn at_place(a: &ModPoly, place: &[u64], field: &Field) -> ModPoly {
    let value = |coordinates: &[u64]| {
        let terms = coordinates.iter().zip(place);
        terms.fold(0, |sum, (&c, &v)| field.add(sum, field.mul(c, v)))
    };
    ModPoly::new(a.coeffs().chunks(place.len()).map(value).collect())
}

/// The inverse of a square matrix, if there is one.
fn invert(matrix: &[Vec<u64>], field: &Field) -> Option<Vec<Vec<u64>>> {
    let n = matrix.len();
    let widened = |(i, row): (usize, &Vec<u64>)| {
        Vec::from_iter(row.iter().copied().chain((0..n).map(|j| (i == j).into())))
    };
    let mut rows: Vec<_> = matrix.iter().enumerate().map(widened).collect();
    for i in 0..n {
        let found = (i..n).find(|&r| rows[r][i] != 0)?;
        rows.swap(i, found);
        let mut pivot = std::mem::take(&mut rows[i]);
        let scale = field.inv(pivot[i]);
        field.scale_slice(&mut pivot, scale);
        for row in rows.iter_mut().filter(|row| row.get(i) > Some(&0)) {
            let factor = field.neg(row[i]);
            field.add_scaled_slice(row, &pivot, factor);
        }
        rows[i] = pivot;
    }
    Some(rows.iter().map(|row| row[n..].to_vec()).collect())
}

impl Residues {
    /// The number of coefficients.
    pub fn len(&self, a: &ModPoly) -> usize {
        a.len().div_ceil(self.slots.len())
    }

    pub fn lead(&self, a: &ModPoly) -> ModPoly {
        a.split_at(self.len(a).saturating_sub(1) * self.slots.len())
            .1
    }

    pub fn mul(&self, a: &ModPoly, b: &ModPoly) -> ModPoly {
        let (n, slots, field) = (self.slots.len(), self.products.len(), &self.field);
        if n == 1 || a.is_constant() || b.is_constant() {
            return a.mul(b, field);
        }
        let spread = |a: &ModPoly| {
            let mut wide = vec![0; self.len(a) * slots];
            for (i, &c) in a.coeffs().iter().enumerate() {
                wide[i / n * slots + self.slots[i % n]] = c;
            }
            ModPoly::new(wide)
        };
        let mut sums = vec![0; (self.len(a) + self.len(b)) * n];
        let wide = spread(a).mul(&spread(b), field);
        for (sums, wide) in sums.chunks_mut(n).zip(wide.coeffs().chunks(slots)) {
            for (&c, terms) in wide.iter().zip(&self.products).filter(|(c, _)| **c != 0) {
                for &(j, factor) in terms {
                    sums[j] = field.add(sums[j], field.mul(c, factor));
                }
            }
        }
        ModPoly::new(sums)
    }

    /// The inverse of the leading coefficient, if that is a unit.
    fn inverse_lead(&self, a: &ModPoly) -> Option<ModPoly> {
        let (n, lead, field) = (self.slots.len(), self.lead(a), &self.field);
        if let &[c] = lead.coeffs() {
            return Some(ModPoly::new(vec![field.inv(c)]));
        }
        let element = |j| ModPoly::zero().add_shifted(&ModPoly::one(), j, field);
        let row = |j| self.mul(&lead, &element(j)).into_padded(n);
        let matrix: Vec<_> = (0..n).map(row).collect();
        Some(ModPoly::new(invert(&matrix, field)?.swap_remove(0)))
    }

    /// The quotient and the remainder of each of `dividends`, unless `b` has no unit in the lead.
    pub fn div_rem(&self, dividends: &[ModPoly], b: &ModPoly) -> Option<Vec<(ModPoly, ModPoly)>> {
        let (n, field, inverse) = (self.slots.len(), &self.field, self.inverse_lead(b)?);
        let divide = |a: &ModPoly| {
            if n == 1 {
                return a.div_rem(b, field);
            }
            let (mut quotient, mut rest) = (ModPoly::zero(), a.clone());
            while let Some(shift) = self.len(&rest).checked_sub(self.len(b)) {
                work::checkpoint();
                let term = self.mul(&self.lead(&rest), &inverse);
                let taken = ModPoly::zero().sub(&self.mul(&term, b), field);
                rest = rest.add_shifted(&taken, shift * n, field);
                quotient = quotient.add_shifted(&term, shift * n, field);
            }
            (quotient, rest)
        };
        Some(dividends.iter().map(divide).collect())
    }

    /// The monic gcd, and with `cofactor` the t for which t `a` is that modulo `b`. `None` if a
    /// leading coefficient is no unit, as that of `b` must be.
    pub fn gcd(&self, a: &ModPoly, b: &ModPoly, cofactor: bool) -> Option<(ModPoly, ModPoly)> {
        let field = &self.field;
        match (self.slots.len(), cofactor) {
            (1, true) => return Some(a.rem(b, field).gcd_cofactor(b, field)),
            (1, false) => return Some((a.gcd(b, field), ModPoly::zero())),
            _ => {}
        }
        let rest = |a: &ModPoly, b| self.div_rem(std::slice::from_ref(a), b)?.pop();
        let (mut r, mut t) = (
            [b.clone(), rest(a, b)?.1],
            [ModPoly::zero(), ModPoly::new(vec![cofactor.into()])],
        );
        while !r[1].is_zero() {
            let (quotient, remainder) = self.div_rem(&r[..1], &r[1])?.pop()?;
            t[0] = std::mem::take(&mut t[0]).sub(&self.mul(&quotient, &t[1]), field);
            r[0] = remainder;
            r.swap(0, 1);
            t.swap(0, 1);
        }
        let inverse = self.inverse_lead(&r[0])?;
        Some((self.mul(&r[0], &inverse), self.mul(&t[0], &inverse)))
    }
}
