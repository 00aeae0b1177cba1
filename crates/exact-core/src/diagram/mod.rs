//! The exact Laguerre diagram of given poles.

mod borders;
mod faces;
mod fan;
mod fine;
mod flat;
mod hull;
mod locate;
mod mixture;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use rayon::prelude::*;

pub use borders::Borders;
pub use fan::Fan;
use fine::FinePoles;
pub use mixture::mixture;

use crate::predicates::normal_through;
use crate::spatial::{gathered, inverse};
use crate::{CellId, Cells, Pole, Ray, Surface, Tessellation, Vector, VertexId, Xyz, par_map};

/// From this many poles on, pairs of doubles save time on the directions of corners and folds.
const MANY_POLES: usize = 1000;

/// The cells in which each pole `a` has the largest `a·x`.
///
/// Its corners are the faces of the poles' convex hull, so poles that share a face share one
/// corner. The same poles always give the same numbering.
///
/// ```
/// use laguerre_exact_core::{CellId, Diagram, Pole, Vector};
///
/// let octahedron = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1], [0, 0, 0]];
/// let poles = octahedron.map(|v| Pole::from(Vector::from(v)));
/// let diagram = Diagram::of(&poles).unwrap();
/// assert_eq!(diagram.vertex_count(), 8);
/// assert_eq!(diagram.empty_cells().collect::<Vec<_>>(), [CellId(6)]);
/// ```
#[derive(Clone, Debug)]
pub struct Diagram<'a> {
    poles: Cow<'a, [Pole]>,
    corners: Vec<[CellId; 3]>,
    midpoints: Vec<Ray>,
    cells: Cells,
    units: OnceLock<Vec<Xyz>>,
    surface: OnceLock<Option<Surface>>,
    /// Those of the regions with many edges.
    fans: OnceLock<BTreeMap<CellId, Fan>>,
}

/// The corners, the midpoints and the cells.
type Parts = (Vec<[CellId; 3]>, Vec<Ray>, Cells);

impl<'a> Diagram<'a> {
    /// The diagram, or `None` if there are not two different poles. Of equal poles, the first
    /// gets the cell.
    pub fn of(poles: &'a [Pole]) -> Option<Self> {
        Self::new(poles.into())
    }

    /// Like [`Self::of`], but the diagram may own its poles.
    pub fn new(poles: Cow<'a, [Pole]>) -> Option<Self> {
        let parts = parts_of_any_copy(&poles)?;
        let diagram = Self::from_parts(poles, parts);
        let copies = diagram.duplicates();
        if copies.iter().all(|&(copy, _)| diagram.cells[copy].is_empty()) {
            return Some(diagram);
        }
        // A later copy took a cell. Build again without the copies, and renumber.
        let is_first = |cell: &CellId| copies.binary_search_by_key(cell, |pair| pair.0).is_err();
        let kept: Vec<_> = diagram.cells.ids().filter(is_first).collect();
        let distinct: Vec<_> = kept.iter().map(|&cell| diagram.pole(cell).clone()).collect();
        let (mut corners, midpoints, compact) = parts_of_any_copy(&distinct)?;
        let list = |cell| kept.binary_search(&cell).map_or(&[][..], |it| &compact[CellId::new(it)]);
        let cells = diagram.cells.ids().map(|cell| list(cell).iter().copied()).collect();
        corners.iter_mut().flatten().for_each(|cell| *cell = kept[cell.index()]);
        Some(Self::from_parts(diagram.poles, (corners, midpoints, cells)))
    }

    fn from_parts(poles: Cow<'a, [Pole]>, (corners, midpoints, cells): Parts) -> Self {
        let (units, surface, fans) = Default::default();
        Self { poles, corners, midpoints, cells, units, surface, fans }
    }

    /// The diagram without its empty cells, and with the others in the order of their labels; and
    /// the labels of those. Vertices keep their numbers. Panics unless each pole has a label.
    pub fn compacted(self, labels: Vec<CellId>) -> (Self, Vec<CellId>) {
        assert_eq!(labels.len(), self.cells.len(), "each pole needs a label");
        if labels.is_sorted() && self.empty_cells().next().is_none() {
            return (self, labels);
        }
        let Self { poles, mut corners, midpoints, cells, .. } = self;
        let owning = labels.into_iter().zip(cells.ids()).filter(|it| !cells[it.1].is_empty());
        let mut order: Vec<_> = owning.collect();
        order.par_sort_unstable();
        let (labels, places): (_, Vec<_>) = order.iter().map(|it| (it.0, it.1.index())).unzip();
        let numbers = inverse(&places, cells.len(), CellId::new);
        corners.iter_mut().flatten().for_each(|cell| *cell = numbers[cell.index()]);
        let parts = (corners, midpoints, cells.selected(&places));
        (Self::from_parts(gathered(&poles, &places).into(), parts), labels)
    }

    /// The pole of each cell.
    pub fn poles(&self) -> &[Pole] {
        &self.poles
    }

    /// The pole of one cell.
    #[inline]
    pub fn pole(&self, cell: CellId) -> &Pole {
        &self.poles[cell.index()]
    }

