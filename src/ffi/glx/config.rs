//! Visuals and framebuffer configurations.

use std::ffi::c_int;

use parking_lot::Mutex;
use x11_dl::xlib::{self, XVisualInfo};
use x11rb::protocol::xproto::VisualClass;

use super::protocol::Dpy;
use crate::context::Config;
use crate::ffi::convert::{put, put_all};
use crate::ffi::export::Zero;
use crate::ffi::system::config::{self, Rule, bits};
use crate::ffi::system::x11::{Display, Offer, XLIB};
use crate::ffi::system::{attribute_pairs, process, value_of};
use crate::gl::limits::SAMPLES;

const USE_GL: c_int = 1;
const BUFFER_SIZE: c_int = 2;
const LEVEL: c_int = 3;
const RGBA: c_int = 4;
const DOUBLEBUFFER: c_int = 5;
const STEREO: c_int = 6;
const AUX_BUFFERS: c_int = 7;
const RED_SIZE: c_int = 8;
const BLUE_SIZE: c_int = 10;
const ALPHA_SIZE: c_int = 11;
const DEPTH_SIZE: c_int = 12;
const STENCIL_SIZE: c_int = 13;
const ACCUM_RED_SIZE: c_int = 14;
const ACCUM_ALPHA_SIZE: c_int = 17;
const CONFIG_CAVEAT: c_int = 0x20;
const X_VISUAL_TYPE: c_int = 0x22;
const TRANSPARENT_TYPE: c_int = 0x23;
const TRANSPARENT_INDEX_VALUE: c_int = 0x24;
const TRANSPARENT_ALPHA_VALUE: c_int = 0x28;
const NONE: c_int = 0x8000;
const TRUE_COLOR: c_int = 0x8002;
const DIRECT_COLOR: c_int = 0x8003;
const VISUAL_ID: c_int = 0x800b;
pub const SCREEN: c_int = 0x800c;
const DRAWABLE_TYPE: c_int = 0x8010;
pub const RENDER_TYPE: c_int = 0x8011;
const X_RENDERABLE: c_int = 0x8012;
pub const FBCONFIG_ID: c_int = 0x8013;
const MAX_PBUFFER_WIDTH: c_int = 0x8016;
const MAX_PBUFFER_HEIGHT: c_int = 0x8017;
const MAX_PBUFFER_PIXELS: c_int = 0x8018;
const FRAMEBUFFER_SRGB_CAPABLE: c_int = 0x20b2;
const SAMPLE_BUFFERS: c_int = 100_000;
const SAMPLE_COUNT: c_int = 100_001;

pub const BAD_ATTRIBUTE: c_int = 2;
const NO_EXTENSION: c_int = 3;
const BAD_VISUAL: c_int = 4;

/// A configuration that a screen offers. Its handle is made from the two numbers, so the handle stays valid for ever.
#[derive(Clone, Copy)]
pub struct FbConfig {
    pub screen: c_int,
    index: usize,
    offer: Offer,
}

impl PartialEq for FbConfig {
    fn eq(&self, other: &Self) -> bool {
        self.handle() == other.handle()
    }
}

/// A visual that configurations share stands for the richest of them. One with a single buffer or with samples is no
/// lesser than that but different, and is told apart by a copy of Xlib's `Visual`. These are the copies' addresses.
static COPIES: Mutex<Vec<(usize, FbConfig)>> = Mutex::new(Vec::new());
/// Whether `glXChooseVisual` has given only single buffers, once it has given anything. Such a program must have one
/// even if it keeps no more than the visual's ID.
static HAS_ONLY_CHOSEN_SINGLE: Mutex<Option<bool>> = Mutex::new(None);

impl FbConfig {
    const FIRST_HANDLE: usize = 0x100;
    const HANDLES_PER_SCREEN: usize = 0x4000;

    pub fn all(display: &Display, screen: c_int) -> impl Iterator<Item = Self> + Clone {
        let offers = display.offers(screen).iter().take(Self::HANDLES_PER_SCREEN);
        offers.enumerate().map(move |(index, &offer)| Self { screen, index, offer })
    }

    pub fn from_handle(display: &Display, handle: usize) -> Option<Self> {
        let number = handle.checked_sub(Self::FIRST_HANDLE)?;
        let screen = (number / Self::HANDLES_PER_SCREEN).try_into().ok()?;
        let index = number % Self::HANDLES_PER_SCREEN;
        Some(Self { screen, index, offer: *display.offers(screen).get(index)? })
    }

    pub fn handle(self) -> usize {
        Self::FIRST_HANDLE + self.screen as usize * Self::HANDLES_PER_SCREEN + self.index
    }

