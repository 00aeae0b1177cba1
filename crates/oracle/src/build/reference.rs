//! The true diagram of some circles, which `build` writes and `audit` measures against.

use laguerre_exact_core::{CellId, Cells, Diagram, Pole, Ray, Surface, Vector, VertexId, Xyz};
use laguerre_formats::{Circles, Error, ErrorCode};
use rayon::prelude::*;

use super::hidden::{self, Hidden};
use super::inner::Inner;
use super::sites::Sites;
use super::source::Source;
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
    /// Why each other circle has no cell, ascending. For exact poles only an audit has this.
    pub hidden: Vec<Hidden>,
    /// A point inside each cell. An audit of poles on a grid has this.
    pub inner: Vec<Inner>,
    /// `None` if the poles are exact.
    pub(super) grid: Option<Grid<'a>>,
}

/// Says that the poles are those of [`Sites::pole`].
#[derive(Clone, Copy)]
pub(super) struct Grid<'a> {
    pub sites: Sites<'a>,
    pub bits: u64,
}

/// What a diagram is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Build,
    /// It needs all that the checker asks for.
    Audit,
}

impl<'a> Reference<'a> {
    pub fn of(circles: &'a Circles, purpose: Purpose) -> Result<Self, Error> {
        let poles = match Source::of(circles)? {
            Source::Exact(poles) => poles,
            Source::Irrational(sites) => return settle::on_fine_enough_grid(sites, purpose),
        };
        let diagram = Diagram::of(&poles).ok_or_else(too_few)?;
        let duplicates = diagram.duplicates().into_iter().map(Into::into).collect();
        let (owners, parts) = (diagram.cells().ids().collect(), diagram.into_parts());
        let diagram =
            Self::assemble(poles.to_vec(), owners, parts).accounting_for(poles.len(), duplicates);
        if purpose == Purpose::Build {
            return Ok(diagram);
        }
        let proved = diagram.with_hidden_proved(|circle| poles[circle.index()].clone());
        Ok(proved.expect("an exact pole with no cell is a mixture of those that have one"))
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
        let (omissions, hidden, inner) = Default::default();
        Self {
            poles,
            owners: circles,
            corners,
            midpoints,
            cells,
            omissions,
            hidden,
            inner,
            grid: None,
        }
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

    /// Proves the omissions. `None` if the grid of the poles is too coarse for that.
    pub(super) fn with_hidden_proved(self, pole: impl Fn(CellId) -> Pole + Sync) -> Option<Self> {
        let circles: Vec<_> = self.omissions.hidden.par_iter().map(|&it| (it, pole(it))).collect();
        let mut hidden = hidden::prove(&self, &circles)?;
        hidden.sort_unstable();
        let copy = |&[copy, first]: &[CellId; 2]| {
            let place = hidden.binary_search_by_key(&first, |it| it.0);
            (copy, place.map_or(vec![first], |place| hidden[place].1.clone()))
        };
        let copies: Vec<_> = self.omissions.duplicates.iter().map(copy).collect();
        hidden.extend(copies);
        hidden.sort_unstable();
        Some(Self { hidden, ..self })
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

    /// The bits of the poles' grid, if they are on one.
    pub fn bits(&self) -> Option<u64> {
        self.grid.map(|grid| grid.bits)
    }

    pub fn surface(&self) -> Surface {
        Surface::new(self.cells.clone(), self.vertices().len())
            .expect("a diagram is a closed surface")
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
