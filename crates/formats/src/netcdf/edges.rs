//! Where the edges of cells lie along one axis, if only their centres are known.

use super::lattice::{REPEAT, WIDEST_HALO};
use crate::error::{Cause, Result};

/// A step inside an axis is a gap between two parts of a region if it is this many times any other.
const GAP: f64 = 4.0;
/// In steps, how far from a pole the last row of a global grid may be. A regular grid has 0.5 and
/// a Gaussian one 0.77; at 1 a row is missing.
const POLAR_REACH: f64 = 0.9;

/// The cells along an axis.
#[derive(Default)]
pub(super) struct Edges {
    pub(super) values: Vec<f64>,
    /// For each cell, the positions of its two edges among the values.
    pub(super) cells: Vec<[usize; 2]>,
    /// Whether the cells go round the sphere.
    pub(super) closed: bool,
}

fn check_two(centres: &[f64]) -> Result<()> {
    match centres {
        [] | [_] => Err(Cause::Missing
            .error("it has no bounds, and one value does not show how wide its cells are")),
        _ => Ok(()),
    }
}

fn unsorted() -> crate::Error {
    Cause::Conflict.error("it has no bounds, and its values repeat or are out of order")
}

impl Edges {
    /// Cells for the longitudes, but for any at the end that repeat those at the start.
    pub(super) fn of_longitudes(centres: &[f64], turn: f64) -> Result<Self> {
        check_two(centres)?;
        let apart = |a: f64, b: f64| libm::remainder(a - b, turn).abs();
        let near = REPEAT * apart(centres[0], centres[1]);
        let repeats =
            |&from: &usize| centres[from..].iter().zip(centres).all(|(&a, &b)| apart(a, b) < near);
        let mut halos = centres.len().saturating_sub(WIDEST_HALO).max(3)..centres.len();
        let centres = &centres[..halos.find(repeats).unwrap_or(centres.len())];

        // In the direction of the axis, the steps from each centre to the next make one turn.
        let onward = |sign: f64| {
            let pairs = centres.iter().zip(centres.iter().cycle().skip(1));
            let steps: Vec<_> = pairs.map(|(a, b)| (sign * (b - a)).rem_euclid(turn)).collect();
            let once = steps.iter().sum::<f64>() < 1.5 * turn && steps.iter().all(|&it| it > 0.0);
            once.then_some((sign, steps))
        };
        let likely = libm::remainder(centres[1] - centres[0], turn).signum();
        let (sign, steps) = onward(likely).or_else(|| onward(-likely)).ok_or_else(unsorted)?;

        let (gaps, count) = (gaps(&steps, turn), centres.len());
        let mut edges = Self { closed: gaps.is_empty(), ..Self::default() };
        for (cell, &centre) in centres.iter().enumerate() {
            let before = (cell + count - 1) % count;
            let [back, forth] = match (gaps.contains(&before), gaps.contains(&cell)) {
                (false, false) => [steps[before], steps[cell]],
                (true, false) => [steps[cell]; 2],
                (false, true) => [steps[before]; 2],
                (true, true) => {
                    return Err(Cause::Conflict.error(format!(
                        "it has no bounds, and no neighbour shows how wide the cell at {centre} is"
                    )));
                }
            };
            if cell == 0 || gaps.contains(&before) {
                edges.values.push(centre - sign * back / 2.0);
            }
            let first = edges.values.len() - 1;
            if cell + 1 == count && !gaps.contains(&cell) {
                edges.cells.push([first, 0]);
            } else {
                edges.values.push(centre + sign * forth / 2.0);
                edges.cells.push([first, first + 1]);
            }
        }
        Ok(edges)
    }

    /// Cells for the latitudes, of a grid whose rows go round the sphere if it is `closed`.
    pub(super) fn of_latitudes(centres: &[f64], pole: f64, closed: bool) -> Result<Self> {
        check_two(centres)?;
        if !centres.is_sorted_by(|a, b| a < b) && !centres.is_sorted_by(|a, b| a > b) {
            return Err(unsorted());
        }
        let reach = if closed { POLAR_REACH } else { 0.5 + REPEAT };
        let outer = |end: f64, inner: f64| {
            let (step, pole) = (end - inner, pole.copysign(end - inner));
            if (pole - end) / step < reach { pole } else { end + step / 2.0 }
        };
        let last = centres.len() - 1;
        let mut values = vec![outer(centres[0], centres[1])];
        values.extend(centres.windows(2).map(|pair| pair[0].midpoint(pair[1])));
        values.push(outer(centres[last], centres[last - 1]));
        Ok(Self { values, cells: (0..=last).map(|row| [row, row + 1]).collect(), closed: false })
    }
}

/// The steps that no cells fill: the one that closes the turn if it is too long, and one in the
/// middle where a region was cut from a grid across that grid's first meridian.
fn gaps(steps: &[f64], turn: f64) -> Vec<usize> {
    let last = steps.len() - 1;
    let longest = |but: Option<usize>| {
        (0..last).filter(|&at| Some(at) != but).max_by(|&a, &b| steps[a].total_cmp(&steps[b]))
    };
    let middle = longest(None).filter(|&at| {
        let next = longest(Some(at)).map_or(f64::INFINITY, |next| steps[next]);
        steps[at] > GAP * next || steps[at] >= turn / 2.0
    });
    let length = |at: Option<usize>| at.filter(|_| at != middle).map_or(0.0, |at| steps[at]);
    let beside = length(Some(0)).max(length(Some(last - 1)));
    let room = (1.5 * beside).max((1.0 + REPEAT) * length(longest(middle)));
    let open = steps[last] > room || steps[last] >= turn / 2.0;
    middle.into_iter().chain(open.then_some(last)).collect()
}
