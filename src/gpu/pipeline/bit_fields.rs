//! The bit fields that pack state for the shaders, and the codes in them. Each is declared only here: the shaders get
//! every field and code as a constant of the same name, and read a word with `field` and `item`.

use std::fmt::Debug;
use std::mem::offset_of;
use std::sync::LazyLock;

use super::data::{FIRST_CORNER, Instance, NO_COUNTS, Rows, StreamStarts};
use crate::gl::enums::*;
use crate::gl::limits::LIGHTS;
use crate::gpu::software::DATA_TEXTURE_WIDTH;
use crate::state::Material;
use crate::texel::BaseFormat;

/// A bit field of a word, or the first of an array of equal fields.
#[derive(Clone, Copy)]
pub struct Field {
    first_bit: u32,
    bits: u32,
}

impl Field {
    #[inline]
    pub fn put(self, value: impl Into<u32>) -> u32 {
        self.put_item(0, value)
    }

    #[inline]
    pub fn put_item(self, index: usize, value: impl Into<u32>) -> u32 {
        let value = value.into();
        debug_assert_eq!(value >> self.bits, 0);
        value << (self.first_bit + index as u32 * self.bits)
    }

    #[inline]
    pub fn put_all<T: Into<u32>>(self, values: impl IntoIterator<Item = T>) -> u32 {
        values.into_iter().enumerate().map(|(index, value)| self.put_item(index, value)).sum()
    }

    pub fn item(self, word: u32, index: usize) -> u32 {
        word >> (self.first_bit + index as u32 * self.bits) & ((1 << self.bits) - 1)
    }
}

