"""`orisco trace` on phantoms of one vessel, whose axis and radii are known."""

import graphs
import nibabel
import numpy as np
from harness import ORISCO, WORK, Array, load, print_table, run, voxels
from scipy import ndimage, spatial

#: The phantom's options, the blur in samples, and the noise beside a contrast of 100.
SCENES = {
    "stenosis": ("--kind stenosis --min-radius 1.5 --max-radius 5", 0.8, 6),
    "tight stenosis": ("--kind stenosis --min-radius 0.9 --max-radius 4", 0.8, 6),
    "thick slices": ("--kind stenosis --min-radius 2 --max-radius 5 --spacing 1 1 2", 0.7, 6),
    "aneurysm": ("--kind aneurysm --min-radius 3.5 --max-radius 10", 0.8, 6),
    "helix": ("--kind helix --min-radius 2 --max-radius 4", 0.8, 6),
    "faint": ("--kind stenosis --min-radius 1.6 --max-radius 2", 0.8, 30),
}
SEEDS = 1001, 1002, 1003
SCAN, LINE, TABLE = WORK / "lumen.nii", WORK / "lumen.vtp", WORK / "lumen.csv"


def make_scene(name: str, seed: int) -> Array:
    """The true axis between the clicks, as rows of x, y, z and the radius."""
    options, blur, noise = SCENES[name]
    run(
        ORISCO,
        "phantom",
        SCAN,
        "--size",
        96,
        96,
        96,
        "--network",
        LINE,
        "--seed",
        seed,
        *options.split(),
    )
    grain = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(96,) * 3), 0.7)
    scan = ndimage.gaussian_filter(voxels(SCAN), blur) + noise * grain / grain.std()
    nibabel.save(nibabel.Nifti1Image(scan.astype(np.float32), load(SCAN).affine), SCAN)
    line = max(graphs.read(LINE), key=len)[10:-10]
    fine = np.linspace(0, len(line) - 1, 20 * len(line))
    return np.transpose([np.interp(fine, np.arange(len(line)), column) for column in line.T])


def errors(truth: Array, seed: int) -> list[float]:
    clicks: list[object] = []
    for end, inward in truth[[0, 20]], truth[[-1, -21]]:
        aside = np.cross((inward - end)[:3], np.random.default_rng(seed).normal(size=3))
        clicks += ["--point", *end[:3] + 0.6 * end[3] * aside / np.linalg.norm(aside)]
    run(ORISCO, "trace", SCAN, LINE, "--table", TABLE, *clicks)
    rows = np.genfromtxt(TABLE, delimiter=",", names=True)
    off, nearest = spatial.KDTree(truth[:, :3]).query(
        np.transpose([rows[f"{a}_mm"] for a in "xyz"])
    )
    true = 2 * truth[nearest, 3]
    misses = np.abs(rows["diameter_mm"] / true - 1)
    length = np.linalg.norm(np.diff(truth[:, :3], axis=0), axis=1).sum()
    return [
        (off < true / 2 + 1).all(),
        off.mean(),
        *100 * np.quantile(misses, (0.5, 0.95)),
        100 * abs(rows["diameter_mm"].min() - true.min()) / np.median(true),
        100 * abs(rows["max_diameter_mm"].max() / true.max() - 1),
        100 * abs(rows["distance_mm"][-1] / length - 1),
    ]


def main() -> None:
    means = {name: np.mean([errors(make_scene(name, s), s) for s in SEEDS], 0) for name in SCENES}
    means["**Mean**"] = np.mean(list(means.values()), 0)
    head = "Right way", "Centre, voxels", "Diameter, %", "Worst 5%, %", "Stenosis, points"
    print_table(
        "One vessel between two clicks: errors",
        ["Phantom", *head, "Greatest diameter, %", "Length, %"],
        ([name, *(f"{value:.2f}" for value in row)] for name, row in means.items()),
    )
