//! Properties that tie the deciders, the diagram and the generators together.

use laguerre_exact_core::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn vector(size: i64) -> impl Strategy<Value = Vector> {
    [-size..=size, -size..=size, -size..=size].prop_map(Vector::from)
}

fn fraction() -> impl Strategy<Value = Rational> {
    (-40..40_i64, 1..20_i64).prop_map(|(p, q)| Rational::new(p.into(), q.into()).unwrap())
}

fn sphere_point() -> impl Strategy<Value = SpherePoint> {
    (fraction(), fraction()).prop_map(|(s, t)| SpherePoint::from_stereographic(&s, &t))
}

/// Only the poles that have a cell, and their diagram.
fn with_diagram(poles: Vec<Pole>) -> Option<(Vec<Pole>, Tessellation)> {
    let diagram = Diagram::of(&poles)?;
    let live = diagram.cells().iter().zip(&poles).filter(|(cell, _)| !cell.is_empty());
    Some((live.map(|(_, pole)| pole.clone()).collect(), diagram.to_tessellation()))
}

/// Poles in general position, whole or fractional, so that both paths of Algorithm 2 run.
fn cubic_diagram() -> impl Strategy<Value = (Vec<Pole>, Tessellation)> {
    let pole = (vector(1 << 30), 1000..1400_i64);
    (prop::collection::vec(pole, 4..30), any::<bool>()).prop_filter_map(
        "not cubic",
        |(poles, whole)| {
            let poles = poles.into_iter().map(|(top, bottom)| {
                Pole::new(top, if whole { 1 } else { bottom }.into()).unwrap()
            });
            with_diagram(poles.collect())
                .filter(|(_, tessellation)| tessellation.surface().is_cubic())
        },
    )
}

/// Poles on a small grid: shared faces, copies, lunes and hemispheres are common.
fn grid_poles() -> impl Strategy<Value = Vec<Pole>> {
    prop::collection::vec(vector(2).prop_map(Pole::from), 2..14)
}

/// A cubic diagram, perhaps with one vertex moved by one part in `2^bits`.
fn near_miss() -> impl Strategy<Value = Tessellation> {
    (cubic_diagram(), any::<prop::sample::Index>(), vector(1), 2..200_u64).prop_filter_map(
        "invalid",
        |((_, diagram), place, step, bits)| {
            let mut rays = diagram.rays().to_vec();
            let ray = place.get_mut(&mut rays);
            let step = &step * &(Int::ONE << ray.vector().bits());
            *ray = Ray::new(&(ray.vector() * &(Int::ONE << bits)) + &step).ok()?;
            Tessellation::from_rays(rays, diagram.cells().clone()).ok()
        },
    )
}

fn lifting_of(tessellation: &Tessellation) -> Option<Lifting> {
    match decide_directly(tessellation)
        .or_else(|| decide_by_simplex(tessellation, Deadline::NEVER))
        .unwrap()
    {
        Verdict::Laguerre(lifting) => Some(lifting),
        Verdict::NotLaguerre(_) => None,
    }
}

fn fits(tessellation: &Tessellation, start: &Start) -> bool {
    match reconstruct(tessellation, start) {
        Reconstruction::Fits(_) => true,
        Reconstruction::Misfits => false,
        Reconstruction::OutOfReach => panic!("degree 3 is always in reach"),
    }
}

