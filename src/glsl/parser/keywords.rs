//! The words that are not names (section 3.6).

use crate::glsl::Dialect;
use crate::glsl::types::Type;

pub fn is_type(word: &str, dialect: Dialect) -> bool {
    Type::named(word, dialect).is_some()
}

pub fn is_qualifier(word: &str, dialect: Dialect) -> bool {
    matches!(word, "const" | "attribute" | "uniform" | "varying")
        || dialect.is_120() && matches!(word, "invariant" | "centroid")
}

/// All but the names of types.
#[rustfmt::skip]
pub fn is_keyword(word: &str, dialect: Dialect) -> bool {
    is_qualifier(word, dialect) || is_reserved(word, dialect) || matches!(
        word,
        "break" | "continue" | "do" | "for" | "while" | "if" | "else" | "in" | "out" | "inout" | "true" | "false"
            | "discard" | "return" | "struct"
    )
}

/// Words and operators that have no meaning yet.
#[rustfmt::skip]
pub fn is_reserved(text: &str, dialect: Dialect) -> bool {
    match text {
        "lowp" | "mediump" | "highp" | "precision" => dialect.is_120(),
        "sampler2DRect" | "sampler2DRectShadow" => !is_type(text, dialect),
        "asm" | "class" | "union" | "enum" | "typedef" | "template" | "this" | "packed" | "goto" | "switch" | "default"
            | "inline" | "noinline" | "volatile" | "public" | "static" | "extern" | "external" | "interface" | "long"
            | "short" | "double" | "half" | "fixed" | "unsigned" | "input" | "output" | "hvec2" | "hvec3" | "hvec4"
            | "dvec2" | "dvec3" | "dvec4" | "fvec2" | "fvec3" | "fvec4" | "sampler3DRect" | "sizeof" | "cast"
            | "namespace" | "using" | "%" | "%=" | "~" | "<<" | ">>" | "<<=" | ">>=" | "&" | "&=" | "|" | "|=" | "^"
            | "^=" => true,
        _ => false,
    }
}
