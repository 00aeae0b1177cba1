//! Judges what is claimed of the text of a file: that its vertices lie within `ρ` of their regions,
//! and every point of a cell within `2ρ`.
//!
//! It uses nothing from the project's crates. It samples, so it can miss a fault, but a fault that
//! it reports is a point that breaks the claim.

mod angle;
mod claim;
mod drawing;
mod part;
mod plane;
pub mod read;
mod region;
mod wide;

pub use claim::Claim;
use drawing::{Drawing, Edge};
pub use part::{judge_part, vertex_distance};
pub use plane::Chart;
pub use region::Pole;
use region::Region;
pub use wide::Wide;

/// How many points are spread evenly over the sphere.
const SPREAD: usize = 32;

/// What a mesh that passes turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Tessellation,
    /// Edges cross, touch or do not close up, so that a cell is known only by its winding.
    Tangled,
    /// Each cell is the cone of its vertices.
    Cones,
}

/// A radius, with room for the judge's own rounding.
pub fn with_margin(radius: f64) -> f64 {
    radius * (1.0 + 1e-13) + 1e-60
}

/// Holds a mesh against poles, of which `owners` names one for each cell. An error says which
/// point breaks the claim.
pub fn judge(
    vertices: &[Wide],
    cells: &[Vec<usize>],
    poles: &[Pole],
    owners: &[usize],
    radius: f64,
) -> Result<Shape, String> {
    let judge = Judge {
        drawing: Drawing::new(vertices, cells),
        units: vertices.iter().map(|it| it.unit().expect("a vertex is a direction")).collect(),
        regions: owners.iter().map(|&owner| Region::new(&poles[owner], poles)).collect(),
        limit: with_margin(2.0 * radius),
    };
    let middles = judge.drawing.edges.iter().map(|edge| judge.edge(edge));
    let middles = middles.collect::<Result<Vec<_>, _>>()?;
    let samples = judge.samples(&middles);
    let Some(at_base) = judge.drawing.cells_at_base(&middles) else {
        return samples.iter().try_for_each(|point| judge.wound(point)).map(|()| Shape::Tangled);
    };
    let inside = |at_base: &[bool]| samples.iter().try_for_each(|it| judge.inside(it, at_base));
    match inside(&at_base) {
        Err(_) if cells.len() == 2 => inside(&[at_base[1], at_base[0]]),
        outcome => outcome,
    }
    .map(|()| Shape::Tessellation)
}

struct Judge<'a> {
    drawing: Drawing<'a>,
    units: Vec<Wide>,
    regions: Vec<Region>,
    limit: f64,
}

impl Judge<'_> {
    /// Judges points along an edge, and returns its middle.
    fn edge(&self, edge: &Edge) -> Result<Wide, String> {
        let [from, to] = edge.ends.map(|end| &self.units[end]);
        let long = from.side(to) < 0;
        if long && edge.normal.is_zero() {
            return Err(format!("the edge {:?} has opposite ends, and so no course", edge.ends));
        }
        let mut points = vec![from.clone(), to.clone()];
        for _ in 0..if long { 3 } else { 1 } {
            let halve = |ends: &[Wide]| {
                [ends[0].clone(), ends[0].plus(&ends[1]).unit().expect("they are not opposite")]
            };
            points = points.windows(2).flat_map(halve).chain([to.clone()]).collect();
        }
        let place = format!("on the edge {:?}", edge.ends);
        for &(cell, _) in &edge.cells {
            points.iter().try_for_each(|point| self.near(point, cell, &place))?;
        }
        Ok(points.swap_remove(points.len() / 2))
    }

    /// Points all over the sphere, and at the middle of each cell and each region and opposite it.
    fn samples(&self, middles: &[Wide]) -> Vec<Wide> {
        let spread = (0..SPREAD).map(|k| {
            let (z, turn) = ((2 * k + 1) as f64 / SPREAD as f64 - 1.0, 2.399_963 * k as f64);
            let across = (1.0 - z * z).sqrt();
            Wide::direction([across * turn.cos(), across * turn.sin(), z])
        });
        let sum = |points: Vec<&Wide>| points.into_iter().cloned().reduce(|a, b| a.plus(&b));
        let of_cell = |(cell, region): (usize, &Region)| {
            let beside = |(edge, _): &(&Edge, _)| edge.cells.iter().any(|it| it.0 == cell);
            let ring = self.drawing.edges.iter().zip(middles).filter(beside).map(|it| it.1);
            [ring.collect(), region.corners.iter().collect(), region.folds.iter().collect()]
                .map(sum)
        };
        let centres = self.regions.iter().enumerate().flat_map(of_cell).flatten();
        // This takes a sample off any edge that it lies on exactly.
        let nudge = Wide::direction([7_f64.sqrt(), 11_f64.ln(), -(13_f64.cbrt())]);
        let all = spread.chain(centres.flat_map(|centre| [centre.opposite(), centre]));
        all.filter_map(|point| Some(point.unit()?.plus(&nudge))).collect()
    }

    /// Judges a point as one of the cell that holds it.
    fn inside(&self, point: &Wide, at_base: &[bool]) -> Result<(), String> {
        let parted = self.drawing.parted_from_base(point);
        let holders: Vec<_> = (0..parted.len()).filter(|&it| parted[it] != at_base[it]).collect();
        assert_eq!(holders.len(), 1, "one cell of a tessellation holds {:?}", point.floats());
        self.near(point, holders[0], "inside it")
    }

    /// Judges that a point deep in a region is wound round once by that cell's ring.
    fn wound(&self, point: &Wide) -> Result<(), String> {
        let deep = self.regions.iter().position(|region| region.depth(point) > self.limit);
        match deep.map(|cell| (cell, self.drawing.windings(point)[cell])) {
            Some((cell, winding)) if winding.abs() != 1 => Err(format!(
                "cell {cell} winds {winding} times round {:?}, which is deep in its region",
                point.floats()
            )),
            _ => Ok(()),
        }
    }

    fn near(&self, point: &Wide, cell: usize, place: &str) -> Result<(), String> {
        let distance = self.regions[cell].distance(point);
        if distance <= self.limit {
            return Ok(());
        }
        Err(format!(
            "cell {cell} has the point {:?} {place}, {distance:e} from its region, but 2ρ is {:e}",
            point.floats(),
            self.limit
        ))
    }
}
