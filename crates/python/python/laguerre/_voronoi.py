"""A stand-in for SciPy's `SphericalVoronoi`."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Floats, Indices, Parts, Points
from ._errors import InputError
from ._sources import Source

_USUAL_THRESHOLD = 1e-6


class DimensionError(InputError, TypeError):
    """The points are not in three dimensions. SciPy's methods raise a `TypeError` for that."""


class SphericalVoronoi:
    """The Voronoi diagram of points on a sphere, with the interface of `scipy.spatial.SphericalVoronoi`.

    The regions are those of the true diagram, and on the unit sphere each vertex is the nearest doubles to a true
    corner. Two points, three, and points on one circle have their diagram too.

    Args:
        points: Rows x, y, z on the sphere.
        radius: The sphere's radius.
        center: Its centre, by default the origin.
        threshold: As a share of the radius, how near two points may not be, and how far one may not be off the
            sphere. With 0, only equal points are duplicates, and the default holds for the sphere.
        radii: The angular radius of a circle at each point, in radians, for a Laguerre (power) diagram. A circle that
            others hide has an empty region.

    Attributes:
        vertices: Rows x, y, z on the sphere. Regions that meet at one corner share one vertex, however many they are.
        regions: The vertex numbers of each point's region, sorted anticlockwise from the start.

    Raises:
        ValueError: Points are duplicates, or are off the sphere.

    >>> voronoi = SphericalVoronoi([[0, 0, 1], [0, 0, -1], [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]])
    >>> voronoi.vertices.shape, round(float(voronoi.calculate_areas()[0]), 6)
    ((8, 3), 2.094395)
    """

    def __init__(
        self,
        points: ArrayLike,
        radius: float = 1,
        center: ArrayLike | None = None,
        threshold: float = _USUAL_THRESHOLD,
        radii: ArrayLike | None = None,
    ) -> None:
        if radius is None:
            raise InputError("`radius` is `None`. Give the radius of the sphere as a number, such as `radius=1`.")
        self.radius: float = float(radius)
        self.points: Floats = _three_dimensional(points)
        self.center: Floats = np.zeros(3) if center is None else _arrays.centre(center, broadcast=True).copy()
        self.radii: Floats | None = None if radii is None else _arrays.vector(radii, "radii", len(self.points)).copy()
        self._dim = 3
        offsets = self.points - self.center if self.center.any() else self.points
        _check(offsets, self.radius, float(threshold))

        source = Source(Points("xyz", offsets), radii=self.radii)
        parts, areas, owners, duplicates, _, _ = _native.voronoi(source)
        if duplicates:
            raise _duplicates(*duplicates[0])
        built = Parts.of_native(parts)
        self.vertices: Floats = built.points.values
        if self.radius != 1 or self.center.any():
            self.vertices = self.radius * self.vertices + self.center
        self._starts, self._corners, self._areas = built.starts, built.corners, areas
        if len(owners) < len(offsets):
            self._starts, self._areas = np.zeros(len(offsets) + 1, np.int64), np.zeros(len(offsets))
            self._starts[owners + 1], self._areas[owners] = np.diff(built.starts), areas
            self._starts = self._starts.cumsum()

    @cached_property
    def regions(self) -> list[list[int]]:
        return _native.lists(self._starts, self._corners)

    @cached_property
    def _simplices(self) -> Indices:
        """Three points whose regions meet at each vertex, or two and a repeat, as SciPy has under this name."""
        owners = np.repeat(np.arange(len(self.points)), np.diff(self._starts))
        owners = owners[np.argsort(self._corners, kind="stable")]
        degrees = np.bincount(self._corners, minlength=len(self.vertices))
        firsts = degrees.cumsum() - degrees
        return np.asarray(owners[firsts[:, None] + np.minimum(np.arange(3), degrees[:, None] - 1)])

    def sort_vertices_of_regions(self) -> None:
        """Put each region's vertices in order round it. They start so, and this only undoes a later change."""
        if "regions" in self.__dict__:
            for region, ordered in zip(self.regions, _native.lists(self._starts, self._corners), strict=False):
                if region != ordered and sorted(region) == sorted(ordered):
                    region[:] = ordered

    def calculate_areas(self) -> Floats:
        """The area of each region, from corners that have not been rounded."""
        return np.asarray(self._areas * self.radius**2)

    def __repr__(self) -> str:
        weighted = "" if self.radii is None else " with radii"
        return f"<SphericalVoronoi: {len(self.points)} points{weighted}, {len(self.vertices)} vertices>"


def _three_dimensional(points: object) -> Floats:
    table = _arrays.float_rows(points, "points", (3,), any_width=True).copy()
    if not np.isfinite(table).all():
        raise InputError(f"points: row {np.isfinite(table).all(axis=1).argmin()} is not finite", "not-on-sphere")
    width = table.shape[1]
    if len(table) < 2 or width != 3 and np.linalg.matrix_rank(table - table[0]) < width:
        raise InputError(f"Rank of input points must be at least {1 if width == 3 else width}")
    if width != 3:
        raise DimensionError(f"Only supported for three-dimensional point sets, and these have {width} dimensions")
    return table


def _check(offsets: Floats, radius: float, threshold: float) -> None:
    if not threshold >= 0:
        raise InputError(f"threshold: expected a number from 0 up, found {threshold}")
    misses = np.abs(np.sqrt(np.einsum("ij,ij->i", offsets, offsets)) - radius)
    worst = int(misses.argmax())
    if not misses[worst] < (threshold or _USUAL_THRESHOLD) * radius:
        message = f"Radius inconsistent with generators. Point {worst} is {misses[worst]:.3g} off the sphere."
        raise InputError(message, "not-on-sphere")
    if (pair := _near_pair(offsets, min(threshold, 3.0) * radius)) is not None:
        raise _duplicates(*pair)


def _duplicates(one: int, other: int) -> InputError:
    return InputError(f"Duplicate generators present. Points {min(one, other)} and {max(one, other)} are too near.")


def _near_pair(points: Floats, reach: float) -> tuple[int, int] | None:
    """Two points within `reach` of each other. They are as near along any axis, so a sweep finds them."""
    # No grid or great circle that people choose is square to this axis.
    heights = np.einsum("ij,j->i", points, np.sqrt([0.2, 0.3, 0.5]))
    # One sort of whole numbers, with each point's own in the low bits, is much quicker than `argsort`.
    shift = len(points).bit_length()
    unit = max(float(np.abs(points).max()), reach) * 2.0 ** max(shift - 61, -48)
    keys = np.sort((heights / unit).astype(np.int64) << shift | np.arange(len(points)))
    order, levels, span = keys & (1 << shift) - 1, keys >> shift, int(reach / unit) + 3
    lows, step = np.arange(len(order) - 1), 1
    while len(lows := lows[levels[lows + step] - levels[lows] <= span]):
        gaps = points.take(order[lows + step], axis=0) - points.take(order[lows], axis=0)
        near = np.einsum("ij,ij->i", gaps, gaps) <= reach * reach
        if near.any():
            low = lows[near.argmax()]
            return int(order[low]), int(order[low + step])
        step += 1
        lows = lows[lows + step < len(order)]
    return None
