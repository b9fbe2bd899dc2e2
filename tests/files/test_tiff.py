from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image
from samples import noise, same, write_nifti

#: As ZCYX.
CHANNELS = np.stack([noise(0), noise(1)], axis=1)


def assert_channels(read, name):
    for n in range(2):
        assert same(read(name, f"--volume {n}").voxels, noise(n))


@pytest.mark.parametrize(("offset", "slope"), [(-32768, 1), (5, 0.25)])
def test_imagej_gives_its_calibration_and_a_unit_for_each_axis(read, offset, slope):
    fields = {
        "axes": "ZYX",
        "cf": 0,
        "c0": offset,
        "c1": slope,
        "unit": "mm",
        "yunit": "cm",
        "zunit": "um",
        "spacing": 400,
    }
    tifffile.imwrite("a.tif", noise(), imagej=True, resolution=(2, 8), metadata=fields)
    seen = read("a.tif")
    assert same(seen.voxels, offset + slope * noise().astype(float))
    assert seen.spacing == pytest.approx([0.5, 1.25, 0.4])


@pytest.mark.parametrize("axes", ["ZCYX", "CZYX", "ZTYX", "TZYX"])
@pytest.mark.parametrize("ome", [False, True])
def test_the_axes_say_which_pages_are_slices(read, axes, ome):
    voxels = CHANNELS if axes[0] == "Z" else CHANNELS.swapaxes(0, 1)
    tifffile.imwrite("a.tif", voxels, ome=ome, metadata={"axes": axes})
    assert_channels(read, "a.tif")


@pytest.mark.parametrize(
    ("axes", "order"), [("ZYXC", (0, 2, 3, 1)), ("CYXZ", (1, 2, 3, 0)), ("CZXY", (1, 0, 3, 2))]
)
def test_axes_that_put_no_picture_on_a_page_are_refused(refusal, axes, order):
    tifffile.imwrite("a.tif", CHANNELS.transpose(order), metadata={"axes": axes})
    assert axes in refusal("a.tif")


def test_a_hyperstack_behind_one_page_gives_each_channel(read):
    tifffile.imwrite("a.tif", CHANNELS, imagej=True, truncate=True, metadata={"axes": "ZCYX"})
    assert_channels(read, "a.tif")


@pytest.mark.parametrize("tag", ["software", "description"])
def test_scanimage_channels_are_volumes(read, tag):
    text = "SI.hChannels.channelSave = [2;4]\nSI.hStackManager.numSlices = 10\n"
    text += "SI.hStackManager.stackZStepSize = -3"
    tifffile.imwrite("a.tif", CHANNELS, metadata=None, **{tag: text})
    assert_channels(read, "a.tif")
    assert read("a.tif --volume 0").spacing[2] == pytest.approx(0.003)


def test_appended_pieces_are_one_stack(read):
    for pair in CHANNELS:
        tifffile.imwrite("pages.tif", pair[0], append=True)
        tifffile.imwrite("pairs.tif", pair, append=True, metadata={"axes": "CYX"})
    for slab in np.split(noise(), [5, 7]):
        tifffile.imwrite("slabs.tif", slab, append=True, photometric="minisblack")
    assert same(read("pages.tif").voxels, noise())
    assert same(read("slabs.tif").voxels, noise())
    assert_channels(read, "pairs.tif")


def test_an_ome_stack_without_axes_is_slices_and_several_are_offered(read, refusal):
    with tifffile.TiffWriter("a.ome.tif") as writer:
        writer.write(noise(0))
        writer.write(noise(1, "f4", (7, 9, 11)))
    assert "--series" in refusal("a.ome.tif")
    assert same(read("a.ome.tif --series 0").voxels, noise(0))
    assert same(read("a.ome.tif --series 1").voxels, noise(1, "f4", (7, 9, 11)))


@pytest.mark.parametrize("companion", [False, True])
def test_an_ome_set_with_a_file_for_each_plane_is_read_whole(read, refusal, companion):
    Path("a").mkdir()
    names = {f"{(3 * z + c) % 10}_{c}.ome.tif": (z, c) for z in range(10) for c in range(2)}
    planes = "".join(
        f'<TiffData FirstZ="{z}" FirstC="{c}"><UUID FileName="{name}">{name}</UUID></TiffData>'
        for name, (z, c) in names.items()
    )
    sizes = 'SizeX="16" SizeY="14" SizeZ="10" SizeC="2" SizeT="1" PhysicalSizeZ="4"'
    content = f'<Image><Pixels DimensionOrder="XYCZT" {sizes}>{planes}</Pixels></Image>'
    if companion:
        Path("a/all.companion.ome").write_text(f"<OME>{content}</OME>")
        content = '<BinaryOnly MetadataFile="all.companion.ome"/>'
    for name, place in names.items():
        xml = f'<OME UUID="{name}">{content}</OME>'
        tifffile.imwrite(f"a/{name}", CHANNELS[place], description=xml, metadata=None)
    assert_channels(read, "a")
    assert read("a/3_0.ome.tif --volume 0").spacing[2] == pytest.approx(0.004)
    Path("a/6_0.ome.tif").unlink()
    assert "6_0.ome.tif does not exist" in refusal("a")


@pytest.mark.parametrize("tile", [None, (16, 16)])
def test_booleans_are_read(read, tile):
    voxels = noise(shape=(6, 21, 19)) > 60
    tifffile.imwrite("a.tif", voxels, tile=tile)
    assert same(read("a.tif").voxels, voxels)


@pytest.mark.parametrize(("ending", "mode"), [("bmp", "L"), ("bmp", "RGB"), ("jpg", "L")])
def test_grey_pictures_are_slices_unless_one_is_cut(read, refusal, ending, mode):
    Path("a").mkdir()
    paths = [Path(f"a/{z}.{ending}") for z in range(5, 15)]
    for path, plane in zip(paths, noise(dtype="u1", shape=(10, 13, 15)), strict=True):
        Image.fromarray(plane).convert(mode).save(path)
    expected = [np.asarray(Image.open(path).convert("L")) for path in paths]
    np.testing.assert_allclose(read("a").voxels, expected, atol=1.01)
    paths[3].write_bytes(paths[3].read_bytes()[:-20])
    assert f"8.{ending} is a truncated" in refusal("a")


def test_outputs_are_ome_tiff(cli, read):
    write_nifti("a.nii", noise())
    for ending in "nii", "tif":
        further = f"--labels m.{ending} --direction-map d.{ending} --threshold 1"
        done = cli(f"vesselness a.nii v.{ending}", further)
    assert "not the origin" in done.stderr
    assert same(tifffile.imread("v.tif"), read("v.nii").voxels)
    assert same(tifffile.imread("m.tif"), read("m.nii").voxels)
    assert same(tifffile.imread("d.tif")[2], read("d.nii --volume 2").voxels)
    with tifffile.TiffFile("m.tif") as file:
        pixels = tifffile.xml2dict(file.ome_metadata)["OME"]["Image"]["Pixels"]
        assert (file.series[0].axes, file.series[0].dtype) == ("ZYX", "u1")
    assert (pixels["PhysicalSizeZ"], pixels["PhysicalSizeZUnit"]) == (2, "mm")
    assert read("v.tif").spacing == pytest.approx([0.5, 0.8, 2])
