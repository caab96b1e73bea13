//! Tests of the Rust API. Expected values come from the OpenGL 2.1 specification. All need a device.

mod arrays;
mod batching;
mod begin_end;
mod canvas;
mod color_index;
mod contexts;
mod damage;
mod debug;
mod depth;
mod device_meshes;
mod feedback;
mod fetched_arrays;
mod formats;
mod fragments;
mod framebuffers;
mod lists;
mod multisample;
mod objects;
mod ordering;
mod outlines;
mod pixels;
mod primitives;
mod programs;
mod queries;
mod rasterization;
mod shader_objects;
mod shaders;
mod sharing;
mod stale_arrays;
mod state;
mod textures;
mod vendors;
mod vertex_pipeline;
mod view;

use glbegin::Mode;
