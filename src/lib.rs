//! OpenGL up to 2.1, `glBegin` and `glEnd` included, on [wgpu]: Vulkan, Metal and DX12, in a window or headless.
//!
//! Everything starts from a [`Context`], whose methods are GL's commands. There are four ways to get one:
//!
//! - [`Context::headless`], and then [`Context::picture`] for the pixels;
//! - `window::Window`, with the default feature `window`;
//! - [`ContextBuilder::build_in_window`], in a window of your own;
//! - [`ContextBuilder::device`] and [`Context::draw_into`], inside another wgpu program.
//!
//! [`glu`] has what old code takes from GLU and GLUT.
//!
//! Section and table numbers in these pages are those of the OpenGL 1.5 specification; for shaders, of 2.1.

// Parts of the implementation serve only the C library. A build with every feature still finds what is dead.
#![cfg_attr(not(all(feature = "capi", feature = "window", target_os = "linux")), allow(dead_code))]

#[macro_use]
mod gl;

mod arb;
mod batch;
mod cache;
mod context;
mod draw;
mod error;
#[cfg(feature = "capi")]
mod events;
#[cfg(feature = "capi")]
mod ffi;
mod font;
mod geometry;
mod glsl;
pub mod glu;
mod gpu;
mod list;
mod object;
mod picture;
mod pixel;
mod settings;
mod shader;
mod stage;
mod state;
mod texel;
mod texture;
mod vertex;
#[cfg(feature = "window")]
pub mod window;

pub use wgpu;

#[cfg(fuzzing)]
pub use self::arb::check_program;
pub use self::batch::Statistics;
pub use self::context::{
    Block, Context, ContextBuilder, Data, DataMut, DebugCallback, DebugMessage, Rendered, SIZE_BGRA, StateVariable,
};
pub use self::error::Error;
pub use self::gl::component::{Component, Scaled};
pub use self::gl::enums::*;
pub use self::gl::fault::GlError;
pub use self::gl::params::{
    FogParam, LightModelParam, LightParam, LightQuery, MaterialParam, MaterialQuery, PixelStoreParam,
    PixelTransferParam, PointParam, TexEnvParam, TexEnvQuery, TexGenParam, TexGenQuery, TexParam, TexQuery,
};
pub use self::gl::value::Value;
pub use self::glsl::ActiveVariable;
#[cfg(fuzzing)]
pub use self::glsl::check_shaders;
pub use self::picture::{Difference, Picture, Tolerance};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
