//! Float circles that share a centre exactly, which no approximation of their poles would show.

use std::collections::HashMap;

use laguerre_exact_core::{CellId, Xyz, par_map};
use laguerre_float_front::Coordinates;
use rayon::prelude::*;

use super::sites::Sites;

/// The circles that may have a cell, and each duplicate with the first of its kind. Both ascend.
///
/// The poles of concentric circles lie on a line, so only the smallest and the largest can be
/// corners of the hull.
pub(super) fn candidates(sites: Sites) -> (Vec<CellId>, Vec<[CellId; 2]>) {
    let radius = |circle: &CellId| sites.radii.map_or(0.0, |radii| radii[circle.index()] + 0.0);
    let (mut dropped, mut duplicates) = (vec![false; sites.centres.len()], Vec::new());
    for mut group in concentric(sites) {
        group.sort_by(|a, b| radius(a).total_cmp(&radius(b)));
        let kinds: Vec<_> = group.chunk_by(|a, b| radius(a) == radius(b)).collect();
        for (place, equal) in kinds.iter().enumerate() {
            dropped[equal[0].index()] = 0 < place && place + 1 < kinds.len();
            for &copy in &equal[1..] {
                dropped[copy.index()] = true;
                duplicates.push([copy, equal[0]]);
            }
        }
    }
    duplicates.sort_unstable();
    (sites.ids().filter(|circle| !dropped[circle.index()]).collect(), duplicates)
}

/// Groups of circles with one centre, each ascending.
fn concentric(sites: Sites) -> Vec<Vec<CellId>> {
    let mut keyed = par_map(&suspects(sites), |&circle| (key(sites, circle), circle));
    keyed.par_sort_unstable();
    let mut groups = Vec::new();
    for alike in keyed.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
        let mut by_direction: HashMap<_, Vec<CellId>> = HashMap::new();
        for &(_, circle) in alike {
            let direction = matches!(sites.centres, Coordinates::Cartesian(_))
                .then(|| sites.direction(circle, 0).primitive());
            by_direction.entry(direction).or_default().push(circle);
        }
        groups.extend(by_direction.into_values());
    }
    groups
}

/// The circles whose key has the same short hash as another's: all copies, and few others.
fn suspects(sites: Sites) -> Vec<CellId> {
    let bits = (sites.centres.len().max(4).ilog2() + 4).min(32);
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let hash = |circle| (key(sites, circle).into_iter().fold(0, mix) >> (64 - bits)) as u32;
    let hashes: Vec<_> = CellId::par_range(sites.centres.len()).map(hash).collect();
    // A bit for each hash that was seen, and one for each that was seen again.
    let mut marks = vec![[0_u64; 2]; 1 << (bits - 6)];
    let place = |hash: u32| (hash as usize / 64, 1 << (hash % 64));
    for (word, bit) in hashes.iter().copied().map(place) {
        let [seen, again] = marks[word];
        marks[word] = [seen | bit, again | seen & bit];
    }
    let places = sites.ids().zip(hashes.into_iter().map(place));
    places.filter(|&(_, (word, bit))| marks[word][1] & bit != 0).map(|it| it.0).collect()
}

/// The same for the same direction. For angles, also different for different ones.
fn key(sites: Sites, circle: CellId) -> [u64; 3] {
    let values = match sites.centres {
        Coordinates::Cartesian(points) => {
            let point = points[circle.index()];
            point.map(|x| x / Xyz(point).largest())
        }
        Coordinates::Degrees(points) => {
            // Every step is exact.
            let [lon, lat] = points[circle.index()];
            let lon = match lon % 360.0 {
                _ if lat.abs() == 90.0 => 0.0,
                east if east > 180.0 => east - 360.0,
                west if west <= -180.0 => west + 360.0,
                lon => lon,
            };
            [lon, lat, 0.0]
        }
        Coordinates::Radians(points) => {
            let [lon, lat] = points[circle.index()];
            [lon, lat, 0.0]
        }
        _ => [circle.0.into(); 3],
    };
    values.map(|value| (value + 0.0).to_bits())
}
