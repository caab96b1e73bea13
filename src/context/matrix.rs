//! Coordinate transformations and clip planes (sections 2.11 and 2.12).

use glam::{DMat4, DVec4, Mat3A, Mat4, Vec3A, Vec4};

use super::{Context, Dirty};
use crate::gl::Command;
use crate::gl::component::Component;
use crate::gl::enums::{ClipDepth, ClipOrigin, ClipPlane, MatrixMode};
use crate::gl::fault::{GlError, InvalidValue, Outcome, require};
use crate::gl::limits;
use crate::gl::rect::Rect;
use crate::gl::value::{ToValue, Value};
use crate::state::{MatrixStack, inverse};

fn from_columns<T: Component>(numbers: &[T; 16]) -> Mat4 {
    Mat4::from_cols_array(&numbers.map(T::to_f32))
}

/// Each column is split along and across the axis, which leaves a coordinate axis exactly where it is.
#[inline]
fn rotation(axis: Vec3A, degrees: f32) -> Mat3A {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let column = |unit: Vec3A, share: f32| {
        let along = axis * share;
        along + (unit - along) * cos + axis.cross(unit) * sin
    };
    Mat3A::from_cols(column(Vec3A::X, axis.x), column(Vec3A::Y, axis.y), column(Vec3A::Z, axis.z))
}

impl Context {
    pub(super) fn current_stack(&self) -> &MatrixStack {
        self.matrices.stack(self.state.transform.matrix_mode, self.state.texturing.active)
    }

    #[inline]
    pub(super) fn check_matrix_unit(&self) -> Outcome {
        let is_texture = self.state.transform.matrix_mode == MatrixMode::Texture;
        if is_texture { self.state.texturing.coordinate_unit().map(drop) } else { Ok(()) }
    }

    #[inline]
    fn stack_to_change(&mut self) -> Outcome<&mut MatrixStack> {
        self.check_matrix_unit()?;
        let mode = self.state.transform.matrix_mode;
        self.engine.mark_dirty(if matches!(mode, MatrixMode::Modelview | MatrixMode::Projection) {
            Dirty::TRANSFORM
        } else {
            Dirty::STATE
        });
        Ok(self.matrices.stack_mut(mode, self.state.texturing.active))
    }

    #[inline]
    fn change_matrix(&mut self, command: Command, change: impl Fn(&mut Mat4) + Send + Sync + 'static) {
        self.command(command, move |gl| {
            change(&mut gl.stack_to_change()?.top);
            Ok(())
        });
    }

    /// Chooses the stack that the matrix commands work on.
    #[doc(alias = "glMatrixMode")]
    pub fn matrix_mode(&mut self, mode: MatrixMode) {
        self.store(Command::MatrixMode, move |state| state.transform.matrix_mode = mode);
    }

    /// Saves the current matrix.
    #[doc(alias = "glPushMatrix")]
    pub fn push_matrix(&mut self) {
        self.command(Command::PushMatrix, |gl| {
            gl.check_matrix_unit()?;
            gl.matrices.stack_mut(gl.state.transform.matrix_mode, gl.state.texturing.active).push()
        });
    }

    /// Returns to the matrix that was saved last.
    #[doc(alias = "glPopMatrix")]
    pub fn pop_matrix(&mut self) {
        self.command(Command::PopMatrix, |gl| gl.stack_to_change()?.pop());
    }

    /// Replaces the current matrix with the identity.
    #[doc(alias = "glLoadIdentity")]
    pub fn load_identity(&mut self) {
        self.change_matrix(Command::LoadIdentity, |top| *top = Mat4::IDENTITY);
    }

    /// Replaces the current matrix with one given column by column.
    #[doc(alias = "glLoadMatrixf", alias = "glLoadMatrixd")]
    pub fn load_matrix<T: Component>(&mut self, columns: &[T; 16]) {
        let matrix = from_columns(columns);
        self.change_matrix(Command::LoadMatrix, move |top| *top = matrix);
    }

    /// Replaces the current matrix with one given row by row.
    #[doc(alias = "glLoadTransposeMatrixf", alias = "glLoadTransposeMatrixd")]
    pub fn load_transpose_matrix<T: Component>(&mut self, rows: &[T; 16]) {
        let matrix = from_columns(rows).transpose();
        self.change_matrix(Command::LoadTransposeMatrix, move |top| *top = matrix);
    }

    /// Multiplies the current matrix by one given column by column.
    #[doc(alias = "glMultMatrixf", alias = "glMultMatrixd")]
    pub fn mult_matrix<T: Component>(&mut self, columns: &[T; 16]) {
        let matrix = from_columns(columns);
        self.change_matrix(Command::MultMatrix, move |top| *top *= matrix);
    }

    /// Multiplies the current matrix by one given row by row.
    #[doc(alias = "glMultTransposeMatrixf", alias = "glMultTransposeMatrixd")]
    pub fn mult_transpose_matrix<T: Component>(&mut self, rows: &[T; 16]) {
        let matrix = from_columns(rows).transpose();
        self.change_matrix(Command::MultTransposeMatrix, move |top| *top *= matrix);
    }

    /// Multiplies the current matrix by a translation.
    #[doc(alias = "glTranslatef", alias = "glTranslated")]
    pub fn translate(&mut self, x: f32, y: f32, z: f32) {
        self.change_matrix(Command::Translate, move |top| top.w_axis = *top * Vec4::new(x, y, z, 1.0));
    }

