//! Vertices outside a region on each of its sides, where the region has so many that it is searched.

use laguerre_checker::Refusal::OutsideRegion;
use serde_json::json;

use crate::case::{Case, digits};
use crate::inside::pair;

type Vector = [i64; 3];

const APEX: Vector = [0, 0, 20];

fn mixed(s: i64, a: Vector, t: i64, b: Vector) -> Vector {
    [0, 1, 2].map(|axis| s * a[axis] + t * b[axis])
}

fn dot(a: Vector, b: Vector) -> i64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// Poles that form a pyramid, so that region 0 has an edge for each of the others.
struct Pyramid {
    /// The pole of the apex less each other.
    folds: Vec<Vector>,
    /// Each cell is a triangle in its region.
    case: Case,
}

impl Pyramid {
    fn new(sides: usize, backwards: bool) -> Self {
        let base = (0..sides as i64).map(|k| k - sides as i64 / 2).map(|k| [9 * k, k * k - 30, -1]);
        let folds: Vec<_> = base.clone().map(|pole| mixed(1, APEX, -1, pole)).collect();
        let corner = |k: usize| {
            let (a, b) = (folds[k], folds[(k + 1) % sides]);
            [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
        };
        let mut rays: Vec<_> = (0..sides).map(corner).chain([[0, 0, -1]]).collect();
        let mut cells = vec![Vec::from_iter(0..sides)];
        cells.extend((0..sides).map(|k| vec![k, (k + sides - 1) % sides, sides]));
        if backwards {
            cells[0].reverse();
        }
        let listed: Vec<_> = rays.iter().copied().map(digits).collect();
        let diagram = json!({"corners": [], "rays": listed, "cells": cells});
        cells[0] = vec![0, sides + 1, sides + 2];
        rays.extend([[0, 0, 1], [0, 1, 99]]);
        for cell in &mut cells[1..] {
            cell[2] = rays.len();
            rays.push(mixed(1, mixed(1, rays[cell[0]], 1, rays[cell[1]]), 1, rays[sides]));
        }
        let planes = [APEX].into_iter().chain(base).map(|[a, b, c]| [a, b, c, 1]);
        let case = Case::part(&rays, json!(cells), "laguerre").planes(&Vec::from_iter(planes));
        Self { folds, case: case.with("diagram", diagram) }
    }

    fn all() -> impl Iterator<Item = Self> {
        [16, 17, 40].into_iter().flat_map(|sides| [false, true].map(|it| Self::new(sides, it)))
    }

    /// With this ray as the last vertex of cell 0.
    fn with_vertex(&self, ray: Vector) -> Case {
        let mut case = self.case.clone();
        case.rays[self.folds.len() + 2] = ray;
        case
    }

    /// A point of the edge that has this fold, and one of its ends.
    fn edge(&self, k: usize) -> [Vector; 2] {
        let (rays, sides) = (&self.case.rays, self.folds.len());
        [mixed(1, rays[k], 1, rays[(k + sides - 1) % sides]), rays[k]]
    }
}

#[test]
fn a_vertex_is_accepted_only_where_its_pole_leads_all_others() {
    for pyramid in Pyramid::all() {
        let (sides, mut counts) = (pyramid.folds.len(), [0; 2]);
        for (k, &fold) in pyramid.folds.iter().enumerate() {
            for point in pyramid.edge(k) {
                for (scale, push) in [(1, 0), (1 << 20, 1), (1 << 20, -1), (-1, 0)] {
                    let ray = mixed(scale, point, push, fold);
                    let leads = pyramid.folds.iter().all(|&fold| dot(fold, ray) >= 0);
                    let expected = leads.then_some(true).ok_or(OutsideRegion(0, sides + 2));
                    assert_eq!(pyramid.with_vertex(ray).answer(), expected, "{sides} {ray:?}");
                    counts[usize::from(leads)] += 1;
                }
            }
        }
        assert!(counts.iter().all(|&count| count >= 3 * sides));
    }
}

#[test]
fn a_vertex_beyond_the_bound_from_each_edge() {
    for pyramid in Pyramid::all() {
        for (k, &fold) in pyramid.folds.iter().enumerate() {
            let [point, _] = pyramid.edge(k);
            let angle = (dot(fold, fold) as f64 / dot(point, point) as f64).sqrt() / 1e6;
            let case = pyramid.with_vertex(mixed(1_000_000, point, -1, fold));
            assert_eq!(case.within(1.01 * angle).answer(), Ok(true));
            let stray = OutsideRegion(0, pyramid.folds.len() + 2);
            assert_eq!(case.within(0.99 * angle).refusal(), stray);
        }
    }
}

#[test]
fn a_vertex_beyond_the_bound_from_a_corner() {
    let pyramid = Pyramid::new(17, false);
    let (corner, away) = (pyramid.case.rays[0], mixed(1, pyramid.folds[0], 1, pyramid.folds[1]));
    let angle = (dot(away, away) as f64 / dot(corner, corner) as f64).sqrt() / 1e6;
    let case = pyramid.with_vertex(mixed(1_000_000, corner, -1, away));
    assert_eq!(case.within(1.01 * angle).answer(), Ok(true));
    assert_eq!(case.within(0.99 * angle).refusal(), OutsideRegion(0, 19));
}

#[test]
fn a_vertex_outside_a_hemisphere_of_many_arcs() {
    let half = (-5..5).map(|y| [0, y, 1]);
    let circle: Vec<_> = half.clone().chain(half.map(|ray| ray.map(|x| -x))).map(digits).collect();
    let rings = [Vec::from_iter(0..20), Vec::from_iter((0..20).rev())];
    let diagram = json!({"corners": [], "rays": circle, "cells": rings});
    let answer = |overhang| pair(overhang).with("diagram", diagram.clone()).answer();
    assert_eq!([0, 1].map(answer), [Ok(true), Err(OutsideRegion(0, 4))]);
}

#[test]
fn a_vertex_outside_a_lune_of_many_arcs() {
    let meridians = [[1, 1], [-1, 1], [0, -1]];
    let points = meridians.into_iter().flat_map(|[x, z]| (-4..=4).map(move |y| [x, y, z]));
    let rays: Vec<_> = points.chain([[0, 1, 0], [0, -1, 0]]).map(digits).collect();
    let ring = |k: usize| {
        let (up, down) = (9 * k..9 * k + 9, (k + 1) % 3 * 9..(k + 1) % 3 * 9 + 9);
        Vec::from_iter(up.chain([27]).chain(down.rev()).chain([28]))
    };
    let diagram = json!({"corners": [], "rays": rays, "cells": ([0, 1, 2].map(ring))});
    let answer = |x| {
        let rays = [[0, 1, 0], [0, 0, 1], [x, -7, 1000], [-1, 0, 0], [0, 0, -1], [1, 0, 0]];
        let case = Case::part(&rays, json!([[0, 1, 2], [0, 3, 4], [0, 4, 5]]), "laguerre");
        let planes = [[0, 0, 1, 1], [-1, 0, 0, 1], [1, 0, 0, 1]];
        case.planes(&planes).with("diagram", diagram.clone()).answer()
    };
    assert_eq!([-1000, 3, 1000].map(answer), [Ok(true), Ok(true), Ok(true)]);
    assert_eq!([-1001, 1001].map(answer), [Err(OutsideRegion(0, 2)), Err(OutsideRegion(0, 2))]);
}

/// It lies in the plane of every spoke of the search.
#[test]
fn a_vertex_opposite_the_inner_point() {
    let pyramid = Pyramid::new(17, false);
    let opposite = pyramid.case.rays[..17].iter().fold([0; 3], |sum, &ray| mixed(1, sum, -1, ray));
    assert_eq!(pyramid.with_vertex(opposite).refusal(), OutsideRegion(0, 19));
}
