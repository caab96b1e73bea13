//! Brings the resolved state up to date with whatever is dirty.

use glam::Mat3A;

use super::engine::Dirty;
use super::engine::Engine;
use super::resolved::Route;
use super::shading;
use super::view::View;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::{Capability, FogSource, PolygonMode, ProgramTarget, RenderMode};
use crate::gl::fault::Outcome;
use crate::gpu::DrawState;
use crate::gpu::data::EyeTransform;
use crate::gpu::key::Features;
use crate::state::set_bits;

impl Engine {
    /// Makes room in the batch, and resolves the state for it. Fails if the state allows no drawing.
    #[inline]
    pub fn resolve(&mut self, gl: &View) -> Outcome {
        self.frame.make_room();
        if self.dirty.is_empty() && self.resolved.batch == self.frame.batch() {
            Ok(())
        } else {
            self.resolve_changes(gl)
        }
    }

    /// Points the frame at the buffers that are drawn to.
    pub fn resolve_target(&mut self, gl: &View) -> Outcome {
        // Another context may have resized the drawable, or changed a shared object, since the last batch.
        if self.dirty.contains(Dirty::TARGET) || self.resolved.batch != self.frame.batch() {
            self.dirty = Dirty::all();
            let (target, format) = gl.destination.draw_target(self.gpu(), gl.state)?;
            self.frame.set_target(target);
            (self.resolved.format, self.resolved.batch) = (format, self.frame.batch());
            self.dirty -= Dirty::TARGET;
        }
        Ok(())
    }

    fn resolve_changes(&mut self, gl: &View) -> Outcome {
        self.resolve_target(gl)?;
        // A program may read any state at all.
        if self.dirty.contains(Dirty::STATE)
            || self.resolved.vertex_program.is_some()
            || self.resolved.fragment_program.is_some()
        {
            self.dirty |= Dirty::STATE | Dirty::TEXTURES;
            self.resolved.vertex_program = gl.enabled_program(ProgramTarget::Vertex)?;
            self.resolved.fragment_program = gl.enabled_program(ProgramTarget::Fragment)?;
        }
        if self.dirty.contains(Dirty::TEXTURES) {
            self.resolve_textures(gl)?;
        }
        if self.dirty.contains(Dirty::STATE) {
            self.resolve_state(gl);
            self.dirty |= Dirty::TRANSFORM | Dirty::MATERIAL;
        }
        let features = self.resolved.base.key.shader.features;
        if self.dirty.contains(Dirty::TRANSFORM) {
            self.resolved.rows.clip = self.frame.add_clip_transform(gl.matrices.clip_from_object());
            self.resolved.rows.eye = if features.intersects(Features::USES_EYE | Features::USES_NORMAL) {
                self.add_eye_row(gl, features)
            } else {
                0
            };
        }
        if self.dirty.contains(Dirty::MATERIAL) {
            let is_lit = features.contains(Features::LIGHTING);
            self.resolved.rows.material =
                if is_lit { self.frame.add_materials(shading::material_row(&gl.state.lighting.materials)) } else { 0 };
        }
        self.dirty = Dirty::empty();
        Ok(())
    }

    fn add_eye_row(&mut self, gl: &View, features: Features) -> u16 {
        let normal = match features.contains(Features::USES_NORMAL) {
            true => gl.matrices.normal_matrix(gl.state.on(Capability::RescaleNormal)),
            false => Mat3A::ZERO,
        };
        let normal = [normal.x_axis, normal.y_axis, normal.z_axis].map(|column| column.extend(0.0));
        self.frame.add_eye_transform(EyeTransform { modelview: gl.matrices.modelview.top, normal })
    }

    #[inline(never)]
    fn resolve_state(&mut self, gl: &View) {
        let mut base =
            DrawState { counter: gl.query.as_ref().map(|(_, counter)| counter.clone()), ..DrawState::default() };
        self.resolve_units(gl, &mut base);
        self.resolve_shading(gl, &mut base);
        self.resolve_fixed_stages(gl, &mut base);
        self.resolved.culls_early =
            base.key.fixed.cull.is_some() && self.resolved.vertex_program.is_none() && self.gpu().tuning.culls_early;
        self.resolved.base = base;
        self.resolved.variants.iter_mut().for_each(|variant| *variant = None);
        let (on_host, on_device) = (self.host_inputs(gl), self.resolved.base.key.inputs);
        self.resolved.routes =
            self.routes(gl).map(|route| (route, if route == Route::Host { on_host } else { on_device }));
    }

    pub(super) fn is_multisampled(&self, gl: &View) -> bool {
        self.frame.target().samples() > 1 && gl.state.on(Capability::Multisample)
    }

    /// For points, lines and polygons.
    fn routes(&self, gl: &View) -> [Route; 3] {
        let (state, base, target) = (gl.state, &self.resolved.base, self.frame.target());
        if gl.render_mode != RenderMode::Render {
            return [Route::Host; 3];
        }
        if target.colors.is_empty() && target.depth_stencil.is_none() || gl.state.scissored(target.size).is_empty() {
            return [Route::Nowhere; 3];
        }
        let program = self.resolved.vertex_program.as_ref();
        // A logic op needs each primitive's bounds. A program with all 16 attributes leaves no input for the rows.
        let lacks_rows =
            program.is_some_and(|program| program.code.position_invariant && program.shader.0.rows_location.is_none());
        let lacks_clipping = base.key.shader.clipped && (program.is_some() || !self.gpu().can_clip());
        let needs_host = gl.indexed || base.key.shader.logic_op.is_some() || lacks_rows || lacks_clipping;
        let route = |needs_more: bool| match () {
            () if needs_host || needs_more => Route::Host,
            () if base.scissor.is_empty() => Route::Nowhere,
            () => Route::Device,
        };

        let varies =
            if program.is_some() { state.on(Capability::VertexProgramPointSize) } else { state.point.is_attenuated() };
        let is_one_pixel = !varies && state.point.clamp(state.point.size) < 1.5 && target.samples() == 1;
        let points = route(
            !is_one_pixel
                || base.key.shader.clipped
                || state.on(Capability::PointSmooth)
                || state.on(Capability::PointSprite),
        );

        let is_outlined = (0..2).any(|side| !state.culls(side) && state.polygon.modes[side] != PolygonMode::Fill);
        let is_smooth = state.on(Capability::PolygonSmooth) && !self.is_multisampled(gl);
        let polygons = if state.culls(0) && state.culls(1) {
            Route::Nowhere
        } else {
            route(is_outlined || is_smooth || self.stencil_differs_by_side(gl))
        };
        [points, Route::Host, polygons]
    }

    /// What the vertex pipeline on the CPU reads.
    fn host_inputs(&self, gl: &View) -> Layout {
        let state = &gl.state;
        let inputs = self.resolved.base.key.inputs.with_if(
            state.polygon.modes != [PolygonMode::Fill; 2] || state.on(Capability::PolygonSmooth),
            Attribute::EDGE_FLAG,
        );
        if self.resolved.vertex_program.is_some() {
            return inputs;
        }
        let units = if gl.render_mode == RenderMode::Feedback { 1 } else { self.resolved.coordinate_units };
        let generates = set_bits(units).any(|unit| state.texturing.units[unit].generated().next().is_some());
        set_bits(units)
            .fold(inputs, |inputs, unit| inputs.with(Attribute::tex_coord(unit)))
            .with(if gl.indexed { Attribute::INDEX } else { Attribute::COLOR })
            .with_if(generates, Attribute::NORMAL)
            .with_if(state.fog.source == FogSource::FogCoord, Attribute::FOG_COORD)
    }
}
