//! The number types that commands take, and their conversions to floating point (table 2.9).

use glam::Vec4;

use super::enums::DataType;

/// A number type that GL commands take: `i8`, `u8`, `i16`, `u16`, `i32`, `u32`, `f32` or `f64`.
///
/// An integer given as a colour or a normal is scaled, so that its largest value means 1.0. There an `i32` must be
/// [`Scaled`].
pub trait Component: Convert {}

/// The conversions behind [`Component`]. Outside code cannot name this trait, which seals that one.
pub trait Convert: bytemuck::Pod + Into<f64> + Send + Sync {
    const TYPE: DataType;
    /// Whether a bare literal such as `255` has this type, whose value as a colour would be next to nothing.
    const IS_BARE_INTEGER: bool = matches!(Self::TYPE, DataType::Int);
    fn to_f32(self) -> f32;
    fn normalized(self) -> f32;
}

macro_rules! components {
    ($($type:ty, $data_type:ident, |$c:ident| $normalized:expr;)*) => {$(
        impl Component for $type {}

        impl Convert for $type {
            const TYPE: DataType = DataType::$data_type;

            #[inline]
            fn to_f32(self) -> f32 {
                self as f32
            }

            #[inline]
            fn normalized(self) -> f32 {
                let $c = self;
                $normalized
            }
        }
    )*};
}

/// A product, since a compiler may fill the spare lanes of a division with 0 / 0, which traps in some hosts.
#[inline]
fn share(value: f64, of: f64) -> f32 {
    (value * of.recip()) as f32
}

components! {
    u8, UnsignedByte, |c| share(c.into(), u8::MAX.into());
    i8, Byte, |c| share(2.0 * f64::from(c) + 1.0, u8::MAX.into());
    u16, UnsignedShort, |c| share(c.into(), u16::MAX.into());
    i16, Short, |c| share(2.0 * f64::from(c) + 1.0, u16::MAX.into());
    u32, UnsignedInt, |c| share(c.into(), u32::MAX.into());
    i32, Int, |c| share(2.0 * f64::from(c) + 1.0, u32::MAX.into());
    f32, Float, |c| c;
    f64, Double, |c| c as f32;
}

/// An `i32` that is meant as a colour or a normal, as in `glColor3i`: `i32::MAX` is 1.0.
///
/// ```
/// # let mut gl = glbegin::Context::headless(1, 1)?;
/// gl.color([i32::MAX, 0, 0].map(glbegin::Scaled));
/// gl.color([255_u8, 0, 0]);
/// gl.normal([0.0, 0.0, 1.0]);
/// # Ok::<(), glbegin::Error>(())
/// ```
///
/// Bare integers would be `i32`s too, and black. So these do not compile:
///
/// ```compile_fail,E0080
/// glbegin::Context::headless(1, 1).unwrap().color([255, 0, 0]);
/// ```
///
/// ```compile_fail,E0080
/// glbegin::Context::headless(1, 1).unwrap().secondary_color([255, 0, 0]);
/// ```
///
/// ```compile_fail,E0080
/// glbegin::Context::headless(1, 1).unwrap().draw(glbegin::Mode::Points, |block| block.normal([0, 0, 1]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Scaled(pub i32);

impl From<Scaled> for f64 {
    fn from(value: Scaled) -> Self {
        value.0.into()
    }
}

impl Component for Scaled {}

impl Convert for Scaled {
    const TYPE: DataType = DataType::Int;
    const IS_BARE_INTEGER: bool = false;

    #[inline]
    fn to_f32(self) -> f32 {
        self.0.to_f32()
    }

    #[inline]
    fn normalized(self) -> f32 {
        self.0.normalized()
    }
}

/// A colour or a normal as floats.
#[inline]
pub fn scale<T: Component, const N: usize>(components: [T; N]) -> [f32; N] {
    const {
        assert!(
            !T::IS_BARE_INTEGER,
            "as a colour or a normal, an i32 is divided by i32::MAX: write u8 (255_u8) or f32 (1.0), or else `Scaled`"
        )
    };
    components.map(T::normalized)
}

/// Halves are only ever read from arrays.
impl Convert for half::f16 {
    const TYPE: DataType = DataType::HalfFloat;

    #[inline]
    fn to_f32(self) -> f32 {
        self.into()
    }

    #[inline]
    fn normalized(self) -> f32 {
        self.into()
    }
}

/// Fills up to four values with the defaults (0, 0, 0, 1).
#[inline]
pub fn expand<const N: usize>(values: [f32; N]) -> Vec4 {
    Vec4::from_array(std::array::from_fn(|i| if i < N { values[i] } else { Vec4::W[i] }))
}

/// Clamps to [0, 1], and takes NaN to 0.
#[inline]
pub fn saturate(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

/// Like [`saturate`].
#[inline]
pub fn saturate_wide(value: f64) -> f64 {
    // Each of these is one instruction for two values, which `min` and `max` are not.
    let positive = if value > 0.0 { value } else { 0.0 };
    if positive < 1.0 { positive } else { 1.0 }
}

/// Clamps each component to [0, 1], and takes NaN to 0.
#[inline]
pub fn saturate4(color: Vec4) -> Vec4 {
    Vec4::select(color.cmpgt(Vec4::ZERO), color.min(Vec4::ONE), Vec4::ZERO)
}
