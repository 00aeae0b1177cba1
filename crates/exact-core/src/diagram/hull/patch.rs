//! Quickhull's step, on all the faces of a hull or on those that one thread has.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::{Cloud, Face, FaceId, NONE, Slot, place_of};
use crate::predicates::FloatPlane;

/// The faces with some range of numbers. There must be room for two more for each waiting pole.
pub(super) struct Patch<'a> {
    cloud: &'a Cloud<'a>,
    faces: &'a mut [Face],
    first: FaceId,
    /// The places that have never held a face, and those that no longer do.
    fresh: Range<FaceId>,
    pub free: Vec<FaceId>,
    /// Faces that may have poles outside them.
    pub pending: Vec<FaceId>,
    /// For each corner of the latest horizon, the new face whose base starts there.
    starting_at: Vec<FaceId>,
    seen: Vec<FaceId>,
    horizon: Vec<([Slot; 2], FaceId)>,
    /// The first pole that waited outside each face that was seen.
    orphans: Vec<Slot>,
    created: Vec<FaceId>,
    /// Those of the created faces, if a pole has to be filed.
    planes: Vec<FloatPlane>,
}

impl<'a> Patch<'a> {
    /// The faces are numbered from `first`, and those after the first `used` are free.
    pub fn new(cloud: &'a Cloud<'a>, faces: &'a mut [Face], first: FaceId, used: usize) -> Self {
        let fresh = first + used as FaceId..first + faces.len() as FaceId;
        let (free, pending, seen, horizon, orphans, created, planes) = Default::default();
        let starting_at = vec![0; cloud.points.len()];
        Self {
            cloud,
            faces,
            first,
            fresh,
            free,
            pending,
            starting_at,
            seen,
            horizon,
            orphans,
            created,
            planes,
        }
    }

    #[inline]
    fn face(&mut self, id: FaceId) -> &mut Face {
        &mut self.faces[(id - self.first) as usize]
    }

    /// Makes the faces of a simplex, and files all other poles under them.
    pub fn start(&mut self, simplex: [Slot; 4]) {
        let [a, mut b, mut c, d] = simplex;
        if self.cloud.exact_side([a, b, c], d).is_gt() {
            (b, c) = (c, b);
        }
        self.create([a, b, c], [1, 2, 3]);
        self.create([b, a, d], [0, 3, 2]);
        self.create([c, b, d], [0, 1, 3]);
        self.create([a, c, d], [0, 2, 1]);
        let slots = 0..self.cloud.points.len() as Slot;
        slots.filter(|slot| !simplex.contains(slot)).for_each(|slot| self.assign(slot));
        self.planes.clear();
        self.pending.append(&mut self.created);
    }

    /// Adds every waiting pole that it can, and gives the faces whose highest pole reaches beyond it.
    pub fn grow(&mut self) -> Vec<FaceId> {
        let mut blocked = Vec::new();
        while let Some(id) = self.pending.pop() {
            let Face { corners, outside, live, .. } = *self.face(id);
            if live && outside != NONE {
                crate::stop::checkpoint();
                let (cloud, plane) = (self.cloud, self.cloud.plane(corners));
                let height = |slot| (slot, plane.height(cloud.position(slot)).0);
                let apex = highest(outside, cloud.waiting(outside).map(height));
                match self.remove_seen(apex, id) {
                    Some(()) => self.add(apex),
                    None => blocked.push(id),
                }
            }
        }
        blocked
    }

    /// The places that hold no face.
    pub fn into_free(self) -> impl Iterator<Item = FaceId> + use<> {
        self.fresh.chain(self.free)
    }

    #[inline]
    fn create(&mut self, corners: [Slot; 3], neighbours: [FaceId; 3]) -> FaceId {
        let id =
            self.free.pop().or_else(|| self.fresh.next()).expect("a pole adds at most two faces");
        *self.face(id) = Face { corners, neighbours, outside: NONE, live: true };
        self.created.push(id);
        id
    }

