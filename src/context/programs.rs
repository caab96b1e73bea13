//! The commands of ARB_vertex_program and ARB_fragment_program.

use glam::Vec4;

use super::{Context, Dirty, Shared};
use crate::arb::{Code, Parameters, Program, Stage, SyntaxError};
use crate::gl::Command;
use crate::gl::component::Component;
use crate::gl::enums::{ProgramFormat, ProgramQuery, ProgramTarget};
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, Outcome, accept, require};
use crate::gl::limits::*;
use crate::gl::value::{ToValue, Value};

pub(super) struct Bindings {
    pub stages: [Stage; 2],
    error: Option<SyntaxError>,
}

impl Default for Bindings {
    fn default() -> Self {
        Self { stages: [ProgramTarget::Vertex, ProgramTarget::Fragment].map(Stage::new), error: None }
    }
}

fn parameter(parameters: &mut Parameters, index: u32) -> Outcome<&mut Vec4> {
    parameters.get_mut(index as usize).ok_or(InvalidValue.because("there are 1024 parameters"))
}

/// A copy for a list, of no more values than it takes to be too many.
fn kept(values: &[[f32; 4]]) -> Vec<Vec4> {
    values.iter().take(PROGRAM_PARAMETERS + 1).map(|&value| value.into()).collect()
}

fn set_parameters(parameters: &mut Parameters, first: u32, values: &[Vec4]) -> Outcome {
    let places = parameters.get_mut(first as usize..).and_then(|rest| rest.get_mut(..values.len()));
    places.map(|places| places.copy_from_slice(values)).ok_or(InvalidValue.because("there are 1024 parameters"))
}

impl Context {
    /// Reserves names for programs.
    #[doc(alias = "glGenProgramsARB")]
    pub fn gen_programs(&mut self, count: u32) -> Result<Vec<u32>, GlError> {
        self.query(Command::GenPrograms, |gl| gl.shared.programs.lock().generate(count))
    }

    /// Deletes programs, and unbinds them in this context.
    #[doc(alias = "glDeleteProgramsARB")]
    pub fn delete_programs(&mut self, names: &[u32]) {
        self.execute(Command::DeletePrograms, |gl| {
            for program in names.iter().filter_map(|&name| gl.shared.programs.lock().remove(name)) {
                for stage in gl.programs.stages.iter_mut().filter(|stage| stage.bound == program) {
                    stage.bound = stage.default.clone();
                    gl.engine.mark_dirty(Dirty::STATE);
                }
            }
            Ok(())
        });
    }

