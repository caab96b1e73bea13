//! What an image still holds of its last clear. A program often draws on a small part of its window, and only that part
//! then has to be cleared again, or read.

use glam::Vec4;

use crate::gl::rect::Rect;
use crate::gpu::image::{Attachment, AttachmentKind};
use crate::texel::TexelFormat;

/// Every pixel outside `drawn` has this colour, or this depth in each component.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Damage {
    pub value: Vec4,
    pub drawn: Rect,
}

impl Attachment {
    /// Once all that is queued has run.
    pub fn damage(&self) -> Option<Damage> {
        *self.damage_lock()
    }

    /// Whether it has 8-bit colours, which are the same cleared, drawn or worked out on the host.
    pub fn has_bytes(&self) -> bool {
        self.kind() == AttachmentKind::Texels(TexelFormat::RGBA8)
    }

    /// The caller is about to store the backdrop's value all over what has been drawn.
    pub fn reset_damage(&self) {
        self.damage_lock().iter_mut().for_each(|damage| damage.drawn = Rect::default());
        // Even if that is nothing: a window that has been uncovered needs its picture again.
        self.change_version();
    }

    /// Like [`Self::view_for_writing`], for a pass that may clear it, and then changes nothing outside `touched`.
    pub(in crate::gpu) fn view_for_drawing(&self, clear: Option<Vec4>, touched: Rect) -> &wgpu::TextureView {
        let mut damage = self.damage_lock();
        let start = clear.map(|value| Damage { value, drawn: Rect::default() }).or(*damage);
        *damage = start.map(|start| Damage { drawn: start.drawn.joined(touched), ..start });
        self.change_version();
        self.view()
    }
}
