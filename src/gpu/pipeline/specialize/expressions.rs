//! What an expression of the original comes to.

use smallvec::{SmallVec, smallvec};
use wgpu::naga::proc::IndexableLength;
use wgpu::naga::{self, BinaryOperator as Op, Expression, Handle, Literal, ScalarKind, TypeInner};

use super::body::{Body, Call, MOST_PARTS};
use super::known::Known;
use super::value::{Index, Value};

/// None, for a kind of expression that our shaders do not have.
pub fn operands(expression: &mut Expression) -> Option<SmallVec<[&mut Handle<Expression>; 4]>> {
    use Expression::*;
    Some(match expression {
        Literal(_) | Constant(_) | ZeroValue(_) | FunctionArgument(_) | GlobalVariable(_) | LocalVariable(_) => {
            smallvec![]
        }
        Compose { components, .. } => components.iter_mut().collect(),
        AccessIndex { base: only, .. }
        | Splat { value: only, .. }
        | Swizzle { vector: only, .. }
        | Load { pointer: only }
        | ImageQuery { image: only, query: naga::ImageQuery::Size { level: None } }
        | Unary { expr: only, .. }
        | Derivative { expr: only, .. }
        | Relational { argument: only, .. }
        | As { expr: only, .. }
        | Bitcast { expr: only, .. } => smallvec![only],
        Access { base: first, index: second } | Binary { left: first, right: second, .. } => smallvec![first, second],
        Select { condition, accept, reject } => smallvec![condition, accept, reject],
        Math { arg, arg1, arg2, arg3, .. } => [arg].into_iter().chain(arg1).chain(arg2).chain(arg3).collect(),
        ImageLoad { image, coordinate, array_index, sample, level } => {
            [image, coordinate].into_iter().chain(array_index).chain(sample).chain(level).collect()
        }
        ImageSample { image, sampler, coordinate, array_index, offset: None, level, depth_ref, .. } => {
            let detail = match level {
                naga::SampleLevel::Auto | naga::SampleLevel::Zero => vec![],
                naga::SampleLevel::Exact(level) | naga::SampleLevel::Bias(level) => vec![level],
                naga::SampleLevel::Gradient { x, y } => vec![x, y],
            };
            [image, sampler, coordinate].into_iter().chain(array_index).chain(depth_ref).chain(detail).collect()
        }
        _ => return None,
    })
}

impl Body<'_, '_> {
    pub fn value(&mut self, call: &mut Call, handle: Handle<Expression>) -> Option<Value> {
        call.values[handle.index()].clone().or_else(|| self.evaluate(call, handle))
    }

    pub fn operand(&mut self, call: &mut Call, handle: Handle<Expression>) -> Option<Handle<Expression>> {
        self.value(call, handle).map(|value| self.whole(&value))
    }

    pub fn evaluate(&mut self, call: &mut Call, handle: Handle<Expression>) -> Option<Value> {
        let (module, expression) = (self.copier.original, &call.original.expressions[handle]);
        if let Some(known) = Known::of(expression, &self.copier.copy, &mut |operand| self.known(call, operand)) {
            return Some(Value::Known(known));
        }
        Some(match *expression {
            Expression::FunctionArgument(number) => call.arguments[number as usize].clone(),
            Expression::LocalVariable(local) => call.locals[local.index()].clone(),
            Expression::GlobalVariable(global)
                if module.global_variables[global].space == naga::AddressSpace::Private =>
            {
                self.private(global)
            }
            Expression::ZeroValue(ty) => self.zero(ty)?,
            Expression::Load { pointer } => self.value(call, pointer).map(|pointer| self.load(&pointer))?,
            Expression::AccessIndex { base, index } => {
                self.value(call, base).map(|base| self.part(&base, Index::Known(index)))?
            }
            Expression::Access { base, index } => {
                let (index, base) = (self.index(call, base, index)?, self.value(call, base)?);
                self.part(&base, index)
            }
            Expression::Compose { ty, ref components }
                if matches!(module.types[ty].inner, TypeInner::Struct { .. } | TypeInner::Array { .. })
                    && components.len() <= MOST_PARTS =>
            {
                Value::Parts(ty, components.iter().map(|&each| self.value(call, each)).collect::<Option<_>>()?)
            }
            Expression::Select { condition, accept, reject }
                if let Some(is_on) = self.known(call, condition).and_then(|known| known.switch()) =>
            {
                self.value(call, if is_on { accept } else { reject })?
            }
            Expression::Binary { op: op @ (Op::Divide | Op::Modulo | Op::ShiftLeft | Op::ShiftRight), left, right } => {
                let (left, right) = (self.operand(call, left)?, self.divisor_or_shift(call, right, op)?);
                self.computed(Expression::Binary { op, left, right })
            }
            _ => {
                let mut copy = expression.clone();
                for operand in operands(&mut copy)? {
                    *operand = self.operand(call, *operand)?;
                }
                self.computed(copy)
            }
        })
    }

    fn known(&self, call: &Call, handle: Handle<Expression>) -> Option<Known> {
        let value = match call.original.expressions[handle] {
            Expression::FunctionArgument(number) => &call.arguments[number as usize],
            ref other if other.needs_pre_emit() => return Known::of(other, &self.copier.copy, &mut |_| None),
            _ => call.values[handle.index()].as_ref()?,
        };
        if let Value::Known(known) = value { Some(known.clone()) } else { None }
    }

    fn integer(&self, handle: Handle<Expression>) -> Option<i64> {
        match self.function.expressions[handle] {
            Expression::Literal(Literal::I32(number)) => Some(number.into()),
            Expression::Literal(Literal::U32(number)) => Some(number.into()),
            _ => None,
        }
    }

    /// A program may index out of range, divide by zero or shift too far, but naga refuses a constant that does.
    fn hide(
        &mut self,
        call: &mut Call,
        original: Handle<Expression>,
        copy: Handle<Expression>,
    ) -> Option<Handle<Expression>> {
        if call.type_of(original, self.copier.original)?.scalar_kind() == Some(ScalarKind::Float) {
            return Some(copy);
        }
        let ty = call.types.register_type(original, &mut self.copier.copy.types);
        Some(self.hidden(copy, ty))
    }

    fn index(&mut self, call: &mut Call, base: Handle<Expression>, index: Handle<Expression>) -> Option<Index> {
        let (module, copy) = (self.copier.original, self.operand(call, index)?);
        let Some(number) = self.integer(copy) else { return Some(Index::Computed(copy)) };
        Some(match call.type_of(base, module)?.indexable_length(module).ok()? {
            IndexableLength::Known(length) if (0..length.into()).contains(&number) => Index::Known(number as u32),
            _ => Index::Computed(self.hide(call, index, copy)?),
        })
    }

    fn divisor_or_shift(&mut self, call: &mut Call, right: Handle<Expression>, op: Op) -> Option<Handle<Expression>> {
        let copy = self.operand(call, right)?;
        let is_harmless = match (self.integer(copy), op) {
            (Some(divisor), Op::Divide | Op::Modulo) => divisor != 0,
            (Some(shift), _) => shift < u32::BITS.into(),
            (None, _) => {
                !matches!(self.function.expressions[copy], Expression::Splat { .. } | Expression::Compose { .. })
            }
        };
        if is_harmless { Some(copy) } else { self.hide(call, right, copy) }
    }
}
