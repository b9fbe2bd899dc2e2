import os
import resource
import subprocess
from pathlib import Path

import pytest
import tifffile
from samples import noise, write_nifti


@pytest.fixture(autouse=True)
def small_scan(in_own_folder):
    write_nifti("a.nii", noise())


def contents():
    return {path: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize("name", ["s.nii.gz", "s.mha", "s.tif"])
def test_a_score_replaces_its_own_description_only(cli, name):
    Path("s.json").write_text('{"EchoTime": 0.004}')
    before = contents()
    assert "s.json" in cli.refusal(4, "score a.nii --directions 12", name)
    assert contents() == before
    Path("s.json").unlink()
    for directions in 12, 14:
        cli("score a.nii --directions", directions, name)
    cli("reconstruct", name, "back.nii")


@pytest.mark.parametrize("late", ["d.nrrd", "d.mhd", "d.tif"])
def test_outputs_appear_together_or_not_at_all(cli, late):
    def room_for_one_volume():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8 * noise().size,) * 2)

    Path("v.nii").write_text("earlier")
    before = contents()
    words = cli.words("vesselness a.nii v.nii --labels m.nii --direction-map", late)
    done = subprocess.run(words, capture_output=True, preexec_fn=room_for_one_volume)
    assert done.returncode == 4
    assert contents() == before


@pytest.mark.parametrize("closed", [[1], [2], [0, 1, 2]])
def test_closed_streams_change_no_output(cli, closed):
    words = cli.words("segment a.nii v.nii --radius-map r.nii")
    subprocess.run(words, capture_output=True, check=True)
    expected = contents()
    Path("v.nii").unlink()
    subprocess.run(words, check=True, preexec_fn=lambda: list(map(os.close, closed)))
    assert contents() == expected


def test_imagej_finds_the_slice_step_of_a_plain_tiff(cli, scan):
    cli("segment", scan, "mask.tif --spacing 0.5um 0.5um 2um")
    with tifffile.TiffFile("mask.tif") as file:
        pixels, per = file.pages.first.tags["XResolution"].value
        assert (file.imagej_metadata["spacing"], per / pixels) == pytest.approx((2e-4, 5e-5))
        assert file.imagej_metadata["unit"] == "cm"
