//! Quickhull's step, on all the faces of a hull or on those that one thread has.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::{Cloud, Face, FaceId, NONE, Slot, place_of};
use crate::predicates::FloatPlane;

/// A pole adds about six faces on average. Quickhull gives up at twice that, and so many more.
const FACES_A_POLE: usize = 12;
const SPARE_FACES: usize = 256;
/// Of `n` poles, each is filed about `2·log₂ n` times. Quickhull gives up at twice that too.
const FILINGS_A_LEVEL: usize = 4;
/// Among more new faces than this, a pole's is found by bisection.
const FEW_FACES: usize = 24;

/// The faces with some range of numbers. There must be room for two more for each waiting pole.
pub(super) struct Patch<'a> {
    pub cloud: &'a Cloud<'a>,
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
    /// How often a pole has been filed anew.
    filings: usize,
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
            filings: 0,
        }
    }

    #[inline]
    pub fn face(&mut self, id: FaceId) -> &mut Face {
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
    /// If the work grows faster than `n log n`, it stops and gives the pending faces too.
    pub fn grow(&mut self) -> Vec<FaceId> {
        let (mut blocked, mut made, mut allowed) = (Vec::new(), 0, SPARE_FACES);
        let poles = self.faces.len() / 2 + 1;
        let most_filings = FILINGS_A_LEVEL * poles * poles.ilog2() as usize;
        while made <= allowed
            && self.filings <= most_filings
            && let Some(id) = self.pending.pop()
        {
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
                (made, allowed) = (made + self.horizon.len(), allowed + FACES_A_POLE);
            }
        }
        blocked.append(&mut self.pending);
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

    /// The same where the new faces are many, and stand in their order round the apex.
    ///
    /// They bound a convex cone. Planes through its first edge cut it into wedges, and in each wedge
    /// one face alone bounds it.
    fn assign_by_bisection(&mut self, slot: Slot) {
        let corners = |id: FaceId| self.faces[(id - self.first) as usize].corners;
        let side = |corners| self.cloud.side_of(&self.cloud.plane(corners), corners, slot);
        let ends = [self.created[0], self.created[self.created.len() - 1]];
        let sides = ends.map(|id| side(corners(id)));
        if let Some(end) = sides.iter().position(|side| side.is_gt()) {
            return self.file(slot, ends[end]);
        }
        if sides.iter().any(|side| side.is_eq()) {
            return self.assign(slot);
        }
        let [start, _, apex] = corners(ends[0]);
        let is_passed = |&id: &FaceId| side([start, corners(id)[0], apex]).is_lt();
        let id = self.created[self.created[1..].partition_point(is_passed)];
        if side(corners(id)).is_gt() {
            self.file(slot, id);
        }
    }

    /// Takes out the faces that `apex` is strictly outside, of which `first` is one, and fills `seen`
    /// with them and `horizon` with their rim. If one has a neighbour that is not here, all stay.
    pub fn remove_seen(&mut self, apex: Slot, first: FaceId) -> Option<()> {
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

    /// The poles that wait outside the faces that were seen.
    pub fn orphaned(&self) -> impl Iterator<Item = Slot> {
        let lists = self.seen.iter().map(|id| self.faces[(id - self.first) as usize].outside);
        lists.flat_map(|first| self.cloud.waiting(first))
    }

    /// Puts a cone from `apex` in the place of the faces that it saw.
    pub fn add(&mut self, apex: Slot) {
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
        let is_wide = self.created.len() > FEW_FACES;
        if is_wide {
            for place in 1..self.created.len() {
                self.created[place] = self.face(self.created[place - 1]).neighbours[1];
            }
        }
        while let Some(first) = self.orphans.pop() {
            for slot in self.cloud.waiting(first).filter(|&slot| slot != apex) {
                self.filings += 1;
                if is_wide { self.assign_by_bisection(slot) } else { self.assign(slot) }
            }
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
