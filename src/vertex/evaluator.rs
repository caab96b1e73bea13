//! Evaluators: polynomial maps from one or two parameters to vertex attributes (section 5.1).

use glam::Vec4;

use crate::gl::attribute::{Attribute, Attributes};
use crate::gl::enums::{Capability, GlEnum, MapTarget};
use crate::gl::limits::EVAL_ORDER;
use crate::state::{Switches, set_bits};

/// Maps of each dimension.
const KINDS: usize = 9;

#[derive(Clone, Debug)]
pub struct Map {
    /// In u and v. A 1D map has order 1 in v.
    pub order: [u32; 2],
    pub domain: [[f32; 2]; 2],
    /// With v running fastest.
    pub points: Vec<Vec4>,
}

impl MapTarget {
    pub(crate) fn dimensions(self) -> usize {
        1 + self as usize / KINDS
    }

    pub(crate) fn components(self) -> usize {
        [4, 1, 3, 1, 2, 3, 4, 3, 4][self as usize % KINDS]
    }

    fn attribute(self) -> Attribute {
        match self as usize % KINDS {
            0 => Attribute::COLOR,
            1 => Attribute::INDEX,
            2 => Attribute::NORMAL,
            3..=6 => Attribute::tex_coord(0),
            _ => Attribute::POSITION,
        }
    }
}

/// The point at `t` on a Bézier curve and the derivative there, by de Casteljau's steps.
fn curve(control: &[Vec4], t: f32) -> (Vec4, Vec4) {
    let mut points: smallvec::SmallVec<[Vec4; EVAL_ORDER as usize]> = control.into();
    let mut derivative = Vec4::ZERO;
    for count in (1..points.len()).rev() {
        derivative = (points[1] - points[0]) * (control.len() - 1) as f32;
        for index in 0..count {
            points[index] = points[index] * (1.0 - t) + points[index + 1] * t;
        }
    }
    (points[0], derivative)
}

impl Map {
    /// The value, and its derivatives in u and v.
    fn at(&self, parameters: [f32; 2]) -> [Vec4; 3] {
        let [[u1, u2], [v1, v2]] = self.domain;
        let (u, v) = ((parameters[0] - u1) / (u2 - u1), (parameters[1] - v1) / (v2 - v1));
        let mut points = [Vec4::ZERO; EVAL_ORDER as usize];
        let mut slopes = [Vec4::ZERO; EVAL_ORDER as usize];
        for (index, row) in self.points.chunks(self.order[1] as usize).enumerate() {
            (points[index], slopes[index]) = curve(row, v);
        }
        let rows = self.order[0] as usize;
        let (value, along_u) = curve(&points[..rows], u);
        [value, along_u / (u2 - u1), curve(&slopes[..rows], u).0 / (v2 - v1)]
    }
}

#[derive(Clone, Debug)]
pub struct Maps(pub Vec<Map>);

impl Default for Maps {
    fn default() -> Self {
        let initial = Attributes::default();
        let constant = |target: &MapTarget| Map {
            order: [1, 1],
            domain: [[0.0, 1.0]; 2],
            points: vec![initial[target.attribute()]],
        };
        Self(MapTarget::ALL.iter().map(constant).collect())
    }
}

impl Maps {
    /// Sets in `vertex` what the enabled maps give, and returns the position if one of them gives that.
    pub fn evaluate(
        &self,
        enabled: Switches,
        dimensions: usize,
        parameters: [f32; 2],
        vertex: &mut Attributes,
    ) -> Option<Vec4> {
        let first = if dimensions == 1 { Capability::Map1Color4 } else { Capability::Map2Color4 };
        let mut position = None;
        // Of the maps for one attribute, the one with the most components comes last, and wins.
        for kind in set_bits(enabled.run(first, KINDS)) {
            let target = MapTarget::ALL[(dimensions - 1) * KINDS + kind];
            let [value, along_u, along_v] = self.0[target as usize].at(parameters);
            let value = Vec4::select(
                Vec4::new(0.0, 1.0, 2.0, 3.0).cmplt(Vec4::splat(target.components() as f32)),
                value,
                Vec4::W,
            );
            vertex[target.attribute()] = value;
            if target.attribute() == Attribute::POSITION {
                position = Some(value);
                if dimensions == 2 && enabled.has(Capability::AutoNormal) {
                    // The derivative of xyz / w, but for a positive factor.
                    let [du, dv] = [along_u, along_v].map(|slope| (slope * value.w - value * slope.w).truncate());
                    vertex[Attribute::NORMAL] = du.cross(dv).normalize_or_zero().extend(1.0);
                }
            }
        }
        position
    }
}
