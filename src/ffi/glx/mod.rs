//! GLX 1.4, wholly on the client's side.

mod config;
mod context;
mod drawable;
mod font;
mod protocol;
mod query;
mod sgix;

pub use self::protocol::Dpy;
use super::export::Export;

pub static TABLES: [&[Export]; 7] = [
    config::EXPORTS,
    context::EXPORTS,
    drawable::EXPORTS,
    font::EXPORTS,
    query::EXPORTS,
    sgix::EXPORTS,
    query::unsupported::EXPORTS,
];
