"""Helpers for testing your own Voronoi code. The strategies need Hypothesis: `pip install laguerre[testing]`.

>>> import laguerre
>>> from hypothesis import given, settings
>>> @settings(max_examples=5, deadline=None)
... @given(sites())
... def test_my_builder(points):
...     assert_voronoi(points, laguerre.SphericalVoronoi(points, threshold=0))
>>> test_my_builder()
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, Points
from ._calls import audit
from ._errors import InputError
from ._generate import Instance, generate
from ._mesh import as_vectors
from ._sources import MeshLike, SitesLike

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["SITE_KINDS", "assert_voronoi", "circles", "instances", "sites"]

SITE_KINDS = ("voronoi", "two", "three", "cocircular", "hemisphere", "cluster", "grid")
"""Random sites, and the kinds that floating-point code gets wrong."""


def assert_voronoi(
    sites: SitesLike,
    mesh: MeshLike,
    radii: ArrayLike | None = None,
    within: float | str | None = None,
    partial: bool = False,
) -> None:
    """Fail unless the checker accepts a proof that the mesh is the diagram of the sites. The arguments are `audit`'s.

    >>> from laguerre import build
    >>> points = [[0, 90], [0, -20], [120, -20], [240, -20], [60, 10]]
    >>> assert_voronoi([*points[:4], [60, 11]], build(points))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: cell ... is off by ...
    """
    __tracebackhide__ = True
    report = audit(sites, mesh, radii, within, partial, verify=True)
    if report.verdict == "matches":
        return
    worst = [cell for cell in report.worst_cells if cell.cell in report.failing_cells]
    if report.verdict == "undecided":
        lead = "the mesh is not proved to be the diagram of the sites"
    elif worst:
        lead = f"cell {worst[0].cell} is off by {worst[0].error:.1e} rad"
    elif report.failing_cells:
        lead = f"cell {report.failing_cells[0]} is wrong"
    else:
        lead = "the mesh is not the diagram of the sites"
    raise AssertionError(f"{lead}\n{report}")


def sites(
    kinds: Iterable[str] = SITE_KINDS, *, min_size: int = 2, max_size: int = 60, lonlat: bool = False
) -> SearchStrategy[Floats]:
    """Distinct sites of these kinds, as unit vectors or in degrees. A failure shrinks towards fewer of them.

    The sites of a cluster are from a metre to ten kilometres apart on the Earth.
    """
    return _circles(kinds, min_size, max_size, lonlat).map(lambda pair: pair[0])


def circles(*, min_size: int = 2, max_size: int = 60, lonlat: bool = False) -> SearchStrategy[tuple[Floats, Floats]]:
    """Sites with unequal radii in radians, for builders of power diagrams."""
    return _circles(["laguerre"], min_size, max_size, lonlat)


def instances(
    kinds: Iterable[str] = ("laguerre", "inscribed", "near-miss", "non-regular"),
    *,
    max_cells: int = 40,
    float: bool = False,
) -> SearchStrategy[Instance]:
    """Meshes with proved verdicts, as `generate` makes them, for programs that recognise diagrams."""

    def made(recipe: tuple[str, int, int]) -> Instance | None:
        try:
            return generate(*recipe, float=float)
        except InputError:
            return None

    proved: SearchStrategy[Any] = _recipes(kinds, 2, max_cells).map(made).filter(lambda it: it is not None)
    return proved


def _strategies() -> Any:
    try:
        from hypothesis import strategies
    except ImportError as error:
        raise ImportError("the strategies need Hypothesis: pip install 'laguerre[testing]'") from error
    return strategies


def _recipes(kinds: Iterable[str], least: int, most: int) -> SearchStrategy[tuple[str, int, int]]:
    st = _strategies()
    ranges = {kind: _native.cell_range(kind) for kind in ([kinds] if isinstance(kinds, str) else kinds)}
    choices = [
        st.tuples(st.just(kind), st.integers(max(least, low), min(most, high)), st.integers(0, 2**32 - 1))
        for kind, (low, high) in ranges.items()
        if max(least, low) <= min(most, high)
    ]
    if not choices:
        raise InputError(f"none of these kinds has from {least} to {most} cells")
    recipes: SearchStrategy[tuple[str, int, int]] = st.one_of(choices)
    return recipes


def _circles(kinds: Iterable[str], least: int, most: int, lonlat: bool) -> SearchStrategy[tuple[Floats, Any]]:
    st = _strategies()

    def made(drawn: tuple[tuple[str, int, int], float]) -> tuple[Floats, Any]:
        (kind, count, seed), power = drawn
        size = repr(10.0**-power) if kind == "cluster" else None
        found, radii = _native.circles((kind, count, seed, True, size, False))
        points = Points(*found)
        return (_native.convert(points, True) if lonlat else np.array(as_vectors(points))), radii

    drawn = st.tuples(_recipes(kinds, least, most), st.floats(2.8, 6.8))
    sized: SearchStrategy[tuple[Floats, Any]] = drawn.map(made).filter(lambda it: least <= len(it[0]) <= most)
    return sized
