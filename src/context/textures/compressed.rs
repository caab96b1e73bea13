//! Compressed texture images (section 3.8.3). The only formats are S3TC's, which are two-dimensional.

use super::image::ImageIndex;
use crate::context::{Context, Data, DataMut};
use crate::gl::Command;
use crate::gl::enums::{ImageTarget, InternalFormat, PixelFormat, PixelType};
use crate::gl::fault::{InvalidOperation, InvalidValue, Outcome, accept, require};
use crate::pixel::{Encoding, PixelStore, Placement};
use crate::texture::Image;

/// Compressed data is a row of bytes, whatever the unpack modes say.
fn placement(format: InternalFormat, size: [u32; 2], bytes: u32) -> Outcome<Placement> {
    accept(format.is_s3tc(), format, "the format is not a specific compressed one")?;
    require(
        format.compressed_size(size) == Some(bytes as usize),
        InvalidValue,
        "the data's size does not fit the image",
    )?;
    PixelStore::default().place(Encoding::new(PixelFormat::Luminance, PixelType::UnsignedByte)?, [bytes, 1, 1], 1)
}

impl Context {
    /// Specifies a 2D image from `bytes` of S3TC blocks.
    #[doc(alias = "glCompressedTexImage2D")]
    pub fn compressed_tex_image_2d<'a>(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        width: u32,
        height: u32,
        border: u32,
        bytes: u32,
        data: impl Into<Data<'a>>,
    ) {
        let index = ImageIndex { dimensions: 2, target, level };
        let body = move |gl: &mut Self, blocks: crate::context::pixels::ImageArgument| {
            accept(format.is_s3tc(), format, "the format is not a specific compressed one")?;
            gl.define_image(index, index.shape(gl.gpu(), format, [width, height, 1], border)?, |_, shape| {
                let (blocks, mut image) = (blocks?, Image::new(shape, None)?);
                if let Some(blocks) = blocks {
                    image.write_blocks(shape.whole(), blocks.bytes());
                }
                Ok(image)
            })
        };
        if target.is_proxy() {
            self.execute(Command::CompressedTexImage2D, |gl| body(gl, Ok(None)));
        } else {
            self.image_command(
                Command::CompressedTexImage2D,
                placement(format, [width, height], bytes),
                data.into().as_bytes(),
                body,
            );
        }
    }

    /// Replaces whole blocks of a compressed image.
    #[doc(alias = "glCompressedTexSubImage2D")]
    pub fn compressed_tex_sub_image_2d<'a>(
        &mut self,
        target: ImageTarget,
        level: u32,
        x: i32,
        y: i32,
        width: u32,
        height: u32,
        format: InternalFormat,
        bytes: u32,
        data: impl Into<Data<'a>>,
    ) {
        let index = ImageIndex { dimensions: 2, target, level };
        self.image_command(
            Command::CompressedTexSubImage2D,
            placement(format, [width, height], bytes),
            data.into().as_bytes(),
            move |gl, blocks| {
                let blocks = blocks?;
                let (shape, region) = gl.sub_region(index, [x, y, 0], [width, height, 1])?;
                require(shape.format == format, InvalidOperation, "the image has another format")?;
                let Some(blocks) = blocks.filter(|_| bytes > 0) else { return Ok(()) };
                gl.update_image(index, region, |image, _| {
                    image.write_blocks(region, blocks.bytes());
                    Ok(())
                })
            },
        );
    }

    /// Writes the blocks of a compressed image.
    #[doc(alias = "glGetCompressedTexImage")]
    pub fn get_compressed_tex_image<'a>(&mut self, target: ImageTarget, level: u32, data: impl Into<DataMut<'a>>) {
        self.execute(Command::GetCompressedTexImage, |gl| {
            let blocks = gl.with_image(ImageIndex::to_read(target, level)?, |image, batcher| {
                Ok(image.blocks(batcher)?.map(<[u8]>::to_vec))
            })?;
            data.into().copy_from(
                gl.pack_buffer(),
                &blocks.flatten().ok_or(InvalidOperation.because("the image is not compressed"))?,
            )
        });
    }
}
