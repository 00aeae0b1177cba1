//! Meshes as this project's JSON, as GeoJSON and as polymake's fans and subdivisions.

use laguerre_exact_core::Xyz;
use laguerre_formats::Format;

use super::{Content, Shape, angles, in_plane, joined, spelled};
use crate::Dice;

pub fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", joined(items, ", "))
}

/// An object whose members come in any order.
pub fn object(dice: &mut Dice, members: &[(&str, String)]) -> String {
    let mut members: Vec<_> =
        members.iter().map(|(key, value)| format!("\"{key}\": {value}")).collect();
    dice.shuffle(&mut members);
    format!("{{{}}}", members.join(",\n"))
}

pub fn quoted(text: impl ToString) -> String {
    format!("\"{}\"", text.to_string())
}

pub fn mesh(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let style = dice.below(4);
    let floats = |values: &[f64]| list(values.iter().map(|&value| spelled(style, value)));
    let mut units = shape.units.clone();
    let (key, rows): (_, Vec<_>) = match dice.below(5) {
        0 => ("vertices", units.iter().map(|unit| floats(&unit.0)).collect()),
        1 => ("lonlat", units.iter().map(|&it| floats(&angles(it).map(f64::to_degrees))).collect()),
        2 => ("rays", shape.rays.iter().map(|ray| list(ray.map(|x| exact(style, x)))).collect()),
        form => {
            let (chart, points): (Vec<_>, Vec<_>) = units.iter_mut().map(rational).unzip();
            if form == 3 { ("stereographic", chart) } else { ("points", points) }
        }
    };
    let cells = (dice.pick(&["cells", "regions", "cones"]), list(shape.cells.iter().map(list)));
    let mut moved = Shape { units, ..shape.clone() };
    let sites = match matches!(key, "vertices" | "lonlat") && dice.one_in(2) {
        true => list(moved.centre().iter().map(|unit| floats(&unit.0))),
        false => dice.pick(&["null", "[[0, 0, 0]]"]).to_owned(),
    };
    let members = [
        (key, list(rows)),
        cells,
        ("sites", sites),
        ("name", quoted("a \\u00e9\\n")),
        ("radii", "null".into()),
    ];
    let count = 3 + dice.below(3);
    let text = dice.pick(&["", "// a mesh\n", "/* a mesh */"]).to_owned()
        + &object(dice, &members[..count]);
    (text, moved.content(Format::Json))
}

pub fn planar(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let (style, mut shape) = (dice.below(4), shape.clone());
    shape.flatten();
    let floats = |units: &[Xyz]| {
        list(units.iter().map(|&unit| list(in_plane(unit).map(|it| spelled(style, it)))))
    };
    let mut members = vec![(dice.pick(&["cells", "cones"]), list(shape.cells.iter().map(list)))];
    if dice.one_in(2) {
        let point = |&[x, y, w]: &[i128; 3]| list([x, y].map(|it| quoted(format!("{it}/{w}"))));
        members.push(("points", list(shape.rays.iter().map(point))));
    } else {
        members.push(("vertices", floats(&shape.units)));
        members.extend(dice.one_in(2).then(|| ("sites", floats(&shape.centre()))));
    }
    (object(dice, &members), shape.content(Format::Json))
}

/// The same multiple of any integer, as one kind of exact number.
fn exact(style: usize, value: i128) -> String {
    match style {
        0 => value.to_string(),
        1 => quoted(value),
        2 => quoted(format!("{value}/7")),
        _ => format!("{value}.0e-2"),
    }
}

/// Moves a point to a rational one, and gives its stereographic and its Cartesian coordinates.
fn rational(unit: &mut Xyz) -> (String, String) {
    let Xyz([x, y, z]) = *unit;
    if z > 0.999 {
        *unit = Xyz([0.0, 0.0, 1.0]);
        return (quoted("inf"), list([0, 0, 1]));
    }
    let ([p, q], w) = ([x, y].map(|value| (1000.0 * value / (1.0 - z)) as i64), 1000);
    let (top, bottom) = ([2 * p * w, 2 * q * w, p * p + q * q - w * w], p * p + q * q + w * w);
    *unit = Xyz(top.map(|value| value as f64 / bottom as f64));
    let over = |top: i64, bottom: i64| quoted(format!("{top}/{bottom}"));
    (list([over(p, w), over(q, w)]), list(top.map(|value| over(value, bottom))))
}

