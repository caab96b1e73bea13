//! The number type of a slice that Rust code gives a command, and whether it can be what the command is told it is.
//!
//! Bare literals are `f64` and `i32`, whose bytes are nonsense as any other type.

use super::enums::{DataType, GlEnum, PixelType};
use super::fault::{InvalidOperation, Outcome, Refusable};

macro_rules! scalars {
    ($($variant:ident = $name:ident),*) => {
        /// Bytes and structures are none of these, and serve for anything.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Scalar { $($variant),* }

        impl Scalar {
            /// What `T` is, or is arrays of. Rust gives no other way to look inside any array of arrays.
            #[inline]
            pub fn of<T>() -> Option<Self> {
                match std::any::type_name::<T>().trim_start_matches('[').split(';').next()? {
                    $(stringify!($name) => Some(Self::$variant),)*
                    _ => None,
                }
            }

            fn size(self) -> usize {
                match self { $(Self::$variant => size_of::<$name>()),* }
            }

            fn mismatch(self) -> &'static str {
                match self { $(Self::$variant => concat!("the data is of ", stringify!($name), ", but its type is given as")),* }
            }
        }
    };
}

scalars!(
    U16 = u16,
    I16 = i16,
    U32 = u32,
    I32 = i32,
    U64 = u64,
    I64 = i64,
    Usize = usize,
    Isize = isize,
    F32 = f32,
    F64 = f64
);

/// What a command is told of its data.
#[derive(Clone, Copy)]
pub struct Expected {
    name: u32,
    size: usize,
    is_float: bool,
    /// A type that the data may also have, since it packs several elements or is what they are interleaved with.
    others: &'static [Scalar],
}

impl Expected {
    /// For a vertex array whose elements have `components`, or with none for indices.
    pub fn of_array(data_type: DataType, components: u32, is_interleaved: bool) -> Self {
        let is_packed = data_type.size() < 4 && components > 1;
        let others: &[_] = match (is_packed && is_interleaved, is_packed && data_type.size() == 1 && components >= 4) {
            (true, _) => &[Scalar::U32, Scalar::F32],
            (_, true) => &[Scalar::U32],
            _ => &[],
        };
        let is_float = matches!(data_type, DataType::Float | DataType::Double);
        Self { name: data_type.to_gl(), size: data_type.size(), is_float, others }
    }

    /// For an image whose elements have `size` bytes, and whose pixels have `pixel_bits`.
    pub fn of_image(data_type: PixelType, size: usize, pixel_bits: usize) -> Self {
        let others: &[_] = match (data_type, pixel_bits) {
            (PixelType::Bitmap, _) => &[Scalar::U16, Scalar::U32],
            (PixelType::Float32UnsignedInt248Rev, _) => &[Scalar::F32, Scalar::U64],
            (PixelType::UnsignedByte, 16) => &[Scalar::U16],
            _ if pixel_bits.is_multiple_of(32) => &[Scalar::U32],
            _ => &[],
        };
        Self { name: data_type.to_gl(), size, is_float: data_type == PixelType::Float, others }
    }

    #[inline]
    pub fn check(self, scalar: Scalar) -> Outcome {
        let is_like = scalar.size() == self.size && matches!(scalar, Scalar::F32 | Scalar::F64) == self.is_float;
        let fits = is_like || self.others.contains(&scalar);
        if fits { Ok(()) } else { Err(self.name.refused(scalar.mismatch()).raising(InvalidOperation)) }
    }
}
