"""Where an image's voxels lie."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from orisco import _core, _options

MICROMETRE = 1e-3


class InputError(Exception):
    """An image is missing, damaged or unfit."""


@dataclass(frozen=True)
class Placement:
    """Of the voxels' centres, along the array's three axes, each in its own unit."""

    axes: list[str]
    units: list[str | None]
    scale: list[float]
    translation: list[float]

    def with_spacing(self, spacing: Sequence[str]) -> "Placement":
        """Given along x, y and z. The origin stays; if it has no unit, it is taken in voxels."""
        scale = np.array(_options.lengths("--spacing", spacing, 3))[self.physical_axes] / MICROMETRE
        if all(lengths := self._unit_lengths()):
            translation = np.multiply(self.translation, lengths) / MICROMETRE
        else:
            translation = self.translation * scale / np.where(self.scale, self.scale, np.inf)
        return Placement(self.axes, ["micrometer"] * 3, scale.tolist(), translation.tolist())

    def check_units(self, location: str) -> None:
        if not any(self.units):
            _options.log.warning("%s states no unit, so it is taken as mm", location)
        elif not all(self._unit_lengths()):
            raise InputError(f"{location} has the units {self.units}; give --spacing")

    @property
    def physical_axes(self) -> list[int]:
        """For each of the array's axes, 0 for x, 1 for y or 2 for z."""
        names = [name.lower() for name in self.axes]
        return ["xyz".index(name) for name in (names if set(names) == set("xyz") else "zyx")]

    @property
    def spacing(self) -> list[float]:
        """In millimetres, as the origin is."""
        return list(map(float, self.scale * self._millimetres()))

    @property
    def origin(self) -> list[float]:
        return list(map(float, self.translation * self._millimetres()))

    @property
    def table_unit(self) -> str:
        return "um" if self._millimetres().min() <= MICROMETRE else "mm"

    def grid(self, shape: tuple[int, ...]) -> _core.Grid:
        """Whose physical space has the image's x, y and z."""
        directions = np.eye(3)[self.physical_axes]
        origin = (self.origin @ directions).tolist()
        return _core.Grid(shape[::-1], self.spacing[::-1], directions[::-1].tolist(), origin)

    def _unit_lengths(self) -> list[float]:
        """0 for a unit that is not known."""
        return [_core.millimetres(unit or "") or 0 for unit in self.units]

    def _millimetres(self) -> NDArray[np.float64]:
        return np.array([length or 1.0 for length in self._unit_lengths()])
