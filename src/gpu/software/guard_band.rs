//! lavapipe has no guard band of its own: one vertex outside the viewport sends a thousand through its clipper. So
//! wgpu's viewport is made larger than the target, and the scissor keeps drawing inside.

use glam::Vec2;

use crate::gpu::device::Tuning;

impl Tuning {
    /// How many times as wide and as high as the target wgpu's viewport is. A power of two leaves every window
    /// coordinate exactly as it is.
    pub fn guard_scale(&self, target_size: [u32; 2]) -> Vec2 {
        target_size.map(|side| (1 << (self.guard_band / side.max(1)).max(1).ilog2()) as f32).into()
    }
}
