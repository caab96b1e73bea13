//! From clip coordinates to the window's (sections 2.11 and 2.12, and ARB_clip_control).

use glam::Vec2;

use super::State;
use crate::gl::enums::{ClipDepth, ClipOrigin};
use crate::gl::rect::Rect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub rect: Rect,
    pub depth_range: [f64; 2],
}

/// All that decides a position's depth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthMapping {
    pub range: [f64; 2],
    pub clip: ClipDepth,
}

impl Default for DepthMapping {
    fn default() -> Self {
        Self { range: [0.0, 1.0], clip: ClipDepth::NegativeOneToOne }
    }
}

impl ClipDepth {
    /// The scale and the offset from z / w to the share of the way from the near plane to the far one.
    pub(crate) fn share(self) -> Vec2 {
        if self == Self::ZeroToOne { Vec2::X } else { Vec2::splat(0.5) }
    }

    /// The weights of z and w in a z that the view volume bounds by -w and w.
    pub(crate) fn view_depth(self) -> Vec2 {
        2.0 * self.share() - Vec2::Y
    }
}

impl State {
    pub fn depth_mapping(&self) -> DepthMapping {
        DepthMapping { range: self.viewport.depth_range, clip: self.transform.clip_depth }
    }

    /// 1 if clip y runs the way of the window's, and otherwise -1.
    pub fn y_direction(&self) -> f32 {
        if self.transform.clip_origin == ClipOrigin::LowerLeft { 1.0 } else { -1.0 }
    }
}
