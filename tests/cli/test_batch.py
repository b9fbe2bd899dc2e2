"""Many scans in one call."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest


def copies(scan, *names):
    for name in map(Path, names):
        name.parent.mkdir(exist_ok=True, parents=True)
        shutil.copy(scan, name)
    return [Path(name) for name in names]


def names_in(folder):
    return {path.name for path in Path(folder).iterdir()} - {"records"}


@pytest.mark.parametrize(("command", "name"), [("segment", "mask"), ("vesselness", "vesselness")])
def test_a_bad_file_stops_no_other(cli, scan, command, name):
    first, last = copies(scan, "a.nii.gz", "c.v2.nii.gz")
    Path("b.nii").write_text("no scan")
    words = cli.words(command, first, "b.nii --out-dir out/new", last, "--preview .png --quiet")
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 3
    cause, count = done.stderr.splitlines()
    assert "b.nii" in cause
    assert count == "orisco: 1 of 3 scans failed"
    assert names_in("out/new") == {f"a_{name}.nii.gz", f"c.v2_{name}.nii.gz", "a.png", "c.v2.png"}
    cli(command, scan, "alone.nii.gz")
    assert Path(f"out/new/c.v2_{name}.nii.gz").read_bytes() == Path("alone.nii.gz").read_bytes()


def test_only_finished_scans_are_skipped_and_only_on_request(cli, scan):
    scans = copies(scan, "kept.nii.gz", "changed.nii.gz", "partial.nii.gz")
    words = "segment", *scans, "--out-dir out --out-name m.nrrd --probability p.nrrd"
    cli(*words)
    for mask in Path("out").glob("*_m.nrrd"):
        mask.write_text("earlier")
    os.utime("out/changed_m.nrrd", (0, 0))
    Path("out/partial_p.nrrd").unlink()

    def earlier():
        return {path.name for path in Path("out").glob("*.*") if path.read_bytes() == b"earlier"}

    assert "kept.nii.gz is finished already" in cli(*words, "--skip-finished").stdout
    assert earlier() == {"kept_m.nrrd"}
    cli(*words)
    assert not earlier()


def test_scans_of_one_name_are_told_apart_by_their_folders_and_get_their_own_masks(cli, scan):
    scans = copies(scan, "p1/mr/scan.nii.gz", "p2/mr/scan.nii.gz")
    cli("segment", scan, "p1_mr_scan.nii --threshold 1")
    cli("segment", scan, "p2_mr_scan.nii --threshold 1e6")
    done = cli("segment", *scans, "--out-dir out --mask {name}.nii")
    assert names_in("out") == {"p1_mr_scan_mask.nii.gz", "p2_mr_scan_mask.nii.gz"}
    assert "p2_mr_scan.nii is empty" in done.stderr
    assert "p1_mr_scan.nii is empty" not in done.stderr


def test_the_table_has_a_row_for_each_scan_and_its_names_stay_text(cli, scan):
    scans = copies(scan, "a.nii.gz", '=1+2,"x".nii.gz', "@007.nii.gz")
    cli("centerlines", scans[0], "--out-dir out")
    words = cli.words("centerlines", *scans, "+missing.nii --out-dir out --skip-finished")
    assert subprocess.run(words, capture_output=True).returncode == 3
    *rows, failed = csv.DictReader(Path("out/summary.csv").read_text().splitlines())
    cli("centerlines", scan, "alone.vtp --summary alone.json")
    for row, path in zip(rows, scans, strict=True):
        assert row["scan"][0] not in "=+-@"
        assert (Path(row.pop("scan")), row.pop("status")) == (path, "done")
        assert {name: float(value) for name, value in row.items()} == json.loads(
            Path("alone.json").read_text()
        )
    assert (failed["scan"], failed["status"][:7], failed["loops"]) == (
        "./+missing.nii",
        "failed:",
        "",
    )


def test_mistakes_get_one_line_before_any_work(cli, scan):
    copies(scan, "scan.nii", "scan_mask.nii.gz")
    before = names_in(".")
    assert "--out-dir" in cli.refusal(2, "segment", scan, "b.nii c.nii")
    assert "--out-dir" in cli.refusal(2, "segment", scan, "b.nii --skip-finished")
    assert "one name" in cli.refusal(2, "segment", scan, "scan.nii --out-dir out")
    assert "also an input" in cli.refusal(2, "segment", scan, "scan_mask.nii.gz --out-dir .")
    assert "without a folder" in cli.refusal(2, "segment", scan, "--out-dir out --preview a/b.png")
    assert "folder" in cli.refusal(4, "segment", scan, "--out-dir scan.nii")
    assert names_in(".") == before
