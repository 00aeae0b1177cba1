"""Planar meshes on which a general search is slow, beside CGAL."""

import json
from collections.abc import Callable

import numpy as np
from scipy.spatial import ConvexHull, KDTree

from large import cgal_seconds
from meshes import Mesh
from timing import Bench, row, table

# A mesh may take this many times CGAL's time for as many sites, or else this many seconds.
TIMES_CGAL, LEAST_SECONDS = 100, 0.5


def squares(columns: int, rows: int) -> Mesh:
    y, x = np.divmod(np.arange((columns + 1) * (rows + 1)), columns + 1)
    firsts = np.flatnonzero((x < columns) & (y < rows))
    return np.stack([x, y], axis=1), (firsts[:, None] + [0, 1, columns + 2, columns + 1]).tolist()


def square_grid(count: int) -> Mesh:
    side = round(count**0.5)
    return squares(side, side)


def one_row(count: int) -> Mesh:
    return squares(count, 1)


def separate_squares(count: int) -> Mesh:
    side = round(count**0.5)
    places = 3 * np.stack(np.divmod(np.arange(side**2), side), axis=1)
    points = (places[:, None] + [[0, 0], [1, 0], [1, 1], [0, 1]]).reshape(-1, 2)
    return points, np.arange(len(points)).reshape(-1, 4).tolist()


def fan(count: int) -> Mesh:
    """Triangles round one vertex."""
    angles = 2 * np.pi * np.arange(count) / count
    points = np.vstack([np.stack([np.cos(angles), np.sin(angles)], axis=1), [0, 0]])
    return points, [[cell, (cell + 1) % count, count] for cell in range(count)]


def estuary(count: int) -> Mesh:
    """Triangles that grow finer toward a winding channel, with islands. They are the Delaunay
    triangles of slightly weighted points, so about 2% of them are not Delaunay."""
    random, vertices = np.random.default_rng(1), round(0.6 * count)
    along = random.random(vertices)
    points = np.stack([along, 0.1 * np.sin(7 * along) + 0.1 * random.laplace(size=vertices)], axis=1)
    spacing = KDTree(points).query(points, 2)[0][:, 1]
    lifted = np.column_stack([points, (points**2).sum(axis=1) + 0.1 * spacing**2 * random.random(vertices)])
    found = ConvexHull(lifted)
    triangles = found.simplices[found.equations[:, 2] < 0]
    x, y = points[triangles].mean(axis=1).T
    is_wet = (np.sin(23 * x) * np.sin(19 * y) < 0.6) & (np.abs(y) < 0.4) & (np.abs(x - 0.5) < 0.49)
    return points, triangles[is_wet].tolist()


def stalls(bench: Bench) -> None:
    table("Mesh", "Cells", "Seconds", "MB", "Over CGAL's", "Share of the time allowed")
    kinds: list[tuple[str, Callable[[int], Mesh], int]] = [
        ("exact grid of squares", square_grid, 4900),
        ("exact row of squares", one_row, 8000),
        ("exact separate squares", separate_squares, 1600),
        ("float fan", fan, 16_000),
        ("float estuary", estuary, 33_000),
    ]
    path = bench.folder / "mesh.json"
    for name, make, size in kinds:
        for points, cells in map(make, (size, 10 * size)):
            key = "vertices" if points.dtype.kind == "f" else "points"
            path.write_text(json.dumps({key: points.tolist(), "cells": cells}))
            cost, peer = bench.ours("check", path), cgal_seconds(bench, len(cells))
            share = cost.seconds / max(TIMES_CGAL * peer, LEAST_SECONDS)
            row(name, f"{len(cells):,}", cost.seconds, f"{cost.megabytes:.0f}", f"{cost.seconds / peer:,.0f}", share)
