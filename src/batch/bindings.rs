//! The textures and the program parameters that the next draws are bound to.

use std::sync::Arc;

use glam::Vec4;
use smallvec::SmallVec;

use super::Batcher;
use crate::gl::enums::ProgramTarget;
use crate::gpu::data::{Layers, Uniform};
use crate::gpu::{TextureLayer, TextureSet};

/// For each texture of a set: the id of its array, and its slot and layer as two bytes.
pub type TextureSetKey = SmallVec<[[usize; 2]; 4]>;

/// A texture to bind.
#[derive(Clone, Copy)]
pub struct SlotTexture<'a> {
    pub slot: usize,
    pub layer: &'a Arc<TextureLayer>,
    /// Whether each vertex names the layer, so that draws with other layers of the same array can merge.
    pub is_layer_in_rows: bool,
}

impl SlotTexture<'_> {
    fn layer_in_block(&self) -> u8 {
        if self.is_layer_in_rows { 0 } else { self.layer.index() as u8 }
    }
}

impl Batcher {
    /// Binds the textures that the next draws sample.
    #[inline]
    pub fn bind_textures<'a>(&mut self, textures: impl Iterator<Item = SlotTexture<'a>> + Clone) {
        let mut key = TextureSetKey::new();
        for texture in textures.clone() {
            self.mark_sampled(texture.layer);
            key.push([texture.layer.array_id(), texture.slot << 8 | usize::from(texture.layer_in_block())]);
        }
        let known = if key.is_empty() { Some(0) } else { self.texture_sets.get(&key).copied() };
        self.bindings.textures = known.unwrap_or_else(|| self.add_texture_set(key, textures));
    }

    #[inline(never)]
    fn add_texture_set<'a>(&mut self, key: TextureSetKey, textures: impl Iterator<Item = SlotTexture<'a>>) -> u32 {
        let (mut layers, mut arrays) = (Layers::default(), SmallVec::new());
        for texture in textures {
            layers[texture.slot] = texture.layer_in_block();
            arrays.push((texture.slot, texture.layer.clone()));
        }
        let layers = self.add_uniform(Uniform::Layers, &layers);
        let number = self.batch.tables.texture_sets.len() as u32;
        self.batch.tables.texture_sets.push(TextureSet { arrays, layers });
        self.texture_sets.insert(key, number);
        number
    }

    /// Binds the values of a program's parameters for the next draws. With no program, there are none.
    #[inline]
    pub fn bind_parameters(&mut self, target: ProgramTarget, values: &[Vec4]) {
        let block =
            if target == ProgramTarget::Vertex { Uniform::VertexParameters } else { Uniform::FragmentParameters };
        self.bindings.parameters[target as usize] = if values.is_empty() { 0 } else { self.add_uniform(block, values) };
    }
}
