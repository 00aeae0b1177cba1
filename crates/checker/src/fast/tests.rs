//! Each shortcut against the kernel, on small numbers, where ties and near misses are common.

use std::f64::consts::TAU;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::*;
use crate::given::AngleUnit;
use crate::kernel::fixed::{chord, packed};
use crate::kernel::planes::{self, is_diagram};
use crate::kernel::trigonometry::Trigonometry;

/// A fixed sequence of numbers that look random.
struct Dice(u64);

impl Dice {
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed ^ mixed >> 31
    }

    fn below(&mut self, count: usize) -> usize {
        (self.bits() >> 8) as usize % count
    }

    fn signed(&mut self, most: usize) -> i128 {
        self.below(2 * most + 1) as i128 - most as i128
    }

    fn fraction(&mut self) -> f64 {
        self.bits() as f64 / u64::MAX as f64
    }
}

/// A double pyramid over a ring, whose apexes are the last two vertices.
fn double_pyramid(sides: usize) -> Vec<Vec<usize>> {
    let faces = |k: usize| [vec![k, (k + 1) % sides, sides], vec![(k + 1) % sides, k, sides + 1]];
    (0..sides).flat_map(faces).collect()
}

#[test]
fn the_sorted_surface_is_the_kernels() {
    let projective = [
        [0, 1, 2],
        [0, 2, 3],
        [0, 3, 4],
        [0, 4, 5],
        [0, 5, 1],
        [1, 2, 4],
        [2, 3, 5],
        [3, 4, 1],
        [4, 5, 2],
        [5, 1, 3],
    ];
    let apart = [[0, 1, 2], [0, 1, 2], [3, 4, 5], [3, 4, 5]];
    let folded = vec![vec![0, 1, 2, 3, 2], vec![0, 1, 2]];
    let looped = vec![vec![0, 0, 1, 2], vec![0, 0, 1, 2]];
    let (mut dice, mut closed) = (Dice(1), 0);
    for round in 0..400 {
        let mut cells: Vec<Vec<usize>> = match round % 8 {
            0 => projective.map(Vec::from).into(),
            1 => apart.map(Vec::from).into(),
            2 if round % 16 == 2 => folded.clone(),
            2 => looped.clone(),
            _ => double_pyramid(3 + dice.below(6)),
        };
        for cell in 0..cells.len() {
            cells[cell].rotate_left(dice.below(3));
            if dice.below(2) == 0 {
                cells[cell].reverse();
            }
            cells.swap(cell, dice.below(cell + 1));
        }
        match dice.below(8) {
            0 => cells[0][0] = dice.below(11),
            1 => cells.push(cells[0].clone()),
            _ => {}
        }
        let cells: Lists = cells.into_iter().collect();
        let plain = Surface::closed(&cells, 10).ok();
        assert_eq!(surface::closed(&cells, 10), plain, "{cells:?}");
        assert!(round % 8 > 2 || plain.is_none());
        closed += usize::from(plain.is_some());
    }
    assert!(closed > 150);
}

/// The double pyramid over a ring, with the planes of its faces times `factor`.
fn over_ring(ring: &[[i128; 3]], factor: i128) -> (Vec<Row<3>>, Vec<[i128; 4]>, Lists) {
    let rays = [ring, &[[0, 0, 3], [0, 0, -2]]].concat();
    let plane = |face: &Vec<usize>| {
        let [a, b, c] = [0, 1, 2].map(|k| rays[face[k]]);
        let cross = |u: [i128; 3], v: [i128; 3]| {
            [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i])
        };
        let normal =
            [0, 1, 2].map(|axis| cross(a, b)[axis] + cross(b, c)[axis] + cross(c, a)[axis]);
        let offset: i128 = (0..3).map(|axis| normal[axis] * a[axis]).sum();
        let sign = if offset < 0 { -1 } else { 1 };
        [normal[0] * factor, normal[1] * factor, normal[2] * factor, offset].map(|x| x * sign)
    };
    let faces = double_pyramid(ring.len());
    let planes = faces.iter().map(plane).collect();
    (rays.into_iter().map(Row::from).collect(), planes, faces.into_iter().collect())
}

