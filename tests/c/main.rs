//! Tests of the C library and the command, as `cargo xtask dist` lays them out.

#![cfg(target_os = "linux")]

mod cache;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod exports;
mod glu;
mod harness;
mod headless;
mod packages;
mod programs;
mod settings;
mod status;
mod steady;
