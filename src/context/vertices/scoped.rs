//! A block as a scope, in which an illegal command does not compile.

use crate::context::Context;
use crate::gl::component::Component;
use crate::gl::enums::{Face, Mode, TextureUnit};
use crate::gl::params::MaterialParam;

/// An open block. It has just the commands that are legal between `glBegin` and `glEnd`.
#[derive(Debug)]
pub struct Block<'a>(&'a mut Context);

impl Context {
    /// Opens a block, lets `fill` add its vertices, and closes it.
    ///
    /// ```
    /// # use glbegin::{Context, Mode};
    /// # let mut gl = Context::headless(8, 8)?;
    /// gl.draw(Mode::Lines, |block| {
    ///     block.color([1.0, 1.0, 0.0]);
    ///     block.vertex([-1.0, 0.0]);
    ///     block.vertex([1.0, 0.0]);
    /// });
    /// # assert_eq!(gl.get_error(), None);
    /// # Ok::<(), glbegin::Error>(())
    /// ```
    ///
    /// A command that GL would refuse there is not a method of [`Block`]:
    ///
    /// ```compile_fail,E0599
    /// # use glbegin::{Context, Mode};
    /// # let mut gl = Context::headless(8, 8).unwrap();
    /// gl.draw(Mode::Lines, |block| block.line_width(2.0));
    /// ```
    pub fn draw<T>(&mut self, mode: Mode, fill: impl FnOnce(&mut Block) -> T) -> T {
        self.begin(mode);
        fill(&mut Block(self))
    }
}

impl Drop for Block<'_> {
    fn drop(&mut self) {
        self.0.end();
    }
}

macro_rules! legal_in_a_block {
    ($($name:ident [$($generics:tt)*] ($($argument:ident: $type:ty),*);)*) => {
        impl Block<'_> {$(
            #[doc = concat!("See [`Context::", stringify!($name), "`].")]
            #[inline]
            pub fn $name<$($generics)*>(&mut self, $($argument: $type),*) {
                self.0.$name($($argument),*);
            }
        )*}
    };
}

legal_in_a_block! {
    vertex[T: Component, const N: usize](position: [T; N]);
    color[T: Component, const N: usize](color: [T; N]);
    secondary_color[T: Component](color: [T; 3]);
    index[](index: f32);
    normal[T: Component](normal: [T; 3]);
    fog_coord[](coord: f32);
    tex_coord[T: Component, const N: usize](coord: [T; N]);
    multi_tex_coord[T: Component, const N: usize](unit: TextureUnit, coord: [T; N]);
    vertex_attrib[T: Component, const N: usize](index: u32, value: [T; N]);
    vertex_attrib_normalized[T: Component](index: u32, value: [T; 4]);
    edge_flag[](boundary: bool);
    material[](face: Face, param: MaterialParam);
    eval_coord[T: Component, const N: usize](parameters: [T; N]);
    eval_point1[](i: i32);
    eval_point2[](i: i32, j: i32);
    array_element[](element: u32);
    call_list[](name: u32);
    call_lists[T: Copy + Into<u32>](offsets: &[T]);
}
