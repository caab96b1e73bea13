//! The state that derives from one state key, one pair of programs and one way of sampling textures. Programs switch between
//! a few, so those are cached.

use super::resolved::{DrawPath, Textures, UnitTexture, Variant};
use crate::batch::InternedState;
use crate::gpu::DrawState;
use crate::gpu::key::ProgramCode;
use crate::state::{DepthMapping, StateKey};
use crate::vertex::Outline;

const MOST_RECENT: usize = 24;

/// What a derived state is looked up by.
pub struct DerivedKey<'a> {
    pub state: StateKey,
    /// The vertex program and the fragment program.
    pub programs: [Option<&'a ProgramCode>; 2],
    pub textures: &'a [UnitTexture],
}

#[derive(Default)]
pub struct DerivedState {
    /// Absent once this derived state is outdated.
    pub state_key: Option<StateKey>,
    /// The textures that the state was derived from. It serves any others that are sampled in the same way.
    pub textures: Textures,
    /// Whether the shader is told a texture's size, so that textures of other sizes need another state.
    pub has_texture_sizes: bool,
    /// A bit for each unit whose coordinates the fragment stage reads.
    pub coordinate_units: u32,
    /// The draw state for filled polygons, from which the variants derive.
    pub base: DrawState,
    pub variants: [Option<InternedState>; Variant::COUNT],
    /// The draw path of each class of primitive.
    pub paths: [DrawPath; 3],
    /// Present if polygons are drawn as quads.
    pub outline: Option<Outline>,
    /// Whether front and back polygons need different stencil references or masks. A wgpu draw has only one set.
    pub has_two_stencils: bool,
    /// Whether the vertex stage must compute the slope for the polygon offset.
    pub finds_slopes: bool,
    /// The raster position's depth mapping when the variants for images were derived.
    pub image_depths: DepthMapping,
    /// The point size when [`Variant::SizedPoints`] was derived.
    pub point_size: f32,
    /// Whether one side is culled, on a software device, with no program to move the vertices.
    pub culls_early: bool,
}

impl DerivedState {
    /// The state of a variant, which must have been derived.
    #[inline]
    pub fn state(&self, variant: Variant) -> &InternedState {
        self.variants[variant as usize].as_ref().expect("the variant was derived")
    }

    #[inline]
    pub fn matches(&self, key: &DerivedKey) -> bool {
        let is_alike = |(new, old): (&UnitTexture, &UnitTexture)| {
            (new.lookup, new.unit) == (old.lookup, old.unit)
                && new.sampled.is_sampled_like(&old.sampled, self.has_texture_sizes)
        };
        let shader = &self.base.key.shader;
        key.textures.len() == self.textures.len()
            && self.state_key.as_ref() == Some(&key.state)
            && key.programs == [shader.vertex_program.as_ref(), shader.fragment_program.as_ref()]
            && key.textures.iter().zip(&self.textures).all(is_alike)
    }
}

/// The derived states that were used since anything but their key changed, apart from the current
/// one.
#[derive(Default)]
pub struct DerivedStateCache {
    #[allow(clippy::vec_box, reason = "they change places with the one in use, which is large")]
    all: Vec<Box<DerivedState>>,
    /// How many entries are valid. The rest are kept only for their memory.
    valid: usize,
    replaced: usize,
}

impl DerivedStateCache {
    pub fn clear(&mut self) {
        // Release their textures.
        self.all[..std::mem::take(&mut self.valid)].iter_mut().for_each(|derived| **derived = DerivedState::default());
    }

    /// Swaps `current` for a cached state that matches, and returns true. With no match, caches `current`, leaves a
    /// stale entry in its place for the caller to fill in, and returns false.
    #[inline]
    pub fn exchange(&mut self, current: &mut Box<DerivedState>, key: &DerivedKey) -> bool {
        let found = self.all[..self.valid].iter().position(|derived| derived.matches(key));
        let index = found.unwrap_or_else(|| self.make_room());
        std::mem::swap(current, &mut self.all[index]);
        found.is_some()
    }

    fn make_room(&mut self) -> usize {
        if self.valid == MOST_RECENT {
            self.replaced = (self.replaced + 1) % MOST_RECENT;
            return self.replaced;
        }
        self.valid += 1;
        self.all.resize_with(self.all.len().max(self.valid), Box::default);
        self.valid - 1
    }
}
