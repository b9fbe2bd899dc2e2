"""Writes weights as the model files that the library compiles in, and reads them back."""

import json
from pathlib import Path

import numpy as np

from model import LAYERS, Weights

BUILT_IN = Path(__file__).resolve().parents[1] / "src/model/built_in"
#: More digits would not change any result that a user can see.
DECIMALS = 5


def text(name: str, intensities: str, mask_levels: tuple[float, float], weights: Weights) -> str:
    """Of a model file, with a row of weights to a line."""
    head = {
        "format": "orisco-model",
        "version": 1,
        "name": name,
        "intensities": intensities,
        "mask_levels": mask_levels,
    }
    layers = []
    for layer in LAYERS:
        rows = weights[layer].astype(float).round(DECIMALS).tolist()
        lines = ",\n".join("      " + json.dumps(row, separators=(",", ":")) for row in rows)
        layers.append(f'    "{layer}": [\n{lines}\n    ]')
    fields = "".join(f'  "{key}": {json.dumps(value)},\n' for key, value in head.items())
    return "{\n" + fields + '  "layers": {\n' + ",\n".join(layers) + "\n  }\n}\n"


def read(path: Path) -> Weights:
    layers = json.loads(path.read_text())["layers"]
    return {name: np.array(rows, np.float32) for name, rows in layers.items()}
