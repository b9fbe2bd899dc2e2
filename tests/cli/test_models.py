"""The choice of a model, and model files."""

import json
import re
from pathlib import Path

import nibabel
import numpy as np
import orisco
import pytest

NAMES = "general", "ct", "mr", "fluorescence", "octa"


def voxels(path):
    return np.asarray(nibabel.load(path).dataobj)


@pytest.fixture
def stored(root):
    return root / "test-data/model_v1.json"


def test_the_printed_choice_repeats_the_result_and_another_model_differs(cli, scan):
    said = cli("segment", scan, "chosen.nii").stdout
    (name,) = re.findall(r"--model (\w+)", said)
    cli("segment", scan, "named.nii --model", name)
    cli("segment", scan, "other.nii --model octa")
    assert np.array_equal(voxels("chosen.nii"), voxels("named.nii"))
    assert not np.array_equal(voxels("chosen.nii"), voxels("other.nii"))


def test_a_wrong_name_gets_the_list(cli, scan):
    line = cli.refusal(2, "segment", scan, "mask.nii --model cta")
    assert set(NAMES) <= set(re.findall(r"\w+", line))


def test_a_line_of_options_without_a_model_still_runs_with_a_notice(cli, scan):
    options = cli("vesselness", scan, "new.nii").stdout.splitlines()[0].removeprefix("using ")
    assert cli("vesselness", scan, "again.nii", options).stderr == ""
    assert "differ" in cli("vesselness", scan, "old.nii", options.partition("--model")[0]).stderr


def test_a_stored_model_gives_the_probability_that_it_gave(cli, scan, stored):
    cli("segment", scan, "mask.nii --probability p.nii --model", stored)
    expected = voxels(stored.with_name("model_v1_probability.nii.gz")) / 255
    assert np.abs(voxels("p.nii") - expected).max() < 0.02


def test_a_model_is_written_as_it_was_read(stored):
    orisco.Model.load(stored).save("copy.json")
    assert json.loads(Path("copy.json").read_text()) == json.loads(stored.read_text())


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "later release"),
        (lambda text: text.replace('"head_out"', '"head"'), "lacks 'head_out'"),
        (lambda text: text.replace('"gate_out": [', '"gate_out": [[1],'), "'gate_out'"),
        (lambda text: '{"a": 1}', "no Orisco model"),
    ],
)
def test_a_damaged_or_newer_file_gets_one_line(cli, scan, stored, damage, cause):
    Path("bad.json").write_text(damage(stored.read_text()))
    assert cause in cli.refusal(2, "segment", scan, "mask.nii --model bad.json")
    assert not Path("mask.nii").exists()


def test_a_very_different_voxel_size_gets_a_warning(cli, scan, stored):
    assert cli("segment", scan, "a.nii --model", stored).stderr == ""
    assert "voxels of" in cli("segment", scan, "b.nii --spacing 3 3 4 --model", stored).stderr


@pytest.mark.parametrize(
    ("name", "model", "least_dice"),
    [
        ("twophoton_capillaries", "fluorescence", 0.7),
        ("twophoton_lowres", "fluorescence", 0.75),
        ("octa_tubenet", "octa", 0.7),
        ("vascusynth_g4d8_noise10", "general", 0.66),
    ],
)
def test_a_real_scan_gets_its_model_and_a_mask_like_its_labels(
    cli, shared, name, model, least_dice
):
    folder = shared / "data/labelled"
    assert f"--model {model}" in cli("segment", folder / f"{name}.nii.gz", "mask.nii").stdout
    mask, truth = voxels("mask.nii") > 0, voxels(folder / f"{name}_truth.nii.gz") > 0
    assert 2 * (mask & truth).sum() / (mask.sum() + truth.sum()) > least_dice
