//! What all the contexts on one device share: the device, and the caches of each room.

use std::sync::Arc;

use super::device::{Arenas, Device};
use super::image::{ArrayPool, Blitter, LayerShape, TextureLayer};
use super::pipeline::Pipelines;
use super::query::{QueryTracker, SumPipelines};
use super::software::DriverHeap;
use crate::error::Error;
use crate::gl::fault::Outcome;

/// A [`Device`], which it dereferences to, and the caches of what has been made on that device.
pub struct Gpu {
    device: Arc<Device>,
    pub(super) pipelines: Pipelines,
    pub(super) blitter: Blitter,
    pub(super) queries: QueryTracker,
    pub(super) sum_pipelines: SumPipelines,
    pub(super) mesh_arenas: Arenas,
    texture_arrays: ArrayPool,
    _driver_heap: DriverHeap,
}

impl Gpu {
    pub(super) fn open(instance: &wgpu::Instance, adapter: &wgpu::Adapter) -> Result<Arc<Self>, Error> {
        let driver_heap = DriverHeap::prepare(adapter);
        Ok(Self::new(Device::open(instance, adapter)?, driver_heap))
    }

    /// Uses the caller's device, leaving its error and loss callbacks alone.
    pub fn adopt(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Arc<Self>, Error> {
        Ok(Self::new(Device::adopt(device, queue)?, DriverHeap::default()))
    }

    fn new(device: Arc<Device>, driver_heap: DriverHeap) -> Arc<Self> {
        Arc::new(Self {
            pipelines: Pipelines::new(device.clone()),
            blitter: Blitter::new(device.clone()),
            queries: QueryTracker::default(),
            sum_pipelines: SumPipelines::default(),
            mesh_arenas: Arenas::default(),
            texture_arrays: ArrayPool::default(),
            _driver_heap: driver_heap,
            device,
        })
    }

    /// The layer's contents are undefined until they are uploaded.
    pub fn allocate_layer(&self, shape: LayerShape) -> Outcome<TextureLayer> {
        self.texture_arrays.allocate(self, shape)
    }

    /// Has textures move out of the arrays that have stayed mostly empty since the last call.
    pub fn trim_texture_arrays(&self) {
        self.texture_arrays.trim();
    }
}

impl std::ops::Deref for Gpu {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.device
    }
}
