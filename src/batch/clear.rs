//! The cheapest way to clear whole buffers: as a pass begins, by drawing, or where they are clear already not at all.

use glam::Vec4;

use super::Batcher;
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, Clear};

/// What is left to the caller of [`Batcher::clear`].
pub enum ClearPlan {
    Done,
    /// It must draw the clear.
    Drawn,
    /// It must draw these values over only this much, and then call [`Batcher::note_restored`].
    Restored(Clear, Rect),
}

impl Batcher {
    /// Whether it is worth knowing where the next primitive falls, for the sake of the backdrops.
    #[inline]
    pub fn wants_damage_bounds(&self) -> bool {
        self.gpu.tuning.tracks_damage && self.merging && !self.is_small() && self.is_worth_drawing(self.batch.touched)
    }

    /// Whether drawing over the whole target costs less than a new pass.
    #[inline]
    fn is_small(&self) -> bool {
        Rect::of_size(self.batch.target.size).area() <= self.gpu.tuning.drawn_clear_pixels
    }

    /// Drawing over a pixel costs more than clearing it, so that saves little once half is touched.
    #[inline]
    fn is_worth_drawing(&self, touched: Rect) -> bool {
        2 * touched.area() < Rect::of_size(self.batch.target.size).area()
    }

    pub fn clear(&mut self, mut clear: Clear) -> ClearPlan {
        if !self.batch.draws.is_empty() {
            if self.is_small() {
                return ClearPlan::Drawn;
            }
            self.end_batch();
        }
        if self.batch.is_empty()
            && self.wants_damage_bounds()
            && let Some(rect) = self.restore(&mut clear)
        {
            return if rect.is_empty() { ClearPlan::Done } else { ClearPlan::Restored(clear, rect) };
        }
        let pending = &mut self.batch.clear;
        pending.color = clear.color.or(pending.color);
        pending.depth = clear.depth.or(pending.depth);
        pending.stencil = clear.stencil.or(pending.stencil);
        ClearPlan::Done
    }

    /// Takes out of `clear` what the buffers hold already. Returns a rectangle, if drawing the rest over that will do.
    fn restore(&self, clear: &mut Clear) -> Option<Rect> {
        let target = &self.batch.target;
        let drawn = |image: &Attachment, value: Vec4| {
            image.damage().filter(|it| it.value == value && image.size() == target.size).map(|it| it.drawn)
        };
        // Any other depth may be rounded in another way when it is drawn.
        let depth = clear.depth.filter(|depth| [0.0, 1.0].contains(depth) && clear.stencil.is_none());
        let depths = depth.zip(target.depth.as_ref()).and_then(|(depth, image)| drawn(image, Vec4::splat(depth)));
        clear.depth.take_if(|_| depths.is_some_and(Rect::is_empty));

        let mut rect = if clear.depth.is_some() { depths? } else { Rect::default() };
        let colors = target.colors.iter().filter_map(|color| Some((&color.image, clear.color?)));
        for (image, value) in colors.clone() {
            rect = rect.joined(drawn(image, value).filter(|_| image.has_bytes())?);
        }
        (clear.stencil.is_none() && self.is_worth_drawing(rect)).then(|| {
            let depth = target.depth.iter().filter(|_| clear.depth.is_some());
            colors.map(|(image, _)| image).chain(depth).for_each(Attachment::reset_damage);
            rect
        })
    }

    pub fn note_restored(&mut self) {
        self.batch.touched = Rect::default();
    }
}
