//! Checks expressions, from left to right (chapter 5).

use super::Checker;
use super::places::Term;
use crate::gl::leniency::Leniency::VaryingConst;
use crate::glsl::ir::{Block, Operand, Statement, Variable};
use crate::glsl::log::{At, Result};
use crate::glsl::syntax::{Expression, Form, Operator, Prefix, Suffix};
use crate::glsl::types::{Scalar, Type};

impl Checker {
    pub(super) fn term(&mut self, expression: &Expression) -> Result<Term> {
        let term = match &*expression.form {
            Form::Literal(scalar, number) => Ok(Term::Value(Operand::constant(Type::Vector(*scalar, 1), [*number]))),
            Form::Name(name) => self.variable(name),
            Form::Suffixed(base, suffixes) => self.suffixed(base, suffixes),
            Form::Call(name, length, arguments) => self.call(name, length.as_ref(), arguments).map(Term::Value),
            Form::Prefixed(prefix, operand) => self.prefixed(*prefix, operand).map(Term::Value),
            Form::Chain(first, rest) => self.chain(first, rest).map(Term::Value),
            Form::Choice(parts) => self.choice(parts).map(Term::Value),
            Form::Assignment(left, operator, right) => self.assignment(left, *operator, right).map(Term::Value),
            Form::Sequence(first, rest) => self.sequence(first, rest).map(Term::Value),
            Form::List(_) => refuse!("only a variable's first value can be in braces"),
        };
        term.and_then(|term| self.builder.check_size().map(|()| term)).at(expression.line)
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Result<Operand> {
        self.term(expression).and_then(|term| self.read(&term)).at(expression.line)
    }

    /// Also returns whether it is a constant expression. `ty` gives a list in braces its meaning.
    pub(super) fn value_and_constancy(&mut self, ty: &Type, expression: &Expression) -> Result<(Operand, bool)> {
        let before = std::mem::take(&mut self.has_varied);
        let value = self.initial_value(ty, expression)?;
        let is_constant = (!self.has_varied || self.dialect.allows(VaryingConst)) && value.numbers().is_some();
        self.has_varied |= before;
        Ok((value, is_constant))
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> Result<Operand> {
        self.value(expression).and_then(|value| self.converted(value, &Type::BOOL)).at(expression.line)
    }

    fn sequence(&mut self, first: &Expression, rest: &[Expression]) -> Result<Operand> {
        rest.iter().try_fold(self.value(first)?, |_, next| self.value(next))
    }

    fn suffixed(&mut self, base: &Expression, suffixes: &[Suffix]) -> Result<Term> {
        let has_varied = self.has_varied;
        suffixes.iter().try_fold(self.term(base)?, |term, suffix| match suffix {
            Suffix::Index(index) => self.value(index).and_then(|index| self.index(term, index)),
            Suffix::Field(name) => self.field(term, name),
            Suffix::Step(operator) => self.stepped(&term, *operator).map(|[before, _]| Term::Value(before)),
            Suffix::Length => {
                self.has_varied = has_varied;
                self.length_of(&term.ty()).map(Term::Value)
            }
        })
    }

    fn length_of(&self, ty: &Type) -> Result<Operand> {
        self.require_120("`length()`")?;
        ensure!(ty.is_array() && !ty.is_unsized(), "`{ty}` has no length");
        Ok(Operand::index(ty.part_count()))
    }

    /// The values before and after `++` or `--`.
    fn stepped(&mut self, term: &Term, operator: Operator) -> Result<[Operand; 2]> {
        let before = self.read(term)?;
        let one = Operand::constant(Type::Vector(before.ty.scalar().unwrap_or(Scalar::Int), 1), [1.0]);
        let after = self.binary(operator, before.clone(), one)?;
        self.write(term, after.clone()).map(|()| [before, after])
    }

    fn prefixed(&mut self, prefix: Prefix, operand: &Expression) -> Result<Operand> {
        let term = self.term(operand)?;
        match prefix {
            Prefix::Step(operator) => self.stepped(&term, operator).map(|[_, after]| after),
            _ => self.read(&term).and_then(|value| self.unary(prefix, value)),
        }
    }

    fn chain(&mut self, first: &Expression, rest: &[(Operator, Expression)]) -> Result<Operand> {
        rest.iter().try_fold(self.value(first)?, |left, (operator, right)| match operator {
            Operator::And | Operator::Or => self.short_circuit(*operator, left, right),
            _ => self.value(right).and_then(|right| self.binary(*operator, left, right)),
        })
    }

    fn short_circuit(&mut self, operator: Operator, left: Operand, right: &Expression) -> Result<Operand> {
        let left = self.converted(left, &Type::BOOL)?;
        let (block, right) = self.block(|it| it.condition(right))?;
        if block.iter().all(Statement::is_harmless) {
            block.into_iter().for_each(|statement| self.builder.emit(statement));
            return self.binary(operator, left, right);
        }
        let (evaluated, skipped) = ((block, right), (Block::new(), left.clone()));
        Ok(self.choose(left, if operator == Operator::And { [evaluated, skipped] } else { [skipped, evaluated] }))
    }

    fn choice(&mut self, [condition, first, second]: &[Expression; 3]) -> Result<Operand> {
        let condition = self.condition(condition)?;
        let mut arms = [self.block(|it| it.value(first))?, self.block(|it| it.value(second))?];
        let cost = |to: usize| self.conversion_cost(&arms[1 - to].1.ty, &arms[to].1.ty).unwrap_or(u32::MAX);
        let ty = arms[usize::from(cost(1) < cost(0))].1.ty.clone();
        ensure!(!ty.has_samplers(), "`?:` cannot choose a sampler");
        if ty.is_array() {
            self.require_120("choosing an array")?;
        }
        for (block, value) in &mut arms {
            let (conversion, converted) = self.block(|it| it.converted(value.clone(), &ty))?;
            block.extend(conversion);
            *value = converted;
        }
        Ok(self.choose(condition, arms))
    }

    /// Runs one of two blocks, and gives its value.
    fn choose(&mut self, condition: Operand, arms: [(Block, Operand); 2]) -> Operand {
        if condition.known().is_some() || arms[0].1.ty == Type::Void {
            let value = arms[usize::from(condition.known() == Some(0.0))].1.clone();
            self.builder.branch(condition, arms.map(|(block, _)| block));
            return value;
        }
        let result = self.builder.local(arms[0].1.ty.clone());
        let blocks = arms.map(|(mut block, value)| {
            block.push(Statement::Store(Variable::Local(result).into(), value));
            block
        });
        self.builder.branch(condition, blocks);
        self.builder.load_local(result)
    }

    fn assignment(&mut self, left: &Expression, operator: Option<Operator>, right: &Expression) -> Result<Operand> {
        let (target, mut value) = (self.term(left)?, self.value(right)?);
        if let Some(operator) = operator {
            value = self.read(&target).and_then(|before| self.binary(operator, before, value))?;
        }
        let value = self.converted(value, &target.ty())?;
        self.write(&target, value.clone()).map(|()| value)
    }
}
