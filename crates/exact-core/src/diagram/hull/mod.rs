//! The convex hull of poles, by Quickhull with exact predicates.

mod patch;
mod shared;

use std::cmp::Ordering;
use std::sync::atomic::AtomicU32;

use rayon::prelude::*;

use crate::predicates::{FloatPlane, normal_through};
use crate::{CellId, GRAIN, Pole, Xyz, par_map, spatial_order};
use patch::Patch;

/// A pole's place in spatial order, which keeps neighbours together in memory.
type Slot = u32;
type FaceId = u32;
/// The end of a list.
const NONE: u32 = u32::MAX;
/// From this many poles on, the work is shared among threads.
const MANY: usize = 1 << 13;

/// A triangle of the hull's boundary.
#[derive(Clone, Copy)]
pub(super) struct Triangle {
    /// Anticlockwise, seen from outside.
    pub corners: [CellId; 3],
    /// The triangle across the side that starts at each corner.
    pub neighbours: [u32; 3],
    /// Whether that triangle lies in the same plane.
    pub level: [bool; 3],
}

/// The default is a free place for one.
#[derive(Clone, Copy, Default)]
struct Face {
    plane: FloatPlane,
    corners: [Slot; 3],
    neighbours: [FaceId; 3],
    /// The first of the poles that wait outside this face, which is the highest.
    outside: Slot,
    /// The pole last tested against this face, and found not to see it.
    tested: Slot,
    height: f32,
    live: bool,
}

struct Point {
    position: Xyz,
    cell: CellId,
    /// The next pole outside the same face. Only the thread that has that face uses it.
    next: AtomicU32,
}

/// The poles, and where they are in floats.
struct Cloud<'a> {
    poles: &'a [Pole],
    points: Vec<Point>,
}

/// The boundary of the hull of poles, of which the four in `simplex` span space. Poles in the
/// plane of a face or on an edge may or may not be corners of triangles.
pub(super) fn triangles(poles: &[Pole], simplex: [CellId; 4]) -> Vec<Triangle> {
    let cloud = Cloud::new(poles);
    let simplex = simplex.map(|cell| cloud.slot(cell));
    let faces = (poles.len() >= MANY).then(|| shared::faces(&cloud, simplex)).flatten();
    cloud.triangles(faces.unwrap_or_else(|| cloud.hull_of_every(1, simplex)))
}

impl<'a> Cloud<'a> {
    fn new(poles: &'a [Pole]) -> Self {
        let sizes = poles.par_iter().with_min_len(GRAIN).filter_map(Pole::magnitude);
        let exponent = -1 - sizes.max().unwrap_or(0);
        let positions = par_map(poles, |pole| pole.to_xyz_scaled(exponent));
        let point = |&cell: &usize| Point {
            position: positions[cell],
            cell: CellId::new(cell),
            next: NONE.into(),
        };
        Self { poles, points: par_map(&spatial_order(poles.len(), |cell| positions[cell]), point) }
    }

    fn slot(&self, cell: CellId) -> Slot {
        self.points.iter().position(|point| point.cell == cell).expect("every pole has a slot")
            as Slot
    }

    #[inline]
    fn position(&self, slot: Slot) -> Xyz {
        self.points[slot as usize].position
    }

    /// The hull of the simplex and of every so many poles, on one thread.
    fn hull_of_every(&self, stride: usize, simplex: [Slot; 4]) -> Vec<Face> {
        let slots = (0..self.points.len() as Slot).step_by(stride);
        let mut faces = vec![Face::default(); 2 * slots.len() + 4];
        let mut patch = Patch::new(self, &mut faces, 0, 0);
        patch.start(simplex, slots);
        patch.grow();
        faces
    }

    #[cold]
    fn exact_side(&self, corners: [Slot; 3], slot: Slot) -> Ordering {
        let pole = |slot: Slot| &self.poles[self.points[slot as usize].cell.index()];
        normal_through(corners.map(pole)).dot(&pole(slot).direction_from(pole(corners[0]))).sign()
    }

