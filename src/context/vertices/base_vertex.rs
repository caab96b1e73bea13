//! Draws whose indices count from a base vertex (ARB_draw_elements_base_vertex), and the numbers behind `gl_VertexID`.

use super::draw_arrays::Elements;
use crate::context::{Context, Data};
use crate::gl::Command;
use crate::gl::attribute::Attribute;
use crate::gl::enums::{DataType, Mode};
use crate::gl::fault::Outcome;
use crate::vertex::array::{Array, Format, Memory};

impl Context {
    /// Like [`draw_elements`](Self::draw_elements), with `base` added to each index.
    #[doc(alias = "glDrawElementsBaseVertex")]
    pub fn draw_elements_base_vertex<'a>(
        &mut self,
        mode: Mode,
        count: u32,
        index_type: DataType,
        indices: impl Into<Data<'a>>,
        base: i32,
    ) {
        let draw = (count, Elements::Indices(index_type, indices.into()), base);
        self.draw_command(Command::DrawElementsBaseVertex, mode, std::iter::once(draw));
    }

    /// Like [`draw_range_elements`](Self::draw_range_elements), with `base` added to each index.
    #[doc(alias = "glDrawRangeElementsBaseVertex")]
    pub fn draw_range_elements_base_vertex<'a>(
        &mut self,
        mode: Mode,
        start: u32,
        end: u32,
        count: u32,
        index_type: DataType,
        indices: impl Into<Data<'a>>,
        base: i32,
    ) {
        let draw = (count, Elements::Indices(index_type, indices.into()), base);
        self.draw_in_range(Command::DrawRangeElementsBaseVertex, mode, [start, end], draw);
    }

    /// Draws several lists of indices, each given with its count and its base vertex.
    #[doc(alias = "glMultiDrawElementsBaseVertex")]
    pub fn multi_draw_elements_base_vertex(&mut self, mode: Mode, index_type: DataType, lists: &[(u32, Data, i32)]) {
        let draws = lists.iter().map(|&(count, indices, base)| (count, Elements::Indices(index_type, indices), base));
        self.draw_command(Command::MultiDrawElementsBaseVertex, mode, draws);
    }

    /// Calls `draw` with arrays and elements that need no base. Where it can, it moves the arrays' starts, so that a list
    /// of indices on the device still serves.
    #[inline(never)]
    pub(super) fn with_base_vertex(
        &mut self,
        count: u32,
        elements: Elements,
        base: i32,
        draw: impl FnOnce(&mut Self, Elements) -> Outcome,
    ) -> Outcome {
        let arrays = &self.client.arrays;
        let distance = |array: &Array| (base as isize).checked_mul(array.format.size_and_stride().1.try_into().ok()?);
        let moved = |array: &Array| array.offset.checked_add_signed(distance(array)?);
        let offsets = arrays.enabled.iter().map(|attribute| Some((attribute, moved(&arrays[attribute])?)));
        let Some(mut offsets) = offsets.collect::<Option<smallvec::SmallVec<[_; 8]>>>() else {
            return self.with_added_base(count, elements, base, draw);
        };
        let mut exchange = |gl: &mut Self| {
            offsets
                .iter_mut()
                .for_each(|(attribute, offset)| std::mem::swap(&mut gl.client.arrays[*attribute].offset, offset));
        };
        exchange(self);
        let drawn = draw(self, elements);
        exchange(self);
        drawn
    }

    fn with_added_base(
        &mut self,
        count: u32,
        elements: Elements,
        base: i32,
        draw: impl FnOnce(&mut Self, Elements) -> Outcome,
    ) -> Outcome {
        if base == 0 {
            return draw(self, elements);
        }
        let mut listed = self.indices_in_reach(count, elements)?;
        listed.iter_mut().for_each(|element| *element = element.saturating_add_signed(base));
        listed.resize(count as usize, listed.last().copied().unwrap_or(0));
        draw(self, Elements::Indices(DataType::UnsignedInt, (&listed).into()))
    }

    /// Like [`Self::with_base_vertex`], with each vertex's number in place of its colour index, which no shader has.
    #[inline(never)]
    pub(super) fn with_vertex_ids(
        &mut self,
        count: u32,
        elements: Elements,
        base: i32,
        draw: impl FnOnce(&mut Self, Elements) -> Outcome,
    ) -> Outcome {
        let numbers = Array { format: Format::plain(1, DataType::Float), memory: Memory::Counting, offset: 0 };
        let arrays = &mut self.client.arrays;
        let given = (std::mem::replace(&mut arrays[Attribute::INDEX], numbers), arrays.enabled);
        arrays.set_enabled(Attribute::INDEX, true);
        let drawn = self.with_added_base(count, elements, base, draw);
        (self.client.arrays[Attribute::INDEX], self.client.arrays.enabled) = given;
        drawn
    }
}
