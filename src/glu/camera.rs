//! Projections, the camera, and going between a window's coordinates and an object's.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::require;
use crate::{Context, GlError, StateVariable};

fn multiply(gl: &mut Context, matrix: DMat4, function: &str, reason: &str) {
    if require(gl, matrix.is_finite(), function, reason) {
        gl.mult_matrix(&matrix.to_cols_array());
    }
}

/// Multiplies the current matrix by a perspective projection. The field of view is from bottom to top, and the aspect is
/// the width over the height.
#[doc(alias = "gluPerspective")]
pub fn perspective(gl: &mut Context, degrees: f64, aspect: f64, near: f64, far: f64) {
    let (scale, depth) = ((degrees / 2.0).to_radians().tan().recip(), near - far);
    let columns = [
        [scale / aspect, 0.0, 0.0, 0.0],
        [0.0, scale, 0.0, 0.0],
        [0.0, 0.0, (far + near) / depth, -1.0],
        [0.0, 0.0, 2.0 * near * far / depth, 0.0],
    ];
    multiply(gl, DMat4::from_cols_array_2d(&columns), "perspective", "the view has no width, height or depth");
}

/// Multiplies the current matrix by a projection of a rectangle in the plane z = 0.
#[doc(alias = "gluOrtho2D")]
pub fn ortho_2d(gl: &mut Context, left: f64, right: f64, bottom: f64, top: f64) {
    gl.ortho(left, right, bottom, top, -1.0, 1.0);
}

/// Multiplies the current matrix by the view from `eye` towards `center`.
#[doc(alias = "gluLookAt")]
pub fn look_at(gl: &mut Context, eye: [f64; 3], center: [f64; 3], up: [f64; 3]) {
    let (eye, back) = (DVec3::from(eye), (DVec3::from(eye) - DVec3::from(center)).normalize());
    let right = DVec3::from(up).cross(back).normalize();
    let turn = DMat4::from_mat3(glam::DMat3::from_cols(right, back.cross(right), back).transpose());
    multiply(gl, turn * DMat4::from_translation(-eye), "look_at", "the eye is at the centre, or looks along `up`");
}

/// Multiplies the current matrix by one that narrows the view to a rectangle of the window, whose y counts from the
/// bottom. For selection, call it before the projection. A viewport is its x, y, width and height.
#[doc(alias = "gluPickMatrix")]
pub fn pick_matrix(gl: &mut Context, center: [f64; 2], size: [f64; 2], viewport: [i32; 4]) {
    let ([x, y, width, height], size) = (viewport.map(f64::from), DVec2::from(size));
    let scale = DVec2::new(width, height) / size;
    let place = DVec2::from(center) - DVec2::new(x, y);
    if require(gl, size.min_element() > 0.0, "pick_matrix", "the rectangle is empty") {
        let shift = DMat4::from_translation((scale - 2.0 * place / size).extend(0.0));
        multiply(gl, shift * DMat4::from_scale(scale.extend(1.0)), "pick_matrix", "a number is not finite");
    }
}

/// What takes an object's coordinates to the window's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// By columns.
    pub modelview: [f64; 16],
    /// By columns.
    pub projection: [f64; 16],
    /// Its x, y, width and height.
    pub viewport: [i32; 4],
}

impl View {
    /// The matrices and the viewport as they now are. It fails inside a block.
    pub fn current(gl: &mut Context) -> Result<Self, GlError> {
        let modelview = gl.get(StateVariable::ModelviewMatrix)?;
        let projection = gl.get(StateVariable::ProjectionMatrix)?;
        let [modelview, projection] =
            [modelview, projection].map(|matrix| std::array::from_fn(|at| matrix.doubles()[at]));
        let viewport = gl.get(StateVariable::Viewport)?.integers();
        Ok(Self { modelview, projection, viewport: std::array::from_fn(|at| viewport[at]) })
    }

    fn matrix(&self) -> DMat4 {
        let [x, y, width, height] = self.viewport.map(f64::from);
        let half = DVec3::new(width, height, 1.0) / 2.0;
        let to_window = DMat4::from_translation(DVec3::new(x, y, 0.0) + half) * DMat4::from_scale(half);
        to_window * DMat4::from_cols_array(&self.projection) * DMat4::from_cols_array(&self.modelview)
    }

    /// Where a point is in the window: its x, its y from the bottom, and its depth from 0 to 1. A point beside the eye
    /// is nowhere.
    #[doc(alias = "gluProject")]
    pub fn project(&self, point: [f64; 3]) -> Option<[f64; 3]> {
        divided(self.matrix() * DVec3::from(point).extend(1.0))
    }

    /// The point that [`project`](Self::project) takes to this place, unless the matrices have no inverse.
    #[doc(alias = "gluUnProject")]
    pub fn unproject(&self, place: [f64; 3]) -> Option<[f64; 3]> {
        divided(self.matrix().inverse() * DVec3::from(place).extend(1.0))
    }
}

fn divided(point: DVec4) -> Option<[f64; 3]> {
    Some(point.truncate() / point.w).filter(|point| point.is_finite()).map(Into::into)
}
