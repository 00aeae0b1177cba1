"""Times laguerre beside its peers in one run, and prints the tables of docs/benchmarks.md."""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import meshes
import peers
from large import cgal, growth, near_miss, pages
from stalls import stalls
from timing import NO, YES, Bench, Cost, median, row, table

SIZES = (10_000, 100_000, 1_000_000)


def scipy(bench: Bench) -> None:
    table("Work", "Cells", "Seconds", "MB", "SciPy's seconds", "Ratio")
    sites_file = bench.folder / "sites.json"
    for count in SIZES:
        sites = meshes.sites(count)
        peer = median(lambda: peers.scipy_voronoi(sites))

        def report(work: str, cost: Cost, seconds: float = peer) -> None:
            row(work, f"{count:,}", cost.seconds, f"{cost.megabytes:.0f}", seconds, cost.seconds / seconds)

        report("`check`, exact", bench.ours("check", bench.save(meshes.exact_diagram(count))))
        mesh = bench.save(meshes.voronoi(sites))
        report("`check`, doubles", bench.ours("check", mesh))
        sites_file.write_text(json.dumps({"sites": sites.tolist()}))
        report("`audit`, doubles", bench.ours("audit", sites_file, mesh))
        report("`build --float`", bench.ours("build", sites_file, "--float", "-o", bench.folder / "built.json"))


def python(bench: Bench) -> None:
    import laguerre

    def timed(call: Callable[[], laguerre.Report]) -> float:
        start = time.perf_counter()
        report = call()
        seconds = time.perf_counter() - start
        assert report.verdict == "laguerre"
        return seconds

    table("Work", "Seconds", "Peer", "Its seconds", "Ratio")
    sites = meshes.sites(SIZES[-1])
    kinds = laguerre.SphericalVoronoi, peers.SphericalVoronoi
    runs = [[peers.with_areas(kind, sites) for kind in kinds] for _ in range(3)]
    ours, theirs = map(statistics.median, zip(*runs, strict=True))
    row("`SphericalVoronoi`, with sorted regions and areas", ours, "SciPy", theirs, ours / theirs)
    runs = [
        [peers.seconds_of(lambda: laguerre.build(sites)), peers.cgal_delaunay(sites, bench.folder)] for _ in range(3)
    ]
    ours, theirs = map(statistics.median, zip(*runs, strict=True))
    row("`build`", ours, "CGAL", theirs, ours / theirs)
    diagram = laguerre.build(sites)
    vertices, cells, padded = diagram.vertices, diagram.cells, diagram.padded_cells()
    command = bench.ours("check", bench.save((vertices, cells))).seconds
    for name, given in (("a padded array", padded), ("lists", cells)):
        seconds = median(lambda: timed(lambda: laguerre.check((vertices, given))))
        row(f"`check`, cells as {name}", seconds, "the command, on JSON", command, seconds / command)


def polymake(bench: Bench) -> None:
    table("Work", "Seconds", "polymake's seconds", "Times faster")
    rays, cells = meshes.exact_diagram(1000)
    moved = rays.copy()
    moved[0, 0] += 1
    for name, points, code in (("yes", rays, YES), ("no", moved, NO)):
        mesh = bench.save((points, cells))
        cost, (seconds, answers) = bench.ours("check", mesh, code=code), peers.polymake_is_regular(mesh)
        assert answers == [code == YES]
        row(f"`check`, 1,000 cells, {name}", cost.seconds, seconds, f"{seconds / cost.seconds:,.0f}")
    lines = bench.folder / "lines.json"
    lines.write_text("".join(bench.save(meshes.exact_diagram(20, seed)).read_text() + "\n" for seed in range(500)))
    cost, (seconds, answers) = bench.ours("batch", lines), peers.polymake_is_regular(lines)
    assert answers == [json.loads(line)["verdict"] == "laguerre" for line in cost.output.splitlines()]
    row("`batch`, 500 cases of 20 cells", cost.seconds, seconds, f"{seconds / cost.seconds:,.0f}")


