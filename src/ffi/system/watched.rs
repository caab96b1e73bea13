//! Stands between a drawable and its screen, to count the frames that are shown and to take the screenshot.

use std::sync::Arc;

use super::{process, screenshot};
use crate::Error;
use crate::gl::fault::Outcome;
use crate::gpu::{Attachment, Gpu, Screen, Showing, Shown};
use crate::texel::Texels;

struct Watched(Option<Box<dyn Screen>>);

pub fn watch(screen: Option<Box<dyn Screen>>) -> Option<Box<dyn Screen>> {
    let settings = process::settings();
    if settings.screenshot.is_some() || settings.stats { Some(Box::new(Watched(screen))) } else { screen }
}

impl Screen for Watched {
    fn size(&mut self) -> Option<[u32; 2]> {
        self.0.as_mut()?.size()
    }

    fn show(&mut self, gpu: &Arc<Gpu>, frame: Showing) -> Result<Shown, Error> {
        let number = process::count_frame();
        if let Some(is_saved) = screenshot::take_if_due(gpu, frame.image, number) {
            process::print_statistics();
            screenshot::end_program(is_saved);
        }
        self.0.as_mut().map_or(Ok(Shown::Copied), |screen| screen.show(gpu, frame))
    }

    fn wait(&mut self) {
        self.0.iter_mut().for_each(|screen| screen.wait());
    }

    fn show_depths(&mut self, gpu: &Gpu, buffer: &Attachment) {
        self.0.iter_mut().for_each(|screen| screen.show_depths(gpu, buffer));
    }

    fn is_in_program_memory(&self) -> bool {
        self.0.as_ref().is_some_and(|screen| screen.is_in_program_memory())
    }

    fn contents(&mut self) -> Outcome<Option<Texels>> {
        self.0.as_mut().map_or(Ok(None), |screen| screen.contents())
    }

    fn refresh_rate(&mut self) -> Option<f64> {
        self.0.as_mut()?.refresh_rate()
    }
}
