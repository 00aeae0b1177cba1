//! Meshes as classic NetCDF, in every convention.

mod classic;
mod conventions;
mod models;

use classic::{Attribute, Dataset, Type};
use conventions::Writer;

use super::{Content, Shape};
use crate::Dice;

/// A file whose structure is sound, with this many changes to what it holds.
pub fn file(dice: &mut Dice, changes: usize) -> (Vec<u8>, Option<Content>) {
    let all = [&conventions::ALL[..], &models::ALL[..]].concat();
    let (convention, version) = (dice.pick(&all), dice.pick(&[1, 2, 5]));
    let mut wholes = vec![Type::Int, Type::Short, Type::Byte, Type::Double];
    if version == 5 {
        wholes.extend([Type::UnsignedShort, Type::UnsignedInt, Type::Long]);
    }
    let (whole, real) = (dice.pick(&wholes), dice.pick(&[Type::Double, Type::Float]));
    let (degrees, shape) = (dice.one_in(2), Shape::new(dice));
    let mut writer = Writer { file: Dataset::default(), shape, whole, real, degrees };
    let format = convention(&mut writer, dice);
    let Writer { mut file, shape, .. } = writer;
    dice.shuffle(&mut file.variables);
    (0..changes).for_each(|_| change(dice, &mut file));
    (file.bytes(version), Some(shape.content(format)))
}

fn change(dice: &mut Dice, file: &mut Dataset) {
    const VALUES: [f64; 14] = [
        0.0,
        1.0,
        2.0,
        3.0,
        -1.0,
        0.5,
        90.001,
        -180.0,
        1e-320,
        4e9,
        1e300,
        9.969_209_968_386_869e36,
        f64::NAN,
        f64::INFINITY,
    ];
    const NUMBERS: [&str; 8] = [
        "_FillValue",
        "missing_value",
        "scale_factor",
        "add_offset",
        "start_index",
        "polygon_break_value",
        "grid_north_pole_longitude",
        "grid_north_pole_latitude",
    ];
    const TEXTS: [(&str, &str); 11] = [
        ("units", "m"),
        ("units", "radians"),
        ("units", "degrees_north"),
        ("standard_name", "longitude"),
        ("units", ""),
        ("standard_name", "projection_y_coordinate"),
        ("periodic_x", "T"),
        ("bounds", "lat"),
        ("start_index", "1"),
        ("elem_type", "BAR2"),
        ("elem_type", "TRI6"),
    ];
    if file.variables.is_empty() {
        return;
    }
    let place = dice.below(file.variables.len());
    let variable = &mut file.variables[place];
    let [a, b] = [(); 2].map(|()| dice.below(variable.values.len()));
    match dice.below(12) {
        0..=2 => variable.values[a] = dice.pick(&VALUES),
        3 => variable.values.swap(a, b),
        4 | 5 => {
            let value = Attribute::Number(Type::Double, dice.pick(&VALUES));
            variable.attributes.insert(0, (dice.pick(&NUMBERS), value));
        }
        6 => {
            let (name, text) = dice.pick(&TEXTS);
            variable.attributes.insert(0, (name, Attribute::Text(text)));
        }
        7 => variable.attributes.retain(|_| dice.one_in(2)),
        8 => variable.kind = dice.pick(&[Type::Byte, Type::Char, Type::Int, Type::Float]),
        9 => variable.dimensions.reverse(),
        10 => variable.dimensions.insert(0, ("time".to_owned(), dice.pick(&[1, 1, 0, 2]))),
        _ => drop(file.variables.remove(place)),
    }
}
