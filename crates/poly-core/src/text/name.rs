//! The spellings of a variable's name.

use std::cmp::Ordering;

use super::chars::{GREEK, is_greek_name, spell_greek};
use super::lex::{CALL, INDEX};

/// The name as it is printed: `c[1]`, `c(1)` and `c₁` are `c1`.
pub(super) fn printed(name: &str) -> String {
    name.replace([INDEX, CALL], "")
}

/// What all spellings of one name share: `α_1`, `\alpha_{1}` and `alpha[1]` give `alpha1`.
pub(super) fn key(name: &str) -> String {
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
pub(super) fn stem(name: &str) -> &str {
    let end = name.find(|c: char| c.is_ascii_digit() || [INDEX, CALL, '_'].contains(&c));
    &name[..end.unwrap_or(name.len())]
}

/// Whether a name is one letter with at most an index, and so cannot be a product.
pub(super) fn is_simple(name: &str) -> bool {
    let index = &name[stem(name).len()..];
    stem(name).chars().count() == 1
        && (index.starts_with('_') || !index.contains(char::is_alphabetic))
}

pub(super) fn is_greek(name: &str) -> bool {
    is_greek_name(stem(name)) || GREEK.iter().any(|(letter, _)| name.starts_with(*letter))
}

/// Alphabetical order, in which a run of digits counts as its value: x < x2 < x10 < y.
pub(super) fn natural_order(a: &str, b: &str) -> Ordering {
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
