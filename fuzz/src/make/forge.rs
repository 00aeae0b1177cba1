//! Certificates that look right.

use laguerre_exact_core::{Int, Vector};
use serde_json::{Value, json};

use crate::{Dice, Draft};

const FORMAT: &str = "laguerre-certificate/1";

/// A yes whose planes pass through the tips of each cell's first three rays. For triangles they
/// meet over every edge, so only a fold or the cover can be wrong.
pub fn planes_through_corners(draft: &Draft) -> Value {
    let through = |cell: &Vec<usize>| {
        let [a, b, c] = [0, 1, 2].map(|k| &draft.rays[cell[k % cell.len()]]);
        let normal = (b - a).cross(&(c - a));
        let offset = normal.dot(a);
        if offset.sign().is_lt() { (-&normal, -offset) } else { (normal, offset) }
    };
    let planes: Vec<_> = draft.cells.iter().map(through).collect();
    let scale = planes.iter().map(|plane| plane.1.clone()).max().unwrap_or(Int::ONE);
    let written = planes.iter().map(|(normal, offset)| {
        let [a, b, c] = quoted(&(normal * &scale));
        [a, b, c, offset.to_string()]
    });
    json!({"format": FORMAT, "verdict": "laguerre", "planes": written.collect::<Vec<_>>()})
}

/// A no that moves a few vertices along their neighbours, with a witness for every edge.
pub fn guessed_motion(dice: &mut Dice, draft: &Draft) -> Value {
    let sides: Vec<_> = draft.sides().collect();
    let spin = |dice: &mut Dice| {
        let (_, [vertex, neighbour]) = dice.pick(&sides);
        let along = &draft.rays[neighbour] * &Int::from(dice.signed(1));
        (vertex, quoted(&(&along + &dice.vector(1))))
    };
    let motion: Vec<_> = (0..=dice.below(3)).map(|_| spin(dice)).collect();
    let witness = |&(cell, [u, v]): &(usize, [usize; 2])| {
        [u, v, draft.cells[cell].iter().copied().find(|&w| w != u && w != v).unwrap_or(u)]
    };
    let witnesses: Vec<_> = sides.iter().map(witness).collect();
    json!({
        "format": FORMAT, "verdict": "not-laguerre", "within": dice.pick(&[None, Some(1e-9)]),
        "motion": motion, "witnesses": witnesses,
    })
}

/// Changes what a certificate claims, or a part of its proof.
pub fn tamper(dice: &mut Dice, certificate: &mut Value) {
    match dice.below(11) {
        0 => certificate["verdict"] = json!(dice.pick(&["laguerre", "not-laguerre"])),
        1 => certificate["voronoi"] = json!(true),
        2 => certificate["skipped"] = json!([dice.below(24), dice.below(24)]),
        3 => certificate["within"] = json!(dice.pick(&[None, Some(0.0), Some(1e-3), Some(1.0)])),
        10 => certificate["format"] = json!(dice.pick(&[FORMAT, "laguerre-partial/1"])),
        4..=6 => {
            let factor = dice.pick(&[0.0, 1e-3, 0.5, 0.999, 1.001, 2.0, 4.0, 1e3]);
            let claim = json!((certificate["bound"].as_f64().unwrap_or(1e-3) * factor).min(1.0));
            (certificate["within"], certificate["bound"]) = (claim.clone(), claim);
        }
        _ => {
            let keys = ["planes", "diagram", "motion", "witnesses", "flow", "centres"];
            let present: Vec<_> = keys.iter().filter(|&&key| !certificate[key].is_null()).collect();
            let key = dice.pick(&present);
            change(dice, &mut certificate[key]);
        }
    }
}

fn change(dice: &mut Dice, value: &mut Value) {
    match value {
        Value::Object(fields) => {
            let place = dice.below(fields.len());
            fields.values_mut().skip(place).take(1).for_each(|field| change(dice, field));
        }
        Value::Array(items) if !items.is_empty() => {
            let [a, b] = [(); 2].map(|()| dice.below(items.len()));
            match dice.below(12) {
                0 => items.swap(a, b),
                1 => items[a] = items[b].clone(),
                2 => drop(items.remove(a)),
                3 => items.reverse(),
                4 => items.iter_mut().for_each(negate),
                _ => change(dice, &mut items[a]),
            }
        }
        Value::String(text) => {
            let old: Int = text.parse().expect("a proof's strings are integers");
            *text = (old * Int::from(1 - dice.signed(2)) + Int::from(dice.signed(1))).to_string();
        }
        Value::Number(_) => *value = json!(dice.below(24)),
        _ => {}
    }
}

/// Negates the vectors in a value, and leaves the offsets of planes.
fn negate(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().take(3).for_each(negate),
        Value::String(text) => {
            *text = text.strip_prefix('-').map_or_else(|| format!("-{text}"), str::to_owned);
        }
        _ => {}
    }
}

fn quoted(vector: &Vector) -> [String; 3] {
    vector.0.each_ref().map(Int::to_string)
}
