//! Declares typed enums together with the GL constants that they stand for.

/// Enums whose variants each stand for one constant.
macro_rules! gl_enums {
    ($($(#[$meta:meta])* pub enum $name:ident { $($variant:ident = $constant:ident),* $(,)? })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`GL_", stringify!($constant), "`")] $variant),*
        }

        impl $crate::gl::Sealed for $name {}

        impl $crate::gl::enums::GlEnum for $name {
            const ALL: &[Self] = &[$(Self::$variant),*];

            #[inline]
            fn from_gl(value: u32) -> Option<Self> {
                match value {
                    $($crate::gl::constants::$constant => Some(Self::$variant),)*
                    _ => None,
                }
            }

            fn to_gl(self) -> u32 {
                match self { $(Self::$variant => $crate::gl::constants::$constant),* }
            }
        }
    )*};
}

/// For each setter like `glLight`: an enum of parameters with their values, and an enum of their names for the getter.
/// Names listed after `;` can only be queried. `as color` marks values whose integer form is normalized.
macro_rules! parameters {
    ($(
        $(#[$meta:meta])*
        pub enum $name:ident $(, $query:ident)? { $($body:tt)* }
    )*) => {$(
        parameters!(@values $(#[$meta])* $name { $($body)* });
        parameters!(@names $name $($query)? { $($body)* });
    )*};
    (@values $(#[$meta:meta])* $name:ident {
        $($variant:ident($value:ty) = $constant:ident $(as $color:ident)?),* $(,)? $(; $($rest:tt)*)?
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`GL_", stringify!($constant), "`")] $variant($value)),*
        }

        impl $crate::gl::params::Parameter for $name {
            fn decode(name: u32, values: &impl $crate::gl::params::Values) -> $crate::gl::fault::Outcome<Self> {
                match name {
                    $($crate::gl::constants::$constant => {
                        parameters!(@decode values $($color)?).map(Self::$variant)
                    })*
                    _ => Err($crate::gl::fault::Refusable::refused(name, "there is no such parameter")),
                }
            }
        }
    };
    (@decode $values:ident) => { $crate::gl::params::Decode::decode($values) };
    (@decode $values:ident color) => { $values.color() };
    (@names $name:ident { $($body:tt)* }) => {};
    (@names $name:ident $query:ident {
        $($variant:ident($value:ty) = $constant:ident $(as $color:ident)?),* $(,)? $(; $($rest:tt)*)?
    }) => {
        gl_enums! {
            #[doc = concat!("The name of a [`", stringify!($name), "`], for querying it.")]
            pub enum $query { $($variant = $constant,)* $($($rest)*)? }
        }
    };
}
