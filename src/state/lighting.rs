//! State of lighting (section 2.14) and fog (section 3.10).

use glam::{Vec3, Vec4, vec3, vec4};

use crate::gl::enums::{Capability, ColorControl, ColorMaterial, Face, FogDistance, FogMode, FogSource, ShadeModel};
use crate::gl::enums::{Clamp, ProvokingVertex};
use crate::gl::limits::LIGHTS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LightSource {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    /// In eye coordinates, as is the spot direction.
    pub position: Vec4,
    pub spot_direction: Vec3,
    pub spot_exponent: f32,
    pub spot_cutoff: f32,
    /// Constant, linear and quadratic.
    pub attenuation: Vec3,
}

impl LightSource {
    pub fn is_positional(&self) -> bool {
        self.position.w != 0.0
    }

    pub fn is_spot(&self) -> bool {
        self.spot_cutoff != 180.0
    }

    /// Where a positional light is, or the unit vector toward a directional one.
    pub fn position_or_direction(&self) -> Vec3 {
        let xyz = self.position.truncate();
        // Programs that pass three numbers leave whatever follows them as w, which is often all but zero.
        if self.is_positional() { (xyz / self.position.w).clamp(Vec3::MIN, Vec3::MAX) } else { xyz.normalize_or_zero() }
    }

    /// The cosine of the spot's cutoff angle.
    pub fn cutoff_cosine(&self) -> f32 {
        self.spot_cutoff.to_radians().cos().max(0.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    /// Ambient, diffuse, specular and emission.
    pub colors: [Vec4; 4],
    pub shininess: f32,
    /// Ambient, diffuse and specular.
    pub color_indexes: Vec3,
}

impl Material {
    pub const AMBIENT: usize = 0;
    pub const DIFFUSE: usize = 1;
    pub const SPECULAR: usize = 2;
    pub const EMISSION: usize = 3;
}

/// The front material and the back one.
pub type Materials = [Material; 2];

/// The material colours that follow the current colour: four bits for the front, then four for the back.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tracked(pub u8);

impl Tracked {
    pub fn new(face: Face, colors: ColorMaterial) -> Self {
        let bits = match colors {
            ColorMaterial::AmbientAndDiffuse => 1 << Material::AMBIENT | 1 << Material::DIFFUSE,
            single => 1 << single as u8,
        };
        Self(face.sides().map(|side| bits << (4 * side)).sum())
    }

    pub fn contains(self, side: usize, color: usize) -> bool {
        self.0 >> (4 * side + color) & 1 == 1
    }

    pub fn apply(self, materials: &mut Materials, color: Vec4) {
        for bit in super::set_bits(self.0.into()) {
            materials[bit / 4].colors[bit % 4] = color;
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lighting {
    pub lights: [LightSource; LIGHTS],
    /// Colours that `GL_COLOR_MATERIAL` tracks are stale here: the current colour holds them.
    pub materials: Materials,
    pub ambient: Vec4,
    pub local_viewer: bool,
    pub two_side: bool,
    pub color_control: ColorControl,
    pub color_material_face: Face,
    pub color_material: ColorMaterial,
    pub shade_model: ShadeModel,
    pub provoking_vertex: ProvokingVertex,
    pub clamps_vertices: Clamp,
}

impl Default for Lighting {
    fn default() -> Self {
        let dim = vec4(0.2, 0.2, 0.2, 1.0);
        let light = |color| LightSource {
            ambient: Vec4::W,
            diffuse: color,
            specular: color,
            position: Vec4::Z,
            spot_direction: Vec3::NEG_Z,
            spot_exponent: 0.0,
            spot_cutoff: 180.0,
            attenuation: Vec3::X,
        };
        let material = Material {
            colors: [dim, vec4(0.8, 0.8, 0.8, 1.0), Vec4::W, Vec4::W],
            shininess: 0.0,
            color_indexes: vec3(0.0, 1.0, 1.0),
        };
        Self {
            lights: std::array::from_fn(|index| light(if index == 0 { Vec4::ONE } else { Vec4::W })),
            materials: [material; 2],
            ambient: dim,
            local_viewer: false,
            two_side: false,
            color_control: ColorControl::SingleColor,
            color_material_face: Face::FrontAndBack,
            color_material: ColorMaterial::AmbientAndDiffuse,
            shade_model: ShadeModel::Smooth,
            provoking_vertex: ProvokingVertex::Last,
            clamps_vertices: Clamp::True,
        }
    }
}

impl super::State {
    /// Whether back faces take the back colours.
    pub fn is_two_sided(&self, has_vertex_program: bool) -> bool {
        match has_vertex_program {
            true => self.on(Capability::VertexProgramTwoSide),
            false => self.on(Capability::Lighting) && self.lighting.two_side,
        }
    }

    /// The materials, with `color` in whatever follows the current colour.
    pub fn materials(&self, color: Vec4) -> Materials {
        let mut materials = self.lighting.materials;
        self.tracked().apply(&mut materials, color);
        materials
    }

    pub fn tracked(&self) -> Tracked {
        if self.on(Capability::ColorMaterial) {
            Tracked::new(self.lighting.color_material_face, self.lighting.color_material)
        } else {
            Tracked::default()
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fog {
    pub mode: FogMode,
    pub source: FogSource,
    pub distance: FogDistance,
    pub density: f32,
    pub start: f32,
    pub end: f32,
    pub color: Vec4,
    pub index: f32,
}

impl Fog {
    /// The reciprocal of the linear range, which the spec leaves undefined for an empty one.
    pub fn scale(&self) -> f32 {
        if self.end == self.start { 1.0 } else { 1.0 / (self.end - self.start) }
    }
}

impl Default for Fog {
    fn default() -> Self {
        Self {
            mode: FogMode::Exp,
            source: FogSource::FragmentDepth,
            distance: FogDistance::EyePlaneAbsolute,
            density: 1.0,
            start: 0.0,
            end: 1.0,
            color: Vec4::ZERO,
            index: 0.0,
        }
    }
}
