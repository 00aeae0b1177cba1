//! The convex hull of poles, by Quickhull with exact predicates.

use std::cmp::Ordering;

use rayon::prelude::*;

use crate::predicates::{FloatPlane, normal_through};
use crate::{CellId, GRAIN, Pole, Xyz, par_map, spatial_order};

/// A pole's place in spatial order, which keeps neighbours together in memory.
type Slot = u32;
type FaceId = u32;
/// The end of a list.
const NONE: u32 = u32::MAX;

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

#[derive(Clone, Copy, Default)]
struct Face {
    plane: FloatPlane,
    corners: [Slot; 3],
    neighbours: [FaceId; 3],
    /// The first of the poles that wait outside this face, which is the highest.
    outside: Slot,
    height: f64,
    /// The pole last tested against this face. A face that it saw has been removed.
    tested: Slot,
    removed: bool,
}

struct Point {
    position: Xyz,
    cell: CellId,
    /// The next pole outside the same face.
    next: Slot,
}

#[derive(Default)]
struct Hull<'a> {
    poles: &'a [Pole],
    points: Vec<Point>,
    faces: Vec<Face>,
    free: Vec<FaceId>,
    /// Faces that may have poles outside them.
    pending: Vec<FaceId>,
    /// For each corner of the latest horizon, the new face whose base starts there.
    starting_at: Vec<FaceId>,
    seen: Vec<FaceId>,
    horizon: Vec<([Slot; 2], FaceId)>,
    created: Vec<FaceId>,
}

/// The boundary of the hull of poles, of which the four in `simplex` span space. Poles in the
/// plane of a face or on an edge may or may not be corners of triangles.
pub(super) fn triangles(poles: &[Pole], simplex: [CellId; 4]) -> Vec<Triangle> {
    let mut hull = Hull::new(poles);
    hull.start(simplex);
    while let Some(face) = hull.pending.pop() {
        let Face { outside, removed, .. } = hull.faces[face as usize];
        if !removed && outside != NONE {
            hull.add(outside, face);
        }
    }
    hull.finish()
}

impl<'a> Hull<'a> {
    fn new(poles: &'a [Pole]) -> Self {
        let exponent = -1 - poles.iter().filter_map(Pole::magnitude).max().unwrap_or(0);
        let position = |pole: &Pole| pole.to_xyz_scaled(exponent);
        let positions = par_map(poles, position);
        let point = |cell| Point { position: positions[cell], cell: CellId::new(cell), next: NONE };
        let order = spatial_order(poles.len(), |cell| positions[cell]);
        Self {
            poles,
            points: order.into_iter().map(point).collect(),
            faces: Vec::with_capacity(2 * poles.len()),
            starting_at: vec![NONE; poles.len()],
            ..Self::default()
        }
    }

    fn start(&mut self, simplex: [CellId; 4]) {
        let slots = 0..self.points.len() as Slot;
        let slot = |cell| slots.clone().find(|&slot| self.points[slot as usize].cell == cell);
        let corners = simplex.map(|cell| slot(cell).expect("every pole has a slot"));
        let [a, mut b, mut c, d] = corners;
        if self.exact_side([a, b, c], d).is_gt() {
            (b, c) = (c, b);
        }
        self.create([a, b, c], [1, 2, 3]);
        self.create([b, a, d], [0, 3, 2]);
        self.create([c, b, d], [0, 1, 3]);
        self.create([a, c, d], [0, 2, 1]);
        slots.filter(|slot| !corners.contains(slot)).for_each(|slot| self.assign(slot, &mut 0));
        self.pending.append(&mut self.created);
    }

    fn create(&mut self, corners: [Slot; 3], neighbours: [FaceId; 3]) -> FaceId {
        let plane = FloatPlane::through(corners.map(|slot| self.points[slot as usize].position));
        let face =
            Face { plane, corners, neighbours, outside: NONE, tested: NONE, ..Face::default() };
        let id = self.free.pop().unwrap_or(self.faces.len() as FaceId);
        match self.faces.get_mut(id as usize) {
            Some(old) => *old = face,
            None => self.faces.push(face),
        }
        self.created.push(id);
        id
    }

    #[cold]
    fn exact_side(&self, corners: [Slot; 3], slot: Slot) -> Ordering {
        let pole = |slot: Slot| &self.poles[self.points[slot as usize].cell.index()];
        normal_through(corners.map(pole)).dot(&pole(slot).direction_from(pole(corners[0]))).sign()
    }

