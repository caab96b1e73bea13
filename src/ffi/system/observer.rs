//! Stands between a drawable and its screen, to count the frames that are shown and to take the screenshot.

use super::{process, screenshot};
use crate::Error;
use crate::gl::fault::Outcome;
use crate::gpu::{PresentInfo, PresentStatus, Surface, Version};
use crate::texel::Texels;

struct ObservedSurface(Option<Box<dyn Surface>>);

pub fn observe(surface: Option<Box<dyn Surface>>) -> Option<Box<dyn Surface>> {
    let settings = process::settings();
    if settings.screenshot.is_some() || settings.stats == Some(true) {
        Some(Box::new(ObservedSurface(surface)))
    } else {
        surface
    }
}

impl Surface for ObservedSurface {
    fn size(&mut self) -> Option<[u32; 2]> {
        self.0.as_mut()?.size()
    }

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        let number = process::count_frame();
        if let Some(is_saved) = screenshot::take_if_due(frame, number) {
            process::print_statistics();
            screenshot::end_program(is_saved);
        }
        self.0.as_mut().map_or(Ok(PresentStatus::Copied), |surface| surface.present(frame))
    }

    fn wait(&mut self) {
        self.0.iter_mut().for_each(|surface| surface.wait());
    }

    fn release(&mut self) {
        self.0.iter_mut().for_each(|surface| surface.release());
    }

    fn wants_depths(&self, size: [u32; 2], version: Version) -> bool {
        self.0.as_ref().is_some_and(|surface| surface.wants_depths(size, version))
    }

    fn store_depths(&mut self, depths: &Texels, version: Version) {
        self.0.iter_mut().for_each(|surface| surface.store_depths(depths, version));
    }

    fn is_in_program_memory(&self) -> bool {
        self.0.as_ref().is_some_and(|surface| surface.is_in_program_memory())
    }

    fn is_drawn_on_by_others(&self) -> bool {
        self.0.as_ref().is_some_and(|surface| surface.is_drawn_on_by_others())
    }

    fn contents(&mut self) -> Outcome<Option<Texels>> {
        self.0.as_mut().map_or(Ok(None), |surface| surface.contents())
    }

    fn refresh_rate(&mut self) -> Option<f64> {
        self.0.as_mut()?.refresh_rate()
    }
}
