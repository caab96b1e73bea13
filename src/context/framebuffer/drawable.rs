//! The window system's framebuffer. The library owns its buffers, and copies the front one to the screen.

use std::sync::Arc;

use glam::Vec4;

use super::pacing::Pacing;
use crate::batch::Batcher;
use crate::draw::BufferFormat;
use crate::error::Error;
use crate::gl::enums::ColorBuffer;
use crate::gl::fault::{OutOfMemory, Outcome};
use crate::gl::limits;
use crate::gl::memory::zeroed;
use crate::gl::rect::Rect;
use crate::gpu::{
    Aspects, Attachment, AttachmentKind, BlitRegion, ColorTarget, Gpu, PresentStatus, ReadMode, Surface, Target,
    Version,
};
use crate::state::DrawBuffers;
use crate::texel::{BaseFormat, Channels, Precision, Rgba8, TexelFormat, Texels};

/// The buffers that a drawable has. Depth has 24 bits, stencil 8 and accumulation 16.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Config {
    /// The precision of the colour buffers.
    pub precision: Precision,
    pub alpha: bool,
    pub depth: bool,
    pub stencil: bool,
    pub accum: bool,
    pub double_buffered: bool,
    pub multisample: bool,
    pub indexed: bool,
    /// Whether `GL_FRAMEBUFFER_SRGB` applies to the colour buffers, which must be of bytes.
    pub srgb_capable: bool,
}

impl Config {
    pub fn default_buffer(self) -> ColorBuffer {
        if self.double_buffered { ColorBuffer::Back } else { ColorBuffer::Front }
    }

    /// Whether `buffer` names the front buffer, and whether it names a back one that exists (table 4.4).
    pub(super) fn sides(self, buffer: ColorBuffer) -> [bool; 2] {
        use ColorBuffer::*;
        [
            matches!(buffer, Front | FrontLeft | Left | FrontAndBack),
            matches!(buffer, Back | BackLeft | Left | FrontAndBack) && self.double_buffered,
        ]
    }

    fn color_format(self) -> TexelFormat {
        TexelFormat { base: if self.alpha { BaseFormat::Rgba } else { BaseFormat::Rgb }, precision: self.precision }
    }

    pub(in crate::context) fn format(self) -> BufferFormat {
        let Self { depth, stencil, accum, multisample, .. } = self;
        let precision = if self.srgb_capable { Precision::Srgb } else { self.precision };
        let color = TexelFormat { precision, ..self.color_format() };
        BufferFormat { color: Some(color), depth_bits: if depth { 24 } else { 0 }, stencil, accum, multisample }
    }
}

const FRONT: usize = 0;
const BACK: usize = 1;
const DEPTH_STENCIL: usize = 2;

pub(crate) struct Drawable {
    pub(super) gpu: Arc<Gpu>,
    pub config: Config,
    pub surface: Option<Box<dyn Surface>>,
    pub pacing: Pacing,
    /// Whether the buffers have several samples whatever the configuration says. The program is not told.
    pub forces_samples: bool,
    size: [u32; 2],
    /// Whether nothing has been drawn since the last frame was shown, so that the screen has yet to be asked its size.
    is_size_due: bool,
    /// Each is made when it is first needed.
    buffers: [Option<Attachment>; 3],
    /// Whether the back buffer has yet to take the front one's contents, after a swap exchanged them.
    is_back_stale: bool,
    /// Whether the front buffer has yet to take the screen's contents.
    is_front_stale: bool,
    /// The accumulation buffer lives on the host.
    accum: Vec<Vec4>,
    /// The front buffer's version when it was last shown.
    presented: Version,
    /// The front buffer's version when the program last read pixels from the drawable.
    read: Version,
    /// The last frame that was shown with an overlay, whose image serves the next.
    overlaid: Option<Attachment>,
    pub(super) palette: Option<Vec<Rgba8>>,
}

impl Drawable {
    pub fn new(gpu: Arc<Gpu>, config: Config, size: [u32; 2], surface: Option<Box<dyn Surface>>) -> Self {
        let mut drawable = Self {
            gpu,
            config,
            surface,
            pacing: Pacing::default(),
            forces_samples: false,
            size,
            is_size_due: false,
            buffers: Default::default(),
            is_back_stale: false,
            is_front_stale: false,
            accum: Vec::new(),
            presented: Version::default(),
            read: Version::default(),
            overlaid: None,
            palette: None,
        };
        drawable.resize(size);
        drawable
    }

