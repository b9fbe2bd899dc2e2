"""OME-Zarr, written and read back by ngff-zarr."""

import json
import signal
import subprocess
from pathlib import Path
from types import SimpleNamespace

import nibabel
import numpy as np
import orisco
import pytest
import zarr
from distributed import LocalCluster
from ome import IN_MM, SCALE, SHIFT, read, write
from orisco.zarr._chunking import Chunking
from orisco.zarr._parts import Parts
from scipy import ndimage


@pytest.fixture(scope="module")
def array(cli, tmp_path_factory):
    path = tmp_path_factory.mktemp("zarr") / "tree.nii"
    cli("phantom", path, "--size 141 90 50 --spacing 0.7 0.7 1.5 --noise 20")
    return np.ascontiguousarray((nibabel.load(path).get_fdata().T + 200).astype("u2"))


@pytest.mark.parametrize(("version", "mark"), [("0.4", ".zattrs"), ("0.5", "zarr.json")])
def test_the_pyramid_holds_the_map_and_overlays_the_input(run_zarr, array, version, mark):
    write("in.zarr", array, version)
    done = run_zarr("vesselness in.zarr out.zarr --chunk 64 --max-radius 6um")
    assert "vesselness: 6 of 6 chunks" in done.stdout
    assert done.stderr == ""
    assert Path("out.zarr", mark).exists()
    finest, *coarser = read("out.zarr")
    expected = orisco.vesselness(array, IN_MM, max_radius=0.006)
    np.testing.assert_allclose(finest.data, expected, atol=1e-3 * expected.max())
    assert (finest.scale, finest.translation) == (SCALE, SHIFT)
    assert set(finest.axes_units.values()) == {"micrometer"}

    whole = {"z": 50, "y": 88, "x": 140}

    def centre_of_mass(image):
        """Of the part that each level covers with whole voxels."""
        ends = (round(n * SCALE[a] / image.scale[a]) for a, n in whole.items())
        index = ndimage.center_of_mass(np.asarray(image.data[*map(slice, ends)]))
        return [
            image.translation[a] + i * image.scale[a] for a, i in zip("zyx", index, strict=True)
        ]

    assert [image.data.shape for image in coarser] == [(50, 45, 71), (25, 23, 36)]
    for image in coarser:
        assert centre_of_mass(image) == pytest.approx(centre_of_mass(finest), abs=0.1)


def test_one_of_several_volumes_is_asked_for_and_segmented_on_a_cluster(run_zarr, array):
    stack = np.zeros((2, 3, *array.shape), array.dtype)
    stack[1, 2] = array
    write("in.zarr", stack, dims="tczyx")
    assert "2 time points; give --time" in run_zarr.refusal(
        2, "segment in.zarr out.zarr --channel 2"
    )
    assert "3 channels; give --channel" in run_zarr.refusal(2, "segment in.zarr out.zarr --time 1")
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        options = "--time 1 --channel 2 --chunk 48 --scheduler", cluster.scheduler_address
        run_zarr("segment in.zarr out.zarr", *options)
    mask, expected = np.asarray(read("out.zarr")[0].data), orisco.segment(array, IN_MM)
    assert mask.dtype == np.uint8
    assert (mask != expected).sum() < 0.002 * expected.sum()


def test_a_killed_run_goes_on_and_gives_the_same_voxels(run_zarr, array):
    write("in.zarr", array)
    words = "vesselness in.zarr out.zarr --chunk 48 --threads 1"
    with subprocess.Popen(run_zarr.words(words), stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if line.startswith("vesselness: 2 of"))
        process.send_signal(signal.SIGKILL)
    with pytest.raises(Exception, match=r"(?i)zarr|group|multiscales"):
        read("out.zarr")
    assert "other options" in run_zarr.refusal(4, words, "--dark")
    said = run_zarr(words).stdout
    assert "chunks are finished already" in said
    assert "overview" not in said
    run_zarr(words.replace("out.zarr", "whole.zarr"))
    for resumed, whole in zip(read("out.zarr"), read("whole.zarr"), strict=True):
        assert np.array_equal(resumed.data, whole.data)
    assert run_zarr(words).stdout == "out.zarr is finished already\n"


def test_a_transformation_of_the_whole_pyramid_counts_too(run_zarr, array):
    write("in.zarr", array[:20, :30, :40], "0.4")
    path = Path("in.zarr/.zattrs")
    attributes = json.loads(path.read_text())
    attributes["multiscales"][0]["coordinateTransformations"] = [
        {"type": "scale", "scale": [2, 1, 1]},
        {"type": "translation", "translation": [0, 7, 0]},
    ]
    path.write_text(json.dumps(attributes))
    Path("in.zarr/.zmetadata").unlink(missing_ok=True)
    run_zarr("vesselness in.zarr out.zarr")
    (result,) = read("out.zarr")
    assert (result.scale, result.translation) == (SCALE | {"z": 3}, SHIFT | {"z": -60, "y": 12})


def test_mistakes_get_one_line_and_lose_nothing(cli, run_zarr, array):
    write("in.zarr", array)
    assert "python -m orisco.zarr" in cli.refusal(3, "vesselness in.zarr out.nii")
    assert "exists already" in run_zarr.refusal(4, "vesselness in.zarr in.zarr")
    assert "missing.zarr" in run_zarr.refusal(3, "segment missing.zarr out.zarr")
    assert "--max-radius" in run_zarr.refusal(2, "segment in.zarr out.zarr --max-radius 3parsec")
    assert np.array_equal(read("in.zarr")[0].data, array)
    next(Path("in.zarr").glob("**/c/0/0/0")).write_text("damaged")
    assert "cannot be read" in run_zarr.refusal(3, "segment in.zarr out.zarr")
    assert not Path("out.zarr").exists()


class InTurn:
    def write(self, _, task, indices):
        for index in indices:
            task(index)

    def results(self, _, task, indices):
        return map(task, indices)


@pytest.mark.parametrize("seed", range(3))
def test_the_parts_in_chunks_are_those_of_the_whole(seed):
    grades = np.random.default_rng(seed).choice(3, (17, 16, 21), p=[0.92, 0.07, 0.01]).astype("u1")
    zarr.save_array("grades", grades)
    zarr.save_array("mask", 0 * grades)
    rule = SimpleNamespace(keeps=lambda voxels, is_sure: is_sure & (voxels >= 5))
    parts = Parts(Path("grades"), (0, 1), Chunking(grades.shape, 8), Path())
    parts.write_mask(Path("mask"), rule, InTurn())
    labels = ndimage.label(grades, np.ones((3, 3, 3)))[0]
    expected = np.isin(labels, labels[grades == 2]) & (np.bincount(labels.ravel()) >= 5)[labels]
    assert 0 < expected.sum() < (grades > 0).sum()
    assert np.array_equal(zarr.load("mask"), expected)
