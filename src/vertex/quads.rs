//! Expands points, lines, and polygons that are not simply filled, to lists of quads. Nothing here depends on the
//! matrices, so a list stays valid as long as its geometry does.

use glam::Vec3A;

use super::assembly::Polygon;
use super::{Class, Geometry, Run};
use crate::gl::attribute::Attribute;
use crate::gpu::ScreenQuad;
use crate::gpu::key::PrimitiveKinds;

/// Which quads a polygon needs. The device finds the polygon's facing, and hides the quads of the other side.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outline {
    pub has_edges: bool,
    pub has_fills: bool,
    /// Whether no side that shows is drawn as lines or points.
    pub is_all_filled: bool,
    /// How many of the user's clip planes give new edges.
    pub planes: u8,
    /// Whether the way that a polygon faces matters.
    pub is_sided: bool,
}

/// Which quads to make.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExpansionPlan {
    Points,
    Segments,
    /// The flag is the edge flag for vertices that have none of their own.
    Outlines(Outline, bool),
}

impl ExpansionPlan {
    #[inline]
    pub fn new(class: Class, outline: Outline, edge_flag: bool) -> Self {
        match class {
            Class::Points => Self::Points,
            Class::Lines => Self::Segments,
            Class::Polygons => Self::Outlines(outline, edge_flag),
        }
    }

    #[inline]
    pub fn kinds(self) -> PrimitiveKinds {
        match self {
            Self::Points => PrimitiveKinds::HAS_POINTS,
            Self::Segments => PrimitiveKinds::HAS_SEGMENTS,
            Self::Outlines(..) => PrimitiveKinds::HAS_OUTLINES,
        }
    }

    /// The most quads for each vertex of a run.
    pub fn most_quads(self) -> usize {
        let Self::Outlines(Outline { has_edges, has_fills, planes, .. }, _) = self else { return 1 };
        3 * usize::from(has_edges) + usize::from(has_fills) + usize::from(planes)
    }
}

impl Geometry<'_> {
    /// Visits each quad in order, with whether the line stipple starts afresh there. `base` is added to each vertex.
    #[inline]
    pub fn for_each_quad(&self, plan: ExpansionPlan, size: f32, base: u32, mut visit: impl FnMut(ScreenQuad, bool)) {
        let numbered = |number| base + self.vertex(number);
        for run in self.runs {
            match plan {
                ExpansionPlan::Points => {
                    (run.first..run.first + run.count).for_each(|at| visit(ScreenQuad::point(numbered(at), size), true))
                }
                ExpansionPlan::Segments => run
                    .segments()
                    .for_each(|(ends, restarts)| visit(ScreenQuad::segment(ends.map(numbered), size), restarts)),
                ExpansionPlan::Outlines(outline, edge_flag) => {
                    run.polygons().for_each(|polygon| self.outline(run, &polygon, outline, edge_flag, base, &mut visit))
                }
            }
        }
    }

    #[inline]
    fn outline(
        &self,
        run: &Run,
        polygon: &Polygon,
        outline: Outline,
        edge_flag: bool,
        base: u32,
        visit: &mut impl FnMut(ScreenQuad, bool),
    ) {
        let (count, hub) = (polygon.count, polygon.provoking as u32);
        let (flags, stride) = (self.layout.offset(Attribute::EDGE_FLAG), self.layout.stride());
        let vertex = |corner: u32| self.vertex(polygon.corner(corner));
        let is_boundary = |corner: u32| {
            let flag =
                flags.map_or(edge_flag, |offset| self.vectors[vertex(corner) as usize * stride + offset].x != 0.0);
            (flag || !run.has_edge_flags()) && !run.is_cut(corner as usize)
        };
        // The same triangles as a filled polygon's. Each edge that is the polygon's own has the corner that it starts
        // at.
        let triangles = (1..count - 1).map(|step| {
            let corners = [hub, (hub + step) % count, (hub + step + 1) % count];
            let is_outer = [step == 1, true, step + 2 == count];
            (corners.map(|corner| base + vertex(corner)), [0, 1, 2].map(|edge| is_outer[edge].then_some(corners[edge])))
        });

        for (vertices, edges) in triangles.clone().filter(|_| outline.has_fills) {
            visit(ScreenQuad::fill(vertices, edges.map(|edge| edge.is_some_and(is_boundary))), false);
        }
        let mut restarts = !run.is_cut(0);
        for corner in (0..count).filter(|&corner| outline.has_edges && is_boundary(corner)) {
            let ends = [vertex(corner), vertex(corner + 1)];
            let third = match outline.is_sided && count > 3 {
                true => self.widest_with(ends, [2, count / 2, count - 1].map(|step| vertex(corner + step))),
                false => vertex(corner + 2),
            };
            let vertices = [ends[0], ends[1], third].map(|vertex| base + vertex);
            visit(ScreenQuad::edge(vertices, base + vertex(hub)), std::mem::take(&mut restarts));
        }
        for plane in 0..outline.planes {
            for (vertices, edges) in triangles.clone() {
                let is_own = edges.map(|edge| edge.is_some_and(|corner| !run.is_cut(corner as usize)));
                visit(ScreenQuad::cut(vertices, is_own, plane.into()), std::mem::take(&mut restarts));
            }
        }
    }

    /// The candidate that makes the largest triangle with an edge. A vertex in line with the edge would give no facing.
    fn widest_with(&self, ends: [u32; 2], candidates: [u32; 3]) -> u32 {
        let at = |vertex: u32| Vec3A::from_vec4(self.vectors[vertex as usize * self.layout.stride()]);
        let area = |third| (at(ends[1]) - at(ends[0])).cross(at(third) - at(ends[0])).abs().max_element();
        candidates.into_iter().max_by(|&a, &b| area(a).total_cmp(&area(b))).unwrap_or(candidates[0])
    }
}
