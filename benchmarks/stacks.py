"""Dense networks of any size."""

import numpy as np
from cases import LABELLED
from harness import Array, load, phantom

MESH = "--kind mesh --size 200 200 200 --min-radius 1.2 --max-radius 4 --noise 15"


def dense_tiles() -> dict[str, tuple[Array, list[float]]]:
    """Voxels and spacings in mm, by x, y and z. The light sheet comes first, if it is there."""
    paths = {
        "light sheet": LABELLED / "lightsheet_vesselexpress.nii.gz",
        "mesh phantom": phantom("dense_mesh", MESH),
    }
    images = {name: load(path) for name, path in paths.items() if path.exists()}
    return {
        name: (np.asarray(image.dataobj), [float(step) for step in image.header.get_zooms()])
        for name, image in images.items()
    }


def mirrored(tile: Array, shape: tuple[int, ...]) -> Array:
    padding = [(0, max(want - have, 0)) for want, have in zip(shape, tile.shape, strict=True)]
    return np.pad(tile, padding, "symmetric")[*map(slice, shape)]
