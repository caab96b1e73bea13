//! The commands that make vertices.

mod arrays;
mod base_vertex;
mod begin_end;
mod draw_arrays;
mod evaluators;
mod mesh_cache;
mod objects;
mod render_mode;
mod robust_access;
mod scoped;

pub use self::arrays::SIZE_BGRA;
pub(super) use self::begin_end::widen;
#[cfg(feature = "capi")]
pub(crate) use self::evaluators::Axis;
pub(super) use self::mesh_cache::ArrayCaches;
pub(super) use self::objects::VertexArray;
pub use self::scoped::Block;
