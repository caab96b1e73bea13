//! Finds each texture a layer. The textures of one shape are kept in as few arrays as possible, so an array that is full or
//! mostly empty is retired for one of a better size.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use foldhash::HashMap;
use parking_lot::Mutex;

use super::texture_array::{LayerShape, TextureArray, TextureLayer};
use crate::gl::fault::Outcome;
use crate::gpu::device::Device;

/// A texture with more texels than this in its first level has an array to itself.
const MOST_SHARING_TEXELS: u32 = 256 * 256;
/// The most bytes in the first level of an array, and wgpu's default limit on its layers.
const ARRAY_BYTES: u32 = 16 << 20;
const ARRAY_LAYERS: u32 = 256;
/// An array of up to this many bytes grows fast and never shrinks, since its spare layers cost little.
const SMALL_ARRAY_BYTES: u32 = 256 << 10;

impl LayerShape {
    /// The size of the first level of a texture that shares an array, or a little more.
    fn shared_bytes(self) -> u32 {
        self.size[0] * self.size[1] * self.format.to_wgpu().block_copy_size(None).unwrap_or(0).max(4)
    }

    /// How many textures of this shape may share an array.
    fn most_sharing(self) -> u32 {
        let [width, height, layers] = self.size;
        let is_alone = self.is_3d || layers > 1 || width * height > MOST_SHARING_TEXELS;
        if is_alone { 1 } else { (ARRAY_BYTES / self.shared_bytes()).min(ARRAY_LAYERS) }
    }

    /// The capacity of a new array that is to take in `count` textures and one more, and those that are likely to follow.
    fn capacity_after(self, count: u32) -> u32 {
        let is_small = count.saturating_mul(4 * self.shared_bytes()) <= SMALL_ARRAY_BYTES;
        if is_small { (4 * count).max(1) } else { count + count / 2 + 2 }
    }
}

fn in_service(array: &Weak<TextureArray>) -> Option<Arc<TextureArray>> {
    array.upgrade().filter(|array| !array.is_retired.load(Ordering::Relaxed))
}

/// The shared arrays of each shape, with the retired ones whose textures have yet to move.
#[derive(Default)]
pub struct ArrayPool(Mutex<HashMap<LayerShape, Vec<Weak<TextureArray>>>>);

impl ArrayPool {
    pub fn allocate(&self, device: &Device, shape: LayerShape) -> Outcome<TextureLayer> {
        let most = shape.most_sharing();
        let first_layer = |array: Arc<TextureArray>| array.take_layer().expect("a new array has room");
        if most == 1 {
            return TextureArray::new(device, shape, 1).map(|array| first_layer(Arc::new(array)));
        }
        let mut all = self.0.lock();
        let arrays = all.entry(shape).or_default();
        if let Some(layer) = arrays.iter().filter_map(in_service).find_map(TextureArray::take_layer) {
            return Ok(layer);
        }
        arrays.retain(|array| array.strong_count() > 0);
        let count = arrays.iter().filter_map(Weak::upgrade).map(|array| array.layers_in_use()).sum();
        let array = Arc::new(TextureArray::new(device, shape, shape.capacity_after(count).min(most))?);
        for smaller in arrays.iter().filter_map(in_service).filter(|array| array.capacity < most) {
            smaller.is_retired.store(true, Ordering::Relaxed);
        }
        arrays.push(Arc::downgrade(&array));
        Ok(first_layer(array))
    }

    /// Retires each array that has been at most a quarter full since the last call, and forgets those that are gone.
    pub fn trim(&self) {
        self.0.lock().retain(|shape, arrays| {
            for array in arrays.iter().filter_map(in_service) {
                let peak_use = array.peak_use.swap(array.layers_in_use(), Ordering::Relaxed);
                if 4 * peak_use <= array.capacity && array.capacity * shape.shared_bytes() > SMALL_ARRAY_BYTES {
                    array.is_retired.store(true, Ordering::Relaxed);
                }
            }
            arrays.retain(|array| array.strong_count() > 0);
            !arrays.is_empty()
        });
    }
}
