//! Judges the claim that cells lie inside their regions, to within `ρ`.

use super::region::{Pole, Region};
use super::wide::Wide;
use super::with_margin;

/// Holds cells against poles, of which `owners` names one for each. Every vertex has to be within
/// `radius` of its region, and points all over the hull of each cell within twice that.
pub fn judge_part(
    vertices: &[Wide],
    cells: &[Vec<usize>],
    poles: &[Pole],
    owners: &[usize],
    radius: f64,
) -> Result<(), String> {
    let limit = with_margin(radius);
    let distance = vertex_distance(vertices, cells, poles, owners);
    if distance > limit {
        return Err(format!("a vertex is {distance:e} from its region, but ρ is {radius:e}"));
    }
    for (cell, (ring, &owner)) in cells.iter().zip(owners).enumerate() {
        let (region, corners) = (Region::new(&poles[owner], poles), units(vertices, ring));
        let middle = corners.iter().cloned().reduce(|a, b| a.plus(&b)).and_then(|it| it.unit());
        let pairs = (0..ring.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let chords = pairs.filter_map(|(a, b)| corners[a].plus(&corners[b]).unit());
        let spokes = corners.iter().filter_map(|corner| middle.as_ref()?.plus(corner).unit());
        for point in chords.chain(spokes).chain(middle.clone()) {
            let distance = region.distance(&point);
            if distance > 2.0 * limit {
                return Err(format!(
                    "cell {cell} has the point {:?}, {distance:e} from its region, but ρ is {radius:e}",
                    point.floats()
                ));
            }
        }
    }
    Ok(())
}

/// The largest angle from a vertex to the region of its cell. It is infinite if a region is empty, or
/// if two cells have the same pole.
pub fn vertex_distance(
    vertices: &[Wide],
    cells: &[Vec<usize>],
    poles: &[Pole],
    owners: &[usize],
) -> f64 {
    let mut farthest = 0.0_f64;
    for (cell, (ring, &owner)) in cells.iter().zip(owners).enumerate() {
        if owners[..cell].iter().any(|&other| poles[owner].fold(&poles[other]).is_none()) {
            return f64::INFINITY;
        }
        let region = Region::new(&poles[owner], poles);
        farthest =
            units(vertices, ring).iter().map(|it| region.distance(it)).fold(farthest, f64::max);
    }
    farthest
}

fn units(vertices: &[Wide], ring: &[usize]) -> Vec<Wide> {
    ring.iter().map(|&vertex| vertices[vertex].unit().expect("a vertex is a direction")).collect()
}
