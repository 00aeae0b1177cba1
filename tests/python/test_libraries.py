"""The objects of SciPy, xarray, uxarray, pandas and GeoPandas as meshes and as circles."""

from pathlib import Path

import dask.array
import geopandas
import netCDF4
import numpy as np
import pandas as pd
import pytest
import scipy.spatial
import uxarray
import xarray

import laguerre

FIXTURES = sorted((Path(__file__).parents[2] / "crates/formats/tests/fixtures").glob("*.nc"))


def test_scipys_diagram_is_taken_unsorted_and_left_so(points):
    voronoi = scipy.spatial.SphericalVoronoi(3 * points + [5, 0, -7], 3, [5, 0, -7])
    before = [list(region) for region in voronoi.regions]
    report = laguerre.check(voronoi)
    assert (report.verdict, report.stored_sites, voronoi.regions) == ("laguerre", True, before)
    assert laguerre.audit(voronoi.points, voronoi).verdict == laguerre.audit(points, voronoi).verdict == "matches"
    voronoi.vertices[0] += 1e-4
    assert laguerre.check(voronoi).verdict == "not-laguerre"


def reading(source):
    try:
        mesh = laguerre.read(source)
    except laguerre.InputError as error:
        return error.code
    return mesh.cells, mesh.vertices[np.concatenate(mesh.cells)], mesh.sites


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("decoding", [{}, {"decode_cf": False}, {"decode_coords": "all"}])
def test_a_dataset_reads_as_its_file_does(decoding):
    compared = 0
    for path in FIXTURES:
        # The C library does not survive these hostile files.
        if path.name.startswith(("declares", "resaved-loop")):
            continue
        with netCDF4.Dataset(path) as file:
            if file.groups:
                continue
        try:
            dataset = xarray.open_dataset(path, **decoding)
        except ValueError:
            continue
        with dataset:
            ours, theirs = reading(dataset), reading(path)
        if isinstance(theirs, str) or isinstance(ours, str):
            assert ours == theirs, path.name
            continue
        assert ours[0] == theirs[0] and (ours[2] is None) == (theirs[2] is None), path.name
        np.testing.assert_allclose(ours[1], theirs[1], rtol=1e-6, atol=1e-6, err_msg=path.name)
        compared += 1
    assert compared > 40


@pytest.fixture
def ugrid(points, tmp_path):
    laguerre.build(points).write(tmp_path / "mesh.nc")
    return tmp_path / "mesh.nc"


def test_a_datasets_fields_are_never_loaded(ugrid):
    def fail(block):
        raise OSError("this field was loaded")

    with xarray.open_dataset(ugrid) as dataset:
        unreadable = dask.array.zeros((10**6, 60), chunks=-1).map_blocks(fail, meta=np.empty((0, 0)))
        dataset["salt"] = ("level", dataset["face_lon"].dims[0]), unreadable
        assert laguerre.check(dataset).to_dict() == laguerre.check(ugrid).to_dict()
        assert laguerre.audit(dataset, dataset).verdict == "matches"
        dataset["node_lon"] = (
            dataset["node_lon"].chunk().copy(data=dataset["node_lon"].chunk().data.map_blocks(fail, meta=np.empty(0)))
        )
        with pytest.raises(OSError, match="this field was loaded"):
            laguerre.check(dataset)


def test_a_packed_dataset_keeps_its_rounding(ugrid, tmp_path):
    packing = {"dtype": "int32", "scale_factor": 3e-5, "add_offset": 0.1, "_FillValue": -(2**31)}
    with xarray.open_dataset(ugrid) as dataset:
        dataset.to_netcdf(tmp_path / "packed.nc", encoding={"node_lon": packing, "node_lat": dict(packing)})
    with xarray.open_dataset(tmp_path / "packed.nc") as dataset:
        report = laguerre.check(dataset)
    assert report.verdict == "laguerre" and report.to_dict() == laguerre.check(tmp_path / "packed.nc").to_dict()


@pytest.mark.filterwarnings("ignore")
def test_uxarrays_grids_are_meshes(points, ugrid):
    mesh = laguerre.build(points)
    made = uxarray.Grid.from_topology(*mesh.lonlat.T, mesh.padded_cells(), fill_value=-1)
    for grid in (uxarray.open_grid(ugrid), made, uxarray.open_dataset(ugrid, ugrid)):
        assert laguerre.audit(points, grid).verdict == "matches"
        assert laguerre.check(grid).verdict == "laguerre"


def test_geopandas_draws_a_diagram_and_gives_it_back(points):
    lonlat = np.degrees([np.arctan2(points[:, 1], points[:, 0]), np.arcsin(points[:, 2])])
    names = [f"=site {number}" for number in range(len(points))]
    sites = geopandas.GeoDataFrame({"name": names}, geometry=geopandas.points_from_xy(*lonlat), crs=4326)
    cells = geopandas.GeoDataFrame.from_features(laguerre.build(sites), crs=4326)
    assert cells["name"].tolist() == names
    assert cells.is_valid.all() and cells.contains(sites).all()
    for mesh in (cells, cells.geometry, list(cells.geometry), cells.geometry.values):
        assert laguerre.audit(sites, mesh).verdict == "matches"
    with pytest.raises(laguerre.InputError, match="to_crs"):
        laguerre.build(sites.to_crs(3857))


def test_a_data_frame_is_a_table_of_circles(points):
    frame = pd.DataFrame(points.astype(np.float32), columns=["z", "y", "x"]).assign(weight=np.linspace(0, 0.1, 60))
    with pytest.warns(laguerre.InputWarning, match="`weight`.*radius_column"):
        assert laguerre.build(frame) == laguerre.build(frame[["x", "y", "z"]].to_numpy())
    with pytest.warns(laguerre.InputWarning, match="read as radians"):
        assert laguerre.build(frame, radius_column="weight") == laguerre.build(frame, frame["weight"])
