//! Spheres whose centre is not the origin.
//!
//! Each difference is rounded to the nearest double, as each decimal of a file is when it is read.

use laguerre_exact_core::Xyz;
use laguerre_float_front::{Coordinates, FloatMesh, Mesh};

use crate::error::{Cause, Place, Result};
use crate::json::{Cursor, Object};
use crate::mesh::checked_floats;
use crate::position::check_cartesian;
use crate::{Circles, MeshFile};

/// The keys that give the centre in JSON.
pub(crate) const KEYS: [&str; 2] = ["center", "centre"];

/// The centre that a JSON object gives.
pub(crate) fn stated(object: &Object) -> Result<Option<[f64; 3]>> {
    if KEYS.iter().all(|key| object.get(key).is_none()) {
        return Ok(None);
    }
    let member = object.one_of(&KEYS)?;
    let centre = member.cursor().tuple([0.0; 3], Cursor::float).and_then(finite);
    centre.map(Some).map_err(|error| error.at(Place::Key(member.key)))
}

fn finite(centre: [f64; 3]) -> Result<[f64; 3]> {
    match centre.iter().all(|it| it.is_finite()) {
        true => Ok(centre),
        false => Err(Cause::OutOfRange.error("the sphere's centre must be three finite numbers")),
    }
}

/// The mesh as seen from the centre that is given, or else from the one that its file states.
pub(crate) fn apply(mut file: MeshFile, given: Option<[f64; 3]>) -> Result<MeshFile> {
    file.center = given.map(finite).transpose()?.or(file.center).filter(|it| *it != [0.0; 3]);
    let Some(centre) = file.center else { return Ok(file) };
    let Mesh::Float(mut mesh @ FloatMesh { coordinates: Coordinates::Cartesian(_), .. }) =
        file.mesh
    else {
        return Err(Cause::Conflict.error(
            "a centre is given, but the vertices are not floats x, y, z: angles and exact \
             directions are seen from the centre already, and a plane has none",
        ));
    };
    let (rounding, points) = (mesh.rounding(), mesh.coordinates.to_cartesian());
    let used = mesh.cells.corners().iter().map(|vertex| Xyz(points[vertex.index()]));
    let farthest = |from: Xyz| used.clone().map(|it| (it - from).length()).fold(0.0, f64::max);
    let rounding = rounding * farthest(Xyz::ZERO) / farthest(Xyz(centre));
    mesh.coordinates = Coordinates::Cartesian(points.iter().map(|&it| from(centre, it)).collect());
    if let Some(Coordinates::Cartesian(sites)) = &mut mesh.centres {
        *sites = seen(std::mem::take(sites), &[centre]);
    }
    mesh.rounding = Some(rounding).filter(|it| it.is_finite());
    file.mesh = checked_floats(mesh)?;
    let [x, y, z] = centre;
    file.notes.push(format!("the sphere's centre is {x:?}, {y:?}, {z:?}"));
    Ok(file)
}

/// Circles whose sites are `x, y, z`, as seen from whichever of these centres suits them.
pub(crate) fn of_circles(circles: Circles, centres: [Option<[f64; 3]>; 2]) -> Result<Circles> {
    let centres = centres.into_iter().flatten().map(finite).collect::<Result<Vec<_>>>()?;
    let Circles::Sites { centres: Coordinates::Cartesian(sites), radii } = circles else {
        return Ok(circles);
    };
    let sites = seen(sites, &centres);
    for (number, &site) in sites.iter().enumerate() {
        check_cartesian(site).map_err(|error| error.at(crate::circles::place(number)))?;
    }
    Ok(Circles::Sites { centres: Coordinates::Cartesian(sites), radii })
}

fn from(centre: [f64; 3], point: [f64; 3]) -> [f64; 3] {
    (Xyz(point) - Xyz(centre)).0
}

/// Sites as seen from the centre that they are most evenly far from. If they plainly lie on a sphere
/// about the origin instead, they are directions already.
fn seen(sites: Vec<[f64; 3]>, centres: &[[f64; 3]]) -> Vec<[f64; 3]> {
    let spread = |centre: [f64; 3]| {
        let lengths = || sites.iter().map(|&site| Xyz(from(centre, site)).length());
        let (least, most) =
            (lengths().fold(f64::INFINITY, f64::min), lengths().fold(0.0, f64::max));
        // The sum is what rounding alone could do.
        (most - least, most, 8.0 * f64::EPSILON * (most + Xyz(centre).length()))
    };
    let best = centres.iter().map(|&it| (it, spread(it))).min_by(|a, b| a.1.0.total_cmp(&b.1.0));
    let Some((centre, (about_centre, _, noise))) = best else { return sites };
    let (about_origin, size, _) = spread([0.0; 3]);
    if about_origin < 1e-3 * size && 100.0 * about_origin.max(noise) < about_centre {
        return sites;
    }
    sites.into_iter().map(|site| from(centre, site)).collect()
}
