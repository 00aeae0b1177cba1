"""The parts of the benchmark that are at the size of a model's grid."""

import ctypes
import json
import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np

import meshes
import models
import peers
from timing import NO, YES, Bench, Cost, median, row, table

MILLION = 1_000_000
PR_SET_THP_DISABLE = 41


def cgal_seconds(bench: Bench, count: int) -> float:
    sites = meshes.sites(count)
    return median(lambda: peers.cgal_delaunay(sites, bench.folder))


def checked(bench: Bench, mesh: Path, code: int = YES, *flags: str) -> tuple[int, Cost, Cost]:
    """The number of cells, and the costs of `check` and of `verify` on its proof."""
    proof = bench.folder / "proof.json"
    check = bench.ours("check", mesh, *flags, "--json", code=code)
    report = json.loads(check.output)
    assert code == YES or report["distance"] is None or 0 < report["distance"]["lower"] <= report["distance"]["upper"]
    written = subprocess.run([bench.binary, "check", mesh, *flags, "--certificate", proof], capture_output=True)
    assert written.returncode == code
    return report["cells"], check, bench.ours("verify", mesh, proof)


def built(bench: Bench, count: int) -> tuple[Path, Cost]:
    sites, mesh = bench.folder / "sites.json", bench.folder / "mesh.json"
    sites.write_text(json.dumps({"sites": meshes.sites(count).tolist()}))
    return mesh, bench.ours("build", sites, "--float", "-o", mesh)


def cgal(bench: Bench) -> None:
    table("Work", "Cells", "Seconds", "Over CGAL's", "Bytes a cell", "`verify`: time over `check`'s", "Memory over its")

    def report(work: str, count: int, cost: Cost, *rest: str | float) -> None:
        ratio, each = cost.seconds / cgal_seconds(bench, count), f"{cost.megabytes * 1e6 / count:,.0f}"
        row(work, f"{count:,}", cost.seconds, ratio, each, *rest)

    def report_proof(work: str, count: int, check: Cost, verify: Cost) -> None:
        report(work, count, check, verify.seconds / check.seconds, verify.megabytes / check.megabytes)

    netcdf = bench.folder / "mesh.nc"
    works: list[tuple[str, Callable[[], Path], int]] = [
        ("MPAS", lambda: models.save_mpas(netcdf, 8), YES),
        ("MPAS, with a 3 GB field in the file", lambda: models.save_mpas(netcdf, 8, 3 * 10**9), YES),
        ("random Voronoi, doubles in JSON", lambda: bench.save(meshes.voronoi(meshes.sites(MILLION))), YES),
        ("exact", lambda: bench.save(meshes.exact_diagram(MILLION)), YES),
        ("icosahedral triangles", lambda: bench.save(models.triangles(8)), YES),
        ("0.25° grid", lambda: models.save_lon_lat(netcdf, 0.25), YES),
        ("equiangular cubed sphere", lambda: bench.save(meshes.cubed_sphere(384)), YES),
        ("float power diagram", lambda: bench.save(meshes.power_diagram(655_362)), YES),
        ("hexagons with corners at centroids: no", lambda: bench.save(models.centroid_hexagons(8)), NO),
    ]
    for name, make, code in works:
        report_proof(f"`check`, {name}", *checked(bench, make(), code))
    ocean = models.save_mpas(netcdf, 8, land=0.3)
    report_proof("`check --partial`, MPAS ocean", *checked(bench, ocean, YES, "--partial"))
    report("`build --float`", MILLION, built(bench, MILLION)[1], "", "")


def growth(bench: Bench) -> None:
    table("Work", "Cells", "Seconds", "MB", "Growth for each cell: time", "Memory")
    smaller: dict[str, tuple[float, float]] = {}

    def report(work: str, count: int, cost: Cost) -> None:
        each = cost.seconds / count, cost.megabytes / count
        first = smaller.setdefault(work, each)
        row(work, f"{count:,}", cost.seconds, f"{cost.megabytes:,.0f}", each[0] / first[0], each[1] / first[1])

    for level, sites in ((8, MILLION), (10, 10 * MILLION)):
        count, check, verify = checked(bench, models.save_mpas(bench.folder / "mesh.nc", level))
        report("`check`, MPAS", count, check)
        report("`verify`, MPAS", count, verify)
        mesh, build = built(bench, sites)
        report("`build --float`", sites, build)
        report("`check` of what that wrote", sites, bench.ours("check", mesh))


def near_miss(bench: Bench) -> None:
    table("Exact cubed sphere", "Cells", "Seconds", "MB", "Over CGAL's")
    random = np.random.default_rng(1)
    for side in (30, 130):
        grid, cells = meshes.cubed_sphere(side, lambda t: round(1e5 * np.tan(t * np.pi / 4)))
        shaken = grid * 10**12 + random.integers(-9, 10, grid.shape)
        for name, points, code in (("as it is: yes", grid, YES), ("shaken by 1e-16: no", shaken, NO)):
            _, cost, _ = checked(bench, bench.save((points, cells)), code)
            ratio = cost.seconds / cgal_seconds(bench, len(cells))
            row(name, f"{len(cells):,}", cost.seconds, f"{cost.megabytes:.0f}", f"{ratio:,.0f}")


def pages(bench: Bench) -> None:
    """What the allocator's huge pages gain. A child inherits Linux's switch for them."""
    table("Work", "Seconds", "Without huge pages", "Ratio")

    def forbid(yes: bool) -> None:
        assert ctypes.CDLL(None).prctl(PR_SET_THP_DISABLE, *map(ctypes.c_ulong, (yes, 0, 0, 0))) == 0

    def report(work: str, cost: Callable[[], Cost]) -> None:
        huge = cost().seconds
        forbid(True)
        plain = cost().seconds
        forbid(False)
        row(work, huge, plain, huge / plain)

    report("`build --float`", lambda: built(bench, MILLION)[1])
    report("`check` of what that wrote", lambda: bench.ours("check", bench.folder / "mesh.json"))
