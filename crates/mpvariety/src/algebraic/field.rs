//! A number field as a tower, and exact arithmetic in it.
//!
//! Each generator is scaled to an algebraic integer, and the products of their powers are a basis of
//! n elements. A polynomial in x over the field is one [`UniPoly`], with the n coordinates of each
//! coefficient side by side, and a [`BiPoly`] has such rows. So sums and rational multiples are those
//! over the integers. A number is a polynomial of degree 0, and stays itself in a larger field.

use poly_core::{BiPoly, Integer, MultiPoly, UniPoly, work};
use prs::modular::log2_above;
use rug::ops::Pow;

/// Q with generators adjoined in turn. They are the first variables of its polynomials.
#[derive(Clone, Debug)]
pub struct NumberField {
    tower: Vec<MultiPoly>,
    pub(super) levels: Vec<Level>,
    pub(super) basis: Vec<Element>,
    /// The nonzero coordinates of each product of two elements of the basis, by the sum of their slots.
    pub(super) products: Vec<Vec<(usize, Integer)>>,
}

/// One generator, scaled to an algebraic integer b.
#[derive(Clone, Debug)]
pub(super) struct Level {
    /// The degree of the field below.
    pub below: usize,
    pub degree: usize,
    /// The monic minimal polynomial of b, over the field below.
    pub minimal: UniPoly,
    /// The traces of 1, b, b^2, ... to the field below.
    traces: Vec<UniPoly>,
}

/// One element of the basis.
#[derive(Clone, Debug)]
pub(super) struct Element {
    /// It is `scale` times the product of these powers of the generators.
    pub exponents: Vec<u32>,
    pub scale: Integer,
    /// Its place in a product, which has room for twice each exponent.
    pub slot: usize,
    /// log2 of its weight. The weighted sum of absolute coordinates is a norm with |ab| <= |a| |b|.
    weight: f64,
}

impl NumberField {
    /// Q.
    pub fn rational() -> Self {
        let one = Element {
            exponents: Vec::new(),
            scale: 1.into(),
            slot: 0,
            weight: 0.0,
        };
        Self {
            tower: Vec::new(),
            levels: Vec::new(),
            basis: vec![one],
            products: vec![vec![(0, 1.into())]],
        }
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.basis.len()
    }

    /// The minimal polynomial of each generator over the earlier ones, with an integer initial.
    pub fn tower(&self) -> &[MultiPoly] {
        &self.tower
    }

    /// The field with a root of `minimal`, which is irreducible over this one, is not linear, and is
    /// in the variable after the generators.
    #[must_use]
    pub fn adjoin(&self, minimal: &MultiPoly) -> Self {
        let (n, poly) = (self.degree(), self.monic(&self.dense(minimal).coeffs()[0]));
        let (degree, scale) = (self.len(&poly) - 1, &poly.coeffs()[poly.coeffs().len() - 1]);
        let scaled = |(i, c): (usize, &Integer)| c * scale.clone().pow((degree - 1 - i / n) as u32);
        let lower = poly.coeffs()[..degree * n].iter().enumerate().map(scaled);
        let minimal: UniPoly = lower.chain([1.into()]).collect();
        let times_root = |power: &UniPoly| {
            let shifted = self.mul(power, &self.x());
            Some(&shifted - self.mul(&self.coeff(&shifted, degree), &minimal))
        };
        let powers = std::iter::successors(Some(UniPoly::one()), times_root);
        let powers: Vec<UniPoly> = powers.take(2 * degree - 1).collect();
        let trace = |j| (0..degree).fold(UniPoly::zero(), |t, e| t + self.coeff(&powers[j + e], e));

        // With this weight w, the lower terms of the minimal polynomial weigh at most w^degree.
        let sizes = self.majorant(&minimal).into_coeffs();
        let terms = sizes[..degree].iter().filter(|c| !c.is_zero()).count();
        let bound = |j: usize| log2_above(&(sizes[j].clone() * terms)) / (degree - j) as f64;
        let weight = (0..degree).map(bound).fold(0.0, f64::max);

        let (mut basis, mut products) = (Vec::new(), Vec::new());
        for e in 0..degree {
            basis.extend(self.basis.iter().map(|low| Element {
                exponents: [&low.exponents[..], &[e as u32]].concat(),
                scale: scale.clone().pow(e as u32) * &low.scale,
                slot: low.slot + e * self.products.len(),
                weight: low.weight + e as f64 * weight,
            }));
        }
        for (power, low) in itertools::iproduct!(&powers, &self.products) {
            let mut number = vec![Integer::new(); n];
            low.iter().for_each(|(j, c)| number[*j].clone_from(c));
            let product = self.mul(power, &UniPoly::new(number)).into_coeffs();
            products.push(Vec::from_iter(
                (0..).zip(product).filter(|(_, c)| !c.is_zero()),
            ));
        }
        let level = Level {
            below: n,
            degree,
            traces: (0..degree).map(trace).collect(),
            minimal,
        };
        Self {
            tower: [&self.tower[..], &[self.sparse(&poly.into())]].concat(),
            levels: [&self.levels[..], &[level]].concat(),
            basis,
            products,
        }
    }

