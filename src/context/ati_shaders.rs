//! The commands of ATI_fragment_shader.

use glam::Vec4;

use super::{Context, Dirty};
use crate::arb::ati::{Operation, Routing, Shader};
use crate::gl::Command;
use crate::gl::enums::{
    AtiArgument, AtiConstant, AtiCoordinate, AtiOp, AtiRegister, AtiResultModifier, AtiSwizzle, AtiWriteMask,
};
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, Outcome, require};

impl Context {
    fn outside_ati_shader(&mut self) -> Outcome {
        self.engine.mark_dirty(Dirty::PROGRAMS);
        require(!self.ati.is_defining, InvalidOperation, "a fragment shader is being defined")
    }

    fn add_to_ati_shader(&mut self, command: Command, add: impl FnOnce(&mut Shader) -> Outcome) {
        self.execute(command, |gl| {
            require(gl.ati.is_defining, InvalidOperation, "no fragment shader is being defined")?;
            add(&mut gl.ati.bound.lock())
        });
    }

    /// Reserves names in a row for ATI fragment shaders, and returns the first.
    #[doc(alias = "glGenFragmentShadersATI")]
    pub fn gen_fragment_shaders(&mut self, count: u32) -> Result<u32, GlError> {
        self.query(Command::GenFragmentShaders, |gl| {
            require(count > 0, InvalidValue, "no names are asked for")?;
            gl.outside_ati_shader()?;
            Ok(gl.shared.ati_shaders.lock().generate(count)?[0])
        })
    }

    /// Binds an ATI fragment shader, making it if it is new; or with 0, the default one.
    #[doc(alias = "glBindFragmentShaderATI")]
    pub fn bind_fragment_shader(&mut self, name: u32) {
        self.command(Command::BindFragmentShader, move |gl| {
            gl.outside_ati_shader()?;
            gl.ati.bound = gl.shared.ati_shaders.lock().bind(name, Shader::default).unwrap_or(gl.ati.default.clone());
            Ok(())
        });
    }

    /// Deletes an ATI fragment shader, and unbinds it in this context.
    #[doc(alias = "glDeleteFragmentShaderATI")]
    pub fn delete_fragment_shader(&mut self, name: u32) {
        self.execute(Command::DeleteFragmentShader, |gl| {
            gl.outside_ati_shader()?;
            if gl.shared.ati_shaders.lock().remove(name).is_some_and(|deleted| deleted == gl.ati.bound) {
                gl.ati.bound = gl.ati.default.clone();
            }
            Ok(())
        });
    }

    /// Starts to define the bound ATI fragment shader afresh.
    #[doc(alias = "glBeginFragmentShaderATI")]
    pub fn begin_fragment_shader(&mut self) {
        self.execute(Command::BeginFragmentShader, |gl| {
            gl.outside_ati_shader()?;
            (*gl.ati.bound.lock(), gl.ati.is_defining) = (Shader::begun(), true);
            Ok(())
        });
    }

    /// Ends the definition.
    #[doc(alias = "glEndFragmentShaderATI")]
    pub fn end_fragment_shader(&mut self) {
        self.add_to_ati_shader(Command::EndFragmentShader, Shader::finish);
        self.ati.is_defining &= self.block.is_open;
        self.engine.mark_dirty(Dirty::PROGRAMS);
    }

    /// Gives a register a coordinate as its first value in a pass.
    #[doc(alias = "glPassTexCoordATI")]
    pub fn pass_tex_coord(&mut self, destination: AtiRegister, coordinate: AtiCoordinate, swizzle: AtiSwizzle) {
        let routing = Routing { coordinate, swizzle, samples: false };
        self.add_to_ati_shader(Command::PassTexCoord, |shader| shader.route(destination, routing));
    }

    /// Gives a register, as its first value in a pass, a sample of the enabled texture of the unit with the same number.
    #[doc(alias = "glSampleMapATI")]
    pub fn sample_map(&mut self, destination: AtiRegister, coordinate: AtiCoordinate, swizzle: AtiSwizzle) {
        let routing = Routing { coordinate, swizzle, samples: true };
        self.add_to_ati_shader(Command::SampleMap, |shader| shader.route(destination, routing));
    }

    /// Adds an operation on red, green and blue.
    #[doc(alias = "glColorFragmentOp1ATI", alias = "glColorFragmentOp2ATI", alias = "glColorFragmentOp3ATI")]
    pub fn color_fragment_op(
        &mut self,
        op: AtiOp,
        destination: AtiRegister,
        mask: AtiWriteMask,
        modifier: AtiResultModifier,
        arguments: &[AtiArgument],
    ) {
        let commands = [Command::ColorFragmentOp1, Command::ColorFragmentOp2, Command::ColorFragmentOp3];
        let operation = Operation { op, destination, mask: Some(mask), modifier, arguments: arguments.into() };
        self.add_to_ati_shader(commands[arguments.len().clamp(1, 3) - 1], |shader| shader.operate(operation));
    }

    /// Adds an operation on alpha.
    #[doc(alias = "glAlphaFragmentOp1ATI", alias = "glAlphaFragmentOp2ATI", alias = "glAlphaFragmentOp3ATI")]
    pub fn alpha_fragment_op(
        &mut self,
        op: AtiOp,
        destination: AtiRegister,
        modifier: AtiResultModifier,
        arguments: &[AtiArgument],
    ) {
        let commands = [Command::AlphaFragmentOp1, Command::AlphaFragmentOp2, Command::AlphaFragmentOp3];
        let operation = Operation { op, destination, mask: None, modifier, arguments: arguments.into() };
        self.add_to_ati_shader(commands[arguments.len().clamp(1, 3) - 1], |shader| shader.operate(operation));
    }

    /// Sets a constant, within -1 to 1: of the shader that is being defined, or else of all that have none of their own.
    #[doc(alias = "glSetFragmentShaderConstantATI")]
    pub fn set_fragment_shader_constant(&mut self, constant: AtiConstant, value: [f32; 4]) {
        let value = Vec4::from(value.map(|number| if number.is_nan() { 0.0 } else { number.clamp(-1.0, 1.0) }));
        self.command(Command::SetFragmentShaderConstant, move |gl| {
            match gl.ati.is_defining {
                true => gl.ati.bound.lock().constants[constant as usize] = Some(value),
                false => gl.ati.constants[constant as usize] = value,
            }
            gl.engine.mark_dirty(Dirty::PARAMETERS);
            Ok(())
        });
    }
}
