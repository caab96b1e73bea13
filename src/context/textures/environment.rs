//! The active unit's texture environment and coordinate generation (sections 2.11.4 and 3.8.13).

use crate::context::Context;
use crate::gl::Command;
use crate::gl::enums::{Coord, Operand, TexGenMode};
use crate::gl::fault::{GlError, InvalidValue, accept, require};
use crate::gl::params::{TexEnvParam, TexEnvQuery, TexGenParam, TexGenQuery};
use crate::gl::value::{ToValue, Value};

impl Context {
    /// Sets a property of the active unit's environment.
    #[doc(alias = "glTexEnvi", alias = "glTexEnvf", alias = "glTexEnvfv")]
    pub fn tex_env(&mut self, param: TexEnvParam) {
        use TexEnvParam::*;
        self.command(Command::TexEnv, move |gl| {
            let active = gl.state.texturing.coordinate_unit();
            let mut unit = *gl.state.texturing.unit();
            match param {
                Mode(mode) => return gl.set_keyed(|state| &mut state.texturing.unit_mut().mode, mode),
                Color(color) => unit.color = color.into(),
                CombineRgb(function) => unit.rgb.function = function,
                CombineAlpha(function) => unit.alpha.function = function,
                Src0Rgb(source) => unit.rgb.sources[0] = source,
                Src1Rgb(source) => unit.rgb.sources[1] = source,
                Src2Rgb(source) => unit.rgb.sources[2] = source,
                Src0Alpha(source) => unit.alpha.sources[0] = source,
                Src1Alpha(source) => unit.alpha.sources[1] = source,
                Src2Alpha(source) => unit.alpha.sources[2] = source,
                Operand0Rgb(operand) => unit.rgb.operands[0] = operand,
                Operand1Rgb(operand) => unit.rgb.operands[1] = operand,
                Operand2Rgb(operand) => unit.rgb.operands[2] = operand,
                Operand0Alpha(operand) => unit.alpha.operands[0] = operand,
                Operand1Alpha(operand) => unit.alpha.operands[1] = operand,
                Operand2Alpha(operand) => unit.alpha.operands[2] = operand,
                Src3Rgb(source) => unit.rgb.sources[3] = source,
                Src3Alpha(source) => unit.alpha.sources[3] = source,
                Operand3Rgb(operand) => unit.rgb.operands[3] = operand,
                Operand3Alpha(operand) => unit.alpha.operands[3] = operand,
                RgbScale(scale) => unit.rgb.scale = scale,
                AlphaScale(scale) => unit.alpha.scale = scale,
                LodBias(bias) => unit.lod_bias = bias,
                CoordReplace(on) => {
                    return active.and_then(|unit| gl.set(|state| &mut state.point.coord_replace[unit], on));
                }
            }
            const REASON: &str = "that works only on colours";
            for operand in unit.alpha.operands {
                accept(matches!(operand, Operand::SrcAlpha | Operand::OneMinusSrcAlpha), operand, REASON)?;
            }
            accept(!unit.alpha.function.is_dot3(), unit.alpha.function, REASON)?;
            require(
                [unit.rgb.scale, unit.alpha.scale].iter().all(|scale| [1.0, 2.0, 4.0].contains(scale)),
                InvalidValue,
                "a scale is 1, 2 or 4",
            )?;
            gl.set(|state| state.texturing.unit_mut(), unit)
        });
    }

    /// A property of the active unit's environment.
    #[doc(alias = "glGetTexEnviv")]
    pub fn get_tex_env(&mut self, query: TexEnvQuery) -> Result<Value, GlError> {
        use TexEnvQuery::*;
        self.query(Command::GetTexEnv, |gl| {
            let unit = gl.state.texturing.unit();
            let after = |first: TexEnvQuery| query as usize - first as usize;
            Ok(match query {
                Mode => unit.mode.to_value(),
                Color => Value::normalized(gl.shown_color(unit.color)),
                CombineRgb => unit.rgb.function.to_value(),
                CombineAlpha => unit.alpha.function.to_value(),
                Src0Rgb | Src1Rgb | Src2Rgb => unit.rgb.sources[after(Src0Rgb)].to_value(),
                Src0Alpha | Src1Alpha | Src2Alpha => unit.alpha.sources[after(Src0Alpha)].to_value(),
                Operand0Rgb | Operand1Rgb | Operand2Rgb => unit.rgb.operands[after(Operand0Rgb)].to_value(),
                Operand0Alpha | Operand1Alpha | Operand2Alpha => unit.alpha.operands[after(Operand0Alpha)].to_value(),
                Src3Rgb => unit.rgb.sources[3].to_value(),
                Src3Alpha => unit.alpha.sources[3].to_value(),
                Operand3Rgb => unit.rgb.operands[3].to_value(),
                Operand3Alpha => unit.alpha.operands[3].to_value(),
                RgbScale => unit.rgb.scale.to_value(),
                AlphaScale => unit.alpha.scale.to_value(),
                LodBias => unit.lod_bias.to_value(),
                CoordReplace => gl.state.point.coord_replace[gl.state.texturing.coordinate_unit()?].to_value(),
            })
        })
    }

    /// Sets how a coordinate is generated. The present modelview matrix fixes an eye plane in eye coordinates.
    #[doc(alias = "glTexGeni", alias = "glTexGenfv")]
    pub fn tex_gen(&mut self, coord: Coord, param: TexGenParam) {
        self.command(Command::TexGen, move |gl| {
            let mut tex_gen = gl.state.texturing.units[gl.state.texturing.coordinate_unit()?].tex_gen[coord as usize];
            match param {
                TexGenParam::Mode(mode) => tex_gen.mode = mode,
                TexGenParam::ObjectPlane(plane) => tex_gen.object_plane = plane.into(),
                TexGenParam::EyePlane(plane) => tex_gen.eye_plane = gl.plane_to_eye(plane.into()),
            }
            let coords = match tex_gen.mode {
                TexGenMode::ObjectLinear | TexGenMode::EyeLinear => 4,
                TexGenMode::ReflectionMap | TexGenMode::NormalMap => 3,
                TexGenMode::SphereMap => 2,
            };
            accept((coord as usize) < coords, tex_gen.mode, "the mode does not make this coordinate")?;
            gl.set(|state| &mut state.texturing.unit_mut().tex_gen[coord as usize], tex_gen)
        });
    }

    /// How a coordinate is generated.
    #[doc(alias = "glGetTexGenfv")]
    pub fn get_tex_gen(&mut self, coord: Coord, query: TexGenQuery) -> Result<Value, GlError> {
        self.query(Command::GetTexGen, |gl| {
            let tex_gen = gl.state.texturing.units[gl.state.texturing.coordinate_unit()?].tex_gen[coord as usize];
            Ok(match query {
                TexGenQuery::Mode => tex_gen.mode.to_value(),
                TexGenQuery::ObjectPlane => tex_gen.object_plane.to_value(),
                TexGenQuery::EyePlane => tex_gen.eye_plane.to_value(),
            })
        })
    }
}
