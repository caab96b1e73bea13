//! Draws bitmaps and pixel rectangles. Each is a rectangle whose fragments read the image.

use glam::{UVec2, Vec2, Vec4, Vec4Swizzles};

use super::emit::Emitter;
use super::engine::Engine;
use super::resolved::{Route, Variant};
use super::strip::{SIDE, Strip};
use super::tile::tiles;
use super::view::View;
use crate::geometry::Vertex;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::key::Shape;
use crate::gpu::{Attachment, Texel};
use crate::pixel::{ClientImage, Kind};
use crate::vertex::Class;

impl Engine {
    /// Where to add rectangles in window coordinates, if they can show.
    fn emitter(&mut self, gl: &View, variant: Variant) -> Option<Emitter<'_>> {
        self.variant(gl, variant);
        let can_show = self.resolved.routes[Class::Lines as usize].0 != Route::Nowhere;
        let (state, layer) = (self.resolved.state(variant), self.resolved.rows.layer);
        can_show.then_some(Emitter { frame: &mut self.frame, state, layer })
    }

    /// Good after [`Self::resolve`].
    pub fn draw_bitmap(&mut self, gl: &View, image: &ClientImage, [width, height]: [u32; 2], origin: Vec2) {
        let mut vertex = Vertex::at_raster_position(gl.state, gl.indexed);
        // The small step keeps a position that should be whole from falling short by rounding.
        let at = (vertex.position - Vec4::from((origin, 0.0, 0.0)) + 1.0 / 4096.0).floor().xy().as_ivec2();
        vertex.position = Vec4::new(0.0, 0.0, vertex.position.z, 1.0);
        let visible = Rect::new(at.x, at.y, width, height).intersect(gl.state.scissored(self.frame.target().size));
        let mut strip = self.scratch.strip.take();
        if let Some(mut emitter) = self.emitter(gl, Variant::Bitmap).filter(|_| !visible.is_empty()) {
            for bottom in (visible.bottom..visible.top).step_by(SIDE as usize) {
                let band = Rect { bottom, top: visible.top.min(bottom + SIDE as i32), ..visible };
                let part = image.part([band.left.abs_diff(at.x), bottom.abs_diff(at.y)], band.size());
                emitter.frame.make_room_in_streams();
                if let Some(strip) = &mut strip {
                    if !strip.try_to_extend(&mut emitter, &vertex, &part, band) {
                        **strip = Strip::start(&mut emitter, &vertex, &part, band);
                    }
                } else {
                    strip = Some(Box::new(Strip::start(&mut emitter, &vertex, &part, band)));
                }
            }
        }
        self.scratch.strip = strip;
    }

    /// Draws texels that start `skipped` pixels into an image at the raster position.
    pub fn draw_texels(
        &mut self,
        gl: &View,
        kind: Kind,
        skipped: [u32; 2],
        size: [u32; 2],
        texels: &[Texel],
    ) -> Outcome {
        self.resolve(gl)?;
        let (mut vertex, zoom) = (Vertex::at_raster_position(gl.state, gl.indexed), Vec2::from(gl.state.pixel.zoom));
        let at = Vec2::new(vertex.position.x, vertex.position.y) + UVec2::from(skipped).as_vec2() * zoom;
        vertex.position.w = 1.0;
        for tile in tiles(size, at, zoom, gl.state.scissored(self.frame.target().size)) {
            let words = tile.words(texels);
            if let Some(target) = self.frame.target().depth_stencil.clone().filter(|_| kind.has_stencil()) {
                // These meet only the scissor box and the write masks (section 4.3.1).
                self.frame.submit();
                let source = Attachment::with_texels(self.gpu(), tile.size, bytemuck::cast_slice(&words))?;
                let (depth, stencil_mask) =
                    (kind.has_depth() && gl.state.depth.write, gl.state.stencil.sides[0].write_mask as u8);
                self.gpu().copy_depth_stencil(&source, &target, tile.mapping(), depth, stencil_mask)?;
            } else if let Some(mut emitter) =
                self.emitter(gl, if kind == Kind::Depth { Variant::DepthImage } else { Variant::ColorImage })
            {
                tile.draw(&mut emitter, &vertex, &words);
            }
        }
        Ok(())
    }

    /// Writes colours to `rect` through nothing but the write masks. Good after [`Self::resolve_target`].
    pub fn store_colors(&mut self, gl: &View, rect: Rect, texels: &[Texel]) {
        let draw = self.untested_draw(gl, Shape::ColorImage);
        let (state, vertex) =
            (self.frame.stamp(draw), Vertex { position: Vec4::new(0.0, 0.0, 0.5, 1.0), ..Vertex::default() });
        for tile in tiles(rect.size(), Vec2::new(rect.left as f32, rect.bottom as f32), Vec2::ONE, rect) {
            if !self.frame.target().colors.is_empty() {
                tile.draw(
                    &mut Emitter { frame: &mut self.frame, state: &state, layer: 0 },
                    &vertex,
                    &tile.words(texels),
                );
            }
        }
    }
}