/// Each pair of braces is a word, whose fields follow one another from its lowest bit.
macro_rules! bit_fields {
    ($({ $($(#[$meta:meta])* $name:ident: $bits:literal $(* $count:expr)?,)* })*) => {
        $(bit_fields!(@from 0; $($(#[$meta])* $name: $bits $(* $count)?,)*);)*
        const FIELDS: &[(&str, Field)] = &[$($((stringify!($name), $name),)*)*];
    };
    // This fails to compile if the fields overflow the word.
    (@from $first:expr;) => { const _: u32 = u32::BITS - ($first); };
    (@from $first:expr; $(#[$meta:meta])* $name:ident: $bits:literal $(* $count:expr)?, $($rest:tt)*) => {
        $(#[$meta])*
        pub const $name: Field = Field { first_bit: $first, bits: $bits };
        bit_fields!(@from $first + $bits $(* $count as u32)?; $($rest)*);
    };
}

bit_fields! {
    {
        SAMPLING_TARGET: 3,
        SAMPLING_WRAP: 3 * 3,
        SAMPLING_MAG_LINEAR: 1,
        SAMPLING_MIN_LINEAR: 1,
        /// How many levels are read: 0 with no mipmaps, or else the nearest 1 or 2.
        SAMPLING_MIPMAP: 2,
        SAMPLING_SWIZZLE: 3,
        SAMPLING_CLAMPED: 1,
        SAMPLING_BORDER: 1,
        SAMPLING_SEAMLESS: 1,
        SAMPLING_COMPARES: 1,
        /// The outcomes of the comparison that pass.
        SAMPLING_PASSES: 3,
        SAMPLING_BIASED: 1,
    }
    {
        /// Absent if the colour is left as it is.
        COMBINER_FUNCTION: 4,
        COMBINER_LOG_SCALE: 2,
        COMBINER_SUMS_PRODUCTS: 1,
        COMBINER_SOURCE: 4 * 4,
        COMBINER_OPERAND: 2 * 4,
    }
    {
        /// How each of s, t, r and q is generated, if it is.
        COORDS_MODE: 3 * 4,
        COORDS_USE_MATRIX: 1,
    }
    {
        LIGHT_ENABLED: 1 * LIGHTS,
        LIGHT_POSITIONAL: 1 * LIGHTS,
        LIGHT_SPOT: 1 * LIGHTS,
    }
    {
        SIDE_MODE: 2,
        SIDE_SHAPE: 4,
        SIDE_STIPPLE: 2,
        SIDE_OFFSET: 1,
    }
    {
        QUAD_KIND: 3,
        QUAD_PLANE: 3,
        /// Which edges of a triangle are the polygon's own.
        QUAD_BOUNDARY: 1 * 3,
        QUAD_PROVOKING: 23,
    }
}

/// Enums whose values the shaders know by name.
macro_rules! coded_enums {
    ($($(#[$meta:meta])* $name:ident { $($(#[$each:meta])* $variant:ident,)* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        $(#[$meta])*
        pub enum $name { $($(#[$each])* $variant),* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }
    )*};
}

coded_enums! {
    /// What the triangles of a draw stand for.
    #[derive(Default)]
    Shape {
        /// A polygon, or an aliased point or line, that covers its pixels wholly.
        #[default]
        Solid,
        Sprite,
        /// A multisampled point.
        RoundPoint,
        SmoothPoint,
        SmoothLine,
        SmoothPolygon,
        Bitmap,
        ColorImage,
        /// A colour image with a float for each component.
        DeepImage,
        DepthImage,
    }

    Stipple {
        Line,
        Polygon,
    }

    QuadKind {
        Point,
        Segment,
        /// A polygon's edge, with a third corner to tell which way it faces.
        Edge,
        /// One of a polygon's triangles.
        Fill,
        /// The edge that a clip plane cuts across one of a polygon's triangles.
        Cut,
        /// A vertex of a filled polygon that shares a draw with quads. No record has this kind.
        Vertex,
    }
}

/// The code of an optional enum value: 0 if it is absent, and otherwise its index plus one.
#[inline]
pub fn optional(place: Option<u32>) -> u32 {
    place.map_or(0, |place| place + 1)
}

/// A constant for each value, counting from `first`: `WRAP_CLAMP_TO_EDGE` for `ClampToEdge`.
fn codes<T: Debug>(prefix: &str, first: u32, values: &[T]) -> Vec<(String, u32)> {
    let name = |value: &T| {
        let (mut name, mut is_in_number) = (prefix.to_owned(), false);
        for letter in format!("{value:?}").chars() {
            let starts_word = letter.is_uppercase() && !(is_in_number && letter == 'D');
            name.extend(starts_word.then_some('_').into_iter().chain(letter.to_uppercase()));
            is_in_number = letter.is_numeric();
        }
        name
    };
    values.iter().map(name).zip(first..).collect()
}

/// The name and the value of each constant that the shaders are given.
pub static CONSTANTS: LazyLock<Vec<(String, u32)>> = LazyLock::new(|| {
    let fields = FIELDS.iter().map(|&(name, field)| (name, field.first_bit << 8 | field.bits));
    let rows = [
        ("ROW_CLIP", offset_of!(Rows, clip)),
        ("ROW_EYE", offset_of!(Rows, eye)),
        ("ROW_MATERIAL", offset_of!(Rows, material)),
        ("ROW_LAYER", offset_of!(Rows, layers)),
    ];
    let headers = [
        ("INSTANCE_ROWS", offset_of!(Instance, rows)),
        ("INSTANCE_SIZE", offset_of!(Instance, size)),
        ("INSTANCE_COUNT", offset_of!(Instance, count)),
        ("STARTS_VECTOR", offset_of!(StreamStarts, vector)),
        ("STARTS_ROW", offset_of!(StreamStarts, row)),
        ("STARTS_QUAD", offset_of!(StreamStarts, quad)),
        ("STARTS_COUNT", offset_of!(StreamStarts, count)),
    ];
    let colors = [
        ("TRACKS_AMBIENT", Material::AMBIENT),
        ("TRACKS_DIFFUSE", Material::DIFFUSE),
        ("TRACKS_SPECULAR", Material::SPECULAR),
        ("TRACKS_EMISSION", Material::EMISSION),
    ];
    let numbers = fields
        .chain(rows.map(|(name, offset)| (name, (offset / size_of::<u16>()) as u32)))
        .chain(headers.map(|(name, offset)| (name, (offset / size_of::<u32>()) as u32)))
        .chain([("FIRST_CORNER", FIRST_CORNER), ("NO_COUNTS", NO_COUNTS), ("DATA_TEXTURE_WIDTH", DATA_TEXTURE_WIDTH)])
        .chain(colors.map(|(name, color)| (name, 1 << color)));
    let enums = [
        codes("TARGET", 0, &TextureTarget::ALL[..TextureTarget::SAMPLED]),
        codes("WRAP", 0, Wrap::ALL),
        codes("SOURCE", 0, CombineSource::ALL),
        codes("OPERAND", 0, Operand::ALL),
        codes("SHAPE", 0, Shape::ALL),
        codes("QUAD", 0, QuadKind::ALL),
        codes("MODE", 1, PolygonMode::ALL),
        codes("STIPPLE", 1, Stipple::ALL),
        codes("SWIZZLE", 0, &BaseFormat::COLORS),
        codes("COMBINE", 1, Combine::ALL),
        codes("GEN", 1, TexGenMode::ALL),
        codes("FOG", 1, FogMode::ALL),
    ];
    numbers.map(|(name, value)| (name.to_owned(), value)).chain(enums.into_iter().flatten()).collect()
});
