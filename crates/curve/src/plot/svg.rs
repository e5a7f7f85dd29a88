//! The picture as SVG.

use poly_core::Rational;

use super::layout::{Pixel, place_labels, simplify};
use super::legend;
use super::trace::Trace;
use super::window::{Viewport, aspect, fraction, ticks};

/// The longer side of the frame, and the margin around it, in pixels.
const SIDE: f64 = 560.0;
const MARGIN: f64 = 24.0;
/// The height of a line of the legend, and the width of a character, generously.
const LINE: f64 = 22.0;
const CHARACTER: f64 = 8.4;

/// Keeps a label legible where curves pass under it.
const HALO: &str = r##" stroke="#fff" stroke-width="3" paint-order="stroke""##;

/// How a curve is drawn. The colours stay distinct under colour blindness.
#[derive(Clone, Copy)]
pub struct Pen {
    colour: &'static str,
    width: f64,
    dashes: &'static str,
}

impl Pen {
    const FIRST: Self = Self::solid("#0072b2", 2.2);
    const SECOND: Self = Self::solid("#e69f00", 1.6);
    /// For a curve with the picture to itself.
    pub const ONLY: Self = Self::solid(Self::FIRST.colour, 1.6);
    /// Drawn over the other curves, so that the colours alternate.
    pub const COMMON: Self = Self {
        dashes: r#" stroke-dasharray="5 9""#,
        ..Self::FIRST
    };

