//! What a window system does for a drawable.

use std::sync::Arc;

use super::{Attachment, Gpu};
use crate::error::Error;

/// How a swapchain's frames meet the display's refresh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Vsync {
    Off,
    /// Each frame waits its turn.
    Queued,
    /// No frame tears, but a later one may take its place. It suits a window that flushes show too.
    Latest,
}

/// What showing a frame has done to keep the program in step with the display.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(any(feature = "capi", feature = "window")), expect(dead_code, reason = "there is no screen"))]
pub enum Shown {
    /// It waits for each refresh.
    InStep,
    /// It would have, but for the frame's being replaceable or its window hidden.
    Early,
    /// Nothing, since the frame went as an image.
    #[cfg_attr(all(feature = "window", not(feature = "capi")), expect(dead_code, reason = "the helper sends none"))]
    Copied,
}

/// Where a drawable is shown.
pub trait Screen: Send {
    /// The present size, if it can change and can be found.
    fn size(&mut self) -> Option<[u32; 2]>;

    fn show(&mut self, gpu: &Arc<Gpu>, image: &Attachment, vsync: Vsync) -> Result<Shown, Error>;

    /// Waits until the window system has the last frame, if `show` does not.
    fn wait(&mut self) {}

    /// In hertz, if it can be found.
    fn refresh_rate(&mut self) -> Option<f64> {
        None
    }
}
