import struct
from functools import partial
from pathlib import Path

import imagecodecs
import numpy as np
import pydicom
import pytest
from PIL import Image
from pydicom import uid
from samples import noise, same, write_dicom


def jpeg_ls(plane):
    code = bytes(imagecodecs.jpegls_encode(np.ascontiguousarray(plane)))
    return b"\xff\xd8" + code[code.index(b"\xff\xf7") :]


def jpeg_2000(plane):
    return imagecodecs.jpeg2k_encode(
        np.ascontiguousarray(plane), codecformat="j2k", reversible=True
    )


def run_lengths(plane):
    high, low = (
        b"".join(bytes([len(row) - 1, *row]) for row in part.tolist())
        for part in divmod(plane, 256)
    )
    return struct.pack("<16I", 2, 64, 64 + len(high), *[0] * 13) + high + low


CODECS = [
    (uid.JPEGLSLossless, jpeg_ls),
    (uid.JPEG2000Lossless, jpeg_2000),
    (
        uid.JPEGLosslessSV1,
        lambda p: imagecodecs.jpeg8_encode(
            np.ascontiguousarray(p), lossless=True, bitspersample=8 * p.itemsize
        ),
    ),
    (uid.RLELossless, run_lengths),
]


@pytest.mark.parametrize(
    ("dtype", "value"), [("i2", -1), ("u2", 65535), ("u1", 255), ("i2", -2000)]
)
def test_no_value_is_padding_unless_it_is_declared(read, dtype, value):
    voxels = noise(dtype=dtype)
    voxels[:, :3] = value
    assert same(read(write_dicom("a", voxels)).voxels, voxels)


def test_ct_has_padding_far_below_air_beside_any_that_it_declares(read):
    voxels = noise(dtype="i2")
    voxels[:, 0], voxels[:, 1] = -2000, 500
    name = write_dicom(
        "a", voxels, Modality="CT", RescaleIntercept=-1024, RescaleSlope=1, PixelPaddingValue=500
    )
    assert f"has {voxels[:, :2].size} voxels" in read(name).notices


@pytest.mark.parametrize(("syntax", "encode"), CODECS)
def test_a_compressed_frame_must_agree_with_its_header(read, refusal, syntax, encode):
    write = partial(write_dicom, voxels=noise() * 300, syntax=syntax)
    assert same(read(write("same", code=encode)).voxels, noise() * 300)
    faults = {"smaller": lambda p: p[:8, :8], "larger": lambda p: np.tile(p, (2, 2))}
    if syntax != uid.RLELossless:
        faults |= {"turned": np.transpose, "shallow": lambda p: p.astype("u1")}
    for name, fault in faults.items():
        assert "header" in refusal(write(name, code=lambda plane, f=fault: encode(f(plane))))
    assert "12 bits" in refusal(write("deep", code=encode, BitsStored=12, HighBit=11))


def test_deflated_files_are_read(read):
    name = write_dicom("a", noise(), syntax=uid.DeflatedExplicitVRLittleEndian)
    assert same(read(name).voxels, noise())


TRAITS = {
    "EchoTime": lambda n, z: 4 + 9 * n,
    "TriggerTime": lambda n, z: 400 * n + 7 * z,
    "ImageType": lambda n, z: ["ORIGINAL", "PRIMARY", "MP"[n]],
    "DiffusionBValue": lambda n, z: 800.0 * n,
    "AcquisitionTime": lambda n, z: f"10{n}0{z:02}",
}


@pytest.mark.parametrize("trait", TRAITS)
def test_volumes_at_the_same_positions_are_offered_whole(read, refusal, trait):
    for n in range(2):
        tags = {
            trait: partial(TRAITS[trait], n),
            "InstanceNumber": lambda z, n=n: 2 * z + (n + z) % 2,
        }
        write_dicom("a", noise(n), **tags)
    assert f"differ in {trait}; choose one with --volume 0..1" in refusal("a")
    for n in range(2):
        assert same(read(f"a --volume {n}").voxels, noise(n))


def test_echoes_without_positions_are_offered_as_series(read):
    for n in range(2):
        write_dicom("a", noise(n), EchoTime=5 + n, ImagePositionPatient=None)
    assert same(read("a --series 5.2").voxels, noise(1))


def test_volumes_that_nothing_tells_apart_are_refused(refusal):
    for n in range(2):
        write_dicom("a", noise(n))
    assert "nothing tells" in refusal("a")


@pytest.mark.parametrize(("count", "shift"), [(6, 2), (10, 0.3), (10, 0.5)])
def test_passes_over_one_range_are_offered_as_series(read, refusal, count, shift):
    write_dicom("a", noise(0), AcquisitionNumber=1)
    write_dicom("a", noise(1)[:count], heights=shift + np.arange(count), AcquisitionNumber=2)
    assert "AcquisitionNumber 2" in refusal("a")
    assert same(read("a --series 5").voxels, noise(0))
    assert same(read("a --series 5.2").voxels, noise(1)[:count])


@pytest.mark.parametrize(
    "tags",
    [
        {"AcquisitionNumber": lambda z: z // 3},
        {"AcquisitionNumber": lambda z: z % 2},
        {"TriggerTime": lambda z: z * z % 7, "RepetitionTime": lambda z: 800 + z * z % 3},
    ],
)
def test_what_varies_within_one_volume_does_not_part_it(read, tags):
    assert same(read(write_dicom("a", noise(), **tags)).voxels, noise())


def test_strays_beside_and_above_a_series_are_passed_over(read):
    folder = Path(write_dicom("a/study/series", noise()))
    write_dicom(folder, noise(1)[:1], SeriesNumber=99, SeriesInstanceUID="1.99")
    write_dicom(folder, noise(2)[:1], heights=[4.5], ImageType=["DERIVED", "SECONDARY", "MIP"])
    (folder / "index").write_bytes(struct.pack("<100I", *range(8, 108)))
    report = pydicom.Dataset()
    report.SOPClassUID, report.SOPInstanceUID, report.TextValue = (
        uid.BasicTextSRStorage,
        "1.2",
        "x" * 900,
    )
    report.save_as(folder / "report", implicit_vr=True, enforce_file_format=True)
    (folder / "report").write_bytes((folder / "report").read_bytes()[:-300])
    for name in "a/preview1.png", "a/preview2.png":
        Image.fromarray(noise(dtype="u1")[0]).save(name)
    assert same(read("a").voxels, noise())


def test_sequences_that_are_nested_without_end_are_refused(refusal):
    path = next(Path(write_dicom("a", noise())).iterdir())
    nest = b"".join(
        struct.pack("<HH2sHIHHI", 0x40, 0xA730, b"SQ", 0, 20 * n + 8, 0xFFFE, 0xE000, 20 * n)
        for n in reversed(range(50_000))
    )
    path.write_bytes(path.read_bytes().replace(b"\xe0\x7f\x10\x00", nest + b"\xe0\x7f\x10\x00"))
    assert "nested beyond the limit" in refusal("a")