    /// Whether `name` is an ARB program's. For one of shaders there is [`is_program_object`](Self::is_program_object).
    #[doc(alias = "glIsProgramARB")]
    pub fn is_program(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsProgramARB, |gl| Ok(gl.shared.programs.lock().get(name).is_some()))
    }

    fn change_stage(
        &mut self,
        command: Command,
        dirty: Dirty,
        target: ProgramTarget,
        change: impl Fn(&mut Stage, &Shared) -> Outcome + Send + Sync + 'static,
    ) {
        self.command(command, move |gl| {
            gl.engine.mark_dirty(dirty);
            change(&mut gl.programs.stages[target as usize], &gl.shared)
        });
    }

    /// Binds a program, making it if it is new; or with 0, the target's default one.
    #[doc(alias = "glBindProgramARB")]
    pub fn bind_program(&mut self, target: ProgramTarget, name: u32) {
        self.change_stage(Command::BindProgram, Dirty::PROGRAMS, target, move |stage, shared| {
            let program =
                shared.programs.lock().bind(name, || Program::new(target)).unwrap_or_else(|| stage.default.clone());
            require(program.lock().target == target, InvalidOperation, "the program belongs to the other target")?;
            stage.bound = program;
            Ok(())
        });
    }

    /// Loads the bound program from its text. If that is refused, [`program_error`](Self::program_error) says why.
    #[doc(alias = "glProgramStringARB")]
    pub fn program_string(&mut self, target: ProgramTarget, format: ProgramFormat, text: impl AsRef<[u8]>) {
        let (ProgramFormat::Ascii, text) = (format, text.as_ref());
        let text = &text[..text.len().min(PROGRAM_BYTES + 1)];
        if !self.has_room_in_list(Command::ProgramString, text.len()) {
            return;
        }
        let text = text.to_vec();
        self.command(Command::ProgramString, move |gl| {
            gl.engine.mark_dirty(Dirty::STATE);
            gl.programs.error =
                gl.programs.stages[target as usize].bound.lock().load(&text, gl.compatibility.strictness).err();
            if let Some((position, reason)) = gl.program_error() {
                let text = format!("glProgramString: {InvalidOperation}: at byte {position}: {reason}");
                gl.raise(InvalidOperation, format_args!("{text}"));
            }
            Ok(())
        });
    }

    /// The byte at which the last program loaded was refused, and the reason; `None` if it was accepted.
    #[doc(alias = "GL_PROGRAM_ERROR_POSITION_ARB", alias = "GL_PROGRAM_ERROR_STRING_ARB")]
    pub fn program_error(&self) -> Option<(usize, &str)> {
        self.programs.error.as_ref().map(|error| (error.position, error.reason.as_str()))
    }

    /// The text of the bound program.
    #[doc(alias = "glGetProgramStringARB")]
    pub fn get_program_string(&mut self, target: ProgramTarget) -> Result<Vec<u8>, GlError> {
        self.query(Command::GetProgramString, |gl| Ok(gl.programs.stages[target as usize].bound.lock().text.clone()))
    }

    /// Sets a parameter that all of a target's programs see.
    #[doc(alias = "glProgramEnvParameter4fARB")]
    pub fn program_env_parameter<T: Component>(&mut self, target: ProgramTarget, index: u32, value: [T; 4]) {
        let value = Vec4::from(value.map(T::to_f32));
        self.change_stage(Command::ProgramEnvParameter, Dirty::PARAMETERS, target, move |stage, _| {
            parameter(&mut stage.env, index).map(|place| *place = value)
        });
    }

    /// Sets a parameter of the bound program.
    #[doc(alias = "glProgramLocalParameter4fARB")]
    pub fn program_local_parameter<T: Component>(&mut self, target: ProgramTarget, index: u32, value: [T; 4]) {
        let value = Vec4::from(value.map(T::to_f32));
        self.change_stage(Command::ProgramLocalParameter, Dirty::PARAMETERS, target, move |stage, _| {
            parameter(&mut stage.bound.lock().local, index).map(|place| *place = value)
        });
    }

    /// Sets several parameters in a row that all of a target's programs see.
    #[doc(alias = "glProgramEnvParameters4fvEXT")]
    pub fn program_env_parameters(&mut self, target: ProgramTarget, first: u32, values: &[[f32; 4]]) {
        let values = kept(values);
        self.change_stage(Command::ProgramEnvParameters, Dirty::PARAMETERS, target, move |stage, _| {
            set_parameters(&mut stage.env, first, &values)
        });
    }

    /// Sets several parameters in a row of the bound program.
    #[doc(alias = "glProgramLocalParameters4fvEXT")]
    pub fn program_local_parameters(&mut self, target: ProgramTarget, first: u32, values: &[[f32; 4]]) {
        let values = kept(values);
        self.change_stage(Command::ProgramLocalParameters, Dirty::PARAMETERS, target, move |stage, _| {
            set_parameters(&mut stage.bound.lock().local, first, &values)
        });
    }

    /// A parameter that all of a target's programs see.
    #[doc(alias = "glGetProgramEnvParameterfvARB")]
    pub fn get_program_env_parameter(&mut self, target: ProgramTarget, index: u32) -> Result<Value, GlError> {
        self.query(Command::GetProgramEnvParameter, |gl| {
            Ok(parameter(&mut gl.programs.stages[target as usize].env, index)?.to_value())
        })
    }

    /// A parameter of the bound program.
    #[doc(alias = "glGetProgramLocalParameterfvARB")]
    pub fn get_program_local_parameter(&mut self, target: ProgramTarget, index: u32) -> Result<Value, GlError> {
        self.query(Command::GetProgramLocalParameter, |gl| {
            Ok(parameter(&mut gl.programs.stages[target as usize].bound.lock().local, index)?.to_value())
        })
    }

    /// A property of the bound program, or a limit of its target.
    #[doc(alias = "glGetProgramivARB")]
    pub fn get_program(&mut self, target: ProgramTarget, query: ProgramQuery) -> Result<Value, GlError> {
        use ProgramQuery::*;
        self.query(Command::GetProgramARB, |gl| {
            let is_vertex = target == ProgramTarget::Vertex;
            accept(!is_vertex || (query as u8) < AluInstructions as u8, query, "only fragment programs have this")?;
            let bound = &gl.programs.stages[target as usize].bound;
            let program = bound.lock();
            let count = |count: fn(&Code) -> usize| program.loaded.as_ref().map_or(0, |(code, _)| count(code));
            let number = match query {
                Format => return Ok(ProgramFormat::Ascii.to_value()),
                Length => program.text.len(),
                Binding => bound.name() as usize,
                UnderNativeLimits => 1,
                Instructions | NativeInstructions => count(|code| code.instructions.len()),
                Temporaries | NativeTemporaries => count(|code| code.temporaries),
                Parameters | NativeParameters => count(|code| code.parameters.len()),
                Attribs | NativeAttribs => count(|code| code.inputs.stride()),
                AddressRegisters | NativeAddressRegisters => count(|code| code.address_registers),
                AluInstructions | NativeAluInstructions => {
                    count(|code| code.instructions.len() - code.texture_instructions())
                }
                TexInstructions | NativeTexInstructions => count(Code::texture_instructions),
                TexIndirections | NativeTexIndirections => count(Code::texture_indirections),
                MaxInstructions | MaxNativeInstructions | MaxAluInstructions | MaxNativeAluInstructions => {
                    PROGRAM_INSTRUCTIONS
                }
                MaxTemporaries | MaxNativeTemporaries => PROGRAM_TEMPORARIES,
                MaxParameters | MaxNativeParameters | MaxLocalParameters | MaxEnvParameters => PROGRAM_PARAMETERS,
                MaxAttribs | MaxNativeAttribs if is_vertex => VERTEX_ATTRIBS as usize,
                MaxAttribs | MaxNativeAttribs => 4 + TEXTURE_UNITS,
                MaxAddressRegisters | MaxNativeAddressRegisters => usize::from(is_vertex),
                MaxTexInstructions | MaxNativeTexInstructions => PROGRAM_TEXTURE_INSTRUCTIONS,
                MaxTexIndirections | MaxNativeTexIndirections => PROGRAM_TEXTURE_INSTRUCTIONS + 1,
            };
            Ok(number.to_value())
        })
    }
}
