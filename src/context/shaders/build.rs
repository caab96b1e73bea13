//! From sources to a program, in one call.

use crate::context::Context;
use crate::error::Error;
use crate::gl::enums::{ProgramObjectQuery, ShaderType};
use crate::gl::fault::GlError;

impl Context {
    /// Compiles a shader from each source, and links them. Returns the program, which is not yet in use; or else
    /// [`Error::Shader`] with the logs, and leaves no object behind.
    ///
    /// ```
    /// # use glbegin::{Context, ShaderType};
    /// # let mut gl = Context::headless(1, 1)?;
    /// let program = gl.build_program(&[(ShaderType::Fragment, "void main() { gl_FragColor = vec4(1.0); }")])?;
    /// gl.use_program(program);
    /// # Ok::<(), glbegin::Error>(())
    /// ```
    pub fn build_program(&mut self, sources: &[(ShaderType, &str)]) -> Result<u32, Error> {
        let failure = |error: GlError| Error::Shader(error.to_string());
        let program = self.create_program().map_err(failure)?;
        let Some(log) = self.log_of_failed_build(program, sources).map_err(failure)? else { return Ok(program) };
        self.delete_program(program);
        Err(Error::Shader(log.trim_end().to_owned()))
    }

    fn log_of_failed_build(&mut self, program: u32, sources: &[(ShaderType, &str)]) -> Result<Option<String>, GlError> {
        let mut log = String::new();
        for &(stage, source) in sources {
            let shader = self.create_shader(stage)?;
            self.shader_source(shader, source);
            self.compile_shader(shader);
            log.extend(self.get_shader_info_log(shader)?.lines().map(|line| format!("{stage:?} shader: {line}\n")));
            // It lives for as long as it is attached.
            self.attach_shader(program, shader);
            self.delete_shader(shader);
        }
        self.link_program(program);
        let is_linked = self.get_program_object(program, ProgramObjectQuery::LinkStatus)?.booleans()[0];
        Ok((!is_linked).then_some(log + &self.get_program_info_log(program)?))
    }
}
