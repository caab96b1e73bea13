//! A program in either language that replaces a fixed-function stage, with the current values of its parameters.

use std::sync::Arc;

use glam::Vec4;

use crate::arb::{self, ati};
use crate::gl::attribute::Attributes;
use crate::gl::fault::{OutOfMemory, Outcome, require};
use crate::glsl::{Executable, Linked, Machine};
use crate::gpu::key::{ProgramCode, Reflection};
use crate::shader::{Binding, Environment, VertexOutputs};
use crate::state::State;
use crate::texture::HostSampler;

enum Code {
    Assembly(Arc<arb::Code>),
    /// An ATI fragment shader, lowered.
    Ati(Arc<arb::Code>),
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
    pub fn of_assembly(stage: &arb::Stage) -> Option<Self> {
        let (code, shader) = stage.bound.lock().loaded.clone()?;
        Some(Self { code: Code::Assembly(code), shader, parameters: Vec::new(), textures: Vec::new() })
    }

    /// The ATI fragment shader that is bound, if it is valid.
    pub fn of_ati(stage: &ati::Stage, state: &State) -> Option<Self> {
        let (code, shader) = stage.bound.lock().lowered(state)?;
        Some(Self { code: Code::Ati(code), shader, parameters: Vec::new(), textures: Vec::new() })
    }

    pub fn of_shaders(executable: &Arc<Executable>) -> Self {
        let shader = executable.shader.clone();
        Self { code: Code::Shader(executable.clone()), shader, parameters: Vec::new(), textures: Vec::new() }
    }

    /// Reads the parameters from the GLSL program in use, or from the stage's ARB program. Returns false if that no longer
    /// has this code.
    #[inline]
    pub fn load_parameters<'a>(
        &mut self,
        linked: Option<&Linked>,
        (stage, ati): (&arb::Stage, &ati::Stage),
        environment: impl FnOnce() -> Environment<'a>,
    ) -> bool {
        self.parameters.clear();
        match (&self.code, linked) {
            (Code::Shader(executable), Some(linked)) => {
                linked.uniforms.append_block(executable, environment, &mut self.parameters);
                true
            }
            (Code::Shader(_), None) => unreachable!("a change of program marks the programs dirty"),
            (Code::Ati(code), _) => {
                let (environment, constants) = (environment(), &*ati.constants);
                self.parameters
                    .extend(code.parameters.iter().map(|binding| binding.value(&environment, [constants; 2])));
                true
            }
            (Code::Assembly(code), _) => {
                let (program, environment) = (stage.bound.lock(), environment());
                let value = |binding: &Binding| binding.value(&environment, [&*stage.env, &*program.local]);
                self.parameters.extend(code.parameters.iter().map(value));
                program.loaded.as_ref().is_some_and(|(loaded, _)| Arc::ptr_eq(loaded, code))
            }
        }
    }

    /// Makes a vertex stage ready to run on the CPU.
    pub fn on_host(&self, environment: &Environment) -> HostProgram<'_> {
        let runner = match &self.code {
            Code::Assembly(code) | Code::Ati(code) => Runner::Assembly(code, &self.parameters),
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
