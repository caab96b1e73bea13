//! What the specifications refuse and other drivers allow. Programs count on these, so glbegin allows them too, unless it
//! is pedantic. None changes what a valid program does. docs/leniency.md shows this list.

use std::sync::atomic::{AtomicU64, Ordering};

macro_rules! leniencies {
    ($($name:ident: $what:literal, $who:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Leniency { $($name),* }

        /// What each leniency allows, and who else allows that.
        pub const DESCRIPTIONS: &[[&str; 2]] = &[$([$what, $who]),*];
    };
}

leniencies! {
    BackOfSingleBuffer: "`GL_BACK` names the only buffer of a single-buffered drawable", "Mesa";
    CopyFromSamples: "A copy or a read resolves a multisampled framebuffer object", "Mesa's `allow_multisampled_copyteximage`";
    DrawFromMappedBuffer: "A draw reads a buffer object that is mapped", "Mesa";
    DrawPastBuffer: "A draw passes the end of a buffer object. Indices there are dropped, and attributes are zero", "Mesa";
    UnsetArray: "An array that is enabled and has no pointer counts as disabled", "NVIDIA";
    SecondaryColorOfFour: "The array of secondary colours has four components", "Mesa";
    SamplersOnOneUnit: "A draw goes ahead though samplers of two types name one unit", "NVIDIA, AMD";
    WholeUniformArray: "An array of uniforms keeps its declared size and locations, though the code reads only its start", "Mesa's `disable_uniform_array_resize`";
    SpaceBeforeProgram: "White space comes before the `!!` of an ARB program", "Mesa";
    NumberAsScalar: "An ARB program gives a bare number as a scalar operand", "Mesa, NVIDIA";

    StrayBytes: "GLSL: bytes that are not ASCII stand outside comments, or the last comment has no end", "NVIDIA, AMD";
    ContinuedWord: "GLSL: a backslash continues a line in the middle of a word", "Mesa";
    ExtraDirectiveTokens: "GLSL: words follow a directive's last operand", "Mesa's `allow_extra_pp_tokens`";
    RedefinedMacro: "GLSL: a macro is defined again as something else, or its name starts with `GL_`", "NVIDIA";
    MisplacedDirective: "GLSL: `#version` is late or repeated or says 100, or a `#pragma` is inside a function", "NVIDIA";
    EveryExtension: "GLSL: an extension is used with no `#extension`, or by ATI's name", "Mesa's `force_glsl_extensions_warn` and `alias_shader_extension`";
    Version120: "GLSL: a shader of 1.10 uses what 1.20 added, such as an `int` for a `float`", "Mesa's `allow_glsl_120_subset_in_110` and `allow_glsl_builtin_const_expression`";
    OlderRules: "GLSL: a shader of 1.20 does what only 1.10 allows, such as defining one structure inside another", "Mesa's `allow_glsl_embedded_structure_declarations`";
    LaterSyntax: "GLSL: `in` and `out` globals, initialisers in braces, swizzles of scalars, qualifiers in any order, `texture` and `trunc`", "NVIDIA, Mesa's `force_glsl_version`";
    PrecisionWords: "GLSL: OpenGL ES's precision statements and qualifiers, which mean nothing", "NVIDIA";
    ReservedName: "GLSL: a reserved word, such as `input`, `output` or `half`, is a name", "NVIDIA, AMD";
    CgWords: "GLSL: Cg's types (`half3`, `float4x4`), functions (`lerp`, `saturate`, `tex2D`), casts, `static` and `inline`", "NVIDIA";
    LooseNumber: "GLSL: `1f`, `1.0h`, or an integer past 32 bits", "NVIDIA, Mesa";
    LooseConversion: "GLSL: a vector stands for a shorter one, a scalar for a vector, or one scalar type for another", "NVIDIA, AMD";
    LooseOverload: "GLSL: a shader's own function leaves the built-in ones of its name visible, and a call takes the nearest match", "NVIDIA, AMD";
    LooseReturn: "GLSL: a result needs converting, or is missing", "NVIDIA, AMD";
    VaryingConst: "GLSL: a `const` takes a value that is not constant", "NVIDIA, Mesa's `force_glsl_extensions_warn`";
    Redeclaration: "GLSL: a variable, even a built-in one, is declared again", "NVIDIA, Mesa's `allow_glsl_builtin_variable_redeclaration`";
    WriteToReadOnly: "GLSL: an input is assigned to, which changes the shader's own copy; or a uniform, which is ignored", "NVIDIA, Mesa's `glsl_ignore_write_to_readonly_var`";
    UnsizedTexCoords: "GLSL: `gl_TexCoord` takes a variable index, though it has been given no length", "NVIDIA";
    VertexBias: "GLSL: a vertex shader's lookup has a bias", "Mesa's `allow_vertex_texture_bias`";
    UnmatchedVarying: "Linking: the stages qualify a varying differently, or no vertex shader writes one that is read", "NVIDIA, Mesa's `allow_glsl_cross_stage_interpolation_mismatch`";
    UnmatchedOutputs: "Linking: `gl_Position` is not written, or both `gl_FragColor` and `gl_FragData` are", "NVIDIA";
    FaultInDeadCode: "Linking: a mismatch or a recursion is only in code that never runs", "NVIDIA, Mesa's `do_dce_before_clip_cull_analysis`";

    UnknownAttribute: "GLX, EGL, WGL: an attribute list has an attribute that is not known", "Mesa, NVIDIA";
    NoDrawable: "GLX: a context is made current with no drawable", "Mesa";
    DestroyPlainWindow: "GLX: `glXDestroyWindow` is given what is no GLX window", "Mesa's `allow_invalid_glx_destroy_window`";
    ConfigForEs: "EGL: a configuration is asked for by a bit of OpenGL ES, and used for OpenGL", "Mesa, NVIDIA";
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Strictness {
    #[default]
    Lenient,
    Pedantic,
}

impl Strictness {
    pub fn pedantic_if(is_pedantic: bool) -> Self {
        if is_pedantic { Self::Pedantic } else { Self::Lenient }
    }

    /// Whether to let pass something that a program has just done. The log is told of the first of each kind.
    #[cold]
    pub fn allows(self, leniency: Leniency) -> bool {
        if self == Self::Lenient {
            leniency.log_first_use();
        }
        self == Self::Lenient
    }
}

impl Leniency {
    pub fn log_first_use(self) {
        static LOGGED: AtomicU64 = AtomicU64::new(0);
        const { assert!(DESCRIPTIONS.len() <= 64) };
        let bit = 1 << self as u32;
        if LOGGED.fetch_or(bit, Ordering::Relaxed) & bit == 0 {
            log::warn!("allowed, against the specification: {}", DESCRIPTIONS[self as usize][0]);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_shows_the_list() {
        let table = String::from_iter(super::DESCRIPTIONS.iter().map(|[what, who]| format!("| {what} | {who} |\n")));
        assert!(include_str!("../../docs/leniency.md").contains(&table), "docs/leniency.md should have:\n{table}");
    }
}
