//! The rounding that numbers show as they stand.

/// What the digits of some numbers have in common.
pub(super) struct Digits {
    largest: f64,
    /// The last place that any of them uses, as a power of ten.
    finest: i32,
    most: i32,
    /// The power of ten of the largest one that has the most digits.
    fullest: i32,
    single: bool,
}

impl Digits {
    pub(super) fn of(values: &[f64]) -> Self {
        let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let (mut finest, mut fullest, mut single) = (i32::MAX, (0, 0), true);
        for &value in values.iter().filter(|value| value.is_normal()) {
            let (digits, exponent) = decimal_form(value);
            finest = finest.min(exponent + 1 - digits);
            fullest = fullest.max((digits, exponent));
            single &= could_be_single(value, digits);
            if !single && digits > 16 {
                break;
            }
        }
        Self { largest, finest, most: fullest.0, fullest: fullest.1, single }
    }

    /// Half a unit in the last place of the largest value, in the coarsest format that holds them all.
    pub(super) fn coarsest_error(&self) -> f64 {
        self.error_at(decimal_form(self.largest).1)
    }

    /// The same, but that a few large round numbers, such as 180, are taken to be exact.
    pub(super) fn likely_error(&self) -> f64 {
        self.error_at(self.fullest)
    }

    fn error_at(&self, exponent: i32) -> f64 {
        let last_place = self.finest.max(exponent + 1 - self.most);
        let decimal = if self.most == 0 { 0.0 } else { 0.5 * libm::exp10(last_place.into()) };
        let bits = if self.single { 24 } else { 53 };
        decimal.max(libm::scalbn(1.0, libm::frexp(self.largest).1 - bits - 1))
    }
}

/// The number of digits in the shortest decimal that gives a value, and its power of ten.
pub(super) fn decimal_form(value: f64) -> (i32, i32) {
    let text = format!("{:e}", value.abs());
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    (digits.bytes().filter(u8::is_ascii_digit).count() as i32, exponent.parse().unwrap_or(0))
}

/// Whether a value is a single-precision number, or one printed to this many digits.
pub(super) fn could_be_single(value: f64, digits: i32) -> bool {
    let single = value as f32;
    f64::from(single) == value || format!("{single:.*e}", digits as usize - 1).parse() == Ok(value)
}
