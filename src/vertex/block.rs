//! Gathers the vertices between `glBegin` and `glEnd`, a bounded piece at a time.

use glam::Vec4;

use super::{Geometry, Run};
use crate::gl::attribute::{Attributes, Layout};
use crate::gl::enums::Mode;
use crate::state::Materials;

/// Vertices in a piece. A multiple of 12 leaves no line, triangle or quad open, and keeps a strip's winding.
const PIECE: u32 = 12 * 256;

#[derive(Debug)]
pub struct Block {
    pub is_open: bool,
    layout: Layout,
    run: Run,
    slots: Vec<Vec4>,
    materials: Vec<(u32, Materials)>,
}

impl Default for Block {
    fn default() -> Self {
        let run = Run::whole(Mode::Points, 0, 0);
        Self { is_open: false, layout: Layout::POSITION, run, slots: Vec::new(), materials: Vec::new() }
    }
}

impl Block {
    /// `layout` includes the position.
    #[inline]
    pub fn open(&mut self, mode: Mode, layout: Layout) {
        self.is_open = true;
        self.layout = layout;
        self.run = Run { is_last_piece: false, ..Run::whole(mode, 0, 0) };
        self.slots.clear();
        self.materials.clear();
    }

    #[inline]
    pub fn close(&mut self) {
        self.is_open = false;
        self.run.is_last_piece = true;
    }

    /// How many more vertices fit in this piece.
    #[inline]
    pub fn room(&self) -> u32 {
        PIECE - self.run.count
    }

    /// Adds a vertex, for which there must be room.
    #[inline]
    pub fn push(&mut self, position: Vec4, current: &Attributes) {
        self.run.count += 1;
        self.slots.push(position);
        for attribute in self.layout.without(Layout::POSITION).iter() {
            self.slots.push(current[attribute]);
        }
    }

    /// Adds `count` vertices, for which there must be room, for the caller to fill in.
    pub fn extend(&mut self, count: u32) -> &mut [Vec4] {
        let start = self.slots.len();
        self.run.count += count;
        self.slots.resize(start + count as usize * self.layout.stride(), Vec4::ZERO);
        &mut self.slots[start..]
    }

    /// Notes that the material changes before the next vertex.
    pub fn change_material(&mut self, old: Materials, new: Materials) {
        if self.materials.is_empty() {
            self.materials.push((0, old));
        }
        self.materials.pop_if(|(first, _)| *first == self.run.count);
        self.materials.push((self.run.count, new));
    }

    #[inline]
    pub fn geometry(&self) -> Geometry<'_> {
        let runs = std::slice::from_ref(&self.run);
        Geometry { layout: self.layout, slots: &self.slots, runs, elements: None, materials: &self.materials }
    }

    /// Follows a full piece, once it is drawn, with one that holds only the vertices that they share.
    pub fn start_next_piece(&mut self) {
        let (shared, stride) = (self.run.shared_with_next(), self.layout.stride());
        for (to, &from) in shared.iter().enumerate() {
            self.slots.copy_within(from as usize * stride..(from as usize + 1) * stride, to * stride);
        }
        self.slots.truncate(shared.len() * stride);
        let material_at = |vertex| self.materials.iter().rfind(|(first, _)| *first <= vertex).map(|entry| entry.1);
        self.materials = (0..).zip(shared.iter().copied().chain([PIECE]).filter_map(material_at)).collect();
        self.run.count = shared.len() as u32;
        self.run.is_first_piece = false;
    }
}
