"""From a map to a table of branches, as users do it today: a threshold, thinning and skan.

thinning_peer.py MAP.nii TABLE.csv
"""

import sys

import nibabel
import numpy as np
import skan
from skimage.filters import threshold_otsu
from skimage.morphology import skeletonize


def main(source: str, target: str) -> None:
    image = nibabel.Nifti1Image.from_filename(source)
    values = np.asarray(image.dataobj)
    lines = skeletonize(values > threshold_otsu(values))
    skan.summarize(skan.Skeleton(lines, spacing=image.header.get_zooms()), separator="_").to_csv(
        target
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
