//! Defining and expanding macros, as C++ does.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use crate::glsl::Name;
use crate::glsl::lexer::{self, Kind, Token};
use crate::glsl::limits::{MACRO_NESTING, MEMBERS, TOKENS};
use crate::glsl::log::{At, Line, Result};

const PREDEFINED: [&str; 3] = ["__LINE__", "__FILE__", "__VERSION__"];

struct Macro {
    /// Absent if its name takes no parentheses.
    parameters: Option<Vec<Name>>,
    /// Each token, and which parameter it is.
    body: Vec<(Token, Option<usize>)>,
}

impl Macro {
    fn is_like(&self, other: &Self) -> bool {
        let texts = |it: &Self| Vec::from_iter(it.body.iter().map(|(token, _)| token.text.clone()));
        self.parameters == other.parameters && texts(self) == texts(other)
    }
}

/// What is yet to be scanned, last first.
enum Item {
    Token(Token),
    /// The end of this macro's expansion.
    End(Name),
}

pub struct Macros {
    pub version: u32,
    defined: HashMap<Name, Rc<Macro>>,
    expanding: HashSet<Name>,
    /// Tokens scanned so far.
    spent: usize,
    is_in_condition: bool,
}

fn check_name(name: &str) -> Result {
    ensure!(!name.starts_with("GL_") && !PREDEFINED.contains(&name) && name != "defined", "`{name}` is reserved");
    Ok(())
}

/// The names between the parentheses that start `tokens`, and what follows them.
fn parameters(tokens: &[Token]) -> Result<(Vec<Name>, &[Token])> {
    let Some(end) = tokens.iter().position(|token| token.is(")")) else { refuse!("the parameters have no `)`") };
    let mut names = Vec::new();
    for parameter in tokens[1..end].split(|token| token.is(",")).filter(|_| end > 1) {
        let [Token { kind: Kind::Word, text, .. }] = parameter else { refuse!("a parameter must be one name") };
        ensure!(!names.contains(text), "two parameters are named `{text}`");
        ensure!(names.len() < MEMBERS, "the macro has more than {MEMBERS} parameters");
        names.push(text.clone());
    }
    Ok((names, &tokens[end + 1..]))
}

fn paste(left: Token, right: &Token) -> Result<Token> {
    let joined = format!("{}{}", left.text, right.text);
    let (kind, length) = lexer::measure(joined.as_bytes());
    ensure!(length == joined.len(), "`##` makes `{joined}`, which is not one token");
    Ok(Token { kind, text: lexer::spelling(joined.as_bytes())?, is_final: false, ..left })
}

