//! The roots of one polynomial in radicals, where they are readable.
//!
//! That is so for degree 2, for (x + s)ⁿ − c, for a quartic whose resolvent cubic has a root without
//! radicals (Descartes), and for compositions of these, which Kozen and Landau's method finds.

use poly_core::MultiPoly;

use super::surd::Surd;

/// No formula is sought for a root of a greater degree. It is also the greatest degree of a field of
/// constants, so that a formula can be read back.
pub(super) const MOST_DEGREE: usize = 64;

/// The roots that have a formula, each as often as it is a root. Coefficients come lowest power first.
pub(super) fn roots(coeffs: &[Surd]) -> Vec<Surd> {
    let Some((poly, variable)) = cleared(coeffs).filter(|_| coeffs.len() > 3) else {
        return unfactored_roots(coeffs);
    };
    let of_factor = |(factor, exponent): (MultiPoly, usize)| {
        std::iter::repeat_n(irreducible_roots(&factor, variable), exponent).flatten()
    };
    poly.factor().into_iter().flat_map(of_factor).collect()
}

/// The same for an irreducible polynomial, in one of its variables.
pub(super) fn irreducible_roots(poly: &MultiPoly, variable: usize) -> Vec<Surd> {
    let degree = poly.degree(variable).unwrap_or(0);
    // The derivative of g(h) is g′(h)·h′, so this turns nearly all polynomials away at little cost.
    let is_hopeless = || match &poly.derivative(variable).factor()[..] {
        [(_, 1)] => true,
        factors => factors.is_empty(),
    };
    if degree == 0 || degree > MOST_DEGREE || degree > 4 && is_hopeless() {
        return Vec::new();
    }
    unfactored_roots(&Vec::from_iter(
        poly.coeffs(variable).into_iter().map(Surd::from),
    ))
}

/// A multiple of the polynomial without denominators, and its new variable, if it has no radicals.
fn cleared(coeffs: &[Surd]) -> Option<(MultiPoly, usize)> {
    let numerators: Vec<_> = (coeffs.iter().map(Surd::plain_numerator)).collect::<Option<_>>()?;
    let multiple = coeffs.iter().fold(MultiPoly::one(), |multiple, c| {
        multiple.exact_div(&multiple.gcd(&c.denominator)) * &c.denominator
    });
    let scaled = numerators.into_iter().zip(coeffs);
    let scaled = Vec::from_iter(scaled.map(|(n, c)| n * multiple.exact_div(&c.denominator)));
    let last = scaled.iter().filter_map(MultiPoly::main_variable).max();
    let variable = last.map_or(0, |v| v + 1);
    Some((MultiPoly::from_coeffs(variable, scaled), variable))
}

fn unfactored_roots(coeffs: &[Surd]) -> Vec<Surd> {
    let scale = coeffs.last().and_then(Surd::inverse);
    let monic = scale.and_then(|scale| {
        let (_, lower) = coeffs.split_last()?;
        let lower = lower.iter().map(|c| (c * &scale).bounded());
        lower.chain([Some(Surd::integer(1))]).collect()
    });
    monic.map_or(Vec::new(), |f: Vec<_>| monic_roots(&f))
}

fn monic_roots(f: &[Surd]) -> Vec<Surd> {
    let degree = f.len() - 1;
    if degree < 2 {
        return f[..degree].iter().map(|c| -c).collect();
    }
    let shift = &f[degree - 1] * &Surd::ratio(1, degree);
    let shifted = |roots: Vec<Surd>| Vec::from_iter(roots.iter().map(|root| root - &shift));
    if let Some(c) = binomial(f, &shift) {
        return shifted(c.roots(degree as u32));
    }
    let composed = |inner: usize| {
        let (g, mut h) = decomposition(f, inner)?;
        let preimages = |value: Surd| {
            h[0] = -&value;
            roots(&h)
        };
        let found = Vec::from_iter(roots(&g).into_iter().flat_map(preimages));
        (!found.is_empty()).then_some(found)
    };
    let inner_degrees = (2..degree).rev().filter(|&d| degree.is_multiple_of(d));
    let found = inner_degrees.filter_map(composed).next();
    (found.or_else(|| quartic(f, &shift).map(shifted))).unwrap_or_default()
}

