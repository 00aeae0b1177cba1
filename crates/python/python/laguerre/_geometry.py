"""The geometry of Shapely, GeoPandas and the like, which GeoJSON takes for longitudes and latitudes in degrees."""

from __future__ import annotations

import math
from typing import Any

from ._errors import InputError

UNREFERENCED = (
    "the polygons have no coordinate system, and are read as longitudes and latitudes in degrees, with great circles "
    "for edges; say so with geopandas.GeoSeries(polygons, crs=4326), or give a planar mesh as (vertices, cells)"
)


def interface(value: Any) -> object:
    """The GeoJSON object of a value, or of a sequence of them. None if there is none."""
    whole = getattr(value, "__geo_interface__", None)
    parts = _parts(value) if whole is None else []
    if whole is None and not parts:
        return None
    for item in (value, *parts):
        check_degrees(getattr(item, "crs", None))
    if whole is not None:
        return whole
    return {"type": "GeometryCollection", "geometries": [part.__geo_interface__ for part in parts]}


def is_unreferenced(value: Any) -> bool:
    """Whether it is geometry that could as well lie in a plane: Shapely's, or GeoPandas' with no `crs`."""
    items = [value] if hasattr(type(value), "geom_type") else _parts(value)
    return getattr(value, "crs", None) is None and any(
        hasattr(type(item), "geom_type") and getattr(item, "crs", None) is None for item in items
    )


def check_degrees(crs: Any) -> None:
    """Refuses a coordinate system of pyproj, Fiona or Rasterio, unless it has angles in degrees."""
    advice = "and would be read as degrees: convert them with to_crs(4326)"
    if not getattr(crs, "is_geographic", True):
        raise InputError(f"the coordinates are projected, {advice}", "not-on-sphere")
    units = [(axis.unit_name, axis.unit_conversion_factor) for axis in getattr(crs, "axis_info", [])[:2]]
    for name, radians in units or [getattr(crs, "units_factor", ("degree", math.radians(1)))]:
        if not math.isclose(radians, math.radians(1)):
            raise InputError(f"the unit of the coordinates is the {name}, {advice}", "not-on-sphere")


def _parts(value: Any) -> list[Any]:
    """The items of a sequence, if each has a GeoJSON object."""
    is_sequence = isinstance(value, (list, tuple)) or getattr(value, "ndim", None) == 1
    return list(value) if is_sequence and all(hasattr(item, "__geo_interface__") for item in value) else []
