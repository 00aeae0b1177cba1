//! Says where a panel looks, and how wide it is.

use laguerre::exact::Xyz;

use crate::window::Window;

const EARTH_RADIUS: f64 = 6_371_008.8;

pub(super) const PLANE: &str = "the plane, with x to the right and y up";

/// With `digits` decimals.
pub(super) fn place(v: Xyz, digits: usize) -> String {
    let [longitude, latitude] = v.lon_lat();
    let north = if latitude < 0.0 { 'S' } else { 'N' };
    let east = if longitude < 0.0 { 'W' } else { 'E' };
    format!("{:.digits$}°{north} {:.digits$}°{east}", latitude.abs(), longitude.abs())
}

pub(super) fn region(window: &Window) -> String {
    let (centre, width) = (window.centre(), 2.0 * libm::atan(window.half[0]));
    let up = match (window.polar, centre.0[2] > 0.0) {
        (false, _) => "north up",
        (true, true) => "longitude 0 down",
        (true, false) => "longitude 0 up",
    };
    let place = place(centre, decimals(width.to_degrees()).max(1));
    format!("centred on {place}, {up}; the view spans {width:.2e} rad ({})", on_earth(width))
}

fn on_earth(angle: f64) -> String {
    let (length, unit) = match angle * EARTH_RADIUS {
        metres @ 1e3.. => (metres / 1e3, "km"),
        metres @ 1.0.. => (metres, "m"),
        metres => (metres * 1e3, "mm"),
    };
    format!("{length:.*} {unit} on Earth", decimals(length))
}

/// The decimals that give three significant digits.
fn decimals(value: f64) -> usize {
    (2.0 - libm::log10(value).floor()).max(0.0) as usize
}
