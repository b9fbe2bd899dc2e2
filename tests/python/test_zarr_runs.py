"""A run on OME-Zarr takes the right voxels, mixes no images, and deletes nothing of the user's."""

import json
import shutil
import subprocess
from pathlib import Path

import numcodecs
import numpy as np
import pytest
import zarr
from ome import SCALE, SHIFT, read, write

SEGMENT = "segment in.zarr out.zarr --chunk 20"


def found_rods():
    return [bool(read("out.zarr")[0].data[x, 14].mean() > 0.8) for x in (8, 20, 32)]


def annotate(name, **attributes):
    zarr.open_group(name, mode="a").update_attributes(attributes)
    Path(name, ".zmetadata").unlink(missing_ok=True)


@pytest.mark.parametrize("is_killed", [False, True])
def test_a_new_image_under_the_old_name_is_refused(run_zarr, rods, is_killed):
    write("in.zarr", rods(1))
    with subprocess.Popen(run_zarr.words(SEGMENT), stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if line.startswith("vesselness: 2 of"))
        process.kill() if is_killed else process.communicate()
    write("in.zarr", rods(3))
    assert "scan" in run_zarr.refusal(4, SEGMENT)


@pytest.mark.parametrize("name", ["unfinished/notes.txt", "orisco-work/notes.txt", "orisco.json"])
def test_a_folder_with_the_users_files_is_left_alone(run_zarr, rods, name):
    write("in.zarr", rods(1))
    own = Path("out.zarr", name)
    own.parent.mkdir(parents=True)
    own.write_text('{"max_radius": 4}')
    assert "give another name" in run_zarr.refusal(4, SEGMENT)
    assert [path for path in Path("out.zarr").rglob("*") if path.is_file()] == [own]
    assert own.read_text() == '{"max_radius": 4}'


def test_a_channel_is_found_by_its_label_and_the_record_is_strict_json(run_zarr, rods):
    write("in.zarr", np.stack([rods(1), rods(2)]), "0.4", "czyx")
    annotate("in.zarr", omero={"channels": [{"label": "488"}, {"label": "561", "window": {}}]})
    assert "488, 561" in run_zarr.refusal(2, SEGMENT, "--channel 640")
    run_zarr(SEGMENT, "--channel 561")
    assert found_rods() == [True, True, False]
    record = json.loads(Path("out.zarr/orisco.json").read_text(), parse_constant=pytest.fail)
    assert record["options"]["channel"] == "561"


def test_zlib_is_read_and_a_new_spacing_keeps_the_origin(run_zarr, rods):
    write("in.zarr", rods(1), "0.4")
    level = zarr.open_group("in.zarr").attrs["multiscales"][0]["datasets"][0]["path"]
    packed = {"compressors": numcodecs.Zlib(1), "zarr_format": 2, "overwrite": True}
    zarr.create_array(f"in.zarr/{level}", data=rods(2), **packed)
    annotate("in.zarr")
    run_zarr(SEGMENT, "--spacing 1um 1um 2um")
    assert found_rods() == [True, True, False]
    result = read("out.zarr")[0]
    assert (result.scale, result.translation) == ({"z": 2, "y": 1, "x": 1}, SHIFT)


def test_a_zipped_image_brings_advice(run_zarr, rods):
    write("in.zarr", rods(1))
    Path(shutil.make_archive("in", "zip", "in.zarr")).rename("in.ozx")
    assert "unzip" in run_zarr.refusal(3, "segment in.ozx out.zarr")


def test_a_coarse_mask_is_placed_and_the_chunks_outside_it_are_not_computed(run_zarr, rods):
    write("in.zarr", rods(3))
    scale = {axis: 4 * step for axis, step in SCALE.items()}
    shift = {axis: SHIFT[axis] + 1.5 * step for axis, step in SCALE.items()}
    write("organ.zarr", np.uint8(np.indices((10, 10, 10))[0] < 4), scale=scale, shift=shift)
    run_zarr("vesselness in.zarr out.zarr --chunk 20 --mask organ.zarr")
    values = np.asarray(read("out.zarr")[0].data)
    assert values[8, 14].mean() > 50
    assert not values[16:].any()
    assert not Path("out.zarr/0/c/1").exists()
