//! Planes, lines and points in homogeneous integer coordinates, so that parallel planes meet too.

use crate::{Int, Pole, Vector};

/// The plane `normal·x = offset`.
#[derive(Clone, Debug)]
pub(super) struct Plane {
    normal: Vector,
    offset: Int,
}

/// A line in Plücker coordinates: `x × direction = moment` for each of its points.
pub(super) struct Line {
    direction: Vector,
    moment: Vector,
}

/// The point `position / weight`; at infinity if the weight is zero.
pub(super) struct Point {
    pub position: Vector,
    pub weight: Int,
}

impl Plane {
    pub fn through_centre(normal: Vector) -> Self {
        Self { normal, offset: Int::ZERO }
    }

    pub fn of(pole: &Pole) -> Self {
        Self { normal: pole.numerator().clone(), offset: pole.denominator().clone() }
    }

    /// The pole in lowest terms; `None` for a plane through the centre.
    pub fn pole(self) -> Option<Pole> {
        Pole::new(self.normal, self.offset).map(|pole| pole.reduced())
    }

    pub fn meet(&self, other: &Self) -> Line {
        Line {
            direction: self.normal.cross(&other.normal),
            moment: self.normal.combine(&other.offset, &other.normal, &self.offset),
        }
    }
}

impl Line {
    pub fn meet(&self, plane: &Plane) -> Point {
        let position =
            self.direction.combine(&plane.offset, &self.moment.cross(&plane.normal), &Int::ONE);
        Point { position, weight: plane.normal.dot(&self.direction) }
    }

    pub fn join(&self, point: &Point) -> Plane {
        let normal =
            point.position.cross(&self.direction).combine(&Int::ONE, &self.moment, &point.weight);
        Plane { normal, offset: -point.position.dot(&self.moment) }
    }
}
