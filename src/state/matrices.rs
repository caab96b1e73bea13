//! The matrix stacks (section 2.11.2).

use glam::{DMat3, Mat3A, Mat4, Vec4};

use crate::gl::enums::MatrixMode;
use crate::gl::fault::{Outcome, StackOverflow, StackUnderflow, require};
use crate::gl::limits::*;

#[derive(Clone, Debug)]
pub struct MatrixStack {
    pub top: Mat4,
    below: Vec<Mat4>,
    limit: usize,
}

impl MatrixStack {
    fn new(limit: usize) -> Self {
        Self { top: Mat4::IDENTITY, below: Vec::new(), limit }
    }

    pub fn depth(&self) -> usize {
        self.below.len() + 1
    }

    pub fn push(&mut self) -> Outcome {
        require(self.depth() < self.limit, StackOverflow, "the matrix stack is full")?;
        self.below.push(self.top);
        Ok(())
    }

    pub fn pop(&mut self) -> Outcome {
        self.top = self.below.pop().ok_or(StackUnderflow.because("the matrix stack holds one matrix"))?;
        Ok(())
    }
}

#[derive(Clone, Debug)]
pub struct Matrices {
    pub modelview: MatrixStack,
    pub projection: MatrixStack,
    pub texture: [MatrixStack; TEXTURE_UNITS],
    pub program: [MatrixStack; PROGRAM_MATRICES],
}

impl Default for Matrices {
    fn default() -> Self {
        Self {
            modelview: MatrixStack::new(MODELVIEW_STACK_DEPTH),
            projection: MatrixStack::new(PROJECTION_STACK_DEPTH),
            texture: std::array::from_fn(|_| MatrixStack::new(TEXTURE_STACK_DEPTH)),
            program: std::array::from_fn(|_| MatrixStack::new(PROGRAM_STACK_DEPTH)),
        }
    }
}

impl Matrices {
    /// `unit` picks among the texture matrices.
    pub fn stack(&self, mode: MatrixMode, unit: usize) -> &MatrixStack {
        match mode {
            MatrixMode::Modelview => &self.modelview,
            MatrixMode::Projection => &self.projection,
            MatrixMode::Texture => &self.texture[unit],
            program => &self.program[program as usize - MatrixMode::Program0 as usize],
        }
    }

    #[inline]
    pub fn stack_mut(&mut self, mode: MatrixMode, unit: usize) -> &mut MatrixStack {
        match mode {
            MatrixMode::Modelview => &mut self.modelview,
            MatrixMode::Projection => &mut self.projection,
            MatrixMode::Texture => &mut self.texture[unit],
            program => &mut self.program[program as usize - MatrixMode::Program0 as usize],
        }
    }

    #[inline]
    pub fn clip_from_object(&self) -> Mat4 {
        self.projection.top * self.modelview.top
    }

    /// What takes normals to eye coordinates (section 2.11.3). A singular modelview matrix leaves them as they are.
    pub fn normal_matrix(&self, rescale: bool) -> Mat3A {
        let modelview = &self.modelview.top;
        if modelview.row(3).with_w(0.0) != Vec4::ZERO
            && let Some(matrix) = projective_normal_matrix(modelview, rescale)
        {
            return matrix;
        }
        // The determinant is the cube of the scale, which single precision cannot hold for atoms or planets.
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = Mat3A::from_mat4(*modelview).as_dmat3();
        let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
        let determinant = z.dot(cofactors.z_axis);
        let divisor = if rescale { cofactors.z_axis.length().copysign(determinant) } else { determinant };
        if determinant.is_normal() { (cofactors * divisor.recip()).as_mat3().into() } else { Mat3A::IDENTITY }
    }
}

/// The upper left of the whole matrix's inverse transpose, as in Mesa. Only for an affine matrix is that the inverse
/// transpose of its own upper left.
#[cold]
fn projective_normal_matrix(modelview: &Mat4, rescale: bool) -> Option<Mat3A> {
    let wide = Some(modelview.as_dmat4()).filter(|wide| wide.determinant().is_normal())?;
    let matrix = DMat3::from_mat4(wide.inverse().transpose());
    Some(if rescale { matrix * matrix.z_axis.length_recip() } else { matrix }.as_mat3().into())
}

/// The inverse of `matrix`, or the identity where there is none, which the spec leaves undefined.
pub fn inverse(matrix: Mat4) -> Mat4 {
    let wide = matrix.as_dmat4();
    if wide.determinant().is_normal() { wide.inverse().as_mat4() } else { Mat4::IDENTITY }
}
