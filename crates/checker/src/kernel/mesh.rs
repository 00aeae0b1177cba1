//! The mesh that the lemmas speak of.

use std::borrow::Cow;
use std::collections::HashMap;

use num_rational::BigRational;
use num_traits::Signed;

use super::fixed::Unit;
use super::regions::Regions;
use super::shortcuts::Shortcuts;
use super::surface::Surface;
use super::vector::{Vector, determinant};
use crate::refusal::Refusal;
use crate::store::{Lists, Row, sides};

/// The mesh that a certificate is about. Nothing is assumed of it.
#[derive(Clone, Debug)]
pub struct Mesh {
    /// Each stands for one or more true vertices.
    pub(crate) rays: Vec<Row<3>>,
    pub(crate) cells: Lists,
    /// How far a true vertex may be from its ray.
    pub(crate) slack: f64,
    /// For some vertices a second ray, with a slack of its own.
    pub(crate) sharp: HashMap<usize, (Vector, f64)>,
    /// For a planar mesh, the `z` of its plane.
    pub(crate) height: Option<f64>,
    /// If the cells are cones: their boundaries, anticlockwise.
    pub(crate) cones: Option<Lists>,
    /// Whether any vertex has been welded to another.
    pub(crate) welded: bool,
    /// The edge that an `open` fault means, if it names none.
    pub(crate) open_edge: Option<[usize; 2]>,
    pub(crate) shortcuts: &'static dyn Shortcuts,
}

impl Mesh {
    pub(crate) fn of(
        rays: Vec<Row<3>>,
        cells: Lists,
        slack: f64,
        shortcuts: &'static dyn Shortcuts,
    ) -> Self {
        let (sharp, height, cones, welded, open_edge) = Default::default();
        Self { rays, cells, slack, sharp, height, cones, welded, open_edge, shortcuts }
    }

    pub(crate) fn ray(&self, vertex: usize) -> Cow<'_, Vector> {
        self.rays[vertex].big()
    }

    pub(crate) fn unit(&self, vertex: usize) -> Unit {
        self.shortcuts.unit_of_ray(&self.rays[vertex])
    }

    /// The ray of a vertex that has the least slack, with that slack.
    pub(crate) fn sharpest(&self, vertex: usize) -> (Cow<'_, Vector>, f64) {
        match self.sharp.get(&vertex) {
            Some((ray, slack)) => (Cow::Borrowed(ray), *slack),
            None => (self.ray(vertex), self.slack),
        }
    }

    /// An angle plus the slack, exactly.
    pub(crate) fn with_slack(&self, angle: f64) -> Result<BigRational, Refusal> {
        let exactly = |angle| BigRational::from_float(angle).ok_or(Refusal::BadAngle);
        Ok(exactly(angle)? + exactly(self.slack)?)
    }

    /// Lemma 1, for some cells over these rays.
    pub(crate) fn closed<'a>(&self, cells: &'a Lists) -> Result<Surface<'a>, Refusal> {
        self.shortcuts.closed(cells, self.rays.len())
    }

    /// Lemma 28. No cone holds the point opposite the first fold of its region. `cells` has the
    /// cell of each region that has one.
    pub(crate) fn cones_face_their_regions(
        &self,
        regions: &Regions,
        cells: impl IntoIterator<Item = [usize; 2]>,
    ) -> Result<(), Refusal> {
        let Some(cones) = &self.cones else { return Ok(()) };
        for [cell, region] in cells {
            let fold = regions.folds(region).next().unwrap_or_default();
            let shuts_out = |[u, v]: [usize; 2]| determinant(&self.ray(u), &self.ray(v), &fold);
            if !sides(&cones[cell]).any(|side| shuts_out(side).is_positive()) {
                return Err(Refusal::ConeFacesAway(cell));
            }
        }
        Ok(())
    }
}
