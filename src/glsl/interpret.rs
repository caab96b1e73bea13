//! Runs a vertex shader on the CPU.

use std::cell::Cell;

use foldhash::HashMap;
use glam::{Vec3, Vec4};
use smallvec::{SmallVec, smallvec};

use super::executable::Executable;
use super::ir::*;
use super::limits::STEPS;
use super::state::{StateUniform, StateValues};
use super::syntax::Storage;
use super::types::{Scalar, Type};
use super::uniforms::decode;
use super::{Name, wgsl};
use crate::gl::attribute::Attributes;
use crate::gl::enums::TextureTarget;
use crate::shader::{Environment, VertexOutputs, result};
use crate::texture::{HostSampler, LevelOfDetail};

/// A vertex stage with the present values of its uniforms.
pub struct Machine<'a> {
    executable: &'a Executable,
    types: HashMap<&'a Name, &'a Type>,
    uniforms: HashMap<&'a Name, Numbers>,
    /// Each complete texture, with its unit.
    textures: &'a [(usize, HostSampler)],
    /// Whether a vertex has run out of steps. Its results mean nothing, nor do those of later ones.
    pub is_cut_short: Cell<bool>,
}

/// The state of running the shader for one vertex.
struct Run<'a> {
    machine: &'a Machine<'a>,
    globals: HashMap<&'a Name, Numbers>,
    steps: usize,
}

struct Frame<'a> {
    code: &'a Code,
    locals: Vec<Numbers>,
    values: Vec<Numbers>,
    result: Numbers,
}

impl<'a> Frame<'a> {
    fn get<'b>(&'b self, operand: &'b Operand) -> &'b [f64] {
        match &operand.source {
            Source::Constant(numbers) => numbers,
            Source::Value(value) => &self.values[*value],
        }
    }
}

/// How a block ends.
#[derive(PartialEq)]
enum Exit {
    Onward,
    Break,
    Continue,
    Return,
}

fn zero(ty: &Type) -> Numbers {
    smallvec![0.0; ty.size().components]
}

fn vector(numbers: &[f64]) -> Vec4 {
    std::array::from_fn(|at| numbers.get(at).map_or(0.0, |&number| number as f32)).into()
}

impl<'a> Machine<'a> {
    /// `parameters` are the contents of the stage's block.
    pub fn new(
        executable: &'a Executable,
        parameters: &[Vec4],
        environment: &Environment,
        textures: &'a [(usize, HostSampler)],
    ) -> Self {
        let value = |Global { name, ty, .. }: &Global| {
            let Some(source) = StateUniform::named(name) else {
                return decode(ty, &bytemuck::cast_slice(parameters)[executable.block.offsets[name]..]);
            };
            let mut values = StateValues::new();
            (0..if ty.is_array() { ty.part_count() } else { 1 })
                .for_each(|at| source.append(at, environment, &mut values));
            values.into_iter().map(f64::from).collect()
        };
        let uniforms = executable.stage.active_uniforms().map(|global| (&global.name, value(global))).collect();
        Self {
            executable,
            types: executable.stage.active_globals().map(|global| (&global.name, &global.ty)).collect(),
            uniforms,
            textures,
            is_cut_short: Cell::new(false),
        }
    }

    pub fn run(&self, given: &Attributes) -> VertexOutputs {
        let Executable { stage, inputs, .. } = self.executable;
        let initial = |global: &'a Global| {
            let value = wgsl::initial_value(global).and_then(|value| Some(value.numbers()?.into()));
            (&global.name, value.unwrap_or_else(|| zero(&global.ty)))
        };
        let variables = stage.active_globals().filter(|global| global.qualifiers.storage != Storage::Uniform);
        let mut run = Run { machine: self, globals: variables.map(initial).collect(), steps: 0 };
        for input in inputs {
            let columns =
                input.attributes().flat_map(|attribute| given[attribute].to_array().into_iter().take(input.rows()));
            let scalar = input.ty.scalar().unwrap_or(Scalar::Float);
            run.globals.insert(&input.name, columns.map(|number| scalar.convert(number.into())).collect());
        }
        stage.entries.iter().for_each(|key| drop(run.call(key, &[], &[], &mut [])));

        let mut results = [Vec4::W; result::COUNT];
        for (first, global) in wgsl::vertex_outputs(stage) {
            results[first..]
                .iter_mut()
                .zip(run.globals[&global.name].chunks(4))
                .for_each(|(to, from)| *to = vector(from));
        }
        VertexOutputs(results)
    }

    fn look_up(&self, detail: Detail, sampler: &Type, values: &[&[f64]]) -> Numbers {
        let is_wanted = |target: TextureTarget| matches!(*sampler, Type::Sampler { target: own, .. } if own == target);
        let found =
            self.textures.iter().find(|(unit, texture)| *unit == values[0][0] as usize && is_wanted(texture.target()));
        let at = |argument: usize| Vec3::from_slice(&vector(values[argument]).to_array());
        let result = found.map_or(Vec4::W, |(_, texture)| match detail {
            Detail::Size => texture.level_size(at(2).x as usize).extend(0.0),
            Detail::Fetch => texture.fetch(at(1), at(2).x as usize),
            Detail::Gradients => texture.sample(at(1), LevelOfDetail::Gradients([at(2), at(3)])),
            _ => texture.sample(at(1), LevelOfDetail::Explicit(at(2).x)),
        });
        result.to_array().into_iter().map(f64::from).collect()
    }
}

