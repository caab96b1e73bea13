//! The images that textures are sampled from. Small 2D textures of one shape are layers of one array, so binding
//! another of them changes only a vertex attribute, and splits no draw.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use parking_lot::Mutex;

use super::attachment::{Attachment, AttachmentKind, extent};
use super::blit::{BlitRegion, Blitter, Operation, Source, image_view};
use super::formats::LayerFormat;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::device::Device;
use crate::texel::Channels;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LayerShape {
    /// The third number is the depth of a 3D texture, or else the number of faces.
    pub size: [u32; 3],
    pub levels: u32,
    pub is_3d: bool,
    pub format: LayerFormat,
}

/// How a draw sees an array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ViewKind {
    /// The device filters across the edges of the faces.
    pub is_cube: bool,
    /// sRGB texels are sampled as they are stored.
    pub skips_decode: bool,
}

/// How many arrays the process has dropped. A cache that refers to arrays looks for dead ones when this changes.
pub static DROPPED_ARRAYS: AtomicUsize = AtomicUsize::new(0);

#[derive(Debug)]
pub struct TextureArray {
    texture: wgpu::Texture,
    format: LayerFormat,
    view: wgpu::TextureView,
    /// The view for each [`ViewKind`] but the default.
    other_views: [OnceLock<wgpu::TextureView>; 3],
    pub(super) capacity: u32,
    free: Mutex<Vec<u32>>,
    /// The most layers that have been in use at once, since the pool last looked.
    pub(super) peak_use: AtomicU32,
    /// Set once the array is too small or too large. Its textures move to another when they are next used.
    pub(super) is_retired: AtomicBool,
}

impl Drop for TextureArray {
    fn drop(&mut self) {
        DROPPED_ARRAYS.fetch_add(1, Ordering::Relaxed);
    }
}

/// One texture's layer of an array, or its six faces.
#[derive(Debug)]
pub struct TextureLayer {
    array: Arc<TextureArray>,
    index: u32,
    /// The attachment that is sampled in place, if the layer is a view of one.
    attachment: Option<Attachment>,
}

impl Drop for TextureLayer {
    fn drop(&mut self) {
        self.array.free.lock().push(self.index);
    }
}

impl TextureLayer {
    /// A view that samples an attachment in place. The attachment has one sample.
    pub fn of_attachment(attachment: &Attachment) -> Self {
        let format = match attachment.kind() {
            AttachmentKind::Texels(format) => LayerFormat::Texels(format),
            AttachmentKind::Depth { .. } => LayerFormat::Depth,
        };
        let array = TextureArray::around(attachment.texture().clone(), format, 1);
        array.free.lock().clear();
        Self { array: Arc::new(array), index: 0, attachment: Some(attachment.clone()) }
    }

    /// Tells these texels from all others that exist. A view of an attachment has the attachment's id.
    pub fn id(&self) -> usize {
        self.attachment.as_ref().map_or(std::ptr::from_ref(self).addr(), Attachment::id)
    }

    /// Tells the layer's array from all others that exist.
    #[inline]
    pub fn array_id(&self) -> usize {
        Arc::as_ptr(&self.array).addr()
    }

    /// Whether the device's sampler can filter the layer's format.
    pub fn is_filterable(&self, device: &Device) -> bool {
        device.can_filter(self.array.texture.format())
    }

    pub fn index(&self) -> u32 {
        self.index
    }

    pub(in crate::gpu) fn view(&self, kind: ViewKind) -> &wgpu::TextureView {
        match 2 * usize::from(kind.is_cube) + usize::from(kind.skips_decode) {
            0 => &self.array.view,
            other => self.array.other_views[other - 1].get_or_init(|| sampled_view(&self.array.texture, kind)),
        }
    }

    /// Tells whether the layer's array still exists.
    pub(in crate::gpu) fn weak_array(&self) -> Weak<TextureArray> {
        Arc::downgrade(&self.array)
    }

    pub fn format(&self) -> LayerFormat {
        self.array.format
    }

    /// Whether the texture should move to a layer of another array.
    #[inline]
    pub fn is_retired(&self) -> bool {
        self.array.is_retired.load(Ordering::Relaxed)
    }

