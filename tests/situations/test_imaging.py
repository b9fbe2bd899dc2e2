"""What scanners and earlier processing do to a scan, and users of vessel filters report."""

import subprocess
import sys

import numpy as np
import orisco
import pytest
from scipy import ndimage
from sketch import Sketch, dice, strays

RADII = 1.5, 2, 2.5, 3, 4


def assert_clean(mask, walls, least):
    assert dice(mask, walls) > least
    assert strays(mask, walls) < 0.05


@pytest.mark.parametrize("unit", [1e-4, 1, 1e6])
def test_plain_vessels_are_found_in_any_unit_and_without_a_warning(seed, unit, caplog):
    sketch = Sketch(seed)
    walls = sketch.waves(*RADII)
    assert_clean(sketch.segment(unit * (1 + sketch.solid(walls) + sketch.noise(0.14))), walls, 0.85)
    assert not caplog.text


def test_dark_vessels_bring_advice_that_finds_them(seed, caplog):
    sketch = Sketch(seed)
    walls = sketch.waves(*RADII)
    scan = 500 - 200 * sketch.solid(walls) + sketch.noise(18)
    sketch.segment(scan)
    assert "look darker" in caplog.text
    assert_clean(sketch.segment(scan, dark=True), walls, 0.85)


@pytest.mark.parametrize(("depth", "padding"), [(0, 0), (10, 0), (5, -1024)])
def test_padding_around_a_brain_makes_no_edge(seed, depth, padding):
    sketch = Sketch(seed, (92, 92, 92))
    surface = sketch.ball(42)
    brain = (surface < 0) & ((np.abs(sketch.noise(1, 4.5)) > 0.25) | (surface < -depth))
    walls = np.maximum(sketch.waves(1.3, *RADII[:-1]), surface + depth + 1)
    scan = np.where(brain, 260 + 170 * sketch.solid(walls) + sketch.noise(11), padding)
    assert orisco.estimate(scan)["padding"] == padding
    assert_clean(sketch.segment(scan), walls, 0.75)


@pytest.mark.parametrize("radii", [RADII, (2, 12)])
def test_zeros_around_vessels_that_were_cut_out_are_background(seed, radii):
    sketch = Sketch(seed)
    walls = sketch.waves(*radii)
    assert_clean(sketch.segment((walls < 0) * (150 + sketch.noise(12))), walls, 0.85)


def test_clipping_at_both_ends_does_no_harm(seed):
    sketch = Sketch(seed)
    walls = sketch.waves(*RADII)
    scan = np.clip(480 * sketch.solid(walls) + sketch.noise(14) - 12, 0, 255).astype(np.uint8)
    assert_clean(sketch.segment(scan), walls, 0.8)


def test_dim_vessels_are_kept_beside_far_brighter_ones(seed):
    sketch = Sketch(seed, (88, 88, 88))
    bright, dim = sketch.waves(2, 2.5, 3, 3), sketch.waves(1.5, 2, 2.5)
    mask = sketch.segment(
        np.maximum(40 * sketch.solid(bright), sketch.solid(dim)) + sketch.noise(0.1)
    )
    assert mask[(dim < -0.5) & (bright > 7)].mean() > 0.8
    assert_clean(mask, np.minimum(bright, dim), 0.75)


def test_vessels_are_kept_where_the_light_fades(seed):
    sketch = Sketch(seed)
    walls, depth = sketch.waves(*RADII, *RADII, axes=(1, 2)), sketch.places[..., 0] / 80
    mask = sketch.segment(sketch.random.poisson((30 + 1200 * sketch.solid(walls)) / 25**depth))
    assert mask[(walls < -0.5) & (depth > 0.6)].mean() > 0.8
    assert dice(mask, walls) > 0.75


def test_speckle_leaves_vessels_whole(seed):
    sketch = Sketch(seed)
    walls = sketch.waves(*[2.5, 3, 4] * 6)
    assert dice(sketch.segment((1 + 3 * sketch.solid(walls)) * sketch.speckle(0.8)), walls) > 0.7


def test_vessels_that_cast_tails_are_found(seed):
    sketch = Sketch(seed, (60, 104, 104), (1 / 3, 1, 1))
    walls = np.minimum(
        sketch.rod(4, (-5, -20, 0), (0, 0.3, 1)), sketch.rod(2.2, (-5, 0, 12), (0, 1, 0.3))
    )
    fading = 0.99 ** np.arange(60)[:, None, None]
    flow = fading * np.maximum.accumulate(sketch.solid(walls) / fading)
    mask = sketch.segment(np.hypot(flow, 0.4 * sketch.speckle((2.5, 0.6, 0.5)) ** 0.75))
    assert mask[walls < -0.8].mean() > 0.7
    assert strays(mask, ndimage.distance_transform_edt(flow < 0.3)) < 0.1


def test_the_streaks_of_a_light_sheet_are_no_vessels(seed):
    sketch = Sketch(seed)
    walls, light = sketch.waves(*RADII), 1 + sketch.noise(0.05, (1.3, 1.3, 50))
    assert_clean(sketch.segment((1 + sketch.solid(walls)) * light + sketch.noise(0.04)), walls, 0.8)


def test_an_oversampled_scan_gives_solid_vessels(seed):
    sketch = Sketch(seed, (88, 88, 88))
    walls = sketch.waves(4.5, 5, 6)
    scan = ndimage.gaussian_filter(sketch.solid(walls), 2) + sketch.noise(0.12, 1.4)
    assert_clean(sketch.segment(scan), walls, 0.8)


def test_a_patchy_tracer_gives_solid_vessels(seed):
    sketch = Sketch(seed, (44, 88, 88), (2, 1, 1))
    walls, cells = sketch.waves(3, 4, 5, 6, axes=(1, 2)), sketch.noise(1, (0.8, 1.6, 1.6)) > 0.6
    scan = sketch.random.poisson(5 + 45 * sketch.solid(walls) * (1 - 0.65 * cells))
    assert_clean(sketch.segment(scan), walls, 0.8)


@pytest.mark.parametrize("kind", ["white", "grainy", "fading"])
def test_noise_alone_gives_an_empty_mask(seed, kind):
    sketch = Sketch(seed)
    fading = sketch.random.poisson(500 / 12 ** (sketch.places[..., 0] / 80))
    scan = {"white": sketch.noise(1), "grainy": sketch.noise(1, 0.9), "fading": fading}[kind]
    assert sketch.segment(scan).mean() < 0.001


def test_the_shared_scenes_hold(cli, shared):
    command = [sys.executable, shared / "cases/scenes.py", "check", cli.path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
