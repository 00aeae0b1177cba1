"""Meshes for the benchmarks, made by other libraries so that laguerre does not grade itself."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import ConvexHull, SphericalVoronoi

Points = NDArray[Any]
Cells = list[list[int]]
Mesh = tuple[Points, Cells]


def unit(points: Points) -> Points:
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def sites(count: int, seed: int = 1) -> Points:
    """Uniform random points of the sphere."""
    return unit(np.random.default_rng(seed).normal(size=(count, 3)))


def voronoi(points: Points) -> Mesh:
    diagram = SphericalVoronoi(points, threshold=1e-14)
    diagram.sort_vertices_of_regions()
    return diagram.vertices, [[int(vertex) for vertex in region] for region in diagram.regions]


def at_sea(points: Points, land: float) -> Points:
    """The numbers of the points that are left once the highest share of a rough terrain is land."""
    random = np.random.default_rng(3)
    waves = [(scale, random.normal(size=3), random.uniform(0, 7)) for scale in 2 ** np.arange(1, 9) for _ in range(6)]
    height = np.sum([np.sin(scale * points @ axis + phase) / scale**0.8 for scale, axis, phase in waves], axis=0)
    return np.flatnonzero(height < np.quantile(height, 1 - land))


def ocean(points: Points, cells: Cells, land: float = 0.3) -> tuple[Points, Cells]:
    """The sites and cells that are at sea."""
    sea = at_sea(points, land)
    return points[sea], [cells[cell] for cell in sea]


def hull(points: Points) -> Points:
    """The triangles of the convex hull, anticlockwise from outside."""
    found = ConvexHull(points)
    triangles = found.simplices.copy()
    a, b, c = (points[triangles[:, k]].astype(float) for k in range(3))
    backwards = np.einsum("ij,ij->i", np.cross(b - a, c - a), found.equations[:, :3]) < 0
    triangles[backwards] = triangles[backwards, ::-1]
    return triangles


def diagram_of_poles(poles: Points) -> Mesh:
    """Corners as normals of the hull's faces, which are exact if the poles are integers."""
    triangles = hull(poles)
    a, b, c = (poles[triangles[:, k]] for k in range(3))
    around: dict[int, dict[int, tuple[int, int]]] = {}
    for face, (i, j, k) in enumerate(triangles.tolist()):
        for pole, after, before in ((i, j, k), (j, k, i), (k, i, j)):
            around.setdefault(pole, {})[after] = (face, before)
    cells = []
    for pole in sorted(around):
        ring, neighbour = [], next(iter(around[pole]))
        for _ in around[pole]:
            face, neighbour = around[pole][neighbour]
            ring.append(face)
        cells.append(ring)
    first, second = (side.astype(object if poles.dtype.kind == "i" else float) for side in (b - a, c - a))
    after, last = [1, 2, 0], [2, 0, 1]
    return first[:, after] * second[:, last] - first[:, last] * second[:, after], cells


def exact_diagram(count: int, seed: int = 1) -> Mesh:
    """A degree-3 diagram of integer poles, so far apart that the rays have about 60 bits."""
    spacing = (4 * np.pi / count) ** 0.5
    return diagram_of_poles(np.rint(sites(count, seed) * 2.0**30 / spacing).astype(np.int64))


def power_diagram(count: int, seed: int = 1) -> Mesh:
    """Doubles, from circles of unequal radii. A few of the circles get no cell."""
    lengths = 1 + np.random.default_rng(seed + 1).random((count, 1)) / count
    corners, cells = diagram_of_poles(sites(count, seed) * lengths)
    return unit(corners), cells


def triangulation(count: int, flips: int = 0, seed: int = 1) -> Mesh:
    """The hull of integer points near a sphere, after some random flips of its edges."""
    points = np.rint(sites(count, seed) * 2.0**30).astype(np.int64)
    apex = {(t[k], t[(k + 1) % 3]): t[(k + 2) % 3] for t in hull(points).tolist() for k in range(3)}
    random, units = np.random.default_rng(seed), unit(points.astype(float))
    edges = list(apex)
    while flips:
        a, b = edges[random.integers(len(edges))]
        if (a, b) not in apex:
            continue
        c, d = apex[a, b], apex[b, a]
        if min(np.linalg.det(units[[c, a, d]]), np.linalg.det(units[[d, b, c]])) > 1e-12:
            del apex[a, b], apex[b, a]
            apex.update({(c, a): d, (a, d): c, (d, c): a, (d, b): c, (b, c): d, (c, d): b})
            edges.append((c, d))
            flips -= 1
    return points, [[a, b, c] for (a, b), c in apex.items() if a < min(b, c)]


def cubed_sphere(side: int, line: Callable[[float], float] = lambda t: np.tan(t * np.pi / 4)) -> Mesh:
    """Points of a cube, with grid lines at `line(t)` for evenly spaced `t` from -1 to 1."""
    numbers: dict[tuple[int, ...], int] = {}
    cells = []
    for axis in range(3):
        for wall in (0, side):
            for i in range(side):
                for j in range(side):
                    square = [(wall, i, j), (wall, i + 1, j), (wall, i + 1, j + 1), (wall, i, j + 1)]
                    cells.append([numbers.setdefault(p[axis:] + p[:axis], len(numbers)) for p in square])
    lines = [line(2 * k / side - 1) for k in range(side + 1)]
    return np.array([[lines[k] for k in place] for place in numbers]), cells


def h3_grid(resolution: int) -> Mesh:
    """H3 cells, over their topological vertices."""
    import h3

    numbers: dict[str, int] = {}
    names = [name for base in sorted(h3.get_res0_cells()) for name in h3.cell_to_children(base, resolution)]
    cells = [[numbers.setdefault(v, len(numbers)) for v in h3.cell_to_vertexes(name)] for name in names]
    lat, lon = np.radians([h3.vertex_to_latlng(v) for v in numbers]).T
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=1), cells


def save(path: Path, mesh: Mesh, centres: Points | None = None) -> Path:
    """Integers become exact rays, and floats become vertices."""
    points, cells = mesh
    key = "vertices" if points.dtype.kind == "f" else "rays"
    stored = {} if centres is None else {"sites": centres.tolist()}
    path.write_text(json.dumps({key: points.tolist(), "cells": cells} | stored, separators=(",", ":")))
    return path
