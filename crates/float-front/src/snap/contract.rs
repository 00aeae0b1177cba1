//! Takes edges out of a mesh by drawing their ends together.

use laguerre_exact_core::{Cells, VertexId, Xyz, sides};

use super::{Clusters, Coordinates, FloatMesh};

fn joining(edges: impl Iterator<Item = [VertexId; 2]>, vertices: usize) -> Clusters {
    let mut clusters = Clusters::new(vertices);
    for [a, b] in edges {
        clusters.join(a, b);
    }
    clusters
}

/// The cells with every edge shorter than `length` collapsed, less the cells that this flattens.
pub(super) fn without_short_edges(cells: &Cells, units: &[Xyz], length: f64) -> Cells {
    let short =
        cells.sides().filter(|[a, b]| (units[a.index()] - units[b.index()]).length() < length);
    let joined = joining(short, units.len()).renamed(cells);
    joined.iter().filter(|cell| cell.len() > 2).map(|cell| cell.iter().copied()).collect()
}

impl FloatMesh {
    /// The mesh of these points and cells without its edges of no length. A cell that would vanish
    /// or be pinched keeps all its vertices. Those left in use are numbered as they first appear.
    /// Panics if a cell lists a point that does not exist.
    pub fn contracted(points: &[[f64; 3]], cells: &Cells) -> Self {
        let mut kept = vec![false; points.len()];
        let merged = loop {
            let goes = |&[a, b]: &[VertexId; 2]| {
                points[a.index()] == points[b.index()] && !kept[a.index()] && !kept[b.index()]
            };
            let mut clusters = joining(cells.sides().filter(goes), points.len());
            let (mut merged, mut spoiled) = (Cells::new(), false);
            for cell in cells.iter() {
                let steps = sides(cell).map(|side| side.map(|vertex| clusters.root(vertex)));
                let mut corners: Vec<_> = steps.filter(|[a, b]| a != b).map(|[a, _]| a).collect();
                merged.push(corners.iter().copied());
                corners.sort_unstable();
                if corners.len() < 3 || corners.windows(2).any(|pair| pair[0] == pair[1]) {
                    cell.iter()
                        .for_each(|it| spoiled |= !std::mem::replace(&mut kept[it.index()], true));
                }
            }
            if !spoiled {
                break merged;
            }
        };
        let (mut numbers, mut used, mut lists) =
            (vec![None; points.len()], Vec::new(), Cells::new());
        for cell in merged.iter() {
            lists.push(cell.iter().map(|vertex| {
                *numbers[vertex.index()].get_or_insert_with(|| {
                    used.push(points[vertex.index()]);
                    VertexId::new(used.len() - 1)
                })
            }));
        }
        Self::new(Coordinates::Cartesian(used), lists)
    }
}
