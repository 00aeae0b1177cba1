//! Exodus II surface meshes.

use laguerre_exact_core::{VertexId, Xyz};
use laguerre_float_front::{Coordinates, Mesh};

use super::coordinates::zipped;
use super::dataset::{Dataset, Variable};
use super::rows::Connectivity;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::{CellsBuilder, float_mesh};

const SOLIDS: &[&str] = &["HEX", "TET", "WEDGE", "PYRAMID", "NFACED"];
const POINTS_AND_LINES: &[&str] = &["BAR", "BEAM", "TRUSS", "EDGE", "LINE", "SPHERE", "CIRCLE"];

/// The element blocks with their numbers, in the order that numbers the elements.
fn blocks(file: &Dataset) -> Vec<(u32, Variable<'_>)> {
    let number = |it: Variable| it.name().strip_prefix("connect")?.parse().ok();
    let mut blocks: Vec<_> = file.variables().filter_map(|it| Some((number(it)?, it))).collect();
    blocks.sort_by_key(|&(number, _)| number);
    blocks
}

pub(super) fn recognise(file: &Dataset) -> bool {
    !blocks(file).is_empty()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    notes.push("read the Exodus II elements, block by block".to_owned());
    let mut surfaces = Vec::new();
    let mut total = 0_usize;
    for (number, block) in blocks(file) {
        let kind = block.text("elem_type").unwrap_or_default().to_ascii_uppercase();
        let is_any = |kinds: &[&str]| kinds.iter().any(|prefix| kind.starts_with(prefix));
        if is_any(SOLIDS) {
            let reason = |it| format!("its elements are {it} solids, not polygons");
            return Err(block.place(Cause::NoCells.quoting(&kind, reason)));
        }
        if is_any(POINTS_AND_LINES) {
            notes.push(format!("passed over block {number}, of points or lines"));
            continue;
        }
        let counts = file.get(&format!("ebepecnt{number}"));
        total = total.saturating_add(counts.unwrap_or(block).sizes().first().map_or(0, |&n| n));
        limits::CELLS.check(total)?;
        surfaces.push((number, block, counts));
    }
    let points = nodes(file)?;
    let mut cells = CellsBuilder::default();
    for (number, block, counts) in surfaces {
        let connectivity =
            Connectivity::read(block, counts, Some(&format!("num_el_in_blk{number}")))?;
        for nodes in connectivity.cells(1.0, points.len(), notes)?.iter() {
            match boundary_order(nodes, &points).filter(|_| counts.is_none()) {
                Some(order) => {
                    order.iter().try_for_each(|&at| cells.corner(nodes[at].index(), points.len()))
                }
                None => nodes.iter().try_for_each(|node| cells.corner(node.index(), points.len())),
            }?;
            cells.close()?;
        }
    }
    float_mesh(Coordinates::Cartesian(points), cells.finish())
}

fn nodes(file: &Dataset) -> Result<Vec<[f64; 3]>> {
    let flat = || Cause::OffSphere.error("the Exodus mesh does not have three coordinates");
    let Some(all) = file.get("coord") else {
        let [x, y] = [file.require("coordx")?, file.require("coordy")?];
        return zipped([x, y, file.get("coordz").ok_or_else(flat)?]);
    };
    let [3, count] = all.shape()? else { return Err(flat()) };
    limits::VERTICES.check(count).map_err(|error| all.place(error))?;
    let values = all.values()?;
    Ok((0..count).map(|node| [0, 1, 2].map(|axis| values[axis * count + node])).collect())
}

/// The order round a quadratic element, which lists its corners, then the middle of each side,
/// then perhaps its centre. Some writers label plain polygons `TRI6` or `SHELL8`, so the
/// positions decide: in a convex polygon those nodes are not at the middle of those sides.
fn boundary_order(nodes: &[VertexId], points: &[[f64; 3]]) -> Option<&'static [usize]> {
    let order: &[usize] = match nodes.len() {
        6 | 7 => &[0, 3, 1, 4, 2, 5],
        8 | 9 => &[0, 4, 1, 5, 2, 6, 3, 7],
        _ => return None,
    };
    let at = |place: usize| Xyz(points[nodes[order[place % order.len()]].index()]).unit();
    let halves_its_side = |place: usize| {
        let (from, middle, to) = (at(place), at(place + 1), at(place + 2));
        (middle - (from + to).unit()).length() < (to - from).length() / 4.0
    };
    (0..order.len()).step_by(2).all(halves_its_side).then_some(order)
}
