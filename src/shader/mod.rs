//! What ARB programs and GLSL have in common: the GL state that they can read, and the outputs that they write.

mod binding;
mod outputs;

pub use self::binding::{Binding, Environment, LightProperty};
pub use self::outputs::{VertexOutputs, result};
