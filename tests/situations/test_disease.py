"""Vessels that are found, yet easily measured wrongly."""

import numpy as np
import pytest
from sketch import Sketch

UM = 0.001


@pytest.mark.parametrize("from_mask", [False, True])
def test_a_short_stenosis_keeps_its_degree(seed, from_mask):
    sketch = Sketch(seed, (36, 36, 96))
    along = np.abs(sketch.places[..., 2] - sketch.centre[2])
    walls = sketch.rod(np.interp(along, (3, 7), (1.5, 5)), along=(0.03, 0.05, 1))
    scan = walls < 0 if from_mask else 100 * sketch.solid(walls) + sketch.noise(5)
    table = sketch.network(scan, from_mask=from_mask).table
    assert table["min_radius"] == pytest.approx([1.5], abs=0.4)
    assert table["max_radius"] == pytest.approx([5], abs=0.5)


@pytest.mark.parametrize("gap", [1.5, 4])
def test_an_occlusion_is_not_bridged(seed, gap):
    sketch = Sketch(seed, (90, 70, 70), (0.5,) * 3)
    closed = gap / 2 - np.abs(sketch.places[..., 0] - sketch.centre[0])
    lumen = np.maximum(sketch.rod(3, along=(1, 0.05, 0.1)), closed)
    assert sketch.network(sketch.ct((lumen, 330))).summary["free_ends"] == 2


def test_calcium_is_no_lumen(seed):
    sketch = Sketch(seed, (100, 80, 80), (0.4,) * 3)
    z, y, _ = np.moveaxis(sketch.places - sketch.centre, -1, 0)
    artery = sketch.rod(2.6, along=(1, 0, 0))
    calcium = np.max([artery, y, np.abs(z) - 5], 0)
    scan = sketch.ct((artery, 340), (calcium, 950))
    assert sketch.segment(scan)[calcium < -0.5].mean() < 0.2
    assert sketch.network(scan).table["min_radius"] == pytest.approx([2.6 / 2**0.5], rel=0.2)


def test_a_corkscrew_keeps_its_length(seed):
    sketch = Sketch(seed, (40, 40, 84))
    x = np.linspace(-30, 30, 700)
    helix = sketch.centre + np.transpose([3 * np.sin(0.6 * x), 3 * np.cos(0.6 * x), x])
    scan = 100 * sketch.solid(sketch.distance(helix, 8) - 1.5) + sketch.noise(5)
    length = sketch.network(scan).summary["total_length"]
    assert length == pytest.approx(60 * np.hypot(1, 3 * 0.6), rel=0.12)


def test_the_ends_of_a_trunk_are_no_spurs_of_its_twigs(seed):
    sketch = Sketch(seed, (44, 90, 92))
    twigs = np.min([sketch.rod(2, (0, 0, x), (0, 1, 0)) for x in (-18, 18)], 0)
    twigs[sketch.places[..., 1] < sketch.centre[1]] = 1
    trunk = sketch.rod(15, along=(0, 0, 1))
    network = sketch.network(np.minimum(trunk, twigs) < 0, from_mask=True)
    assert network.summary["junctions"] == 2
    wide = network.table["mean_radius"] > 13
    assert network.table["length"][wide].sum() == pytest.approx(91, rel=0.05)


def test_a_short_wide_vessel_through_the_stack_is_no_speck(seed):
    sketch = Sketch(seed, (22, 64, 64))
    network = sketch.network(sketch.rod(10, along=(1, 0, 0)) < 0, from_mask=True)
    assert network.table["length"] == pytest.approx([21], rel=0.1)


@pytest.mark.parametrize("slices", [5, 19])
def test_branches_that_leave_a_thin_layer_make_their_junctions(seed, slices):
    sketch = Sketch(seed, (slices, 48, 120), (5 * UM, UM, UM))
    sketch.centre = (sketch.size - sketch.spacing) / 2
    height = sketch.places[..., 0] - sketch.centre[0]
    walls = sketch.rod(3 * UM, along=(0, 0, 1))
    for x, side in (-35, 1), (0, -1), (35, 1):
        steep = sketch.rod(2.5 * UM, (0, 0, x * UM), (1, 0.2, 0.1))
        walls = np.minimum(walls, np.where(side * height > 0, steep, 1))
    scan = 100 + 100 * sketch.solid(walls) + sketch.noise(5)
    assert sketch.network(scan, mask=np.abs(height) < 12 * UM).summary["junctions"] == 3


@pytest.mark.parametrize("turn", [0, 0.5, np.pi / 2])
def test_a_flat_mask_is_one_branch_of_its_volume(turn):
    z, y, _ = np.indices((48, 48, 70)) - 23.4
    mask = (
        np.hypot(
            (y * np.cos(turn) + z * np.sin(turn)) / 11, (z * np.cos(turn) - y * np.sin(turn)) / 3
        )
        < 1
    )
    table = Sketch(0).network(mask, from_mask=True).table
    assert table["volume"] == pytest.approx([mask.sum()], rel=0.1)
