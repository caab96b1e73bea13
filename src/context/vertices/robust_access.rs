//! Draws that the specification refuses and drivers let go ahead: from arrays that are mapped, too short or never set.

use super::draw_arrays::{Elements, index_bytes};
use crate::context::Context;
use crate::gl::enums::{BufferTarget, DataType};
use crate::gl::fault::{InvalidOperation, Outcome};
use crate::gl::leniency::Leniency::{DrawFromMappedBuffer, DrawPastBuffer, UnsetArray};
use crate::gl::leniency::Strictness;
use crate::vertex::array::{Memory, Selection};
use crate::vertex::indices::widen;

/// Draws a count of elements, or fails and draws nothing.
pub(super) trait DrawFn: FnMut(&mut Context, u32, Elements) -> Outcome {}

impl<F: FnMut(&mut Context, u32, Elements) -> Outcome> DrawFn for F {}

impl Context {
    /// Tries a draw as it is, and if that is refused, with unset arrays disabled and short ones padded.
    #[inline]
    pub(super) fn with_robust_access(&mut self, count: u32, elements: Elements, draw: &mut impl DrawFn) -> Outcome {
        match draw(self, count, elements) {
            Err(fault) if fault.error == InvalidOperation && self.compatibility.strictness == Strictness::Lenient => {
                self.draw_robustly(count, elements, draw)
            }
            drawn => drawn,
        }
    }

    #[cold]
    fn draw_robustly(&mut self, count: u32, elements: Elements, draw: &mut dyn DrawFn) -> Outcome {
        let given = self.client.arrays.clone();
        let drawn = self.change_arrays_and_draw(count, elements, draw);
        self.client.arrays = given;
        drawn
    }

    fn change_arrays_and_draw(&mut self, count: u32, elements: Elements, draw: &mut dyn DrawFn) -> Outcome {
        let unset = self.client.arrays.unset();
        if unset.stride() > 0 && self.allows(UnsetArray) {
            self.client.arrays.enabled = self.client.arrays.enabled.without(unset);
        }
        if let Elements::From(first) = elements {
            self.pad_buffers(first.saturating_add(count.saturating_sub(1)));
            return draw(self, count, elements);
        }
        let mut listed = self.indices_in_reach(count, elements)?;
        // All elements past the longest array are alike, so a wild index need not be reached.
        let arrays = &self.client.arrays;
        let lengths = arrays.enabled.iter().map(|attribute| arrays[attribute].length_in_buffer());
        if let Some(longest) =
            lengths.map(|length| length.unwrap_or(usize::MAX)).max().and_then(|it| u32::try_from(it).ok())
        {
            listed.iter_mut().for_each(|element| *element = longest.min(*element));
        }
        self.pad_buffers(Selection::Listed(&listed).bounds().map_or(0, |(_, highest)| highest));
        draw(self, listed.len() as u32, Elements::Indices(DataType::UnsignedInt, (&listed).into()))
    }

    /// A draw's indices. If they are in a buffer object, a lenient context takes those that it holds, even if it is mapped.
    pub(super) fn indices_in_reach(&mut self, count: u32, elements: Elements) -> Outcome<Vec<u32>> {
        let mut listed = Vec::new();
        if let Elements::Indices(index_type, indices) = elements
            && let Some((buffer, offset)) = indices.in_buffer(self.bound_buffer(BufferTarget::ElementArray))
            && let (buffer, len) = (buffer.lock(), index_bytes(count, index_type)?)
            && buffer.usable(offset, len).is_err()
            && self.allows(if buffer.mapping.is_some() { DrawFromMappedBuffer } else { DrawPastBuffer })
        {
            let present = buffer.bytes().get(offset..).unwrap_or_default();
            return widen(index_type, &present[..len.min(present.len())], &mut listed).map(|()| listed);
        }
        self.with_selection(count, elements, |_, selection| {
            crate::gl::memory::reserve(&mut listed, selection.len())?;
            match selection {
                Selection::Range(range) => listed.extend(range.clone()),
                Selection::Listed(elements) => listed.extend(*elements),
            }
            Ok(())
        })?;
        Ok(listed)
    }

    /// Lets each array in a buffer object be read up to the element `highest`.
    fn pad_buffers(&mut self, highest: u32) {
        let (strictness, arrays) = (self.compatibility.strictness, &mut self.client.arrays);
        for attribute in arrays.enabled.iter() {
            let (array, length) = (&arrays[attribute], arrays[attribute].length_in_buffer());
            let Some(buffer) = array.memory.buffer().cloned() else { continue };
            let is_mapped = buffer.lock().mapping.is_some();
            if is_mapped && strictness.allows(DrawFromMappedBuffer)
                || length <= Some(highest as usize) && strictness.allows(DrawPastBuffer)
            {
                arrays[attribute].memory = Memory::Padded(buffer);
            }
        }
    }
}
