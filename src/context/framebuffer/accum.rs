//! The accumulation buffer (section 4.2.4), kept in floating point on the host.

use glam::Vec4;

use super::{DRAW, READ};
use crate::context::Context;
use crate::gl::Command;
use crate::gl::component::saturate4;
use crate::gl::enums::{AccumOp, RenderMode};
use crate::gl::fault::{InvalidOperation, Outcome, require};
use crate::gl::rect::Rect;
use crate::pixel::Kind;
use crate::texel::{TexelFormat, Texels};

impl Context {
    /// Sets the value that [`clear`](Self::clear) writes to the accumulation buffer.
    #[doc(alias = "glClearAccum")]
    pub fn clear_accum(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        let value = Vec4::new(red, green, blue, alpha).max(Vec4::NEG_ONE).min(Vec4::ONE);
        self.store(Command::ClearAccum, move |state| state.clear_accum = value);
    }

    /// Operates on the accumulation buffer, within the scissor box.
    #[doc(alias = "glAccum")]
    pub fn accum(&mut self, op: AccumOp, value: f32) {
        self.command(Command::Accum, move |gl| {
            let (size, format) = gl.engine.prepare_target(&view!(gl))?;
            require(format.accum, InvalidOperation, "there is no accumulation buffer")?;
            let reads_itself = gl.framebuffers.objects[READ].is_none()
                && gl.framebuffers.drawable(DRAW) == gl.framebuffers.drawable(READ);
            require(reads_itself, InvalidOperation, "another framebuffer is read than is drawn to")?;
            let rect = gl.state.scissored(size);
            match op {
                _ if gl.render_mode != RenderMode::Render || rect.is_empty() => Ok(()),
                AccumOp::Mult => gl.update_accum(|_, stored| *stored *= value),
                AccumOp::Add => gl.update_accum(|_, stored| *stored += value),
                AccumOp::Return => gl.return_accum(rect, value, format.image_format(Kind::Color)),
                AccumOp::Accum | AccumOp::Load => gl.accumulate(rect, value, op == AccumOp::Load),
            }
        });
    }

    fn accumulate(&mut self, rect: Rect, scale: f32, replaces: bool) -> Outcome {
        let (_, texels) = self.read_texels(Kind::Color, rect)?;
        let add = |stored: &mut Vec4, color: Vec4| *stored = if replaces { color } else { *stored + color };
        if texels.format() != TexelFormat::RGBA8 {
            return self.update_accum(|index, stored| add(stored, texels.get(index).as_vec4() * scale));
        }
        let texels = texels.into_rgba8()?;
        self.update_accum(|index, stored| {
            add(stored, Vec4::from(texels.get(index).unwrap_or(&[0; 4]).map(f32::from)) * (scale / 255.0))
        })
    }

    /// Visits each value in the scissor box, with its number there.
    pub(super) fn update_accum(&self, mut update: impl FnMut(usize, &mut Vec4)) -> Outcome {
        let mut drawable = self.framebuffers.drawable(DRAW)?.lock();
        let (size, rect) = (drawable.size(), self.state.scissored(drawable.size()));
        let rows =
            drawable.accum()?.chunks_mut(size[0] as usize).skip(rect.bottom as usize).take(rect.size()[1] as usize);
        let values = rows.flat_map(|row| row.iter_mut().skip(rect.left as usize).take(rect.size()[0] as usize));
        values.enumerate().for_each(|(index, stored)| update(index, stored));
        Ok(())
    }

    fn return_accum(&mut self, rect: Rect, scale: f32, format: TexelFormat) -> Outcome {
        let mut texels = Texels::zeroed(format, rect.area())?;
        if texels.format() == TexelFormat::RGBA8 {
            let texels = texels.bytes_mut().as_chunks_mut().0;
            self.update_accum(|index, stored| {
                if let Some(texel) = texels.get_mut(index) {
                    *texel = (saturate4(*stored * scale) * 255.0 + 0.5).to_array().map(|component| component as u8);
                }
            })?;
        } else {
            self.update_accum(|index, stored| texels.set(index, (*stored * scale).as_dvec4()))?;
        }
        self.engine.store_colors(&view!(self), rect, &texels)
    }
}
