"""scikit-image as a program, so that it can come from another Python. Files are .npy.

skimage_peer.py frangi|sato IN OUT SIGMA...   prints the seconds that the call took
skimage_peer.py skeleton IN OUT
"""

import sys
import time

import numpy as np
from skimage import filters
from skimage.morphology import skeletonize


def main(name: str, source: str, target: str, *sigmas: str) -> None:
    image = np.load(source)
    start = time.perf_counter()
    if name == "skeleton":
        result = skeletonize(image, method="lee")
    else:
        measure = getattr(filters, name)
        result = measure(image, list(map(float, sigmas)), black_ridges=False, mode="reflect")
    print(time.perf_counter() - start)
    np.save(target, result.astype(np.float32))


if __name__ == "__main__":
    main(*sys.argv[1:])
