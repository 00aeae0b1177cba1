"""check, audit, verify, build and generate, and what they return."""

import copy
import json
import math
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest

import laguerre

TETRAHEDRON = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]], [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]


def test_a_report_has_the_keys_of_the_command(bent, command, tmp_path):
    (vertices, cells), _ = bent
    path = tmp_path / "mesh.json"
    path.write_text(json.dumps({"vertices": vertices.tolist(), "cells": [list(map(int, cell)) for cell in cells]}))
    printed = command("check", path, "--json", "--within", "5m", "--verify")
    for mesh in (path, str(path), path.read_bytes(), json.loads(path.read_text()), (vertices, cells)):
        report = laguerre.check(mesh, "5m", verify=True)
        assert report.to_dict() == printed
    assert report.verdict == "not-laguerre"
    assert report.distance == laguerre.Distance(**printed.pop("distance"))
    assert {key: getattr(report, key) for key in printed} == printed
    assert (report.sites, report.radii, report.stored_sites, report.partial) == (None, None, None, False)


def test_a_yes_that_says_little_names_its_cells():
    points = [[0, 0], [8, 0], [0, 8], [2, 2], [4, 2], [2, 4]]
    cells = [[3, 4, 5], [0, 1, 3], [1, 4, 3], [1, 2, 4], [2, 5, 4], [2, 0, 5], [0, 3, 5]]
    rays = [[x, y, 9] for x, y in points]
    report = laguerre.check((np.array(rays, dtype=float), cells), partial=True)
    assert (report.verdict, report.marginal_cells) == ("laguerre", [1, 2, 3, 4, 5, 6])
    assert "marginal_cells=[1, 2, 3, 4, 5, ...]" in repr(report)
    assert str(report).splitlines()[1].startswith("Marginal:")
    assert "vertices that are `int` or `Fraction`" in str(report)
    exact = laguerre.check((rays, cells), partial=True)
    assert (exact.verdict, exact.marginal_cells) == ("not-laguerre", [])


def test_a_yes_gives_the_circles_and_a_proof(points, voronoi):
    mesh = voronoi.vertices, voronoi.regions
    report = laguerre.check(mesh)
    assert (report.verdict, report.voronoi, report.failing_cells) == ("laguerre", True, [])
    np.testing.assert_allclose(report.sites, points, atol=1e-11)
    assert np.ptp(report.radii) == 0
    for certificate in (report.certificate, report.certificate.encode(), json.loads(report.certificate)):
        assert laguerre.verify(mesh, certificate).within == report.within


def test_recovered_radii_give_the_cells_again(points):
    mesh = laguerre.build(points, np.linspace(0, 0.2, len(points)))
    report = laguerre.check(mesh)
    assert report.voronoi is not True and np.ptp(report.radii) > 0.01
    assert laguerre.audit(report.sites, mesh, report.radii, verify=True).verdict == "matches"


def test_verify_raises_unless_proved(voronoi, bent, tmp_path):
    proof = laguerre.check(voronoi).certificate
    (tmp_path / "proof").write_text(proof)
    assert laguerre.verify(voronoi, tmp_path / "proof").verdict == "laguerre"
    for certificate in (proof, None):
        with pytest.raises(laguerre.ProofError):
            laguerre.verify(bent[0], certificate)
    for certificate in ("{}", "absent.json", 3):
        with pytest.raises(laguerre.InputError, match="certificate"):
            laguerre.verify(voronoi, certificate)


def test_an_audit_names_the_cells_and_proves_it(points, bent):
    mesh, cells = bent
    report = laguerre.audit(points, mesh)
    assert (report.verdict, report.failing_cells) == ("differs", cells)
    assert report.worst_cells[0].cell in cells
    assert laguerre.verify(mesh, report.certificate, points).verdict == "differs"
    assert laguerre.audit(points, mesh, within=1e-3).verdict == "matches"
    assert laguerre.audit(points, (mesh[0], mesh[1][1:])).verdict == "differs"
    assert laguerre.verify(mesh, report.certificate, points, kernel=True).verdict == "differs"
    with pytest.raises(laguerre.InputError, match="not a number"):
        laguerre.audit(points, (np.where(mesh[0] > 0.9, np.nan, mesh[0]), mesh[1]))


def test_whole_numbers_and_fractions_are_exact():
    rays, cells = TETRAHEDRON
    thirds = [[Fraction(x, 3) for x in ray] for ray in rays]
    huge = [[x * 10**5000 + 1 for x in ray] for ray in rays]
    for vertices in (rays, np.array(rays, np.int8), thirds, huge, [[x * 2**63 for x in ray] for ray in rays]):
        report = laguerre.check((vertices, cells))
        assert (report.verdict, report.within, report.snap) == ("laguerre", None, None)
    assert laguerre.check(([[1.0, 1, 1], *rays[1:]], cells)).within is not None


def test_a_miss_below_any_float_is_seen():
    mesh = laguerre.generate("near-miss", 12, size=1e-40).mesh
    assert laguerre.check((mesh.vertices, mesh.cells)).verdict == "not-laguerre"
    assert laguerre.check((mesh.vertices.astype(float), mesh.cells)).verdict == "laguerre"
    assert laguerre.check(mesh, method="paper").verdict == "not-laguerre"


