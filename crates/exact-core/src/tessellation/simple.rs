//! Whether a cell's boundary meets itself, in `O(k log k)` for `k` corners.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use crate::predicates::{Compass, Direction, Directions, arcs_meet, turn};
use crate::{Int, Vector, VertexId, sides};

/// A vertex whose outgoing edge meets an edge that is not next to it, if there is one.
/// Edges that are next to each other are known to share their corner only.
pub(crate) fn self_crossing(corners: &[VertexId], directions: &Directions) -> Option<VertexId> {
    // Triangles that fan out from one corner through less than half a turn cannot overlap.
    let [apex, first] = [0, 1].map(|k| directions.at(corners[k]));
    let is_fan = corners[1..].windows(2).all(|pair| {
        let [near, far] = [0, 1].map(|k| directions.at(pair[k]));
        turn(apex, near, far).is_gt() && turn(apex, first, far).is_gt()
    });
    if is_fan {
        return None;
    }
    let points: Vec<_> = corners.iter().map(|&vertex| directions.at(vertex)).collect();
    sweep(&points).err().map(|corner| corners[corner])
}

/// An edge, run eastward, as the sweeping meridian sees it.
#[derive(Clone, Copy)]
struct Arc<'a> {
    /// The step of the sweep at which the meridian reaches it.
    start: usize,
    end: usize,
    /// Its place in the boundary.
    edge: usize,
    ends: [Direction<'a>; 2],
}

impl Ord for Arc<'_> {
    /// South to north, for arcs that one meridian crosses.
    fn cmp(&self, other: &Self) -> Ordering {
        let side_of = |base: &Self, point| turn(base.ends[0], base.ends[1], point);
        let side = match self.start.cmp(&other.start) {
            Ordering::Equal if self.edge == other.edge => Ordering::Equal,
            Ordering::Equal => side_of(other, self.ends[1]),
            Ordering::Greater => side_of(other, self.ends[0]),
            Ordering::Less => side_of(self, other.ends[0]).reverse(),
        };
        side.then(self.edge.cmp(&other.edge))
    }
}

impl PartialOrd for Arc<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Arc<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Arc<'_> {}

/// Shamos and Hoey's sweep, with a meridian for the line. The first meeting of two arcs is
/// between neighbours on the meridian. It goes round twice, to catch arcs over its start.
fn sweep(points: &[Direction]) -> Result<(), usize> {
    let count = points.len();
    let north = general_axis(points);
    let north = Direction::from(&north);
    let rank = ranks_by_longitude(points, north)?;
    let mut events = Vec::with_capacity(4 * count);
    for edge in 0..count {
        let next = (edge + 1) % count;
        let eastward = turn(north, points[edge], points[next]).is_gt();
        let (west, east) = if eastward { (edge, next) } else { (next, edge) };
        for start in [rank[west], rank[west] + count] {
            let end = start + (rank[east] + count - rank[west]) % count;
            let arc = Arc { start, end, edge, ends: [points[west], points[east]] };
            events.extend([(true, arc), (false, arc)]);
        }
    }
    events.sort_by_key(|&(begins, arc)| (if begins { arc.start } else { arc.end }, begins));
    let mut crossed = BTreeSet::new();
    for (begins, arc) in events {
        let below = crossed.range(..arc).next_back().copied();
        let above = crossed.range((Excluded(arc), Unbounded)).next().copied();
        if begins {
            check_apart(below, Some(arc), count)?;
            check_apart(Some(arc), above, count)?;
            crossed.insert(arc);
        } else {
            check_apart(below, above, count)?;
            crossed.remove(&arc);
        }
    }
    Ok(())
}

fn check_apart(first: Option<Arc>, second: Option<Arc>, count: usize) -> Result<(), usize> {
    let Some((first, second)) = first.zip(second) else { return Ok(()) };
    let apart = first.edge.abs_diff(second.edge);
    if apart > 1 && apart < count - 1 && arcs_meet(first.ends, second.ends) {
        Err(first.edge)
    } else {
        Ok(())
    }
}

/// An axis in the plane of no edge. A plane holds at most two points `(1, t, t²)`.
fn general_axis(points: &[Direction]) -> Vector {
    let mut t = Int::from(3);
    loop {
        let axis = Vector([Int::from(49), Int::from(7) * &t, &t * &t]);
        let north = Direction::from(&axis);
        if sides(points).all(|[from, to]| turn(north, from, to).is_ne()) {
            return axis;
        }
        t = (t << 1) + Int::ONE;
    }
}

/// Each corner's place by longitude, then latitude; or a corner that coincides with another.
fn ranks_by_longitude(points: &[Direction], north: Direction) -> Result<Vec<usize>, usize> {
    let compass = Compass { axis: north, zero: points[0] };
    let halves: Vec<_> = points.iter().map(|&point| (compass.past_half(point), point)).collect();
    let compare = |&a: &usize, &b: &usize| {
        compass.compare(halves[a], halves[b]).then_with(|| {
            let east = north.exact.cross(points[a].exact);
            points[a].exact.cross(points[b].exact).dot(&east).sign()
        })
    };
    let mut order: Vec<_> = (0..points.len()).collect();
    order.sort_by(compare);
    if let Some(pair) = order.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_eq()) {
        return Err(pair[1]);
    }
    let mut rank = vec![0; points.len()];
    order.into_iter().enumerate().for_each(|(place, corner)| rank[corner] = place);
    Ok(rank)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::predicates::parallel;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(20_000))]
        #[test]
        fn the_sweep_agrees_with_testing_every_pair(
            corners in prop::collection::vec([-3..4_i64, -3..4, -3..4], 4..9),
        ) {
            let vectors: Vec<_> = corners.into_iter().map(Vector::from).collect();
            let points: Vec<_> = vectors.iter().map(Direction::from).collect();
            let count = points.len();
            let arc = |edge: usize| [points[edge % count], points[(edge + 1) % count]];
            // What validation has ruled out before it sweeps: no arc, or one that doubles back.
            let doubles_back = |edge: usize| {
                let ([before, corner], [_, after]) = (arc(edge), arc(edge + 1));
                turn(before, corner, after).is_eq() && !Compass { axis: corner, zero: before }.past_half(after)
            };
            if !(0..count).any(|edge| parallel(arc(edge)[0], arc(edge)[1]) || doubles_back(edge)) {
                let crossed = (0..count).any(|a| (a + 2..a + count - 1).any(|b| arcs_meet(arc(a), arc(b))));
                prop_assert_eq!(sweep(&points).is_err(), crossed);
            }
        }
    }
}
