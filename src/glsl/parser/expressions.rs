//! Parses expressions (section 5.1).

use super::{Parser, keywords};
use crate::gl::leniency::Leniency::{CgWords, LooseNumber};
use crate::glsl::Dialect;
use crate::glsl::lexer::{self, Kind};
use crate::glsl::log::{Line, Result};
use crate::glsl::syntax::{Expression, Form, Length, Operator, Prefix, Suffix};
use crate::glsl::types::Scalar;

fn at(line: Line, form: Form) -> Result<Expression> {
    Ok(Expression { line, form: Box::new(form) })
}

fn step(text: &str) -> Option<Operator> {
    match text {
        "++" => Some(Operator::Add),
        "--" => Some(Operator::Subtract),
        _ => None,
    }
}

fn number(text: &str, dialect: Dialect) -> Result<Form> {
    let is_loose = dialect.allows(LooseNumber);
    let (digits, scalar) = match text.strip_suffix(['u', 'U']).filter(|_| dialect.has_shader4()) {
        Some(digits) => (digits, Scalar::Uint),
        None => (text, Scalar::Int),
    };
    match lexer::integer(digits) {
        Some(value) if value <= u32::MAX.into() => return Ok(Form::Literal(scalar, scalar.convert(value as f64))),
        Some(_) if !is_loose => refuse!("`{text}` does not fit an int"),
        _ => {}
    }
    // GLSL 1.10 has no suffix, but drivers allow it.
    let suffixes: &[char] = if is_loose { &['f', 'F', 'h', 'H'] } else { &['f', 'F'] };
    match text.strip_suffix(suffixes).unwrap_or(text).parse::<f32>() {
        Ok(value) if is_loose || text.contains(['.', 'e', 'E']) => Ok(Form::Literal(Scalar::Float, value.into())),
        _ => refuse!("`{text}` is no number"),
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expression> {
        let first = self.assignment()?;
        if self.take(",") { at(first.line, Form::Sequence(first, self.list(Self::assignment)?)) } else { Ok(first) }
    }

    pub(super) fn assignment(&mut self) -> Result<Expression> {
        self.nested(|it| {
            let (left, line) = (it.chain(0)?, it.line());
            let operator = match it.ahead(0) {
                "?" => return it.choice(left),
                "=" => None,
                // The comparisons that end in `=` have been taken already.
                text => match text.strip_suffix('=').and_then(|symbol| it.operator(symbol, 0)) {
                    Some((_, operator)) => Some(operator),
                    None => return Ok(left),
                },
            };
            it.advance();
            at(line, Form::Assignment(left, operator, it.assignment()?))
        })
    }

    fn choice(&mut self, condition: Expression) -> Result<Expression> {
        self.advance();
        let first = self.expression()?;
        self.expect(":")?;
        at(condition.line, Form::Choice([condition, first, self.assignment()?]))
    }

    /// The level and the meaning of an operator, if it binds at least as `loosest` does.
    fn operator(&self, text: &str, loosest: usize) -> Option<(usize, Operator)> {
        let is_meant = |symbol: &str| symbol == text && !keywords::is_reserved(text, self.dialect);
        let find = |level: usize| Operator::LEVELS[level].iter().find(|(symbol, _)| is_meant(symbol));
        (loosest..Operator::LEVELS.len()).find_map(|level| Some((level, find(level)?.1)))
    }

    fn chain(&mut self, loosest: usize) -> Result<Expression> {
        let (first, line, mut rest) = (self.prefixed()?, self.line(), Vec::new());
        while let Some((level, operator)) = self.operator(self.ahead(0), loosest) {
            self.advance();
            rest.push((operator, self.nested(|it| it.chain(level + 1))?));
        }
        if rest.is_empty() { Ok(first) } else { at(line, Form::Chain(first, rest)) }
    }

    fn prefixed(&mut self) -> Result<Expression> {
        let prefix = match self.ahead(0) {
            "+" => Some(Prefix::Plus),
            "-" => Some(Prefix::Minus),
            "!" => Some(Prefix::Not),
            "~" if self.dialect.has_shader4() => Some(Prefix::BitNot),
            "(" if self.dialect.allows(CgWords)
                && self.ahead(2) == ")"
                && keywords::is_type(self.ahead(1), self.dialect) =>
            {
                return self.cast();
            }
            other => step(other).map(Prefix::Step),
        };
        let (Some(prefix), line) = (prefix, self.line()) else {
            return self.primary().and_then(|it| self.suffixed(it));
        };
        self.advance();
        at(line, Form::Prefixed(prefix, self.nested(Self::prefixed)?))
    }

    /// `(float)x`, which is `float(x)`.
    fn cast(&mut self) -> Result<Expression> {
        let (line, name) = (self.line(), self.ahead(1).into());
        self.rest = &self.rest[3..];
        at(line, Form::Call(name, None, vec![self.nested(Self::prefixed)?]))
    }

    fn suffixed(&mut self, base: Expression) -> Result<Expression> {
        let mut suffixes = Vec::new();
        loop {
            suffixes.push(if self.take("[") {
                Suffix::Index(self.expression().and_then(|index| self.expect("]").map(|()| index))?)
            } else if self.take(".") {
                self.selection()?
            } else if let Some(operator) = step(self.ahead(0)) {
                self.advance();
                Suffix::Step(operator)
            } else if suffixes.is_empty() {
                return Ok(base);
            } else {
                return at(base.line, Form::Suffixed(base, suffixes));
            });
        }
    }

    fn selection(&mut self) -> Result<Suffix> {
        let name = self.name()?;
        if !self.take("(") {
            return Ok(Suffix::Field(name));
        }
        ensure!(&*name == "length", "the only method is `length`");
        self.take("void");
        self.expect(")").map(|()| Suffix::Length)
    }

    fn primary(&mut self) -> Result<Expression> {
        let (line, text) = (self.line(), self.ahead(0));
        if self.take("(") {
            return self.expression().and_then(|inner| self.expect(")").map(|()| inner));
        }
        let literal = match text {
            "true" | "false" => Form::Literal(Scalar::Bool, (text == "true").into()),
            _ if self.rest.first().is_some_and(|token| token.kind == Kind::Number) => number(text, self.dialect)?,
            _ => return at(line, self.named(line)?),
        };
        self.advance();
        at(line, literal)
    }

    /// Only what follows the brackets tells `a[2]` from the constructor of an array.
    fn named(&mut self, line: Line) -> Result<Form> {
        let (name, length) = (self.type_or_name("an expression")?, self.length()?);
        if self.take("(") {
            return Ok(Form::Call(name, length, self.enclosed_list(Self::assignment)?));
        }
        match length {
            None => Ok(Form::Name(name)),
            Some(Length(Some(index))) => Ok(Form::Suffixed(at(line, Form::Name(name))?, vec![Suffix::Index(index)])),
            Some(Length(None)) => refuse!("the brackets hold no index"),
        }
    }

    pub(super) fn length(&mut self) -> Result<Option<Length>> {
        if !self.take("[") {
            return Ok(None);
        }
        let length = if self.ahead(0) == "]" { None } else { Some(self.expression()?) };
        self.expect("]").map(|()| Some(Length(length)))
    }
}
