//! `glXUseXFont`: the server draws each glyph into a bitmap, which becomes a display list.

use std::ffi::c_int;

use x11rb::connection::Connection;
use x11rb::image::Image;
use x11rb::protocol::xproto::{Char2b, Charinfo, ConnectionExt, CreateGCAux, QueryFontReply, Rectangle};
use x11rb::xcb_ffi::XCBConnection;

use super::protocol::*;
use crate::context::Glyph;
use crate::ffi::system::context::{self, Interface};

/// The metrics of a character that the font has.
fn metrics(font: &QueryFontReply, code: u16) -> Option<Charinfo> {
    let [row, column] = code.to_be_bytes().map(u16::from);
    let rows = u16::from(font.min_byte1)..=font.max_byte1.into();
    let columns = font.min_char_or_byte2..=font.max_char_or_byte2;
    (rows.contains(&row) && columns.contains(&column)).then_some(())?;
    let index = usize::from(row - rows.start()) * columns.len() + usize::from(column - columns.start());
    if font.char_infos.is_empty() { Some(font.max_bounds) } else { font.char_infos.get(index).copied() }
}

fn draw(connection: &XCBConnection, font: u32, code: u16, metrics: Charinfo) -> Option<Glyph> {
    let size = [metrics.right_side_bearing - metrics.left_side_bearing, metrics.ascent + metrics.descent];
    let [width, height] = size.map(|side| side.max(0) as u16);
    let origin = [-f32::from(metrics.left_side_bearing), metrics.descent.into()];
    let mut glyph = Glyph {
        size: [width.into(), height.into()],
        origin,
        advance: metrics.character_width.into(),
        rows: Vec::new(),
    };
    if width == 0 || height == 0 {
        return Some(glyph);
    }
    let pixmap = connection.generate_id().ok()?;
    let gc = connection.generate_id().ok()?;
    let [byte1, byte2] = code.to_be_bytes();
    connection.create_pixmap(1, pixmap, connection.setup().roots.first()?.root, width, height).ok()?.ignore_error();
    connection.create_gc(gc, pixmap, &CreateGCAux::new().font(font).foreground(0).background(0)).ok()?.ignore_error();
    connection.poly_fill_rectangle(pixmap, gc, &[Rectangle { x: 0, y: 0, width, height }]).ok()?.ignore_error();
    connection.change_gc(gc, &x11rb::protocol::xproto::ChangeGCAux::new().foreground(1)).ok()?.ignore_error();
    connection
        .image_text16(pixmap, gc, -metrics.left_side_bearing, metrics.ascent, &[Char2b { byte1, byte2 }])
        .ok()?
        .ignore_error();
    let image = Image::get(connection, pixmap, 0, 0, width, height);
    connection.free_gc(gc).ok()?.ignore_error();
    connection.free_pixmap(pixmap).ok()?.ignore_error();

    let (image, _) = image.ok()?;
    let byte = |first: u16, y| {
        (first..first + 8).fold(0, |byte, x| byte << 1 | u8::from(x < width && image.get_pixel(x, y) != 0))
    };
    glyph.rows = (0..height)
        .rev()
        .flat_map(|y| (0..width.next_multiple_of(32)).step_by(8).map(move |first| byte(first, y)))
        .collect();
    Some(glyph)
}

exports! {
    fn glXUseXFont(font: Xid, first: c_int, count: c_int, first_list: c_int) {
        let dpy = std::ptr::with_exposed_provenance_mut(context::handles(Interface::Glx).display);
        request(dpy, Request::UseXFont, font, |display| {
            let reply = display.ask(|connection| connection.query_font(font as u32).ok()?.reply().ok());
            // The specification has an X error here, which would end programs that Mesa lets go on.
            let Some(reply) = reply else {
                context::with_current(|gl| gl.raise(crate::GlError::InvalidValue, format_args!("glXUseXFont: there is no such font")));
                return Ok(());
            };
            for offset in 0..count.min(1 << 16) {
                let code = u16::try_from(first.wrapping_add(offset)).ok();
                let glyph = code.and_then(|code| display.ask(|connection| draw(connection, font as u32, code, metrics(&reply, code)?)));
                let name = first_list.wrapping_add(offset) as u32;
                let is_compiled = context::with_current(|gl| gl.compile_glyph(name, &glyph.unwrap_or_default()));
                ensure(is_compiled == Some(true), BAD_CONTEXT_STATE)?;
            }
            Ok(())
        });
    }
}