def test_exact_circles_are_audited_exactly():
    instance = laguerre.generate("laguerre", 15, seed=3)
    report = laguerre.audit(instance.planes, instance.mesh)
    assert (report.verdict, report.within) == ("matches", None)
    sites = [[Fraction(x, 7) for x in row] for row in ([2, 3, 6], [-6, 2, 3], [3, -6, 2], [0, 0, -7], [7, 0, 0])]
    diagram = laguerre.build(sites, exact=True)
    assert diagram.moved is None and laguerre.audit(sites, diagram).within is None


def test_parts_and_planes(voronoi):
    ocean = voronoi.vertices, voronoi.regions[::2]
    with pytest.raises(laguerre.InputError, match="partial=True") as caught:
        laguerre.check(ocean)
    assert caught.value.code == "not-a-tessellation"
    assert laguerre.check(ocean, partial=True).verdict == "laguerre"

    flat = [[0, 0], [1, 0], [1, 1], [0, 1], [2, Fraction(1, 2)]], [[0, 1, 2, 3], [1, 4, 2]]
    report = laguerre.check(flat)
    a, b, c, d, e = report.heights
    assert report.planar and a + c == b + d and e > 2 * (b + c) / 2 - (a + d) / 2
    assert report.sites.shape == (2, 2) and report.weights.min() == 0
    assert laguerre.Mesh(*flat).vertices.tolist() == flat[0]


def test_no_report_has_a_truth_value(points, voronoi):
    for report in (laguerre.check(voronoi), laguerre.audit(points, voronoi)):
        with pytest.raises(TypeError, match="verdict"):
            bool(report)


def test_a_report_shows_itself(bent, tmp_path):
    report = laguerre.check(bent[0])
    assert repr(report).startswith("<Report not-laguerre: 60 cells") and str(report.failing_cells[0]) in repr(report)
    assert str(report).startswith("not-laguerre: this is not within")
    picture = ElementTree.fromstring(report._repr_svg_())
    assert picture.tag.endswith("svg") and "Fails at cell" in "".join(picture.itertext())
    report.draw(tmp_path / "globe.html")
    assert (tmp_path / "globe.html").read_text().startswith("<!doctype html>")


def test_everything_pickles(points, voronoi, bent):
    for report in (laguerre.check(voronoi), laguerre.check(bent[0]), laguerre.audit(points, bent[0])):
        again = pickle.loads(pickle.dumps(copy.deepcopy(report)))
        assert again == report and str(again) == str(report)
        assert (again.certificate, again._repr_svg_()) == (report.certificate, report._repr_svg_())
    assert np.array_equal(pickle.loads(pickle.dumps(laguerre.check(voronoi))).sites, laguerre.check(voronoi).sites)
    for mesh in (laguerre.Mesh(*TETRAHEDRON), laguerre.read(voronoi), laguerre.build(points)):
        assert pickle.loads(pickle.dumps(mesh)) == mesh != laguerre.Mesh(*bent[0])
    assert pickle.loads(pickle.dumps(mesh)).__geo_interface__ == mesh.__geo_interface__
    error = pickle.loads(pickle.dumps(laguerre.InputError("text", "too-large")))
    assert (str(error), error.code) == ("text", "too-large")


def test_build_accounts_for_every_circle(points):
    sites, radii = np.vstack([points, points[:1], points[1:2] + 1e-3]), np.full(62, 0.2)
    radii[-1] = 0
    diagram = laguerre.build(sites, radii)
    assert (diagram.duplicates, diagram.hidden, diagram.circle_of_cell.tolist()) == ([[60, 0]], [61], list(range(60)))
    assert math.isclose(diagram.areas.sum(), 4 * math.pi) and np.array_equal(diagram.sites, points)
    assert laguerre.audit(diagram, diagram).verdict == laguerre.audit(sites, tuple(diagram), radii).verdict == "matches"


@pytest.mark.parametrize("name", ["a.json", "a.geojson", "a.nc", "a.vtu", "a.off", "a.obj"])
def test_a_diagram_is_saved_as_the_command_saves_it(points, name, tmp_path):
    laguerre.build(points).write(tmp_path / name)
    assert laguerre.audit(points, tmp_path / name).verdict == "matches"
    assert (tmp_path / name).read_bytes().startswith(b"{") == name.endswith("json")


def test_a_mesh_owns_its_arrays(voronoi):
    vertices = voronoi.vertices.copy()
    mesh = laguerre.Mesh(vertices, voronoi.regions, sites=voronoi.points)
    vertices[:] = 0
    assert laguerre.check(mesh).stored_sites is True
    assert laguerre.check(laguerre.Mesh(mesh.lonlat, mesh.padded_cells(), lonlat=True)).verdict == "laguerre"
    with pytest.raises(ValueError, match="read-only"):
        mesh.vertices[0] = 0


def test_generate_agrees_with_the_command(command):
    instance = laguerre.generate("cluster", 9, seed=4, float=True, size="5m")
    printed = command("generate", "cluster", "-n", 9, "--seed", 4, "--float", "--size", "5m")
    assert (instance.label, instance.mesh) == (printed["label"], laguerre.read(printed))
    assert laguerre.verify(instance.mesh, instance.certificate).verdict == instance.verdict