    /// Runs `body` with a command stream that belongs to no context.
    pub fn with_own_stream<T>(&mut self, body: impl FnOnce(&mut Self, &mut Batcher) -> T) -> T {
        body(self, &mut Batcher::new(self.gpu.clone()))
    }

    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Returns whether the size changed, which loses the contents.
    pub fn resize(&mut self, size: [u32; 2]) -> bool {
        let size = size.map(|side| side.clamp(1, self.gpu.limits.size));
        let is_new = std::mem::replace(&mut self.size, size) != size;
        if is_new {
            (self.buffers, self.is_back_stale, self.accum) = Default::default();
        }
        is_new
    }

    /// Takes the screen's size, and returns whether that changed anything.
    pub fn follow_surface(&mut self) -> bool {
        self.is_size_due = false;
        self.surface.as_mut().and_then(|surface| surface.size()).is_some_and(|size| self.resize(size))
    }

    /// Has the screen's size taken again before the next drawing.
    pub(super) fn invalidate_size(&mut self) {
        self.is_size_due = true;
    }

    /// Comes before any drawing.
    pub(super) fn begin_frame(&mut self) {
        if self.is_size_due {
            self.follow_surface();
        }
    }

    /// Takes other buffers. The colours stay, if they have as many bits, samples and sides as before.
    #[cfg(all(feature = "capi", unix))]
    pub fn set_config(&mut self, config: Config) {
        let old = std::mem::replace(&mut self.config, config);
        let colors = |config: Config| (config.precision, config.multisample, config.double_buffered);
        if colors(old) != colors(config) {
            (self.buffers, self.is_back_stale) = Default::default();
        } else if old.stencil != config.stencil {
            self.buffers[DEPTH_STENCIL] = None;
        }
    }

    fn buffer(&mut self, batcher: &mut Batcher, index: usize) -> Outcome<Attachment> {
        if let [Some(front), Some(back), _] = &self.buffers
            && std::mem::take(&mut self.is_back_stale)
        {
            batcher.blit(front, back, BlitRegion::shifted(back.whole(), [0, 0]), Aspects::Color(Channels::RGBA))?;
        }
        if index == FRONT
            && std::mem::take(&mut self.is_front_stale)
            && let Some(texels) = self.surface.as_mut().map_or(Ok(None), |surface| surface.contents())?
            && texels.len() == Rect::of_size(self.size).area()
        {
            self.load_front(batcher, texels)?;
        }
        if let Some(buffer) = &self.buffers[index] {
            return Ok(buffer.clone());
        }
        let kind = match index {
            DEPTH_STENCIL => AttachmentKind::Depth { is_float: false, has_stencil: self.config.stencil },
            _ => AttachmentKind::Texels(TexelFormat::rgba(self.config.precision)),
        };
        let samples = if self.config.multisample || self.forces_samples { limits::SAMPLES } else { 1 };
        let buffer = Attachment::new(&self.gpu, kind, self.size, samples)?;
        if index == FRONT {
            self.presented = batcher.version(&buffer);
        }
        Ok(self.buffers[index].insert(buffer).clone())
    }

    /// `is_srgb_on` is the switch `GL_FRAMEBUFFER_SRGB`.
    pub(super) fn target(
        &mut self,
        batcher: &mut Batcher,
        buffers: DrawBuffers,
        is_srgb_on: bool,
    ) -> Outcome<(Target, BufferFormat)> {
        let encodes_srgb = is_srgb_on && self.config.srgb_capable;
        let (config, mut target) = (self.config, Target { size: self.size, ..Target::default() });
        for (output, buffer) in (0..).zip(buffers.0) {
            // A double-buffered context may be given a pixmap or a pbuffer, whose one buffer then serves as both.
            let [front, back] = Config { double_buffered: true, ..config }.sides(buffer);
            let sides = if config.double_buffered { [front, back] } else { [front || back, false] };
            for side in [FRONT, BACK].into_iter().filter(|&side| sides[side]) {
                let image = self.buffer(batcher, side)?;
                if !target.has(&image) {
                    target.colors.push(ColorTarget { image, seen: config.color_format(), output, encodes_srgb });
                }
            }
        }
        target.depth = config.depth.then(|| self.buffer(batcher, DEPTH_STENCIL)).transpose()?;
        target.stencil = config.stencil.then(|| self.buffer(batcher, DEPTH_STENCIL)).transpose()?;
        Ok((target, config.format()))
    }

