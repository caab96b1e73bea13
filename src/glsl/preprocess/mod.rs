//! The preprocessor (section 3.3): obeys the directives, and leaves tokens with every macro expanded.

mod condition;
mod macros;

use self::macros::Macros;
use super::lexer::{self, Kind, Token};
use super::log::{At, Line, Result};
use super::{Dialect, Extensions};
use crate::gl::leniency::Leniency::{EveryExtension, ExtraDirectiveTokens, MisplacedDirective, RedefinedMacro};

pub struct Preprocessed {
    pub tokens: Vec<Token>,
    pub dialect: Dialect,
    pub is_all_invariant: bool,
}

/// An `#if` that has not ended.
struct Conditional {
    line: Line,
    is_taken: bool,
    /// Whether no later branch may be taken.
    is_settled: bool,
    has_else: bool,
}

struct Preprocessor<'a> {
    dialect: Dialect,
    is_all_invariant: bool,
    macros: Macros,
    conditionals: Vec<Conditional>,
    /// Text that is yet to be expanded. It waits for a change of the macros, since a call may span lines.
    pending: Vec<Token>,
    expanded: Vec<Token>,
    warnings: &'a mut String,
    /// The line of the last `#line`, and what that made of it.
    renumbering: Option<[Line; 2]>,
}

/// `defined` are the names of further macros, which stand for 1.
pub fn preprocess(
    dialect: Dialect,
    strings: &[impl AsRef<[u8]>],
    defined: &[&str],
    warnings: &mut String,
) -> Result<Preprocessed> {
    let mut it = Preprocessor {
        dialect,
        is_all_invariant: false,
        macros: Macros::new(Extensions::all().iter_names().map(|(name, _)| name).chain(defined.iter().copied())),
        conditionals: Vec::new(),
        pending: Vec::new(),
        expanded: Vec::new(),
        warnings,
        renumbering: None,
    };
    for (index, mut tokens) in lexer::tokenize(strings, dialect)?.into_iter().enumerate() {
        let last = tokens[tokens.len() - 1].line;
        tokens.iter_mut().for_each(|token| token.line = it.renumbered(token.line));
        match &tokens[..] {
            [hash] if hash.is("#") => {}
            [hash, name, rest @ ..] if hash.is("#") => it.directive(name, rest, index == 0, last).at(hash.line)?,
            _ if it.is_skipping() => {}
            _ => it.pending.extend(tokens),
        }
    }
    it.conditionals.last().map_or(Ok(()), |open| unended().at(open.line))?;
    it.flush()?;
    Ok(Preprocessed { tokens: it.expanded, dialect: it.dialect, is_all_invariant: it.is_all_invariant })
}

fn unended() -> Result {
    refuse!("the `#if` has no `#endif`")
}

