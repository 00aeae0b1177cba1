//! Which step serves each kind of mesh.

use laguerre_exact_core::{
    Cells, Deadline, Diagram, Lifting, Part, PartVerdict, Planes, Pole, Ray, Tessellation, Vector,
    Verdict,
};

use super::measured;
use super::starts::{Start, first_to_serve};

const SIDE: u32 = 12;

fn rays(points: impl IntoIterator<Item = [i64; 3]>) -> Vec<Ray> {
    points.into_iter().map(|point| Ray::new(point.into()).unwrap()).collect()
}

fn start_of(part: &Part) -> Option<Start> {
    let confirm = |poles: Vec<_>| Planes::confirm(part, &poles);
    first_to_serve(part.into(), Deadline::NEVER, confirm).map(|(start, _)| start)
}

fn start_of_whole(mesh: &Tessellation) -> Option<Start> {
    let confirm = |poles| Lifting::confirm(mesh, poles);
    first_to_serve(mesh.into(), Deadline::NEVER, confirm).map(|(start, _)| start)
}

/// A number that seems to follow no rule.
fn noise(seed: i64) -> i64 {
    (seed * seed * 7919 + seed * 104_729) % 1009
}

/// The points of a grid, put anywhere, with any cells in each of its squares.
fn grid(
    place: impl Fn(i64, i64) -> [i64; 3],
    cut: impl Fn(u32, [u32; 4]) -> Vec<Vec<u32>>,
) -> Part {
    let count = i64::from(SIDE) + 1;
    let points = (0..count * count).map(|point| place(point % count, point / count));
    let firsts = (0..SIDE * SIDE).map(|square| square + square / SIDE);
    let cells =
        firsts.flat_map(|first| cut(first, [0, 1, SIDE + 2, SIDE + 1].map(|step| first + step)));
    Part::from_rays(rays(points), &Cells::from_lists(cells)).unwrap()
}

fn squares(_: u32, square: [u32; 4]) -> Vec<Vec<u32>> {
    vec![square.to_vec()]
}

fn halves(first: u32, [a, b, c, d]: [u32; 4]) -> Vec<Vec<u32>> {
    match noise(first.into()) % 2 {
        0 => vec![vec![a, b, c], vec![a, c, d]],
        _ => vec![vec![a, b, d], vec![b, c, d]],
    }
}

/// Points round a circle, at these distances from its centre.
fn circle(count: u32, radius: impl Fn(i64) -> i64, z: i64) -> impl Iterator<Item = [i64; 3]> {
    (0..count).map(move |point| {
        let (y, x) = libm::sincos(f64::from(point) * std::f64::consts::TAU / f64::from(count));
        let [x, y] = [x, y].map(|share| (share * radius(point.into()) as f64) as i64);
        [x, y, z]
    })
}

/// Triangles between the rings of a globe, with each vertex at some distance from the centre.
fn globe(distance: impl Fn(i64) -> i64) -> Tessellation {
    let ring = |ring: i64| {
        let (z, radius) = libm::sincos((ring - 3) as f64 * 0.4);
        circle(SIDE, move |_| (1e6 * radius) as i64, (1e6 * z) as i64)
            .zip(ring * 100..)
            .map(|([x, y, z], seed)| [x + noise(seed), y, z + noise(seed + 50)])
    };
    let points = (0..7).flat_map(ring).chain([[0, 0, -1_000_000], [0, 0, 1_000_000]]);
    let points = points.zip(0..).map(|(point, number)| point.map(|x| x * distance(number)));
    let at = |ring: u32, step: u32| ring * SIDE + step % SIDE;
    let band = |(ring, step)| {
        let [a, b] = [step, step + 1].map(|step| at(ring, step));
        [[a, b, b + SIDE], [a, b + SIDE, a + SIDE]]
    };
    let bands = (0..6).flat_map(|ring| (0..SIDE).map(move |step| (ring, step))).flat_map(band);
    let caps = (0..SIDE).flat_map(|step| {
        [[7 * SIDE, at(0, step + 1), at(0, step)], [7 * SIDE + 1, at(6, step), at(6, step + 1)]]
    });
    Tessellation::from_rays(rays(points), Cells::from_lists(bands.chain(caps))).unwrap()
}

/// The fan over the hull of those points, which is the Delaunay triangulation of points on the sphere.
fn delaunay(distance: impl Fn(i64) -> i64) -> Tessellation {
    let shaken = globe(|_| 1);
    let sites = shaken.units().iter().map(|&unit| Vector::from_xyz_scaled(unit, 40));
    let poles: Vec<_> = sites.map(Into::into).collect();
    let diagram = Diagram::of(&poles).unwrap();
    let cells = Cells::from_lists(diagram.corners().iter().map(|cells| cells.map(|cell| cell.0)));
    let ray = |(pole, number): (&Pole, i64)| {
        Ray::new(pole.numerator() * &distance(number).into()).unwrap()
    };
    Tessellation::from_rays(poles.iter().zip(0..).map(ray).collect(), cells).unwrap()
}

#[test]
fn a_paraboloid_serves_grids_however_they_are_spaced_and_sheared() {
    let places: [fn(i64, i64) -> [i64; 3]; 4] = [
        |x, y| [x, y, 100],
        |x, y| [x * x + x, 3 * y + y % 2, 100],
        |x, y| [3 * x * x + 50 * y, x * x + 17 * y, 1000],
        |x, y| [-100, x + y, x - y],
    ];
    let black = |first: u32, square| {
        if first.is_multiple_of(2) { squares(first, square) } else { Vec::new() }
    };
    for place in places {
        assert_eq!(start_of(&grid(place, squares)), Some(Start::Paraboloid));
        assert_eq!(start_of(&grid(place, black)), Some(Start::Paraboloid));
    }
}

