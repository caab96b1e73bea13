//! The words that are not names (section 3.6).

use crate::gl::leniency::Leniency::{CgWords, PrecisionWords, ReservedName};
use crate::glsl::Dialect;
use crate::glsl::types::Type;

pub fn is_type(word: &str, dialect: Dialect) -> bool {
    Type::named(word, dialect).is_some()
}

/// Whether the word qualifies a variable. Some of these are also names, to a lenient compiler.
pub fn is_qualifier(word: &str, dialect: Dialect) -> bool {
    match word {
        "const" | "attribute" | "uniform" | "varying" => true,
        "invariant" => dialect.has_120(),
        "centroid" => dialect.has_120() || dialect.has_shader4(),
        "flat" | "noperspective" => dialect.has_shader4(),
        _ => is_meaningless(word, dialect),
    }
}

/// Whether the word is a qualifier of another language, which is passed over.
pub fn is_meaningless(word: &str, dialect: Dialect) -> bool {
    match word {
        "lowp" | "mediump" | "highp" => dialect.allows(PrecisionWords),
        "static" | "inline" => dialect.allows(CgWords),
        _ => false,
    }
}

/// All but the names of types.
#[rustfmt::skip]
pub fn is_keyword(word: &str, dialect: Dialect) -> bool {
    (is_qualifier(word, dialect) || is_reserved(word, dialect)) && !dialect.allows(ReservedName) || matches!(
        word,
        "break" | "continue" | "do" | "for" | "while" | "if" | "else" | "in" | "out" | "inout" | "true" | "false"
            | "discard" | "return" | "struct" | "const" | "attribute" | "uniform" | "varying"
    )
}

/// Words and operators that have no meaning yet.
#[rustfmt::skip]
pub fn is_reserved(text: &str, dialect: Dialect) -> bool {
    match text {
        "lowp" | "mediump" | "highp" | "precision" => dialect.has_120(),
        "sampler2DRect" | "sampler2DRectShadow" => !is_type(text, dialect),
        "asm" | "class" | "union" | "enum" | "typedef" | "template" | "this" | "packed" | "goto" | "switch" | "default"
            | "inline" | "noinline" | "volatile" | "public" | "static" | "extern" | "external" | "interface" | "long"
            | "short" | "double" | "half" | "fixed" | "unsigned" | "input" | "output" | "hvec2" | "hvec3" | "hvec4"
            | "dvec2" | "dvec3" | "dvec4" | "fvec2" | "fvec3" | "fvec4" | "sampler3DRect" | "sizeof" | "cast"
            | "namespace" | "using" => true,
        "%" | "%=" | "~" | "<<" | ">>" | "<<=" | ">>=" | "&" | "&=" | "|" | "|=" | "^" | "^=" => !dialect.has_shader4(),
        _ => false,
    }
}
