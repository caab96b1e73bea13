//! EGL's configurations: the double-buffered ones, since single buffering belongs to the surface.

use super::display::{self, Display};
use super::native::Native;
use super::thread::*;
use crate::context::Config;
use crate::ffi::convert::{put, put_all};
use crate::ffi::system::config::{self, COUNT, Rule, bits};
use crate::ffi::system::report::refuse;
use crate::ffi::system::{known_pairs, process, value_of};
use crate::gl::leniency::Leniency;
use crate::gl::limits::SAMPLES;

const BUFFER_SIZE: i32 = 0x3020;
const ALPHA_SIZE: i32 = 0x3021;
const BLUE_SIZE: i32 = 0x3022;
const RED_SIZE: i32 = 0x3024;
const DEPTH_SIZE: i32 = 0x3025;
const STENCIL_SIZE: i32 = 0x3026;
const CONFIG_CAVEAT: i32 = 0x3027;
pub const CONFIG_ID: i32 = 0x3028;
const LEVEL: i32 = 0x3029;
const MAX_PBUFFER_HEIGHT: i32 = 0x302a;
const MAX_PBUFFER_PIXELS: i32 = 0x302b;
const MAX_PBUFFER_WIDTH: i32 = 0x302c;
const NATIVE_RENDERABLE: i32 = 0x302d;
const NATIVE_VISUAL_ID: i32 = 0x302e;
const NATIVE_VISUAL_TYPE: i32 = 0x302f;
const SAMPLE_COUNT: i32 = 0x3031;
const SAMPLE_BUFFERS: i32 = 0x3032;
const SURFACE_TYPE: i32 = 0x3033;
const TRANSPARENT_TYPE: i32 = 0x3034;
const TRANSPARENT_BLUE_VALUE: i32 = 0x3035;
const TRANSPARENT_RED_VALUE: i32 = 0x3037;
const BIND_TO_TEXTURE_RGB: i32 = 0x3039;
const BIND_TO_TEXTURE_RGBA: i32 = 0x303a;
const MIN_SWAP_INTERVAL: i32 = 0x303b;
const MAX_SWAP_INTERVAL: i32 = 0x303c;
const LUMINANCE_SIZE: i32 = 0x303d;
const ALPHA_MASK_SIZE: i32 = 0x303e;
const COLOR_BUFFER_TYPE: i32 = 0x303f;
const RENDERABLE_TYPE: i32 = 0x3040;
const MATCH_NATIVE_PIXMAP: i32 = 0x3041;
const CONFORMANT: i32 = 0x3042;
const RGB_BUFFER: i32 = 0x308e;

const PBUFFER_BIT: i32 = 1;
const PIXMAP_BIT: i32 = 2;
const WINDOW_BIT: i32 = 4;
const SWAP_BEHAVIOR_PRESERVED_BIT: i32 = 0x400;
const OPENGL_ES_BIT: i32 = 1;
/// The renderable-type bits of OpenGL ES 2 and 3.
const LATER_OPENGL_ES_BITS: i32 = 0x44;
const OPENGL_BIT: i32 = 8;
const X_TRUE_COLOR: i32 = 4;

/// The display's configurations, each with its index. X11 has them again on a visual that a compositor can see through.
fn offered(display: &Display) -> impl Iterator<Item = (usize, Config)> {
    let translucent = config::all()
        .map(|(index, config)| (COUNT + index, config))
        .filter(|&(index, _)| visual(display, index).is_some());
    config::all().chain(translucent).filter(|(_, config)| config.double_buffered)
}

fn visual(display: &Display, index: usize) -> Option<u32> {
    display.native.visual(config::get(index % COUNT), index >= COUNT)
}

/// A configuration's handle is its ID, which is one more than its index.
pub(super) fn look_up(display: &Display, handle: usize) -> Outcome<Config> {
    offered(display).find(|(index, _)| index + 1 == handle).map(|(_, config)| config).ok_or(Status::BadConfig)
}

