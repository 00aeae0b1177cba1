//! The vertices that cells list. Any other may hold anything, and changes no answer.

use std::borrow::Cow;

use laguerre_exact_core::{Cells, Defect, Xyz};

use super::{Coordinates, FloatMesh, MeshError};

/// Whether some cell lists each of so many vertices.
pub(super) fn used(cells: &Cells, count: usize) -> Vec<bool> {
    let mut used = vec![false; count];
    for vertex in cells.corners().iter().filter(|vertex| vertex.index() < count) {
        used[vertex.index()] = true;
    }
    used
}

/// Those of the `points` that are used.
pub(super) fn only_used<P: Copy>(points: &[P], used: &[bool]) -> Vec<P> {
    points.iter().zip(used).filter(|(_, used)| **used).map(|(point, _)| *point).collect()
}

impl FloatMesh {
    pub(super) fn used_coordinates(&self) -> Cow<'_, Coordinates> {
        let used = used(&self.cells, self.coordinates.len());
        if !used.contains(&false) {
            return Cow::Borrowed(&self.coordinates);
        }
        Cow::Owned(match &self.coordinates {
            Coordinates::Cartesian(points) => Coordinates::Cartesian(only_used(points, &used)),
            Coordinates::Degrees(points) => Coordinates::Degrees(only_used(points, &used)),
            Coordinates::Radians(points) => Coordinates::Radians(only_used(points, &used)),
            Coordinates::Planar(points) => Coordinates::Planar(only_used(points, &used)),
        })
    }
}

impl Coordinates {
    /// Like [`Self::units`], but a vertex with no direction gets the north pole unless a cell lists it.
    pub(super) fn units_under(&self, cells: &Cells) -> Result<Vec<Xyz>, MeshError> {
        self.units().or_else(|_| {
            let unit = |(vertex, used): (usize, bool)| match self.checked_unit(vertex) {
                Err(_) if !used => Ok(Xyz([0.0, 0.0, 1.0])),
                found => found,
            };
            used(cells, self.len()).into_iter().enumerate().map(unit).collect()
        })
    }
}

/// Every vertex that a cell lists is one of so many.
pub(super) fn check_vertices_exist(cells: &Cells, count: usize) -> Result<(), Defect> {
    for cell in cells.ids() {
        if let Some(&vertex) = cells[cell].iter().find(|vertex| vertex.index() >= count) {
            return Err(Defect::UnknownVertex(cell, vertex));
        }
    }
    Ok(())
}
