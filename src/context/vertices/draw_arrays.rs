//! Drawing from vertex arrays (section 2.8).

use std::iter::once;

use smallvec::SmallVec;

use crate::context::{Context, Data};
use crate::draw::{ArrayNeeds, ElementSource};
use crate::gl::Command;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::{BufferTarget, Capability, DataType, Mode};
use crate::gl::fault::{InvalidValue, OutOfMemory, Outcome, require};
use crate::gl::limits::{self, INDEXED_ELEMENTS};
use crate::gl::memory;
use crate::gl::scalar::Expected;
use crate::list::{self, MESH_VERTICES, Op, VertexOp};
use crate::vertex::array::Selection;
use crate::vertex::indices::{check_type, widen};
use crate::vertex::{Class, Mesh};

/// Which elements a draw uses.
#[derive(Clone, Copy)]
pub(super) enum Elements<'a> {
    From(u32),
    Indices(DataType, Data<'a>),
}

/// One draw's count, its elements and its base vertex.
type DrawArguments<'a> = (u32, Elements<'a>, i32);

pub(super) fn index_bytes(count: u32, index_type: DataType) -> Outcome<usize> {
    check_type(index_type)?;
    require(count as usize <= limits::BYTES / 4, OutOfMemory, "too many indices")?;
    Ok(count as usize * index_type.size())
}

impl Context {
    /// Sets the current values from one element of the enabled arrays, and adds its vertex.
    #[doc(alias = "glArrayElement")]
    pub fn array_element(&mut self, element: u32) {
        let mut emit = |gl: &mut Self, _, _: Elements| {
            let (layout, mut vertex) = (gl.client.arrays.supplied(), SmallVec::new());
            gl.client.arrays.read_element(layout, element, &mut vertex)?;
            list::vertex_ops(layout, &vertex).for_each(|op| gl.vertex_op(op));
            Ok(())
        };
        if let Err(fault) = self.with_robust_access(1, Elements::From(element), &mut emit) {
            self.reject(Command::ArrayElement, fault);
        }
    }

    /// Draws `count` elements in a row.
    #[doc(alias = "glDrawArrays")]
    pub fn draw_arrays(&mut self, mode: Mode, first: u32, count: u32) {
        self.draw_command(Command::DrawArrays, mode, once((count, Elements::From(first), 0)));
    }

    /// Draws several ranges of elements, each given as its first and its count.
    #[doc(alias = "glMultiDrawArrays")]
    pub fn multi_draw_arrays(&mut self, mode: Mode, ranges: &[(u32, u32)]) {
        let draws = ranges.iter().map(|&(first, count)| (count, Elements::From(first), 0));
        self.draw_command(Command::MultiDrawArrays, mode, draws);
    }

