"""Writes well-known grids into a folder. Needs h3, s2sphere and astropy-healpix."""

import sys
from pathlib import Path

import numpy as np
import s2sphere
from astropy_healpix import HEALPix

import meshes


def separate(corners: meshes.Points) -> meshes.Mesh:
    """Cells that each list their own corners, which laguerre welds."""
    count, sides, _ = corners.shape
    return corners.reshape(-1, 3), np.arange(count * sides).reshape(count, sides).tolist()


def s2_grid(level: int) -> meshes.Mesh:
    cells = [s2sphere.Cell(name) for name in s2sphere.CellId.walk(level)]
    return separate(np.array([[[cell.get_vertex(k)[axis] for axis in range(3)] for k in range(4)] for cell in cells]))


def healpix_grid(side: int) -> meshes.Mesh:
    lon, lat = (angle.rad for angle in HEALPix(side).boundaries_lonlat(np.arange(12 * side**2), 1))
    return separate(np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=2))


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for resolution in range(3):
        meshes.save(folder / f"h3-{resolution}.json", meshes.h3_grid(resolution))
    meshes.save(folder / "s2-4.json", s2_grid(4))
    for side in (4, 16):
        meshes.save(folder / f"healpix-{side}.json", healpix_grid(side))
