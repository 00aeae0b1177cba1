"""Tells apart the things that are meshes or circles, and hands each to the reader that suits it."""

from __future__ import annotations

import copy
import json
import os
import warnings
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from . import _arrays, _native, _xarray
from ._arrays import Floats, Parts, Points
from ._errors import InputError, InputWarning, with_keywords
from ._mesh import Mesh, parts_of

MeshLike = Any
"""A path, the bytes of a file, a pair `(vertices, cells)`, a `Mesh`, a dict with the keys of the JSON format, a
`SphericalVoronoi`, an xarray `Dataset`, a uxarray `Grid`, or anything with `__geo_interface__`."""

SitesLike = Any
"""Rows x, y, z, or longitude and latitude in degrees, or exact planes a, b, c, d; a path; a `DataFrame`; points with
`__geo_interface__`; or a mesh that stores its centres."""


class Source(NamedTuple):
    """Something to read. `data` is a path, bytes, `Parts`, `Points` or `Variables`."""

    data: object
    format: str | None = None
    grid: str | None = None
    center: list[float] | None = None
    radii: Floats | None = None
    radius_column: str | None = None
    radius_unit: str = "rad"


def read(mesh: MeshLike, *, format: str | None = None, grid: str | None = None, center: object = None) -> Mesh:
    """Read anything that is a mesh into a `Mesh`. Whether its cells tile the sphere is not yet asked.

    Args:
        mesh: A path, or any other of the things that `check` takes.
        format: The format of a file, if its content is not to decide.
        grid: Which mesh, of a file that holds several.
        center: The sphere's centre, if it is not the origin.

    >>> read(b"v 1 0 0\\nv 0 1 0\\nv 0 0 1\\nf 1 2 3\\n").cells
    [[0, 1, 2]]
    """
    source = of_mesh(mesh, center)._replace(format=_name(format, "format"), grid=_name(grid, "grid"))
    return Mesh._of(Parts.of_native(_native.read(source)))


def of_mesh(mesh: MeshLike, center: object = None) -> Source:
    if _is_spherical_voronoi(mesh):
        return Source(_of_spherical_voronoi(mesh), center=_point(mesh.center if center is None else center))
    data = mesh._parts if isinstance(mesh, Mesh) else _stored(mesh)
    if data is None and isinstance(mesh, (tuple, list)) and len(mesh) == 2:
        data = parts_of(*mesh)
    if data is None:
        raise InputError(
            f"expected a mesh, found {type(mesh).__name__}: give a path, a pair (vertices, cells), a SphericalVoronoi, "
            "a Dataset, a Grid, or something with __geo_interface__"
        )
    return Source(data, center=_point(center))


def of_sites(sites: SitesLike, radii: object = None, center: object = None, radius_column: object = None) -> Source:
    """The `radii` take the place of any that come with the sites."""
    data: object
    unit = "rad"
    if _is_spherical_voronoi(sites):
        center = sites.center if center is None else center
        data, radii = (
            _arrays.sites(sites.points, equal=False),
            getattr(sites, "radii", None) if radii is None else radii,
        )
    elif isinstance(sites, Mesh):
        data, radii, unit = sites._circles(radii)
    elif (data := _stored(sites)) is not None:
        pass
    elif hasattr(sites, "to_csv") and any(isinstance(name, str) for name in getattr(sites, "columns", ())):
        data = _table(sites)
    else:
        data = _arrays.sites(sites, equal=radii is None and center is None)
    given = None if radii is None else _arrays.vector(radii, "radii", None)
    column = _name(radius_column, "radius_column") if given is None or isinstance(data, Points) else "none"
    return Source(data, center=_point(center), radii=given, radius_column=column, radius_unit=unit)


def warn(messages: list[str]) -> None:
    """Passes on a reader's warnings, as if from the user's own line."""
    for message in messages:
        warnings.warn(with_keywords(message), InputWarning, stacklevel=3)


