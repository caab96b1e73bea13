//! A steady frame allocates nothing for each vertex or block. This has a binary of its own, for its allocator.

use std::alloc::System;

use glbegin::*;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[test]
fn recording_a_steady_frame_allocates_nothing_for_each_object() {
    let mut gl = Context::headless(64, 64).unwrap();
    gl.enable(Capability::Lighting);
    gl.enable(Capability::Light0);
    gl.new_list(1, ListMode::Compile);
    gl.rect(0.0, 0.0, 0.1, 0.1);
    gl.end_list();
    let mut frame = |objects: u16| {
        let region = Region::new(ALLOCATOR);
        for object in 0..objects {
            gl.push_matrix();
            gl.rotate(f32::from(object), 0.0, 0.0, 1.0);
            gl.material(Face::Front, MaterialParam::Diffuse([f32::from(object), 0.0, 0.0, 1.0]));
            for &mode in Mode::ALL {
                gl.draw(mode, |block| {
                    (0..6u8).for_each(|n| block.vertex([f32::from(n) / 99.0, f32::from(n % 2) / 99.0]))
                });
            }
            gl.call_list(1);
            gl.bitmap(2, 1, 0.0, 0.0, 0.0, 0.0, &[0xffu8]);
            gl.pop_matrix();
        }
        let change = region.change();
        gl.finish();
        change.allocations + change.reallocations
    };
    frame(300);
    assert_eq!(frame(300), frame(3));
    assert_eq!(gl.statistics().batches, 3);
}
