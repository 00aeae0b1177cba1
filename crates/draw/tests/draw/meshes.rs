//! Tessellations that are awkward to clip, and the geometry to judge their pictures by.

use std::f64::consts::{PI, TAU};

use laguerre_draw::Scene;

pub type Vector = [f64; 3];

pub fn at(longitude: f64, latitude: f64) -> Vector {
    let (longitude, latitude) = (longitude.to_radians(), latitude.to_radians());
    [latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()]
}

pub fn dot(a: Vector, b: Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// Turns the scene about the z, x and z axes.
pub fn turned(mut scene: Scene, angles: [f64; 3]) -> Scene {
    for v in &mut scene.vertices {
        for (angle, (i, j)) in angles.into_iter().zip([(0, 1), (1, 2), (0, 1)]) {
            let (sin, cos) = angle.sin_cos();
            (v[i], v[j]) = (cos * v[i] - sin * v[j], sin * v[i] + cos * v[j]);
        }
    }
    scene
}

/// By the Gauss–Bonnet theorem, which the crate does not use.
pub fn true_area(scene: &Scene, cell: usize) -> f64 {
    let ring: Vec<_> = scene.cells[cell].iter().map(|&v| scene.vertices[v as usize]).collect();
    let turning = (0..ring.len()).map(|i| {
        let [a, b, c] = [0, 1, 2].map(|step| ring[(i + step) % ring.len()]);
        let (before, after) = (cross(a, b), cross(b, c));
        dot(b, cross(before, after)).atan2(dot(before, after))
    });
    TAU - turning.sum::<f64>()
}

/// Whether a convex cell holds the point.
pub fn holds(scene: &Scene, cell: usize, point: Vector) -> bool {
    let ring = &scene.cells[cell];
    let corner = |i: usize| scene.vertices[ring[i % ring.len()] as usize];
    (0..ring.len()).all(|i| dot(cross(corner(i), corner(i + 1)), point) >= 0.0)
}

/// Rows of quadrilaterals from south to north, then a cell over each pole.
pub fn grid(columns: u32, rows: u32) -> Scene {
    let number = |column: u32, row: u32| row * columns + column % columns;
    let places = |rows: u32| (0..rows).flat_map(move |row| (0..columns).map(move |c| (c, row)));
    let vertices = places(rows + 1).map(|(column, row)| {
        let latitude = f64::from(row + 1) * 180.0 / f64::from(rows + 2) - 90.0;
        at(f64::from(column) * 360.0 / f64::from(columns), latitude)
    });
    let mut cells: Vec<_> = places(rows)
        .map(|(c, r)| vec![number(c, r), number(c + 1, r), number(c + 1, r + 1), number(c, r + 1)])
        .collect();
    cells.push((0..columns).rev().map(|column| number(column, 0)).collect());
    cells.push((0..columns).map(|column| number(column, rows)).collect());
    Scene::new(vertices.collect(), cells)
}

/// Three rows of three squares, from the south-west, `size` wide in all and centred on a place.
/// The middle one is left empty, and every other one is wound clockwise.
pub fn lake(longitude: f64, latitude: f64, size: f64) -> Scene {
    let (out, east) = (at(longitude, latitude), at(longitude + 90.0, 0.0));
    let north = cross(out, east);
    let vertices = (0..16).map(|v| {
        let [x, y] = [v % 4, v / 4].map(|step| size * (f64::from(step) / 3.0 - 0.5));
        [0, 1, 2].map(|axis| out[axis] + x * east[axis] + y * north[axis])
    });
    let cells = (0..9).map(|cell| match cell + cell / 3 {
        5 => vec![],
        v if cell % 2 == 0 => vec![v, v + 1, v + 5, v + 4],
        v => vec![v, v + 4, v + 5, v + 1],
    });
    let mut scene = Scene::new(vertices.collect(), cells.collect());
    scene.partial = true;
    scene
}

/// The same in a plane, away from the origin.
pub fn planar_lake() -> Scene {
    let point = |v| [f64::from(v % 4 + 2), f64::from(v / 4 - 5), 300.0];
    let mut scene = Scene::new((0..16).map(point).collect(), lake(0.0, 0.0, 1.0).cells);
    scene.planar = true;
    scene.errors = Some(vec![250.0; 9]);
    scene
}

/// Corners at the poles and edges on the antimeridian, with both signs of zero.
pub fn octahedron() -> Scene {
    let equator = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, -0.0, 0.0], [0.0, -1.0, 0.0]];
    let vertices = [&equator[..], &[[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]]].concat();
    let cells = (0..4).flat_map(|i| [vec![i, (i + 1) % 4, 4], vec![(i + 1) % 4, i, 5]]);
    Scene::new(vertices, cells.collect())
}

/// Each meridian is one edge that falls short of half a circle by `gap` degrees, and one short one.
pub fn lunes(longitudes: &[f64], gap: f64) -> Scene {
    let mut vertices = vec![[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]];
    vertices.extend(longitudes.iter().map(|&longitude| at(longitude, gap - 90.0)));
    let count = longitudes.len() as u32;
    Scene::new(vertices, (0..count).map(|i| vec![0, 2 + i, 1, 2 + (i + 1) % count]).collect())
}

/// The two sides of one closed curve.
pub fn two_sides(curve: Vec<Vector>) -> Scene {
    let ring: Vec<_> = (0..curve.len() as u32).collect();
    Scene::new(curve, vec![ring.clone(), ring.into_iter().rev().collect()])
}

/// Tessellations whose cells are all convex.
pub fn convex() -> Vec<Scene> {
    let hemispheres = two_sides(vec![at(0.0, 0.0), at(120.0, 0.0), at(240.0, 0.0)]);
    let lunes = [lunes(&[0.0, 90.0, 180.0], 90.0), lunes(&[10.0, 11.0, 150.0, 300.0], 0.01)];
    [octahedron(), grid(7, 3), hemispheres].into_iter().chain(lunes).collect()
}

/// Those, and some with a cell that is not convex or is nearly the whole sphere.
pub fn all() -> Vec<Scene> {
    let zigzag = (0..10).map(|i| at(36.0 * f64::from(i), if i % 2 == 0 { 75.0 } else { -60.0 }));
    let turns = |offset: f64| (0..30).map(f64::from).map(move |i| at(30.0 * i, 4.0 * i + offset));
    let spiral = turns(-70.0).chain(turns(-50.0).rev());
    let triangle = |size: f64| vec![at(180.0 - size, 0.0), at(180.0 + size, 0.0), at(180.0, size)];
    let metre = 180.0 / PI / 6.371e6;
    let curves = [zigzag.collect(), spiral.collect(), triangle(20.0), triangle(metre)];
    convex().into_iter().chain(curves.map(two_sides)).chain([lunes(&[0.0, 50.0], 90.0)]).collect()
}
