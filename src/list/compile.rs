//! Turns the whole blocks of a list into meshes, and leaves the awkward ones to be replayed call by call: those that
//! hold other commands, that the list does not close, or whose first vertices inherit what later ones set.

use super::{Op, VertexOp};
use crate::gl::attribute::{Attribute, Attributes, Layout};
use crate::gl::enums::Mode;
use crate::vertex::{Class, Mesh, Run};

/// A mesh takes no more blocks once it has this many vertices, and a longer block goes in pieces of this many. That
/// bounds a mesh's size on the device. A multiple of 12 leaves no line, triangle or quad open.
const MESH_VERTICES: usize = 12 << 14;

pub fn compile<C>(recorded: Vec<Op<C>>) -> Vec<Op<C>> {
    let mut compiler = Compiler { ops: Vec::new(), mesh: None, known: Layout::POSITION, values: Attributes::default() };
    let mut stretch = Vec::new();
    for op in recorded {
        if let Op::Vertex(op) = op {
            stretch.push(op);
        } else {
            compiler.stretch(&stretch);
            stretch.clear();
            compiler.ops.push(op);
        }
    }
    compiler.stretch(&stretch);
    compiler.ops.shrink_to_fit();
    compiler.ops
}

struct Compiler<C> {
    ops: Vec<Op<C>>,
    mesh: Option<Mesh>,
    /// The attributes that the list has set since it last ran something unknown, and their values.
    known: Layout,
    values: Attributes,
}

impl<C> Compiler<C> {
    /// Compiles vertex commands with no other command among them.
    fn stretch(&mut self, mut ops: &[VertexOp]) {
        while let Some((&op, rest)) = ops.split_first() {
            ops = rest;
            match op {
                VertexOp::Set(attribute, value) if attribute != Attribute::POSITION => self.set(attribute, value),
                VertexOp::Begin(mode) if let Some((layout, body)) = self.whole_block(rest) => {
                    self.add_block(mode, layout, body);
                    ops = &rest[body.len() + 1..];
                }
                _ => {
                    self.settle();
                    self.ops.push(Op::Vertex(op));
                }
            }
        }
        self.settle();
    }

    fn set(&mut self, attribute: Attribute, value: glam::Vec4) {
        self.known = self.known.with(attribute);
        self.values[attribute] = value;
    }

    /// The layout and body of the block that `ops` continue, if it can be part of a mesh.
    fn whole_block<'a>(&self, ops: &'a [VertexOp]) -> Option<(Layout, &'a [VertexOp])> {
        let (mut known, mut layout) = (self.known, None);
        for (index, op) in ops.iter().enumerate() {
            match *op {
                VertexOp::Set(Attribute::POSITION, _) if *layout.get_or_insert(known) == known => {}
                VertexOp::Set(Attribute::POSITION, _) | VertexOp::Begin(_) => return None,
                VertexOp::Set(attribute, _) => known = known.with(attribute),
                VertexOp::End => return Some((layout.unwrap_or(known), &ops[..index])),
            }
        }
        None
    }

    fn add_block(&mut self, mode: Mode, layout: Layout, body: &[VertexOp]) {
        let is_different = |mesh: &mut Mesh| {
            let geometry = mesh.geometry();
            mesh.layout != layout || geometry.class() != Class::of(mode) || geometry.vertex_count() >= MESH_VERTICES
        };
        if let Some(finished) = self.mesh.take_if(is_different) {
            self.emit(finished);
        }
        let mut mesh = self.mesh.take().unwrap_or_else(|| Mesh::new(layout));
        let mut run = Run::whole(mode, mesh.geometry().vertex_count() as u32, 0);
        for op in body {
            let VertexOp::Set(attribute, value) = *op else { continue };
            self.set(attribute, value);
            if attribute == Attribute::POSITION {
                if run.count as usize == MESH_VERTICES {
                    (mesh, run) = self.end_piece(mesh, run);
                }
                mesh.slots.extend(layout.iter().map(|attribute| self.values[attribute]));
                run.count += 1;
            }
        }
        mesh.runs.push(run);
        self.mesh = Some(mesh);
    }

    /// Emits a mesh that ends in a full piece, and starts the next with the vertices that the two share.
    fn end_piece(&mut self, mut mesh: Mesh, run: Run) -> (Mesh, Run) {
        let (mut next, shared, stride) = (Mesh::new(mesh.layout), run.shared_with_next(), mesh.layout.stride());
        next.slots
            .extend(shared.iter().flat_map(|vertex| &mesh.slots[(run.first + vertex) as usize * stride..][..stride]));
        mesh.runs.push(Run { is_last_piece: false, ..run });
        self.emit(mesh);
        (next, Run { is_first_piece: false, ..Run::whole(run.mode, 0, shared.len() as u32) })
    }

    fn emit(&mut self, mut mesh: Mesh) {
        mesh.weld();
        self.ops.push(Op::Mesh(Box::new(mesh)));
    }

    /// Emits the mesh so far, and makes the known values current.
    fn settle(&mut self) {
        self.mesh.take().into_iter().for_each(|mesh| self.emit(mesh));
        let known = std::mem::replace(&mut self.known, Layout::POSITION).without(Layout::POSITION);
        self.ops.extend(known.iter().map(|attribute| Op::Vertex(VertexOp::Set(attribute, self.values[attribute]))));
    }
}
