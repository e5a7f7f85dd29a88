//! From the bytes of a file to text.

use std::borrow::Cow;

use super::ParseError;

/// The text in `bytes`: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else a
/// Windows code page.
///
/// A file does not say which code page it is in. Bytes that are signs in Windows-1252, such as `²`,
/// `·`, `×` and dashes, are read as those. Other bytes become U+FFFD, which a [`Reader`](super::Reader)
/// passes over in a comment and refuses anywhere else.
///
/// ```
/// use poly_core::text::decode;
///
/// assert_eq!(decode(b"\xff\xfex\0^\x002\0")?, "x^2");
/// assert_eq!(decode(b"x\xb2")?, "x²");
/// # Ok::<(), poly_core::text::ParseError>(())
/// ```
///
/// # Errors
///
/// When UTF-16 or UTF-32 is cut short, or the bytes are an archive or a document.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => Ok(String::from_utf8_lossy(rest)),
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] | [b'%', b'P', b'D', b'F', b'-', ..] => Err(
            ParseError::new("this is an archive or a document, not text", SAVE_AS),
        ),
        [_, _, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, _, _, ..] => utf32(bytes, u32::from_be_bytes),
        _ => {
            // Digits and signs have a zero byte in UTF-16, and its side gives the byte order.
            let head = &bytes[..bytes.len().min(256)];
            let zeros = |side| head.iter().skip(side).step_by(2).filter(|&&b| b == 0);
            let (even, odd) = (zeros(0).count(), zeros(1).count());
            if odd > even && odd * 8 > head.len() {
                utf16(bytes, u16::from_le_bytes)
            } else if even * 8 > head.len() {
                utf16(bytes, u16::from_be_bytes)
            } else {
                Ok(str::from_utf8(bytes).map_or_else(|_| mixed(bytes).into(), Cow::from))
            }
        }
    }
}

const SAVE_AS: &str = "save the system as plain text in UTF-8";

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'_, str>, ParseError> {
    let (units, []) = bytes.as_chunks() else {
        return Err(ParseError::new("the UTF-16 text is cut short", SAVE_AS));
    };
    let chars = char::decode_utf16(units.iter().copied().map(unit));
    Ok(chars.map(|c| c.unwrap_or('\u{fffd}')).collect())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'_, str>, ParseError> {
    let (units, []) = bytes.as_chunks() else {
        return Err(ParseError::new("the UTF-32 text is cut short", SAVE_AS));
    };
    let chars = units.iter().map(|&bytes| char::from_u32(unit(bytes)));
    Ok(chars.map(|c| c.unwrap_or('\u{fffd}')).collect())
}

/// Line by line, since a file that two editors wrote may have lines in each encoding.
fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|&b| b == b'\n') {
        // Bytes after a `#` say nothing about the encoding of the polynomial before it.
        for part in line.split_inclusive(|&b| b == b'#') {
            match str::from_utf8(part) {
                Ok(part) => text.push_str(part),
                Err(_) => text.extend(part.iter().copied().map(windows_sign)),
            }
        }
    }
    text
}

fn windows_sign(byte: u8) -> char {
    match byte {
        0..=0x7f | 0xa0 | 0xb1..=0xb3 | 0xb7 | 0xb9 | 0xbc..=0xbe | 0xd7 | 0xf7 => byte.into(),
        0x91 | 0x92 => '\'',
        0x93 | 0x94 => '"',
        0x96 | 0x97 => '–',
        _ => '\u{fffd}',
    }
}
