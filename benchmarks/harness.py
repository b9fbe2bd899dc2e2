"""Where things are, how a process is measured, and how a table is printed."""

import os
import subprocess
import time
from collections.abc import Iterable, Sequence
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


def measure(*command: object, repeats: int = 3) -> Cost:
    """The least wall time of a whole process, and its greatest peak of resident memory."""
    report = WORK / "peak.txt"
    seconds, kilobytes = [], []
    for _ in range(repeats):
        start = time.perf_counter()
        run("/usr/bin/time", "--format=%M", "--output", report, *command)
        seconds.append(time.perf_counter() - start)
        kilobytes.append(int(report.read_text()))
    return Cost(min(seconds), max(kilobytes) / 1024)


def phantom(name: str, options: str) -> Path:
    """NAME.nii, with NAME_truth.nii and NAME_regions.nii beside it."""
    path = WORK / f"{name}.nii"
    if not path.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        labels = ("--truth", beside(path, "truth"), "--regions", beside(path, "regions"))
        run(ORISCO, "phantom", path, *labels, "--quiet", *options.split())
    return path


def beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name.replace(".nii", f"_{ending}.nii"))


def load(path: Path) -> Any:
    return nibabel.load(path, mmap=False)


def voxels(path: Path) -> Array:
    return np.asarray(load(path).dataobj, np.float32)


def print_table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    for row in (head, ["---"] * len(head), *rows):
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("|", " | ".join(cells), "|", flush=True)