def highs(bench: Bench) -> None:
    triangulation = meshes.triangulation(5000)
    cost = bench.ours("check", bench.save(triangulation), "--certificate", bench.folder / "proof.json")
    seconds = median(lambda: peers.highs_lifting(triangulation))
    table("Work", "Seconds", "HiGHS's seconds", "Ratio")
    row("`check --certificate`, triangulation of 5,000 vertices", cost.seconds, seconds, cost.seconds / seconds)


def other(bench: Bench) -> None:
    random = np.random.default_rng(1)
    table("Mesh", "Cells", "Verdict", "Seconds", "MB", "Upper / lower")

    def report(name: str, mesh: meshes.Mesh, code: int) -> None:
        cost = bench.ours("check", bench.save(mesh), "--json", code=code)
        found = json.loads(cost.output)
        bounds = found["distance"] or {}
        ratio = bounds["upper"] / bounds["lower"] if bounds.get("lower") else ""
        row(name, f"{found['cells']:,}", found["verdict"], cost.seconds, f"{cost.megabytes:.0f}", ratio)

    report("exact triangulation", meshes.triangulation(50_000), YES)
    report("the same after 20,000 flips", meshes.triangulation(50_000, 20_000), NO)
    points, cells = meshes.triangulation(10_000)
    report("float triangulation", (meshes.unit(points.astype(float)), cells), YES)
    report("H3, resolution 1", meshes.h3_grid(1), NO)
    points, cells = meshes.voronoi(meshes.sites(1000))
    report("Voronoi diagram under v + 0.001 v³", (points + 0.001 * points**3, cells), NO)
    points, cells = meshes.cubed_sphere(8)
    report(
        "cubed sphere with noise of 1e-4", (meshes.unit(points) + 1e-4 * random.normal(size=points.shape), cells), NO
    )


def partial(bench: Bench) -> None:
    table("Work", "Cells", "Seconds", "MB", "Time for each cell, over that of the whole mesh")
    sites, proof = meshes.sites(571_429), bench.folder / "proof.json"
    points, cells = meshes.voronoi(sites)
    centres, sea = meshes.ocean(sites, cells)
    whole = bench.ours("check", bench.save((points, cells)))

    def report(work: str, count: int, cost: Cost) -> None:
        row(
            work,
            f"{count:,}",
            cost.seconds,
            f"{cost.megabytes:.0f}",
            cost.seconds / count / (whole.seconds / len(cells)),
        )

    report("`check`, the whole mesh", len(cells), whole)
    for name, stored in (("with", centres), ("without", None)):
        mesh = meshes.save(bench.folder / "mesh.json", (points, sea), stored)
        cost = bench.ours("check", mesh, "--partial", "--json")
        assert json.loads(cost.output)["voronoi"]
        report(f"`check --partial`, {name} centres", len(sea), cost)
    subprocess.run([bench.binary, "check", mesh, "--partial", "--certificate", proof], check=True, capture_output=True)
    report("`verify` of that", len(sea), bench.ours("verify", mesh, proof))


def backends(bench: Bench) -> None:
    if bench.gmp_binary is None:
        return
    table("Work", "malachite's seconds", "rug's seconds", "Ratio")
    points, cells = meshes.voronoi(meshes.sites(100_000))
    rays, ring_cells = meshes.exact_diagram(2000)
    long = rays.astype(object) * np.array([[7**1200 + vertex] for vertex in range(len(rays))], dtype=object)
    for name, mesh in (
        ("100,000 cells, doubles", (points, cells)),
        ("2,000 cells, rays of 1,000 digits", (long, ring_cells)),
    ):
        path = bench.save(mesh)
        first, second = (
            bench.ours("check", path, binary=binary).seconds for binary in (bench.binary, bench.gmp_binary)
        )
        row(f"`check`, {name}", first, second, first / second)


def main() -> None:
    parts = {
        part.__name__: part
        for part in (cgal, growth, near_miss, stalls, scipy, python, polymake, highs, other, partial, pages, backends)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--gmp", type=Path, help="a binary built with --features gmp")
    parser.add_argument("--only", choices=parts, nargs="+", default=list(parts))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.binary.resolve(), arguments.gmp and arguments.gmp.resolve(), Path(folder))
        for name in arguments.only:
            parts[name](bench)


if __name__ == "__main__":
    main()
