"""SciPy's SphericalVoronoi as a builder: laguerre trial -- python3 adapters/scipy_builder.py"""

import json
import sys
from typing import Any

from scipy.spatial import SphericalVoronoi


def build(request: dict[str, Any]) -> dict[str, Any]:
    """The answer to one request: a tessellation, a reason to skip it, or an error."""
    if "radii" in request or "sites" not in request:
        return {"skip": "SphericalVoronoi takes x, y, z and no radii"}
    try:
        diagram = SphericalVoronoi(request["sites"])
        diagram.sort_vertices_of_regions()
    except (ValueError, RuntimeError) as error:
        return {"error": f"{type(error).__name__}: {error}"}
    cells = [[int(vertex) for vertex in region] for region in diagram.regions]
    return {"vertices": diagram.vertices.tolist(), "cells": cells}


def main() -> None:
    """Answers each line of standard input."""
    for line in sys.stdin:
        request = json.loads(line)
        print(json.dumps({"id": request.get("id"), **build(request)}), flush=True)


if __name__ == "__main__":
    main()
