//! Lighting of one side of a vertex (sections 2.14.1 and 2.14.5). shaders/lighting.wgsl does the same on the device.

use glam::{Vec3, Vec3A, Vec4};
use smallvec::SmallVec;

use crate::gl::component::saturate4;
use crate::gl::enums::ColorControl;
use crate::gl::limits::LIGHTS;
use crate::state::{LightSource, Lighting, Material, State};

/// A distance whose square is still finite, so that a zero attenuation factor cancels it.
const FARTHEST: f32 = 1e19;

/// A light, with what is the same for every vertex worked out.
struct Light<'a> {
    source: &'a LightSource,
    position_or_direction: Vec3A,
    /// The unit direction and the cosine of the cutoff, if it is a spot.
    cone: Option<(Vec3A, f32)>,
}

/// The lights that are enabled.
pub struct Lights<'a> {
    lighting: &'a Lighting,
    each: SmallVec<[Light<'a>; LIGHTS]>,
}

impl<'a> Lights<'a> {
    pub fn new(state: &'a State) -> Self {
        let light = |source: &'a LightSource| Light {
            source,
            position_or_direction: source.position_or_direction().into(),
            cone: source.is_spot().then(|| (source.spot_direction.normalize_or_zero().into(), source.cutoff_cosine())),
        };
        Self { lighting: &state.lighting, each: state.enabled_lights().map(light).collect() }
    }

    /// The weights of a light's ambient, diffuse and specular colours. With no shininess, the last is not worked out.
    #[inline]
    fn weights(&self, light: &Light, shininess: Option<f32>, position: Vec3A, normal: Vec3A) -> [f32; 3] {
        let source = light.source;
        let mut to_light = light.position_or_direction;
        let mut strength = 1.0;
        if source.is_positional() {
            let distance = to_light.distance(position).min(FARTHEST);
            to_light = (to_light - position).normalize_or_zero();
            strength = source.attenuation.dot(Vec3::new(1.0, distance, distance * distance)).recip();
        }
        if let Some((direction, cutoff_cosine)) = light.cone {
            let cosine = direction.dot(-to_light);
            strength *= if cosine >= cutoff_cosine { cosine.powf(source.spot_exponent) } else { 0.0 };
        }
        let facing = normal.dot(to_light).max(0.0);
        let highlight = shininess.filter(|_| facing > 0.0).map_or(0.0, |shininess| {
            let to_viewer = if self.lighting.local_viewer { -position.normalize_or_zero() } else { Vec3A::Z };
            strength * normal.dot((to_light + to_viewer).normalize_or_zero()).max(0.0).powf(shininess)
        });
        [strength, strength * facing, highlight]
    }

    /// The primary and the secondary colour.
    pub fn colors(&self, material: &Material, eye: Vec4, normal: Vec3A) -> [Vec4; 2] {
        let ([ambient, diffuse, specular, emission], position) = (material.colors, position(eye));
        let mut primary = emission + ambient * self.lighting.ambient;
        let mut secondary = Vec4::ZERO;
        for light @ Light { source, .. } in &self.each {
            let is_shiny = Vec3A::from_vec4(source.specular * specular) != Vec3A::ZERO;
            let [a, d, s] = self.weights(light, is_shiny.then_some(material.shininess), position, normal);
            primary += a * source.ambient * ambient + d * source.diffuse * diffuse;
            secondary += s * source.specular * specular;
        }
        if self.lighting.color_control == ColorControl::SingleColor {
            (primary, secondary) = (primary + secondary, Vec4::ZERO);
        }
        [primary.with_w(diffuse.w), secondary.with_w(1.0)].map(saturate4)
    }

    /// The colour index, in the form of [`Self::colors`].
    pub fn index(&self, material: &Material, eye: Vec4, normal: Vec3A) -> [Vec4; 2] {
        let intensity = |color: Vec4| color.dot(Vec4::new(0.30, 0.59, 0.11, 0.0));
        let (mut diffuse, mut specular, position) = (0.0, 0.0f32, position(eye));
        for light in &self.each {
            let [_, d, s] = self.weights(light, Some(material.shininess), position, normal);
            diffuse += d * intensity(light.source.diffuse);
            specular += s * intensity(light.source.specular);
        }
        let specular = specular.min(1.0);
        let [ambient_index, diffuse_index, specular_index] = material.color_indexes.to_array();
        let index = ambient_index
            + diffuse * (1.0 - specular) * (diffuse_index - ambient_index)
            + specular * (specular_index - ambient_index);
        [Vec4::W.with_x(index.min(specular_index)), Vec4::W]
    }
}

fn position(eye: Vec4) -> Vec3A {
    Vec3A::from_vec4(eye) / if eye.w == 0.0 { 1.0 } else { eye.w }
}
