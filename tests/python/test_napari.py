"""The plugin, in napari itself."""

import os

import networkx
import nibabel
import numpy as np
import orisco
import pandas
import pytest

pytestmark = pytest.mark.skipif("DISPLAY" not in os.environ, reason="napari needs a display")

SCALE = (0.8, 1.0, 1.5)


@pytest.fixture
def viewer(make_napari_viewer, npe2pm):
    npe2pm.register(type(npe2pm.tmp_plugin().manifest).from_distribution("orisco"))
    return make_napari_viewer()


@pytest.fixture
def array(scan):
    return nibabel.load(scan).get_fdata(dtype=np.float32)


@pytest.fixture
def panel(viewer):
    return viewer.window.add_plugin_dock_widget("orisco", "Find vessels")[1]


@pytest.fixture
def press(panel, qtbot):
    def press(result):
        panel["result"].value = result
        panel["run"].native.click()
        qtbot.waitUntil(lambda: panel["run"].enabled, timeout=120_000)
        return panel["status"].value

    return press


def test_each_result_is_that_of_the_function_and_lies_on_the_scan(viewer, panel, press, array):
    scan = viewer.add_image(array, name="scan", scale=SCALE, translate=(5, -3, 20))
    assert [press(result) for result in panel["result"].choices] == ["", "", ""]
    assert panel["progress"].value == 100
    _, values, mask, lines, junctions = viewer.layers
    np.testing.assert_allclose(values.data, orisco.vesselness(array, SCALE), atol=1e-3)
    assert np.array_equal(mask.data, orisco.segment(array, SCALE))
    network = orisco.centerlines(array, SCALE)
    assert len(junctions.data) == network.summary["junctions"] > 0
    length = np.linalg.norm(lines.data[:, 1] * SCALE, axis=1).sum()
    assert length == pytest.approx(network.table["length"].sum(), 1e-4)
    assert mask.data[*np.rint(junctions.data).astype(int).T].all()
    for layer in viewer.layers:
        assert layer.data_to_world((1, 2, 3)) == pytest.approx(scan.data_to_world((1, 2, 3)))


def test_it_takes_the_time_point_on_show_from_a_turned_pyramid(viewer, panel, press, array):
    series = np.stack([0 * array, array])
    turn = np.eye(4)
    turn[2:, 2:] = [[0.6, -0.8], [0.8, 0.6]]
    scan = viewer.add_image([series, series[:, ::2, ::2, ::2]], scale=(3, *SCALE), rotate=turn)
    viewer.dims.set_current_step(0, 0)
    assert "No vessels" in press("Vessel mask")
    viewer.dims.set_current_step(0, 1)
    assert press("Vessel mask") == ""
    mask = viewer.layers[-1]
    assert np.array_equal(mask.data, orisco.segment(array, SCALE))
    assert mask.data_to_world((1, 2, 3)) == pytest.approx(scan.data_to_world((1, 1, 2, 3))[1:])


def test_a_labels_layer_limits_the_search(viewer, panel, press, array):
    viewer.add_image(array)
    half = np.zeros(array.shape, np.uint8)
    half[:20] = 3
    panel["mask"].value = viewer.add_labels(half)
    press("Vessel mask")
    assert np.array_equal(viewer.layers[-1].data, orisco.segment(array, mask=half))


def test_napari_stays_awake_shows_progress_and_can_cancel(viewer, panel, qtbot, array):
    viewer.add_image(np.tile(array, (7, 7, 7)))
    panel["run"].native.click()
    qtbot.waitUntil(lambda: panel["progress"].value > 0, timeout=120_000)
    panel["cancel"].native.click()
    qtbot.waitUntil(lambda: panel["run"].enabled, timeout=120_000)
    assert panel["status"].value == "Cancelled."
    assert panel["progress"].value < 100
    assert len(viewer.layers) == 1


def test_a_mistake_is_told_in_the_panel(viewer, press):
    assert press("Network") == "Open a scan first."
    viewer.add_image(np.zeros((9, 9)), name="flat")
    assert "no volume" in press("Network")