    /// The buffer that a swap would show, or else the front one.
    pub fn drawn_buffer(&mut self, batcher: &mut Batcher) -> Outcome<Attachment> {
        self.buffer(batcher, if self.config.double_buffered { BACK } else { FRONT })
    }

    #[cfg(all(feature = "capi", unix, not(target_vendor = "apple")))]
    pub fn read_front(&mut self, batcher: &mut Batcher) -> Outcome<Vec<Rgba8>> {
        let front = self.buffer(batcher, FRONT)?;
        batcher.read(&front, front.whole(), ReadMode::Resolved)?.into_rgba8()
    }

    pub fn depth_stencil_buffer(&mut self, batcher: &mut Batcher) -> Outcome<Attachment> {
        self.buffer(batcher, DEPTH_STENCIL)
    }

    /// Replaces the front buffer with what the screen holds already.
    pub fn load_front(&mut self, batcher: &mut Batcher, texels: Texels) -> Outcome {
        let source = batcher.upload_attachment(self.size, texels)?;
        let front = self.buffer(batcher, FRONT)?;
        batcher.blit(&source, &front, BlitRegion::shifted(front.whole(), [0, 0]), Aspects::Color(Channels::RGBA))?;
        self.presented = batcher.version(&front);
        Ok(())
    }

    /// Drops drawing that has not been shown. The front buffer takes the screen's contents when it is next used, by when
    /// the program has said how they are laid out.
    #[cfg(all(feature = "capi", unix))]
    pub fn invalidate_front(&mut self, batcher: &Batcher) {
        (self.presented, self.is_front_stale) = (self.front_version(batcher), true);
    }

    fn front_version(&self, batcher: &Batcher) -> Version {
        self.buffers[FRONT].as_ref().map(|front| batcher.version(front)).unwrap_or_default()
    }

    /// Notes that the program has what it wanted of the drawing so far.
    pub fn note_read(&mut self, batcher: &Batcher) {
        self.read = self.front_version(batcher);
    }

    /// A program that reads its pixels has no use for its image, and often frees that before it binds another context.
    pub(super) fn may_have_lost_its_surface(&self, batcher: &Batcher) -> bool {
        self.read == self.front_version(batcher)
            && self.surface.as_ref().is_some_and(|surface| surface.is_in_program_memory())
    }

    pub(super) fn accum(&mut self) -> Outcome<&mut [Vec4]> {
        if self.accum.is_empty() {
            self.accum = zeroed(Rect::of_size(self.size).area())?;
        }
        Ok(&mut self.accum)
    }

    /// The colours of a colour buffer: its own, or in colour-index mode the palette's.
    pub(super) fn colors(&self, batcher: &mut Batcher, buffer: Attachment) -> Outcome<Attachment> {
        let Some(palette) = &self.palette else { return Ok(buffer) };
        let mut texels = batcher.read(&buffer, buffer.whole(), ReadMode::Resolved)?.into_rgba8()?;
        texels
            .iter_mut()
            .for_each(|texel| *texel = palette.get(usize::from(texel[0])).copied().unwrap_or([0, 0, 0, 255]));
        batcher.upload_attachment(self.size, texels.into())
    }

