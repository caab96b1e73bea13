//! What bounds the compiler's time, memory and stack. A shader past any of these is refused with a log.

/// The size of all the source strings of a shader.
pub const SOURCE_BYTES: usize = 1 << 20;
pub const TOKEN_BYTES: usize = 1 << 15;
/// The API repeats it in the name of each uniform that has the member.
pub const MEMBER_NAME_BYTES: usize = 256;
/// The tokens of the source, and all that macros make on the way to the final ones. A long token counts once for each
/// 16 bytes.
pub const TOKENS: usize = 1 << 20;
/// The depth of macro calls in one another's arguments, and of the operators of one `#if`.
pub const MACRO_NESTING: usize = 64;
/// The depth of statements, parentheses and operators together.
pub const NESTING: usize = 100;
/// The depth of branches and loops. WGSL allows 127 braces, and a loop takes up to two.
pub const BRANCH_NESTING: usize = 60;
pub const ARRAY_LENGTH: usize = 1 << 14;
/// The scalars in one array or structure.
pub const COMPONENTS: usize = 1 << 16;
pub const STRUCT_NESTING: usize = 16;
/// The members of a structure, the parameters of a function, and the functions of one name.
pub const MEMBERS: usize = 250;
/// The operations of one shader. An array or a structure, and each operation on one, counts once for each four scalars.
pub const OPERATIONS: usize = 1 << 18;
/// The operations of one stage with every call inlined, as drivers will have it.
pub const INLINED_OPERATIONS: usize = 1 << 20;
/// The depth of calls, and of the branches and loops around them.
pub const CALL_NESTING: usize = 100;
/// What one vertex may take on the CPU, where a loop without end would hang the program.
pub const STEPS: usize = 1 << 20;
