//! What a program's parameters are bound to, and their values.

use glam::{Mat4, Vec3, Vec4};

use crate::gl::enums::MatrixMode;
use crate::state::{Material, Materials, Matrices, State, inverse};

/// The state that parameters may read.
pub struct Environment<'a> {
    pub state: &'a State,
    pub matrices: &'a Matrices,
    pub materials: Materials,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LightProperty {
    Color(usize),
    Position,
    Attenuation,
    SpotDirection,
    Half,
}

/// A `side` is 0 for the front, and a `color` is an index into [`Material::colors`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binding {
    Constant(Vec4),
    Env(usize),
    Local(usize),
    MaterialColor {
        side: usize,
        color: usize,
    },
    Shininess {
        side: usize,
    },
    Light(usize, LightProperty),
    SceneAmbient,
    SceneColor {
        side: usize,
    },
    LightProduct {
        light: usize,
        side: usize,
        color: usize,
    },
    TexGenPlane {
        unit: usize,
        coord: usize,
        eye: bool,
    },
    TexEnvColor(usize),
    FogColor,
    FogParameters,
    ClipPlane(usize),
    PointSize,
    PointAttenuation,
    DepthRange,
    /// With no `stack`, the product of projection and modelview.
    MatrixRow {
        stack: Option<(MatrixMode, usize)>,
        inverted: bool,
        transposed: bool,
        row: usize,
    },
}

impl Binding {
    pub fn follows_matrices(&self) -> bool {
        matches!(self, Self::MatrixRow { .. })
    }

    pub fn follows_materials(&self) -> bool {
        matches!(
            self,
            Self::MaterialColor { .. } | Self::Shininess { .. } | Self::SceneColor { .. } | Self::LightProduct { .. }
        )
    }

    pub fn value(&self, environment: &Environment, [env, local]: [&[Vec4]; 2]) -> Vec4 {
        let Environment { state, matrices, materials } = environment;
        let light_color = |light: usize, color: usize| {
            let light = &state.lighting.lights[light];
            [light.ambient, light.diffuse, light.specular][color]
        };
        match *self {
            Self::Constant(value) => value,
            Self::Env(index) => env[index],
            Self::Local(index) => local[index],
            Self::MaterialColor { side, color } => materials[side].colors[color],
            Self::Shininess { side } => Vec4::W.with_x(materials[side].shininess),
            Self::Light(index, property) => {
                let light = &state.lighting.lights[index];
                match property {
                    LightProperty::Color(color) => light_color(index, color),
                    LightProperty::Position => light.position,
                    LightProperty::Attenuation => light.attenuation.extend(light.spot_exponent),
                    LightProperty::SpotDirection => light.spot_direction.extend(light.spot_cutoff.to_radians().cos()),
                    LightProperty::Half => {
                        (light.position.truncate().normalize_or_zero() + Vec3::Z).normalize_or_zero().extend(1.0)
                    }
                }
            }
            Self::SceneAmbient => state.lighting.ambient,
            Self::SceneColor { side } => {
                let colors = materials[side].colors;
                (colors[Material::EMISSION] + state.lighting.ambient * colors[Material::AMBIENT])
                    .with_w(colors[Material::DIFFUSE].w)
            }
            Self::LightProduct { light, side, color } => {
                light_color(light, color).with_w(1.0) * materials[side].colors[color]
            }
            Self::TexGenPlane { unit, coord, eye } => {
                let tex_gen = &state.texturing.units[unit].tex_gen[coord];
                if eye { tex_gen.eye_plane } else { tex_gen.object_plane }
            }
            Self::TexEnvColor(unit) => state.constant_color(state.texturing.units[unit].color, false),
            Self::FogColor => state.constant_color(state.fog.color, false),
            Self::FogParameters => Vec4::new(state.fog.density, state.fog.start, state.fog.end, state.fog.scale()),
            Self::ClipPlane(plane) => state.transform.clip_planes[plane],
            Self::PointSize => {
                Vec4::new(state.point.size, state.point.min_size, state.point.max_size, state.point.fade_threshold)
            }
            Self::PointAttenuation => state.point.attenuation.extend(1.0),
            Self::DepthRange => {
                let [near, far] = state.viewport.depth_range.map(|depth| depth as f32);
                Vec4::new(near, far, far - near, 1.0)
            }
            Self::MatrixRow { stack, inverted, transposed, row } => {
                let matrix: Mat4 =
                    stack.map_or_else(|| matrices.clip_from_object(), |(mode, unit)| matrices.stack(mode, unit).top);
                let matrix = if inverted { inverse(matrix) } else { matrix };
                if transposed { matrix.col(row) } else { matrix.row(row) }
            }
        }
    }
}
