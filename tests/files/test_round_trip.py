"""What another library wrote comes back with the same voxels at the same places."""

import subprocess
import sys
from functools import partial

import nibabel
import numpy as np
import pytest
import tifffile
from samples import same, write_dicom, write_itk, write_nifti, write_nrrd
from scipy.spatial.transform import Rotation

ALL = "u1 i1 u2 i2 u4 i4 u8 i8 f4 f8"


def write_tiff(name, voxels, affine, **options):
    x, y, z = 1000 * np.diag(affine)[:3]
    ome = {"PhysicalSizeX": x, "PhysicalSizeY": y, "PhysicalSizeZ": z}
    metadata = {"axes": "ZYX"} | ({"unit": "um", "spacing": z} if "imagej" in options else ome)
    tifffile.imwrite(
        name,
        voxels,
        photometric="minisblack",
        resolution=(1 / x, 1 / y),
        metadata=metadata,
        **options,
    )
    return name


def write_second_nifti(name, voxels, affine):
    first = nibabel.load(write_nifti(name, voxels, affine), mmap=False)
    nibabel.save(
        nibabel.Nifti2Image(np.asarray(first.dataobj), first.affine, dtype=voxels.dtype), name
    )
    return name


#: The writer, its types, and what it keeps of the geometry.
WRITERS = {
    "a.nii": (write_nifti, ALL, "all"),
    "a.nii.gz": (write_nifti, ALL, "all"),
    "second.nii": (write_second_nifti, ALL, "all"),
    "a.nrrd": (write_nrrd, ALL + " >i2 >f4", "all"),
    "a.nhdr": (partial(write_nrrd, encoding="raw"), ALL, "all"),
    "text.nrrd": (partial(write_nrrd, encoding="ascii"), "u1 i2 i4 f4", "all"),
    "itk.hdr": (write_itk, ALL, "all"),
    "a.mha": (write_itk, ALL, "all"),
    "a.mhd": (write_itk, ALL, "all"),
    "a.h5": (write_itk, "u1 i2 u4 f4 f8", "all"),
    "a.vtk": (write_itk, "u1 i2 u2 i4 f4 f8", "origin"),
    "a.gipl": (write_itk, "u1 i2 u2 f4", "origin"),
    "a.mrc": (write_itk, "i2 u2 f4", "origin"),
    "a.mnc": (write_itk, "f4 f8", "spacing"),
    "dicom": (write_dicom, "u1 i1 u2 i2", "turn"),
    "a.ome.tif": (partial(write_tiff, compression="zlib"), "u1 i1 u2 i2 u4 i4 f4 f8", "spacing"),
    "big.ome.tif": (partial(write_tiff, bigtiff=True, tile=(16, 16)), "u2 f4", "spacing"),
    "imagej.tif": (partial(write_tiff, imagej=True), "u1 u2 f4", "spacing"),
}


def random_affine(random, kept):
    affine = np.diag([*random.uniform(0.2, 3, 3), 1])
    if kept in ("all", "turn"):
        mirror = [1, 1, random.choice([1, -1]) if kept == "all" else 1]
        affine[:3, :3] = (
            Rotation.from_quat(random.normal(size=4)).as_matrix() * mirror @ affine[:3, :3]
        )
    if kept != "spacing":
        affine[:3, 3] = random.uniform(-200, 200, 3)
    return affine


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("name", WRITERS)
def test_a_random_volume_comes_back(read, name, seed):
    write, types, kept = WRITERS[name]
    random = np.random.default_rng([seed, *name.encode()])
    dtype, shape = np.dtype(random.choice(types.split())), random.integers(5, 20, 3)
    if dtype.kind == "f":
        voxels = random.normal(0, 1000, shape).astype(dtype)
    else:
        limits = np.iinfo(dtype)
        voxels = random.integers(
            limits.min, limits.max, shape, dtype.newbyteorder("="), endpoint=True
        ).astype(dtype)
    affine = random_affine(random, kept)
    seen = read(write(name, voxels, affine))
    assert same(seen.voxels, voxels)
    np.testing.assert_allclose(seen.affine, affine, atol=1e-4)


def test_the_shared_files_hold(cli, shared):
    command = [sys.executable, shared / "cases/files.py", "check", cli.path]
    done = subprocess.run(command, capture_output=True, text=True)
    *outcomes, summary = done.stdout.splitlines() or [done.stderr]
    assert summary.endswith(f"of {len(outcomes)} hold"), done.stderr
    assert [line for line in outcomes if not line.startswith("ok")] == []
