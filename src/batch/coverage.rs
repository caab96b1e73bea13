//! Tells how far back in the batch a primitive may move, to join an earlier draw of the same state.
//!
//! All that happens to a fragment happens in its own pixel. So two primitives that share no pixel give the same picture
//! in either order, and only those change places.

use std::ops::Range;

use crate::gl::rect::Rect;

/// The least side of a cell, in pixels. Cells are larger where a row would otherwise have more than [`MOST_CELLS`].
const CELL: u32 = 4;
const MOST_CELLS: u32 = 256;

#[derive(Default)]
pub struct CoverageGrid {
    /// For each cell of the target, the last draw that may have touched it. Empty until the grid is first used.
    cells: Vec<u16>,
    shift: u32,
    columns: usize,
    /// The last draw that holds a primitive with unknown bounds.
    floor: usize,
}

impl CoverageGrid {
    pub fn restart(&mut self) {
        self.cells.clear();
        self.floor = 0;
    }

    /// Keeps later primitives from joining any draw before `draw`.
    #[inline]
    pub fn add_barrier(&mut self, draw: usize) {
        self.floor = draw;
    }

    #[inline]
    fn rows(&self, bounds: Rect) -> impl Iterator<Item = Range<usize>> + use<> {
        let [left, bottom, right, top] =
            [bounds.left, bounds.bottom, bounds.right - 1, bounds.top - 1].map(|edge| edge as usize >> self.shift);
        let columns = self.columns;
        (bottom..top + 1).map(move |row| row * columns + left..row * columns + right + 1)
    }

    /// The earliest draw that a primitive within `bounds` may join. The bounds are inside a target of `size`, and not
    /// empty.
    #[inline]
    pub fn first_joinable(&mut self, bounds: Rect, size: [u32; 2]) -> usize {
        if self.cells.is_empty() {
            self.shift = size[0].max(size[1]).div_ceil(MOST_CELLS).max(CELL).next_power_of_two().ilog2();
            let [columns, rows] = size.map(|side| side.div_ceil(1 << self.shift) as usize);
            self.columns = columns;
            self.cells.resize(columns * rows, 0);
        }
        let last = |row: Range<usize>| self.cells[row].iter().fold(0, |last, &draw| last.max(draw));
        self.rows(bounds).map(last).fold(0, u16::max).max(self.floor as u16).into()
    }

    /// Records that `draw` touches `bounds`. The draw is no earlier than [`Self::first_joinable`] allows.
    #[inline]
    pub fn mark(&mut self, bounds: Rect, draw: usize) {
        self.rows(bounds).for_each(|row| self.cells[row].fill(draw as u16));
    }
}
