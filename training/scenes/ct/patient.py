"""A body that is painted tissue by tissue, and then scanned."""

import numpy as np
from numpy.typing import ArrayLike

from scenes.canvas import Array, Canvas, Scene, filled
from scenes.vessels import Drawing, Vessels, sliced_radius

AIR, LUNG, FAT = -1000, -860, -100
#: Blood that differs less than this from the tissue around it cannot be told from that.
LEAST_CONTRAST = 14
#: Blood that is darker than this holds no contrast agent, and looks like muscle or bowel.
ENHANCED = 100


class Patient:
    """Shapes are depths on the slices, in voxels and positive inside."""

    def __init__(self, canvas: Canvas, voxel: float, ground: float) -> None:
        self.canvas, self.slices, self.voxel = canvas, canvas.sliced(), voxel
        self.tissue = np.full(canvas.shape, ground, np.float32)
        #: The share of each voxel that no vessel can take: bone, calcium, or air around the body.
        self.closed = np.zeros(canvas.shape, np.float32)
        #: Their level is in Hounsfield units.
        self.vessels = Vessels(canvas)
        #: The chance that they are calcified.
        self.plaque = 0.3
        self.lobes = canvas.field(self.mm(8, 18))
        self.texture = canvas.field(self.mm(1, 2.5))

    def mm(self, low: float, high: float) -> float:
        """A random length, in voxels."""
        return self.canvas.between(low, high) / self.voxel

    def paint(self, depth: Array, level: ArrayLike) -> None:
        self.tissue += filled(depth) * (np.asarray(level, np.float32) - self.tissue)

    def textured(self, level: float, most: float) -> Array:
        return np.asarray(level + self.canvas.between(most / 6, most) * self.texture)

    def blob(self, centre: Array, radii: ArrayLike, lobed: float = 0.08) -> Array:
        """An ellipsoid, turned at random unless it is longest along z."""
        radii = np.asarray(radii, np.float32)
        turn = np.linalg.qr(np.eye(3) + 0.3 * self.canvas.random.normal(size=(3, 3)))[0]
        z, y, x = (
            along - np.float32(at)
            for along, at in zip(self.canvas.coordinates(self.canvas.shape), centre, strict=True)
        )
        squares = sum((a * z + b * y + c * x) ** 2 for a, b, c in np.float32(turn) / radii[:, None])
        return np.asarray(radii.min() * (1 - np.sqrt(squares) + np.float32(lobed) * self.lobes))

    def is_in_view(self, centre: Array, reach: float) -> bool:
        middle = self.canvas.extent / 2
        return bool((np.abs(centre - middle) < middle + reach).all())

    def strands(self) -> Vessels:
        """For drawing what is long but no vessel."""
        strands = Vessels(self.slices)
        strands.wiggle = self.canvas.between(0.02, 0.15)
        return strands

    def bone(self, depth: Array, cortex: float, marrow: ArrayLike) -> None:
        """The cortex varies in thickness, and in places is thinner than the blur."""
        thickness = self.mm(0.5, 2.4) * np.exp(0.45 * self.lobes)
        self.paint(depth, cortex)
        self.paint(np.where(depth > 0, depth - thickness, -1), marrow)
        np.maximum(self.closed, filled(depth), out=self.closed)

    def calcify(self, drawing: Drawing, blood: float) -> None:
        """Plaque lines the wall of arteries, and takes a part of their lumen."""
        canvas = self.canvas
        depth = canvas.imaged(drawing.depth, 0.05)
        radius = sliced_radius(canvas, drawing)
        patches = canvas.field(self.mm(2, 6)) - canvas.uniform(0.5, 1.8)
        reach = np.minimum(self.mm(1, 5), radius * canvas.uniform(0.4, 1.5))
        plaque = np.minimum(depth + canvas.uniform(0, 1) / self.voxel, reach - depth)
        plaque = np.where(radius > 1.3 / self.voxel, np.minimum(plaque, 6 * patches), -1)
        self.paint(plaque, blood + canvas.between(220, 900))
        np.maximum(self.closed, filled(plaque), out=self.closed)

    def scan(self, drawing: Drawing | None = None, mask: Array | None = None) -> Scene:
        canvas = self.canvas
        drawing = drawing or self.vessels.draw()
        lateral = canvas.between(0.45, 1.25)
        psf = np.array([np.hypot(lateral, 0.33 * canvas.slice_spacing), lateral, lateral])
        across = 0.29 * max(canvas.slice_spacing - 1, 0.1), 0.05, 0.05
        share = canvas.imaged(drawing.cover, across)
        blood = canvas.imaged(drawing.cover * drawing.level, across) / np.maximum(share, 1e-3)
        blood *= canvas.mottle(self.mm(4, 25), canvas.between(0.01, 0.07))
        if canvas.chance(self.plaque):
            self.calcify(drawing, float(np.max(blood)))
        share *= 1 - self.closed
        contrast = blood - self.tissue
        rest = np.sqrt(np.maximum(psf**2 - np.square(across), 0.01))
        clean = canvas.blurred(self.tissue + share * contrast, rest)
        # What lies around a vessel, since beneath it there is nothing to see.
        vessels = canvas.blurred(share * np.maximum(contrast, 0), rest)
        if canvas.chance(0.25):  # A sharp kernel overshoots at edges.
            clean += canvas.between(0.1, 0.6) * (clean - canvas.blurred(clean, (0.05, 1.5, 1.5)))
        grain = lateral * canvas.between(0.5, 1.2)
        noise = canvas.field((grain * canvas.between(0.3, 1.2), grain, grain))
        if canvas.chance(0.5):  # Streaks, along the rays that lost most photons.
            noise += canvas.between(0.2, 0.7) * canvas.field((grain, grain, canvas.between(3, 20)))
        noise *= canvas.between(4, 30) * canvas.mottle(40, canvas.between(0.03, 0.25))
        scan = np.maximum(np.rint(clean + noise + canvas.between(1, 6) * canvas.field(30)), -1024)

        radius = sliced_radius(canvas, drawing)
        truth = canvas.blurred(share, np.minimum(rest, 0.5)) > 0.42
        is_plain = (contrast > LEAST_CONTRAST) & ((blood > ENHANCED) | (self.tissue < -500))
        judged = (share < 0.02) | is_plain
        truth &= judged
        return Scene(
            scan,
            vessels,
            truth,
            radius * (self.closed < 0.5),
            canvas.slice_spacing,
            mask,
            judged=judged,
            voxel=self.voxel,
            clean=clean,
        )
