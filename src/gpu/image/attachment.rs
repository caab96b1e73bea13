//! Images that can be drawn to.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use glam::Vec4;
use parking_lot::{Mutex, MutexGuard};

use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::device::Device;
use crate::gpu::software::Damage;
use crate::texel::{Channels, TexelFormat, Texels};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AttachmentKind {
    /// Colours; or depths and stencil on their way to or from the host.
    Texels(TexelFormat),
    Depth {
        is_float: bool,
        has_stencil: bool,
    },
}

/// Another image that an attachment keeps for a purpose.
#[derive(Clone, Copy)]
pub enum Auxiliary {
    /// It holds what can be read: one sample, and no depth format.
    ResolveTarget,
    /// It is read while the attachment is written.
    Snapshot,
    /// It is drawn to in the attachment's place.
    Shadow,
    /// It counts the samples that are drawn to the attachment.
    CountTarget,
}

/// The reads of an image since it last changed.
#[derive(Debug, Default)]
pub struct Reads {
    /// The image's version, and whether its stencil is read.
    pub of: (u64, bool),
    /// In pixels.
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
    version: AtomicU64,
    /// Until it is set, every stencil value is zero.
    has_stencil_values: AtomicBool,
    auxiliaries: Mutex<[Option<Attachment>; 4]>,
    /// For a helper: the version of what it was last filled from, and where. Stencil has the second.
    copied: Mutex<[(u64, Rect); 2]>,
    reads: Mutex<Reads>,
    damage: Mutex<Option<Damage>>,
}

impl PartialEq for Attachment {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

fn new_version() -> u64 {
    static VERSIONS: AtomicU64 = AtomicU64::new(1);
    VERSIONS.fetch_add(1, Ordering::Relaxed)
}

impl Attachment {
    /// Its kind is the nearest that the device has.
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
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            Self(Arc::new(Inner {
                kind,
                view: texture.create_view(&wgpu::TextureViewDescriptor { label: Some(label), ..Default::default() }),
                texture,
                version: AtomicU64::new(new_version()),
                has_stencil_values: AtomicBool::new(false),
                auxiliaries: Mutex::default(),
                copied: Mutex::default(),
                reads: Mutex::default(),
                damage: Mutex::default(),
            }))
        })
    }

    pub fn with_texels(device: &Device, size: [u32; 2], texels: Texels) -> Outcome<Self> {
        let format = device.held_as(texels.format());
        let (image, texels) =
            (Self::new(device, AttachmentKind::Texels(format), size, 1)?, texels.converted(Channels::RGBA, format)?);
        device.write_texture(
            image.texture().as_image_copy(),
            size,
            texels.bytes(),
            format.bytes() * size[0] as usize,
        )?;
        Ok(image)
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

    /// Names the contents, uniquely in the process. It changes with every recorded write.
    pub fn version(&self) -> u64 {
        self.0.version.load(Ordering::Relaxed)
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

    pub(in crate::gpu) fn damage_lock(&self) -> MutexGuard<'_, Option<Damage>> {
        self.0.damage.lock()
    }

    pub(in crate::gpu) fn change_version(&self) {
        self.0.version.store(new_version(), Ordering::Relaxed);
    }

    pub(in crate::gpu) fn view_for_writing(&self) -> &wgpu::TextureView {
        *self.damage_lock() = None;
        self.change_version();
        &self.0.view
    }

    /// What a copy starts from or ends at: the lower left corner of `rect`.
    pub(in crate::gpu) fn at(&self, rect: Rect) -> wgpu::TexelCopyTextureInfo<'_> {
        let origin = wgpu::Origin3d { x: rect.left as u32, y: rect.bottom as u32, z: 0 };
        wgpu::TexelCopyTextureInfo { origin, ..self.texture().as_image_copy() }
    }

    /// Notes whether stencil is about to be written, and returns whether it ever has been.
    pub(in crate::gpu) fn uses_stencil(&self, is_written: bool) -> bool {
        self.0.has_stencil_values.fetch_or(is_written, Ordering::Relaxed) || is_written
    }

    /// Makes the helper if there is none like this yet.
    pub(in crate::gpu) fn auxiliary(
        &self,
        device: &Device,
        purpose: Auxiliary,
        kind: AttachmentKind,
        size: [u32; 2],
    ) -> Outcome<Self> {
        let samples = if matches!(purpose, Auxiliary::ResolveTarget) { 1 } else { self.samples() };
        let place = &mut self.0.auxiliaries.lock()[purpose as usize];
        let kept = place.take().filter(|old| old.size() == size && old.kind() == device.drawn_as(kind, samples));
        Ok(place.insert(kept.map_or_else(|| Self::new(device, kind, size, samples), Ok)?).clone())
    }

    /// Whether this helper holds `rect` of `original` as that is now, or with `stencil` its stencil.
    pub(in crate::gpu) fn is_copy_of(&self, original: &Self, rect: Rect, stencil: bool) -> bool {
        let (version, held) = self.0.copied.lock()[usize::from(stencil)];
        version == original.version() && held.contains(rect)
    }

    pub(in crate::gpu) fn mark_copy_of(&self, original: &Self, rect: Rect, stencil: bool) {
        self.0.copied.lock()[usize::from(stencil)] = (original.version(), rect);
    }
}

pub fn extent(rect: Rect) -> wgpu::Extent3d {
    let [width, height] = rect.size();
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

impl Attachment {
    /// Once all that is queued has run.
    pub fn damage(&self) -> Option<Damage> {
        *self.damage_lock()
    }

    /// Whether it has 8-bit colours, which are the same cleared, drawn or worked out on the host.
    pub fn has_bytes(&self) -> bool {
        self.kind() == AttachmentKind::Texels(TexelFormat::RGBA8)
    }

    /// The caller is about to store the backdrop's value all over what has been drawn.
    pub fn reset_damage(&self) {
        self.damage_lock().iter_mut().for_each(|damage| damage.drawn = Rect::default());
        // Even if that is nothing: a window that has been uncovered needs its picture again.
        self.change_version();
    }

    /// Like [`Self::view_for_writing`], for a pass that may clear it, and then changes nothing outside `touched`.
    pub(in crate::gpu) fn view_for_drawing(&self, clear: Option<Vec4>, touched: Rect) -> &wgpu::TextureView {
        let mut damage = self.damage_lock();
        let start = clear.map(|value| Damage { value, drawn: Rect::default() }).or(*damage);
        *damage = start.map(|start| Damage { drawn: start.drawn.joined(touched), ..start });
        self.change_version();
        self.view()
    }
}
