//! What one choice of modes and textures resolves to. Programs go back and forth between a few, so those are kept.

use super::resolved::{DrawPath, Textures, UnitTexture, Variant};
use crate::batch::InternedState;
use crate::gpu::DrawState;
use crate::gpu::data::LAYERS_IN_ROWS;
use crate::gpu::key::Features;
use crate::state::{DepthMapping, StateKey};
use crate::vertex::Outline;

const MOST_RECENT: usize = 24;

#[derive(Default)]
pub struct DerivedState {
    /// Absent once it is outdated.
    pub state_key: Option<StateKey>,
    pub textures: Textures,
    /// A bit for each unit whose coordinates the fragment stage reads.
    pub coordinate_units: u32,
    /// For filled polygons. The variants derive from it.
    pub base: DrawState,
    pub variants: [Option<InternedState>; Variant::COUNT],
    /// By class.
    pub paths: [DrawPath; 3],
    /// Present if polygons are drawn as quads.
    pub outline: Option<Outline>,
    /// Whether the two sides of polygons need other stencil references or masks, of which a draw has one set.
    pub has_two_stencils: bool,
    /// Whether filled polygons have an offset whose factor the device does not take.
    pub finds_slopes: bool,
    /// That of the raster position, when the variants for images were derived.
    pub image_depths: DepthMapping,
    /// That of points, when [`Variant::SizedPoints`] was derived.
    pub point_size: f32,
    /// Whether one side is culled, on a software device, with no program to move the vertices.
    pub culls_early: bool,
}

impl DerivedState {
    /// A variant that has been derived.
    #[inline]
    pub fn state(&self, variant: Variant) -> &InternedState {
        self.variants[variant as usize].as_ref().expect("the variant was derived")
    }

    #[inline]
    pub fn matches(&self, state_key: &StateKey, textures: &[UnitTexture]) -> bool {
        let has_layers_in_rows = self.base.key.shader.features.contains(Features::LAYER_IN_ROWS);
        let is_alike = |(new, old): (&UnitTexture, &UnitTexture)| {
            new.sampled.is_like(&old.sampled)
                && (new.lookup, new.unit) == (old.lookup, old.unit)
                && (has_layers_in_rows && new.unit < LAYERS_IN_ROWS
                    || new.sampled.layer.index() == old.sampled.layer.index())
        };
        textures.len() == self.textures.len()
            && textures.iter().zip(&self.textures).all(is_alike)
            && self.state_key.as_ref() == Some(state_key)
    }
}

/// Those since the last change to anything but modes and textures, apart from the one in use.
#[derive(Default)]
pub struct DerivedStateCache {
    #[allow(clippy::vec_box, reason = "they change places with the one in use, which is large")]
    all: Vec<Box<DerivedState>>,
    /// Any after these are outdated.
    valid: usize,
    replaced: usize,
}

impl DerivedStateCache {
    pub fn clear(&mut self) {
        // Their textures are let go of.
        self.all[..std::mem::take(&mut self.valid)].iter_mut().for_each(|derived| **derived = DerivedState::default());
    }

    /// Puts `current` aside for one that serves, and returns whether there is one. If not, it is left to be filled in.
    #[inline]
    pub fn exchange(
        &mut self,
        current: &mut Box<DerivedState>,
        state_key: &StateKey,
        textures: &[UnitTexture],
    ) -> bool {
        let found = self.all[..self.valid].iter().position(|derived| derived.matches(state_key, textures));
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
