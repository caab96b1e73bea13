//! Groups a draw's arrays into the vertex buffers that the device fetches them from.

use std::ops::Range;

use smallvec::SmallVec;

use super::array::{Arrays, Memory};
use crate::gl::attribute::Layout;
use crate::gpu::{ArrayInput, ArrayInputs, LONGEST_STRIDE};

/// wgpu wants strides and offsets to be multiples of this.
const ALIGNMENT: usize = 4;

/// One array, or several that are interleaved.
pub struct ArrayGroup<'a> {
    pub memory: &'a Memory,
    /// The bytes of element 0, which are no more than the stride.
    first: Range<usize>,
    pub stride: usize,
}

impl ArrayGroup<'_> {
    /// The bytes of the elements `low` to `high`. A range that overflows lies past the end of any memory.
    #[inline]
    pub fn bytes(&self, (low, high): (u32, u32)) -> Range<usize> {
        let at = |offset: usize, element: u32| (element as usize).saturating_mul(self.stride).saturating_add(offset);
        at(self.first.start, low)..at(self.first.end, high)
    }
}

#[derive(Default)]
pub struct VertexFetch<'a> {
    pub groups: SmallVec<[ArrayGroup<'a>; 4]>,
    pub inputs: ArrayInputs,
}

impl<'a> VertexFetch<'a> {
    /// Adds the arrays of the attributes in `stored`, which all have one. Returns false if the device cannot fetch them
    /// as they are.
    #[inline]
    pub fn add(&mut self, arrays: &'a Arrays, stored: Layout) -> bool {
        for array in stored.iter().filter_map(|attribute| arrays.source(attribute)) {
            let (format, (size, stride)) = (array.format, array.format.size_and_stride());
            let own = array.offset..array.offset.saturating_add(size);
            let is_fetchable = ArrayInput::can_fetch(format.data_type, format.normalized)
                && (stride | own.start).is_multiple_of(ALIGNMENT)
                && (size..=LONGEST_STRIDE).contains(&stride);
            if !is_fetchable {
                return false;
            }
            let union = |group: &ArrayGroup| group.first.start.min(own.start)..group.first.end.max(own.end);
            let fits = |group: &ArrayGroup| {
                group.stride == stride && union(group).len() <= stride && group.memory.is_same(&array.memory)
            };
            let slot = self.groups.iter().position(fits).unwrap_or_else(|| {
                self.groups.push(ArrayGroup { memory: &array.memory, first: own.clone(), stride });
                self.groups.len() - 1
            });
            let group = &mut self.groups[slot];
            if own.start < group.first.start {
                let earlier = self.inputs.iter_mut().filter(|input| usize::from(input.slot) == slot);
                earlier.for_each(|input| input.offset += (group.first.start - own.start) as u16);
            }
            group.first = union(group);
            self.inputs.push(ArrayInput {
                slot: slot as u8,
                stride: stride as u16,
                offset: (own.start - group.first.start) as u16,
                components: format.size as u8,
                data_type: format.data_type,
                normalized: format.normalized,
                is_bgra: format.is_bgra,
            });
        }
        true
    }
}
