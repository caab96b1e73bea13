//! Finds where neighbouring fragments may go different ways, which matters to whatever takes derivatives.

use foldhash::{HashMap, HashSet};

use crate::gl::enums::ShaderType;
use crate::glsl::Name;
use crate::glsl::ir::*;
use crate::glsl::link::Stage;
use crate::glsl::syntax::Storage;

#[derive(Default)]
pub struct Divergence {
    /// The addresses of the loops whose length may vary between fragments.
    loops: HashSet<usize>,
    /// Whether a derivative may follow a `discard`. A discarded fragment must then run on, for its neighbours' sake.
    pub defers_discard: bool,
}

impl Divergence {
    pub fn of(stage: &Stage) -> Self {
        if stage.kind != ShaderType::Fragment {
            return Self::default();
        }
        let mut analysis = Analysis { stage, effects: HashMap::default(), facts: HashSet::default() };
        let effects = analysis.effects_of_call(&"main()".into());
        let inputs = stage.globals.iter().filter(|global| global.qualifiers.storage == Storage::Varying);
        analysis.facts.extend(inputs.map(|input| Divergent::Global(input.name.clone())));
        // Each round follows one more step backwards or into a function. Few shaders need more than three.
        let is_settled = (0..MOST_ROUNDS).any(|_| !analysis.round());
        let mut loops = HashSet::default();
        for code in stage.functions.values().filter_map(|function| function.code.as_ref()) {
            walk(&code.body, 0, &mut |statement, _| {
                let address = std::ptr::from_ref(statement).addr();
                if matches!(statement, Statement::Loop(..))
                    && (!is_settled || analysis.facts.contains(&Divergent::Loop(address)))
                {
                    loops.insert(address);
                }
            });
        }
        Self { loops, defers_discard: effects.derives_after_discard }
    }

    pub fn varies(&self, statement: &Statement) -> bool {
        self.loops.contains(&std::ptr::from_ref(statement).addr())
    }
}

const MOST_ROUNDS: usize = 32;

/// What running some code may do.
#[derive(Clone, Copy, Default)]
struct Effects {
    discards: bool,
    derives: bool,
    derives_after_discard: bool,
}

impl Effects {
    fn then(self, next: Self) -> Self {
        Self {
            discards: self.discards || next.discards,
            derives: self.derives || next.derives,
            derives_after_discard: self.derives_after_discard
                || next.derives_after_discard
                || self.discards && next.derives,
        }
    }
}

/// Something that may differ between neighbouring fragments. Each name is the key of a function.
#[derive(PartialEq, Eq, Hash)]
enum Divergent {
    Global(Name),
    Local(Name, usize),
    Value(Name, usize),
    /// Whether the function is called.
    Entry(Name),
    /// The function's result, and its outputs.
    Result(Name),
    /// The length of the loop at this address.
    Loop(usize),
}

/// Where a statement stands.
#[derive(Clone, Copy)]
struct Scope<'a> {
    function: &'a Name,
    /// Whether only some fragments may get here, of those that entered the function; and of those in the innermost loop.
    is_conditional: bool,
    is_conditional_in_loop: bool,
    /// The addresses of the loops around it, from the outermost.
    loops: &'a [usize],
}

struct Analysis<'a> {
    stage: &'a Stage,
    effects: HashMap<Name, Effects>,
    facts: HashSet<Divergent>,
}

