//! What stands for a pointer argument: a slice, or an offset into a bound buffer object.

use crate::gl::fault::{Fault, InvalidOperation, Outcome};
use crate::gl::scalar::{Expected, Scalar};
use crate::object::Object;
use crate::pixel::Placement;
use crate::vertex::array::{Memory, ViewMemory};
use crate::vertex::buffer::Buffer;

/// Like [`ViewMemory`], for writing.
pub type ViewMemoryMut = fn(usize, usize) -> Option<&'static mut [u8]>;

#[derive(Clone, Copy, Debug)]
enum Location<Slice, View> {
    Slice(Slice, Option<Scalar>),
    Offset(usize),
    /// A C pointer, which is an offset whenever a buffer object is bound.
    Pointer(usize, View),
}

/// Bytes for a command to read. A reference to a slice, array or vector of plain numbers converts to this.
///
/// A command that needs more bytes than there are raises `GL_INVALID_OPERATION`. So does one that is told of
/// another type than the numbers have, such as `Float` for `f64`. Bytes and structures serve for any type.
#[derive(Clone, Copy, Debug)]
pub struct Data<'a>(Option<Location<&'a [u8], ViewMemory>>);

/// Bytes for a command to write, as [`Data`] is for reading.
#[derive(Debug)]
pub struct DataMut<'a>(Location<&'a mut [u8], ViewMemoryMut>);

const NO_BUFFER: Fault = InvalidOperation.because("an offset was given, but no buffer object is bound");
const TOO_SHORT: Fault = InvalidOperation.because("the slice is too short, or the pointer is null");

impl Data<'_> {
    /// No bytes: a null pointer, for the commands that take one.
    pub const NONE: Self = Self(None);

    /// A place in the buffer object that is bound to the command's target.
    pub fn offset(offset: usize) -> Self {
        Self(Some(Location::Offset(offset)))
    }

    pub(crate) fn pointer(address: usize, view: ViewMemory) -> Self {
        Self(Some(Location::Pointer(address, view)))
    }

    pub(super) fn is_none(&self, bound: Option<&Object<Buffer>>) -> bool {
        self.0.is_none() || matches!(self.0, Some(Location::Pointer(0, _))) && bound.is_none()
    }

    pub(super) fn scalar(&self) -> Option<Scalar> {
        if let Some(Location::Slice(_, scalar)) = self.0 { scalar } else { None }
    }

    /// The same data, for a command to which its type is nothing.
    pub(super) fn as_bytes(self) -> Self {
        if let Some(Location::Slice(bytes, _)) = self.0 { Self(Some(Location::Slice(bytes, None))) } else { self }
    }

    /// Fails if the data came from Rust as numbers of another type.
    #[inline(always)]
    pub(super) fn check_type(&self, bound: Option<&Object<Buffer>>, expected: impl FnOnce() -> Expected) -> Outcome {
        let scalar = if let Some(Location::Offset(_)) = self.0 {
            bound.and_then(|buffer| buffer.lock().scalar)
        } else {
            self.scalar()
        };
        scalar.map_or(Ok(()), |scalar| expected().check(scalar))
    }

    /// The buffer object and the offset, if that is where the bytes are.
    pub(super) fn in_buffer<'b>(&self, bound: Option<&'b Object<Buffer>>) -> Option<(&'b Object<Buffer>, usize)> {
        match self.0? {
            Location::Offset(offset) | Location::Pointer(offset, _) => Some((bound?, offset)),
            Location::Slice(..) => None,
        }
    }

    /// Where the bytes can be found after the call has returned. A slice is copied.
    #[inline]
    pub(super) fn keep(&self, bound: Option<&Object<Buffer>>) -> Outcome<(Memory, usize)> {
        match (self.in_buffer(bound), self.0) {
            (Some((buffer, offset)), _) => Ok((Memory::Buffer(buffer.clone()), offset)),
            (None, None | Some(Location::Pointer(0, _))) => Ok((Memory::Nothing, 0)),
            (None, Some(Location::Slice(bytes, _))) => Ok((Memory::Copied(bytes.into()), 0)),
            (None, Some(Location::Pointer(address, view))) => Ok((Memory::Program(view), address)),
            (None, Some(Location::Offset(_))) => Err(NO_BUFFER),
        }
    }

    /// Calls `read` with the first `len` bytes.
    pub(crate) fn read<T>(
        &self,
        bound: Option<&Object<Buffer>>,
        len: usize,
        read: impl FnOnce(&[u8]) -> T,
    ) -> Outcome<T> {
        match self.0 {
            _ if len == 0 => Ok(read(&[])),
            Some(Location::Slice(bytes, _)) => bytes.get(..len).map(read).ok_or(TOO_SHORT),
            _ => self.keep(bound).and_then(|(memory, offset)| memory.read(offset, len, read)),
        }
    }
}

impl DataMut<'_> {
    /// A place in the buffer object that is bound to the command's target.
    pub fn offset(offset: usize) -> Self {
        Self(Location::Offset(offset))
    }

    pub(crate) fn pointer(address: usize, view: ViewMemoryMut) -> Self {
        Self(Location::Pointer(address, view))
    }

    /// Like [`Self::write`], for an image.
    pub(super) fn write_image(
        self,
        bound: Option<&Object<Buffer>>,
        placement: &Placement,
        write: impl FnOnce(&mut [u8]),
    ) -> Outcome {
        if let Location::Slice(_, Some(scalar)) = self.0 {
            placement.encoding.expected().check(scalar)?;
        }
        self.write(bound, placement.len(), write)
    }

    /// Calls `write` with the first `len` bytes.
    pub(super) fn write(self, bound: Option<&Object<Buffer>>, len: usize, write: impl FnOnce(&mut [u8])) -> Outcome {
        match (self.0, bound) {
            _ if len == 0 => {}
            (Location::Slice(bytes, _), _) => write(bytes.get_mut(..len).ok_or(TOO_SHORT)?),
            (Location::Offset(offset) | Location::Pointer(offset, _), Some(buffer)) => {
                let mut buffer = buffer.lock();
                let range = buffer.usable(offset, len)?;
                write(buffer.write(range));
            }
            (Location::Pointer(address, view), None) => write(view(address, len).ok_or(TOO_SHORT)?),
            (Location::Offset(_), None) => return Err(NO_BUFFER),
        }
        Ok(())
    }

    pub(crate) fn copy_from(self, bound: Option<&Object<Buffer>>, source: &[u8]) -> Outcome {
        self.write(bound, source.len(), |bytes| bytes.copy_from_slice(source))
    }
}

macro_rules! from_slices {
    ($([$($generics:tt)*] $container:ty;)*) => {$(
        impl<'a, T: bytemuck::Pod, $($generics)*> From<&'a $container> for Data<'a> {
            fn from(values: &'a $container) -> Self {
                Self(Some(Location::Slice(bytemuck::cast_slice(&values[..]), Scalar::of::<T>())))
            }
        }

        impl<'a, T: bytemuck::Pod, $($generics)*> From<&'a mut $container> for DataMut<'a> {
            fn from(values: &'a mut $container) -> Self {
                Self(Location::Slice(bytemuck::cast_slice_mut(&mut values[..]), Scalar::of::<T>()))
            }
        }
    )*};
}

from_slices! {
    [] [T];
    [] Vec<T>;
    [const N: usize] [T; N];
}