    /// Files a pole under a face that it is strictly outside.
    #[inline]
    pub fn file(&mut self, slot: Slot, id: FaceId) {
        let next = std::mem::replace(&mut self.face(id).outside, slot);
        self.cloud.points[slot as usize].next.store(next, Relaxed);
    }

    /// Files a pole under a new face, trying first the one that floats say it is highest above. A
    /// pole outside none of them is inside the hull for good.
    #[inline]
    fn assign(&mut self, slot: Slot) {
        let Self { cloud, faces, first, created, planes, .. } = self;
        let corners = |place: usize| faces[(created[place] - *first) as usize].corners;
        if planes.is_empty() {
            planes.extend((0..created.len()).map(|place| cloud.plane(corners(place))));
        }
        let point = cloud.position(slot);
        let likely = highest(0, planes.iter().map(|plane| plane.height(point).0).enumerate());
        let sees = |&place: &usize| cloud.side_of(&planes[place], corners(place), slot).is_gt();
        if let Some(place) = Some(likely).filter(sees).or_else(|| (0..planes.len()).find(sees)) {
            self.file(slot, self.created[place]);
        }
    }

    /// Takes out the faces that `apex` is strictly outside, of which `first` is one, and fills `seen`
    /// with them and `horizon` with their rim. If one has a neighbour that is not here, all stay.
    fn remove_seen(&mut self, apex: Slot, first: FaceId) -> Option<()> {
        self.horizon.clear();
        self.face(first).live = false;
        self.seen.push(first);
        let mut done = 0;
        while let Some(&id) = self.seen.get(done) {
            done += 1;
            let Face { corners, neighbours, .. } = *self.face(id);
            for (k, beyond) in neighbours.into_iter().enumerate() {
                let Some(face) = self.faces.get_mut(beyond.wrapping_sub(self.first) as usize)
                else {
                    self.seen
                        .drain(..)
                        .for_each(|id| self.faces[(id - self.first) as usize].live = true);
                    return None;
                };
                if !face.live {
                    continue;
                }
                if self.cloud.sees(apex, face) {
                    face.live = false;
                    self.seen.push(beyond);
                } else {
                    self.horizon.push(([corners[k], corners[(k + 1) % 3]], beyond));
                }
            }
        }
        Some(())
    }

    /// Puts a cone from `apex` in the place of the faces that it saw.
    fn add(&mut self, apex: Slot) {
        while let Some(id) = self.seen.pop() {
            let orphan = self.face(id).outside;
            self.orphans.push(orphan);
            self.free.push(id);
        }
        for place in 0..self.horizon.len() {
            let ([from, to], beyond) = self.horizon[place];
            let id = self.create([from, to, apex], [beyond, NONE, NONE]);
            self.starting_at[from as usize] = id;
            let beyond = self.face(beyond);
            beyond.neighbours[place_of(beyond.corners, to)] = id;
        }
        for (place, ([_, to], _)) in self.horizon.iter().enumerate() {
            let (id, next) = (self.created[place], self.starting_at[*to as usize]);
            self.faces[(id - self.first) as usize].neighbours[1] = next;
            self.faces[(next - self.first) as usize].neighbours[2] = id;
        }
        while let Some(first) = self.orphans.pop() {
            self.cloud
                .waiting(first)
                .filter(|&slot| slot != apex)
                .for_each(|slot| self.assign(slot));
        }
        self.planes.clear();
        let is_awaited = |id: &FaceId| self.faces[(id - self.first) as usize].outside != NONE;
        self.pending.extend(self.created.drain(..).filter(is_awaited));
    }
}

/// The item with the greatest height above zero, or else `first`. No branch could be foreseen here.
#[inline]
fn highest<T>(first: T, heights: impl Iterator<Item = (T, f64)>) -> T {
    // Floats that are not negative are in the order of their bits, and the others come before them.
    let keyed = heights.map(|(item, height)| (item, height.to_bits().cast_signed()));
    keyed.fold((first, 0), |best, it| select_unpredictable(it.1 > best.1, it, best)).0
}
