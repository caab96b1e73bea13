//! Resolves lighting, fog, clip planes and the programs into the shader's key and uniforms.

use bytemuck::Zeroable;
use glam::{Vec3, Vec4};

use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::{Capability, ColorControl, FogDistance, FogSource, ProvokingVertex, ShadeModel};
use crate::gpu::DrawState;
use crate::gpu::data::{self, Uniform};
use crate::gpu::key::{Clipping, Features, Reflection, pack_light};
use crate::state::{Material, Materials};

/// In colour-index mode, a material's indices take the place of its colours.
pub fn material_row(materials: &Materials, indexed: bool) -> [data::Material; 2] {
    materials.map(|Material { colors: [ambient, diffuse, specular, emission], shininess, color_indexes }| {
        let [ambient, diffuse, specular] =
            if indexed { color_indexes.to_array().map(Vec4::splat) } else { [ambient, diffuse, specular] };
        data::Material { ambient, diffuse, specular, emission, shininess: Vec4::splat(shininess) }
    })
}

impl Engine {
    /// The fragment stage's inputs besides the primary colour and the texture coordinates.
    pub(in crate::draw) fn extra_varyings(&self, gl: &View) -> Layout {
        match &self.resolved.fragment_program {
            Some(program) => {
                let read = program.shader.inputs.with_if(program.shader.fog.is_some(), Attribute::FOG_COORD);
                read.intersect(Layout::EMPTY.with(Attribute::SECONDARY_COLOR).with(Attribute::FOG_COORD))
            }
            None if !self.colors_matter(gl) => Layout::EMPTY,
            None => Layout::EMPTY
                .with_if(self.sums_colors(gl), Attribute::SECONDARY_COLOR)
                .with_if(gl.state.on(Capability::Fog), Attribute::FOG_COORD),
        }
    }

    /// Section 3.9. Lighting decides for itself, since without a separate specular colour its secondary one is zero.
    fn sums_colors(&self, gl: &View) -> bool {
        match gl.state.on(Capability::Lighting) && self.resolved.vertex_program.is_none() {
            _ if gl.indexed => false,
            true => gl.state.lighting.color_control == ColorControl::SeparateSpecularColor,
            false => gl.state.on(Capability::ColorSum),
        }
    }

