//! Cuts a shader down to what it does with one set of override constants.
//!
//! A driver would get there too, but only after inlining every function, which takes it several times as long as the
//! rest of making a pipeline. Here each function is copied for the arguments that are known, and loses the branches that
//! cannot be taken.

mod known;

use foldhash::HashMap;
use wgpu::naga::proc::ExpressionKindTracker;
use wgpu::naga::{self, Block, Expression, Function, Handle, Literal, LocalVariable, Scalar, Span, Statement};

use self::known::Known;

/// The result has `constants` as the defaults of its overrides. Names that the module lacks are passed over.
pub fn specialize(module: &naga::Module, constants: &[(impl AsRef<str>, u32)]) -> naga::Module {
    let mut copy = naga::Module {
        types: module.types.clone(),
        special_types: module.special_types.clone(),
        constants: module.constants.clone(),
        overrides: module.overrides.clone(),
        global_variables: module.global_variables.clone(),
        global_expressions: module.global_expressions.clone(),
        diagnostic_filters: module.diagnostic_filters.clone(),
        diagnostic_filter_leaf: module.diagnostic_filter_leaf,
        ..Default::default()
    };
    for (_, each) in copy.overrides.iter_mut() {
        let Some(&(_, word)) = constants.iter().find(|(name, _)| Some(name.as_ref()) == each.name.as_deref()) else {
            continue;
        };
        let is_switch = copy.types[each.ty].inner.scalar() == Some(Scalar::BOOL);
        let literal = if is_switch { Literal::Bool(word != 0) } else { Literal::U32(word) };
        each.init = Some(copy.global_expressions.append(Expression::Literal(literal), Span::UNDEFINED));
    }
    let mut copier = Copier { original: module, copy, callees: HashMap::default(), words: HashMap::default() };
    for entry in &module.entry_points {
        let (function, _) = copier.function(&entry.function, &[]);
        copier.copy.entry_points.push(naga::EntryPoint { function, ..entry.clone() });
    }
    naga::compact::compact(&mut copier.copy, naga::compact::KeepUnused::No);
    copier.copy
}

/// What a call comes to.
#[derive(Clone)]
enum Callee {
    /// It does nothing but give this word, which an override holds.
    Word(Handle<naga::Override>),
    Function(Handle<Function>, Summary),
}

#[derive(Clone, Default)]
struct Summary {
    /// Absent if it never returns a value.
    result: Option<Known>,
    /// Whether it may do more than return one.
    has_effects: bool,
}

struct Copier<'a> {
    original: &'a naga::Module,
    copy: naga::Module,
    /// By the original, and its arguments.
    callees: HashMap<(Handle<Function>, Vec<Known>), Callee>,
    words: HashMap<u32, Handle<naga::Override>>,
}

impl Copier<'_> {
    fn function(&mut self, original: &Function, arguments: &[Known]) -> (Function, Summary) {
        // A name would keep its expression alive.
        let mut function = Function { named_expressions: Default::default(), ..original.clone() };
        let (body, values) = (std::mem::take(&mut function.body), vec![Known::Nothing; function.expressions.len()]);
        let (kinds, (locals, summary)) = (ExpressionKindTracker::from_arena(&original.expressions), Default::default());
        let mut walk = Walk { copier: self, function, kinds, values, locals, summary };
        for (handle, expression) in original.expressions.iter().filter(|(_, each)| each.needs_pre_emit()) {
            match *expression {
                Expression::FunctionArgument(number) => {
                    walk.values[handle.index()] = arguments.get(number as usize).cloned().unwrap_or_default();
                }
                _ => walk.evaluate(handle),
            }
        }
        walk.function.body = walk.block(body).0;
        (walk.function, walk.summary)
    }

    fn callee(&mut self, original: Handle<Function>, arguments: Vec<Known>) -> Callee {
        let key = (original, arguments);
        if let Some(callee) = self.callees.get(&key) {
            return callee.clone();
        }
        let (function, summary) = self.function(&self.original.functions[original], &key.1);
        let callee = match (&summary, &function.result) {
            (&Summary { result: Some(Known::Word(word)), has_effects: false }, Some(result)) => {
                Callee::Word(self.word(word, result.ty))
            }
            _ => Callee::Function(self.copy.functions.append(function, Span::UNDEFINED), summary),
        };
        self.callees.entry(key).or_insert(callee).clone()
    }

    /// An override, since naga then works out whatever depends on it alone. It expects that to be done for a literal.
    fn word(&mut self, word: u32, ty: Handle<naga::Type>) -> Handle<naga::Override> {
        *self.words.entry(word).or_insert_with(|| {
            let init = self.copy.global_expressions.append(Expression::Literal(Literal::U32(word)), Span::UNDEFINED);
            let each = naga::Override { name: Some(format!("word_{word}")), id: None, ty, init: Some(init) };
            self.copy.overrides.append(each, Span::UNDEFINED)
        })
    }
}

/// What was last stored in each whole variable, where that is certain.
type Locals = HashMap<Handle<LocalVariable>, Known>;

/// Goes through the copy of one function, in the order in which it runs.
struct Walk<'a, 'b> {
    copier: &'a mut Copier<'b>,
    function: Function,
    kinds: ExpressionKindTracker,
    /// By expression.
    values: Vec<Known>,
    locals: Locals,
    summary: Summary,
}

impl Walk<'_, '_> {
    fn value(&self, handle: Handle<Expression>) -> Known {
        self.values[handle.index()].clone()
    }

