//! Images that can be drawn to.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use parking_lot::{Mutex, MutexGuard};

use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::device::Device;
use crate::gpu::software::Damage;
use crate::texel::{TexelFormat, Texels};

const SRGB: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AttachmentKind {
    /// Colours; or depths and stencil on their way to or from the host.
    Texels(TexelFormat),
    Depth {
        is_float: bool,
        has_stencil: bool,
    },
}

/// What a read takes from each pixel of an attachment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ReadMode {
    /// The mean of its samples' colours, or its first sample's depth.
    #[default]
    Resolved,
    /// Its first sample's depth and stencil.
    WithStencil,
    /// Its first sample's colour.
    FirstSample,
}

impl ReadMode {
    pub fn with_stencil_if(has_stencil: bool) -> Self {
        if has_stencil { Self::WithStencil } else { Self::Resolved }
    }
}

/// The purpose of a second image that an attachment keeps.
#[derive(Clone, Copy)]
pub enum Auxiliary {
    /// The contents in a form that can be read: one sample, and no depth format.
    ResolveTarget,
    /// The colours of each pixel's first sample.
    FirstSample,
    /// A copy to read while the attachment is written.
    Snapshot,
    /// Is drawn to in place of an attachment that does not fit the pass.
    Shadow,
    /// Is drawn to in place of a multisampled attachment, while multisampling is off.
    OneSample,
    /// Counts the samples that are drawn, for an emulated occlusion query.
    CountTarget,
}

/// Names one state of an image's contents. The default names none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Version(u64);