    /// A copy of a frame with the surface's overlay on it, or else the frame. What others draw over is read back, so it
    /// gets no overlay; nor does a single buffer, which may be a pixmap of the program's.
    fn with_overlay(&mut self, batcher: &mut Batcher, frame: Attachment) -> Outcome<Attachment> {
        let surface =
            self.surface.as_mut().filter(|surface| self.config.double_buffered && !surface.is_drawn_on_by_others());
        let Some((size, texels)) = surface.and_then(|surface| surface.overlay(&self.gpu)) else { return Ok(frame) };
        let overlay = batcher.upload_attachment(size, texels)?;
        let kept = self.overlaid.take().filter(|kept| (kept.kind(), kept.size()) == (frame.kind(), frame.size()));
        let copy = kept.map_or_else(|| Attachment::new(&self.gpu, frame.kind(), frame.size(), 1), Ok)?;
        let bottom = frame.whole().top - size[1] as i32;
        let corner = Rect::new(0, bottom, size[0], size[1]).intersect(frame.whole());
        for (source, rect, from) in [(&frame, frame.whole(), [0, 0]), (&overlay, corner, [0, corner.bottom - bottom])] {
            batcher.blit(source, &copy, BlitRegion::shifted(rect, from), Aspects::Color(Channels::RGBA))?;
        }
        Ok(self.overlaid.insert(copy).clone())
    }

    fn present(&mut self, batcher: &mut Batcher, front: Attachment) -> Result<PresentStatus, Error> {
        self.presented = batcher.version(&front);
        let colors = self
            .colors(batcher, front)
            .and_then(|colors| self.with_overlay(batcher, colors))
            .map_err(|_| Error::OutOfMemory)?;
        self.is_size_due = true;
        let vsync = self.pacing.vsync(self.config.double_buffered);
        let status = batcher.present(&colors, self.config.alpha, vsync, self.surface.as_deref_mut());
        self.is_front_stale |= self.surface.as_ref().is_some_and(|surface| surface.is_drawn_on_by_others());
        if self.gpu.is_lost() { Err(Error::DeviceLost) } else { status }
    }

    /// Gives the surface the depths, if it shows those to the program and they have changed.
    pub fn present_depths(&mut self, batcher: &mut Batcher) {
        let (Some(surface), Some(buffer)) = (&mut self.surface, &self.buffers[DEPTH_STENCIL]) else { return };
        let version = batcher.version(buffer);
        if surface.wants_depths(buffer.size(), version)
            && let Ok(depths) = batcher.read(buffer, buffer.whole(), ReadMode::Resolved)
        {
            surface.store_depths(&depths, version);
        }
    }

    /// Shows the front buffer if it has been drawn to since it was last shown.
    pub fn present_front(&mut self, batcher: &mut Batcher) -> Outcome {
        self.present_depths(batcher);
        // Drawing that a lost device has dropped still makes a frame, which then fails to be shown.
        let is_new = |front: &Attachment| batcher.version(front) != self.presented || self.gpu.is_lost();
        let Some(front) = self.buffers[FRONT].clone().filter(|front| is_new(front) && self.surface.is_some()) else {
            return Ok(());
        };
        self.pacing.has_flushed = true;
        match self.present(batcher, front) {
            Err(Error::OutOfMemory) => return Err(OutOfMemory.because("the device has no memory to show the picture")),
            Err(error) => log::warn!("the front buffer was not shown: {error}"),
            Ok(_) => _ = self.wait_for_surface(),
        }
        Ok(())
    }

    /// Returns whether there is one.
    pub(super) fn wait_for_surface(&mut self) -> bool {
        self.surface.as_mut().map(|surface| surface.wait()).is_some()
    }

    /// Notes that all of `buffer` is about to be cleared, which spares copying its old contents.
    pub(super) fn expect_clear(&mut self, buffer: ColorBuffer) {
        self.is_front_stale &= !self.config.sides(buffer)[FRONT];
        self.is_back_stale &= !self.config.sides(buffer)[BACK];
    }

    /// The back buffer keeps its contents, which many programs count on though no specification promises it.
    pub fn swap(&mut self, batcher: &mut Batcher) -> Result<(), Error> {
        self.begin_frame();
        let [drawn, front] = [self.drawn_buffer(batcher), self.buffer(batcher, FRONT)].map(|buffer| buffer.ok());
        let (drawn, _) = drawn.zip(front).ok_or(Error::OutOfMemory)?;
        if self.config.double_buffered {
            self.buffers.swap(FRONT, BACK);
            self.is_back_stale = true;
        }
        let shown = self.present(batcher, drawn);
        if let (true, Some(surface)) = (self.config.double_buffered, &mut self.surface) {
            // A program must not spin while its frames cannot be shown.
            self.pacing.keep(shown.as_ref().ok().copied().unwrap_or(PresentStatus::Early), &mut **surface);
        }
        shown.map(drop)
    }
}
