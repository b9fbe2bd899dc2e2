"""Turns scenes into examples: what the read-out sees at some voxels, and what it should say."""

from collections.abc import Callable
from functools import cache
from typing import Any

import export
import numpy as np
from orisco import _core, _options
from orisco._volume import Volume
from scenes.canvas import Array, Scene
from scipy import ndimage

from model import FEATURES, LAYERS, LEVELS

VOXELS_PER_SCENE = 2400
#: Between the two thresholds of `segment`, which then keeps a sac only if it touches a vessel.
SAC_ODDS = 0.65


def seen(
    volume: Volume, mask: Array | None, settings: _core.VesselnessSettings, voxels: Array
) -> dict[str, Array]:
    """The read-out's inputs at voxels [z, y, x], and the library's answers to them."""
    execution = _options.execution(1, None, None)
    values, normalised, contexts, answers = _core.take_examples(
        volume.scan(mask), settings, voxels[:, ::-1].tolist(), execution
    )
    padded = np.pad(values, [(0, 0), (0, LEVELS - values.shape[1]), (0, 0)])
    return {
        "features": padded[..., :FEATURES].astype(np.float16),
        "maps": padded[..., FEATURES:],
        "voxel": normalised,
        "contexts": contexts,
        "levels": np.array(values.shape[1]),
        "answers": answers,
    }


def _choose(scene: Scene, inside: Array, random: np.random.Generator) -> tuple[Array, Array]:
    """Flat indices, mostly where a mistake is likely, and weights that undo that preference."""
    truth = scene.truth & inside
    grain = np.array([1 / scene.slice_spacing, 1, 1])
    means = [
        ndimage.uniform_filter(scene.scan, 2 * np.rint(n * grain).astype(int) + 1) for n in (1, 4)
    ]
    bright = np.maximum(means[0] - means[1], 0) ** 3 * ~truth
    # Thin vessels have few voxels, yet count as much as wide ones to those who measure networks.
    emphasis = np.where(scene.radius > 0, np.clip(scene.radius / 4, 0.6, 3) ** -0.5, 1)
    if scene.axes is not None:
        emphasis = emphasis * (1 + scene.axes * 0.15 * truth.sum() / max(scene.axes.sum(), 1))
    wishes = [
        (0.25, truth * emphasis),
        (0.27, (scene.radius > 0) & ~truth),
        (0.2, bright),
        (0.28, inside),
    ]
    if scene.sacs is not None:
        wishes.append((0.1, scene.sacs))
    chances = np.zeros(truth.size)
    for share, wish in wishes:
        allowed = (wish * inside).ravel()
        chances += allowed * (share / max(allowed.sum(dtype=float), 1e-30))
    chances /= chances.sum()
    steps = (np.arange(VOXELS_PER_SCENE) + random.random(VOXELS_PER_SCENE)) / VOXELS_PER_SCENE
    chosen = np.searchsorted(np.cumsum(chances), steps * (1 - 1e-9))
    # Each scene weighs about alike, as in a mean of overlaps, however much of it is vessel.
    size = max(truth.sum(), 0.004 * inside.sum())
    weights = np.minimum(emphasis.ravel()[chosen] / (chances[chosen] * size), 60)
    return chosen, scene.weight * weights / 4


@cache
def _blank_model(intensities: str) -> _core.Model:
    """The inputs depend on how a model reads intensities, and not on its weights."""
    zeros = {name: np.zeros((rows + 1, columns)) for name, (rows, columns) in LAYERS.items()}
    return _core.Model(export.text("blank", intensities, (0.5, 0.5), zeros))


def _settings(
    volume: Volume, scene: Scene, intensities: str, random: np.random.Generator
) -> _core.VesselnessSettings:
    given = {
        "model": _blank_model(intensities),
        "hollow": scene.hollow,
        "degree": int(random.choice([2, 4, 6], p=[0.08, 0.03, 0.89])),
    }
    execution = _options.execution(1, None, None)
    found = _core.complete(_core.VesselnessSettings(given), volume.scan(scene.mask), execution)
    keywords = found.keywords()
    # A large scan differs from place to place, so its statistics fit no part of it exactly.
    keywords["noise"] *= np.exp(0.08 * random.normal())
    statistics = keywords["statistics"] = np.array(keywords["statistics"])
    statistics[[5, 6, 8, 9, 11, 12, 14, 15]] *= np.exp(0.12 * random.normal())
    gain = np.exp(0.3 * random.normal())
    statistics[1] *= gain
    statistics[[2, 3]] /= gain
    return _core.VesselnessSettings(keywords)


def _vessels(scene: Scene, settings: _core.VesselnessSettings, where: Any) -> Array:
    """The vessels' share of the normalised scan, at some flat indices."""
    vessels = scene.vessels.ravel()[where]
    if scene.clean is None:
        return np.asarray(vessels / settings.keywords()["statistics"][1])
    clean = scene.clean.ravel()[where].astype(np.float32)
    without = (clean - vessels).astype(np.float32)
    return _core.normalised(settings, clean) - _core.normalised(settings, without)


def examples(
    make: Callable[[np.random.Generator], Scene], intensities: str, random: np.random.Generator
) -> dict[str, Array]:
    """Of one new scene."""
    scene = make(random)
    while scene.truth.mean() > 0.55:
        scene = make(random)
    scene.scan = np.ascontiguousarray(scene.scan, np.float32)
    volume = Volume.of(scene.scan, np.multiply((scene.slice_spacing, 1, 1), scene.voxel))
    settings = _settings(volume, scene, intensities, random)
    inside = np.ones_like(scene.truth) if scene.mask is None else scene.mask
    if (padding := settings.keywords()["padding"]) is not None:
        inside = inside & (scene.scan != np.float32(padding))
    if scene.judged is not None and (inside & scene.judged).any():
        inside = inside & scene.judged
    chosen, weights = _choose(scene, inside, random)
    voxels = np.transpose(np.unravel_index(chosen, inside.shape))
    of_vessels = _vessels(scene, settings, np.flatnonzero(scene.truth))
    typical = np.quantile(of_vessels, 0.35) if len(of_vessels) else 0.5
    odds = scene.truth if scene.sacs is None else np.maximum(scene.truth, SAC_ODDS * scene.sacs)
    targets = {
        "vessels": _vessels(scene, settings, chosen),
        "truth": odds.ravel()[chosen],
        "radius": scene.radius.ravel()[chosen],
        "weight": weights,
        "typical": np.full(len(chosen), max(typical, 0.003)),
    }
    arrays = seen(volume, scene.mask, settings, voxels)
    del arrays["answers"]
    return arrays | {name: values.astype(np.float32) for name, values in targets.items()}
