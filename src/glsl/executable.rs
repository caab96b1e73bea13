//! One linked stage, with its layout and its translation to WGSL.

use super::block::Block;
use super::link::{Input, Stage};
use crate::gpu::key::ProgramCode;

/// A stage that is ready to run, on the device or on the CPU.
#[derive(Debug)]
pub struct Executable {
    pub(super) stage: Stage,
    pub(super) block: Block,
    pub(super) inputs: Vec<Input>,
    pub shader: ProgramCode,
}

impl Drop for Executable {
    fn drop(&mut self) {
        self.shader.retire();
    }
}
