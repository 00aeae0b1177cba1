//! Gathers the polygons of a file that may also hold points, lines and elements of higher order.

use laguerre_exact_core::Cells;

use crate::error::{Cause, Error, Result};
use crate::limits;
use crate::mesh::CellsBuilder;
use crate::placement::{self, Reading};
use crate::{Format, MeshFile};

#[derive(Default)]
pub(crate) struct Elements {
    points: Vec<[f64; 3]>,
    cells: CellsBuilder,
    /// The number of points and lines.
    pub(crate) passed_over: usize,
    has_side_nodes: bool,
    pub(crate) notes: Vec<String>,
}

pub(crate) fn solids() -> Error {
    Cause::NoCells.error("the mesh holds solids, not polygons; save its surface alone")
}

impl Elements {
    pub(crate) fn vertices(&self) -> usize {
        self.points.len()
    }

    pub(crate) fn position(&self, vertex: usize) -> [f64; 3] {
        self.points[vertex]
    }

    pub(crate) fn has_polygons(&self) -> bool {
        self.cells.current().index() > 0
    }

    pub(crate) fn vertex(&mut self, point: [f64; 3]) -> Result<()> {
        limits::VERTICES.check(self.points.len() + 1)?;
        limits::push(&mut self.points, point)
    }

    pub(crate) fn polygon(&mut self, corners: impl IntoIterator<Item = usize>) -> Result<()> {
        corners.into_iter().try_for_each(|it| self.cells.corner(it, self.points.len()))?;
        self.cells.close()
    }

    /// An element that lists its corners, then `order - 1` nodes along each side in turn, and
    /// then any nodes inside it. It must have at least `corners * order` nodes.
    pub(crate) fn of_order(&mut self, nodes: &[usize], corners: usize, order: usize) -> Result<()> {
        self.has_side_nodes |= order > 1;
        let side = |corner| &nodes[corners + corner * (order - 1)..][..order - 1];
        let from = |corner: usize| std::iter::once(&nodes[corner]).chain(side(corner));
        self.polygon((0..corners).flat_map(from).copied())
    }

    /// Drops the polygons whose positions `choose` lists, ascending. Returns their number.
    pub(crate) fn drop_cells(
        &mut self,
        choose: impl FnOnce(&Cells) -> Result<Vec<usize>>,
    ) -> Result<usize> {
        let cells = std::mem::take(&mut self.cells).finish();
        let dropped = choose(&cells)?;
        for (position, ring) in cells.iter().enumerate() {
            if dropped.binary_search(&position).is_err() {
                self.polygon(ring.iter().map(|vertex| vertex.index()))?;
            }
        }
        Ok(dropped.len())
    }

    pub(crate) fn finish(mut self, format: Format, reading: Reading) -> Result<MeshFile> {
        let cells = self.cells.finish();
        if self.passed_over > 0 {
            if cells.is_empty() {
                return Err(Cause::NoCells.error("the file has no cells, only points or lines"));
            }
            self.notes.push(match self.passed_over {
                1 => "passed over 1 point or line".into(),
                count => format!("passed over {count} points or lines"),
            });
        }
        if self.has_side_nodes {
            self.notes.push("read the side nodes of higher-order elements as vertices".into());
        }
        let mesh = placement::mesh(self.points, cells, reading, &mut self.notes)?;
        MeshFile::new(mesh, format, self.notes)
    }
}
