//! Adapters that only convert each argument.

/// An adapter that calls the method of its own name, with each argument converted by `arg` or by the function named.
/// A check of the arguments together may come first.
macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty $(as $convert:ident)?),*) $(after $check:expr)?;)*) => {$(
        pub unsafe fn $name(gl: &mut Session, $($argument: $type),*) -> Outcome {
            $($check?;)?
            answer(gl.$name($(forward!(@convert $argument $($convert)?)),*))
        }
    )*};
    (@convert $argument:ident) => { arg($argument)? };
    (@convert $argument:ident $convert:ident) => { $convert($argument)? };
}
pub(super) use forward;

pub unsafe fn source<'a, T>(pointer: *const T) -> crate::gl::fault::Outcome<crate::Data<'a>> {
    Ok(crate::ffi::convert::data(pointer))
}

pub unsafe fn sink<'a, T>(pointer: *mut T) -> crate::gl::fault::Outcome<crate::DataMut<'a>> {
    Ok(crate::ffi::convert::data_mut(pointer))
}