pub fn feature(dice: &mut Dice, properties: String, geometry: String) -> String {
    object(dice, &[("type", quoted("Feature")), ("properties", properties), ("geometry", geometry)])
}

pub fn geojson(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let (style, height, features) = (dice.below(4), dice.one_in(4), !dice.one_in(3));
    // Along the map's border the reader joins what was cut, so the mesh is turned away from it.
    let turned = |&Xyz([x, y, z]): &Xyz| {
        let (x, z) = (x * 1_f64.cos() - z * 1_f64.sin(), x * 1_f64.sin() + z * 1_f64.cos());
        Xyz([x * 2_f64.cos() - y * 2_f64.sin(), x * 2_f64.sin() + y * 2_f64.cos(), z])
    };
    let units = shape.units.iter().map(turned).collect();
    let shape = Shape { units, ..shape.clone() };
    let position = |&vertex: &usize| {
        let degrees = angles(shape.units[vertex]).map(f64::to_degrees);
        list(degrees.into_iter().chain(height.then_some(12.5)).map(|it| spelled(style, it)))
    };
    let polygon = |cell: &Vec<usize>| {
        let rings = list([list(cell.iter().chain(&cell[..1]).map(position))]);
        let (kind, rings) =
            if dice.one_in(5) { ("MultiPolygon", list([rings])) } else { ("Polygon", rings) };
        let geometry = object(dice, &[("type", quoted(kind)), ("coordinates", rings)]);
        if features { feature(dice, "{}".into(), geometry) } else { geometry }
    };
    let polygons = list(shape.cells.iter().map(polygon));
    let (kind, key) = if features {
        ("FeatureCollection", "features")
    } else {
        ("GeometryCollection", "geometries")
    };
    (object(dice, &[("type", quoted(kind)), (key, polygons)]), shape.content(Format::GeoJson))
}

pub fn polymake(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    // Two hemispheres list the same rays, and of equal input cones only one is read.
    let names = [["RAYS", "MAXIMAL_CONES"], ["INPUT_RAYS", "INPUT_CONES"]];
    let [rays, cones] = dice.pick(&names[..if shape.cells.len() > 2 { 2 } else { 1 }]);
    let (style, closed) = (1 + dice.below(2), dice.one_in(2));
    let columns = |count: usize| closed.then(|| format!("{{\"cols\": {count}}}"));
    let row = |&ray: &[i128; 3]| matrix_row(dice, style, ray);
    let members = [
        (rays, list(shape.rays.iter().map(row).chain(columns(3)))),
        (cones, list(shape.cells.iter().map(list).chain(columns(shape.rays.len())))),
        ("_type", quoted("fan::PolyhedralFan<Rational>")),
        ("LINEALITY_SPACE", list(columns(3))),
    ];
    let count = 2 + dice.below(3);
    (object(dice, &members[..count]), shape.content(Format::Polymake))
}

pub fn subdivision(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let (style, closed, mut shape) = (1 + dice.below(2), dice.one_in(2), shape.clone());
    shape.flatten();
    let columns = |count: usize| closed.then(|| format!("{{\"cols\": {count}}}"));
    let row = |&[x, y, w]: &[i128; 3]| matrix_row(dice, style, [w, x, y]);
    let members = [
        ("POINTS", list(shape.rays.iter().map(row).chain(columns(3)))),
        ("MAXIMAL_CELLS", list(shape.cells.iter().map(list).chain(columns(shape.rays.len())))),
        ("_type", quoted("fan::SubdivisionOfPoints<Rational>")),
    ];
    let count = 2 + dice.below(2);
    let mut text = object(dice, &members[..count]);
    if dice.one_in(3) {
        let kind = object(dice, &[("name", quoted("SubdivisionOfPoints"))]);
        text = object(dice, &[("_type", kind), ("data", text)]);
    }
    (text, shape.content(Format::Polymake))
}

/// A row of polymake's, dense or sparse.
fn matrix_row(dice: &mut Dice, style: usize, row: [i128; 3]) -> String {
    let entries = ["0", "1", "2"].into_iter().zip(row).filter(|it| it.1 != 0);
    let sparse: Vec<_> = entries.map(|(key, x)| (key, exact(style, x))).collect();
    if dice.one_in(3) { object(dice, &sparse) } else { list(row.map(|x| exact(style, x))) }
}
