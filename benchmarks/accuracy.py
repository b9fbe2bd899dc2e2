"""Orisco with no options, against peers that were tuned with the truth."""

from typing import Any

import numpy as np
import orisco
import peers
from cases import Case, Scores, ct_cases, labelled_cases, phantom_cases
from harness import ORISCO, WORK, load, print_table, run, voxels


def score(case: Case, **options: Any) -> Scores:
    return case.score(np.asarray(orisco.vesselness(load(case.path), **options).dataobj))


def with_mean(rows: list[list[Any]]) -> list[list[Any]]:
    return [*rows, ["**Mean**", *np.mean([row[1:] for row in rows], axis=0)]]


def compare(title: str, cases: list[Case]) -> None:
    results: list[dict[str, Scores]] = []
    rows = []
    for case in cases:
        finest = float(min(load(case.path).header.get_zooms()))
        ours = {
            "Orisco": score(case),
            "Orisco, radii 1.4 to 5.6": score(
                case, min_radius=1.4 * finest, max_radius=5.6 * finest
            ),
            "Orisco, degree 2": score(case, degree=2),
        }
        theirs = peers.scores(case)
        tuned = [theirs[name]["tuned"].mcc for name in peers.NAMES]
        lead = ours["Orisco"].mcc - max(tuned[:-1])
        rows.append([case.name, *(scores.mcc for scores in ours.values()), *tuned, lead])
        results.append(
            ours | {f"{name}, {k}": s for name in theirs for k, s in theirs[name].items()}
        )
    head = ["Volume", "Orisco", "Radii 1.4 to 5.6", "Degree 2", *peers.NAMES, "Lead"]
    print_table(f"{title}: MCC against tuned peers", head, with_mean(rows))
    print_table(
        f"{title}: means",
        ["Method", "MCC", "Area under PR", "Recall at junctions", "Recall of thinnest"],
        ([name, *np.nanmean([r[name] for r in results], axis=0)] for name in results[0]),
    )


def compare_ct() -> None:
    windows = [(low, high) for low in (40, 60, 80, 100) for high in (140, 160, 180, 220)]
    rows = []
    for case in ct_cases():
        organ = case.regions > 0
        best_window = max(score(case, mask=organ, window=window) for window in windows)
        tuned = [peers.scores(case)[name]["tuned"] for name in peers.NAMES]
        ours = score(case), score(case, mask=organ), best_window
        rows.append([case.name, *(scores.mcc for scores in (*ours, *tuned))])
    head = ["Volume", "Orisco", "With mask", "Mask and best window", *peers.NAMES]
    print_table("CT-like phantoms: MCC inside the organ", head, with_mean(rows))


def compare_segmentation(cases: list[Case]) -> None:
    rows = []
    for case in cases:
        outputs = WORK / "map.nii", "--labels", WORK / "mask.nii"
        run(ORISCO, "vesselness", case.path, *outputs, "--quiet")
        mask, values = voxels(WORK / "mask.nii") > 0, voxels(WORK / "map.nii")
        dice = 2 * (mask & case.truth).sum() / (mask.sum() + case.truth.sum())
        # Each value in the truth is tried as the threshold.
        true = np.sort(values[case.truth])
        found = values.size - np.searchsorted(np.sort(values, axis=None), true)
        best = (2 * (true.size - np.searchsorted(true, true)) / (found + true.size)).max()
        rows.append([case.name, dice, best])
    print_table("Segmentation: Dice", ["Volume", "No options", "Best threshold"], with_mean(rows))


def main() -> None:
    if labelled := labelled_cases():
        compare("Labelled volumes", labelled)
        compare_segmentation(labelled)
    compare("Phantoms", phantom_cases())
    compare_ct()
