//! Adapters for debug output and labels.

use std::ffi::c_void;

use crate::ffi::convert::*;
use crate::ffi::session::{CURRENT, Session};
use crate::gl::constants as c;
use crate::gl::fault::{Outcome, accept};
use crate::{DebugMessage, GlEnum, ObjectKind};

/// The source, type, id, severity, length and text of a message, and the program's own pointer.
pub type DebugCallback = Option<unsafe extern "system" fn(u32, u32, u32, u32, i32, *const u8, *const c_void)>;

fn unless_any<E: GlEnum>(value: u32) -> Outcome<Option<E>> {
    (value != c::DONT_CARE).then(|| arg(value)).transpose()
}

pub unsafe fn debug_message_control(
    gl: &mut Session,
    source: u32,
    kind: u32,
    severity: u32,
    count: i32,
    ids: *const u32,
    enabled: u8,
) -> Outcome {
    let source = unless_any(source)?;
    let kind = unless_any(kind)?;
    let severity = unless_any(severity)?;
    answer(gl.debug_message_control(source, kind, severity, slice(ids, count)?, arg(enabled)?))
}

pub unsafe fn debug_message_insert(
    gl: &mut Session,
    source: u32,
    kind: u32,
    id: u32,
    severity: u32,
    length: i32,
    message: *const u8,
) -> Outcome {
    answer(gl.debug_message_insert(arg(source)?, arg(kind)?, id, arg(severity)?, &text(length, message)?))
}

pub unsafe fn debug_message_callback(gl: &mut Session, callback: DebugCallback, own: *const c_void) -> Outcome {
    let own = own.expose_provenance();
    gl.debug_callback = [callback.map_or(0, |function| function as usize), own];
    answer(gl.debug_message_callback(callback.map(|function| {
        Box::new(move |DebugMessage { source, kind, id, severity, text }: &DebugMessage| {
            let (ended, own) = (format!("{text}\0"), std::ptr::with_exposed_provenance(own));
            // The context is in the middle of a command, so any that the callback gives must not reach it.
            let current = CURRENT.replace(std::ptr::null_mut());
            function(source.to_gl(), kind.to_gl(), *id, severity.to_gl(), text.len() as i32, ended.as_ptr(), own);
            CURRENT.set(current);
        }) as _
    })))
}

pub unsafe fn get_debug_message_log(
    gl: &mut Session,
    count: u32,
    room: i32,
    sources: *mut u32,
    kinds: *mut u32,
    ids: *mut u32,
    severities: *mut u32,
    lengths: *mut i32,
    texts: *mut u8,
) -> Outcome<u32> {
    let mut room = if texts.is_null() { usize::MAX } else { arg(room)? };
    let fits = |message: &DebugMessage| room.checked_sub(message.text.len() + 1).map(|left| room = left).is_some();
    let messages = gl.take_debug_messages(count as usize, fits);
    put_all(sources, messages.iter().map(|message| message.source.to_gl()));
    put_all(kinds, messages.iter().map(|message| message.kind.to_gl()));
    put_all(ids, messages.iter().map(|message| message.id));
    put_all(severities, messages.iter().map(|message| message.severity.to_gl()));
    put_all(lengths, messages.iter().map(|message| message.text.len() as i32 + 1));
    put_all(texts, messages.iter().flat_map(|message| message.text.bytes().chain([0])));
    Ok(messages.len() as u32)
}

pub unsafe fn push_debug_group(gl: &mut Session, source: u32, id: u32, length: i32, message: *const u8) -> Outcome {
    answer(gl.push_debug_group(arg(source)?, id, &text(length, message)?))
}

/// A fence has commands of its own.
fn named_kind(kind: u32) -> Outcome<ObjectKind> {
    accept(kind != c::SYNC_FENCE, kind, "such an object has a pointer, and no name").and_then(|()| arg(kind))
}

unsafe fn set_label(gl: &mut Session, kind: ObjectKind, name: u32, length: i32, label: *const u8) -> Outcome {
    answer(gl.object_label(kind, name, &text(if label.is_null() { 0 } else { length }, label)?))
}

unsafe fn get_label(
    gl: &mut Session,
    kind: ObjectKind,
    name: u32,
    room: i32,
    length: *mut i32,
    out: *mut u8,
) -> Outcome {
    let room: usize = arg(room)?;
    if let Ok(label) = gl.get_object_label(kind, name) {
        put(length, if out.is_null() { label.len() } else { put_text(label.as_bytes(), room, out) } as i32);
    }
    Ok(())
}

pub unsafe fn object_label(gl: &mut Session, kind: u32, name: u32, length: i32, label: *const u8) -> Outcome {
    set_label(gl, named_kind(kind)?, name, length, label)
}

pub unsafe fn get_object_label(
    gl: &mut Session,
    kind: u32,
    name: u32,
    room: i32,
    length: *mut i32,
    out: *mut u8,
) -> Outcome {
    get_label(gl, named_kind(kind)?, name, room, length, out)
}

pub unsafe fn object_ptr_label(gl: &mut Session, fence: *const c_void, length: i32, label: *const u8) -> Outcome {
    set_label(gl, ObjectKind::Sync, arg(fence.addr())?, length, label)
}

pub unsafe fn get_object_ptr_label(
    gl: &mut Session,
    fence: *const c_void,
    room: i32,
    length: *mut i32,
    out: *mut u8,
) -> Outcome {
    get_label(gl, ObjectKind::Sync, arg(fence.addr())?, room, length, out)
}
