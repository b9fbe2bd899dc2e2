import itertools
from pathlib import Path

import nibabel
import numpy as np
import pytest
import SimpleITK as sitk
from PIL import Image


def voxels(path):
    return sitk.GetArrayFromImage(sitk.ReadImage(path))


def dice(a, b):
    return 2 * (a & b).sum() / (a.sum() + b.sum())


@pytest.mark.parametrize("name", ["v.nii.gz", "v.nrrd", "v.mha"])
def test_the_map_overlays_the_scan_and_finds_its_vessels(cli, scan, root, name):
    cli("vesselness", scan, name)
    result, source = sitk.ReadImage(name), sitk.ReadImage(scan)
    assert result.GetPixelID() == sitk.sitkFloat32
    for corner in itertools.product((0, 30), repeat=3):
        places = (image.TransformIndexToPhysicalPoint(corner) for image in (result, source))
        assert np.allclose(*places, atol=1e-3)
    assert dice(voxels(name) > 45, voxels(root / "test-data/tree_truth.nii.gz") > 0) > 0.75


def test_the_printed_settings_repeat_the_result(cli, scan):
    chosen = cli("vesselness", scan, "a.nii").stdout.splitlines()[0].removeprefix("using ")
    assert cli("vesselness", scan, "b.nii --quiet --threads 1", chosen).stdout == ""
    assert np.array_equal(voxels("a.nii"), voxels("b.nii"))


def test_the_options_that_the_first_release_printed_give_its_map(cli, scan, root):
    printed = (root / "test-data/tree_weighted.txt").read_text()
    assert cli("vesselness", scan, "a.nii", printed).stdout.startswith(f"using {printed}")
    released = voxels(root / "test-data/tree_weighted.nii.gz")
    assert np.abs(voxels("a.nii") - released).max() < 1e-3 * released.max()


@pytest.mark.parametrize(
    "option",
    [
        "--min-radius 2",
        "--max-radius 2",
        "--dark",
        "--window 20 70",
        "--noise 80",
        "--weights 1,9",
        "--background remove",
        "--limit 40",
        "--contrast 50",
        "--degree 2",
        "--hollow",
        "--statistics 0,900,0,0,1,1,1,1,1,1,1,1,1,1,1,1",
        "--spacing 1 1 3",
    ],
)
def test_every_option_changes_the_result(cli, scan, option):
    cli("vesselness", scan, "a.nii")
    cli("vesselness", scan, "b.nii", option)
    assert np.abs(voxels("a.nii") - voxels("b.nii")).max() > 1


def test_a_region_equals_the_whole_inside_and_is_zero_outside(cli, scan):
    centre = sitk.ReadImage(scan).TransformIndexToPhysicalPoint((24, 24, 16))
    cli("vesselness", scan, "a.nii")
    cli("vesselness", scan, "b.nrrd --region", *centre, "5 5 5")
    whole, part = voxels("a.nii"), voxels("b.nrrd")
    assert np.array_equal(part[13:20, 20:29, 20:29], whole[13:20, 20:29, 20:29])
    assert whole[:8].any()
    assert not part[:8].any()


def test_a_mask_whose_rim_takes_in_air_does_as_well_as_a_window(cli):
    cli("phantom ct.nii --kind ct --size 80 80 80 --truth truth.nii --regions organ.nii")
    truth = voxels("truth.nii") > 0

    def best_dice(*options):
        cli("vesselness ct.nii v.nii --mask organ.nii", *options)
        values = voxels("v.nii")
        assert not values[voxels("organ.nii") == 0].any()
        return max(dice(values > threshold, truth) for threshold in range(5, 40))

    assert best_dice() > best_dice("--window 80 160") - 0.02


def test_segment_writes_a_mask_a_surface_and_a_preview(cli, scan, root):
    said = cli("segment", scan, "m.nii --surface s.vtp --preview p.png").stdout
    assert "threshold" in said
    assert dice(voxels("m.nii") == 1, voxels(root / "test-data/tree_truth.nii.gz") > 0) > 0.7
    assert b'Name="Radius"' in Path("s.vtp").read_bytes()
    assert np.ptp(Image.open("p.png")) > 200


def test_the_probability_is_high_in_the_mask_and_tells_vessels_from_the_rest(cli, scan, root):
    cli("segment", scan, "m.nii --probability p.nii")
    chances, truth = voxels("p.nii"), voxels(root / "test-data/tree_truth.nii.gz") > 0
    assert 0 <= chances.min() < chances.max() <= 1
    assert chances[voxels("m.nii") > 0].min() > 0.25
    assert truth[chances > 0.9].mean() > 0.9
    assert truth[chances < 0.1].mean() < 0.01


