//! Keeps glibc from taking back the working memory of lavapipe's queue thread after each pass.
//!
//! lavapipe allocates megabytes for a pass, and frees them at its end. glibc returns the free top of a heap to the kernel,
//! so the next pass faults the pages in again, which can take a third of a frame. glibc's thresholds would stop that, but
//! they hold for the whole process, and would keep what the program frees as well.
//!
//! Each thread has a heap of its own, and a new thread inherits that of one which has ended. So a thread of ours leaves
//! a heap behind with one block in use near its top, just before lavapipe starts the queue thread. What lies below that
//! block is never returned. Should another thread inherit the heap, only the speed is lost.

use crate::gpu::device::workers;

/// The most memory that is kept. Pages that the driver has never used take none. A thread's heap has 64 MiB.
const KEPT_BYTES: usize = 48 << 20;
/// glibc would give a block of 128 KiB a mapping of its own.
const BLOCK_BYTES: usize = 120 << 10;

/// The block near the top of the heap, which must last as long as the device.
#[derive(Default)]
pub struct DriverHeap {
    _top: Option<Vec<u8>>,
}

impl DriverHeap {
    /// Must be called just before a device is opened on the adapter.
    pub fn prepare(adapter: &wgpu::Adapter) -> Self {
        let has_such_heaps = cfg!(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"));
        let is_software = adapter.get_info().device_type == wgpu::DeviceType::Cpu;
        Self { _top: (has_such_heaps && is_software).then(|| workers::on_new_thread(highest_block)?).flatten() }
    }
}

fn highest_block() -> Option<Vec<u8>> {
    let allocate = |_| {
        let mut block = Vec::new();
        block.try_reserve_exact(BLOCK_BYTES).ok().map(|()| block)
    };
    // All are allocated before any is freed.
    let blocks = Vec::from_iter((0..KEPT_BYTES / BLOCK_BYTES).map_while(allocate));
    blocks.into_iter().max_by_key(|block: &Vec<u8>| block.as_ptr())
}
