//! From a vertex's attributes to its clip coordinates, colours and texture coordinates (sections 2.11 and 2.14).

use glam::{Mat3A, Mat4, Vec3A, Vec4};

use super::Vertex;
use super::lighting::Lights;
use crate::gl::attribute::{Attribute, Attributes};
use crate::gl::component::saturate4;
use crate::gl::enums::{Capability, FogSource, TexGenMode};
use crate::gl::fault::Outcome;
use crate::gpu::key::Reflection;
use crate::stage::HostProgram;
use crate::state::{Materials, Matrices, State, set_bits};

pub struct Transformer<'a> {
    state: &'a State,
    matrices: &'a Matrices,
    program: Option<HostProgram<'a>>,
    clip_from_object: Mat4,
    /// Absent if nothing uses normals.
    normal_matrix: Option<Mat3A>,
    /// Absent if lighting is off.
    lights: Option<Lights<'a>>,
    indexed: bool,
    /// A bit for each unit whose coordinates are wanted.
    units: u32,
}

impl<'a> Transformer<'a> {
    pub fn new(
        state: &'a State,
        matrices: &'a Matrices,
        program: Option<HostProgram<'a>>,
        indexed: bool,
        units: u32,
    ) -> Self {
        let generates = set_bits(units).any(|unit| state.texturing.units[unit].generated().next().is_some());
        let lights = state.on(Capability::Lighting).then(|| Lights::new(state));
        let normal_matrix =
            (generates || lights.is_some()).then(|| matrices.normal_matrix(state.on(Capability::RescaleNormal)));
        Self { normal_matrix, lights, indexed, units, ..Self::of_positions(state, matrices, program) }
    }

    /// A transformer of positions alone. The colours and texture coordinates that it gives mean nothing.
    pub fn of_positions(state: &'a State, matrices: &'a Matrices, program: Option<HostProgram<'a>>) -> Self {
        let clip_from_object = matrices.clip_from_object();
        Self { state, matrices, program, clip_from_object, normal_matrix: None, lights: None, indexed: false, units: 0 }
    }

    /// Whether back faces take the back colours.
    pub fn is_two_sided(&self) -> bool {
        self.state.is_two_sided(self.program.is_some())
    }

    /// Whether the user's clip planes apply.
    pub fn is_clipped(&self) -> bool {
        self.program.as_ref().is_none_or(|program| program.reflection.contains(Reflection::IS_CLIPPED))
    }

    pub fn has_fixed_position(&self) -> bool {
        self.program.as_ref().is_none_or(|program| program.reflection.contains(Reflection::HAS_FIXED_POSITION))
    }

    /// Fails if the vertices so far mean nothing.
    pub fn check(&self) -> Outcome {
        self.program.as_ref().map_or(Ok(()), HostProgram::check)
    }

    #[inline]
    pub fn transform(&self, given: &Attributes, materials: &Materials, out: &mut Vertex) {
        let (state, object) = (self.state, given[Attribute::POSITION]);
        out.clip = self.clip_from_object * object;
        out.eye = self.matrices.modelview.top * object;
        out.edge = given[Attribute::EDGE_FLAG].x != 0.0;
        if let Some(program) = &self.program {
            return self.run(program, given, out);
        }
        out.fog = if state.fog.source == FogSource::FogCoord { given[Attribute::FOG_COORD].x } else { out.eye.z };

        let normal = self.normal_matrix.map_or(Vec3A::ZERO, |matrix| {
            let normal = matrix * Vec3A::from_vec4(given[Attribute::NORMAL]);
            // Brought near 1 first, since its square may be out of range.
            if state.on(Capability::Normalize) {
                (normal / normal.abs().max_element()).normalize_or_zero()
            } else {
                normal
            }
        });
        if let Some(lights) = &self.lights {
            let mut materials = *materials;
            state.tracked().apply(&mut materials, given[Attribute::COLOR]);
            let light = if self.indexed { Lights::index } else { Lights::colors };
            out.colors[0] = light(lights, &materials[0], out.eye, normal);
            out.colors[1] =
                if state.lighting.two_side { light(lights, &materials[1], out.eye, -normal) } else { out.colors[0] };
        } else if self.indexed {
            out.colors = [[given[Attribute::INDEX], Vec4::W]; 2];
        } else {
            out.colors = [[given[Attribute::COLOR], given[Attribute::SECONDARY_COLOR]].map(saturate4); 2];
        }
        for unit in set_bits(self.units) {
            out.tex_coords[unit] = self.tex_coord(unit, given, out.eye, normal);
        }
    }

    fn run(&self, program: &HostProgram, given: &Attributes, out: &mut Vertex) {
        let outputs = program.run(given);
        if !self.has_fixed_position() {
            (out.clip, out.eye) = (outputs.position(), outputs.clip_vertex());
        }
        out.colors = outputs.colors().map(|side| side.map(saturate4));
        out.tex_coords = outputs.tex_coords();
        out.fog = outputs.fog();
    }

    fn tex_coord(&self, unit: usize, given: &Attributes, eye: Vec4, normal: Vec3A) -> Vec4 {
        let mut coord = given[Attribute::tex_coord(unit)];
        let reflection = || {
            let toward = Vec3A::from_vec4(eye).normalize_or_zero();
            toward - normal * (2.0 * normal.dot(toward))
        };
        for (component, tex_gen) in self.state.texturing.units[unit].generated() {
            coord[component] = match tex_gen.mode {
                TexGenMode::ObjectLinear => tex_gen.object_plane.dot(given[Attribute::POSITION]),
                TexGenMode::EyeLinear => tex_gen.eye_plane.dot(eye),
                TexGenMode::SphereMap => (reflection() + Vec3A::Z).normalize_or_zero()[component] * 0.5 + 0.5,
                TexGenMode::ReflectionMap => reflection()[component],
                TexGenMode::NormalMap => normal[component],
            };
        }
        self.matrices.texture[unit].top * coord
    }
}
