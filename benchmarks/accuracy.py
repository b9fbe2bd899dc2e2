"""Orisco with no options, against peers that were tuned with the truth."""

from typing import Any

import numpy as np
import orisco
import peers
from cases import Case, Scores, ct_cases, labelled_cases, phantom_cases
from harness import ORISCO, WORK, load, print_table, run


def score(case: Case, **options: Any) -> Scores:
    if case.mask is not None:
        options["mask"] = load(case.mask)
    return case.score(np.asarray(orisco.vesselness(load(case.path), **options).dataobj)[case.box])


def with_mean(rows: list[list[Any]]) -> list[list[Any]]:
    return [*rows, ["**Mean**", *np.mean([row[1:] for row in rows], axis=0)]]


def compare(title: str, cases: list[Case]) -> None:
    results: list[dict[str, Scores]] = []
    rows = []
    names = peers.FOR_REAL_SCANS if cases[0].is_real else peers.NAMES
    for case in cases:
        ours = {"Orisco": score(case), "Orisco, degree 2": score(case, degree=2)}
        theirs = peers.scores(case)
        tuned = [theirs[name]["tuned"].mcc for name in names]
        rows.append([case.name, *(scores.mcc for scores in ours.values()), *tuned, max(tuned)])
        results.append(
            ours | {f"{name}, {k}": s for name in theirs for k, s in theirs[name].items()}
        )
    head = ["Volume", "Orisco", "Degree 2", *names, "Best peer"]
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


def compare_segmentation(title: str, cases: list[Case]) -> None:
    rows = []
    for case in cases:
        outputs = WORK / "map.nii", "--labels", WORK / "mask.nii"
        organ = ("--mask", case.mask) if case.mask else ()
        run(ORISCO, "vesselness", case.path, *outputs, *organ, "--quiet")
        mask, values = case.read(WORK / "mask.nii") > 0, case.read(WORK / "map.nii")
        dice = 2 * (mask & case.truth).sum() / (mask.sum() + case.truth.sum())
        # Each value in the truth is tried as the threshold.
        true = np.sort(values[case.truth])
        found = values.size - np.searchsorted(np.sort(values, axis=None), true)
        best = (2 * (true.size - np.searchsorted(true, true)) / (found + true.size)).max()
        rows.append([case.name, dice, best])
    print_table(
        f"{title}: Dice of the mask", ["Volume", "No options", "Best threshold"], with_mean(rows)
    )


def main() -> None:
    labelled = labelled_cases()
    for title, is_real in ("Real scans", True), ("VascuSynth", False):
        if cases := [case for case in labelled if case.is_real == is_real]:
            compare(title, cases)
            compare_segmentation(title, cases)
    compare("Phantoms", phantom_cases())
    compare_ct()
