//! Vertex array objects (ARB_vertex_array_object). The bound one's state is the client state itself, and goes back into
//! the object when another is bound.

use crate::context::Context;
use crate::gl::Command;
use crate::gl::enums::BufferTarget;
use crate::gl::fault::{GlError, InvalidOperation, require};
use crate::object::Object;
use crate::vertex::array::Arrays;
use crate::vertex::buffer::Buffer;

/// The arrays, and the element buffer.
pub type VertexArray = Object<(Arrays, Option<Object<Buffer>>)>;

impl Context {
    /// Reserves names for vertex array objects, which contexts do not share.
    #[doc(alias = "glGenVertexArrays")]
    pub fn gen_vertex_arrays(&mut self, count: u32) -> Result<Vec<u32>, GlError> {
        self.query(Command::GenVertexArrays, |gl| gl.vertex_arrays.generate(count))
    }

    /// Deletes vertex array objects, and unbinds them.
    #[doc(alias = "glDeleteVertexArrays")]
    pub fn delete_vertex_arrays(&mut self, names: &[u32]) {
        self.execute(Command::DeleteVertexArrays, |gl| {
            if names.contains(&gl.client.vertex_array) {
                gl.switch_vertex_array(0);
            }
            names.iter().filter(|&&name| name != 0).for_each(|&name| drop(gl.vertex_arrays.remove(name)));
            Ok(())
        });
    }

    /// Whether `name` is a vertex array object's.
    #[doc(alias = "glIsVertexArray")]
    pub fn is_vertex_array(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsVertexArray, |gl| Ok(name != 0 && gl.vertex_arrays.get(name).is_some()))
    }

    /// Binds a vertex array object whose name was reserved; or with 0, the default one.
    #[doc(alias = "glBindVertexArray")]
    pub fn bind_vertex_array(&mut self, name: u32) {
        self.execute(Command::BindVertexArray, |gl| {
            require(gl.has_vertex_array(name), InvalidOperation, "the name was not reserved")?;
            gl.switch_vertex_array(name);
            Ok(())
        });
    }

    pub(in crate::context) fn has_vertex_array(&self, name: u32) -> bool {
        name == 0 || self.vertex_arrays.is_in_use(name)
    }

    pub(in crate::context) fn switch_vertex_array(&mut self, name: u32) {
        let (client_unit, locked) = (self.client.arrays.client_unit, self.client.arrays.locked);
        // The bound object holds the initial state, which the first exchange takes out and the second leaves behind.
        for each in [std::mem::replace(&mut self.client.vertex_array, name), name] {
            let object = self.vertex_arrays.get(each).unwrap_or_else(|| Object::new(each, Default::default()));
            {
                let (arrays, elements) = &mut *object.lock();
                std::mem::swap(arrays, &mut self.client.arrays);
                std::mem::swap(elements, &mut self.client.buffers[BufferTarget::ElementArray as usize]);
            }
            self.vertex_arrays.insert(each, object);
        }
        (self.client.arrays.client_unit, self.client.arrays.locked) = (client_unit, locked);
    }
}
