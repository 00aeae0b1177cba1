//! This project's JSON tessellations.

use laguerre_exact_core::{Cells, Int, NotOnSphere, Rational, Ray, SpherePoint, Vector, VertexId};
use laguerre_float_front::{Coordinates, ExactMesh, FloatMesh, Mesh};

use crate::error::{Cause, Error, Place, Result};
use crate::json::{Cursor, Member, Object};
use crate::mesh::{CellsBuilder, float_mesh, planar_mesh, unordered, used_rays, with_centres};
use crate::number::{ExactParser, parse_whole, short_integer};
use crate::{Format, MeshFile, centre, limits};

pub(crate) const CELL_KEYS: &[&str] = &["cells", "regions", "cones"];
pub(crate) const VERTEX_KEYS: &[&str] = &["stereographic", "points", "rays", "vertices", "lonlat"];
pub(crate) const OTHER_KEYS: &[&str] = &["sites", centre::KEYS[0], centre::KEYS[1]];

/// From this many cells on, cells and vertices are read on two threads.
const PARALLEL_CELLS: usize = 10_000;

/// The mesh as it is stored, with the sphere's centre if one is `given` or the object has one.
pub(crate) fn read(object: &Object, given: Option<[f64; 3]>) -> Result<MeshFile> {
    let lists = object.one_of(CELL_KEYS)?;
    limits::CELLS.check(lists.length)?;
    let vertices = match scipy_sites(object) {
        Some(_) => object.one_of(&["vertices", "stereographic", "rays", "lonlat"])?,
        None => object.one_of(VERTEX_KEYS)?,
    };
    // A key of that name beside angles or in a plane is something else, such as a map's middle.
    let in_space = vertices.key != "lonlat" && !holds_pairs(vertices);
    let center = if in_space && given.is_none() { centre::stated(object)? } else { given };
    let moves = in_space && center.is_some_and(|it| it != [0.0; 3]);
    limits::VERTICES.check(vertices.length)?;
    let (positions, cells) = (|| positions(vertices), || cells(lists, vertices.length));
    let (positions, cells) = if lists.length < PARALLEL_CELLS {
        (positions(), cells())
    } else {
        rayon::join(positions, cells)
    };
    let positions = positions.or_else(|error| match (error.cause(), &cells) {
        (Cause::OffSphere, Ok(cells)) => rays_in_use(vertices, cells).unwrap_or(Err(error)),
        _ => Err(error),
    });
    let mesh = match positions? {
        Positions::Exact(rays) => Mesh::Exact(ExactMesh::new(rays, cells?)),
        Positions::Planar(rays) => planar_mesh(rays, cells?),
        // A vertex may lie at the origin. It is checked once it has been moved.
        Positions::Float(coordinates) if moves => {
            let mut mesh = FloatMesh::new(coordinates, cells?);
            mesh.centres = sites(object, lists);
            Mesh::Float(mesh)
        }
        Positions::Float(coordinates) => {
            with_centres(float_mesh(coordinates, cells?)?, |_| sites(object, lists))
        }
    };
    let mesh = if lists.key == "cones" { unordered(mesh) } else { mesh };
    Ok(MeshFile { center, ..MeshFile::new(mesh, Format::Json, Vec::new())? })
}

/// Beside `vertices`, and one for each cell, `points` are the sites, as in SciPy's attributes.
pub(crate) fn scipy_sites<'a>(object: &Object<'a>) -> Option<Member<'a>> {
    let (cells, _) = (object.one_of(CELL_KEYS).ok()?, object.get("vertices")?);
    object.get("points").filter(|points| points.length == cells.length)
}

fn sites(object: &Object, cells: Member) -> Option<Coordinates> {
    let sites = object.get("sites").or(scipy_sites(object));
    floats(sites.filter(|it| it.length == cells.length)?).ok()
}

fn vertex(number: usize) -> Place {
    Place::Vertex(VertexId::new(number), None)
}

enum Positions {
    Exact(Vec<Ray>),
    Planar(Vec<Ray>),
    Float(Coordinates),
}

type ReadRay = fn(&mut Cursor, &mut ExactParser) -> Result<Ray>;

/// The exact vertices once more, where one is no point of the sphere. That is a fault only if a cell
/// lists it. `None` if the vertices are of another kind.
fn rays_in_use(vertices: Member, cells: &Cells) -> Option<Result<Positions>> {
    let read: ReadRay = match vertices.key {
        "points" => point,
        "rays" => direction,
        _ => return None,
    };
    let mut numbers = ExactParser::default();
    let found = vertices.collect(vertex, |cursor| match read(cursor, &mut numbers) {
        Err(error) if *error.cause() != Cause::OffSphere => Err(error),
        found => Ok(found),
    });
    Some(found.and_then(|found| used_rays(found, cells, vertex)).map(Positions::Exact))
}

