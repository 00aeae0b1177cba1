//! The certificate's diagram, once it is shown to be that of some planes, and distances to it.

use std::collections::HashMap;
use std::hint::black_box;
use std::sync::OnceLock;

use rayon::prelude::*;

use crate::certificate::{Diagram, Plane};
use crate::fixed::{self, SURE, Unit, packed, unit, unit_of_row, unit_of_scaled};
use crate::planes::{fold, is_diagram};
use crate::quick::is_surely_diagram;
use crate::store::{Lists, Row};
use crate::surface::{Edge, Surface};
use crate::vector::{Vector, cross};
use crate::{GRAIN, Refusal, short};

/// The exact regions of `planes`, with their vertices in fixed point.
pub(crate) struct Regions<'a> {
    pub planes: &'a [Plane],
    /// The vertices: first where three planes meet, and then rays.
    pub corners: &'a [[u32; 3]],
    pub rays: &'a [Row<3>],
    pub surface: Surface<'a>,
    units: Vec<[i64; 3]>,
    /// The edges of each cell, by their places in the surface. Few proofs need them all.
    borders: OnceLock<Lists>,
}

impl<'a> Regions<'a> {
    /// From a certificate's account of them. If they are the cells of a `known` surface, that serves.
    pub fn listed(
        planes: &'a [Plane],
        diagram: &'a Diagram,
        known: Option<&Surface<'a>>,
    ) -> Result<Self, Refusal> {
        let Diagram { corners, rays, cells } = diagram;
        if corners.iter().flatten().any(|&cell| cell as usize >= planes.len()) {
            return Err(Refusal::CellCount);
        }
        let count = corners.len() + rays.len();
        let surface = match known.filter(|it| it.vertex_count() == count && it.cells == cells) {
            Some(same) => same.clone(),
            None => Surface::closed(cells, count)?,
        };
        Self::new(planes, corners, rays, surface)
    }

    /// Lemmas 3 to 5 have to hold.
    pub fn new(
        planes: &'a [Plane],
        corners: &'a [[u32; 3]],
        rays: &'a [Row<3>],
        surface: Surface<'a>,
    ) -> Result<Self, Refusal> {
        if planes.len() != surface.cells.len() {
            return Err(Refusal::CellCount);
        }
        let mut it =
            Self { planes, corners, rays, surface, units: Vec::new(), borders: OnceLock::new() };
        let vertices = || (0..corners.len() + rays.len()).into_par_iter().with_min_len(GRAIN);
        it.units = vertices().map(|vertex| packed(it.find_unit(vertex))).collect();
        if !is_surely_diagram(&it) {
            is_diagram(
                planes,
                &vertices().map(|vertex| it.ray(vertex)).collect::<Vec<_>>(),
                &it.surface,
            )?;
        }
        Ok(it)
    }

    /// A vector along a vertex, exactly.
    pub fn ray(&self, vertex: usize) -> Vector {
        match self.corners.get(vertex).map(|it| it.map(|cell| &self.planes[cell as usize])) {
            Some([a, b, c]) => cross(&fold(b, a), &fold(c, a)),
            None => self.rays[vertex - self.corners.len()].big().into_owned(),
        }
    }

    /// The error of a short corner is within what [`unit()`] allows for its own scaling.
    fn find_unit(&self, vertex: usize) -> Unit {
        let Some(cells) = self.corners.get(vertex) else {
            return unit_of_row(&self.rays[vertex - self.corners.len()]);
        };
        let ahead = self.corners.get(vertex + 8).unwrap_or(cells);
        black_box(ahead.map(|cell| self.planes[cell as usize].short().map(|it| it[0] ^ it[3])));
        match cells.map(|cell| self.planes[cell as usize].short()) {
            [Some(a), Some(b), Some(c)] if let Some(corner) = short::corner([a, b, c]) => {
                unit_of_scaled(short::scaled(corner, 63))
            }
            _ => unit(&self.ray(vertex)),
        }
    }

    #[inline]
    pub fn unit(&self, vertex: usize) -> Unit {
        self.units[vertex].map(i128::from)
    }

