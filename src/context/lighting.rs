//! Lights, materials and fog (sections 2.14 and 3.10).

use glam::{Vec3, Vec4};

use super::Context;
use crate::gl::Command;
use crate::gl::attribute::Attribute;
use crate::gl::enums::ProvokingVertex;
use crate::gl::enums::{Capability, ColorMaterial, Face, Light, ShadeModel};
use crate::gl::fault::{GlError, InvalidEnum, InvalidValue, Outcome, accept, require};
use crate::gl::params::{FogParam, LightModelParam, LightParam, LightQuery, MaterialParam, MaterialQuery};
use crate::gl::value::{ToValue, Value};
use crate::state::{Material, Materials};

fn exponent(value: f32) -> Outcome<f32> {
    require((0.0..=128.0).contains(&value), InvalidValue, "the exponent is outside 0 to 128").map(|()| value)
}

pub(super) fn not_negative(value: f32) -> Outcome<f32> {
    require(value >= 0.0, InvalidValue, "the value is negative").map(|()| value)
}

impl Context {
    /// Sets a property of a light. The present modelview matrix fixes a position or direction in eye coordinates.
    #[doc(alias = "glLightf", alias = "glLightfv")]
    pub fn light(&mut self, light: Light, param: LightParam) {
        self.command(Command::Light, move |gl| {
            let mut source = gl.state.lighting.lights[light as usize];
            let modelview = gl.matrices.modelview.top;
            match param {
                LightParam::Ambient(color) => source.ambient = color.into(),
                LightParam::Diffuse(color) => source.diffuse = color.into(),
                LightParam::Specular(color) => source.specular = color.into(),
                LightParam::Position(position) => source.position = modelview * Vec4::from(position),
                LightParam::SpotDirection(direction) => {
                    source.spot_direction = (modelview * Vec3::from(direction).extend(0.0)).truncate()
                }
                LightParam::SpotExponent(value) => source.spot_exponent = exponent(value)?,
                LightParam::SpotCutoff(degrees) => {
                    require(
                        (0.0..=90.0).contains(&degrees) || degrees == 180.0,
                        InvalidValue,
                        "a cutoff is 0 to 90, or 180",
                    )?;
                    source.spot_cutoff = degrees;
                }
                LightParam::ConstantAttenuation(value) => source.attenuation.x = not_negative(value)?,
                LightParam::LinearAttenuation(value) => source.attenuation.y = not_negative(value)?,
                LightParam::QuadraticAttenuation(value) => source.attenuation.z = not_negative(value)?,
            }
            gl.set(|state| &mut state.lighting.lights[light as usize], source)
        });
    }

    /// A property of a light.
    #[doc(alias = "glGetLightfv")]
    pub fn get_light(&mut self, light: Light, query: LightQuery) -> Result<Value, GlError> {
        self.query(Command::GetLight, |gl| {
            let source = &gl.state.lighting.lights[light as usize];
            Ok(match query {
                LightQuery::Ambient => Value::normalized(source.ambient),
                LightQuery::Diffuse => Value::normalized(source.diffuse),
                LightQuery::Specular => Value::normalized(source.specular),
                LightQuery::Position => source.position.to_value(),
                LightQuery::SpotDirection => source.spot_direction.to_value(),
                LightQuery::SpotExponent => source.spot_exponent.to_value(),
                LightQuery::SpotCutoff => source.spot_cutoff.to_value(),
                LightQuery::ConstantAttenuation => source.attenuation.x.to_value(),
                LightQuery::LinearAttenuation => source.attenuation.y.to_value(),
                LightQuery::QuadraticAttenuation => source.attenuation.z.to_value(),
            })
        })
    }

    /// Sets a property of the lighting model.
    #[doc(alias = "glLightModeli", alias = "glLightModelfv")]
    pub fn light_model(&mut self, param: LightModelParam) {
        self.command(Command::LightModel, move |gl| match param {
            LightModelParam::Ambient(color) => gl.set(|state| &mut state.lighting.ambient, color.into()),
            LightModelParam::LocalViewer(on) => gl.set(|state| &mut state.lighting.local_viewer, on),
            LightModelParam::TwoSide(on) => gl.set(|state| &mut state.lighting.two_side, on),
            LightModelParam::ColorControl(control) => gl.set(|state| &mut state.lighting.color_control, control),
        });
    }

