//! Any subset of a diagram's cells, whole or cut, is part of a diagram.

use laguerre::{Mesh, Question, Verdict};
use laguerre_oracle::Kind;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::pieces::{self, cut};
use crate::support::{exact, instance, rounded, small_vector, tally, text, verified};

const CASES: u32 = 60;

/// Some cells of a diagram, in any order and winding. Great circles cut them all, as a box does, or
/// one at a time, which leaves T-junctions.
fn subset(random: &mut ChaCha8Rng, cuts: bool) -> Mesh {
    let kinds: Vec<_> = Kind::ALL.iter().copied().filter(|kind| kind.is_diagram()).collect();
    let whole = instance(random, &kinds, 3..=12).mesh;
    let mut rings = pieces::rings(&exact(&whole).rays, whole.cells());
    rings.shuffle(random);
    rings.truncate(random.random_range(1..rings.len()));
    if cuts {
        let normal = small_vector(random);
        let clipped: Vec<_> = rings.iter().filter_map(|ring| cut(ring, &normal)).collect();
        if random.random() && !clipped.is_empty() {
            rings = clipped;
        }
        for ring in &mut rings {
            let corner = ring.choose(random).unwrap();
            let through = if random.random() { corner } else { &(&ring[0] + &ring[1]) };
            let left = cut(ring, &through.cross(&small_vector(random)));
            *ring = left.filter(|_| random.random()).unwrap_or(ring.clone());
        }
    }
    rings.iter_mut().filter(|_| random.random()).for_each(|ring| ring.reverse());
    pieces::mesh(&rings, !cuts && random.random(), false)
}

fn is_a_yes(cuts: bool) {
    tally(CASES, |random| {
        let mesh = subset(random, cuts);
        assert_eq!(verified(&mesh, Question::Exact).verdict, Verdict::Laguerre, "{}", text(&mesh));
    });
}

/// Rounding can leave nothing else of a sliver that was cut off.
fn has_a_cell_of_two_points(mesh: &Mesh) -> bool {
    let Mesh::Float(mesh) = mesh else { return false };
    let points = mesh.coordinates.to_cartesian();
    mesh.cells.iter().any(|ring| {
        let bits =
            |vertex: &laguerre::VertexId| points[vertex.index()].map(|x| (x + 0.0).to_bits());
        ring.iter().map(bits).collect::<std::collections::HashSet<_>>().len() < 3
    })
}

fn is_never_a_no_in_floats(cuts: bool) {
    let outcomes = tally(CASES, |random| {
        let mesh = rounded(&subset(random, cuts));
        if has_a_cell_of_two_points(&mesh) {
            let mut options = laguerre::Options::from(Question::Natural);
            options.partial = true;
            let refusal = laguerre::check(mesh, options).unwrap_err();
            assert!(refusal.to_string().contains("has no area"), "{refusal}");
            return "refused".to_owned();
        }
        let verdict = verified(&mesh, Question::Natural).verdict;
        assert_ne!(verdict, Verdict::NotLaguerre, "{}", text(&mesh));
        verdict.to_string()
    });
    assert!(outcomes["laguerre"] >= CASES / 2, "too few were decided");
}

#[test]
fn whole_cells_are_a_yes() {
    is_a_yes(false);
}

#[test]
fn cut_cells_are_a_yes() {
    is_a_yes(true);
}

#[test]
fn whole_cells_in_floats_are_never_a_no() {
    is_never_a_no_in_floats(false);
}

#[test]
fn cut_cells_in_floats_are_never_a_no() {
    is_never_a_no_in_floats(true);
}
