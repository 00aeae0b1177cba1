"""What `check`, `audit` and `verify` find."""

from __future__ import annotations

import copy
import json
import os
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Literal, NoReturn

import numpy as np

from . import _native
from ._arrays import Floats
from ._errors import InputError, with_keywords

# A notebook shows a picture of up to this many cells, and a pickle keeps one of up to the second number.
_SHOWN, _KEPT = 20_000, 2_000
# Python needs no flag to say that numbers are exact.
_AS_TYPED = re.compile(r"`laguerre check --as-typed [^`]*`")


@dataclass(frozen=True)
class Distance:
    """Proved bounds in radians, or for a planar mesh in its own unit. `upper` is None if none was found."""

    lower: float
    upper: float | None


@dataclass(frozen=True)
class CellError:
    """How far a cell is from the true one, in radians."""

    cell: int
    error: float


@dataclass(frozen=True)
class Statement:
    """What the checker has proved: the verdict at the radius `within`, by the bound `bound`, and in words."""

    verdict: str
    within: float | None
    bound: float | None
    statement: str
    partial: bool = False
    planar: bool = False


class _Report:
    """The keys of a JSON report as attributes, and the proof behind them, which is fetched when it is asked for."""

    _OPTIONAL: ClassVar[dict[str, Any]]
    _LAZY: ClassVar[tuple[str, ...]] = ("certificate",)

    verdict: str
    cells: int
    within: float | None
    """The radius of the question; None for the exact question."""
    distance: Distance | None
    failing_cells: list[int]
    notes: list[str]
    reason: str | None
    """If it is undecided: why, and what would settle it."""
    uncapped: float | None
    verified: bool | None
    partial: bool

    def __init__(self, proof: _native.Proof) -> None:
        self._proof: _native.Proof | None = proof
        self._text = _AS_TYPED.sub("`check` with vertices that are `int` or `Fraction`", with_keywords(proof.text))
        self._keys: dict[str, Any] = json.loads(proof.report)
        self.__dict__.update(copy.deepcopy(self._OPTIONAL), **json.loads(proof.report))
        self.distance = self._keys["distance"] and Distance(**self._keys["distance"])

    def to_dict(self) -> dict[str, Any]:
        """The report as the command prints it with `--json`."""
        return copy.deepcopy(self._keys)

    @cached_property
    def certificate(self) -> str | None:
        """The proof as JSON text, for `verify`; None if the answer is undecided."""
        return self._live().certificate()

    def draw(self, path: str | os.PathLike[str]) -> None:
        """Write a picture: a map as `.svg`, or a globe to explore as `.html`."""
        self._live().draw(os.fsdecode(path))

    def _live(self) -> _native.Proof:
        if self._proof is None:
            raise InputError("a report that was pickled keeps no mesh: ask again to draw it")
        return self._proof

    @cached_property
    def _picture(self) -> str | None:
        return self._proof.picture() if self._proof and self.cells <= _SHOWN else None

    def _repr_svg_(self) -> str | None:
        return self._picture

    def __getstate__(self) -> dict[str, Any]:
        lazy = {name: getattr(self, name) for name in self._LAZY}
        return {**self.__dict__, **lazy, "_proof": None, "_picture": self._picture if self.cells <= _KEPT else None}

    def __eq__(self, other: object) -> bool:
        return self._keys == other._keys if isinstance(other, _Report) else NotImplemented

    def __bool__(self) -> NoReturn:
        raise TypeError(f"{type(self).__name__} has no truth value: compare its `verdict`, which may be 'undecided'")

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        facts = [f"{self.cells} cells", "exactly" if self.within is None else f"within={self.within:.2g}"]
        if self.distance is not None:
            upper = "?" if self.distance.upper is None else f"{self.distance.upper:.1e}"
            facts.append(f"distance about {self.distance.lower:.1e} to {upper}")
        for key in ("failing_cells", "marginal_cells"):
            if cells := self._keys.get(key):
                more = ", ..." if len(cells) > 5 else ""
                facts.append(f"{key}=[{', '.join(map(str, cells[:5]))}{more}]")
        return f"<{type(self).__name__} {self.verdict}: {', '.join(facts)}>"


class Report(_Report):
    """The answer of `check`. Its attributes are the keys of `laguerre check --json`, and the circles and the proof.

    `print` gives it in words, and a notebook shows where it fails. It has no truth value.
    """

    _OPTIONAL: ClassVar = {
        **dict.fromkeys(("reason", "uncapped", "failing_vertex", "verified", "stored_sites")),
        "partial": False,
        "planar": False,
        "stored_radii": False,
    }
    _LAZY = ("certificate", "_circles")

    verdict: Literal["laguerre", "not-laguerre", "undecided"]
    vertices: int
    voronoi: bool | None
    """Whether equal radii serve, if that is proved or refuted."""
    marginal_cells: list[int]
    """For a yes within a radius, the cells of which it says little: those thinner than twice the radius, and
    those whose circle all but coincides with a neighbour's."""
    snap: float | None
    failing_vertex: int | None
    planar: bool
    stored_sites: bool | None
    """Whether the circles at the mesh's own centres give its cells, if it has any and that is proved."""
    stored_radii: bool
    """Whether those circles have radii that the file stores. If not, they are equal."""

    @cached_property
    def _circles(self) -> dict[str, Any]:
        return self._live().circles()

    @property
    def sites(self) -> Floats | None:
        """For a yes, the centre of each cell's circle as a unit vector, or its site in the plane."""
        return self._circles.get("sites")

    @property
    def radii(self) -> Floats | None:
        """For a yes on the sphere, the radius of each cell's circle, in radians."""
        return self._circles.get("radii")

    @property
    def weights(self) -> Floats | None:
        """For a planar yes: each cell lies where its `|x - site|² - weight` is least."""
        return self._circles.get("weights")

    @property
    def heights(self) -> Floats | list[Fraction] | None:
        """For a planar yes, the height of each point that lifts the cells to a lower hull."""
        heights = self._circles.get("heights")
        if heights is None or isinstance(heights, np.ndarray):
            return heights
        return [Fraction(*height) for height in heights]


class AuditReport(_Report):
    """The answer of `audit`. Its attributes are the keys of `laguerre audit --json`, and the proof.

    `print` gives it in words, and a notebook shows where it differs. It has no truth value.
    """

    _OPTIONAL: ClassVar = {"uncapped": None, "verified": None, "notes": [], "partial": False}

    verdict: Literal["matches", "differs", "undecided"]
    circles: int
    worst_cells: list[CellError]
    missing_neighbours: list[list[int]]
    extra_neighbours: list[list[int]]
    duplicates: list[list[int]]
    hidden: list[int]

    def __init__(self, proof: _native.Proof) -> None:
        super().__init__(proof)
        self.worst_cells = [CellError(**worst) for worst in self._keys["worst_cells"]]
