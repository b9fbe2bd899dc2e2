"""What CT and microscopes do to vessels. No test names a model: the choice is part of the test."""

import logging

import numpy as np
import pytest
from scipy import ndimage
from sketch import Sketch, dice, strays

UM = 0.001
ALONG_THE_BODY = 1, 0.05, -0.08


def test_an_aneurysm_of_the_aorta_is_in_the_mask(seed):
    sketch = Sketch(seed, (112, 150, 150), (0.8,) * 3)
    along = sketch.places[..., 0] - sketch.centre[0]
    aorta = sketch.rod(10 + 17 * np.exp(-((along / 22) ** 2)), along=ALONG_THE_BODY)
    assert dice(sketch.segment(sketch.ct((aorta, 310))), aorta) > 0.9


def test_a_giant_sac_is_in_the_mask_with_its_artery(seed):
    sketch = Sketch(seed, (88, 116, 116), (0.5,) * 3)
    artery, sac = sketch.rod(2.2, (0, 0, -8), (1, 0.1, 0)), sketch.ball(11, (0, 0, 3))
    mask = sketch.segment(sketch.ct((np.minimum(artery, sac), 360)))
    assert mask[sac < -0.5].mean() > 0.85
    assert mask[artery < -0.4].mean() > 0.85


def test_bone_stays_out_beside_an_aorta_as_bright_as_its_marrow(seed):
    sketch = Sketch(seed, (72, 140, 140), (1.1,) * 3)
    aorta = sketch.rod(10, (0, -12, 6), ALONG_THE_BODY)
    height = np.abs(sketch.places[..., 0] % 29 - 14.5)
    spine = np.maximum(sketch.rod(18, (0, 24, 0), (1, 0, 0)), height - 11.5)
    around = np.hypot(sketch.rod(58, along=(1, 0, 0)), (height - 5) / 1.3) - 4
    ribs = np.maximum(around, sketch.centre[1] - sketch.places[..., 1])
    bones = (spine, 700), (spine + 2, 210), (ribs, 1000), (ribs + 1.7, 260)
    mask = sketch.segment(sketch.ct(*bones, (aorta, 240)))
    assert mask[aorta < -1].mean() > 0.9
    assert mask[np.minimum(spine, ribs) < 0].mean() < 0.05


def test_a_vessel_half_as_wide_as_the_scan_is_one_branch(seed):
    sketch = Sketch(seed, (84, 124, 124))
    walls = sketch.rod(30, along=(1, 0.15, 0))
    network = sketch.network(90 + 110 * sketch.solid(walls) + sketch.noise(6))
    assert network.summary["branches"] <= 3
    assert np.median(network.radii) == pytest.approx(30, rel=0.1)


@pytest.mark.parametrize(("rim", "leak"), [(0.5, 0), (0, 0.5)])
def test_a_pial_vessel_is_solid_with_a_bright_rim_or_in_leaked_dye(seed, rim, leak):
    sketch = Sketch(seed, (16, 180, 180), (5 * UM, UM, UM))
    walls = sketch.rod(36 * UM, (20 * UM, 0, 0) - sketch.centre * (1, 0, 0), (0, 0.1, 1))
    cells = walls < -3 * UM
    shade = np.exp(-np.cumsum(cells, 0) / 8)
    lumen = np.where(cells, 1 + sketch.noise(0.07, (0, 0.7, 3)), 1 + rim) * shade
    dye = leak * (1 + sketch.noise(0.2, (1, 5, 5))) * np.exp(-sketch.places[..., 0] / (40 * UM))
    light = ndimage.gaussian_filter(np.where(walls < 0, lumen, dye), 0.6)
    scan = sketch.photons(25 + 350 * light)
    mask = sketch.segment(scan)
    assert mask[:6][walls[:6] < -UM].mean() > 0.8
    assert mask[walls > 10 * UM].sum() < 0.1 * mask.sum()
    # Its line runs from face to face, and does not wander along the rough wall.
    assert sketch.network(scan).summary["total_length"] == pytest.approx(180 * UM, rel=0.1)


def capillaries(sketch, radius=2 * UM):
    """Three that lie in the slices, apart from each other."""
    offsets = np.array([(-20, -24, 0), (3, 0, 0), (22, 25, 0)]) * UM
    return np.min([sketch.rod(radius, at, (0.04, 0.05, 1)) for at in offsets], 0)


