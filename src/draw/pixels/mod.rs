//! Draws bitmaps and pixel rectangles. Each is a rectangle whose fragments read the image.

mod bitmap_run;
mod clear;
mod rectangle;
mod tile;

use std::slice::ChunksMut;

use glam::{UVec2, Vec2, Vec4, Vec4Swizzles};

pub use self::bitmap_run::BitmapRun;
use self::bitmap_run::SIDE;
use self::rectangle::{RectAttributes, RectWriter};
use self::tile::{Tile, first_corner, tiles};
use crate::draw::engine::Engine;
use crate::draw::state::Variant;
use crate::draw::view::View;
use crate::geometry::Vertex;
use crate::gl::color_masks::ColorMasks;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::data::Rows;
use crate::gpu::key::{Features, RenderState, ShaderKey, Side};
use crate::gpu::{Aspects, Attachment, BlitRegion, ColorTarget, DrawState, Shape};
use crate::pixel::{ClientImage, Kind};
use crate::state::DepthSource;
use crate::texel::{Channels, Precision, Texels};

/// Whether a draw of an image of 8-bit colours does nothing but write them.
fn stores_unchanged(draw: &DrawState) -> bool {
    let sides = [Side::of_shape(Shape::ColorImage); 2];
    draw.key.shader == ShaderKey { features: Features::IN_WINDOW, sides, ..ShaderKey::default() }
        && draw.key.render_state == RenderState { write_mask: ColorMasks::ALL, ..RenderState::default() }
        && draw.query.is_none()
}

impl Engine {
    /// The writer and the attributes for rectangles at the raster position. Returns `None` if there is no buffer to
    /// draw to.
    #[inline]
    fn writer(&mut self, gl: &View, variant: Variant) -> Option<(RectWriter<'_>, RectAttributes)> {
        let DepthSource { clip_from_object, object, depths } = gl.state.raster_position.source;
        if std::mem::replace(&mut self.derived.image_depths, depths) != depths {
            self.derived.variants[Variant::Bitmap as usize..].fill(None);
        }
        self.variant(gl, variant);
        let state = self.derived.state(variant);
        if let Some(query) = &state.query {
            query.extend_bounds(gl.state.scissored(self.batcher.target().size));
        }
        let rows = Rows {
            clip: self.batcher.add_clip_transform(clip_from_object),
            layers: self.resolved.rows.layers,
            ..Rows::default()
        };
        let attributes = RectAttributes {
            vertex: Vertex { position: object, ..Vertex::at_raster_position(gl.state, gl.indexed) },
            rows,
        };
        (!self.batcher.target().is_empty())
            .then_some((RectWriter { batcher: &mut self.batcher, state: self.derived.state(variant) }, attributes))
    }

    /// Draws the set bits of `image`, with `origin` at the raster position.
    pub fn draw_bitmap(&mut self, gl: &View, image: &ClientImage, [width, height]: [u32; 2], origin: Vec2) -> Outcome {
        self.prepare_for_pixels(gl)?;
        // The small step keeps a position that should be whole from falling short by rounding.
        let at =
            (gl.state.raster_position.window - Vec4::from((origin, 0.0, 0.0)) + 1.0 / 4096.0).floor().xy().as_ivec2();
        let visible = Rect::new(at.x, at.y, width, height).intersect(gl.state.scissored(self.batcher.target().size));
        let mut bitmap_run = self.scratch.bitmap_run.take();
        if let Some((mut writer, attributes)) = self.writer(gl, Variant::Bitmap).filter(|_| !visible.is_empty()) {
            for bottom in (visible.bottom..visible.top).step_by(SIDE as usize) {
                let band = Rect { bottom, top: visible.top.min(bottom + SIDE as i32), ..visible };
                let part = image.part([band.left.abs_diff(at.x), bottom.abs_diff(at.y)], band.size());
                writer.batcher.reserve_in_streams();
                if let Some(bitmap_run) = &mut bitmap_run {
                    if !bitmap_run.try_to_extend(&mut writer, &attributes, &part, band) {
                        **bitmap_run = BitmapRun::start(&mut writer, &attributes, &part, band);
                    }
                } else {
                    bitmap_run = Some(Box::new(BitmapRun::start(&mut writer, &attributes, &part, band)));
                }
            }
        }
        self.scratch.bitmap_run = bitmap_run;
        Ok(())
    }