#[test]
fn what_is_surely_a_diagram_is_one_and_most_diagrams_are_surely_so() {
    let (mut dice, mut counts) = (Dice(2), [0; 3]);
    for _ in 0..1500 {
        // Rings go round once, twice or thrice, some are dented or flat, and some double back.
        let (sides, turns, size) =
            (3 + dice.below(6), [1, 1, 1, 2, 3][dice.below(5)], [2.0, 9.0, 1e6][dice.below(3)]);
        let point = |k: usize| {
            let (sin, cos) = (TAU * (k * turns) as f64 / sides as f64).sin_cos();
            [(size * cos).round() as i128, (size * sin).round() as i128, 0]
        };
        let mut ring: Vec<_> = (0..sides).map(point).collect();
        match dice.below(6) {
            0 => ring[1] = [0, 1, 2].map(|axis| ring[0][axis] * 9 + dice.signed(1)),
            1 => ring[1] = ring[1].map(|x| x / 3),
            2 => ring.reverse(),
            _ => {}
        }
        let (mut rays, mut planes, cells) = over_ring(&ring, [1, 1, 1, 1, -1][dice.below(5)]);
        if dice.below(2) == 0 && size < 1e6 && sides < 6 {
            // With one offset for all, planes meet a ray in 256 bits.
            let common: i128 = planes.iter().map(|plane| plane[3].max(1)).product();
            planes
                .iter_mut()
                .for_each(|plane| *plane = plane.map(|x| x * (common / plane[3].max(1))));
        }
        match dice.below(8) {
            0 => planes[dice.below(2 * sides)][dice.below(4)] += 1,
            1 => {
                rays[sides + dice.below(2)] = [dice.signed(1), 1, (1 << 70) * dice.signed(1)].into()
            }
            _ => {}
        }
        let planes: Vec<_> = planes.into_iter().map(Row::from).collect();

        // Each vertex comes as a ray, or the ring as corners of cells that may not be their own.
        let corner = |k: usize| {
            [
                2 * k,
                2 * k + 1,
                (2 * k + 2 * sides - 2 + 2 * usize::from(k == 1 && size < 3.0 && sides > 5) * 3)
                    % (2 * sides),
            ]
            .map(|cell| cell as u32)
        };
        let corners: Vec<_> = (0..sides * dice.below(2)).map(corner).collect();
        let (surface, borders) = (Surface::closed(&cells, rays.len()).unwrap(), Default::default());
        let mut regions = Regions {
            planes: &planes,
            corners: &corners,
            rays: &rays[corners.len()..],
            surface,
            units: Vec::new(),
            borders,
        };
        let exact: Vec<_> = (0..rays.len()).map(|vertex| regions.ray(vertex)).collect();
        regions.units = exact.iter().map(|ray| packed(crate::kernel::fixed::unit(ray))).collect();
        let (surely, truly) = (
            Fast.is_surely_diagram(&regions),
            is_diagram(&planes, &exact, &regions.surface).is_ok(),
        );
        assert!(truly || !surely, "{ring:?} {planes:?} {corners:?}");
        counts[usize::from(surely) + usize::from(truly)] += 1;
    }
    assert!(counts[0] > 300 && counts[2] > 150 && 20 * counts[1] < counts[2], "{counts:?}");
}

#[test]
fn short_planes_and_rays_give_what_long_ones_do() {
    let mut dice = Dice(3);
    for _ in 0..1500 {
        let shift = [0, 0, 30, 60, 123][dice.below(5)];
        let mut number = || (dice.signed(3) << shift) + if shift > 0 { dice.signed(1) } else { 0 };
        let planes = [(); 3].map(|()| Row::from([(); 4].map(|()| number())));
        let ray = Row::from([(); 3].map(|()| number()));
        let [a, b, c, d] = &*planes[0].big();
        assert_eq!(Fast.surely_cuts_circle(&planes[0]), planes::cuts_circle(&planes[0]));
        assert_eq!(Fast.surely_touches_sphere(&planes[0]), a * a + b * b + c * c == d * d);
        assert_eq!(Fast.unit_of_ray(&ray), NoShortcuts.unit_of_ray(&ray));
        let pair = [&planes[0], &planes[1]];
        assert_eq!(Fast.unit_of_fold(pair), NoShortcuts.unit_of_fold(pair));
        let [fast, plain] = [&Fast as &dyn Shortcuts, &NoShortcuts]
            .map(|engine| engine.unit_of_corner(&planes, &[[0, 1, 2]], 0));
        assert!(chord(fast, plain) < 3, "{planes:?}");
    }
}