    /// A positive multiple of a reduced polynomial in the generators, x and y.
    pub(super) fn dense(&self, poly: &MultiPoly) -> BiPoly {
        let (n, count) = (self.degree(), self.levels.len());
        let mut rows = vec![Vec::new(); poly.degree(count + 1).map_or(0, |d| d + 1)];
        for (exponents, c) in poly.terms() {
            let at = |i: usize| exponents.get(i).map_or(0, |&e| e as usize);
            let j: usize = (0..count).map(|i| at(i) * self.levels[i].below).sum();
            let (row, index) = (&mut rows[at(count + 1)], at(count) * n + j);
            row.resize(row.len().max(index + 1), Integer::new());
            // The last scale is the product of this one and the one as far from the end.
            row[index] += c * &self.basis[n - 1 - j].scale;
        }
        rows.into_iter().map(UniPoly::new).collect()
    }

    /// The same polynomial in the generators, x and y.
    pub(super) fn expand(&self, poly: &BiPoly) -> MultiPoly {
        let n = self.degree();
        let terms = poly.coeffs().iter().zip(0..).flat_map(|(row, y)| {
            let nonzero = row.coeffs().iter().enumerate().filter(|(_, c)| **c != 0);
            nonzero.map(move |(i, c)| {
                let element = &self.basis[i % n];
                let exponents = [&element.exponents[..], &[(i / n) as u32, y]].concat();
                (exponents, Integer::from(c * &element.scale))
            })
        });
        MultiPoly::from_terms(terms)
    }

    /// The primitive multiple of [`expand`](Self::expand).
    pub(super) fn sparse(&self, poly: &BiPoly) -> MultiPoly {
        self.expand(poly).into_primitive()
    }

    /// The number of coefficients in x.
    pub(super) fn len(&self, a: &UniPoly) -> usize {
        a.coeffs().len().div_ceil(self.degree())
    }

    /// The number of coefficients in x of the longest row.
    pub(super) fn width(&self, rows: &[UniPoly]) -> usize {
        rows.iter().map(|row| self.len(row)).max().unwrap_or(0)
    }

    pub(super) fn x(&self) -> UniPoly {
        (0..=self.degree()).map(|i| i == self.degree()).collect()
    }

    pub(super) fn coeff(&self, a: &UniPoly, power: usize) -> UniPoly {
        let chunk = a.coeffs().chunks(self.degree()).nth(power);
        UniPoly::new(chunk.unwrap_or_default().to_vec())
    }

    pub(super) fn lead(&self, a: &UniPoly) -> UniPoly {
        self.coeff(a, self.len(a).saturating_sub(1))
    }

    pub(super) fn derivative(&self, a: &UniPoly) -> UniPoly {
        let terms = a.coeffs().iter().enumerate().skip(self.degree());
        terms.map(|(i, c)| c * (i / self.degree())).collect()
    }

    /// An integer polynomial as one over the field.
    pub(super) fn embed(&self, a: &UniPoly) -> UniPoly {
        let padded =
            |c: &Integer| std::iter::once(c.clone()).chain(vec![Integer::new(); self.degree() - 1]);
        a.coeffs().iter().flat_map(padded).collect()
    }

