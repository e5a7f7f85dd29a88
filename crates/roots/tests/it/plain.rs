//! Plain twins in exact arithmetic, and the checks that use them.

use mptd_roots::{Integer, Rational, Root, UniPoly, complex_roots, real_roots};

pub fn poly(coeffs: &[i64]) -> UniPoly {
    UniPoly::new(coeffs.iter().map(|&c| c.into()).collect())
}

pub fn product(factors: impl IntoIterator<Item = UniPoly>) -> UniPoly {
    factors.into_iter().fold(UniPoly::one(), |a, b| a * b)
}

/// Sturm's sequence, scaled by positive numbers.
pub struct Sturm(Vec<UniPoly>);

impl Sturm {
    pub fn new(p: &UniPoly) -> Self {
        let mut chain = vec![p.clone(), p.derivative()];
        while let [.., a, b] = &chain[..]
            && !b.is_constant()
        {
            let rest = a.pseudo_div_rem(&b.primitive()).unwrap().1;
            let content = UniPoly::constant(rest.content().abs());
            chain.push(-rest.checked_div(&content).unwrap());
        }
        Self(chain)
    }

    /// The number of roots in (low, high].
    pub fn count(&self, low: &Rational, high: &Rational) -> usize {
        let changes = |x| {
            let signs = self.0.iter().map(|p| p.evaluate(x).cmp0());
            let signs: Vec<_> = signs.filter(|sign| sign.is_ne()).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        };
        changes(low) - changes(high)
    }
}

/// |p(z)|^2.
fn squared_value(p: &UniPoly, (x, y): &(Rational, Rational)) -> Rational {
    let scale = x.denom().clone().lcm(y.denom());
    let [a, b] = [x, y].map(|part| (part.clone() * &scale).into_numer_denom().0);
    let (mut re, mut im, mut power) = (Integer::new(), Integer::new(), Integer::from(1));
    for c in p.coeffs().iter().rev() {
        power *= &scale;
        (re, im) = (re.clone() * &a - &im * &b + c * &power, re * &b + &im * &a);
    }
    Rational::from((re.square() + im.square(), power.square()))
}

fn squared_distance(a: &(Rational, Rational), b: &(Rational, Rational)) -> Rational {
    (a.0.clone() - &b.0).square() + (a.1.clone() - &b.1).square()
}

/// Checks the real roots of a squarefree polynomial against Sturm's theorem.
pub fn check_real(p: &UniPoly, bits: u32, name: &str) -> Vec<Root> {
    let (sturm, mut roots) = (Sturm::new(p), real_roots(p).unwrap());
    let largest = p.coeffs().iter().map(|c| c.clone().abs()).max().unwrap();
    let bound = Rational::from(largest + 1);
    assert_eq!(roots.len(), sturm.count(&-bound.clone(), &bound), "{name}");
    for round in [0, bits] {
        let mut previous = None;
        for root in &mut roots {
            root.refine(round);
            let (middle, radius) = (root.center().0, root.radius());
            assert!(radius <= middle.clone().abs() >> round, "{name}");
            let (low, high) = (middle.clone() - &radius, middle + radius);
            match root.exact() {
                Some(value) => assert_eq!(p.evaluate(value), 0, "{name}"),
                None => assert_eq!(sturm.count(&low, &high), 1, "{name}"),
            }
            assert!(previous < Some(low), "{name}");
            previous = Some(high);
        }
    }
    roots
}

/// Checks all roots of a squarefree polynomial: the discs are disjoint, and each holds a change of
/// sign, or the disc of radius n |p / p'| about a far better centre.
pub fn check_complex(p: &UniPoly, bits: u32, name: &str) -> Vec<Root> {
    let (degree, slope) = (p.degree().unwrap(), p.derivative());
    let mut roots = complex_roots(p).unwrap();
    assert_eq!(roots.len(), degree, "{name}");
    let discs: Vec<_> = roots.iter().map(|r| (r.center(), r.radius())).collect();
    for (i, (a, r)) in discs.iter().enumerate() {
        for (b, s) in &discs[..i] {
            assert!(squared_distance(a, b) > (r.clone() + s).square(), "{name}");
        }
    }
    for (root, first) in roots.iter_mut().zip(discs) {
        root.refine(bits);
        let (centre, radius) = (root.center(), root.radius());
        assert_eq!(root.is_real(), centre.1.clone().abs() <= radius, "{name}");
        let square = squared_distance(&centre, &Default::default());
        assert!(
            radius.clone().square() <= square.clone() >> (2 * bits),
            "{name}"
        );
        if radius == 0 {
            assert_eq!(squared_value(p, &centre), 0, "{name}");
            continue;
        }
        if root.is_real() {
            let [low, high] = [centre.0.clone() - &radius, centre.0 + radius];
            assert!(p.evaluate(&low) * p.evaluate(&high) < 0, "{name}");
            continue;
        }
        let ratio = square / radius.clone().square();
        let mut better = root.clone();
        better.refine(ratio.ceil().numer().significant_bits() / 2 + 48);
        let z = better.center();
        let reach = squared_value(p, &z) / squared_value(&slope, &z) * degree * degree;
        for (centre, radius) in [first, (centre, radius)] {
            let margin = radius.clone() >> 30u32;
            assert!(reach <= margin.clone().square(), "{name}");
            assert!(
                squared_distance(&z, &centre) <= (radius - margin).square(),
                "{name}"
            );
        }
    }
    roots
}
