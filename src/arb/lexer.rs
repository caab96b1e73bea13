//! The tokens of the assembly language.

/// Why a program was refused, and at which byte.
#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxError {
    pub position: usize,
    pub reason: String,
}

pub type Parsed<T = ()> = Result<T, SyntaxError>;

/// Reads one token ahead. A token is a word, a number, `..` or any other single character; the empty one is the end.
#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a [u8],
    start: usize,
    end: usize,
    /// Where the token before this one started.
    previous: usize,
}

fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8], from: usize) -> Self {
        let mut lexer = Self { text, start: from, end: from, previous: from };
        lexer.next();
        lexer
    }

    /// The token ahead. A byte that is not ASCII reads as `?`, which nothing accepts.
    pub fn peek(&self) -> &'a str {
        std::str::from_utf8(&self.text[self.start..self.end]).unwrap_or("?")
    }

    pub fn peek_second(&self) -> &'a str {
        let mut ahead = self.clone();
        ahead.next();
        ahead.peek()
    }

    pub fn next(&mut self) -> &'a str {
        let (token, text) = (self.peek(), self.text);
        let skip =
            |from: usize, accept: fn(&u8) -> bool| from + text[from..].iter().take_while(|byte| accept(byte)).count();
        let mut start = skip(self.end, u8::is_ascii_whitespace);
        while text.get(start) == Some(&b'#') {
            start = skip(skip(start, |byte| !matches!(byte, b'\n' | b'\r')), u8::is_ascii_whitespace);
        }
        let end = match &text[start..] {
            [] => start,
            [b'.', b'.', ..] | [b'1'..=b'3', b'D', ..] => start + 2,
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                let mut end = skip(start, u8::is_ascii_digit);
                if matches!(&text[end..], [b'.', rest @ ..] if !matches!(rest, [b'.' | b'w'..=b'z', ..])) {
                    end = skip(end + 1, u8::is_ascii_digit);
                }
                match &text[end..] {
                    [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
                        skip(end + 2, u8::is_ascii_digit)
                    }
                    _ => end,
                }
            }
            _ => skip(start, is_word_byte).max(start + 1),
        };
        (self.previous, self.start, self.end) = (self.start, start, end);
        token
    }

    /// Takes the token ahead if it is `token`.
    pub fn accept(&mut self, token: &str) -> bool {
        let matches = self.peek() == token;
        if matches {
            self.next();
        }
        matches
    }

    /// Takes a dot and one of `words` if they are ahead, and returns the word's index.
    pub fn accept_member(&mut self, words: &[&str]) -> Option<usize> {
        let index = words.iter().position(|word| self.peek() == "." && *word == self.peek_second())?;
        self.next();
        self.next();
        Some(index)
    }

    pub fn expect(&mut self, token: &str) -> Parsed {
        if self.accept(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Takes one of `words`, and returns its index.
    pub fn one_of(&mut self, words: &[&str]) -> Parsed<usize> {
        words
            .iter()
            .position(|word| self.accept(word))
            .ok_or_else(|| self.expected(&format!("one of {}", words.join(", "))))
    }

    /// Takes a dot and one of `words`, and returns the word's index.
    pub fn member(&mut self, words: &[&str]) -> Parsed<usize> {
        self.expect(".")?;
        self.one_of(words)
    }

    pub fn is_at_word(&self) -> bool {
        self.peek().bytes().next().is_some_and(|byte| is_word_byte(&byte) && !byte.is_ascii_digit())
    }

    pub fn is_at_number(&self) -> bool {
        !self.is_at_word() && self.peek().parse::<f32>().is_ok()
    }

    pub fn number(&mut self) -> Parsed<f32> {
        if self.is_at_number() { Ok(self.next().parse().unwrap_or_default()) } else { Err(self.expected("a number")) }
    }

    /// Takes a whole number below `limit`.
    pub fn integer(&mut self, limit: usize) -> Parsed<usize> {
        let number = self.peek().parse().ok().filter(|&number| number < limit);
        let number = number.ok_or_else(|| self.expected(&format!("a whole number below {limit}")))?;
        self.next();
        Ok(number)
    }

    /// Takes `[n]`.
    pub fn index(&mut self, limit: usize) -> Parsed<usize> {
        self.expect("[")?;
        let index = self.integer(limit)?;
        self.expect("]")?;
        Ok(index)
    }

    /// Takes `[n]` if it is ahead; else gives 0.
    pub fn optional_index(&mut self, limit: usize) -> Parsed<usize> {
        if self.peek() == "[" { self.index(limit) } else { Ok(0) }
    }

    /// Takes an optional sign, and returns whether it is a minus.
    pub fn sign(&mut self) -> bool {
        !self.accept("+") && self.accept("-")
    }

    pub fn expected(&self, what: &str) -> SyntaxError {
        let found =
            if self.peek().is_empty() { "the end".to_owned() } else { format!("`{}`", self.peek().escape_default()) };
        SyntaxError { position: self.start, reason: format!("expected {what}, found {found}") }
    }

    /// Fails, at the token just taken, unless `condition` holds.
    pub fn ensure(&self, condition: bool, reason: &str) -> Parsed {
        if condition { Ok(()) } else { Err(self.error(reason)) }
    }

    pub fn error(&self, reason: &str) -> SyntaxError {
        SyntaxError { position: self.previous, reason: reason.to_owned() }
    }
}
