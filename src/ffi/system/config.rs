//! The framebuffer configurations that are offered, and choosing among them.

use super::attributes::value_of;
use super::report::{refuse, refuse_context};
use crate::context::Config;
use crate::gl::leniency::Leniency;

pub const COUNT: usize = 24;
/// The greatest swap interval.
pub const MOST_INTERVAL: i32 = 60;

/// Configuration `index`, of [`COUNT`]. The first suits nearly any program. All have an accumulation buffer and
/// are sRGB-capable, since neither costs anything until it is used.
pub fn get(index: usize) -> Config {
    Config {
        double_buffered: index & 1 == 0,
        alpha: index & 2 == 0,
        depth: index / 4 % 3 < 2,
        stencil: (index / 4).is_multiple_of(3),
        multisample: index >= 12,
        accum: true,
        srgb_capable: true,
        ..Config::default()
    }
}

/// Each configuration with its index.
pub fn all() -> impl Iterator<Item = (usize, Config)> + Clone {
    (0..COUNT).map(|index| (index, get(index)))
}

pub fn bits(present: bool, bits: i32) -> i32 {
    if present { bits } else { 0 }
}

/// How a wanted value is held against a configuration's.
#[derive(Clone, Copy)]
pub enum Rule {
    Exactly,
    AtLeast,
    /// Like `AtLeast`, but 24 bits of depth do for 32, which programs ask for because Mesa's software drivers have them.
    Depth,
    HasBits,
    Ignored,
}

/// The configurations that meet every wish, leanest first, which is the order of GLX's and EGL's sorting rules when
/// each buffer comes in one size. `attribute` gives a configuration's value and its rule; -1 means "don't care".
pub fn choose(
    offered: impl Iterator<Item = (usize, Config)>,
    wishes: &[(i32, i32)],
    attribute: impl Fn(usize, i32) -> Option<(i32, Rule)>,
) -> Vec<usize> {
    let meets = |index, &(name, _): &(i32, i32)| match (value_of(wishes, name), attribute(index, name)) {
        (None | Some(-1), _) | (_, Some((_, Rule::Ignored))) => true,
        (Some(wanted), Some((value, Rule::Exactly))) => value == wanted,
        (Some(wanted), Some((value, Rule::AtLeast))) => value >= wanted,
        (Some(wanted), Some((value, Rule::Depth))) => value >= wanted || value > 0 && wanted <= 32,
        (Some(wanted), Some((value, Rule::HasBits))) => value & wanted == wanted,
        (Some(_), None) => super::process::allows(Leniency::UnknownAttribute),
    };
    let mut chosen = Vec::from_iter(offered.filter(|&(index, _)| wishes.iter().all(|wish| meets(index, wish))));
    if chosen.is_empty() {
        let wishes = Vec::from_iter(wishes.iter().map(|(name, value)| format!("{name:#x} = {value:#x}")));
        refuse(format!("it asked for a visual or configuration that glbegin lacks, with {}", wishes.join(", ")));
    }
    chosen.sort_by_key(|(_, config)| {
        (config.alpha, config.double_buffered, config.multisample, config.depth, config.stencil)
    });
    chosen.into_iter().map(|(index, _)| index).collect()
}

/// Whether a context of this version can be made: any up to the one that is shown. A refusal is reported.
pub fn grants_version(major: i32, minor: i32) -> bool {
    let shown @ [shown_major, shown_minor] = super::process::version().0.map(i32::from);
    let is_granted = is_defined_version(major, minor) && [major, minor] <= shown;
    if !is_granted {
        refuse_context(format!(
            "it asked for OpenGL {major}.{minor}, and glbegin offers {shown_major}.{shown_minor} at most"
        ));
    }
    is_granted
}

/// Whether this version of OpenGL was ever defined.
pub fn is_defined_version(major: i32, minor: i32) -> bool {
    major >= 1 && (0..=[5, 1, 3].get(major as usize - 1).copied().unwrap_or(i32::MAX)).contains(&minor)
}
