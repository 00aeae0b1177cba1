"""Other programs open the UGRID and VTU files that `build` writes."""

import json
import os
import shutil
import subprocess

import meshio
import netCDF4
import numpy as np
import pytest
import xarray


def scattered():
    random = np.random.default_rng(1)
    lonlat = np.c_[random.uniform(-180, 180, 80), np.degrees(np.arcsin(random.uniform(-1, 1, 80)))]
    return {"lonlat": lonlat.tolist(), "radii": random.uniform(0, 0.3, 80).tolist()}


CIRCLES = {
    "scattered": scattered(),
    "lunes": {"lonlat": [[lon, 0] for lon in range(-170, 180, 50)]},
    "hemispheres": {"lonlat": [[10, 20], [100, -30]]},
}


def build(folder, kind, name):
    """The path of the written file, and the same diagram as JSON."""

    def run(*flags):
        command = [os.environ["LAGUERRE"], "build", "-", *flags]
        return subprocess.run(command, input=json.dumps(CIRCLES[kind]), capture_output=True, text=True, check=True)

    run("-o", folder / name)
    return folder / name, json.loads(run("--float", "--areas").stdout)


def units(lon, lat):
    lon, lat = np.radians(lon), np.radians(lat)
    return np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]


def from_least(ring):
    return np.roll(ring, -np.argmin(ring)).tolist()


@pytest.mark.parametrize("kind", CIRCLES)
def test_netcdf4_and_xarray_read_ugrid(tmp_path, kind):
    path, truth = build(tmp_path, kind, "mesh.nc")
    with netCDF4.Dataset(path) as file:
        assert file.data_model == "NETCDF3_64BIT_OFFSET"
        rings = file[file["mesh"].face_node_connectivity][:]
        assert [from_least(ring.compressed()) for ring in rings] == [from_least(ring) for ring in truth["cells"]]
    data = xarray.load_dataset(path)
    assert np.abs(units(data.node_lon, data.node_lat) - truth["vertices"]).max() < 2e-15
    assert data.circle.values.tolist() == truth["circle_of_cell"]
    assert np.array_equal(np.c_[data.face_lon, data.face_lat], np.array(CIRCLES[kind]["lonlat"])[data.circle])
    assert data.face_areas.values.tolist() == truth["areas"]
    if kind == "scattered":
        assert truth["hidden"]
        assert np.array_equal(data.radius, np.array(CIRCLES[kind]["radii"])[data.circle])


@pytest.mark.parametrize("kind", CIRCLES)
def test_the_faces_are_cells_by_cf_alone(tmp_path, kind):
    path, truth = build(tmp_path, kind, "mesh.nc")
    with netCDF4.Dataset(path) as file:
        assert file["circle"].coordinates == file["face_areas"].coordinates
        lon, lat = (file[file[name].bounds][:] for name in file["circle"].coordinates.split())
        rings = [ring.compressed() for ring in file["face_node_connectivity"][:]]
    for row, ring in enumerate(rings):
        padded = np.pad(ring, (0, lon.shape[1] - len(ring)), "edge")
        assert np.abs(units(lon[row], lat[row]) - np.array(truth["vertices"])[padded]).max() < 2e-15


@pytest.mark.skipif(not shutil.which("cdo"), reason="needs the program cdo")
def test_cdo_remaps_from_and_to_ugrid(tmp_path):
    path, truth = build(tmp_path, "scattered", "mesh.nc")

    def remapped(*arguments):
        subprocess.run(["cdo", "-s", "-b", "F64", "-f", "nc", *arguments, tmp_path / "out.nc"], check=True)
        return xarray.load_dataset(tmp_path / "out.nc")

    grid = remapped("remapcon,r72x36", path)
    mean = grid.circle.weighted(np.cos(np.radians(grid.lat))).mean()
    assert float(mean) == pytest.approx(np.average(truth["circle_of_cell"], weights=truth["areas"]), rel=1e-9)
    (field,) = remapped(f"remapcon,{path}", "-const,2,r72x36").filter_by_attrs(CDI_grid_type="unstructured").values()
    assert field.values == pytest.approx([2] * len(truth["cells"]))


@pytest.mark.parametrize("kind", CIRCLES)
def test_uxarray_finds_the_whole_sphere(tmp_path, kind):
    import uxarray

    path, truth = build(tmp_path, kind, "mesh.nc")
    grid = uxarray.open_grid(path)
    assert grid.n_face == len(truth["cells"])
    assert float(grid.face_areas.sum()) == pytest.approx(4 * np.pi, rel=1e-14)
    # Its own quadrature is over flat triangles between the corners, and a hemisphere's have no area.
    if kind != "hemispheres":
        areas = grid.compute_face_areas(quadrature_rule="gaussian", order=10)
        assert areas == pytest.approx(truth["areas"], rel=1e-6)


@pytest.mark.parametrize("kind", CIRCLES)
def test_meshio_reads_vtu(tmp_path, kind):
    path, truth = build(tmp_path, kind, "mesh.vtu")
    mesh = meshio.read(path)
    assert mesh.points.tolist() == truth["vertices"]
    assert [ring for block in mesh.cells for ring in block.data.tolist()] == truth["cells"]
    data = {name: np.concatenate(blocks) for name, blocks in mesh.cell_data.items()}
    assert (data["circle"].tolist(), data["area"].tolist()) == (truth["circle_of_cell"], truth["areas"])
    assert np.abs(data["site"] - units(*np.array(CIRCLES[kind]["lonlat"])[data["circle"]].T)).max() < 2e-15