impl Preprocessor<'_> {
    /// The first `count` of a directive's operands, if any more may be passed over; otherwise all.
    fn at_most<'a, T>(&self, count: usize, operands: &'a [T]) -> &'a [T] {
        operands.get(..count).filter(|_| self.dialect.allows(ExtraDirectiveTokens)).unwrap_or(operands)
    }

    fn only_name<'a>(&self, directive: &str, tokens: &'a [Token]) -> Result<&'a str> {
        match self.at_most(1, tokens) {
            [name] if name.kind == Kind::Word => Ok(&name.text),
            _ => refuse!("`#{directive}` takes one name"),
        }
    }

    fn is_skipping(&self) -> bool {
        self.conditionals.last().is_some_and(|conditional| !conditional.is_taken)
    }

    fn renumbered(&self, line: Line) -> Line {
        match self.renumbering {
            Some([from, to]) if from.string == line.string => {
                Line { number: to.number.wrapping_add(line.number - from.number), ..to }
            }
            _ => line,
        }
    }

    fn flush(&mut self) -> Result {
        self.expanded.extend(self.macros.expand(std::mem::take(&mut self.pending))?);
        Ok(())
    }

    /// `last` is the line of the source on which the directive ends.
    fn directive(&mut self, name: &Token, rest: &[Token], is_first: bool, last: Line) -> Result {
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                let is_skipped = self.is_skipping();
                let is_taken = !is_skipped && self.holds(&name.text, rest)?;
                let is_settled = is_skipped || is_taken;
                self.conditionals.push(Conditional { line: name.line, is_taken, is_settled, has_else: false });
            }
            "elif" | "else" | "endif" => self.next_branch(&name.text, rest)?,
            _ if self.is_skipping() => {}
            "define" => self.flush().and_then(|()| self.macros.define(rest, self.dialect.allows(RedefinedMacro)))?,
            "undef" => self.flush().and_then(|()| self.macros.undefine(self.only_name("undef", rest)?))?,
            "error" => refuse!("#error {}", Vec::from_iter(rest.iter().map(|token| &*token.text)).join(" ")),
            // These two pragmas are hints. The parser only has to know that they stand outside functions.
            "pragma" if rest.first().is_some_and(|first| first.is("optimize") || first.is("debug")) => {
                let mark = Token { kind: Kind::Symbol, text: "#pragma".into(), ..name.clone() };
                self.pending.extend(Some(mark).filter(|_| !self.dialect.allows(MisplacedDirective)));
            }
            "pragma" => {
                self.is_all_invariant |=
                    rest.iter().map(|token| &*token.text).eq(["STDGL", "invariant", "(", "all", ")"])
            }
            "version" => self.version(rest, is_first)?,
            "extension" => self.extension(rest, name.line)?,
            "line" => self.line(rest, name.line, last)?,
            other => refuse!("`#{other}` is no directive"),
        }
        Ok(())
    }

    fn holds(&mut self, directive: &str, rest: &[Token]) -> Result<bool> {
        if directive.ends_with("def") {
            return Ok(self.macros.is_defined(self.only_name(directive, rest)?) == (directive == "ifdef"));
        }
        let tokens = self.macros.expand_condition(rest)?;
        let (value, extra) = condition::evaluate_first(&tokens)?;
        ensure!(self.at_most(0, extra).is_empty(), "`#{directive}` takes one expression");
        Ok(value != 0)
    }

    fn next_branch(&mut self, directive: &str, rest: &[Token]) -> Result {
        let Some(open) = self.conditionals.pop() else { refuse!("`#{directive}` has no `#if`") };
        let is_bare = self.at_most(0, rest).is_empty();
        ensure!(directive == "elif" || is_bare || self.is_skipping(), "nothing may follow `#{directive}`");
        if directive != "endif" {
            ensure!(!open.has_else, "`#{directive}` comes after `#else`");
            let has_else = directive == "else";
            let is_taken = !open.is_settled && (has_else || self.holds(directive, rest)?);
            self.conditionals.push(Conditional { is_taken, is_settled: open.is_settled || is_taken, has_else, ..open });
        }
        Ok(())
    }

    fn version(&mut self, rest: &[Token], is_first: bool) -> Result {
        ensure!(is_first || self.dialect.allows(MisplacedDirective), "`#version` must come before all else");
        self.dialect.version = match self.at_most(1, &Vec::from_iter(rest.iter().map(|token| &*token.text))) {
            ["100"] if self.dialect.allows(MisplacedDirective) => 110,
            ["110"] => 110,
            ["120"] => 120,
            other => refuse!("`#version {}` is not supported; the versions are 110 and 120", other.join(" ")),
        };
        self.macros.version = self.dialect.version;
        Ok(())
    }

    fn extension(&mut self, rest: &[Token], line: Line) -> Result {
        let [name, ":", behavior] = Vec::from_iter(self.at_most(3, rest).iter().map(|token| &*token.text))[..] else {
            refuse!("`#extension` takes a name, a colon and a behaviour")
        };
        let named = match (name, behavior) {
            ("all", "warn" | "disable") => Some(Extensions::all()),
            ("all" | "GL_ATI_shader_texture_lod" | "GL_ATI_draw_buffers", _) if self.dialect.allows(EveryExtension) => {
                Some(Extensions::empty())
            }
            ("all", _) => refuse!("`all` takes only `warn` and `disable`"),
            (_, "require" | "enable" | "warn" | "disable") => Extensions::from_name(name),
            _ => refuse!("`{behavior}` is none of `require`, `enable`, `warn` and `disable`"),
        };
        match named {
            Some(extensions) => self.dialect.extensions.set(extensions, behavior != "disable"),
            None if behavior == "require" => refuse!("the extension `{name}` is not supported"),
            None => *self.warnings += &format!("{line}: warning: the extension `{name}` is not supported\n"),
        }
        Ok(())
    }

    fn line(&mut self, rest: &[Token], shown: Line, actual: Line) -> Result {
        let (number, string) = match condition::evaluate(&self.macros.expand_condition(rest)?)?[..] {
            [number] => (number as u32, shown.string),
            [number, string] => (number as u32, string as u32),
            _ => refuse!("`#line` takes a line number, and perhaps the number of a source string"),
        };
        self.renumbering = Some([actual, Line { string, number }]);
        Ok(())
    }
}
