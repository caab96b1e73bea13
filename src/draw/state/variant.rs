//! The draw states that derive from the one for filled polygons. Where a variant comes out equal to it, as lines do
//! under simple state, their primitives merge.

use super::logic::derive_pure;
use super::resolved::{Topology, Variant};
use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::{Capability, ClipOrigin, PolygonMode};
use crate::gpu::data::Uniform;
use crate::gpu::key::{FIRST_VERTEX_SLOT, Features, Reflection, ShaderKey, Side};
use crate::gpu::{DrawState, Shape, Stipple};
use crate::state::{DepthMapping, set_bits};
use crate::vertex::{Class, Outline};

/// What the fragment stage does. The rest is the vertex stage's, which the raster position has been through.
const FRAGMENT_FEATURES: Features = Features::COLOR_SUM
    .union(Features::ALPHA_TO_ONE)
    .union(Features::ALPHA_TO_COVERAGE)
    .union(Features::SAMPLE_COVERAGE)
    .union(Features::INDEXED)
    .union(Features::DEEP)
    .union(Features::UNCLAMPED)
    .union(Features::WEIGH_SOURCE)
    .union(Features::LAYER_IN_ROWS);

/// The attributes that every rectangle of this shape has.
pub fn rectangle_inputs(gl: &View, shape: Shape) -> Layout {
    let color = if gl.indexed { Attribute::INDEX } else { Attribute::COLOR };
    Layout::POSITION.with(color).with(Attribute::WINDOW).with_if(shape != Shape::Solid, Attribute::SHAPE)
}

impl Engine {
    /// Derives the variant's state if that has not been done. Returns `variant`.
    #[inline]
    pub(in crate::draw) fn variant(&mut self, gl: &View, variant: Variant) -> Variant {
        if self.derived.variants[variant as usize].is_none() {
            self.add_variant(gl, variant);
        }
        variant
    }

    #[inline(never)]
    fn add_variant(&mut self, gl: &View, variant: Variant) {
        let mut draw = self.derived.base.clone();
        match variant {
            Variant::Polygons | Variant::PurePolygons => self.derive_polygons(gl, &mut draw),
            Variant::FrontPolygons | Variant::BackPolygons => {
                self.resolve_stencil(gl, &mut draw, [usize::from(variant == Variant::BackPolygons); 2]);
                self.derive_polygons(gl, &mut draw);
            }
            Variant::Points | Variant::PurePoints => self.derive_points_or_lines(gl, &mut draw, PolygonMode::Point),
            Variant::SizedPoints => self.derive_sized_points(gl, &mut draw),
            Variant::Lines | Variant::PureLines => self.derive_points_or_lines(gl, &mut draw, PolygonMode::Line),
            Variant::Bitmap => self.derive_image(gl, &mut draw, Shape::Bitmap),
            Variant::ColorImage => self.derive_image(gl, &mut draw, self.color_image_shape()),
            Variant::DepthImage => self.derive_image(gl, &mut draw, Shape::DepthImage),
        }
        if matches!(variant, Variant::PurePolygons | Variant::PurePoints | Variant::PureLines) {
            derive_pure(&mut draw);
        }
        self.derived.variants[variant as usize] = Some(self.batcher.intern(draw));
    }

    /// The rasterization rules for a point, a line or a filled polygon.
    pub(in crate::draw) fn rules(&self, gl: &View, mode: PolygonMode) -> Side {
        let on = |capability| gl.state.on(capability);
        let is_multisampled = self.is_multisampled(gl);
        let shape = match mode {
            PolygonMode::Point if on(Capability::PointSprite) => Shape::Sprite,
            PolygonMode::Point if is_multisampled => Shape::RoundPoint,
            _ if is_multisampled => Shape::Solid,
            PolygonMode::Point if on(Capability::PointSmooth) => Shape::SmoothPoint,
            PolygonMode::Line if on(Capability::LineSmooth) => Shape::SmoothLine,
            PolygonMode::Fill if on(Capability::PolygonSmooth) => Shape::SmoothPolygon,
            _ => Shape::Solid,
        };
        let stipple = match mode {
            PolygonMode::Point => None,
            PolygonMode::Line => on(Capability::LineStipple).then_some(Stipple::Line),
            PolygonMode::Fill => on(Capability::PolygonStipple).then_some(Stipple::Polygon),
        };
        Side { shape, stipple, ..Side::default() }
    }

    /// The rasterization rules for the front and the back of a polygon that is expanded to quads.
    fn sides(&self, gl: &View) -> [Side; 2] {
        [0, 1].map(|side| {
            let mode = gl.state.polygon.modes[side];
            let shown = Side { mode: Some(mode), is_offset: self.is_offset(gl, mode), ..self.rules(gl, mode) };
            if gl.state.culls(side) { Side::default() } else { shown }
        })
    }

