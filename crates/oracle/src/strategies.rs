//! Proptest strategies. A failing case shrinks towards fewer cells, or fewer circles.
//!
//! ```
//! use laguerre_oracle::{Kind, Verdict, strategies};
//! use proptest::test_runner::{Config, TestRunner};
//!
//! let instances = strategies::instances(&[Kind::Laguerre, Kind::NearMiss], 5..=12, false);
//! TestRunner::new(Config::with_cases(8)).run(&instances, |instance| {
//!     let is_diagram = instance.label.verdict == Verdict::Laguerre;
//!     proptest::prop_assert_eq!(is_diagram, instance.circles.is_some());
//!     Ok(())
//! }).unwrap();
//! ```

use std::ops::RangeInclusive;

use laguerre::Circles;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{Instance, Kind, Recipe, generate};

/// Recipes of these kinds. A kind that cannot have the drawn number of cells gets the nearest that
/// it can. Panics if there are no kinds.
pub fn recipes(
    kinds: &[Kind],
    cells: RangeInclusive<usize>,
) -> impl Strategy<Value = Recipe> + use<> {
    (select(kinds.to_vec()), cells, any::<u64>().no_shrink())
        .prop_map(|(kind, cells, seed)| Recipe::new(kind, kind.nearest_cells(cells), seed))
}

/// Meshes with proved labels, exact or in floats, from [`recipes`].
pub fn instances(
    kinds: &[Kind],
    cells: RangeInclusive<usize>,
    float: bool,
) -> impl Strategy<Value = Instance> + use<> {
    recipes(kinds, cells).prop_filter_map("no draw could be proved", move |recipe| {
        generate(&Recipe { float, ..recipe }).ok()
    })
}

/// Float circles to give to a builder, whose output [`audit`](laguerre::audit()) can then judge. Kinds
/// that have no circles are passed over.
pub fn circles(
    kinds: &[Kind],
    count: RangeInclusive<usize>,
) -> impl Strategy<Value = Circles> + use<> {
    recipes(kinds, count)
        .prop_filter_map("the kind has no circles", |recipe| recipe.float_circles())
}
