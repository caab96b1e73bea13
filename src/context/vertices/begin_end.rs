//! Blocks and the current values (sections 2.6 and 2.7).

use glam::Vec4;

use crate::context::Context;
use crate::gl::Command;
use crate::gl::attribute::Attribute;
use crate::gl::component::{Component, expand, scale};
use crate::gl::enums::{Mode, TextureUnit};
use crate::gl::fault::{InvalidOperation, InvalidValue, Outcome, require};
use crate::gl::limits::VERTEX_ATTRIBS;
use crate::list::VertexOp;
use crate::vertex::Class;

/// Fails to compile unless there are `LEAST` to `MOST` components.
#[inline]
pub(in crate::context) fn widen<const LEAST: usize, const MOST: usize, const N: usize>(components: [f32; N]) -> Vec4 {
    const { assert!(LEAST <= N && N <= MOST, "the command does not take this many components") };
    expand(components)
}

impl Context {
    #[inline(always)]
    pub(super) fn vertex_op(&mut self, op: VertexOp) {
        if self.lists.recording.is_some() { self.record_vertex_op(op) } else { self.run_vertex_op(op) }
    }

    #[inline(always)]
    pub(in crate::context) fn run_vertex_op(&mut self, op: VertexOp) {
        match op {
            VertexOp::Set(Attribute::POSITION, position) => self.emit_vertex(position),
            VertexOp::Set(attribute, value) => self.current[attribute] = value,
            VertexOp::Begin(mode) => self.execute(Command::Begin, |gl| gl.open_block(mode)),
            VertexOp::End => self.execute(Command::End, Self::close_block),
        }
    }

    fn open_block(&mut self, mode: Mode) -> Outcome {
        let layout = self.engine.prepare_for_block(&view!(self), Class::of(mode))?;
        self.block.open(mode, layout);
        Ok(())
    }

    fn close_block(&mut self) -> Outcome {
        require(self.block.is_open, InvalidOperation, "no glBegin came before it")?;
        self.block.close();
        let drawn = self.draw_block();
        if std::mem::take(&mut self.has_late_materials) {
            self.engine.mark_materials_dirty(&self.state.lighting.materials);
        }
        drawn
    }

    /// Draws a block whose vertices `emit` makes.
    pub(super) fn draw_with(&mut self, mode: Mode, emit: impl FnOnce(&mut Self)) -> Outcome {
        self.open_block(mode)?;
        emit(self);
        self.close_block()
    }

    /// A vertex outside a block has no defined effect. As in Mesa, it is what a shader reads from attribute 0 when
    /// that has no array.
    #[inline(always)]
    pub(super) fn emit_vertex(&mut self, position: Vec4) {
        if !self.block.try_push(position, &self.current) {
            self.emit_any_vertex(position);
        }
    }

    #[inline(never)]
    fn emit_any_vertex(&mut self, position: Vec4) {
        if self.block.is_open {
            self.block.push(position, &self.current);
            if self.block.room() == 0 {
                self.draw_chunk();
            }
        } else {
            self.current[Attribute::POSITION] = position;
        }
    }

    #[cold]
    pub(super) fn draw_chunk(&mut self) {
        (self.around_chunk)(&mut || self.execute(Command::Vertex, Self::draw_block));
        self.block.start_next_chunk();
    }

    /// Opens a block of vertices. Until [`end`](Self::end), only the commands that [`Block`](crate::Block) has are legal.
    #[doc(alias = "glBegin")]
    pub fn begin(&mut self, mode: Mode) {
        self.vertex_op(VertexOp::Begin(mode));
    }

    /// Closes the block. Vertices that complete no primitive are dropped.
    #[doc(alias = "glEnd")]
    pub fn end(&mut self) {
        self.vertex_op(VertexOp::End);
    }

    /// Adds a vertex with the current values: (x, y), (x, y, z) or (x, y, z, w).
    #[doc(alias = "glVertex2f", alias = "glVertex3f", alias = "glVertex3fv")]
    #[inline(always)]
    pub fn vertex<T: Component, const N: usize>(&mut self, position: [T; N]) {
        let position = widen::<2, 4, N>(position.map(T::to_f32));
        if !self.block.try_push(position, &self.current) {
            self.vertex_slow_path(position);
        }
    }

