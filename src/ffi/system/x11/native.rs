//! X and GL both draw to a pixmap or a single-buffered window, so what X has drawn is copied to the front buffer.

use std::sync::Arc;

use x11rb::connection::Connection;
use x11rb::image::Image;
use x11rb::protocol::xproto::{ConnectionExt, CreateGCAux};
use x11rb::xcb_ffi::XCBConnection;

use super::visuals::Visual;
use super::{Display, X11Surface};
use crate::ffi::system::context::{self, SharedDrawable};
use crate::ffi::system::process;
use crate::texel::Rgba8;

/// A pixel that X shows as the front buffer has it stays as it is, with its alpha. So does one that X does not keep.
pub fn import_native_drawing(display: &Arc<Display>, drawable: u32, framebuffer: &SharedDrawable) {
    let expected = framebuffer.lock().size();
    let Some((surface, size)) = X11Surface::new(display, drawable).filter(|(_, size)| *size == expected) else {
        return;
    };
    // X cannot tell when a swapchain's frame has arrived.
    if surface.is_window() && process::gpu().is_some_and(|gpu| process::wants_swapchain(&gpu)) {
        return;
    }
    let taken = context::with_drawable(framebuffer, |framebuffer, batcher| {
        let mut texels = framebuffer.read_front(batcher)?;
        let has_changed = display.ask(|connection| merge(connection, drawable, surface.visual, size, &mut texels));
        if has_changed == Some(true) { framebuffer.load_front(batcher, texels.into()) } else { Ok(()) }
    });
    if let Err(fault) = taken {
        log::warn!("the drawable's contents were not read: {}", fault.reason);
    }
}

/// `texels` run from the bottom row up. Returns whether any has changed.
fn merge(
    connection: &XCBConnection,
    drawable: u32,
    visual: Visual,
    size: [u32; 2],
    texels: &mut [Rgba8],
) -> Option<bool> {
    let [width, height] = size.map(|side| side as u16);
    let places = || (0..height).rev().flat_map(|y| (0..width).map(move |x| (x, y)));
    let mut ours = Image::allocate_native(width, height, visual.depth, connection.setup()).ok()?;
    places().zip(&*texels).for_each(|((x, y), &texel)| ours.put_pixel(x, y, visual.encode(texel)));

    // A copy from a window leaves out the parts that are covered.
    let (pixmap, context) = (connection.generate_id().ok()?, connection.generate_id().ok()?);
    connection.create_pixmap(visual.depth, pixmap, drawable, width, height).ok()?.ignore_error();
    connection.create_gc(context, pixmap, &CreateGCAux::new().graphics_exposures(0)).ok()?.ignore_error();
    ours.put(connection, pixmap, context, 0, 0).ok()?.into_iter().for_each(|cookie| cookie.ignore_error());
    connection.copy_area(drawable, pixmap, context, 0, 0, 0, 0, width, height).ok()?.ignore_error();
    let theirs = Image::get(connection, pixmap, 0, 0, width, height);
    connection.free_gc(context).ok()?.ignore_error();
    connection.free_pixmap(pixmap).ok()?.ignore_error();

    let ((theirs, _), mut has_changed) = (theirs.ok()?, false);
    for ((x, y), texel) in places().zip(texels) {
        let (red, green, blue) = visual.layout.decode(theirs.get_pixel(x, y));
        let seen = [red, green, blue, u16::MAX].map(|channel| (channel >> 8) as u8);
        if visual.encode(seen) != visual.encode(*texel) {
            (*texel, has_changed) = (seen, true);
        }
    }
    Some(has_changed)
}
