//! Describing vertex arrays (section 2.8).

use crate::context::{Context, Data};
use crate::gl::Command;
use crate::gl::attribute::Attribute;
use crate::gl::enums::DataType::*;
use crate::gl::enums::{
    BufferTarget, ClientArray, DataType, GlEnum, InterleavedFormat, TextureUnit, VertexAttribQuery,
};
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, Outcome, accept, require};
use crate::gl::leniency::Leniency;
use crate::gl::limits::VERTEX_ATTRIBS;
use crate::gl::scalar::{Expected, Scalar};
use crate::gl::value::{ToValue, Value};
use crate::vertex::array::{Array, Format, Memory};

/// As the size of an array of colours or of a generic attribute: four normalized bytes, in Direct3D's order.
#[doc(alias = "GL_BGRA")]
pub const SIZE_BGRA: u32 = crate::gl::constants::BGRA;

const SIGNED_WIDE: &[DataType] = &[Short, Int, Float, Double, HalfFloat];

fn generic(index: u32) -> Outcome<Attribute> {
    require(index < VERTEX_ATTRIBS, InvalidValue, "there are 16 generic attributes")
        .map(|()| Attribute::generic_array(index))
}

/// Table 2.4.
#[inline(always)]
fn format(array: ClientArray, size: u32, data_type: DataType, stride: u32) -> Outcome<Format> {
    let (sizes, types, normalized) = match array {
        ClientArray::Vertex => (2..=4, SIGNED_WIDE, false),
        ClientArray::Normal => (3..=3, &[Byte, Short, Int, Float, Double, HalfFloat][..], true),
        ClientArray::Color => (3..=4, DataType::ALL, true),
        ClientArray::SecondaryColor => (3..=4, DataType::ALL, true),
        ClientArray::Index => (1..=1, &[UnsignedByte, Short, Int, Float, Double][..], false),
        ClientArray::FogCoord => (1..=1, &[Float, Double, HalfFloat][..], false),
        ClientArray::TextureCoord => (1..=4, SIGNED_WIDE, false),
        ClientArray::EdgeFlag => (1..=1, &[UnsignedByte][..], false),
    };
    accept(types.contains(&data_type), data_type, "the array does not take this type")?;
    let is_bgra = size == SIZE_BGRA && matches!(array, ClientArray::Color | ClientArray::SecondaryColor);
    require(sizes.contains(&size) || is_bgra, InvalidValue, "the array does not take this many components")?;
    sized(Format { normalized, stride, ..Format::plain(size, data_type) })
}

/// Turns a size of [`SIZE_BGRA`] into what it stands for.
fn sized(format: Format) -> Outcome<Format> {
    let is_bgra = format.size == SIZE_BGRA;
    let has_bytes = format.data_type == UnsignedByte && format.normalized;
    require(!is_bgra || has_bytes, InvalidOperation, "GL_BGRA takes normalized unsigned bytes")?;
    Ok(if is_bgra { Format { size: 4, is_bgra, ..format } } else { format })
}

/// Table 2.5: the components of the texture coordinate, colour, normal and position; and the colour's type.
fn interleaved(format: InterleavedFormat) -> ([u32; 4], DataType) {
    use InterleavedFormat::*;
    let sizes = match format {
        V2f => [0, 0, 0, 2],
        V3f => [0, 0, 0, 3],
        C4ubV2f => [0, 4, 0, 2],
        C4ubV3f => [0, 4, 0, 3],
        C3fV3f => [0, 3, 0, 3],
        N3fV3f => [0, 0, 3, 3],
        C4fN3fV3f => [0, 4, 3, 3],
        T2fV3f => [2, 0, 0, 3],
        T4fV4f => [4, 0, 0, 4],
        T2fC4ubV3f => [2, 4, 0, 3],
        T2fC3fV3f => [2, 3, 0, 3],
        T2fN3fV3f => [2, 0, 3, 3],
        T2fC4fN3fV3f => [2, 4, 3, 3],
        T4fC4fN3fV4f => [4, 4, 3, 4],
    };
    (sizes, if matches!(format, C4ubV2f | C4ubV3f | T2fC4ubV3f) { UnsignedByte } else { Float })
}

