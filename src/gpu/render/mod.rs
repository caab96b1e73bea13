//! Encodes a batch of draws as render passes.

mod bound_target;
mod pass_encoder;
mod queries;
mod renderer;
mod streams;
mod texture_groups;

pub use self::renderer::Renderer;