    /// The shape of a rectangle of colours, which depends on how many bits the buffers have.
    pub(in crate::draw) fn color_image_shape(&self) -> Shape {
        if self.resolved.format.precision() == Precision::Byte { Shape::ColorImage } else { Shape::DeepImage }
    }

    /// Draws a pixel rectangle at the raster position, offset by `skipped` pixels. `fill` writes the rows of each tile.
    pub fn draw_image(
        &mut self,
        gl: &View,
        kind: Kind,
        skipped: [u32; 2],
        size: [u32; 2],
        fill: impl Fn(&Tile, ChunksMut<u8>),
    ) -> Outcome {
        let format = self.prepare_for_pixels(gl)?.image_format(kind);
        let zoom = Vec2::from(gl.state.pixel.zoom);
        let at = gl.state.raster_position.window.xy() + UVec2::from(skipped).as_vec2() * zoom;
        let variant = if kind == Kind::Depth { Variant::DepthImage } else { Variant::ColorImage };
        for tile in tiles(size, at, zoom, gl.state.scissored(self.batcher.target().size)) {
            if kind.has_stencil() {
                // Only the scissor box and the write masks affect stencil indices (section 4.3.1).
                let source = self.batcher.upload_attachment(tile.size, tile.texels(format, &fill)?)?;
                let depth = kind.has_depth() && gl.state.depth.write;
                let stencil_mask = gl.state.stencil.sides[0].write_mask as u8;
                let sources = [depth.then_some(&source), Some(&source)];
                let target = self.batcher.target().clone();
                self.batcher.blit_depth_stencil(sources, &target, tile.blit_region(), stencil_mask)?;
            } else if let Some((mut writer, attributes)) = self.writer(gl, variant) {
                tile.draw(&mut writer, &attributes, format, &fill);
            }
        }
        Ok(())
    }

    /// Copies `rect` of a colour buffer to the raster position, offset by `skipped` pixels, without waiting for the
    /// device. Returns false, having done nothing, unless the state would store each pixel unchanged.
    pub fn try_to_copy_colors(
        &mut self,
        gl: &View,
        (source, channels): (&Attachment, Channels),
        rect: Rect,
        skipped: [u32; 2],
    ) -> Outcome<bool> {
        self.prepare_for_pixels(gl)?;
        let variant = self.variant(gl, Variant::ColorImage);
        let (draw, target) = (self.derived.state(variant), self.batcher.target());
        let is_plain = stores_unchanged(draw) && gl.state.pixel.zoom == [1.0; 2] && self.batcher.merging;
        let is_alike = |color: &&ColorTarget| {
            color.image.kind() == source.kind() && color.image.samples() == 1 && !color.encodes_srgb
        };
        let Some(color) = target.colors.first().filter(is_alike).filter(|_| is_plain && target.colors.len() == 1)
        else {
            return Ok(false);
        };
        let at =
            first_corner(gl.state.raster_position.window.xy() + UVec2::from(skipped).as_vec2(), Vec2::ONE).as_ivec2();
        let [width, height] = rect.size();
        let shown = Rect::new(at.x, at.y, width, height).intersect(gl.state.scissored(target.size));
        if !shown.is_empty() {
            let blit_region =
                BlitRegion::shifted(shown, [rect.left + (shown.left - at.x), rect.bottom + (shown.bottom - at.y)]);
            let image = color.image.clone();
            let channels = if channels == color.seen.base.returned() { Channels::RGBA } else { channels };
            self.batcher.blit(source, &image, blit_region, Aspects::Color(channels))?;
        }
        Ok(true)
    }

    /// Writes colours to `rect`, affected only by the write masks. The texels have the buffers' [image
    /// format](crate::draw::BufferFormat::image_format).
    pub fn store_colors(&mut self, gl: &View, rect: Rect, texels: &Texels) -> Outcome {
        self.prepare_target(gl)?;
        let draw = self.untested_draw(gl, self.color_image_shape());
        let state = self.batcher.intern(draw);
        for tile in tiles(rect.size(), Vec2::new(rect.left as f32, rect.bottom as f32), Vec2::ONE, rect) {
            if !self.batcher.target().colors.is_empty() {
                let mut writer = RectWriter { batcher: &mut self.batcher, state: &state };
                tile.draw(&mut writer, &RectAttributes::plain(Vec4::ZERO), texels.format(), |tile, rows| {
                    tile.crop(texels, rows)
                });
            }
        }
        Ok(())
    }
}
