//! From source strings to lines of tokens (sections 3.1 to 3.4 of GLSL 1.20).

use super::limits::{SOURCE_BYTES, TOKEN_BYTES};
use super::log::{At, Line, Result};
use super::{Dialect, Name};
use crate::gl::leniency::Leniency::{ContinuedWord, StrayBytes};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Word,
    /// Anything that starts as a number does. The parser finds out whether it is one.
    Number,
    /// An operator or a mark; or a byte that has no place in GLSL, which is no error in a part that is skipped.
    Symbol,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Name,
    pub line: Line,
    /// Whether white space comes before it.
    pub is_spaced: bool,
    /// Set on the name of a macro inside its own expansion, which is never expanded again.
    pub is_final: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    pub fn number(value: u32, line: Line) -> Self {
        Self { kind: Kind::Number, text: value.to_string().into(), line, is_spaced: true, is_final: false }
    }
}

/// Longest first.
const OPERATORS: [&str; 22] = [
    "<<=", ">>=", "++", "--", "<=", ">=", "==", "!=", "&&", "||", "^^", "<<", ">>", "+=", "-=", "*=", "/=", "%=", "&=",
    "|=", "^=", "##",
];

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The kind and the length of the token that starts `text`, which is not empty.
pub fn measure(text: &[u8]) -> (Kind, usize) {
    let run = |goes_on: &dyn Fn(usize) -> bool| (1..text.len()).find(|&at| !goes_on(at)).unwrap_or(text.len());
    match text {
        [b'0', b'x' | b'X', ..] => (Kind::Number, run(&|at| is_letter(text[at]))),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let is_sign = |at: usize| matches!(text[at - 1..=at], [b'e' | b'E', b'+' | b'-']);
            (Kind::Number, run(&|at| is_letter(text[at]) || text[at] == b'.' || is_sign(at)))
        }
        [first, ..] if is_letter(*first) => (Kind::Word, run(&|at| is_letter(text[at]))),
        _ => (Kind::Symbol, OPERATORS.iter().find(|each| text.starts_with(each.as_bytes())).map_or(1, |op| op.len())),
    }
}

/// The strings as one text whose lines all end in `\n`, and the line of each of its bytes.
fn join(strings: &[impl AsRef<[u8]>]) -> Result<(Vec<u8>, Vec<Line>)> {
    let (mut text, mut lines) = (Vec::new(), Vec::new());
    for (string, bytes) in (0..).zip(strings) {
        let (mut line, bytes) = (Line { string, number: 1 }, bytes.as_ref());
        ensure!(!matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]), "the source is UTF-16; save it as UTF-8");
        let mut rest = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        loop {
            let (byte, after) = match rest {
                // A given length often takes in C's final zero, or the mark with which DOS ends a file.
                [] | [0, ..] | [0x1a] => break,
                [b'\r', b'\n', after @ ..] | [b'\n', b'\r', after @ ..] | [b'\r', after @ ..] => (b'\n', after),
                [byte, after @ ..] => (*byte, after),
            };
            text.push(byte);
            lines.push(line);
            line.number += u32::from(byte == b'\n');
            rest = after;
            ensure!(text.len() <= SOURCE_BYTES, "the source is longer than {SOURCE_BYTES} bytes");
        }
    }
    Ok((text, lines))
}

/// The tokens of each line that has any. A comment or a backslash may join several lines of the source into one.
pub fn tokenize(strings: &[impl AsRef<[u8]>], dialect: Dialect) -> Result<Vec<Vec<Token>>> {
    let (text, places) = join(strings)?;
    let (mut lines, mut tokens, mut at, mut is_spaced) = (Vec::new(), Vec::new(), 0, true);
    while at < text.len() {
        let rest = &text[at..];
        let gap = gap(rest, dialect).at(places[at])?;
        if rest[0] == b'\n' && !tokens.is_empty() {
            lines.push(std::mem::take(&mut tokens));
        }
        if gap == 0 {
            let (kind, mut length) = measure(rest);
            let mut word = rest[..length].to_vec();
            while let [b'\\', b'\n', after @ ..] = &rest[length..]
                && after.first().is_some_and(|&byte| is_letter(byte))
                && kind != Kind::Symbol
                && dialect.allows(ContinuedWord)
            {
                let more = after.iter().take_while(|&&byte| is_letter(byte)).count();
                word.extend(&after[..more]);
                length += 2 + more;
            }
            let text = spelling(&word).at(places[at])?;
            tokens.push(Token { kind, text, line: places[at], is_spaced, is_final: false });
            at += length;
        }
        at += gap;
        is_spaced = gap > 0;
    }
    lines.extend((!tokens.is_empty()).then_some(tokens));
    Ok(lines)
}

pub fn spelling(bytes: &[u8]) -> Result<Name> {
    ensure!(bytes.len() <= TOKEN_BYTES, "a name or a number is longer than {TOKEN_BYTES} characters");
    Ok(match str::from_utf8(bytes) {
        Ok(text) if bytes.iter().all(u8::is_ascii_graphic) => text.into(),
        _ => bytes.escape_ascii().to_string().into(),
    })
}

/// The length of the white space or the comment that starts `text`.
fn gap(text: &[u8], dialect: Dialect) -> Result<usize> {
    Ok(match text {
        [b' ' | b'\t' | b'\n' | 0x0b | 0x0c, ..] => 1,
        [b'\\', b'\n', ..] => 2,
        // A backslash does not continue a comment: many characters of Shift JIS and GBK end in that byte.
        [b'/', b'/', ..] => text.iter().position(|&byte| byte == b'\n').unwrap_or(text.len()),
        [b'/', b'*', inside @ ..] => match inside.windows(2).position(|pair| pair == b"*/") {
            Some(length) => length + 4,
            None if dialect.allows(StrayBytes) => text.len(),
            None => refuse!("the comment has no end"),
        },
        [byte, ..] if !byte.is_ascii_graphic() && dialect.allows(StrayBytes) => 1,
        _ => 0,
    })
}

/// The value of a decimal, octal or hexadecimal integer, if `text` is one that fits 64 bits.
pub fn integer(text: &str) -> Option<u64> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    u64::from_str_radix(digits, radix).ok()
}
