//! The values of the built-in uniforms (section 7.5), in the order of their members in shaders/builtins.glsl.

use glam::Vec4;
use smallvec::SmallVec;

use crate::gl::enums::MatrixMode;
use crate::shader::{Binding, Environment, LightProperty};
use crate::state::{Material, inverse};

const LIGHT_COLORS: [usize; 3] = [Material::AMBIENT, Material::DIFFUSE, Material::SPECULAR];

/// Components of built-in uniforms. One element of any of them fits with no allocation.
pub type StateValues = SmallVec<[f32; 32]>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StateUniform {
    /// With no `stack`, the product of projection and modelview.
    Matrix {
        stack: Option<MatrixMode>,
        inverted: bool,
        transposed: bool,
    },
    NormalMatrix,
    NormalScale,
    ClipPlane,
    DepthRange,
    Point,
    Material {
        side: usize,
    },
    LightSource,
    LightModel,
    LightModelProduct {
        side: usize,
    },
    LightProduct {
        side: usize,
    },
    TextureEnvColor,
    Plane {
        coord: usize,
        eye: bool,
    },
    Fog,
}

impl StateUniform {
    pub fn named(name: &str) -> Option<Self> {
        let name = name.strip_prefix("gl_")?;
        let side = usize::from(name.starts_with("Back"));
        let coord = "STRQ".find(&name[name.len() - 1..]);
        let (inverted, transposed) = (name.contains("Inverse"), name.ends_with("Transpose"));
        let matrix = |stack| Self::Matrix { stack, inverted, transposed };
        let prefixes = ["Front", "Back"];
        let bare = prefixes.into_iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
        Some(match bare.trim_end_matches("Transpose").trim_end_matches("Inverse") {
            "ModelViewMatrix" => matrix(Some(MatrixMode::Modelview)),
            "ProjectionMatrix" => matrix(Some(MatrixMode::Projection)),
            "TextureMatrix" => matrix(Some(MatrixMode::Texture)),
            "ModelViewProjectionMatrix" => matrix(None),
            "NormalMatrix" => Self::NormalMatrix,
            "NormalScale" => Self::NormalScale,
            "ClipPlane" => Self::ClipPlane,
            "DepthRange" => Self::DepthRange,
            "Point" => Self::Point,
            "Material" => Self::Material { side },
            "LightSource" => Self::LightSource,
            "LightModel" => Self::LightModel,
            "LightModelProduct" => Self::LightModelProduct { side },
            "LightProduct" => Self::LightProduct { side },
            "TextureEnvColor" => Self::TextureEnvColor,
            "Fog" => Self::Fog,
            plane => Self::Plane { coord: coord.filter(|_| plane.contains("Plane"))?, eye: plane.starts_with("Eye") },
        })
    }

    /// Whether a vertex shader on the device takes it from each vertex's rows, so that a change does not end the draw.
    pub fn is_in_rows(self) -> bool {
        let is_plain = |stack| self == Self::Matrix { stack, inverted: false, transposed: false };
        is_plain(None)
            || is_plain(Some(MatrixMode::Modelview))
            || matches!(self, Self::NormalMatrix | Self::Material { .. })
    }

    pub fn follows_matrices(self) -> bool {
        matches!(self, Self::Matrix { .. } | Self::NormalMatrix | Self::NormalScale)
    }

    pub fn follows_materials(self) -> bool {
        matches!(self, Self::Material { .. } | Self::LightModelProduct { .. } | Self::LightProduct { .. })
    }

    /// Appends the components of the variable; or if it is an array, of the element `index`.
    pub fn append(self, index: usize, environment: &Environment, out: &mut StateValues) {
        let Environment { state, matrices, materials } = environment;
        let value = |binding: Binding| binding.value(environment, [&[], &[]]).to_array();
        match self {
            Self::Matrix { stack, inverted, transposed } => {
                let matrix = stack.map_or_else(|| matrices.clip_from_object(), |mode| matrices.stack(mode, index).top);
                let matrix = if inverted { inverse(matrix) } else { matrix };
                out.extend(if transposed { matrix.transpose() } else { matrix }.to_cols_array());
            }
            Self::NormalMatrix => out.extend(matrices.normal_matrix(false).to_cols_array()),
            Self::NormalScale => out.push(matrices.normal_matrix(false).z_axis.length_recip()),
            Self::ClipPlane => out.extend(value(Binding::ClipPlane(index))),
            Self::DepthRange => out.extend_from_slice(&value(Binding::DepthRange)[..3]),
            Self::Point => out.extend(value(Binding::PointSize).into_iter().chain(state.point.attenuation.to_array())),
            Self::Material { side } => {
                let Material { colors: [ambient, diffuse, specular, emission], shininess, .. } = materials[side];
                out.extend([emission, ambient, diffuse, specular].iter().flat_map(Vec4::to_array).chain([shininess]));
            }
            Self::LightSource => {
                let light = &state.lighting.lights[index];
                out.extend(
                    [light.ambient, light.diffuse, light.specular, light.position].iter().flat_map(Vec4::to_array),
                );
                out.extend(value(Binding::Light(index, LightProperty::Half)));
                out.extend(light.spot_direction.to_array());
                out.extend([light.spot_exponent, light.spot_cutoff, light.spot_cutoff.to_radians().cos()]);
                out.extend(light.attenuation.to_array());
            }
            Self::LightModel => out.extend(value(Binding::SceneAmbient)),
            Self::LightModelProduct { side } => out.extend(value(Binding::SceneColor { side })),
            Self::LightProduct { side } => {
                out.extend_from_slice(
                    LIGHT_COLORS.map(|color| value(Binding::LightProduct { light: index, side, color })).as_flattened(),
                );
            }
            Self::TextureEnvColor => out.extend(value(Binding::TexEnvColor(index))),
            Self::Plane { coord, eye } => out.extend(value(Binding::TexGenPlane { unit: index, coord, eye })),
            Self::Fog => out.extend_from_slice([Binding::FogColor, Binding::FogParameters].map(value).as_flattened()),
        }
    }
}
