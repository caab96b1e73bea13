//! What old code takes from GLU and GLUT: cameras, picking, shapes, concave polygons, mipmaps and labels.
//!
//! Each function that draws does so through GL's commands, so it can go into a display list. As with those, bad input
//! changes nothing and raises a GL error.
//!
//! ```
//! use glbegin::{Context, MatrixMode, glu};
//!
//! let mut gl = Context::headless(64, 48)?;
//! gl.matrix_mode(MatrixMode::Projection);
//! glu::perspective(&mut gl, 45.0, 64.0 / 48.0, 1.0, 100.0);
//! gl.matrix_mode(MatrixMode::Modelview);
//! glu::look_at(&mut gl, [0.0, 2.0, 5.0], [0.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
//! glu::teapot(&mut gl, glu::Style::Fill, 1.0);
//! assert_eq!(gl.picture()?.pixel(32, 24), Some([255; 4]));
//! # Ok::<(), glbegin::Error>(())
//! ```

mod camera;
mod grid;
mod mipmaps;
mod polygon;
mod polyhedra;
mod quadric;
mod teapot;
mod text;

pub use self::camera::{View, look_at, ortho_2d, perspective, pick_matrix};
pub use self::grid::{Normals, Quadric, Style};
pub use self::mipmaps::build_2d_mipmaps;
pub use self::polygon::{WindingRule, polygon, tessellate};
pub use self::polyhedra::{cube, dodecahedron, icosahedron, octahedron, tetrahedron};
pub use self::quadric::{cone, sphere, torus};
pub use self::teapot::teapot;
pub use self::text::{text, text_size};
use crate::{Context, GlError};

/// Returns the condition. If it is false, raises `GL_INVALID_VALUE` for one of this module's functions.
fn require(gl: &mut Context, condition: bool, function: &str, reason: &str) -> bool {
    if !condition {
        gl.raise(GlError::InvalidValue, format_args!("glu::{function}: {}: {reason}", GlError::InvalidValue));
    }
    condition
}
