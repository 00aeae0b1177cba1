//! The true diagram of some circles, which `build` writes and `audit` measures against.

use laguerre_exact_core::{CellId, Cells, Diagram, Pole, Ray, Vector, VertexId, Xyz};
use laguerre_formats::{Circles, Error, ErrorCode};
use rayon::prelude::*;

use super::sites::Sites;
use super::{Omissions, rational, settle};
use crate::GRAIN;

/// A diagram with no empty cell. If its poles stand for irrational ones, each vertex is within
/// `2^-64` radians of the true one.
pub(crate) struct Reference<'a> {
    /// One for each cell.
    pub poles: Vec<Pole>,
    /// The circle of each cell.
    pub owners: Vec<CellId>,
    /// As in [`Diagram::corners`].
    pub corners: Vec<[CellId; 3]>,
    pub midpoints: Vec<Ray>,
    pub cells: Cells,
    pub omissions: Omissions,
    /// `None` if the poles are exact.
    pub(super) grid: Option<Grid<'a>>,
}

/// Says that the poles are those of [`Sites::pole`].
#[derive(Clone, Copy)]
pub(super) struct Grid<'a> {
    pub sites: Sites<'a>,
    pub bits: u64,
}

impl<'a> Reference<'a> {
    pub fn of(circles: &'a Circles) -> Result<Self, Error> {
        let poles = match circles {
            Circles::Poles(poles) => poles.clone(),
            Circles::Sites { centres, radii } => {
                let sites = Sites::new(centres, radii.as_deref())?;
                let exact = sites.radii.is_none().then(|| rational::of_one_length(sites));
                match exact.flatten() {
                    Some(poles) => poles,
                    None => return settle::on_fine_enough_grid(sites),
                }
            }
        };
        let diagram = Diagram::of(&poles).ok_or_else(too_few)?;
        let duplicates = diagram.duplicates().into_iter().map(Into::into).collect();
        let (owners, parts) = (diagram.cells().ids().collect(), diagram.into_parts());
        Ok(Self::assemble(poles, owners, parts).accounting_for(circles.len(), duplicates))
    }

    /// Leaves out the poles that have no cell, and puts the others in the order of their circles.
    /// `circles` has the circle of each pole.
    pub(super) fn assemble(
        mut poles: Vec<Pole>,
        mut circles: Vec<CellId>,
        (mut corners, midpoints, mut cells): (Vec<[CellId; 3]>, Vec<Ray>, Cells),
    ) -> Self {
        if !circles.is_sorted() || cells.iter().any(<[_]>::is_empty) {
            let owning = circles.into_iter().zip(cells.ids()).filter(|it| !cells[it.1].is_empty());
            let mut order: Vec<_> = owning.collect();
            order.par_sort_unstable();
            let positions: Vec<_> = order.iter().map(|(_, cell)| cell.index()).collect();
            let kept = cells.gathered(&positions, |vertex| vertex);
            let mut numbers = vec![CellId(0); cells.len()];
            kept.ids().zip(positions).for_each(|(new, old)| numbers[old] = new);
            corners.iter_mut().flatten().for_each(|cell| *cell = numbers[cell.index()]);
            let pole = |&(_, cell): &(CellId, CellId)| poles[cell.index()].clone();
            poles = order.par_iter().with_min_len(GRAIN).map(pole).collect();
            (circles, cells) = (order.into_iter().map(|it| it.0).collect(), kept);
        }
        let omissions = Omissions::default();
        Self { poles, owners: circles, corners, midpoints, cells, omissions, grid: None }
    }

    /// Lists as hidden each of `count` circles that has no cell and is no duplicate.
    pub(super) fn accounting_for(self, count: usize, duplicates: Vec<[CellId; 2]>) -> Self {
        let mut hidden = vec![true; count];
        for circle in self.owners.iter().chain(duplicates.iter().map(|[copy, _]| copy)) {
            hidden[circle.index()] = false;
        }
        let hidden = (0..count).filter(|&circle| hidden[circle]).map(CellId::new).collect();
        Self { omissions: Omissions { duplicates, hidden }, ..self }
    }

    /// The exact diagram of rational circles, and a bound on how far they moved if they did.
    pub(super) fn made_rational(self) -> Result<(Self, Option<f64>), Error> {
        let Some(grid) = self.grid else { return Ok((self, None)) };
        let (poles, moved) = rational::poles(grid, &self.owners)?;
        let parts = Diagram::of(&poles).ok_or_else(too_few)?.into_parts();
        let diagram = Self::assemble(poles, self.owners, parts)
            .accounting_for(grid.sites.centres.len(), self.omissions.duplicates);
        Ok((diagram, Some(moved)))
    }

    pub fn is_exact(&self) -> bool {
        self.grid.is_none()
    }

    pub fn pole(&self, cell: CellId) -> &Pole {
        &self.poles[cell.index()]
    }

    /// The corners, and then the midpoints.
    pub fn vertices(&self) -> impl IndexedParallelIterator<Item = VertexId> + use<> {
        let count = self.corners.len() + self.midpoints.len();
        (0..count).into_par_iter().with_min_len(GRAIN).map(VertexId::new)
    }

    /// A vector in the direction of a vertex.
    pub fn vector(&self, vertex: VertexId) -> Vector {
        match self.corners.get(vertex.index()) {
            Some(cells) => {
                let [a, b, c] = cells.map(|cell| self.pole(cell));
                b.direction_from(a).cross(&c.direction_from(a))
            }
            None => self.midpoints[vertex.index() - self.corners.len()].vector().clone(),
        }
    }

    /// Each from [`Vector::unit`].
    pub fn units(&self) -> Vec<Xyz> {
        self.vertices().map(|vertex| self.vector(vertex).unit()).collect()
    }

    /// The least height of the triangle of poles behind a corner, over the length of a pole.
    /// Moving the sites by a small angle turns a corner by about that angle over this.
    pub fn least_height(&self) -> f64 {
        let height = |cells: &[CellId; 3]| {
            let [a, b, c] = cells.map(|cell| self.pole(cell));
            let scale = a.denominator().bits().cast_signed() - a.numerator().bits().cast_signed();
            let [first, second] = [b, c].map(|pole| pole.minus(a).to_xyz_scaled(scale));
            let longest = first.length().max(second.length()).max((first - second).length());
            first.cross(second).length() / (longest * a.to_xyz_scaled(scale).length())
        };
        self.corners.iter().map(height).fold(1.0, f64::min)
    }

    pub(super) fn rays(&self) -> Vec<Ray> {
        let ray = |vertex| Ray::new(self.vector(vertex).primitive());
        self.vertices().map(|vertex| ray(vertex).expect("a face has a normal")).collect()
    }
}

pub(super) fn too_few() -> Error {
    let message = "a diagram needs at least two different circles: one alone has no edge";
    Error::new(ErrorCode::NotATessellation, message)
}
