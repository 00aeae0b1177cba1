"""Runs the binary under a clock, and prints Markdown tables."""

import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import meshes

YES, NO = 0, 1


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    output: str


@dataclass(frozen=True)
class Bench:
    binary: Path
    gmp_binary: Path | None
    folder: Path

    def ours(self, *words: str | Path, code: int = YES, binary: Path | None = None) -> Cost:
        """The whole process: the median time of three runs, and the largest resident size."""
        command = [str(word) for word in (binary or self.binary, *words)]
        memory = self.folder / "memory"
        first = subprocess.run(["time", "-q", "-f", "%M", "-o", str(memory), *command], capture_output=True, text=True)
        if first.returncode != code:
            raise SystemExit(f"{command} gave exit code {first.returncode}: {first.stderr}")

        def once() -> float:
            start = time.perf_counter()
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            return time.perf_counter() - start

        return Cost(median(once), int(memory.read_text()) * 1024 / 1e6, first.stdout)

    def save(self, mesh: meshes.Mesh) -> Path:
        return meshes.save(self.folder / "mesh.json", mesh)


def median(measure: Callable[[], float]) -> float:
    return statistics.median(measure() for _ in range(3))


def row(*cells: str | float) -> None:
    print(
        "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )


def table(*headings: str) -> None:
    print()
    row(*headings)
    row(*["---"] * len(headings))
