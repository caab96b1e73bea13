//! GL state in the form that draws need.

use std::sync::Arc;

use smallvec::SmallVec;

use super::view::BufferFormat;
use crate::frame::Stamped;
use crate::gl::attribute::Layout;
use crate::gpu::DrawState;
use crate::gpu::data::Rows;
use crate::program::BoundProgram;
use crate::texture::Sampled;
use crate::vertex::Class;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variant {
    DevicePolygons,
    DevicePoints,
    HostPoints,
    HostLines,
    HostFrontPolygons,
    HostBackPolygons,
    Bitmap,
    ColorImage,
    DepthImage,
}

impl Variant {
    pub const COUNT: usize = Self::DepthImage as usize + 1;

    pub fn on_device(class: Class) -> Self {
        if class == Class::Points { Self::DevicePoints } else { Self::DevicePolygons }
    }

    /// For the front and the back.
    pub fn on_host(class: Class) -> [Self; 2] {
        match class {
            Class::Points => [Self::HostPoints; 2],
            Class::Lines => [Self::HostLines; 2],
            Class::Polygons => [Self::HostFrontPolygons, Self::HostBackPolygons],
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Route {
    /// Nothing could show.
    #[default]
    Nowhere,
    Device,
    Host,
}

/// A unit's number, and what it samples.
pub type UnitTexture = (usize, Arc<Sampled>);

/// It holds for one batch.
#[derive(Default)]
pub struct Resolved {
    pub batch: u64,
    pub format: BufferFormat,
    pub textures: SmallVec<[UnitTexture; 2]>,
    pub vertex_program: Option<BoundProgram>,
    pub fragment_program: Option<BoundProgram>,
    /// A bit for each unit whose coordinates the fragment stage reads.
    pub coordinate_units: u32,
    /// For filled polygons on the device. The variants derive from it.
    pub base: DrawState,
    pub variants: [Option<Stamped>; Variant::COUNT],
    /// By class, each with the attributes that it reads.
    pub routes: [(Route, Layout); 3],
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
