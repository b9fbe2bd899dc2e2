"""A folder of results never mixes scans or options, and loses nothing."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path

import nibabel
import numpy as np
import pytest
import tifffile


def save(name, voxels):
    Path(name).parent.mkdir(exist_ok=True)
    nibabel.save(nibabel.Nifti1Image(np.float32(voxels), np.eye(4)), name)
    return name


def summary():
    return {
        row["scan"]: row for row in csv.DictReader(Path("out/summary.csv").read_text().splitlines())
    }


def column(name):
    return {scan: row[name] for scan, row in summary().items()}


@pytest.fixture
def batch(cli):
    return lambda *words: cli("centerlines", *words, "--out-dir out")


@pytest.mark.parametrize("option", ["", "--skip-finished"])
def test_a_namesake_gets_its_own_figures_and_sets_the_others_aside(batch, rods, option):
    batch(save("a/scan.nii", rods(1)))
    first = Path("out/scan_network.vtp").read_bytes()
    assert "a/scan.nii" in batch(save("b/scan.nii", rods(3)), option).stderr
    assert column("branches") == {"a/scan.nii": "1", "b/scan.nii": "3"}
    assert Path("out/earlier/1/scan_network.vtp").read_bytes() == first


def test_another_option_computes_again_and_marks_the_rows_that_lack_it(batch, rods):
    batch(save("a.nii", rods(1)), save("b.nii", rods(1, seed=1)))
    assert "other or unknown options" in batch("b.nii --skip-finished --spacing 2 2 2").stderr
    assert float(column("total_length_mm")["b.nii"]) == pytest.approx(78, rel=0.05)
    assert [status.split(":")[0] for status in column("status").values()] == ["earlier", "done"]
    said = batch("a.nii b.nii --skip-finished --spacing 2 2 2 --threads 1")
    assert "b.nii is finished already" in said.stdout
    assert (said.stderr, set(column("status").values())) == ("", {"done"})


def as_slices(rods, count):
    Path("stack").mkdir(exist_ok=True)
    for z, plane in enumerate(rods(count).T):
        tifffile.imwrite(f"stack/{z:02}.tif", plane)
    return "stack --spacing 1 1 1"


def as_raw(rods, count):
    fields = "NDims = 3", "DimSize = 40 40 40", "ElementSpacing = 1 1 1", "ElementType = MET_FLOAT"
    if not Path("scan.mhd").exists():
        Path("scan.mhd").write_text("\n".join([*fields, "ElementDataFile = voxels.raw\n"]))
    rods(count).T.tofile("voxels.raw")
    return "scan.mhd"


def within_a_mask(rods, count):
    if not Path("scan.nii").exists():
        save("scan.nii", rods(3))
    return "scan.nii --mask " + save("organ.nii", np.indices((40, 40, 40))[0] < 12 * count + 3)


def with_its_old_time(rods, count):
    os.utime(save("scan.nii", rods(count)), (1e9, 1e9))
    return "scan.nii"


@pytest.mark.parametrize("write", [as_slices, as_raw, within_a_mask, with_its_old_time])
def test_a_change_in_any_file_of_an_input_computes_again(batch, rods, write):
    words = write(rods, 1)
    batch(words)
    assert "finished already" in batch(words, "--skip-finished").stdout
    batch(write(rods, 3), "--skip-finished")
    assert list(column("branches").values()) == ["3"]


def test_a_changed_model_file_computes_again(batch, rods, root):
    model = json.loads((root / "test-data/model_v1.json").read_text())
    Path("m.json").write_text(json.dumps(model))
    batch(save("a.nii", rods(1)), "--model m.json")
    Path("m.json").write_text(json.dumps(model | {"mask_levels": [0.6, 0.9]}))
    assert "finished already" not in batch("a.nii --model m.json --skip-finished").stdout


def test_an_output_that_lost_its_raw_file_is_written_again(cli, rods):
    words = "segment", save("a.nii", rods(1)), "--out-dir out --out-name m.mhd --skip-finished"
    cli(*words)
    voxels = Path("out/a_m.raw").read_bytes()
    Path("out/a_m.raw").unlink()
    cli(*words)
    assert Path("out/a_m.raw").read_bytes() == voxels


def test_the_other_rows_outlast_one_scan_again_and_a_mistyped_option(cli, batch, rods):
    batch(save("a.nii", rods(1)), save("b.nii", rods(2)))
    batch(save("b.nii", rods(3)))
    assert column("branches") == {"a.nii": "1", "b.nii": "3"}
    before = summary()
    words = cli.words("centerlines a.nii b.nii --out-dir out --min-radius thin")
    assert subprocess.run(words, capture_output=True).returncode == 2
    assert summary() == before


def test_results_without_a_record_are_neither_lost_nor_taken_for_current(batch, rods):
    batch(save("a.nii", rods(1)), save("b.nii", rods(2)))
    shutil.rmtree("out/records")
    Path("out/a_network.vtp").write_text("of an earlier release")
    done = batch("a.nii --skip-finished")
    assert "finished already" not in done.stdout
    assert "no record" in done.stderr
    assert Path("out/earlier/1/a_network.vtp").read_text() == "of an earlier release"
    assert column("branches") == {"a.nii": "1", "b.nii": "2"}
    assert column("status")["b.nii"].startswith("earlier")


def test_scans_of_two_units_have_every_figure_in_both(batch, rods):
    stated = {"spacing": 1, "unit": "um", "axes": "ZYX"}
    tifffile.imwrite("b.tif", rods(1).T, imagej=True, resolution=(1, 1), metadata=stated)
    batch(save("a.nii", rods(1)), "b.tif")
    for unit, lengths in ("mm", [39, 0.039]), ("um", [39e3, 39]):
        found = list(map(float, column(f"total_length_{unit}").values()))
        assert found == pytest.approx(lengths, rel=0.05)


def test_the_record_tells_what_a_methods_section_needs(cli, batch, rods):
    batch(save("a.nii", rods(1)), "--max-radius 5")
    record = json.loads(Path("out/records/a_network.vtp.json").read_text())
    assert record["orisco"] == cli("--version").stdout.split()[-1]
    assert record["inputs"]["scan"]["path"] == str(Path("a.nii").resolve())
    assert record["options"] == {"max-radius": "5"}
    assert record["settings"]["model"] == "general"
