import json
import subprocess
import sys

import numpy as np
import pytest
from scipy.spatial import SphericalVoronoi


@pytest.fixture
def points():
    rows = np.random.default_rng(1).normal(size=(60, 3))
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


@pytest.fixture
def voronoi(points):
    """SciPy's diagram, sorted."""
    diagram = SphericalVoronoi(points)
    diagram.sort_vertices_of_regions()
    return diagram


@pytest.fixture
def bent(voronoi):
    """The same with vertex 0 moved, and the cells that list it."""
    vertices = voronoi.vertices.copy()
    vertices[0] += [1e-4, -2e-4, 3e-4]
    return (vertices, voronoi.regions), [cell for cell, region in enumerate(voronoi.regions) if 0 in region]


@pytest.fixture
def command():
    """The JSON that the wheel's command prints."""

    def run(*words):
        done = subprocess.run([sys.executable, "-m", "laguerre", *map(str, words)], capture_output=True, text=True)
        return json.loads(done.stdout)

    return run
