//! The convex hull of poles, by Quickhull with exact predicates.

mod patch;
mod shared;
mod shuffled;

use std::cmp::Ordering;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use rayon::prelude::*;

use super::fine::FinePoles;
use crate::predicates::{FloatPlane, normal_through};
use crate::spatial::inverse;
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
    corners: [Slot; 3],
    neighbours: [FaceId; 3],
    /// The first of the poles that wait outside this face.
    outside: Slot,
    live: bool,
}

/// Where one of a triangle's corners stands among them.
#[inline]
pub(super) fn place_of<T: PartialEq>([_, second, third]: [T; 3], corner: T) -> usize {
    usize::from(second == corner) + 2 * usize::from(third == corner)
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
    /// How many sides that were no ties took long integers.
    near_ties: AtomicUsize,
    /// A second filter, which is made once that count passes the number of points. By then it has cost
    /// more to do without.
    fine: OnceLock<FinePoles>,
}

/// The boundary of the hull of poles, of which the four in `simplex` span space. Poles in the
/// plane of a face or on an edge may or may not be corners of triangles.
pub(super) fn triangles(poles: &[Pole], simplex: [CellId; 4]) -> Vec<Triangle> {
    let cloud = Cloud::new(poles);
    let simplex = simplex.map(|cell| cloud.slot(cell));
    cloud.triangles(cloud.hull_on_all_threads(simplex))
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
        let points = par_map(&spatial_order(poles.len(), |cell| positions[cell]), point);
        Self::of_points(poles, points)
    }

    fn of_points(poles: &'a [Pole], points: Vec<Point>) -> Self {
        Self { poles, points, near_ties: 0.into(), fine: OnceLock::new() }
    }

    fn slot(&self, cell: CellId) -> Slot {
        self.points.iter().position(|point| point.cell == cell).expect("every pole has a slot")
            as Slot
    }

    #[inline]
    fn position(&self, slot: Slot) -> Xyz {
        self.points[slot as usize].position
    }

    /// The hull on one thread.
    fn hull(&self, simplex: [Slot; 4]) -> Vec<Face> {
        let mut faces = vec![Face::default(); 2 * self.points.len() + 4];
        let mut patch = Patch::new(self, &mut faces, 0, 0);
        patch.start(simplex);
        patch.finish();
        faces
    }

    /// The hull of the simplex and of every so many poles.
    fn hull_of_every(&self, stride: usize, simplex: [Slot; 4]) -> Vec<Face> {
        let others = (0..self.points.len() as Slot).step_by(stride);
        let slots: Vec<_> =
            simplex.into_iter().chain(others.filter(|slot| !simplex.contains(slot))).collect();
        let copy = |&slot: &Slot| Point { next: NONE.into(), ..self.points[slot as usize] };
        let sample = Self::of_points(self.poles, par_map(&slots, copy));
        let mut faces = sample.hull_on_all_threads([0, 1, 2, 3]);
        faces.iter_mut().for_each(|face| face.corners = face.corners.map(|it| slots[it as usize]));
        faces
    }

    fn hull_on_all_threads(&self, simplex: [Slot; 4]) -> Vec<Face> {
        let faces = (self.points.len() >= MANY).then(|| shared::faces(self, simplex)).flatten();
        faces.unwrap_or_else(|| self.hull(simplex))
    }

    #[cold]
    fn exact_side(&self, corners: [Slot; 3], slot: Slot) -> Ordering {
        let cell = |slot: Slot| self.points[slot as usize].cell;
        if let Some(side) =
            self.fine.get().and_then(|fine| fine.side(corners.map(cell), cell(slot)))
        {
            return side;
        }
        let pole = |slot: Slot| &self.poles[cell(slot).index()];
        let side = normal_through(corners.map(pole))
            .dot(&pole(slot).direction_from(pole(corners[0])))
            .sign();
        // Only one thread gets that count, so none waits for another here.
        if side.is_ne() && self.near_ties.fetch_add(1, Relaxed) == self.points.len() {
            self.fine.get_or_init(|| FinePoles::of(self.poles));
        }
        side
    }

    /// It costs less to work out again than to keep in memory.
    #[inline(always)]
    fn plane(&self, [a, b, c]: [Slot; 3]) -> FloatPlane {
        FloatPlane::through([self.position(a), self.position(b), self.position(c)])
    }

    /// The exact side that a pole is on, of the plane through these corners.
    #[inline(always)]
    fn side_of(&self, plane: &FloatPlane, corners: [Slot; 3], slot: Slot) -> Ordering {
        let (height, certain) = plane.height(self.position(slot));
        if certain { height.total_cmp(&0.0) } else { self.exact_side(corners, slot) }
    }

    /// Whether a pole is strictly outside a face.
    #[inline(always)]
    fn sees(&self, slot: Slot, face: &Face) -> bool {
        self.side_of(&self.plane(face.corners), face.corners, slot).is_gt()
    }

    /// The poles of a list, from its first.
    #[inline]
    fn waiting(&self, mut next: Slot) -> impl Iterator<Item = Slot> {
        // The link is read before its pole is given out, so that the caller may file that pole anew.
        std::iter::from_fn(move || {
            let link = self.points.get(next as usize)?.next.load(Relaxed);
            Some(std::mem::replace(&mut next, link))
        })
    }

    fn triangles(&self, faces: Vec<Face>) -> Vec<Triangle> {
        let live: Vec<_> = (0..faces.len()).filter(|&id| faces[id].live).collect();
        let numbers = inverse(&live, faces.len(), |number| number as u32);
        let sum = |[a, b, c]: [Slot; 3]| a ^ b ^ c;
        par_map(&live, |&id| {
            let Face { corners, neighbours, .. } = faces[id];
            let plane = self.plane(corners);
            let mut level = [false; 3];
            for k in 0..3 {
                let beyond = faces[neighbours[k] as usize].corners;
                let far = sum(beyond) ^ corners[k] ^ corners[(k + 1) % 3];
                level[k] = self.side_of(&plane, corners, far).is_eq();
            }
            Triangle {
                corners: corners.map(|slot| self.points[slot as usize].cell),
                neighbours: neighbours.map(|id| numbers[id as usize]),
                level,
            }
        })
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
            let alone = read(cloud.hull(simplex));
            let pools =
                [1, 2, 5].map(|count| rayon::ThreadPoolBuilder::new().num_threads(count).build());
            let shared = pools.map(|pool| pool.unwrap().install(|| shared::faces(&cloud, simplex)));
            shared_kinds += usize::from(shared[0].is_some());
            assert!(shared.into_iter().flatten().all(|faces| read(faces) == alone));
        }
        assert!(shared_kinds >= 3, "{shared_kinds}");
    }

    /// A rounded circle, a twisted curve, two parabolas in level planes, and a cone over a rough parabola,
    /// whose apex makes many faces at once.
    #[test]
    fn poles_along_curves_give_their_hull_in_either_order() {
        let circle = |k: i64| {
            let (sine, cosine) = libm::sincos(k as f64 * std::f64::consts::TAU / 400.0);
            Vector::from_xyz_scaled(Xyz([cosine, sine, 0.3 * cosine + 0.1 * sine]), 60)
        };
        let cone = |k: i64| match k % 50 {
            49 => [200 + k % 7, 60_000, 1000 * k].into(),
            _ => [k, k * k, k * k % 3].into(),
        };
        let kinds: [&dyn Fn(i64) -> Vector; 4] =
            [&circle, &|k| [k, k * k, k * k * k].into(), &|k| [k, k * k, k % 2].into(), &cone];
        for kind in kinds {
            let poles: Vec<_> = (0..400).map(|k| Pole::from(kind(k))).collect();
            let cloud = Cloud::new(&poles);
            let simplex = <[CellId; 4]>::try_from(spanning_poles(&poles)).unwrap();
            let simplex = simplex.map(|cell| cloud.slot(cell));
            let mut shuffled = vec![Face::default(); 2 * poles.len() + 4];
            let mut patch = Patch::new(&cloud, &mut shuffled, 0, 0);
            patch.start(simplex);
            patch.grow_at_random();
            let holds_all = |face: &Face| {
                let corners =
                    face.corners.map(|slot| &poles[cloud.points[slot as usize].cell.index()]);
                let normal = normal_through(corners);
                poles.iter().all(|pole| normal.dot(&pole.direction_from(corners[0])).sign().is_le())
            };
            let read = |faces: Vec<Face>| {
                assert!(faces.iter().filter(|face| face.live).all(holds_all));
                faces::read(&poles, &cloud.triangles(faces))
            };
            assert!(read(shuffled) == read(cloud.hull(simplex)));
        }
    }
}