impl Version {
    /// A version that nothing else in the process has.
    pub fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// What the commands so far leave in an image.
#[derive(Clone, Copy, Debug)]
pub struct History {
    pub version: Version,
    /// Absent unless most of the image is known to hold its last clear.
    pub damage: Option<Damage>,
}

/// The reads of an image since it last changed.
#[derive(Debug, Default)]
pub struct Reads {
    /// The image's version, and what is read of it.
    pub of: (Version, ReadMode),
    /// The pixels read so far, with each wait counted as pixels too.
    pub cost: usize,
    pub whole: Option<Texels>,
}

/// A colour buffer, or a depth buffer that may have stencil. It starts as zeros. Clones are the same image.
#[derive(Clone, Debug)]
pub struct Attachment(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    kind: AttachmentKind,
    texture: wgpu::Texture,
    view: wgpu::TextureView,
    srgb_view: OnceLock<wgpu::TextureView>,
    history: Mutex<History>,
    generation: Mutex<Version>,
    /// While this is false, every stencil value is zero.
    has_stencil_values: AtomicBool,
    auxiliaries: Mutex<[Option<Attachment>; 6]>,
    /// For an auxiliary image, the generation and the rectangle that it was last copied from. The second is for
    /// stencil.
    copied: Mutex<[(Version, Rect); 2]>,
    reads: Mutex<Reads>,
}

impl PartialEq for Attachment {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Attachment {
    /// Makes an image of the nearest kind that the device has.
    pub fn new(device: &Device, kind: AttachmentKind, [width, height]: [u32; 2], samples: u32) -> Outcome<Self> {
        use wgpu::TextureUsages as Usage;
        let kind = device.drawn_as(kind, samples);
        let label = if matches!(kind, AttachmentKind::Depth { .. }) { "depth buffer" } else { "colour buffer" };
        device.allocate(|device| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: Some(label),
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: samples,
                dimension: wgpu::TextureDimension::D2,
                format: kind.to_wgpu(),
                usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
                view_formats: if kind.to_wgpu() == SRGB.remove_srgb_suffix() { &[SRGB] } else { &[] },
                texture_binding_view_dimension: None,
            });
            Self(Arc::new(Inner {
                kind,
                view: texture.create_view(&wgpu::TextureViewDescriptor { label: Some(label), ..Default::default() }),
                srgb_view: OnceLock::new(),
                texture,
                history: Mutex::new(History { version: Version::unique(), damage: None }),
                generation: Mutex::new(Version::unique()),
                has_stencil_values: AtomicBool::new(false),
                auxiliaries: Mutex::default(),
                copied: Mutex::default(),
                reads: Mutex::default(),
            }))
        })
    }

    /// Fills the whole image with texels of its own format.
    pub(in crate::gpu) fn write(&self, device: &Device, texels: &Texels) -> Outcome {
        let stride = texels.format().bytes() * self.size()[0] as usize;
        device.write_texture(self.texture().as_image_copy(), self.size(), texels.bytes(), stride)
    }

    /// Tells this image from every other that exists.
    pub fn id(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub fn size(&self) -> [u32; 2] {
        [self.0.texture.width(), self.0.texture.height()]
    }

    pub fn whole(&self) -> Rect {
        Rect::of_size(self.size())
    }

    pub fn samples(&self) -> u32 {
        self.0.texture.sample_count()
    }

    pub fn kind(&self) -> AttachmentKind {
        self.0.kind
    }

    /// Whether the image has 8-bit colours, which round the same way when cleared, drawn or computed on the CPU.
    pub fn has_bytes(&self) -> bool {
        self.kind() == AttachmentKind::Texels(TexelFormat::RGBA8)
    }

    /// Only the code that builds command streams reads or changes the history.
    pub fn history(&self) -> MutexGuard<'_, History> {
        self.0.history.lock()
    }

    /// The executor's own name for the contents, which changes with each write that it encodes.
    pub(super) fn generation(&self) -> Version {
        *self.0.generation.lock()
    }

    pub(in crate::gpu) fn reads(&self) -> &Mutex<Reads> {
        &self.0.reads
    }

    pub(in crate::gpu) fn format(&self) -> wgpu::TextureFormat {
        self.0.texture.format()
    }

    pub(in crate::gpu) fn texture(&self) -> &wgpu::Texture {
        &self.0.texture
    }

    pub(in crate::gpu) fn view(&self) -> &wgpu::TextureView {
        &self.0.view
    }

    pub(in crate::gpu) fn view_for_writing(&self) -> &wgpu::TextureView {
        *self.0.generation.lock() = Version::unique();
        &self.0.view
    }

    /// Like [`Self::view_for_writing`] for an image of bytes, which the view encodes as sRGB.
    pub(in crate::gpu) fn srgb_view_for_writing(&self) -> &wgpu::TextureView {
        let descriptor = wgpu::TextureViewDescriptor {
            label: Some("colour buffer as sRGB"),
            format: Some(SRGB),
            usage: Some(wgpu::TextureUsages::RENDER_ATTACHMENT),
            ..Default::default()
        };
        let texture = self.view_for_writing().texture();
        self.0.srgb_view.get_or_init(|| texture.create_view(&descriptor))
    }

    /// The lower left corner of `rect`, as the source or the destination of a copy.
    pub(in crate::gpu) fn at(&self, rect: Rect) -> wgpu::TexelCopyTextureInfo<'_> {
        let origin = wgpu::Origin3d { x: rect.left as u32, y: rect.bottom as u32, z: 0 };
        wgpu::TexelCopyTextureInfo { origin, ..self.texture().as_image_copy() }
    }

    /// Notes whether stencil is about to be written, and returns whether it ever has been.
    pub(in crate::gpu) fn uses_stencil(&self, is_written: bool) -> bool {
        self.0.has_stencil_values.fetch_or(is_written, Ordering::Relaxed) || is_written
    }

    /// The auxiliary image for `purpose`, which is made anew unless the last one has this kind and size.
    pub(in crate::gpu) fn auxiliary(
        &self,
        device: &Device,
        purpose: Auxiliary,
        kind: AttachmentKind,
        size: [u32; 2],
    ) -> Outcome<Self> {
        let samples = match purpose {
            Auxiliary::ResolveTarget | Auxiliary::FirstSample | Auxiliary::OneSample => 1,
            Auxiliary::Snapshot | Auxiliary::Shadow | Auxiliary::CountTarget => self.samples(),
        };
        let place = &mut self.0.auxiliaries.lock()[purpose as usize];
        let kept = place.take().filter(|old| old.size() == size && old.kind() == device.drawn_as(kind, samples));
        Ok(place.insert(kept.map_or_else(|| Self::new(device, kind, size, samples), Ok)?).clone())
    }

    pub(in crate::gpu) fn existing_auxiliary(&self, purpose: Auxiliary) -> Option<Self> {
        self.0.auxiliaries.lock()[purpose as usize].clone()
    }

    /// Whether this auxiliary image holds the current contents of `rect` of `original`, or with `stencil` its stencil
    /// values.
    pub(in crate::gpu) fn is_copy_of(&self, original: &Self, rect: Rect, stencil: bool) -> bool {
        let (generation, held) = self.0.copied.lock()[usize::from(stencil)];
        generation == original.generation() && held.contains(rect)
    }

    pub(in crate::gpu) fn mark_copy_of(&self, original: &Self, rect: Rect, stencil: bool) {
        self.0.copied.lock()[usize::from(stencil)] = (original.generation(), rect);
    }
}

pub fn extent(rect: Rect) -> wgpu::Extent3d {
    let [width, height] = rect.size();
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}