    pub fn id(self) -> c_int {
        self.handle() as c_int
    }

    pub fn buffers(self) -> Config {
        self.offer.buffers
    }

    pub fn of_visual(display: &Display, screen: c_int, visual: u32) -> Option<Self> {
        let wants_single = *HAS_ONLY_CHOSEN_SINGLE.lock() == Some(true);
        let suits = |config: &Self| !config.offer.is_shared || config.buffers().double_buffered != wants_single;
        Self::all(display, screen).filter(|config| config.offer.visual.id == visual).find(suits)
    }

    pub unsafe fn of_visual_info(display: &Display, info: *const XVisualInfo) -> Option<Self> {
        let info = info.as_ref()?;
        let copied = COPIES.lock().iter().find(|(copy, _)| *copy == info.visual.addr()).map(|&(_, config)| config);
        copied.or_else(|| Self::of_visual(display, info.screen, info.visualid as u32))
    }

    /// Allocates the visual's description, for the program to free with `XFree`.
    unsafe fn visual_info(self, dpy: Dpy) -> Option<*mut XVisualInfo> {
        let Offer { buffers, visual, is_shared } = self.offer;
        let mut template = XVisualInfo { visualid: visual.id.into(), screen: self.screen, ..std::mem::zeroed() };
        let mask = xlib::VisualIDMask | xlib::VisualScreenMask;
        let info = (XLIB.as_ref()?.XGetVisualInfo)(dpy, mask, &mut template, &mut 0).as_mut()?;
        let stands_for_single = *HAS_ONLY_CHOSEN_SINGLE.lock() == Some(true);
        if is_shared && (buffers.multisample || !buffers.double_buffered || stands_for_single) {
            let mut copies = COPIES.lock();
            let known =
                copies.iter().find(|(_, config)| *config == self && config.offer.visual.id == visual.id).copied();
            let copy =
                || Box::into_raw(Box::new(xlib::Visual { ext_data: Zero::ZERO, ..*info.visual })).expose_provenance();
            let (address, _) = known.unwrap_or_else(|| *copies.push_mut((copy(), self)));
            info.visual = std::ptr::with_exposed_provenance_mut(address);
        }
        Some(info)
    }

    fn attribute(self, name: c_int) -> Option<(c_int, Rule)> {
        let config = self.buffers();
        Some(match name {
            USE_GL | RGBA => (1, Rule::Ignored),
            BUFFER_SIZE => (24 + bits(config.alpha, 8), Rule::AtLeast),
            LEVEL | STEREO => (0, Rule::Exactly),
            FRAMEBUFFER_SRGB_CAPABLE => (1, Rule::AtLeast),
            DOUBLEBUFFER => (config.double_buffered.into(), Rule::Exactly),
            AUX_BUFFERS => (0, Rule::AtLeast),
            RED_SIZE..=BLUE_SIZE => (8, Rule::AtLeast),
            ALPHA_SIZE => (bits(config.alpha, 8), Rule::AtLeast),
            DEPTH_SIZE => (bits(config.depth, 24), Rule::Depth),
            STENCIL_SIZE => (bits(config.stencil, 8), Rule::AtLeast),
            ACCUM_RED_SIZE..=ACCUM_ALPHA_SIZE => (16, Rule::AtLeast),
            SAMPLE_BUFFERS => (config.multisample.into(), Rule::AtLeast),
            SAMPLE_COUNT => (bits(config.multisample, SAMPLES as c_int), Rule::AtLeast),
            CONFIG_CAVEAT | TRANSPARENT_TYPE => (NONE, Rule::Exactly),
            TRANSPARENT_INDEX_VALUE..=TRANSPARENT_ALPHA_VALUE => (0, Rule::Ignored),
            X_VISUAL_TYPE if self.offer.visual.class == VisualClass::DIRECT_COLOR => (DIRECT_COLOR, Rule::Exactly),
            X_VISUAL_TYPE => (TRUE_COLOR, Rule::Exactly),
            VISUAL_ID => (self.offer.visual.id as c_int, Rule::Ignored),
            SCREEN => (self.screen, Rule::Ignored),
            // Windows, pixmaps and pbuffers.
            DRAWABLE_TYPE => (7, Rule::HasBits),
            RENDER_TYPE => (1, Rule::HasBits),
            X_RENDERABLE => (1, Rule::Exactly),
            FBCONFIG_ID => (self.id(), Rule::Exactly),
            MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT => (process::most_size() as c_int, Rule::Ignored),
            MAX_PBUFFER_PIXELS => (process::most_size().pow(2) as c_int, Rule::Ignored),
            _ => return None,
        })
    }
}

