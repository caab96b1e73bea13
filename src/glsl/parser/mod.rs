//! From tokens to a tree, by the grammar of chapter 9. It knows no names: what they stand for is the checker's concern.

mod declarations;
mod expressions;
mod keywords;
mod statements;

use super::lexer::{Kind, Token};
use super::limits::NESTING;
use super::log::{At, Line, Result};
use super::syntax::Statement;
use super::{Dialect, Name};

struct Parser<'a> {
    rest: &'a [Token],
    dialect: Dialect,
    depth: usize,
    last_line: Line,
}

pub fn parse(tokens: &[Token], dialect: Dialect) -> Result<Vec<Statement>> {
    let last_line = tokens.last().map_or(Line { string: 0, number: 1 }, |token| token.line);
    let mut parser = Parser { rest: tokens, dialect, depth: 0, last_line };
    let mut declarations = Vec::new();
    while !parser.rest.is_empty() {
        // The grammar has no semicolon after a function's body, but every driver allows one.
        if !parser.take(";") && !parser.take("#pragma") && !parser.take_precision_statement() {
            declarations.push(parser.declaration().at(parser.line())?);
        }
    }
    Ok(declarations)
}

impl<'a> Parser<'a> {
    fn line(&self) -> Line {
        self.rest.first().map_or(self.last_line, |token| token.line)
    }

    /// The text of the token that is this far ahead; past the end, none.
    fn ahead(&self, distance: usize) -> &'a str {
        self.rest.get(distance).map_or("", |token| &token.text)
    }

    fn is_word_ahead(&self, distance: usize) -> bool {
        self.rest.get(distance).is_some_and(|token| token.kind == Kind::Word)
    }

    fn advance(&mut self) {
        self.rest.split_off_first();
    }

    fn take(&mut self, text: &str) -> bool {
        let is_next = self.ahead(0) == text;
        if is_next {
            self.advance();
        }
        is_next
    }

    fn expect(&mut self, text: &str) -> Result {
        if self.take(text) { Ok(()) } else { self.unexpected(format_args!("`{text}`")) }
    }

    #[cold]
    fn unexpected<T>(&self, wanted: impl std::fmt::Display) -> Result<T> {
        match self.ahead(0) {
            "" => refuse!("expected {wanted}, but the source ends"),
            found if keywords::is_reserved(found, self.dialect) && !self.dialect.is_lenient => {
                refuse!("`{found}` is reserved for later versions")
            }
            found if found.starts_with("\\x") => refuse!("the byte {found} may stand only in a comment"),
            found => refuse!("expected {wanted}, but found `{found}`"),
        }
    }

    /// The next word, if `is_taken` does not claim it.
    fn word(&mut self, wanted: &str, is_taken: fn(&str, Dialect) -> bool) -> Result<Name> {
        match self.rest.split_first() {
            Some((token, rest)) if token.kind == Kind::Word && !is_taken(&token.text, self.dialect) => {
                self.rest = rest;
                Ok(token.text.clone())
            }
            _ => self.unexpected(wanted),
        }
    }

    /// Takes `precision mediump float`, or the like.
    fn take_precision_statement(&mut self) -> bool {
        let is_next = self.ahead(0) == "precision" && keywords::is_meaningless(self.ahead(1), self.dialect);
        self.rest = self.rest.get(if is_next { 3 } else { 0 }..).unwrap_or_default();
        is_next
    }

    /// The name of a type or a variable. `unsigned int` counts as one word.
    fn type_or_name(&mut self, wanted: &str) -> Result<Name> {
        if [self.ahead(0), self.ahead(1)] == ["unsigned", "int"] && self.dialect.has_shader4() {
            self.rest = &self.rest[2..];
            return Ok("unsigned int".into());
        }
        self.word(wanted, keywords::is_keyword)
    }

    fn name(&mut self) -> Result<Name> {
        self.word("a name", |word, dialect| keywords::is_keyword(word, dialect) || keywords::is_type(word, dialect))
    }

    /// Items with commas between them: one or more.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Arguments or parameters, from after their `(`.
    fn enclosed_list<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.ahead(1) == ")" {
            self.take("void");
        }
        let items = if self.ahead(0) == ")" { Vec::new() } else { self.list(item)? };
        self.expect(")").map(|()| items)
    }

    /// Every recursion of the parser passes through here.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        ensure!(self.depth < NESTING, "statements and expressions nest more than {NESTING} deep");
        self.depth += 1;
        parse(self).inspect(|_| self.depth -= 1)
    }
}