    #[inline(never)]
    fn vertex_slow_path(&mut self, position: Vec4) {
        self.vertex_op(VertexOp::Set(Attribute::POSITION, position));
    }

    /// Sets the current colour, with or without alpha.
    #[doc(alias = "glColor3f", alias = "glColor4f", alias = "glColor3ub", alias = "glColor4ub")]
    #[inline]
    pub fn color<T: Component, const N: usize>(&mut self, color: [T; N]) {
        self.vertex_op(VertexOp::Set(Attribute::COLOR, widen::<3, 4, N>(scale(color))));
    }

    /// Sets the current secondary colour.
    #[doc(alias = "glSecondaryColor3f")]
    #[inline]
    pub fn secondary_color<T: Component>(&mut self, color: [T; 3]) {
        self.vertex_op(VertexOp::Set(Attribute::SECONDARY_COLOR, expand(scale(color))));
    }

    /// Sets the current colour index.
    #[doc(alias = "glIndexf", alias = "glIndexi")]
    #[inline]
    pub fn index(&mut self, index: f32) {
        self.vertex_op(VertexOp::Set(Attribute::INDEX, expand([index])));
    }

    /// Sets the current normal.
    #[doc(alias = "glNormal3f", alias = "glNormal3fv")]
    #[inline]
    pub fn normal<T: Component>(&mut self, normal: [T; 3]) {
        self.vertex_op(VertexOp::Set(Attribute::NORMAL, expand(scale(normal))));
    }

    /// Sets the current fog coordinate.
    #[doc(alias = "glFogCoordf")]
    #[inline]
    pub fn fog_coord(&mut self, coord: f32) {
        self.vertex_op(VertexOp::Set(Attribute::FOG_COORD, expand([coord])));
    }

    /// Sets the current texture coordinate of unit 0, from one to four components.
    #[doc(alias = "glTexCoord2f", alias = "glTexCoord2fv")]
    #[inline]
    pub fn tex_coord<T: Component, const N: usize>(&mut self, coord: [T; N]) {
        self.multi_tex_coord(TextureUnit::Texture0, coord);
    }

    /// Sets the current texture coordinate of any unit.
    #[doc(alias = "glMultiTexCoord2f")]
    #[inline]
    pub fn multi_tex_coord<T: Component, const N: usize>(&mut self, unit: TextureUnit, coord: [T; N]) {
        self.vertex_op(VertexOp::Set(Attribute::tex_coord(unit as usize), widen::<1, 4, N>(coord.map(T::to_f32))));
    }

    /// Sets whether the polygon edges that start at the following vertices are boundaries.
    #[doc(alias = "glEdgeFlag")]
    #[inline]
    pub fn edge_flag(&mut self, boundary: bool) {
        self.vertex_op(VertexOp::Set(Attribute::EDGE_FLAG, expand([f32::from(boundary)])));
    }

    /// Sets one of a vertex program's 16 generic attributes. Attribute 0 is the position, and adds a vertex.
    #[doc(alias = "glVertexAttrib4fARB")]
    #[inline]
    pub fn vertex_attrib<T: Component, const N: usize>(&mut self, index: u32, value: [T; N]) {
        match require(index < VERTEX_ATTRIBS, InvalidValue, "there are 16 generic attributes") {
            Ok(()) => self.vertex_op(VertexOp::Set(Attribute::generic(index), widen::<1, 4, N>(value.map(T::to_f32)))),
            Err(fault) => self.reject(Command::VertexAttrib, fault),
        }
    }

    /// Like [`vertex_attrib`](Self::vertex_attrib), with integers scaled as colours are.
    #[doc(alias = "glVertexAttrib4NubARB")]
    #[inline]
    pub fn vertex_attrib_normalized<T: Component>(&mut self, index: u32, value: [T; 4]) {
        self.vertex_attrib(index, value.map(T::normalized));
    }

    /// Draws the rectangle between two corners, in the plane z = 0.
    #[doc(alias = "glRectf", alias = "glRecti")]
    pub fn rect<T: Component>(&mut self, x1: T, y1: T, x2: T, y2: T) {
        let corners = [[x1, y1], [x2, y1], [x2, y2], [x1, y2]].map(|corner| expand(corner.map(T::to_f32)));
        self.command(Command::Rect, move |gl| {
            gl.draw_with(Mode::Polygon, |gl| corners.iter().for_each(|&corner| gl.emit_vertex(corner)))
        });
    }
}
