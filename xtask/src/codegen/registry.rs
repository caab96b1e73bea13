//! The parts of the Khronos registry, `gl.xml`, that the generator uses.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail};
use roxmltree::{Document, Node};

/// The newest version of OpenGL that is implemented.
const VERSION: &str = "2.1";

/// What programs use with our extensions, though the registry lists it elsewhere.
const OMITTED: &[&str] = &[
    "glColorSubTableEXT",
    "GL_COLOR_TABLE_FORMAT",
    "GL_COLOR_TABLE_WIDTH",
    "GL_COLOR_TABLE_RED_SIZE",
    "GL_COLOR_TABLE_GREEN_SIZE",
    "GL_COLOR_TABLE_BLUE_SIZE",
    "GL_COLOR_TABLE_ALPHA_SIZE",
    "GL_COLOR_TABLE_LUMINANCE_SIZE",
    "GL_COLOR_TABLE_INTENSITY_SIZE",
    "GL_CONTEXT_FLAGS",
    "GL_BUFFER_ACCESS_FLAGS",
    "GL_BUFFER_MAP_OFFSET",
    "GL_BUFFER_MAP_LENGTH",
    "GL_COMPRESSED_RED",
    "GL_COMPRESSED_RG",
    "GL_SAMPLER",
    // Programs call this without asking for ARB_texture_multisample.
    "glTexImage2DMultisample",
    "GL_TEXTURE_2D_MULTISAMPLE",
    "GL_TEXTURE_BINDING_2D_MULTISAMPLE",
];

/// What the registry lists with our extensions, though it needs another that we lack.
const EXCLUDED: &[&str] = &["glDrawElementsInstancedBaseVertex"];

/// Older registries list the commands for integer attributes with this extension, and not with EXT_gpu_shader4.
const INTEGER_ATTRIBUTES: &str = "GL_NV_vertex_program4";

pub struct Parameter {
    pub name: String,
    pub rust_type: String,
}

pub struct Signature {
    pub parameters: Vec<Parameter>,
    pub result: Option<String>,
}

pub struct Registry {
    /// The commands of OpenGL 1.0 to 2.1 and of our extensions.
    pub required: BTreeMap<String, Signature>,
    /// Later names for commands of our extensions, such as `glGenerateMipmap`.
    pub promoted: BTreeMap<String, Signature>,
    /// Every other command of any API.
    pub others: BTreeSet<String>,
    /// The constants of the required commands, without `GL_`.
    pub constants: BTreeMap<String, u32>,
}

impl Registry {
    pub fn parse(xml: &str, extensions: &[&str]) -> Result<Self> {
        let document = Document::parse(xml.trim_start_matches('\u{feff}'))?;
        let root = document.root_element();
        let versions = children(root, "feature")
            .filter(|node| node.attribute("api") == Some("gl") && node.attribute("number") <= Some(VERSION));
        let extensions = children(root, "extensions")
            .flat_map(|node| children(node, "extension"))
            .filter(|node| extensions.contains(&name(*node)) || name(*node) == INTEGER_ATTRIBUTES);
        let wanted: BTreeSet<&str> = versions
            .chain(extensions)
            .flat_map(|node| children(node, "require"))
            .filter(|node| node.attribute("api").is_none_or(|api| api == "gl"))
            .flat_map(|node| node.children())
            .map(name)
            .filter(|name| !EXCLUDED.contains(name))
            .chain(OMITTED.iter().copied())
            .collect();

        let mut constants = BTreeMap::new();
        for node in children(root, "enums").flat_map(|node| children(node, "enum")) {
            if wanted.contains(name(node)) {
                let text = node.attribute("value").context("a constant has no value")?;
                let value = text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u64::from_str_radix(hex, 16))?;
                // A constant wider than 32 bits is no enum.
                constants
                    .extend(value.try_into().map(|value| (name(node).trim_start_matches("GL_").to_owned(), value)));
            }
        }

        let commands: BTreeMap<&str, Node> = children(root, "commands")
            .flat_map(|node| children(node, "command"))
            .filter_map(|node| Some((declared_name(children(node, "proto").next()?), node)))
            .collect();
        let aliases: BTreeSet<&str> =
            wanted.iter().filter_map(|name| children(*commands.get(name)?, "alias").next()).map(name).collect();
        let mut registry =
            Self { required: BTreeMap::new(), promoted: BTreeMap::new(), others: BTreeSet::new(), constants };
        for (name, node) in commands {
            if wanted.contains(name) {
                registry.required.insert(name.to_owned(), signature(node)?);
            } else if aliases.contains(name) {
                registry.promoted.insert(name.to_owned(), signature(node)?);
            } else {
                registry.others.insert(name.to_owned());
            }
        }
        Ok(registry)
    }
}

fn children<'a, 'input>(node: Node<'a, 'input>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("name").unwrap_or_default()
}

fn declared_name<'a>(declaration: Node<'a, '_>) -> &'a str {
    children(declaration, "name").next().and_then(|node| node.text()).unwrap_or_default()
}

fn signature(command: Node) -> Result<Signature> {
    let parameters = children(command, "param")
        .map(|node| {
            let name = match declared_name(node) {
                keyword @ ("type" | "ref") => format!("r#{keyword}"),
                // A parameter of this name would hide the function that converts it.
                "param" => "value".to_owned(),
                name => name.to_lowercase(),
            };
            Ok(Parameter { name, rust_type: rust_type(node)? })
        })
        .collect::<Result<_>>()?;
    let result = rust_type(children(command, "proto").next().context("a command has no prototype")?)?;
    Ok(Signature { parameters, result: (result != "c_void").then_some(result) })
}

fn rust_type(declaration: Node) -> Result<String> {
    let text: String = declaration.children().filter(|n| !n.has_tag_name("name")).filter_map(|n| n.text()).collect();
    let base = match text.replace("const", "").trim_matches([' ', '*']) {
        "void" => "c_void",
        "GLbyte" => "i8",
        "GLubyte" | "GLboolean" | "GLchar" | "GLcharARB" => "u8",
        "GLint64" => "i64",
        "GLuint64" => "u64",
        "GLsync" => "usize",
        "GLDEBUGPROC" | "GLDEBUGPROCARB" => "adapt::DebugCallback",
        "GLshort" => "i16",
        "GLushort" => "u16",
        "GLint" | "GLsizei" => "i32",
        "GLuint" | "GLhandleARB" | "GLenum" | "GLbitfield" => "u32",
        "GLfloat" | "GLclampf" => "f32",
        "GLdouble" | "GLclampd" => "f64",
        "GLintptr" | "GLsizeiptr" | "GLintptrARB" | "GLsizeiptrARB" => "isize",
        other => bail!("no Rust type for `{other}`"),
    };
    let pointer = if text.contains("const") { "*const " } else { "*mut " };
    Ok(pointer.repeat(text.matches('*').count()) + base)
}
