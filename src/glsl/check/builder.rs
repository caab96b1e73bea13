//! Collects the statements of one function. It works out what is constant, and leaves out what cannot be reached.

use foldhash::HashMap;

use super::Checker;
use crate::glsl::ir::*;
use crate::glsl::limits::{BRANCH_NESTING, OPERATIONS};
use crate::glsl::log::Result;
use crate::glsl::primitive::Primitive;
use crate::glsl::types::{Scalar, Type};

#[derive(Default)]
pub struct Builder {
    /// The code so far. Its body is the innermost block that is open.
    pub code: Code,
    /// For each local array with no length, one more than its greatest index.
    pub reaches: HashMap<usize, usize>,
    /// Operations so far, in the whole shader.
    pub spent: usize,
    depth: usize,
}

impl Builder {
    /// A builder for a function that is defined in the middle of the shader's global initialisers.
    pub fn after(other: &Self) -> Self {
        Self { spent: other.spent, ..Self::default() }
    }

    pub fn finish(mut self) -> Code {
        for (number, ty) in self.code.locals.iter_mut().enumerate() {
            if let Type::Array(_, length @ 0) = ty {
                *length = self.reaches.get(&number).copied().unwrap_or(1);
            }
        }
        self.code
    }

    pub fn check_size(&self) -> Result {
        ensure!(self.spent <= OPERATIONS, "the shader has more than {OPERATIONS} operations");
        Ok(())
    }

    pub fn emit(&mut self, statement: Statement) {
        use Statement::*;
        self.spent += 1;
        if !matches!(self.code.body.last(), Some(Break | Continue | Return(_) | Discard)) {
            self.code.body.push(statement);
        }
    }

    pub fn local(&mut self, ty: Type) -> usize {
        self.code.locals.push(ty);
        self.code.locals.len() - 1
    }

    pub fn value(&mut self, ty: Type, operation: Operation, arguments: Vec<Operand>) -> Operand {
        self.spent += ty.size().components / 4;
        let known: Option<Vec<&[f64]>> = arguments.iter().map(Operand::numbers).collect();
        if let Some(numbers) = known.and_then(|known| evaluate(&operation, &ty, &arguments, &known)) {
            self.spent += 1;
            return Operand::constant(ty, numbers);
        }
        let value = self.code.values;
        self.code.values += 1;
        self.emit(Statement::Let { value, ty: ty.clone(), operation, arguments });
        Operand { ty, source: Source::Value(value) }
    }

    pub fn load(&mut self, place: LValue, ty: Type) -> Operand {
        self.value(ty, Operation::Load(place), Vec::new())
    }

    pub fn store_local(&mut self, number: usize, value: Operand) {
        self.emit(Statement::Store(Variable::Local(number).into(), value));
    }

    pub fn load_local(&mut self, number: usize) -> Operand {
        self.load(Variable::Local(number).into(), self.code.locals[number].clone())
    }

    pub fn apply<const N: usize>(&mut self, primitive: Primitive, ty: &Type, arguments: [&Operand; N]) -> Operand {
        self.value(ty.clone(), Operation::Apply(primitive), arguments.map(Operand::clone).into())
    }

    pub fn part(&mut self, whole: &Operand, index: usize) -> Operand {
        self.value(whole.ty.part(index).0, Operation::Selector, vec![whole.clone(), Operand::index(index)])
    }

    /// Swizzles a vector or a scalar.
    pub fn swizzle(&mut self, vector: Operand, scalar: Scalar, picks: &[usize]) -> Operand {
        let ty = Type::Vector(scalar, picks.len());
        match picks {
            _ if vector.ty.part_count() == 0 => self.compose(&ty, vec![vector]),
            _ if picks.iter().copied().eq(0..vector.ty.part_count()) => vector,
            &[pick] => self.part(&vector, pick),
            _ => self.value(ty, Operation::Swizzle(picks.into()), vec![vector]),
        }
    }

    pub fn compose(&mut self, ty: &Type, mut parts: Vec<Operand>) -> Operand {
        match &parts[..] {
            [only] if only.ty == *ty => parts.remove(0),
            _ => self.value(ty.clone(), Operation::Compose, parts),
        }
    }

    /// Converts a scalar or a vector to another scalar type.
    pub fn convert(&mut self, value: Operand, to: Scalar) -> Operand {
        match value.ty {
            Type::Vector(from, length) if from != to => {
                self.value(Type::Vector(to, length), Operation::Convert, vec![value])
            }
            _ => value,
        }
    }

    pub fn branch(&mut self, condition: Operand, [taken, other]: [Block; 2]) {
        match condition.known() {
            Some(known) => (if known == 0.0 { other } else { taken }).into_iter().for_each(|each| self.emit(each)),
            None => self.emit(Statement::If(condition, [taken, other])),
        }
    }
}

impl Checker {
    /// The statements that `check` makes, as a block of their own.
    pub(super) fn block<T>(&mut self, check: impl FnOnce(&mut Self) -> Result<T>) -> Result<(Block, T)> {
        ensure!(self.builder.depth < BRANCH_NESTING, "branches and loops nest more than {BRANCH_NESTING} deep");
        let outer = std::mem::take(&mut self.builder.code.body);
        self.builder.depth += 1;
        let result = check(self)?;
        self.builder.depth -= 1;
        Ok((std::mem::replace(&mut self.builder.code.body, outer), result))
    }
}
