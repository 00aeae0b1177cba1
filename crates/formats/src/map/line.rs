//! Points and straight lines of the flat map, and how they stand to great circles.

use laguerre_exact_core::Xyz;

/// A point of the map, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spot {
    pub(super) lon: f64,
    pub(super) lat: f64,
}

impl Spot {
    /// The longitude is never -180.
    pub(super) fn of(unit: Xyz) -> Self {
        let [lon, lat] = unit.lon_lat();
        Self { lon: if lon == -180.0 { 180.0 } else { lon + 0.0 }, lat: lat + 0.0 }
    }

    pub(super) fn unit(self) -> Xyz {
        let ((sin, cos), (up, out)) = (libm::sincos(self.lon.to_radians()), self.sin_cos_lat());
        Xyz([out * cos, out * sin, up])
    }

    pub(super) fn is_pole(self) -> bool {
        self.lat.abs() == 90.0
    }

    /// The cosine keeps its digits near a pole.
    fn sin_cos_lat(self) -> (f64, f64) {
        (sin(self.lat), sin(90.0 - self.lat.abs()))
    }

    /// Where the arc to `other` crosses the antimeridian, if it does so between its ends.
    pub(super) fn crossing(self, other: Self) -> Option<Self> {
        let [west, east] = if self.lon > other.lon { [self, other] } else { [other, self] };
        let crosses = west.lon - east.lon > 180.0 && west.lon < 180.0;
        (crosses && !west.is_pole() && !east.is_pole()).then(|| Self {
            lon: 180.0,
            lat: latitude_between([west, east], [180.0 - west.lon, east.lon + 180.0]),
        })
    }
}

fn sin(degrees: f64) -> f64 {
    libm::sin(degrees.to_radians())
}

/// The latitude of an arc at the meridian that is these many degrees from each of its ends.
fn latitude_between(ends: [Spot; 2], [before, after]: [f64; 2]) -> f64 {
    let [(up, out), (next_up, next_out)] = ends.map(Spot::sin_cos_lat);
    let height = up * next_out * sin(after) + next_up * out * sin(before);
    libm::atan2(height, out * next_out * sin(before + after)).to_degrees() + 0.0
}

/// A straight line of the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Line {
    pub(super) from: Spot,
    pub(super) to: Spot,
}

impl Line {
    /// The line for an arc that crosses neither a pole nor the antimeridian. An arc along the
    /// antimeridian is drawn on that side of the map where there is room to its left.
    pub(super) fn of_arc(mut from: Spot, mut to: Spot) -> Self {
        if from.is_pole() {
            from.lon = to.lon;
        } else if to.is_pole() {
            to.lon = from.lon;
        }
        match [from.lon == 180.0, to.lon == 180.0] {
            [true, true] if to.lat < from.lat => (from.lon, to.lon) = (-180.0, -180.0),
            [true, false] if to.lon < 0.0 => from.lon = -180.0,
            [false, true] if from.lon < 0.0 => to.lon = -180.0,
            _ => {}
        }
        Self { from, to }
    }

    /// A bound on the distance from any point of the line, on the unit sphere, to the cone of the
    /// arc between its ends. That is the sine of the angle to the arc.
    ///
    /// Let `p(t)`, `0 <= t <= 1`, run along the line, which spans `Δλ` and `Δφ`, and on which
    /// `|sin φ| <= s` and `cos φ <= c`. Its speed is at most `v`, with `v² = Δφ² + c²Δλ²`. Then
    /// `p'' + |p'|² p` has the parts `-2 Δλ Δφ sin φ` to the east and `Δλ² sin φ cos φ` to the north,
    /// so it is no longer than `a = s |Δλ| sqrt(4Δφ² + c²Δλ²)`. Let `q'' + |p'|² q = 0`, with the same
    /// ends. For `v < π` it is a positive mixture of them, and so lies in the cone. The difference
    /// `e` is zero at both ends, so `|e| <= max |e''| / 8 <= (a + v² max |e|) / 8`.
    pub(super) fn stray(self) -> f64 {
        let Self { from, to } = self;
        let [across, up] = [to.lon - from.lon, to.lat - from.lat].map(|it| it.abs().to_radians());
        let [one, other] = [from.lat.abs(), to.lat.abs()];
        let widest = if from.lat * to.lat > 0.0 { sin(90.0 - one.min(other)) } else { 1.0 };
        let east = (widest * across) * (widest * across);
        let bend = sin(one.max(other)) * across * (4.0 * up * up + east).sqrt();
        let speed_squared = up * up + east;
        if speed_squared < 4.0 { bend / (8.0 - speed_squared) } else { f64::INFINITY }
    }

    /// A point of the arc in the middle half of the line's longitudes, if doubles have room for one.
    ///
    /// Its longitude has as few bits as can be. So the long sides of a thin cell are divided at the
    /// same longitudes, stray alike, and stay apart without many more points.
    pub(super) fn divide(self) -> Option<Spot> {
        let Self { from, to } = self;
        let [west, east] = if from.lon < to.lon { [from, to] } else { [to, from] };
        let (width, middle) = (east.lon - west.lon, (west.lon + east.lon) / 2.0);
        let step = libm::scalbn(1.0, libm::frexp(width).1 - 2);
        let lon = [4.0 * step, 2.0 * step, step]
            .map(|step| (middle / step).round() * step + 0.0)
            .into_iter()
            .find(|&lon| (lon - middle).abs() <= width / 4.0 && west.lon < lon && lon < east.lon)?;
        let lat = latitude_between([west, east], [lon - west.lon, east.lon - lon]);
        Some(Spot { lon, lat }).filter(|spot| !spot.is_pole())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines() -> impl Iterator<Item = Line> {
        let lats = [-89.999, -70.0, -20.0, 0.0, 0.3, 45.0, 46.0, 88.0, 89.9];
        let pairs = lats.into_iter().flat_map(move |one| lats.map(|other| [one, other]));
        pairs.flat_map(|[one, other]| {
            [0.01, 1.0, 30.0, 100.0, 179.0].map(|span| Line {
                from: Spot { lon: -7.3, lat: one },
                to: Spot { lon: span - 7.3, lat: other },
            })
        })
    }

    fn off_circle(Line { from, to }: Line, spot: Spot) -> f64 {
        from.unit().cross(to.unit() - from.unit()).unit().dot(spot.unit() - from.unit()).abs()
    }

    #[test]
    fn no_line_strays_past_its_bound_and_some_come_near_it() {
        let mut closest: f64 = 0.0;
        for line @ Line { from, to } in lines() {
            for share in (1..50).map(|step| f64::from(step) / 50.0) {
                let mix = |one: f64, other: f64| one + share * (other - one);
                let spot = Spot { lon: mix(from.lon, to.lon), lat: mix(from.lat, to.lat) };
                closest = closest.max(off_circle(line, spot) / (line.stray() + 1e-14));
            }
        }
        assert!((0.99..=1.0).contains(&closest), "{closest}");
    }

    #[test]
    fn a_line_is_divided_on_its_great_circle_from_either_end() {
        for line in lines().filter(|line| line.from.unit().dot(line.to.unit()) > -0.1) {
            let spot = line.divide().unwrap();
            assert!(off_circle(line, spot) < 2e-15, "{line:?}");
            assert_eq!(Line { from: line.to, to: line.from }.divide(), Some(spot));
        }
    }
}
