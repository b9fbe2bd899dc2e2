"""Random vessels: their paths, and how they are drawn."""

from dataclasses import dataclass

import numba
import numpy as np
from numpy.typing import ArrayLike

from scenes.canvas import Array, Canvas, filled

#: How far beyond its wall a vessel is still the nearest one.
MARGIN = 3.0


@numba.njit(inline="always", fastmath=True)  # type: ignore[untyped-decorator]
def _stretched(
    z: float, y: float, x: float, factor: float, nz: float, ny: float, nx: float
) -> tuple[float, float, float]:
    """By a factor along a unit vector."""
    more = (factor - 1) * (z * nz + y * ny + x * nx)
    return z + more * nz, y + more * ny, x + more * nx


@numba.njit(cache=True, fastmath=True)  # type: ignore[untyped-decorator]
def _draw(segments: Array, plane_step: float, depth: Array, radius: Array, level: Array) -> None:
    steps = np.array([plane_step, 1.0, 1.0])
    for segment in segments:
        start, stop = segment[:3], segment[5:8]
        squash, nz, ny, nx = segment[10], segment[11], segment[12], segment[13]
        reach = max(segment[3], segment[8]) + MARGIN
        low = np.maximum((np.minimum(start, stop) - reach) / steps, 0).astype(np.int64)
        high = ((np.maximum(start, stop) + reach) / steps + 1).astype(np.int64)
        run = stop - start
        az, ay, ax = _stretched(run[0], run[1], run[2], squash, nz, ny, nx)
        per_square = 1 / (az * az + ay * ay + ax * ax + 1e-9)
        for k in range(low[0], min(high[0], depth.shape[0])):
            dz = (k + 0.5) * plane_step - start[0]
            for j in range(low[1], min(high[1], depth.shape[1])):
                dy = j + 0.5 - start[1]
                for i in range(low[2], min(high[2], depth.shape[2])):
                    z, y, x = _stretched(dz, dy, i + 0.5 - start[2], squash, nz, ny, nx)
                    t = min(max((z * az + y * ay + x * ax) * per_square, 0.0), 1.0)
                    width = segment[3] + t * (segment[8] - segment[3])
                    away = np.sqrt((z - t * az) ** 2 + (y - t * ay) ** 2 + (x - t * ax) ** 2)
                    if width - away > depth[k, j, i]:
                        depth[k, j, i] = width - away
                        radius[k, j, i] = width / np.sqrt(squash)
                        level[k, j, i] = segment[4] + t * (segment[9] - segment[4])


@dataclass
class Drawing:
    """On the fine planes: the depth below the nearest wall, and that vessel's radius and level."""

    depth: Array
    radius: Array
    level: Array

    @property
    def cover(self) -> Array:
        return filled(self.depth)


