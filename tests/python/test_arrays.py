import os
import signal
import threading

import nibabel
import numpy as np
import orisco
import pytest
import SimpleITK as sitk

SPACING = 0.8, 0.8, 1.2


@pytest.fixture
def array(scan):
    return np.asarray(nibabel.load(scan).dataobj)


def assert_close(a, b, share=1e-4):
    assert np.abs(a - b).max() <= share * np.abs(b).max()


@pytest.mark.parametrize(
    ("command", "options", "keywords"),
    [
        ("vesselness", "", {}),
        ("vesselness", "--max-radius 3 --window 0 90", {"max_radius": 3, "window": (0, 90)}),
        (
            "vesselness",
            "--dark --contrast 9 --degree 4",
            {"dark": True, "contrast": 9, "degree": 4},
        ),
        ("enhance", "--strength 0.5", {"strength": 0.5}),
        ("score", "", {}),
        ("score", "--harmonics --degree 4", {"harmonics": True, "degree": 4}),
        ("score", "--profile multi-scale --part real", {"profile": "multi-scale", "part": "real"}),
    ],
)
def test_python_and_the_command_line_give_identical_voxels(cli, command, options, keywords):
    cli("phantom scan.nii --size 40 36 30 --spacing 0.8 0.8 1.2 --noise 20")
    cli(command, "scan.nii out.nii", options)
    result = getattr(orisco, command)(nibabel.load("scan.nii"), **keywords)
    result = result.to_image() if command == "score" else result
    assert np.array_equal(result.dataobj, nibabel.load("out.nii").dataobj)


def test_they_agree_on_an_oblique_grid_with_all_maps(cli, scan):
    cli("vesselness", scan, "0.nii --radius-map 1.nii --direction-map 2.nii")
    maps = orisco.vesselness(nibabel.load(scan), radius_map=True, direction_map=True)
    for index, image in enumerate(maps):
        expected = nibabel.load(f"{index}.nii")
        assert isinstance(image, nibabel.Nifti1Image)
        assert np.array_equal(image.affine, expected.affine)
        assert_close(image.get_fdata(), expected.get_fdata().squeeze(), 1e-5 if index else 0)


@pytest.mark.parametrize(("option", "keywords"), [("", {}), ("--threshold 70", {"threshold": 70})])
def test_the_mask_and_its_probability_equal_the_command_lines(cli, scan, option, keywords):
    cli("segment", scan, "m.nii --probability p.nii", option)
    mask, chances = orisco.segment(nibabel.load(scan), probability=True, **keywords)
    assert mask.get_data_dtype() == np.uint8
    assert np.array_equal(mask.dataobj, nibabel.load("m.nii").dataobj)
    assert np.array_equal(chances.dataobj, nibabel.load("p.nii").dataobj)


@pytest.mark.parametrize("function", [orisco.vesselness, orisco.enhance, orisco.score])
def test_memory_layouts_agree_to_rounding(array, function):
    expected = np.asarray(function(np.asfortranarray(array), SPACING))
    gapped = np.repeat(np.ascontiguousarray(array)[::-1], 2, axis=2)[::-1, :, ::2]
    for other in np.ascontiguousarray(array), gapped:
        assert_close(np.asarray(function(other, SPACING)), expected)


@pytest.mark.parametrize("dtype", ["u1", "i8", ">u2", "f2", "f8", "g", "?"])
def test_any_real_type_equals_its_floats(array, dtype):
    typed = array.clip(0, 255).astype(dtype)
    typed.flags.writeable = False
    assert np.array_equal(orisco.vesselness(typed), orisco.vesselness(typed.astype(np.float32)))


@pytest.mark.parametrize("order", "CF")
def test_spacing_positions_and_directions_follow_the_axes_of_the_array(order):
    spacing = np.array([2, 1, 0.5])
    along = np.array([0, 0.6, 0.8])
    offsets = (np.moveaxis(np.indices((21, 41, 81)), 0, -1) - [10, 20, 40]) * spacing
    distance = np.linalg.norm(np.cross(offsets, along), axis=-1)
    dark = np.asarray(-100 * np.clip(3.5 - distance, 0, 1), order=order)
    values, radius, direction = orisco.vesselness(
        dark, spacing, seed=(20, 20, 20), radius_map=True, direction_map=True
    )
    assert values[10, 20, 40] == pytest.approx(100, rel=0.2)
    assert radius[10, 20, 40] == pytest.approx(3, rel=0.2)
    assert direction[10, 20, 40] @ along > 0.99
    score = orisco.score(-dark, spacing, directions=[(1, 0, 0), along, (0.8, 0.6, 0)])
    assert score.values[0, :, 10, 20, 40].real.argmax() == 1


def test_a_mask_is_like_voxels_that_are_not_finite(array):
    mask = np.zeros(array.shape, bool)
    mask[5:40, 8:, :25] = True
    result = orisco.vesselness(array, mask=mask)
    assert result[mask].any()
    assert not result[~mask].any()
    for hidden in np.where(mask, array, np.nan), np.ma.array(array, mask=~mask):
        assert_close(orisco.vesselness(hidden), result)


def test_the_estimate_repeats_the_result(array):
    settings = orisco.estimate(array, SPACING, max_radius=4)
    assert np.array_equal(
        orisco.vesselness(array, SPACING, **settings),
        orisco.vesselness(array, SPACING, max_radius=4),
    )