#[test]
fn the_table_of_degrees_keeps_its_bound() {
    let (mut dice, trigonometry) = (Dice(4), Trigonometry::new(69));
    for round in 0..600 {
        let (in_degrees, reach) = (round % 2 == 0, [1e-9, 1.0, 1023.0][round % 3]);
        let angle = reach * (2.0 * dice.fraction() - 1.0);
        let unit = if in_degrees { AngleUnit::Degrees } else { AngleUnit::Radians };
        let truth = trigonometry.cos_sin(angle, unit).unwrap().map(|x| x.to_i128().unwrap());
        let [cos, sin] = snap::cos_sin(angle, in_degrees).unwrap().map(i128::from);
        assert!(
            ((cos << 8) - truth[0]).pow(2) + ((sin << 8) - truth[1]).pow(2) < (10 << 8) * (10 << 8),
            "{angle}"
        );
    }
    assert_eq!([1024.0, -1e300, f64::NAN].map(|angle| snap::cos_sin(angle, true)), [None; 3]);
}

#[test]
fn what_is_surely_near_is_near_and_what_is_well_inside_is_surely_so() {
    let (mut dice, trigonometry) = (Dice(5), Trigonometry::new(100));
    for round in 0..600 {
        let [x, y, z] = [(); 3].map(|()| 2.0 * dice.fraction() - 1.0);
        let whole = |value: f64| BigInt::from((value * 2_f64.powi(100)) as i128);
        let (points, truth) = match round % 3 {
            0 => (
                Points::Cartesian(vec![[x, y, z].map(|value| value * 4096.0)]),
                [x, y, z].map(whole),
            ),
            1 => (
                Points::Planar(vec![[x, y]]),
                [whole(x) - whole(0.3), whole(y) - whole(-0.7), whole(128.0)],
            ),
            _ => {
                let [[east, north], [out, up]] = [200.0 * x, 90.0 * y]
                    .map(|angle| trigonometry.cos_sin(angle, AngleUnit::Degrees).unwrap());
                (
                    Points::Degrees(vec![[200.0 * x, 90.0 * y]]),
                    [(&out * east) >> 100, (out * north) >> 100, up],
                )
            }
        };
        // The ray is turned away by exactly the arctangent of `|push| / |truth|`.
        let shift = [15, 17, 30, 50, 56][dice.below(5)];
        let push = crate::kernel::vector::cross(&truth, &[1, 2, -2].map(BigInt::from))
            .map(|value| value >> shift);
        let length = |vector: &[BigInt; 3]| {
            vector.iter().map(|value| value.to_f64().unwrap().powi(2)).sum::<f64>().sqrt()
        };
        let angle = (length(&push) / length(&truth)).atan();
        let ray: [BigInt; 3] = [0, 1, 2].map(|axis| &truth[axis] + &push[axis]);
        let is_near = |ray: [BigInt; 3], angle| {
            Fast.is_surely_near((&points, 0), [0.3, -0.7, 128.0], &ray.into(), angle)
        };
        assert!(!is_near(ray.clone(), angle * (1.0 - 1e-12)), "{points:?} {angle}");
        assert!(
            angle > 1.5e-5 || is_near(ray.clone(), angle * 1.001 + 4e-17),
            "{points:?} {angle}"
        );
        assert!(!is_near(ray.map(|value| -value), 1.0) && !is_near(Default::default(), 1.0));
    }
}

#[test]
fn a_planar_point_off_the_chart_is_left_to_the_kernel() {
    let is_near = |x: i128| {
        let points = Points::Planar(vec![[x as f64, 0.0]]);
        Fast.is_surely_near((&points, 0), [0.0, 0.0, 128.0], &[x, 0, 128].into(), 1e-9)
    };
    assert_eq!([2, 3].map(is_near), [true, false]);
}
