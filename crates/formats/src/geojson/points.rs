//! GeoJSON points as circles.

use laguerre_float_front::Coordinates;

use super::{Feature, each_feature, position};
use crate::circles::{Circles, Unit};
use crate::error::{Cause, Result};
use crate::json::{Cursor, Object};
use crate::limits;

pub(crate) fn read_circles(root: &Object) -> Result<Circles> {
    let (mut centres, mut radii) = (Vec::new(), Vec::new());
    each_feature(root, |feature| {
        let mut add = |cursor: &mut Cursor| {
            limits::CIRCLES.check(centres.len() + 1)?;
            limits::push(&mut centres, position(cursor)?)
        };
        let count = match &*feature.kind {
            "Point" => add(&mut feature.coordinates()?).map(|()| 1)?,
            "MultiPoint" => feature.coordinates()?.list(|cursor, _| add(cursor))?,
            _ => return Err(feature.wrong_kind("Point")),
        };
        radii.extend(radius(&feature)?.into_iter().cycle().take(count));
        if !radii.is_empty() && radii.len() != centres.len() {
            return Err(Cause::Conflict.error("give a radius for every point or for none"));
        }
        Ok(())
    })?;
    let radii = (!radii.is_empty()).then_some(radii);
    Ok(Circles::Sites { centres: Coordinates::Degrees(centres), radii })
}

fn radius(feature: &Feature) -> Result<Option<f64>> {
    const NAMES: &[&str] = &["radius", "Radius", "RADIUS"];
    let Some(properties) = feature.properties else { return Ok(None) };
    let properties = Object::scan(&mut properties.cursor(), &[NAMES])?;
    if NAMES.iter().all(|name| properties.get(name).is_none()) {
        return Ok(None);
    }
    Unit::Degrees.radius(properties.one_of(NAMES)?.cursor().float()?).map(Some)
}
