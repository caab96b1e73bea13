//! Shaders in GLSL, and the programs that they are linked into (sections 2.15 and 3.11).

mod build;
mod program;
mod variables;

use std::sync::Arc;

use super::{Compatibility, Context};
use crate::gl::Command;
use crate::gl::enums::{ShaderQuery, ShaderType};
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, Outcome};
use crate::gl::value::{ToValue, Value};
use crate::glsl::{Linked, Named, Options, Program, Shader};
use crate::object::Object;

/// The program in use, and what its last successful link made of it.
#[derive(Default)]
pub(super) struct Current {
    pub program: Option<Object<Program>>,
    pub linked: Option<Arc<Linked>>,
}

impl Current {
    pub fn has_vertex_shader(&self) -> bool {
        self.linked.as_ref().is_some_and(|linked| linked.stages[ShaderType::Vertex as usize].is_some())
    }
}

/// The bytes that C needs for a text: none for an empty one.
fn c_length(length: usize) -> Value {
    (length + usize::from(length > 0)).to_value()
}

impl Context {
    pub(crate) fn named(&self, name: u32) -> Outcome<Named> {
        self.shared.shaders.lock().get(name).ok_or(InvalidValue.because("no shader or program has this name"))
    }

    pub(crate) fn shader(&self, name: u32) -> Outcome<Object<Shader>> {
        let Named::Shader(shader) = self.named(name)? else { return Err(InvalidOperation.because("it is no shader")) };
        Ok(shader)
    }

    fn glsl_options(&self) -> Options {
        let Compatibility { strictness, has_abs_sqrt, .. } = self.compatibility;
        let limits = &self.gpu().limits;
        Options { strictness, has_abs_sqrt, varying_vectors: limits.varying_vectors, block_words: limits.block_words }
    }

    fn create(&self, object: impl FnOnce(u32) -> Named) -> Outcome<u32> {
        let mut names = self.shared.shaders.lock();
        let name = names.generate(1)?[0];
        names.insert(name, object(name));
        Ok(name)
    }

    /// Changes a shader, and frees its name if it is then deleted and attached to no program.
    fn change_shader(&self, shader: &Object<Shader>, change: impl FnOnce(&mut Shader)) {
        let mut locked = shader.lock();
        change(&mut locked);
        if locked.is_deleted && locked.users == 0 {
            self.shared.shaders.lock().remove(shader.name());
        }
    }

    /// Makes a shader with no source, and returns its name.
    ///
    /// ```
    /// # use glbegin::{Context, ProgramObjectQuery, ShaderType};
    /// # let mut gl = Context::headless(1, 1)?;
    /// let (shader, program) = (gl.create_shader(ShaderType::Fragment)?, gl.create_program()?);
    /// gl.shader_source(shader, "uniform vec4 tint; void main() { gl_FragColor = tint * gl_Color; }");
    /// gl.compile_shader(shader);
    /// gl.attach_shader(program, shader);
    /// gl.link_program(program);
    /// let is_linked = gl.get_program_object(program, ProgramObjectQuery::LinkStatus)?.booleans()[0];
    /// assert!(is_linked, "{}", gl.get_shader_info_log(shader)?);
    ///
    /// gl.use_program(program);
    /// let tint = gl.get_uniform_location(program, "tint")?;
    /// gl.uniform(tint, [1.0, 0.5, 0.5, 1.0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "glCreateShader")]
    pub fn create_shader(&mut self, stage: ShaderType) -> Result<u32, GlError> {
        self.query(Command::CreateShader, |gl| gl.create(|name| Named::Shader(Object::new(name, Shader::new(stage)))))
    }

    /// Deletes a shader, once it is attached to no program. The name 0 is ignored.
    #[doc(alias = "glDeleteShader")]
    pub fn delete_shader(&mut self, shader: u32) {
        self.execute(Command::DeleteShader, |gl| match shader {
            0 => Ok(()),
            _ => gl.shader(shader).map(|shader| gl.change_shader(&shader, |shader| shader.is_deleted = true)),
        });
    }

    /// Whether `name` is a shader's.
    #[doc(alias = "glIsShader")]
    pub fn is_shader(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsShader, |gl| Ok(gl.shader(name).is_ok()))
    }

    /// Replaces a shader's source, which is GLSL 1.10 or 1.20. Its comments may be in any encoding.
    #[doc(alias = "glShaderSource")]
    pub fn shader_source(&mut self, shader: u32, source: impl AsRef<[u8]>) {
        self.shader_strings(shader, vec![source.as_ref().to_vec()]);
    }

    pub(crate) fn shader_strings(&mut self, shader: u32, strings: Vec<Vec<u8>>) {
        self.execute(Command::ShaderSource, |gl| gl.shader(shader).map(|shader| shader.lock().strings = strings));
    }

    /// Compiles a shader. A mistake in the source is no GL error: the shader's status and log tell of it.
    #[doc(alias = "glCompileShader")]
    pub fn compile_shader(&mut self, shader: u32) {
        self.execute(Command::CompileShader, |gl| {
            let object = gl.shader(shader)?;
            let mut object = object.lock();
            object.compile(gl.glsl_options());
            object
                .log
                .lines()
                .for_each(|line| crate::gl::fault::warn(format_args!("glCompileShader: shader {shader}: {line}")));
            Ok(())
        });
    }

    /// A property of a shader.
    #[doc(alias = "glGetShaderiv")]
    pub fn get_shader(&mut self, shader: u32, query: ShaderQuery) -> Result<Value, GlError> {
        self.query(Command::GetShader, |gl| {
            let shader = gl.shader(shader)?;
            let shader = shader.lock();
            Ok(match query {
                ShaderQuery::ShaderType => shader.stage.to_value(),
                ShaderQuery::DeleteStatus => shader.is_deleted.to_value(),
                ShaderQuery::CompileStatus => shader.is_compiled().to_value(),
                ShaderQuery::InfoLogLength => c_length(shader.log.len()),
                ShaderQuery::ShaderSourceLength => c_length(shader.strings.iter().map(Vec::len).sum()),
            })
        })
    }

    /// What the last compilation had to say, such as ``0:12: error: `colour` is not declared``.
    #[doc(alias = "glGetShaderInfoLog")]
    pub fn get_shader_info_log(&mut self, shader: u32) -> Result<String, GlError> {
        self.query(Command::GetShaderInfoLog, |gl| Ok(gl.shader(shader)?.lock().log.clone()))
    }

    /// A shader's source.
    #[doc(alias = "glGetShaderSource")]
    pub fn get_shader_source(&mut self, shader: u32) -> Result<Vec<u8>, GlError> {
        self.query(Command::GetShaderSource, |gl| Ok(gl.shader(shader)?.lock().strings.concat()))
    }
}
