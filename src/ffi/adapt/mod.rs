//! Converts the arguments of the commands that fit none of the generator's shapes.

mod images;
mod queries;
mod vertices;

pub use self::{images::*, queries::*, vertices::*};

/// An adapter that calls the method of its own name, with each argument converted by `arg` or by the function named.
macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty $(as $convert:ident)?),*);)*) => {$(
        pub unsafe fn $name(gl: &mut Session, $($argument: $type),*) -> Outcome {
            answer(gl.$name($(super::forward!(@convert $argument $($convert)?)),*))
        }
    )*};
    (@convert $argument:ident) => { arg($argument)? };
    (@convert $argument:ident $convert:ident) => { $convert($argument)? };
}
use forward;

unsafe fn source<'a, T>(pointer: *const T) -> crate::gl::fault::Outcome<crate::Data<'a>> {
    Ok(super::convert::data(pointer))
}

unsafe fn sink<'a, T>(pointer: *mut T) -> crate::gl::fault::Outcome<crate::DataMut<'a>> {
    Ok(super::convert::data_mut(pointer))
}