    /// Reads what some edges need in one tight loop, so that the cache misses overlap.
    pub fn fetch(&self, edges: &[Edge], inner: &[[i64; 3]]) {
        for edge in edges {
            let plane =
                |cell: usize| (self.planes[cell].short().map(|it| it[0] ^ it[3]), inner[cell]);
            let ray = self.rays.get(edge.v).and_then(Row::short).map(|it| it[0] ^ it[2]);
            black_box((
                plane(edge.left),
                plane(edge.right),
                self.units[edge.v],
                self.corners.get(edge.v).copied(),
                ray,
            ));
        }
    }

    /// The fold from one cell to another, [scaled](fixed::scaled) to so many bits.
    #[inline]
    pub fn scaled_fold(&self, cells: [usize; 2], bits: u32) -> [i128; 3] {
        let [a, b] = cells.map(|cell| &self.planes[cell]);
        match a.short().zip(b.short()) {
            Some((a, b)) => short::scaled(short::fold(a, b), bits),
            None => fixed::scaled(&fold(a, b), bits),
        }
    }

    pub fn unit_fold(&self, cells: [usize; 2]) -> Unit {
        unit_of_scaled(self.scaled_fold(cells, 63))
    }

    /// The vertices of a cell at which three or more regions meet.
    pub fn corners(&self, cell: usize) -> impl Iterator<Item = Unit> {
        self.surface.corners(cell).map(|vertex| self.unit(vertex))
    }

    pub fn arcs(&self, cell: usize) -> impl Iterator<Item = Edge> {
        let borders = self.borders.get_or_init(|| {
            let mut borders = vec![Vec::new(); self.planes.len()];
            for (place, edge) in self.surface.edges().enumerate() {
                borders[edge.left].push(place);
                borders[edge.right].push(place);
            }
            borders.into_iter().collect()
        });
        borders[cell].iter().map(|&place| self.surface.edge(place))
    }

    /// For each cell, the neighbours across its first arc and its last.
    pub fn outer_neighbours(&self) -> Vec<[u32; 2]> {
        let mut found = vec![[u32::MAX; 2]; self.planes.len()];
        for Edge { left, right, .. } in self.surface.edges() {
            for (cell, other) in [(left, right as u32), (right, left as u32)] {
                found[cell] =
                    [if found[cell][0] == u32::MAX { other } else { found[cell][0] }, other];
            }
        }
        found
    }

    /// The arcs between each pair of cells.
    pub fn arcs_by_cells(&self) -> HashMap<[usize; 2], Vec<Edge>> {
        let mut arcs: HashMap<_, Vec<_>> = HashMap::new();
        self.surface.edges().for_each(|arc| arcs.entry(arc.cells()).or_default().push(arc));
        arcs
    }

    /// For each arc of a cell, the cell's pole less its neighbour's.
    pub fn folds(&self, cell: usize) -> impl Iterator<Item = Vector> {
        let across = move |arc: Edge| if arc.left == cell { arc.right } else { arc.left };
        self.arcs(cell).map(move |arc| fold(&self.planes[cell], &self.planes[across(arc)]))
    }

    /// The chord from a point to an arc.
    pub fn to_arc(&self, point: Unit, arc: Edge) -> i128 {
        self.to_arc_between(point, [arc.u, arc.v])
    }

    pub fn to_arc_between(&self, point: Unit, [u, v]: [usize; 2]) -> i128 {
        fixed::to_arc(point, [self.unit(u), self.unit(v)], unit(&cross(&self.ray(u), &self.ray(v))))
    }

    /// The chord from a point to the boundary of a region.
    pub fn to_boundary(&self, point: Unit, cell: usize) -> i128 {
        self.arcs(cell).map(|arc| self.to_arc(point, arc)).fold(i128::MAX, i128::min)
    }

    /// The chord from a point to a region. A point that is inside, but not surely so, is within
    /// `2·SURE` of the boundary, which is less than the error of [`fixed::to_arc`].
    pub fn to_region(&self, point: Unit, cell: usize) -> i128 {
        let inside = self.folds(cell).all(|fold| fixed::dot(unit(&fold), point) > SURE);
        if inside { 0 } else { self.to_boundary(point, cell) }
    }
}
