"""What meshio writes is read as the same mesh as the JSON of its arrays."""

import json
import os
import subprocess

import meshio
import numpy as np
import pytest
from scipy.spatial import ConvexHull

FORMS = [
    *[(name, {"binary": binary}) for name in ("vtk", "vtk42", "gmsh", "gmsh22", "stl") for binary in (False, True)],
    *[("vtu", {"compression": compression}) for compression in (None, "zlib", "lzma")],
    ("vtu", {"header_type": "UInt64"}),
]


def corners(path):
    run = subprocess.run([os.environ["LAGUERRE"], "snap", str(path)], capture_output=True, check=True)
    mesh = json.loads(run.stdout)
    return [[mesh["stereographic"][vertex] for vertex in cell] for cell in mesh["cells"]]


@pytest.fixture(scope="module")
def sphere(tmp_path_factory):
    """It is large enough for VTU to compress its cells in several blocks, and STL's floats hold it."""
    points = np.random.default_rng(1).normal(size=(800, 3))
    points = (points / np.linalg.norm(points, axis=1, keepdims=True)).astype(np.float32).astype(float)
    triangles = ConvexHull(points).simplices.astype(np.int64)
    path = tmp_path_factory.mktemp("sphere") / "mesh.json"
    path.write_text(json.dumps({"vertices": points.tolist(), "cells": triangles.tolist()}))
    return meshio.Mesh(points, [("triangle", triangles)]), corners(path)


@pytest.mark.parametrize(("name", "options"), FORMS)
def test_every_corner_is_read_as_it_was_written(sphere, tmp_path, name, options):
    mesh, expected = sphere
    meshio.write(tmp_path / "mesh", mesh, file_format=name, **options)
    assert corners(tmp_path / "mesh") == expected