    /// How the cells join; `None` if one is empty. It is worked out once.
    pub fn surface(&self) -> Option<&Surface> {
        let join = || Surface::new(self.cells.clone(), self.vertex_count()).ok();
        self.surface.get_or_init(join).as_ref()
    }

    /// The vertices as floats, each within the error of [`Vector::unit`]. They are worked out once.
    pub fn units(&self) -> &[Xyz] {
        self.units.get_or_init(|| self.units_by(self.fine_poles().as_ref()))
    }

    fn units_by(&self, fine: Option<&FinePoles>) -> Vec<Xyz> {
        let filtered = |vertex: VertexId| fine?.corner(*self.corners.get(vertex.index())?);
        let unit = |vertex| filtered(vertex).unwrap_or_else(|| self.vector(vertex).unit());
        VertexId::par_range(self.vertex_count()).map(unit).collect()
    }

    fn fine_poles(&self) -> Option<FinePoles> {
        (self.poles.len() >= MANY_POLES).then(|| FinePoles::of(&self.poles))
    }

    /// One list of vertices for each pole, anticlockwise; empty if the pole has no cell.
    pub fn cells(&self) -> &Cells {
        &self.cells
    }

    /// The poles that have no cell, ascending.
    pub fn empty_cells(&self) -> impl Iterator<Item = CellId> {
        self.cells.ids().filter(|&cell| self.cells[cell].is_empty())
    }

    /// Each pole that repeats an earlier one, ascending, with the first of its kind.
    pub fn duplicates(&self) -> Vec<(CellId, CellId)> {
        if self.empty_cells().next().is_none() {
            return Vec::new();
        }
        let reduced = par_map(&self.poles, Pole::reduced);
        let mut firsts = HashMap::new();
        let pairs = self.cells.ids().zip(&reduced).map(|(cell, pole)| {
            (cell, *firsts.entry((pole.numerator(), pole.denominator())).or_insert(cell))
        });
        pairs.filter(|(cell, first)| cell != first).collect()
    }

    /// The first vertices: those where three or more cells meet. Each is given by three of its
    /// cells, anticlockwise, and its direction is `(b - a) × (c - a)` in their poles.
    pub fn corners(&self) -> &[[CellId; 3]] {
        &self.corners
    }

    /// The remaining vertices, which cut the long edges of lunes and hemispheres into arcs.
    pub fn midpoints(&self) -> &[Ray] {
        &self.midpoints
    }

    /// The number of corners and midpoints.
    pub fn vertex_count(&self) -> usize {
        self.corners.len() + self.midpoints.len()
    }

    /// A vector in the direction of a vertex, not in lowest terms.
    pub fn vector(&self, vertex: VertexId) -> Vector {
        match self.corners.get(vertex.index()) {
            Some(cells) => normal_through(cells.map(|cell| self.pole(cell))),
            None => self.midpoints[vertex.index() - self.corners.len()].vector().clone(),
        }
    }

    /// All vertices, in lowest terms.
    pub fn rays(&self) -> Vec<Ray> {
        let vertices = VertexId::par_range(self.vertex_count());
        vertices.map(|vertex| Ray::nonzero(self.vector(vertex).primitive())).collect()
    }

    /// Gives up [`Self::corners`], [`Self::midpoints`] and [`Self::cells`], and with them the
    /// borrow of the poles.
    pub fn into_parts(self) -> (Vec<[CellId; 3]>, Vec<Ray>, Cells) {
        (self.corners, self.midpoints, self.cells)
    }

    /// The diagram as a tessellation, without its empty cells.
    pub fn to_tessellation(&self) -> Tessellation {
        Tessellation::from_rays(self.rays(), self.cells.without_empty())
            .expect("the normal fan of a polytope tessellates the sphere")
    }
}

fn parts_of_any_copy(poles: &[Pole]) -> Option<Parts> {
    match spanning_poles(poles)[..] {
        [a, b] => Some(flat::hemispheres(poles, [a, b])),
        [a, b, c] => Some(flat::lunes(poles, [a, b, c])),
        [a, b, c, d] => {
            let (corners, cells) = faces::read(poles, &hull::triangles(poles, [a, b, c, d]));
            Some((corners, Vec::new(), cells))
        }
        _ => None,
    }
}

/// The first poles that span the line, plane or space in which all of them lie: up to four.
pub(crate) fn spanning_poles(poles: &[Pole]) -> Vec<CellId> {
    let mut offsets =
        (0..).map(CellId).zip(poles).map(|(cell, pole)| (cell, pole.direction_from(&poles[0])));
    let mut span: Vec<_> = offsets.next().map(|(cell, _)| cell).into_iter().collect();
    let Some((second, along)) = offsets.find(|(_, offset)| !offset.is_zero()) else { return span };
    span.push(second);
    let mut normals = offsets.by_ref().map(|(cell, offset)| (cell, along.cross(&offset)));
    let Some((third, normal)) = normals.find(|(_, normal)| !normal.is_zero()) else { return span };
    span.push(third);
    span.extend(offsets.find(|(_, offset)| !offset.dot(&normal).is_zero()).map(|(cell, _)| cell));
    span
}