unsafe fn choose(dpy: Dpy, screen: c_int, wishes: &[(c_int, c_int)]) -> Vec<FbConfig> {
    let all = Display::of(dpy).map_or(Vec::new(), |display| FbConfig::all(&display, screen).collect());
    // Naming a configuration overrides every other wish.
    let by_id = value_of(wishes, FBCONFIG_ID).filter(|&id| id != -1).map(|id| [(FBCONFIG_ID, id)]);
    let offered = all.iter().map(|config| (config.index, config.buffers()));
    let wishes = by_id.as_ref().map_or(wishes, |only| only);
    config::choose(offered, wishes, |index, name| all[index].attribute(name))
        .into_iter()
        .map(|index| all[index])
        .collect()
}

/// An array for the program to free with `XFree`, or null if it would be empty.
unsafe fn handles(configs: &[FbConfig], count: *mut c_int) -> *mut usize {
    let array: *mut usize =
        if configs.is_empty() { Zero::ZERO } else { libc::malloc(configs.len() * size_of::<usize>()).cast() };
    put_all(array, configs.iter().map(|config| config.handle()));
    put(count, if array.is_null() { 0 } else { configs.len() as c_int });
    array
}

unsafe fn get_attribute(
    dpy: Dpy,
    find: impl FnOnce(&Display) -> Option<FbConfig>,
    name: c_int,
    out: *mut c_int,
) -> c_int {
    let Some(display) = Display::of(dpy) else { return NO_EXTENSION };
    let value = match find(&display) {
        Some(config) => config.attribute(name).map(|(value, _)| value).ok_or(BAD_ATTRIBUTE),
        None if name == USE_GL => Ok(0),
        None => Err(BAD_VISUAL),
    };
    value.map(|value| put(out, value)).err().unwrap_or(0)
}

exports! {
    fn glXChooseVisual(dpy: Dpy, screen: c_int, list: *const c_int) -> *mut XVisualInfo {
        // Here the switches come without a value, and one that is left out is off. GLX_RGBA is taken as given, as in Mesa.
        // GLX_FRAMEBUFFER_SRGB_CAPABLE has a value, as in Mesa, unless what follows it is neither `True` nor `False`.
        let (mut wishes, mut list) = (vec![(DOUBLEBUFFER, 0)], list);
        while let Some(&name) = list.as_ref().filter(|&&name| name != 0) {
            let is_switch = matches!(name, USE_GL | RGBA | DOUBLEBUFFER | STEREO)
                || name == FRAMEBUFFER_SRGB_CAPABLE && !matches!(*list.add(1), 0 | 1);
            wishes.push((name, if is_switch { 1 } else { *list.add(1) }));
            list = list.add(if is_switch { 1 } else { 2 });
        }
        let best = |wishes: &[_]| choose(dpy, screen, wishes).first().copied();
        // SDL up to 2.0.5 asks for DirectColor, for its gamma ramps alone, and tries nothing else.
        let of_any_class = || best(&Vec::from_iter(wishes.iter().copied().filter(|&wish| wish != (X_VISUAL_TYPE, DIRECT_COLOR))));
        let Some(config) = best(&wishes).or_else(of_any_class) else { return Zero::ZERO };
        *HAS_ONLY_CHOSEN_SINGLE.lock().get_or_insert(true) &= !config.buffers().double_buffered;
        config.visual_info(dpy).unwrap_or_default()
    }

    fn glXGetConfig(dpy: Dpy, visual: *const XVisualInfo, name: c_int, out: *mut c_int) -> c_int {
        get_attribute(dpy, |display| FbConfig::of_visual_info(display, visual), name, out)
    }

    fn glXGetFBConfigs(dpy: Dpy, screen: c_int, count: *mut c_int) -> *mut usize {
        let mut configs = choose(dpy, screen, &[]);
        configs.sort_by_key(|config| config.index);
        handles(&configs, count)
    }

    fn glXChooseFBConfig(dpy: Dpy, screen: c_int, list: *const c_int, count: *mut c_int) -> *mut usize {
        handles(&choose(dpy, screen, &attribute_pairs(list, 0)), count)
    }

    fn glXGetFBConfigAttrib(dpy: Dpy, config: usize, name: c_int, out: *mut c_int) -> c_int {
        get_attribute(dpy, |display| FbConfig::from_handle(display, config), name, out)
    }

    fn glXGetVisualFromFBConfig(dpy: Dpy, config: usize) -> *mut XVisualInfo {
        Display::of(dpy).and_then(|display| FbConfig::from_handle(&display, config)?.visual_info(dpy)).unwrap_or_default()
    }
}
