"""The objects of SciPy, xarray, uxarray, xugrid, pandas, Polars, Shapely and GeoPandas as meshes and as circles."""

import warnings
from pathlib import Path

import dask.array
import geopandas
import netCDF4
import numpy as np
import pandas as pd
import polars
import pytest
import scipy.spatial
import shapely
import uxarray
import xarray
import xugrid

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


@pytest.mark.filterwarnings("ignore:the polygons have no coordinate system")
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


def test_a_subclass_of_scipys_diagram_is_sorted_too(points):
    class Named(scipy.spatial.SphericalVoronoi):
        def sort_vertices_of_regions(self, why):
            raise AssertionError("this method is the user's own")

    voronoi = Named(points)
    before = [list(region) for region in voronoi.regions]
    assert (laguerre.check(voronoi).verdict, voronoi.regions) == ("laguerre", before)


def test_scipys_diagram_of_a_circle_is_refused():
    with pytest.raises(laguerre.InputError, match="points: expected the shape"):
        laguerre.check(scipy.spatial.SphericalVoronoi([[1, 0], [0, 1], [-1, 0]]))


@pytest.mark.parametrize("center", [[[5, 0, -7]], 2, [2]])
def test_a_center_has_any_shape_that_scipy_takes(points, center):
    for kind in (scipy.spatial.SphericalVoronoi, laguerre.SphericalVoronoi):
        voronoi = kind(points + center, center=center)
        assert laguerre.audit(voronoi, voronoi).verdict == laguerre.audit(points, voronoi).verdict == "matches"


def test_the_keyword_center_may_be_a_row(points, voronoi):
    center = np.array([[5, 0, -7]])
    assert laguerre.audit(points, (voronoi.vertices + center, voronoi.regions), center=center).verdict == "matches"


@pytest.fixture
def one_based(points, tmp_path):
    """A file that counts from 1, and whose last node no face uses."""
    mesh = laguerre.build(points)
    lon, lat = np.vstack([mesh.lonlat, [0, 0]]).T
    faces = mesh.padded_cells()
    topology = {"node_coordinates": "lon lat", "face_node_connectivity": "faces", "topology_dimension": 2}
    numbering = {"cf_role": "face_node_connectivity", "start_index": 1, "valid_min": 1, "_FillValue": -9}
    variables = {
        "mesh": ((), 0, {"cf_role": "mesh_topology", **topology}),
        "lon": ("node", lon, {"standard_name": "longitude", "units": "degrees_east"}),
        "lat": ("node", lat, {"standard_name": "latitude", "units": "degrees_north"}),
        "faces": (("face", "corner"), np.where(faces < 0, -9, faces + 1).astype(np.int32), numbering),
        "depth": ("face", np.arange(len(faces))),
    }
    xarray.Dataset(variables).to_netcdf(tmp_path / "one.nc")
    return tmp_path / "one.nc"


@pytest.mark.filterwarnings("ignore")
def test_a_grid_from_a_file_that_counts_from_one_has_its_cells(points, one_based):
    data = xugrid.open_dataset(one_based)
    grids = uxarray.open_grid(one_based), uxarray.open_dataset(one_based, one_based)["depth"]
    for grid in (*grids, grids[0].to_xarray(), data, data["depth"], data["depth"].rename(None), data.ugrid.grid):
        assert laguerre.read(grid).cells == laguerre.read(one_based).cells
        assert laguerre.audit(points, grid).verdict == "matches"


@pytest.mark.filterwarnings("ignore")
def test_what_uxarray_saves_of_such_a_grid_has_them_too(one_based, tmp_path):
    saved = uxarray.open_grid(one_based).to_xarray()
    saved["face_node_connectivity"].attrs.pop("valid_min", None)
    saved.to_netcdf(tmp_path / "saved.nc")
    assert laguerre.read(tmp_path / "saved.nc").cells == laguerre.read(one_based).cells


@pytest.mark.filterwarnings("ignore")
def test_uxarrays_lazy_grids_are_meshes():
    healpix = laguerre.read(uxarray.Grid.from_healpix(1))
    assert (len(healpix.cells), len(healpix.sites)) == (48, 48)
    assert laguerre.check(uxarray.Grid.from_healpix(0)).verdict == "laguerre"
    corners = np.array([[1e-5, 0, 1], [1, 0, -0.5], [-0.5, 1, -0.5], [-0.5, -1, -0.5]])
    faces = corners[[[0, 1, 2], [0, 2, 3], [0, 3, 1], [1, 3, 2]]]
    mesh = laguerre.read(uxarray.Grid.from_face_vertices(faces, latlon=False))
    assert np.array_equal(mesh.vertices[mesh.cells], faces)


@pytest.mark.filterwarnings("ignore")
def test_xugrids_grid_is_read_as_it_is_now(points, ugrid):
    data = xugrid.open_dataset(ugrid)
    assert laguerre.audit(data, data).verdict == "matches"
    data.ugrid.grid.node_y = data.ugrid.grid.node_y * 0.999
    assert laguerre.audit(points, data).verdict == "differs"

    square = np.array([0.0, 1, 1, 0]), np.array([0.0, 0, 1, 1]), -1, np.array([[0, 1, 2], [0, 2, 3]])
    assert laguerre.read(xugrid.Ugrid2d(*square)).planar
    assert laguerre.read(xugrid.Ugrid2d(*square, crs=4326)).lonlat[2].tolist() == [1, 1]
    assert laguerre.read(xugrid.Ugrid2d(*square, crs=4326).to_crs(3857)).planar
    with pytest.raises(laguerre.InputError, match="grad"):
        laguerre.read(xugrid.Ugrid2d(*square, crs=4807))


def test_angles_in_another_unit_than_the_degree_are_refused():
    sites = geopandas.GeoSeries(geopandas.points_from_xy([0, 50, 10], [0, 10, 60]), crs=4326)
    for grads in (sites.to_crs(4807), sites.to_crs(4807).values, sites.to_crs(4807).to_frame("geometry")):
        with pytest.raises(laguerre.InputError, match="grad.*to_crs"):
            laguerre.build(grads)
    for code in (4269, 4979, "EPSG:4326+5773", "IAU_2015:49900"):
        assert laguerre.build(sites.set_crs(code, allow_override=True)) == laguerre.build(sites)


def test_polygons_with_no_coordinate_system_get_a_warning():
    boxes = [shapely.box(0, 0, 1, 1), shapely.box(1, 0, 2, 1)]
    series = geopandas.GeoSeries(boxes)
    frame = geopandas.GeoDataFrame(geometry=series)
    for bare in (boxes, np.array(boxes), shapely.GeometryCollection(boxes), series, series.values, frame):
        with pytest.warns(laguerre.InputWarning, match="degrees") as caught:
            assert len(laguerre.read(bare).cells) == 2
        assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for known in (series.set_crs(4326), series.set_crs(4326).values, frame.set_crs(4326)):
            assert len(laguerre.read(known).cells) == 2


@pytest.mark.parametrize("kind", [pd.DataFrame, polars.DataFrame])
def test_a_frames_text_stays_text_and_its_names_count(kind):
    columns = {"name": ["# 2 well", "#1", "a"], "id": ["10E20", "12", "1.50"], "depth": [1e20, 2, 3]}
    diagram = laguerre.build(kind({**columns, "lat": [0.0, 10, 60], "lon": [0.0, 50, 10]}))
    assert diagram == laguerre.build([[0, 0], [50, 10], [10, 60]])
    features = diagram.__geo_interface__["features"]
    assert {name: [feature["properties"][name] for feature in features] for name in columns} == columns