    /// Draws the elements that `count` indices name. The indices are unsigned bytes, shorts or ints.
    #[doc(alias = "glDrawElements")]
    pub fn draw_elements<'a>(&mut self, mode: Mode, count: u32, index_type: DataType, indices: impl Into<Data<'a>>) {
        self.draw_command(Command::DrawElements, mode, once((count, Elements::Indices(index_type, indices.into()), 0)));
    }

    /// Like [`draw_elements`](Self::draw_elements), with a hint of the lowest and highest index.
    #[doc(alias = "glDrawRangeElements")]
    pub fn draw_range_elements<'a>(
        &mut self,
        mode: Mode,
        start: u32,
        end: u32,
        count: u32,
        index_type: DataType,
        indices: impl Into<Data<'a>>,
    ) {
        let draw = (count, Elements::Indices(index_type, indices.into()), 0);
        self.draw_in_range(Command::DrawRangeElements, mode, [start, end], draw);
    }

    /// Draws several lists of indices, each given with its count.
    #[doc(alias = "glMultiDrawElements")]
    pub fn multi_draw_elements(&mut self, mode: Mode, index_type: DataType, lists: &[(u32, Data)]) {
        let draws = lists.iter().map(|&(count, indices)| (count, Elements::Indices(index_type, indices), 0));
        self.draw_command(Command::MultiDrawElements, mode, draws);
    }

    /// The range is only a hint, so nothing but its direction is checked.
    #[inline]
    pub(super) fn draw_in_range(&mut self, command: Command, mode: Mode, [start, end]: [u32; 2], draw: DrawArguments) {
        match require(start <= end, InvalidValue, "the range runs backwards") {
            Ok(()) => self.draw_command(command, mode, once(draw)),
            Err(fault) => self.reject(command, fault),
        }
    }

    #[inline]
    fn check_index_type(&self, elements: Elements) -> Outcome {
        let Elements::Indices(index_type, data) = elements else { return Ok(()) };
        data.check_type(self.bound_buffer(BufferTarget::ElementArray), || Expected::of_array(index_type, 0, false))
    }

    #[inline]
    pub(super) fn draw_command<'a>(
        &mut self,
        command: Command,
        mode: Mode,
        mut draws: impl Iterator<Item = DrawArguments<'a>>,
    ) {
        if !self.is_recording(command) {
            return self.execute(command, |gl| {
                draws.try_for_each(|(count, elements, base)| {
                    gl.check_index_type(elements)?;
                    gl.draw_from_arrays(mode, count, elements, base)
                })
            });
        }
        // The list takes the vertices as they are now (section 5.4).
        let mut ops = Vec::new();
        let captured = draws.try_for_each(|(count, elements, base)| {
            self.check_index_type(elements)?;
            let mut capture = |gl: &mut Self, count, elements: Elements| {
                gl.with_selection(count, elements, |gl, selection| gl.capture_in_chunks(mode, selection, &mut ops))
            };
            self.with_base_vertex(count, elements, base, |gl, elements| {
                gl.with_robust_access(count, elements, &mut capture)
            })
        });
        let ops = match captured.and_then(|()| list::compile(ops, &mut self.lists.headroom)) {
            Err(fault) if fault.error == OutOfMemory => return self.abandon_list(fault),
            ops => ops,
        };
        self.command(command, move |gl| {
            let ops = ops.as_ref().map_err(|fault| *fault)?;
            let current = gl.current;
            gl.run_ops(ops);
            gl.current = current;
            Ok(())
        });
    }

    /// What the arrays give a draw. A vertex program may take the position from any attribute, and so needs no array of
    /// positions.
    pub(super) fn drawn_layout(&self) -> Layout {
        let has_program = self.shaders.has_vertex_shader() || self.state.on(Capability::VertexProgram);
        self.client.arrays.supplied().with_if(has_program, Attribute::POSITION)
    }

    /// Like [`Self::capture`]. A long draw of separate primitives is compiled a chunk at a time, since the commands of a vertex
    /// take many times the memory of its place in a mesh.
    fn capture_in_chunks<C>(&mut self, mode: Mode, selection: &Selection, ops: &mut Vec<Op<C>>) -> Outcome {
        if selection.len() <= MESH_VERTICES
            || !matches!(mode, Mode::Points | Mode::Lines | Mode::Triangles | Mode::Quads)
        {
            return self.capture(mode, selection, ops);
        }
        self.check_capture(selection)?;
        for start in (0..selection.len()).step_by(MESH_VERTICES) {
            let mut chunk = Vec::new();
            self.capture(mode, &selection.part(start..selection.len().min(start + MESH_VERTICES)), &mut chunk)?;
            list::compile(chunk, &mut self.lists.headroom)?.into_iter().try_for_each(|op| memory::push(ops, op))?;
        }
        Ok(())
    }

    fn check_capture(&self, selection: &Selection) -> Outcome {
        let layout = self.drawn_layout();
        selection.bounds().into_iter().try_for_each(|bounds| self.client.arrays.check(layout, bounds))?;
        let count = selection.len().saturating_mul(layout.stride());
        require(count <= limits::BYTES / size_of::<VertexOp>(), OutOfMemory, "too many vertices for a list")
    }

    /// Adds the commands of a block of the selected elements.
    fn capture<C>(&self, mode: Mode, selection: &Selection, ops: &mut Vec<Op<C>>) -> Outcome {
        self.check_capture(selection)?;
        let layout = self.drawn_layout();
        let mut vectors = memory::zeroed(selection.len() * layout.stride())?;
        self.client.arrays.convert(layout, selection, &self.current, &mut vectors)?;
        memory::reserve(ops, vectors.len() + 2)?;
        let vertices = vectors.chunks(layout.stride().max(1)).flat_map(|vertex| list::vertex_ops(layout, vertex));
        ops.extend([VertexOp::Begin(mode)].into_iter().chain(vertices).chain([VertexOp::End]).map(Op::Vertex));
        Ok(())
    }

    pub(super) fn with_selection<T>(
        &mut self,
        count: u32,
        elements: Elements,
        body: impl FnOnce(&mut Self, &Selection) -> Outcome<T>,
    ) -> Outcome<T> {
        let (index_type, indices) = match elements {
            Elements::From(first) => {
                let end = first.checked_add(count).ok_or(InvalidValue.because("the range passes the last index"))?;
                return body(self, &Selection::Range(first..end));
            }
            Elements::Indices(index_type, indices) => (index_type, indices),
        };
        let len = index_bytes(count, index_type)?;
        let mut listed = std::mem::take(&mut self.array_caches.indices);
        indices.read(self.bound_buffer(BufferTarget::ElementArray), len, |bytes| {
            widen(index_type, bytes, &mut listed)
        })??;
        let result = body(self, &Selection::Listed(&listed));
        if listed.len() <= INDEXED_ELEMENTS {
            self.array_caches.indices = listed;
        }
        result
    }

    #[inline]
    fn draw_from_arrays(&mut self, mode: Mode, count: u32, elements: Elements, base: i32) -> Outcome {
        let needs = self.engine.prepare_for_arrays(&view!(self), Class::of(mode))?;
        let draw = move |gl: &mut Self, elements: Elements| {
            gl.with_robust_access(count, elements, &mut |gl: &mut Self, count, elements: Elements| {
                gl.draw_prepared(mode, needs, count, elements)
            })
        };
        if needs.reads_vertex_id {
            self.with_vertex_ids(count, elements, base, draw)
        } else if base == 0 {
            draw(self, elements)
        } else {
            self.with_base_vertex(count, elements, base, draw)
        }
    }

    fn draw_prepared(&mut self, mode: Mode, needs: ArrayNeeds, count: u32, elements: Elements) -> Outcome {
        let layout = needs.layout;
        if self.engine.may_fetch(Class::of(mode), count) && self.try_to_fetch(mode, layout, count, elements)? {
            return Ok(());
        }
        if let Some(mesh) = self.cached_mesh(mode, needs, count, elements)? {
            return self.draw_mesh(&mesh);
        }
        self.with_selection(count, elements, |gl, selection| {
            let Some(bounds) = selection.bounds().filter(|_| gl.drawn_layout().contains(Attribute::POSITION)) else {
                return Ok(());
            };
            gl.client.arrays.check(layout, bounds)?;
            if matches!(selection, Selection::Range(_)) || selection.len() > INDEXED_ELEMENTS {
                return gl.draw_in_chunks(mode, layout, selection);
            }
            let mut mesh = gl.array_caches.mesh.take().unwrap_or_else(|| Box::new(Mesh::new(layout)));
            mesh.fill(mode, layout, &gl.client.arrays, selection, bounds, &gl.current)?;
            let drawn = gl.draw_geometry(&mesh.geometry());
            gl.array_caches.mesh = Some(mesh);
            drawn
        })
    }

    /// Has the device fetch the arrays as they are, if it can. Returns whether it did.
    #[inline]
    fn try_to_fetch(&mut self, mode: Mode, layout: Layout, count: u32, elements: Elements) -> Outcome<bool> {
        if !self.drawn_layout().contains(Attribute::POSITION) {
            return Ok(false);
        }
        let arrays = &self.client.arrays;
        let bound = self.client.buffers[BufferTarget::ElementArray as usize].as_ref();
        let stored = layout.intersect(arrays.supplied());
        let mut fetch =
            |source: ElementSource| self.engine.try_to_fetch(&view!(self), mode, (arrays, stored), count, source);
        match elements {
            Elements::From(first) => fetch(ElementSource::From(first)),
            Elements::Indices(index_type, indices) => {
                let len = index_bytes(count, index_type)?;
                match indices.in_buffer(bound) {
                    Some((buffer, offset)) => fetch(ElementSource::Buffer(index_type, buffer, offset)),
                    None => indices.read(None, len, |bytes| fetch(ElementSource::Indices(index_type, bytes)))?,
                }
            }
        }
    }

    fn draw_in_chunks(&mut self, mode: Mode, layout: Layout, selection: &Selection) -> Outcome {
        self.block.open(mode, layout);
        let mut done = 0;
        let converted = loop {
            let count = (selection.len() - done).min(self.block.room() as usize);
            let vectors = self.block.extend(count as u32);
            let converted =
                self.client.arrays.convert(layout, &selection.part(done..done + count), &self.current, vectors);
            done += count;
            if done == selection.len() || converted.is_err() {
                break converted;
            }
            self.draw_chunk();
        };
        self.block.close();
        converted.and_then(|()| self.draw_block())
    }
}
