//! Bitmaps (section 3.7).
//!
//! A bitmap is drawn in bands of 32 rows, stored as a word for each column. So the next character of a line of text
//! only adds words, and the whole line is one rectangle.

use glam::{IVec2, Vec2, Vec4, Vec4Swizzles};

use crate::context::draw::Variant;
use crate::context::{Context, Data};
use crate::frame::Mark;
use crate::geometry::Vertex;
use crate::geometry::emit::Emitter;
use crate::gl::rect::Rect;
use crate::gl::{Command, constants};
use crate::pixel::{ClientImage, Encoding};

const ROWS: u32 = u32::BITS;
/// The most empty columns that a strip takes in to reach the next bitmap.
const WIDEST_GAP: i32 = 24;

/// The rectangle that was drawn last.
struct Strip {
    rect: Rect,
    /// The row of each word's lowest bit.
    base: i32,
    first_word: u32,
    vertex: Vertex,
    end: Mark,
}

#[derive(Default)]
pub(in crate::context) struct Bitmaps {
    last: Option<Strip>,
    rows: Vec<u32>,
    columns: Vec<u32>,
}

impl Bitmaps {
    /// Draws an image of at most 32 rows, which fills `rect`. The x and y of `vertex` are 0.
    fn draw(&mut self, emitter: &mut Emitter, vertex: &Vertex, image: &ClientImage, rect: Rect) {
        emitter.frame.make_room_in_streams();
        let joined = self.last.as_ref().filter(|strip| {
            (0..=WIDEST_GAP).contains(&(rect.left - strip.rect.right))
                && rect.bottom >= strip.base
                && rect.top <= strip.base + ROWS as i32
                && strip.vertex == *vertex
                && emitter.take_back_rectangle(strip.end)
        });
        let (left, base) = match joined {
            Some(strip) => (strip.rect.right, strip.base),
            // Room is left above and below, for taller characters.
            None => (rect.left, rect.bottom - (ROWS - rect.size()[1]) as i32 / 2),
        };
        image.unpack_bits(&mut self.rows);
        self.columns.clear();
        self.columns.resize(rect.right.abs_diff(left) as usize, 0);
        let columns = &mut self.columns[rect.left.abs_diff(left) as usize..];
        transpose(&self.rows, columns, rect.bottom.abs_diff(base));
        let added = emitter.frame.add_image(&self.columns);

        let (rect, first_word) = joined.map_or((rect, added), |strip| (strip.rect.union(rect), strip.first_word));
        let [low, high] = [IVec2::new(rect.left, rect.bottom), IVec2::new(rect.right, rect.top)].map(|at| at.as_vec2());
        let origin = low.with_y(base as f32);
        emitter.rectangle(vertex, low, high, |unit| {
            Vec4::from((low + (high - low) * unit - origin, first_word as f32, 0.0))
        });
        self.last = Some(Strip { rect, base, first_word, vertex: *vertex, end: emitter.frame.mark() });
    }
}

/// Sets the bits of `rows` in `columns`, from `first_bit` up. Bits past the last column are padding.
fn transpose(rows: &[u32], columns: &mut [u32], first_bit: u32) {
    for (row, bit) in rows.chunks(columns.len().div_ceil(32)).zip(first_bit..) {
        for (word, columns) in row.iter().zip(columns.chunks_mut(32)) {
            (0..).zip(columns).for_each(|(x, column)| *column |= (word >> x & 1) << bit);
        }
    }
}

impl Context {
    /// Draws the set bits of a bitmap in the raster colour, with its origin at the raster position, and moves that.
    #[doc(alias = "glBitmap")]
    pub fn bitmap<'a>(
        &mut self,
        width: u32,
        height: u32,
        x_origin: f32,
        y_origin: f32,
        x_move: f32,
        y_move: f32,
        bitmap: impl Into<Data<'a>>,
    ) {
        let placement = self.client.unpack.place(Encoding::BITMAP, [width, height, 1], 2);
        self.image_command(Command::Bitmap, placement, bitmap.into(), move |gl, image| {
            let image = image?;
            gl.resolve()?;
            if let (true, Some(image)) = (gl.reaches_framebuffer(constants::BITMAP_TOKEN), image) {
                gl.draw_bitmap(image, [width, height], Vec2::new(x_origin, y_origin));
            }
            let position = &mut gl.state.raster_position;
            if position.valid {
                position.window += Vec4::new(x_move, y_move, 0.0, 0.0);
            }
            Ok(())
        });
    }

    fn draw_bitmap(&mut self, image: &ClientImage, [width, height]: [u32; 2], origin: Vec2) {
        let mut vertex = self.raster_vertex();
        // The small step keeps a position that should be whole from falling short by rounding.
        let at = (vertex.position.xy() - origin + 1.0 / 4096.0).floor().as_ivec2();
        vertex.position = Vec4::new(0.0, 0.0, vertex.position.z, 1.0);
        let visible = Rect::new(at.x, at.y, width, height).intersect(self.scissored(self.frame.target().size));
        let mut bitmaps = self.scratch.bitmaps.take().unwrap_or_default();
        if let Some(mut emitter) = self.emitter(Variant::Bitmap).filter(|_| !visible.is_empty()) {
            for bottom in (visible.bottom..visible.top).step_by(ROWS as usize) {
                let band = Rect { bottom, top: visible.top.min(bottom + ROWS as i32), ..visible };
                let part = image.part([band.left.abs_diff(at.x), bottom.abs_diff(at.y)], band.size());
                bitmaps.draw(&mut emitter, &vertex, &part, band);
            }
        }
        self.scratch.bitmaps = Some(bitmaps);
    }
}
