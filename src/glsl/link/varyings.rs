//! Matches the varyings of the two stages, and packs them into vectors (section 4.3.6).

use super::Stage;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::leniency::Leniency::{FaultInDeadCode, UnmatchedVarying};
use crate::gl::leniency::Strictness;
use crate::glsl::ir::Global;
use crate::glsl::log::Result;
use crate::glsl::syntax::{Interpolation, Storage};
use crate::glsl::types::{Scalar, Type};
use crate::glsl::{Name, Options};
use crate::state::set_bits;

/// The varyings that the fragment stage reads.
#[derive(Default)]
pub struct Packing {
    /// Each of the shaders' own, and the first of the components that it takes in a row.
    pub places: Vec<(Name, usize)>,
    /// How many vectors they fill, for each [`Interpolation`].
    pub vectors: [usize; 4],
    /// The built-in ones, by the attributes that they stand for.
    pub built_in: Layout,
    pub has_vertex_shader: bool,
}

impl Packing {
    pub fn has(&self, name: &str) -> bool {
        self.places.iter().any(|(known, _)| &**known == name)
    }

    /// Whether the fragment shader reads this output of the vertex shader. With no `element`, any of an array counts.
    pub fn reads(&self, output: &str, element: Option<usize>) -> bool {
        match output {
            "gl_FrontColor" | "gl_BackColor" => self.built_in.contains(Attribute::COLOR),
            "gl_FrontSecondaryColor" | "gl_BackSecondaryColor" => self.built_in.contains(Attribute::SECONDARY_COLOR),
            "gl_FogFragCoord" => self.built_in.contains(Attribute::FOG_COORD),
            "gl_TexCoord" => {
                self.built_in.iter().filter_map(Attribute::unit).any(|unit| element.is_none_or(|at| at == unit))
            }
            own => self.has(own),
        }
    }
}

/// Varyings are floats, which hold 24 bits exactly. So an integer travels as two halves.
pub fn floats_per_scalar(ty: &Type) -> usize {
    if ty.element().scalar().is_some_and(Scalar::is_integer) { 2 } else { 1 }
}

fn is_own_varying(global: &&Global) -> bool {
    global.qualifiers.storage == Storage::Varying && !global.is_built_in()
}

/// The fragment stage has been pruned.
pub fn pack(vertex: Option<&Stage>, fragment: Option<&Stage>, options: Options) -> Result<Packing> {
    let Some(fragment) = fragment else { return Ok(Packing::default()) };
    vertex.map_or(Ok(()), |vertex| check_match(vertex, fragment, options.strictness))?;
    ensure!(!fragment.active.contains_key("gl_PrimitiveID"), "`gl_PrimitiveID` is not supported");
    let mut packing =
        Packing { built_in: built_in(fragment), has_vertex_shader: vertex.is_some(), ..Packing::default() };
    for kind in [Interpolation::Smooth, Interpolation::Centroid, Interpolation::NoPerspective, Interpolation::Flat] {
        let start = packing.vectors.iter().sum::<usize>();
        let mut end = 4 * start;
        for global in fragment.active_globals().filter(is_own_varying).filter(|it| it.qualifiers.interpolation == kind)
        {
            packing.places.push((global.name.clone(), end));
            end += global.ty.size().components * floats_per_scalar(&global.ty);
        }
        packing.vectors[kind as usize] = end.div_ceil(4) - start;
    }
    let limit = options.varying_vectors;
    let count = packing.vectors.iter().sum::<usize>() + packing.built_in.stride();
    ensure!(count <= limit, "the varyings take {} components, and the limit is {}", 4 * count, 4 * limit);
    Ok(packing)
}

fn built_in(fragment: &Stage) -> Layout {
    let reads = |name: &str| fragment.active.contains_key(name);
    let units = fragment.active.get("gl_TexCoord").map_or(0, |elements| elements.bits);
    let length = fragment.global("gl_TexCoord").map_or(0, |global| global.ty.part_count());
    (set_bits(units).take_while(|&unit| unit < length).map(Attribute::tex_coord).fold(Layout::EMPTY, Layout::with))
        .with_if(reads("gl_Color"), Attribute::COLOR)
        .with_if(reads("gl_SecondaryColor"), Attribute::SECONDARY_COLOR)
        .with_if(reads("gl_FogFragCoord"), Attribute::FOG_COORD)
}

fn check_match(vertex: &Stage, fragment: &Stage, strictness: Strictness) -> Result {
    let outputs: foldhash::HashMap<_, _> =
        vertex.globals.iter().filter(is_own_varying).map(|it| (&it.name, it)).collect();
    let may_differ = || strictness.allows(UnmatchedVarying);
    for Global { name, ty, qualifiers, used, .. } in fragment.globals.iter().filter(is_own_varying) {
        let Some(output) = outputs.get(name) else {
            ensure!(
                !used.is_read || may_differ(),
                "the fragment shader reads `{name}`, which the vertex shader does not declare"
            );
            continue;
        };
        let is_active = fragment.active.contains_key(name);
        let is_passed = is_active && (output.used.is_written || output.used.is_read);
        ensure!(
            output.ty == *ty || !is_passed && strictness.allows(FaultInDeadCode),
            "`{name}` is `{}` in the vertex shader, and `{ty}` in the fragment shader",
            output.ty
        );
        ensure!(
            vertex.is_all_invariant || output.qualifiers.is_invariant == qualifiers.is_invariant || may_differ(),
            "`{name}` is invariant in only one stage"
        );
        let [given, taken] = [output.qualifiers, *qualifiers].map(|it| it.interpolation.max(Interpolation::Centroid));
        ensure!(given == taken || may_differ(), "the stages interpolate `{name}` in different ways");
        ensure!(
            output.used.is_written || !is_active || may_differ(),
            "the fragment shader reads `{name}`, which the vertex shader does not write"
        );
    }
    let is_invariant = |stage: &Stage, name| stage.global(name).is_some_and(|global| global.qualifiers.is_invariant);
    for (input, source) in [("gl_FragCoord", "gl_Position"), ("gl_PointCoord", "gl_PointSize")] {
        ensure!(
            !is_invariant(fragment, input) || vertex.is_all_invariant || is_invariant(vertex, source) || may_differ(),
            "`{input}` is invariant, but `{source}` is not"
        );
    }
    ensure!(!is_invariant(fragment, "gl_FrontFacing") || may_differ(), "`gl_FrontFacing` cannot be made invariant");
    Ok(())
}