    /// Sets a property of the material of one side or both. It may change between the vertices of a block.
    #[doc(alias = "glMaterialf", alias = "glMaterialfv")]
    pub fn material(&mut self, face: Face, param: MaterialParam) {
        self.command(Command::Material, move |gl| {
            let old = gl.state.lighting.materials;
            let mut new = old;
            for material in &mut new[face.sides()] {
                match param {
                    MaterialParam::Ambient(color) => material.colors[Material::AMBIENT] = color.into(),
                    MaterialParam::Diffuse(color) => material.colors[Material::DIFFUSE] = color.into(),
                    MaterialParam::AmbientAndDiffuse(color) => material.colors[..=Material::DIFFUSE].fill(color.into()),
                    MaterialParam::Specular(color) => material.colors[Material::SPECULAR] = color.into(),
                    MaterialParam::Emission(color) => material.colors[Material::EMISSION] = color.into(),
                    MaterialParam::Shininess(value) => material.shininess = exponent(value)?,
                    MaterialParam::ColorIndexes(indexes) => material.color_indexes = indexes.into(),
                }
            }
            if gl.block.is_open && gl.shaders.has_vertex_shader() {
                // Section 2.14.2: a vertex shader need not see it until the block has ended.
                (gl.state.lighting.materials, gl.has_late_materials) = (new, true);
            } else if new != old {
                if gl.block.is_open && gl.state.on(Capability::Lighting) {
                    gl.block.change_material(old, new);
                }
                gl.set_materials(new);
            }
            Ok(())
        });
    }

    fn set_materials(&mut self, materials: Materials) {
        self.state.lighting.materials = materials;
        self.engine.mark_materials_dirty(&materials);
    }

    fn materials(&self) -> Materials {
        self.state.materials(self.current[Attribute::COLOR])
    }

    /// Stores the tracked colours, before something changes which those are.
    pub(super) fn settle_color_material(&mut self) {
        self.set_materials(self.materials());
    }

    /// A property of the front or the back material.
    #[doc(alias = "glGetMaterialfv")]
    pub fn get_material(&mut self, face: Face, query: MaterialQuery) -> Result<Value, GlError> {
        self.query(Command::GetMaterial, |gl| {
            accept(face != Face::FrontAndBack, face, "only one side can be queried")?;
            let material = gl.materials()[face.sides().start];
            Ok(match query {
                MaterialQuery::Ambient => Value::normalized(material.colors[Material::AMBIENT]),
                MaterialQuery::Diffuse => Value::normalized(material.colors[Material::DIFFUSE]),
                MaterialQuery::Specular => Value::normalized(material.colors[Material::SPECULAR]),
                MaterialQuery::Emission => Value::normalized(material.colors[Material::EMISSION]),
                MaterialQuery::Shininess => material.shininess.to_value(),
                MaterialQuery::ColorIndexes => material.color_indexes.to_value(),
                MaterialQuery::AmbientAndDiffuse => return Err(InvalidEnum.because("only one colour can be queried")),
            })
        })
    }

    /// Chooses the material colours that follow the current colour while [`Capability::ColorMaterial`] is on.
    #[doc(alias = "glColorMaterial")]
    pub fn color_material(&mut self, face: Face, colors: ColorMaterial) {
        self.command(Command::ColorMaterial, move |gl| {
            gl.settle_color_material();
            gl.set(|state| &mut state.lighting.color_material_face, face)?;
            gl.set(|state| &mut state.lighting.color_material, colors)
        });
    }

    /// Chooses between smooth and flat shading.
    #[doc(alias = "glShadeModel")]
    pub fn shade_model(&mut self, model: ShadeModel) {
        self.command(Command::ShadeModel, move |gl| gl.set_keyed(|state| &mut state.lighting.shade_model, model));
    }

    /// Chooses the vertex that gives a flat line or triangle its colour, and its `flat` varyings.
    #[doc(alias = "glProvokingVertex")]
    pub fn provoking_vertex(&mut self, vertex: ProvokingVertex) {
        self.command(Command::ProvokingVertex, move |gl| gl.set(|state| &mut state.lighting.provoking_vertex, vertex));
    }

    /// Sets a property of fog.
    #[doc(alias = "glFogf", alias = "glFogi", alias = "glFogfv")]
    pub fn fog(&mut self, param: FogParam) {
        self.command(Command::Fog, move |gl| match param {
            FogParam::Mode(mode) => gl.set(|state| &mut state.fog.mode, mode),
            FogParam::Density(density) => gl.set(|state| &mut state.fog.density, not_negative(density)?),
            FogParam::Start(start) => gl.set(|state| &mut state.fog.start, start),
            FogParam::End(end) => gl.set(|state| &mut state.fog.end, end),
            FogParam::Index(index) => gl.set(|state| &mut state.fog.index, index),
            FogParam::Color(color) => gl.set(|state| &mut state.fog.color, color.into()),
            FogParam::CoordSrc(source) => gl.set(|state| &mut state.fog.source, source),
            FogParam::DistanceMode(mode) => gl.set(|state| &mut state.fog.distance, mode),
        });
    }
}
