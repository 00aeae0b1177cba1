//! For each condition on a part that lies in a plane, a certificate that breaks that one alone.

use laguerre_checker::Refusal::{self, BadAngle, FlowTooWeak, OffChart, OutsideRegion};
use laguerre_checker::{Statement, verify};
use serde_json::json;

use crate::case::{Case, digits};
use crate::inside::{HIGH, SIDE, pair};

/// At this height the first two coordinates of a ray are those of its point.
const HEIGHT: f64 = HIGH as f64;

impl Case {
    fn at_height(&self, height: f64) -> Result<Statement, Refusal> {
        let mut mesh = self.mesh();
        mesh.lay_flat(height);
        self.on_mesh(mesh, verify)
    }

    fn flat(&self) -> Result<bool, Refusal> {
        self.at_height(HEIGHT).map(|statement| statement.laguerre)
    }
}

/// One triangle twice. The flow rules out angles up to 0.006471.
fn doubled() -> Case {
    let case = Case::part(&pair(0).rays, json!([[0, 1, 2], [0, 1, 2]]), "not-laguerre");
    case.flow(&[([0, 1], [0; 3], [0, 1, 2])])
}

#[test]
fn the_honest_proofs_in_a_plane_are_accepted() {
    let statement = pair(1000).within(2000.0).at_height(HEIGHT).unwrap();
    assert!(statement.laguerre && statement.planar && statement.bound == Some(2000.0));
    for radius in [0.0, 5e-324, 1e308] {
        assert_eq!(pair(0).within(radius).flat(), Ok(true));
    }
    assert_eq!([pair(0).flat(), doubled().flat()], [Ok(true), Ok(false)]);
}

#[test]
fn equal_circles_on_the_sphere_for_equal_ones_in_the_plane() {
    assert!(!pair(0).with("voronoi", json!(true)).at_height(HEIGHT).unwrap().voronoi);
}

#[test]
fn a_length_that_leaves_no_room_for_the_stretch() {
    assert_eq!(pair(1000).within(1010.1).flat(), Ok(true));
    assert_eq!(pair(1000).within(1009.9).flat(), Err(OutsideRegion(0, 4)));
    assert_eq!(pair(1000).within(0.5).flat(), Err(OutsideRegion(0, 4)));
}

#[test]
fn a_region_so_far_off_that_the_stretch_may_be_larger() {
    let beyond = |x: i64| {
        let circle = [[0, 1, 0], [x, 0, 1000], [0, -1, 0], [-x, 0, -1000]].map(digits);
        let mut case = pair(0).planes(&[[1000, 0, -x, 1], [-1000, 0, x, 1]]).within(HEIGHT);
        case.certificate["diagram"]["rays"] = json!(circle);
        case.flat()
    };
    assert_eq!([19, 21].map(beyond), [Ok(true), Err(OutsideRegion(0, 0))]);
}

#[test]
fn a_vertex_too_far_from_the_axis_for_lengths() {
    for [x, y] in [[-SIDE - 1, 0], [0, SIDE + 1], [0, -SIDE - 1]] {
        let mut case = pair(0);
        case.rays[3] = [x, y, HIGH];
        assert_eq!(case.flat(), Ok(true));
        assert_eq!(case.within(1000.0).flat(), Err(OffChart(1)));
    }
}

#[test]
fn a_ray_that_does_not_meet_the_plane() {
    for ray in [[0, 0, -1], [1, 0, 0]] {
        for mut case in [pair(0), pair(0).within(1e-3), doubled(), doubled().within(1e-3)] {
            case.cells[0].push(5);
            case.rays.push(ray);
            assert_eq!(case.flat(), Err(OffChart(0)));
        }
    }
}

#[test]
fn a_height_that_is_none() {
    for height in [0.0, -1.0, f64::INFINITY, f64::NAN] {
        for case in [pair(0), pair(0).within(1.0), doubled().within(1e300)] {
            assert_eq!(case.at_height(height), Err(BadAngle));
        }
    }
    assert_eq!(pair(0).within(1e300).at_height(1e-300), Err(BadAngle));
    assert_eq!(pair(0).within(-1.0).flat(), Err(BadAngle));
}

#[test]
fn a_length_beyond_the_margin_of_a_flow() {
    assert_eq!(doubled().within(0.00647 * HEIGHT).flat(), Ok(false));
    for radius in [0.00648 * HEIGHT, 1e308] {
        assert_eq!(doubled().within(radius).flat(), Err(FlowTooWeak(0, 1)));
    }
    assert_eq!(doubled().within(1e-3).at_height(0.1), Err(FlowTooWeak(0, 1)));
}
