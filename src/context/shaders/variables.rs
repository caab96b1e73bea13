//! The attributes and uniforms of programs (section 2.15.3).

use std::sync::Arc;

use crate::context::{Context, Dirty};
use crate::gl::Command;
use crate::gl::component::Component;
use crate::gl::enums::DataType;
use crate::gl::fault::{Fault, GlError, InvalidOperation, InvalidValue, Outcome, require};
use crate::gl::limits::{COLOR_ATTACHMENTS, UNIFORM_COMPONENTS, VERTEX_ATTRIBS};
use crate::gl::value::Value;
use crate::glsl::{ActiveVariable, Change, Linked, Scalar, UniformShape};

const NO_SUCH_VARIABLE: Fault = InvalidValue.because("the program has no active variable of that number");

impl Context {
    fn linked(&self, program: u32) -> Outcome<Arc<Linked>> {
        self.program(program)?.lock().linked.clone().ok_or(InvalidOperation.because("the program is not linked"))
    }

    /// Gives an attribute the generic one that it is to read, from the next link on.
    #[doc(alias = "glBindAttribLocation")]
    pub fn bind_attrib_location(&mut self, program: u32, index: u32, name: &str) {
        self.execute(Command::BindAttribLocation, |gl| {
            let program = gl.program(program)?;
            require(!name.starts_with("gl_"), InvalidOperation, "a built-in attribute has no location")?;
            require(index < VERTEX_ATTRIBS, InvalidValue, "there are 16 generic attributes")?;
            program.lock().locations.attributes.insert(name.to_owned(), index);
            Ok(())
        });
    }

    /// The generic attribute that an attribute of a linked program reads, unless it is not active.
    #[doc(alias = "glGetAttribLocation")]
    pub fn get_attrib_location(&mut self, program: u32, name: &str) -> Result<Option<u32>, GlError> {
        self.query(Command::GetAttribLocation, |gl| Ok(gl.linked(program)?.attribute_location(name)))
    }

    /// Gives a fragment shader's `varying out` variable its draw buffer, from the next link on.
    #[doc(alias = "glBindFragDataLocationEXT")]
    pub fn bind_frag_data_location(&mut self, program: u32, color_number: u32, name: &str) {
        self.execute(Command::BindFragDataLocation, |gl| {
            let program = gl.program(program)?;
            require(!name.starts_with("gl_"), InvalidOperation, "a built-in output has no location")?;
            require((color_number as usize) < COLOR_ATTACHMENTS, InvalidValue, "there are 8 draw buffers")?;
            program.lock().locations.outputs.insert(name.to_owned(), color_number);
            Ok(())
        });
    }

    /// The draw buffer of a linked program's `varying out` variable, unless it is not active.
    #[doc(alias = "glGetFragDataLocationEXT")]
    pub fn get_frag_data_location(&mut self, program: u32, name: &str) -> Result<Option<u32>, GlError> {
        self.query(Command::GetFragDataLocation, |gl| Ok(gl.linked(program)?.output_location(name)))
    }

    /// Describes one of a program's active attributes, which count from 0.
    #[doc(alias = "glGetActiveAttrib")]
    pub fn get_active_attrib(&mut self, program: u32, index: u32) -> Result<ActiveVariable, GlError> {
        self.query(Command::GetActiveAttrib, |gl| {
            let linked = gl.program(program)?.lock().linked.clone();
            linked.and_then(|linked| linked.active_attributes().nth(index as usize)).ok_or(NO_SUCH_VARIABLE)
        })
    }

    /// Describes one of a program's active uniforms, which count from 0. Each member of a structure counts as a
    /// uniform.
    #[doc(alias = "glGetActiveUniform")]
    pub fn get_active_uniform(&mut self, program: u32, index: u32) -> Result<ActiveVariable, GlError> {
        self.query(Command::GetActiveUniform, |gl| {
            let linked = gl.program(program)?.lock().linked.clone();
            linked.and_then(|linked| linked.uniforms.describe(index as usize)).ok_or(NO_SUCH_VARIABLE)
        })
    }

