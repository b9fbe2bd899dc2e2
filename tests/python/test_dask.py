import runpy
from pathlib import Path

import dask.array as da
import nibabel
import numpy as np
import orisco
import orisco.dask
import pytest
import zarr
from distributed import Client
from orisco import _core
from orisco._vesselness import core_settings
from orisco._volume import array_grid


@pytest.fixture(scope="module")
def image(cli, tmp_path_factory):
    path = tmp_path_factory.mktemp("dask") / "ct.nii"
    cli("phantom", path, "--size 60 130 200 --noise 20 --edges 3 --contrast 300")
    return np.ascontiguousarray(nibabel.load(path).get_fdata(dtype=np.float32).T)


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "set_as_default": False}
    with Client(n_workers=2, threads_per_worker=1, **options) as client:
        yield client


def assert_equal_to_a_thousandth(result, expected):
    assert np.abs(np.asarray(result) - expected).max() < 1e-3 * expected.max()


@pytest.mark.parametrize(
    ("chunks", "keywords"),
    [
        (((90, 17, 93), (71, 59), -1), {}),
        ((13, 11, 29), {"max_radius": 3}),
        (50, {"max_radius": 2.5, "spacing": (2, 1, 1), "dark": True, "limit": 80}),
        (50, {"max_radius": 3, "region": (90, 60, 30, 30, 20, 10)}),
    ],
)
def test_dask_equals_the_single_call(image, chunks, keywords):
    array = da.from_array(image, chunks)
    result = orisco.dask.vesselness(array, **keywords)
    assert result.chunks == array.chunks
    assert_equal_to_a_thousandth(result, orisco.vesselness(image, **keywords))


def test_a_vessel_wider_than_the_chunks_needs_no_wider_overlap():
    z, y, x = np.indices((150, 150, 170), np.float32)
    inside = np.hypot(y - 60 - z / 8, x - 80) < 30
    scan = np.random.default_rng(1).normal(100.0 * inside, 10).astype(np.float32)
    whole = orisco.vesselness(scan)
    assert np.median(whole[inside]) > 70
    assert_equal_to_a_thousandth(orisco.dask.vesselness(da.from_array(scan, 75)), whole)
    grid = array_grid((2000,) * 3, None)
    overlaps = [_core.overlap(core_settings({"max_radius": r}), grid) for r in (3, 50)]
    assert overlaps[0] == overlaps[1]


def test_a_mask_and_all_maps(image):
    z, y, _ = np.indices(image.shape)
    keywords = {"mask": y + z / 2 < 130, "max_radius": 3, "radius_map": True, "direction_map": True}
    values, radius, direction = da.compute(
        *orisco.dask.vesselness(da.from_array(image, 70), **keywords)
    )
    expected = orisco.vesselness(image, **keywords)
    assert_equal_to_a_thousandth(values, expected[0])
    vessels = expected[0] > 100
    assert np.median(np.abs(radius - expected[1])[vessels]) < 1e-3
    assert np.median(np.abs(direction - expected[2])[vessels]) < 1e-3


def test_nothing_is_read_before_it_is_computed_and_bad_settings_fail_at_once():
    def unreadable(block):
        raise OSError("was read")

    array = da.zeros((90, 90, 90), chunks=45).map_blocks(unreadable, meta=np.empty((0, 0, 0)))
    result = orisco.dask.vesselness(array)
    with pytest.raises(ValueError, match="above the maximum"):
        orisco.dask.vesselness(array, min_radius=4, max_radius=2)
    with pytest.raises(OSError, match="was read"):
        result.compute()


def test_an_array_that_lives_on_the_workers(image, cluster):
    array = cluster.persist(da.from_array(image[:100, :70], 50))
    result = cluster.compute(orisco.dask.vesselness(array, max_radius=3)).result()
    assert_equal_to_a_thousandth(result, orisco.vesselness(image[:100, :70], max_radius=3))


def test_the_example_skips_finished_chunks(image, cluster, root):
    convert = runpy.run_path(root / "examples/zarr_to_zarr.py")["convert"]
    zarr.create_array("scan.zarr", data=image)
    arguments = Path("scan.zarr").resolve(), Path("vessels.zarr").resolve(), 70
    with cluster.as_current():
        assert convert(*arguments, max_radius=3) == 6
        Path("vessels.zarr.progress/1.1.0").unlink()
        Path("vessels.zarr/c/1/1/0").write_text("half written")
        assert convert(*arguments, max_radius=3) == 1
    expected = orisco.vesselness(image, max_radius=3)
    assert_equal_to_a_thousandth(zarr.open_array("vessels.zarr")[:], expected)
