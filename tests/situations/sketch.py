"""Draws small scans whose truth is known. It shares no code with the scenes of the training."""

import numpy as np
import orisco
from scipy import ndimage, spatial


class Sketch:
    """Lengths are physical. A shape is the signed distance to its wall, negative inside."""

    def __init__(self, seed, shape=(80, 80, 80), spacing=(1, 1, 1)):
        self.random = np.random.default_rng(seed)
        self.shape, self.spacing = shape, np.array(spacing, float)
        self.size = self.spacing * shape
        self.centre = self.size / 2 + self.random.uniform(-1, 1, 3) * min(1, 2.5 * min(spacing))
        self.places = np.moveaxis(np.indices(shape), 0, -1) * self.spacing

    def distance(self, points, reach):
        """To the nearest of some points, and no more than the reach."""
        tree = spatial.cKDTree(points, balanced_tree=False)
        return np.minimum(tree.query(self.places, distance_upper_bound=reach)[0], reach)

    def rod(self, radius, offset=(0, 0, 0), along=None):
        """Straight, and through a point near the centre; mostly along the last axis."""
        along = np.array([*self.random.uniform(-0.2, 0.2, 2), 1] if along is None else along)
        away = np.cross(self.places - self.centre - offset, along / np.linalg.norm(along))
        return np.linalg.norm(away, axis=-1) - radius

    def ball(self, radius, offset=(0, 0, 0)):
        return np.linalg.norm(self.places - self.centre - offset, axis=-1) - radius

    def waves(self, *radii, axes=(0, 1, 2)):
        """Vessels that swing from one face to the opposite."""
        t = np.linspace(-0.15, 1.15, 400)[:, None]
        walls = np.full(self.shape, np.inf)
        for radius in radii:
            middle, phase = self.random.uniform(0.25, 0.75, 3), self.random.uniform(0, 7, 3)
            path = middle + 0.13 * np.sin(4 * t + phase)
            path[:, self.random.choice(axes)] = t[:, 0]
            walls = np.minimum(walls, self.distance(path * self.size, radius + 8) - radius)
        return walls

    def solid(self, walls):
        return 1 / (1 + np.exp(np.minimum(3 * walls / self.spacing.min(), 50)))

    def noise(self, deviation, grain=0):
        values = ndimage.gaussian_filter(self.random.normal(size=self.shape), grain, mode="wrap")
        return values * (deviation / values.std())

    def speckle(self, grain):
        """An intensity with a mean of 1."""
        return (self.noise(1, grain) ** 2 + self.noise(1, grain) ** 2) / 2

    def ct(self, *parts):
        """A body in air, along the first axis. A part is a shape and its Hounsfield units."""
        skin = self.rod(0.47 * self.size[1:].min(), along=(1, 0, 0))
        units = np.full(self.shape, -1000.0)
        for walls, level in (skin, -90), (skin + 0.04 * self.size[1], 50), *parts:
            units += (level - units) * self.solid(walls)
        return np.int16(ndimage.gaussian_filter(units, 0.6) + self.noise(13, 0.6))

    def photons(self, light):
        return self.random.poisson(light).astype(np.uint16)

    def network(self, scan, **options):
        return orisco.centerlines(scan, self.spacing, **options)

    def segment(self, scan, **options):
        return orisco.segment(scan, self.spacing, **options) > 0


def dice(mask, walls):
    return 2 * mask[walls < 0].sum() / (mask.sum() + (walls < 0).sum())


def strays(mask, walls):
    """The share of the mask that is far from any wall."""
    return mask[walls > 3].sum() / max(mask.sum(), 1)