    pub(in crate::gpu) fn at(&self, level: u32, [x, y, z]: [u32; 3]) -> wgpu::TexelCopyTextureInfo<'_> {
        let origin = wgpu::Origin3d { x, y, z: z + self.index };
        wgpu::TexelCopyTextureInfo { mip_level: level, origin, ..self.array.texture.as_image_copy() }
    }

    /// The side of a compressed block, or 1.
    pub fn unit_side(&self) -> u32 {
        self.array.texture.format().block_dimensions().0
    }

    /// The size of a texel, or of a compressed block.
    pub fn unit_bytes(&self) -> usize {
        self.array.texture.format().block_copy_size(None).unwrap_or(0) as usize
    }

    /// Writes `rect` of an image to one face or slice, converting it if need be.
    pub(in crate::gpu) fn copy_from(
        &self,
        blitter: &Blitter,
        level: u32,
        origin: [u32; 3],
        source: &Attachment,
        rect: Rect,
    ) -> Outcome {
        let ([x, y, z], [width, height], corner) = (origin, rect.size(), [rect.left, rect.bottom]);
        let LayerFormat::Texels(format) = self.array.format else {
            let target = image_view(&self.array.texture, level, z + self.index, wgpu::TextureAspect::All);
            let region = BlitRegion::shifted(Rect::new(x as i32, y as i32, width, height), corner);
            let depths = Source::new(source.texture(), false);
            return blitter
                .device
                .run("copy to texture", |encoder| blitter.blit(encoder, &depths, &target, region, [Operation::Depth]));
        };
        blitter.device.run("copy to texture", |encoder| {
            // Sampling supplies an alpha of one by itself.
            let channels = Some(format.kept()).filter(|&kept| kept != Channels::OPAQUE).unwrap_or(Channels::RGBA);
            if channels == Channels::RGBA && source.format() == self.array.texture.format().remove_srgb_suffix() {
                encoder.copy_texture_to_texture(source.at(rect), self.at(level, origin), extent(rect));
                return Ok(());
            }
            let converted = Attachment::new(&blitter.device, AttachmentKind::Texels(format), rect.size(), 1)?;
            blitter.encode_color_copy(
                encoder,
                source,
                &converted,
                BlitRegion::shifted(converted.whole(), corner),
                channels,
            )?;
            encoder.copy_texture_to_texture(converted.at(converted.whole()), self.at(level, origin), extent(rect));
            Ok(())
        })
    }
}

fn sampled_view(texture: &wgpu::Texture, kind: ViewKind) -> wgpu::TextureView {
    use wgpu::TextureViewDimension::{Cube, D2Array, D3};
    let dimension = match texture.dimension() {
        wgpu::TextureDimension::D3 => D3,
        _ if kind.is_cube => Cube,
        _ => D2Array,
    };
    let aspect =
        if texture.format().has_depth_aspect() { wgpu::TextureAspect::DepthOnly } else { wgpu::TextureAspect::All };
    texture.create_view(&wgpu::TextureViewDescriptor {
        label: Some("texture array"),
        dimension: Some(dimension),
        format: kind.skips_decode.then(|| texture.format().remove_srgb_suffix()),
        aspect,
        ..Default::default()
    })
}

impl TextureArray {
    pub(super) fn layers_in_use(&self) -> u32 {
        self.capacity - self.free.lock().len() as u32
    }

    pub(super) fn take_layer(self: Arc<Self>) -> Option<TextureLayer> {
        let index = self.free.lock().pop()?;
        self.peak_use.fetch_max(self.layers_in_use(), Ordering::Relaxed);
        Some(TextureLayer { array: self, index, attachment: None })
    }

    pub(super) fn new(device: &Device, shape: LayerShape, capacity: u32) -> Outcome<Self> {
        use wgpu::TextureUsages as Usage;
        let ([width, height, layers], format) = (shape.size, shape.format.to_wgpu());
        // wgpu cannot copy into a depth texture, so depths are drawn.
        let filling = if shape.format == LayerFormat::Depth {
            Usage::RENDER_ATTACHMENT
        } else {
            Usage::COPY_SRC | Usage::COPY_DST
        };
        device.allocate(|device| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: Some("texture array"),
                size: wgpu::Extent3d { width, height, depth_or_array_layers: layers * capacity },
                mip_level_count: shape.levels,
                sample_count: 1,
                dimension: if shape.is_3d { wgpu::TextureDimension::D3 } else { wgpu::TextureDimension::D2 },
                format,
                usage: Usage::TEXTURE_BINDING | filling,
                view_formats: Some(format.remove_srgb_suffix()).filter(|plain| *plain != format).as_slice(),
                texture_binding_view_dimension: None,
            });
            Self::around(texture, shape.format, capacity)
        })
    }

    fn around(texture: wgpu::Texture, format: LayerFormat, capacity: u32) -> Self {
        Self {
            view: sampled_view(&texture, ViewKind::default()),
            other_views: Default::default(),
            texture,
            format,
            capacity,
            free: Mutex::new((0..capacity).rev().collect()),
            peak_use: AtomicU32::new(0),
            is_retired: AtomicBool::new(false),
        }
    }
}
