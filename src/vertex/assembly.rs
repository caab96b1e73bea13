//! How the ten modes form primitives (section 2.6.1), and which vertex gives a flat one its colour (table 2.12).

use multiversion::multiversion;
use smallvec::SmallVec;

use crate::gl::enums::Mode;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Points,
    Lines,
    Polygons,
}

impl Class {
    #[inline]
    pub fn of(mode: Mode) -> Self {
        match mode {
            Mode::Points => Self::Points,
            Mode::Lines | Mode::LineStrip | Mode::LineLoop => Self::Lines,
            _ => Self::Polygons,
        }
    }
}

/// The vertices of one block, or of one chunk of a block that is too long to hold at once.
///
/// A later chunk starts with the vertices that it shares with the chunk before. For a loop, fan or polygon, those are
/// the block's first vertex and the latest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    pub mode: Mode,
    pub first: u32,
    pub count: u32,
    pub is_first_chunk: bool,
    pub is_last_chunk: bool,
    /// Whether lines and triangles follow the first-vertex convention of ARB_provoking_vertex.
    pub provokes_first: bool,
}

/// A polygon's vertices in their winding order.
pub struct Polygon {
    /// The first four corners. Any more follow on from the last.
    listed: [u32; 4],
    pub count: u32,
    /// Which corner gives a flat polygon its colour.
    pub provoking: usize,
}

impl Polygon {
    /// The vertex at a corner. `number` may be up to twice the count, and wraps round.
    #[inline]
    pub fn corner(&self, number: u32) -> u32 {
        let number = if number >= self.count { number - self.count } else { number };
        self.listed[number.min(3) as usize] + number.saturating_sub(3)
    }

    #[inline]
    pub fn corners(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.count).map(|number| self.corner(number))
    }
}

impl Run {
    pub fn whole(mode: Mode, first: u32, count: u32) -> Self {
        Self { mode, first, count, is_first_chunk: true, is_last_chunk: true, provokes_first: false }
    }

    /// How many whole primitives there are.
    #[inline]
    fn primitives(&self) -> u32 {
        let count = self.count;
        match self.mode {
            Mode::Points => count,
            Mode::Lines => count / 2,
            Mode::LineStrip => count.saturating_sub(1),
            Mode::LineLoop if count < 2 => 0,
            Mode::LineLoop => count - u32::from(!self.is_first_chunk) - u32::from(!self.is_last_chunk),
            Mode::Triangles => count / 3,
            Mode::TriangleStrip | Mode::TriangleFan => count.saturating_sub(2),
            Mode::Quads => count / 4,
            Mode::QuadStrip => (count / 2).saturating_sub(1),
            Mode::Polygon => u32::from(count >= 3),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.primitives() == 0
    }

    /// How many points, lines or triangles [`Self::append_indices`] lists.
    #[inline]
    fn listed_primitives(&self) -> u32 {
        if self.mode == Mode::Polygon { self.count.saturating_sub(2) } else { self.primitives() }
    }

    /// How many indices [`Self::append_indices`] appends.
    #[inline]
    pub fn index_count(&self) -> u64 {
        let each = match self.mode {
            Mode::Points => 1,
            Mode::Lines | Mode::LineStrip | Mode::LineLoop => 2,
            Mode::Quads | Mode::QuadStrip => 6,
            _ => 3,
        };
        each * u64::from(self.listed_primitives())
    }

    /// Like [`Self::append_indices`] for a run of `elements`, which name the vertices.
    #[inline]
    pub fn append_elements(&self, elements: &[u32], base: u32, indices: &mut Vec<u32>) {
        let start = indices.len();
        if self.mode == Mode::Triangles && !self.provokes_first {
            // Most indexed draws are triangles, which only need rotating to put the provoking vertex first.
            let corners = &elements[self.first as usize..][..self.count as usize / 3 * 3];
            indices.extend_from_slice(corners);
            rotate_triangles(base, &mut indices[start..]);
        } else {
            self.append_indices(0, indices);
            indices[start..].iter_mut().for_each(|index| *index = base + elements[*index as usize]);
        }
    }

    /// Appends a list of points, lines or triangles. A line keeps its direction. A triangle keeps its winding, and
    /// starts with its provoking vertex, since that is the one from which wgpu takes flat values.
    #[inline]
    pub fn append_indices(&self, base: u32, indices: &mut Vec<u32>) {
        let mut each = Each { indices, first: base + self.first, primitives: self.listed_primitives() };
        match self.mode {
            Mode::Points => each.append(|n| [n]),
            Mode::Lines | Mode::LineStrip | Mode::LineLoop => each.append(|n| self.segment(n)),
            Mode::Triangles if self.provokes_first => each.append(|n| [3 * n, 3 * n + 1, 3 * n + 2]),
            Mode::TriangleStrip if self.provokes_first => each.append(|n| [n, n + 1 + n % 2, n + 2 - n % 2]),
            Mode::TriangleFan if self.provokes_first => each.append(|n| [n + 1, n + 2, 0]),
            Mode::Triangles => each.append(|n| [3 * n + 2, 3 * n, 3 * n + 1]),
            Mode::TriangleStrip => each.append(|n| [n + 2, n + n % 2, n + 1 - n % 2]),
            Mode::TriangleFan => each.append(|n| [n + 2, 0, n + 1]),
            Mode::Quads => each.append(|n| [3, 0, 1, 3, 1, 2].map(|corner| 4 * n + corner)),
            Mode::QuadStrip => each.append(|n| [3, 2, 0, 3, 0, 1].map(|corner| 2 * n + corner)),
            Mode::Polygon => each.append(|n| [0, n + 1, n + 2]),
        }
    }

    /// The ends of a line mode's segment, counted from the run's first vertex.
    #[inline]
    fn segment(&self, n: u32) -> [u32; 2] {
        match self.mode {
            Mode::Lines => [2 * n, 2 * n + 1],
            Mode::LineLoop => {
                let from = n + u32::from(!self.is_first_chunk);
                [from, if from + 1 == self.count { 0 } else { from + 1 }]
            }
            _ => [n, n + 1],
        }
    }

    /// The segments of a line mode, each with whether the stipple starts afresh there (section 3.4.2).
    #[inline]
    pub fn segments(&self) -> impl Iterator<Item = ([u32; 2], bool)> {
        let restarts = |n| self.mode == Mode::Lines || n == 0 && self.is_first_chunk;
        (0..self.primitives()).map(move |n| (self.segment(n).map(|end| self.first + end), restarts(n)))
    }

    /// The polygons of a polygon mode. A fan from each one's provoking corner gives [`Self::append_indices`].
    pub fn polygons(&self) -> impl Iterator<Item = Polygon> {
        (0..self.primitives()).map(|n| {
            let last_or = |first: u32| if self.provokes_first { first as usize } else { 2 };
            let (listed, count, provoking) = match self.mode {
                Mode::Triangles => ([3 * n, 3 * n + 1, 3 * n + 2, 0], 3, last_or(0)),
                Mode::TriangleStrip => ([n + n % 2, n + 1 - n % 2, n + 2, 0], 3, last_or(n % 2)),
                Mode::TriangleFan => ([0, n + 1, n + 2, 0], 3, last_or(1)),
                Mode::Quads => ([4 * n, 4 * n + 1, 4 * n + 2, 4 * n + 3], 4, 3),
                Mode::QuadStrip => ([2 * n, 2 * n + 1, 2 * n + 3, 2 * n + 2], 4, 2),
                _ => ([0, 1, 2, 3], self.count, 0),
            };
            Polygon { listed: listed.map(|corner| self.first + corner), count, provoking }
        })
    }

    /// Whether edge flags apply (section 2.6.2).
    pub fn has_edge_flags(&self) -> bool {
        matches!(self.mode, Mode::Triangles | Mode::Quads | Mode::Polygon)
    }

    /// Whether the edge from this corner was made by cutting a long polygon into chunks.
    pub fn is_cut(&self, corner: usize) -> bool {
        self.mode == Mode::Polygon
            && (corner == 0 && !self.is_first_chunk || corner as u32 + 1 == self.count && !self.is_last_chunk)
    }

    /// The vertices that the next chunk starts with, if this chunk holds a multiple of 12.
    pub fn shared_with_next(&self) -> SmallVec<[u32; 2]> {
        let last = self.count - 1;
        match self.mode {
            Mode::Points | Mode::Lines | Mode::Triangles | Mode::Quads => SmallVec::new(),
            Mode::LineStrip => SmallVec::from_slice(&[last]),
            Mode::TriangleStrip | Mode::QuadStrip => SmallVec::from([last - 1, last]),
            Mode::LineLoop | Mode::TriangleFan | Mode::Polygon => SmallVec::from([0, last]),
        }
    }
}

#[multiversion(targets("x86_64+avx2", "x86+avx2"))]
fn rotate_triangles(base: u32, indices: &mut [u32]) {
    for triangle in indices.as_chunks_mut::<3>().0 {
        *triangle = [base + triangle[2], base + triangle[0], base + triangle[1]];
    }
}

struct Each<'a> {
    indices: &'a mut Vec<u32>,
    first: u32,
    primitives: u32,
}

