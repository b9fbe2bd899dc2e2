"""Random scenes to train on, modelled on the physics of each kind of scanner."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from scenes.calibration import calibration
from scenes.canvas import Canvas, Scene
from scenes.geometry import geometry
from scenes.microscopy import coherence, fluorescence
from scenes.plain import rods, trunk
from scenes.tomography import organ, tomography
from scenes.torso import torso

__all__ = ["KINDS", "Scene", "make"]


@dataclass(frozen=True)
class Kind:
    draw: Callable[[Canvas], Scene]
    #: Of scenes to train on.
    count: int
    #: Of those: the shares of slabs and of cubic voxels, and the others' spacings.
    slabs: float
    cubic: float
    spacings: tuple[float, float]
    #: The shares of the SIZES.
    sizes: tuple[float, ...] = 0.13, 0.57, 0.18, 0.12, 0
    #: How often its scenes are drawn in the second stage of the fit.
    repeats: int = 2


#: In voxels. Only large scenes hold the widest vessels, but small ones cost less.
SIZES = 1.2e5, 2.5e5, 5e5, 1.1e6, 3e6
KINDS = {
    "fluorescence": Kind(fluorescence, 1700, 0.3, 0.15, (1.2, 7), repeats=3),
    "coherence": Kind(coherence, 200, 0.4, 0.25, (0.25, 0.9)),
    "tomography": Kind(tomography, 800, 0.05, 0.4, (0.8, 6)),
    "geometry": Kind(geometry, 1700, 0.07, 0.7, (0.7, 4.5)),
    "torso": Kind(torso, 120, 0.9, 0.1, (1.3, 7.5), sizes=(0, 0, 0.3, 0.7, 0)),
    "organ": Kind(organ, 900, 0, 0.55, (1.2, 3.5), sizes=(0, 0.5, 0.35, 0.15, 0)),
    "calibration": Kind(
        calibration, 700, 0.03, 0.55, (1.2, 4.5), sizes=(0.2, 0.45, 0.17, 0.18, 0), repeats=1
    ),
    "rods": Kind(rods, 700, 0.15, 0.5, (1.3, 4.5), sizes=(0.7, 0.3, 0, 0, 0), repeats=1),
    "trunk": Kind(trunk, 600, 0.05, 0.6, (1.2, 4), sizes=(0, 0.25, 0.35, 0.3, 0.1), repeats=1),
}


def make(name: str, random: np.random.Generator) -> Scene:
    kind = KINDS[name]
    spacing = 1 if random.random() < kind.cubic else np.exp(random.uniform(*np.log(kind.spacings)))
    voxels = random.choice(SIZES, p=kind.sizes)
    flatness = random.uniform(1.4, 4) if random.random() < kind.slabs else random.uniform(0.9, 1.4)
    return kind.draw(Canvas(random, float(spacing), voxels, flatness))
