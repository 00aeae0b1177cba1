//! The true diagram of some circles, which `build` writes and `audit` measures against.

use std::borrow::Cow;

use laguerre_exact_core::{CellId, Diagram, Pole, Surface};
use rayon::prelude::*;

use super::hidden::{self, Hidden};
use super::inner::Inner;
use super::sites::Sites;
use super::source::Source;
use super::{Omissions, rational, settle};
use crate::{AsCircles, Cause, Error};

/// A diagram with no empty cell, and how it answers to the circles.
pub(crate) struct Reference<'a> {
    /// If its poles stand for irrational ones, each vertex is within `2^-64` radians of the true one.
    pub diagram: Diagram<'a>,
    /// The circle of each cell.
    pub owners: Vec<CellId>,
    pub omissions: Omissions,
    /// Why each other circle has no cell, ascending. For exact poles only an audit has this.
    pub hidden: Vec<Hidden>,
    /// A point inside each cell. An audit of poles on a grid has this.
    pub inner: Vec<Inner>,
    /// `None` if the poles are exact.
    pub grid: Option<Grid<'a>>,
}

/// Says that the poles are those of [`Sites::pole`].
#[derive(Clone, Copy)]
pub(crate) struct Grid<'a> {
    pub sites: Sites<'a>,
    pub bits: u64,
}

/// What a diagram is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Build,
    /// Its corners are to be rounded. The cells of equal circles then stay in the order in which they
    /// lie in space, which keeps the work on them within the caches.
    Round,
    /// It needs all that the checker asks for.
    Audit,
}

impl<'a> Reference<'a> {
    pub fn of(circles: &'a dyn AsCircles, purpose: Purpose) -> Result<Self, Error> {
        let poles = match Source::of(circles)? {
            Source::Exact(poles) => poles,
            Source::Irrational(sites) => return settle::on_fine_enough_grid(sites, purpose),
        };
        let (count, all) = (poles.len(), (purpose == Purpose::Audit).then(|| poles.clone()));
        let diagram = Diagram::new(poles).ok_or_else(too_few)?;
        let duplicates = diagram.duplicates().into_iter().map(Into::into).collect();
        let circles = diagram.cells().ids().collect();
        let truth = Self::new(diagram, circles, None).accounting_for(count, duplicates);
        let Some(poles) = all else { return Ok(truth) };
        let proved = truth.with_hidden_proved(|circle| poles[circle.index()].clone());
        Ok(proved.expect("an exact pole with no cell is a mixture of those that have one"))
    }

    /// Leaves out the poles that have no cell, and puts the others in the order of their circles.
    /// `circles` has the circle of each pole.
    pub(super) fn new(diagram: Diagram<'a>, circles: Vec<CellId>, grid: Option<Grid<'a>>) -> Self {
        let (diagram, owners) = diagram.compacted(circles);
        Self::as_it_is(diagram, owners, grid)
    }

    /// A diagram with no empty cell, and the circle of each.
    pub(super) fn as_it_is(
        diagram: Diagram<'a>,
        owners: Vec<CellId>,
        grid: Option<Grid<'a>>,
    ) -> Self {
        let (omissions, hidden, inner) = Default::default();
        Self { diagram, owners, omissions, hidden, inner, grid }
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
        let diagram = Diagram::new(Cow::Owned(poles)).ok_or_else(too_few)?;
        let diagram = Self::new(diagram, self.owners, None)
            .accounting_for(grid.sites.centres.len(), self.omissions.duplicates);
        Ok((diagram, Some(moved)))
    }

    pub fn is_exact(&self) -> bool {
        self.grid.is_none()
    }

    pub fn surface(&self) -> &Surface {
        self.diagram.surface().expect("a diagram with no empty cell is a closed surface")
    }
}

pub(super) fn too_few() -> Error {
    Cause::NoCells.error("a diagram needs at least two different circles: one alone has no edge")
}
