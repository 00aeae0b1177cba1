//! Whether two cells of a model's grid are one and the same. This chooses a reading, and no verdict.

use laguerre_exact_core::{CellId, Xyz, sides};
use laguerre_float_front::{Coordinates, FloatMesh};

use super::lattice::REPEAT;

/// How two cells compare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    Same,
    Different,
    /// One has no area, as where a model has put zeros for the land that it does not compute.
    Unknown,
}

/// A cell in space.
pub(super) struct Outline {
    corners: Vec<Xyz>,
    /// The mean of the corners.
    middle: Xyz,
    longest_side: f64,
    /// The area, divided by the longest side.
    width: f64,
    /// The centre that the file stores.
    centre: Option<Xyz>,
}

/// The points at these positions.
pub(super) fn selected(all: &Coordinates, positions: impl Iterator<Item = usize>) -> Coordinates {
    use Coordinates::{Degrees, Planar, Radians};
    match all {
        Degrees(all) => Degrees(positions.map(|at| all[at]).collect()),
        Radians(all) => Radians(positions.map(|at| all[at]).collect()),
        Planar(all) => Planar(positions.map(|at| all[at]).collect()),
        _ => {
            let all = all.to_cartesian();
            Coordinates::Cartesian(positions.map(|at| all[at]).collect())
        }
    }
}

fn in_space(all: &Coordinates, positions: impl Iterator<Item = usize>) -> Vec<Xyz> {
    selected(all, positions).to_cartesian().iter().map(|&point| Xyz(point).unit()).collect()
}

impl Outline {
    pub(super) fn of(mesh: &FloatMesh, cell: usize) -> Self {
        let ring = mesh.cells[CellId::new(cell)].iter().map(|vertex| vertex.index());
        let corners = in_space(&mesh.coordinates, ring);
        let zero = Xyz([0.0; 3]);
        let sum = corners.iter().fold(zero, |sum, &corner| sum + corner);
        let middle = sum * (1.0 / corners.len().max(1) as f64);
        let (mut normal, mut longest_side) = (zero, 0.0_f64);
        for [from, to] in sides(&corners) {
            normal += (from - middle).cross(to - middle);
            longest_side = longest_side.max((to - from).length());
        }
        let width = if longest_side > 0.0 { normal.length() / 2.0 / longest_side } else { 0.0 };
        let centre = mesh.centres.as_ref().map(|all| in_space(all, [cell].into_iter())[0]);
        Self { corners, middle, longest_side, width, centre }
    }

    /// Whether the corners lie along one line.
    pub(super) fn is_flat(&self) -> bool {
        self.width <= REPEAT * self.longest_side
    }

    pub(super) fn touches(&self, other: &Self) -> bool {
        self.corners.iter().any(|&corner| other.has_corner(corner, REPEAT * self.width))
    }

    fn has_corner(&self, point: Xyz, reach: f64) -> bool {
        self.corners.iter().any(|&corner| (corner - point).length() < reach)
    }

    /// Either the corners or the stored centres may show a copy, since the bounds of a grid's outer
    /// cells are often only extrapolated.
    pub(super) fn likeness(&self, copy: &Self) -> Likeness {
        if self.shares_centre(copy) || self.shares_corners(copy) {
            Likeness::Same
        } else if self.width == 0.0 || copy.width == 0.0 {
            Likeness::Unknown
        } else {
            Likeness::Different
        }
    }

    /// A centre tells only if it lies well inside: the cells round a pole may all have theirs on it.
    fn shares_centre(&self, copy: &Self) -> bool {
        let (Some(own), Some(other)) = (self.centre, copy.centre) else { return false };
        (own - other).length() < REPEAT * self.width
            && (own - self.middle.unit()).length() < self.width / 2.0
    }

    pub(super) fn shares_corners(&self, copy: &Self) -> bool {
        let reach = REPEAT * self.width;
        let within = |one: &Self, other: &Self| {
            one.corners.iter().all(|&corner| other.has_corner(corner, reach))
        };
        reach > 0.0 && within(self, copy) && within(copy, self)
    }
}
