//! The versions that a context can show itself as, and the extensions that go with each.

use std::fmt;

use super::constants::EXTENSION_NAMES;

/// The major number and the minor one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub [u8; 2]);

impl Default for Version {
    fn default() -> Self {
        Self([2, 1])
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0[0], self.0[1])
    }
}

impl Version {
    pub fn shading_language(self) -> Option<&'static str> {
        match self.0 {
            [2, 0] => Some("1.10"),
            [2, _] => Some("1.20"),
            _ => None,
        }
    }

    /// As many names as fit in `length` bytes, those that the oldest games look for first. `hidden` lists others.
    pub fn extensions(self, length: usize, hidden: &str) -> String {
        const OLDEST: [&str; 4] = [
            "GL_ARB_multitexture",
            "GL_EXT_compiled_vertex_array",
            "GL_EXT_texture_env_add",
            "GL_EXT_texture_compression_s3tc",
        ];
        let shown = EXTENSION_NAMES.iter().filter(|&&(_, since)| since <= self.0);
        let mut names = Vec::from_iter(shown.map(|(name, _)| *name));
        names.retain(|name| !extension_names(hidden).any(|given| is_extension(name, given)));
        names.sort_by_key(|name| OLDEST.iter().position(|old| old == name).unwrap_or(OLDEST.len()));
        let mut text = String::new();
        for name in names {
            // Each is followed by a space, since some programs search for the name with one.
            if text.len() + name.len() < length {
                text.extend([name, " "]);
            }
        }
        text
    }
}

/// The names in a list of extensions that a user has written.
pub fn extension_names(list: &str) -> impl Iterator<Item = &str> {
    list.split([',', ' ']).filter(|name| !name.is_empty())
}

/// Whether a user means this extension, in any case and with or without `GL_`.
pub fn is_extension(name: &str, given: &str) -> bool {
    name.eq_ignore_ascii_case(given) || name.trim_start_matches("GL_").eq_ignore_ascii_case(given)
}
