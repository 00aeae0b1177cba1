"""`build --map` against Shapely and d3-geo. Run `npm install` in this folder first."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import shapely
from shapely.geometry import mapping, shape

METRE = 9e-6


def scattered(count, seed):
    random = np.random.default_rng(seed)
    return np.c_[random.uniform(-180, 180, count), np.degrees(np.arcsin(random.uniform(-1, 1, count)))].tolist()


def cluster(lon, lat, seed):
    """Twelve sites a metre or so apart."""
    centre = units([[lon, lat]])
    x, y, z = (centre + np.random.default_rng(seed).normal(size=(12, 3)) * np.radians(2 * METRE)).T
    return np.degrees(np.c_[np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]).tolist()


def units(points):
    lon, lat = np.radians(points).T
    return np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]


SITES = {
    "scattered": scattered(60, 1),
    "north and south": [[0, 90], [0, -90]],
    "east and west": [[90, 0], [-90, 0]],
    "front and back": [[0, 0], [180, 0]],
    "two": scattered(2, 2),
    "three": scattered(3, 3),
    "equator": [[lon, 0] for lon in range(-165, 180, 30)],
    "meridian": [[180, lat] for lat in range(-90, 91, 30)],
    "octahedron": [[0, 90], [0, -90], [0, 0], [90, 0], [180, 0], [-90, 0]],
    "grid": [[lon, lat] for lon in range(-165, 180, 30) for lat in range(-75, 90, 30)],
    "edge over the pole": [[20, 80], [-160, 80], *[[lon, -10] for lon in (0, 100, -130)]],
    "edge beside the pole": [[90, 80], [-90, 80 + 1e-10], *[[lon, -10] for lon in (0, 100, -130)]],
    "corner beside the pole": [[-15, 45], [15, 45], [180, 45 + 4e-10], [0, -60]],
    "corner beside the seam": [[170 - 1e-8, 10], [-170 - 1e-8, 10], [180 - 1e-8, 30], *scattered(5, 4)],
    "thin cells": [[40 + k * METRE, 50 + k * METRE] for k in range(5)] + scattered(8, 5),
    "cluster on the seam": cluster(180, 35, 6) + scattered(6, 6),
    "cluster on the pole": cluster(0, -90, 7),
}
each_set = pytest.mark.parametrize("sites", SITES.values(), ids=SITES)


def run(*words, text=None):
    command = [os.environ["LAGUERRE"], *map(str, words)]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout)


def build(circles, *flags):
    return run("build", "-", "--to", "geojson", *flags, text=json.dumps(circles))


def rounded(value, digits):
    if isinstance(value, dict):
        return {key: rounded(item, digits) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(item, digits) for item in value]
    if isinstance(value, float):
        return float(np.float32(value)) if digits == "single" else round(value, digits)
    return value


def assert_reads_back(drawn, circles, folder, *flags):
    (folder / "circles.json").write_text(json.dumps(circles))
    text = json.dumps(drawn)
    assert run("check", "-", "--json", *flags, text=text)["verdict"] == "laguerre"
    assert run("audit", folder / "circles.json", "-", "--json", *flags, text=text)["verdict"] == "matches"


def tiles(drawn):
    """The cells, which must be valid and tile the map."""
    cells = [shape(feature["geometry"]) for feature in drawn["features"]]
    assert set(shapely.is_valid_reason(cells)) == {"Valid Geometry"}
    assert all(part.exterior.is_ccw for part in shapely.get_parts(cells))
    assert shapely.area(cells).sum() == pytest.approx(64_800, abs=1e-7)
    assert shapely.coverage_is_valid(cells)
    assert shapely.union_all(cells).equals(shapely.box(-180, -90, 180, 90))
    return cells


def assert_hold_their_sites(cells, sites):
    for cell, (lon, lat) in zip(cells, sites, strict=True):
        on_border = abs(lon) == 180 or abs(lat) == 90
        assert (cell.covers if on_border else cell.contains)(shapely.Point(lon, lat))


def largest_stray(cells, sites):
    """How far any point of a polygon's outline is outside the true cell, in radians."""
    sites, worst = units(sites), 0
    for number, cell in enumerate(cells):
        normals = np.delete(sites, number, axis=0) - sites[number]
        normals /= np.linalg.norm(normals, axis=1)[:, None]
        for part in shapely.get_parts(cell):
            ring = shapely.get_coordinates(part)
            for share in (0.25, 0.5, 0.75):
                worst = max(worst, (units(ring[:-1] + share * np.diff(ring, axis=0)) @ normals.T).max())
    return worst