@pytest.mark.parametrize(("lobes", "tail"), [(0.1, 0), (0, 0.2)])
def test_the_ghosts_of_a_light_sheet_are_no_vessels(seed, lobes, tail):
    sketch = Sketch(seed, (56, 90, 96), (2 * UM, UM, UM))
    z = np.linspace(-28, 28, 29)
    spread = np.exp(-(z**2) / 12) + lobes * np.exp(-((abs(z) - 10) ** 2) / 8)
    spread += tail * np.exp(-(z**2) / 260)
    light = ndimage.convolve1d(sketch.solid(capillaries(sketch)), spread, 0)
    summary = sketch.network(sketch.photons(300 + 3000 * light)).summary
    assert summary["total_length"] == pytest.approx(3 * 95 * UM, rel=0.1)
    assert summary["junctions"] == 0


def test_a_radius_does_not_depend_on_the_direction_under_a_long_blur(seed):
    sketch = Sketch(seed, (72, 96, 96), (UM,) * 3)
    steep = sketch.rod(2 * UM, (0, 40 * UM, 0), (1, 0, 0.1))
    light = ndimage.gaussian_filter(
        sketch.solid(np.minimum(capillaries(sketch), steep)), (3, 0.4, 0.4)
    )
    sketch.spacing[0] *= 2
    network = sketch.network(sketch.photons(10 + 600 * light[::2]))
    assert network.table["mean_radius"] == pytest.approx([2 * UM] * 4, rel=0.15)


def test_a_bundle_of_capillaries_is_found_and_stays_apart(seed):
    sketch = Sketch(seed, (48, 72, 72), (UM,) * 3)
    rows = (sketch.places[..., 1:] / UM + np.sin(sketch.places[..., :1] / (9 * UM))) % 8 - 4
    walls = np.where(sketch.places[..., 1] < 40 * UM, np.linalg.norm(rows, axis=-1) - 1.8, 9) * UM
    mask = sketch.segment(100 + 100 * sketch.solid(walls) + sketch.noise(10))
    assert mask[walls < 0].mean() > 0.8
    assert mask[walls > 1.5 * UM].mean() < 0.05


def test_a_flat_vein_is_one_solid_branch(seed):
    sketch = Sketch(seed, (56, 64, 80))
    z, y, _ = np.moveaxis(sketch.places - sketch.centre, -1, 0)
    walls = 3 * (np.hypot((0.8 * y + 0.6 * z) / 9, (0.8 * z - 0.6 * y) / 3) - 1)
    scan = 100 * sketch.solid(walls) + sketch.noise(5)
    assert dice(sketch.segment(scan), walls) > 0.85
    assert sketch.network(scan).summary["branches"] == 1


@pytest.mark.parametrize("fault", ["bead", "hot voxels", "wild voxel"])
def test_what_is_far_brighter_than_the_vessels_changes_nothing_far_from_it(seed, fault):
    sketch = Sketch(seed, (64, 64, 120), (UM,) * 3)
    walls = np.min(
        [sketch.rod(r * UM, (0, 0, x * UM), (1, 0.3, 0)) for r, x in ((4, -40), (1.5, -20))], 0
    )
    scan = 100 + 100 * sketch.solid(walls) + sketch.noise(14)
    plain = sketch.segment(scan)[..., :64]
    if fault == "bead":
        scan += 4000 * sketch.solid(sketch.ball(6 * UM, (0, 0, 40 * UM)))
    elif fault == "hot voxels":
        scan[sketch.random.random(scan.shape) < 0.002] = 65535
    else:
        scan[30, 30, 105] = 1e9
    assert dice(sketch.segment(scan)[..., :64], np.where(plain, -1, 1)) > 0.9


def test_a_mask_of_the_vessels_in_place_of_the_organ_gets_a_warning(seed, caplog):
    sketch = Sketch(seed, (64, 64, 64))
    walls = sketch.waves(2, 3, 4)
    scan = 100 + 100 * sketch.solid(walls) + sketch.noise(12)
    with caplog.at_level(logging.WARNING):
        assert strays(sketch.segment(scan, mask=walls < 7), walls) < 0.05
        assert not caplog.records
        sketch.segment(scan, mask=walls < 0)
    assert "from_mask" in caplog.text
