//! The records of a batch: its lines, or the items of one JSON array, in UTF-8 or UTF-16.

use std::io::{self, BufRead, BufReader, Cursor, Read};

const BUFFER_BYTES: usize = 1 << 16;

type Bytes = BufReader<Box<dyn Read + Send>>;

/// It never waits for more than the record that it gives, so a caller may converse with it.
pub struct Source {
    bytes: Bytes,
    layout: Layout,
    /// The line of the next byte.
    line: u64,
    /// Of a longer record only this much is kept.
    most: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Unknown,
    Lines,
    Array,
}

impl Source {
    pub fn new(bytes: Box<dyn Read + Send>, most: usize) -> Self {
        Self {
            bytes: buffered(bytes),
            layout: Layout::Unknown,
            line: 1,
            most,
        }
    }

    /// Reads the next record, and gives the line on which it starts.
    pub fn next(&mut self, record: &mut Vec<u8>) -> io::Result<Option<u64>> {
        record.clear();
        if self.layout == Layout::Unknown {
            self.settle_encoding()?;
            self.layout = Layout::Lines;
            // `["F", "G"]` is one record, and any other array holds records.
            if self.skip(b"")? == Some(b'[') {
                self.bytes.consume(1);
                if self.skip(b"")? == Some(b'"') {
                    record.push(b'[');
                } else {
                    self.layout = Layout::Array;
                }
            }
        }
        if self.layout == Layout::Array {
            let (first, line) = (self.skip(b",")?, self.line);
            if !matches!(first, None | Some(b']')) {
                self.item(record)?;
                return Ok(Some(line));
            }
            self.layout = Layout::Lines;
            if first.is_none() {
                // The array was cut short, which this record shows.
                record.push(b'[');
                return Ok(Some(line));
            }
            self.bytes.consume(1);
        }
        while self.skip(b"")?.is_some() {
            let mut rest = (&mut self.bytes).take(self.most as u64);
            rest.read_until(b'\n', record)?;
            if record.pop_if(|last| *last == b'\n').is_none() && record.len() >= self.most {
                self.bytes.skip_until(b'\n')?;
            }
            self.line += 1;
            if record.starts_with("\u{feff}".as_bytes()) {
                record.drain(..3);
            }
            if !record.trim_ascii().is_empty() {
                return Ok(Some(self.line - 1));
            }
            record.clear();
        }
        Ok(None)
    }

    /// JSON starts with ASCII, so a mark or a zero byte tells UTF-16.
    fn settle_encoding(&mut self) -> io::Result<()> {
        let mut start = Vec::new();
        (&mut self.bytes).take(2).read_to_end(&mut start)?;
        let unit: Option<fn([u8; 2]) -> u16> = match start[..] {
            [0xff, 0xfe] | [1..=0x7f, 0] => Some(u16::from_le_bytes),
            [0xfe, 0xff] | [0, 1..=0x7f] => Some(u16::from_be_bytes),
            _ => None,
        };
        if start == [0xef, 0xbb] {
            (&mut self.bytes).take(1).read_to_end(&mut start)?;
        }
        if matches!(start[..], [0xff, 0xfe] | [0xfe, 0xff] | [0xef, 0xbb, 0xbf]) {
            start.clear();
        }
        let rest = std::mem::replace(&mut self.bytes, BufReader::new(Box::new(io::empty())));
        self.bytes = buffered(Box::new(Cursor::new(start).chain(rest)));
        if let Some(unit) = unit {
            let bytes = std::mem::replace(&mut self.bytes, BufReader::new(Box::new(io::empty())));
            self.bytes = buffered(Box::new(Utf16 { bytes, unit }));
        }
        Ok(())
    }

    /// Passes over white space and these `others`, and shows the byte after them.
    fn skip(&mut self, others: &[u8]) -> io::Result<Option<u8>> {
        loop {
            match self.bytes.fill_buf()?.first().copied() {
                Some(byte) if byte.is_ascii_whitespace() || others.contains(&byte) => {
                    self.line += u64::from(byte == b'\n');
                    self.bytes.consume(1);
                }
                other => return Ok(other),
            }
        }
    }

    /// An item of the array, on one line. A string that is left open ends it with its line.
    fn item(&mut self, record: &mut Vec<u8>) -> io::Result<()> {
        let (mut depth, mut quoted, mut escaped) = (0_i64, false, false);
        while let Some(&byte) = self.bytes.fill_buf()?.first() {
            if !quoted && depth == 0 && matches!(byte, b',' | b']' | b'\n') {
                break;
            }
            self.bytes.consume(1);
            self.line += u64::from(byte == b'\n');
            if record.len() < self.most {
                record.push(if b"\r\n".contains(&byte) { b' ' } else { byte });
            }
            match (quoted, byte) {
                (true, b'\n') => break,
                _ if escaped => escaped = false,
                (true, b'\\') => escaped = true,
                (_, b'"') => quoted = !quoted,
                (false, b'[' | b'{') => depth += 1,
                (false, b']' | b'}') if depth <= 1 => break,
                (false, b']' | b'}') => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }
}

fn buffered(bytes: Box<dyn Read + Send>) -> Bytes {
    BufReader::with_capacity(BUFFER_BYTES, bytes)
}

/// UTF-16 as UTF-8. What is not a character becomes U+FFFD, which spoils its own record alone.
struct Utf16 {
    bytes: Bytes,
    unit: fn([u8; 2]) -> u16,
}

impl Utf16 {
    fn unit(&mut self) -> io::Result<Option<u16>> {
        let mut pair = [0; 2];
        if self.bytes.read(&mut pair[..1])? == 0 {
            return Ok(None);
        }
        let whole = self.bytes.read(&mut pair[1..])? == 1;
        Ok(Some(if whole { (self.unit)(pair) } else { 0xfffd }))
    }
}

impl Read for Utf16 {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut length = 0;
        while out.len() - length >= 8 && (length == 0 || !self.bytes.buffer().is_empty()) {
            let Some(first) = self.unit()? else { break };
            let leads = (0xd800..0xdc00).contains(&first);
            let second = if leads { self.unit()? } else { None };
            for decoded in char::decode_utf16([first].into_iter().chain(second)) {
                let decoded = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
                length += decoded.encode_utf8(&mut out[length..]).len();
            }
        }
        Ok(length)
    }
}