    fn evaluate(&mut self, handle: Handle<Expression>) {
        let expressions = &self.function.expressions;
        self.values[handle.index()] = match expressions[handle] {
            Expression::Load { pointer } => match expressions[pointer] {
                Expression::LocalVariable(local) => self.locals.get(&local).cloned().unwrap_or_default(),
                _ => Known::Nothing,
            },
            ref other => Known::of(other, &self.copier.copy, &|operand| self.value(operand)),
        };
        // What is not chosen need not be worked out. But naga would work on from a constant, and refuse an overflow.
        if let Expression::Select { condition, accept, reject } = self.function.expressions.get_mut(handle)
            && let Some(chosen) =
                self.values[condition.index()].switch().map(|is_on| if is_on { *accept } else { *reject })
            && !self.kinds.is_const_or_override(chosen)
        {
            (*accept, *reject) = (chosen, chosen);
        }
    }

    /// Forgets the variable that an expression points to or into, and returns whether it is the function's own.
    fn forget(&mut self, mut pointer: Handle<Expression>) -> bool {
        loop {
            match self.function.expressions[pointer] {
                Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => pointer = base,
                Expression::LocalVariable(local) => {
                    self.locals.remove(&local);
                    return true;
                }
                _ => return false,
            }
        }
    }

    /// Also returns whether its end can be reached.
    fn block(&mut self, block: Block) -> (Block, bool) {
        let mut kept = Block::with_capacity(block.len());
        let goes_on = block.span_into_iter().all(|(statement, span)| self.statement(statement, span, &mut kept));
        (kept, goes_on)
    }

    /// One that may be entered from several places. It loses no statement at its end, since a loop's `continuing` part
    /// may use the values of any in its body.
    fn block_of_many_ways(&mut self, block: Block) -> Block {
        let mut kept = Block::with_capacity(block.len());
        self.locals.clear();
        block.span_into_iter().for_each(|(statement, span)| _ = self.statement(statement, span, &mut kept));
        self.locals.clear();
        kept
    }

    /// Adds what is left of it to `kept`, and returns whether the next can be reached.
    fn statement(&mut self, mut statement: Statement, span: Span, kept: &mut Block) -> bool {
        let mut goes_on = !statement.is_terminator();
        match &mut statement {
            Statement::Emit(range) => range.clone().for_each(|handle| self.evaluate(handle)),
            Statement::Block(block) => (*block, goes_on) = self.block(std::mem::take(block)),
            Statement::If { condition, accept, reject } => match self.value(*condition).switch() {
                Some(is_on) => {
                    let (taken, goes_on) = self.block(std::mem::take(if is_on { accept } else { reject }));
                    kept.extend((!taken.is_empty()).then_some((Statement::Block(taken), span)));
                    return goes_on;
                }
                None => goes_on = self.branches(accept, reject),
            },
            Statement::Switch { cases, .. } => {
                cases.iter_mut().for_each(|case| case.body = self.block_of_many_ways(std::mem::take(&mut case.body)));
            }
            Statement::Loop { body, continuing, .. } => {
                for part in [body, continuing] {
                    *part = self.block_of_many_ways(std::mem::take(part));
                }
            }
            Statement::Break | Statement::Continue | Statement::Return { value: None } => {}
            &mut Statement::Return { value: Some(value) } => {
                let (value, result) = (self.value(value), &mut self.summary.result);
                *result = Some(result.as_ref().map_or(value.clone(), |earlier| earlier.either(&value)));
            }
            &mut Statement::Store { pointer, value } => {
                self.summary.has_effects |= !self.forget(pointer);
                if let Expression::LocalVariable(local) = self.function.expressions[pointer] {
                    self.locals.insert(local, self.value(value));
                }
            }
            Statement::Call { function, arguments, result } => match self.call(*function, arguments, *result) {
                Some(copy) => *function = copy,
                None => return true,
            },
            _ => self.summary.has_effects = true,
        }
        kept.push(statement, span);
        goes_on
    }

    /// Returns whether the end of either can be reached.
    fn branches(&mut self, accept: &mut Block, reject: &mut Block) -> bool {
        let before = self.locals.clone();
        let ends = [accept, reject].map(|branch| {
            let goes_on;
            (*branch, goes_on) = self.block(std::mem::take(branch));
            Some(std::mem::replace(&mut self.locals, before.clone())).filter(|_| goes_on)
        });
        let common = ends.into_iter().flatten().reduce(|mut first, second| {
            first.retain(|local, value| second.get(local) == Some(value));
            first
        });
        common.map(|locals| self.locals = locals).is_some()
    }

    /// Returns the function to call in place of `original`, unless none need be.
    fn call(
        &mut self,
        original: Handle<Function>,
        arguments: &[Handle<Expression>],
        result: Option<Handle<Expression>>,
    ) -> Option<Handle<Function>> {
        let callee = self.copier.callee(original, arguments.iter().map(|&argument| self.value(argument)).collect());
        arguments.iter().for_each(|&argument| _ = self.forget(argument));
        match callee {
            Callee::Word(word) => {
                *self.function.expressions.get_mut(result?) = Expression::Override(word);
                self.evaluate(result?);
                None
            }
            Callee::Function(function, summary) => {
                self.summary.has_effects |= summary.has_effects;
                if let Some(result) = result {
                    *self.function.expressions.get_mut(result) = Expression::CallResult(function);
                    self.values[result.index()] = summary.result.unwrap_or_default();
                }
                Some(function)
            }
        }
    }
}

#[cfg(test)]
mod tests;