    /// The pen of the equation at `index`.
    pub fn nth(index: usize) -> Self {
        const OTHERS: [&str; 5] = ["#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
        let other = |i: usize| Self::solid(OTHERS[i % OTHERS.len()], Self::SECOND.width);
        index.checked_sub(1).map_or(Self::FIRST, other)
    }

    const fn solid(colour: &'static str, width: f64) -> Self {
        let dashes = "";
        Self {
            colour,
            width,
            dashes,
        }
    }

    /// A repeated factor gets a wide, pale band under its line.
    fn draw(self, shape: &str, repeated: bool) -> String {
        let Self {
            colour,
            width,
            dashes,
        } = self;
        let path = |style: String| format!("<path stroke=\"{colour}\" {style} d=\"{shape}\"/>\n");
        let band = repeated.then(|| path(r#"stroke-width="9" opacity="0.28""#.into()));
        band.unwrap_or_default() + &path(format!(r#"stroke-width="{width}"{dashes}"#))
    }

    fn ring(self, [x, y]: Pixel) -> String {
        let (colour, width) = (self.colour, self.width);
        format!(
            "<circle class=\"isolated\" cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"6\" stroke=\"{colour}\" \
             stroke-width=\"{width}\" fill=\"{colour}\" fill-opacity=\"0.4\"/>\n"
        )
    }

    /// The mark of a component that is too small to see.
    fn diamond(self, [x, y]: Pixel) -> String {
        let (colour, top) = (self.colour, y - 7.0);
        format!(
            "<path class=\"small\" stroke=\"{colour}\" stroke-width=\"1.4\" fill=\"none\" \
             d=\"M{x:.2} {top:.2}l7 7-7 7-7-7z\"/>\n"
        )
    }
}

/// One curve, and its line in the legend.
pub struct Drawing {
    pub pen: Pen,
    pub caption: String,
    pub traces: Vec<Trace>,
}

/// A real point: where it lies in the unit square, its label, and the text shown on hovering.
pub struct Mark {
    pub at: [f64; 2],
    pub label: String,
    pub title: String,
}

/// All that is shown.
pub struct Picture {
    pub window: Viewport,
    pub variables: [String; 2],
    pub drawings: Vec<Drawing>,
    pub marks: Vec<Mark>,
    /// What the marks are.
    pub summary: String,
    /// Further lines of the legend.
    pub notes: Vec<String>,
}

/// Text that is safe in XML. Characters that XML forbids become U+FFFD.
fn escape(text: &str) -> String {
    let mut safe = String::new();
    for c in text.chars() {
        match c {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => safe.push('\u{fffd}'),
            _ => safe.push(c),
        }
    }
    safe
}

fn text([x, y]: Pixel, style: &str, words: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\"{style}>{}</text>\n",
        escape(words)
    )
}

fn polyline(path: &[Pixel]) -> String {
    let points: Vec<_> = path.iter().map(|[x, y]| format!("{x:.2} {y:.2}")).collect();
    format!("M{}", points.join(" "))
}

fn dot([x, y]: Pixel, inner: &str) -> String {
    format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"3.8\" stroke=\"#fff\">{inner}</circle>\n")
}

/// Where the window lies on the page.
struct Frame {
    left: f64,
    width: f64,
    height: f64,
}

impl Frame {
    fn pixel(&self, [s, t]: [f64; 2]) -> Pixel {
        [self.left + s * self.width, MARGIN + (1.0 - t) * self.height]
    }

    fn rectangle(&self, style: &str) -> String {
        let Self {
            left,
            width,
            height,
        } = self;
        format!(r#"<rect x="{left}" y="{MARGIN}" width="{width}" height="{height}"{style}/>"#)
    }
}

fn longest(ticks: &[(Rational, String)]) -> f64 {
    let lengths = ticks.iter().map(|tick| tick.1.chars().count());
    lengths.max().unwrap_or(0) as f64 * CHARACTER
}

impl Picture {
    pub fn to_svg(&self) -> String {
        let aspect = Some(aspect(&self.window)).filter(|a| (0.4..=2.5).contains(a));
        let aspect = aspect.unwrap_or(1.0);
        let frame = Frame {
            left: (longest(&ticks(&self.window[1], 10)) + 2.0 * MARGIN).round(),
            width: (SIDE * aspect.min(1.0)).round(),
            height: (SIDE / aspect.max(1.0)).round(),
        };
        let (legend, bottom) = self.legend(frame.left, MARGIN + frame.height + 3.0 * LINE);
        let overhang = (longest(&ticks(&self.window[0], 10)) / 2.0).ceil();
        let (width, height) = (frame.left + SIDE + MARGIN.max(overhang), bottom);
        let frame = Frame {
            left: frame.left + ((SIDE - frame.width) / 2.0).round(),
            ..frame
        };
        let (curves, segments) = self.curves(&frame);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"13\">\n\
             <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
             <clipPath id=\"window\">{}</clipPath>\n{}\
             <g clip-path=\"url(#window)\" fill=\"none\" stroke-linecap=\"round\" \
             stroke-linejoin=\"round\">\n{curves}</g>\n{}{legend}</svg>\n",
            escape(&self.summary),
            frame.rectangle(""),
            self.axes(&frame),
            self.marks(&frame, &segments),
        )
    }

    fn axes(&self, frame: &Frame) -> String {
        let widest = longest(&ticks(&self.window[0], 10));
        let counts = [(frame.width / (widest + 16.0)).clamp(2.0, 10.0) as u32, 10];
        let mut svg = String::new();
        for (axis, range) in self.window.iter().enumerate() {
            let at = |t, s| frame.pixel(if axis == 0 { [t, s] } else { [s, t] });
            for (value, label) in ticks(range, counts[axis]) {
                let t = fraction(&value, range);
                let colour = if value == 0 { "#999" } else { "#ececec" };
                let (line, [x, y]) = (polyline(&[at(t, 0.0), at(t, 1.0)]), at(t, 0.0));
                svg += &format!("<path stroke=\"{colour}\" d=\"{line}\"/>\n");
                svg += &match axis {
                    0 => text([x, y + 18.0], r#" text-anchor="middle""#, &label),
                    _ => text([x - 7.0, y + 4.5], r#" text-anchor="end""#, &label),
                };
            }
        }
        let style = r#" text-anchor="middle" font-style="italic" font-size="15""#;
        let ([x, bottom], [left, y]) = (frame.pixel([0.5, 0.0]), frame.pixel([0.0, 0.5]));
        let left = left - longest(&ticks(&self.window[1], 10)) - MARGIN;
        let turned = format!(r#"{style} transform="rotate(-90 {left:.1} {y:.1})""#);
        let is_short = self.variables[1].chars().count() <= 2;
        svg += &text([x, bottom + 38.0], style, &self.variables[0]);
        svg += &text(
            [left, y],
            if is_short { style } else { &turned },
            &self.variables[1],
        );
        svg + &frame.rectangle(r##" fill="none" stroke="#444""##) + "\n"
    }

    /// The curves, and their segments for the labels to avoid.
    fn curves(&self, frame: &Frame) -> (String, Vec<[Pixel; 2]>) {
        let (mut svg, mut segments) = (String::new(), Vec::new());
        for Drawing { pen, traces, .. } in &self.drawings {
            for trace in traces {
                let mut shape = String::new();
                for path in &trace.paths {
                    let path = simplify(&Vec::from_iter(path.iter().map(|&p| frame.pixel(p))));
                    segments.extend(path.array_windows::<2>());
                    shape += &polyline(&path);
                }
                if !shape.is_empty() {
                    svg += &pen.draw(&shape, trace.multiplicity > 1);
                }
                svg.extend(trace.isolated.iter().map(|&p| pen.ring(frame.pixel(p))));
                svg.extend(trace.small.iter().map(|&p| pen.diamond(frame.pixel(p))));
            }
        }
        (svg, segments)
    }

    fn marks(&self, frame: &Frame, segments: &[[Pixel; 2]]) -> String {
        let points: Vec<_> = self.marks.iter().map(|mark| frame.pixel(mark.at)).collect();
        let lengths = self.marks.iter().map(|mark| mark.label.chars().count());
        let widths: Vec<_> = lengths.map(|count| count as f64 * CHARACTER).collect();
        let labels = place_labels(&points, &widths, segments);
        let mut svg =
            String::from("<g class=\"solutions\" text-anchor=\"middle\" font-weight=\"bold\">\n");
        for ((mark, point), [x, y]) in self.marks.iter().zip(points).zip(labels) {
            svg += &dot(point, &format!("<title>{}</title>", escape(&mark.title)));
            if !mark.label.is_empty() {
                svg += &text([x, y + 4.5], HALO, &mark.label);
            }
        }
        svg + "</g>\n"
    }

    /// The legend from the height `y` down, and where it ends.
    fn legend(&self, left: f64, mut y: f64) -> (String, f64) {
        let mut svg = String::from("<g class=\"legend\">\n");
        let mut entry = |sample: &dyn Fn(f64) -> String, caption: &str| {
            svg += &(sample(y - 4.5) + &text([left + 42.0, y], "", caption));
            y += LINE;
        };
        let stroke = |y| polyline(&[[left, y], [left + 33.0, y]]);
        for Drawing {
            pen,
            caption,
            traces,
        } in &self.drawings
        {
            let under = |y| Pen::SECOND.draw(&stroke(y), false);
            let under = |y| {
                if pen.dashes.is_empty() {
                    String::new()
                } else {
                    under(y)
                }
            };
            entry(&|y| under(y) + &pen.draw(&stroke(y), false), caption);
            let count = |part: fn(&Trace) -> usize| traces.iter().map(part).sum::<usize>();
            if let Some(remark) = legend::unseen(count(|t| t.components), count(|t| t.outside))
                && !traces.is_empty()
            {
                entry(&|_| String::new(), &remark);
            }
            let repeated: Vec<_> = (traces.iter())
                .filter(|trace| trace.multiplicity > 1 && !trace.paths.is_empty())
                .map(|trace| trace.multiplicity.to_string())
                .collect();
            if !repeated.is_empty() {
                let caption = format!("repeated factor, multiplicity {}", repeated.join(" or "));
                entry(&|y| pen.draw(&stroke(y), true), &caption);
            }
            if traces.iter().any(|trace| !trace.isolated.is_empty()) {
                entry(&|y| pen.ring([left + 16.5, y]), "isolated real point");
            }
            if traces.iter().any(|trace| !trace.small.is_empty()) {
                entry(&|y| pen.diamond([left + 16.5, y]), "oval too small to see");
            }
        }
        entry(&|y| dot([left + 16.5, y], ""), &self.summary);
        (self.notes.iter()).for_each(|note| entry(&|_| String::new(), note));
        (svg + "</g>\n", y)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_in_text_is_escaped() {
        let escaped = super::escape("<a b=\"c\">&\u{1}");
        assert_eq!(escaped, "&lt;a b=&quot;c&quot;&gt;&amp;\u{fffd}");
    }
}