impl<'a> Run<'a> {
    fn must_stop(&self) -> bool {
        self.machine.is_cut_short.update(|is_cut_short| is_cut_short || self.steps > STEPS);
        self.machine.is_cut_short.get()
    }

    /// `outputs` are numbers among the caller's `locals`.
    fn call(&mut self, key: &Name, inputs: &[Numbers], outputs: &[usize], locals: &mut [Numbers]) -> Numbers {
        let Function { signature, code } = &self.machine.executable.stage.functions[key];
        let Some(code) = code.as_ref().filter(|_| !self.must_stop()) else { return zero(&signature.result) };
        let (values, result) = (vec![Numbers::new(); code.values], zero(&signature.result));
        let mut frame = Frame { code, locals: code.locals.iter().map(zero).collect(), values, result };
        let numbers =
            |is_output| (0..).zip(&signature.parameters).filter(move |(_, (way, _))| way.is_output() == is_output);
        numbers(false).zip(inputs).for_each(|((number, _), input)| frame.locals[number] = input.clone());
        let mut exchange = |frame: &mut Frame| {
            for ((number, _), &output) in numbers(true).zip(outputs) {
                std::mem::swap(&mut frame.locals[number], &mut locals[output]);
            }
        };
        exchange(&mut frame);
        self.steps += frame.locals.iter().map(|local| local.len() / 4).sum::<usize>();
        self.block(&code.body, &mut frame);
        exchange(&mut frame);
        frame.result
    }

    fn block(&mut self, block: &'a Block, frame: &mut Frame<'a>) -> Exit {
        block
            .iter()
            .map(|statement| self.statement(statement, frame))
            .find(|exit| *exit != Exit::Onward)
            .unwrap_or(Exit::Onward)
    }

    fn statement(&mut self, statement: &'a Statement, frame: &mut Frame<'a>) -> Exit {
        self.steps += 1;
        match statement {
            Statement::Let { value, ty, operation, arguments } => {
                frame.values[*value] = self.value(ty, operation, arguments, frame)
            }
            Statement::Store(place, value) => self.store(place, value, frame),
            Statement::If(condition, blocks) => {
                return self.block(&blocks[usize::from(frame.get(condition)[0] == 0.0)], frame);
            }
            Statement::Loop([body, next], condition) => loop {
                self.steps += 1;
                match self.block(body, frame) {
                    Exit::Return => return Exit::Return,
                    Exit::Break => break,
                    Exit::Onward | Exit::Continue => self.block(next, frame),
                };
                if condition.as_ref().is_some_and(|condition| frame.get(condition)[0] == 0.0) || self.must_stop() {
                    break;
                }
            },
            Statement::Break => return Exit::Break,
            Statement::Continue => return Exit::Continue,
            Statement::Return(None) | Statement::Discard => return Exit::Return,
            Statement::Return(Some(value)) => {
                frame.result = frame.get(value).into();
                return Exit::Return;
            }
        }
        Exit::Onward
    }

    /// Where a place starts in its variable. An index that is out of range names the last part.
    fn offset(&self, place: &LValue, frame: &Frame) -> usize {
        let whole = match &place.variable {
            Variable::Local(number) => &frame.code.locals[*number],
            Variable::Global(name) => self.machine.types[name],
        };
        let step = |(ty, start): (Type, usize), index: &Operand| {
            let (part, offset) = ty.part((frame.get(index)[0] as usize).min(ty.part_count() - 1));
            (part, start + offset.components)
        };
        place.path.iter().fold((whole.clone(), 0), step).1
    }

    fn store(&mut self, place: &'a LValue, value: &Operand, frame: &mut Frame) {
        let (offset, value) = (self.offset(place, frame), Numbers::from(frame.get(value)));
        let whole = match &place.variable {
            Variable::Local(number) => &mut frame.locals[*number],
            Variable::Global(name) => self.globals.entry(name).or_default(),
        };
        whole[offset..][..value.len()].copy_from_slice(&value);
    }

    fn value(&mut self, ty: &Type, operation: &Operation, arguments: &[Operand], frame: &mut Frame<'a>) -> Numbers {
        self.steps += ty.size().components / 4;
        if let Operation::Call(key, outputs) = operation {
            let inputs = Vec::from_iter(arguments.iter().map(|argument| frame.get(argument).into()));
            return self.call(key, &inputs, outputs, &mut frame.locals);
        }
        let values = SmallVec::<[&[f64]; 4]>::from_iter(arguments.iter().map(|argument| frame.get(argument)));
        match operation {
            Operation::Load(place) => {
                let whole: &[f64] = match &place.variable {
                    Variable::Local(number) => &frame.locals[*number],
                    Variable::Global(name) => self.globals.get(name).unwrap_or_else(|| &self.machine.uniforms[name]),
                };
                whole[self.offset(place, frame)..][..ty.size().components].into()
            }
            Operation::Lookup(detail) => self.machine.look_up(*detail, &arguments[0].ty, &values),
            _ => evaluate(operation, ty, arguments, &values).unwrap_or_default(),
        }
    }
}
