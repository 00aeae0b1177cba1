"""Tells apart the things that are meshes or circles, and hands each to the reader that suits it."""

from __future__ import annotations

import csv
import io
import json
import os
import warnings
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from . import _arrays, _geometry, _grids, _native, _xarray
from ._arrays import Floats, Parts, Points
from ._errors import InputError, InputWarning, with_keywords
from ._mesh import Mesh, parts_of

MeshLike = Any
"""A path, the bytes of a file, a pair `(vertices, cells)`, a `Mesh`, a dict with the keys of the JSON format, a
`SphericalVoronoi`, an xarray `Dataset`, a grid or data set of uxarray or xugrid, or anything with
`__geo_interface__`."""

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
        return Source(_of_spherical_voronoi(mesh), center=_point(_center_of(mesh, center)))
    data = mesh._parts if isinstance(mesh, Mesh) else _stored(mesh)
    if data is None and isinstance(mesh, (tuple, list)) and len(mesh) == 2:
        data = parts_of(*mesh)
    if data is None:
        raise InputError(
            f"expected a mesh, found {type(mesh).__name__}: give a path, a pair (vertices, cells), a SphericalVoronoi, "
            "a Dataset, a Grid, or something with __geo_interface__"
        )
    if _geometry.is_unreferenced(mesh):
        warnings.warn(_geometry.UNREFERENCED, InputWarning, stacklevel=3)
    return Source(data, center=_point(center))


def of_sites(sites: SitesLike, radii: object = None, center: object = None, radius_column: object = None) -> Source:
    """The `radii` take the place of any that come with the sites."""
    data: object
    unit = "rad"
    if _is_spherical_voronoi(sites):
        center = _center_of(sites, center)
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
    elif hasattr(type(sites), "iter_rows") and not all(name.startswith("column_") for name in sites.columns):
        data = _table_of_polars(sites)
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
    return None if center is None else [float(value) for value in _arrays.centre(center)]


def _stored(value: Any) -> object:
    """What the readers of files take, if the value is a file or stands for one."""
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (bytes, bytearray)):
        return bytes(value)
    if isinstance(value, Mapping) and not _xarray.is_dataset(value):
        return _json(dict(value))
    value = _grids.as_dataset(value)
    if _xarray.is_dataset(value):
        return _xarray.describe(value)
    interface = _geometry.interface(value)
    return None if interface is None else _json(interface)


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
    return str(widened.to_csv(index=named, quoting=csv.QUOTE_NONNUMERIC)).encode(errors="replace")


def _table_of_polars(frame: Any) -> bytes:
    """As an array it would lose its names, and latitude might be taken for longitude."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows([frame.columns, *frame.iter_rows()])
    return text.getvalue().encode(errors="replace")


def _center_of(voronoi: Any, given: object) -> object:
    return _arrays.centre(voronoi.center, broadcast=True) if given is None else given


def _is_spherical_voronoi(value: object) -> bool:
    return hasattr(type(value), "sort_vertices_of_regions") and hasattr(value, "points")


def _sorted_by_scipy(voronoi: Any, parts: Parts) -> Parts:
    """SciPy lists each region's vertices by number until it is told to sort them. That is done to a copy."""
    bases = [base for base in type(voronoi).__mro__ if base.__module__.startswith("scipy.")]
    simplices = getattr(voronoi, "_simplices", None) if bases else None
    falls = np.flatnonzero(np.diff(parts.corners) <= 0) + 1
    if simplices is None or not np.isin(falls, parts.starts).all():
        return parts
    # SciPy's sort trusts the regions to be those of its own triangles.
    owners = np.repeat(np.arange(len(parts.starts) - 1), np.diff(parts.starts))
    in_range = parts.corners.size == simplices.size and ((0 <= parts.corners) & (parts.corners < len(simplices))).all()
    if not in_range or not (simplices[parts.corners].T == owners).any(0).all():
        return parts
    # A subclass may have changed the method, or how its objects are copied, so SciPy's own gets a stand-in.
    stand_in = SimpleNamespace(_dim=3, _simplices=simplices, regions=_native.lists(parts.starts, parts.corners))
    getattr(bases[0], "sort_vertices_of_regions")(stand_in)
    return parts_of(voronoi.vertices, stand_in.regions)


def _of_spherical_voronoi(voronoi: Any) -> Parts:
    sites = _arrays.float_rows(voronoi.points, "points", (3,))
    parts = _sorted_by_scipy(voronoi, parts_of(voronoi.vertices, voronoi.regions))
    if getattr(voronoi, "radii", None) is not None:
        starts = np.unique(parts.starts)
        notes = ["left out the empty regions, and numbered the others"] if len(starts) < len(parts.starts) else []
        return parts._replace(starts=starts, notes=notes)
    return parts._replace(centres=Points("xyz", sites))