impl Each<'_> {
    #[inline]
    fn append<const N: usize>(&mut self, primitive: impl Fn(u32) -> [u32; N]) {
        self.indices.extend((0..self.primitives).flat_map(|n| primitive(n).map(|index| self.first + index)));
    }
}

#[cfg(test)]
#[path = "../../tests/api/primitives.rs"]
mod spec;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::enums::GlEnum;

    fn by_the_spec(mode: Mode, count: u32) -> Vec<(Vec<u32>, u32)> {
        let narrow =
            |(corners, provoking): (Vec<usize>, usize)| (corners.iter().map(|&v| v as u32).collect(), provoking as u32);
        spec::primitives(mode, count as usize).into_iter().map(narrow).collect()
    }

    #[test]
    fn each_mode_with_0_to_9_vertices_gives_the_specs_primitives() {
        for (&mode, count) in Mode::ALL.iter().flat_map(|mode| (0..=9).map(move |count| (mode, count))) {
            let (run, expected) = (Run::whole(mode, 1, count), by_the_spec(mode, count));
            assert_eq!(run.is_empty(), expected.is_empty());
            let mut list = Vec::new();
            for (mut corners, provoking) in expected.clone() {
                if Class::of(mode) == Class::Polygons {
                    let start = corners.iter().position(|&v| v == provoking).unwrap();
                    corners.rotate_left(start);
                    corners = corners[1..].windows(2).flat_map(|pair| [provoking, pair[0], pair[1]]).collect();
                }
                list.extend(corners);
            }
            let mut indices = Vec::new();
            run.append_indices(0, &mut indices);
            assert_eq!(indices, list, "{mode:?} with {count} vertices");
            assert_eq!(run.index_count(), list.len() as u64);
            if Class::of(mode) == Class::Polygons {
                let polygons: Vec<_> = run
                    .polygons()
                    .map(|p| (Vec::from_iter(p.corners()), p.corners().nth(p.provoking).unwrap()))
                    .collect();
                assert_eq!(polygons, expected, "{mode:?} with {count} vertices");
            }
        }
    }
}
