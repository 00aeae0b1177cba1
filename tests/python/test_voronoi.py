"""`SphericalVoronoi`, beside SciPy's."""

import inspect
import itertools
import pickle
from decimal import Decimal, localcontext

import numpy as np
import pytest
import scipy.spatial

import laguerre
from laguerre.testing import assert_voronoi

BOTH = pytest.mark.parametrize("kind", [scipy.spatial.SphericalVoronoi, laguerre.SphericalVoronoi])


def test_the_signature_begins_as_scipys_does():
    ours, theirs = (
        [(it.name, it.default) for it in inspect.signature(kind).parameters.values()]
        for kind in (laguerre.SphericalVoronoi, scipy.spatial.SphericalVoronoi)
    )
    assert ours == [*theirs, ("radii", None)]


@pytest.mark.parametrize(("radius", "center"), [(1, None), (6371.0, None), (2, (1, -2, 3))])
@pytest.mark.parametrize("northern", [False, True])
def test_it_has_scipys_regions_and_areas(points, radius, center, northern):
    points = radius * (np.abs(points) if northern else points) + (center or 0)
    ours, theirs = (
        laguerre.SphericalVoronoi(points, radius, center),
        scipy.spatial.SphericalVoronoi(points, radius, center),
    )
    np.testing.assert_allclose(ours.calculate_areas(), theirs.calculate_areas(), rtol=1e-8)
    gaps, partner = scipy.spatial.cKDTree(theirs.vertices).query(ours.vertices)
    assert ours.vertices.shape == theirs.vertices.shape and gaps.max() < 1e-10 * radius

    def edges(region):
        return {frozenset(pair) for pair in zip(region, np.roll(region, 1), strict=True)}

    assert [edges(partner[region]) for region in ours.regions] == [edges(region) for region in theirs.regions]
    assert np.array_equal(ours._simplices, np.sort(theirs._simplices[partner]))
    for name in ("points", "center", "radius"):
        assert type(getattr(ours, name)) is type(getattr(theirs, name))
        assert np.array_equal(getattr(ours, name), getattr(theirs, name))


@BOTH
def test_the_same_input_is_refused(kind, points):
    near = points[0] + 1e-7 * np.cross(points[0], points[1])
    for arguments, words in [
        ((points, None), "`radius` is `None`"),
        ((points, 0.98), "Radius inconsistent with generators"),
        ((points, 1, [0.1, 0, 0]), "Radius inconsistent with generators"),
        ((np.vstack([points, points[7]]),), "Duplicate generators present"),
        ((np.vstack([points, near]),), "Duplicate generators present"),
        ((points[:1],), "Rank of input points"),
    ]:
        with pytest.raises(ValueError, match=words):
            kind(*arguments)
    assert len(kind(np.vstack([points, near]), threshold=1e-8).regions) == 61


def test_other_dimensions_are_refused_by_name():
    with pytest.raises(TypeError, match="three-dimensional"):
        laguerre.SphericalVoronoi(np.vstack([np.eye(4), -np.eye(4)]))


def test_each_vertex_is_the_nearest_doubles_to_the_true_corner(points):
    voronoi = laguerre.SphericalVoronoi(points)

    def unit(vector):
        return vector / vector.dot(vector).sqrt()

    with localcontext() as context:
        context.prec = 80
        sites = [unit(np.array([Decimal(x) for x in point])) for point in points]
        for vertex, (a, b, c) in zip(voronoi.vertices, voronoi._simplices, strict=True):
            p, q = sites[b] - sites[a], sites[c] - sites[a]
            corner = unit(np.roll(p, -1) * np.roll(q, 1) - np.roll(p, 1) * np.roll(q, -1)).astype(float)
            assert np.array_equal(vertex, corner * np.sign(corner @ vertex))


def ring(count, height=0.0):
    turns = 2 * np.pi * np.arange(count) / count
    return np.column_stack(
        [np.sqrt(1 - height**2) * np.cos(turns), np.sqrt(1 - height**2) * np.sin(turns), [height] * count]
    )


@pytest.mark.parametrize(
    "sites", [ring(2), ring(3), ring(12), ring(7, 0.5), list(itertools.product([-(3**-0.5), 3**-0.5], repeat=3))]
)
def test_sites_on_circles_have_equal_regions(sites):
    voronoi = laguerre.SphericalVoronoi(sites)
    np.testing.assert_allclose(voronoi.calculate_areas(), 4 * np.pi / len(sites), rtol=1e-12)
    assert_voronoi(sites, voronoi)


def test_sites_a_metre_apart_need_no_threshold(points):
    cluster = points[0] + 1.6e-7 * points[1:20]
    sites = np.vstack([points, cluster / np.linalg.norm(cluster, axis=1, keepdims=True)])
    voronoi = laguerre.SphericalVoronoi(sites, threshold=0)
    assert 0 < voronoi.calculate_areas().min() < 1e-13
    assert_voronoi(sites, voronoi, within=1e-13)
    with pytest.raises(ValueError, match="Points 3 and 79"):
        laguerre.SphericalVoronoi(np.vstack([sites, sites[3]]), threshold=0)


def test_radii_give_each_direction_to_the_circle_of_greatest_power(points):
    radii = np.random.default_rng(2).uniform(0, 0.5, len(points))
    voronoi = laguerre.SphericalVoronoi(points, radii=radii)
    powers = voronoi.vertices @ (points / np.cos(radii)[:, None]).T
    leading = powers > powers.max(axis=1, keepdims=True) - 1e-12
    assert [sorted(region) for region in voronoi.regions] == [np.flatnonzero(it).tolist() for it in leading.T]
    areas = voronoi.calculate_areas()
    assert [] in voronoi.regions and (areas == 0).tolist() == [not region for region in voronoi.regions]
    assert areas.sum() == pytest.approx(4 * np.pi)
    assert laguerre.audit(voronoi, voronoi).verdict == "matches"
    assert laguerre.check(voronoi).verdict == "laguerre"


def test_sorting_undoes_a_shuffle_in_place_and_it_pickles(points):
    voronoi = pickle.loads(pickle.dumps(laguerre.SphericalVoronoi(points)))
    regions, before = voronoi.regions, [list(region) for region in voronoi.regions]
    for region in regions:
        region.sort()
    assert voronoi.sort_vertices_of_regions() is None
    assert voronoi.regions is regions and regions == before