    /// The integer polynomial that goes with one element of the basis.
    pub(super) fn coordinate(&self, a: &UniPoly, index: usize) -> UniPoly {
        let coeffs = a.coeffs().iter().skip(index).step_by(self.degree());
        coeffs.collect()
    }

    /// The integer polynomial whose coefficients bound the norms of those of `a`.
    pub(super) fn majorant(&self, a: &UniPoly) -> UniPoly {
        let weighed = |(c, e): (&Integer, &Element)| c.clone().abs() << e.weight.ceil() as u32;
        let norm = |c: &[Integer]| c.iter().zip(&self.basis).map(weighed).sum::<Integer>();
        a.coeffs().chunks(self.degree()).map(norm).collect()
    }

    /// Moves each term x^i y^j to the exponents `to(i, j)`, which differ for different terms.
    pub(super) fn moved(&self, a: &BiPoly, to: impl Fn(usize, usize) -> (usize, usize)) -> BiPoly {
        let (n, mut rows) = (self.degree(), Vec::<Vec<Integer>>::new());
        for (j, row) in a.coeffs().iter().enumerate() {
            for (index, c) in row.coeffs().iter().enumerate().filter(|(_, c)| **c != 0) {
                let (i, j) = to(index / n, j);
                rows.resize(rows.len().max(j + 1), Vec::new());
                let (row, index) = (&mut rows[j], i * n + index % n);
                row.resize(row.len().max(index + 1), Integer::new());
                row[index].clone_from(c);
            }
        }
        rows.into_iter().map(UniPoly::new).collect()
    }

    pub(super) fn transpose(&self, a: &BiPoly) -> BiPoly {
        self.moved(a, |i, j| (j, i))
    }

    /// The product, by one product of integer polynomials.
    pub(super) fn mul(&self, a: &UniPoly, b: &UniPoly) -> UniPoly {
        if a.is_constant() || b.is_constant() {
            return a * b;
        }
        let (n, slots) = (self.degree(), self.products.len());
        let spread = |a: &UniPoly| {
            let mut wide = vec![Integer::new(); self.len(a) * slots];
            for (i, c) in a.coeffs().iter().enumerate() {
                wide[i / n * slots + self.basis[i % n].slot].clone_from(c);
            }
            UniPoly::new(wide)
        };
        let mut sums = vec![Integer::new(); (self.len(a) + self.len(b)) * n];
        let wide = spread(a) * spread(b);
        for (i, c) in wide.coeffs().iter().enumerate().filter(|(_, c)| **c != 0) {
            for (j, factor) in &self.products[i % slots] {
                sums[i / slots * n + j] += c * factor;
            }
        }
        UniPoly::new(sums)
    }

    pub(super) fn pow(&self, a: &UniPoly, exponent: usize) -> UniPoly {
        let bits = (0..usize::BITS - exponent.leading_zeros()).rev();
        bits.fold(UniPoly::one(), |power, bit| {
            let square = self.mul(&power, &power);
            match exponent >> bit & 1 {
                1 => self.mul(&square, a),
                _ => square,
            }
        })
    }

    /// The product of each row with a polynomial in x.
    pub(super) fn times(&self, a: &BiPoly, c: &UniPoly) -> BiPoly {
        let nanos = c.coeffs().len() as u64 * u64::from(100 + 2 * (a.bits() + c.bits()));
        let rows = a.coeffs();
        BiPoly::new(work::map(rows.len(), nanos, |j| self.mul(&rows[j], c)))
    }

    /// The product of two polynomials in x and y.
    pub(super) fn product(&self, a: &BiPoly, b: &BiPoly) -> BiPoly {
        let width = self.width(a.coeffs()) + self.width(b.coeffs());
        let packed = self.mul(&self.pack(a, width), &self.pack(b, width));
        self.unpack(packed, width)
    }

    /// Puts x^`width` for y.
    pub(super) fn pack(&self, a: &BiPoly, width: usize) -> UniPoly {
        let packed = self.moved(a, |i, j| (i + j * width, 0));
        packed.into_coeffs().pop().unwrap_or_default()
    }

