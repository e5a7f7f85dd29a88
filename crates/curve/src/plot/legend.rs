//! The words under a picture.

use itertools::Itertools;
use poly_core::MultiPoly;

/// The characters that fit in a line of the legend.
const LENGTH: usize = 66;

/// Above this degree not even the factors of a polynomial are likely to fit.
const MOST_FACTORED: usize = 24;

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

/// What the picture cannot show of a curve with so many connected `components`.
pub fn unseen(components: usize, outside: usize) -> Option<String> {
    match (components, outside) {
        (0, _) => Some("this curve has no real points".into()),
        (_, 0) => None,
        _ if outside == components => Some("this curve lies outside the window".into()),
        _ => Some(format!(
            "{outside} of its {components} real components outside the window"
        )),
    }
}

/// The equation `poly` = 0 as it was `typed`, or else expanded or factored, whichever is shorter.
pub fn equation(prefix: &str, poly: &MultiPoly, typed: Option<&str>, names: &[String]) -> String {
    if let Some(text) = typed {
        let suffix = if text.contains('=') { "" } else { " = 0" };
        return typeset(prefix, text, names) + suffix;
    }
    let mut text = poly.display(names).to_string();
    if matches!(poly.total_degree(), Some(2..=MOST_FACTORED)) && poly.terms().count() > 3 {
        let power = |(factor, exponent): (MultiPoly, usize)| {
            let base = match factor.terms().count() {
                1 => factor.display(names).to_string(),
                _ => format!("({})", factor.display(names)),
            };
            if exponent > 1 {
                format!("{base}^{exponent}")
            } else {
                base
            }
        };
        let product = poly.factor().into_iter().map(power).join("*");
        text = std::cmp::min_by_key(text, product, String::len);
    }
    typeset(prefix, &text, names) + " = 0"
}

/// A formula as it would be typeset after a `prefix`, cut short if it is long.
pub fn typeset(prefix: &str, formula: &str, names: &[String]) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    // Without a sign of multiplication, 1/2*x would read as 1/(2x).
    let may_join = names.iter().all(|name| name.chars().count() == 1) && !formula.contains('/');
    let formula = formula.replace("**", "^").replace("==", "=");
    let (mut text, mut rest) = (Vec::from_iter(prefix.chars()), formula.trim());
    while let Some(c) = rest.chars().next().filter(|_| text.len() <= LENGTH) {
        rest = &rest[c.len_utf8()..];
        let next = rest.trim_start();
        let after_digits = next.trim_start_matches(|c: char| c.is_ascii_digit());
        let follows_value = text.last().is_some_and(|c| !" (^·/−".contains(*c));
        let sign = if c == '-' { '−' } else { c };
        match c {
            '^' if after_digits != next && !after_digits.starts_with(['.', '^']) => {
                let digits = next[..next.len() - after_digits.len()].bytes();
                text.extend(digits.map(|digit| RAISED[usize::from(digit - b'0')]));
                rest = after_digits;
            }
            '*' if may_join && next.starts_with(|c: char| c.is_alphabetic() || c == '(') => {}
            '*' => text.push('·'),
            '+' | '-' | '=' if follows_value => text.extend([' ', sign, ' ']),
            ' ' if !follows_value || next.starts_with(['+', '-', '=', '*', '/', '^', ')']) => {}
            _ => text.push(sign),
        }
        if " *+-=".contains(c) {
            rest = next;
        }
    }
    if text.len() > LENGTH {
        let sign =
            (text[..LENGTH - 6].array_windows()).rposition(|w| matches!(w, ['+' | '−', ' ']));
        text.truncate(sign.map_or(LENGTH - 8, |place| place + 2));
        text.push('…');
    }
    String::from_iter(text)
}

#[cfg(test)]
mod tests {
    #[test]
    fn formulas_keep_their_meaning() {
        for (typed, shown) in [
            ("y*(x**2-1)==-x", "y(x² − 1) = −x"),
            ("x * 2*3 + 2^0.05*y ^ 12", "x·2·3 + 2^0.05y¹²"),
            ("1/2*x - x^-1 + 2^(1/3)", "1/2·x − x^−1 + 2^(1/3)"),
            ("x y  =  (-2)^3^2", "x y = (−2)^3²"),
        ] {
            assert_eq!(super::typeset("", typed, &["x".into(), "y".into()]), shown);
        }
    }
}
