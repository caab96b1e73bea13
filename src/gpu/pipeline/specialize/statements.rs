//! Goes through the original's statements in the order in which they run, and into the functions that they call.

use wgpu::naga::front::Typifier;
use wgpu::naga::{Block, Expression, Function, Handle, Statement, TypeInner};

use super::body::{Body, Call};
use super::value::Value;

/// Past any of these a call stays a call. They bound the copy's size and nesting, whatever a program's shader is like.
const MOST_INLINED_EXPRESSIONS: usize = 1 << 15;
const MOST_DEPTH: usize = 16;
const MOST_RETURNS: usize = 8;

/// The statements that are still to come in a block, last first.
type Rest<'a> = Vec<&'a Statement>;

fn returns(block: &Block) -> usize {
    let each = |statement: &Statement| match statement {
        Statement::Return { .. } => 1,
        Statement::Block(inner) => returns(inner),
        Statement::If { accept: first, reject: second, .. }
        | Statement::Loop { body: first, continuing: second, .. } => returns(first) + returns(second),
        _ => 0,
    };
    block.iter().map(each).sum()
}

fn always_returns(block: &Block) -> bool {
    block.iter().any(|statement| match statement {
        Statement::Block(inner) => always_returns(inner),
        Statement::If { accept, reject, .. } => always_returns(accept) && always_returns(reject),
        other => matches!(other, Statement::Return { .. }),
    })
}

/// Whether each return can be left out, by moving what follows its `if` into the other branch.
fn has_plain_returns(block: &Block) -> bool {
    block.iter().all(|statement| match statement {
        Statement::Block(inner) => has_plain_returns(inner),
        Statement::If { accept, reject, .. } if returns(accept) + returns(reject) > 0 => {
            (always_returns(accept) || always_returns(reject)) && has_plain_returns(accept) && has_plain_returns(reject)
        }
        Statement::Loop { body, .. } => returns(body) == 0,
        _ => true,
    })
}

