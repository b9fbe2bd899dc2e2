"""`orisco centerlines` on phantoms whose graph is known, against thinning tuned with the truth."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import graphs
import nibabel
import numpy as np
import skan
from cases import labelled_cases
from graphs import Errors, Lines
from harness import ORISCO, WORK, Array, load, measure, print_table, run, voxels
from scipy import ndimage
from skimage.morphology import skeletonize
from speed import tree

MESH = "--kind mesh --min-radius 1.2 --max-radius 3"
#: The phantom's options, the blur in samples, and the noise beside a contrast of 100.
SCENES = {
    "tree": ("--size 112 112 112 --min-radius 1.4 --max-radius 7", 0.7, 8),
    "noisy tree": ("--size 112 112 112 --min-radius 1.4 --max-radius 5", 0.8, 25),
    "mesh": (f"--size 112 112 112 {MESH}", 0.7, 15),
    "thick slices": (f"--size 120 120 48 --spacing 1 1 2.5 {MESH}", 0.5, 12),
    "wide mesh": ("--size 140 140 140 --kind mesh --min-radius 1.5 --max-radius 5.5", 1.0, 12),
}
SEEDS = 1001, 1002, 1003
SCAN, MASK, LINES = WORK / "scene.nii", WORK / "scene_truth.nii", WORK / "scene.vtp"


def make_scene(name: str, seed: int) -> Lines:
    options, blur, noise = SCENES[name]
    run(
        ORISCO,
        "phantom",
        SCAN,
        "--truth",
        MASK,
        "--network",
        LINES,
        "--seed",
        seed,
        *options.split(),
    )
    blurred = ndimage.gaussian_filter(voxels(SCAN), blur)
    noisy = blurred + np.random.default_rng(seed).normal(0, noise, blurred.shape)
    nibabel.save(nibabel.Nifti1Image(noisy.astype(np.float32), load(SCAN).affine), SCAN)
    return graphs.read(LINES)


def traced(image: Path, *options: str) -> Lines:
    run(ORISCO, "centerlines", image, LINES, *options)
    return graphs.read(LINES)


def without_spurs(lines: Lines, least: float) -> Lines:
    graph = graphs.graph_of(lines)
    return [
        line
        for a, b, line in graph.edges(data="line")
        if min(graph.degree[a], graph.degree[b]) > 1 or graphs.distances_along(line)[-1] >= least
    ]


def thinned(mask: Array, spacing: Array) -> Iterator[Lines]:
    """With each of several prunings. The radii are the distances to the background."""
    labels = ndimage.label(mask, np.ones((3, 3, 3)))[0]
    mask = ndimage.binary_fill_holes(mask & (np.bincount(labels.ravel()) > 20)[labels])
    depth = ndimage.distance_transform_edt(mask, spacing)
    skeleton = skan.Skeleton(skeletonize(mask))
    paths = (skeleton.path_coordinates(i).astype(int) for i in range(skeleton.n_paths))
    lines = [np.column_stack([path * spacing, depth[tuple(path.T)]]) for path in paths]
    return (without_spurs(lines, least) for least in (0, 4, 8, 12))


def best_thinning(masks: list[Array], true: Lines) -> Errors:
    spacing = np.array(load(SCAN).header.get_zooms())
    trials = (graphs.compare(lines, true) for mask in masks for lines in thinned(mask, spacing))
    return max(trials, key=lambda errors: errors.line_f1 + errors.junction_f1)


def thresholds() -> list[Array]:
    blurred = [ndimage.gaussian_filter(voxels(SCAN), sigma) for sigma in (0.7, 1.2)]
    masks = [image > level for image in blurred for level in (12, 18, 26, 36)]
    return [mask for mask in masks if mask.mean() < 3 * voxels(MASK).mean()]


def cells(results: list[Errors]) -> list[str]:
    forms = ".3f", ".2f", ".1%", ".1%", ".3f", ".1f", ".1f"
    return [format(value, form) for value, form in zip(np.mean(results, 0), forms, strict=True)]


def accuracy() -> None:
    results = defaultdict(list)
    for name in SCENES:
        for seed in SEEDS:
            true = make_scene(name, seed)
            results["**Orisco, from the scan**"].append(graphs.compare(traced(SCAN), true))
            results["Best threshold, thinning, skan"].append(best_thinning(thresholds(), true))
            from_mask = traced(MASK, "--from-mask")
            results["**Orisco, from the true mask**"].append(graphs.compare(from_mask, true))
            results["The true mask, thinning, skan"].append(best_thinning([voxels(MASK) > 0], true))
    head = "Line F1", "Centre", "Radius", "Length", "Junction F1", "Loops", "Parts"
    print_table("Networks", ["Method", *head], ([n, *cells(r)] for n, r in results.items()))


def against_segment() -> None:
    scans = {"250 x 250 x 120 phantom": tree()}
    scans |= {case.name: case.path for case in labelled_cases() if case.is_real}
    rows = []
    for name, scan in scans.items():
        outputs = {"segment": MASK, "centerlines": LINES}
        costs = measure(
            {command: (ORISCO, command, scan, out) for command, out in outputs.items()}, 3
        )
        mask, lines = costs.values()
        rows.append(
            [name, f"{lines.seconds / mask.seconds:.2f}", f"{lines.megabytes / mask.megabytes:.2f}"]
        )
    print_table("`centerlines` over `segment`", ["Scan", "Time", "Peak memory"], rows)


def main() -> None:
    accuracy()
    against_segment()
