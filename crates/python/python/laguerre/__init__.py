"""Prove whether a tessellation of the sphere is a Laguerre (power) Voronoi diagram.

>>> import laguerre
>>> sites = [[0, 90], [0, -20], [120, -20], [240, -20], [60, 10]]
>>> mesh = laguerre.build(sites)
>>> report = laguerre.check(mesh)
>>> report.verdict, report.voronoi
('laguerre', True)
>>> laguerre.verify(mesh, report.certificate).verdict
'laguerre'
>>> laguerre.audit(sites, mesh).verdict
'matches'
"""

from ._calls import audit, check, verify
from ._diagram import Diagram, build
from ._errors import InputError, InputWarning, ProofError
from ._generate import Instance, generate
from ._mesh import Mesh
from ._native import __version__
from ._reports import AuditReport, CellError, Distance, Report, Statement
from ._sources import read
from ._trial import Finding, Trial, trial
from ._voronoi import SphericalVoronoi

__all__ = [
    "AuditReport",
    "CellError",
    "Diagram",
    "Distance",
    "Finding",
    "InputError",
    "InputWarning",
    "Instance",
    "Mesh",
    "ProofError",
    "Report",
    "SphericalVoronoi",
    "Statement",
    "Trial",
    "__version__",
    "audit",
    "build",
    "check",
    "generate",
    "read",
    "trial",
    "verify",
]
