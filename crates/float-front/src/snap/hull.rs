//! The corners of a planar cell that is given as a set of points.

use laguerre_exact_core::{Ray, VertexId};

/// The corners of the convex hull of points `(x, y, w)` with `w > 0`, anticlockwise, by Andrew's
/// monotone chain. A list with a point that does not exist is left as it is.
pub(super) fn hull(listed: &[VertexId], points: &[Ray]) -> Vec<VertexId> {
    let mut sorted = listed.to_vec();
    if listed.iter().any(|vertex| vertex.index() >= points.len()) {
        return sorted;
    }
    let at = |vertex: VertexId| points[vertex.index()].vector();
    sorted.sort_by(|&a, &b| {
        let along = |k: usize| (&at(a).0[k] * &at(b).0[2]).cmp(&(&at(b).0[k] * &at(a).0[2]));
        along(0).then_with(|| along(1))
    });
    let chain = |order: &mut dyn Iterator<Item = &VertexId>| {
        let mut chain = Vec::new();
        for &next in order {
            while let [.., a, b] = chain[..]
                && at(a).cross(at(b)).dot(at(next)).sign().is_le()
            {
                chain.pop();
            }
            chain.push(next);
        }
        chain.pop();
        chain
    };
    [chain(&mut sorted.iter()), chain(&mut sorted.iter().rev())].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_inside_or_on_an_edge_are_no_corners() {
        let points = [[1, 1, 1], [4, 4, 2], [0, 0, 1], [0, 1, 1], [0, 2, 1], [6, 0, 3], [1, 0, 1]];
        let points = points.map(|point| Ray::new(point.into()).unwrap());
        let corners = |listed: &[u32]| {
            let listed: Vec<_> = listed.iter().copied().map(VertexId).collect();
            hull(&listed, &points).into_iter().map(|it| it.0).collect::<Vec<_>>()
        };
        assert_eq!(corners(&[0, 1, 2, 3, 4, 5, 6, 2]), [2, 5, 1, 4]);
        assert_eq!(corners(&[0, 1, 2]), [2, 1]);
        assert_eq!(corners(&[0, 9]), [0, 9]);
    }
}
