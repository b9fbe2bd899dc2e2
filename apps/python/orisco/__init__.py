"""Orientation scores and vesselness for 3D medical images."""

from orisco import zernike
from orisco._core import version as __version__
from orisco._enhance import enhance
from orisco._learn import learn
from orisco._model import Model
from orisco._network import Network, centerlines
from orisco._score import Score, reconstruct, score
from orisco._segment import segment
from orisco._trace import Lumen, trace
from orisco._vesselness import estimate, vesselness

__all__ = [
    "Lumen",
    "Model",
    "Network",
    "Score",
    "__version__",
    "centerlines",
    "enhance",
    "estimate",
    "learn",
    "reconstruct",
    "score",
    "segment",
    "trace",
    "vesselness",
    "zernike",
]
