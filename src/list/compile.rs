//! Turns the whole `glBegin` blocks of a list into meshes. A block is left to be replayed call by call if it holds
//! other commands, if the list does not close it, or if its first vertices inherit an attribute that later ones set.

use super::{Op, VertexOp};
use crate::gl::attribute::{Attribute, Attributes, Layout};
use crate::gl::enums::Mode;
use crate::gl::fault::Outcome;
use crate::gl::memory::{self, Headroom};
use crate::vertex::{Class, Mesh, Run};

/// A mesh takes no more blocks once it has this many vertices, and a longer block is split into chunks of this many,
/// which bounds a mesh's size on the device. A multiple of 12 leaves no line, triangle or quad open.
pub const MESH_VERTICES: usize = 12 << 14;

pub fn compile<C>(recorded: Vec<Op<C>>, headroom: &mut Headroom) -> Outcome<Vec<Op<C>>> {
    let mut compiler =
        Compiler { ops: Vec::new(), mesh: None, known: Layout::POSITION, values: Attributes::default(), headroom };
    let mut stretch = Vec::new();
    for op in recorded {
        if let Op::Vertex(op) = op {
            memory::push(&mut stretch, op)?;
        } else {
            compiler.stretch(&stretch)?;
            stretch.clear();
            memory::push(&mut compiler.ops, op)?;
        }
    }
    compiler.stretch(&stretch)?;
    compiler.ops.shrink_to_fit();
    Ok(compiler.ops)
}

struct Compiler<'a, C> {
    ops: Vec<Op<C>>,
    mesh: Option<Mesh>,
    /// The attributes that the list has set since it last ran something unknown, and their values.
    known: Layout,
    values: Attributes,
    headroom: &'a mut Headroom,
}

impl<C> Compiler<'_, C> {
    /// Compiles vertex commands with no other command among them.
    fn stretch(&mut self, mut ops: &[VertexOp]) -> Outcome {
        while let Some((&op, rest)) = ops.split_first() {
            ops = rest;
            match op {
                VertexOp::Set(attribute, value) if attribute != Attribute::POSITION => self.set(attribute, value),
                VertexOp::Begin(mode) if let Some((layout, body)) = self.whole_block(rest) => {
                    self.add_block(mode, layout, body)?;
                    ops = &rest[body.len() + 1..];
                }
                _ => {
                    self.settle()?;
                    memory::push(&mut self.ops, Op::Vertex(op))?;
                }
            }
        }
        self.settle()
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

    fn add_block(&mut self, mode: Mode, layout: Layout, body: &[VertexOp]) -> Outcome {
        let is_different = |mesh: &mut Mesh| {
            let geometry = mesh.geometry();
            mesh.layout != layout || geometry.class() != Class::of(mode) || geometry.vertex_count() >= MESH_VERTICES
        };
        if let Some(finished) = self.mesh.take_if(is_different) {
            self.emit(finished)?;
        }
        let mut mesh = self.mesh.take().unwrap_or_else(|| Mesh::new(layout));
        let mut run = Run::whole(mode, mesh.geometry().vertex_count() as u32, 0);
        for op in body {
            let VertexOp::Set(attribute, value) = *op else { continue };
            self.set(attribute, value);
            if attribute == Attribute::POSITION {
                if run.count as usize == MESH_VERTICES {
                    (mesh, run) = self.end_chunk(mesh, run)?;
                }
                memory::reserve(&mut mesh.vectors, layout.stride())?;
                mesh.vectors.extend(layout.iter().map(|attribute| self.values[attribute]));
                run.count += 1;
            }
        }
        memory::push(&mut mesh.runs, run)?;
        self.mesh = Some(mesh);
        Ok(())
    }

    /// Emits a mesh that ends in a full chunk, and starts the next mesh with the vertices that the two share.
    fn end_chunk(&mut self, mut mesh: Mesh, run: Run) -> Outcome<(Mesh, Run)> {
        let mut next = Mesh::new(mesh.layout);
        let shared = run.shared_with_next();
        let stride = mesh.layout.stride();
        next.vectors
            .extend(shared.iter().flat_map(|vertex| &mesh.vectors[(run.first + vertex) as usize * stride..][..stride]));
        mesh.runs.push(Run { is_last_chunk: false, ..run });
        self.emit(mesh)?;
        Ok((next, Run { is_first_chunk: false, ..Run::whole(run.mode, 0, shared.len() as u32) }))
    }

    fn emit(&mut self, mut mesh: Mesh) -> Outcome {
        // Welding copies the vertices, and keeps a table of them.
        self.headroom.claim(size_of::<Mesh>() + 4 * size_of_val(&mesh.vectors[..]))?;
        mesh.weld();
        memory::push(&mut self.ops, Op::Mesh(Box::new(mesh)))
    }

    /// Emits the mesh so far, and makes the known values current.
    fn settle(&mut self) -> Outcome {
        self.mesh.take().into_iter().try_for_each(|mesh| self.emit(mesh))?;
        let known = std::mem::replace(&mut self.known, Layout::POSITION).without(Layout::POSITION);
        let mut sets = known.iter().map(|attribute| Op::Vertex(VertexOp::Set(attribute, self.values[attribute])));
        sets.try_for_each(|op| memory::push(&mut self.ops, op))
    }
}
