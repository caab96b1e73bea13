//! KHR_debug.

use std::sync::{Arc, Mutex};

use glbegin::*;

use crate::canvas::*;

fn debugging() -> Context {
    let mut gl = canvas(1, 1);
    gl.enable(Capability::DebugOutput);
    gl
}

fn say(gl: &mut Context, id: u32, severity: DebugSeverity) {
    gl.debug_message_insert(DebugSource::Application, DebugType::Marker, id, severity, "here");
}

fn logged_ids(gl: &mut Context) -> Vec<u32> {
    std::iter::from_fn(|| gl.get_debug_message_log()).map(|message| message.id).collect()
}

#[test]
fn an_error_comes_with_its_command_its_reason_and_the_enum_that_was_refused() {
    let mut gl = debugging();
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MagFilter(Filter::LinearMipmapLinear));
    let DebugMessage { source, kind, severity, text, .. } = gl.get_debug_message_log().unwrap();
    assert_eq!((source, kind, severity), (DebugSource::Api, DebugType::Error, DebugSeverity::High));
    assert!(text.starts_with("glTexParameter: GL_INVALID_ENUM") && text.ends_with("GL_LINEAR_MIPMAP_LINEAR"), "{text}");
    gl.program_string(ProgramTarget::Vertex, ProgramFormat::Ascii, "!!ARBvp1.0 NOPE");
    assert!(gl.get_debug_message_log().unwrap().text.contains("at byte 11"));
    assert_eq!(gl.get_error(), Some(GlError::InvalidEnum));
}

#[test]
fn output_starts_off_and_no_attribute_group_holds_its_switch() {
    let mut gl = canvas(1, 1);
    say(&mut gl, 1, DebugSeverity::High);
    gl.push_attrib(AttribMask::all());
    gl.enable(Capability::DebugOutput);
    gl.pop_attrib();
    say(&mut gl, 2, DebugSeverity::High);
    assert_eq!(logged_ids(&mut gl), [2]);
}

#[test]
fn a_callback_takes_messages_in_place_of_the_log_which_keeps_the_oldest() {
    let (mut gl, heard) = (debugging(), Arc::new(Mutex::new(Vec::new())));
    let ear = heard.clone();
    gl.debug_message_callback(Some(Box::new(move |message| ear.lock().unwrap().push(message.id))));
    say(&mut gl, 500, DebugSeverity::Medium);
    gl.debug_message_callback(None);
    (0..200).for_each(|id| say(&mut gl, id, DebugSeverity::Medium));
    assert_eq!(*heard.lock().unwrap(), [500]);
    assert_eq!(logged_ids(&mut gl), Vec::from_iter(0..gl.integer(StateVariable::MaxDebugLoggedMessages) as u32));
}

#[test]
fn the_last_control_decides_until_its_group_ends() {
    let mut gl = debugging();
    say(&mut gl, 1, DebugSeverity::Low);
    gl.push_debug_group(DebugSource::Application, 10, "group");
    gl.debug_message_control(None, None, None, &[], false);
    gl.debug_message_control(Some(DebugSource::Application), Some(DebugType::Marker), None, &[3], true);
    [2, 3].into_iter().for_each(|id| say(&mut gl, id, DebugSeverity::Low));
    gl.pop_debug_group();
    say(&mut gl, 4, DebugSeverity::High);
    assert_eq!(logged_ids(&mut gl), [10, 3, 10, 4]);
    gl.pop_debug_group();
    assert_eq!(gl.get_error(), Some(GlError::StackUnderflow));
}

#[test]
fn a_label_lasts_as_long_as_its_object() {
    let mut gl = canvas(1, 1);
    gl.object_label(ObjectKind::Texture, 5, "early");
    assert_eq!(gl.get_error(), Some(GlError::InvalidValue));
    gl.bind_texture(TextureTarget::Texture2D, 5);
    gl.object_label(ObjectKind::Texture, 5, "grass");
    assert_eq!(gl.get_object_label(ObjectKind::Texture, 5).unwrap(), "grass");
    gl.delete_textures(&[5]);
    gl.bind_texture(TextureTarget::Texture2D, 5);
    assert_eq!(gl.get_object_label(ObjectKind::Texture, 5).unwrap(), "");
}
