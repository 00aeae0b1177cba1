//! The grids of models, made with none of the project's code.

use std::collections::HashMap;

use serde::Serialize;
use serde_json::json;

pub type Grid<T = f64> = (Vec<[T; 3]>, Vec<Vec<usize>>);

pub fn as_json<T: Serialize>(key: &str, (points, cells): &Grid<T>) -> String {
    json!({key: points, "cells": cells}).to_string()
}

pub fn unit(point: [f64; 3]) -> [f64; 3] {
    point.map(|x| x / point.iter().map(|it| it * it).sum::<f64>().sqrt())
}

/// Numbers from -1 to 1 with no pattern.
pub fn noise() -> impl FnMut() -> f64 {
    let mut state = 1_u64;
    move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    }
}

/// Points of a cube, with lines at `line(t)` for evenly spaced `t` from -1 to 1.
pub fn cubed_sphere<T>(side: usize, line: impl Fn(f64) -> T) -> Grid<T> {
    let (mut numbers, mut points, mut cells) = (HashMap::new(), Vec::new(), Vec::new());
    for (face, square) in (0..6).flat_map(|face| (0..side * side).map(move |it| (face, it))) {
        let corner = |[right, up]: [usize; 2]| {
            let mut place = [face / 3 * side, square / side + right, square % side + up];
            place.rotate_left(face % 3);
            *numbers.entry(place).or_insert_with(|| {
                points.push(place.map(|k| line(2.0 * k as f64 / side as f64 - 1.0)));
                points.len() - 1
            })
        };
        cells.push([[0, 0], [1, 0], [1, 1], [0, 1]].map(corner).to_vec());
    }
    (points, cells)
}

/// Quadrilaterals that each list their own corners, between these latitudes in degrees.
pub fn lon_lat(columns: usize, latitudes: &[f64]) -> String {
    let corners = latitudes.windows(2).flat_map(|row| {
        let lon = move |column: usize| 360.0 * column as f64 / columns as f64;
        (0..columns).flat_map(move |k| {
            [[lon(k), row[0]], [lon(k + 1), row[0]], [lon(k + 1), row[1]], [lon(k), row[1]]]
        })
    });
    let corners: Vec<_> = corners.collect();
    let cells: Vec<_> = (0..corners.len()).step_by(4).map(|k| [k, k + 1, k + 2, k + 3]).collect();
    json!({"lonlat": corners, "cells": cells}).to_string()
}

/// An icosahedron whose edges are halved so many times.
pub fn icosahedral(level: usize) -> Grid {
    let ring = |k: usize| {
        let (sin, cos) = (36.0 * k as f64).to_radians().sin_cos();
        unit([cos, sin, if k.is_multiple_of(2) { 0.5 } else { -0.5 }])
    };
    let mut points: Vec<_> = (0..10).map(ring).chain([[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]]).collect();
    let around = |k: usize| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|step| (2 * k + step) % 10);
        [vec![10, a, c], vec![a, b, c], vec![c, b, d], vec![11, d, b]]
    };
    let mut cells: Vec<_> = (0..5).flat_map(around).collect();
    for _ in 0..level {
        let mut middles = HashMap::new();
        let quarters = |cell: &Vec<usize>| {
            let [ab, bc, ca] = [0, 1, 2].map(|k| {
                let (u, v) = (cell[k], cell[(k + 1) % 3]);
                *middles.entry([u.min(v), u.max(v)]).or_insert_with(|| {
                    points.push(unit([0, 1, 2].map(|axis| points[u][axis] + points[v][axis])));
                    points.len() - 1
                })
            });
            [vec![cell[0], ab, ca], vec![cell[1], bc, ab], vec![cell[2], ca, bc], vec![ab, bc, ca]]
        };
        cells = cells.iter().flat_map(quarters).collect();
    }
    (points, cells)
}

/// A cell round each point of a triangulation, with a corner in each triangle.
pub fn dual((points, triangles): &Grid, corner: impl Fn([[f64; 3]; 3]) -> [f64; 3]) -> Grid {
    let (mut onward, mut firsts) = (HashMap::new(), vec![0; points.len()]);
    for (number, triangle) in triangles.iter().enumerate() {
        for [point, after, before] in [0, 1, 2].map(|k| [0, 1, 2].map(|it| triangle[(k + it) % 3]))
        {
            onward.insert([point, after], (number, before));
            firsts[point] = after;
        }
    }
    let ring = |(point, &first): (usize, &usize)| {
        let next =
            |&(_, before): &(usize, usize)| (before != first).then(|| onward[&[point, before]]);
        std::iter::successors(Some(onward[&[point, first]]), next).map(|it| it.0).collect()
    };
    let corners = triangles.iter().map(|it| unit(corner([0, 1, 2].map(|k| points[it[k]]))));
    (corners.collect(), firsts.iter().enumerate().map(ring).collect())
}

/// The normal of the plane through three poles.
pub fn normal([a, b, c]: [[f64; 3]; 3]) -> [f64; 3] {
    [(1, 2), (2, 0), (0, 1)]
        .map(|(i, j)| (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]))
}
