//! UGRID meshes, with a topology variable or without.

use laguerre_float_front::{Coordinates, Mesh};

use super::centres::{Source, stored};
use super::coordinates::{Axis, Vertices, declared_axis, likely_axis, lon_lat, zipped};
use super::dataset::{Dataset, Variable};
use super::groups::listing;
use super::plane::{self, check_not_periodic, length_unit};
use super::rows::Connectivity;
use crate::error::{Cause, Result};

/// The topologies that have faces, each with the name of its table of faces.
fn topologies(file: &Dataset) -> impl Iterator<Item = (Variable<'_>, String)> {
    file.variables().filter_map(|it| Some((it, it.text("face_node_connectivity")?)))
}

pub(super) fn topology_names(file: &Dataset) -> impl Iterator<Item = &str> {
    topologies(file).map(|(topology, _)| topology.name())
}

/// A table of faces, by its role or by uxarray's names for it.
fn bare_table(file: &Dataset) -> Option<Variable<'_>> {
    let role = "face_node_connectivity";
    let by_role = file.variables().find(|it| it.text("cf_role").is_some_and(|it| it == role));
    by_role.or_else(|| file.get(role)).or_else(|| file.get("Mesh2_face_nodes"))
}

pub(super) fn recognise(file: &Dataset) -> bool {
    topologies(file).next().is_some()
}

pub(super) fn recognise_bare(file: &Dataset) -> bool {
    bare_table(file).is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let (topology, faces) = table(file, notes)?;
    let dimension = match topology {
        Some(topology) => topology.text("face_dimension"),
        None => faces.dimension_names().into_iter().find(|it| it.ends_with("face")).map(Into::into),
    };
    let connectivity = Connectivity::read(faces, None, dimension.as_deref())?;
    let listed = match topology {
        Some(topology) => listed(file, topology, "node_coordinates")?,
        None => unlisted(file, faces, "node"),
    };
    let nodes = source(&listed, notes)?.ok_or_else(|| match topology {
        Some(topology) => topology.error(
            Cause::Missing,
            "node_coordinates must name longitude and latitude, or x, y and z",
        ),
        None => faces.error(
            Cause::Missing,
            "no topology names its nodes, and node_lon and node_lat are missing",
        ),
    })?;
    let vertices: Vertices = match nodes {
        Source::Angles(axes, _) => lon_lat(axes, notes)?,
        Source::Cartesian(axes) => Coordinates::Cartesian(zipped(axes)?).into(),
        Source::Planar(axes) => {
            check_not_periodic(file, topology)?;
            Coordinates::Planar(zipped(axes)?).into()
        }
    };
    let first = match faces.number("start_index") {
        // uxarray renumbers the nodes from 0, keeps the attribute, and marks what it saves.
        Some(1.0)
            if file.text("source_grid_spec").is_some()
                && !connectivity.must_start_at_one(vertices.len()) =>
        {
            notes.push(
                "counted the nodes from 0 in spite of start_index, as uxarray saves them"
                    .to_owned(),
            );
            0.0
        }
        Some(first) => first,
        None if connectivity.must_start_at_one(vertices.len()) => {
            notes.push("no start_index is stated, but the numbers run from 1".to_owned());
            1.0
        }
        None => 0.0,
    };
    let cells = connectivity.cells(first, vertices.len(), notes)?;
    let unmarked = |it: &Variable| it.text("units").is_none() && likely_axis(*it).is_none();
    let mesh = vertices.mesh(cells).map_err(|error| match error.cause() {
        Cause::OffSphere if listed.len() == 2 && listed.iter().all(unmarked) => {
            error.with_remark("if the mesh is planar, give its nodes units of length, such as m")
        }
        _ => error,
    })?;
    Ok(stored(mesh, [centres(file, topology, faces, nodes)]))
}

/// The topology that the options name or else the first, if there is one, and the table of faces.
fn table<'a>(
    file: &'a Dataset,
    notes: &mut Vec<String>,
) -> Result<(Option<Variable<'a>>, Variable<'a>)> {
    let asked = file.options.grid.as_deref();
    let chosen = topologies(file).find(|it| asked.is_none_or(|name| name == it.0.name()));
    let Some((topology, faces)) = chosen else {
        let faces = bare_table(file).ok_or_else(|| {
            Cause::Missing
                .error("no variable has the UGRID attribute or role face_node_connectivity")
        })?;
        notes.push(format!("read the UGRID faces {}, which have no topology", faces.label()));
        return Ok((None, faces));
    };
    notes.push(match topologies(file).count() {
        all @ 2.. if asked.is_none() => format!(
            "read the UGRID mesh {}, the first of {all}; --grid chooses another: {}",
            topology.label(),
            listing(topology_names(file).skip(1))
        ),
        _ => format!("read the UGRID mesh {}", topology.label()),
    });
    Ok((Some(topology), file.require(&faces)?))
}

