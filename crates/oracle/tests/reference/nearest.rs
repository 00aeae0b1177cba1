//! `build` against a search of all circles for the nearest.

use laguerre::exact::{Pole, Tessellation, Vector, Xyz};
use laguerre::{Circles, Mesh};
use laguerre_oracle::{BuildOptions, Kind, Recipe, build};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{floats, vertices};

/// Coordinates so small that ties, duplicates, hidden circles and flat sets are common.
fn small_vector() -> impl Strategy<Value = Vector> {
    [-3..=3_i64, -3..=3, -3..=3].prop_filter("zero", |it| *it != [0; 3]).prop_map(Vector::from)
}

proptest! {
    #![proptest_config(Config {
        cases: 400, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn a_point_is_in_an_exact_cell_just_when_no_circle_is_nearer(
        poles in prop::collection::vec(small_vector(), 2..14),
        probes in prop::collection::vec(small_vector(), 40),
    ) {
        prop_assume!(poles.iter().any(|pole| *pole != poles[0]));
        let circles = Circles::Poles(poles.iter().cloned().map(Pole::from).collect());
        let built = build(&circles, BuildOptions::EXACT).unwrap();
        let Mesh::Exact(mesh) = built.mesh else { panic!("not exact") };
        prop_assert!(Tessellation::from_rays(mesh.rays.clone(), mesh.cells.clone()).is_ok());
        for probe in probes.iter().chain(mesh.rays.iter().map(|ray| ray.vector())) {
            let best = poles.iter().map(|pole| pole.dot(probe)).max().unwrap();
            for (cell, circle) in mesh.cells.iter().zip(&built.circle_of_cell) {
                let corner = |k: usize| mesh.rays[cell[k % cell.len()].index()].vector();
                let inside = (0..cell.len()).all(|k| corner(k).cross(corner(k + 1)).dot(probe).sign().is_ge());
                prop_assert_eq!(inside, poles[circle.index()].dot(probe) == best);
            }
        }
    }

    #[test]
    fn float_cells_cover_the_sphere_and_no_circle_is_nearer_to_their_corners(
        kind in prop::sample::select(Kind::ALL), count in 2..40_usize, seed: u64,
    ) {
        let Some(circles) = Recipe::new(kind, kind.nearest_cells(count), seed).float_circles() else {
            return Ok(());
        };
        let Circles::Sites { centres, radii } = &circles else { panic!("not sites") };
        let pole = |(circle, unit): (usize, Xyz)| unit * radii.as_ref().map_or(1.0, |it| 1.0 / it[circle].cos());
        let poles: Vec<_> = centres.units().unwrap().into_iter().enumerate().map(pole).collect();
        let built = floats(&circles);
        for (cell, circle) in built.mesh.cells().iter().zip(&built.circle_of_cell) {
            for corner in cell.iter().map(|vertex| Xyz(vertices(&built)[vertex.index()])) {
                prop_assert!(poles.iter().all(|&other| (other - poles[circle.index()]).dot(corner) < 3e-15));
            }
        }
        let area: f64 = built.areas.iter().flatten().sum();
        prop_assert!((area - 4.0 * std::f64::consts::PI).abs() < 1e-12, "{}", area);
    }
}
