//! Programs of shaders: making, linking and using them (section 2.15.2).

use super::{Current, c_length};
use crate::context::{Context, Dirty};
use crate::gl::Command;
use crate::gl::enums::ProgramObjectQuery;
use crate::gl::fault::{GlError, InvalidOperation, Outcome, require};
use crate::gl::value::{ToValue, Value};
use crate::glsl::{ActiveVariable, Named, Program};
use crate::object::Object;

fn longest_name(variables: impl Iterator<Item = ActiveVariable>) -> Value {
    c_length(variables.map(|variable| variable.name.len()).max().unwrap_or(0))
}

impl Context {
    pub(in crate::context) fn program(&self, name: u32) -> Outcome<Object<Program>> {
        let Named::Program(program) = self.named(name)? else {
            return Err(InvalidOperation.because("it is no program"));
        };
        Ok(program)
    }

    /// Changes a program, and frees its name and its shaders if it is then deleted and in use nowhere.
    fn change_program(&self, program: &Object<Program>, change: impl FnOnce(&mut Program)) {
        let mut locked = program.lock();
        change(&mut locked);
        if locked.is_deleted && locked.users == 0 {
            self.shared.shaders.lock().remove(program.name());
            locked.shaders.drain(..).for_each(|shader| self.change_shader(&shader, |shader| shader.users -= 1));
        }
    }

    pub(in crate::context) fn switch_program(&mut self, program: Option<Object<Program>>) {
        let linked = program.as_ref().and_then(|program| {
            let mut program = program.lock();
            program.users += 1;
            program.linked.clone()
        });
        // Using the same program again is how a context picks up the values that another has given its uniforms.
        if linked.is_some() || self.shaders.linked.is_some() {
            self.engine.mark_dirty(Dirty::PROGRAMS);
        }
        if let Some(old) = std::mem::replace(&mut self.shaders, Current { program, linked }).program {
            self.change_program(&old, |old| old.users -= 1);
        }
    }

    /// Makes a program with no shaders, and returns its name.
    #[doc(alias = "glCreateProgram")]
    pub fn create_program(&mut self) -> Result<u32, GlError> {
        self.query(Command::CreateProgram, |gl| gl.create(|name| Named::Program(Object::new(name, Program::default()))))
    }

    /// Deletes a program of shaders, once it is in use in no context. The name 0 is ignored.
    #[doc(alias = "glDeleteProgram")]
    pub fn delete_program(&mut self, program: u32) {
        self.execute(Command::DeleteProgram, |gl| match program {
            0 => Ok(()),
            _ => gl.program(program).map(|program| gl.change_program(&program, |program| program.is_deleted = true)),
        });
    }

    /// Whether `name` is that of a program of shaders.
    #[doc(alias = "glIsProgram")]
    pub fn is_program_object(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsProgram, |gl| Ok(gl.program(name).is_ok()))
    }

    /// Adds a shader to those that a program is linked from. A stage may have several.
    #[doc(alias = "glAttachShader")]
    pub fn attach_shader(&mut self, program: u32, shader: u32) {
        self.execute(Command::AttachShader, |gl| {
            let (program, shader) = (gl.program(program)?, gl.shader(shader)?);
            let shaders = &mut program.lock().shaders;
            require(!shaders.contains(&shader), InvalidOperation, "the shader is attached already")?;
            shader.lock().users += 1;
            shaders.push(shader);
            Ok(())
        });
    }

    /// Takes a shader from a program, which stays as it was linked.
    #[doc(alias = "glDetachShader")]
    pub fn detach_shader(&mut self, program: u32, shader: u32) {
        self.execute(Command::DetachShader, |gl| {
            let (program, shader) = (gl.program(program)?, gl.shader(shader)?);
            let shaders = &mut program.lock().shaders;
            require(shaders.contains(&shader), InvalidOperation, "the shader is not attached")?;
            shaders.retain(|other| *other != shader);
            gl.change_shader(&shader, |shader| shader.users -= 1);
            Ok(())
        });
    }

    /// The names of a program's shaders.
    #[doc(alias = "glGetAttachedShaders")]
    pub fn get_attached_shaders(&mut self, program: u32) -> Result<Vec<u32>, GlError> {
        self.query(Command::GetAttachedShaders, |gl| {
            Ok(gl.program(program)?.lock().shaders.iter().map(Object::name).collect())
        })
    }

    /// Links a program. A failure is no GL error: the program's status and log tell of it.
    #[doc(alias = "glLinkProgram")]
    pub fn link_program(&mut self, program: u32) {
        self.execute(Command::LinkProgram, |gl| {
            let object = gl.program(program)?;
            let mut locked = object.lock();
            locked.link(gl.glsl_options());
            locked
                .log
                .lines()
                .for_each(|line| crate::gl::fault::warn(format_args!("glLinkProgram: program {program}: {line}")));
            if locked.linked.is_some() && gl.shaders.program.as_ref() == Some(&object) {
                gl.shaders.linked = locked.linked.clone();
                gl.engine.mark_dirty(Dirty::STATE);
            }
            Ok(())
        });
    }

    /// Finds whether a program could draw as its samplers now are. Its status and log give the answer.
    #[doc(alias = "glValidateProgram")]
    pub fn validate_program(&mut self, program: u32) {
        self.execute(Command::ValidateProgram, |gl| gl.program(program).map(|program| program.lock().validate()));
    }

    /// Draws with a linked program from now on; or with 0, with none. A stage that it has no shader for is as before.
    #[doc(alias = "glUseProgram")]
    pub fn use_program(&mut self, program: u32) {
        self.command(Command::UseProgram, move |gl| {
            let program = (program != 0).then(|| gl.program(program)).transpose()?;
            let is_linked = program.iter().all(|program| program.lock().linked.is_some());
            require(is_linked, InvalidOperation, "the program is not linked").map(|()| gl.switch_program(program))
        });
    }

    /// A property of a program of shaders.
    #[doc(alias = "glGetProgramiv")]
    pub fn get_program_object(&mut self, program: u32, query: ProgramObjectQuery) -> Result<Value, GlError> {
        use ProgramObjectQuery::*;
        self.query(Command::GetProgram, |gl| {
            let program = gl.program(program)?;
            let program = program.lock();
            let attributes = program.linked.iter().flat_map(|linked| linked.active_attributes());
            let uniforms = program.linked.iter().flat_map(|linked| (0..).map_while(|at| linked.uniforms.describe(at)));
            Ok(match query {
                DeleteStatus => program.is_deleted.to_value(),
                LinkStatus => program.linked.is_some().to_value(),
                ValidateStatus => program.is_valid.to_value(),
                InfoLogLength => c_length(program.log.len()),
                AttachedShaders => program.shaders.len().to_value(),
                ActiveAttributes => attributes.count().to_value(),
                ActiveAttributeMaxLength => longest_name(attributes),
                ActiveUniforms => uniforms.count().to_value(),
                ActiveUniformMaxLength => longest_name(uniforms),
            })
        })
    }

    /// What the last link or validation had to say.
    #[doc(alias = "glGetProgramInfoLog")]
    pub fn get_program_info_log(&mut self, program: u32) -> Result<String, GlError> {
        self.query(Command::GetProgramInfoLog, |gl| Ok(gl.program(program)?.lock().log.clone()))
    }
}