class Vessels:
    """A path is an array of nodes: z, y, x, radius and brightness."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.segments: list[Array] = []
        #: In radians for each step of a path.
        self.wiggle = canvas.between(0.03, 0.3)
        #: The deviation of the logarithm of the radius along a path.
        self.beading = 0.0
        #: Brightness goes with the radius to this power.
        self.dimming = 0.0
        #: Below 1, paths tend to lie in the slices.
        self.rise = 1.0

    def add(self, path: Array, squash: float = 1, across: ArrayLike = (1, 0, 0)) -> None:
        """The cross-section is `squash` times flatter across a unit vector."""
        flatness = np.tile([squash, *np.asarray(across)], (len(path) - 1, 1))
        self.segments.append(np.column_stack([path[:-1], path[1:], flatness]))

    def add_flattened(self, path: Array, squash: float) -> None:
        """Flat in a random direction across its course."""
        across = np.cross(path[-1, :3] - path[0, :3], self.canvas.direction())
        self.add(path, squash, across / np.linalg.norm(across))

    def heading(self) -> Array:
        return np.asarray(self.canvas.direction() * (self.rise, 1, 1))

    def path(self, start: Array, heading: Array, length: float) -> Array:
        """From a node."""
        random, radius = self.canvas.random, start[3]
        step = 2.5 + 0.8 * radius
        count = int(length / step) + 1
        turns = np.cumsum(random.normal(size=(count, 3)), axis=0) * (self.rise, 1, 1)
        headings = heading / np.linalg.norm(heading) + self.wiggle * turns
        moves = step * headings / np.linalg.norm(headings, axis=1, keepdims=True)
        nodes = np.tile(start, (count + 1, 1))
        nodes[1:, :3] += np.cumsum(moves, axis=0)
        nodes[1:, 3] *= np.exp(self.beading * random.normal(size=count))
        return nodes

    def through(self, point: Array, radius: float, level: float, length: float) -> Array:
        """A path without branches, which runs so far each way."""
        node, heading = np.array([*point, radius, level]), self.heading()
        return np.vstack(
            [self.path(node, -heading, length)[:0:-1], self.path(node, heading, length)]
        )

    def tree(
        self,
        radius: float,
        level: float,
        thinnest: float,
        squash: float = 1,
        at_surface: bool = False,
    ) -> None:
        """Through a random point, or along the first slices. Its forks follow Murray's law."""
        canvas, heading = self.canvas, self.heading()
        root = np.array([*canvas.point(0.1), radius, level])
        if at_surface:
            root[0], heading[0] = radius / squash * canvas.uniform(0, 1.3), 0.1 * heading[0]
        stretch = canvas.between(0.7, 2.5)
        tips = [(root, heading), (root, -heading)]
        for _ in range(int(canvas.between(6, 90))):
            if not tips:
                break
            node, heading = tips.pop(0)
            path = self.path(node, heading, stretch * canvas.between(0.5, 2) * (9 + 3 * node[3]))
            self.add(path, squash ** (node[3] / radius))
            end, heading = path[-1], path[-1, :3] - path[-2, :3]
            if (np.abs(end[:3] - canvas.extent / 2) > canvas.extent / 2 + 1.5 * end[3]).any():
                continue
            side = np.cross(heading, canvas.direction()) * (self.rise, 1, 1)
            share = canvas.between(0.01, 0.5)
            for part, turn in (1 - share, -share * 1.5), (share, canvas.uniform(0.7, 3)):
                shrink = part**0.38
                if node[3] * shrink > thinnest:
                    tip = [*end[:3], node[3] * shrink, node[4] * shrink**self.dimming]
                    tips.append((np.array(tip), heading + turn * side))

    def bed(self, radius: float, share: float, level: float, spread: float) -> None:
        """Capillaries that fill a share of the volume, with a spread of log brightness."""
        canvas = self.canvas
        length = canvas.between(20, 60) + 4 * radius
        count = share * canvas.extent.prod() / (np.pi * radius**2 * 2 * length)
        for _ in range(min(int(count) + 1, 250)):
            width = radius * canvas.between(0.75, 1.4)
            brightness = level * np.exp(spread * canvas.random.normal())
            path = self.through(canvas.point(0), width, brightness, length)
            self.add(path)
            if canvas.chance(0.5):
                self.add(self.path(path[canvas.random.integers(len(path))], self.heading(), length))

    def bundle(self, radius: float, level: float) -> None:
        """Close, parallel capillaries, as in muscle. They fill all or a side of the canvas."""
        canvas, heading = self.canvas, self.heading()
        if canvas.chance(0.5):
            heading = np.eye(3)[canvas.random.integers(3)] + 0.05 * heading
        heading /= np.linalg.norm(heading)
        first = np.cross(heading, canvas.direction())
        first /= np.linalg.norm(first)
        pitch, reach = 2 * radius + canvas.between(3, 12), 0.6 * float(canvas.extent.max())
        places = np.arange(-reach, reach, pitch)
        wave, along = canvas.between(0.03, 0.15) * pitch, np.arange(-reach, reach + 6, 6)[:, None]
        for u in places[places < reach * canvas.uniform(-0.2, 2)]:
            for v in places:
                offset = (np.array([u, v]) + 0.5 * wave * canvas.random.normal(size=2))[None]
                offset = offset + wave * np.sin(along / 9 + canvas.random.uniform(0, 7, 2))
                points = along * heading + offset @ [first, np.cross(heading, first)]
                size = radius * canvas.between(0.9, 1.1), level * canvas.between(0.8, 1.2)
                self.add(
                    np.column_stack([points + canvas.extent / 2, np.tile(size, (len(along), 1))])
                )

    def with_lesions(self, path: Array) -> None:
        """Adds the path with a stenosis, with sacs, or with a second vessel close beside it."""
        canvas = self.canvas
        middle, radius = len(path) // 2, path[0, 3]
        kind = canvas.random.choice(3, p=[0.25, 0.55, 0.2])
        if kind == 0:
            along = (np.arange(len(path)) - middle) / canvas.uniform(0.6, 2.5)
            path[:, 3] -= (radius - max(radius * canvas.uniform(0.2, 0.6), 0.8)) * np.exp(
                -(along**2)
            )
        side = np.cross(path[middle + 1, :3] - path[middle, :3], canvas.direction())
        side /= np.linalg.norm(side)
        if kind == 1:
            sac = path[middle].copy()
            sac[3] = min(radius * canvas.uniform(1.5, 3.5), radius + 9)
            sac[:3] += side * (sac[3] + 0.7 * radius) * canvas.uniform(0, 1) ** 0.5
            self.add(np.stack([sac, sac]))
        if kind == 2:
            self.add(path + np.array([*side * (2 * radius + canvas.uniform(1.5, 5)), 0, 0]))
        self.add(path)

    def around(self, centre: Array, distance: float, radius: float) -> None:
        """Part of a circle, as a coronary runs over the heart."""
        first, second, _ = np.linalg.qr(self.canvas.random.normal(size=(3, 3)))[0]
        turns = np.arange(0, self.canvas.uniform(3, 6), 4 / distance)[:, None]
        points = centre + distance * (np.cos(turns) * first + np.sin(turns) * second)
        self.add(np.column_stack([points, np.tile([radius, 1], (len(points), 1))]))

    def balls(self, count: float, smallest: float, largest: float) -> None:
        for _ in range(int(count)):
            canvas = self.canvas
            node = [*canvas.point(0), canvas.between(smallest, largest), canvas.between(0.6, 1.5)]
            self.add(np.array([node, node]))

    def draw(self) -> Drawing:
        canvas = self.canvas
        depth = np.full(canvas.fine, -MARGIN, np.float32)
        radius, level = np.zeros_like(depth), np.zeros_like(depth)
        if self.segments:
            step = canvas.slice_spacing / canvas.planes_per_slice
            _draw(np.vstack(self.segments), step, depth, radius, level)
        return Drawing(depth, radius, level)


def sliced_radius(canvas: Canvas, drawing: Drawing) -> Array:
    """The widest in each slice."""
    return np.asarray(drawing.radius.reshape(canvas.shape[0], -1, *canvas.shape[1:]).max(axis=1))


def stained_walls(canvas: Canvas, drawing: Drawing) -> Array:
    """The brightness of vessels whose lumen is dark, as a share of that of solid ones."""
    lumen = filled(drawing.depth - canvas.uniform(1, 3))
    return np.asarray(1 - min(canvas.uniform(0.7, 1.25), 1) * lumen)