#[test]
fn ties_are_broken_where_squares_are_cut_in_two() {
    let some = |first: u32, square| {
        if first.is_multiple_of(3) { halves(first, square) } else { squares(first, square) }
    };
    assert_eq!(start_of(&grid(|x, y| [x, y * y + y, 100], halves)), Some(Start::Paraboloid));
    assert_eq!(start_of(&grid(|x, y| [2 * x + y, y, 100], some)), Some(Start::Paraboloid));
}

#[test]
fn lengths_serve_a_grid_of_rational_points_of_the_sphere() {
    let stereographic = |x: i64, y: i64| {
        [20 * (x - 5), 20 * y, (x - 5).pow(2) + y * y - 100]
            .map(|along| along * (1 + noise(x + 20 * y) % 5))
    };
    assert_eq!(start_of(&grid(stereographic, squares)), Some(Start::Lengths));
}

#[test]
fn lines_serve_a_grid_in_perspective_and_a_row_of_any_cells() {
    assert_eq!(start_of(&grid(|x, y| [x, y, x + 2 * y + 9], squares)), Some(Start::Lines));
    let points = (0..102).map(|point| [point / 2 * 1100 + noise(point), point % 2 * 900, 9000]);
    let cells = Cells::from_lists((0..50).map(|cell| [0, 2, 3, 1].map(|step| 2 * cell + step)));
    assert_eq!(start_of(&Part::from_rays(rays(points), &cells).unwrap()), Some(Start::Lines));
}

#[test]
fn circles_serve_flat_triangles_that_lie_apart() {
    let shaken = |x: i64, y: i64| {
        [
            x / 2 * 9000 + (x % 2 + y % 2) * 3000 + noise(x + 20 * y),
            y / 2 * 9000 + y % 2 * 300 + noise(y + 31 * x) / 20,
            99_999,
        ]
    };
    let points = (0..16 * 16).map(|point| shaken(point % 16, point / 16));
    let firsts = (0..64).map(|cell| cell % 8 * 2 + cell / 8 * 32);
    let cells = Cells::from_lists(firsts.map(|first| [0, 1, 17].map(|step| first + step)));
    assert_eq!(start_of(&Part::from_rays(rays(points), &cells).unwrap()), Some(Start::Apart));
}

#[test]
fn a_cone_serves_cells_round_one_vertex() {
    let points = circle(60, |point| 1000 * (100 + noise(point)), 1_000_000).chain([[0, 0, 1]]);
    let star = Cells::from_lists((0..60).map(|cell| [cell, (cell + 1) % 60, 60]));
    assert_eq!(start_of(&Part::from_rays(rays(points), &star).unwrap()), Some(Start::Cone));
}

#[test]
fn lengths_serve_any_lunes() {
    let points = circle(60, |point| 1000 * (100 + noise(point)), 7).chain([[0, 0, 1], [0, 0, -1]]);
    let lunes = Cells::from_lists((0..60).map(|cell| [60, cell, 61, (cell + 1) % 60]));
    let lunes = Tessellation::from_rays(rays(points), lunes).unwrap();
    assert_eq!(start_of_whole(&lunes), Some(Start::Lengths));
}

#[test]
fn whole_triangulations_take_their_rays_as_given_or_at_one_length() {
    assert_eq!(start_of_whole(&delaunay(|_| 1)), Some(Start::AsGiven));
    assert_eq!(start_of_whole(&delaunay(|point| 1 + noise(point))), Some(Start::Lengths));
}

#[test]
fn the_float_search_serves_what_no_start_does() {
    let shaken =
        |x: i64, y: i64| [9000 * x + noise(x + 20 * y), 9000 * y + noise(y + 31 * x), 999_999];
    let triangles = grid(shaken, halves);
    assert_eq!(start_of(&triangles), None);
    assert!(matches!(
        measured::of_part(&triangles, Deadline::NEVER),
        Some(PartVerdict::Laguerre(_))
    ));
}

#[test]
fn a_whole_mesh_gets_the_same_verdict_by_every_way() {
    for mesh in [globe(|_| 1), delaunay(|point| 1 + noise(point))] {
        let is_yes = |verdict: Verdict| matches!(verdict, Verdict::Laguerre(_));
        let general = super::decide_by_proposal(&mesh, Deadline::NEVER).map(is_yes);
        assert_eq!(super::decide(&mesh, Deadline::NEVER).map(is_yes), general);
    }
    let found = measured::of_whole(&delaunay(|_| 1), Deadline::NEVER);
    assert!(matches!(found, Some(Verdict::Laguerre(_))));
}

/// Hexagons are one body, so its poles say whether equal circles serve.
#[test]
fn a_start_still_rules_out_equal_circles() {
    let corners = [[1, -1], [1, 1], [0, 2], [-1, 1], [-1, -1], [0, -2]];
    let hexagon =
        |cell: i64| corners.map(|[x, y]| [cell % 8 * 2 + cell / 8 % 2 + x, cell / 8 * 3 + y, 30]);
    let cells =
        Cells::from_lists((0..64).map(|cell| [0, 1, 2, 3, 4, 5].map(|corner| 6 * cell + corner)));
    let part = Part::from_rays(rays((0..64).flat_map(hexagon)), &cells).unwrap();
    assert_eq!(start_of(&part), Some(Start::Paraboloid));
    let Some(PartVerdict::Laguerre(planes)) = crate::decide_part(&part, Deadline::NEVER) else {
        panic!()
    };
    assert_eq!(planes.generators.voronoi(), Some(false));
}
