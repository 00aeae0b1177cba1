//! What serves each kind of mesh, and how close its bounds come.

use std::f64::consts::PI;
use std::time::Duration;

use laguerre_exact_core::Deadline;

use super::samples::Sample;
use super::{Means, Record};
use crate::propose::Start;
use crate::{Doubt, Measurement, measure};

const RADIUS: f64 = 1e-9;
/// About the edge of 1,500 cells of degree 3.
const EDGE: f64 = 0.05;

fn bounds(sample: &Sample, radius: f64) -> Measurement {
    measure(&sample.snapped(), radius, Deadline::NEVER).unwrap()
}

#[track_caller]
fn yes(sample: &Sample) -> Record {
    let found = bounds(sample, RADIUS);
    assert!(found.upper().unwrap() <= RADIUS, "{:?}", found.upper());
    found.record().unwrap().clone()
}

/// A diagram lies within `angle`. So the default radius gets a no with close bounds, and twice the angle
/// a yes.
#[track_caller]
fn close_no(sample: &Sample, angle: f64) -> Record {
    let found = bounds(sample, RADIUS);
    let (lower, upper) = (found.lower(), found.upper().unwrap());
    assert!(RADIUS <= lower && lower <= angle && upper <= 3.0 * lower, "{lower} to {upper}");
    assert!(bounds(sample, 2.0 * angle).upper().unwrap() <= 2.0 * angle);
    found.record().unwrap().clone()
}

#[test]
fn each_start_serves_its_kind_of_mesh() {
    let kinds = [
        (Sample::power(1500, 0.0), Start::Angles),
        (Sample::power(1500, 0.0).ocean(), Start::Angles),
        (Sample::lon_lat(24), Start::Mirrors),
        (Sample::triangles(800, 0.0), Start::Flat),
        (Sample::triangles(800, 0.0).ocean(), Start::Flat),
        (Sample::star(1000).sheared(), Start::Cone),
        (Sample::cubed(16).sheared(), Start::Lines),
        (Sample::power(1500, 2.0), Start::Stress),
        (Sample::power(1500, 2.0).sheared().ocean(), Start::LeastSquares),
        (Sample::cubed(16).sheared().ocean(), Start::Middles),
    ];
    for (sample, start) in kinds {
        let record = yes(&sample);
        assert_eq!(record.start, start);
        // The last two know nothing of how a coast has to lie.
        let is_general = [Start::LeastSquares, Start::Middles].contains(&start);
        assert!(is_general || !record.means.contains(&Means::Programme), "{record:?}");
    }
}

#[test]
fn equal_circles_are_found_where_they_serve() {
    for sample in [Sample::power(1500, 0.0), Sample::power(1500, 0.0).ocean(), Sample::lon_lat(24)]
    {
        assert_eq!(bounds(&sample, RADIUS).fit.unwrap().generators.voronoi(), Some(true));
    }
}

#[test]
fn a_few_edges_that_are_not_delaunay_are_mended_on_patches() {
    for sample in [Sample::triangles(6000, 0.02), Sample::triangles(6000, 0.02).ocean()] {
        let record = yes(&sample);
        assert_eq!(record.start, Start::Flat);
        assert!(record.means.contains(&Means::PatchProgramme), "{record:?}");
        assert!(!record.means.contains(&Means::Programme), "{record:?}");
    }
}

#[test]
fn triangles_that_miss_everywhere_get_a_programme_over_all_cells() {
    let sheared = Sample::triangles(800, 2.0).sheared();
    for sample in [sheared.clone(), sheared.ocean()] {
        assert!(yes(&sample).means.contains(&Means::Programme));
    }
}

#[test]
fn one_moved_vertex_of_a_large_mesh_needs_no_work_on_all_cells() {
    let record = close_no(&Sample::power(30_000, 0.0).one_moved(1e-4), 1e-4);
    assert_eq!(record, Record { start: Start::Angles, means: [Means::PatchRefinement].into() });
}

#[test]
fn noise_that_tangles_short_edges_gets_close_bounds() {
    let noisy = Sample::power(1500, 2.0).noisy(0.03 * EDGE);
    for sample in [noisy.clone(), noisy.ocean()] {
        close_no(&sample, 0.03 * EDGE);
    }
}

/// No ring and no small patch comes near the distance of these.
#[test]
fn faults_of_the_whole_mesh_get_close_bounds() {
    close_no(&Sample::power(6000, 2.0).warped(1e-4), 1e-4);
    close_no(&Sample::power(6000, 2.0).warped(1e-4).ocean(), 1e-4);
    close_no(&Sample::cubed(12).noisy(1e-4), 1e-4);
}

#[test]
fn quadrilaterals_bend_to_noise_once_a_coast_has_cut_their_lines() {
    yes(&Sample::cubed(12).noisy(1e-4).ocean());
}

#[test]
fn meshes_on_either_side_of_a_size_get_about_the_same_bounds() {
    for count in [1000, 10_000, 25_000] {
        let upper = |count| bounds(&Sample::power(count, 0.0).noisy(1e-7), 1e-5).upper().unwrap();
        let ratio = upper(count + 10) / upper(count - 10);
        assert!((0.5..2.0).contains(&ratio), "{count}: {ratio}");
    }
}

#[test]
fn the_nearest_circles_do_not_depend_on_the_radius() {
    let mesh = Sample::power(300, 0.3).noisy(1e-5).snapped();
    let uppers = [1e-9, 1e-4, 0.05].map(|radius| {
        let mut found = measure(&mesh, radius, Deadline::NEVER).unwrap();
        let first = found.upper().unwrap();
        found.approach(&mesh, Deadline::NEVER);
        (first, found.upper().unwrap())
    });
    assert!(uppers[2].0 > 5e-5, "{uppers:?}");
    assert!(uppers.iter().all(|(_, nearest)| *nearest < 1.2e-5), "{uppers:?}");
}

/// The cells round its poles are thinner than the noise, and no fit near them need be found.
#[test]
fn a_tangle_of_thin_cells_is_slight_and_a_reversed_wide_cell_is_not() {
    let is_slight = |sample: Sample| sample.snapped().is_slightly_tangled(0.1 * PI / 100.0);
    let tangled = Sample::lon_lat(100).noisy(1e-3);
    assert!(tangled.snapped().to_tessellation().is_err() && is_slight(tangled));
    assert!(!is_slight(Sample::lon_lat(100).one_moved(0.1)));
}

/// Circles might have vouched for its tangles, so it is not refused either.
#[test]
fn a_search_with_no_time_proves_nothing_and_blames_nothing() {
    let mesh = Sample::power(1500, 2.0).noisy(0.03 * EDGE).snapped();
    let found = measure(&mesh, RADIUS, Deadline::after(Duration::ZERO)).unwrap();
    assert_eq!((found.upper(), found.lower(), found.doubt), (None, 0.0, Some(Doubt::OutOfTime)));
}
