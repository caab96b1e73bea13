//! Brings the resolved state up to date with whatever is dirty.

use glam::Mat3A;

use super::derived::DerivedKey;
use super::resolved::Textures;
use super::shading::material_row;
use crate::draw::engine::{Dirty, Engine};
use crate::draw::view::View;
use crate::gl::enums::Capability;
use crate::gpu::DrawState;
use crate::gpu::data::EyeTransform;
use crate::gpu::key::{Features, Reflection};

impl Engine {
    /// `textures` are those that the draw samples. They matter only if more than rows and parameters is dirty.
    #[inline]
    pub(in crate::draw) fn resolve(&mut self, gl: &View, textures: &Textures) {
        self.resolve_parameters();
        if self.dirty.intersects(Dirty::STATE | Dirty::STATE_KEY | Dirty::TEXTURES) {
            self.resolve_derived_state(gl, textures);
            self.bind_textures(textures);
        }
        let features = self.derived.base.key.shader.features;
        let reflection = self.resolved.reflection;
        if self.dirty.contains(Dirty::TRANSFORM) {
            self.resolved.rows.clip = self.batcher.add_clip_transform(gl.matrices.clip_from_object());
            self.resolved.rows.eye = if features.intersects(Features::USES_EYE | Features::USES_NORMAL) {
                self.add_eye_row(gl, features)
            } else {
                0
            };
        }
        if self.dirty.contains(Dirty::MATERIAL) {
            self.resolved.rows.material = if features.contains(Features::LIGHTING) {
                self.batcher.add_materials(material_row(&gl.state.lighting.materials, gl.indexed))
            } else if reflection.contains(Reflection::READS_MATERIAL_ROW) {
                self.batcher.add_materials(material_row(&gl.environment().materials, false))
            } else {
                0
            };
        }
        // `glColor` marks nothing, so a program whose materials follow it looks again for each draw.
        let follows_color = reflection.reads_materials() && gl.state.on(Capability::ColorMaterial);
        self.dirty = if follows_color { Dirty::MATERIAL } else { Dirty::empty() };
    }

    fn add_eye_row(&mut self, gl: &View, features: Features) -> u16 {
        let normal = match features.contains(Features::USES_NORMAL) {
            true => gl
                .matrices
                .normal_matrix(gl.state.on(Capability::RescaleNormal) && self.resolved.vertex_program.is_none()),
            false => Mat3A::ZERO,
        };
        let normal = [normal.x_axis, normal.y_axis, normal.z_axis].map(|column| column.extend(0.0));
        self.batcher.add_eye_transform(EyeTransform { modelview: gl.matrices.modelview.top, normal })
    }

    /// Finds the derived state for the state key, the programs and the textures, from the cache if nothing else has changed.
    #[inline(never)]
    fn resolve_derived_state(&mut self, gl: &View, textures: &Textures) {
        let programs = [&self.resolved.vertex_program, &self.resolved.fragment_program];
        let programs = programs.map(|program| program.as_ref().map(|program| &program.shader));
        let key = DerivedKey { state: gl.state.key(), programs, textures };
        let may_reuse = !self.dirty.contains(Dirty::STATE);
        if may_reuse && self.derived.matches(&key) {
            return;
        }
        self.dirty |= Dirty::TRANSFORM | Dirty::MATERIAL;
        if !may_reuse || !self.batcher.merging {
            self.derived_cache.clear();
        } else if self.derived_cache.exchange(&mut self.derived, &key) {
            return;
        }
        (self.derived.state_key, self.derived.textures) = (Some(key.state), textures.clone());
        self.resolve_state(gl);
    }

    #[inline(never)]
    fn resolve_state(&mut self, gl: &View) {
        let mut base = DrawState { query: gl.query.as_ref().map(|(_, query)| query.clone()), ..DrawState::default() };
        let keeps_primary = self.resolve_units(gl, &mut base);
        self.resolve_shading(gl, &mut base, keeps_primary);
        self.resolve_render_state(gl, &mut base);
        self.derived.culls_early = base.key.render_state.cull.is_some()
            && self.resolved.vertex_program.is_none()
            && self.gpu().tuning.culls_early;
        self.derived.base = base;
        self.derived.variants.iter_mut().for_each(|variant| *variant = None);
        self.derived.outline = self.outline(gl);
        self.derived.paths = self.paths(gl);
    }

    pub(in crate::draw) fn is_multisampled(&self, gl: &View) -> bool {
        self.batcher.target().samples() > 1 && gl.state.on(Capability::Multisample)
    }
}
