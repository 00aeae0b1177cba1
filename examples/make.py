"""Writes the example meshes beside this file. Needs numpy, scipy and h3."""

import json
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "bench"))

import meshes  # noqa: E402

sites = meshes.sites(200)
vertices, regions = meshes.voronoi(sites)
(HERE / "scipy-sites.json").write_text(json.dumps({"sites": sites.tolist()}))
(HERE / "scipy-voronoi.json").write_text(json.dumps({"vertices": vertices.tolist(), "regions": regions}))
meshes.save(HERE / "h3-resolution-1.json", meshes.h3_grid(1))
