"""Arrays as users hold them give the right answer, or an exception that names the cause."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

import laguerre

RAYS = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]
CELLS = [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]


def test_every_layout_of_the_cells_is_the_same_mesh(voronoi):
    mesh = laguerre.Mesh(voronoi.vertices, voronoi.regions)
    padded = mesh.padded_cells()
    gaps = padded < 0
    for cells in (
        padded,
        padded.tolist(),
        np.asfortranarray(padded),
        padded.astype(">i2"),
        padded.astype(np.uint8),
        padded.astype(np.uint64),
        np.where(gaps, np.nan, padded),
        np.where(gaps, np.iinfo(np.int64).min, padded),
        np.ma.array(np.where(gaps, 7, padded), mask=gaps),
        np.repeat(padded, 2, axis=1)[:, ::2],
        np.array([np.array(cell) for cell in mesh.cells], dtype=object),
        (tuple(map(float, cell)) for cell in mesh.cells),
    ):
        assert laguerre.read((voronoi.vertices, cells)) == mesh


def test_every_layout_of_the_vertices_is_the_same_mesh(voronoi):
    vertices, mesh = voronoi.vertices, laguerre.Mesh(voronoi.vertices, voronoi.regions)
    unaligned = np.frombuffer(b"x" + vertices.tobytes(), offset=1).reshape(-1, 3)
    for layout in (
        vertices.tolist(),
        np.asfortranarray(vertices),
        vertices[::-1].copy()[::-1],
        np.hstack([vertices, vertices])[:, :3],
        vertices.astype(">f8"),
        vertices.astype(object),
        np.ma.array(vertices),
        memoryview(vertices),
        unaligned,
    ):
        assert laguerre.read((layout, voronoi.regions)) == mesh
    assert laguerre.check((vertices.astype(np.float32), voronoi.regions)).verdict == "laguerre"


def test_a_masked_vertex_matters_only_if_it_is_used():
    for dtype in (float, int):
        spare = np.ma.array([*RAYS, [0, 0, 1]], dtype, mask=[[0] * 3] * 4 + [[1] * 3])
        assert laguerre.check((spare, CELLS)).verdict == "laguerre"
        with pytest.raises(laguerre.InputError, match="vertex 4"):
            laguerre.check((spare, [[4, 1, 2], *CELLS[1:]]))


@pytest.mark.parametrize(
    ("mesh", "code", "words"),
    [
        (None, "unreadable", "expected a mesh, found NoneType"),
        (np.zeros((2, 3)), "unreadable", "expected a mesh"),
        ("absent.nc", "unreadable", "absent.nc"),
        ("a\0b", "unreadable", "NUL"),
        ((np.zeros((4, 4)), CELLS), "unreadable", r"shape \(n, 3\) or \(n, 2\), found \(4, 4\)"),
        (([[1, 2, 3], [1, 2]], CELLS), "unreadable", "equal length"),
        ((np.array(RAYS, complex), CELLS), "unreadable", "real numbers"),
        (([["1", "2", "3"]], CELLS), "unreadable", "real numbers"),
        (([[1, 2, 3], [1, 2, None]], CELLS), "unreadable", "row 1"),
        (([[np.nan, 0, 1], *RAYS[1:]], CELLS), "not-on-sphere", "vertex 0"),
        (([[0, 0, 0], *RAYS[1:]], CELLS), "not-on-sphere", "vertex 0"),
        (([[10**400, 0.5, 0], *RAYS[1:]], CELLS), "not-on-sphere", "too large"),
        (([[10**100_001, 1, 0], *RAYS[1:]], CELLS), "too-large", "100000 digits"),
        ((RAYS, []), "not-a-tessellation", "no cells"),
        ((RAYS, 3), "unreadable", "cells"),
        ((RAYS, [0, 1, 2]), "unreadable", "cell 0: expected a list"),
        ((RAYS, [[0, 1, 2.5]]), "unreadable", "not a whole number"),
        ((RAYS, [*CELLS[:3], [1, 3, 2**32 + 2]]), "unreadable", "cell 3: there is no vertex 4294967298"),
        ((RAYS, [*CELLS[:3], [1, 3, 10**30]]), "unreadable", "cell 3: a vertex number is past"),
        ((RAYS, [*CELLS[:3], [1, 3, 2, -1]]), "unreadable", "cell 3: there is no vertex -1"),
        ((RAYS, np.array([[0, 1, 2], [0, -1, 1]])), "unreadable", "cell 1: a vertex follows its padding"),
        ((RAYS, np.array([[0, 1, np.inf]])), "unreadable", "past any mesh"),
        ((RAYS, np.array([[0, 1, 2**63 + 2]], np.uint64)), "unreadable", "past any mesh"),
        ((RAYS, [*CELLS[:3], []]), "not-a-tessellation", "cell 3"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isprintable() else "",
)
def test_a_bad_mesh_is_refused_with_its_cause(mesh, code, words):
    with pytest.raises(laguerre.InputError, match=words) as caught:
        laguerre.check(mesh)
    assert caught.value.code == code and isinstance(caught.value, ValueError)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: laguerre.check((RAYS, CELLS), within=-1), "within"),
        (lambda: laguerre.check((RAYS, CELLS), within=float("nan")), "within"),
        (lambda: laguerre.check((RAYS, CELLS), within=[1]), "within"),
        (lambda: laguerre.check((RAYS, CELLS), within=0.1, exact=True), "keep one"),
        (lambda: laguerre.check((RAYS, CELLS), center=[1, 2]), "center"),
        (lambda: laguerre.build(RAYS, [0.1]), "4 centres but 1 radii"),
        (lambda: laguerre.build(RAYS, [0, 0, 2, 0]), "circle 2"),
        (lambda: laguerre.build(RAYS, np.ma.array([0.1] * 4, mask=[0, 1, 0, 0])), "circle 1"),
        (lambda: laguerre.build([[0, 0], [0, np.nan]]), "circle 1"),
        (lambda: laguerre.build([[0, 0], [0, 100]]), "past the pole"),
        (lambda: laguerre.build(np.empty((0, 3))), "two different circles"),
        (lambda: laguerre.build([[1, 0, 0, 2], [0, 1, 0, 1]]), "misses the sphere"),
        (lambda: laguerre.build(RAYS).write("mesh.shp"), "shp"),
        (lambda: laguerre.generate("round"), "voronoi, laguerre"),
        (lambda: laguerre.generate(cells=10**12), "cells"),
        (lambda: laguerre.generate(seed=-1), "seed"),
        (lambda: laguerre.trial(print, cells=0), "cells"),
    ],
)
def test_a_bad_argument_is_refused_with_its_cause(call, words):
    with pytest.raises(laguerre.InputError, match=words):
        call()


NUMBERS = st.one_of(arrays.floating_dtypes(), arrays.integer_dtypes(), arrays.unsigned_integer_dtypes())
TABLES = arrays.arrays(NUMBERS, st.tuples(st.integers(0, 6), st.sampled_from([2, 3, 3, 3, 4])))


@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(TABLES, st.one_of(st.just(CELLS), TABLES, st.lists(st.lists(st.integers(-1, 6), max_size=5), max_size=5)))
def test_any_arrays_get_a_verified_answer_or_an_input_error(vertices, cells):
    for call in (
        lambda: laguerre.check((vertices, cells), verify=True),
        lambda: laguerre.check((vertices, cells), partial=True, verify=True),
        lambda: laguerre.audit(RAYS, (vertices, cells), verify=True),
    ):
        try:
            report = call()
        except laguerre.InputError:
            continue
        assert "checker refused" not in (report.reason or "")
