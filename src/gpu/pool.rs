//! Where textures are sampled from. Small 2D textures of one shape are layers of one array, so that binding another
//! of them changes a row of the vertex and does not end the draw.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use foldhash::HashMap;
use parking_lot::Mutex;

use super::attachment::extent;
use super::transfer::{Operation, Source, image_view};
use super::{Attachment, AttachmentKind, Gpu, Mapping, SlotFormat};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::texel::Channels;

/// A texture with more texels than this in its first level has an array to itself.
const POOLED_TEXELS: u32 = 256 * 256;
/// The most bytes in the first level of an array, and wgpu's default limit on its layers.
const POOL_BYTES: u32 = 16 << 20;
const POOL_LAYERS: u32 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SlotShape {
    /// The third number is the depth of a 3D texture, or else the number of faces.
    pub size: [u32; 3],
    pub levels: u32,
    pub is_3d: bool,
    pub format: SlotFormat,
}

impl SlotShape {
    /// How many textures of this shape may share an array.
    fn most_sharing(self) -> u32 {
        let [width, height, layers] = self.size;
        let (texels, bytes) = (width * height, self.format.to_wgpu().block_copy_size(None).unwrap_or(0).max(4));
        let is_alone = self.is_3d || layers > 1 || texels > POOLED_TEXELS;
        if is_alone { 1 } else { (POOL_BYTES / (texels * bytes)).min(POOL_LAYERS) }
    }
}

#[derive(Debug)]
struct Pool {
    texture: wgpu::Texture,
    format: SlotFormat,
    view: wgpu::TextureView,
    /// For the device to filter across the edges of a cube map's faces.
    cube: OnceLock<wgpu::TextureView>,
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

    /// An image that has one sample, to be sampled where it is.
    pub fn of_attachment(attachment: &Attachment) -> Self {
        let format = match attachment.kind() {
            AttachmentKind::Texels(format) => SlotFormat::Texels(format),
            AttachmentKind::Depth { .. } => SlotFormat::Depth,
        };
        let pool = Pool::around(attachment.texture().clone(), format, 1);
        pool.free.lock().clear();
        Self { pool: Arc::new(pool), layer: 0 }
    }

    /// Whether the device's sampler can filter it.
    pub fn is_filterable(&self, gpu: &Gpu) -> bool {
        gpu.can_filter(self.pool.texture.format())
    }

    pub fn cube_view(&self) -> &wgpu::TextureView {
        self.pool.cube.get_or_init(|| sampled_view(&self.pool.texture, wgpu::TextureViewDimension::Cube))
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

    pub(super) fn at(&self, level: u32, [x, y, z]: [u32; 3]) -> wgpu::TexelCopyTextureInfo<'_> {
        let origin = wgpu::Origin3d { x, y, z: z + self.layer };
        wgpu::TexelCopyTextureInfo { mip_level: level, origin, ..self.pool.texture.as_image_copy() }
    }

    /// Of a texel or a block.
    pub fn unit_bytes(&self) -> usize {
        self.pool.texture.format().block_copy_size(None).unwrap_or(0) as usize
    }

    /// Writes texels or blocks of one face or slice. This follows all that is queued.
    pub fn write(
        &self,
        gpu: &Gpu,
        level: u32,
        origin: [u32; 3],
        size: [u32; 2],
        bytes: &[u8],
        stride: usize,
    ) -> Outcome {
        gpu.write_texture(self.at(level, origin), size, bytes, stride)
    }

    /// Writes `rect` of an image to one face or slice, converting it if need be.
    pub fn copy_from(&self, gpu: &Gpu, level: u32, origin: [u32; 3], source: &Attachment, rect: Rect) -> Outcome {
        let ([x, y, z], [width, height], corner) = (origin, rect.size(), [rect.left, rect.bottom]);
        let SlotFormat::Texels(format) = self.pool.format else {
            let target = image_view(&self.pool.texture, level, z + self.layer, wgpu::TextureAspect::All);
            let mapping = Mapping::shifted(Rect::new(x as i32, y as i32, width, height), corner);
            let depths = Source::new(source.texture(), false);
            return gpu.run(|encoder| gpu.transfer(encoder, &depths, &target, mapping, [Operation::Depth]));
        };
        gpu.run(|encoder| {
            // Sampling supplies an alpha of one by itself.
            let channels = Some(format.kept()).filter(|&kept| kept != Channels::OPAQUE).unwrap_or(Channels::RGBA);
            if channels == Channels::RGBA && source.format() == self.pool.texture.format().remove_srgb_suffix() {
                encoder.copy_texture_to_texture(source.at(rect), self.at(level, origin), extent(rect));
                return Ok(());
            }
            let converted = Attachment::new(gpu, AttachmentKind::Texels(format), rect.size(), 1)?;
            gpu.encode_color_copy(encoder, source, &converted, Mapping::shifted(converted.whole(), corner), channels)?;
            encoder.copy_texture_to_texture(converted.at(converted.whole()), self.at(level, origin), extent(rect));
            Ok(())
        })
    }
}

fn sampled_view(texture: &wgpu::Texture, dimension: wgpu::TextureViewDimension) -> wgpu::TextureView {
    let aspect =
        if texture.format().has_depth_aspect() { wgpu::TextureAspect::DepthOnly } else { wgpu::TextureAspect::All };
    texture.create_view(&wgpu::TextureViewDescriptor { dimension: Some(dimension), aspect, ..Default::default() })
}

impl Pool {
    fn new(gpu: &Gpu, shape: SlotShape, capacity: u32) -> Outcome<Self> {
        use wgpu::TextureUsages as Usage;
        let [width, height, layers] = shape.size;
        // Depths can only be drawn.
        let filling = if shape.format == SlotFormat::Depth { Usage::RENDER_ATTACHMENT } else { Usage::COPY_DST };
        gpu.allocate(|device| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size: wgpu::Extent3d { width, height, depth_or_array_layers: layers * capacity },
                mip_level_count: shape.levels,
                sample_count: 1,
                dimension: if shape.is_3d { wgpu::TextureDimension::D3 } else { wgpu::TextureDimension::D2 },
                format: shape.format.to_wgpu(),
                usage: Usage::TEXTURE_BINDING | filling,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            Self::around(texture, shape.format, capacity)
        })
    }

    fn around(texture: wgpu::Texture, format: SlotFormat, capacity: u32) -> Self {
        use wgpu::TextureViewDimension::{D2Array, D3};
        Self {
            view: sampled_view(&texture, if texture.dimension() == wgpu::TextureDimension::D3 { D3 } else { D2Array }),
            cube: OnceLock::new(),
            texture,
            format,
            capacity,
            free: Mutex::new((0..capacity).rev().collect()),
            outgrown: AtomicBool::new(false),
        }
    }
}
