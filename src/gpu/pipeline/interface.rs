//! Which inputs, varyings and textures a pipeline's shaders declare.

use std::collections::BTreeSet;

use super::array_input::ArrayInput;
use super::bit_fields::{CONSTANTS, LIGHT_ENABLED, Shape};
use super::features::{Features, PrimitiveKinds};
use super::key::{Clipping, ColorKey, PipelineKey, Side, TargetKey};
use super::program::{FIRST_VERTEX_SLOT, Reflection};
use super::sampling::SampleMethod;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::PolygonMode;
use crate::gl::limits::{CLIP_PLANES, LIGHTS, TEXTURE_UNITS, VERTEX_ATTRIBS};

/// What a line of a shader is repeated for: a name, and a number.
pub type Member = (String, u32);

/// An attribute's name in the shaders.
pub fn input_name(attribute: Attribute) -> String {
    const NAMES: [&str; 8] = ["position", "index", "normal", "color", "secondary", "fog", "shape", "window"];
    match (NAMES.get(attribute.index()), attribute.unit()) {
        (Some(name), _) => (*name).to_owned(),
        (None, Some(unit)) => format!("tex_coord_{unit}"),
        (None, None) => format!("generic_{}", attribute.generic_index()),
    }
}

impl PipelineKey {
    fn free_location(&self) -> Option<u32> {
        Some(self.inputs.stride() as u32).filter(|&location| location < VERTEX_ATTRIBS)
    }

    /// The inputs take the first locations, and the position is the first of them.
    pub(in crate::gpu) fn location(&self, input: Attribute) -> u32 {
        self.inputs.offset(input).unwrap_or(0) as u32
    }

    fn reads_rows(&self) -> bool {
        self.shader.vertex_program.as_ref().is_none_or(|code| code.has(Reflection::READS_ROWS))
    }

    /// The location at which the device gives the shader each vertex's rows, if it needs them and one is free.
    pub(in crate::gpu) fn rows_location(&self) -> Option<u32> {
        self.free_location().filter(|_| self.reads_rows() && self.kinds.is_empty())
    }

    /// Whether the shader needs the rows, and the inputs leave no location for them.
    pub fn lacks_room_for_rows(&self) -> bool {
        self.reads_rows() && self.free_location().is_none()
    }

    /// Whether fragments choose between two sets of colours. The corners of outlines have chosen already.
    fn has_back_colors(&self) -> bool {
        self.shader.features.contains(Features::TWO_SIDED) && !self.kinds.contains(PrimitiveKinds::HAS_OUTLINES)
    }

    /// Whether the fragment stage reads this unit's coordinate.
    fn reads_coordinate(&self, unit: usize) -> bool {
        match &self.shader.fragment_program {
            Some(code) => code.inputs.contains(Attribute::tex_coord(unit)),
            None => self.shader.units.get(unit).method.is_some(),
        }
    }

    fn reads(&self, attribute: Attribute) -> bool {
        self.shader.fragment_program.as_ref().is_some_and(|code| code.inputs.contains(attribute))
    }

