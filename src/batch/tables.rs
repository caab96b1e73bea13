//! The uniform blocks and the tables of rows that a batch's draws refer to.

use bytemuck::Zeroable;
use glam::Mat4;

use super::Batcher;
use crate::gpu::data::{EyeTransform, Material, Uniform};
use crate::gpu::{Bindings, TextureSet};

/// Offsets of the latest blocks of each kind. Equal blocks share an offset, so that their draws can merge.
#[derive(Default)]
pub struct RecentUniforms([[u32; 3]; Uniform::COUNT]);

/// Adds `row` unless it equals the table's last row, and returns its number.
#[inline]
fn add_row<T: bytemuck::Pod>(table: &mut Vec<T>, row: T) -> u16 {
    if table.last().is_none_or(|last| bytemuck::bytes_of(last) != bytemuck::bytes_of(&row)) {
        table.push(row);
    }
    (table.len() - 1) as u16
}

/// Adds a uniform block, and returns its offset. `alignment` is a power of two.
#[inline]
pub fn add_block(uniforms: &mut Vec<u8>, bytes: &[u8], alignment: usize) -> u32 {
    let offset = uniforms.len();
    uniforms.extend_from_slice(bytes);
    uniforms.resize((uniforms.len() + alignment - 1) & !(alignment - 1), 0);
    offset as u32
}

impl Batcher {
    /// Row 0 of each table serves vertices that are already in clip coordinates, and texture set 0 is empty.
    pub(super) fn reset_tables(&mut self) {
        let tables = &mut self.batch.tables;
        tables.uniforms.clear();
        tables.array_inputs.clear();
        tables.clip_transforms.splice(.., [Mat4::IDENTITY]);
        tables.eye_transforms.splice(.., [EyeTransform::zeroed()]);
        tables.materials.splice(.., [Zeroable::zeroed()]);
        tables.texture_sets.splice(.., [TextureSet::default()]);
        self.recent_uniforms = RecentUniforms::default();
        self.states.clear();
        self.texture_sets.clear();
        self.bindings = Bindings::default();
    }

    /// The offset of a uniform block that starts with `contents`. A recent block is reused if it is equal.
    pub fn add_uniform<T: bytemuck::Pod>(&mut self, kind: Uniform, contents: &[T]) -> u32 {
        let bytes: &[u8] = bytemuck::cast_slice(contents);
        let uniforms = &mut self.batch.tables.uniforms;
        let recent = &mut self.recent_uniforms.0[kind as usize];
        let found = recent.iter().position(|&offset| uniforms[offset as usize..].starts_with(bytes));
        let place = found.unwrap_or_else(|| {
            recent[recent.len() - 1] = add_block(uniforms, bytes, self.gpu.limits.uniform_alignment);
            recent.len() - 1
        });
        recent[..=place].rotate_right(1);
        recent[0]
    }

    #[inline]
    pub fn add_clip_transform(&mut self, clip_from_object: Mat4) -> u16 {
        add_row(&mut self.batch.tables.clip_transforms, clip_from_object)
    }

    pub fn add_eye_transform(&mut self, transform: EyeTransform) -> u16 {
        add_row(&mut self.batch.tables.eye_transforms, transform)
    }

    pub fn add_materials(&mut self, materials: [Material; 2]) -> u16 {
        add_row(&mut self.batch.tables.materials, materials)
    }
}
