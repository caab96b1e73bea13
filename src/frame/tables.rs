//! The uniform blocks and the tables of rows that a batch's draws refer to.

use bytemuck::Zeroable;
use glam::Mat4;

use super::Frame;
use crate::gpu::data::{EyeTransform, FirstRows, Instance, Material, Rows, Uniform};
use crate::gpu::key::{Features, Feed, PipelineKey};
use crate::gpu::{Instances, Tables, Work};

/// A draw with fewer indices than this is not worth a uniform block of its own.
const HOISTED_INDICES: u32 = 768;
/// Nor are fewer instances than this worth a pipeline of their own.
const FEWEST_FED_INSTANCES: u32 = 16;

/// Offsets of the latest blocks of each kind. Equal blocks share an offset, so that their draws can merge.
#[derive(Default)]
pub struct RecentUniforms([[u32; 3]; Uniform::COUNT]);

/// The number of `row`, which is added unless it is the last already.
#[inline]
fn add_row<T: bytemuck::Pod>(table: &mut Vec<T>, row: T) -> u16 {
    if table.last().is_none_or(|last| bytemuck::bytes_of(last) != bytemuck::bytes_of(&row)) {
        table.push(row);
    }
    (table.len() - 1) as u16
}

fn add_block(uniforms: &mut Vec<u8>, bytes: &[u8]) -> u32 {
    let offset = uniforms.len();
    uniforms.extend_from_slice(bytes);
    uniforms.resize(uniforms.len().next_multiple_of(Uniform::ALIGNMENT), 0);
    offset as u32
}

impl Frame {
    /// Row 0 of each table serves vertices that are already in clip coordinates.
    pub(super) fn reset_tables(&mut self) {
        let tables = &mut self.work.tables;
        tables.uniforms.clear();
        tables.clip_transforms.splice(.., [Mat4::IDENTITY]);
        tables.eye_transforms.splice(.., [EyeTransform::zeroed()]);
        tables.materials.splice(.., [Zeroable::zeroed()]);
        self.recent_uniforms = RecentUniforms::default();
    }

    /// The offset of a block that starts with `contents`.
    pub fn add_uniform<T: bytemuck::Pod>(&mut self, kind: Uniform, contents: &[T]) -> u32 {
        let bytes: &[u8] = bytemuck::cast_slice(contents);
        let (uniforms, recent) = (&mut self.work.tables.uniforms, &mut self.recent_uniforms.0[kind as usize]);
        let found = recent.iter().position(|&offset| uniforms[offset as usize..].starts_with(bytes));
        let place = found.unwrap_or_else(|| {
            recent[recent.len() - 1] = add_block(uniforms, bytes);
            recent.len() - 1
        });
        recent[..=place].rotate_right(1);
        recent[0]
    }

    #[inline]
    pub fn add_clip_transform(&mut self, clip_from_object: Mat4) -> u16 {
        add_row(&mut self.work.tables.clip_transforms, clip_from_object)
    }

    pub fn add_eye_transform(&mut self, transform: EyeTransform) -> u16 {
        add_row(&mut self.work.tables.eye_transforms, transform)
    }

    pub fn add_materials(&mut self, materials: [Material; 2]) -> u16 {
        add_row(&mut self.work.tables.materials, materials)
    }

    /// Says in each key what its draw holds. A large draw then reads from a uniform block the rows that all its
    /// vertices share, and instances take their transforms as attributes.
    pub(super) fn complete_keys(&mut self) {
        let Work { draws, vertices, rows, indices, tables, .. } = &mut self.work;
        let mut end = (vertices.len(), rows.len(), indices.len() as u32);
        for draw in draws.iter_mut().rev() {
            let (slots, streamed) = (&vertices[draw.first_slot..end.0], &rows[draw.first_row..end.1]);
            draw.state.key.parts = draw.parts;
            let shared = match &draw.instances {
                Some(Instances { mesh, count, .. }) => {
                    draw.state.key.feed = Feed::Resident(mesh.layout);
                    let firsts = slots.iter().step_by(slots.len() / *count as usize);
                    let each = firsts.map(|&slot| bytemuck::cast::<_, Instance>(slot).rows);
                    if *count >= FEWEST_FED_INSTANCES && are_consecutive(each.clone(), &draw.state.key) {
                        draw.state.key.shader.features |= Features::TRANSFORM_PER_INSTANCE;
                    }
                    shared_rows(each)
                }
                None if end.2 - draw.first_index >= HOISTED_INDICES => shared_rows(streamed.iter().copied()),
                None => None,
            };
            end = (draw.first_slot, draw.first_row, draw.first_index);
            if let Some((first, mut features)) = shared {
                let shader = &mut draw.state.key.shader;
                features.set(
                    Features::ONE_MATERIAL,
                    features.contains(Features::ONE_MATERIAL) && shader.features.contains(Features::LIGHTING),
                );
                if !features.is_empty() {
                    shader.features |= features;
                    let block = first_rows(tables, first);
                    draw.state.uniforms[Uniform::FirstRows as usize] =
                        add_block(&mut tables.uniforms, bytemuck::bytes_of(&block));
                }
            }
        }
    }
}

/// The first rows, and which of them all the others repeat.
fn shared_rows(mut all: impl Iterator<Item = Rows> + Clone) -> Option<(Rows, Features)> {
    let first = all.next()?;
    let mut features = Features::empty();
    features.set(Features::ONE_TRANSFORM, all.clone().all(|rows| (rows.clip, rows.eye) == (first.clip, first.eye)));
    features.set(Features::ONE_MATERIAL, all.all(|rows| rows.material == first.material));
    Some((first, features))
}

/// Whether each instance has the transforms after those of the one before, and the pipeline has room to be fed them.
fn are_consecutive(all: impl Iterator<Item = Rows> + Clone, key: &PipelineKey) -> bool {
    let eye_step = u16::from(key.shader.features.intersects(Features::USES_EYE | Features::USES_NORMAL));
    all.clone().zip(all.skip(1)).all(|(this, next)| (this.clip + 1, this.eye + eye_step) == (next.clip, next.eye))
        && key.columns().is_some()
}

fn first_rows(tables: &Tables, rows: Rows) -> FirstRows {
    FirstRows {
        clip_from_object: tables.clip_transforms[usize::from(rows.clip)],
        eye: tables.eye_transforms[usize::from(rows.eye)],
        materials: tables.materials[usize::from(rows.material)],
    }
}
