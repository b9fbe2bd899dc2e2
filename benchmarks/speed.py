"""The time and memory of vesselness, as a whole process and from Python."""

import json
import re
import shlex
import sys
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import bioimage_cpp
import diplib
import numpy as np
import orisco
from harness import (
    ITK_PEER,
    ORISCO,
    ROOT,
    SKIMAGE_PEER,
    THREADS,
    WORK,
    measure,
    phantom,
    print_costs,
    print_table,
    run,
    save,
    voxels,
)
from stacks import dense_tiles, mirrored

AVX2_ONLY = "env", f"LD_PRELOAD={ROOT}/build/bin/libavx2-only.so"
WEIGHTED = "--weights", 1, "--min-radius", 1.4, "--max-radius", 5.6
#: The first pattern that a sample's symbol or library matches decides its stage.
STAGES = {
    "FFTs": "transform_batch",
    "The model": "readout::kernels|Descent|Head",
    "Steering and invariants": "find_lines|find_norms|isotropic_response|Invariants",
    "Sums of taps": "apply_kernels|apply_members",
    "Moving tiles": "FilterBank|ScaleFilter|interleave|memmove|widen",
    "Resampling": "blend|transpose|Resampler|[Ii]nterpolat|pick_bundles|along_|mix",
    "Local extremes": "dilate|largest",
    "Operating system: files, pages": "kallsyms",
    "All else": "",
}


def tree() -> Path:
    return phantom("speed", "--size 250 250 120 --noise 30")


def tiled(name: str, shape: tuple[int, int, int]) -> Path:
    """The tree, mirrored out to a shape, as int16."""
    return save(name, mirrored(voxels(tree()).round().astype(np.int16), shape))


def vesselness(scan: Path, *options: object, threads: int = THREADS) -> tuple[object, ...]:
    output = WORK / ("out" + "".join(scan.suffixes))
    return ORISCO, "vesselness", scan, output, "--quiet", "--threads", threads, *options


def frangi(scan: Path) -> tuple[object, ...]:
    return ITK_PEER, "frangi", scan, WORK / "out.nii", 1, 4, 5, 50


def against_frangi() -> None:
    scan = tree()
    commands = {
        "ITK Frangi": frangi(scan),
        "Orisco, no options": vesselness(scan),
        "The same, kept to AVX2": (*AVX2_ONLY, *vesselness(scan)),
        "The same, `.nii.gz` in and out": vesselness(save("speed.nii.gz", voxels(scan))),
        "The same, one thread": vesselness(scan, threads=1),
        "`orisco segment`": (ORISCO, "segment", *vesselness(scan)[2:]),
        "The weighted measure, radii 1.4 to 5.6": vesselness(scan, *WEIGHTED),
    }
    print_costs("250 x 250 x 120", measure(commands, 5))


def to_table(scan: Path, threads: int = THREADS) -> tuple[object, ...]:
    outputs = WORK / "out.vtp", "--table", WORK / "out.csv"
    return ORISCO, "centerlines", scan, *outputs, "--quiet", "--threads", threads


def from_scan_to_table() -> None:
    thinning = (
        sys.executable,
        ROOT / "benchmarks/thinning_peer.py",
        WORK / "out.nii",
        WORK / "out.csv",
    )
    chain = " && ".join(shlex.join(map(str, words)) for words in (frangi(tree()), thinning))
    commands = {
        "ITK Frangi, a threshold, thinning, skan": ("sh", "-c", chain),
        "`orisco centerlines`": to_table(tree()),
    }
    print_costs("From scan to table, 250 x 250 x 120", measure(commands, 2))


def dense_network() -> None:
    name, (tile, spacing) = next(iter(dense_tiles().items()))
    scan = save("dense.nii", mirrored(tile, (512, 512, 200)), spacing)
    commands = {
        "`centerlines`": to_table(scan),
        "`segment`": (ORISCO, "segment", *vesselness(scan)[2:]),
        "`centerlines`, one thread": to_table(scan, threads=1),
    }
    print_costs(f"The {name}, mirrored to 512 x 512 x 200", measure(commands, 5))


def seconds_of(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def against_libraries() -> None:
    """Orisco pays for its process and its files here, and the libraries do not."""
    image = np.ascontiguousarray(voxels(tree()))
    np.save(WORK / "image.npy", image)
    sigmas = np.geomspace(1, 4, 5).tolist()
    eigenvalues = partial(bioimage_cpp.filters.hessian_of_gaussian_eigenvalues, image)
    diplib.SetNumberOfThreads(THREADS)
    with ThreadPoolExecutor(THREADS) as pool:
        calls: dict[str, Callable[[], object]] = {
            "Orisco, whole process": lambda: run(*vesselness(tree())),
            "The same, kept to AVX2": lambda: run(*AVX2_ONLY, *vesselness(tree())),
            "`orisco.vesselness`": lambda: orisco.vesselness(image, threads=THREADS),
            "bioimage-cpp's Hessian eigenvalues": lambda: [eigenvalues(s) for s in sigmas],
            "The same, a thread for each scale": lambda: list(pool.map(eigenvalues, sigmas)),
        }
        turns = [[seconds_of(call) for call in calls.values()] for _ in range(5)]
    times = dict(zip(calls, np.min(turns, axis=0), strict=True))
    times["DIPlib's `FrangiVesselness`"] = seconds_of(
        lambda: [diplib.FrangiVesselness(image, [sigma]) for sigma in sigmas]
    )
    files = WORK / "image.npy", WORK / "frangi.npy"
    times["scikit-image's `frangi`"] = float(run(*SKIMAGE_PEER, "frangi", *files, *sigmas))
    ours = times["Orisco, whole process"]
    rows = ([name, f"{seconds:.2f}", f"{seconds / ours:.2f}"] for name, seconds in times.items())
    print_table("Libraries, five scales", ["Call", "Seconds", "Over Orisco's"], rows)


def stages() -> None:
    record = WORK / "perf.data"
    run("perf", "record", "--quiet", "--freq=2000", "-o", record, *vesselness(tree()))
    samples = run("perf", "script", "-i", record, "--fields", "ip,sym,dso").splitlines()
    counts = Counter(
        next(stage for stage, pattern in STAGES.items() if re.search(pattern, sample))
        for sample in samples
    )
    rows = ([s, f"{counts[s] / 2000:.2f}", f"{counts[s] / len(samples):.0%}"] for s in STAGES)
    print_table("Stages", ["Stage", "Processor seconds", "Share"], rows)


def inside_the_process() -> None:
    options = "--benchmark_format=json", "--benchmark_time_unit=ms", "--benchmark_repetitions=5"
    shuffled = "--benchmark_enable_random_interleaving=true"
    runs = json.loads(run(ROOT / "build/bin/core-benchmark", *options, shuffled))["benchmarks"]
    least = {
        name: min(r["real_time"] for r in runs if r["name"] == name)
        for name in sorted({r["run_name"] for r in runs})
    }
    rows = ([f"`{n}`", round(ms), f"{ms / least['fft_floor']:.2f}"] for n, ms in least.items())
    print_table("One thread, no files", ["Part", "Milliseconds", "Ratio to the floor"], rows)


def main() -> None:
    against_frangi()
    against_libraries()
    from_scan_to_table()
    dense_network()
    stages()
    inside_the_process()
