//! Finds which pixels geometry may touch. Geometry that touches none is dropped. Geometry that touches few may join an
//! earlier draw, and leaves the rest of the target undamaged.

use crate::batch::ScreenBounds;
use crate::draw::engine::Engine;
use crate::draw::state::{Topology, Variant};
use crate::draw::view::View;
use crate::geometry::bounds::Bounds;
use crate::gl::rect::Rect;
use crate::gpu::Shape;
use crate::gpu::key::{Features, Reflection};
use crate::vertex::{Class, Geometry};

/// How far a sample may lie from its pixel's centre.
const SAMPLE_MARGIN: f32 = 0.375;
/// Fewer vertices than this cost less to draw than to test against the view.
const FEWEST_TESTED: usize = 32;

impl Engine {
    /// The pixels that the scissor box leaves. The viewport cuts filled polygons, but not wide points and lines.
    #[inline]
    pub(in crate::draw) fn scissor(&self, gl: &View, class: Class) -> Rect {
        let scissor = gl.state.scissored(self.batcher.target().size);
        let is_filled =
            || class == Class::Polygons && self.derived.outline.is_some_and(|outline| outline.is_all_filled);
        match self.derived.paths[class as usize].topology == Topology::Direct || is_filled() {
            true => scissor.intersect(gl.state.viewport.rect),
            false => scissor,
        }
    }

    pub(in crate::draw) fn sample_margin(&self) -> f32 {
        if self.batcher.target().samples() > 1 { SAMPLE_MARGIN } else { 0.0 }
    }

    /// The geometry's bounding box in clip space. Returns `None` if a program computes the positions.
    #[inline]
    pub(in crate::draw) fn bounds(&self, gl: &View, geometry: &Geometry) -> Option<Bounds> {
        let is_fixed = self
            .resolved
            .vertex_program
            .as_ref()
            .is_none_or(|program| program.shader.has(Reflection::HAS_FIXED_POSITION));
        is_fixed.then(|| Bounds::new(geometry.extent(), &gl.matrices.clip_from_object())).flatten()
    }

    /// Returns `None` if none of the geometry can be seen. The variant must have been derived.
    #[inline]
    pub(in crate::draw) fn screen_bounds(
        &self,
        gl: &View,
        geometry: &Geometry,
        variant: Variant,
    ) -> Option<ScreenBounds> {
        let scissor = Some(self.scissor(gl, geometry.class())).filter(|rect| !rect.is_empty())?;
        let is_tested =
            || geometry.has_cached_extent() && geometry.vertex_count() >= FEWEST_TESTED && self.batcher.merging;
        let wants_pixels = self.batcher.wants_bounds() || self.wants_damage_bounds();
        if wants_pixels || is_tested() {
            self.projected_bounds(gl, geometry, variant, scissor, wants_pixels)
        } else {
            Some(ScreenBounds::anywhere_in(scissor))
        }
    }

    #[inline(never)]
    fn projected_bounds(
        &self,
        gl: &View,
        geometry: &Geometry,
        variant: Variant,
        scissor: Rect,
        wants_pixels: bool,
    ) -> Option<ScreenBounds> {
        // The stipple counter must advance even through a part of the line that is out of view.
        let is_stippled = self.derived.state(variant).key.shader.has_line_stipple();
        let Some(bounds) = self.bounds(gl, geometry).filter(|_| !is_stippled) else {
            return Some(ScreenBounds::anywhere_in(scissor));
        };
        let margin = wants_pixels.then(|| self.margin(gl, geometry.class(), variant)).flatten();
        match margin.and_then(|margin| bounds.pixels(gl.state, margin + self.sample_margin())) {
            Some(pixels) => ScreenBounds::within(pixels, scissor),
            None => (!bounds.is_out_of_view()).then(|| ScreenBounds::anywhere_in(scissor)),
        }
    }

    /// How far outside its vertices a primitive may cover a pixel's centre. Returns `None` if that varies between
    /// primitives.
    #[inline]
    fn margin(&self, gl: &View, class: Class, variant: Variant) -> Option<f32> {
        let shader = &self.derived.state(variant).key.shader;
        let point = &gl.state.point;
        let line = &gl.state.line;
        let is_aliased = shader.sides[0].shape == Shape::Solid && !shader.features.contains(Features::MULTISAMPLED);
        match class {
            Class::Polygons => self.derived.outline.is_none().then_some(0.0),
            Class::Lines if is_aliased => Some(line.whole_width() / 2.0),
            Class::Lines => Some(line.clamped_width() / 2.0 + 1.0),
            Class::Points if shader.features.intersects(Features::ATTENUATED | Features::SIZED_BY_PROGRAM) => None,
            Class::Points => Some(point.clamp(point.size).max(point.fade_threshold).max(1.0) / 2.0 + 0.5),
        }
    }
}
