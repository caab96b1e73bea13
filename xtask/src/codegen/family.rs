//! The table of command families, `xtask/tables/commands.txt`, whose head explains its columns.

use anyhow::{Result, bail};

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Direct,
    Vector,
    Matrix,
    Uniform,
    Param,
    Get,
    Gen,
    Delete,
    Adapt,
}

pub struct Family {
    pub name: &'static str,
    pub legal_in_block: bool,
    pub compiles: bool,
    pub shape: Shape,
    /// The `Context` method that does this family's work for Rust callers.
    pub method: String,
    stems: Vec<&'static str>,
}

impl Family {
    pub fn parse(line: &'static str) -> Result<Self> {
        let mut words = line.split_whitespace();
        let name = words.next().unwrap_or_default();
        let mut family = Self {
            name,
            legal_in_block: false,
            compiles: true,
            shape: Shape::Direct,
            method: snake_case(name),
            stems: vec![name],
        };
        for word in words {
            match word.split_once('=').unwrap_or((word, "")) {
                ("block", _) => family.legal_in_block = true,
                ("now", _) => family.compiles = false,
                ("vector", _) => family.shape = Shape::Vector,
                ("matrix", _) => family.shape = Shape::Matrix,
                ("uniform", _) => family.shape = Shape::Uniform,
                ("param", _) => family.shape = Shape::Param,
                ("get", _) => family.shape = Shape::Get,
                ("gen", _) => family.shape = Shape::Gen,
                ("delete", _) => family.shape = Shape::Delete,
                ("adapt", _) => family.shape = Shape::Adapt,
                ("method", method) => family.method = method.to_owned(),
                ("also", stems) => family.stems.extend(stems.split(',')),
                _ => bail!("unknown word `{word}` in the line of {name}"),
            }
        }
        Ok(family)
    }

    /// Whether the family holds only one vendor's commands, since the core commands of that name are different.
    pub fn has_vendor(&self) -> bool {
        without_vendor(self.name).1.is_some()
    }

    /// What follows this family's stem in `command` (`3ubv` for `glColor3ubv`), if the command is a member.
    pub fn suffix<'a>(&self, command: &'a str) -> Option<&'a str> {
        let (bare, vendor) = without_vendor(command.strip_prefix("gl")?);
        let stems =
            self.stems.iter().map(|stem| without_vendor(stem)).filter(|(_, own)| own.is_none() || *own == vendor);
        stems.filter_map(|(stem, _)| bare.strip_prefix(stem)).find(|suffix| {
            let kind = suffix.trim_start_matches(['1', '2', '3', '4', 'x', 'N']).trim_end_matches('v');
            ["", "b", "ub", "s", "us", "i", "ui", "f", "d", "64"].contains(&kind)
        })
    }
}

fn without_vendor(name: &str) -> (&str, Option<&'static str>) {
    let split = |vendor| Some((name.strip_suffix(vendor)?, Some(vendor)));
    ["ARB", "ATI", "EXT"].into_iter().find_map(split).unwrap_or((name, None))
}

/// `TexImage2D` becomes `tex_image_2d`, and `Map1` becomes `map1`.
pub fn snake_case(name: &str) -> String {
    let (stem, dimensions) = match name.strip_suffix('D') {
        Some(rest) => (&rest[..rest.len() - 1], format!("_{}d", &rest[rest.len() - 1..])),
        None => (name, String::new()),
    };
    let words = stem.chars().flat_map(|c| c.is_uppercase().then_some('_').into_iter().chain(c.to_lowercase()));
    words.skip(1).collect::<String>() + &dimensions
}