impl Macros {
    /// Each of `names` stands for 1.
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let one = Rc::new(Macro { parameters: None, body: vec![(Token::number(1, Line::default()), None)] });
        let defined = names.map(|name| (name.into(), one.clone())).collect();
        Self { version: 110, defined, expanding: HashSet::default(), spent: 0, is_in_condition: false }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name) || PREDEFINED.contains(&name)
    }

    pub fn define(&mut self, tokens: &[Token], may_redefine: bool) -> Result {
        let [Token { kind: Kind::Word, text: name, .. }, rest @ ..] = tokens else { refuse!("`#define` needs a name") };
        if !may_redefine || !name.starts_with("GL_") {
            check_name(name)?;
        }
        let (parameters, body) = match rest.first() {
            Some(open) if open.is("(") && !open.is_spaced => {
                parameters(rest).map(|(names, body)| (Some(names), body))?
            }
            _ => (None, rest),
        };
        ensure!(!body.first().into_iter().chain(body.last()).any(|end| end.is("##")), "`##` needs two sides");
        ensure!(parameters.is_none() || !body.iter().any(|token| token.is("#")), "GLSL has no operator `#`");
        let numbers: HashMap<&Name, usize> = parameters.iter().flatten().zip(0..).collect();
        let body = body.iter().map(|token| (token.clone(), numbers.get(&token.text).copied())).collect();
        let new = Rc::new(Macro { parameters, body });
        let old = self.defined.insert(name.clone(), new.clone());
        ensure!(
            may_redefine || old.is_none_or(|old| old.is_like(&new)),
            "`{name}` is defined already, as something else"
        );
        Ok(())
    }

    pub fn undefine(&mut self, name: &str) -> Result {
        check_name(name).map(|()| drop(self.defined.remove(name)))
    }

    pub fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>> {
        self.scan(tokens, 0)
    }

    /// Also replaces each use of `defined` by its value.
    pub fn expand_condition(&mut self, tokens: &[Token]) -> Result<Vec<Token>> {
        self.is_in_condition = true;
        self.scan(tokens.to_vec(), 0).inspect(|_| self.is_in_condition = false)
    }

    fn spend(&mut self, tokens: usize) -> Result {
        self.spent += tokens;
        ensure!(self.spent <= TOKENS, "the source and its macros come to more than {TOKENS} tokens");
        Ok(())
    }

    fn next(&mut self, rest: &mut Vec<Item>) -> Option<Token> {
        loop {
            match rest.pop()? {
                Item::End(name) => drop(self.expanding.remove(&name)),
                Item::Token(token) => {
                    let is_final = token.is_final || token.kind == Kind::Word && self.expanding.contains(&token.text);
                    return Some(Token { is_final, ..token });
                }
            }
        }
    }

    fn take(&mut self, rest: &mut Vec<Item>, text: &str) -> bool {
        let next = self.next(rest);
        let is_next = next.as_ref().is_some_and(|token| token.is(text));
        rest.extend(next.filter(|_| !is_next).map(Item::Token));
        is_next
    }

    fn scan(&mut self, tokens: Vec<Token>, depth: usize) -> Result<Vec<Token>> {
        ensure!(depth < MACRO_NESTING, "calls of macros nest more than {MACRO_NESTING} deep");
        let mut rest = Vec::from_iter(tokens.into_iter().rev().map(Item::Token));
        let mut scanned = Vec::new();
        while let Some(token) = self.next(&mut rest) {
            let (line, weight) = (token.line, token.text.len().div_ceil(16));
            scanned.extend(self.spend(weight).and_then(|()| self.replace(token, &mut rest, depth)).at(line)?);
        }
        Ok(scanned)
    }

    /// Puts the expansion of `token` before the `rest`; or returns the token, if it has none.
    fn replace(&mut self, token: Token, rest: &mut Vec<Item>, depth: usize) -> Result<Option<Token>> {
        let number = |value| Ok(Some(Token::number(value, token.line)));
        let found = match &*token.text {
            _ if token.kind != Kind::Word || token.is_final => None,
            "__LINE__" => return number(token.line.number),
            "__FILE__" => return number(token.line.string),
            "__VERSION__" => return number(self.version),
            "defined" if self.is_in_condition => return number(self.defined_operand(rest)?.into()),
            name => self.defined.get(name).cloned(),
        };
        let Some(found) = found else { return Ok(Some(token)) };
        let arguments = match &found.parameters {
            None => Vec::new(),
            Some(parameters) if self.take(rest, "(") => self.arguments(&token.text, parameters.len(), rest)?,
            Some(_) => return Ok(Some(token)),
        };
        let body = self.substitute(&found, &arguments, depth)?;
        self.expanding.insert(token.text.clone());
        rest.push(Item::End(token.text));
        rest.extend(body.into_iter().rev().map(|each| Item::Token(Token { line: token.line, ..each })));
        Ok(None)
    }

    fn defined_operand(&mut self, rest: &mut Vec<Item>) -> Result<bool> {
        let is_enclosed = self.take(rest, "(");
        match self.next(rest) {
            Some(name) if name.kind == Kind::Word && (!is_enclosed || self.take(rest, ")")) => {
                Ok(self.is_defined(&name.text))
            }
            _ => refuse!("`defined` takes one name"),
        }
    }

    fn arguments(&mut self, name: &str, count: usize, rest: &mut Vec<Item>) -> Result<Vec<Vec<Token>>> {
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let Some(token) = self.next(rest) else { refuse!("the call of `{name}` has no `)`") };
            self.spend(1)?;
            match &*token.text {
                ")" if depth == 0 => break,
                "," if depth == 0 => arguments.push(std::mem::take(&mut argument)),
                text => {
                    depth += i32::from(text == "(") - i32::from(text == ")");
                    argument.push(token);
                }
            }
        }
        if count > 0 || !argument.is_empty() {
            arguments.push(argument);
        }
        ensure!(arguments.len() == count, "`{name}` takes {count} arguments, not {}", arguments.len());
        Ok(arguments)
    }

    fn substitute(&mut self, found: &Macro, arguments: &[Vec<Token>], depth: usize) -> Result<Vec<Token>> {
        let is_paste = |at: usize| found.body.get(at).is_some_and(|(token, _)| token.is("##"));
        // Where the last piece starts, with all that has been pasted to it.
        let (mut result, mut start) = (Vec::<Token>::new(), 0);
        for (at, (token, parameter)) in found.body.iter().enumerate().filter(|&(at, _)| !is_paste(at)) {
            let is_joined = is_paste(at.wrapping_sub(1));
            let mut piece = match *parameter {
                Some(number) if is_joined || is_paste(at + 1) => arguments[number].clone(),
                Some(number) => self.scan(arguments[number].clone(), depth + 1)?,
                None => vec![token.clone()],
            };
            self.spend(piece.len().max(1))?;
            if !is_joined {
                start = result.len();
            } else if let Some(right) = piece.first_mut().filter(|_| result.len() > start) {
                self.spend(result[result.len() - 1].text.len() / 16)?;
                *right = paste(result.remove(result.len() - 1), right)?;
            }
            result.extend(piece);
        }
        Ok(result)
    }
}
