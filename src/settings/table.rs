//! Each setting, declared once. Its entry gives its field, its key in a file, its variable, its option of `glbegin run`,
//! and its line in that option's help and in the manual.

use std::ffi::OsStr;
use std::num::NonZeroU64;
use std::path::PathBuf;

use super::value::{DeviceKind, GlVersion, Present, Value};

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
    /// The frame to save, from 1. A frame is a swap, or a flush that shows something new.
    Run frame: NonZeroU64 = "frame N",

    /// Prints counts of frames, draws and pipelines at exit.
    Library stats: bool = "stats",
    /// `off`, `error` (the default), `warn`, `info`, `debug` or `trace`. `warn` shows each GL error with its reason.
    Library log: log::LevelFilter = "log LEVEL",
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
