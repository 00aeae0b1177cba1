//! The choices that the SVG and the page share: colours, painting order and where to look.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};
use std::io;

use laguerre::Cells;
use laguerre::exact::{Xyz, sides};

use crate::Scene;
use crate::colour::{self, Colour, Scale};
use crate::region::{Region, ring};
use crate::sphere::{Frame, direction, towards};
use crate::validate::validate;
use crate::window::Window;

/// Where cells may overlap, the smallest are filled until they would cover the sphere this often.
const MOST_COATS: f64 = 2.0;

/// A valid scene, measured.
pub(crate) struct Figure<'a> {
    pub scene: &'a Scene,
    pub vertices: Vec<Xyz>,
    pub regions: Vec<Region>,
    pub marked: Vec<bool>,
    pub scale: Option<Scale>,
    /// The cells with an error or a mark, worst first.
    pub ranking: Vec<usize>,
    pub partial: bool,
    /// The box round the cells, if the picture zooms to them.
    pub window: Option<Window>,
}

impl<'a> Figure<'a> {
    pub fn new(scene: &'a Scene) -> io::Result<Self> {
        validate(scene)?;
        let vertices = directions(&scene.vertices);
        let mut regions: Vec<_> =
            scene.cells.iter().map(|cell| Region::measure(&ring(&vertices, cell))).collect();
        let partial = scene.partial || scene.planar;
        if scene.overlay.is_none() && !partial {
            restore_large_cells(&mut regions);
        }
        let mut marked = vec![false; scene.cells.len()];
        for &cell in &scene.marked {
            marked[cell as usize] = true;
        }
        let error = |cell: usize| scene.errors.as_ref().map_or(0.0, |errors| errors[cell].abs());
        let mut ranking: Vec<_> = (0..scene.cells.len())
            .filter(|&cell| !scene.cells[cell].is_empty() && (marked[cell] || error(cell) > 0.0))
            .collect();
        ranking.sort_by(|&a, &b| error(b).total_cmp(&error(a)).then(marked[b].cmp(&marked[a])));
        let scale = scene.errors.as_deref().and_then(Scale::fitting);
        let corners =
            || scene.cells.iter().flatten().map(|&v| vertices[v as usize]).collect::<Vec<_>>();
        let window = match (scene.planar, partial) {
            (true, _) => Some(Window::of_plane(&corners())),
            (false, true) => Window::of_cap(&corners()),
            (false, false) => None,
        };
        Ok(Self { scene, vertices, regions, marked, scale, ranking, partial, window })
    }

    pub fn ring(&self, cell: usize) -> Vec<Xyz> {
        ring(&self.vertices, &self.scene.cells[cell])
    }

    pub fn worst(&self) -> Option<usize> {
        self.ranking.first().copied()
    }

    /// Faces the window, the worst cell, the bulk of a lopsided mesh, or else 20° east, 25° north,
    /// from where regular solids look solid.
    pub fn front(&self) -> Frame {
        if let Some(window) = &self.window {
            return window.front();
        }
        let bulk: Xyz = self.regions.iter().map(|it| it.moment * it.area.signum()).sum();
        let lopsided = self.partial && bulk.length() > self.area() / 4.0;
        let usual = direction(bulk).filter(|_| lopsided).unwrap_or(towards([0.8517, 0.31, 0.4226]));
        Frame::facing(self.worst().map_or(usual, |cell| self.regions[cell].centre))
    }

    fn area(&self) -> f64 {
        let sum = || self.regions.iter().map(|region| region.area.abs()).sum::<f64>();
        if self.partial { sum().min(4.0 * PI) } else { 4.0 * PI }
    }

    /// The width of a typical cell, in radians.
    pub fn spacing(&self) -> f64 {
        let cells = self.scene.cells.iter().filter(|cell| !(self.partial && cell.is_empty()));
        (self.area() / cells.count().max(1) as f64).sqrt()
    }

    /// The edges that only one cell of a partial mesh has. Copies of a point count as one vertex.
    pub fn rim(&self) -> Vec<[u32; 2]> {
        if !self.partial {
            return Vec::new();
        }
        let mut firsts = HashMap::new();
        let mut first = |&v: &u32| {
            // Adding zero gives both zeros the same bits.
            *firsts.entry(self.vertices[v as usize].0.map(|x| (x + 0.0).to_bits())).or_insert(v)
        };
        let cells = self.scene.cells.iter().map(|it| it.iter().map(&mut first).collect::<Vec<_>>());
        let open = Cells::from_lists(cells).open_edges();
        open.into_iter().filter(|[a, b]| a != b).map(|edge| edge.map(|v| v.0)).collect()
    }

    pub fn colour(&self, cell: usize) -> Colour {
        match (self.scene.errors.as_ref().map(|errors| errors[cell]), self.scale) {
            (None, _) if self.marked[cell] => colour::MARKED,
            (Some(f64::INFINITY), _) => colour::INFINITE,
            (Some(error), Some(scale)) if error > 0.0 => {
                colour::ramp(scale.position(libm::log10(error)))
            }
            _ => colour::PLAIN,
        }
    }

    /// The cells to fill, in order. Where cells may overlap, the large go underneath.
    pub fn painting_order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.regions.len()).collect();
        if self.scene.overlay.is_some() || self.partial {
            order.sort_by(|&a, &b| self.regions[a].cover.total_cmp(&self.regions[b].cover));
            let mut covered = 0.0;
            order.retain(|&cell| {
                covered += self.regions[cell].cover;
                covered <= MOST_COATS * 4.0 * PI
            });
            order.reverse();
        }
        order
    }

    /// Each moving point with its tangent velocity, fastest first. The fastest has speed 1.
    pub fn motion(&self) -> Vec<(Xyz, Xyz)> {
        let arrows = &self.scene.arrows;
        let largest = arrows.iter().flat_map(|a| a.velocity).map(f64::abs).fold(0.0, f64::max);
        let mut motion: Vec<_> = arrows
            .iter()
            .filter(|arrow| arrow.velocity != [0.0; 3])
            .map(|arrow| {
                let at = towards(arrow.at);
                let velocity = Xyz(arrow.velocity.map(|part| part / largest));
                (at, velocity - at * velocity.dot(at))
            })
            .filter(|(_, velocity)| velocity.length() > 0.0)
            .collect();
        motion.sort_by(|a, b| b.1.length().total_cmp(&a.1.length()));
        let fastest = motion.first().map_or(1.0, |(_, velocity)| velocity.length());
        motion.into_iter().map(|(at, velocity)| (at, velocity * (1.0 / fastest))).collect()
    }
}

pub(crate) fn directions(points: &[[f64; 3]]) -> Vec<Xyz> {
    points.iter().copied().map(towards).collect()
}

/// Every edge of the cells, once.
pub(crate) fn edges<'a>(cells: impl IntoIterator<Item = &'a Vec<u32>>) -> Vec<[u32; 2]> {
    let mut edges: Vec<_> =
        cells.into_iter().flat_map(|cell| sides(cell)).map(|[a, b]| [a.min(b), a.max(b)]).collect();
    edges.sort_unstable();
    edges.dedup();
    edges
}

/// A cell of a hemisphere or more measures as its clockwise complement, and leaves the total 4π
/// short. Asking the total keeps a sliver that rounding has turned over from taking the sphere.
fn restore_large_cells(regions: &mut [Region]) {
    while regions.iter().map(|region| region.area).sum::<f64>() < TAU {
        match regions.iter_mut().min_by(|a, b| a.area.total_cmp(&b.area)) {
            Some(region) if region.area < 0.0 => *region = region.complement(),
            _ => return,
        }
    }
}
