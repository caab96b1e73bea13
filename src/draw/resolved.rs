//! GL state in the form that draws need.

use std::sync::Arc;

use smallvec::SmallVec;

use super::offset::DeviceFactors;
use super::view::BufferFormat;
use crate::frame::Stamped;
use crate::gl::attribute::Layout;
use crate::gpu::DrawState;
use crate::gpu::data::Rows;
use crate::gpu::key::{Lookup, Traits};
use crate::stage::BoundProgram;
use crate::state::DepthMapping;
use crate::texture::Sampled;
use crate::vertex::{Class, Outline};

/// The draw states that derive from the one for filled polygons.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variant {
    Polygons,
    /// Polygons that are known to show one side, under that side's stencil state.
    FrontPolygons,
    BackPolygons,
    Points,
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
pub enum Form {
    /// Nothing could show.
    #[default]
    Nothing,
    /// Points or triangles that the device rasterizes as they are.
    Direct,
    Quads,
}

/// How a class of primitive gets to the device.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Route {
    pub form: Form,
    /// Whether it goes a primitive at a time, since its draws depend on where each falls or which way it faces.
    pub is_in_parts: bool,
    /// Whether an occlusion query wants to know where it falls.
    pub is_tallied: bool,
    /// The attributes that its vertices need.
    pub layout: Layout,
}

impl Route {
    /// For geometry that the device takes just as it is.
    #[inline]
    pub fn plain(layout: Layout) -> Self {
        Self { form: Form::Direct, is_in_parts: false, is_tallied: false, layout }
    }
}

/// A complete texture that a draw samples.
pub struct UnitTexture {
    pub lookup: Lookup,
    pub unit: usize,
    pub sampled: Arc<Sampled>,
}

/// It holds for one batch.
#[derive(Default)]
pub struct Resolved {
    pub batch: u64,
    pub format: BufferFormat,
    pub textures: SmallVec<[UnitTexture; 2]>,
    pub vertex_program: Option<BoundProgram>,
    pub fragment_program: Option<BoundProgram>,
    /// It is then left out, so that images can still be drawn.
    pub has_invalid_vertex_program: bool,
    /// Those of both programs.
    pub traits: Traits,
    /// A bit for each unit whose coordinates the fragment stage reads.
    pub coordinate_units: u32,
    /// For filled polygons. The variants derive from it.
    pub base: DrawState,
    pub variants: [Option<Stamped>; Variant::COUNT],
    /// By class.
    pub routes: [Route; 3],
    /// Present if polygons are drawn as quads.
    pub outline: Option<Outline>,
    /// Whether the two sides of polygons need other stencil references or masks, of which a draw has one set.
    pub has_two_stencils: bool,
    /// Whether filled polygons have an offset whose factor the device does not take.
    pub finds_slopes: bool,
    pub device_factors: DeviceFactors,
    /// That of the raster position, when the variants for images were derived.
    pub image_depths: DepthMapping,
    pub rows: Rows,
    /// Whether one side is culled, on a software device, with no program to move the vertices.
    pub culls_early: bool,
    /// Specular light is left out of the shader until a material first has some. Switching it for each material would
    /// end draws.
    pub has_seen_specular: bool,
}

impl Resolved {
    /// A variant that has been derived.
    #[inline]
    pub fn state(&self, variant: Variant) -> &Stamped {
        self.variants[variant as usize].as_ref().expect("the variant was derived")
    }
}
