from dataclasses import replace

import cache
import collect
import export
import fit
import numpy as np
import orisco
import pytest
from kinds import KINDS
from orisco._vesselness import core_settings
from orisco._volume import Volume
from recipes import MODELS

import model


def small(kind):
    return replace(KINDS[kind], sizes=(0, 1, 0, 0, 0))


@pytest.mark.parametrize("name", MODELS)
def test_the_library_computes_the_network_that_was_trained(name):
    scene = small(next(iter(MODELS[name].shares))).make(np.random.default_rng(3))
    scan = np.ascontiguousarray(scene.scan, np.float32)
    spacing = np.multiply((scene.slice_spacing, 1, 1), scene.voxel)
    settings = orisco.estimate(scan, spacing, model=name, padding=np.nan)
    voxels = np.random.default_rng(0).integers(scan.shape, size=(100_000, 3))
    seen = collect.seen(Volume.of(scan, spacing), None, core_settings(settings), voxels)
    for key in "contexts", "levels":
        seen[key] = np.stack([seen[key]] * len(voxels))
    weights = export.read(export.BUILT_IN / f"{name}.json")
    result = model.read_out(np, weights, fit.as_inputs(np, seen))

    chances = 0.5 + 0.5 * np.tanh(result.log_odds / 2)
    openness = model.openness(np, weights, result.gate_inputs)
    expected = model.faded(np, result), chances, result.log_radius, openness
    answers = seen["answers"].T
    answers[0] = answers[0].clip(0)
    for answer, values in zip(answers, expected, strict=True):
        assert np.abs(answer - values).sum() <= 0.01 * np.abs(values).sum()

    # On a grid the library interpolates the cell's state, not its inputs, which differs a little.
    # The difference is a share of the vessels, and a map that is one voxel off must fail.
    on_grid = orisco.segment(scan, spacing, probability=True, **settings)[1]
    trained = openness.clip(0, 1) * chances

    def mismatch(probability):
        return np.abs(probability[*voxels.T] - trained).sum() / trained.sum()

    shifted = [mismatch(np.roll(on_grid, by, axis)) for axis in range(3) for by in (-1, 1)]
    assert mismatch(on_grid) < 0.6 * min(shifted)


@pytest.mark.parametrize("kind", KINDS)
def test_a_seed_gives_the_same_examples(kind):
    first, again = (
        collect.examples(small(kind).make, KINDS[kind].intensities, np.random.default_rng(5))
        for _ in range(2)
    )
    assert all(np.isfinite(values).all() for values in first.values())
    assert all(np.array_equal(again[name], values) for name, values in first.items())


def test_fitting_lowers_the_loss_and_the_library_takes_the_result(tmp_path):
    random = np.random.default_rng(0)
    paths = [tmp_path / f"{kind}.npz" for kind in ("geometry", "rods", "bed")]
    for path in paths:
        np.savez(path, **collect.examples(small(path.stem).make, "relative", random))
    examples, start = fit.Examples(paths, [1, 1, 1]), fit.initial_weights(random)
    weights = fit.fit(examples, start, [fit.Stage(200, 6e-3, 0.5, 4)], random)
    written = tmp_path / "tried.json"
    written.write_text(export.text("tried", "relative", (0.4, 0.85), weights))

    batch = {name: values[0] for name, values in next(examples.batches(random)).items()}
    assert fit.loss(export.read(written), batch) < 0.5 * fit.loss(start, batch)
    assert orisco.Model.load(written).name == "tried"


def test_the_cache_knows_the_code_that_a_generator_imports_but_not_its_prose(tmp_path):
    (tmp_path / "generator.py").write_text("from shapes import RADIUS")

    def key(shapes):
        (tmp_path / "shapes.py").write_text(shapes)
        return cache.path_for("scenes", cache.code_of("generator", tmp_path))

    assert key("RADIUS = 1") == key('"""Sizes."""\nRADIUS  = 1  # In voxels.')
    assert key("RADIUS = 1") != key("RADIUS = 2")
