"""`orisco learn` from three slices, beside a random forest on Gaussian features as in ilastik."""

import time
from collections.abc import Callable
from itertools import combinations_with_replacement, permutations, product
from pathlib import Path

import nibabel
import numpy as np
from accuracy import with_mean
from cases import Case, labelled_cases
from harness import ORISCO, THREADS, WORK, Array, load, print_table, run, save, voxels
from scipy import ndimage
from sklearn.ensemble import RandomForestClassifier

LABELS, MASK = WORK / "labels.nii", WORK / "learned.nii"
#: In median spacings.
SIGMAS = 0.7, 1.6, 3.5, 7
MOST_LABELS = 60_000
#: Larger scans are left out, since the forest would take minutes for each.
MOST_VOXELS_FOR_THE_FOREST = 3e6
#: Each half of these has enough labels.
STACKS = "lightsheet", "octa", "twophoton"


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_three_slices(truth: Array) -> Array:
    """At a fifth, a half and four fifths of the labelled vessels."""
    amounts, labels = np.cumsum(truth.sum((0, 1))), np.zeros(truth.shape, np.uint8)
    for z in np.searchsorted(amounts, np.multiply((0.2, 0.5, 0.8), amounts[-1])):
        labels[..., z] = 2 - truth[..., z]
    return labels


def dice(mask: Array, truth: Array) -> float:
    return float(2 * (mask & truth).sum() / (mask.sum() + truth.sum()))


def features(case: Case) -> Array:
    """The blurred scan, its gradient's magnitude, and the invariants of its Hessian."""
    steps, columns = case.spacing / np.median(case.spacing), []
    for sigma in SIGMAS:
        blurred = ndimage.gaussian_filter(case.image, sigma / steps)
        slopes = np.gradient(blurred, *steps)
        pairs = combinations_with_replacement(range(3), 2)
        a, b, c, d, e, f = (np.gradient(slopes[i], steps[j], axis=j) for i, j in pairs)
        minors = a * d + a * f + d * f - b * b - c * c - e * e
        determinant = a * d * f + 2 * b * c * e - a * e * e - d * c * c - f * b * b
        columns += [blurred, np.linalg.norm(slopes, axis=0), a + d + f, minors, determinant]
    return np.stack([column.ravel() for column in columns], axis=1, dtype=np.float32)


def forest(case: Case, labels: Array) -> list[float]:
    """Its Dice, and its seconds for learning and for applying. Each includes the features."""
    start = time.perf_counter()
    seen = features(case)
    looked = time.perf_counter() - start
    taught = np.random.default_rng(0).permutation(np.flatnonzero(labels))[:MOST_LABELS]
    trees = RandomForestClassifier(50, random_state=0, n_jobs=THREADS)
    learning = seconds_of(lambda: trees.fit(seen[taught], labels.ravel()[taught] == 1))
    start = time.perf_counter()
    found = trees.predict(seen).reshape(labels.shape)
    applying = time.perf_counter() - start
    return [dice(found[labels == 0], case.truth[labels == 0]), looked + learning, looked + applying]


def segment(scan: Path, *options: object) -> Array:
    run(ORISCO, "segment", scan, MASK, *options)
    return voxels(MASK) > 0


def teach(case: Case) -> tuple[list[float], Array]:
    """The Dice before and after, and the seconds of segment, of learn and of applying its model."""
    labels, whole = in_three_slices(case.truth), np.zeros(load(case.path).shape, np.uint8)
    if case.mask:
        labels *= case.read(case.mask) > 0
    whole[case.box] = labels
    nibabel.save(nibabel.Nifti1Image(whole, load(case.path).affine, load(case.path).header), LABELS)
    model, organ = WORK / f"{case.name}.json", ("--mask", case.mask) if case.mask else ()
    dices, times = [], []
    for command in ("segment", MASK), ("learn", LABELS, model), ("segment", MASK, "--model", model):
        start = time.perf_counter()
        run(ORISCO, command[0], case.path, *command[1:], *organ)
        times.append(time.perf_counter() - start)
        if command[0] == "segment":
            dices.append(dice(voxels(MASK)[case.box][labels == 0] > 0, case.truth[labels == 0]))
    return dices + times, labels


def across_halves(case: Case) -> list[float]:
    """Each half along x and y teaches the other: Dice before and after, and the worst change."""
    pairs, model = [], WORK / "half.json"
    for axis, order in product((0, 1), (1, -1)):
        images, truths = (np.array_split(a, 2, axis)[::order] for a in (case.image, case.truth))
        taught, tested = (save(f"half{i}.nii", images[i], case.spacing) for i in (0, 1))
        save(LABELS.name, in_three_slices(truths[0]), case.spacing)
        run(ORISCO, "learn", taught, LABELS, model)
        pairs.append([dice(segment(tested, *o), truths[1]) for o in ((), ("--model", model))])
    return [*np.mean(pairs, axis=0), np.diff(pairs).min()]


def main() -> None:
    cases = [case for case in labelled_cases() if case.is_real]
    if not cases:
        return
    taught = {case.name: teach(case) for case in cases}
    print_table(
        "Learning from three slices: Dice on the others, and seconds",
        ["Volume", "Built in", "Learned", "`segment`", "`learn`", "Applying"],
        with_mean([[name, *figures] for name, (figures, _) in taught.items()]),
    )
    rows = []
    for case in cases:
        if case.truth.size < MOST_VOXELS_FOR_THE_FOREST:
            (_, ours, _, learning, applying), labels = taught[case.name]
            theirs, *seconds = forest(case, labels)
            rows.append([case.name, ours, theirs, *np.divide(seconds, (learning, applying))])
    head = ["Volume", "Orisco", "Forest", "Its time to learn, in Orisco's", "To apply"]
    print_table("Beside a random forest", head, with_mean(rows))
    stacks = [case for case in cases if case.name.startswith("twophoton")]
    print_table(
        "From one two-photon stack to another: Dice",
        ["From, to", "Built in", "Learned"],
        with_mean(
            [
                [
                    f"{a.name}, {b.name}",
                    dice(segment(b.path), b.truth),
                    dice(segment(b.path, "--model", WORK / f"{a.name}.json"), b.truth),
                ]
                for a, b in permutations(stacks, 2)
            ]
        ),
    )
    print_table(
        "From one half of a stack to the other: Dice",
        ["Stack", "Built in", "Learned", "The worst change"],
        with_mean(
            [[case.name, *across_halves(case)] for case in cases if case.name.startswith(STACKS)]
        ),
    )
