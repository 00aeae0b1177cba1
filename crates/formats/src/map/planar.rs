//! Lays the cells out on the flat map.
//!
//! Each edge is drawn once, for both its cells. It is divided until it keeps within the error and
//! clear of their sites, and then wherever either cell is not yet a valid polygon. Valid
//! anticlockwise polygons that share their edges tile the map.

use std::collections::{BTreeSet, HashMap};

use laguerre_exact_core::{CellId, ROUNDOFF, VertexId, Xyz, sides};
use rayon::prelude::*;

use super::line::{Line, Spot};
use super::outlines::Outlines;
use super::parts::{Stroke, closed};
use super::simple::faults;

/// The least snap comes first. Five times the largest is under a twentieth of the least error.
pub(super) const SNAPS: &[f64] = &[1e-14, 2e-13, 4e-12, 8e-11];
/// A cell that is not valid with this many lines is given up.
const MOST_LINES: usize = 1 << 18;
/// In square degrees. A convex cell covers at most half the map, and one that rounding has turned
/// inside out at the border covers all of it.
const LARGEST_AREA: f64 = 0.75 * 360.0 * 180.0;

/// The vertices of an edge, ascending.
type Ends = [VertexId; 2];

#[derive(Default)]
struct Edge {
    /// From the first vertex to the second. No step crosses the antimeridian.
    spots: Vec<Spot>,
    /// The cells to the left and to the right.
    cells: [Option<CellId>; 2],
}

/// The step of an edge that starts at one of its spots.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    edge: Ends,
    start: usize,
}

/// Cells that are all valid polygons.
pub(super) struct Layout {
    outlines: Outlines,
    edges: HashMap<Ends, Edge>,
}

impl Layout {
    /// `sites` has one for each cell, or is empty. The error is a cell that cannot be made valid.
    pub(super) fn new(outlines: Outlines, sites: &[Xyz], error: f64) -> Result<Self, CellId> {
        let mut edges = HashMap::<Ends, Edge>::with_capacity(outlines.cells.corners().len() / 2);
        for cell in outlines.cells.ids() {
            for [a, b] in sides(&outlines.cells[cell]) {
                let edge = edges.entry([a.min(b), a.max(b)]).or_default();
                if edge.cells[usize::from(a > b)].replace(cell).is_some() {
                    return Err(cell);
                }
            }
        }
        // The last tenth covers the snap, rounding, and the step from a sine to its angle.
        let allowed = 0.9 * error.min(0.1);
        edges.par_iter_mut().for_each(|(ends, edge)| {
            let sites = edge.cells.map(|cell| sites.get(cell?.index()).copied());
            edge.spots = divided(ends.map(|end| outlines.spot(end)), sites, allowed);
        });

        let mut layout = Self { outlines, edges };
        let is_valid = |cell| layout.faults(cell).is_some_and(|faults| faults.is_empty());
        let mut waiting: BTreeSet<_> =
            layout.outlines.cells.par_ids().filter(|&cell| !is_valid(cell)).collect();
        while let Some(cell) = waiting.pop_first() {
            let faults = layout.faults(cell).ok_or(cell)?;
            let steps: BTreeSet<_> = faults.iter().filter_map(|&(_, step)| step).collect();
            let mut is_stuck = !faults.is_empty();
            // From the back, so that a new spot moves no step that is still to come.
            for step in steps.into_iter().rev() {
                if let Some(cells) = layout.divide(step) {
                    waiting.extend(cells.into_iter().flatten());
                    is_stuck = false;
                }
            }
            if is_stuck {
                return Err(cell);
            }
        }
        Ok(layout)
    }

    /// The polygons of a cell, without their closing points.
    pub(super) fn rings(&self, cell: CellId) -> Vec<Vec<Spot>> {
        let rings = closed(self.strokes(cell)).into_iter().flatten();
        rings.map(|ring| ring.iter().map(|(line, _)| line.from).collect()).collect()
    }

    fn strokes(&self, cell: CellId) -> Vec<Stroke<Step>> {
        let mut strokes = Vec::new();
        for [a, b] in sides(&self.outlines.cells[cell]) {
            let (edge, first) = ([a.min(b), a.max(b)], strokes.len());
            strokes.extend(self.edges[&edge].spots.windows(2).enumerate().map(|(start, pair)| {
                let line = Line::of_arc(pair[usize::from(a > b)], pair[usize::from(a < b)]);
                (line, Some(Step { edge, start }))
            }));
            if a > b {
                strokes[first..].reverse();
            }
        }
        strokes
    }

    /// The strokes that keep a cell from being valid; `None` if more points would not help.
    fn faults(&self, cell: CellId) -> Option<Vec<Stroke<Step>>> {
        let rings = closed(self.strokes(cell))?;
        let lines = || rings.iter().flatten().map(|&(line, _)| line);
        let area: f64 =
            lines().map(|Line { from, to }| (from.lon - to.lon) * (from.lat + to.lat) / 2.0).sum();
        let faults = faults(&rings);
        (area < LARGEST_AREA && (faults.is_empty() || lines().count() < MOST_LINES))
            .then_some(faults)
    }

    /// Gives the cells beside the step, unless it is as good as it can be.
    fn divide(&mut self, Step { edge, start }: Step) -> Option<[Option<CellId>; 2]> {
        let edge = self.edges.get_mut(&edge)?;
        let line = Line::of_arc(edge.spots[start], edge.spots[start + 1]);
        edge.spots.insert(start + 1, line.divide().filter(|_| line.stray() > ROUNDOFF)?);
        Some(edge.cells)
    }
}

/// Spots along an arc. No line between them strays by more than `allowed`, or halfway to a site.
fn divided([from, to]: [Spot; 2], sites: [Option<Xyz>; 2], allowed: f64) -> Vec<Spot> {
    let start = from.unit();
    let normal = start.cross(to.unit() - start).unit();
    let is_near_site = |line: Line, stray: f64| {
        sites.into_iter().flatten().any(|site| {
            normal.dot(site - start).abs() < 2.0 * stray && {
                let [a, b] = [line.from, line.to].map(Spot::unit);
                (site - a).length() - (b - a).length() < 2.0 * stray
            }
        })
    };
    let (mut spots, mut ahead, mut last) = (vec![from], vec![to], from);
    ahead.extend(from.crossing(to));
    while let Some(next) = ahead.pop() {
        let line = Line::of_arc(last, next);
        let stray = line.stray();
        if (stray > allowed || stray > ROUNDOFF && is_near_site(line, stray))
            && let Some(between) = line.divide()
        {
            ahead.extend([next, between]);
        } else {
            spots.push(next);
            last = next;
        }
    }
    spots
}
