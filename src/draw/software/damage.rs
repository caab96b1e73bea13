//! Damage tracking. A program often draws on a small part of its window. If it clears to the same values as before, only
//! that part has to be cleared again.

use glam::Vec4;

use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, Clear};

impl Engine {
    /// Whether it is worth finding where the next primitive falls, to keep the damage small.
    #[inline]
    pub(in crate::draw) fn wants_damage_bounds(&self) -> bool {
        let batcher = &self.batcher;
        batcher.gpu.tuning.tracks_damage
            && batcher.merging
            && !batcher.has_small_target()
            && self.is_worth_repairing(batcher.touched())
    }

    /// Drawing over a pixel costs more than clearing it, so that saves little once half the target is damaged.
    #[inline]
    fn is_worth_repairing(&self, damage: Rect) -> bool {
        2 * damage.area() < Rect::of_size(self.batcher.target().size).area()
    }

    /// Clears whole buffers by drawing over their damage, if that is enough. Removes from `clear` what has been done.
    pub(in crate::draw) fn repair_damage(&mut self, gl: &View, clear: &mut Clear) {
        if !self.batcher.is_empty() || !self.wants_damage_bounds() {
            return;
        }
        let Some(rect) = self.damage_to_repair(clear) else { return };
        if !rect.is_empty() {
            self.draw_clear(gl, *clear, rect);
        }
        let target = self.batcher.target().clone();
        let Clear { color, depth, .. } = std::mem::take(clear);
        let colors = target.colors.iter().map(|color| &color.image).filter(|_| color.is_some());
        self.batcher.note_repaired(colors.chain(target.depth.iter().filter(|_| depth.is_some())));
    }

    /// The rectangle outside which the buffers hold the values of `clear` already, if that is known and small. Takes the
    /// depth out of `clear` if all of the depth buffer holds it.
    fn damage_to_repair(&self, clear: &mut Clear) -> Option<Rect> {
        let target = self.batcher.target();
        let damage = |image: &Attachment, value: Vec4| {
            let damage =
                self.batcher.damage(image).filter(|damage| damage.value == value && image.size() == target.size);
            damage.map(|damage| damage.drawn)
        };
        // Any other depth may be rounded in another way when it is drawn.
        let depth = clear.depth.filter(|depth| [0.0, 1.0].contains(depth) && clear.stencil.is_none());
        let depths = depth.zip(target.depth.as_ref()).and_then(|(depth, image)| damage(image, Vec4::splat(depth)));
        clear.depth.take_if(|_| depths.is_some_and(Rect::is_empty));

        let mut rect = if clear.depth.is_some() { depths? } else { Rect::default() };
        for (image, value) in target.colors.iter().filter_map(|color| Some((&color.image, clear.color?))) {
            rect = rect.joined(damage(image, value).filter(|_| image.has_bytes())?);
        }
        (clear.stencil.is_none() && self.is_worth_repairing(rect)).then_some(rect)
    }
}