impl<'a> Body<'a, '_> {
    /// Returns a pointer to the result, if the function is inlined and has one.
    pub fn run(&mut self, original: &'a Function, arguments: Vec<Value>, is_inlined: bool) -> Option<Option<Value>> {
        let result = original.result.as_ref().filter(|_| is_inlined).map(|result| self.variables(result.ty));
        let (values, types) = (vec![None; original.expressions.len()], Typifier::new());
        let mut call = Call { original, arguments, locals: Vec::new(), values, is_inlined, result, types };
        for (_, local) in original.local_variables.iter() {
            let first = match local.init {
                Some(init) => self.value(&mut call, init)?,
                None => self.zero(local.ty)?,
            };
            let pointer = self.variables(local.ty);
            self.store(&pointer, &first, local.init.is_none() && self.loops == 0);
            call.locals.push(pointer);
        }
        self.block(&mut call, &original.body, Rest::new())?;
        Some(call.result)
    }

    /// Writes what is left of a block, and then of `rest`. Returns whether the end of that can be reached.
    fn block(&mut self, call: &mut Call<'a>, block: &'a Block, mut rest: Rest<'a>) -> Option<bool> {
        rest.extend(block.iter().rev());
        while let Some(statement) = rest.pop() {
            match *statement {
                Statement::Emit(ref range) => {
                    for handle in range.clone() {
                        call.values[handle.index()] = Some(self.evaluate(call, handle)?);
                    }
                }
                Statement::Block(ref inner) => rest.extend(inner.iter().rev()),
                Statement::If { condition, ref accept, ref reject } => match self.value(call, condition)? {
                    Value::Known(known) => rest.extend(if known.switch()? { accept } else { reject }.iter().rev()),
                    condition if self.branches(call, &condition, [accept, reject], &mut rest)? => {}
                    _ => return Some(false),
                },
                Statement::Loop { ref body, ref continuing, break_if } => {
                    self.repeat(call, [body, continuing], break_if)?
                }
                Statement::Store { pointer, value } => {
                    let (pointer, value) = (self.value(call, pointer)?, self.value(call, value)?);
                    self.store(&pointer, &value, false);
                }
                Statement::Call { function, ref arguments, result } => self.call(call, function, arguments, result)?,
                Statement::Return { value } => return self.leave(call, value),
                // Some devices go on after it.
                Statement::Kill => self.push(Statement::Kill),
                Statement::Break | Statement::Continue => {
                    self.push(statement.clone());
                    return Some(false);
                }
                _ => return None,
            }
        }
        Some(true)
    }

    /// Returns whether the end of either can be reached.
    fn branches(
        &mut self,
        call: &mut Call<'a>,
        condition: &Value,
        blocks: [&'a Block; 2],
        rest: &mut Rest<'a>,
    ) -> Option<bool> {
        let takes_rest = call.is_inlined && blocks.iter().any(|block| returns(block) > 0);
        let after = if takes_rest { std::mem::take(rest) } else { Rest::new() };
        let mut changed = Vec::new();
        let condition = self.whole(condition);
        let [(accept, first), (reject, second)] =
            blocks.map(|block| self.branch(&mut changed, |body| body.block(call, block, after.clone())));
        self.push(Statement::If { condition, accept, reject });
        changed.into_iter().for_each(|variable| self.memory.set(variable, None));
        Some(first? | second?)
    }

    fn repeat(
        &mut self,
        call: &mut Call<'a>,
        [first, next]: [&'a Block; 2],
        until: Option<Handle<Expression>>,
    ) -> Option<()> {
        self.memory.forget_all();
        self.loops += 1;
        let (body, end) = self.branch(&mut Vec::new(), |body| body.block(call, first, Rest::new()));
        let (continuing, break_if) = self.branch(&mut Vec::new(), |body| {
            end.and_then(|_| body.block(call, next, Rest::new()))?;
            until.map_or(Some(None), |condition| body.operand(call, condition).map(Some))
        });
        self.loops -= 1;
        self.push(Statement::Loop { body, continuing, break_if: break_if? });
        Some(())
    }

    /// Returns whether the copy goes on.
    fn leave(&mut self, call: &mut Call<'a>, value: Option<Handle<Expression>>) -> Option<bool> {
        let value = value.map_or(Some(None), |value| self.value(call, value).map(Some))?;
        if !call.is_inlined {
            let value = value.map(|value| self.whole(&value));
            self.push(Statement::Return { value });
        } else if let Some((result, value)) = call.result.as_ref().zip(value) {
            self.store(result, &value, false);
        }
        Some(call.is_inlined)
    }

    fn call(
        &mut self,
        call: &mut Call<'a>,
        function: Handle<Function>,
        arguments: &[Handle<Expression>],
        result: Option<Handle<Expression>>,
    ) -> Option<()> {
        let callee = &self.copier.original.functions[function];
        let arguments = arguments.iter().map(|&argument| self.value(call, argument)).collect::<Option<_>>()?;
        let is_inlined = self.copier.spent + callee.expressions.len() <= MOST_INLINED_EXPRESSIONS
            && self.depth < MOST_DEPTH
            && returns(&callee.body) <= MOST_RETURNS
            && has_plain_returns(&callee.body);
        let value = if is_inlined {
            self.copier.spent += callee.expressions.len().max(1);
            self.depth += 1;
            let result = self.run(callee, arguments, true)?;
            self.depth -= 1;
            result.map(|pointer| self.load(&pointer))
        } else {
            self.keep_call(function, &arguments)?
        };
        if let Some(result) = result {
            call.values[result.index()] = value.clone();
        }
        Some(())
    }

    /// A structure that has been taken apart is lent to the callee in a variable of its own.
    fn keep_call(&mut self, original: Handle<Function>, given: &[Value]) -> Option<Option<Value>> {
        let (module, function) = (self.copier.original, self.copier.callee(original)?);
        let callee = &module.functions[original];
        let mut arguments = Vec::new();
        let mut shadows = Vec::new();
        for (value, parameter) in given.iter().zip(&callee.arguments) {
            arguments.push(match (value, &module.types[parameter.ty].inner) {
                (&Value::Parts(ty, _), TypeInner::Pointer { .. }) => {
                    let (to_shadow, contents) = (self.variable(ty), self.load(value));
                    self.store(&to_shadow, &contents, false);
                    self.whole(&shadows.push_mut((value, to_shadow)).1)
                }
                _ => self.whole(value),
            });
        }
        let result = callee.result.is_some().then(|| self.append(Expression::CallResult(function)));
        self.push(Statement::Call { function, arguments, result });
        self.memory.forget_all();
        for (members, to_shadow) in shadows {
            let contents = self.load(&to_shadow);
            self.store(members, &contents, false);
        }
        Some(result.map(Value::Computed))
    }
}