    pub(super) fn unpack(&self, a: UniPoly, width: usize) -> BiPoly {
        self.moved(&a.into(), |i, _| (i % width, i / width))
    }

    /// q and r with l^(deg a - deg b + 1) a = q(l y) b + r in y, where l is the initial of `b`.
    pub(super) fn pseudo_divide(&self, a: &BiPoly, b: &BiPoly) -> (BiPoly, BiPoly) {
        let (initial, lower) = b.coeffs().split_last().expect("a divisor is not zero");
        let (mut rows, mut scale) = (a.coeffs().to_vec(), UniPoly::one());
        // The window of rows that are being changed is scaled step by step, and the others on entry.
        for shift in (0..rows.len().saturating_sub(lower.len())).rev() {
            work::checkpoint();
            rows[shift] = self.mul(&rows[shift], &scale);
            let (window, above) = rows[shift..].split_at_mut(lower.len());
            for (row, c) in window.iter_mut().zip(lower) {
                *row = self.mul(row, initial) - self.mul(&above[0], c);
            }
            if shift > 0 {
                scale = self.mul(&scale, initial);
            }
        }
        let quotient = rows.split_off(lower.len().min(rows.len()));
        (BiPoly::new(quotient), BiPoly::new(rows))
    }

    /// The trace of `a` from one level to the field below.
    pub(super) fn trace(&self, a: &UniPoly, level: &Level) -> UniPoly {
        let part = |j: usize| {
            let mut part = vec![Integer::new(); a.coeffs().len()];
            for (i, c) in a.coeffs().iter().enumerate() {
                if i % self.degree() / level.below == j {
                    part[i - j * level.below].clone_from(c);
                }
            }
            UniPoly::new(part)
        };
        let traces = level.traces.iter().enumerate();
        (traces.filter(|(_, trace)| !trace.is_zero()))
            .fold(UniPoly::zero(), |sum, (j, t)| sum + self.mul(&part(j), t))
    }

    /// Conjugates of `a` in groups, and the integer polynomial that is its product with them all.
    /// That is the norm up to sign, unless `a` or a partial product lies in a lower field.
    ///
    /// Each level takes the recurrence of Faddeev and LeVerrier.
    pub(super) fn conjugates(&self, a: &UniPoly) -> (Vec<UniPoly>, UniPoly) {
        let (mut a, mut groups) = (a.clone(), Vec::new());
        for level in self.levels.iter().rev() {
            let is_below = |c: &[Integer]| c.iter().skip(level.below).all(Integer::is_zero);
            if a.coeffs().chunks(self.degree()).all(is_below) {
                continue;
            }
            let (mut product, mut others) = (a.clone(), UniPoly::one());
            for k in 1..level.degree {
                work::checkpoint();
                let trace = self.trace(&product, level).into_coeffs();
                others = product - UniPoly::from_iter(trace.into_iter().map(|c| c / k));
                product = self.mul(&a, &others);
            }
            a = product;
            groups.push(others);
        }
        (groups, self.coordinate(&a, 0))
    }

    /// The number whose product with `a` is rational, and that product.
    pub(super) fn adjugate(&self, a: &UniPoly) -> (UniPoly, UniPoly) {
        let (groups, norm) = self.conjugates(a);
        let product = (groups.iter()).fold(UniPoly::one(), |p, group| self.mul(&p, group));
        (product, norm)
    }

    /// The primitive multiple whose leading coefficient is a positive integer.
    pub(super) fn monic(&self, a: &UniPoly) -> UniPoly {
        let factor = self.adjugate(&self.lead(a).into_primitive()).0;
        self.mul(a, &factor.into_primitive()).into_primitive()
    }

    /// As [`monic`](Self::monic), in x and y.
    pub(super) fn monic_rows(&self, a: &BiPoly) -> BiPoly {
        let lead = a.initial().map_or_else(UniPoly::one, |c| self.lead(c));
        let factor = self.adjugate(&lead.into_primitive()).0;
        self.times(a, &factor.into_primitive()).into_primitive()
    }
}
