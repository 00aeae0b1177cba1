//! Circles as JSON, as GeoJSON and as tables.

use laguerre_exact_core::Xyz;

use super::json::{feature, list, object, quoted};
use super::{Content, angles, joined, spelled};
use crate::Dice;

pub fn file(dice: &mut Dice) -> (String, Content) {
    let (form, style, sized) = (dice.below(7), dice.below(4), dice.one_in(2));
    let circle = |dice: &mut Dice| {
        let centre = (dice.offset(1.0) + Xyz([0.0, 0.0, 0.001])).unit();
        (centre, if sized { dice.below(150) as f64 / 100.0 } else { 0.0 })
    };
    let circles: Vec<_> = (0..1 + dice.below(6)).map(|_| circle(dice)).collect();
    let number = |value: f64| spelled(style, value);
    // Each gives a centre, and then a radius.
    let cartesian = |&(Xyz([x, y, z]), radius): &(Xyz, f64)| vec![x, y, z, radius];
    let degrees = |&(centre, radius): &(Xyz, f64)| {
        let [lon, lat] = angles(centre);
        [lon, lat, radius].map(f64::to_degrees).to_vec()
    };
    let row = |values: &[f64]| list(values.iter().copied().map(number));
    let text = match form {
        0 | 1 => {
            let centres = match form {
                0 => ("sites", list(circles.iter().map(|it| row(&cartesian(it)[..3])))),
                _ => ("lonlat", list(circles.iter().map(|it| row(&degrees(it)[..2])))),
            };
            let members = [centres, ("radii", list(circles.iter().map(|it| number(it.1))))];
            object(dice, &members[..1 + usize::from(sized)])
        }
        2 => {
            // Rounding must not lift a plane off the sphere.
            let plane = |&(Xyz([x, y, z]), r): &(Xyz, f64)| row(&[x, y, z, r.max(0.01).cos()]);
            let text = object(dice, &[("planes", list(circles.iter().map(plane)))]);
            return (
                text,
                Content::Circles(circles.iter().map(|it| (it.0, it.1.max(0.01))).collect()),
            );
        }
        3 => {
            let point = |values: Vec<f64>| {
                let geometry =
                    object(dice, &[("type", quoted("Point")), ("coordinates", row(&values[..2]))]);
                let properties =
                    object(dice, &[("radius", number(values[2]))][..usize::from(sized)]);
                feature(dice, properties, geometry)
            };
            let features = list(circles.iter().map(degrees).map(point));
            object(dice, &[("type", quoted("FeatureCollection")), ("features", features)])
        }
        4 => table(dice, &["x", "y", "z", "radius"], circles.iter().map(cartesian), sized),
        _ => {
            let names = dice.pick(&[["lon", "lat", "r"], ["Longitude", "LATITUDE", "radius_deg"]]);
            table(dice, &names, circles.iter().map(degrees), sized)
        }
    };
    (text, Content::Circles(circles))
}

/// The columns come in any order. The last, the radius, is left out unless `sized`.
fn table(
    dice: &mut Dice,
    names: &[&str],
    rows: impl Iterator<Item = Vec<f64>>,
    sized: bool,
) -> String {
    let mut order: Vec<_> = (0..names.len() - usize::from(!sized)).collect();
    dice.shuffle(&mut order);
    let (between, point) =
        dice.pick(&[(",", "."), (";", ","), ("\t", "."), ("|", "."), (" ", ".")]);
    let (style, named) = (dice.below(4), dice.one_in(2));
    let header = order.iter().map(|&column| names[column]).chain(named.then_some("name"));
    let line = |row: Vec<f64>| {
        let numbers = order.iter().map(|&column| spelled(style, row[column]).replace('.', point));
        joined(numbers.chain(named.then(|| quoted("Tromsø"))), between) + "\n"
    };
    let title = dice.pick(&["", "# circles\n", "Stations\n"]);
    format!("{title}{}\n{}", joined(header, between), rows.map(line).collect::<String>())
}
