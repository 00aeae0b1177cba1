//! Directions, and frames on the sphere.

use laguerre::exact::Xyz;

pub(crate) const NORTH: Xyz = Xyz([0.0, 0.0, 1.0]);
/// A sum of unit vectors shorter than this is mostly rounding error, and has no direction.
const ANTIPODAL: f64 = 1e-14;

/// The unit vector; `None` for zero. No finite vector overflows or underflows.
pub(crate) fn direction(vector: Xyz) -> Option<Xyz> {
    let scaled = Xyz(vector.0.map(|x| x / vector.largest()));
    (vector.largest() > 0.0).then(|| scaled * (1.0 / scaled.length()))
}

/// The point of the sphere in a direction that validation has accepted.
pub(crate) fn towards(point: [f64; 3]) -> Xyz {
    direction(Xyz(point)).unwrap_or(NORTH)
}

/// The middle of the minor arc between two points, or of some half circle if they are antipodal.
pub(crate) fn midway(a: Xyz, b: Xyz) -> Xyz {
    let middle = direction(a + b).filter(|_| (a + b).length() >= ANTIPODAL);
    middle.unwrap_or_else(|| Frame::facing(a).right)
}

/// A right-handed orthonormal frame, as a viewer above the point `out` sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub right: Xyz,
    pub up: Xyz,
    pub out: Xyz,
}

impl Frame {
    /// The frame with north up; at a pole, the one with longitude 90° east to the right.
    pub fn facing(out: Xyz) -> Self {
        let right = direction(NORTH.cross(out)).unwrap_or(Xyz([0.0, 1.0, 0.0]));
        Self { right, up: out.cross(right), out }
    }

    /// The frame whose right is as near to `right` as it can be.
    pub fn leaning(out: Xyz, right: Xyz) -> Self {
        let up = direction(out.cross(right - out * right.dot(out)));
        up.map_or(Self::facing(out), |up| Self { right: up.cross(out), up, out })
    }

    /// The view from the other side, with the same up.
    pub fn behind(self) -> Self {
        Self { right: self.right * -1.0, up: self.up, out: self.out * -1.0 }
    }
}
