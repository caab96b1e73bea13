//! A frame on its way from the device. What is left of its last clear is not read.

use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::{PresentInfo, Readback};
use crate::texel::Rgba8;

/// The damage of a frame: every pixel outside a rectangle has one colour.
#[derive(Clone, Copy)]
pub struct FrameDamage {
    color: Rgba8,
    drawn: Rect,
}

pub struct FrameReadback {
    pub size: [u32; 2],
    pub keeps_alpha: bool,
    /// The colour of the pixels outside `read`, if there are any.
    color: Option<Rgba8>,
    read: Rect,
    readback: Readback,
}

impl FrameReadback {
    pub fn new(frame: PresentInfo) -> Outcome<Self> {
        let (image, keeps_alpha) = (frame.image, frame.has_alpha);
        // Resolving a part takes longer than resolving it all.
        let damage = frame.damage.filter(|_| image.has_bytes() && image.samples() == 1);
        let read =
            damage.map_or(image.whole(), |it| if it.drawn.is_empty() { Rect::of_size([1; 2]) } else { it.drawn });
        let color = damage.map(|it| if keeps_alpha { it.value } else { it.value.with_w(1.0) });
        let color = color.map(|color| (color * 255.0).round().to_array().map(|channel| channel as u8));
        Ok(Self { size: image.size(), keeps_alpha, color, read, readback: frame.start_readback(read)? })
    }

    pub fn contents(&self) -> Option<FrameDamage> {
        self.color.map(|color| FrameDamage { color, drawn: self.read })
    }

    /// Waits for the device, and gives runs of texels that make the frame out of one of its size with these contents.
    /// Each comes with its first column, and its row from the top.
    pub fn finish(self, held: Option<FrameDamage>, mut write: impl FnMut(usize, usize, &[Rgba8])) {
        let Self { size, color, read, readback, .. } = self;
        let mut write =
            |left: i32, y: i32, texels: &[Rgba8]| write(left as usize, (size[1] - 1 - y as u32) as usize, texels);
        let stale = held.filter(|held| Some(held.color) == color).map_or(Rect::of_size(size), |held| held.drawn);
        if let Some(color) = color.filter(|_| !read.contains(stale)) {
            let row = vec![color; stale.size()[0] as usize];
            (stale.bottom..stale.top).for_each(|y| write(stale.left, y, &row));
        }
        // A lost device has been logged, and the next swap reports it.
        let _ = readback.finish(|y, row| write(read.left, read.bottom + y as i32, row.as_chunks().0));
    }
}