fn centres<'a>(
    file: &'a Dataset,
    topology: Option<Variable>,
    faces: Variable,
    nodes: Source,
) -> Option<Source<'a>> {
    let listed = match topology {
        Some(topology) if topology.text("face_coordinates").is_some() => {
            listed(file, topology, "face_coordinates").ok()?
        }
        // Beside another topology, what none of them lists could belong to either.
        _ if topologies(file).count() > 1 => return None,
        _ => unlisted(file, faces, "face"),
    };
    source(&listed, &mut Vec::new()).ok()?.filter(|centres| match (centres, nodes) {
        (Source::Planar(own), Source::Planar(axes)) => {
            own.map(length_unit) == axes.map(length_unit)
        }
        _ => true,
    })
}

/// The variables that an attribute of the topology names.
fn listed<'a>(file: &'a Dataset, topology: Variable, attribute: &str) -> Result<Vec<Variable<'a>>> {
    let names = topology.text(attribute).unwrap_or_default();
    let names = names.split([' ', ',', '\t', '\n']).filter(|name| !name.is_empty()).take(8);
    names.map(|name| file.require(name)).collect()
}

/// The coordinates of each `node` or `face`: by uxarray's names, or else the one longitude and
/// the one latitude that run along the table of faces, for a face, or do not, for a node.
fn unlisted<'a>(file: &'a Dataset, faces: Variable, location: &str) -> Vec<Variable<'a>> {
    let named = |prefix: &str, axes: &[&str]| -> Option<Vec<_>> {
        axes.iter().map(|axis| file.get(&format!("{prefix}{location}_{axis}"))).collect()
    };
    let declared = |axis| {
        let fits = |it: &Variable| match it.dimension_names()[..] {
            [along] => faces.dimension_names().contains(&along) == (location == "face"),
            _ => false,
        };
        let mut found = file.variables().filter(|&it| declared_axis(it) == Some(axis)).filter(fits);
        found.next().filter(|_| found.next().is_none())
    };
    named("", &["lon", "lat"])
        .or_else(|| named("Mesh2_", &["x", "y"]))
        .or_else(|| Some(vec![declared(Axis::Longitude)?, declared(Axis::Latitude)?]))
        .or_else(|| named("", &["x", "y", "z"]))
        .or_else(|| named("", &["x", "y"]))
        .unwrap_or_default()
}

/// Whether two names differ just as `lon` and `lat` do.
fn is_renamed(lon: Variable, lat: Variable) -> bool {
    let [lon, lat] = [lon, lat].map(|it| it.name().to_ascii_lowercase());
    lon != lat && ["lon", "long"].iter().any(|form| lon.replace(form, "lat") == lat)
}

/// UGRID fixes no order for coordinates, so their attributes decide.
fn source<'a>(listed: &[Variable<'a>], notes: &mut Vec<String>) -> Result<Option<Source<'a>>> {
    if let Some([x, y]) = plane::axes(listed)? {
        notes.push(format!("took {} and {} for x and y in a plane", x.label(), y.label()));
        return Ok(Some(Source::Planar([x, y])));
    }
    let along = |axis| {
        let declared = listed.iter().copied().find(|&it| declared_axis(it) == Some(axis));
        // What two names suggest, as `lat_grid_x` and `lat_grid_y` do, says nothing.
        let mut likely = listed.iter().copied().filter(|&it| likely_axis(it) == Some(axis));
        declared.or_else(|| likely.next().filter(|_| likely.next().is_none()))
    };
    let angles = match (along(Axis::Longitude), along(Axis::Latitude), listed) {
        (Some(lon), Some(lat), _) => [lon, lat],
        (Some(lon), None, &[one, other]) => {
            [lon, if lon.name() == one.name() { other } else { one }]
        }
        (None, Some(lat), &[one, other]) => {
            [if lat.name() == one.name() { other } else { one }, lat]
        }
        (None, None, &[one, other]) if is_renamed(other, one) => [other, one],
        (None, None, &[x, y]) => {
            notes.push(format!("took {} for longitude and {} for latitude", x.label(), y.label()));
            [x, y]
        }
        (None, None, &[x, y, _]) if x.text("units").is_some_and(|unit| unit.contains("deg")) => {
            [x, y]
        }
        (None, None, &[x, y, z]) => return Ok(Some(Source::Cartesian([x, y, z]))),
        _ => return Ok(None),
    };
    Ok(Some(Source::Angles(angles, None)))
}
