//! What an image still holds of its last clear. A program often draws on a small part of its window, and only that part
//! then has to be cleared again, or read.

use glam::Vec4;

use crate::gl::rect::Rect;

/// Every pixel outside `drawn` has this colour, or this depth in each component.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Damage {
    pub value: Vec4,
    pub drawn: Rect,
}