/// A slice that is given as an array is copied at the call; later changes to it are not seen. A stride counts bytes,
/// and 0 means that the elements touch.
impl Context {
    fn attribute_of(&self, array: ClientArray) -> Attribute {
        match array {
            ClientArray::Vertex => Attribute::POSITION,
            ClientArray::Normal => Attribute::NORMAL,
            ClientArray::Color => Attribute::COLOR,
            ClientArray::SecondaryColor => Attribute::SECONDARY_COLOR,
            ClientArray::Index => Attribute::INDEX,
            ClientArray::FogCoord => Attribute::FOG_COORD,
            ClientArray::TextureCoord => Attribute::tex_coord(self.client.arrays.client_unit),
            ClientArray::EdgeFlag => Attribute::EDGE_FLAG,
        }
    }

    pub(in crate::context) fn array(&self, array: ClientArray) -> &Array {
        &self.client.arrays[self.attribute_of(array)]
    }

    pub(crate) fn is_array_on(&self, array: ClientArray) -> bool {
        self.client.arrays.enabled.contains(self.attribute_of(array))
    }

    #[inline(always)]
    fn keep_array(&self, data: Data, format: Format) -> Outcome<(Memory, usize)> {
        let bound = self.bound_buffer(BufferTarget::Array);
        data.check_type(bound, || {
            let (size, stride) = format.size_and_stride();
            Expected::of_array(format.data_type, format.size, stride > size)
        })?;
        data.keep(bound)
    }

    /// Inlined so that each pointer command checks only its own row of table 2.4.
    #[inline(always)]
    fn set_array(
        &mut self,
        command: Command,
        array: ClientArray,
        size: u32,
        data_type: DataType,
        stride: u32,
        data: Data,
    ) {
        self.execute(
            command,
            #[inline(always)]
            |gl| {
                let attribute = gl.attribute_of(array);
                let format = format(array, size, data_type, stride)?;
                let has_room =
                    (array, size) != (ClientArray::SecondaryColor, 4) || gl.allows(Leniency::SecondaryColorOfFour);
                require(has_room, InvalidValue, "a secondary colour has three components")?;
                let (memory, offset) = gl.keep_array(data, format)?;
                gl.client.arrays[attribute] = Array { format, memory, offset };
                Ok(())
            },
        );
    }

