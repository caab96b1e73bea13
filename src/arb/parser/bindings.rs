//! The grammar of what a name can be bound to: attributes, results, constants, parameters and GL state.

use std::ops::RangeInclusive;

use glam::Vec4;

use super::Parser;
use crate::arb::code::Register;
use crate::arb::lexer::Parsed;
use crate::gl::attribute::Attribute;
use crate::gl::enums::{GlEnum, MatrixMode};
use crate::gl::limits::*;
use crate::shader::{Binding, LightProperty, result};

const COLORS: [&str; 3] = ["ambient", "diffuse", "specular"];

impl Parser<'_> {
    fn side(&mut self) -> usize {
        self.lexer.accept_member(&["front", "back"]).unwrap_or(0)
    }

    fn color_kind(&mut self) -> usize {
        self.lexer.accept_member(&["primary", "secondary"]).unwrap_or(0)
    }

    /// What follows `vertex` or `fragment`.
    pub(super) fn attribute(&mut self) -> Parsed<Register> {
        const NAMES: [&str; 6] = ["position", "color", "fogcoord", "texcoord", "normal", "attrib"];
        let attribute = match NAMES[self.lexer.member(&NAMES[..if self.is_vertex() { 6 } else { 4 }])?] {
            "position" => Attribute::POSITION,
            "color" => [Attribute::COLOR, Attribute::SECONDARY_COLOR][self.color_kind()],
            "fogcoord" => Attribute::FOG_COORD,
            "texcoord" => Attribute::tex_coord(self.lexer.optional_index(TEXTURE_UNITS)?),
            "normal" => Attribute::NORMAL,
            _ => Attribute::generic(self.lexer.index(VERTEX_ATTRIBS as usize)? as u32),
        };
        let aliases = self
            .code
            .inputs
            .iter()
            .any(|other| other != attribute && other.generic_index() == attribute.generic_index());
        self.lexer.ensure(!aliases, "a generic attribute and the conventional one that it may alias are both bound")?;
        self.code.inputs = self.code.inputs.with(attribute);
        Ok(Register::Input(attribute))
    }

    /// What follows `result`.
    pub(super) fn result(&mut self) -> Parsed<Register> {
        const NAMES: [&str; 5] = ["position", "color", "fogcoord", "pointsize", "texcoord"];
        if !self.is_vertex() {
            return Ok(Register::Result(match self.lexer.member(&["color", "depth"])? {
                0 if self.code.has_several_colors => {
                    result::FRAGMENT_COLORS + self.lexer.optional_index(COLOR_ATTACHMENTS)?
                }
                0 => result::FRAGMENT_COLORS,
                _ => result::FRAGMENT_DEPTH,
            }));
        }
        Ok(Register::Result(match NAMES[self.lexer.member(&NAMES)?] {
            "position" => {
                self.lexer
                    .ensure(!self.code.position_invariant, "a position-invariant program has no position result")?;
                result::POSITION
            }
            "color" => result::COLORS + 2 * self.side() + self.color_kind(),
            "fogcoord" => result::FOG,
            "pointsize" => result::POINT_SIZE,
            _ => result::TEX_COORDS + self.lexer.optional_index(TEXTURE_UNITS)?,
        }))
    }

    /// At least one binding; more only if `several`.
    pub(super) fn parameter_bindings(&mut self, several: bool) -> Parsed<Vec<Binding>> {
        if self.lexer.accept("program") {
            let binding = [Binding::Env, Binding::Local][self.lexer.member(&["env", "local"])?];
            Ok(self.range(PROGRAM_PARAMETERS, several)?.map(binding).collect())
        } else if !self.lexer.accept("state") {
            Ok(vec![Binding::Constant(self.constant()?)])
        } else if self.lexer.accept_member(&["matrix"]).is_some() {
            self.matrix_rows(several)
        } else {
            Ok(vec![self.state()?])
        }
    }

    /// `[n]`, or `[first..last]` if `several`.
    fn range(&mut self, limit: usize, several: bool) -> Parsed<RangeInclusive<usize>> {
        self.lexer.expect("[")?;
        let first = self.lexer.integer(limit)?;
        let last = if several && self.lexer.accept("..") { self.lexer.integer(limit)? } else { first };
        self.lexer.ensure(first <= last, "the range runs backwards")?;
        self.lexer.expect("]")?;
        Ok(first..=last)
    }

    fn signed_number(&mut self) -> Parsed<f32> {
        Ok(if self.lexer.sign() { -1.0 } else { 1.0 } * self.lexer.number()?)
    }

    fn constant(&mut self) -> Parsed<Vec4> {
        if !self.lexer.accept("{") {
            return self.signed_number().map(Vec4::splat);
        }
        let mut value = Vec4::W;
        for component in 0..4 {
            value[component] = self.signed_number()?;
            if component == 3 || !self.lexer.accept(",") {
                break;
            }
        }
        self.lexer.expect("}")?;
        Ok(value)
    }

    fn matrix_rows(&mut self, several: bool) -> Parsed<Vec<Binding>> {
        const NAMES: [&str; 5] = ["modelview", "projection", "mvp", "texture", "program"];
        let stack = match NAMES[self.lexer.member(&NAMES)?] {
            "modelview" => Some((MatrixMode::Modelview, self.lexer.optional_index(1)?)),
            "projection" => Some((MatrixMode::Projection, 0)),
            "mvp" => None,
            "texture" => Some((MatrixMode::Texture, self.lexer.optional_index(TEXTURE_UNITS)?)),
            _ => Some((MatrixMode::ALL[MatrixMode::Program0 as usize + self.lexer.index(PROGRAM_MATRICES)?], 0)),
        };
        let modifier = self.lexer.accept_member(&["inverse", "transpose", "invtrans"]);
        let inverted = matches!(modifier, Some(0 | 2));
        let transposed = matches!(modifier, Some(1 | 2));
        let rows = if several && self.lexer.peek() != "." {
            0..=3
        } else {
            self.lexer.member(&["row"])?;
            self.range(4, several)?
        };
        Ok(rows.map(|row| Binding::MatrixRow { stack, inverted, transposed, row }).collect())
    }

    fn state(&mut self) -> Parsed<Binding> {
        let names: &[&str] = match self.is_vertex() {
            true => &["material", "light", "lightmodel", "lightprod", "fog", "texgen", "clip", "point"],
            false => &["material", "light", "lightmodel", "lightprod", "fog", "texenv", "depth"],
        };
        Ok(match names[self.lexer.member(names)?] {
            "material" => {
                match (self.side(), self.lexer.member(&["ambient", "diffuse", "specular", "emission", "shininess"])?) {
                    (side, 4) => Binding::Shininess { side },
                    (side, color) => Binding::MaterialColor { side, color },
                }
            }
            "light" => Binding::Light(self.lexer.index(LIGHTS)?, self.light_property()?),
            "lightmodel" if self.lexer.accept_member(&["ambient"]).is_some() => Binding::SceneAmbient,
            "lightmodel" => self.then_member(|parser| Ok(Binding::SceneColor { side: parser.side() }), "scenecolor")?,
            "lightprod" => Binding::LightProduct {
                light: self.lexer.index(LIGHTS)?,
                side: self.side(),
                color: self.lexer.member(&COLORS)?,
            },
            "fog" => [Binding::FogColor, Binding::FogParameters][self.lexer.member(&["color", "params"])?],
            "texgen" => Binding::TexGenPlane {
                unit: self.lexer.optional_index(TEXTURE_UNITS)?,
                eye: self.lexer.member(&["eye", "object"])? == 0,
                coord: self.lexer.member(&["s", "t", "r", "q"])?,
            },
            "clip" => self.then_member(|parser| parser.lexer.index(CLIP_PLANES).map(Binding::ClipPlane), "plane")?,
            "point" => [Binding::PointSize, Binding::PointAttenuation][self.lexer.member(&["size", "attenuation"])?],
            "texenv" => self
                .then_member(|parser| parser.lexer.optional_index(TEXTURE_UNITS).map(Binding::TexEnvColor), "color")?,
            _ => self.then_member(|_| Ok(Binding::DepthRange), "range")?,
        })
    }

    /// What `first` parses, followed by a dot and `member`.
    fn then_member<T>(&mut self, first: impl FnOnce(&mut Self) -> Parsed<T>, member: &str) -> Parsed<T> {
        let value = first(self)?;
        self.lexer.member(&[member])?;
        Ok(value)
    }

    fn light_property(&mut self) -> Parsed<LightProperty> {
        const NAMES: [&str; 4] = ["position", "attenuation", "half", "spot"];
        if let Some(color) = self.lexer.accept_member(&COLORS) {
            return Ok(LightProperty::Color(color));
        }
        match NAMES[self.lexer.member(&NAMES)?] {
            "position" => Ok(LightProperty::Position),
            "attenuation" => Ok(LightProperty::Attenuation),
            "half" => Ok(LightProperty::Half),
            _ => self.then_member(|_| Ok(LightProperty::SpotDirection), "direction"),
        }
    }
}
