//! A curve's answer as JSON. Names and polynomials hold nothing that needs an escape.

use std::fmt::{self, Display};

use itertools::Itertools;
use mptd_curve::{End, Graph, Passage, Singularity};

use super::Curve;

fn list(items: impl IntoIterator<Item: Display>) -> String {
    format!("[{}]", items.into_iter().format(", "))
}

fn quoted(text: impl Display) -> String {
    format!("\"{text}\"")
}

fn or_null(value: Option<impl Display>) -> String {
    value.map_or("null".into(), |value| value.to_string())
}

impl Curve {
    pub(super) fn write_json(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, degree) = (list(self.variables.iter().map(quoted)), self.degree);
        write!(
            f,
            r#"{{"schema": 1, "variables": {names}, "degree": {degree}"#
        )?;
        if !self.repeated_factors.is_empty() {
            let factors = self.repeated_factors.iter().map(|(factor, exponent)| {
                let factor = factor.display(&self.variables);
                format!(r#"{{"multiplicity": {exponent}, "polynomial": "{factor}"}}"#)
            });
            write!(f, r#", "repeated_factors": {}"#, list(factors))?;
        }
        if let Some([components, genus]) = self.components_and_genus {
            write!(
                f,
                r#", "complex_components": {components}, "genus": {genus}"#
            )?;
        }
        if let Some(classes) = &self.singular_points {
            let classes = classes.iter().map(|class| self.class(class));
            write!(f, r#", "singular_points": {}"#, list(classes))?;
        }
        if let Some(real) = &self.real {
            write!(f, r#", "real": {}"#, graph(real))?;
        }
        f.write_str("}")
    }

    fn class(&self, class: &Singularity) -> String {
        let shown = class.polynomials().iter();
        format!(
            "{{\"count\": {}, \"at_infinity\": {}, \"polynomials\": {}, \"multiplicity\": {}, \
             \"milnor\": {}, \"tjurina\": {}, \"delta\": {}, \"branches\": {}, \"type\": {}}}",
            class.count(),
            class.is_at_infinity(),
            list(shown.map(|poly| quoted(poly.display(&self.variables)))),
            class.multiplicity(),
            class.milnor(),
            class.tjurina(),
            class.delta(),
            class.branches(),
            or_null(class.name().map(quoted)),
        )
    }
}

fn graph(graph: &Graph) -> String {
    let vertices = graph.vertices().iter().map(|vertex| {
        format!(
            r#"{{"point": {}, "multiplicity": {}, "type": {}}}"#,
            list(vertex.point().iter().map(|coordinate| coordinate.json())),
            vertex.multiplicity(),
            or_null(vertex.name().map(quoted)),
        )
    });
    let edges = (graph.edges().iter()).map(|edge| list(edge.vertices().map(or_null)));
    let cuts = graph.cuts().iter().enumerate().map(|(index, cut)| {
        let passages = cut.passages().iter().map(|passage| match passage {
            Passage::Vertex(vertex) => format!(r#"{{"vertex": {vertex}}}"#),
            Passage::Edge(edge) => format!(r#"{{"edge": {edge}}}"#),
        });
        let [down, up] = [End::Down(index), End::Up(index)]
            .map(|end| list((graph.edges().iter()).positions(|edge| edge.ends().contains(&end))));
        format!(
            r#"{{"x": {}, "line": {}, "down": {down}, "passages": {}, "up": {up}}}"#,
            cut.x().json(),
            cut.is_line(),
            list(passages),
        )
    });
    format!(
        r#"{{"components": {}, "vertices": {}, "edges": {}, "cuts": {}, "strips": {}}}"#,
        graph.components(),
        list(vertices),
        list(edges),
        list(cuts),
        list(graph.strips().iter().map(list)),
    )
}

/// The same keys and values as [`Format::Json`](crate::Format::Json).
#[cfg(feature = "serde")]
impl serde::Serialize for Curve {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = fmt::from_fn(|f| self.write_json(f)).to_string();
        let value = serde_json::from_str::<serde_json::Value>(&text);
        value
            .map_err(serde::ser::Error::custom)?
            .serialize(serializer)
    }
}
