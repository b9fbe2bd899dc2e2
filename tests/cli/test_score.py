import json
from pathlib import Path

import nibabel
import numpy as np
import pytest
import SimpleITK as sitk
from PIL import Image

INPUT = 3


def voxels(path):
    return sitk.GetArrayFromImage(sitk.ReadImage(path)).astype(float)


def relative_error(path, truth):
    return np.linalg.norm(voxels(path) - voxels(truth)) / np.linalg.norm(voxels(truth))


@pytest.mark.parametrize("name", ["s.nrrd", "s.nii.gz", "s.mha"])
@pytest.mark.parametrize("options", ["", "--profile multi-scale --scales 2 --part real"])
def test_a_score_file_gives_back_its_scan(cli, scan, name, options):
    cli("score", scan, name, options)
    cli("reconstruct", name, "back.nii")
    assert relative_error("back.nii", scan) < 1e-5


def test_a_real_scan_comes_back(cli, shared):
    scan = shared / "data/scans/octa_tubenet.nii.gz"
    cli("score", scan, "s.nrrd")
    cli("reconstruct s.nrrd back.nii")
    assert relative_error("back.nii", scan) < 1e-5


@pytest.mark.parametrize("name", ["score_v1.nrrd", "score_v1.nii.gz"])
@pytest.mark.parametrize("method", ["summation", "least-squares"])
def test_version_1_files_still_open(cli, root, name, method):
    cli("reconstruct", root / "test-data" / name, "back.nii --method", method)
    assert relative_error("back.nii", root / "test-data/score_v1_source.nii.gz") < 1e-5


def test_itk_reads_a_score_as_a_vector_volume_that_sums_as_specified(cli, scan):
    cli("score", scan, "s.nrrd")
    image = sitk.ReadImage("s.nrrd")
    assert (image.GetDimension(), image.GetNumberOfComponentsPerPixel()) == (3, 43)
    weights = json.loads(image.GetMetaData("orisco_score"))["weights"]
    values = voxels("s.nrrd")
    assert np.allclose(values[..., :-1:2] @ weights + values[..., -1], voxels(scan), atol=1e-3)


def test_a_newer_version_and_a_missing_sidecar_are_refused(cli, scan):
    cli("score", scan, "s.nii --directions 6")
    sidecar = Path("s.json")
    sidecar.write_text(json.dumps(json.loads(sidecar.read_text()) | {"version": 2}))
    assert "version 2" in cli.refusal(INPUT, "reconstruct s.nii back.nii")
    sidecar.unlink()
    assert "lacks its sidecar s.json" in cli.refusal(INPUT, "reconstruct s.nii back.nii")


def test_mrtrix_samples_the_harmonics_to_the_line_part(cli, program, scan):
    cli("score", scan, "sh.nii --harmonics")
    cli("score", scan, "real.nii --part real")
    lps = np.array(json.loads(Path("real.json").read_text())["directions"])
    np.savetxt("directions.txt", lps * [-1, -1, 1])
    program("sh2amp")("sh.nii directions.txt sampled.nii -quiet")
    ours, theirs = (
        nibabel.as_closest_canonical(nibabel.load(name)).get_fdata()
        for name in ("real.nii", "sampled.nii")
    )
    assert np.abs(ours[..., :-1] - theirs).max() < 1e-3 * np.abs(theirs).max()


def test_a_direction_list_is_kept_in_its_order(cli, scan):
    Path("list.txt").write_bytes(b"\xef\xbb\xbf# x y z\r\n0,0,2\r\n3\t4\t0\r\n0 0 -1\r\n-1 0 0")
    cli("score", scan, "s.nii --direction-list list.txt --glyphs g.vtp")
    directions = json.loads(Path("s.json").read_text())["directions"]
    assert np.allclose(directions, [[0, 0, 1], [0.6, 0.8, 0], [-1, 0, 0]])
    assert b"PolyData" in Path("g.vtp").read_bytes()


def test_wavelets_have_an_even_line_part_and_an_odd_edge_part(cli):
    assert "frame bounds" in cli("wavelets k.nii --direction 1 2 3 --preview k.png").stdout
    line, edge = np.moveaxis(nibabel.load("k.nii").get_fdata(), 3, 0)
    assert np.allclose(np.flip(line), line, atol=1e-6)
    assert np.allclose(np.flip(edge), -edge, atol=1e-6)
    assert min(line.max(), edge.max()) > 1e-3
    assert Image.open("k.png").width > 400
