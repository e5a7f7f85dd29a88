//! The real points of a curve that all the equations share.

use itertools::Itertools;
use poly_core::MultiPoly;

use super::{Coordinate, Solutions, SolveOptions};
use crate::curve::with_solver;
use crate::json::Json;
use crate::{Error, System};

/// What is real of the common curve, and meets the conditions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct RealCurve {
    pub arcs: bool,
    pub isolated_points: Vec<[Coordinate; 2]>,
}

impl RealCurve {
    pub fn json(&self) -> Json<'_> {
        let points = self.isolated_points.iter().map(Json::list);
        Json::object("arcs", self.arcs).with("isolated_points", Json::list(points))
    }

    /// `None` where the `common` factor says it all: when complex solutions count, or when there are
    /// arcs, no isolated points and no conditions.
    pub fn of(
        system: &System,
        common: Option<&MultiPoly>,
        choices: &SolveOptions,
    ) -> Result<Option<Self>, Error> {
        let Some(common) = common.filter(|_| choices.real_only && system.variables().len() == 2)
        else {
            return Ok(None);
        };
        let (arcs, points) = with_solver(system, &choices.options, |solver| {
            solver.real_points(common, system.conditions(), choices.digits)
        })?;
        let is_plain = arcs && points.is_empty() && system.conditions().is_empty();
        let pairs = (points.iter()).map(|p| [0, 1].map(|i| Coordinate::new(&p.coordinates[i])));
        Ok((!is_plain).then(|| Self {
            arcs,
            isolated_points: pairs.collect(),
        }))
    }
}

impl Solutions {
    /// Whether the [common curve](Self::common_factor) holds infinitely many solutions. If only real
    /// ones are asked for, it does so when it has a real arc that meets the conditions.
    ///
    /// ```
    /// use mptd::{Reader, SolveOptions, System};
    ///
    /// let system = System::read_all(&Reader::new(), &["y^2 = x^3 - x^2", "x < 1"])?;
    /// let answer = mptd::solve(&system, &SolveOptions::new())?;
    /// assert!(!answer.has_arcs());
    /// assert_eq!(answer.isolated_points()[0][0].exact(), Some(&0.into()));
    /// # Ok::<(), mptd::Error>(())
    /// ```
    ///
    /// A saved answer with a common factor and no key `real_curve` is taken to have arcs. So is a
    /// common factor in three or more unknowns, whose real points are not examined.
    pub fn has_arcs(&self) -> bool {
        self.common_factor().is_some() && self.real_curve.as_ref().is_none_or(|real| real.arcs)
    }

    /// If only real solutions are asked for, those on the [common curve](Self::common_factor) that
    /// lie on no arc of solutions, by x and then y. They have no finite multiplicity.
    pub fn isolated_points(&self) -> &[[Coordinate; 2]] {
        (self.real_curve.as_ref()).map_or(&[], |real| &real.isolated_points)
    }

    /// The words before and after "the curve c = 0".
    pub(super) fn about_curve(&self) -> [String; 2] {
        let is_decided = !self.real_only || self.real_curve.is_some();
        let count = self.isolated_points().len();
        let (before, proviso, link) = match (self.has_arcs(), count) {
            (true, _) if self.real_only && self.variables().len() > 2 => {
                let proviso = if self.exact.conditional {
                    " and the conditions hold"
                } else {
                    ""
                };
                let after = format!(", wherever it is real{proviso}, which may be nowhere");
                return ["solutions not listed:".into(), after];
            }
            (true, _) if self.exact.conditional && !is_decided => (
                "solutions not listed:",
                ", wherever it is real and the conditions hold",
                "",
            ),
            (true, _) => (
                "infinitely many solutions:",
                ", where the conditions hold",
                "with",
            ),
            (false, 0) => ("no real points on", " where the conditions hold", ""),
            (false, _) => ("no real arcs on", " where the conditions hold", "but"),
        };
        let proviso = if self.exact.conditional { proviso } else { "" };
        let after = match count {
            0 => proviso.into(),
            1 => format!("{proviso}, {link} 1 isolated real point"),
            _ => format!("{proviso}, {link} {count} isolated real points"),
        };
        [before.into(), after]
    }

    /// The common curve in words, and a line for each isolated point.
    pub(super) fn curve_lines(&self, common: &MultiPoly) -> Vec<String> {
        let (curve, [before, after]) = (common.display(self.names()), self.about_curve());
        let points = self.isolated_points().iter().map(|point| {
            let mut values =
                (self.variables().iter().zip(point)).map(|(v, c)| format!("{v} = {c}"));
            format!("  {}", values.join(", "))
        });
        let shape = self.exact.ring.hypersurface();
        let head = format!("{before} the {shape} {curve} = 0{after}");
        [head].into_iter().chain(points).collect()
    }
}
