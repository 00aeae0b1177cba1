//! The filter in front of correct rounding alone, for the fuzz targets.

/// The correctly rounded unit normal of the plane through three poles, if it is beyond doubt.
/// Each coordinate must be below `2^123`, and may be off by less than 2.
pub fn rounded_normal(poles: [[i128; 3]; 3]) -> Option<[f64; 3]> {
    super::normal::filtered(poles).map(|(unit, _)| unit)
}