    /// Resolves lighting, fog, clipping and the programs. An attribute that cannot affect a fragment's colour is left
    /// out of the shader's inputs, since programs leave stale arrays enabled.
    ///
    /// `keeps_primary` says whether the primary colour survives the texture environment.
    pub(in crate::draw) fn resolve_shading(&mut self, gl: &View, draw: &mut DrawState, keeps_primary: bool) {
        let (state, resolved, varyings) = (gl.state, &self.resolved, self.extra_varyings(gl));
        let (shader, program) = (&mut draw.key.shader, resolved.vertex_program.as_ref());
        shader.features.set(Features::INDEXED, gl.indexed);
        let has_primary = match &resolved.fragment_program {
            Some(program) => program.shader.inputs.contains(Attribute::COLOR),
            None => keeps_primary && self.colors_matter(gl),
        };
        let has_colors = has_primary || varyings.contains(Attribute::SECONDARY_COLOR);
        shader.features.set(Features::FLAT, has_colors && state.lighting.shade_model == ShadeModel::Flat);
        let is_flat = shader.features.contains(Features::FLAT)
            || resolved.fragment_program.iter().any(|it| it.shader.has_flat_varyings());
        shader
            .features
            .set(Features::FIRST_PROVOKES, is_flat && state.lighting.provoking_vertex == ProvokingVertex::First);
        shader.features.set(
            Features::UNCLAMPED_VERTICES,
            has_colors && !state.lighting.clamps_vertices.applies(self.has_floats()),
        );
        let shows_backs = has_colors && !state.culls(1);
        shader.features.set(Features::TWO_SIDED, shows_backs && state.is_two_sided(program.is_some()));
        let has = |reflection| program.is_none_or(|program| program.shader.has(reflection));
        let is_clipped = has(Reflection::IS_CLIPPED) && state.enabled_clip_planes().next().is_some();
        let by = |is_able| if is_able { Clipping::Device } else { Clipping::Fragments };
        shader.clipping = is_clipped.then(|| by(self.gpu().limits.clips_exactly));
        shader.depth_clamp = state.on(Capability::DepthClamp).then(|| by(self.gpu().can_clamp_depth()));
        if is_clipped && has(Reflection::HAS_FIXED_POSITION) || program.is_none() && state.point.is_attenuated() {
            shader.features |= Features::USES_EYE;
        }

        if let Some(program) = &resolved.fragment_program {
            (shader.fragment_program, shader.fog) = (Some(program.shader.clone()), program.shader.fog);
        } else {
            shader.fog = varyings.contains(Attribute::FOG_COORD).then_some(state.fog.mode);
            shader.features.set(Features::COLOR_SUM, varyings.contains(Attribute::SECONDARY_COLOR));
        }

        if let Some(program) = program {
            shader.vertex_program = Some(program.shader.clone());
            shader.features |= program.shader.features;
            draw.key.inputs = program.shader.inputs.with(Attribute::POSITION);
            return;
        }
        let has_fog_coord = varyings.contains(Attribute::FOG_COORD) && state.fog.source == FogSource::FogCoord;
        if varyings.contains(Attribute::FOG_COORD) {
            shader.features |= match state.fog.distance {
                _ if has_fog_coord => Features::FOG_FROM_COORD,
                FogDistance::EyePlaneAbsolute => Features::USES_EYE,
                FogDistance::EyePlane => Features::USES_EYE | Features::SIGNED_FOG,
                FogDistance::EyeRadial => Features::USES_EYE | Features::RADIAL_FOG,
            };
        }
        let is_lit = has_colors && state.on(Capability::Lighting);
        let reads_color = if is_lit { state.on(Capability::ColorMaterial) } else { has_primary };
        if is_lit {
            self.resolve_lights(gl, draw);
        }
        let features = &mut draw.key.shader.features;
        features
            .set(Features::NORMALIZE, features.contains(Features::USES_NORMAL) && gl.state.on(Capability::Normalize));
        draw.key.inputs = (draw.key.inputs.with(Attribute::POSITION))
            .with_if(features.contains(Features::USES_NORMAL), Attribute::NORMAL)
            .with_if(!gl.indexed && reads_color, Attribute::COLOR)
            .with_if(gl.indexed && !is_lit, Attribute::INDEX)
            .with_if(!is_lit && varyings.contains(Attribute::SECONDARY_COLOR), Attribute::SECONDARY_COLOR)
            .with_if(has_fog_coord, Attribute::FOG_COORD);
    }

    fn resolve_lights(&mut self, gl: &View, draw: &mut DrawState) {
        let lighting = &gl.state.lighting;
        let shader = &mut draw.key.shader;
        let tracked = gl.state.tracked();
        let mut block = data::Lights { scene_ambient: lighting.ambient, ..Zeroable::zeroed() };
        let mut has_specular = false;
        for (index, light) in gl.state.enabled_lights().enumerate() {
            shader.light_kinds |= pack_light(index, light.is_positional(), light.is_spot());
            if light.is_positional() {
                shader.features |= Features::USES_EYE;
            }
            has_specular |= light.specular.truncate() != Vec3::ZERO;
            block.sources[index] = data::Light {
                ambient: light.ambient,
                diffuse: light.diffuse,
                specular: light.specular,
                position_or_direction: light.position_or_direction(),
                spot_exponent: light.spot_exponent,
                spot_direction: light.spot_direction.normalize_or_zero(),
                spot_cutoff_cosine: if light.is_spot() { light.cutoff_cosine() } else { -1.0 },
                attenuation: Vec4::from((light.attenuation, 0.0)),
            };
        }
        shader.features |= Features::LIGHTING | Features::USES_NORMAL;
        shader.tracked = if gl.indexed { 0 } else { tracked.0 };
        if has_specular
            && (gl.indexed
                || self.resolved.has_seen_specular
                || (0..2).any(|side| tracked.contains(side, Material::SPECULAR)))
        {
            shader.features |= Features::SPECULAR;
            shader
                .features
                .set(Features::SEPARATE_SPECULAR, lighting.color_control == ColorControl::SeparateSpecularColor);
            if lighting.local_viewer {
                shader.features |= Features::LOCAL_VIEWER | Features::USES_EYE;
            }
        }
        draw.uniforms[Uniform::Lights as usize] = self.batcher.add_uniform(Uniform::Lights, &[block]);
    }
}
