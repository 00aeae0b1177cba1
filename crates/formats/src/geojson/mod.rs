//! GeoJSON: polygons as cells, and points as circles.

mod centres;
mod crs;
mod cuts;
mod points;
mod seam;

use std::borrow::Cow;

use laguerre_float_front::{Coordinates, Mesh};

pub(crate) use self::points::read_circles;
use crate::error::{Cause, Error, Place, Result};
use crate::json::{Cursor, Member, Object};
use crate::limits;
use crate::mesh::{CellsBuilder, float_mesh, with_centres};
use crate::position::check_degrees;

pub(crate) const KEYS: &[&str] =
    &["type", "features", "geometries", "geometry", "properties", "coordinates", "crs", "id"];

/// Longitude and latitude in degrees.
type Position = [f64; 2];

pub(crate) fn recognise(object: &Object) -> bool {
    object.text("type").is_some()
        && ["features", "geometries", "geometry", "coordinates"]
            .iter()
            .any(|key| object.get(key).is_some())
}

/// A geometry, and the properties of its feature.
struct Feature<'a> {
    kind: Cow<'a, str>,
    coordinates: Option<Member<'a>>,
    /// The members of a GeometryCollection.
    geometries: Option<Member<'a>>,
    properties: Option<Member<'a>>,
    id: Option<Member<'a>>,
}

impl<'a> Feature<'a> {
    fn of(object: &Object<'a>) -> Result<Self> {
        let inner = object.get("geometry").map(|it| Object::scan(&mut it.cursor(), &[KEYS]));
        let inner = inner.transpose()?;
        let geometry = inner.as_ref().unwrap_or(object);
        [object, geometry].into_iter().try_for_each(crs::check)?;
        match geometry.text("type") {
            Some(kind) if kind != "Feature" => Ok(Self {
                kind,
                coordinates: geometry.get("coordinates"),
                geometries: geometry.get("geometries"),
                properties: object.get("properties"),
                id: object.get("id"),
            }),
            _ => Err(Cause::Missing.error("its geometry is null or missing")),
        }
    }

    fn coordinates(&self) -> Result<Cursor<'a>> {
        let missing = || Cause::Missing.error("its geometry has no coordinates");
        self.coordinates.map(|member| member.cursor()).ok_or_else(missing)
    }

    fn wrong_kind(&self, wanted: &str) -> Error {
        Cause::Unsupported.quoting(&self.kind, |it| format!("expected a {wanted}, found {it}"))
    }
}

/// Visits the features of a collection, or the one feature or geometry that makes up the file.
fn each_feature(root: &Object, mut visit: impl FnMut(Feature) -> Result<()>) -> Result<()> {
    crs::check(root)?;
    let Some(list) = root.get("features").or(root.get("geometries")) else {
        return Feature::of(root).and_then(visit).map_err(|error| error.at(Place::Feature(0)));
    };
    limits::CELLS.check(list.length)?;
    let each = |cursor: &mut Cursor, index| {
        Object::scan(cursor, &[KEYS])
            .and_then(|object| visit(Feature::of(&object)?))
            .map_err(|error| error.at(Place::Feature(index)))
    };
    list.cursor().list(each).map(drop)
}

/// Anything after the latitude, such as a height, is ignored.
fn position(cursor: &mut Cursor) -> Result<Position> {
    let mut position = [0.0; 2];
    let length = cursor.list(|cursor, index| {
        let value = cursor.float()?;
        if let Some(slot) = position.get_mut(index) {
            *slot = value;
        }
        Ok(())
    })?;
    if length < 2 {
        return Err(Cause::Missing.error("a position needs a longitude and a latitude"));
    }
    check_degrees(position).map(|()| position)
}

/// The rings of a cell, without their closing positions.
#[derive(Default)]
struct Rings {
    outer: Vec<Vec<Position>>,
    holes: Vec<Vec<Position>>,
}

