//! The colength of (f, f_x, f_y) at a point modulo a prime, from a standard basis.
//!
//! The leading term has the least degree, and then the highest power of y. In two variables the
//! leading terms form a staircase, and only neighbouring steps have a syzygy to reduce.

use std::collections::HashSet;

use poly_core::internal::Field;
use poly_core::work::checkpoint;

use super::germ::Germ;

/// A series with the leading term x^i y^j, as its forms from that degree on.
struct Stair {
    i: usize,
    j: usize,
    forms: Vec<Vec<u64>>,
    /// Minus the inverse of the leading coefficient.
    scale: u64,
    terms: usize,
}

impl Stair {
    /// Adds to `sum` the multiple of this whose leading term is -`c` x^i y^j.
    fn subtract(&self, c: u64, [i, j]: [usize; 2], sum: &mut Germ, field: &Field) {
        let (factor, offset) = (field.mul(c, self.scale), j - self.j);
        for (target, form) in sum.forms[i + j..].iter_mut().zip(&self.forms) {
            if !form.is_empty() {
                target.resize(target.len().max(offset + form.len()), 0);
                field.add_scaled_slice(&mut target[offset..], form, factor);
            }
        }
    }
}

/// Cancels leading terms for as long as a step divides them. `None` if nothing is left.
fn reduce(mut series: Germ, stairs: &[Stair], field: &Field) -> Option<Stair> {
    for degree in 0..series.forms.len() {
        checkpoint();
        while let Some(&c) = series.forms[degree].last() {
            let j = series.forms[degree].len() - 1;
            if c != 0 {
                let i = degree - j;
                let divisors = stairs.iter().filter(|step| step.i <= i && step.j <= j);
                let Some(step) = divisors.min_by_key(|step| step.terms) else {
                    let mut forms = series.forms.split_off(degree);
                    while forms.pop_if(|form| form.is_empty()).is_some() {}
                    return Some(Stair {
                        scale: field.neg(field.inv(c)),
                        terms: forms.iter().map(Vec::len).sum(),
                        forms,
                        i,
                        j,
                    });
                };
                step.subtract(c, [i, j], &mut series, field);
            }
            series.forms[degree].pop();
        }
    }
    None
}

/// The colength modulo the terms that the derivatives of `f` lack. If all monomials of some lower
/// degree are leading terms, it is that in the local ring (Nakayama), and the least precision of
/// `f` that shows this comes with it.
pub fn colength(f: &Germ, field: &Field) -> (u64, Option<usize>) {
    let precision = f.forms.len() - 1;
    let zero = || Germ::zero(precision, 1);
    let mut waiting = vec![zero(), zero(), zero()];
    for (i, j, c) in f.terms() {
        waiting[0].set(i, j, c);
        waiting[1].set(i.saturating_sub(1), j, &[field.mul(c[0], i as u64)]);
        waiting[2].set(i, j.saturating_sub(1), &[field.mul(c[0], j as u64)]);
    }
    // By rising j. A leading term never returns, so it names its step.
    let (mut stairs, mut done) = (Vec::<Stair>::new(), HashSet::new());
    let name = |[a, b]: &[Stair; 2]| [a.i, a.j, b.i, b.j];
    loop {
        while let Some(series) = waiting.pop() {
            let Some(new) = reduce(series, &stairs, field) else {
                continue;
            };
            for old in stairs.extract_if(.., |old| old.i >= new.i && old.j >= new.j) {
                let mut series = zero();
                old.subtract(1, [old.i, old.j], &mut series, field);
                waiting.push(series);
            }
            stairs.insert(stairs.partition_point(|step| step.j < new.j), new);
        }
        let open =
            |pair: &&[Stair; 2]| pair[0].i + pair[1].j < precision && !done.contains(&name(pair));
        let pairs = stairs.array_windows().filter(open);
        let Some(pair @ [a, b]) = pairs.min_by_key(|[a, b]| a.i + b.j) else {
            break;
        };
        done.insert(name(pair));
        let mut series = zero();
        a.subtract(1, [a.i, b.j], &mut series, field);
        b.subtract(field.neg(1), [a.i, b.j], &mut series, field);
        waiting.push(series);
    }
    let (mut length, mut corner) = (0, 0);
    for j in 0..precision {
        let steps = stairs.iter().filter(|step| step.j <= j);
        let width = steps.fold(precision - j, |width, step| width.min(step.i));
        length += width as u64;
        corner = corner.max(if width > 0 { width + j } else { 0 });
    }
    (length, (corner < precision).then_some(corner + 2))
}