    /// How polygons are expanded to quads. Returns `None` if the device can fill them as they are.
    pub(in crate::draw) fn outline(&self, gl: &View) -> Option<Outline> {
        let (sides, key) = (self.sides(gl), &self.derived.base.key);
        let has_fills = sides.iter().any(|side| side.mode == Some(PolygonMode::Fill));
        let is_all_filled = sides.iter().all(|side| side.mode.is_none_or(|mode| mode == PolygonMode::Fill));
        let has_edges = !is_all_filled || sides.iter().any(|side| side.shape != Shape::Solid);
        if !has_edges && !key.lacks_room_for_rows() && !self.derived.finds_slopes {
            return None;
        }
        let is_cut = has_edges && key.shader.clipping.is_some();
        let planes = if is_cut { gl.state.enabled_clip_planes().count() as u8 } else { 0 };
        let has_sides = sides[0] != sides[1] || key.shader.tells_sides() || gl.state.stencil_has_sides();
        let is_sided = has_sides || has_fills || is_cut || sides[0].is_offset;
        Some(Outline { has_edges, has_fills, is_all_filled, planes, is_sided })
    }

    pub(in crate::draw) fn size_features(&self, gl: &View) -> Features {
        let is_sized = self.resolved.reflection.contains(Reflection::WRITES_POINT_SIZE);
        match self.resolved.vertex_program {
            Some(_) if is_sized && gl.state.on(Capability::VertexProgramPointSize) => Features::SIZED_BY_PROGRAM,
            None if gl.state.point.is_attenuated() => Features::ATTENUATED,
            _ => Features::empty(),
        }
    }

    fn add_point_rules(&self, gl: &View, shader: &mut ShaderKey) {
        shader.features |= self.size_features(gl);
        if gl.state.on(Capability::PointSprite) {
            shader.features.set(Features::UPRIGHT_SPRITES, gl.state.point.sprite_origin == ClipOrigin::LowerLeft);
            let replaced = set_bits(self.derived.coordinate_units).filter(|&unit| gl.state.point.coord_replace[unit]);
            shader.replaced_units = replaced.map(|unit| 1 << unit).sum();
        }
    }

    /// Fills in the raster block again, since a shader for quads reads more of it.
    fn renew_raster_uniform(&mut self, gl: &View, draw: &mut DrawState) {
        self.add_raster_uniform(gl, draw, gl.state.viewport.rect, gl.state.depth_mapping());
    }

    fn derive_polygons(&mut self, gl: &View, draw: &mut DrawState) {
        let Some(outline) = self.derived.outline else { return };
        let (render_state, shader) = (&mut draw.key.render_state, &mut draw.key.shader);
        (render_state.cull, render_state.slope_factor, render_state.offset_unit) = (None, 0, 0);
        render_state.clockwise_is_front = outline.is_sided && gl.state.is_clockwise_front();
        shader.sides = self.sides(gl);
        shader.features.set(Features::SIDED, outline.is_sided);
        if shader.sides.iter().any(|side| side.mode == Some(PolygonMode::Point)) {
            self.add_point_rules(gl, shader);
        }
        self.renew_raster_uniform(gl, draw);
    }

    /// Leaves out what only polygons have: sides, and an offset.
    fn derive_faceless(&self, gl: &View, draw: &mut DrawState, rules: Side) {
        self.resolve_stencil(gl, draw, [0; 2]);
        let (render_state, shader) = (&mut draw.key.render_state, &mut draw.key.shader);
        (render_state.cull, render_state.clockwise_is_front, render_state.slope_factor, render_state.offset_unit) =
            (None, false, 0, 0);
        shader.features -= Features::TWO_SIDED;
        shader.sides = [rules; 2];
    }

    fn derive_points_or_lines(&mut self, gl: &View, draw: &mut DrawState, mode: PolygonMode) {
        self.derive_faceless(gl, draw, self.rules(gl, mode));
        if mode == PolygonMode::Point && self.derived.paths[Class::Points as usize].topology == Topology::Direct {
            draw.key.render_state.points = true;
            draw.key.shader.features |= Features::SNAP_TO_PIXEL;
            return;
        }
        if mode == PolygonMode::Point {
            self.add_point_rules(gl, &mut draw.key.shader);
        }
        self.renew_raster_uniform(gl, draw);
    }

    fn derive_sized_points(&mut self, gl: &View, draw: &mut DrawState) {
        self.derive_faceless(gl, draw, Side::default());
        draw.key.render_state.points = true;
        draw.key.shader.features |= Features::SNAP_TO_PIXEL | Features::SIZED_POINTS;
        self.renew_raster_uniform(gl, draw);
    }

    fn derive_image(&mut self, gl: &View, draw: &mut DrawState, shape: Shape) {
        self.derive_faceless(gl, draw, Side::of_shape(shape));
        let (shader, varyings) = (&mut draw.key.shader, self.extra_varyings(gl));
        shader.features &= FRAGMENT_FEATURES;
        shader.features.set(Features::FOG_FROM_COORD, varyings.contains(Attribute::FOG_COORD));
        (shader.light_kinds, shader.tracked, shader.clipping, shader.vertex_program) = (0, 0, None, None);
        shader.depth_clamp = None;
        shader.units.drop_vertex_stage();
        draw.samplers.retain(|binding| binding.slot < FIRST_VERTEX_SLOT);
        let coordinates = set_bits(self.derived.coordinate_units).map(Attribute::tex_coord);
        draw.key.inputs =
            coordinates.fold(rectangle_inputs(gl, shape).union(varyings), |inputs, each| inputs.with(each));
        draw.uniforms[Uniform::Lights as usize] = 0;
        // The device would clamp an image's own depths to the range.
        let depths = if shape == Shape::DepthImage { DepthMapping::default() } else { self.derived.image_depths };
        self.resolve_window_space(gl, draw, depths);
    }
}
