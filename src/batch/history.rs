//! Keeps each attachment's [`History`]: a version for its contents, and the damage since its last clear.

use glam::Vec4;

use super::Batcher;
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, Damage, History, Version};

impl Batcher {
    /// The version that `image` has once the open batch has ended.
    pub fn version(&self, image: &Attachment) -> Version {
        if self.writes(image) { self.batch_version } else { image.history().version }
    }

    /// The damage that `image` has once the open batch has ended.
    pub fn damage(&self, image: &Attachment) -> Option<Damage> {
        let (batch, before) = (&self.batch, image.history().damage);
        if !self.writes(image) {
            return before;
        }
        let (clear, touched) = if batch.target.depth.as_ref() == Some(image) {
            let writes_depth = batch.draws.iter().any(|draw| draw.state.key.render_state.depth_write);
            (batch.clear.depth.map(Vec4::splat), if writes_depth { batch.touched } else { Rect::default() })
        } else {
            (batch.clear.color, batch.touched)
        };
        let is_stencil_alone =
            batch.target.stencil.as_ref() == Some(image) && batch.target.depth.as_ref() != Some(image);
        let start = clear.map(|value| Damage { value, drawn: Rect::default() }).or(before);
        let start = start.filter(|_| image.size() == batch.target.size && !is_stencil_alone);
        let start = start.filter(|_| !batch.target.encodes_srgb())?;
        Some(Damage { drawn: start.drawn.joined(touched), ..start })
    }

    /// Whether the open batch has neither a clear nor a draw.
    pub fn is_empty(&self) -> bool {
        self.batch.is_empty()
    }

    /// The bounding box of all that the open batch draws.
    #[inline]
    pub fn touched(&self) -> Rect {
        self.batch.touched
    }

    /// Notes that the open batch so far has only drawn the last clear's values over the damage of `images`.
    pub fn note_repaired<'a>(&mut self, images: impl Iterator<Item = &'a Attachment>) {
        self.batch.touched = Rect::default();
        for mut history in images.map(Attachment::history) {
            if let Some(damage) = &mut history.damage {
                damage.drawn = Rect::default();
            }
            // Even if there was no damage: a window that has been uncovered needs its picture again.
            history.version = Version::unique();
        }
    }

    pub(super) fn note_drawn(&self, is_complete: bool) {
        for image in self.batch.target.images().filter(|image| self.writes(image)) {
            let damage = self.damage(image).filter(|_| is_complete);
            *image.history() = History { version: self.batch_version, damage };
        }
    }

    pub(super) fn note_overwritten(image: &Attachment) {
        *image.history() = History { version: Version::unique(), damage: None };
    }
}
