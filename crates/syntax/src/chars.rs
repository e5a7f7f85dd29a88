//! The many ways in which Unicode spells a sign, a digit or a letter.

/// The small Greek letters with their names.
#[rustfmt::skip]
pub(crate) const GREEK: [(char, &str); 24] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('ν', "nu"), ('ξ', "xi"), ('ο', "omicron"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"),
    ('τ', "tau"), ('υ', "upsilon"), ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
];

/// Whether `word` names a Greek letter, as `alpha`, `Omega` and `varphi` do.
pub(crate) fn is_greek_name(word: &str) -> bool {
    let word = word.strip_prefix("var").unwrap_or(word);
    let same = |name: &str| name.eq_ignore_ascii_case(word) && name[1..] == word[1..];
    GREEK.iter().any(|(_, name)| same(name))
}

/// `name` with its Greek letters spelled out.
pub(crate) fn spell_greek(name: &str) -> String {
    if name.is_ascii() {
        return name.to_owned();
    }
    let mut spelled = String::new();
    for c in name.chars() {
        let small = c.to_lowercase().next();
        match GREEK.iter().find(|(letter, _)| Some(*letter) == small) {
            Some((_, word)) if c.is_uppercase() => {
                spelled += &word[..1].to_uppercase();
                spelled += &word[1..];
            }
            Some((_, word)) => spelled += word,
            None => spelled.push(c),
        }
    }
    spelled
}

/// Whether a character ends a line, on any system.
pub fn ends_line(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Marks that take no room: byte-order and direction marks, joiners, and the end-of-file of DOS.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202c}' | '\u{2060}' | '\u{2061}' | '\u{1a}')
}

/// The usual spelling of a sign, digit or letter.
pub(crate) fn fold(c: char) -> char {
    let nth = |first: char, n: u32| char::from_u32(first as u32 + n).unwrap_or(c);
    match c {
        '\0'..='\x7f' => c,
        '−' | '\u{2010}'..='\u{2015}' | '﹣' | '˗' | '➖' => '-',
        '×' | '·' | '⋅' | '∙' | '•' | '∗' | '✕' | '⨯' | '\u{2062}' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '⩵' | '\u{f431}' | '\u{f7d9}' => '=',
        '‘' | '’' | '′' => '\'',
        '“' | '”' => '"',
        '∧' => '&',
        '、' => ',',
        '⟨' | '〈' => '<',
        '⟩' | '〉' => '>',
        'µ' => 'μ',
        'ϕ' => 'φ',
        'ϵ' => 'ε',
        'ϑ' => 'θ',
        'ℎ' => 'h',
        '！'..='～' => nth('!', c as u32 - '！' as u32),
        // The mathematical alphabets: bold, italic and so on, each a run of the same letters.
        '\u{1d400}'..='\u{1d6a3}' => match (c as u32 - 0x1d400) % 52 {
            n @ 0..26 => nth('A', n),
            n => nth('a', n - 26),
        },
        '\u{1d6a8}'..='\u{1d7c9}' => match (c as u32 - 0x1d6a8) % 58 {
            n @ (0..=16 | 18..=24) => nth('Α', n),
            n @ 26..=50 => nth('α', n - 26),
            52 => 'ε',
            53 => 'θ',
            55 => 'φ',
            _ => c,
        },
        '\u{1d7ce}'..='\u{1d7ff}' => nth('0', (c as u32 - 0x1d7ce) % 10),
        _ => c,
    }
}

/// The digit or sign that `c` raises.
pub(crate) fn superscript(c: char) -> Option<char> {
    let at = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻".chars().position(|raised| raised == c)?;
    Some(b"0123456789+-"[at].into())
}

/// The digit that `c` lowers.
pub(crate) fn subscript(c: char) -> Option<char> {
    char::from_digit((c as u32).checked_sub('₀' as u32)?, 10)
}

/// The numerator and denominator of a character such as `½`.
pub(crate) fn fraction(c: char) -> Option<(u8, u8)> {
    let at = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞".chars().position(|known| known == c)?;
    Some((b"112131234151357"[at] - b'0', b"233445555668888"[at] - b'0'))
}

/// Whether `c` can start a name. Raised and lowered letters and numerals cannot.
pub(crate) fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
        || c.is_alphabetic()
            && !matches!(c, 'ª' | 'º' | '\u{2b0}'..='\u{36f}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{218f}')
}

/// The Latin letter that a Cyrillic or Greek one cannot be told from.
pub(crate) fn latin_twin(c: char) -> Option<char> {
    let at = "аеорсухАВЕКМНОРСТХУοΑΒΧΥΖ".chars().position(|t| t == c)?;
    Some(b"aeopcyxABEKMHOPCTXYoABXYZ"[at].into())
}
