import nibabel
import numpy as np
import pytest
from samples import Read


@pytest.fixture
def read(cli):
    """What the program makes of a file."""

    def read(*arguments):
        done = cli("enhance", *arguments, "read.nii --strength 0 --noise 1 --threads 1")
        image = nibabel.load("read.nii", mmap=False)
        unit = {"micron": 1e-3, "meter": 1e3}.get(image.header.get_xyzt_units()[0], 1)
        affine = np.diag([-unit, -unit, unit, 1]) @ image.affine
        return Read(image.get_fdata().T, affine, done.stderr)

    return read


@pytest.fixture
def refusal(cli):
    return lambda *arguments: cli.refusal(3, "info", *arguments)
