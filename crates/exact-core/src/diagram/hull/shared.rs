//! Shares Quickhull among threads.
//!
//! The hull of a sample comes first, and every other pole finds a face of it that it sees. Each thread
//! then takes the faces of one region, and adds the poles that touch no other region. One thread adds
//! the few that are left. The steps are Quickhull's own in another order, so the hull is the same.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::{Cloud, Face, FaceId, NONE, Patch, Slot};
use crate::predicates::FloatPlane;
use crate::{GRAIN, Xyz};

/// The sample is one pole in so many.
const STRIDE: usize = 16;
/// More regions than this would leave their borders most of the work.
const MOST_REGIONS: usize = 16;
/// So many poles may be held against every face, where floats do not tell which they see.
const MOST_SEARCHES: usize = 256;

/// The faces of the hull. `None` if floats cannot find their way round that of the sample.
pub(super) fn faces(cloud: &Cloud, simplex: [Slot; 4]) -> Option<Vec<Face>> {
    let coarse = cloud.hull_of_every(STRIDE, simplex);
    let homes = Finder::new(cloud, &coarse)?.homes(simplex)?;

    let regions = rayon::current_num_threads().min(MOST_REGIONS);
    let region_of = |face: &Face| face.corners[0] as usize * regions / homes.len();
    let mut members = vec![Vec::new(); regions];
    (0..)
        .zip(&coarse)
        .filter(|it| it.1.live)
        .for_each(|(id, face)| members[region_of(face)].push(id));
    let mut waiting = vec![0; coarse.len()];
    homes.iter().filter(|&&home| home != NONE).for_each(|&home| waiting[home as usize] += 1);
    let (mut numbers, mut starts) = (vec![NONE; coarse.len()], vec![0]);
    for (region, members) in members.iter().enumerate() {
        members
            .iter()
            .zip(starts[region]..)
            .for_each(|(&id, number): (&usize, _)| numbers[id] = number);
        starts.push(starts[region] + members.iter().map(|&id| 1 + 2 * waiting[id]).sum::<FaceId>());
    }

    let places = (0..starts[regions]).into_par_iter().with_min_len(GRAIN);
    let mut faces: Vec<_> = places.map(|_| Face::default()).collect();
    let mut rest = &mut faces[..];
    let own = starts
        .windows(2)
        .filter_map(|ends| Some((ends[0], rest.split_off_mut(..(ends[1] - ends[0]) as usize)?)));
    let grow = |((first, own), members): ((FaceId, &mut [Face]), Vec<usize>)| {
        for (face, &id) in own.iter_mut().zip(&members) {
            *face = Face {
                neighbours: coarse[id].neighbours.map(|it| numbers[it as usize]),
                ..coarse[id]
            };
        }
        let (held, mut patch) =
            (first..first + members.len() as FaceId, Patch::new(cloud, own, first, members.len()));
        for (slot, &home) in (0..).zip(&homes) {
            if let Some(&id) = numbers.get(home as usize).filter(|&id| held.contains(id)) {
                patch.file(slot, id);
            }
        }
        // They are taken in spatial order, as the poles lie in memory.
        patch.pending.extend(held);
        patch.pending.sort_unstable_by_key(|&id| coarse[members[(id - first) as usize]].corners[0]);
        (patch.grow(), patch.into_free().collect::<Vec<_>>())
    };
    let (blocked, free): (Vec<_>, Vec<_>) =
        own.zip(members).collect::<Vec<_>>().into_par_iter().map(grow).unzip();

    let used = faces.len();
    let mut all = Patch::new(cloud, &mut faces, 0, used);
    (all.pending, all.free) = (blocked.concat(), free.concat());
    all.finish();
    Some(faces)
}

/// Finds, for a pole, a face of a hull that it is strictly outside.
struct Finder<'a> {
    cloud: &'a Cloud<'a>,
    faces: &'a [Face],
    /// A point that is proved to be inside the hull.
    middle: Xyz,
    searches: AtomicUsize,
}

impl<'a> Finder<'a> {
    fn new(cloud: &'a Cloud<'a>, faces: &'a [Face]) -> Option<Self> {
        let live = || faces.iter().filter(|face| face.live);
        let corners = live().flat_map(|face| face.corners).map(|slot| cloud.position(slot));
        let middle = corners.sum::<Xyz>() * (1.0 / (3 * live().count()) as f64);
        let holds_it =
            |face: &Face| matches!(cloud.plane(face.corners).height(middle), (..0.0, true));
        (middle.largest() <= 1.0 && live().all(holds_it)).then_some(Self {
            cloud,
            faces,
            middle,
            searches: 0.into(),
        })
    }

    /// The face of each pole; [`NONE`] for one that is inside the hull, or was in the sample.
    fn homes(&self, simplex: [Slot; 4]) -> Option<Vec<FaceId>> {
        let start = self.faces.iter().position(|face| face.live)? as FaceId;
        let mut homes = vec![NONE; self.cloud.points.len()];
        let length = homes.len().div_ceil(4 * rayon::current_num_threads());
        let fill = |(chunk, homes): (usize, &mut [FaceId])| {
            let mut at = start;
            for (slot, home) in ((chunk * length) as Slot..).zip(homes) {
                if !(slot as usize).is_multiple_of(STRIDE) && !simplex.contains(&slot) {
                    *home = self.by_walking(slot, &mut at).or_else(|| self.by_searching(slot))?;
                }
            }
            Some(())
        };
        homes.par_chunks_mut(length).enumerate().try_for_each(fill)?;
        Some(homes)
    }

    /// Walks towards the face whose cone from the middle holds the pole. Strictly inside that cone and
    /// not outside the face, it is inside the hull.
    fn by_walking(&self, slot: Slot, at: &mut FaceId) -> Option<FaceId> {
        let point = self.cloud.position(slot);
        for _ in 0..8 * self.faces.len().isqrt() {
            let face = &self.faces[*at as usize];
            if let (height, true) = self.cloud.plane(face.corners).height(point)
                && height > 0.0
            {
                return Some(*at);
            }
            let corners = face.corners.map(|corner| self.cloud.position(corner));
            let wall =
                |k: usize| FloatPlane::through([self.middle, corners[k], corners[(k + 1) % 3]]);
            let walls = [0, 1, 2].map(|k| wall(k).height(point));
            match walls.iter().position(|&(height, certain)| height < 0.0 && certain) {
                Some(k) => *at = face.neighbours[k],
                None if self.cloud.sees(slot, face) => return Some(*at),
                None => return walls.iter().all(|wall| wall.1).then_some(NONE),
            }
        }
        None
    }

    fn by_searching(&self, slot: Slot) -> Option<FaceId> {
        (self.searches.fetch_add(1, Relaxed) < MOST_SEARCHES).then_some(())?;
        let sees = |face: &Face| face.live && self.cloud.sees(slot, face);
        Some(self.faces.iter().position(sees).map_or(NONE, |id| id as FaceId))
    }
}