def test_padding_is_printed_and_can_be_turned_off(cli):
    inside = np.linalg.norm(np.indices((64, 64, 64)) - 32, axis=0) < 30
    ball = inside * np.random.default_rng(1).normal(100, 5, inside.shape)
    ball[20:40, 31:34, 31:34] += 100
    nibabel.save(nibabel.Nifti1Image(ball, np.eye(4)), "ball.nii")
    chosen = cli("vesselness ball.nii a.nii").stdout.splitlines()[0].removeprefix("using ")
    assert "--padding 0" in chosen
    cli("vesselness ball.nii b.nii", chosen)
    assert np.array_equal(voxels("a.nii"), voxels("b.nii"))
    assert "--padding" not in cli("vesselness ball.nii c.nii --padding none").stdout


def test_pure_noise_gives_an_empty_mask_and_a_notice(cli):
    noise = np.random.default_rng(1).normal(100, 20, (64, 64, 64)).astype(np.float32)
    nibabel.save(nibabel.Nifti1Image(noise, np.eye(4)), "noise.nii")
    said = cli("segment noise.nii m.nii").stderr
    assert "empty" in said
    assert "--dark" in said
    assert not voxels("m.nii").any()


def test_voxels_that_are_not_finite_are_counted_and_left_out(cli, scan):
    image = nibabel.load(scan)
    values = image.get_fdata(dtype=np.float32)
    values[3, 4, 5:8] = np.nan, np.inf, -np.inf
    nibabel.save(nibabel.Nifti1Image(values, image.affine), "holes.nii")
    assert " 3 voxels" in cli("vesselness holes.nii a.nii").stderr
    cli("vesselness", scan, "b.nii")
    assert np.abs(voxels("a.nii") - voxels("b.nii"))[16:].max() < 1


def test_info_tells_the_grid_and_the_noise(cli, scan):
    lines = dict(line.split(":", 1) for line in cli("info", scan).stdout.splitlines())
    assert lines["size"].strip() == "48 x 48 x 32"
    assert lines["spacing"].strip() == "0.8 x 0.8 x 1.2"
    assert float(lines["noise"]) == pytest.approx(20, rel=0.5)


@pytest.mark.parametrize("name", ["CT_pitch.nii.gz", "anatomical.nii"])
def test_real_nifti_files_have_the_values_and_place_that_nibabel_gives(cli, shared, name):
    source = nibabel.load(shared / "data/formats" / name)
    cli("enhance", shared / "data/formats" / name, "same.nii --strength 0")
    result = nibabel.load("same.nii")
    assert np.array_equal(result.affine, source.affine)
    assert np.allclose(result.get_fdata(), source.get_fdata(), atol=1e-5 * source.get_fdata().max())


def test_the_reference_page_is_current(cli, root):
    assert (root / "docs/commands.md").read_text() == cli("--reference").stdout


def test_the_direction_turns_smoothly_along_a_wide_ring(cli):
    x, y, z = np.indices((170, 170, 56)) - np.array([84.5, 84.5, 27.5])[:, None, None, None]
    depth = 14 - np.hypot(np.hypot(x, y) - 58, z)
    nibabel.save(nibabel.Nifti1Image(100 * np.clip(depth, 0, 1, dtype="f4"), np.eye(4)), "ring.nii")
    cli("vesselness ring.nii v.nii --direction-map n.nii")
    found = nibabel.load("n.nii").get_fdata().squeeze()
    tangent = np.stack([-y, x, 0 * z], axis=-1) / np.hypot(x, y)[..., None]

    def degrees(a, b, where):
        return np.degrees(np.arccos(np.minimum(abs((a * b).sum(axis=-1))[where], 1)))

    assert np.quantile(degrees(found, tangent, depth > 3), 0.9) < 5
    # The ring itself turns by up to 1.2 degrees from voxel to voxel.
    assert np.quantile(degrees(found, np.roll(found, 1, axis=0), depth > 4), 0.99) < 2.5


def test_a_masks_preview_shows_the_scan_under_it_and_where_it_is_missing(cli):
    x, y, _ = np.indices((60, 60, 60))
    tubes = (np.hypot(x - 15, y - 30) < 5) | (np.hypot(x - 45, y - 30) < 5)
    nibabel.save(nibabel.Nifti1Image(tubes.astype("f4"), np.diag([-1, -1, 1, 1])), "two.nii")
    cli("segment two.nii m.nii --region 15 30 30 14 30 30 --preview p.png")
    picture = np.asarray(Image.open("p.png").convert("RGB"), int)[90:560]
    red = np.array_split(picture[..., 0] - picture[..., 1:].max(axis=2) > 100, 3, axis=1)
    white = np.array_split(picture.min(axis=2) > 250, 3, axis=1)
    disc = white[0].sum() / 2
    assert not red[0].any()
    assert [red[1].sum(), white[1].sum()] == pytest.approx([disc, disc], rel=0.4)
    assert np.argwhere(red[1])[:, 1].max() < np.argwhere(white[1])[:, 1].mean()
    assert 0.02 * disc < red[2].sum() < 0.2 * disc
    assert white[2].sum() > 1.8 * disc
