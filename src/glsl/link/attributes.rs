//! Gives each active attribute its place in a vertex (section 2.15.3 of OpenGL 2.1).

use foldhash::HashMap;

use super::Stage;
use super::prune::prune;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::limits::VERTEX_ATTRIBS;
use crate::glsl::Name;
use crate::glsl::log::Result;
use crate::glsl::syntax::Storage;
use crate::glsl::types::Type;

#[derive(Debug)]
pub struct Input {
    pub name: Name,
    pub ty: Type,
    /// The location of the first column. A built-in attribute has none.
    pub location: Option<u32>,
}

impl Input {
    fn columns(&self) -> u32 {
        if let Type::Matrix { columns, .. } = self.ty { columns as u32 } else { 1 }
    }

    /// How many components it takes of each of its [`Self::attributes`].
    pub fn rows(&self) -> usize {
        self.ty.size().components / self.columns() as usize
    }

    pub fn attributes(&self) -> impl Iterator<Item = Attribute> {
        let first = self.location.unwrap_or(0);
        (first..first + self.columns()).map(|location| conventional(&self.name).unwrap_or(Attribute::generic(location)))
    }
}

fn conventional(name: &str) -> Option<Attribute> {
    Some(match name.strip_prefix("gl_")? {
        "Vertex" => Attribute::POSITION,
        "VertexID" => Attribute::INDEX,
        "Normal" => Attribute::NORMAL,
        "Color" => Attribute::COLOR,
        "SecondaryColor" => Attribute::SECONDARY_COLOR,
        "FogCoord" => Attribute::FOG_COORD,
        other => Attribute::tex_coord(other.strip_prefix("MultiTexCoord")?.parse().ok()?),
    })
}

pub fn assign(stage: &Stage, bindings: &HashMap<String, u32>) -> Result<Vec<Input>> {
    let declared = stage.active_globals().filter(|global| global.qualifiers.storage == Storage::Attribute);
    let mut inputs = Vec::from_iter(declared.map(|global| Input {
        name: global.name.clone(),
        ty: global.ty.clone(),
        location: bindings.get(&*global.name).copied(),
    }));
    // Bound ones go first, and then the widest, which need the longest runs.
    let mut generic = Vec::from_iter(inputs.iter_mut().filter(|input| conventional(&input.name).is_none()));
    generic.sort_by_key(|input| (input.location.is_none(), std::cmp::Reverse(input.columns())));
    let mut taken = u32::from(stage.active.contains_key("gl_Vertex"));
    for input in generic {
        let (last, run) = (VERTEX_ATTRIBS - input.columns(), (1 << input.columns()) - 1);
        input.location = input.location.or_else(|| (0..=last).find(|location| taken & run << location == 0));
        let Some(location) = input.location.filter(|&location| location <= last) else {
            refuse!("there is no room for the attribute `{}`", input.name)
        };
        taken |= run << location;
    }
    let count = inputs.iter().flat_map(Input::attributes).fold(Layout::POSITION, Layout::with).stride();
    ensure!(count <= VERTEX_ATTRIBS as usize, "the attributes and the position are more than {VERTEX_ATTRIBS} vectors");
    Ok(inputs)
}

/// The attributes besides the position on which none of some outputs depends. `is_output` is as for [`prune`].
pub fn unused_by(stage: &Stage, inputs: &[Input], is_output: impl Fn(&str, Option<usize>) -> bool) -> Layout {
    if inputs.is_empty() {
        return Layout::EMPTY;
    }
    let mut pruned = stage.clone();
    prune(&mut pruned, is_output);
    let layout = |is_used: bool| {
        let chosen = inputs.iter().filter(|input| pruned.active.contains_key(&input.name) == is_used);
        chosen.flat_map(Input::attributes).fold(Layout::POSITION, Layout::with)
    };
    // Two attributes may be bound to one location.
    layout(false).without(layout(true))
}