    /// The colour varyings, which come first.
    fn colors(&self) -> impl Iterator<Item = &'static str> {
        let (shader, is_two_sided) = (&self.shader, self.has_back_colors());
        let has_secondary = shader.features.contains(Features::COLOR_SUM) || self.reads(Attribute::SECONDARY_COLOR);
        let has_color = shader.fragment_program.is_none() || self.reads(Attribute::COLOR);
        let named = [
            ("color", has_color && !matches!(shader.sides[0].shape, Shape::ColorImage | Shape::DeepImage)),
            ("secondary", has_secondary),
            ("back_color", is_two_sided && has_color),
            ("back_secondary", is_two_sided && has_secondary),
        ];
        named.into_iter().filter(|(_, is_used)| *is_used).map(|(name, _)| name)
    }

    fn varyings(&self) -> impl Iterator<Item = String> {
        let (shader, features) = (&self.shader, self.shader.features);
        let has_fog = shader.fog.is_some() || self.reads(Attribute::FOG_COORD);
        let has_shape = |side: &Side| match side.shape {
            Shape::Solid => false,
            Shape::Sprite => features.contains(Features::MULTISAMPLED) || shader.has(Reflection::READS_POINT_COORD),
            _ => true,
        };
        let named = [
            ("shape", shader.sides.iter().any(has_shape)),
            ("extras", has_fog || shader.has_line_stipple() || shader.depth_clamp == Some(Clipping::Fragments)),
            ("distances_0", shader.clipping == Some(Clipping::Fragments)),
            ("distances_1", shader.clipping == Some(Clipping::Fragments)),
        ];
        let coordinates = (0..TEXTURE_UNITS).filter(|&unit| self.reads_coordinate(unit));
        let named = named.into_iter().filter(|(_, is_used)| *is_used).map(|(name, _)| name);
        let named = self.colors().chain(named).map(str::to_owned);
        let own = (0..self.own_varyings().iter().sum()).map(|number: usize| format!("varying_{number}"));
        named.chain(coordinates.map(|unit| input_name(Attribute::tex_coord(unit)))).chain(own)
    }

    /// The counts of [`ProgramSource::varyings`](super::key::ProgramSource::varyings). These varyings come last.
    fn own_varyings(&self) -> [usize; 4] {
        self.shader.fragment_program.as_ref().map_or([0; 4], |code| code.varyings)
    }

    /// The sets that have to do with the textures of one stage.
    fn texture_members(&self, set: &str, is_fragment: bool) -> Vec<Member> {
        let shader = &self.shader;
        let is_own = |slot: &usize| (*slot < FIRST_VERTEX_SLOT) == is_fragment;
        let textures = |name: fn(SampleMethod) -> Option<&'static str>| {
            let own = shader.units.iter().filter(|(slot, _)| is_own(slot));
            own.filter_map(|(slot, unit)| Some((name(unit.method?)?.to_owned(), slot as u32))).collect()
        };
        let programs = shader.vertex_program.iter().chain(&shader.fragment_program);
        let looked_up = programs.flat_map(|code| &code.lookups).map(|lookup| lookup.slot);
        let incomplete = looked_up.clone().filter(|&slot| shader.units.get(slot).method.is_none());
        let numbered = |slot: usize| (String::new(), slot as u32);
        match set {
            "unit" => {
                let used = shader.units.iter().filter(|(_, unit)| **unit != Default::default()).map(|(slot, _)| slot);
                BTreeSet::from_iter(used.chain(incomplete)).into_iter().map(numbered).collect()
            }
            "texture" => textures(|method| Some(method.texture_type().0)),
            "sampler" => textures(|method| Some(method.sampler_type()?.0)),
            "manually filtered 2D texture" => textures(|method| (method == SampleMethod::Manual).then_some("")),
            "manually filtered 3D texture" => textures(|method| (method == SampleMethod::Manual3D).then_some("")),
            "filtered texture" => textures(SampleMethod::filter_function),
            "explicitly filtered texture" => textures(SampleMethod::explicit_function),
            "unfiltered texture" => textures(|method| method.is_manual().then_some("")),
            "fetched texture" | "measured texture" if !shader.has(Reflection::READS_TEXELS) => Vec::new(),
            "fetched texture" => textures(SampleMethod::texel_address),
            "measured texture" => textures(|_| Some("")),
            "lookup" => looked_up.filter(is_own).map(numbered).collect(),
            "incomplete texture" => incomplete.filter(is_own).map(numbered).collect(),
            _ => unreachable!("a shader names the unknown set `{set}`"),
        }
    }

    /// The members of the set that a shader's line names after `for each` or `if`. Only the fragment stage has a
    /// `target`.
    pub(in crate::gpu) fn members(&self, set: &str, target: Option<&TargetKey>) -> Vec<Member> {
        let (is_fragment, no_target) = (target.is_some(), TargetKey::default());
        let target = target.unwrap_or(&no_target);
        let (shader, features) = (&self.shader, self.shader.features);
        let numbers = |count: usize, is_member: &dyn Fn(usize) -> bool| {
            (0..count).filter(|&number| is_member(number)).map(|number| (String::new(), number as u32)).collect()
        };
        let when = |condition: bool| numbers(1, &|_| condition);
        let units = |is_member: &dyn Fn(usize) -> bool| numbers(TEXTURE_UNITS, is_member);
        let located = |layout: Layout| layout.iter().map(|input| (input_name(input), self.location(input))).collect();
        let of_arrays = |number: fn(ArrayInput) -> Option<u32>| {
            self.array_inputs().filter_map(|(input, array)| Some((input_name(input), number(array)?))).collect()
        };
        let at = |location: Option<u32>| location.map(|location| (String::new(), location)).into_iter().collect();
        let is_image = features.contains(Features::IN_WINDOW) && shader.sides[0].shape != Shape::Solid;
        let flat = if features.contains(Features::FLAT) { self.colors().count() } else { 0 };
        let is_shifted = features.contains(Features::AT_CENTERS);
        let [_, centroids, linears, flats] = self.own_varyings();
        let first_flat = self.varyings().count() - flats;
        let first_linear = first_flat - linears;
        let first_centroid = first_flat - linears - centroids;
        let varyings = |range: std::ops::Range<usize>| self.varyings().zip(0..).take(range.end).skip(range.start);
        let has_logic_op = shader.logic_op.is_some();
        let fixed_point = |condition: bool| {
            let buffers = (0..).zip(&target.colors).filter(|(_, color)| condition && !color.seen.precision.is_float());
            let greatest = |color: &ColorKey| (1_u32 << (8 * color.seen.precision.bytes())) - 1;
            buffers.map(|(number, color)| (greatest(color).to_string(), number)).collect()
        };
        let is_masked = shader.only_sample.is_some()
            || features.intersects(Features::SAMPLE_COVERAGE | Features::ALPHA_TO_COVERAGE);
        match set {
            "constant" => CONSTANTS.clone(),
            "attribute" => {
                let coordinates = (0..TEXTURE_UNITS).filter(|&unit| self.reads_coordinate(unit));
                located(coordinates.map(Attribute::tex_coord).fold(self.inputs.union(Layout::NAMED), Layout::with))
            }
            "input" => located(self.inputs),
            "vec4f input" | "vec4i input" | "vec4u input" => {
                let array = |input| self.array_inputs().find(|(attribute, _)| *attribute == input);
                let is_member = |&input: &Attribute| {
                    set.starts_with(array(input).map_or("vec4f", |(_, array)| array.shader_type()))
                };
                located(self.inputs.iter().filter(is_member).fold(Layout::EMPTY, Layout::with))
            }
            "signed normalized input" => of_arrays(ArrayInput::signed_range),
            "input with default components" => of_arrays(|array| {
                (array.has_spare_component() || array.signed_range().is_some()).then_some(array.components.into())
            }),
            "inherited input" => located(self.inputs.without(self.stored())),
            "stored input" => {
                let stored = |input| Some((input_name(input), self.stored().offset(input)? as u32));
                self.inputs.iter().filter_map(stored).collect()
            }
            "rows" => at(self.rows_location()),
            "block of parameters" => {
                let program = if is_fragment { &shader.fragment_program } else { &shader.vertex_program };
                at(program.as_ref().map(|code| code.parameters.max(1) as u32))
            }
            "position is fixed" => when(shader.has(Reflection::HAS_FIXED_POSITION)),
            "transform in rows" => when(self.reads_rows() && !features.contains(Features::ONE_TRANSFORM)),
            "varying" => self.varyings().zip(0..).collect(),
            "own varying" => numbers(self.own_varyings().iter().sum(), &|_| true),
            "flat varyings" => when(flats > 0),
            "own flat varying" => {
                let count = self.own_varyings().iter().sum();
                numbers(count, &|number| number >= count - flats)
            }
            "varying of the pixel" => varyings(flat..first_centroid).filter(|_| !is_shifted).collect(),
            "varying of the centroid" => varyings(first_centroid..first_linear).filter(|_| !is_shifted).collect(),
            "varying of the sample" => varyings(flat..first_linear).filter(|_| is_shifted).collect(),
            "varying without perspective" => varyings(first_linear..first_flat).collect(),
            "flat varying" => varyings(0..flat).chain(varyings(first_flat..first_flat + flats)).collect(),
            "one sample is drawn" => at(shader.only_sample.map(u32::from)),
            "multisampled" => when(target.samples > 1),
            "image" => at(is_image.then(|| self.varyings().count() as u32)),
            "layer in rows" => at(features
                .contains(Features::LAYER_IN_ROWS)
                .then(|| self.varyings().count() as u32 + u32::from(is_image))),
            "the device sizes points" => {
                at(features.contains(Features::SIZED_POINTS).then(|| self.varyings().count() as u32 + 1))
            }
            "lit" => when(features.contains(Features::LIGHTING)),
            "light" => numbers(LIGHTS, &|light| LIGHT_ENABLED.item(shader.light_kinds, light) != 0),
            "two-sided" => when(features.contains(Features::TWO_SIDED)),
            "back colours" => when(self.has_back_colors()),
            "two-sided outlines" => when(features.contains(Features::TWO_SIDED) && !self.has_back_colors()),
            "sides differ" => when(
                self.has_back_colors() || shader.sides[0] != shader.sides[1] || shader.has(Reflection::READS_FACING),
            ),
            "partly covered" => when(
                shader
                    .sides
                    .iter()
                    .any(|side| side.stipple.is_some() || !matches!(side.shape, Shape::Solid | Shape::Sprite)),
            ),
            "one side is filled" => when(matches!(
                shader.sides.map(|side| side.mode.map(|mode| mode == PolygonMode::Fill)),
                [Some(front), Some(back)] if front != back
            )),
            "the device clips" => when(shader.clipping == Some(Clipping::Device)),
            "clip distance" => numbers(CLIP_PLANES, &|_| shader.clipping == Some(Clipping::Device)),
            "fragments are clipped" => when(shader.clipping == Some(Clipping::Fragments)),
            "fragments clamp depth" => when(shader.depth_clamp == Some(Clipping::Fragments)),
            "replaced coordinate" => units(&|unit| shader.replaced_units >> unit & 1 == 1),
            "depth is written" => when(shader.writes_depth() && target.depth_stencil.is_some()),
            "coordinate" => units(&|unit| self.reads_coordinate(unit)),
            "derived coordinate" => units(&|unit| shader.units.get(unit).coords != 0),
            // A shader must have some output, whether or not a buffer takes it.
            "target" => numbers(target.colors.len().max(1), &|_| true),
            "further target" => {
                let is_apart = shader.has(Reflection::HAS_SEVERAL_COLORS);
                let further = (0..).zip(&target.colors).filter(|(_, color)| is_apart && color.output > 0);
                further.map(|(location, color)| (color.output.to_string(), location)).collect()
            }
            "destination" => {
                let name = if target.samples > 1 { "texture_multisampled_2d" } else { "texture_2d" };
                (0..target.colors.len() as u32)
                    .filter(|_| has_logic_op)
                    .map(|number| (name.to_owned(), number))
                    .collect()
            }
            "target with a logic op" => fixed_point(has_logic_op),
            "fixed-point target beside floats" => fixed_point(features.contains(Features::UNCLAMPED)),
            "target with an op of its source" => numbers(target.colors.len(), &|_| shader.source_op.is_some()),
            "samples are masked" => when(is_masked && target.has_sample_mask),
            "samples are discarded" => when(is_masked && !target.has_sample_mask),
            "samples are counted" => at(shader.is_counted.then(|| target.colors.len().max(1) as u32)),
            "sample by sample" => when(is_masked && !target.has_sample_mask || has_logic_op && target.samples > 1),
            _ => self.texture_members(set, is_fragment),
        }
    }
}
