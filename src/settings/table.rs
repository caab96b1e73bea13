//! Each setting, declared once. Its entry gives its field, its key in a file, its variable, its option of `glbegin run`,
//! and its line in that option's help and in the manual.

use std::ffi::OsStr;
use std::path::PathBuf;

use super::value::{Anisotropy, DeviceKind, Frames, GlVersion, Present, Value};
use crate::Tolerance;

/// What a setting applies to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    /// The C library.
    Library,
    /// The C library and the Rust API.
    Everywhere,
    /// The C library, for one run. No file may set it.
    Run,
}

pub struct Setting {
    pub key: &'static str,
    /// The long option's name, and the name of its value unless it is a switch.
    pub option: &'static str,
    pub scope: Scope,
    /// The lines of its description, in Markdown.
    pub help: &'static [&'static str],
    pub expected: &'static str,
    pub is_switch: bool,
    pub is_path: bool,
    /// Returns false, and changes nothing, if the text is no value of the setting.
    pub set: fn(&mut Settings, &OsStr) -> bool,
}

impl Setting {
    pub fn variable(&self) -> String {
        format!("GLBEGIN_{}", self.key.to_uppercase())
    }

    pub fn description(&self) -> String {
        self.help.concat().trim().trim_end_matches('.').to_owned()
    }
}

macro_rules! settings {
    ($($(#[doc = $help:literal])+ $scope:ident $key:ident: $kind:ty = $option:literal,)*) => {
        /// The value of each setting that has been given one.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Settings {
            $(pub $key: Option<$kind>,)*
        }

        pub const SETTINGS: &[Setting] = &[$(Setting {
            key: stringify!($key),
            option: $option,
            scope: Scope::$scope,
            help: &[$($help),+],
            expected: <$kind>::EXPECTED,
            is_switch: <$kind>::IS_SWITCH,
            is_path: <$kind>::IS_PATH,
            set: |settings, text| <$kind as Value>::parse(text).map(|value| settings.$key = Some(value)).is_some(),
        }),*];
    };
}

settings! {
    /// Saves a frame as PNG, and ends the program with status 0. If the frame is not saved, the status is not 0.
    Run screenshot: PathBuf = "screenshot FILE",
    /// Holds a frame against a PNG file, and ends the program: with status 0 if the two are alike.
    Run expect: PathBuf = "expect FILE",
    /// Writes the expected file, in place of comparing with it.
    Run update: bool = "update",
    /// How far the frame may be from the expected one: `exact`, or any of `channel=8,distance=1,pixels=0.1%`, which is
    /// the default.
    Run tolerance: Tolerance = "tolerance LIMITS",
    /// The frame to take, from 1; or several, as in `1,10,20-25`, each to a file `NAME-N.png`. A frame is a swap, or a
    /// flush that shows something new.
    Run frame: Frames = "frame N",
    /// Gives the program clocks that advance by a sixtieth of a second for each frame. It needs `glbegin run`.
    Run steady: bool = "steady",
    /// Ends the program with status 1 at its first GL error.
    Run fail_on_error: bool = "fail-on-error",

    /// Shows at most this many frames a second, for games that run too fast. `0` is no limit.
    Library frame_limit: u32 = "frame-limit N",
    /// Smooths edges with four samples a pixel, though the program asks for none.
    Library multisample: bool = "multisample",
    /// Filters mipmapped textures with at least this much anisotropy, from 1 to 16.
    Library anisotropy: Anisotropy = "anisotropy N",
    /// Shows the frame rate, frame times, draws, pipelines, memory and the adapter in a corner of the window.
    Library overlay: bool = "overlay",
    /// Prints counts of frames, draws and pipelines at exit, and the frames' times.
    Library stats: bool = "stats",
    /// `off`, `error` (the default), `warn`, `info`, `debug` or `trace`. `warn` shows each GL error with its reason.
    Library log: log::LevelFilter = "log LEVEL",
    /// Adds the log to this file, in place of printing it. The default level is then `info`.
    Library log_file: PathBuf = "log-file FILE",
    /// Replaces the `GL_VENDOR` string, for games that check it.
    Library vendor: String = "vendor TEXT",
    /// Replaces the `GL_RENDERER` string.
    Library renderer: String = "renderer TEXT",
    /// Leaves these out of the `GL_EXTENSIONS` string. Names are separated by commas, and need no `GL_`.
    Library hide_extensions: String = "hide-extensions NAMES",
    /// Treats `GL_CLAMP` as `GL_CLAMP_TO_EDGE`, for games whose skies show seams.
    Library clamp_to_edge: bool = "clamp-to-edge",
    /// Makes GLSL's `sqrt` and `inversesqrt` drop their argument's sign, for ports from Direct3D that show black specks.
    Library abs_sqrt: bool = "abs-sqrt",
    /// Shows `1.1` to `1.5`, `2.0` or `2.1` (the default), with only the extensions of its time, and refuses newer
    /// contexts. Every command still works.
    Library version: GlVersion = "gl-version VERSION",
    /// Shortens the extension string, for games that copy it to a small buffer.
    Library extensions_length: usize = "extensions-length BYTES",
    /// Overrides the program's swap interval. `0` runs it unpaced, as do Mesa's `vblank_mode=0` and a screenshot.
    Library swap_interval: u32 = "swap-interval N",
    /// `surface` shows frames through a swapchain, and `image` reads them back and sends them to the window. The
    /// default is `image` on a software device.
    Library present: Present = "present WAY",

    /// Refuses all that the specifications refuse, where glbegin is otherwise as lenient as other drivers.
    Everywhere pedantic: bool = "pedantic",
    /// Chooses a GPU by its number from 0, its PCI address or its DRM node.
    Everywhere device: String = "device GPU",
    /// `0` keeps no pipelines on disk.
    Everywhere cache: bool = "cache",
    /// Uses no optional wgpu feature, and none of the device's occlusion queries.
    Everywhere baseline: bool = "baseline",
    /// `hardware` or `software`: batches and presents as suits that kind of device, whatever the device is. It changes
    /// no pixel.
    Everywhere tuning: DeviceKind = "tuning KIND",
    /// `0` makes a draw of each block, which changes no pixel. It is read as each context is made.
    Everywhere merging: bool = "merging",
    /// A folder to write each shader variant to, for debugging. The files' form may change.
    Everywhere shaders: PathBuf = "shaders FOLDER",
}

impl Settings {
    /// Whether a frame is to be saved or compared.
    pub fn awaits_frame(&self) -> bool {
        self.screenshot.is_some() || self.expect.is_some()
    }

    /// The frame after which a program that awaits one is ended.
    pub fn last_frame(&self) -> u64 {
        self.frame.as_ref().map_or(1, Frames::last)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_a_line_for_each_setting() {
        let line = |setting: &Setting| {
            let key = if setting.scope == Scope::Run { String::new() } else { format!("`{}`", setting.key) };
            format!("| `{}` | `--{}` | {key} | {} |\n", setting.variable(), setting.option, setting.description())
        };
        let manual = include_str!("../../docs/settings.md");
        let missing = String::from_iter(SETTINGS.iter().map(line).filter(|line| !manual.contains(line)));
        assert!(missing.is_empty(), "docs/settings.md lacks:\n{missing}");
    }
}