    /// Multiplies the current matrix by a counter-clockwise rotation about an axis.
    #[doc(alias = "glRotatef", alias = "glRotated")]
    pub fn rotate(&mut self, degrees: f32, x: f32, y: f32, z: f32) {
        let (axis, length) = (Vec3A::new(x, y, z), Vec3A::new(x, y, z).length());
        let rotation = if length.is_normal() { rotation(axis / length, degrees) } else { Mat3A::IDENTITY };
        self.change_matrix(Command::Rotate, move |top| {
            let turn = |by: Vec3A| top.x_axis * by.x + top.y_axis * by.y + top.z_axis * by.z;
            *top = Mat4::from_cols(turn(rotation.x_axis), turn(rotation.y_axis), turn(rotation.z_axis), top.w_axis);
        });
    }

    /// Multiplies the current matrix by a scaling.
    #[doc(alias = "glScalef", alias = "glScaled")]
    pub fn scale(&mut self, x: f32, y: f32, z: f32) {
        self.change_matrix(Command::Scale, move |top| {
            *top = Mat4::from_cols(top.x_axis * x, top.y_axis * y, top.z_axis * z, top.w_axis)
        });
    }

    /// Multiplies the current matrix by a perspective projection.
    #[doc(alias = "glFrustum")]
    pub fn frustum(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) {
        self.command(Command::Frustum, move |gl| {
            require(near > 0.0 && far > 0.0, InvalidValue, "the near and far planes must be in front of the eye")?;
            let rows = [
                [2.0 * near, 0.0, right + left, 0.0],
                [0.0, 2.0 * near, top + bottom, 0.0],
                [0.0, 0.0, -(far + near), -2.0 * far * near],
                [0.0, 0.0, -1.0, 0.0],
            ];
            gl.project(rows, [right - left, top - bottom, far - near, 1.0])
        });
    }

    /// Multiplies the current matrix by a parallel projection.
    #[doc(alias = "glOrtho")]
    pub fn ortho(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) {
        let rows = [
            [2.0, 0.0, 0.0, -(right + left)],
            [0.0, 2.0, 0.0, -(top + bottom)],
            [0.0, 0.0, -2.0, -(far + near)],
            [0.0, 0.0, 0.0, 1.0],
        ];
        self.command(Command::Ortho, move |gl| gl.project(rows, [right - left, top - bottom, far - near, 1.0]));
    }

    /// Multiplies by the matrix of `rows`, each divided by the view volume's extent on its axis.
    fn project(&mut self, rows: [[f64; 4]; 4], extents: [f64; 4]) -> Outcome {
        require(!extents.contains(&0.0), InvalidValue, "the view volume is flat")?;
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| DVec4::from_array(rows[row]) / extents[row]);
        self.stack_to_change()?.top *= DMat4::from_cols(x, y, z, w).transpose().as_mat4();
        Ok(())
    }

    /// Sets the rectangle of the framebuffer that the view volume maps to.
    #[doc(alias = "glViewport")]
    pub fn viewport(&mut self, x: i32, y: i32, width: u32, height: u32) {
        let (bound, most) = (i32::MAX - limits::SIZE as i32, self.gpu().limits.size);
        if width.max(height) > most {
            log::error!("glViewport: {width} by {height} is cut down, since the device's largest side is {most}");
        }
        let rect = Rect::new(x.min(bound), y.min(bound), width.min(most), height.min(most));
        self.command(Command::Viewport, move |gl| {
            let is_new = rect != gl.state.viewport.rect;
            gl.follow_window(|whole| is_new && rect.intersect(whole) != rect);
            gl.set(|state| &mut state.viewport.rect, rect)
        });
    }

    /// Sets the depths that the near and far planes map to.
    #[doc(alias = "glDepthRange")]
    pub fn depth_range(&mut self, near: f64, far: f64) {
        let range = [near, far].map(crate::gl::component::saturate_wide);
        self.command(Command::DepthRange, move |gl| gl.set(|state| &mut state.viewport.depth_range, range));
    }

    /// Chooses how clip coordinates lie in the viewport. Depths from zero to one keep a float buffer's precision.
    #[doc(alias = "glClipControl")]
    pub fn clip_control(&mut self, origin: ClipOrigin, depth: ClipDepth) {
        self.command(Command::ClipControl, move |gl| {
            gl.set(|state| &mut state.transform.clip_origin, origin)?;
            gl.set(|state| &mut state.transform.clip_depth, depth)
        });
    }

    /// Sets a clip plane's equation, which the present modelview matrix fixes in eye coordinates.
    #[doc(alias = "glClipPlane")]
    pub fn clip_plane(&mut self, plane: ClipPlane, equation: [f64; 4]) {
        self.command(Command::ClipPlane, move |gl| {
            let in_eye = gl.plane_to_eye(DVec4::from_array(equation).as_vec4());
            gl.set(|state| &mut state.transform.clip_planes[plane as usize], in_eye)
        });
    }

    /// A clip plane's equation in eye coordinates.
    #[doc(alias = "glGetClipPlane")]
    pub fn get_clip_plane(&mut self, plane: ClipPlane) -> Result<Value, GlError> {
        self.query(Command::GetClipPlane, |gl| Ok(gl.state.transform.clip_planes[plane as usize].to_value()))
    }

    pub(super) fn plane_to_eye(&self, plane: Vec4) -> Vec4 {
        inverse(self.matrices.modelview.top).transpose() * plane
    }
}
