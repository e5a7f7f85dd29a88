//! Tables of measurements, as Markdown and CSV.

/// One entry of a table.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    Count(u64),
    /// A mean over `samples` systems, of the `planned` ones.
    Time {
        seconds: f64,
        samples: usize,
        planned: usize,
    },
    /// Seconds as the paper prints them.
    Published(f64),
    /// A run was stopped after these seconds.
    Over(f64),
    Ratio(f64),
    RatioOver(f64),
    Bytes(f64),
}

/// Which lines of a table are the curves of its chart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Curves {
    Rows,
    Columns,
}

pub struct Table {
    /// The stem of its files.
    pub name: &'static str,
    pub title: &'static str,
    /// The first heading is that of the rows' labels.
    pub headings: Vec<String>,
    pub rows: Vec<(String, Vec<Cell>)>,
    pub note: String,
    /// The curves of the chart, and the name of its horizontal axis.
    pub chart: Option<(Curves, &'static str)>,
}

impl Cell {
    pub fn text(text: &str) -> Self {
        Self::Text(text.to_owned())
    }

    pub fn seconds(&self) -> Option<f64> {
        match *self {
            Self::Time { seconds, .. } | Self::Published(seconds) => Some(seconds),
            _ => None,
        }
    }

    /// How many times longer this took than `other`.
    pub fn over(&self, other: &Self) -> Self {
        match (self, other.seconds()) {
            (Self::Time { seconds, .. }, Some(base)) => Self::Ratio(seconds / base),
            (Self::Over(limit), Some(base)) => Self::RatioOver(limit / base),
            _ => Self::text("-"),
        }
    }

    fn markdown(&self) -> String {
        match *self {
            Self::Text(ref text) => text.clone(),
            Self::Count(count) => count.to_string(),
            Self::Time {
                seconds,
                samples,
                planned,
            } if samples < planned => {
                format!("{} [{samples}]", duration(seconds))
            }
            Self::Time { seconds, .. } => duration(seconds),
            Self::Published(seconds) => format!("{seconds:.3} s"),
            Self::Over(limit) => format!("> {limit} s"),
            Self::Ratio(ratio) => format!("{ratio:.1}×"),
            Self::RatioOver(ratio) => format!("> {:.1}×", (ratio * 10.0).floor() / 10.0),
            Self::Bytes(bytes) => format!("{:.0} MB", bytes / 1e6),
        }
    }

    /// The fields `value`, `unit` and `samples`.
    fn csv(&self) -> String {
        match self {
            Self::Text(text) => format!("{},,", quoted(text)),
            Self::Count(count) => format!("{count},,"),
            Self::Time {
                seconds, samples, ..
            } => format!("{seconds:.6},seconds,{samples}"),
            Self::Published(seconds) => format!("{seconds},seconds on other hardware,"),
            Self::Over(limit) => format!("{limit},seconds at least,"),
            Self::Ratio(ratio) => format!("{ratio:.2},times,"),
            Self::RatioOver(ratio) => format!("{ratio:.2},times at least,"),
            Self::Bytes(bytes) => format!("{bytes},bytes,"),
        }
    }
}

impl Table {
    pub fn new(name: &'static str, title: &'static str, headings: &[&str]) -> Self {
        let headings = headings.iter().map(ToString::to_string).collect();
        Self {
            name,
            title,
            headings,
            rows: Vec::new(),
            note: String::new(),
            chart: None,
        }
    }

    pub fn push(&mut self, label: impl ToString, cells: impl Into<Vec<Cell>>) {
        self.rows.push((label.to_string(), cells.into()));
    }

    pub fn markdown(&self) -> String {
        let is_words = |i: usize| {
            self.rows
                .iter()
                .all(|row| matches!(row.1[i], Cell::Text(_)))
        };
        let rule = (1..self.headings.len()).map(|i| if is_words(i - 1) { "---|" } else { "--:|" });
        let (headings, rule) = (self.headings.join(" | "), String::from_iter(rule));
        let mut page = format!("\n## {}\n\n| {headings} |\n|---|{rule}\n", self.title);
        for (label, cells) in &self.rows {
            let cells: Vec<_> = cells.iter().map(Cell::markdown).collect();
            page += &format!("| {label} | {} |\n", cells.join(" | "));
        }
        page + "\n" + &wrapped(&self.note)
    }

    /// One line for each cell.
    pub fn csv(&self) -> String {
        let mut text = String::from("row,column,value,unit,samples\n");
        for (label, cells) in &self.rows {
            for (heading, cell) in self.headings[1..].iter().zip(cells) {
                text += &format!("{},{},{}\n", quoted(label), quoted(heading), cell.csv());
            }
        }
        text
    }
}

/// Three significant digits, in milliseconds below a second.
fn duration(seconds: f64) -> String {
    let (value, unit) = if seconds < 0.9995 {
        (seconds * 1e3, "ms")
    } else {
        (seconds, "s")
    };
    let decimals = (2.0 - (value * 1.0005).log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.decimals$} {unit}")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < 100 => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_samples_and_stopped_runs_are_marked() {
        let time = Cell::Time {
            seconds: 0.012_345,
            samples: 3,
            planned: 100,
        };
        let mut table = Table::new("t", "Title", &["system", "ours", "theirs", "ratio"]);
        let ratio = Cell::Over(2.0).over(&time);
        table.push("(5,4)", [time, Cell::Over(2.0), ratio]);
        assert!(
            table
                .markdown()
                .contains("| (5,4) | 12.3 ms [3] | > 2 s | > 162.0× |\n")
        );
        assert!(
            table
                .csv()
                .contains("\"(5,4)\",\"ours\",0.012345,seconds,3\n")
        );
    }
}
