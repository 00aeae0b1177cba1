//! A start for the sites of a part, where the rim hides the angles that would place them.
//!
//! A site is the mirror image of its neighbour's, so sites spread from the cells that angles place.
//! A *lake* is a piece that none reaches. One of its sites is free, and a search puts it where the
//! lake and the cells round it keep farthest inside their regions.

use std::collections::{BinaryHeap, HashMap};

use laguerre_exact_core::internal::checkpoint;
use laguerre_exact_core::{CellId, EdgeId, Xyz};
use rayon::prelude::*;

use super::sites::{normal, site};
use crate::Snapped;
use crate::propose::fit::middle;
use crate::propose::frame;

/// The most cells of a lake that is searched. A larger one starts from its cells' middles.
const LARGEST: usize = 40;
/// How often each lake may move to make room for the others.
const SWEEPS: usize = 12;

struct Lake {
    /// The first has the free site.
    cells: Vec<CellId>,
    /// For each other cell, its edge with an earlier one to the left.
    steps: Vec<EdgeId>,
    /// The normal of a great circle on which the free site has to lie, or zero.
    mirror: Xyz,
}

pub(super) fn start(mesh: &Snapped) -> Vec<Xyz> {
    let (surface, cells) = (&mesh.surface, mesh.surface.cells());
    let corners =
        |cell| surface.boundary(cell).filter(|&edge| surface.is_threefold(surface.tail(edge)));
    let firm = |cell| corners(cell).nth(1).and_then(|_| site(mesh, cell, 1e-3));
    let mut sites: Vec<_> = cells.par_ids().map(firm).collect();
    let placed: Vec<_> = cells.ids().filter(|cell| sites[cell.index()].is_some()).collect();
    spread(mesh, &placed, &mut sites);
    let mut lakes = Vec::new();
    for first in cells.ids() {
        if sites[first.index()].is_none() {
            sites[first.index()] = Some(middle(mesh, first));
            let steps = spread(mesh, &[first], &mut sites);
            let cells =
                [first].into_iter().chain(steps.iter().map(|&edge| surface.right(edge))).collect();
            lakes.push(Lake { cells, steps, mirror: Xyz::ZERO });
        }
    }
    let mut sites: Vec<_> = sites.into_iter().flatten().collect();
    lakes.retain_mut(|lake| lake.is_free(mesh, &mut sites));
    for cell in lakes.extract_if(.., |lake| lake.cells.len() > LARGEST).flat_map(|lake| lake.cells)
    {
        sites[cell.index()] = middle(mesh, cell);
    }
    settle(mesh, &lakes, &mut sites);
    sites
}

fn reflected(mesh: &Snapped, edge: EdgeId, site: Xyz) -> Xyz {
    let normal = normal(mesh, edge).unit();
    (site - normal * (2.0 * normal.dot(site))).unit()
}

/// Reflects sites into the cells that have none, across the longest edges first, and gives those edges.
fn spread(mesh: &Snapped, from: &[CellId], sites: &mut [Option<Xyz>]) -> Vec<EdgeId> {
    let onward = |cell, sites: &[Option<Xyz>], pending: &mut BinaryHeap<_>| {
        let open = mesh.surface.neighbours(cell).filter(|it| sites[it.1.index()].is_none());
        pending.extend(open.map(|(edge, _)| (normal(mesh, edge).length().to_bits(), edge)));
    };
    let (mut pending, mut steps) = (BinaryHeap::new(), Vec::new());
    from.iter().for_each(|&cell| onward(cell, sites, &mut pending));
    while let Some((_, edge)) = pending.pop() {
        let [left, right] = mesh.surface.beside(edge);
        if sites[right.index()].is_none() {
            sites[right.index()] = sites[left.index()].map(|site| reflected(mesh, edge, site));
            steps.push(edge);
            onward(right, sites, &mut pending);
        }
    }
    steps
}

fn settle(mesh: &Snapped, lakes: &[Lake], sites: &mut [Xyz]) {
    if lakes.is_empty() {
        return;
    }
    let (surface, edge) = (&mesh.surface, mesh.median_edge());
    let mut coast: Vec<_> = surface.rim().map(|edge| surface.left(edge)).collect();
    coast.sort_unstable();
    coast.dedup();
    let mut coast: Vec<_> = coast.into_iter().map(|cell| (middle(mesh, cell), cell)).collect();
    coast.sort_by(|a, b| a.0.0[0].total_cmp(&b.0.0[0]));
    let near = |lake: &Lake| {
        let centre = middle(mesh, lake.cells[0]);
        let vertices = lake.cells.iter().flat_map(|&cell| &surface.cells()[cell]);
        let reach =
            vertices.map(|&it| (mesh.unit(it) - centre).length()).fold(0.0, f64::max) + 8.0 * edge;
        let [from, to] =
            [-reach, reach].map(|by| coast.partition_point(|it| it.0.0[0] < centre.0[0] + by));
        let mut near: Vec<_> = coast[from..to]
            .iter()
            .map(|it| ((it.0 - centre).length(), it.1))
            .filter(|it| it.0 < reach && !lake.cells.contains(&it.1))
            .collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        near.into_iter().take(24 + 4 * lake.cells.len()).map(|it| it.1).collect::<Vec<_>>()
    };
    let shores: Vec<_> = lakes.par_iter().map(near).collect();
    let mut before = usize::MAX;
    for sweep in 0..SWEEPS {
        let mut unsettled = 0;
        for (lake, shore) in lakes.iter().zip(&shores) {
            checkpoint();
            let free = sites[lake.cells[0].index()];
            if lake.trespass(mesh, shore, free, sites, f64::INFINITY) > 1e-9 * edge {
                unsettled += 1;
                lake.search(mesh, shore, sites);
            }
        }
        if unsettled == 0 || sweep > 3 && unsettled >= before {
            return;
        }
        before = unsettled;
    }
}

