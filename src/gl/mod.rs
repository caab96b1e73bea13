//! The vocabulary of OpenGL: constants, enums, errors and limits. Every other module uses it, and it uses none.

#[macro_use]
mod macros;

pub mod attribute;
pub mod color_masks;
pub mod component;
pub mod enums;
pub mod fault;
pub mod leniency;
pub mod limits;
pub mod memory;
pub mod params;
pub mod rect;
pub mod scalar;
pub mod value;
pub mod version;

/// Outside code cannot name this trait, which seals [`enums::GlEnum`].
pub trait Sealed {}

/// The values of the `GL_*` constants.
#[allow(dead_code, non_upper_case_globals, reason = "the registry's whole list")]
pub mod constants {
    macro_rules! constants {
        ($($name:ident = $value:literal,)*) => {
            $(pub const $name: u32 = $value;)*
            const NAMES: &[(u32, &str)] = &[$(($value, stringify!($name))),*];
        };
    }

    include!("generated/constants.rs");

    /// The shortest name of an enum, without `GL_`. Small numbers and bits have too many to choose from.
    pub fn name_of(value: u32) -> Option<&'static str> {
        let names = NAMES.iter().filter(|(known, name)| *known == value && value >= 0x100 && !name.contains("_BIT_"));
        let names = names.map(|(_, name)| name.trim_start_matches('_')).filter(|name| !name.ends_with("_BIT"));
        names.min_by_key(|name| name.len())
    }
}

macro_rules! commands {
    ($($name:ident { legal_in_block: $legal:literal, compiles: $compiles:literal })*) => {
        /// A family of GL commands, such as all the forms of `glColor`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Command { $($name),* }

        impl Command {
            /// Whether the command may stand between `glBegin` and `glEnd` (section 2.6.3).
            #[inline]
            pub const fn legal_in_block(self) -> bool {
                match self { $(Self::$name => $legal),* }
            }

            /// Whether a display list records it (section 5.4).
            #[inline]
            pub const fn compiles(self) -> bool {
                match self { $(Self::$name => $compiles),* }
            }
        }
    };
}

include!("generated/command.rs");
