"""The diagram of given circles."""

from __future__ import annotations

import json
import os
from typing import Any, Literal

from numpy.typing import ArrayLike

from . import _native, _sources
from ._arrays import Floats, Indices, Parts, Points
from ._calls import typed
from ._mesh import Mesh, as_vectors
from ._sources import SitesLike, Source


class Diagram(Mesh):
    """A `Mesh` that `build` made. Its cells are anticlockwise, and in the order of their circles.

    Through `__geo_interface__` it is a collection of polygons for a flat map, as GeoPandas and Shapely take them.
    """

    areas: Floats
    """The area of each cell on the unit sphere."""
    circle_of_cell: Indices
    """The number of each cell's circle. Duplicates and hidden circles have no cell."""
    duplicates: list[list[int]]
    """Each circle that repeats an earlier one, with the first of its kind."""
    hidden: list[int]
    """The circles that others hide."""
    moved: float | None
    """For an exact diagram of floats, a bound in radians on how far a site moved to make the corners rational."""

    _given: Source
    _radii: Floats | None
    _properties: str

    @property
    def sites(self) -> Floats:
        """The centre of each cell's circle, as x, y, z."""
        assert isinstance(self._given.data, Points)
        return as_vectors(self._given.data)[self.circle_of_cell]

    @property
    def radii(self) -> Floats | None:
        """The radius of each cell's circle in radians, if radii were given."""
        return None if self._radii is None else self._radii[self.circle_of_cell]

    def _circles(self, radii: object) -> tuple[Points, object, str]:
        assert isinstance(self._given.data, Points)
        if radii is None:
            return self._given.data, self._given.radii, self._given.radius_unit
        return self._given.data, radii, "rad"

    def write(
        self,
        path: str | os.PathLike[str],
        *,
        map: Literal["planar", "d3"] | None = None,
        map_error: float | str | None = None,
    ) -> None:
        """Save it as `laguerre build -o` does: as `.json`, `.geojson`, `.nc`, `.vtu`, `.off` or `.obj`.

        Args:
            path: The file. It appears whole or not at all.
            map: For GeoJSON: "planar" for a GIS, or "d3" for d3-geo.
            map_error: How far the straight lines of a planar map may be from the arcs.
        """
        self._written(os.fsdecode(path), map, typed(map_error, "map_error"))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        collection: dict[str, Any] = json.loads(self._written(None, "planar", None))
        return collection

    def _written(self, path: str | None, map: str | None, error: str | None) -> bytes:
        return _native.write(self._given, self._properties, self.exact, path, map, error)


def build(
    sites: SitesLike,
    radii: ArrayLike | None = None,
    *,
    exact: bool = False,
    center: ArrayLike | None = None,
    radius_column: str | None = None,
) -> Diagram:
    """Build the Laguerre diagram of circles; with equal radii, the Voronoi diagram of their centres.

    Two sites, three, sites on one circle and sites an ulp apart all have their diagram.

    Args:
        sites: Rows x, y, z, or longitude and latitude in degrees; or a path, a `DataFrame`, or points with
            `__geo_interface__`.
        radii: The radius of each circle in radians, from 0 up to a right angle.
        exact: Give exact directions, in place of the correctly rounded unit vectors of the true corners.
        center: The sphere's centre, if it is not the origin. The diagram lies on the unit sphere all the same.
        radius_column: The column or property of `sites` that holds the radii.

    >>> diagram = build([[0, 0, 1], [0, 0, -1]], radii=[0.5, 0.1])
    >>> diagram
    <Diagram: 2 cells, 4 vertices, floats>
    """
    source = _sources.of_sites(sites, radii, center, radius_column)
    (points, radians, own, properties, warnings), built = _native.build(source, bool(exact))
    _sources.warn(warnings)
    diagram = Diagram.__new__(Diagram)
    parts, diagram.areas, diagram.circle_of_cell, diagram.duplicates, diagram.hidden, diagram.moved = built
    diagram._parts, diagram._properties = Parts.of_native(parts), properties
    diagram._given, diagram._radii = Source(Points(*points)), radians
    if own is not None:
        diagram._given = diagram._given._replace(radii=own[0], radius_unit=own[1])
    return diagram
