//! Heights on a paraboloid, for rays that all meet one plane.
//!
//! Over the point `(x, y)` of that plane the height is a positive form `ax² + bxy + cy²`. A cell is
//! flat under it if its vertices lie on one of the form's ellipses. So each vertex past the third is a
//! linear condition on `(a, b, c)`, and the cells themselves say how a grid has been sheared.

use laguerre_exact_core::{CellId, Int, Pole, Rational, Vector, VertexId};

use super::heights;
use super::outline::Outline;

/// Five points fix a conic, so a cell gives no more than two conditions that count.
const CONDITIONS_A_CELL: usize = 2;

pub(super) fn poles(mesh: Outline) -> Option<Vec<Pole>> {
    let plane = Plane::under(mesh)?;
    let mut conditions = mesh.sample_polygons().flat_map(|cell| plane.conditions(cell));
    let form = match conditions.find(|condition| !condition.is_zero()) {
        None => Vector::from([1, 0, 1]),
        Some(first) => {
            let mut meetings = conditions.map(|condition| first.cross(&condition));
            meetings.find(|form| !form.is_zero()).unwrap_or_else(|| roundest(&first))
        }
    };
    let form = positive(form.primitive())?;
    heights::poles(mesh, |vertex| {
        let (squares, depth) = plane.squares(vertex);
        Rational::new(form.dot(&squares), depth).expect("the ray meets the plane")
    })
}

/// The plane at the end of an axis.
#[derive(Clone, Copy)]
struct Plane<'a> {
    mesh: Outline<'a>,
    axis: usize,
}

impl<'a> Plane<'a> {
    /// One that every ray meets. The chart of a planar mesh has the last axis.
    fn under(mesh: Outline<'a>) -> Option<Self> {
        let serves = |&axis: &usize| {
            let mut signs = mesh.surface.vertices().map(|vertex| mesh.ray(vertex).0[axis].sign());
            signs.next().is_some_and(|first| first.is_ne() && signs.all(|sign| sign == first))
        };
        (0..3).rev().find(serves).map(|axis| Self { mesh, axis })
    }

    /// `(x², xy, y²)` and `|z|` of a ray. Its height is the form's product with the first, over the second.
    fn squares(self, vertex: VertexId) -> (Vector, Int) {
        let [x, y, z] = [1, 2, 3].map(|step| &self.mesh.ray(vertex).0[(self.axis + step) % 3]);
        (Vector([x * x, x * y, y * y]), z.abs())
    }

    /// Vectors to which the form has to be perpendicular for a cell to be flat.
    fn conditions(self, cell: CellId) -> impl Iterator<Item = Vector> {
        let condition = move |[a, b, c]: [VertexId; 3], vertex: VertexId| {
            let terms = [a, b, c, vertex].into_iter().zip(self.mesh.relation([a, b, c, vertex]));
            let add = |(sum, below): (Vector, Int), (vertex, weight): (VertexId, Int)| {
                let (squares, depth) = self.squares(vertex);
                (&(&sum * &depth) + &(&squares * &(weight * &below)), below * depth)
            };
            terms.fold((Vector::ZERO, Int::ONE), add).0
        };
        self.mesh.frame(cell).into_iter().flat_map(move |frame| {
            let others =
                self.mesh.cells()[cell].iter().filter(move |vertex| !frame.contains(vertex));
            others.take(CONDITIONS_A_CELL).map(move |&vertex| condition(frame, vertex))
        })
    }
}

/// The form nearest to `x² + y²` that meets one condition. As matrices it is `I·tr(N²) - N·tr(N)`. For
/// eigenvalues `p` and `-q` of `N`, its own are `q² + pq` and `p² + pq`, so it is positive if any is.
fn roundest(Vector([xx, xy, yy]): &Vector) -> Vector {
    let (trace, square) = (xx + yy, xx * xx + ((xy * xy) << 1) + yy * yy);
    Vector([&square - xx * &trace, -((xy * &trace) << 1), &square - yy * &trace])
}

/// The form or its opposite, whichever is positive.
fn positive(form: Vector) -> Option<Vector> {
    let Vector([a, b, c]) = &form;
    (b * b < (a * c) << 2).then_some(())?;
    Some(if a.sign().is_lt() { -&form } else { form })
}
