//! A curve's answer as JSON.

use itertools::Itertools;
use mptd_curve::{End, Graph, Passage, Singularity};

use super::Curve;
use crate::json::Json;

impl Curve {
    pub(super) fn json(&self) -> Json<'_> {
        let factors = self.repeated_factors.iter().map(|(factor, exponent)| {
            let factor = Json::text(factor.display(&self.variables));
            Json::object("multiplicity", *exponent).with("polynomial", factor)
        });
        let classes = self.singular_points.as_ref();
        let classes = classes.map(|all| Json::list(all.iter().map(|class| self.class(class))));
        Json::object("schema", 1)
            .with("variables", Json::texts(&self.variables))
            .with("degree", self.degree)
            .with_any(
                "repeated_factors",
                (factors.len() > 0).then(|| Json::list(factors)),
            )
            .with_any(
                "complex_components",
                self.components_and_genus.map(|pair| pair[0]),
            )
            .with_any("genus", self.components_and_genus.map(|pair| pair[1]))
            .with_any("singular_points", classes)
            .with_any("real", self.real.as_ref().map(graph))
    }

    fn class<'a>(&'a self, class: &'a Singularity) -> Json<'a> {
        let polynomials = class.polynomials().iter();
        Json::object("count", class.count())
            .with("at_infinity", class.is_at_infinity())
            .with(
                "polynomials",
                Json::texts(polynomials.map(|p| p.display(&self.variables))),
            )
            .with("multiplicity", class.multiplicity())
            .with("milnor", class.milnor())
            .with("tjurina", class.tjurina())
            .with("delta", class.delta())
            .with("branches", class.branches())
            .with("type", class.name().map(Json::text))
    }
}

fn graph(graph: &Graph) -> Json<'_> {
    let vertices = graph.vertices().iter().map(|vertex| {
        Json::object("point", Json::list(vertex.point()))
            .with("multiplicity", vertex.multiplicity())
            .with("type", vertex.name().map(Json::text))
    });
    let edges = (graph.edges().iter()).map(|edge| Json::list(edge.vertices()));
    let cuts = graph.cuts().iter().enumerate().map(|(index, cut)| {
        let passages = cut.passages().iter().map(|passage| match *passage {
            Passage::Vertex(vertex) => Json::object("vertex", vertex),
            Passage::Edge(edge) => Json::object("edge", edge),
        });
        let ending = |end| Json::list(graph.edges().iter().positions(|e| e.ends().contains(&end)));
        Json::object("x", cut.x())
            .with("line", cut.is_line())
            .with("down", ending(End::Down(index)))
            .with("passages", Json::list(passages))
            .with("up", ending(End::Up(index)))
    });
    let strips = (graph.strips().iter()).map(|strip| Json::list(strip.iter().copied()));
    Json::object("components", graph.components())
        .with("vertices", Json::list(vertices))
        .with("edges", Json::list(edges))
        .with("cuts", Json::list(cuts))
        .with("strips", Json::list(strips))
}

/// The same keys and values as [`Format::Json`](crate::Format::Json).
#[cfg(feature = "serde")]
impl serde::Serialize for Curve {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json().serialize(serializer)
    }
}
