//! Merges the bitmaps of a line of text into one rectangle.
//!
//! A bitmap is drawn in bands of 32 rows, stored as 32x32 squares with a word for each row. The next character of the
//! line only sets more bits.

use glam::{IVec2, Vec4};

use super::rectangle::{RectAttributes, RectWriter};
use crate::batch::StreamPosition;
use crate::gl::rect::Rect;
use crate::pixel::ClientImage;

pub const SIDE: u32 = u32::BITS;
/// The most empty columns that a run spans to reach the next bitmap.
const WIDEST_GAP: i32 = 24;

/// The bitmaps that were drawn last, as one rectangle.
pub struct BitmapRun {
    rect: Rect,
    /// The lower left corner of the first square, and its first word.
    origin: IVec2,
    first_word: u32,
    /// Where the last bitmap ended.
    right: i32,
    attributes: RectAttributes,
    end: StreamPosition,
}

impl BitmapRun {
    /// Starts with an image of at most 32 rows, which fills `rect`.
    pub fn start(writer: &mut RectWriter, attributes: &RectAttributes, image: &ClientImage, rect: Rect) -> Self {
        // Room is left above and below, for taller characters.
        let origin = IVec2::new(rect.left, rect.bottom - (SIDE - rect.size()[1]) as i32 / 2);
        let first_word = writer.batcher.start_image();
        let mut bitmap_run =
            Self { rect, origin, first_word, right: 0, attributes: *attributes, end: StreamPosition::default() };
        bitmap_run.set_bits(writer, image, rect);
        bitmap_run.emit(writer);
        bitmap_run
    }

    /// Adds another bitmap to the run, if it lies just to the right and nothing was drawn in between. Returns whether
    /// it did.
    #[inline]
    pub fn try_to_extend(
        &mut self,
        writer: &mut RectWriter,
        attributes: &RectAttributes,
        image: &ClientImage,
        rect: Rect,
    ) -> bool {
        let follows = (0..=WIDEST_GAP).contains(&(rect.left - self.right))
            && rect.bottom >= self.origin.y
            && rect.top <= self.origin.y + SIDE as i32
            && self.attributes == *attributes
            && writer.batcher.can_take_back(writer.state, self.end);
        if follows {
            let squares = self.set_bits(writer, image, rect);
            if self.rect.union(rect) != self.rect {
                // Extend to the edge of the square, where the next few characters will go.
                let right = (self.origin.x + (squares * SIDE) as i32).min(writer.batcher.target().size[0] as i32);
                self.rect = self.rect.union(Rect { right, ..rect });
                writer.take_back_rectangle();
                self.emit(writer);
            }
        }
        follows
    }

    /// Sets the image's bits in the run, and returns how many squares the run now has.
    #[inline]
    fn set_bits(&mut self, writer: &mut RectWriter, image: &ClientImage, rect: Rect) -> u32 {
        let x = rect.left.abs_diff(self.origin.x) as usize;
        let y = rect.bottom.abs_diff(self.origin.y) as usize;
        let count = rect.right.abs_diff(self.origin.x).div_ceil(SIDE);
        let squares = writer.batcher.grow_image(self.first_word, count * SIDE).as_chunks_mut::<32>().0;
        for first in (0..rect.size()[0] as usize).step_by(32) {
            let (square, shift) = ((x + first) / 32, x % 32);
            let rows = || image.bit_rows(first);
            squares[square][y..].iter_mut().zip(rows()).for_each(|(word, bits)| *word |= bits >> shift);
            if let Some(next) = squares.get_mut(square + 1).filter(|_| shift > 0) {
                next[y..].iter_mut().zip(rows()).for_each(|(word, bits)| *word |= bits << (32 - shift));
            }
        }
        self.right = rect.right;
        count
    }

    fn emit(&mut self, writer: &mut RectWriter) {
        let (origin, first_word) = (self.origin.as_vec2(), self.first_word as f32);
        writer.rectangle(&self.attributes, self.rect, |at| Vec4::from((at - origin, first_word, 0.0)));
        self.end = writer.batcher.position();
    }
}
