"""Tests a Python function on generated cases."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NoReturn

import numpy as np

from . import _native, _sources
from ._arrays import Floats
from ._calls import typed
from ._errors import InputError
from ._generate import whole
from ._mesh import Mesh


@dataclass(frozen=True, eq=False)
class Finding:
    """The smallest case found on which a function fails."""

    kind: str
    fault: Literal["wrong", "error", "unreadable"]
    detail: str
    repeats: bool
    """Whether it failed again when it was asked again. If not, the case is not shrunk."""
    sites: Floats | None = field(repr=False)
    radii: Floats | None = field(repr=False)
    mesh: Mesh | None = field(repr=False)
    """What a recogniser was given. A builder was given `sites`, and any `radii`."""
    request: str = field(repr=False)
    """The case as a line of JSON, which `laguerre trial --replay` reads."""


@dataclass(frozen=True, eq=False)
class Trial:
    """How a trial went. A kind is not asked again once it has failed."""

    passed: int
    skipped: int
    findings: list[Finding]

    def __bool__(self) -> NoReturn:
        raise TypeError("Trial has no truth value: look at its `findings`")


def trial(
    function: Callable[..., object],
    *,
    role: Literal["builder", "recogniser", "exact-recogniser"] = "builder",
    kinds: Iterable[str] | None = None,
    cases: int = 200,
    cells: int = 60,
    seed: int = 0,
    within: float | str | None = None,
    lonlat: bool = False,
    on_finding: Callable[[Finding], object] | None = None,
) -> Trial:
    """Test a function on hard cases, and shrink those that it is proved to get wrong.

    A builder is called as `function(sites)`, or for the kind "laguerre" as `function(sites, radii)`, and returns any
    mesh. A recogniser is called as `function(mesh)`, and returns True, False, a verdict, a report, or None if it cannot
    tell. An exception is a finding, except that `NotImplementedError` declines the case.

    Args:
        function: The function. It runs on the calling thread.
        role: What it does. An exact recogniser gets exact meshes.
        kinds: The kinds of `generate` to take in turn. By default a builder gets those that have equal radii.
        cases: How many cases to ask.
        cells: The most cells in a case.
        seed: The seed.
        within: The function's tolerance, by default 1e-9 radians.
        lonlat: Give a builder longitudes and latitudes in degrees, in place of unit vectors.
        on_finding: Called with each finding as it comes, so that an interrupt loses none.

    >>> found = trial(lambda mesh: True, role="exact-recogniser", kinds=["laguerre", "near-miss"], cases=4).findings
    >>> found[0].fault, found[0].mesh
    ('wrong', <Mesh: 5 cells, 6 vertices, exact>)
    """
    if not callable(function):
        raise InputError(f"function: expected something to call, found {type(function).__name__}")
    names = None if kinds is None else [kinds] if isinstance(kinds, str) else [str(kind) for kind in kinds]
    counts = whole(cases, "cases"), whole(cells, "cells"), whole(seed, "seed")
    findings = []

    def found(report: str, request: str) -> None:
        keys = json.loads(report)
        kind, (sites, radii, mesh) = keys["recipe"]["kind"], _case(request)
        findings.append(Finding(kind, keys["fault"], keys["detail"], keys["repeats"], sites, radii, mesh, request))
        if on_finding is not None:
            on_finding(findings[-1])

    plan = str(role), names, counts, typed(within, "within"), bool(lonlat)
    passed, skipped = _native.trial(plan, lambda request: _answer(function, request), found)
    return Trial(passed, skipped, findings)


def _case(request: str) -> tuple[Floats | None, Floats | None, Mesh | None]:
    keys = json.loads(request)
    if keys["command"] != "build":
        return None, None, _sources.read(request.encode())
    radii = keys.get("radii")
    return np.array(keys.get("sites") or keys["lonlat"], float), None if radii is None else np.array(radii, float), None


def _answer(function: Callable[..., object], request: str) -> tuple[bool, str] | _sources.Source:
    """The mesh that a builder gave; or True and a line of JSON; or False and why the answer cannot be read."""
    sites, radii, mesh = _case(request)
    try:
        answer: Any = function(*(value for value in (sites, radii, mesh) if value is not None))
    except NotImplementedError as error:
        return True, json.dumps({"skip": str(error)})
    except Exception as error:
        return True, json.dumps({"error": f"{type(error).__name__}: {error}".encode(errors="replace").decode()})
    if mesh is None:
        try:
            return _sources.of_mesh(answer)
        except InputError as error:
            return False, str(error)
    if answer is None or isinstance(answer, (bool, np.bool_)):
        answer = "undecided" if answer is None else "laguerre" if answer else "not-laguerre"
    return True, json.dumps({"verdict": str(getattr(answer, "verdict", answer))})
