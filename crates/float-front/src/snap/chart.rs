//! Lays a planar mesh on the sphere.
//!
//! The point `(x, y)` becomes the direction `(x - x₀, y - y₀, L)`. That is linear in `(x, y, 1)`, so
//! the exact question keeps its answer. The mesh is so small beside `L` that angles are lengths over
//! `L`, to within a hundredth: Lemma 23 of `docs/checker.md`.

use laguerre_exact_core::{Cells, Pole, Rational, Ray, Vector, VertexId, par_map};

use super::steps::Counted;
use super::used::{only_used, used};
use super::{Coordinates, FloatMesh, Mesh, MeshError};

/// How many times as high as the mesh's size the centre of the sphere is below it.
const HEIGHT: f64 = 64.0;
/// A length is at most this many times `L` times its angle, for angles up to [`WIDEST`].
const STRETCH: f64 = 1.01;
const WIDEST: f64 = 0.02;

/// Where a plane touches the sphere, and the sphere's radius. It depends on the points that cells
/// use alone, and a certificate relies on that: the rule is part of the format.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chart {
    centre: [f64; 2],
    size: f64,
    /// Whether the same rule gives another chart, or none, round all points of the mesh.
    pub(super) leaves_points_out: bool,
}

impl Chart {
    /// `None` unless the mesh is planar.
    pub fn of(mesh: &Mesh) -> Result<Option<Self>, MeshError> {
        match mesh {
            Mesh::Exact(mesh) if mesh.planar => {
                let point = |ray: &Ray| {
                    let pole = Pole::new(ray.vector().clone(), ray.vector().0[2].clone());
                    let ahead = pole.filter(|_| ray.vector().0[2].sign().is_gt());
                    let [x, y, _] = ahead.map_or([f64::NAN; 3], |it| it.to_xyz_scaled(0).0);
                    [x, y]
                };
                Self::under(&mesh.cells, &par_map(&mesh.rays, point), Counted::Used).map(Some)
            }
            Mesh::Exact(_) => Ok(None),
            Mesh::Float(mesh) => Self::of_floats(mesh, Counted::Used),
        }
    }

    pub(super) fn of_floats(mesh: &FloatMesh, counted: Counted) -> Result<Option<Self>, MeshError> {
        let Coordinates::Planar(points) = &mesh.coordinates else { return Ok(None) };
        Self::under(&mesh.cells, points, counted).map(Some)
    }

    fn under(cells: &Cells, points: &[[f64; 2]], counted: Counted) -> Result<Self, MeshError> {
        let (of_all, used) = (Self::around(points), used(cells, points.len()));
        if counted == Counted::All || !used.contains(&false) {
            return of_all;
        }
        let lost = (0..points.len()).find(|&vertex| used[vertex] && !is_in_range(points[vertex]));
        lost.map_or(Ok(()), |vertex| Err(MeshError::NoDirection(VertexId::new(vertex))))?;
        let chart = Self::around(&only_used(points, &used))?;
        Ok(Self { leaves_points_out: of_all != Ok(chart), ..chart })
    }

    /// The centre is the middle of the points' box. The size is a power of two, at least a tenth
    /// more than the way from there to its sides.
    fn around(points: &[[f64; 2]]) -> Result<Self, MeshError> {
        if let Some(vertex) = points.iter().position(|&point| !is_in_range(point)) {
            return Err(MeshError::NoDirection(VertexId::new(vertex)));
        }
        let extreme =
            |k: usize, pick: fn(f64, f64) -> f64| points.iter().map(|it| it[k]).reduce(pick);
        let ranges =
            [0, 1].map(|k| [f64::min, f64::max].map(|pick| extreme(k, pick).unwrap_or(0.0)));
        let reach = |&[low, high]: &[f64; 2]| (0.55 * (high - low)).max(1e-12 * high.abs());
        let size =
            libm::scalbn(1.0, libm::frexp(ranges.iter().map(reach).fold(1e-150, f64::max)).1);
        Ok(Self {
            centre: ranges.map(|[low, high]| (low + high) / 2.0),
            size,
            leaves_points_out: false,
        })
    }

    /// The point `(x₀, y₀)`.
    pub fn centre(self) -> [f64; 2] {
        self.centre
    }

    /// The radius `L`, a power of two.
    pub fn height(self) -> f64 {
        HEIGHT * self.size
    }

    pub(super) fn size(self) -> f64 {
        self.size
    }

    /// An angle so small that what is within it is within this length.
    pub fn angle_within(self, length: f64) -> f64 {
        (length / self.height() / (STRETCH + 1e-9)).min(WIDEST)
    }

    /// A length within which is all that is within this angle.
    pub fn length_above(self, angle: f64) -> Option<f64> {
        (angle <= WIDEST).then(|| angle * self.height() * (STRETCH + 1e-12))
    }

    /// `x₀`, `y₀` and `L`.
    pub fn numbers(self) -> [Rational; 3] {
        let numbers = [self.centre[0], self.centre[1], self.height()];
        numbers.map(|it| Rational::from_f64(it).expect("a chart is finite"))
    }

    /// The directions of points `(x, y, w)`, exactly.
    pub(super) fn rays(self, points: &[Ray]) -> Vec<Ray> {
        let (Vector([x0, y0, height]), common) = Vector::from_rationals(&self.numbers());
        par_map(points, |point| {
            let [x, y, w] = &point.vector().0;
            let ray = Vector([x * &common - w * &x0, y * &common - w * &y0, w * &height]);
            Ray::new(ray.primitive()).expect("a point of the plane is above the centre")
        })
    }

    /// The directions of float points. Rounding turns each of the mesh's by under `u / 32`.
    pub(super) fn directions(self, points: &Coordinates) -> Option<Coordinates> {
        let (Coordinates::Planar(points), [x0, y0]) = (points, self.centre) else { return None };
        let direction = |&[x, y]: &[f64; 2]| [x - x0, y - y0, self.height()];
        Some(Coordinates::Cartesian(points.iter().map(direction).collect()))
    }
}

fn is_in_range(point: [f64; 2]) -> bool {
    point.iter().all(|x| x.abs() < 1e150)
}

#[cfg(test)]
mod tests {
    use super::*;
    use laguerre_exact_core::Xyz;

    #[test]
    fn a_length_lies_between_the_bounds_that_its_angle_gives() {
        let chart = Chart::around(&[[1e6, -3.0], [1e6 + 14.5, 11.5]]).unwrap();
        assert_eq!((chart.size, chart.centre), (8.0, [1e6 + 7.25, 4.25]));
        for (turn, step) in (0..300).zip([1e-3, 1.0, 7.0].into_iter().cycle()) {
            let (x, y) = f64::from(turn).sin_cos();
            let ends =
                [0.0, step].map(|step| Xyz([7.0 + step * x, 7.0 + step * y, chart.height()]));
            let (length, angle) = (step * x.hypot(y), ends[0].angle_to(ends[1]));
            assert!(
                angle * chart.height() <= length && length <= chart.length_above(angle).unwrap()
            );
            assert!(chart.length_above(chart.angle_within(length)).unwrap() <= length);
        }
    }
}
