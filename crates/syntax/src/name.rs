//! The spellings of a variable's name.

use std::cmp::Ordering;

use crate::chars::{GREEK, is_greek_name, spell_greek};

/// Marks an index that was written in brackets or lowered: `c[1]` is `c`, this mark, and `1`.
pub(crate) const INDEX: char = '\u{1}';
/// Marks the index of Singular's `x(1)`, which may also be a product.
pub(crate) const CALL: char = '\u{2}';

/// The name as it is printed: `c[1]`, `c(1)` and `c₁` are `c1`.
pub(crate) fn printed(name: &str) -> String {
    name.chars()
        .filter(|c| ![INDEX, CALL].contains(c))
        .collect()
}

/// What all spellings of one name share: `α_1`, `\alpha_{1}` and `alpha[1]` give `alpha1`.
pub(crate) fn key(name: &str) -> String {
    let mut key = spell_greek(&printed(name));
    if let Some(at) = key.find('_')
        && key[at + 1..].starts_with(|c: char| c.is_ascii_digit())
        && !key[..at].ends_with(|c: char| c.is_ascii_digit())
    {
        key.remove(at);
    }
    key
}

/// The name without its index.
pub(crate) fn stem(name: &str) -> &str {
    let end = name.find(|c: char| c.is_ascii_digit() || [INDEX, CALL, '_'].contains(&c));
    &name[..end.unwrap_or(name.len())]
}

/// Whether a name is one letter with at most an index, and so cannot be a product.
pub(crate) fn is_simple(name: &str) -> bool {
    let index = &name[stem(name).len()..];
    stem(name).chars().count() == 1
        && (index.starts_with('_') || !index.contains(char::is_alphabetic))
}

pub(crate) fn is_greek(name: &str) -> bool {
    is_greek_name(stem(name)) || GREEK.iter().any(|(letter, _)| name.starts_with(*letter))
}

/// Alphabetical order, in which a run of digits counts as its value: x < x2 < x10 < y.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn parts(name: &str) -> Vec<(usize, Vec<u8>)> {
        let small = name.to_lowercase().replace('_', "");
        let runs = small
            .as_bytes()
            .chunk_by(|p, q| p.is_ascii_digit() == q.is_ascii_digit());
        let part = |run: &[u8]| match run.iter().position(|&b| b != b'0') {
            _ if !run[0].is_ascii_digit() => (usize::MAX, run.to_vec()),
            Some(first) => (run.len() - first, run[first..].to_vec()),
            None => (0, Vec::new()),
        };
        runs.map(part).collect()
    }
    parts(a).cmp(&parts(b)).then_with(|| a.cmp(b))
}

/// A name in ASCII: Greek letters are spelled out, and others are given by their numbers.
pub fn ascii_name(name: &str) -> String {
    let spell = |c: char| match c {
        _ if c.is_ascii() => c.to_string(),
        _ => format!("u{:04x}", c as u32),
    };
    spell_greek(name).chars().map(spell).collect()
}

/// A name in LaTeX: `x1` is `x_{1}`, `alpha` is `\alpha`, and `speed` is `\mathit{speed}`.
pub fn latex_name(name: &str) -> String {
    let name = spell_greek(name);
    let (stem, index) = name.split_at(stem(&name).len());
    // These Greek letters look like Latin ones, and LaTeX has no commands for them.
    let commands = [
        "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
    ];
    let small =
        stem.starts_with(char::is_lowercase) && stem != "omicron" && !stem.starts_with("var");
    let variant = [
        "varphi",
        "varepsilon",
        "vartheta",
        "varrho",
        "varsigma",
        "varpi",
    ]
    .contains(&stem);
    let mut latex = if is_greek_name(stem) && small || variant || commands.contains(&stem) {
        format!("\\{stem}")
    } else if stem.len() == 1 {
        stem.to_owned()
    } else {
        format!("\\mathit{{{stem}}}")
    };
    if !index.is_empty() {
        latex += &format!("_{{{}}}", index.trim_start_matches('_').replace('_', ","));
    }
    latex
}

/// Whether a stem is one that people give to polynomials.
pub(crate) fn is_usual(stem: &str) -> bool {
    let words = "eq eqn equation poly expr constraint curve line circle ellipse parabola hyperbola \
        conic cubic quartic surface plane sphere cylinder cone";
    stem.len() == 1 && "fghFGHPQ".contains(stem)
        || words.split(' ').any(|w| w.eq_ignore_ascii_case(stem))
}
