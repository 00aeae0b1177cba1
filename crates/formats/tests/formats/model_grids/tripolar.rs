//! Grids that store cells twice: in a halo, and across a tripolar fold.

use std::collections::HashMap;
use std::f64::consts::TAU;
use std::ops::Range;

use laguerre_exact_core::sides;
use laguerre_formats::MeshFile;

use super::held::Held;
use super::{assert_noted, centres};
use crate::support::*;

/// The cells in one turn round the sphere.
const PERIOD: i32 = 16;

/// Part of a cap with two poles. Cell `(0, 0)` has a pivot for its centre or for its last corner.
#[derive(Clone, Debug)]
struct Cap {
    rows: Range<i32>,
    columns: Range<i32>,
    pivot_in_cell: bool,
}

impl Cap {
    /// Elliptic coordinates in a stereographic map, so that `(j, i)` and `(-j, -i)` are one point.
    fn point(&self, row: f64, column: f64) -> [f64; 2] {
        let shift = if self.pivot_in_cell { 0.0 } else { 0.5 };
        let (out, round) = (0.25 * (row - shift), TAU * (column - shift) / f64::from(PERIOD));
        let (x, y) = (0.3 * out.cosh() * round.cos() + 0.01, 0.3 * out.sinh() * round.sin() + 0.02);
        [y.atan2(x).to_degrees() + 20.0, 90.0 - 2.0 * x.hypot(y).atan().to_degrees()]
    }

    fn places(&self) -> Vec<[f64; 2]> {
        let row = |j: i32| self.columns.clone().map(move |i| [f64::from(j), f64::from(i)]);
        self.rows.clone().flat_map(row).collect()
    }

    fn table(&self, places: &[[f64; 2]], offset: f64) -> Vec<[f64; 2]> {
        places.iter().map(|[j, i]| self.point(j + offset, i + offset)).collect()
    }

    fn corners(&self, places: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let steps = [[-0.5, -0.5], [-0.5, 0.5], [0.5, 0.5], [0.5, -0.5]];
        places.iter().flat_map(|[j, i]| steps.map(|[dj, di]| self.point(j + dj, i + di))).collect()
    }

    fn shape(&self) -> [(&str, usize); 2] {
        [("y", self.rows.len()), ("x", self.columns.len())]
    }

    fn nemo(&self) -> Held {
        Held::default()
            .with_points("glamt gphit", &self.shape(), &self.table(&self.places(), 0.0))
            .with_points("glamf gphif", &self.shape(), &self.table(&self.places(), 0.5))
    }

    fn cf(&self) -> Held {
        bounded(self.shape(), &self.table(&self.places(), 0.0), &self.corners(&self.places()))
    }

    fn scrip(&self) -> Held {
        let [(_, rows), (_, columns)] = self.shape();
        let shape = [("grid_size", rows * columns), ("grid_corners", 4)];
        Held::default()
            .with("grid_dims", &[("grid_rank", 2)], vec![columns as f64, rows as f64])
            .with_points("grid_corner_lon grid_corner_lat", &shape, &self.corners(&self.places()))
    }

    fn oasis(&self) -> Held {
        let ([rows, columns], corners) = (self.shape(), self.corners(&self.places()));
        let layers: Vec<_> =
            (0..4).flat_map(|k| corners.iter().copied().skip(k).step_by(4)).collect();
        Held::default()
            .with_points("o.lon o.lat", &self.shape(), &self.table(&self.places(), 0.0))
            .with_points("o.clo o.cla", &[("corner", 4), rows, columns], &layers)
    }

    /// The distinct cells that have an area, if the rows and the columns reach round the fold.
    fn cells(&self) -> usize {
        let period = PERIOD as usize;
        let below = self.rows.start.unsigned_abs() as usize * period;
        below + if self.pivot_in_cell { period / 2 - 1 } else { period }
    }
}

fn bounded(shape: [(&str, usize); 2], centres: &[[f64; 2]], corners: &[[f64; 2]]) -> Held {
    Held::default().with_points("lon lat", &shape, centres).with_points(
        "lon_bnds lat_bnds",
        &[shape[0], shape[1], ("corner", 4)],
        corners,
    )
}

/// Both pivots, with 0 to 2 rows past the fold, with each halo, and with the seam off a pivot.
fn caps() -> Vec<Cap> {
    let mut caps = Vec::new();
    for pivot_in_cell in [false, true] {
        for rows in [-5..1, -5..2, -5..3] {
            for columns in [0..PERIOD, 0..PERIOD + 1, -1..PERIOD + 1, -2..PERIOD + 2, 3..PERIOD + 3]
            {
                caps.push(Cap { rows: rows.clone(), columns, pivot_in_cell });
            }
        }
    }
    caps
}

/// Asserts that the cells fill a cap once: only the sides along its rim are not shared by two.
#[track_caller]
fn assert_fills_cap(file: &MeshFile, cells: usize, cap: &Cap) {
    assert_eq!(file.mesh.cells().len(), cells, "{cap:?}: {:?}", file.notes);
    let mut uses = HashMap::new();
    for outline in outlines(&file.mesh) {
        for side in sides(&outline) {
            let mut ends = side.map(|end| end.map(|angle| (angle * 1e4).round() as i64));
            ends.sort_unstable();
            *uses.entry(ends).or_insert(0) += 1;
        }
    }
    let unpaired: Vec<_> = uses.into_values().filter(|&count| count != 2).collect();
    assert_eq!(unpaired, [1; PERIOD as usize], "{cap:?}");
}

