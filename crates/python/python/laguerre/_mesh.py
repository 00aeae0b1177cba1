"""A mesh in memory."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native
from ._arrays import Floats, Indices, Parts, Points
from ._errors import InputError


class Mesh:
    """Cells over vertices. It unpacks as the pair `(vertices, cells)`, and pickles.

    Such a pair is a mesh already; this class is for what a pair cannot say.

    Args:
        vertices: Rows x, y, z on a sphere of any radius, or x, y in a plane. They are exact if all are `int` or
            `Fraction`.
        cells: The vertex numbers of each cell: ragged lists, or a table whose rows end in negative, NaN or masked
            padding.
        lonlat: The vertices, and the sites, are longitude and latitude in degrees.
        ordered: Each cell lists its vertices in order round it. If not, the cells must be convex.
        sites: The centre that goes with each cell, which `Report.stored_sites` judges.

    >>> corners = [[0, 90], [0, -20], [120, -20], [240, -20]]
    >>> Mesh(corners, [[0, 1, 2], [0, 2, 3], [0, 3, 1], [1, 3, 2]], lonlat=True)
    <Mesh: 4 cells, 4 vertices, floats>
    """

    _parts: Parts

    def __init__(
        self,
        vertices: ArrayLike | Iterable[Iterable[Any]],
        cells: ArrayLike | Iterable[Iterable[int]],
        *,
        lonlat: bool = False,
        ordered: bool = True,
        sites: ArrayLike | None = None,
    ) -> None:
        parts = parts_of(vertices, cells, lonlat=lonlat, sites=sites)
        points, centres = copy.deepcopy((parts.points, parts.centres))
        self._parts = parts._replace(points=points, centres=centres, ordered=bool(ordered))

    @staticmethod
    def _of(parts: Parts) -> Mesh:
        mesh = Mesh.__new__(Mesh)
        mesh._parts = parts
        return mesh

    @property
    def exact(self) -> bool:
        """Whether the vertices are exact."""
        return self._parts.points.kind.endswith("rays")

    @property
    def planar(self) -> bool:
        """Whether the vertices lie in a plane."""
        return self._parts.points.kind.startswith("planar")

    @property
    def vertices(self) -> NDArray[Any]:
        """Rows x, y, z from the sphere's centre, or x, y in a plane.

        An exact mesh has objects: `int` directions, or `Fraction` points of the plane.
        """
        kind, values = self._parts.points
        if kind == "planar rays":
            return np.array([[Fraction(x, w), Fraction(y, w)] for x, y, w in values], dtype=object)
        if kind == "rays":
            return np.array(values, dtype=object)
        return as_vectors(self._parts.points)

    @property
    def lonlat(self) -> Floats:
        """The longitude and latitude of each vertex, in degrees."""
        if self.planar:
            raise InputError("a planar mesh has no longitudes and latitudes")
        return _native.convert(self._parts.points, True)

    @property
    def cells(self) -> list[list[int]]:
        """The vertex numbers of each cell. The lists are made anew each time."""
        return _native.lists(self._parts.starts, self._parts.corners)

    def padded_cells(self, fill: int = -1) -> Indices:
        """The cells as a table, with `fill` at the end of the shorter rows."""
        widths = np.diff(self._parts.starts)
        table = np.full((len(widths), widths.max(initial=0)), fill, np.int64)
        table[np.arange(table.shape[1]) < widths[:, None]] = self._parts.corners
        return table

    @property
    def sites(self) -> Floats | None:
        """The centre that goes with each cell, in the form of `vertices`, if the mesh has them."""
        centres = self._parts.centres
        return None if centres is None else as_vectors(centres)

    @property
    def notes(self) -> list[str]:
        """What the reader did or inferred."""
        return list(self._parts.notes)

    def _circles(self, radii: object) -> tuple[Points, object, str]:
        """The centres, the radii and their unit that the mesh stands for, where it is given as circles."""
        if self._parts.centres is None or self.planar:
            raise InputError("expected circles, but the mesh stores no centres on a sphere")
        return self._parts.centres, radii, "rad"

    def __iter__(self) -> Iterator[Any]:
        return iter((self.vertices, self.cells))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mesh):
            return NotImplemented
        ours, theirs = self._parts, other._parts
        return (
            (ours.points.kind, ours.ordered) == (theirs.points.kind, theirs.ordered)
            and np.array_equal(ours.starts, theirs.starts)
            and np.array_equal(ours.corners, theirs.corners)
            and (
                ours.points.values == theirs.points.values
                if self.exact
                else np.array_equal(ours.points.values, theirs.points.values, equal_nan=True)
            )
        )

    def __repr__(self) -> str:
        parts, numbers = self._parts, ("exact" if self.exact else "floats") + (", planar" if self.planar else "")
        return f"<{type(self).__name__}: {len(parts.starts) - 1} cells, {len(parts.points.values)} vertices, {numbers}>"


def parts_of(vertices: object, cells: object, *, lonlat: bool = False, sites: object = None) -> Parts:
    """The parts of a mesh, which may share memory with the arguments."""
    points = Points("degrees", _arrays.float_rows(vertices, "vertices", (2,))) if lonlat else _arrays.vertices(vertices)
    starts, corners = _arrays.cells(cells, len(points.values))
    if sites is None:
        return Parts(points, starts, corners)
    if points.kind.endswith("rays"):
        raise InputError("sites: an exact mesh keeps no centres; hold it against them with `audit`")
    centres = _arrays.float_rows(sites, "sites", (points.values.shape[1],))
    if len(centres) != len(starts) - 1:
        raise InputError(f"sites: there are {len(centres)} for {len(starts) - 1} cells")
    return Parts(points, starts, corners, centres=Points(points.kind, centres))


def as_vectors(points: Points) -> Floats:
    """Points as rows x, y, z, or x, y in a plane."""
    if points.kind not in ("xyz", "planar"):
        return _native.convert(points, False)
    view: Floats = points.values.view()
    view.flags.writeable = False
    return view