/// Whether `a - a_0 = k·(b - b_0)` for one `k > 0`.
fn similar(a: &[Pole], b: &[Pole]) -> bool {
    let scaled = |poles: &[Pole], i: usize| {
        let (offset, unit) = (poles[i].minus(&poles[0]), poles[1].minus(&poles[0]));
        let size = unit.numerator().0.iter().fold(Int::ZERO, |sum, x| sum + x.abs());
        Pole::new(offset.numerator() * unit.denominator(), size * offset.denominator())
    };
    (0..a.len()).all(|i| scaled(a, i) == scaled(b, i))
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(2017), failure_persistence: None, ..Config::default() })]

    #[test]
    fn stereographic_coordinates_come_back(s in fraction(), t in fraction()) {
        let point = SpherePoint::from_stereographic(&s, &t);
        prop_assert_eq!(SpherePoint::from_coordinates(&point.coordinates()), Ok(point.clone()));
        prop_assert_eq!(point.to_stereographic(), Some([s, t]));
    }

    #[test]
    fn recovered_circles_give_the_same_diagram(
        poles in prop_oneof![grid_poles(), cubic_diagram().prop_map(|(poles, _)| poles)],
    ) {
        let Some((poles, tessellation)) = with_diagram(poles) else { return Ok(()) };
        prop_assert!(Lifting::confirm(&tessellation, poles).is_some());
        let circles = Generators::of(&tessellation, &lifting_of(&tessellation).unwrap(), Deadline::NEVER);
        for pole in circles.poles() {
            prop_assert!(pole.numerator().dot(pole.numerator()) >= pole.denominator().pow(2));
        }
        prop_assert!(Lifting::confirm(&tessellation, circles.poles().to_vec()).is_some());
        if tessellation.rays().len() > tessellation.cells().len() + 2 {
            let again = Diagram::of(circles.poles()).unwrap().to_tessellation();
            prop_assert_eq!((again.rays(), again.cells()), (tessellation.rays(), tessellation.cells()));
        }
    }

    #[test]
    fn a_vertex_belongs_to_exactly_the_cells_whose_poles_are_highest_there(poles in grid_poles()) {
        let Some(diagram) = Diagram::of(&poles) else { return Ok(()) };
        for (copy, first) in diagram.duplicates() {
            prop_assert!(first < copy && diagram.cells()[copy].is_empty());
        }
        for (vertex, ray) in (0..).map(VertexId).zip(diagram.rays()) {
            let heights: Vec<_> = poles.iter().map(|pole| pole.numerator().dot(ray.vector())).collect();
            for (cell, height) in diagram.cells().iter().zip(&heights).filter(|(cell, _)| !cell.is_empty()) {
                prop_assert_eq!(cell.contains(&vertex), Some(height) == heights.iter().max());
            }
        }
    }

    #[test]
    fn recovered_poles_differ_by_one_shift_and_one_scale((poles, tessellation) in cubic_diagram()) {
        prop_assert!(similar(lifting_of(&tessellation).unwrap().poles(), &poles));
        let Reconstruction::Fits(plain) = reconstruct(&tessellation, &Start::simplest(&tessellation).unwrap()) else { panic!() };
        prop_assert!(similar(plain.poles(), &poles));
    }

    #[test]
    fn all_deciders_agree_from_any_start(
        tessellation in near_miss(),
        vertex in any::<prop::sample::Index>(),
        (top, bottom, fold) in (vector(3), 1..4_i64, 1..9_i64),
    ) {
        let passes = ring_test(&tessellation).is_none();
        let vertex = VertexId::new(vertex.index(tessellation.rays().len()));
        let start = Start::new(vertex, Pole::new(top, bottom.into()).unwrap(), Rational::new(fold.into(), 7.into()).unwrap());
        prop_assert_eq!(fits(&tessellation, &start.unwrap()), passes);
        prop_assert_eq!(lifting_of(&tessellation).is_some(), passes);
        if tessellation.cells().len() < 12 {
            let general = decide_by_simplex(&tessellation, Deadline::NEVER);
            prop_assert_eq!(matches!(general, Some(Verdict::Laguerre(_))), passes);
        }
    }

    #[test]
    fn the_verdict_survives_relabelling_and_rotation(tessellation in near_miss(), axis in vector(9), w in 1..9_i64, turn in 0..99_usize) {
        // The rotation by the quaternion `(w, axis)`, times its norm.
        let w = Int::from(w);
        let rotate = |v: &Vector| {
            let twisted = &(&axis.cross(v) * &w) + &(&axis * &axis.dot(v));
            &(v * &(&w * &w - axis.dot(&axis))) + &(&twisted + &twisted)
        };
        let count = tessellation.rays().len();
        let mut rays: Vec<_> = tessellation.rays().iter().map(|ray| Ray::new(rotate(ray.vector())).unwrap()).collect();
        rays.rotate_right(turn % count);
        let mut lists: Vec<Vec<u32>> = tessellation.cells().iter().map(|cell| cell.iter().map(|v| ((v.index() + turn) % count) as u32).collect()).collect();
        lists.reverse();
        lists.iter_mut().skip(turn % 2).step_by(2).for_each(|list| list.reverse());
        let relabelled = Tessellation::from_rays(rays, Cells::from_lists(&lists)).unwrap();
        let failing = |tessellation| ring_test(tessellation).map_or(Vec::new(), |refutation| refutation.failing_cells);
        let expected: Vec<_> = failing(&tessellation).iter().rev().map(|cell| CellId::new(lists.len() - 1 - cell.index())).collect();
        prop_assert_eq!(lifting_of(&relabelled).is_some(), expected.is_empty());
        prop_assert_eq!(failing(&relabelled), expected);
    }

    #[test]
    fn equal_circles_are_found_whenever_they_serve(sites in prop::collection::vec(sphere_point(), 2..12)) {
        let Some((_, tessellation)) = with_diagram(sites.into_iter().map(Pole::from).collect()) else { return Ok(()) };
        let circles = Generators::of(&tessellation, &lifting_of(&tessellation).unwrap(), Deadline::NEVER);
        prop_assert_eq!(circles.voronoi(), Some(true));
        let squared = |pole: &Pole| Rational::new(pole.numerator().dot(pole.numerator()), pole.denominator().pow(2));
        prop_assert!(circles.poles().iter().all(|pole| squared(pole) == squared(&circles.poles()[0])));
    }

    #[test]
    fn both_voronoi_tests_agree((poles, tessellation) in cubic_diagram()) {
        // A confirmed lifting is not known to be unique, so it takes the test by reflection.
        let voronoi = |lifting: Lifting| Generators::of(&tessellation, &lifting, Deadline::NEVER).voronoi();
        let expected = Some(poles.len() == 4);
        prop_assert_eq!(voronoi(lifting_of(&tessellation).unwrap()), expected);
        prop_assert_eq!(voronoi(Lifting::confirm(&tessellation, poles).unwrap()), expected);
    }

    #[test]
    fn the_map_keeps_the_diagram_and_incidence((poles, tessellation) in cubic_diagram(), beta in vector(50), alpha in 1..9_i64, eta in 1..9_i64) {
        let map = ProjectionMap::new(alpha.into(), beta, eta.into()).unwrap();
        let image = map.pole(&poles[0]);
        let v = tessellation.rays()[tessellation.cells()[CellId(0)][0].index()].vector();
        let (position, weight) = map.point(&(v * poles[0].denominator()), &poles[0].numerator().dot(v));
        prop_assert_eq!(image.numerator().dot(&position), weight * image.denominator());
        prop_assert!(Lifting::confirm(&tessellation, poles.iter().map(|pole| map.pole(pole)).collect()).is_some());
    }

    #[test]
    fn the_polyhedron_is_convex_and_projects_onto_the_cells((_, tessellation) in cubic_diagram()) {
        let corners = lifting_of(&tessellation).unwrap().polyhedron(&tessellation).unwrap();
        let points: Vec<_> = corners.iter().map(Vector::from_rationals).map(|(top, bottom)| Pole::new(top, bottom).unwrap()).collect();
        for (point, ray) in points.iter().zip(tessellation.rays()) {
            prop_assert_eq!(&point.numerator().primitive(), ray.vector());
        }
        // The hull of the corners has exactly the cells for faces.
        let hull = Diagram::of(&points).unwrap();
        prop_assert_eq!((hull.vertex_count(), hull.empty_cells().count()), (tessellation.cells().len(), 0));
    }

    #[test]
    fn cones_come_back_in_order(poles in grid_poles()) {
        let Some((poles, tessellation)) = with_diagram(poles).filter(|(poles, _)| poles.len() > 2) else { return Ok(()) };
        let cells = order_cones(tessellation.rays(), tessellation.cells()).unwrap();
        let again = Tessellation::from_rays(tessellation.rays().to_vec(), cells).unwrap();
        prop_assert!(Lifting::confirm(&again, poles).is_some());
    }
}
