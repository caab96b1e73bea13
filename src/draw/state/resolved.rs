//! GL state in the form that draws need.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::draw::view::BufferFormat;
use crate::gl::attribute::Layout;
use crate::gl::enums::ProgramTarget;
use crate::gpu::data::Rows;
use crate::gpu::key::{Lookup, Reflection};
use crate::stage::BoundProgram;
use crate::texture::SampledTexture;
use crate::vertex::Class;

/// The draw states that derive from the one for filled polygons.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variant {
    Polygons,
    /// Polygons that are known to face one way, under that side's stencil state.
    FrontPolygons,
    BackPolygons,
    Points,
    /// Square points of one size, which the device draws itself.
    SizedPoints,
    Lines,
    /// Primitives of one pure colour, whose logic op is done by blending.
    PurePolygons,
    PurePoints,
    PureLines,
    Bitmap,
    ColorImage,
    DepthImage,
}

impl Variant {
    pub const COUNT: usize = Self::DepthImage as usize + 1;

    #[inline]
    pub fn of(class: Class) -> Self {
        match class {
            Class::Points => Self::Points,
            Class::Lines => Self::Lines,
            Class::Polygons => Self::Polygons,
        }
    }

    pub fn pure(class: Class) -> Self {
        match class {
            Class::Points => Self::PurePoints,
            Class::Lines => Self::PureLines,
            Class::Polygons => Self::PurePolygons,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Topology {
    /// Nothing could show.
    #[default]
    Skipped,
    /// Points or triangles that the device rasterizes as they are.
    Direct,
    Expanded,
}

/// How a class of primitive gets to the device.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DrawPath {
    pub topology: Topology,
    /// Whether primitives are added one at a time, because their draws depend on where each falls or which way it
    /// faces.
    pub is_per_primitive: bool,
    /// Whether an emulated occlusion query needs the primitives' screen bounds.
    pub has_emulated_query: bool,
    /// Whether the first vertex provokes, so that the usual lists of indices do not serve.
    pub provokes_first: bool,
    /// The attributes that the vertices need.
    pub layout: Layout,
}

impl DrawPath {
    /// The path of geometry that needs no conversion and no work on the CPU.
    #[inline]
    pub fn plain(layout: Layout) -> Self {
        Self {
            topology: Topology::Direct,
            is_per_primitive: false,
            has_emulated_query: false,
            provokes_first: false,
            layout,
        }
    }
}

/// A complete texture that a draw samples.
#[derive(Clone)]
pub struct UnitTexture {
    pub lookup: Lookup,
    pub unit: usize,
    pub sampled: Arc<SampledTexture>,
}

pub type Textures = SmallVec<[UnitTexture; 4]>;

const DEVICE_FACTORS: usize = 2;

/// The polygon offset's factors that have pipelines of their own.
#[derive(Default)]
pub struct DeviceFactors(SmallVec<[f32; DEVICE_FACTORS]>);

impl DeviceFactors {
    pub fn admit(&mut self, factor: f32) -> bool {
        if self.0.len() < DEVICE_FACTORS && !self.0.contains(&factor) {
            self.0.push(factor);
        }
        self.0.contains(&factor)
    }
}

/// The resolved state that does not depend on the state key. It is valid for one batch.
#[derive(Default)]
pub struct Resolved {
    pub batch_number: u64,
    pub format: BufferFormat,
    pub vertex_program: Option<BoundProgram>,
    pub fragment_program: Option<BoundProgram>,
    /// An invalid vertex program is left out of the state, so that bitmaps and images can still be drawn.
    pub has_invalid_vertex_program: bool,
    /// The union of both programs' reflection.
    pub reflection: Reflection,
    pub device_factors: DeviceFactors,
    pub rows: Rows,
    /// Specular light is left out of the shader until a material first has some. Switching it for each material would
    /// end draws.
    pub has_seen_specular: bool,
}

impl Resolved {
    pub fn has_program(&self) -> bool {
        self.vertex_program.is_some() || self.fragment_program.is_some()
    }

    pub fn program(&mut self, target: ProgramTarget) -> &mut Option<BoundProgram> {
        if target == ProgramTarget::Vertex { &mut self.vertex_program } else { &mut self.fragment_program }
    }
}
