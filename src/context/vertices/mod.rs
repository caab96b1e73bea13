//! The commands that make vertices.

mod arrays;
mod begin_end;
mod draw_arrays;
mod evaluators;
mod kept;
mod objects;
mod route;
mod scoped;

pub(super) use self::begin_end::widen;
#[cfg(feature = "capi")]
pub(crate) use self::evaluators::Axis;
pub(super) use self::kept::Converted;
pub(super) use self::objects::VertexArray;
pub use self::scoped::Block;
