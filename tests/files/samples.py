"""Writes small files with other people's libraries. Arrays are [z, y, x], and affines in LPS."""

from pathlib import Path
from typing import NamedTuple

import nibabel
import nrrd
import numpy as np
import pydicom
import SimpleITK as sitk
from pydicom import uid

RAS = np.diag([-1.0, -1, 1, 1])
AFFINE = np.array([[0.5, 0, 0, 3], [0, 0.8, 0, -7], [0, 0, 2, 11], [0, 0, 0, 1]])


class Read(NamedTuple):
    voxels: np.ndarray
    affine: np.ndarray
    notices: str

    @property
    def spacing(self):
        return np.linalg.norm(self.affine[:3, :3], axis=0)


def same(seen, expected):
    """But for the rounding of `orisco enhance`, through which the tests see a file."""
    expected = np.asarray(expected, float)
    return (
        seen.shape == expected.shape
        and np.abs(seen - expected).max() <= 1e-6 * np.abs(expected).max()
    )


def noise(seed=0, dtype="u2", shape=(10, 14, 16)):
    return np.random.default_rng(seed).integers(1, 120, shape).astype(dtype)


def write_nifti(name, voxels, affine=AFFINE):
    nibabel.save(nibabel.Nifti1Image(voxels.T, RAS @ affine, dtype=voxels.dtype), name)
    return name


def write_nrrd(name, voxels, affine=AFFINE, **fields):
    header = {"space": "LPS", "space directions": affine[:3, :3].T, "space origin": affine[:3, 3]}
    nrrd.write(name, voxels.T, header | {k.replace("_", " "): v for k, v in fields.items()})
    return name


def write_itk(name, voxels, affine=AFFINE):
    image, spacing = sitk.GetImageFromArray(voxels), np.linalg.norm(affine[:3, :3], axis=0)
    image.SetSpacing(spacing)
    image.SetDirection((affine[:3, :3] / spacing).ravel())
    image.SetOrigin(affine[:3, 3])
    sitk.WriteImage(image, name)
    return name


def write_dicom(name, voxels, affine=AFFINE, heights=None, syntax=None, code=None, **tags):
    """Adds to a folder's series. A tag may be a function of the slice, and `code` encodes one."""
    Path(name).mkdir(parents=True, exist_ok=True)
    spacing = np.linalg.norm(affine[:3, :3], axis=0)
    for z, plane in enumerate(voxels):
        data = pydicom.Dataset()
        data.set_pixel_data(plane, "MONOCHROME2", 8 * plane.itemsize)
        data.SOPClassUID, data.SeriesInstanceUID, data.SeriesNumber = uid.MRImageStorage, "1.5", 5
        place = affine @ [0, 0, z if heights is None else heights[z], 1]
        data.ImagePositionPatient = [f"{value:.6f}" for value in place[:3]]
        data.ImageOrientationPatient = [f"{v:.9f}" for v in (affine[:3, :2] / spacing[:2]).T.flat]
        data.PixelSpacing = [f"{value:.9f}" for value in spacing[1::-1]]
        data.SliceThickness, data.InstanceNumber = f"{spacing[2]:.4f}", z + 1
        for keyword, value in tags.items():
            setattr(data, keyword, value(z) if callable(value) else value)
        data.file_meta.TransferSyntaxUID = syntax or uid.ExplicitVRLittleEndian
        if code:
            data.PixelData = pydicom.encaps.encapsulate([bytes(code(plane))])
            data["PixelData"].VR, data["PixelData"].is_undefined_length = "OB", True
        # Named at random, so that no order follows from the names.
        data.save_as(Path(name, f"{data.SOPInstanceUID[-12:]}.dcm"), enforce_file_format=True)
    return name
