"""Orientation scores and vesselness for 3D medical images."""

from orisco import zernike
from orisco._core import version as __version__
from orisco._enhance import enhance
from orisco._score import Score, reconstruct, score
from orisco._segment import segment
from orisco._vesselness import estimate, vesselness

__all__ = [
    "Score",
    "__version__",
    "enhance",
    "estimate",
    "reconstruct",
    "score",
    "segment",
    "vesselness",
    "zernike",
]