impl Rings {
    fn add_polygon(&mut self, cursor: &mut Cursor) -> Result<()> {
        let count = cursor.list(|cursor, number| {
            let mut ring = Vec::new();
            cursor.list(|cursor, _| limits::push(&mut ring, position(cursor)?))?;
            if ring.is_empty() {
                return Err(Cause::Missing.error("the polygon is empty"));
            }
            if ring.len() > 1 && ring.first() == ring.last() {
                ring.pop();
            }
            limits::push(if number == 0 { &mut self.outer } else { &mut self.holes }, ring)
        })?;
        if count == 0 { Err(Cause::Missing.error("the polygon is empty")) } else { Ok(()) }
    }

    fn add(&mut self, feature: &Feature) -> Result<()> {
        match &*feature.kind {
            "Polygon" => self.add_polygon(&mut feature.coordinates()?),
            "MultiPolygon" => {
                feature.coordinates()?.list(|cursor, _| self.add_polygon(cursor)).map(drop)
            }
            _ => Err(feature.wrong_kind("Polygon")),
        }
    }
}

/// Adds a cell of one or more loops. A bridge leads from its first vertex to each later loop and
/// back, so that one ring holds them all.
fn push_cell(
    loops: Vec<Vec<Position>>,
    points: &mut Vec<Position>,
    cells: &mut CellsBuilder,
) -> Result<()> {
    let (hub, count) = (points.len(), loops.len());
    for ring in loops {
        if count > 1 && ring.len() < 3 {
            return Err(Cause::Malformed.error("one of its rings has fewer than three corners"));
        }
        let start = points.len();
        ring.into_iter().try_for_each(|point| limits::push(points, point))?;
        let (there, back) = if start == hub { (None, None) } else { (Some(hub), Some(start)) };
        for vertex in there.into_iter().chain(start..points.len()).chain(back) {
            cells.corner(vertex, points.len())?;
        }
    }
    cells.close()
}

/// A cell's rings, and the point beside them if they come in a GeometryCollection, as from DGGRID.
fn cell(feature: &Feature) -> Result<(Rings, Option<Position>)> {
    let (mut rings, mut centre) = (Rings::default(), None);
    let Some(members) = feature.geometries.filter(|_| feature.kind == "GeometryCollection") else {
        return rings.add(feature).map(|()| (rings, None));
    };
    members.cursor().list(|cursor, _| {
        let member = Feature::of(&Object::scan(cursor, &[KEYS])?)?;
        if member.kind != "Point" {
            return rings.add(&member);
        }
        match centre.replace(position(&mut member.coordinates()?)?) {
            Some(_) => Err(Cause::Conflict.error("its GeometryCollection has more than one Point")),
            None => Ok(()),
        }
    })?;
    if rings.outer.is_empty() {
        return Err(Cause::Missing.error("its GeometryCollection has no Polygon"));
    }
    Ok((rings, centre))
}

pub(crate) fn read_mesh(root: &Object, notes: &mut Vec<String>) -> Result<Mesh> {
    let (mut points, mut cells, mut in_pieces) = (Vec::new(), CellsBuilder::default(), 0);
    let (mut stitcher, mut centres) = (seam::Stitcher::default(), centres::Centres::default());
    each_feature(root, |feature| {
        if centres.take_points(&feature)? {
            return Ok(());
        }
        let (rings, centre) = cell(&feature)?;
        centres.take_own(&feature, centre)?;
        let mut loops = stitcher.loops(rings.outer, cells.current())?;
        loops.extend(rings.holes);
        in_pieces += usize::from(loops.len() > 1);
        push_cell(loops, &mut points, &mut cells)
    })?;
    if points.is_empty() && centres.any_apart() {
        let reason = "expected a Polygon, found `Point`: the file holds sites, and no cells";
        return Err(Cause::Unsupported.error(reason).with_value("Point").at(Place::Feature(0)));
    }
    if in_pieces > 0 {
        notes.push(format!(
            "{in_pieces} cells have holes or several pieces, and the vertices of all count"
        ));
    }
    let mut mesh = float_mesh(Coordinates::Degrees(points), cells.finish())?;
    if let Mesh::Float(mesh) = &mut mesh {
        stitcher.finish(mesh, notes);
    }
    Ok(with_centres(mesh, |mesh| centres.finish(mesh, notes)))
}
