//! The function that is being written, and what stands for the original's values in it.

use wgpu::naga::front::Typifier;
use wgpu::naga::proc::ResolveContext;
use wgpu::naga::{self, Block, Expression, Function, Handle, Span, Statement, Type, TypeInner, VectorSize};

use super::Copier;
use super::known::Known;
use super::memory::Memory;
use super::value::{Index, Value};

/// A longer array is never taken apart.
pub const MOST_PARTS: usize = 32;

/// The state of one run through a function of the original module.
pub struct Call<'a> {
    pub original: &'a Function,
    pub arguments: Vec<Value>,
    /// A pointer to each.
    pub locals: Vec<Value>,
    /// The value of each expression, once it has been emitted.
    pub values: Vec<Option<Value>>,
    pub is_inlined: bool,
    /// Where an inlined one leaves what it returns.
    pub result: Option<Value>,
    pub types: Typifier,
}

impl Call<'_> {
    pub fn type_of<'t>(&'t mut self, handle: Handle<Expression>, module: &'t naga::Module) -> Option<&'t TypeInner> {
        let context = ResolveContext::with_locals(module, &self.original.local_variables, &self.original.arguments);
        self.types.grow(handle, &self.original.expressions, &context).ok()?;
        Some(self.types.get(handle, &module.types))
    }
}

pub struct Body<'a, 'b> {
    pub copier: &'b mut Copier<'a>,
    /// The function so far. Its body is the block that is open.
    pub function: Function,
    pub memory: Memory,
    /// The blocks and the calls around that block; and how many of them are loops.
    pub depth: usize,
    pub loops: usize,
}

impl<'a, 'b> Body<'a, 'b> {
    /// None, if it has something that is not followed.
    pub fn of(copier: &'b mut Copier<'a>, original: &'a Function) -> Option<Function> {
        let function = Function {
            name: original.name.clone(),
            arguments: original.arguments.clone(),
            result: original.result.clone(),
            diagnostic_filter_leaf: original.diagnostic_filter_leaf,
            ..Function::default()
        };
        let mut body = Self { copier, function, memory: Memory::default(), depth: 0, loops: 0 };
        let numbers = 0..original.arguments.len() as u32;
        let arguments = numbers.map(|number| body.computed(Expression::FunctionArgument(number))).collect();
        body.run(original, arguments, false)?;
        Some(body.function)
    }

    pub fn push(&mut self, statement: Statement) {
        self.function.body.push(statement, Span::UNDEFINED);
    }

    /// The block that `write` fills.
    pub fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let outer = std::mem::take(&mut self.function.body);
        self.depth += 1;
        let result = write(self);
        self.depth -= 1;
        (std::mem::replace(&mut self.function.body, outer), result)
    }

    pub fn append(&mut self, expression: Expression) -> Handle<Expression> {
        let is_emitted = !expression.needs_pre_emit() && !matches!(expression, Expression::CallResult(_));
        let handle = self.function.expressions.append(expression, Span::UNDEFINED);
        if is_emitted {
            self.push(Statement::Emit(naga::Range::new_from_bounds(handle, handle)));
        }
        handle
    }

    pub fn computed(&mut self, expression: Expression) -> Value {
        Value::Computed(self.append(expression))
    }

    /// The value as one expression, which is good in the open block.
    pub fn whole(&mut self, value: &Value) -> Handle<Expression> {
        match value {
            Value::Computed(handle) => *handle,
            Value::Known(Known(literals)) => {
                let components = Vec::from_iter(literals.iter().map(|&each| self.append(Expression::Literal(each))));
                let size = match components[..] {
                    [scalar] => return scalar,
                    [_, _] => VectorSize::Bi,
                    [_, _, _] => VectorSize::Tri,
                    _ => VectorSize::Quad,
                };
                let inner = TypeInner::Vector { size, scalar: literals[0].scalar() };
                let ty = self.copier.copy.types.insert(Type { name: None, inner }, Span::UNDEFINED);
                self.append(Expression::Compose { ty, components })
            }
            Value::Parts(ty, parts) => {
                let components = parts.iter().map(|part| self.whole(part)).collect();
                self.append(Expression::Compose { ty: *ty, components })
            }
            Value::Pointer(variable, path) => path.iter().fold(*variable, |base, &index| self.access(base, index)),
        }
    }

    fn access(&mut self, base: Handle<Expression>, index: Index) -> Handle<Expression> {
        self.append(match index {
            Index::Known(index) => Expression::AccessIndex { base, index },
            Index::Computed(index) => Expression::Access { base, index },
        })
    }

    /// A member or an element of a value, or of what a pointer points to.
    pub fn part(&mut self, value: &Value, index: Index) -> Value {
        match (value, index) {
            (Value::Known(known), Index::Known(index)) => Value::Known(known.part(index as usize)),
            (Value::Parts(_, parts), Index::Known(index)) => parts[index as usize].clone(),
            (Value::Pointer(variable, path), _) => Value::Pointer(*variable, [path, &[index][..]].concat()),
            _ => {
                let base = self.whole(value);
                Value::Computed(self.access(base, index))
            }
        }
    }

    /// A vector is spelled out, since naga's SPIR-V is wrong for a `ZeroValue` that is part of a longer one.
    pub fn zero(&mut self, ty: Handle<Type>) -> Option<Value> {
        let inner = &self.copier.original.types[ty].inner;
        if let Some((size, scalar)) = inner.vector_size_and_scalar() {
            let literal = naga::Literal::zero(scalar)?;
            if let Some(known) = Known::repeating(literal, size.map_or(1, |size| size as usize)) {
                return Some(Value::Known(known));
            }
            let value = self.append(Expression::Literal(literal));
            return Some(size.map_or(Value::Computed(value), |size| self.computed(Expression::Splat { size, value })));
        }
        Some(match *inner {
            TypeInner::Struct { ref members, .. } => {
                Value::Parts(ty, members.iter().map(|member| self.zero(member.ty)).collect::<Option<_>>()?)
            }
            TypeInner::Array { base, size: naga::ArraySize::Constant(length), .. }
                if length.get() as usize <= MOST_PARTS =>
            {
                Value::Parts(ty, std::iter::repeat_n(self.zero(base)?, length.get() as usize).collect())
            }
            _ => self.computed(Expression::ZeroValue(ty)),
        })
    }
}
