import nibabel
import numpy as np
import orisco
import pytest
import tifffile
from samples import AFFINE, noise, same, write_nifti, write_nrrd

ORGAN = np.zeros((10, 14, 16), "u1")
ORGAN[2:8, 4:10, 2:12] = 1
ORGAN[2:4, 4:6, 2:6] = 0


def moved(steps, start, order=(0, 1, 2)):
    """The affine of a grid whose indices are these of the scan's."""
    to_scan = np.diag([*steps, 1.0])[:, [*order, 3]]
    to_scan[:3, 3] = start
    return AFFINE @ to_scan


def segmentation():
    layers = np.stack([ORGAN * (np.arange(16) < 9), 2 * ORGAN * (np.arange(16) > 5)], axis=-1)
    directions = np.vstack([[np.nan] * 3, AFFINE[:3, :3].T])
    return write_nrrd(
        "m.seg.nrrd",
        layers.astype("u1"),
        space_directions=directions,
        kinds=["list", *["domain"] * 3],
    )


MASKS = {
    "flipped": lambda: write_nifti("m.nii", ORGAN[::-1, :, ::-1], moved((-1, 1, -1), (15, 0, 9))),
    "transposed": lambda: write_nrrd("m.nrrd", ORGAN.T, moved((1, 1, 1), (0, 0, 0), (2, 1, 0))),
    "cropped": lambda: write_nrrd("m.nrrd", ORGAN[2:8, 4:10, 1:], moved((1, 1, 1), (1, 4, 2))),
    "coarser": lambda: write_nifti("m.nii", ORGAN[::2, ::2, ::2], moved((2, 2, 2), (0.5,) * 3)),
    "finer": lambda: write_nifti("m.nii", ORGAN.repeat(3, 0), moved((1, 1, 1 / 3), (0, 0, -1 / 3))),
    "identity": lambda: write_nifti("m.nii", ORGAN, np.diag([-1, -1, 1, 1])),
    "booleans": lambda: tifffile.imwrite("m.tif", ORGAN > 0) or "m.tif",
    "layers": segmentation,
}


@pytest.mark.parametrize("kind", MASKS)
def test_a_mask_is_placed_by_its_geometry(cli, read, kind):
    write_nifti("a.nii", noise())
    cli("vesselness a.nii expected.nii --weights 1 --mask", write_nifti("same.nii", ORGAN))
    cli("vesselness a.nii seen.nii --weights 1 --mask", name := MASKS[kind]())
    expected = read("expected.nii").voxels
    assert expected.any()
    assert same(read("seen.nii").voxels, expected)
    if name == "m.nii":
        result = orisco.vesselness(nibabel.load("a.nii"), mask=nibabel.load(name), weights=[1])
        assert same(result.get_fdata().T, expected)


def test_a_mask_that_was_drawn_without_the_scans_unit_gets_it(cli, read):
    write_nrrd("a.nrrd", noise(), space_units=["um"] * 3)
    for name, units in ("stated", "um"), ("lost", "mm"):
        write_nrrd("m.nrrd", ORGAN[2:], moved((1, 1, 1), (0, 0, 2)), space_units=[units] * 3)
        cli(f"vesselness a.nrrd {name}.nrrd --weights 1 --mask m.nrrd")
    stated = read("stated.nrrd").voxels
    assert stated[ORGAN > 0].any()
    assert same(read("lost.nrrd").voxels, stated)


def test_a_mask_that_lies_elsewhere_is_refused(cli):
    write_nifti("m.nii", ORGAN, moved((1, 1, 1), (0, 100, 0)))
    line = cli.refusal(3, "vesselness", write_nifti("a.nii", noise()), "v.nii --mask m.nii")
    assert "m.nii lies outside the scan" in line
