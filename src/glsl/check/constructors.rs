//! Constructors (section 5.4).

use super::Checker;
use crate::gl::leniency::Leniency::LooseConversion;
use crate::glsl::ir::Operand;
use crate::glsl::log::Result;
use crate::glsl::types::{Scalar, Type};

fn float(number: f64) -> Operand {
    Operand::constant(Type::FLOAT, [number])
}

impl Checker {
    pub(super) fn construct(&mut self, mut ty: Type, arguments: Vec<Operand>) -> Result<Operand> {
        ensure!(ty != Type::Void && !ty.has_samplers(), "`{ty}` has no constructor");
        ensure!(!arguments.is_empty(), "the constructor of `{ty}` has no arguments");
        if ty.is_unsized() {
            ty = Type::array(ty.element().clone(), arguments.len())?;
        }
        let parts = match ty {
            Type::Vector(scalar, _) => self.pieces(&ty, scalar, arguments)?,
            Type::Matrix { columns, rows } => self.matrix_components([columns, rows], arguments)?,
            _ => {
                let count = ty.part_count();
                ensure!(arguments.len() == count, "`{ty}` takes {count} arguments, not {}", arguments.len());
                let parts =
                    arguments.into_iter().zip(ty.parts()).map(|(value, (part, _))| self.converted(value, &part));
                parts.collect::<Result<_>>()?
            }
        };
        Ok(self.builder.compose(&ty, parts))
    }

    /// Scalars and vectors with just the components that `ty` takes; or the only argument, if that is a scalar.
    fn pieces(&mut self, ty: &Type, scalar: Scalar, arguments: Vec<Operand>) -> Result<Vec<Operand>> {
        let (mut wanted, mut pieces) = (ty.size().components, Vec::new());
        for argument in &arguments {
            ensure!(
                wanted > 0 || self.dialect.allows(LooseConversion),
                "the constructor of `{ty}` has too many arguments"
            );
            let (from, vectors) = match argument.ty {
                Type::Vector(from, _) => (from, vec![argument.clone()]),
                Type::Matrix { columns, .. } => {
                    (Scalar::Float, (0..columns).map(|index| self.builder.part(argument, index)).collect())
                }
                ref other => refuse!("`{ty}` cannot be made of `{other}`"),
            };
            for vector in vectors {
                let taken = wanted.min(vector.ty.size().components);
                if taken > 0 {
                    let piece = self.builder.swizzle(vector, from, &[0, 1, 2, 3][..taken]);
                    pieces.push(self.builder.convert(piece, scalar));
                }
                wanted -= taken;
            }
        }
        let is_spread = matches!(arguments[..], [Operand { ty: Type::Vector(_, 1), .. }]);
        ensure!(wanted == 0 || is_spread, "the constructor of `{ty}` lacks {wanted} of its components");
        Ok(pieces)
    }

    /// The arguments as columns or as scalars, since WGSL takes no mixture.
    fn matrix_components(&mut self, [columns, rows]: [usize; 2], arguments: Vec<Operand>) -> Result<Vec<Operand>> {
        let ty = Type::Matrix { columns, rows };
        let cells = (0..columns * rows).map(|at| (at / rows, at % rows));
        if let Some(other) = arguments.iter().find(|each| matches!(each.ty, Type::Matrix { .. })) {
            self.require_120("making a matrix of a matrix")?;
            ensure!(arguments.len() == 1, "a matrix that is made of a matrix takes no other argument");
            let given = Vec::from_iter((0..other.ty.part_count()).map(|index| self.builder.part(other, index)));
            let cell = |(column, row): (usize, usize)| match given.get(column) {
                Some(vector) if row < vector.ty.part_count() => self.builder.part(vector, row),
                _ => float((column == row).into()),
            };
            return Ok(cells.map(cell).collect());
        }
        let pieces = self.pieces(&ty, Scalar::Float, arguments)?;
        Ok(match &pieces[..] {
            [only] if only.ty == Type::FLOAT => {
                cells.map(|(column, row)| if column == row { only.clone() } else { float(0.0) }).collect()
            }
            _ if pieces.iter().all(|piece| piece.ty.part_count() == rows) => pieces,
            _ => {
                let each = pieces.iter().flat_map(|piece| (0..piece.ty.size().components).map(move |at| (piece, at)));
                each.map(|(piece, at)| self.builder.swizzle(piece.clone(), Scalar::Float, &[at])).collect()
            }
        })
    }
}
