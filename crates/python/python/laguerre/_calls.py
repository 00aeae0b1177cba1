"""The calls that prove something."""

from __future__ import annotations

import json
import numbers
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from numpy.typing import ArrayLike

from . import _native, _sources
from ._errors import InputError, ProofError
from ._reports import AuditReport, Report, Statement
from ._sources import MeshLike, SitesLike


def check(
    mesh: MeshLike,
    within: float | str | None = None,
    exact: bool = False,
    partial: bool = False,
    *,
    center: ArrayLike | None = None,
    verify: bool = False,
    time_limit: float | None = None,
    method: Literal["auto", "paper"] = "auto",
) -> Report:
    """Decide whether a mesh is a Laguerre (power) diagram, with a proof either way.

    Args:
        mesh: A path, a pair `(vertices, cells)`, a `Mesh`, a `SphericalVoronoi`, an xarray `Dataset`, a grid of
            uxarray or xugrid, or anything with `__geo_interface__`. Vertices that are `int` or `Fraction` are exact.
        within: Ask whether a diagram is this near: radians, or text such as "5m" or "0.001deg". Floats are asked at
            ten times their rounding by default, and exact vertices exactly.
        exact: Ask the exact question of floats too.
        partial: Ask whether the cells are part of a diagram, as those of an ocean are.
        center: The sphere's centre, if it is not the origin.
        verify: Run the independent checker before answering.
        time_limit: Give up a search after so many seconds, and answer "undecided".
        method: "paper" decides by the algorithms of Chaidee and Sugihara alone.

    Raises:
        InputError: The mesh cannot be read, or its cells do not tile the sphere.

    >>> rays = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]
    >>> check((rays, [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]))
    <Report laguerre: 4 cells, exactly>
    """
    question = typed(within, "within"), bool(exact), bool(partial), typed(time_limit, "time_limit"), str(method)
    return Report(_native.check(_sources.of_mesh(mesh, center), question, bool(verify)))


def audit(
    sites: SitesLike,
    mesh: MeshLike,
    radii: ArrayLike | None = None,
    within: float | str | None = None,
    partial: bool = False,
    *,
    center: ArrayLike | None = None,
    radius_column: str | None = None,
    verify: bool = False,
) -> AuditReport:
    """Decide whether a mesh is the diagram of these circles, with a proof either way. Cell `i` belongs to site `i`.

    Cells that do not tile the sphere are an answer here, as a rule "differs". A vertex that is no point is an error.

    Args:
        sites: Rows x, y, z, or longitude and latitude in degrees; or a path, a `DataFrame`, points with
            `__geo_interface__`, or a mesh that stores its centres.
        mesh: As for `check`.
        radii: The radius of each circle in radians, if they are not all equal.
        within: How far a corner may be off. The default is ten times the mesh's rounding.
        partial: Ask only that each cell lies inside the region of its circle.
        center: The sphere's centre, if it is not the origin.
        radius_column: The column or property of `sites` that holds the radii.
        verify: Run the independent checker before answering.

    >>> from laguerre import build
    >>> sites = [[0, 90], [0, -20], [120, -20], [240, -20], [60, 10]]
    >>> audit([[0, 89], *sites[1:]], build(sites)).verdict
    'differs'
    """
    circles = _sources.of_sites(sites, radii, radius_column=radius_column)
    proof = _native.audit(circles, _sources.of_mesh(mesh, center), typed(within, "within"), bool(partial), bool(verify))
    _sources.warn(proof.warnings)
    return AuditReport(proof)


def verify(
    mesh: MeshLike,
    certificate: str | bytes | os.PathLike[str] | Mapping[str, Any] | None,
    sites: SitesLike = None,
    radii: ArrayLike | None = None,
    *,
    center: ArrayLike | None = None,
    radius_column: str | None = None,
    kernel: bool = False,
) -> Statement:
    """Check a proof, with code that shares nothing with the solver. It may prove a yes or a no.

    Args:
        mesh: As for `check`.
        certificate: A report's `certificate`, or the path of a saved one.
        sites: For the proof of an audit, its circles, with `radii` and `radius_column` as for `audit`.
        kernel: Run the checker's plain kernel alone, without its shortcuts. It is slower, and less code to trust.

    Raises:
        ProofError: The certificate proves nothing of this mesh.
        InputError: The mesh or the certificate cannot be read.

    >>> from laguerre import generate
    >>> instance = generate("near-miss", 12)
    >>> verify(instance.mesh, instance.certificate).verdict
    'not-laguerre'
    """
    circles = None if sites is None else _sources.of_sites(sites, radii, radius_column=radius_column)
    found, warnings = _native.verify(_sources.of_mesh(mesh, center), _text(certificate), circles, bool(kernel))
    _sources.warn(warnings)
    outcome = json.loads(found)
    if not outcome.pop("proved"):
        raise ProofError(f"not proved: {outcome['reason']}")
    return Statement(**outcome)


def typed(value: object, name: str) -> str | None:
    """A number, or a number with a unit, as it would be typed after a flag."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            return repr(float(value))
        except OverflowError:
            return "inf"
    raise InputError(f"{name}: expected a number, found {type(value).__name__}")


def _text(certificate: object) -> bytes:
    if certificate is None:
        raise ProofError("not proved: there is no certificate, since the answer was undecided")
    if isinstance(certificate, bytes):
        return certificate
    if isinstance(certificate, Mapping):
        return json.dumps(dict(certificate), default=str).encode()
    if isinstance(certificate, str) and certificate[:100].lstrip("\ufeff \t\r\n").startswith("{"):
        return certificate.encode(errors="replace")
    if not isinstance(certificate, (str, os.PathLike)):
        raise InputError(f"certificate: expected JSON text or a path, found {type(certificate).__name__}")
    try:
        return Path(certificate).read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(f"certificate: it is no JSON object, and no file: {str(error)[:200]}") from None