    /// The exact side of a face that a pole is on, and an estimate of its height.
    #[inline]
    fn side(&self, face: &Face, slot: Slot) -> (Ordering, f64) {
        let (height, certain) = face.plane.height(self.position(slot));
        (if certain { height.total_cmp(&0.0) } else { self.exact_side(face.corners, slot) }, height)
    }

    /// The faces are given up as their triangles are made, so that memory never holds both.
    fn triangles(&self, mut faces: Vec<Face>) -> Vec<Triangle> {
        let mut levels = vec![[false; 3]; faces.len()];
        let level = |(levels, own): (&mut [[bool; 3]], &[Face])| {
            // Each step is a loop of its own, so that many of its cache misses overlap.
            let sum = |corners: &[Slot]| corners.iter().fold(0, |sum, corner| sum ^ corner);
            let far_corners = |Face { corners, neighbours, .. }: &Face| {
                [0, 1, 2].map(|k| {
                    sum(&faces[neighbours[k] as usize].corners) ^ corners[k] ^ corners[(k + 1) % 3]
                })
            };
            let far: Vec<_> = own.iter().map(far_corners).collect();
            for ((level, face), far) in levels.iter_mut().zip(own).zip(far).filter(|it| it.0.1.live)
            {
                *level = far.map(|slot| self.side(face, slot).0.is_eq());
            }
        };
        levels.par_chunks_mut(GRAIN).zip(faces.par_chunks(GRAIN)).for_each(level);
        let (mut numbers, mut count) = (par_map(&faces, |it| u32::from(it.live)), 0);
        for number in numbers.iter_mut().rev() {
            (*number, count) = (count, count + *number);
        }
        let mut triangles = Vec::with_capacity(count as usize);
        while !faces.is_empty() {
            let start = faces.len().saturating_sub(MANY << 4);
            let triangle = |(face, &level): (&Face, _)| Triangle {
                corners: face.corners.map(|slot| self.points[slot as usize].cell),
                neighbours: face.neighbours.map(|id| numbers[id as usize]),
                level,
            };
            let last = faces[start..].par_iter().zip(&levels[start..faces.len()]).rev();
            triangles.par_extend(last.with_min_len(GRAIN).filter(|it| it.0.live).map(triangle));
            faces.truncate(start);
            faces.shrink_to_fit();
        }
        triangles
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Vector;
    use crate::diagram::{faces, spanning_poles};

    /// Poles on a sphere, in a ball, on a paraboloid with many level faces, and filling a box.
    #[test]
    fn shared_work_gives_the_diagram_that_one_thread_gives() {
        let scattered = |k: i64| Xyz([1.0, 2.0, 3.0].map(|it| libm::sin(it * (k * k) as f64 + it)));
        let kinds: [&dyn Fn(i64) -> Vector; 4] = [
            &|k| Vector::from_xyz_scaled(scattered(k).unit(), 60),
            &|k| {
                Vector::from_xyz_scaled(
                    scattered(k).unit() * (1.0 + 0.01 * scattered(k + 7).0[0]),
                    60,
                )
            },
            &|k| [100 * (k % 50), 100 * (k / 50), (k % 50).pow(2) + (k / 50).pow(2)].into(),
            &|k| [k % 13, k / 13 % 13, k / 169].into(),
        ];
        let mut shared_kinds = 0;
        for kind in kinds {
            let poles: Vec<_> = (0..2500).map(|k| Pole::from(kind(k))).collect();
            let cloud = Cloud::new(&poles);
            let simplex =
                <[CellId; 4]>::try_from(spanning_poles(&poles)).unwrap().map(|it| cloud.slot(it));
            let read = |faces: Vec<Face>| faces::read(&poles, &cloud.triangles(faces));
            let alone = read(cloud.hull_of_every(1, simplex));
            let pools =
                [1, 2, 5].map(|count| rayon::ThreadPoolBuilder::new().num_threads(count).build());
            let shared = pools.map(|pool| pool.unwrap().install(|| shared::faces(&cloud, simplex)));
            shared_kinds += usize::from(shared[0].is_some());
            assert!(shared.into_iter().flatten().all(|faces| read(faces) == alone));
        }
        assert!(shared_kinds >= 3, "{shared_kinds}");
    }
}