impl Analysis<'_> {
    fn effects_of_call(&mut self, key: &Name) -> Effects {
        if let Some(&known) = self.effects.get(key) {
            return known;
        }
        let code = self.stage.functions.get(key).and_then(|function| function.code.as_ref());
        let effects = code.map(|code| self.effects_of(&code.body)).unwrap_or_default();
        *self.effects.entry(key.clone()).or_insert(effects)
    }

    fn effects_of(&mut self, block: &Block) -> Effects {
        block.iter().fold(Effects::default(), |so_far, statement| {
            let inner = statement.blocks().iter().fold(Effects::default(), |it, inner| it.then(self.effects_of(inner)));
            so_far.then(match statement {
                Statement::Let { operation: Operation::Call(key, _), .. } => self.effects_of_call(key),
                Statement::Loop(..) => inner.then(inner),
                Statement::Discard => Effects { discards: true, ..inner },
                _ => Effects { derives: inner.derives || statement.takes_derivatives(), ..inner },
            })
        })
    }

    /// Returns whether it found anything new.
    fn round(&mut self) -> bool {
        let known = self.facts.len();
        for (function, Function { signature, code }) in &self.stage.functions {
            let scope = Scope { function, is_conditional: false, is_conditional_in_loop: false, loops: &[] };
            code.iter().flat_map(|code| &code.body).for_each(|statement| self.visit(statement, scope));
            let mut outputs = signature.parameters.iter().enumerate().filter(|(_, (way, _))| way.is_output());
            if outputs.any(|(number, _)| self.facts.contains(&Divergent::Local(function.clone(), number))) {
                self.facts.insert(Divergent::Result(function.clone()));
            }
        }
        self.facts.len() > known
    }

    fn add_if(&mut self, holds: bool, facts: impl IntoIterator<Item = Divergent>) {
        self.facts.extend(facts.into_iter().filter(|_| holds));
    }

    fn visit(&mut self, statement: &Statement, scope: Scope) {
        let own = || scope.function.clone();
        let variable = |place: &LValue| match &place.variable {
            Variable::Global(name) => Divergent::Global(name.clone()),
            Variable::Local(number) => Divergent::Local(own(), *number),
        };
        let varies = |it: &Operand| matches!(it.source, Source::Value(value) if self.facts.contains(&Divergent::Value(own(), value)));
        let has_varying_operand = statement.operands().any(varies);
        let all_loops = scope.loops.iter().copied().map(Divergent::Loop);
        // What follows a return that only some fragments take is conditional too.
        let is_partial = scope.is_conditional || self.facts.contains(&Divergent::Entry(own()));
        match statement {
            Statement::Let { value, operation: Operation::Call(callee, outputs), arguments, .. } => {
                let parameters = self.stage.functions[callee].signature.parameters.iter().enumerate();
                let (given, taken): (Vec<_>, Vec<_>) = parameters.partition(|(_, (way, _))| !way.is_output());
                let inputs = given.iter().zip(arguments).filter(|(_, argument)| varies(argument)).map(|(it, _)| it.0);
                let is_varying = |&(_, &copy): &(_, &usize)| self.facts.contains(&Divergent::Local(own(), copy));
                let copies = taken.iter().zip(outputs).filter(is_varying).map(|(it, _)| it.0);
                let divergent = Vec::from_iter(inputs.chain(copies));
                self.facts.extend(divergent.into_iter().map(|number| Divergent::Local(callee.clone(), number)));
                self.add_if(is_partial, [Divergent::Entry(callee.clone())]);
                let results =
                    outputs.iter().map(|&copy| Divergent::Local(own(), copy)).chain([Divergent::Value(own(), *value)]);
                self.add_if(self.facts.contains(&Divergent::Result(callee.clone())), results);
                let discards = self.effects_of_call(callee).discards;
                self.add_if(discards, all_loops);
            }
            Statement::Let { value, operation, .. } => {
                let is_loaded = statement.place().is_some_and(|place| self.facts.contains(&variable(place)));
                let is_sampled = matches!(operation, Operation::Lookup(_));
                self.add_if(has_varying_operand || is_loaded || is_sampled, [Divergent::Value(own(), *value)]);
            }
            Statement::Store(place, _) => {
                let is_global = matches!(place.variable, Variable::Global(_));
                self.add_if(has_varying_operand || scope.is_conditional || is_global && is_partial, [variable(place)]);
            }
            Statement::If(_, blocks) => {
                let is_conditional = scope.is_conditional || has_varying_operand;
                let is_conditional_in_loop = scope.is_conditional_in_loop || has_varying_operand;
                blocks
                    .iter()
                    .flatten()
                    .for_each(|inner| self.visit(inner, Scope { is_conditional, is_conditional_in_loop, ..scope }));
            }
            Statement::Loop(blocks, _) => {
                let address = std::ptr::from_ref(statement).addr();
                self.add_if(has_varying_operand, [Divergent::Loop(address)]);
                let is_conditional = scope.is_conditional || self.facts.contains(&Divergent::Loop(address));
                let loops = &[scope.loops, &[address]].concat();
                let scope = Scope { is_conditional, is_conditional_in_loop: false, loops, ..scope };
                blocks.iter().flatten().for_each(|inner| self.visit(inner, scope));
            }
            Statement::Break | Statement::Continue => {
                self.add_if(scope.is_conditional_in_loop, all_loops.rev().take(1))
            }
            Statement::Return(_) => {
                self.add_if(scope.is_conditional || has_varying_operand, [Divergent::Result(own())]);
                self.add_if(scope.is_conditional, all_loops.chain([Divergent::Entry(own())]));
            }
            Statement::Discard => self.facts.extend(all_loops),
        }
    }
}
