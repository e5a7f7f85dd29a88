//! Evaluation and interpolation on the monomials up to a total degree.
//!
//! They fill only about 1/k! of their box in k variables. Give the exponents e the point
//! (c₀ + e₀, c₁ + e₁, …). A monomial's divisors are in the set with it, so Newton's differences along
//! each axis in turn interpolate from these points alone.

use std::collections::BTreeMap;

use poly_core::internal::Field;
use poly_core::work::checkpoint;
use poly_core::{Integer, MultiPoly};

use crate::modular::low_subresultants_at;

/// Points are evaluated so many at a time, which stay in the cache.
const BLOCK: usize = 512;

/// The monomials within a degree in each variable and a total one.
pub struct Simplex {
    /// Their exponents one after another, in the rising order of [`MultiPoly`].
    exponents: Vec<u32>,
    /// For each variable and each of its powers, the monomials with that power by total degree. The
    /// monomials of one slab, over the variable, are then the first of the slab before.
    slabs: Vec<Vec<Vec<usize>>>,
}

impl Simplex {
    /// The number of monomials, without listing them.
    pub fn count(degrees: &[usize], total: usize) -> f64 {
        // `within[t]` counts those in the variables so far of total degree at most t.
        let mut within = vec![1.0; total + 1];
        for &degree in degrees {
            (1..=total).for_each(|t| within[t] += within[t - 1]);
            (degree + 1..=total)
                .rev()
                .for_each(|t| within[t] -= within[t - degree - 1]);
        }
        within[total]
    }

    pub fn new(degrees: &[usize], total: usize) -> Self {
        let (mut exponents, mut by_degree) = (Vec::new(), vec![Vec::new(); total + 1]);
        let (mut e, mut sum) = (vec![0; degrees.len()], 0);
        for index in 0.. {
            exponents.extend(e.iter().map(|&e| e as u32));
            by_degree[sum].push(index);
            let carried = (0..e.len()).find(|&v| {
                let room = e[v] < degrees[v] && sum < total;
                sum -= if room { 0 } else { std::mem::take(&mut e[v]) };
                room
            });
            let Some(v) = carried else { break };
            (e[v], sum) = (e[v] + 1, sum + 1);
        }
        let slabs = |(v, &degree): (usize, &usize)| {
            let mut slabs = vec![Vec::new(); degree.min(total) + 1];
            for &i in by_degree.iter().flatten() {
                slabs[exponents[i * degrees.len() + v] as usize].push(i);
            }
            slabs
        };
        let slabs = degrees.iter().enumerate().map(slabs).collect();
        Self { exponents, slabs }
    }

    /// The polynomial with these coefficients.
    pub fn unpack(&self, coeffs: Vec<Integer>) -> MultiPoly {
        let terms = self.exponents.chunks(self.slabs.len()).zip(coeffs);
        MultiPoly::from_terms(terms.rev().filter(|(_, c)| !c.is_zero()))
    }

    /// The coefficients of S₀, …, S_`depth` in turn modulo a prime, unless it is a bad one. The main
    /// variable follows those of the simplex, and deg f ≥ deg g > `depth` in it.
    pub fn low_subresultants(
        &self,
        pair: [&MultiPoly; 2],
        depth: usize,
        field: &Field,
    ) -> Option<Vec<Vec<u64>>> {
        let main = self.slabs.len();
        let origin = |v| field.pow(v as u64 + 2, 0x9e37_79b9_7f4a_7c15);
        let origin: Vec<_> = (0..main).map(origin).collect();
        // Each monomial in the lesser variables, with its places and encoded coefficients.
        let mut uses: BTreeMap<Vec<u32>, Vec<_>> = BTreeMap::new();
        for (side, poly) in pair.iter().enumerate() {
            for (e, c) in poly.terms() {
                let mut e = e.to_vec();
                e.resize(main + 1, 0);
                let place = (side, e.pop()? as usize, field.encode(field.reduce(c)));
                uses.entry(e).or_default().push(place);
            }
        }
        let highest = |v: usize| uses.keys().map(|e| e[v]).max().unwrap_or(0);
        let highest: Vec<_> = (0..main).map(highest).collect();

        let mut coeffs = vec![Vec::new(); (depth + 1) * (depth + 2) / 2];
        for block in self.exponents.chunks(BLOCK * main) {
            checkpoint();
            let len = block.len() / main;
            let powers = |v: usize| {
                let first = block
                    .chunks(main)
                    .map(|e| field.add(origin[v], e[v].into()));
                let mut powers: Vec<Vec<u64>> = vec![first.collect()];
                for e in 1..highest[v] as usize {
                    let mut next = powers[e - 1].clone();
                    field.mul_slice(&mut next, &powers[0]);
                    powers.push(next);
                }
                powers
            };
            let powers: Vec<_> = (0..main).map(powers).collect();
            let mut rows = pair.map(|p| vec![vec![0; len]; p.degree(main).unwrap_or(0) + 1]);
            let (ones, mut values) = (vec![1; len], vec![0; len]);
            for (e, places) in &uses {
                let factors = powers.iter().zip(e).filter(|(_, e)| **e > 0);
                let mut factors = factors.map(|(powers, &e)| &powers[e as usize - 1]);
                values.copy_from_slice(factors.next().unwrap_or(&ones));
                factors.for_each(|factor| field.mul_slice(&mut values, factor));
                for &(side, power, c) in places {
                    field.add_scaled_slice(&mut rows[side][power], &values, c);
                }
            }
            let [f, g] = rows;
            for (all, found) in coeffs
                .iter_mut()
                .zip(low_subresultants_at(f, g, depth, field)?)
            {
                all.extend(found);
            }
        }
        coeffs
            .iter_mut()
            .for_each(|values| self.interpolate(values, &origin, field));
        Some(coeffs)
    }

    /// From the values at the points to the coefficients, by way of Newton's basis.
    fn interpolate(&self, values: &mut [u64], origin: &[u64], field: &Field) {
        self.along_each_axis(values, |_, slabs| {
            for order in 1..slabs.len() {
                for i in (order..slabs.len()).rev() {
                    let (low, high) = slabs.split_at_mut(i);
                    let len = high[0].len();
                    field.sub_slice(&mut high[0], &low[i - 1][..len]);
                }
            }
            let mut factorial = 1;
            for (i, slab) in slabs.iter_mut().enumerate().skip(2) {
                factorial = field.mul(factorial, i as u64);
                field.scale_slice(slab, field.inv(factorial));
            }
        });
        self.along_each_axis(values, |v, slabs| {
            for node in (0..slabs.len()).rev() {
                let minus = field.neg(field.add(origin[v], node as u64));
                for i in node + 1..slabs.len() {
                    let (low, high) = slabs.split_at_mut(i);
                    field.add_scaled_slice(&mut low[i - 1], &high[0], minus);
                }
            }
        });
    }

    fn along_each_axis(&self, values: &mut [u64], step: impl Fn(usize, &mut [Vec<u64>])) {
        for (v, places) in self.slabs.iter().enumerate() {
            checkpoint();
            let gather = |places: &Vec<usize>| places.iter().map(|&i| values[i]).collect();
            let mut slabs: Vec<Vec<u64>> = places.iter().map(gather).collect();
            step(v, &mut slabs);
            for (places, slab) in places.iter().zip(slabs) {
                places
                    .iter()
                    .zip(slab)
                    .for_each(|(&i, value)| values[i] = value);
            }
        }
    }
}
