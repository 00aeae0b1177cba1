"""The grids that models run on, at any size and with no loop over their cells."""

from pathlib import Path

import netCDF4
import numpy as np

from meshes import Mesh, Points, at_sea, hull, unit


def icosahedral(level: int) -> tuple[Points, Points]:
    """The points and triangles of an icosahedron whose edges are halved so many times."""
    golden = (1 + 5**0.5) / 2
    points = unit(np.array([np.roll([0, a, b * golden], k) for k in range(3) for a in (-1, 1) for b in (-1, 1)]))
    triangles = hull(points).astype(np.int64)
    for _ in range(level):
        ends = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2), axis=2)
        keys, numbers = np.unique(ends[..., 0] * len(points) + ends[..., 1], return_inverse=True)
        (a, b, c), (ab, bc, ca) = triangles.T, (numbers.reshape(-1, 3) + len(points)).T
        points = np.concatenate([points, unit(points[keys // len(points)] + points[keys % len(points)])])
        triangles = np.stack([a, ab, ca, b, bc, ab, c, ca, bc, ab, bc, ca], axis=1).reshape(-1, 3)
    return points, triangles


def rings(points: Points, triangles: Points) -> tuple[Points, Points]:
    """The triangles round each point, anticlockwise and padded with -1 to six, and their number."""
    counts, order = np.bincount(triangles.ravel()), np.argsort(triangles.ravel(), kind="stable")
    table = np.full((len(points), 6), -1)
    table[np.arange(6) < counts[:, None]] = order
    corners = triangles.astype(np.int32)
    after = np.where(table < 0, -1, np.roll(corners, -1, axis=1).ravel()[table])
    before, rows = np.roll(corners, 1, axis=1).ravel()[table], np.arange(len(points))
    ring, place = np.empty_like(table), np.zeros_like(rows)
    for step in range(6):
        ring[:, step] = np.where(step < counts, table[rows, place] // 3, -1)
        place = (after == before[rows, place][:, None]).argmax(axis=1)
    return ring, counts


def save_mpas(path: Path, level: int, field_bytes: int = 0, land: float = 0) -> Path:
    """The Voronoi diagram of an icosahedral grid as MPAS stores it, with a field of about that size.
    The cells on land are culled, and so are the vertices that only they have."""
    points, triangles = icosahedral(level)
    a, b, c = (points[triangles[:, k]] for k in range(3))
    corners, (ring, counts) = unit(np.cross(b - a, c - a)), rings(points, triangles)
    if land:
        sea = at_sea(points, land)
        points, ring, counts = points[sea], ring[sea], counts[sea]
        used = np.unique(ring[ring >= 0])
        corners, ring = corners[used], np.where(ring < 0, -1, np.searchsorted(used, ring))
    with netCDF4.Dataset(path, "w", format="NETCDF3_64BIT_DATA") as file:
        file.set_fill_off()
        file.on_a_sphere, file.sphere_radius = "YES", 1.0
        levels = -(-field_bytes // (8 * len(points)))
        for name, size in (("nCells", len(points)), ("nVertices", len(corners)), ("maxEdges", 10)):
            file.createDimension(name, size)
        values = {"nEdgesOnCell": ("i4", ["nCells"], counts)}
        values["verticesOnCell"] = ("i4", ["nCells", "maxEdges"], np.pad(ring + 1, [(0, 0), (0, 4)]))
        for kind, dimension, (x, y, z) in (("Cell", "nCells", points.T), ("Vertex", "nVertices", corners.T)):
            axes = {"x": x, "y": y, "z": z, "lon": np.arctan2(y, x), "lat": np.arcsin(z)}
            values |= {axis + kind: ("f8", [dimension], column) for axis, column in axes.items()}
        for name, (dtype, dimensions, _) in values.items():
            file.createVariable(name, dtype, dimensions)
        if levels:
            file.createDimension("Time", None)
            file.createVariable("temperature", "f8", ["Time", "nCells"])
        for name, (_, _, data) in values.items():
            file[name][:] = data
        for step in range(levels):
            file["temperature"][step] = points[:, 2] + step
    return path


def triangles(level: int) -> Mesh:
    points, cells = icosahedral(level)
    return points, cells.tolist()


def centroid_hexagons(level: int) -> Mesh:
    """Hexagons with their corners at the centroids of the triangles. They are no Laguerre diagram."""
    points, cells = icosahedral(level)
    ring, counts = rings(points, cells)
    return unit(points[cells].sum(axis=1)), [row[:count] for row, count in zip(ring.tolist(), counts, strict=True)]


def save_lon_lat(path: Path, step: float) -> Path:
    """A regular grid by the CF conventions."""
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("ends", 2)
        for name, units, first, span in (("lon", "degrees_east", 0, 360), ("lat", "degrees_north", -90, 180)):
            edges = first + step * np.arange(round(span / step) + 1)
            file.createDimension(name, len(edges) - 1)
            axis = file.createVariable(name, "f8", [name])
            axis.units, axis.bounds, axis[:] = units, f"{name}_bounds", edges[:-1] + step / 2
            file.createVariable(axis.bounds, "f8", [name, "ends"])[:] = np.stack([edges[:-1], edges[1:]], axis=1)
    return path
