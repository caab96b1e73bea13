//! Conversions between C's arguments and results and the Rust API's.

use std::borrow::Cow;
use std::ffi::{CStr, c_void};

use super::export::Zero;
use crate::gl::component::Component;
use crate::gl::fault::{Fault, InvalidValue, Outcome, Refusable, require};
use crate::gl::params::{Parameter, Values};
use crate::{AttribMask, BufferMask, ClientAttribMask, Data, DataMut, GlEnum, GlError, MapMask, Value};

const NULL: Fault = InvalidValue.because("a pointer is null");

pub trait FromC<C>: Sized {
    fn from_c(value: C) -> Outcome<Self>;
}

#[inline(always)]
pub fn arg<C, T: FromC<C>>(value: C) -> Outcome<T> {
    T::from_c(value)
}

impl<E: GlEnum> FromC<u32> for E {
    #[inline]
    fn from_c(value: u32) -> Outcome<Self> {
        E::from_gl(value).ok_or_else(|| value.refused("the command does not take this enum"))
    }
}

macro_rules! from_c {
    ($($($from:ty),* => $to:ty, |$value:ident| $conversion:expr;)*) => {$($(
        impl FromC<$from> for $to {
            #[inline]
            fn from_c($value: $from) -> Outcome<Self> {
                $conversion
            }
        }
    )*)*};
}

from_c! {
    u32 => u32, |value| Ok(value);
    i32 => i32, |value| Ok(value);
    u16 => u16, |value| Ok(value);
    f64 => f64, |value| Ok(value);
    u8 => bool, |value| Ok(value != 0);
    u8, i16, i32, f32, f64 => f32, |value| Ok(crate::gl::component::Convert::to_f32(value));
    i32 => u32, |value| value.try_into().map_err(|_| InvalidValue.because("a size, count or index is negative"));
    i32, isize => usize, |value| value.try_into().map_err(|_| InvalidValue.because("a size, count or offset is negative"));
    u32 => BufferMask, |bits| BufferMask::from_bits(bits).ok_or(InvalidValue.because("the mask has a bit that names no buffer"));
    u32 => MapMask, |bits| MapMask::from_bits(bits).ok_or(InvalidValue.because("the access has an unknown bit"));
    // A fence's pointer is its name. One that is too large names none.
    usize => u32, |fence| Ok(fence.try_into().unwrap_or(u32::MAX));
    u32 => AttribMask, |bits| Ok(AttribMask::from_bits_truncate(bits));
    u32 => ClientAttribMask, |bits| Ok(ClientAttribMask::from_bits_truncate(bits));
}

/// What a method returns, as C has it. An error is in the flag already, and gives zero.
pub trait IntoC<C> {
    fn into_c(self) -> C;
}

#[inline(always)]
pub fn answer<C>(result: impl IntoC<C>) -> Outcome<C> {
    Ok(result.into_c())
}

impl IntoC<()> for () {
    fn into_c(self) {}
}

impl IntoC<u8> for bool {
    fn into_c(self) -> u8 {
        self.into()
    }
}

impl IntoC<u32> for u32 {
    fn into_c(self) -> u32 {
        self
    }
}

impl<E: GlEnum> IntoC<u32> for E {
    fn into_c(self) -> u32 {
        self.to_gl()
    }
}

impl IntoC<u32> for Option<GlError> {
    fn into_c(self) -> u32 {
        self.map_or(0, GlEnum::to_gl)
    }
}

impl<C: Zero, T: IntoC<C>> IntoC<C> for Result<T, GlError> {
    fn into_c(self) -> C {
        self.map_or(C::ZERO, T::into_c)
    }
}

#[inline(always)]
pub unsafe fn read<T, const N: usize>(pointer: *const T) -> Outcome<[T; N]> {
    if pointer.is_null() { Err(NULL) } else { Ok(pointer.cast::<[T; N]>().read_unaligned()) }
}

pub unsafe fn slice<'a, T>(pointer: *const T, count: i32) -> Outcome<&'a [T]> {
    match arg(count)? {
        0 => Ok(&[]),
        _ if pointer.is_null() || !pointer.is_aligned() => Err(NULL),
        count => Ok(std::slice::from_raw_parts(pointer, count)),
    }
}

/// Writes through a pointer for a result, unless it is null.
pub unsafe fn put<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        pointer.write_unaligned(value);
    }
}