@pytest.mark.parametrize("method", ["summation", "least-squares"])
def test_a_score_gives_back_its_array_and_takes_edits(array, method):
    score = orisco.score(array, SPACING)
    assert score.values.shape == (1, 21, *array.shape)
    assert_close(orisco.reconstruct(score, method=method), array, 1e-5)
    score.values = score.values * 0
    assert not orisco.reconstruct(score, method=method, remainder=False).any()


def test_simpleitk_images_come_back_with_their_geometry(cli, scan):
    image = sitk.ReadImage(scan)
    cli("vesselness", scan, "v.nii")
    result, direction = orisco.vesselness(image, mask=image > -999, direction_map=True)
    assert_close(sitk.GetArrayFromImage(result), sitk.GetArrayFromImage(sitk.ReadImage("v.nii")))
    for made in result, direction, orisco.reconstruct(orisco.score(image)):
        assert made.GetDirection() == image.GetDirection()
        assert (made.GetOrigin(), made.GetSpacing()) == (image.GetOrigin(), image.GetSpacing())


def test_itk_images_come_back_with_their_geometry(array):
    import itk

    image = itk.image_from_array(np.ascontiguousarray(array.T))
    image.SetSpacing(SPACING)
    image.SetOrigin((1, 2, 3))
    image.SetDirection(np.array([[0.0, 1, 0], [-1, 0, 0], [0, 0, 1]]))
    result, direction = orisco.vesselness(image, direction_map=True)
    assert np.array_equal(itk.array_from_image(result).T, orisco.vesselness(array, SPACING))
    for made in result, direction:
        places = (tuple(i.TransformIndexToPhysicalPoint((4, 5, 6))) for i in (made, image))
        assert np.array_equal(*places)


def test_errors_have_the_words_of_the_command_line(cli, scan):
    with pytest.raises(ValueError, match="above the maximum") as error:
        orisco.vesselness(nibabel.load(scan), min_radius=4, max_radius=2)
    line = cli.refusal(2, "vesselness", scan, "v.nii --min-radius 4 --max-radius 2")
    assert line == f"orisco: {error.value}\n"


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"image": np.zeros((9, 9))}, "2D"),
        ({"image": np.zeros((9, 0, 9))}, "9 x 0 x 9"),
        ({"image": np.zeros((9, 9, 9), complex)}, "real numbers"),
        ({"image": nibabel.Nifti1Image(np.zeros((9, 9, 9, 2)), np.eye(4))}, "2 volumes"),
        ({"image": nibabel.Nifti1Image(np.zeros((9, 9, 9)), np.triu(np.ones(4)))}, "sheared"),
        ({"spacing": (1, 1)}, "3 numbers"),
        ({"spacing": (1, 0, 1)}, "spacing"),
        ({"mask": np.ones((3, 3, 3))}, "shape"),
        ({"background": "drop"}, "auto, keep, remove"),
        ({"memory": "1K"}, "at least memory="),
        ({"threads": -1}, "threads"),
    ],
)
def test_bad_input_is_a_value_error(array, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        orisco.vesselness(**{"image": array} | keywords)


def test_a_score_too_large_for_memory_is_refused():
    with pytest.raises(ValueError, match="43 volumes and takes"):
        orisco.score(np.broadcast_to(0, (9000, 9000, 9000)))


def test_progress_rises_to_one(array):
    shares = []
    orisco.vesselness(array, progress=shares.append)
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)


@pytest.mark.usefixtures("interruptible")
def test_another_thread_runs_meanwhile_and_ctrl_c_interrupts(array):
    shares, started = [], threading.Event()

    def follow(share):
        shares.append(share)
        if share > 0.05:
            started.set()

    def interrupt():
        started.wait()
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        orisco.vesselness(np.tile(array, (5, 5, 6)), threads=1, progress=follow)
    assert shares[-1] < 1


def test_lengths_take_units(rods):
    plain = orisco.segment(rods(2), (0.5, 0.5, 0.5), max_radius=4)
    assert plain.any()
    for radius in "8vox", "4mm", "4000um":
        assert np.array_equal(orisco.segment(rods(2), ["500um"] * 3, max_radius=radius), plain)
    with pytest.raises(ValueError, match="wide"):
        orisco.segment(rods(2), max_radius="wide")


def test_a_path_in_place_of_the_scan_is_explained(scan):
    for path in scan, str(scan):
        with pytest.raises(ValueError, match="open its file first"):
            orisco.centerlines(path)


def test_the_manuals_edit_of_a_score_removes_one_of_two_crossing_vessels(root):
    x, y, z = np.indices((40, 40, 40)) - 20
    along_x, along_y = (100 * np.clip(2.5 - np.hypot(a, z), 0, 1) for a in (y, x))
    section = (root / "docs/python.md").read_text().partition("## Editing a score")[2]
    names = {"orisco": orisco, "array": np.maximum(along_x, along_y)}
    exec(section.split("```")[1].removeprefix("python"), names)
    assert np.linalg.norm(names["edited"] - along_y) < 0.15 * np.linalg.norm(along_y)
    assert names["edited"][20, :, 20] == pytest.approx(100, abs=1)