def test_painting_and_learning_go_round_and_keep_the_score(viewer, qtbot, array, root, monkeypatch):
    array = np.ascontiguousarray(array)
    scored, tutor = [], orisco._core.Tutor
    monkeypatch.setattr(orisco._core, "Tutor", lambda *given: scored.append(1) or tutor(*given))
    viewer.add_image(array, name="scan", scale=SCALE)
    panel = viewer.window.add_plugin_dock_widget("orisco", "Learn vessels")[1]
    panel["paint"].native.click()
    strokes = panel["strokes"].value
    truth = nibabel.load(root / "test-data/tree_truth.nii.gz").get_fdata() > 0
    for planes in np.s_[12:40:12], np.s_[18:40:12]:
        strokes.data[planes] = np.where(truth[planes], 1, 2)
        panel["run"].native.click()
        qtbot.waitUntil(lambda: panel["run"].enabled, timeout=120_000)
    assert scored == [1]
    assert [layer.name for layer in viewer.layers] == [
        "scan",
        "scan learned vessels",
        "scan strokes",
    ]
    panel["target"].value = "mine.json"
    panel["save"].native.click()
    assert np.array_equal(viewer.layers[1].data, orisco.segment(array, SCALE, model="mine.json"))
    learned = orisco.learn(array, strokes.data, SCALE)
    assert np.array_equal(viewer.layers[1].data, orisco.segment(array, SCALE, model=learned))


def test_a_points_layer_of_another_scale_gives_a_lumen(viewer, qtbot, array):
    viewer.add_image(array, scale=SCALE, translate=(5, -3, 20))
    network = orisco.centerlines(array, SCALE)
    ends = network.points[network.branch(network.table["length"].argmax())][[2, -3]]
    viewer.add_points(ends + np.array([5, -3, 20]))
    panel = viewer.window.add_plugin_dock_widget("orisco", "Trace a vessel")[1]
    panel["run"].native.click()
    qtbot.waitUntil(lambda: panel["run"].enabled, timeout=120_000)
    assert "stenosis" in panel["status"].value
    np.testing.assert_allclose(
        viewer.layers[-1].data * SCALE, orisco.trace(array, ends, SCALE).points, atol=1e-3
    )


def test_a_mask_counts_where_it_is_shown(viewer, panel, press, rods):
    viewer.add_image(rods(2))
    panel["mask"].value = viewer.add_labels(np.ones((26, 40, 40), "u1"), translate=(14, 0, 0))
    assert press("Vessel mask") == ""
    found = viewer.layers[-1].data
    assert (found[8, 14].any(), found[20, 14].all()) == (False, True)


def test_a_shear_is_refused(viewer, press, rods):
    viewer.add_image(rods(1), shear=[1, 0, 0])
    assert "shear of 45 degrees" in press("Network")


def test_it_takes_the_axes_that_are_shown(viewer, press, rods):
    viewer.add_image(np.stack([0 * rods(1), rods(1), 0 * rods(1)], axis=1))
    viewer.dims.order = 1, 0, 2, 3
    viewer.dims.set_current_step(1, 1)
    assert press("Vessel mask") == ""
    mask = viewer.layers[-1]
    assert np.array_equal(mask.data[:, 0], orisco.segment(rods(1)))
    assert mask.data_to_world((3, 0, 4, 5)) == pytest.approx((3, 1, 4, 5))


def test_the_panel_takes_a_threshold_shows_the_summary_and_saves(viewer, panel, press, rods):
    viewer.add_image(rods(3), scale=(2, 2, 2), units=["um"] * 3)
    panel["threshold"].value = 1000
    assert "No vessels" in press("Network")
    panel["threshold"].value = 0
    assert press("Network") == ""
    assert "Branches: 3" in panel["summary"].value
    panel["network_file"].value, panel["table_file"].value = "n.graphml", "t.csv"
    panel["save"].native.click()
    assert networkx.read_graphml("n.graphml").size("length") == pytest.approx(3 * 0.078, rel=0.05)
    assert list(pandas.read_csv("t.csv")["length_um"]) == pytest.approx([78] * 3, rel=0.05)
