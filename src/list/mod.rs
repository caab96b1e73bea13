//! Display lists (section 5.4). Vertex commands are kept as data, so that they can be compiled to meshes; every
//! other command is an opaque `C` that the context knows how to run.

mod compile;

use glam::Vec4;

pub use self::compile::{MESH_VERTICES, compile};
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::Mode;
use crate::vertex::Mesh;

/// A command that makes vertices. Setting the position emits one.
#[derive(Clone, Copy, Debug)]
pub enum VertexOp {
    Begin(Mode),
    Set(Attribute, Vec4),
    End,
}

pub enum Op<C> {
    Vertex(VertexOp),
    /// Consecutive whole blocks. Drawing them leaves the current values alone, so `Set` ops follow to update those.
    Mesh(Box<Mesh>),
    Command(C),
}

/// The commands that draw the same as `mesh`, for when it cannot be drawn at once.
pub fn replay(mesh: &Mesh) -> impl Iterator<Item = VertexOp> {
    let (geometry, stride) = (mesh.geometry(), mesh.layout.stride());
    mesh.runs.iter().flat_map(move |run| {
        let vertices = (run.first..run.first + run.count)
            .map(move |number| &mesh.vectors[geometry.vertex(number) as usize * stride..][..stride]);
        let repeated = if run.is_first_chunk { 0 } else { run.shared_with_next().len() };
        let sets = vertices.skip(repeated).flat_map(|vertex| vertex_ops(mesh.layout, vertex));
        let begin = run.is_first_chunk.then_some(VertexOp::Begin(run.mode));
        begin.into_iter().chain(sets).chain(run.is_last_chunk.then_some(VertexOp::End))
    })
}

/// The commands that set a vertex's attributes, with the position last.
pub fn vertex_ops(layout: Layout, vertex: &[Vec4]) -> impl Iterator<Item = VertexOp> {
    let sets = move || layout.iter().zip(vertex).map(|(attribute, &value)| VertexOp::Set(attribute, value));
    let positions = usize::from(layout.contains(Attribute::POSITION));
    sets().skip(positions).chain(sets().take(positions))
}
