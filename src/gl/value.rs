//! The answers to queries, and their conversions between types (section 6.1.2).

use glam::{Mat4, Vec3, Vec4};
use smallvec::SmallVec;

use super::enums::GlEnum;

/// The answer to a query: one number or several, which can be read in any type, as with the forms of `glGet`.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    numbers: SmallVec<[f64; 4]>,
    normalized: bool,
}

impl Value {
    pub(crate) fn list(numbers: impl IntoIterator<Item: Into<f64>>) -> Self {
        Self { numbers: numbers.into_iter().map(Into::into).collect(), normalized: false }
    }

    /// A colour, normal or depth, whose 1.0 reads as the largest integer.
    pub(crate) fn normalized(value: impl ToValue) -> Self {
        Self { normalized: true, ..value.to_value() }
    }

    /// The numbers as `glGetDoublev` gives them.
    pub fn doubles(&self) -> &[f64] {
        &self.numbers
    }

    /// The numbers as `glGetFloatv` gives them.
    pub fn floats(&self) -> Vec<f32> {
        self.numbers.iter().map(|&number| number as f32).collect()
    }

    /// The numbers as `glGetIntegerv` gives them: rounded, or scaled if they are colours, normals or depths.
    pub fn integers(&self) -> Vec<i32> {
        let convert =
            |number: f64| if self.normalized { (number * f64::from(u32::MAX) - 1.0) / 2.0 } else { number.round() };
        self.numbers.iter().map(|&number| convert(number) as i32).collect()
    }

    /// The numbers as `glGetBooleanv` gives them.
    pub fn booleans(&self) -> Vec<bool> {
        self.numbers.iter().map(|&number| number != 0.0).collect()
    }

    /// The enum that the first number stands for, if there is one of this type.
    pub fn to_enum<E: GlEnum>(&self) -> Option<E> {
        E::from_gl(*self.numbers.first()? as u32)
    }
}

pub trait ToValue {
    fn to_value(self) -> Value;
}

impl<E: GlEnum> ToValue for E {
    fn to_value(self) -> Value {
        Value::list([self.to_gl()])
    }
}

impl<T: Into<f64>, const N: usize> ToValue for [T; N] {
    fn to_value(self) -> Value {
        Value::list(self)
    }
}

macro_rules! to_value {
    ($($($type:ty),* => |$value:ident| $conversion:expr;)*) => {$($(
        impl ToValue for $type {
            fn to_value(self) -> Value {
                let $value = self;
                $conversion
            }
        }
    )*)*};
}

to_value! {
    bool, u16, i32, u32, f32, f64 => |number| Value::list([number]);
    usize, u64 => |count| Value::list([count as f64]);
    Vec3, Vec4 => |vector| Value::list(vector.to_array());
    Mat4 => |matrix| Value::list(matrix.to_cols_array());
    Value => |value| value;
}