    /// The location of a uniform of a linked program, such as `lights[1].color`. One that is not active has -1, which
    /// can be set with no effect.
    #[doc(alias = "glGetUniformLocation")]
    pub fn get_uniform_location(&mut self, program: u32, name: &str) -> Result<i32, GlError> {
        self.query(Command::GetUniformLocation, |gl| {
            Ok(gl.linked(program)?.uniforms.location(name).map_or(-1, |at| at as i32))
        })
    }

    /// The value of a uniform; of a matrix, column by column.
    #[doc(alias = "glGetUniformfv", alias = "glGetUniformiv")]
    pub fn get_uniform(&mut self, program: u32, location: i32) -> Result<Value, GlError> {
        self.query(Command::GetUniform, |gl| gl.linked(program)?.uniforms.get(location).map(Value::list))
    }

    /// Sets a uniform of the program in use. A `float` takes floats, an `int` or a sampler takes integers, an
    /// `unsigned int` takes `u32`, and a `bool` takes any.
    #[doc(alias = "glUniform1i", alias = "glUniform1f", alias = "glUniform3f", alias = "glUniform4f")]
    pub fn uniform<T: Component, const N: usize>(&mut self, location: i32, value: [T; N]) {
        self.uniform_array(location, &[value]);
    }

    /// Like [`uniform`](Self::uniform), for the elements of an array from the one at `location` on.
    #[doc(alias = "glUniform1iv", alias = "glUniform1fv", alias = "glUniform4fv")]
    pub fn uniform_array<T: Component, const N: usize>(&mut self, location: i32, values: &[[T; N]]) {
        const { assert!(1 <= N && N <= 4, "a uniform has 1 to 4 components") };
        let scalar = match T::TYPE {
            DataType::Float | DataType::Double => Scalar::Float,
            DataType::UnsignedInt => Scalar::Uint,
            _ => Scalar::Int,
        };
        let given = UniformShape { scalar, columns: 1, rows: N, is_transposed: false };
        self.set_uniform(Command::Uniform, location, given, values.as_flattened());
    }

    /// Sets a matrix of `C` columns and `R` rows, or several of an array. Its numbers go column by column, or with
    /// `transpose` row by row.
    #[doc(alias = "glUniformMatrix4fv", alias = "glUniformMatrix3fv", alias = "glUniformMatrix2x3fv")]
    pub fn uniform_matrix<const C: usize, const R: usize>(
        &mut self,
        location: i32,
        transpose: bool,
        matrices: &[[[f32; R]; C]],
    ) {
        const { assert!(2 <= C && C <= 4 && 2 <= R && R <= 4, "a matrix has 2 to 4 columns and rows") };
        let given = UniformShape { scalar: Scalar::Float, columns: C, rows: R, is_transposed: transpose };
        self.set_uniform(Command::UniformMatrix, location, given, matrices.as_flattened().as_flattened());
    }

    fn set_uniform<T: Component>(&mut self, command: Command, location: i32, given: UniformShape, values: &[T]) {
        let set = move |gl: &mut Self, values: &[T]| {
            let linked = gl.shaders.linked.as_ref().ok_or(InvalidOperation.because("no program is in use"))?;
            gl.engine.mark_dirty(match linked.uniforms.set(location, given, values)? {
                Change::None => Dirty::empty(),
                Change::Values => Dirty::PARAMETERS,
                Change::Samplers => Dirty::PROGRAMS,
            });
            Ok(())
        };
        if self.is_recording(command) {
            let kept = values[..values.len().min(UNIFORM_COMPONENTS)].to_vec();
            self.command(command, move |gl| set(gl, &kept));
        } else {
            self.execute(command, |gl| set(gl, values));
        }
    }
}