fn attribute(display: &Display, index: usize, name: i32) -> Option<(i32, Rule)> {
    let (config, visual) = (config::get(index % COUNT), visual(display, index));
    let surfaces =
        bits(!matches!(display.native, Native::None), WINDOW_BIT) | bits(display.native.has_pixmaps(), PIXMAP_BIT);
    Some(match name {
        BUFFER_SIZE => (24 + bits(config.alpha, 8), Rule::AtLeast),
        ALPHA_SIZE => (bits(config.alpha, 8), Rule::AtLeast),
        BLUE_SIZE..=RED_SIZE => (8, Rule::AtLeast),
        DEPTH_SIZE => (bits(config.depth, 24), Rule::Depth),
        STENCIL_SIZE => (bits(config.stencil, 8), Rule::AtLeast),
        LUMINANCE_SIZE | ALPHA_MASK_SIZE => (0, Rule::AtLeast),
        SAMPLE_BUFFERS => (config.multisample.into(), Rule::AtLeast),
        SAMPLE_COUNT => (bits(config.multisample, SAMPLES as i32), Rule::AtLeast),
        CONFIG_CAVEAT | TRANSPARENT_TYPE => (NONE, Rule::Exactly),
        CONFIG_ID => (index as i32 + 1, Rule::Exactly),
        LEVEL | BIND_TO_TEXTURE_RGB | BIND_TO_TEXTURE_RGBA | MIN_SWAP_INTERVAL => (0, Rule::Exactly),
        MAX_SWAP_INTERVAL => (config::MOST_INTERVAL, Rule::AtLeast),
        MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT => (display.gpu()?.limits.size as i32, Rule::Ignored),
        MAX_PBUFFER_PIXELS => (display.gpu()?.limits.size.pow(2) as i32, Rule::Ignored),
        NATIVE_RENDERABLE => (visual.is_some().into(), Rule::Exactly),
        NATIVE_VISUAL_ID => (visual.unwrap_or(0) as i32, Rule::Ignored),
        NATIVE_VISUAL_TYPE => visual.map_or((NONE, Rule::Ignored), |_| (X_TRUE_COLOR, Rule::Exactly)),
        SURFACE_TYPE => (surfaces | PBUFFER_BIT | SWAP_BEHAVIOR_PRESERVED_BIT, Rule::HasBits),
        TRANSPARENT_BLUE_VALUE..=TRANSPARENT_RED_VALUE | MATCH_NATIVE_PIXMAP => (0, Rule::Ignored),
        COLOR_BUFFER_TYPE => (RGB_BUFFER, Rule::Exactly),
        RENDERABLE_TYPE | CONFORMANT => (OPENGL_BIT, Rule::HasBits),
        _ => return None,
    })
}

unsafe fn give(indices: Vec<usize>, out: *mut usize, capacity: i32, count: *mut i32) -> Outcome {
    ensure(!count.is_null(), Status::BadParameter)?;
    let handles = indices.into_iter().map(|index| index + 1);
    let handles: Vec<usize> = handles.take(if out.is_null() { usize::MAX } else { capacity.max(0) as usize }).collect();
    put(count, handles.len() as i32);
    put_all(out, handles);
    Ok(())
}

exports! {
    fn eglGetConfigs(display: usize, out: *mut usize, capacity: i32, count: *mut i32) -> Boolean {
        attempt(|| display::look_up(display).and_then(|display| give(offered(&display).map(|(index, _)| index).collect(), out, capacity, count)))
    }

    fn eglChooseConfig(display: usize, list: *const i32, out: *mut usize, capacity: i32, count: *mut i32) -> Boolean {
        attempt(|| {
            let display = display::look_up(display)?;
            let given = known_pairs(list, NONE, |name| attribute(&display, 0, name).is_some()).ok_or(Status::BadAttribute)?;
            // OpenGL ES 1 is the default renderable type, and other drivers' configurations have it beside OpenGL. So
            // programs ask for it, and go on to make an OpenGL context. One that wants ES fails when it binds that API.
            let given: Vec<_> = given.into_iter().map(|(name, value)| {
                (name, if name == RENDERABLE_TYPE && value != -1 { value & !OPENGL_ES_BIT } else { value })
            }).collect();
            let wants_es = |bits: i32| bits != -1 && bits & (OPENGL_ES_BIT | LATER_OPENGL_ES_BITS) != 0;
            let given = Vec::from_iter(given.into_iter().map(|(name, bits)| match name {
                RENDERABLE_TYPE | CONFORMANT if wants_es(bits) && process::allows(Leniency::ConfigForEs) => {
                    (name, bits & !(OPENGL_ES_BIT | LATER_OPENGL_ES_BITS))
                }
                _ => (name, bits),
            }));
            let wishes = match value_of(&given, CONFIG_ID).filter(|&id| id != -1) {
                Some(id) => vec![(CONFIG_ID, id)],
                None => [(SURFACE_TYPE, WINDOW_BIT)].into_iter().chain(given).collect(),
            };
            let chosen = config::choose(offered(&display), &wishes, |index, name| attribute(&display, index, name));
            if value_of(&wishes, RENDERABLE_TYPE).is_some_and(|bits| bits != -1 && bits & LATER_OPENGL_ES_BITS != 0) {
                refuse(NO_OPENGL_ES.to_owned());
            }
            give(chosen, out, capacity, count)
        })
    }

    fn eglGetConfigAttrib(display: usize, config: usize, name: i32, out: *mut i32) -> Boolean {
        attempt(|| {
            let display = display::look_up(display)?;
            look_up(&display, config)?;
            let value = attribute(&display, config - 1, name).filter(|_| name != MATCH_NATIVE_PIXMAP);
            value.map(|(value, _)| put(out, value)).ok_or(Status::BadAttribute)
        })
    }
}
