//! From points modulo a prime to triangular sets: the equiprojectable decomposition of Dahan, Moreno
//! Maza, Schost, Wu and Xie, by power projection as Poteaux and Schost do it.

use poly_core::internal::ModPoly;

use super::points::Points;
use super::tower::Tower;

/// A triangular set T₁, …, Tₙ modulo a prime, with Wₖ for the product of the derivatives of the monic
/// T₁, …, Tₖ in their main variables. Coefficients are in the order of a [`Tower`].
pub(crate) type Triangular = Vec<LevelImage>;

/// One polynomial Tₖ of a [`Triangular`] set.
#[derive(Clone, Debug, Default)]
pub(crate) struct LevelImage {
    pub degree: usize,
    /// The tail of the monic Tₖ, if it was asked for.
    pub monic: Vec<u64>,
    /// The tail of Wₖ₋₁Tₖ, which is Dahan and Schost's form.
    pub scaled: Vec<u64>,
    /// Wₖ, unless the degree is 1.
    pub derivatives: Vec<u64>,
}

impl Points<'_> {
    /// The triangular set of the eliminant and all coordinates, or all but the first if that is t.
    pub fn representation(&self, t_is_first: bool) -> Triangular {
        let (field, count) = (self.field, self.count());
        let slope = self.eliminant().derivative(field);
        let tail = self.eliminant().coeffs()[..count].to_vec();
        let eliminant = LevelImage {
            degree: count,
            monic: tail.clone(),
            scaled: tail,
            derivatives: Vec::from(if count > 1 { slope.coeffs() } else { &[] }),
        };
        let coordinate = |g: &ModPoly| {
            let negated = g.clone().scale(field.neg(1), field);
            LevelImage {
                degree: 1,
                scaled: self.mul(&negated, &slope).into_padded(count),
                monic: negated.into_padded(count),
                derivatives: Vec::new(),
            }
        };
        let coordinates = self.coordinates[usize::from(t_is_first)..].iter();
        [eliminant]
            .into_iter()
            .chain(coordinates.map(coordinate))
            .collect()
    }

    /// The equiprojectable parts, by ascending degrees from the last variable down. The first
    /// `separating` coordinates tell all points apart. `None` for a few unlucky primes.
    pub fn triangular_sets(&self, separating: usize, monic: bool) -> Option<Vec<Triangular>> {
        let mut sets = Vec::new();
        let mut degrees = vec![1; self.coordinates.len()];
        self.split(separating, &mut degrees, &mut |part, degrees| {
            sets.push(part.triangular(degrees, monic)?);
            Some(())
        })?;
        Some(sets)
    }

    /// The same parts, as points.
    pub fn parts(&self, separating: usize) -> Option<Vec<Self>> {
        let (mut parts, mut degrees) = (Vec::new(), vec![1; self.coordinates.len()]);
        self.split(separating, &mut degrees, &mut |part, _| {
            parts.push(part.clone());
            Some(())
        })?;
        Some(parts)
    }

    /// Splits by the fibres along the last of the first `count` coordinates, and so on down. The
    /// `degrees` of the later ones are known.
    fn split(
        &self,
        count: usize,
        degrees: &mut [usize],
        found: &mut dyn FnMut(&Self, &[usize]) -> Option<()>,
    ) -> Option<()> {
        let above: usize = degrees[count..].iter().product();
        if count == 1 || above == self.count() {
            degrees[..count].fill(1);
            degrees[0] = self.count() / above;
            return found(self, degrees);
        }
        let projection = self.random_form(count - 1);
        let fibres = self.values(&projection);
        for (values, size) in &fibres {
            degrees[count - 1] = size.is_multiple_of(above).then_some(size / above)?;
            match fibres.len() {
                1 => self.split(count - 1, degrees, found)?,
                _ => (self.preimage(&projection, values)).split(count - 1, degrees, found)?,
            }
        }
        Some(())
    }

    /// The triangular set of equiprojectable points. Each polynomial comes from the power sums of its
    /// roots, which are functions on the projection below it.
    fn triangular(&self, degrees: &[usize], monic: bool) -> Option<Triangular> {
        let (field, one) = (self.field, ModPoly::one());
        let (mut tower, mut derivatives) = (Tower::new(field), vec![1]);
        let (mut set, mut generators) = (Vec::new(), Vec::new());
        let mut inverse = Some(vec![1]);
        for run in degrees.chunk_by(|&a, &b| a == 1 && b == 1) {
            let (first, degree) = (set.len(), run[0]);
            let above: usize = degrees[first + 1..].iter().product();
            let coordinates = Vec::from_iter(&self.coordinates[first..first + run.len()]);
            if inverse.is_none() && (monic || degree > 1) {
                inverse = Some(tower.inverse(&derivatives)?);
            }
            // A trace over all points counts each point of the projection `above` times.
            let share = field.inv(above as u64);
            if degree == 1 {
                for mut traces in self.traces(&coordinates, &generators) {
                    field.scale_slice(&mut traces, field.neg(share));
                    let scaled = tower.with_traces(&traces);
                    let unscale = inverse.as_ref().filter(|_| monic);
                    set.push(LevelImage {
                        degree,
                        monic: unscale.map_or(Vec::new(), |u| tower.mul(&scaled, u)),
                        scaled,
                        derivatives: Vec::new(),
                    });
                }
                continue;
            }
            generators.push((coordinates[0], degree + 1));
            let mut traces = self.traces(&[&one], &generators).remove(0);
            field.scale_slice(&mut traces, share);
            generators.last_mut()?.1 = degree;
            let sums = Vec::from_iter(
                traces
                    .chunks(tower.size())
                    .flat_map(|t| tower.with_traces(t)),
            );
            let tail =
                tower.with_power_sums(&tower.product(&sums, &inverse.take()?, 0..degree + 1));
            let scaled = tower.product(&tail, &derivatives, 0..degree);
            tower = tower.extended(&tail);
            derivatives = tower.mul(&derivatives, &tower.derivative());
            set.push(LevelImage {
                degree,
                monic: tail,
                scaled,
                derivatives: derivatives.clone(),
            });
        }
        Some(set)
    }
}
