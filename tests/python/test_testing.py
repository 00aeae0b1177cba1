"""`trial`, and `laguerre.testing`."""

import numpy as np
import pytest
import scipy.spatial
from hypothesis import find, given, settings

import laguerre
from laguerre import testing

QUICK = settings(max_examples=40, deadline=None, derandomize=True, database=None)


def test_a_failed_assertion_names_the_cell(points, voronoi, bent):
    testing.assert_voronoi(points, voronoi)
    mesh, cells = bent
    with pytest.raises(AssertionError, match=rf"^cell ({'|'.join(map(str, cells))}) is off by \d\.\de-04 rad"):
        testing.assert_voronoi(points, mesh)
    with pytest.raises(AssertionError, match="^cell 9 is wrong"):
        testing.assert_voronoi(points, (voronoi.vertices, voronoi.regions[:9] + voronoi.regions[10:]))
    with pytest.raises(AssertionError, match="not proved"):
        testing.assert_voronoi(points, laguerre.build(points), within=1e-17)


@QUICK
@given(testing.sites(), testing.sites(lonlat=True, min_size=5, max_size=9), testing.circles())
def test_our_own_diagrams_pass_on_the_hard_kinds(sites, lonlat, circles):
    testing.assert_voronoi(sites, laguerre.SphericalVoronoi(sites, threshold=0))
    assert 5 <= len(lonlat) <= 9 and lonlat.shape[1] == 2
    testing.assert_voronoi(circles[0], laguerre.build(*circles), circles[1])


@QUICK
@given(testing.instances(max_cells=14))
def test_instances_have_their_verdicts(instance):
    assert laguerre.check(instance.mesh).verdict == instance.verdict


def test_the_strategy_finds_and_shrinks_what_scipy_refuses():
    def is_refused(sites):
        try:
            scipy.spatial.SphericalVoronoi(sites)
        except ValueError:
            return True
        return False

    assert len(find(testing.sites(min_size=6), is_refused, settings=settings(QUICK, max_examples=200))) == 6


def test_a_true_builder_passes_a_trial():
    for settings_ in ({}, {"lonlat": True}, {"kinds": ["laguerre"]}):
        outcome = laguerre.trial(laguerre.build, cases=14, cells=12, **settings_)
        assert (outcome.passed, outcome.findings) == (14, [])
    assert laguerre.trial(laguerre.check, role="recogniser", cases=12, cells=12).findings == []


def test_a_trial_shrinks_a_fault_and_tells_of_it_at_once():
    def sloppy(sites):
        vertices, cells = laguerre.build(sites)
        return (vertices.round(4) if len(sites) >= 7 else vertices), cells

    told = []
    outcome = laguerre.trial(sloppy, kinds="voronoi", on_finding=told.append)
    assert told == outcome.findings and [(it.fault, len(it.sites)) for it in told] == [("wrong", 7)]
    assert laguerre.audit(told[0].sites, sloppy(told[0].sites), within=1e-9).verdict == "differs"


def decline(sites):
    raise NotImplementedError


@pytest.mark.parametrize(
    ("function", "fault", "words"),
    [
        (lambda sites: 1 / 0, "error", "ZeroDivisionError"),
        (lambda sites: None, "unreadable", "found NoneType"),
        (lambda sites: (np.full((4, 3), np.nan), [[0, 1, 2]]), "wrong", "vertex 0"),
        (lambda sites: laguerre.build(sites[::-1]), "wrong", "order"),
    ],
)
def test_each_way_to_fail_is_named(function, fault, words):
    (finding,) = laguerre.trial(function, kinds=["voronoi"], cases=3).findings
    assert finding.fault == fault and words in finding.detail


def test_a_function_may_decline_or_be_interrupted():
    assert laguerre.trial(decline, cases=5).skipped == 5

    def interrupt(sites):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        laguerre.trial(interrupt)
