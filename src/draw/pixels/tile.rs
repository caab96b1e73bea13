//! Cuts a pixel rectangle into tiles of bounded size, and leaves out the tiles that cannot be seen.

use std::slice::ChunksMut;

use glam::{UVec2, Vec2, Vec4};

use super::rectangle::{RectAttributes, RectWriter};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::BlitRegion;
use crate::texel::{TexelFormat, Texels};

const SIDE: u32 = 1024;

pub struct Tile {
    /// In the image's pixels.
    pub origin: [u32; 2],
    pub size: [u32; 2],
    image_width: u32,
    /// The window coordinates of the tile's origin, and of the opposite corner.
    corners: [Vec2; 2],
    /// The visible pixels that the tile covers.
    rect: Rect,
}

/// Snaps the image's corner to a whole pixel when the zoom is whole. A corner half way between two pixels would put
/// every pixel centre on an edge between two texels.
#[inline]
pub fn first_corner(at: Vec2, zoom: Vec2) -> Vec2 {
    Vec2::select(zoom.fract().cmpeq(Vec2::ZERO), (at - 0.5).ceil(), at)
}

/// The tiles of an image of `size` whose first corner is `at`.
#[inline]
pub fn tiles(size: [u32; 2], at: Vec2, zoom: Vec2, visible: Rect) -> impl Iterator<Item = Tile> {
    let at = first_corner(at, zoom);
    let steps = |side: u32| (0..if size.contains(&0) { 0 } else { side }).step_by(SIDE as usize);
    let (columns, rows) = (steps(size[0]), steps(size[1]));
    rows.flat_map(move |y| columns.clone().map(move |x| UVec2::new(x, y))).filter_map(move |origin| {
        let end = origin.saturating_add(UVec2::splat(SIDE)).min(size.into());
        let corners = [origin, end].map(|pixel| at + pixel.as_vec2() * zoom);
        let rect = Rect::covered_by(corners.map(|corner| corner.as_dvec2())).intersect(visible);
        let is_shown = !rect.is_empty() && (corners[1] - corners[0]).is_finite();
        is_shown.then_some(Tile {
            origin: origin.into(),
            size: (end - origin).into(),
            image_width: size[0],
            corners,
            rect,
        })
    })
}

impl Tile {
    /// Copies the tile's part of the image's texels to its rows.
    pub fn crop(&self, texels: &Texels, rows: ChunksMut<u8>) {
        texels.copy_part(self.image_width, self.origin.map(|at| at as usize), rows);
    }

    /// The tile's texels, whose rows `fill` writes.
    pub fn texels(&self, format: TexelFormat, fill: impl Fn(&Self, ChunksMut<u8>)) -> Outcome<Texels> {
        let mut texels = Texels::zeroed(format, Rect::of_size(self.size).area())?;
        fill(self, texels.bytes_mut().chunks_mut(format.bytes() * self.size[0] as usize));
        Ok(texels)
    }

    /// Maps the framebuffer's pixels to the tile's texels.
    pub fn blit_region(&self) -> BlitRegion {
        let scale = UVec2::from(self.size).as_vec2() / (self.corners[1] - self.corners[0]);
        BlitRegion { scale, offset: -self.corners[0] * scale, ..BlitRegion::shifted(self.rect, [0, 0]) }
    }

    /// Draws the tile. Each texel of `format` is a whole number of words.
    #[inline]
    pub fn draw(
        &self,
        writer: &mut RectWriter,
        attributes: &RectAttributes,
        format: TexelFormat,
        fill: impl Fn(&Self, ChunksMut<u8>),
    ) {
        writer.batcher.reserve_in_streams();
        let (start, [stride, height]) = (writer.batcher.start_image(), self.size);
        let words = writer.batcher.grow_image(start, stride * height * format.bytes() as u32 / 4);
        fill(self, bytemuck::cast_slice_mut(words).chunks_mut(format.bytes() * stride as usize));
        let BlitRegion { scale, offset, .. } = self.blit_region();
        writer.rectangle(attributes, self.rect, |at| Vec4::from((at * scale + offset, start as f32, stride as f32)));
    }
}
