//! A program in either language that replaces a fixed-function stage, with the current values of its parameters.

use std::sync::Arc;

use glam::Vec4;

use crate::arb;
use crate::gl::attribute::Attributes;
use crate::gl::fault::{OutOfMemory, Outcome, require};
use crate::glsl::{Executable, Linked, Machine};
use crate::gpu::key::{ProgramCode, Reflection};
use crate::shader::{Binding, Environment, VertexOutputs};
use crate::texture::HostSampler;

enum Code {
    Assembly(Arc<arb::Code>),
    Shader(Arc<Executable>),
}

pub struct BoundProgram {
    code: Code,
    pub shader: ProgramCode,
    pub parameters: Vec<Vec4>,
    /// The complete textures of a vertex shader, each with its unit, for when it runs on the CPU.
    pub textures: Vec<(usize, HostSampler)>,
}

impl BoundProgram {
    /// The ARB program that is bound, if it is loaded.
    pub fn of_assembly(stage: &arb::Stage, environment: &Environment) -> Option<Self> {
        let program = stage.bound.lock();
        let (code, shader) = program.loaded.clone()?;
        let value = |binding: &Binding| binding.value(environment, [&*stage.env, &*program.local]);
        let parameters = code.parameters.iter().map(value).collect();
        Some(Self { code: Code::Assembly(code), shader, parameters, textures: Vec::new() })
    }

    pub fn of_shaders(linked: &Linked, executable: &Arc<Executable>, environment: &Environment) -> Self {
        let (shader, parameters) = (executable.shader.clone(), linked.uniforms.parameters(executable, environment));
        Self { code: Code::Shader(executable.clone()), shader, parameters, textures: Vec::new() }
    }

    /// Makes a vertex stage ready to run on the CPU.
    pub fn on_host(&self, environment: &Environment) -> HostProgram<'_> {
        let runner = match &self.code {
            Code::Assembly(code) => Runner::Assembly(code, &self.parameters),
            Code::Shader(code) => Runner::Shader(Machine::new(code, &self.parameters, environment, &self.textures)),
        };
        HostProgram { reflection: self.shader.reflection, runner }
    }
}

enum Runner<'a> {
    Assembly(&'a arb::Code, &'a [Vec4]),
    Shader(Machine<'a>),
}

pub struct HostProgram<'a> {
    pub reflection: Reflection,
    runner: Runner<'a>,
}

impl HostProgram<'_> {
    pub fn run(&self, given: &Attributes) -> VertexOutputs {
        match &self.runner {
            Runner::Assembly(code, parameters) => code.run(parameters, given),
            Runner::Shader(machine) => machine.run(given),
        }
    }

    /// Fails unless every vertex so far has run to its end.
    pub fn check(&self) -> Outcome {
        let is_cut_short = matches!(&self.runner, Runner::Shader(machine) if machine.is_cut_short.get());
        require(
            !is_cut_short,
            OutOfMemory,
            "the vertex shader takes over a million steps, which is too many for the CPU",
        )
    }
}
