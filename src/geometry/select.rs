//! Selection (section 5.2): which names were on the stack when something fell in the view volume.

use super::feedback::Bounded;
use super::{Sink, Vertex};

#[derive(Clone, Debug, Default)]
pub struct Selector {
    pub buffer: Bounded<u32>,
    pub is_set_up: bool,
    pub names: Vec<u32>,
    pub records: u32,
    /// The least and greatest depth hit since the name stack last changed.
    depths: Option<[f32; 2]>,
}

impl Selector {
    pub fn hit(&mut self, depth: f32) {
        let [least, greatest] = self.depths.unwrap_or([depth; 2]);
        self.depths = Some([least.min(depth), greatest.max(depth)]);
    }

    /// Writes a record if there has been a hit.
    pub fn record(&mut self) {
        if let Some(depths) = self.depths.take() {
            let [least, greatest] = depths.map(|depth| (f64::from(depth) * f64::from(u32::MAX)).round() as u32);
            self.buffer.write([self.names.len() as u32, least, greatest].into_iter().chain(self.names.iter().copied()));
            self.records += 1;
        }
    }
}

impl Sink for Selector {
    const ONLY_LOCATES: bool = true;

    fn point(&mut self, vertex: &Vertex) {
        self.hit(vertex.position.z);
    }

    fn line(&mut self, from: &Vertex, to: &Vertex) {
        self.point(from);
        self.point(to);
    }

    fn polygon(&mut self, corners: &[Vertex]) {
        corners.iter().for_each(|corner| self.point(corner));
    }
}
