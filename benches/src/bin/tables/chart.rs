//! The times of a table as an SVG chart with a logarithmic axis.

use crate::report::{Cell, Curves, Table};

const LEFT: f64 = 70.0;
const RIGHT: f64 = 640.0;
const TOP: f64 = 50.0;
const BOTTOM: f64 = 440.0;
const COLOURS: [&str; 7] = [
    "#0072b2", "#56b4e9", "#009e73", "#d55e00", "#cc79a7", "#e69f00", "#7f3c8d",
];
const GREYS: [&str; 5] = ["#000000", "#444444", "#777777", "#999999", "#bbbbbb"];
const DASHES: [&str; 5] = ["9 4", "2 3", "9 3 2 3", "5 5", "14 4"];

struct Curve<'a> {
    name: &'a str,
    cells: Vec<&'a Cell>,
}

/// The chart of `table`, if it has one and a time to show.
pub fn svg(table: &Table) -> Option<String> {
    let (direction, axis) = table.chart?;
    let (ticks, curves) = curves(table, direction);
    let powers = || {
        curves
            .iter()
            .flat_map(|c| &c.cells)
            .filter_map(|c| Some(c.seconds()?.log10()))
    };
    let low = powers().reduce(f64::min)?.floor();
    let high = powers().reduce(f64::max)?.ceil().max(low + 1.0);
    let x = |i: usize| LEFT + (RIGHT - LEFT) * (i as f64 + 0.5) / ticks.len() as f64;
    let y = |power: f64| BOTTOM - (BOTTOM - TOP) * (power - low) / (high - low);

    let mut svg = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 940 500' width='940' height='500' \
         font-family='sans-serif' font-size='13'>\n<rect width='940' height='500' fill='white'/>\n",
    );
    svg += &label(LEFT, 28.0, "font-size='16' font-weight='bold'", table.title);
    svg += &label(
        (LEFT + RIGHT) / 2.0,
        BOTTOM + 46.0,
        "text-anchor='middle'",
        axis,
    );
    for power in low as i32..=high as i32 {
        let height = y(power.into());
        svg += &format!("<path d='M{LEFT} {height:.1}H{RIGHT}' stroke='#e3e3e3'/>\n");
        svg += &label(
            LEFT - 8.0,
            height + 4.0,
            "text-anchor='end'",
            &decade(power),
        );
    }
    for (i, tick) in ticks.iter().enumerate() {
        svg += &label(x(i), BOTTOM + 22.0, "text-anchor='middle'", tick);
    }
    let mut published = 0;
    for (index, curve) in curves.iter().enumerate() {
        let (colour, dashes) = if matches!(curve.cells[0], Cell::Published(_)) {
            published += 1;
            (
                GREYS[(published - 1) % GREYS.len()],
                DASHES[(published - 1) % DASHES.len()],
            )
        } else {
            (COLOURS[(index - published) % COLOURS.len()], "none")
        };
        let stroke =
            format!("fill='none' stroke='{colour}' stroke-width='2' stroke-dasharray='{dashes}'");
        let mut points = String::new();
        for (i, cell) in curve.cells.iter().enumerate() {
            if let Some(seconds) = cell.seconds() {
                let (x, y) = (x(i), y(seconds.log10()));
                points += &format!("{x:.1},{y:.1} ");
                svg += &format!("<circle cx='{x:.1}' cy='{y:.1}' r='3.5' fill='{colour}'/>\n");
            }
        }
        let key = TOP + 24.0 * index as f64;
        svg += &format!("<polyline points='{points}' {stroke}/>\n");
        svg += &format!("<path d='M{} {key}h40' {stroke}/>\n", RIGHT + 20.0);
        svg += &label(RIGHT + 68.0, key + 4.0, "", curve.name);
    }
    if published > 0 {
        let key = TOP + 24.0 * curves.len() as f64 + 12.0;
        svg += &label(
            RIGHT + 20.0,
            key,
            "fill='#555'",
            "Dashed: published, from other hardware.",
        );
    }
    Some(svg + "</svg>\n")
}

/// The labels of the horizontal axis, and the lines of the table that hold a time.
fn curves(table: &Table, direction: Curves) -> (Vec<&str>, Vec<Curve<'_>>) {
    let columns: Vec<&str> = table.headings[1..].iter().map(String::as_str).collect();
    let rows: Vec<&str> = table.rows.iter().map(|row| row.0.as_str()).collect();
    let (names, ticks) = if direction == Curves::Rows {
        (rows, columns)
    } else {
        (columns, rows)
    };
    let cell = |curve: usize, tick: usize| match direction {
        Curves::Rows => &table.rows[curve].1[tick],
        Curves::Columns => &table.rows[tick].1[curve],
    };
    let curves = (names.iter().enumerate())
        .map(|(i, name)| Curve {
            name,
            cells: (0..ticks.len()).map(|j| cell(i, j)).collect(),
        })
        .filter(|curve| curve.cells.iter().any(|cell| cell.seconds().is_some()))
        .collect();
    (ticks, curves)
}

fn decade(power: i32) -> String {
    let (unit, shift) = match power {
        ..-3 => ("µs", 6),
        -3..0 => ("ms", 3),
        0.. => ("s", 0),
    };
    format!("{} {unit}", 10_f64.powi(power + shift))
}

fn label(x: f64, y: f64, style: &str, text: &str) -> String {
    let text = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('`', "");
    format!("<text x='{x:.1}' y='{y:.1}' {style}>{text}</text>\n")
}
