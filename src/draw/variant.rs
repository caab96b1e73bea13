//! The draw states that derive from the one for filled polygons. Where a variant comes out equal to it, as lines do
//! under simple state, their primitives merge.

use super::engine::Engine;
use super::resolved::Variant;
use super::view::View;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::{Capability, PolygonMode};
use crate::gpu::DrawState;
use crate::gpu::data::Uniform;
use crate::gpu::key::{Features, Shape};
use crate::state::set_bits;

/// What the fragment stage does. The rest is the vertex stage's, which the CPU has done for a host variant.
const FRAGMENT_FEATURES: Features = Features::COLOR_SUM
    .union(Features::POLYGON_STIPPLE)
    .union(Features::ALPHA_TO_ONE)
    .union(Features::INDEXED)
    .union(Features::WEIGH_SOURCE)
    .union(Features::LAYER_IN_ROWS);

impl Engine {
    /// Derives the variant if that has not been done, and returns it.
    #[inline]
    pub(super) fn variant(&mut self, gl: &View, variant: Variant) -> Variant {
        if self.resolved.variants[variant as usize].is_none() {
            let state = self.derive(gl, variant);
            let twin = self.resolved.variants.iter().flatten().find(|other| ***other == state).cloned();
            self.resolved.variants[variant as usize] = Some(twin.unwrap_or_else(|| self.frame.stamp(state)));
        }
        variant
    }

    fn derive(&mut self, gl: &View, variant: Variant) -> DrawState {
        let mut draw = self.resolved.base.clone();
        if variant == Variant::DevicePolygons {
            return draw;
        }
        let side = usize::from(variant == Variant::HostBackPolygons);
        let rule = match variant {
            Variant::DevicePoints | Variant::HostPoints => Some(PolygonMode::Point),
            Variant::HostLines => Some(PolygonMode::Line),
            Variant::HostFrontPolygons | Variant::HostBackPolygons => Some(gl.state.polygon.modes[side]),
            _ => None,
        };
        self.resolve_stencil(gl, &mut draw, [side; 2]);
        let (fixed, shader) = (&mut draw.key.fixed, &mut draw.key.shader);
        (fixed.cull, fixed.clockwise_is_front, fixed.depth_bias) = (None, false, (0, 0));
        shader.features -= Features::TWO_SIDED;
        if rule != Some(PolygonMode::Fill) {
            shader.features -= Features::POLYGON_STIPPLE;
        }
        if variant == Variant::DevicePoints {
            fixed.points = true;
            shader.features |= Features::SNAP_TO_PIXEL;
            return draw;
        }

        let varyings = self.extra_varyings(gl);
        shader.shape = self.shape(gl, variant, rule);
        shader.features &= FRAGMENT_FEATURES;
        shader.features.set(Features::FOG_FROM_COORD, varyings.contains(Attribute::FOG_COORD));
        (shader.light_kinds, shader.tracked, shader.clipped, shader.vertex_program) = (0, 0, false, None);
        shader.units.iter_mut().for_each(|unit| unit.coords = 0);
        let inputs = varyings
            .union(Layout::POSITION)
            .with(Attribute::COLOR)
            .with_if(shader.shape != Shape::Solid, Attribute::SHAPE);
        draw.key.inputs = set_bits(self.resolved.coordinate_units)
            .fold(inputs, |inputs, unit| inputs.with(Attribute::tex_coord(unit)));
        draw.uniforms[Uniform::Lights as usize] = 0;
        draw.uniforms[Uniform::VertexParameters as usize] = 0;
        self.resolve_window_space(gl, &mut draw);
        draw
    }

    fn shape(&self, gl: &View, variant: Variant, rule: Option<PolygonMode>) -> Shape {
        let (state, multisampled) = (gl.state, self.is_multisampled(gl));
        match (variant, rule) {
            (Variant::Bitmap, _) => Shape::Bitmap,
            (Variant::ColorImage, _) => Shape::ColorImage,
            (Variant::DepthImage, _) => Shape::DepthImage,
            (_, Some(PolygonMode::Point)) if state.on(Capability::PointSprite) => Shape::Solid,
            (_, Some(PolygonMode::Point)) if multisampled => Shape::RoundPoint,
            _ if multisampled => Shape::Solid,
            (_, Some(PolygonMode::Point)) if state.on(Capability::PointSmooth) => Shape::SmoothPoint,
            (_, Some(PolygonMode::Line)) if state.on(Capability::LineSmooth) => Shape::SmoothLine,
            (_, Some(PolygonMode::Fill)) if state.on(Capability::PolygonSmooth) => Shape::SmoothPolygon,
            _ => Shape::Solid,
        }
    }
}