impl Lake {
    /// Reflections round a loop of cells have to lead back to the same site. That may hold the free
    /// site to a mirror, or fix it, and then the sites are placed.
    fn is_free(&mut self, mesh: &Snapped, sites: &mut [Xyz]) -> bool {
        let axes = frame(sites[self.cells[0].index()]);
        let mut images = HashMap::from([(self.cells[0], axes)]);
        let across = |images: &HashMap<_, [Xyz; 3]>, edge| {
            images[&mesh.surface.left(edge)].map(|it| reflected(mesh, edge, it))
        };
        for &edge in &self.steps {
            images.insert(mesh.surface.right(edge), across(&images, edge));
        }
        // Least squares on the gaps that the loops leave, with less weight on short edges.
        let (mut rows, usual) =
            ([Xyz::ZERO; 2], self.steps.first().map_or(1.0, |&it| normal(mesh, it).length()));
        for (edge, other) in self.cells.iter().flat_map(|&cell| mesh.surface.neighbours(cell)) {
            let (there, weight) =
                (across(&images, edge), (normal(mesh, edge).length() / usual).min(1.0));
            let gaps = [0, 1, 2].map(|k| there[k] - images[&other][k]);
            if gaps[0].length() + gaps[1].length() > 0.1 {
                (0..2).for_each(|k| {
                    rows[k] += Xyz(gaps.map(|gap| gap.dot(gaps[k]))) * weight.powi(2)
                });
            }
        }
        let global = |local: Xyz| (0..3).map(|k| axes[k] * local.0[k]).sum::<Xyz>().unit();
        let (meeting, trace) = (rows[0].cross(rows[1]), rows[0].0[0] + rows[1].0[1]);
        let is_free = meeting.0[2] <= 1e-12 * trace * trace;
        if is_free {
            self.mirror = global(rows[usize::from(rows[1].0[1] > rows[0].0[0])]);
        } else {
            self.place(mesh, global(meeting), sites);
        }
        is_free
    }

    fn place(&self, mesh: &Snapped, free: Xyz, sites: &mut [Xyz]) {
        sites[self.cells[0].index()] = (free - self.mirror * self.mirror.dot(free)).unit();
        for &edge in &self.steps {
            let [left, right] = mesh.surface.beside(edge);
            sites[right.index()] = reflected(mesh, edge, sites[left.index()]);
        }
    }

    /// Places the sites from the free one, and gives the farthest that a vertex then is beyond an
    /// edge of its region; or any angle above `enough`, if that is more.
    fn trespass(
        &self,
        mesh: &Snapped,
        shore: &[CellId],
        free: Xyz,
        sites: &mut [Xyz],
        enough: f64,
    ) -> f64 {
        self.place(mesh, free, sites);
        let (cells, mut worst) = (mesh.surface.cells(), f64::NEG_INFINITY);
        for (place, &own) in self.cells.iter().enumerate() {
            for (&other, within) in self.cells[..place]
                .iter()
                .map(|it| (it, true))
                .chain(shore.iter().map(|it| (it, false)))
            {
                let fold = (sites[other.index()] - sites[own.index()]).unit();
                for (cell, across, sign) in [(own, other, 1.0), (other, own, -1.0)] {
                    let vertices =
                        cells[cell].iter().filter(|it| !(within && cells[across].contains(it)));
                    worst =
                        vertices.map(|&it| sign * fold.dot(mesh.unit(it))).fold(worst, f64::max);
                }
                if worst > enough {
                    return worst;
                }
            }
        }
        worst
    }

    /// Tries ever finer grids of places for the free site.
    fn search(&self, mesh: &Snapped, shore: &[CellId], sites: &mut [Xyz]) {
        let centre = middle(mesh, self.cells[0]);
        let reach =
            mesh.surface.cells()[self.cells[0]].iter().map(|&it| (mesh.unit(it) - centre).length());
        let (mut step, [east, north]) = (reach.fold(0.0, f64::max) / 6.0, centre.tangents());
        let mut best = (f64::INFINITY, centre);
        for half in [9, 3, 3, 3, 3, 3, 3, 3] {
            let middle = best.1;
            for (x, y) in (-half..=half).flat_map(|x| (-half..=half).map(move |y| (x, y))) {
                let free = middle + (east * f64::from(x) + north * f64::from(y)) * step;
                let trespass = self.trespass(mesh, shore, free, sites, best.0);
                if trespass < best.0 {
                    best = (trespass, free);
                }
            }
            step /= 2.5;
        }
        self.trespass(mesh, shore, best.1, sites, f64::INFINITY);
    }
}
