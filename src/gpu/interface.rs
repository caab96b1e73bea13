//! Which inputs, varyings and textures a pipeline's shaders declare.

use super::key::{Features, Method, PipelineKey, Shape};
use super::words::{CONSTANTS, LIGHT_ENABLED};
use crate::gl::attribute::Attribute;
use crate::gl::limits::{CLIP_PLANES, LIGHTS, TEXTURE_UNITS, VERTEX_ATTRIBS};

/// Where the fixed-function vertex shader takes its rows.
const ROWS_LOCATION: u32 = 1;

/// What a line of a shader is repeated for: a name, and a number.
pub type Member = (String, u32);

/// An attribute's name in the shaders.
pub fn input_name(attribute: Attribute) -> String {
    const NAMES: [&str; 7] = ["position", "index", "normal", "color", "secondary", "fog", "shape"];
    match (NAMES.get(attribute.slot()), attribute.unit()) {
        (Some(name), _) => (*name).to_owned(),
        (None, Some(unit)) => format!("tex_coord_{unit}"),
        (None, None) => format!("generic_{}", attribute.location()),
    }
}

/// A column of a matrix, as a vertex attribute.
pub struct Column {
    name: String,
    /// 0 for the clip transforms, and 1 for the eye transforms.
    pub table: usize,
    pub slot: usize,
    pub location: u32,
}

impl PipelineKey {
    /// The columns that the vertex stage reads, if the inputs leave locations for them all.
    pub fn columns(&self) -> Option<Vec<Column>> {
        let uses = |feature| self.shader.features.contains(feature);
        let matrices = [
            ("clip_from_object", 0, 0..4, true),
            ("eye.modelview", 1, 0..4, uses(Features::USES_EYE)),
            ("eye.normal", 1, 4..7, uses(Features::USES_NORMAL)),
        ];
        let taken = self.inputs.iter().map(Attribute::location).chain([self.rows_location()?]);
        let taken: u32 = taken.map(|location| 1 << location).sum();
        let mut free = (0..VERTEX_ATTRIBS).filter(|location| taken >> location & 1 == 0);
        let used = matrices.into_iter().filter(|(.., is_used)| *is_used);
        used.flat_map(|(name, table, slots, _)| slots.map(move |slot| (format!("{name}[{}]", slot % 4), table, slot)))
            .map(|(name, table, slot)| Some(Column { name, table, slot, location: free.next()? }))
            .collect()
    }

    /// Those of [`Self::columns`] that are vertex attributes.
    pub(super) fn given_columns(&self) -> Vec<Column> {
        let is_given = self.shader.features.contains(Features::TRANSFORM_PER_INSTANCE);
        is_given.then(|| self.columns()).flatten().unwrap_or_default()
    }

    /// The location of the vertex's rows, if the shader takes them.
    pub(super) fn rows_location(&self) -> Option<u32> {
        self.shader.vertex_program.as_ref().map_or(Some(ROWS_LOCATION), |code| code.0.rows_location)
    }

    /// Whether the fragment stage reads this unit's coordinate.
    fn reads_coordinate(&self, unit: usize) -> bool {
        match &self.shader.fragment_program {
            Some(code) => code.0.inputs.contains(Attribute::tex_coord(unit)),
            None => self.shader.units[unit].method.is_some(),
        }
    }

    fn varyings(&self) -> impl Iterator<Item = String> {
        let (shader, features) = (&self.shader, self.shader.features);
        let reads = |attribute| shader.fragment_program.as_ref().is_some_and(|code| code.0.inputs.contains(attribute));
        let (is_smooth, is_two_sided) = (!features.contains(Features::FLAT), features.contains(Features::TWO_SIDED));
        let has_secondary = is_smooth && (features.contains(Features::COLOR_SUM) || reads(Attribute::SECONDARY_COLOR));
        let named = [
            ("color", is_smooth && shader.shape != Shape::ColorImage),
            ("secondary_and_fog", has_secondary || shader.fog.is_some() || reads(Attribute::FOG_COORD)),
            ("back_color", is_two_sided && is_smooth),
            ("back_secondary", is_two_sided && has_secondary),
            ("shape", shader.shape != Shape::Solid),
        ];
        let coordinates = (0..TEXTURE_UNITS).filter(|&unit| self.reads_coordinate(unit));
        let named = named.into_iter().filter(|(_, is_used)| *is_used).map(|(name, _)| name.to_owned());
        named.chain(coordinates.map(|unit| input_name(Attribute::tex_coord(unit))))
    }

    /// The members of the set that a shader's line names after `for each` or `if`.
    pub(super) fn members(&self, set: &str, has_depth_buffer: bool) -> Vec<Member> {
        let (shader, features) = (&self.shader, self.shader.features);
        let numbers = |count: usize, is_member: &dyn Fn(usize) -> bool| {
            (0..count).filter(|&number| is_member(number)).map(|number| (String::new(), number as u32)).collect()
        };
        let when = |condition: bool| numbers(1, &|_| condition);
        let units = |is_member: &dyn Fn(usize) -> bool| numbers(TEXTURE_UNITS, is_member);
        let textures = |name: fn(Method) -> Option<&'static str>| {
            (0..)
                .zip(&shader.units)
                .filter_map(|(number, unit)| Some((name(unit.method?)?.to_owned(), number)))
                .collect()
        };
        let is_sampled_by_program =
            |unit: usize| shader.fragment_program.as_ref().is_some_and(|code| code.0.sampled_units >> unit & 1 == 1);
        match set {
            "constant" => CONSTANTS.clone(),
            "input" => self.inputs.iter().map(|input| (input_name(input), input.location())).collect(),
            "rows" => self.rows_location().map(|location| (String::new(), location)).into_iter().collect(),
            "column" => self.given_columns().into_iter().map(|column| (column.name, column.location)).collect(),
            "transform in rows" => when(
                self.rows_location().is_some()
                    && !features.intersects(Features::ONE_TRANSFORM | Features::TRANSFORM_PER_INSTANCE),
            ),
            "varying" => self.varyings().zip(0..).collect(),
            "flat" if features.contains(Features::FLAT) || shader.shape.is_image() => {
                vec![(String::new(), self.varyings().count() as u32)]
            }
            "flat" => Vec::new(),
            "lit" => when(features.contains(Features::LIGHTING)),
            "light" => numbers(LIGHTS, &|light| LIGHT_ENABLED.item(shader.light_kinds, light) != 0),
            "two-sided" => when(features.contains(Features::TWO_SIDED)),
            "clipped" => when(shader.clipped),
            "clip plane" => numbers(CLIP_PLANES, &|_| shader.clipped),
            "layer in rows" => when(features.contains(Features::LAYER_IN_ROWS)),
            "depth is written" => when(shader.writes_depth() && has_depth_buffer),
            "unit" => units(&|unit| shader.units[unit] != Default::default() || is_sampled_by_program(unit)),
            "coordinate" => units(&|unit| self.reads_coordinate(unit)),
            "derived coordinate" => units(&|unit| shader.units[unit].coords != 0),
            "texture" => textures(|method| Some(if method.is_solid() { "texture_3d" } else { "texture_2d_array" })),
            "flat texture" => textures(|method| (!method.is_solid()).then_some("")),
            "solid texture" => textures(|method| method.is_solid().then_some("")),
            "filtered texture" => textures(Method::filter_function),
            "unfiltered texture" => textures(|method| method.filter_function().is_none().then_some("")),
            "incomplete texture" => units(&|unit| is_sampled_by_program(unit) && shader.units[unit].method.is_none()),
            _ => unreachable!("a shader names the unknown set `{set}`"),
        }
    }
}
