//! Parses statements (chapter 6).

use super::{Parser, keywords};
use crate::glsl::log::Result;
use crate::glsl::syntax::{Action, Expression, Loop, Statement};

impl Parser<'_> {
    /// The statements of a block, from after its `{`.
    pub(super) fn block(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while !self.take("}") {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Result<Statement> {
        let parse: fn(&mut Self) -> Result<Action> = match self.ahead(0) {
            "{" => |it| it.block().map(Action::Block),
            "if" => Self::selection_statement,
            "for" => Self::for_loop,
            "while" => Self::while_loop,
            "do" => Self::do_loop,
            "break" => |it| it.expect(";").map(|()| Action::Break),
            "continue" => |it| it.expect(";").map(|()| Action::Continue),
            "discard" => |it| it.expect(";").map(|()| Action::Discard),
            "return" => |it| it.expression_before(";").map(Action::Return),
            _ => return self.nested(Self::simple_statement),
        };
        let line = self.line();
        self.advance();
        Ok(Statement { line, action: Box::new(self.nested(parse)?) })
    }

    fn simple_statement(&mut self) -> Result<Statement> {
        if !self.take_precision_statement() && self.starts_declaration() {
            return self.declaration();
        }
        let line = self.line();
        let action = self.expression_before(";")?.map_or(Action::Block(Vec::new()), Action::Expression);
        Ok(Statement { line, action: Box::new(action) })
    }

    /// No expression has one word after another, with or without brackets between them.
    fn starts_declaration(&self) -> bool {
        let first = self.ahead(0);
        let mut depth = 0;
        let after_brackets = self.rest.iter().skip(1).position(|token| {
            let is_outside = depth == 0 && !token.is("[");
            depth += i32::from(token.is("[")) - i32::from(token.is("]"));
            is_outside
        });
        let is_unsigned_constructor = first == "unsigned" && self.ahead(2) == "(";
        first == "struct"
            || keywords::is_qualifier(first, self.dialect) && keywords::is_keyword(first, self.dialect)
            || keywords::is_type(first, self.dialect) && self.ahead(1) == ";"
            || self.is_word_ahead(0)
                && !is_unsigned_constructor
                && after_brackets.is_some_and(|distance| self.is_word_ahead(1 + distance))
    }

    /// Takes `end` too, which may come at once.
    fn expression_before(&mut self, end: &str) -> Result<Option<Expression>> {
        let expression = if self.ahead(0) == end { None } else { Some(self.expression()?) };
        self.expect(end).map(|()| expression)
    }

    fn enclosed_expression(&mut self) -> Result<Expression> {
        self.expect("(")?;
        self.expression().and_then(|inner| self.expect(")").map(|()| inner))
    }

    fn selection_statement(&mut self) -> Result<Action> {
        let mut branches = Vec::new();
        loop {
            branches.push((self.enclosed_expression()?, self.statement()?));
            if !self.take("else") {
                return Ok(Action::If(branches, None));
            }
            if !self.take("if") {
                return Ok(Action::If(branches, Some(self.statement()?)));
            }
        }
    }

    fn condition(&mut self, end: &str) -> Result<Statement> {
        let line = self.line();
        let action = match self.starts_declaration() {
            true => Action::Variables(self.declared_condition()?),
            false => Action::Expression(self.expression()?),
        };
        self.expect(end).map(|()| Statement { line, action: Box::new(action) })
    }

    fn for_loop(&mut self) -> Result<Action> {
        self.expect("(")?;
        let start = Some(self.simple_statement()?);
        let condition = if self.take(";") { None } else { Some(self.condition(";")?) };
        let step = self.expression_before(")")?;
        Ok(Action::Loop(Loop { start, condition, step, body: self.statement()? }))
    }

    fn while_loop(&mut self) -> Result<Action> {
        self.expect("(")?;
        let condition = Some(self.condition(")")?);
        Ok(Action::Loop(Loop { start: None, condition, step: None, body: self.statement()? }))
    }

    fn do_loop(&mut self) -> Result<Action> {
        let body = self.statement()?;
        self.expect("while")?;
        let condition = self.enclosed_expression()?;
        self.expect(";").map(|()| Action::DoWhile(body, condition))
    }
}
