"""The volumes with a known truth, and how a map is scored on them."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from harness import ROOT, SKIMAGE_PEER, WORK, Array, beside, load, phantom, run, voxels
from scipy import ndimage

LABELLED = ROOT.parent / "shared/data/labelled"
CUBE = "--size 96 96 96"
PHANTOMS = {
    "noise 30": f"{CUBE} --noise 30",
    "noise 80": f"{CUBE} --noise 80",
    "noise 160": f"{CUBE} --noise 160",
    "clutter": f"{CUBE} --noise 40 --blobs 12 --plates 2 --edges 3",
    "thick slices": "--size 128 128 40 --spacing 0.7 0.7 2.1 --noise 50",
    "thin": f"{CUBE} --noise 50 --min-radius 0.8 --max-radius 2",
    "wide": f"{CUBE} --noise 100 --min-radius 3 --max-radius 8",
    "crossings": f"{CUBE} --noise 60 --kind crossing",
    "helices": f"{CUBE} --noise 60 --kind helix",
    "blobs": f"{CUBE} --noise 40 --blobs 20",
    "plates": f"{CUBE} --noise 40 --plates 3",
    "organ edges": f"{CUBE} --noise 40 --edges 4",
}
#: The labels of `orisco phantom --regions`.
THINNEST, JUNCTION = 2, 3


class Scores(NamedTuple):
    """The recalls are those at the threshold with the best MCC."""

    mcc: float
    area: float
    junctions: float
    thinnest: float


@dataclass
class Case:
    """Its arrays cover the box around its mask, if it has one, which spares the peers time."""

    name: str
    path: Path
    is_real: bool = False

    @property
    def mask(self) -> Path | None:
        """Of the organ."""
        return path if (path := beside(self.path, "mask")).exists() else None

    @cached_property
    def box(self) -> tuple[slice, ...]:
        if self.mask is None:
            return (slice(None),) * 3
        tight = ndimage.find_objects((voxels(self.mask) > 0).astype(np.uint8))[0]
        return tuple(slice(max(axis.start - 8, 0), axis.stop + 8) for axis in tight)

    def read(self, path: Path) -> Array:
        return np.asfortranarray(voxels(path)[self.box])

    @property
    def image(self) -> Array:
        return self.read(self.path)

    @property
    def spacing(self) -> Array:
        return np.array(load(self.path).header.get_zooms(), float)

    @cached_property
    def truth(self) -> Array:
        truth = self.read(beside(self.path, "truth")) > 0
        return truth if self.mask is None else truth & (self.read(self.mask) > 0)

    @cached_property
    def regions(self) -> Array:
        """Only voxels above 0 are scored."""
        if (given := beside(self.path, "regions")).exists():
            return self.read(given)
        regions = regions_from_skeleton(self.truth)
        return regions if self.mask is None else regions * (self.read(self.mask) > 0)

    @cached_property
    def _groups(self) -> list[Array]:
        """The flat indices of the voxels that are left out, true, in junctions, and thinnest."""
        regions, truth = self.regions.ravel("F"), self.truth.ravel("F")
        masks = regions == 0, truth, truth & (regions == JUNCTION), truth & (regions == THINNEST)
        return [np.flatnonzero(mask) for mask in masks]

    def score(self, result: Array) -> Scores:
        # The leading bits of a float rise with it, which spares a sort. Steps are below 0.1%.
        levels = np.fmax(result, 0, dtype=np.float32).ravel("F").view(np.int32) >> 13 & 0x3FFFF
        everywhere, left_out, true, junctions, thinnest = (
            np.bincount(part, minlength=1 << 18)[::-1].cumsum(dtype=float)
            for part in (levels, *(levels[group] for group in self._groups))
        )
        found = everywhere - left_out
        total, positives = found[-1], true[-1]
        spread = np.sqrt(found * (total - found) * positives * (total - positives))
        mcc = (true * total - found * positives) / np.maximum(spread, 1)
        best = mcc.argmax()
        area = np.diff(true, prepend=0) @ (true / np.maximum(found, 1)) / positives
        recalls = (part[best] / part[-1] if part[-1] else np.nan for part in (junctions, thinnest))
        return Scores(float(mcc[best]), float(area), *map(float, recalls))


def regions_from_skeleton(truth: Array) -> Array:
    """Junctions lie within a radius of a branch point; the thinnest are a quarter of the length."""
    np.save(WORK / "truth.npy", truth)
    run(*SKIMAGE_PEER, "skeleton", WORK / "truth.npy", WORK / "skeleton.npy")
    skeleton = np.load(WORK / "skeleton.npy") > 0
    nearest = ndimage.distance_transform_edt(~skeleton, return_distances=False, return_indices=True)
    radius = ndimage.distance_transform_edt(truth)
    branches = skeleton & (ndimage.convolve(skeleton.astype(np.uint8), np.ones((3, 3, 3))) > 3)
    regions = np.ones(truth.shape, np.uint8)
    regions[radius[tuple(nearest)] <= np.quantile(radius[skeleton], 0.25)] = THINNEST
    regions[ndimage.distance_transform_edt(~branches) <= radius[tuple(nearest)] + 1] = JUNCTION
    return regions


def labelled_cases() -> list[Case]:
    names = [path.name.removesuffix("_truth.nii.gz") for path in LABELLED.glob("*_truth.nii.gz")]
    if not names:
        print(f"\nSkipped: the labelled volumes, since {LABELLED} is absent.")
    return [Case(name, LABELLED / f"{name}.nii.gz", "synth" not in name) for name in sorted(names)]


def phantom_cases(first_seed: int = 1001) -> list[Case]:
    """Seeds below 100 are for development."""
    return [
        Case(name, phantom(f"{name.replace(' ', '_')}_{seed}", f"{options} --seed {seed}"))
        for seed, (name, options) in enumerate(PHANTOMS.items(), first_seed)
    ]


def ct_cases(first_seed: int = 1001) -> list[Case]:
    spacings = "1 1 1", "1 1 1", "0.8 0.8 1.6"
    return [
        Case(
            f"CT {spacing.replace(' ', 'x')}, seed {seed}",
            phantom(f"ct_{seed}", f"--kind ct --spacing {spacing} --seed {seed}"),
        )
        for seed, spacing in enumerate(spacings, first_seed)
    ]
