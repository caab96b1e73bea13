//! The bind groups that hold a draw's textures and samplers.

use std::sync::Weak;
use std::sync::atomic::Ordering;

use smallvec::SmallVec;

use crate::cache::Cache;
use crate::gpu::batch::{DrawState, SamplerBinding, TextureSet};
use crate::gpu::image::{DROPPED_ARRAYS, TextureArray, TextureLayer};
use crate::gpu::pipeline::texture_layout;
use crate::gpu::shared::Gpu;

/// The id of the array in each slot in use, and how it is sampled.
type Key = SmallVec<[(usize, SamplerBinding); 4]>;

#[derive(Clone)]
struct Entry {
    group: wgpu::BindGroup,
    /// The group's arrays. Holding them also keeps any other array from getting one of the key's ids.
    arrays: SmallVec<[Weak<TextureArray>; 4]>,
}

pub struct TextureGroups {
    cache: Cache<Key, Entry>,
    /// The value of [`DROPPED_ARRAYS`] when the entries were last checked.
    dropped_arrays: usize,
}

impl Default for TextureGroups {
    fn default() -> Self {
        Self { cache: Cache::new(2048), dropped_arrays: 0 }
    }
}

impl TextureGroups {
    pub fn get(&mut self, gpu: &Gpu, state: &DrawState, set: &TextureSet) -> wgpu::BindGroup {
        let layer = |binding: &SamplerBinding| -> &TextureLayer {
            &set.arrays.iter().find(|(slot, _)| *slot == binding.slot).expect("each sampler has a texture").1
        };
        let key = state.samplers.iter().map(|binding| (layer(binding).array_id(), *binding)).collect();
        let create = || {
            let samplers = Vec::from_iter(
                state.samplers.iter().map(|binding| Some(gpu.pipelines.sampler(&gpu.raw, binding.sampler?))),
            );
            let resources = state.samplers.iter().zip(&samplers).flat_map(|(binding, sampler)| {
                let view = layer(binding).view(binding.view);
                let both = [wgpu::BindingResource::TextureView(view)]
                    .into_iter()
                    .chain(sampler.iter().map(wgpu::BindingResource::Sampler));
                (2 * binding.slot as u32..).zip(both)
            });
            Entry {
                group: gpu.bind_group("textures", &texture_layout(&gpu.raw, &state.key.shader), resources),
                arrays: state.samplers.iter().map(|binding| layer(binding).weak_array()).collect(),
            }
        };
        self.cache.get_or_insert_with(&key, create).group
    }

    /// Drops the groups that keep a deleted texture's memory alive.
    pub fn release_dead(&mut self) {
        let dropped = DROPPED_ARRAYS.load(Ordering::Relaxed);
        if std::mem::replace(&mut self.dropped_arrays, dropped) != dropped {
            self.cache.retain(|_, entry| entry.arrays.iter().all(|array| array.strong_count() > 0));
        }
    }
}
