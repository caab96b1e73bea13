//! Lighting of one side of a vertex (sections 2.14.1 and 2.14.5). shaders/lighting.wgsl does the same on the device.

use glam::{Vec3, Vec4};

use crate::gl::component::saturate4;
use crate::gl::enums::ColorControl;
use crate::state::{LightSource, Material, State};

/// A distance whose square is still finite, so that a zero attenuation factor cancels it.
const FARTHEST: f32 = 1e19;

/// The weights of a light's ambient, diffuse and specular colours. With no shininess, the last is not worked out.
fn weights(state: &State, light: &LightSource, shininess: Option<f32>, eye: Vec4, normal: Vec3) -> [f32; 3] {
    let position = eye.truncate() / if eye.w == 0.0 { 1.0 } else { eye.w };
    let (mut to_light, mut strength) = (light.place(), 1.0);
    if light.is_positional() {
        let distance = to_light.distance(position).min(FARTHEST);
        to_light = (to_light - position).normalize_or_zero();
        strength = light.attenuation.dot(Vec3::new(1.0, distance, distance * distance)).recip();
    }
    if light.is_spot() {
        let cosine = light.spot_direction.normalize_or_zero().dot(-to_light);
        strength *= if cosine >= light.cutoff_cosine() { cosine.powf(light.spot_exponent) } else { 0.0 };
    }
    let facing = normal.dot(to_light).max(0.0);
    let to_viewer = if state.lighting.local_viewer { -position.normalize_or_zero() } else { Vec3::Z };
    let highlight = |shininess| normal.dot((to_light + to_viewer).normalize_or_zero()).max(0.0).powf(shininess);
    [strength, strength * facing, shininess.filter(|_| facing > 0.0).map_or(0.0, |power| strength * highlight(power))]
}

/// The primary and the secondary colour.
pub fn colors(state: &State, material: &Material, eye: Vec4, normal: Vec3) -> [Vec4; 2] {
    let [ambient, diffuse, specular, emission] = material.colors;
    let (mut primary, mut secondary) = (emission + ambient * state.lighting.ambient, Vec4::ZERO);
    for light in state.enabled_lights() {
        let is_shiny = (light.specular * specular).truncate() != Vec3::ZERO;
        let [a, d, s] = weights(state, light, is_shiny.then_some(material.shininess), eye, normal);
        primary += a * light.ambient * ambient + d * light.diffuse * diffuse;
        secondary += s * light.specular * specular;
    }
    if state.lighting.color_control == ColorControl::SingleColor {
        (primary, secondary) = (primary + secondary, Vec4::ZERO);
    }
    [primary.with_w(diffuse.w), secondary.with_w(1.0)].map(saturate4)
}

/// The colour index, in the form of [`colors`].
pub fn index(state: &State, material: &Material, eye: Vec4, normal: Vec3) -> [Vec4; 2] {
    let intensity = |color: Vec4| color.dot(Vec4::new(0.30, 0.59, 0.11, 0.0));
    let (mut diffuse, mut specular) = (0.0, 0.0f32);
    for light in state.enabled_lights() {
        let [_, d, s] = weights(state, light, Some(material.shininess), eye, normal);
        diffuse += d * intensity(light.diffuse);
        specular += s * intensity(light.specular);
    }
    let (specular, [ambient_index, diffuse_index, specular_index]) =
        (specular.min(1.0), material.color_indexes.to_array());
    let index = ambient_index
        + diffuse * (1.0 - specular) * (diffuse_index - ambient_index)
        + specular * (specular_index - ambient_index);
    [Vec4::W.with_x(index.min(specular_index)), Vec4::W]
}
