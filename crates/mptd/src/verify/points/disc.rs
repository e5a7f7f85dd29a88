//! Discs in the complex plane, in fixed point: the check's own ball arithmetic.

use poly_core::{Integer, MultiPoly, Rational};

/// The numbers within `radius` of re + im i, where all three count units of 2^-precision.
#[derive(Clone, Debug, Default)]
pub(super) struct FixedDisc {
    re: Integer,
    im: Integer,
    radius: Integer,
}

/// A closed disc with a rational centre and radius.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct RationalDisc {
    pub(super) re: Rational,
    pub(super) im: Rational,
    pub(super) radius: Rational,
}

impl RationalDisc {
    pub(super) fn conjugate(&self) -> Self {
        let im = -self.im.clone();
        Self { im, ..self.clone() }
    }

    fn is_within(&self, other: &Self, distance: Rational) -> bool {
        let across = Rational::from(&self.re - &other.re).abs();
        across <= distance
            && across.square() + Rational::from(&self.im - &other.im).square() <= distance.square()
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        self.is_within(other, (&self.radius + &other.radius).into())
    }

    pub(super) fn contains(&self, other: &Self) -> bool {
        self.is_within(other, (&self.radius - &other.radius).into())
    }
}

impl FixedDisc {
    /// Rounding the centre down moves it by less than two units.
    pub(super) fn around(disc: &RationalDisc, precision: u32) -> Self {
        let units = |value: &Rational| {
            Rational::from(value << precision)
                .floor()
                .into_numer_denom()
                .0
        };
        Self {
            re: units(&disc.re),
            im: units(&disc.im),
            radius: units(&disc.radius) + 3,
        }
    }

    pub(super) fn with_radius(self, radius: Integer) -> Self {
        Self { radius, ..self }
    }

    pub(super) fn radius(&self) -> &Integer {
        &self.radius
    }

    pub(super) fn conjugate(&self) -> Self {
        let im = -self.im.clone();
        Self { im, ..self.clone() }
    }

    /// A bound on the modulus of the centre.
    fn size(&self) -> Integer {
        (&*self.re.as_abs() + &*self.im.as_abs()).into()
    }

    /// A bound on the modulus of every number in the disc.
    pub(super) fn upper(&self) -> Integer {
        self.size() + &self.radius
    }

    /// A positive lower bound on the modulus, unless the disc is near zero.
    pub(super) fn lower(&self) -> Option<Integer> {
        let bound = self.re.clone().abs().max(self.im.clone().abs()) - &self.radius;
        bound.is_positive().then_some(bound)
    }

    /// The sign of a real number in the disc, unless the disc is near zero.
    pub(super) fn is_positive(&self) -> Option<bool> {
        (*self.re.as_abs() > self.radius).then(|| self.re.is_positive())
    }

    /// False proves that the discs are disjoint.
    pub(super) fn may_meet(&self, other: &Self) -> bool {
        let reach = Integer::from(&self.radius + &other.radius);
        Integer::from(&self.re - &other.re).abs() <= reach
            && Integer::from(&self.im - &other.im).abs() <= reach
    }

    pub(super) fn to_rational(&self, precision: u32) -> RationalDisc {
        let value = |units: &Integer| Rational::from(units) >> precision;
        RationalDisc {
            re: value(&self.re),
            im: value(&self.im),
            radius: value(&self.radius),
        }
    }

    fn times(&self, other: &Self, precision: u32) -> Self {
        let spread = self.upper() * &other.radius + other.size() * &self.radius;
        Self {
            re: (Integer::from(&self.re * &other.re) - &self.im * &other.im) >> precision,
            im: (Integer::from(&self.re * &other.im) + &self.im * &other.re) >> precision,
            radius: (spread >> precision) + 3,
        }
    }
}

/// A disc for each of some first variables, with the powers of each that were needed so far.
pub(super) struct Polydisc {
    /// From the first power on.
    powers: Vec<Vec<FixedDisc>>,
    precision: u32,
}

impl Polydisc {
    pub(super) fn new(discs: impl IntoIterator<Item = FixedDisc>, precision: u32) -> Self {
        let powers = discs.into_iter().map(|disc| vec![disc]).collect();
        Self { powers, precision }
    }

    /// Gives a variable its disc, and drops those of greater variables.
    pub(super) fn set(&mut self, variable: usize, disc: FixedDisc) {
        self.powers.truncate(variable);
        self.powers.push(vec![disc]);
    }

    pub(super) fn discs(&self) -> impl Iterator<Item = &FixedDisc> {
        self.powers.iter().map(|powers| &powers[0])
    }

    /// A disc that holds all values of a polynomial on the polydisc.
    pub(super) fn values(&mut self, poly: &MultiPoly) -> FixedDisc {
        let precision = self.precision;
        for (powers, degree) in self.powers.iter_mut().zip(poly.degrees()) {
            // Halving the exponent keeps the error from growing with each factor.
            for k in powers.len() + 1..=degree {
                powers.push(powers[k / 2 - 1].times(&powers[k - k / 2 - 1], precision));
            }
        }
        let mut sum = FixedDisc::default();
        for (exponents, c) in poly.terms() {
            let factors = exponents.iter().zip(&self.powers).filter(|&(&e, _)| e > 0);
            let factors = factors.map(|(&e, powers)| &powers[e as usize - 1]);
            let times = |product: Option<FixedDisc>, factor: &FixedDisc| {
                Some(product.map_or_else(|| factor.clone(), |p| p.times(factor, precision)))
            };
            let Some(monomial) = factors.fold(None, times) else {
                sum.re += Integer::from(c << precision);
                continue;
            };
            sum.re += c * &monomial.re;
            sum.im += c * &monomial.im;
            sum.radius += &*c.as_abs() * &monomial.radius;
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exact_value_at_a_point_of_the_discs_is_enclosed() {
        for seed in poly_core::internal::seeds(200) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let term = |_| ([rng.u32(..9), rng.u32(..4)], rng.i32(-99..99).into());
            let poly = MultiPoly::from_terms((0..4).map(term));
            let mut number = || Rational::from((rng.i32(-30..30), 13));
            let centres = [(); 2].map(|()| [number(), number()]);
            // The point is on the boundary of each disc.
            let radius = Rational::from((5, rng.u32(50..5000)));
            let discs = centres.clone().map(|[re, im]| RationalDisc {
                re: re + radius.clone() * 3 / 5,
                im: im - radius.clone() * 4 / 5,
                radius: radius.clone(),
            });
            let mut exact = RationalDisc::default();
            for (exponents, c) in poly.terms() {
                let factors = exponents.iter().zip(&centres);
                let factors = factors.flat_map(|(&e, z)| std::iter::repeat_n(z, e as usize));
                let [re, im] = factors.fold([c.into(), Rational::new()], |[a, b], [c, d]| {
                    [a.clone() * c - b.clone() * d, a * d + b * c]
                });
                (exact.re, exact.im) = (exact.re + re, exact.im + im);
            }
            let precision = rng.u32(2..40);
            let discs = discs.iter().map(|disc| FixedDisc::around(disc, precision));
            let found = Polydisc::new(discs, precision).values(&poly);
            assert!(found.to_rational(precision).contains(&exact), "seed {seed}");
        }
    }
}