/// The c with f = (x + `shift`)ⁿ − c.
fn binomial(f: &[Surd], shift: &Surd) -> Option<Surd> {
    let (degree, mut term) = (f.len() - 1, Surd::integer(1));
    for k in 1..=degree {
        term = &(&term * shift) * &Surd::ratio(degree - k + 1, k);
        (k == degree || term == f[degree - k]).then_some(())?;
    }
    Some(&term - &f[0])
}

/// Monic g and h with f = g(h) and h(0) = 0, where h has the degree `inner`.
///
/// If g has the degree r, the series of f^(1/r) in 1/x is h + c + O(x^−inner).
fn decomposition(f: &[Surd], inner: usize) -> Option<(Vec<Surd>, Vec<Surd>)> {
    let (degree, zero) = (f.len() - 1, Surd::integer(0));
    let (outer, mut series) = (degree / inner, vec![Surd::integer(1)]);
    for k in 1..=inner + 1 {
        let term = |j: usize| {
            let weight = Surd::ratio(j as i64 - (outer * (k - j)) as i64, outer * k);
            &(&f[degree - j] * &series[k - j]) * &weight
        };
        series.push(
            (1..=k)
                .fold(zero.clone(), |sum, j| &sum + &term(j))
                .bounded()?,
        );
    }
    series[inner + 1].is_zero().then_some(())?;
    let upper = series.into_iter().take(inner).rev();
    let h = Vec::from_iter([zero].into_iter().chain(upper));
    // The digits of f in the base h, each of which must be a constant.
    let (mut rest, mut g) = (f.to_vec(), Vec::new());
    while rest.len() > 1 {
        for top in (inner..rest.len()).rev() {
            for (j, c) in h[..inner].iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                rest[top - inner + j] = (&rest[top - inner + j] - &(&rest[top] * c)).bounded()?;
            }
        }
        rest[1..inner].iter().all(Surd::is_zero).then_some(())?;
        g.extend(rest.drain(..inner).next());
    }
    g.extend(rest);
    Some((g, h))
}

/// The roots t = x + `shift` of a quartic t⁴ + pt² + qt + r.
///
/// If s² is a root of z³ + 2pz² + (p² − 4r)z − q², then (2t − s)² = −s² − 2p − 2q/s for two of them.
fn quartic(f: &[Surd], shift: &Surd) -> Option<Vec<Surd>> {
    let mut depressed = <&[Surd; 5]>::try_from(f).ok()?.clone();
    for (_, j) in itertools::iproduct!(0..4, (0..4).rev()).filter(|(i, j)| j >= i) {
        depressed[j] = &depressed[j] - &(shift * &depressed[j + 1]);
    }
    let ([r, q, p, _, one], two) = (depressed, Surd::integer(2));
    let linear = &(&p * &p) - &(&r * &Surd::integer(4));
    let (resolvent, z) = cleared(&[-&(&q * &q), linear, &p * &two, one])?;
    let with_square = |square: Surd| {
        let mut found = Vec::new();
        for s in square.roots(2) {
            let radicand = &(&(&p + &(&q * &s.inverse()?)) * &-&two) - &square;
            let roots = radicand.roots(2);
            found.extend(roots.iter().map(|root| &(&s + root) * &Surd::ratio(1, 2)));
        }
        (found.len() == 4).then_some(found)
    };
    let factors = resolvent.factor();
    let lines = factors.iter().filter(|(f, _)| f.degree(z) == Some(1));
    let squares = lines.flat_map(|(line, _)| irreducible_roots(line, z));
    (squares.filter_map(with_square)).min_by_key(|all| all.iter().map(Surd::cost).sum::<usize>())
}