    /// Describes the array of positions.
    #[doc(alias = "glVertexPointer")]
    pub fn vertex_pointer<'a>(&mut self, size: u32, data_type: DataType, stride: u32, data: impl Into<Data<'a>>) {
        self.set_array(Command::VertexPointer, ClientArray::Vertex, size, data_type, stride, data.into());
    }

    /// Describes the array of normals.
    #[doc(alias = "glNormalPointer")]
    pub fn normal_pointer<'a>(&mut self, data_type: DataType, stride: u32, data: impl Into<Data<'a>>) {
        self.set_array(Command::NormalPointer, ClientArray::Normal, 3, data_type, stride, data.into());
    }

    /// Describes the array of colours.
    #[doc(alias = "glColorPointer")]
    pub fn color_pointer<'a>(&mut self, size: u32, data_type: DataType, stride: u32, data: impl Into<Data<'a>>) {
        self.set_array(Command::ColorPointer, ClientArray::Color, size, data_type, stride, data.into());
    }

    /// Describes the array of secondary colours.
    #[doc(alias = "glSecondaryColorPointer")]
    pub fn secondary_color_pointer<'a>(
        &mut self,
        size: u32,
        data_type: DataType,
        stride: u32,
        data: impl Into<Data<'a>>,
    ) {
        self.set_array(
            Command::SecondaryColorPointer,
            ClientArray::SecondaryColor,
            size,
            data_type,
            stride,
            data.into(),
        );
    }

    /// Describes the array of colour indices.
    #[doc(alias = "glIndexPointer")]
    pub fn index_pointer<'a>(&mut self, data_type: DataType, stride: u32, data: impl Into<Data<'a>>) {
        self.set_array(Command::IndexPointer, ClientArray::Index, 1, data_type, stride, data.into());
    }

    /// Describes the array of fog coordinates.
    #[doc(alias = "glFogCoordPointer")]
    pub fn fog_coord_pointer<'a>(&mut self, data_type: DataType, stride: u32, data: impl Into<Data<'a>>) {
        self.set_array(Command::FogCoordPointer, ClientArray::FogCoord, 1, data_type, stride, data.into());
    }

    /// Describes the array of texture coordinates of the [client's active unit](Self::client_active_texture).
    #[doc(alias = "glTexCoordPointer")]
    pub fn tex_coord_pointer<'a>(&mut self, size: u32, data_type: DataType, stride: u32, data: impl Into<Data<'a>>) {
        self.set_array(Command::TexCoordPointer, ClientArray::TextureCoord, size, data_type, stride, data.into());
    }

    /// Describes the array of edge flags, a byte each.
    #[doc(alias = "glEdgeFlagPointer")]
    pub fn edge_flag_pointer<'a>(&mut self, stride: u32, data: impl Into<Data<'a>>) {
        self.set_array(Command::EdgeFlagPointer, ClientArray::EdgeFlag, 1, UnsignedByte, stride, data.into());
    }

    /// Describes and enables the arrays that `layout` has, and disables the others.
    #[doc(alias = "glInterleavedArrays")]
    pub fn interleaved_arrays<'a>(&mut self, layout: InterleavedFormat, stride: u32, data: impl Into<Data<'a>>) {
        use ClientArray::*;
        self.execute(Command::InterleavedArrays, |gl| {
            let (data, (sizes, color_type)) = (data.into(), interleaved(layout));
            // Colours of bytes may have been put among the floats as whole words.
            let is_of_words = color_type != Float && data.scalar() == Some(Scalar::U32);
            let (memory, mut offset) =
                gl.keep_array(if is_of_words { data.as_bytes() } else { data }, Format::plain(1, Float))?;
            let arrays =
                [(TextureCoord, Float), (Color, color_type), (Normal, Float), (Vertex, Float)].into_iter().zip(sizes);
            let packed = arrays.clone().map(|((_, data_type), size)| size * data_type.size() as u32).sum();
            for &array in ClientArray::ALL {
                gl.client.arrays.set_enabled(gl.attribute_of(array), false);
            }
            for ((array, data_type), size) in arrays.filter(|(_, size)| *size > 0) {
                let attribute = gl.attribute_of(array);
                let format = format(array, size, data_type, if stride == 0 { packed } else { stride })?;
                gl.client.arrays[attribute] = Array { format, memory: memory.clone(), offset };
                gl.client.arrays.set_enabled(attribute, true);
                offset = offset.wrapping_add(size as usize * data_type.size());
            }
            Ok(())
        });
    }

    /// Makes draws take an attribute from its array.
    #[doc(alias = "glEnableClientState")]
    pub fn enable_client_state(&mut self, array: ClientArray) {
        self.switch_array(Command::EnableClientState, Ok(self.attribute_of(array)), true);
    }

    /// Makes draws take an attribute's current value.
    #[doc(alias = "glDisableClientState")]
    pub fn disable_client_state(&mut self, array: ClientArray) {
        self.switch_array(Command::DisableClientState, Ok(self.attribute_of(array)), false);
    }

    fn switch_array(&mut self, command: Command, attribute: Outcome<Attribute>, on: bool) {
        self.execute(command, |gl| attribute.map(|attribute| gl.client.arrays.set_enabled(attribute, on)));
    }

    /// Chooses the unit whose texture coordinate array is described and switched.
    #[doc(alias = "glClientActiveTexture")]
    pub fn client_active_texture(&mut self, unit: TextureUnit) {
        self.execute(Command::ClientActiveTexture, |gl| {
            gl.client.arrays.client_unit = unit as usize;
            Ok(())
        });
    }

    /// Where an array starts in its buffer object.
    #[doc(alias = "glGetPointerv")]
    pub fn get_array_offset(&mut self, array: ClientArray) -> Result<usize, GlError> {
        self.query(Command::GetPointer, |gl| Ok(gl.array(array).offset))
    }

    /// Promises that these elements will not change. Draws read the arrays afresh all the same.
    #[doc(alias = "glLockArraysEXT")]
    pub fn lock_arrays(&mut self, first: u32, count: u32) {
        self.execute(Command::LockArrays, |gl| {
            require(count > 0, InvalidValue, "no elements are named")?;
            require(gl.client.arrays.locked[1] == 0, InvalidOperation, "the arrays are locked already")?;
            gl.client.arrays.locked = [first, count];
            Ok(())
        });
    }

    /// Ends the promise of [`lock_arrays`](Self::lock_arrays).
    #[doc(alias = "glUnlockArraysEXT")]
    pub fn unlock_arrays(&mut self) {
        self.execute(Command::UnlockArrays, |gl| {
            require(std::mem::take(&mut gl.client.arrays.locked)[1] > 0, InvalidOperation, "the arrays are not locked")
        });
    }

    /// Describes the array of a vertex program's generic attribute.
    #[doc(alias = "glVertexAttribPointerARB")]
    pub fn vertex_attrib_pointer<'a>(
        &mut self,
        index: u32,
        size: u32,
        data_type: DataType,
        normalized: bool,
        stride: u32,
        data: impl Into<Data<'a>>,
    ) {
        let format = Format { normalized, stride, ..Format::plain(size, data_type) };
        self.execute(Command::VertexAttribPointer, |gl| gl.set_generic_array(index, sized(format)?, data.into()));
    }

    /// Like [`vertex_attrib_pointer`](Self::vertex_attrib_pointer), for a shader's attribute of integers. They are exact
    /// up to 24 bits.
    #[doc(alias = "glVertexAttribIPointerEXT")]
    pub fn vertex_attrib_i_pointer<'a>(
        &mut self,
        index: u32,
        size: u32,
        data_type: DataType,
        stride: u32,
        data: impl Into<Data<'a>>,
    ) {
        self.execute(Command::VertexAttribIPointer, |gl| {
            accept(!matches!(data_type, Float | Double | HalfFloat), data_type, "the array takes integers")?;
            gl.set_generic_array(
                index,
                Format { is_integer: true, stride, ..Format::plain(size, data_type) },
                data.into(),
            )
        });
    }

    fn set_generic_array(&mut self, index: u32, format: Format, data: Data) -> Outcome {
        let attribute = generic(index)?;
        require((1..=4).contains(&format.size), InvalidValue, "an attribute has 1 to 4 components")?;
        let (memory, offset) = self.keep_array(data, format)?;
        self.client.arrays[attribute] = Array { format, memory, offset };
        Ok(())
    }

    /// Makes draws take a generic attribute from its array.
    #[doc(alias = "glEnableVertexAttribArrayARB")]
    pub fn enable_vertex_attrib_array(&mut self, index: u32) {
        self.switch_array(Command::EnableVertexAttribArray, generic(index), true);
    }

    /// Makes draws take a generic attribute's current value.
    #[doc(alias = "glDisableVertexAttribArrayARB")]
    pub fn disable_vertex_attrib_array(&mut self, index: u32) {
        self.switch_array(Command::DisableVertexAttribArray, generic(index), false);
    }

    /// A property of a generic attribute or its array.
    #[doc(alias = "glGetVertexAttribfvARB")]
    pub fn get_vertex_attrib(&mut self, index: u32, query: VertexAttribQuery) -> Result<Value, GlError> {
        self.query(Command::GetVertexAttrib, |gl| {
            let attribute = generic(index)?;
            let array = &gl.client.arrays[attribute];
            Ok(match query {
                VertexAttribQuery::ArrayEnabled => gl.client.arrays.enabled.contains(attribute).to_value(),
                VertexAttribQuery::ArraySize => array.format.given_size().to_value(),
                VertexAttribQuery::ArrayInteger => array.format.is_integer.to_value(),
                VertexAttribQuery::ArrayStride => array.format.stride.to_value(),
                VertexAttribQuery::ArrayType => array.format.data_type.to_value(),
                VertexAttribQuery::ArrayNormalized => array.format.normalized.to_value(),
                VertexAttribQuery::ArrayBufferBinding => array.buffer_name().to_value(),
                VertexAttribQuery::Current if index == 0 => {
                    return Err(InvalidOperation.because("attribute 0 has no current value"));
                }
                VertexAttribQuery::Current => gl.current[attribute].to_value(),
            })
        })
    }

    /// Where a generic attribute's array starts in its buffer object.
    #[doc(alias = "glGetVertexAttribPointervARB")]
    pub fn get_vertex_attrib_offset(&mut self, index: u32) -> Result<usize, GlError> {
        self.query(Command::GetVertexAttribPointer, |gl| Ok(gl.client.arrays[generic(index)?].offset))
    }
}
