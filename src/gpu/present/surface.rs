//! What a window system does for a drawable.

use std::sync::Arc;

use crate::error::Error;
use crate::gl::fault::Outcome;
use crate::gpu::image::Attachment;
use crate::gpu::shared::Gpu;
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
#[cfg_attr(not(any(feature = "capi", feature = "window")), expect(dead_code, reason = "there is no screen"))]
pub struct PresentInfo<'a> {
    pub image: &'a Attachment,
    /// Whether its alpha means anything, to a window that can be seen through.
    pub has_alpha: bool,
    pub vsync: Vsync,
}

/// What showing a frame has done to keep the program in step with the display.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(any(feature = "capi", feature = "window")), expect(dead_code, reason = "there is no screen"))]
pub enum PresentStatus {
    /// It waits for each refresh.
    InStep,
    /// It would have, but for the frame's being replaceable or its window never having shown.
    Early,
    /// The frame was skipped, since its window has been minimised or covered.
    Hidden,
    /// Nothing, since the frame went as an image.
    #[cfg_attr(all(feature = "window", not(feature = "capi")), expect(dead_code, reason = "the helper sends none"))]
    Copied,
}

/// Where a drawable is shown.
pub trait Surface: Send {
    /// The present size, if it can change and can be found.
    fn size(&mut self) -> Option<[u32; 2]>;

    fn present(&mut self, gpu: &Arc<Gpu>, frame: PresentInfo) -> Result<PresentStatus, Error>;

    /// Waits until the window system has the last frame, if `present` does not.
    fn wait(&mut self) {}

    /// Is given the depth buffer at each flush, for a window system that lets programs see it.
    fn present_depths(&mut self, _: &Gpu, _buffer: &Attachment) {}

    /// Whether it is an image in the program's memory, which the program may free without a word.
    fn is_in_program_memory(&self) -> bool {
        false
    }

    /// The pixels of such an image, which drawing starts from.
    fn contents(&mut self) -> Outcome<Option<Texels>> {
        Ok(None)
    }

    /// In hertz, if it can be found.
    fn refresh_rate(&mut self) -> Option<f64> {
        None
    }
}
