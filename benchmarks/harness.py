"""Where things are, how a process is measured, and how a table is printed."""

import os
import subprocess
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
ORISCO = ROOT / "build/bin/orisco"
ITK_PEER = ROOT / "build/bin/itk-peer"
#: Debian's own Python, which has Debian's scikit-image.
SKIMAGE_PEER = ("/usr/bin/python3", ROOT / "benchmarks/skimage_peer.py")
WORK = ROOT / "build/benchmark-data"
THREADS = 2

Array = NDArray[Any]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def run(*command: object) -> str:
    environment = os.environ | {"ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": str(THREADS)}
    words = [str(word) for word in command]
    return subprocess.check_output(words, env=environment, text=True)


def measure(commands: Mapping[str, Sequence[object]], rounds: int) -> dict[str, Cost]:
    """The least wall time of each whole process, and its greatest peak of resident memory.

    The commands take turns, so that a busy spell of the machine meets them all.
    """
    report = WORK / "peak.txt"
    costs = dict.fromkeys(commands, Cost(float("inf"), 0))
    for _ in range(rounds):
        for name, command in commands.items():
            start = time.perf_counter()
            run("/usr/bin/time", "--format=%M", "--output", report, *command)
            seconds, megabytes = time.perf_counter() - start, int(report.read_text()) / 1024
            best = costs[name]
            costs[name] = Cost(min(best.seconds, seconds), max(best.megabytes, megabytes))
    return costs


def print_costs(title: str, costs: Mapping[str, Cost]) -> None:
    """The ratios are to the first entry."""
    first = next(iter(costs.values()))
    print_table(
        title,
        ["Run", "Seconds", "Times as fast", "Peak, MiB", "Share of memory"],
        (
            [
                name,
                f"{cost.seconds:.2f}",
                f"{first.seconds / cost.seconds:.2f}",
                round(cost.megabytes),
                f"{cost.megabytes / first.megabytes:.2f}",
            ]
            for name, cost in costs.items()
        ),
    )


def phantom(name: str, options: str) -> Path:
    """NAME.nii, with NAME_truth.nii and NAME_regions.nii beside it."""
    path = WORK / f"{name}.nii"
    if not path.exists():
        labels = ("--truth", beside(path, "truth"), "--regions", beside(path, "regions"))
        run(ORISCO, "phantom", path, *labels, "--quiet", *options.split())
    return path


def beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name.replace(".nii", f"_{ending}.nii"))


def load(path: Path) -> Any:
    return nibabel.load(path, mmap=False)


def voxels(path: Path) -> Array:
    """The copy drops the byte order that nibabel states and DIPlib refuses."""
    return np.asarray(load(path).dataobj).astype(np.float32)


def save(name: str, array: Array, spacing: Iterable[float] = (1, 1, 1)) -> Path:
    nibabel.save(nibabel.Nifti1Image(array, np.diag([*spacing, 1])), WORK / name)
    return WORK / name


def print_table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    for row in (head, ["---"] * len(head), *rows):
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("|", " | ".join(cells), "|", flush=True)
