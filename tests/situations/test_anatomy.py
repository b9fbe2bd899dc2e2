"""Shapes that users of vessel filters report as lost or misdrawn."""

import numpy as np
import orisco
import pytest
from sketch import Sketch, dice, strays


@pytest.mark.parametrize(("radius", "side"), [(12, 88), (20, 112), (36, 168)])
def test_a_wide_vessel_is_solid_and_reads_its_contrast_and_radius(seed, radius, side):
    sketch = Sketch(seed, (side,) * 3, (0.4,) * 3)
    walls = sketch.rod(0.4 * radius)
    scan = 70 + 180 * sketch.solid(walls) + sketch.noise(14)
    assert dice(sketch.segment(scan), walls) > 0.9
    values, radii = orisco.vesselness(scan, 0.4, radius_map=True)
    axis = walls < 0.4 * (2 - radius)
    assert np.median(values[axis]) == pytest.approx(180, rel=0.2)
    assert np.median(radii[axis]) == pytest.approx(0.4 * radius, rel=0.15)


def test_thin_branches_of_a_wide_trunk_are_kept_and_stay_thin(seed):
    sketch = Sketch(seed, (112, 112, 96))
    trunk = sketch.rod(14)
    twigs = np.min(
        [sketch.rod(1.5, (0, 0, z), (np.cos(z), np.sin(z), 0.2)) for z in (-30, -8, 17, 35)], 0
    )
    walls = np.minimum(trunk, twigs)
    mask = sketch.segment(20 + 160 * sketch.solid(walls) + sketch.noise(10))
    assert mask[trunk < -1].mean() > 0.9
    assert mask[(twigs < -0.5) & (trunk > 3)].mean() > 0.85
    assert strays(mask, walls) < 0.05


def test_the_radii_choose_among_vessels(seed):
    sketch = Sketch(seed)
    thin, wide = (sketch.rod(r, (x, 0, 0), (0.1, 0.1, 1)) for r, x in ((1.5, -22), (9, 12)))
    scan = 200 * sketch.solid(np.minimum(thin, wide)) + sketch.noise(10)
    for options, kept, lost in ({"max_radius": 3}, thin, wide), ({"min_radius": 5}, wide, thin):
        mask = sketch.segment(scan, **options)
        assert mask[kept < -0.5].mean() > 0.9
        assert mask[lost < 0].mean() < 0.1


def test_close_vessels_stay_apart(seed):
    sketch = Sketch(seed)
    left, gap, right = (
        sketch.rod(r, (-15, y, 0), (0.1, 0, 1)) for r, y in ((2, -3.5), (0.7, 0), (2, 3.5))
    )
    pair = np.minimum(left, right)
    walls = np.minimum(pair, sketch.rod(6, (20, 0, 0), (0, 1, 0.2)))
    mask = sketch.segment(140 * sketch.solid(walls) + sketch.noise(9))
    assert mask[pair < -0.5].mean() > 0.9
    assert mask[gap < 0].mean() < 0.1


def test_a_stenosis_stays_open_and_narrow(seed):
    sketch = Sketch(seed, (60, 60, 96))
    along = sketch.places[..., 2] - sketch.centre[2]
    walls = sketch.rod(5.5 - 4 * np.exp(-((along / 8) ** 2)))
    mask = sketch.segment(180 * sketch.solid(walls) + sketch.noise(11))
    neck = np.abs(along) < 3
    assert mask[neck & (walls < -0.5)].mean() > 0.9
    assert mask[neck & (walls > 1.5) & (walls < 3)].mean() < 0.1


@pytest.mark.parametrize("radius", [6, 9])
def test_an_aneurysm_belongs_to_its_vessel(seed, radius):
    sketch = Sketch(seed)
    vessel, sac = sketch.rod(3), sketch.ball(radius, (radius, 0, 0))
    mask = sketch.segment(220 * sketch.solid(np.minimum(vessel, sac)) + sketch.noise(13))
    assert mask[sac < -1].mean() > 0.8
    assert mask[vessel < -0.5].mean() > 0.9


def test_coronaries_are_found_and_the_chamber_beneath_is_not(seed):
    sketch = Sketch(seed, (96, 96, 96))
    below = np.array([0, 0, -28])
    turn = np.linspace(0, 2 * np.pi, 900)
    rings = [
        np.c_[np.cos(turn), np.sin(turn) * np.sin(t), np.sin(turn) * np.cos(t)] for t in (-0.6, 0.5)
    ]
    walls = sketch.distance(sketch.centre + below + 40 * np.vstack(rings), 12) - 2.3
    bright = np.minimum(walls, sketch.ball(32, below))
    mask = sketch.segment(300 * sketch.solid(bright) + sketch.noise(20))
    assert mask[walls < -0.5].mean() > 0.85
    assert strays(mask, walls) < 0.05


def test_vessels_in_the_outer_slices_of_a_thin_stack_are_found(seed):
    sketch = Sketch(seed, (14, 104, 104), (2, 1, 1))
    walls = np.minimum(
        sketch.rod(3, (-13, -20, 0), (0, 0.2, 1)), sketch.rod(3, (11, 0, 15), (0, 1, 0.3))
    )
    mask = sketch.segment(60 + 140 * sketch.solid(walls) + sketch.noise(14))
    assert mask[walls < -0.5].mean() > 0.9
    assert strays(mask, walls) < 0.05


def test_hollow_fills_vessels_whose_walls_are_stained(seed):
    sketch = Sketch(seed, (88, 88, 88))
    walls = sketch.waves(2, 3.5, 5, 7.5)
    scan = 170 * (sketch.solid(walls) - sketch.solid(walls + 2)) + sketch.noise(9)
    mask = sketch.segment(scan, hollow=True)
    assert mask[walls < -2].mean() > 0.9
    assert dice(mask, walls) > 0.8
