//! An ARB program or a stage of GLSL, as drawing knows it: its WGSL, and what it reads and writes.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::features::Features;
use crate::gl::attribute::Layout;
use crate::gl::enums::{FogMode, TextureTarget};
use crate::gl::limits::IMAGE_UNITS;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
    pub struct Reflection: u16 {
        /// The matrices give the position.
        const HAS_FIXED_POSITION = 1;
        const READS_ROWS = 1 << 1;
        const READS_MATERIAL_ROW = 1 << 2;
        /// The parameters change when a matrix does.
        const FOLLOWS_MATRICES = 1 << 3;
        const FOLLOWS_MATERIALS = 1 << 4;
        /// The user's clip planes apply.
        const IS_CLIPPED = 1 << 5;
        const WRITES_POINT_SIZE = 1 << 6;
        const WRITES_DEPTH = 1 << 7;
        /// Each draw buffer takes a colour of its own.
        const HAS_SEVERAL_COLORS = 1 << 8;
        const READS_FACING = 1 << 9;
        const READS_POINT_COORD = 1 << 10;
        /// The code fetches single texels, or asks for a texture's size.
        const READS_TEXELS = 1 << 11;
        /// The code takes each vertex's number in its arrays from the attribute of the colour index.
        const READS_VERTEX_ID = 1 << 12;
    }
}

/// A draw binds its textures to slots. The fragment stage has those before this one, and the vertex stage the rest.
pub const FIRST_VERTEX_SLOT: usize = IMAGE_UNITS;

/// One texture that a stage samples.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Lookup {
    pub slot: usize,
    /// The word of the parameters that holds the texture unit. If absent, the unit is the slot.
    pub word: Option<usize>,
    pub target: TextureTarget,
    /// Whether a depth texture may compare.
    pub is_shadow: bool,
    /// Whether the code biases or chooses the level of detail.
    pub is_biased: bool,
}

impl Lookup {
    pub fn unit(&self, parameters: &[u32]) -> usize {
        self.word.map_or(self.slot, |word| parameters[word] as usize)
    }
}

#[derive(Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct ProgramSource {
    /// The function `run`, with what it needs.
    pub wgsl: String,
    pub reflection: Reflection,
    /// The features that say which parts of the transform a vertex stage reads.
    pub features: Features,
    /// The attributes that the stage reads. A fragment stage's inputs are named by the vertex attributes that they come
    /// from.
    pub inputs: Layout,
    /// The inputs of a vertex shader that are known not to affect its position or its clipping.
    pub not_for_position: Layout,
    /// The inputs of a vertex shader that only feedback and the raster position could show.
    pub not_for_fragments: Layout,
    /// The vectors of a shader's own varyings: smooth, at the centroid, without perspective, and flat.
    pub varyings: [usize; 4],
    /// The size of the uniform block, in vectors.
    pub parameters: usize,
    pub fog: Option<FogMode>,
    pub lookups: Vec<Lookup>,
}

/// A shared program. Two with the same source are equal, so a program that is loaded or linked again needs no new
/// pipeline.
#[derive(Clone, Debug)]
pub struct ProgramCode {
    source: Arc<ProgramSource>,
    /// The hash of the WGSL.
    digest: u64,
    is_retired: Arc<AtomicBool>,
}

impl Reflection {
    pub fn reads_materials(self) -> bool {
        self.intersects(Self::READS_MATERIAL_ROW | Self::FOLLOWS_MATERIALS)
    }
}

impl ProgramSource {
    pub fn has_flat_varyings(&self) -> bool {
        self.varyings[3] > 0
    }
}

impl ProgramCode {
    pub fn new(source: ProgramSource) -> Self {
        Self {
            digest: foldhash::fast::FixedState::default().hash_one(&source.wgsl),
            source: Arc::new(source),
            is_retired: Arc::default(),
        }
    }

    /// Notes that no GL object has this code any more, so that its pipelines may be dropped.
    pub fn retire(&self) {
        self.is_retired.store(true, Ordering::Relaxed);
    }

    pub(super) fn is_retired(&self) -> bool {
        self.is_retired.load(Ordering::Relaxed)
    }

    /// Whether the program has any of these flags.
    pub fn has(&self, reflection: Reflection) -> bool {
        self.reflection.intersects(reflection)
    }
}

impl std::ops::Deref for ProgramCode {
    type Target = ProgramSource;

    fn deref(&self) -> &ProgramSource {
        &self.source
    }
}

impl PartialEq for ProgramCode {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.source, &other.source) || self.digest == other.digest && self.source == other.source
    }
}

impl Eq for ProgramCode {}

impl Hash for ProgramCode {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

impl serde::Serialize for ProgramCode {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.source.serialize(serializer)
    }
}

impl<'de> serde::Deserialize<'de> for ProgramCode {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ProgramSource::deserialize(deserializer).map(Self::new)
    }
}
