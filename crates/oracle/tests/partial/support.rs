//! What the properties share.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use laguerre::exact::Vector;
use laguerre::{
    Coordinates, ExactMesh, FloatMesh, Mesh, MeshFormat, Options, Question, Report, Verdict, check,
    write_mesh,
};
use laguerre_oracle::{Instance, Kind, Recipe, generate};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Runs a property on seeded choices, and counts the outcomes that it names.
pub fn tally<T: Ord + std::fmt::Debug>(
    cases: u32,
    property: impl Fn(&mut ChaCha8Rng) -> T,
) -> BTreeMap<T, u32> {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let tally = RefCell::new(BTreeMap::new());
    let outcome = TestRunner::new(config).run(&any::<u64>().no_shrink(), |seed| {
        let outcome = property(&mut ChaCha8Rng::seed_from_u64(seed));
        *tally.borrow_mut().entry(outcome).or_default() += 1;
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    println!("{:?}", tally.borrow());
    tally.into_inner()
}

/// A whole exact mesh of one of these kinds.
pub fn instance(random: &mut ChaCha8Rng, kinds: &[Kind], cells: RangeInclusive<usize>) -> Instance {
    let kind = *kinds.choose(random).unwrap();
    let cells = kind.nearest_cells(random.random_range(cells));
    generate(&Recipe::new(kind, cells, random.random())).unwrap()
}

pub fn exact(mesh: &Mesh) -> &ExactMesh {
    let Mesh::Exact(mesh) = mesh else { panic!("the mesh is in floats") };
    mesh
}

pub fn rounded(mesh: &Mesh) -> Mesh {
    let points = mesh.units().unwrap().iter().map(|unit| unit.0).collect();
    Mesh::Float(FloatMesh::new(Coordinates::Cartesian(points), mesh.cells().clone()))
}

pub fn small_vector(random: &mut ChaCha8Rng) -> Vector {
    Vector::from([(); 3].map(|()| random.random_range(-9_i64..=9)))
}

/// The report on a part. A yes or a no has passed the checker.
pub fn verified(mesh: &Mesh, question: Question) -> Report {
    let mut options = Options::from(question);
    (options.partial, options.verify) = (true, true);
    let report = |options| {
        check(mesh.clone(), options).unwrap_or_else(|it| panic!("{it}: {}", text(mesh))).report
    };
    let checked = report(options);
    if checked.verified != Some(true) {
        // A proof that the checker refuses would pass for an undecided case.
        options.verify = false;
        let verdict = report(options).verdict;
        assert_eq!(verdict, Verdict::Undecided, "{:?}: {}", checked.reason, text(mesh));
    }
    checked
}

/// As a file that `laguerre check` reads.
pub fn text(mesh: &Mesh) -> String {
    let mut json = Vec::new();
    write_mesh(&mut json, mesh, MeshFormat::Json, None).unwrap();
    String::from_utf8(json).unwrap()
}
