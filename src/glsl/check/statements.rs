//! Checks statements (chapter 6).

use super::Checker;
use crate::gl::enums::ShaderType;
use crate::gl::leniency::Leniency::LooseReturn;
use crate::glsl::ir::{self, Block, Operand};
use crate::glsl::log::{At, Result};
use crate::glsl::primitive::Primitive;
use crate::glsl::syntax::{Action, Expression, Loop, Statement};
use crate::glsl::types::Type;

/// A longer chain of `else if` goes on after a flag, so that it nests no deeper.
const NESTED_BRANCHES: usize = 8;

type Branch = (Expression, Statement);

impl Checker {
    pub(super) fn statements(&mut self, statements: &[Statement]) -> Result {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Result {
        match &*statement.action {
            Action::Variables(variables) => self.variables(variables),
            Action::Invariant(names) => names.iter().try_for_each(|name| self.make_invariant(name)),
            Action::Function(function) => self.function(function),
            Action::Expression(expression) => self.term(expression).map(drop),
            Action::Block(statements) => self.scoped(|it| it.statements(statements)),
            Action::If(branches, otherwise) => self.selection(branches, otherwise.as_ref()),
            Action::Loop(parts) => self.scoped(|it| it.for_loop(parts)),
            Action::DoWhile(body, condition) => self.do_loop(body, condition),
            Action::Break => self.jump(ir::Statement::Break),
            Action::Continue => self.jump(ir::Statement::Continue),
            Action::Discard => self.jump(ir::Statement::Discard),
            Action::Return(value) => self.return_statement(value.as_ref()),
        }
        .at(statement.line)
    }

    fn jump(&mut self, jump: ir::Statement) -> Result {
        if matches!(jump, ir::Statement::Discard) {
            ensure!(self.dialect.stage == ShaderType::Fragment, "only a fragment shader can `discard`");
        } else {
            ensure!(self.loops > 0, "there is no loop to leave");
        }
        self.builder.emit(jump);
        Ok(())
    }

    fn return_statement(&mut self, value: Option<&Expression>) -> Result {
        let value = value.map(|value| self.value(value)).transpose()?;
        let Some((signature, has_returned)) = &mut self.function else { refuse!("there is no function to leave") };
        *has_returned = true;
        let (key, result) = (signature.key.clone(), signature.result.clone());
        let is_right = value.as_ref().map(|value| &value.ty) == Some(&result).filter(|ty| **ty != Type::Void);
        ensure!(is_right || self.dialect.allows(LooseReturn), "`{key}` returns `{result}`");
        let value = match value {
            _ if result == Type::Void => None,
            Some(value) => Some(self.converted(value, &result)?),
            None => Some(Operand::constant(result.clone(), vec![0.0; result.size().components])),
        };
        self.builder.emit(ir::Statement::Return(value));
        Ok(())
    }

    fn selection(&mut self, branches: &[Branch], otherwise: Option<&Statement>) -> Result {
        let last = |it: &mut Self| otherwise.map_or(Ok(()), |statement| it.scoped(|it| it.statement(statement)));
        if branches.len() <= NESTED_BRANCHES {
            return self.branches(branches, &last);
        }
        let goes_on = self.builder.local(Type::BOOL);
        let flag = |is_set: bool| Operand::constant(Type::BOOL, [is_set.into()]);
        let go_on = |it: &mut Self| {
            it.builder.store_local(goes_on, flag(true));
            Ok(())
        };
        go_on(self)?;
        for group in branches.chunks(NESTED_BRANCHES).chain([&[][..]]) {
            let condition = self.builder.load_local(goes_on);
            let (block, ()) = self.block(|it| {
                it.builder.store_local(goes_on, flag(false));
                if group.is_empty() { last(it) } else { it.branches(group, &go_on) }
            })?;
            self.builder.branch(condition, [block, Block::new()]);
        }
        Ok(())
    }

    fn branches(&mut self, branches: &[Branch], otherwise: &dyn Fn(&mut Self) -> Result) -> Result {
        let Some(((condition, body), rest)) = branches.split_first() else { return otherwise(self) };
        let condition = self.condition(condition)?;
        let (taken, ()) = self.block(|it| it.scoped(|it| it.statement(body)))?;
        let (other, ()) = self.block(|it| it.branches(rest, otherwise))?;
        self.builder.branch(condition, [taken, other]);
        Ok(())
    }

    fn loop_body(&mut self, body: &Statement) -> Result {
        self.loops += 1;
        self.statement(body).map(|()| self.loops -= 1)
    }

    fn leave_unless(&mut self, condition: &Statement) -> Result {
        let value = match &*condition.action {
            Action::Expression(expression) => self.condition(expression)?,
            Action::Variables(variables) => {
                let term = self.variables(variables).and_then(|()| self.variable(&variables.declarators[0].name))?;
                self.read(&term).and_then(|value| self.converted(value, &Type::BOOL))?
            }
            _ => unreachable!("the parser makes no other condition"),
        };
        let has_ended = self.builder.apply(Primitive::Not, &Type::BOOL, [&value]);
        self.builder.branch(has_ended, [vec![ir::Statement::Break], Block::new()]);
        Ok(())
    }

    fn for_loop(&mut self, Loop { start, condition, step, body }: &Loop) -> Result {
        start.iter().try_for_each(|start| self.statement(start))?;
        let (body, next) = self.block(|it| {
            condition.iter().try_for_each(|condition| it.leave_unless(condition))?;
            let (next, ()) = it.block(|it| step.iter().try_for_each(|step| it.term(step).map(drop)))?;
            it.loop_body(body).map(|()| next)
        })?;
        self.builder.emit(ir::Statement::Loop([body, next], None));
        Ok(())
    }

    fn do_loop(&mut self, body: &Statement, condition: &Expression) -> Result {
        let (body, ()) = self.block(|it| it.scoped(|it| it.loop_body(body)))?;
        let (next, condition) = self.block(|it| it.condition(condition))?;
        self.builder.emit(ir::Statement::Loop([body, next], Some(condition)));
        Ok(())
    }
}