def _name(value: object, name: str) -> str | None:
    if value is None or isinstance(value, str):
        return value
    raise InputError(f"{name}: expected a name, found {type(value).__name__}")


def _point(center: object) -> list[float] | None:
    return None if center is None else [float(value) for value in _arrays.vector(center, "center", 3)]


def _stored(value: Any) -> object:
    """What the readers of files take, if the value is a file or stands for one."""
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (bytes, bytearray)):
        return bytes(value)
    if isinstance(value, Mapping) and not _xarray.is_dataset(value):
        return _json(dict(value))
    # Attributes are looked up on the type, since a Dataset has one for each of its variables.
    if hasattr(type(value), "uxgrid") and value.uxgrid is not None:
        value = value.uxgrid
    if hasattr(type(value), "face_node_connectivity") and hasattr(type(value), "to_xarray"):
        value = value.to_xarray()
    if _xarray.is_dataset(value):
        return _xarray.describe(value)
    return _geojson(value)


def _geojson(value: Any) -> bytes | None:
    interface = getattr(value, "__geo_interface__", None)
    if interface is None and (isinstance(value, (list, tuple)) or getattr(value, "ndim", None) == 1) and len(value):
        if all(hasattr(item, "__geo_interface__") for item in value):
            interface = {"type": "GeometryCollection", "geometries": [item.__geo_interface__ for item in value]}
    if interface is None:
        return None
    crs = getattr(value, "crs", None)
    if not getattr(crs, "is_geographic", True):
        raise InputError(
            "the coordinates are projected, and would be read as degrees: convert them with to_crs(4326)",
            "not-on-sphere",
        )
    return _json(interface)


def _json(document: object) -> bytes:
    def plain(value: Any) -> object:
        if isinstance(value, (Fraction, Decimal)):
            return str(value)
        return value.tolist() if isinstance(value, (np.ndarray, np.generic)) else str(value)

    try:
        return json.dumps(document, default=plain, skipkeys=True).encode()
    except (ValueError, RecursionError) as error:
        raise InputError(f"the object cannot be written as JSON: {error}") from None


def _table(frame: Any) -> bytes:
    """Single precision is widened first, since its shortest decimal is another number."""
    widened = frame.astype({name: "float64" for name, dtype in frame.dtypes.items() if dtype == "float32"})
    named = any(name is not None for name in frame.index.names)
    return str(widened.to_csv(index=named, quoting=2)).encode(errors="replace")


def _is_spherical_voronoi(value: object) -> bool:
    return hasattr(type(value), "sort_vertices_of_regions") and hasattr(value, "points")


def _of_spherical_voronoi(voronoi: Any) -> Parts:
    """SciPy lists each region's vertices by number until it is told to sort them. That is done to a copy."""
    parts = parts_of(voronoi.vertices, voronoi.regions)
    falls = np.flatnonzero(np.diff(parts.corners) < 0) + 1
    if np.isin(falls, parts.starts).all() and type(voronoi).__module__.startswith("scipy"):
        simplices = voronoi._simplices
        # SciPy's sort trusts the regions to be those of its own triangles.
        owners = np.repeat(np.arange(len(parts.starts) - 1), np.diff(parts.starts))
        in_range = parts.corners.size == simplices.size and (0 <= parts.corners).all()
        if in_range and (parts.corners < len(simplices)).all() and (simplices[parts.corners].T == owners).any(0).all():
            voronoi = copy.copy(voronoi)
            voronoi.regions = _native.lists(parts.starts, parts.corners)
            voronoi.sort_vertices_of_regions()
            parts = parts_of(voronoi.vertices, voronoi.regions)
    if getattr(voronoi, "radii", None) is not None:
        starts = np.unique(parts.starts)
        notes = ["left out the empty regions, and numbered the others"] if len(starts) < len(parts.starts) else []
        return parts._replace(starts=starts, notes=notes)
    sites = _arrays.float_rows(voronoi.points, "points", (3,))
    return parts._replace(centres=Points("xyz", sites))
