//! What a window system does for a drawable.

use std::sync::Arc;

use crate::error::Error;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::image::{Attachment, ReadMode, Readback, Version};
use crate::gpu::shared::Gpu;
use crate::gpu::software::Damage;
use crate::texel::Texels;

/// How a swapchain's frames meet the display's refresh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Vsync {
    Off,
    /// Each frame waits its turn.
    Queued,
    /// No frame tears, but a later one may take its place. It suits a window that flushes show too.
    Latest,
}

/// A frame, and how to show it.
#[derive(Clone, Copy)]
pub struct PresentRequest<'a> {
    pub image: &'a Attachment,
    pub damage: Option<Damage>,
    /// Whether the image's alpha means anything, to a window that can be seen through.
    pub has_alpha: bool,
    pub vsync: Vsync,
}

/// A frame while its command runs. Only through this can a [`Surface`] read the image, or give it to a swapchain.
#[derive(Clone, Copy)]
pub struct PresentInfo<'a> {
    gpu: &'a Arc<Gpu>,
    request: PresentRequest<'a>,
}

impl<'a> PresentInfo<'a> {
    pub(in crate::gpu) fn new(gpu: &'a Arc<Gpu>, request: PresentRequest<'a>) -> Self {
        Self { gpu, request }
    }

    pub fn gpu(&self) -> &'a Arc<Gpu> {
        self.gpu
    }

    /// The same frame, for a window that keeps step with the display by other means than its swapchain.
    pub fn without_queueing(mut self) -> Self {
        if self.vsync == Vsync::Queued {
            self.request.vsync = Vsync::Latest;
        }
        self
    }

    /// The same frame, with its alpha ignored unless the window is translucent.
    pub fn with_alpha_if(mut self, is_translucent: bool) -> Self {
        self.request.has_alpha &= is_translucent;
        self
    }

    /// Waits for all of the image, from the bottom row up.
    pub fn read(&self) -> Outcome<Texels> {
        self.image.read(&self.gpu.blitter, self.image.whole(), ReadMode::Resolved)
    }

    /// `rect` lies inside the image, and is not empty.
    pub fn start_readback(&self, rect: Rect) -> Outcome<Readback> {
        self.image.start_reading(&self.gpu.blitter, rect, ReadMode::Resolved)
    }
}

impl<'a> std::ops::Deref for PresentInfo<'a> {
    type Target = PresentRequest<'a>;

    fn deref(&self) -> &Self::Target {
        &self.request
    }
}

/// What showing a frame has done to keep the program in step with the display.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PresentStatus {
    /// Presenting waits for each refresh.
    InStep,
    /// Presenting did not wait, because a later frame may replace this one or the window has never been shown.
    Early,
    /// The frame was skipped, since its window has been minimised or covered.
    Hidden,
    /// The frame was skipped, since the swapchain had no image for it in time.
    TimedOut,
    /// The frame was sent as an image, with no regard to the refresh.
    Copied,
}

/// Where a drawable is shown.
pub trait Surface: Send {
    /// The surface's current size, if it can change and can be found.
    fn size(&mut self) -> Option<[u32; 2]>;

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error>;

    /// A picture to show over the top left corner of the next frame: its size, and its texels from the bottom row up.
    fn overlay(&mut self, _gpu: &Gpu) -> Option<([u32; 2], Texels)> {
        None
    }

    /// Waits until the window system has the last frame, if `present` does not.
    fn wait(&mut self) {}

    /// Lets go of what must not outlive the window, which the program may destroy next. A later frame makes it again.
    fn release(&mut self) {}

    /// Whether the surface shows depths to the program, and lacks this version of a depth buffer of this size.
    fn wants_depths(&self, _size: [u32; 2], _version: Version) -> bool {
        false
    }

    fn store_depths(&mut self, _depths: &Texels, _version: Version) {}

    /// Whether the surface is an image in the program's memory, which the program may free at any time.
    fn is_in_program_memory(&self) -> bool {
        false
    }

    /// Whether something else may draw over the frame that has just been shown.
    fn is_drawn_on_by_others(&self) -> bool {
        false
    }

    /// The pixels that drawing starts from: of an image in the program's memory, or of a frame that others have drawn over.
    fn contents(&mut self) -> Outcome<Option<Texels>> {
        Ok(None)
    }

    /// The display's refresh rate in hertz, if it can be found.
    fn refresh_rate(&mut self) -> Option<f64> {
        None
    }
}
