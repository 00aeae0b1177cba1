"""Seeded meshes whose answers are proved."""

from __future__ import annotations

import builtins
import json
import operator
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._arrays import Floats, Parts, Points
from ._calls import typed
from ._errors import InputError
from ._mesh import Mesh, as_vectors


@dataclass(frozen=True, eq=False)
class Instance:
    """A mesh and its proved answer."""

    kind: str
    seed: int
    mesh: Mesh
    verdict: str
    within: float | None
    """For floats, the radius at which the verdict holds."""
    sites: Floats | None = field(repr=False)
    """The centres that it was built from, as x, y, z, if its kind has circles."""
    radii: Floats | None = field(repr=False)
    planes: list[list[int]] | None = field(repr=False)
    """The circles as exact planes, where the sites and radii only round them. `audit` takes these as its sites."""
    label: dict[str, Any] = field(repr=False)
    """The report, as `laguerre check --json` prints it."""
    certificate: str = field(repr=False)
    """The proof of the verdict, which the checker has accepted."""


def generate(
    kind: str = "voronoi",
    cells: int | None = None,
    seed: int = 0,
    *,
    float: bool = False,
    size: builtins.float | str | None = None,
    partial: bool = False,
) -> Instance:
    """Make a mesh whose answer is proved. The same arguments always give the same one.

    Args:
        kind: A kind of `laguerre generate`, such as "voronoi", "laguerre", "near-miss", "cluster" or "grid".
        cells: The number of cells: by default 20, where the kind allows.
        seed: The seed.
        float: Give the vertices as floats.
        size: How far a near miss moves its vertex, or how far apart the sites of a cluster are.
        partial: Leave some of the cells out, and label what remains as a part.

    >>> generate("near-miss", 12, seed=7, size=1e-40).verdict
    'not-laguerre'
    """
    count, seed = None if cells is None else whole(cells, "cells"), whole(seed, "seed")
    recipe = str(kind), count, seed, bool(float), typed(size, "size"), bool(partial)
    parts, circles, report, certificate = _native.generate(recipe)
    points, radii = (Points(*circles[0]), circles[1]) if circles else (None, None)
    label = json.loads(report)
    return Instance(
        kind=kind,
        seed=seed,
        mesh=Mesh._of(Parts.of_native(parts)),
        verdict=label["verdict"],
        within=label["within"],
        sites=None if points is None else as_vectors(points).copy(),
        radii=radii,
        planes=points.values if points and points.kind == "planes" else None,
        label=label,
        certificate=certificate,
    )


def whole(value: Any, name: str) -> int:
    """A whole number that 64 bits hold."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{name}: expected a whole number, found {type(value).__name__}") from None
    if not 0 <= number < 2**64:
        raise InputError(f"{name}: expected a number from 0 up to 2**64", "unreadable" if number < 0 else "too-large")
    return number
