//! The settings of points, lines and polygons (sections 3.3 to 3.5).

use super::lighting::not_negative;
use super::{Context, Data, DataMut};
use crate::gl::Command;
use crate::gl::enums::{Face, PolygonMode, Winding};
use crate::gl::fault::{InvalidValue, Outcome, require};
use crate::gl::params::PointParam;
use crate::pixel::{Encoding, pack_bits};

const STIPPLE_SIZE: [u32; 3] = [32, 32, 1];

fn positive(size: f32) -> Outcome<f32> {
    require(size > 0.0, InvalidValue, "the size is not positive").map(|()| size)
}

impl Context {
    /// Sets the diameter of points, in pixels.
    #[doc(alias = "glPointSize")]
    pub fn point_size(&mut self, size: f32) {
        self.command(Command::PointSize, move |gl| gl.set_keyed(|state| &mut state.point.size, positive(size)?));
    }

    /// Sets how the size of points depends on their distance, or which way up sprites are.
    #[doc(alias = "glPointParameterf", alias = "glPointParameterfv")]
    pub fn point_parameter(&mut self, param: PointParam) {
        self.command(Command::PointParameter, move |gl| match param {
            PointParam::SizeMin(size) => gl.set(|state| &mut state.point.min_size, not_negative(size)?),
            PointParam::SizeMax(size) => gl.set(|state| &mut state.point.max_size, not_negative(size)?),
            PointParam::FadeThresholdSize(size) => gl.set(|state| &mut state.point.fade_threshold, not_negative(size)?),
            PointParam::DistanceAttenuation(terms) => gl.set(|state| &mut state.point.attenuation, terms.into()),
            PointParam::SpriteCoordOrigin(origin) => gl.set(|state| &mut state.point.sprite_origin, origin),
        });
    }

    /// Sets the width of lines, in pixels.
    #[doc(alias = "glLineWidth")]
    pub fn line_width(&mut self, width: f32) {
        self.command(Command::LineWidth, move |gl| gl.set_keyed(|state| &mut state.line.width, positive(width)?));
    }

    /// Sets the line stipple: each bit of `pattern`, from the lowest, stands for `repeat` pixels.
    #[doc(alias = "glLineStipple")]
    pub fn line_stipple(&mut self, repeat: i32, pattern: u16) {
        let repeat = repeat.clamp(1, 256) as u32;
        self.command(Command::LineStipple, move |gl| {
            gl.set(|state| &mut state.line.stipple_repeat, repeat)?;
            gl.set(|state| &mut state.line.stipple_pattern, pattern)
        });
    }

    /// Chooses the side that culling discards.
    #[doc(alias = "glCullFace")]
    pub fn cull_face(&mut self, face: Face) {
        self.command(Command::CullFace, move |gl| gl.set_keyed(|state| &mut state.polygon.cull_face, face));
    }

    /// Chooses the winding of front faces.
    #[doc(alias = "glFrontFace")]
    pub fn front_face(&mut self, winding: Winding) {
        self.command(Command::FrontFace, move |gl| gl.set_keyed(|state| &mut state.polygon.front_face, winding));
    }

    /// Chooses how polygons that show one side, or either, are drawn.
    #[doc(alias = "glPolygonMode")]
    pub fn polygon_mode(&mut self, face: Face, mode: PolygonMode) {
        self.command(Command::PolygonMode, move |gl| {
            face.sides().try_for_each(|side| gl.set(|state| &mut state.polygon.modes[side], mode))
        });
    }

    /// Sets the depth offset: `factor` times the polygon's slope, plus `units` of the least resolvable depth.
    #[doc(alias = "glPolygonOffset")]
    pub fn polygon_offset(&mut self, factor: f32, units: f32) {
        self.command(Command::PolygonOffset, move |gl| {
            gl.set(|state| &mut state.polygon.offset_factor, factor)?;
            gl.set(|state| &mut state.polygon.offset_units, units)
        });
    }

    /// Sets the polygon stipple from a bitmap of 32 by 32 pixels.
    #[doc(alias = "glPolygonStipple")]
    pub fn polygon_stipple<'a>(&mut self, bitmap: impl Into<Data<'a>>) {
        let placement = self.client.unpack.place(Encoding::BITMAP, STIPPLE_SIZE, 2);
        self.image_command(Command::PolygonStipple, placement, bitmap.into(), |gl, image| {
            let Some(image) = image? else { return Ok(()) };
            let rows = Vec::from_iter(image.bit_rows(0).map(u32::reverse_bits));
            gl.set(|state| &mut state.polygon_stipple, std::array::from_fn(|row| rows[row]))
        });
    }

    /// Writes the polygon stipple as a bitmap of 32 by 32 pixels.
    #[doc(alias = "glGetPolygonStipple")]
    pub fn get_polygon_stipple<'a>(&mut self, bitmap: impl Into<DataMut<'a>>) {
        self.execute(Command::GetPolygonStipple, |gl| {
            let placement = gl.client.pack.place(Encoding::BITMAP, STIPPLE_SIZE, 2)?;
            let is_set = |x: usize, y: usize| gl.state.polygon_stipple[y] >> x & 1 == 1;
            bitmap.into().write_image(gl.pack_buffer(), &placement, |bytes| pack_bits(&placement, bytes, is_set))
        });
    }
}
