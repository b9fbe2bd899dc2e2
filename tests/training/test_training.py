import collect
import export
import fit
import model
import numpy as np
import orisco
import pytest
import scenes
from orisco._vesselness import core_settings
from orisco._volume import Volume


@pytest.mark.parametrize("kind", scenes.KINDS)
def test_the_library_computes_the_network_that_was_trained(kind):
    scene = scenes.make(kind, np.random.default_rng(3))
    scan, spacing = np.ascontiguousarray(scene.scan, np.float32), (scene.slice_spacing, 1, 1)
    settings = orisco.estimate(scan, spacing, hollow=scene.hollow, padding=np.nan)
    voxels = np.random.default_rng(0).integers(scan.shape, size=(100_000, 3))
    seen = collect.seen(Volume.of(scan, spacing), None, core_settings(settings), voxels)
    for name in "contexts", "levels":
        seen[name] = np.stack([seen[name]] * len(voxels))
    result = model.read_out(np, export.read(), fit.as_inputs(np, seen))

    chances = 0.5 + 0.5 * np.tanh(result.log_odds / 2)
    openness = model.openness(np, export.read(), result.gate_inputs)
    expected = model.faded(np, result), chances, result.log_radius, openness
    answers = seen["answers"].T
    answers[0] = answers[0].clip(0)
    for answer, values in zip(answers, expected, strict=True):
        assert np.abs(answer - values).sum() <= 0.01 * np.abs(values).sum()

    # On a grid the library interpolates the cell's state, not its inputs, which differs a little.
    on_grid = orisco.segment(scan, spacing, probability=True, **settings)[1][*voxels.T]
    assert np.abs(on_grid - openness.clip(0, 1) * chances).mean() < 0.01


def test_a_seed_gives_the_same_examples_and_fitting_them_lowers_the_loss(tmp_path):
    paths = [collect.write(tmp_path, kind, 5, 0) for kind in scenes.KINDS]
    (tmp_path / "again").mkdir()
    again = np.load(collect.write(tmp_path / "again", "fluorescence", 5, 0))
    assert all(np.array_equal(again[name], values) for name, values in np.load(paths[0]).items())

    examples, random = fit.Examples(paths), np.random.default_rng(0)
    export.write(fit.fit(examples, steps=200, seed=0), tmp_path / "weights.inc")
    batch = next(examples.batches(random))
    trained = fit.loss(export.read(tmp_path / "weights.inc"), batch)
    assert trained < 0.5 * fit.loss(fit.initial_weights(random), batch)
