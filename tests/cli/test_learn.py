"""`orisco learn`, on a stain that also shows fibres which are no vessels."""

import json
import pickle
import re
from pathlib import Path

import dask.array as da
import nibabel
import numpy as np
import orisco
import orisco.dask
import pytest
from PIL import Image
from scipy import ndimage

SHAPE = 72, 72, 48


def stained(seed):
    """The scan and its vessels. The fibres are thinner and brighter."""
    random = np.random.default_rng(seed)
    places = np.moveaxis(np.indices(SHAPE), 0, -1)

    def rods(count, radius):
        points = random.uniform(0.15, 0.85, (count, 3)) * SHAPE
        headings = random.normal(size=(count, 3)) + np.array([0, 0, 1.5])
        away = [
            np.cross(places - p, h / np.linalg.norm(h))
            for p, h in zip(points, headings, strict=True)
        ]
        return np.linalg.norm(away, axis=-1).min(0) < radius

    vessels, fibres = rods(6, 3), rods(16, 1.6)
    light = ndimage.gaussian_filter(np.where(vessels, 80.0, 170.0 * fibres), 0.7)
    return np.float32(light + random.normal(50, 8, SHAPE)), vessels


def in_three_slices(vessels):
    labels = np.zeros(SHAPE, np.uint8)
    labels[..., 10::14] = np.where(vessels, 1, 2)[..., 10::14]
    return labels


def save(name, array, shift=(0, 0, 0)):
    affine = np.eye(4)
    affine[:3, 3] = shift
    nibabel.save(nibabel.Nifti1Image(array, affine), name)


def dice(mask, vessels):
    return 2 * (mask * vessels).sum() / (mask.sum() + vessels.sum())


@pytest.fixture
def lesson():
    scan, vessels = stained(1)
    save("scan.nii", scan)
    save("labels.nii", in_three_slices(vessels))
    return scan, vessels


def test_three_slices_teach_what_carries_over_to_another_scan(cli, lesson):
    said = cli("learn scan.nii labels.nii stain.json --preview unsure.png").stdout
    before, after = map(float, re.findall(r"dice (?:before|after) ([\d.]+)", said, re.I))
    assert before < 0.8
    assert after > 0.9
    other, vessels = stained(2)
    assert dice(orisco.segment(other), vessels) < 0.8
    assert dice(orisco.segment(other, model="stain.json"), vessels) > 0.88
    assert np.asarray(Image.open("unsure.png")).std() > 0
    (source,) = json.loads(Path("stain.json").read_text())["learned"]["scans"]
    assert source["name"] == "scan"
    assert source["vessel_labels"] == (in_three_slices(lesson[1]) == 1).sum()


def test_the_file_does_not_depend_on_the_threads_the_memory_or_the_labels_grid(cli, lesson):
    save("cropped.nii", in_three_slices(lesson[1])[..., 8:42], (0, 0, 8))
    cli("learn scan.nii labels.nii a.json --threads 1")
    cli("learn scan.nii cropped.nii b.json --threads 3 --memory 250M")
    assert Path("a.json").read_bytes() == Path("b.json").read_bytes()


def test_whole_masks_of_two_scans_teach_too(cli, lesson):
    other, vessels = stained(2)
    save("mask.nii", np.uint8(255 * lesson[1]))
    save("other.nii", other)
    save("other_mask.nii", np.uint8(vessels))
    cli("learn scan.nii mask.nii stain.json --complete --example other.nii other_mask.nii")
    third, vessels = stained(3)
    assert dice(orisco.segment(third, model="stain.json"), vessels) > 0.9


def test_python_learns_saves_and_applies_in_chunks(lesson):
    scan, vessels = lesson
    model = orisco.learn(scan, in_three_slices(vessels))
    model.save("stain.json")
    assert dice(orisco.segment(scan, model=model), vessels) > 0.9
    values = orisco.vesselness(scan, model=pickle.loads(pickle.dumps(model)))
    chunked = orisco.dask.vesselness(da.from_array(scan, chunks=40), model="stain.json")
    np.testing.assert_allclose(chunked.compute(), values, atol=1e-3 * values.max())


def test_it_says_when_the_labels_are_too_few(cli, lesson):
    labels = np.zeros(SHAPE, np.uint8)
    labels[*np.argwhere(lesson[1])[900]], labels[*np.argwhere(~lesson[1])[900]] = 1, 2
    save("few.nii", labels)
    assert "too few" in cli("learn scan.nii few.nii stain.json").stderr


def test_labels_that_bring_nothing_leave_the_result_as_it_was(cli, lesson):
    mask = orisco.segment(lesson[0])
    save("own.nii", in_three_slices(mask))
    assert "brought nothing" in cli("learn scan.nii own.nii stain.json").stderr
    assert np.array_equal(orisco.segment(lesson[0], model="stain.json"), mask)


@pytest.mark.parametrize(
    ("change", "shift", "cause"),
    [
        (lambda labels: labels * (labels == 1), 0, "no background"),
        (lambda labels: labels * (labels == 2), 0, "no vessel"),
        (lambda labels: 3 * labels, 0, "6"),
        (lambda labels: labels[..., :40], 500, "outside the scan"),
    ],
)
def test_bad_labels_get_one_line_and_leave_an_earlier_model(cli, lesson, change, shift, cause):
    save("bad.nii", change(in_three_slices(lesson[1])), (shift, 0, 0))
    Path("stain.json").write_text("earlier")
    assert cause in cli.refusal(3 if shift else 2, "learn scan.nii bad.nii stain.json")
    assert Path("stain.json").read_text() == "earlier"


def test_what_was_learned_fades_on_a_scan_of_another_kind(cli, lesson):
    cli("learn scan.nii labels.nii stain.json")
    start = json.loads(Path("stain.json").read_text())["learned"]["start"]
    other = stained(2)[0]
    plain, taught = (orisco.segment(other, 2.5, model=name) for name in (start, "stain.json"))
    assert dice(taught, plain) > 0.97
    save("other.nii", other)
    warning = cli("segment other.nii m.nii --spacing 2.5 2.5 2.5 --model stain.json").stderr
    assert "unlike those that the model learned from" in warning


def test_a_pool_that_is_labelled_as_background_erases_no_trunk_in_the_next_scan(cli, lesson):
    x, y, z = np.indices(SHAPE)
    scan, vessels = lesson
    pool = np.hypot(x - 54, z - 24) < 16
    save("scan.nii", np.float32(scan + ndimage.gaussian_filter(70.0 * pool, 0.7)))
    save("labels.nii", in_three_slices(vessels & ~pool))
    cli("learn scan.nii labels.nii stain.json --model fluorescence")
    cli("segment scan.nii taught.nii --model stain.json")
    assert nibabel.load("taught.nii").get_fdata()[pool].mean() < 0.05

    trunk = np.hypot(y - 30, z - 24) < 18
    other = np.where(trunk, np.random.default_rng(3).normal(120, 12, SHAPE), stained(2)[0])
    assert orisco.segment(other, model="fluorescence")[trunk].mean() > 0.9
    assert orisco.segment(other, model="stain.json")[trunk].mean() > 0.9
