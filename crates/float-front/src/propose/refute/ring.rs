//! The quick lower bound: a motion of one cell's corners, where all have degree 3.

use laguerre_exact_core::{CellId, EdgeId, VertexId, Xyz};

use crate::certify::Frame;

/// What one corner of the ring contributes.
struct Corner {
    vertex: VertexId,
    /// Along the edge that leaves the cell, and across it.
    outward: Xyz,
    across: Xyz,
    /// That edge, and the one to the next corner.
    edges: [Bar; 2],
}

/// An edge's unit normal and the dual basis of its ends.
struct Bar {
    normal: Xyz,
    duals: [Xyz; 2],
}

impl Bar {
    fn new(frame: Frame, edge: EdgeId) -> Self {
        let [u, v] = frame.surface.ends(edge).map(|end| frame.units[end.index()]);
        let normal = u.cross(v - u);
        let (scale, normal) = (1.0 / normal.length(), normal.unit());
        Self { normal, duals: [v.cross(normal) * scale, normal.cross(u) * scale] }
    }

    /// `|x| + |y|`, which the edge's rate has to beat.
    fn cost(&self, difference: Xyz) -> f64 {
        self.duals.iter().map(|dual| dual.dot(difference).abs()).sum()
    }
}

/// The motion under which every edge at the ring shortens at `ε` times its cost, and that `ε`,
/// which estimates the bound.
///
/// Sliding each corner along its outer edge leaves one unknown a corner, and each edge of the ring
/// fixes the next. Coming back to the start fixes `ε`.
pub(super) fn motion(frame: Frame, cell: CellId) -> Option<(f64, Vec<(VertexId, Xyz)>)> {
    let surface = frame.surface;
    let corner = |edge: EdgeId| {
        let vertex = surface.tail(edge);
        surface.is_threefold(vertex).then(|| {
            let unit = frame.units[vertex.index()];
            let edges = [surface.next(surface.twin(edge)), edge].map(|edge| Bar::new(frame, edge));
            Corner { vertex, outward: edges[0].normal.cross(unit), across: edges[0].normal, edges }
        })
    };
    let corners = surface.boundary(cell).map(corner).collect::<Option<Vec<_>>>()?;
    let count = corners.len();

    // The spins from a first slide and wanted rates; the last is the first corner's again.
    let walk = |slide: f64, rates: &[[f64; 2]]| {
        let mut spins = vec![corners[0].outward * slide + corners[0].across * rates[0][0]];
        for k in 0..count {
            let (next, normal) = (&corners[(k + 1) % count], corners[k].edges[1].normal);
            let sideways = next.across * rates[(k + 1) % count][0];
            let slide =
                ((spins[k] - sideways).dot(normal) - rates[k][1]) / next.outward.dot(normal);
            spins.push(sideways + next.outward * slide);
        }
        spins
    };
    let gap = |spins: &[Xyz]| (spins[count] - spins[0]).dot(corners[0].outward);
    let free = walk(1.0, &vec![[0.0; 2]; count]);
    let (mut spins, mut ratio) = (free.clone(), 0.0);
    for _ in 0..2 {
        let costs = |(k, Corner { edges: [outer, onward], .. }): (usize, &Corner)| {
            [outer.cost(spins[k]), onward.cost(spins[k] - spins[(k + 1) % count])]
        };
        let forced = walk(0.0, &corners.iter().enumerate().map(costs).collect::<Vec<_>>());
        ratio = -gap(&free) / gap(&forced);
        spins = (0..=count).map(|k| (free[k] + forced[k] * ratio) * ratio.signum()).collect();
    }
    let spins = corners.iter().map(|corner| corner.vertex).zip(spins);
    ratio.is_finite().then(|| (ratio.abs(), spins.collect()))
}
