//! Stands between a drawable and its screen, and does for each frame what the settings ask: counting, limiting, the
//! overlay and the screenshot.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::overlay::Overlay;
use super::report::report_each_time;
use super::{process, screenshot, statistics, steady};
use crate::Error;
use crate::context::FrameClock;
use crate::events::{self, Event};
use crate::gl::fault::Outcome;
use crate::gpu::{Gpu, PresentInfo, PresentStatus, Surface, Version};
use crate::texel::Texels;

static RUN_WANTS_FRAMES: LazyLock<bool> = LazyLock::new(|| std::env::var_os(events::WANTS_FRAMES).is_some());
/// Whether any drawable is shown somewhere. A pbuffer is then only a step towards a frame, and is not held to the limit.
static HAS_SCREEN: AtomicBool = AtomicBool::new(false);

struct ObservedSurface {
    inner: Option<Box<dyn Surface>>,
    overlay: Option<Overlay>,
    /// Keeps to the frame limit, from the first frame on.
    clock: Option<FrameClock>,
}

/// A drawable that is shown nowhere has frames only if a setting needs them, since each is a submission.
pub fn observe(inner: Option<Box<dyn Surface>>) -> Option<Box<dyn Surface>> {
    let settings = process::settings();
    HAS_SCREEN.fetch_or(inner.is_some(), Ordering::Relaxed);
    let needs_frames = settings.awaits_frame()
        || [settings.stats, settings.steady].contains(&Some(true))
        || settings.frame_limit > Some(0);
    let has_overlay = settings.overlay == Some(true) && settings.expect.is_none() && inner.is_some();
    let observed = ObservedSurface { inner, overlay: has_overlay.then(Overlay::default), clock: None };
    (needs_frames || observed.inner.is_some()).then(|| Box::new(observed) as Box<dyn Surface>)
}

impl Surface for ObservedSurface {
    fn size(&mut self) -> Option<[u32; 2]> {
        self.inner.as_mut()?.size()
    }

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        let (settings, number) = (process::settings(), statistics::count_frame());
        if *RUN_WANTS_FRAMES {
            report_each_time(&Event::FrameShown);
        }
        if settings.stats == Some(true) {
            statistics::time_frame();
        }
        if let Some(is_success) = screenshot::take_if_due(frame, number) {
            process::end(is_success);
        }
        let shown = self.inner.as_mut().map_or(Ok(PresentStatus::Copied), |surface| surface.present(frame));
        if let Some(limit @ 1..) = settings.frame_limit
            && (self.inner.is_some() || !HAS_SCREEN.load(Ordering::Relaxed))
        {
            self.clock.get_or_insert_with(FrameClock::starting_now).wait(Duration::from_secs(1) / limit);
        }
        steady::end_frame();
        shown
    }

    fn overlay(&mut self, gpu: &Gpu) -> Option<([u32; 2], Texels)> {
        Some(self.overlay.as_mut()?.next_frame(gpu))
    }

    fn wait(&mut self) {
        if let Some(surface) = &mut self.inner {
            surface.wait();
        }
    }

    fn release(&mut self) {
        if let Some(surface) = &mut self.inner {
            surface.release();
        }
    }

    fn wants_depths(&self, size: [u32; 2], version: Version) -> bool {
        self.inner.as_ref().is_some_and(|surface| surface.wants_depths(size, version))
    }

    fn store_depths(&mut self, depths: &Texels, version: Version) {
        if let Some(surface) = &mut self.inner {
            surface.store_depths(depths, version);
        }
    }

    fn is_in_program_memory(&self) -> bool {
        self.inner.as_ref().is_some_and(|surface| surface.is_in_program_memory())
    }

    fn is_drawn_on_by_others(&self) -> bool {
        self.inner.as_ref().is_some_and(|surface| surface.is_drawn_on_by_others())
    }

    fn contents(&mut self) -> Outcome<Option<Texels>> {
        self.inner.as_mut().map_or(Ok(None), |surface| surface.contents())
    }

    fn refresh_rate(&mut self) -> Option<f64> {
        self.inner.as_mut()?.refresh_rate()
    }
}
