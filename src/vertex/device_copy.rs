//! A buffer object's copy on the device, and when that is brought up to date.
//!
//! A write only marks its bytes stale. A draw that needs stale bytes either uploads all that is stale, or streams what it
//! needs as if from a client array. It streams until that has cost as much as the upload would. So static data soon stays
//! on the device, data that changes for every draw never goes there, and no pattern of use costs more than twice the best.

use std::ops::Range;
use std::sync::Arc;

use rangemap::RangeSet;

use crate::batch::Batcher;
use crate::gl::fault::Outcome;
use crate::gpu::{DeviceBuffer, GpuCommand};

/// An upload command costs about as much as copying this many bytes.
pub const UPLOAD_COST: usize = 16 << 10;
/// A draw that streams costs about this many bytes more than its own.
const STREAM_COST: usize = 2 << 10;
/// Splitting a pass costs about this many.
const SPLIT_COST: usize = 256 << 10;

#[derive(Debug, Default)]
pub struct DeviceCopy {
    /// The buffer, and the whole words of it that have changed on the host.
    uploaded: Option<(Arc<DeviceBuffer>, RangeSet<usize>)>,
    /// What uploading the stale ranges would cost, at most.
    stale_cost: usize,
    /// What streaming has cost since the last upload.
    streamed_cost: usize,
}

impl DeviceCopy {
    /// For new contents. Those that the program calls static are uploaded for their first draw.
    pub fn new(is_static: bool) -> Self {
        Self { streamed_cost: if is_static { usize::MAX } else { 0 }, ..Self::default() }
    }

    #[inline]
    pub fn mark_stale(&mut self, range: Range<usize>) {
        if let Some((_, stale)) = self.uploaded.as_mut().filter(|_| !range.is_empty()) {
            let words = range.start / 4 * 4..range.end.next_multiple_of(4);
            let is_apart = !stale.overlaps(&(words.start.saturating_sub(1)..words.end + 1));
            self.stale_cost +=
                stale.gaps(&words).map(|gap| gap.len()).sum::<usize>() + usize::from(is_apart) * UPLOAD_COST;
            stale.insert(words);
        }
    }

    /// The device's buffer, if `needed` is up to date there or is worth making so. `host` is the whole buffer object, padded
    /// to a whole word. The caller holds `own_references` to the device's buffer, for the same draw.
    #[inline]
    pub fn for_draw(
        &mut self,
        batcher: &mut Batcher,
        host: &[u8],
        needed: Range<usize>,
        stride: usize,
        own_references: impl FnOnce(&Arc<DeviceBuffer>) -> usize,
    ) -> Outcome<Option<Arc<DeviceBuffer>>> {
        match &self.uploaded {
            Some((buffer, stale)) if stale.is_empty() || !stale.overlaps(&needed) => Ok(Some(buffer.clone())),
            _ => self.refresh(batcher, host, needed.len(), stride, own_references),
        }
    }

    #[inline(never)]
    fn refresh(
        &mut self,
        batcher: &mut Batcher,
        host: &[u8],
        needed: usize,
        stride: usize,
        own_references: impl FnOnce(&Arc<DeviceBuffer>) -> usize,
    ) -> Outcome<Option<Arc<DeviceBuffer>>> {
        let cost = if needed >= UPLOAD_COST { needed + UPLOAD_COST } else { needed + STREAM_COST };
        self.streamed_cost = self.streamed_cost.saturating_add(cost);
        let (replacing, streamed) = (host.len() + UPLOAD_COST, self.streamed_cost);
        let mut patching = usize::MAX;
        if let Some((buffer, _)) = &self.uploaded {
            let readers = Arc::strong_count(buffer) - 1 - own_references(buffer);
            // This context's batch can be sent first, but another's draws must keep the old bytes.
            if readers == 0 {
                patching = self.stale_cost;
            } else if needed >= SPLIT_COST && batcher.reads_of(buffer) == readers {
                patching = self.stale_cost + SPLIT_COST;
            }
        }
        if streamed < replacing.min(patching) || host.len() > DeviceBuffer::MOST_BYTES {
            return Ok(None);
        }
        // The copy is put back only if all goes well.
        let old = self.uploaded.take().filter(|_| patching <= replacing);
        let buffer = match old {
            Some((target, stale)) => {
                for range in stale {
                    batcher.record(GpuCommand::UploadBuffer {
                        target: &target,
                        offset: range.start,
                        bytes: &host[range],
                    })?;
                }
                target
            }
            None => batcher.upload_buffer(host, stride)?,
        };
        *self = Self { uploaded: Some((buffer.clone(), RangeSet::new())), stale_cost: 0, streamed_cost: 0 };
        Ok(Some(buffer))
    }
}