#[test]
fn each_cell_of_a_tripolar_grid_is_read_once() {
    for cap in caps() {
        for file in [cap.cf(), cap.scrip(), cap.oasis()] {
            assert_fills_cap(&file.read(), cap.cells(), &cap);
        }
        // NEMO does not store the lower corners of its first row.
        assert_fills_cap(&cap.nemo().read(), cap.cells() - PERIOD as usize, &cap);
    }
}

#[test]
fn the_fold_may_be_at_any_rim() {
    for cap in caps() {
        let (mut places, [rows, columns]) = (cap.places(), cap.shape());
        let read = |shape, places: &[_]| {
            bounded(shape, &cap.table(places, 0.0), &cap.corners(places)).read()
        };
        places.reverse();
        assert_fills_cap(&read([rows, columns], &places), cap.cells(), &cap);
        places.sort_by_key(|&[j, i]| (i as i32, j as i32));
        assert_fills_cap(&read([columns, rows], &places), cap.cells(), &cap);
    }
}

#[test]
fn the_cells_that_remain_keep_their_order_and_centres() {
    let whole = Cap { rows: -5..2, columns: -1..PERIOD + 1, pivot_in_cell: false };
    let (file, inner) =
        (whole.cf().read(), Cap { rows: -5..1, columns: 0..PERIOD, ..whole }.cf().read());
    assert_eq!((outlines(&file.mesh), centres(&file)), (outlines(&inner.mesh), centres(&inner)));
    assert_noted(&file, "a halo of 2 columns");
    assert_noted(&file, "16 cells that repeat others across the tripolar fold");
    assert!(inner.notes.iter().all(|note| !note.contains("dropped")), "{:?}", inner.notes);
}

#[test]
fn centres_show_a_copy_whose_bounds_are_wrong() {
    let cap = Cap { rows: -5..2, columns: 0..PERIOD, pivot_in_cell: true };
    let mut corners = cap.corners(&cap.places());
    corners.iter_mut().rev().take(4 * PERIOD as usize).for_each(|[lon, _]| *lon += 9.0);
    let file = bounded(cap.shape(), &cap.table(&cap.places(), 0.0), &corners).read();
    assert_fills_cap(&file, cap.cells(), &cap);
    assert_noted(&file, "16 of these cells other corners");
}

#[test]
fn a_region_loses_only_the_copies_whose_originals_it_has() {
    let read = |columns| Cap { rows: -5..2, columns, pivot_in_cell: false }.cf().read();
    // Columns 5 to 12 lie round a pivot, and are each other's images.
    assert_eq!(read(3..13).mesh.cells().len(), 7 * 10 - 8);
    assert_eq!(read(2..8).mesh.cells().len(), 7 * 6);
}

#[test]
fn a_repeat_that_is_no_fold_stays() {
    let cap = Cap { rows: -5..0, columns: 0..PERIOD, pivot_in_cell: false };
    let mut places = cap.places();
    places[70] = places[60];
    let file = bounded(cap.shape(), &cap.table(&places, 0.0), &cap.corners(&places)).read();
    assert_eq!(file.mesh.cells().len(), places.len());
}

/// A longitude-latitude grid whose last row has its centres on the pole.
fn graticule(step: f64, columns: usize) -> MeshFile {
    let lons: Vec<_> = (0..columns).map(|column| step * column as f64).collect();
    let sides = lons.iter().flat_map(|lon| [lon - step / 2.0, lon + step / 2.0]).collect();
    Held::default()
        .with("lon", &[("lon", columns)], lons)
        .with("lat", &[("lat", 3)], vec![50.0, 70.0, 90.0])
        .with("lon_bnds", &[("lon", columns), ("two", 2)], sides)
        .with("lat_bnds", &[("lat", 3), ("two", 2)], vec![40.0, 60.0, 60.0, 80.0, 80.0, 90.0])
        .read()
}

#[test]
fn cells_round_a_pole_are_no_copies_but_a_closing_column_is() {
    for columns in [3, 4, 6, 1440] {
        let step = 360.0 / columns as f64;
        let open = graticule(step, columns);
        assert_eq!(open.mesh.cells().len(), 3 * columns);
        assert_eq!(outlines(&graticule(step, columns + 1).mesh), outlines(&open.mesh));
    }
}

#[test]
fn no_cells_are_inferred_across_a_fold() {
    let region = Cap { rows: -5..2, columns: 5..13, pivot_in_cell: false };
    for cap in caps().into_iter().chain([region]) {
        let table = cap.table(&cap.places(), 0.0);
        let file = Held::default().with_points("nav_lon nav_lat", &cap.shape(), &table);
        let error = file.read_grid(None).map(|file| file.notes).expect_err(&format!("{cap:?}"));
        assert!(error.to_string().contains("give the grid CF bounds"), "{error}");
    }
}
