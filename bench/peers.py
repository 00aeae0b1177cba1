"""The peers. Each function returns the seconds of the peer's own call, with no reading or setup."""

import json
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_matrix
from scipy.spatial import SphericalVoronoi

from meshes import Mesh, Points, unit

HERE = Path(__file__).resolve().parent


def seconds_of(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def scipy_voronoi(sites: Points) -> float:
    return seconds_of(lambda: SphericalVoronoi(sites, threshold=1e-14).sort_vertices_of_regions())


def with_areas(kind: Callable[..., Any], sites: Points) -> float:
    """A `SphericalVoronoi`, its sorted regions as lists, and their areas."""
    start = time.perf_counter()
    voronoi = kind(sites, threshold=1e-9)
    voronoi.sort_vertices_of_regions()
    areas, regions = voronoi.calculate_areas(), voronoi.regions
    seconds = time.perf_counter() - start
    assert len(areas) == len(regions) == len(sites) and np.isclose(areas.sum(), 4 * np.pi)
    return seconds


def highs_lifting(triangulation: Mesh) -> float:
    """Heights under which every edge folds by at least 1, by the interior-point method."""
    points, triangles = unit(triangulation[0].astype(float)), triangulation[1]
    apex = {(t[k], t[(k + 1) % 3]): t[(k + 2) % 3] for t in triangles for k in range(3)}
    quads = np.array([(a, b, c, apex[b, a]) for (a, b), c in apex.items() if a < b])
    # The far corner as a combination of the triangle's corners; its height has to exceed theirs.
    mix = np.linalg.solve(points[quads[:, :3]].transpose(0, 2, 1), points[quads[:, 3], :, None])[:, :, 0]
    rows = np.hstack([mix, -np.ones((len(quads), 1))])
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    matrix = coo_matrix((rows.ravel(), (np.repeat(np.arange(len(quads)), 4), quads.ravel()))).tocsr()
    start = time.perf_counter()
    result = linprog(np.zeros(len(points)), matrix, -np.ones(len(quads)), bounds=(None, None), method="highs-ipm")
    seconds = time.perf_counter() - start
    print(f"<!-- HiGHS: {result.message} -->")
    return seconds


def polymake_is_regular(lines: Path) -> tuple[float, list[bool]]:
    """The total time and the answers for a file with one mesh of rays on each line."""
    command = ["polymake", "--script", str(HERE / "is_regular.pl"), str(lines)]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    results = [json.loads(line) for line in output.splitlines()]
    return sum(seconds for seconds, _ in results), [bool(answer) for _, answer in results]


def cgal_delaunay(sites: Points, folder: Path) -> float:
    program = folder / "cgal_delaunay"
    if not program.exists():
        source = str(HERE / "cgal_delaunay.cpp")
        subprocess.run(
            ["g++", "-O3", "-DNDEBUG", "-std=c++17", source, "-o", str(program), "-lgmp", "-lmpfr"], check=True
        )
    return float(subprocess.run([program], input=sites.tobytes(), check=True, capture_output=True).stdout)
