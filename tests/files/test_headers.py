"""Headers of text, formats that only ITK reads, and those that nobody here does."""

from pathlib import Path

import pytest
import SimpleITK as sitk
from samples import noise, same, write_itk, write_nrrd


def meta_image(lines, data):
    head = f"NDims = 3\nDimSize = 16 14 10\n{lines}\n"
    head += "ElementType = MET_USHORT\nElementDataFile = LOCAL\n"
    Path("a.mha").write_bytes(head.encode() + data)
    return "a.mha"


@pytest.mark.parametrize(
    "lines",
    [
        "Position = 1 2 3\nOrigin = 4 5 6\nOffset = 7 8 9",
        "ElementSize = 2 3 4",
        "ElementSize = 2 3 4\nElementSpacing = 1 2 1",
        "Rotation = 0 1 0 -1 0 0 0 0 1\nOrientation = 1 0 0 0 0 1 0 -1 0",
        "ElementByteOrderMSB = True\nBinaryDataByteOrderMSB = False",
        "BinaryData = False",
    ],
)
def test_meta_image_is_read_as_in_itk(read, lines):
    as_text = " ".join(map(str, noise().flat)).encode() + b"\n"
    image = sitk.ReadImage(
        meta_image(lines, as_text if lines == "BinaryData = False" else noise().tobytes())
    )
    seen = read("a.mha")
    assert same(seen.voxels, sitk.GetArrayFromImage(image))
    assert (seen.affine @ [1, 2, 3, 1])[:3] == pytest.approx(
        image.TransformIndexToPhysicalPoint((1, 2, 3))
    )


@pytest.mark.parametrize("start", ["# ", "note:=", "content: "])
def test_a_long_remark_is_passed_over(read, start):
    path = Path(write_nrrd("a.nrrd", noise()))
    path.write_bytes(
        path.read_bytes().replace(b"\n\n", f"\n{start}{'%s' * 90_000}\n\n".encode(), 1)
    )
    assert same(read(path).voxels, noise())


@pytest.mark.parametrize(
    ("name", "start", "length"),
    [
        ("a.nrrd", "NRRD0004\ntype: ", 5000),
        ("a.nhdr", "NRRD0004\n#", 17 << 20),
        ("a.mha", "Comment = ", 17 << 20),
    ],
)
def test_a_header_beyond_the_limit_is_refused(refusal, name, start, length):
    Path(name).write_text(start + "x" * length)
    assert "limit" in refusal(name)


@pytest.mark.parametrize("name", ["a.vtk", "a.gipl", "a.mrc", "a.h5", "a.mnc"])
def test_a_cut_file_in_a_format_of_itk_is_refused(refusal, name):
    path = Path(write_itk(name, noise(dtype="f4")))
    path.write_bytes(path.read_bytes()[:-1500])
    assert name in refusal(name)


@pytest.mark.parametrize(
    ("name", "format_name"),
    [("a.mgz", "FreeSurfer"), ("a.CZI", "Zeiss"), ("a.nd2", "Nikon"), ("a.zip", "archive")],
)
def test_other_formats_are_refused_by_name(refusal, name, format_name):
    Path(name).write_bytes(b"content" * 100)
    assert format_name in refusal(name)
