//! What stands for a value of the original shader while its copy is written.

use std::rc::Rc;

use wgpu::naga::{Expression, Handle, Type};

use super::known::Known;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Known(Known),
    /// An expression of the copy.
    Computed(Handle<Expression>),
    /// A structure or an array, which is put together only where it is needed whole. A pointer to a local structure is
    /// one to each of its members.
    Parts(Handle<Type>, Rc<[Value]>),
    /// To a variable of this invocation, or to the part of it that some indices lead to.
    Pointer(Handle<Expression>, Vec<Index>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Index {
    Known(u32),
    Computed(Handle<Expression>),
}