    /// The exact side of a face that a pole is on, and an estimate of its height.
    #[inline]
    fn side(&self, face: &Face, slot: Slot) -> (Ordering, f64) {
        let (height, certain) = face.plane.height(self.points[slot as usize].position);
        (if certain { height.total_cmp(&0.0) } else { self.exact_side(face.corners, slot) }, height)
    }

    /// Files a pole under a new face that it is strictly outside, trying first the one that took
    /// the last pole. A pole outside none of them is inside the hull for good.
    #[inline]
    fn assign(&mut self, slot: Slot, last: &mut usize) {
        for place in (*last..self.created.len()).chain(0..*last) {
            let id = self.created[place] as usize;
            let (side, height) = self.side(&self.faces[id], slot);
            if side.is_gt() {
                let face = &mut self.faces[id];
                let link = if face.outside == NONE || height > face.height {
                    face.height = height;
                    &mut face.outside
                } else {
                    &mut self.points[face.outside as usize].next
                };
                self.points[slot as usize].next = std::mem::replace(link, slot);
                *last = place;
                return;
            }
        }
    }

    /// Replaces the faces that `apex` sees, of which `first` is one, by a cone from it.
    fn add(&mut self, apex: Slot, first: FaceId) {
        self.remove_seen(apex, first);
        for place in 0..self.horizon.len() {
            let ([from, to], beyond) = self.horizon[place];
            let id = self.create([from, to, apex], [beyond, NONE, NONE]);
            self.starting_at[from as usize] = id;
            let beyond = &mut self.faces[beyond as usize];
            (0..3).filter(|&k| beyond.corners[k] == to).for_each(|k| beyond.neighbours[k] = id);
        }
        for &id in &self.created {
            let next = self.starting_at[self.faces[id as usize].corners[1] as usize];
            self.faces[id as usize].neighbours[1] = next;
            self.faces[next as usize].neighbours[2] = id;
        }
        let mut last = 0;
        for place in 0..self.seen.len() {
            let mut slot = self.faces[self.seen[place] as usize].outside;
            while slot != NONE {
                let next = self.points[slot as usize].next;
                if slot != apex {
                    self.assign(slot, &mut last);
                }
                slot = next;
            }
        }
        self.free.append(&mut self.seen);
        self.pending
            .extend(self.created.drain(..).filter(|&id| self.faces[id as usize].outside != NONE));
    }

    /// Fills `seen` with the faces that `apex` is strictly outside, and `horizon` with their rim.
    fn remove_seen(&mut self, apex: Slot, first: FaceId) {
        self.horizon.clear();
        self.faces[first as usize].removed = true;
        self.seen.push(first);
        let mut done = 0;
        while let Some(&id) = self.seen.get(done) {
            done += 1;
            let Face { corners, neighbours, .. } = self.faces[id as usize];
            for (k, beyond) in neighbours.into_iter().enumerate() {
                let face = &self.faces[beyond as usize];
                if face.removed {
                    continue;
                }
                if face.tested != apex && self.side(face, apex).0.is_gt() {
                    self.faces[beyond as usize].removed = true;
                    self.seen.push(beyond);
                } else {
                    self.faces[beyond as usize].tested = apex;
                    self.horizon.push(([corners[k], corners[(k + 1) % 3]], beyond));
                }
            }
        }
    }

    fn finish(self) -> Vec<Triangle> {
        let mut count = 0;
        let number = |face: &Face| {
            count += u32::from(!face.removed);
            count.wrapping_sub(1)
        };
        let numbers: Vec<_> = self.faces.iter().map(number).collect();
        let triangle = |face: &Face| Triangle {
            corners: face.corners.map(|slot| self.points[slot as usize].cell),
            neighbours: face.neighbours.map(|id| numbers[id as usize]),
            level: face.neighbours.map(|id| {
                let others = self.faces[id as usize].corners.into_iter();
                others
                    .filter(|slot| !face.corners.contains(slot))
                    .all(|slot| self.side(face, slot).0.is_eq())
            }),
        };
        let faces = self.faces.par_iter().with_min_len(GRAIN);
        faces.filter(|face| !face.removed).map(triangle).collect()
    }
}
