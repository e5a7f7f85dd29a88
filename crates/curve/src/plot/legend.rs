//! The words under a picture.

use itertools::Itertools;
use poly_core::MultiPoly;

/// The characters that fit in a line of the legend.
const LENGTH: usize = 66;

fn with_hidden(total: String, hidden: usize) -> String {
    match hidden {
        0 => total,
        _ => format!("{total}; {hidden} outside the window"),
    }
}

/// What the marks of a system are.
pub fn solutions(count: usize, shown: usize, has_common_factor: bool) -> String {
    let further = if has_common_factor { "further " } else { "" };
    let total = match count {
        0 => format!("no {further}real solutions"),
        1 => format!("1 {further}real solution, with its multiplicity"),
        _ => format!("{count} {further}real solutions, with their multiplicities"),
    };
    with_hidden(total, count - shown)
}

/// What the marks of one curve are.
pub fn singular_points(count: usize, shown: usize) -> String {
    let total = match count {
        0 => "no real singular points".to_owned(),
        1 => "1 real singular point".to_owned(),
        _ => format!("{count} real singular points"),
    };
    with_hidden(total, count - shown)
}

/// The commonest of some labels, the first in the alphabet among equals.
pub fn commonest<'a>(labels: impl Iterator<Item = &'a String>) -> Option<String> {
    let counts = labels.sorted().rev().dedup_with_count();
    Some(counts.max_by_key(|entry| entry.0)?.1.clone())
}

/// `poly` as it would be typeset between two texts, cut short if it is long.
pub fn equation(prefix: &str, poly: &MultiPoly, names: &[String], relation: &str) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let are_letters = names.iter().all(|name| name.chars().count() == 1);
    let (mut text, mut in_exponent) = (Vec::from_iter(prefix.chars()), false);
    // The spelling of a constant may have a fraction for an exponent, which stays as it is.
    let plain = poly.display(names).to_string().replace("^(", "\0(");
    for c in plain.chars() {
        in_exponent = c == '^' || in_exponent && c.is_ascii_digit();
        text.extend(match c {
            '^' => None,
            '\0' => Some('^'),
            '*' => (!are_letters).then_some('·'),
            '-' => Some('−'),
            _ if in_exponent => c.to_digit(10).map(|digit| RAISED[digit as usize]),
            _ => Some(c),
        });
    }
    if text.len() > LENGTH {
        let space = text[..LENGTH - 8].iter().rposition(|&c| c == ' ');
        text.truncate(space.unwrap_or(LENGTH - 8));
        text.extend(space.is_none().then_some('…'));
        if matches!(text[..], [.., ' ', '+' | '−']) {
            text.truncate(text.len() - 2);
        }
        text.extend(" + …".chars());
    }
    String::from_iter(text) + " " + relation + " 0"
}
