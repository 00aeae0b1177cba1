//! Whether numbers are whole steps apart.

/// Numbers that differ by multiples of one step.
#[derive(Clone, Copy)]
pub(super) struct Lattice {
    pub(super) step: f64,
    /// Whether so many are one step apart that they are an even grid, and no rounding of others.
    pub(super) is_full: bool,
}

/// The distinct values, ascending. Those within `noise` count as one.
pub(super) fn distinct(values: &[f64], noise: f64) -> Vec<f64> {
    let mut values = values.to_vec();
    values.sort_unstable_by(f64::total_cmp);
    values.dedup_by(|next, last| *next - *last <= 2.0 * noise);
    values
}

/// The widest lattice that holds these distinct, ascending values to within `noise`.
pub(super) fn find(values: &[f64], noise: f64) -> Option<Lattice> {
    let mut gaps: Vec<_> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_unstable_by(f64::total_cmp);
    let range = values.last()? - values.first()?;
    // Euclid's algorithm, on lengths that each carry a bound on their error.
    let mut step = (*gaps.first()?, 2.0 * noise);
    for gap in gaps.iter().copied().chain([range]) {
        let mut long = (gap, 2.0 * noise);
        loop {
            let times = (long.0 / step.0).round();
            let rest = ((long.0 - times * step.0).abs(), long.1 + times * step.1);
            (rest.1 < step.0 / 8.0).then_some(())?;
            if rest.0 <= rest.1 {
                break;
            }
            (long, step) = (step, rest);
        }
        let times = (gap / step.0).round();
        step = (gap / times, step.1.min(2.0 * noise / times));
    }
    let off = |value: &f64| (value - values[0]) - ((value - values[0]) / step.0).round() * step.0;
    (step.0 > 1e3 * noise && values.iter().all(|value| off(value).abs() <= 4.0 * noise))
        .then_some(Lattice { step: step.0, is_full: gaps[gaps.len() / 2] < 1.5 * step.0 })
}
