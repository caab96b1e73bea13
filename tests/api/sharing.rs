//! A change to a shared texture is visible to every context once the context that made it has flushed.

use std::sync::atomic::{AtomicU32, Ordering};

use glbegin::*;

use crate::canvas::*;

const SIDE: u32 = 512;
const TILE: u32 = 32;
const TILES: u32 = (SIDE / TILE).pow(2);

/// Contexts that share a blue atlas, which is on the device and too large to be renamed when it changes.
fn contexts<const N: usize>() -> [Context; N] {
    let mut first = canvas(2, 1);
    first.bind_texture(TextureTarget::Texture2D, 1);
    first.texture(0, SIDE, &vec![BLUE; (SIDE * SIDE) as usize]);
    draw_tile(&mut first, 0, 0);
    first.finish();
    std::array::from_fn(|_| set_up(Context::builder(2, 1).share_with(&first).build().unwrap()))
}

fn corner(tile: u32) -> [u32; 2] {
    [tile % (SIDE / TILE) * TILE, tile / (SIDE / TILE) * TILE]
}

fn fill_tile(gl: &mut Context, tile: u32, color: [u8; 4]) {
    let ([x, y], texels) = (corner(tile).map(|at| at as i32), [color; (TILE * TILE) as usize]);
    gl.bind_texture(TextureTarget::Texture2D, 1);
    gl.tex_sub_image_2d(
        ImageTarget::Texture2D,
        0,
        x,
        y,
        TILE,
        TILE,
        PixelFormat::Rgba,
        PixelType::UnsignedByte,
        &texels,
    );
}

/// Binds the atlas again, as a context must in order to see another's changes, and draws one pixel of a tile.
fn draw_tile(gl: &mut Context, tile: u32, x: i32) {
    gl.enable(Capability::Texture2D);
    gl.bind_texture(TextureTarget::Texture2D, 1);
    gl.tex_coord(corner(tile).map(|at| (at + TILE / 2) as f32 / SIDE as f32));
    gl.dot(x);
}

#[test]
fn shared_atlas_two_readers() {
    let [mut loader, mut busy, mut reader] = contexts();
    draw_tile(&mut busy, 0, 0);
    fill_tile(&mut loader, 9, [0, 255, 0, 255]);
    loader.finish();
    // It is the first to sample the changed atlas, and stays in mid-frame.
    draw_tile(&mut busy, 0, 1);
    draw_tile(&mut reader, 9, 0);
    assert_eq!([reader.art(), busy.art()], ["G.", "BB"]);
}

#[test]
fn a_loader_that_draws_keeps_the_old_texels_for_its_earlier_draws_whoever_samples_next() {
    let [mut loader, mut other_loader, mut reader] = contexts();
    draw_tile(&mut loader, 100, 0);
    fill_tile(&mut loader, 100, [0, 255, 0, 255]);
    // The box round these two has the loader's tile in it.
    for tile in [0, TILES - 1] {
        fill_tile(&mut other_loader, tile, [255, 0, 0, 255]);
    }
    other_loader.flush();
    draw_tile(&mut reader, TILES - 1, 0);
    assert_eq!(reader.art(), "R.");

    draw_tile(&mut loader, 100, 1);
    assert_eq!(loader.art(), "BG");
    draw_tile(&mut reader, 100, 1);
    assert_eq!(reader.art(), "RG");
}

#[test]
fn two_readers_that_run_freely_see_every_tile_that_a_loader_has_flushed() {
    let ([mut loader, first, second], loaded) = (contexts(), &AtomicU32::new(0));
    let color = |tile: u32| [tile as u8, 255, 0, 255];
    // Each keeps a batch open on the atlas nearly all the time, and reads at a pace of its own.
    let read = |mut gl: Context, draws_per_read: u32| {
        let mut seen = 0;
        while seen < TILES {
            for _ in 0..draws_per_read {
                draw_tile(&mut gl, 0, 1);
                std::thread::yield_now();
            }
            seen = loaded.load(Ordering::Acquire);
            if let Some(tile) = seen.checked_sub(1) {
                draw_tile(&mut gl, tile, 0);
                assert_eq!(gl.pixel(0, 0), color(tile), "tile {tile}");
            }
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(|| read(first, 1));
        scope.spawn(|| read(second, 500));
        for tile in 0..TILES {
            fill_tile(&mut loader, tile, color(tile));
            loader.flush();
            loaded.store(tile + 1, Ordering::Release);
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    });
}