pub unsafe fn put_all<T>(pointer: *mut T, values: impl IntoIterator<Item = T>) {
    if !pointer.is_null() {
        values.into_iter().enumerate().for_each(|(index, value)| pointer.add(index).write_unaligned(value));
    }
}

/// Text of this length; or if that is negative, up to a zero.
pub unsafe fn text<'a>(length: i32, pointer: *const u8) -> Outcome<Cow<'a, str>> {
    require(length == 0 || !pointer.is_null(), InvalidValue, "the text is null")?;
    let bytes = if length < 0 { CStr::from_ptr(pointer.cast()).to_bytes() } else { slice(pointer, length)? };
    Ok(String::from_utf8_lossy(bytes))
}

/// Writes as much of `text` as leaves room for its final zero, and returns how much that is.
pub unsafe fn put_text(text: &[u8], room: usize, out: *mut u8) -> usize {
    let kept = text.len().min(room.saturating_sub(1));
    put_all(out, text[..kept].iter().copied().chain([0]).take(room));
    kept
}

fn is_addressable(address: usize, len: usize) -> bool {
    address != 0 && address.checked_add(len).is_some() && len <= isize::MAX as usize
}

/// The context asks these views for just the bytes that a command reads or writes.
pub unsafe fn data<'a, T>(pointer: *const T) -> Data<'a> {
    Data::pointer(pointer.expose_provenance(), |address, len| {
        is_addressable(address, len)
            .then(|| std::slice::from_raw_parts(std::ptr::with_exposed_provenance(address), len))
    })
}

pub unsafe fn data_mut<'a, T>(pointer: *mut T) -> DataMut<'a> {
    DataMut::pointer(pointer.expose_provenance(), |address, len| {
        is_addressable(address, len)
            .then(|| std::slice::from_raw_parts_mut(std::ptr::with_exposed_provenance_mut(address), len))
    })
}

/// A type in which queries are answered.
pub trait Answer: Sized {
    fn convert(value: &Value) -> Vec<Self>;
}

macro_rules! answers {
    ($($type:ty, |$value:ident| $conversion:expr;)*) => {$(
        impl Answer for $type {
            fn convert($value: &Value) -> Vec<Self> {
                $conversion
            }
        }
    )*};
}

answers! {
    u8, |value| value.booleans().into_iter().map(u8::from).collect();
    i32, |value| value.integers();
    u32, |value| value.doubles().iter().map(|&number| number as u32).collect();
    i64, |value| value.integers().into_iter().map(i64::from).collect();
    f32, |value| value.floats();
    f64, |value| value.doubles().to_vec();
}

pub unsafe fn store<T: Answer>(result: Result<Value, GlError>, out: *mut T) -> Outcome {
    put_all(out, result.iter().flat_map(T::convert));
    Ok(())
}

pub unsafe fn store_names(result: Result<Vec<u32>, GlError>, out: *mut u32) -> Outcome {
    put_all(out, result.into_iter().flatten());
    Ok(())
}

pub unsafe fn store_address(result: Result<usize, GlError>, out: *mut *mut c_void) -> Outcome {
    put_all(out, result.map(std::ptr::with_exposed_provenance_mut));
    Ok(())
}

/// The value of a command such as `glLightf`, which Mesa lets stand for a vector whose other components are zero.
pub struct Scalar<T>(pub T);

impl<T: Component> Values for Scalar<T> {
    fn numbers<const N: usize>(&self) -> Outcome<[f64; N]> {
        Ok(std::array::from_fn(|index| if index == 0 { self.0.into() } else { 0.0 }))
    }

    fn color(&self) -> Outcome<[f32; 4]> {
        Ok([self.0.normalized(), 0.0, 0.0, 0.0])
    }
}

/// Only [`param`] uses this, and its caller vouches for the pointer.
impl<T: Component> Values for *const T {
    fn numbers<const N: usize>(&self) -> Outcome<[f64; N]> {
        Ok(unsafe { read(*self) }?.map(T::into))
    }

    fn color(&self) -> Outcome<[f32; 4]> {
        Ok(unsafe { read(*self) }?.map(T::normalized))
    }
}

#[inline]
pub unsafe fn param<P: Parameter>(name: u32, values: impl Values) -> Outcome<P> {
    P::decode(name, &values)
}