fn direction(cursor: &mut Cursor, numbers: &mut ExactParser) -> Result<Ray> {
    match cursor.plain_tuple(short_integer) {
        Some(row) => Ray::new(Vector(row.map(Int::from))).map_err(off_sphere),
        None => ray(&exact_row(cursor, numbers)?),
    }
}

fn positions(vertices: Member) -> Result<Positions> {
    let exact = |read: ReadRay| {
        let mut numbers = ExactParser::default();
        let quick = |cursor: &mut Cursor| read(cursor, &mut ExactParser::without_exponents());
        vertices
            .collect_long(vertex, quick, |cursor| read(cursor, &mut numbers))
            .map(Positions::Exact)
    };
    match vertices.key {
        "stereographic" => exact(stereographic),
        "points" if holds_pairs(vertices) => {
            let mut numbers = ExactParser::default();
            let read = |cursor: &mut Cursor| {
                let [x, y] = exact_row(cursor, &mut numbers)?;
                ray(&[x, y, Int::ONE.into()])
            };
            pairs(vertices, read).map(Positions::Planar)
        }
        "points" => exact(point),
        "rays" => exact(direction),
        "vertices" => floats(vertices).map(Positions::Float),
        _ => Ok(Positions::Float(Coordinates::Degrees(vertices.float_rows(vertex)?))),
    }
}

fn floats(points: Member) -> Result<Coordinates> {
    match holds_pairs(points) {
        true => {
            pairs(points, |cursor| cursor.tuple([0.0; 2], Cursor::float)).map(Coordinates::Planar)
        }
        false => points.float_rows(vertex).map(Coordinates::Cartesian),
    }
}

/// The first point decides whether all lie in a plane.
fn holds_pairs(points: Member) -> bool {
    points.cursor().first_item().is_some_and(|mut first| first.skip() == Ok(2))
}

fn pairs<T>(points: Member, mut read: impl FnMut(&mut Cursor) -> Result<T>) -> Result<Vec<T>> {
    points.collect(vertex, |cursor| {
        let mut start = *cursor;
        read(cursor).map_err(|error| match start.skip() {
            Ok(3) => error.with_remark("vertex 0 has 2 numbers, which makes the mesh planar"),
            _ => error,
        })
    })
}

/// A list of `N` exact numbers.
#[inline]
pub(crate) fn exact_row<const N: usize>(
    cursor: &mut Cursor,
    numbers: &mut ExactParser,
) -> Result<[Rational; N]> {
    let zeros = std::array::from_fn(|_| Int::ZERO.into());
    cursor.tuple(zeros, |cursor| numbers.parse(&cursor.scalar()?))
}

#[inline]
pub(crate) fn ray(row: &[Rational; 3]) -> Result<Ray> {
    let ray = if row.iter().all(|value| *value.denominator() == Int::ONE) {
        Ray::new(Vector(row.each_ref().map(|value| value.numerator().clone())))
    } else {
        Ray::from_rationals(row)
    };
    ray.map_err(off_sphere)
}

fn off_sphere(cause: NotOnSphere) -> Error {
    Cause::OffSphere.error(cause.to_string())
}

fn point(cursor: &mut Cursor, numbers: &mut ExactParser) -> Result<Ray> {
    let refusal = |cause: NotOnSphere| {
        Cause::OffSphere.error(format!(
            "not on the unit sphere: {cause} (use \"rays\" for exact directions, or \"vertices\" \
             for floats)"
        ))
    };
    SpherePoint::from_coordinates(&exact_row(cursor, numbers)?).map(Ray::from).map_err(refusal)
}

fn stereographic(cursor: &mut Cursor, numbers: &mut ExactParser) -> Result<Ray> {
    if cursor.peek() == Some(b'[') {
        let [s, t] = exact_row(cursor, numbers)?;
        return Ok(SpherePoint::from_stereographic(&s, &t).into());
    }
    let start = *cursor;
    match cursor.scalar() {
        Ok(word) if word.trim().eq_ignore_ascii_case("inf") => Ok(SpherePoint::north_pole().into()),
        _ => Err(start.expected("two numbers or \"inf\"")),
    }
}

fn cells(lists: Member, vertices: usize) -> Result<Cells> {
    let mut cells = CellsBuilder::default();
    let read = |cursor: &mut Cursor, cells: &mut CellsBuilder| cell(cursor, vertices, cells);
    lists
        .cursor()
        .long_list(&mut cells, read, CellsBuilder::append, |cells, it, _| read(it, cells))?;
    Ok(cells.finish())
}

/// One list of vertex numbers.
#[inline]
pub(crate) fn cell(cursor: &mut Cursor, vertices: usize, cells: &mut CellsBuilder) -> Result<()> {
    if cursor.plain_row(|text| cells.corner(text.parse().ok()?, vertices).ok()).is_some() {
        return cells.close();
    }
    cells.restart();
    cursor
        .list(|cursor, _| cells.corner(parse_whole(&cursor.scalar()?)?, vertices))
        .map_err(|error| error.at(Place::Cell(cells.current())))?;
    cells.close()
}
