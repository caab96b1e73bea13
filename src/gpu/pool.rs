//! Where textures are sampled from. Small 2D textures of one shape are layers of one array, so that binding another
//! of them changes a row of the vertex and does not end the draw.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};

use foldhash::HashMap;
use parking_lot::Mutex;

use super::attachment::COLOR_FORMAT;
use super::{Attachment, Gpu, Texel};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;

/// A texture with more texels than this in its first level has an array to itself.
const POOLED_TEXELS: u32 = 256 * 256;
/// The most texels in the first level of an array, and wgpu's default limit on its layers.
const POOL_TEXELS: u32 = 4 << 20;
const POOL_LAYERS: u32 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SlotShape {
    /// The third number is the depth of a 3D texture, or else the number of faces.
    pub size: [u32; 3],
    pub levels: u32,
    pub is_3d: bool,
}

impl SlotShape {
    /// How many textures of this shape may share an array.
    fn most_sharing(self) -> u32 {
        let [width, height, layers] = self.size;
        let texels = width * height;
        if self.is_3d || layers > 1 || texels > POOLED_TEXELS { 1 } else { (POOL_TEXELS / texels).min(POOL_LAYERS) }
    }
}

#[derive(Debug)]
struct Pool {
    texture: wgpu::Texture,
    view: wgpu::TextureView,
    capacity: u32,
    free: Mutex<Vec<u32>>,
    /// Set once a larger array has taken over; its textures move there when they are next used.
    outgrown: AtomicBool,
}

#[derive(Default)]
pub struct Pools(HashMap<SlotShape, Vec<Weak<Pool>>>);

/// One texture's place on the device.
#[derive(Debug)]
pub struct Slot {
    pool: Arc<Pool>,
    layer: u32,
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.pool.free.lock().push(self.layer);
    }
}

impl Slot {
    /// The contents are undefined until written.
    pub fn new(gpu: &Gpu, shape: SlotShape) -> Outcome<Self> {
        let slot = |pool: Arc<Pool>| {
            let layer = pool.free.lock().pop()?;
            Some(Self { pool, layer })
        };
        let mut pools = gpu.pools.lock();
        let peers = || pools.0.get(&shape).into_iter().flatten().filter_map(Weak::upgrade);
        if let Some(slot) = peers().find_map(slot) {
            return Ok(slot);
        }
        let most = shape.most_sharing();
        let capacity = peers().map(|pool| pool.capacity * 4).max().unwrap_or(1).min(most);
        let pool = Arc::new(Pool::new(gpu, shape, capacity)?);
        if most > 1 {
            for smaller in peers().filter(|pool| pool.capacity < most) {
                smaller.outgrown.store(true, Ordering::Relaxed);
            }
            pools.0.retain(|_, peers| {
                peers.retain(|pool| pool.upgrade().is_some_and(|pool| !pool.outgrown.load(Ordering::Relaxed)));
                !peers.is_empty()
            });
            pools.0.entry(shape).or_default().push(Arc::downgrade(&pool));
        }
        Ok(slot(pool).expect("a new pool has room"))
    }

    pub fn layer(&self) -> u32 {
        self.layer
    }

    pub fn view(&self) -> &wgpu::TextureView {
        &self.pool.view
    }

    pub fn is_outgrown(&self) -> bool {
        self.pool.outgrown.load(Ordering::Relaxed)
    }

    fn at(&self, level: u32, [x, y, z]: [u32; 3]) -> wgpu::TexelCopyTextureInfo<'_> {
        let origin = wgpu::Origin3d { x, y, z: z + self.layer };
        wgpu::TexelCopyTextureInfo { mip_level: level, origin, ..self.pool.texture.as_image_copy() }
    }

    /// Writes a rectangle of one face or slice. This takes effect before the next submission.
    pub fn write(
        &self,
        gpu: &Gpu,
        level: u32,
        origin: [u32; 3],
        size: [u32; 2],
        texels: &[Texel],
        stride: usize,
    ) -> Outcome {
        gpu.write_texture(self.at(level, origin), size, texels, stride)
    }

    /// Fills one face or slice from `rect` of an image that was drawn.
    pub fn copy_from(&self, gpu: &Gpu, level: u32, slice: u32, source: &Attachment, rect: Rect) -> Outcome {
        let mut encoder = gpu.encoder();
        let flat = source.flatten(gpu, &mut encoder, rect)?;
        let origin = wgpu::Origin3d { x: rect.left as u32, y: rect.bottom as u32, z: 0 };
        let [width, height] = rect.size();
        encoder.copy_texture_to_texture(
            wgpu::TexelCopyTextureInfo { origin, ..flat.texture().as_image_copy() },
            self.at(level, [0, 0, slice]),
            wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        );
        gpu.submit(encoder);
        Ok(())
    }
}

impl Pool {
    fn new(gpu: &Gpu, shape: SlotShape, capacity: u32) -> Outcome<Self> {
        let (dimension, view_dimension) = match shape.is_3d {
            true => (wgpu::TextureDimension::D3, wgpu::TextureViewDimension::D3),
            false => (wgpu::TextureDimension::D2, wgpu::TextureViewDimension::D2Array),
        };
        let [width, height, layers] = shape.size;
        gpu.allocate(|device| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size: wgpu::Extent3d { width, height, depth_or_array_layers: layers * capacity },
                mip_level_count: shape.levels,
                sample_count: 1,
                dimension,
                format: COLOR_FORMAT,
                usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            let view = texture
                .create_view(&wgpu::TextureViewDescriptor { dimension: Some(view_dimension), ..Default::default() });
            Self {
                texture,
                view,
                capacity,
                free: Mutex::new((0..capacity).rev().collect()),
                outgrown: AtomicBool::new(false),
            }
        })
    }
}
