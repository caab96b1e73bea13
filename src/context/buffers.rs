//! Buffer objects (section 2.9).

use super::{Context, Data, DataMut};
use crate::gl::Command;
use crate::gl::enums::{BufferAccess, BufferQuery, BufferTarget, BufferUsage, MapMask};
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, Outcome, require};
use crate::gl::scalar::Scalar;
use crate::gl::value::{ToValue, Value};
use crate::object::Object;
use crate::vertex::buffer::Buffer;

/// Unlike a draw's, a range given to a buffer command is a wrong value if it passes the end.
fn range(buffer: &Buffer, offset: usize, len: usize) -> Outcome<std::ops::Range<usize>> {
    require(offset.saturating_add(len) <= buffer.bytes().len(), InvalidValue, "the range passes the buffer's end")?;
    buffer.usable(offset, len)
}

impl Context {
    pub(crate) fn bound_buffer(&self, target: BufferTarget) -> Option<&Object<Buffer>> {
        self.client.buffers[target as usize].as_ref()
    }

    pub(crate) fn pack_buffer(&self) -> Option<&Object<Buffer>> {
        self.bound_buffer(BufferTarget::PixelPack)
    }

    /// Runs a command on the buffer that is bound to `target`.
    pub(crate) fn with_buffer<T>(
        &mut self,
        command: Command,
        target: BufferTarget,
        body: impl FnOnce(&mut Buffer) -> Outcome<T>,
    ) -> Result<T, GlError> {
        self.query(command, |gl| {
            body(&mut gl.bound_buffer(target).ok_or(InvalidOperation.because("no buffer is bound"))?.lock())
        })
    }

    /// Reserves names for buffer objects.
    #[doc(alias = "glGenBuffers")]
    pub fn gen_buffers(&mut self, count: u32) -> Result<Vec<u32>, GlError> {
        self.query(Command::GenBuffers, |gl| gl.shared.buffers.lock().generate(count))
    }

    /// Deletes buffer objects, and unbinds them in this context.
    #[doc(alias = "glDeleteBuffers")]
    pub fn delete_buffers(&mut self, names: &[u32]) {
        self.execute(Command::DeleteBuffers, |gl| {
            for buffer in names.iter().filter_map(|&name| gl.shared.buffers.lock().remove(name)) {
                buffer.lock().mapping = None;
                gl.client.arrays.forget(&buffer);
                gl.client.buffers.iter_mut().for_each(|binding| drop(binding.take_if(|bound| *bound == buffer)));
            }
            Ok(())
        });
    }

    /// Whether `name` is a buffer object's.
    #[doc(alias = "glIsBuffer")]
    pub fn is_buffer(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsBuffer, |gl| Ok(gl.shared.buffers.lock().get(name).is_some()))
    }

    /// Binds a buffer object, making it if it is new; or with 0, none.
    #[doc(alias = "glBindBuffer")]
    pub fn bind_buffer(&mut self, target: BufferTarget, name: u32) {
        self.execute(Command::BindBuffer, |gl| {
            gl.client.buffers[target as usize] = gl.shared.buffers.lock().bind(name, Buffer::default);
            Ok(())
        });
    }

    /// Gives the bound buffer `size` new bytes, which are zeros if `data` is [`Data::NONE`].
    #[doc(alias = "glBufferData")]
    pub fn buffer_data<'a>(
        &mut self,
        target: BufferTarget,
        size: usize,
        data: impl Into<Data<'a>>,
        usage: BufferUsage,
    ) {
        let data = data.into();
        let _ = self.with_buffer(Command::BufferData, target, |buffer| {
            let mut new = Buffer::zeroed(size, usage)?;
            if !data.is_none(None) {
                data.read(None, size, |bytes| new.write(0..size).copy_from_slice(bytes))?;
            }
            // Numbers of the other types are often a carrier for packed ones.
            new.scalar = data.scalar().filter(|scalar| matches!(scalar, Scalar::F64 | Scalar::I32 | Scalar::Usize));
            *buffer = new;
            Ok(())
        });
    }

    /// Replaces `size` bytes of the bound buffer.
    #[doc(alias = "glBufferSubData")]
    pub fn buffer_sub_data<'a>(&mut self, target: BufferTarget, offset: usize, size: usize, data: impl Into<Data<'a>>) {
        let _ = self.with_buffer(Command::BufferSubData, target, |buffer| {
            let range = range(buffer, offset, size)?;
            data.into().read(None, size, |bytes| buffer.write(range).copy_from_slice(bytes))
        });
    }

    /// Reads `size` bytes of the bound buffer.
    #[doc(alias = "glGetBufferSubData")]
    pub fn get_buffer_sub_data<'a>(
        &mut self,
        target: BufferTarget,
        offset: usize,
        size: usize,
        data: impl Into<DataMut<'a>>,
    ) {
        let _ = self.with_buffer(Command::GetBufferSubData, target, |buffer| {
            data.into().copy_from(None, &buffer.bytes()[range(buffer, offset, size)?])
        });
    }

    /// Maps the bound buffer, lets `body` use its bytes, and unmaps it.
    #[doc(alias = "glMapBuffer", alias = "glUnmapBuffer")]
    pub fn map_buffer<T>(
        &mut self,
        target: BufferTarget,
        access: BufferAccess,
        body: impl FnOnce(&mut [u8]) -> T,
    ) -> Result<T, GlError> {
        self.with_buffer(Command::MapBuffer, target, |buffer| {
            let result = body(buffer.map(access)?);
            buffer.unmap().map(|()| result)
        })
    }

    /// Like [`map_buffer`](Self::map_buffer), for `size` of its bytes. All that `body` writes takes effect.
    #[doc(alias = "glMapBufferRange", alias = "glFlushMappedBufferRange")]
    pub fn map_buffer_range<T>(
        &mut self,
        target: BufferTarget,
        offset: usize,
        size: usize,
        access: MapMask,
        body: impl FnOnce(&mut [u8]) -> T,
    ) -> Result<T, GlError> {
        self.with_buffer(Command::MapBufferRange, target, |buffer| {
            let result = body(buffer.map_range(offset, size, access)?);
            buffer.unmap().map(|()| result)
        })
    }

    /// A property of the bound buffer.
    #[doc(alias = "glGetBufferParameteriv")]
    pub fn get_buffer_parameter(&mut self, target: BufferTarget, query: BufferQuery) -> Result<Value, GlError> {
        self.with_buffer(Command::GetBufferParameter, target, |buffer| {
            let (range, mask) = buffer.mapping.clone().unwrap_or((0..0, MapMask::empty()));
            Ok(match query {
                BufferQuery::Size => buffer.bytes().len().to_value(),
                BufferQuery::Usage => buffer.usage.to_value(),
                BufferQuery::Access => buffer.access.to_value(),
                BufferQuery::Mapped => buffer.mapping.is_some().to_value(),
                BufferQuery::AccessFlags => mask.bits().to_value(),
                BufferQuery::MapOffset => range.start.to_value(),
                BufferQuery::MapLength => range.len().to_value(),
            })
        })
    }
}
