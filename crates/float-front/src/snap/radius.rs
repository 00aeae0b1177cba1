//! The radius at which floats are asked about, if none is given.

/// The default radius of a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Radius {
    /// In radians, to two digits.
    pub angle: f64,
    /// If a cap holds it below ten times the input's rounding: that radius, or at most 1.
    pub uncapped: Option<f64>,
}

impl Radius {
    /// Ten times the rounding, kept between `1e-9` and `1e-5` radians, and never above 1% of the
    /// median edge.
    pub fn new(rounding: f64, median_edge: f64) -> Self {
        Self::at_size(rounding, median_edge, 1.0)
    }

    /// The same in lengths, where `size` takes the place of a radian.
    pub(super) fn at_size(rounding: f64, median_edge: f64, size: f64) -> Self {
        let rounded = |radius: f64| format!("{radius:.1e}").parse().unwrap_or(radius);
        let (wanted, most) = (10.0 * rounding, 0.01 * median_edge);
        let radius = wanted.clamp(1e-9 * size, 1e-5 * size).min(most);
        let angle = if rounded(radius) <= most { rounded(radius) } else { rounded(0.95 * radius) };
        Self { angle, uncapped: Some(rounded(wanted.min(size))).filter(|&wanted| wanted > angle) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cap_is_reported_only_where_it_is_below_the_rounding() {
        let found = |rounding, edge| {
            let Radius { angle, uncapped } = Radius::new(rounding, edge);
            (angle, uncapped)
        };
        assert_eq!(found(1e-16, 0.1), (1e-9, None));
        assert_eq!(found(1e-16, 2.05e-8), (1.9e-10, None));
        assert_eq!(found(8.7e-7, 0.1), (8.7e-6, None));
        assert_eq!(found(8.7e-7, 1.61e-5), (1.6e-7, Some(8.7e-6)));
        assert_eq!(found(0.5, 1.0), (1e-5, Some(1.0)));
    }
}