def measured_by_d3(drawn, sites):
    script = Path(__file__).with_name("d3_measure.js")
    request = json.dumps({"map": drawn, "sites": sites})
    return json.loads(subprocess.check_output(["node", script], input=request, text=True))


@each_set
def test_planar_cells_tile_the_map_round_their_sites(sites, tmp_path):
    drawn = build({"lonlat": sites}, "--map", "planar")
    cells = tiles(drawn)
    assert_hold_their_sites(cells, sites)
    assert largest_stray(cells, sites) <= drawn["map_error"] == pytest.approx(np.radians(0.01))
    assert_reads_back(drawn, {"lonlat": sites}, tmp_path)


def test_a_cell_with_a_needle_for_a_tip_is_valid():
    sites = [
        [-133.87216291827093, -20.340428963871222],
        [-133.8721632097939, -20.340429196883292],
        [-133.8721635013169, -20.340429429895362],
        [-133.87216262674795, -20.340428730859152],
        [-133.872162335225, -20.34042849784709],
        [34.4594305814465, -10.447029065987305],
        [-30.19117940857609, 67.6537893578874],
        [-177.4471469935235, 11.888801535774377],
        [166.8160376112652, -1.386361804990957],
    ]
    assert_hold_their_sites(tiles(build({"lonlat": sites}, "--map", "planar")), sites)


@pytest.mark.parametrize("error", [1e-6, 0.05])
def test_the_error_is_kept_without_waste(error):
    sites = SITES["scattered"]
    cells = tiles(build({"lonlat": sites}, "--map", "planar", "--map-error", error))
    assert_hold_their_sites(cells, sites)
    assert error / 4 < largest_stray(cells, sites) <= error


@each_set
def test_d3_finds_each_site_in_its_cell_alone(sites, tmp_path):
    drawn = build({"lonlat": sites}, "--map", "d3", "--areas")
    cells = measured_by_d3(drawn, sites)
    assert [cell["sites"] for cell in cells] == [[number] for number in range(len(sites))]
    areas = [feature["properties"]["area"] for feature in drawn["features"]]
    assert [cell["area"] for cell in cells] == pytest.approx(areas, abs=1e-9)
    assert sum(cell["area"] for cell in cells) == pytest.approx(4 * np.pi)
    assert_reads_back(drawn, {"lonlat": sites}, tmp_path)


def test_hidden_circles_leave_no_gap(tmp_path):
    circles = {"lonlat": scattered(40, 8), "radii": np.random.default_rng(8).uniform(0, 1.3, 40).tolist()}
    drawn = build(circles, "--map", "planar")
    assert 0 < len(drawn["hidden"]) == 40 - len(tiles(drawn))
    assert_reads_back(drawn, circles, tmp_path)


@pytest.mark.parametrize("digits", [6, 7])
@pytest.mark.parametrize("kind", ["planar", "d3"])
@pytest.mark.parametrize("name", ["scattered", "three", "grid", "edge beside the pole", "corner beside the seam"])
def test_a_rounded_map_reads_back(name, kind, digits, tmp_path):
    circles = {"lonlat": SITES[name]}
    assert_reads_back(rounded(build(circles, "--map", kind), digits), circles, tmp_path)


def cut_flat(drawn, west):
    """Cuts uncut rings as a GIS does: along straight lines of a map that starts at `west`."""
    for feature in drawn["features"]:
        lon, lat = np.array(feature["geometry"]["coordinates"][0]).T
        ring = np.c_[np.unwrap(lon, period=360), lat]
        if abs(turn := ring[-1, 0] - ring[0, 0]) > 180:
            ring = np.concatenate([ring[:-1] + [k * turn, 0] for k in range(-3, 4)])
            ring = np.r_[ring, [[ring[k, 0], np.copysign(90, lat.mean())] for k in (-1, 0)]]
        shifts = [0] if abs(turn) > 180 else [-360, 0, 360, 720]
        pieces = [shapely.Polygon(ring + [k, 0]) & shapely.box(west, -90, west + 360, 90) for k in shifts]
        feature["geometry"] = mapping(shapely.MultiPolygon([it for it in shapely.get_parts(pieces) if it.area > 0]))
    return drawn


@pytest.mark.parametrize("west", [-180, 0, -30])
@pytest.mark.parametrize("digits", [3, 5, 9, "single"])
def test_cells_that_were_cut_flat_and_rounded_read_back(digits, west, tmp_path):
    circles = {"lonlat": scattered(100, 9)}
    flags = ["--within", "0.005deg"] if digits == 3 else []
    assert_reads_back(rounded(cut_flat(build(circles), west), digits), circles, tmp_path, *flags)
