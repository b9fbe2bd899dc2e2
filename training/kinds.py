"""The kinds of scene, and the grids that they are drawn on."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scenes.calibration import calibration
from scenes.canvas import Canvas, Scene
from scenes.coherence import coherence
from scenes.coils import coils
from scenes.ct import arteries, torso
from scenes.fluorescence import stacks
from scenes.fluorescence.leaks import leaks
from scenes.geometry import geometry
from scenes.giant import giant
from scenes.plain import rods, trunk
from scenes.resonance import resonance
from scenes.tomography import organ, tomography

#: In voxels. Only large scenes hold the widest vessels, but small ones cost less.
SIZES = 1.2e5, 2.5e5, 5e5, 1.1e6, 2.2e6


@dataclass(frozen=True)
class Kind:
    draw: Callable[[Canvas], Scene]
    #: Of scenes to train on.
    count: int
    #: Of those: the shares of slabs and of cubic voxels, and the others' slice spacings.
    slabs: float
    cubic: float
    spacings: tuple[float, float]
    #: The shares of the SIZES.
    sizes: tuple[float, ...] = 0.13, 0.57, 0.18, 0.12, 0
    #: How many times wider than deep the flattest slab is.
    flattest: float = 4
    intensities: str = "relative"

    def make(self, random: np.random.Generator) -> Scene:
        is_cubic = random.random() < self.cubic
        spacing = 1 if is_cubic else np.exp(random.uniform(*np.log(self.spacings)))
        voxels = random.choice(SIZES, p=self.sizes)
        ratios = (1.4, self.flattest) if random.random() < self.slabs else (0.9, 1.4)
        flatness = np.exp(random.uniform(*np.log(ratios)))
        return self.draw(Canvas(random, float(spacing), voxels, flatness))


KINDS = {
    "geometry": Kind(geometry, 1700, 0.1, 0.7, (0.7, 4.5), flattest=8),
    "tomography": Kind(tomography, 600, 0.05, 0.4, (0.8, 6)),
    "organ": Kind(organ, 500, 0, 0.55, (1.2, 3.5), sizes=(0, 0.5, 0.35, 0.15, 0)),
    "calibration": Kind(calibration, 700, 0.03, 0.55, (1.2, 4.5), sizes=(0.2, 0.45, 0.17, 0.18, 0)),
    "rods": Kind(rods, 800, 0.25, 0.5, (1.3, 4.5), sizes=(0.7, 0.3, 0, 0, 0), flattest=14),
    "trunk": Kind(trunk, 700, 0.35, 0.7, (1.2, 4), sizes=(0, 0.2, 0.3, 0.4, 0.1), flattest=3.2),
    "coils": Kind(coils, 150, 0, 0.8, (1.2, 2), sizes=(1, 0, 0, 0, 0)),
    "giant": Kind(giant, 130, 0.6, 0.8, (1.2, 3), sizes=(0, 0, 0.15, 0.65, 0.2), flattest=2.2),
    "bed": Kind(stacks.bed, 600, 0.4, 0.15, (1.2, 6), sizes=(0.25, 0.55, 0.2, 0, 0), flattest=6),
    "surface": Kind(stacks.surface, 450, 0.9, 0.05, (1.5, 7), (0, 0.2, 0.5, 0.3, 0), flattest=3),
    "leaks": Kind(leaks, 280, 1, 0, (3, 7), (0, 0, 0.45, 0.55, 0), flattest=3.6),
    "neurites": Kind(stacks.neurites, 300, 0.3, 0.05, (1.8, 4), sizes=(0.2, 0.6, 0.2, 0, 0)),
    "coherence": Kind(coherence, 400, 0.5, 0.2, (0.25, 0.9), sizes=(0.1, 0.5, 0.3, 0.1, 0)),
    "resonance": Kind(resonance, 400, 0.2, 0.5, (0.9, 2.5), sizes=(0.1, 0.6, 0.3, 0, 0)),
    "torso": Kind(torso.torso, 550, 0.8, 0.25, (1.1, 4), (0, 0, 0.35, 0.55, 0.1), 2, "hounsfield"),
    "liver": Kind(torso.liver, 200, 0.3, 0.15, (1.1, 7), (0, 0.6, 0.4, 0, 0), 2, "hounsfield"),
    "diseased": Kind(
        arteries.diseased, 400, 0.2, 0.6, (1, 3), (0, 0.2, 0.3, 0.4, 0.1), 2, "hounsfield"
    ),
    "head": Kind(arteries.head, 250, 0.3, 0.3, (1, 2.5), (0.3, 0.7, 0, 0, 0), 2, "hounsfield"),
}
