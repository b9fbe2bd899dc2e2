"""Fits the read-out's weights to examples."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import optax
from scenes.canvas import Array

from model import FEATURES, LAYERS, LEVELS, Inputs, Result, Weights, faded, openness, read_out

BATCH = 512
#: So many steps run in one call of JAX.
STEPS_PER_CALL = 50
#: The gate closes where less than this is at stake.
NEGLIGIBLE = 0.02
#: All voxels of a scene share its statistics and much of its wide levels. Noise of these deviations
#: keeps the model from knowing a scene by them.
CONTEXT_JITTER = np.array([0] * 8 + [0.2] * 10, np.float32)
FEATURE_JITTER = np.array([0, 0, 0.02, 0.04, 0.07, 0.1, 0.1, 0.1, 0.1], np.float32)[:, None]
PER_VOXEL = "features", "maps", "voxel", "vessels", "truth", "radius", "weight", "typical"

Batch = dict[str, Any]


class Stage(NamedTuple):
    steps: int
    rate: float
    #: The share of the jitter.
    shaking: float
    #: The weight of the radius in the loss.
    for_radius: float


class Examples:
    """Those of many scenes, in memory. `shares` tell how often each scene is drawn."""

    def __init__(self, paths: Sequence[Path], shares: Sequence[float]) -> None:
        self.chances = np.divide(shares, sum(shares))
        self.arrays: dict[str, Array] = {}
        for number, path in enumerate(paths):
            with np.load(path) as file:
                for name, values in file.items():
                    if number == 0:
                        self.arrays[name] = np.empty((len(paths), *values.shape), values.dtype)
                    self.arrays[name][number] = values

    def batches(self, random: np.random.Generator, shaking: float = 1) -> Iterator[Batch]:
        """Each array has the steps of one call along its first axis, and then the voxels."""
        voxels, shape = self.arrays["voxel"].shape[1], (STEPS_PER_CALL, BATCH)
        flat = {
            name: self.arrays[name].reshape(-1, *self.arrays[name].shape[2:]) for name in PER_VOXEL
        }
        count = STEPS_PER_CALL * BATCH
        noise = shaking * random.standard_normal((3 * count, LEVELS, FEATURES), np.float32)
        noise = noise.astype(np.float16)
        while True:
            scenes = random.choice(len(self.chances), shape, p=self.chances)
            chosen = scenes * voxels + random.integers(voxels, size=shape)
            batch = {name: values.take(chosen, axis=0) for name, values in flat.items()}
            batch["contexts"] = self.arrays["contexts"].take(scenes, axis=0)
            batch["jitter"] = noise[random.integers(2 * count) :][:count].reshape(
                *shape, LEVELS, -1
            )
            # A user's largest radius cuts the ladder short, though not below the vessel at hand.
            needed = 1.5 * np.log2(np.maximum(batch["radius"], 1)) + 2
            cut = np.where(random.random(shape) < 0.12, random.integers(4, LEVELS, shape), LEVELS)
            levels = np.minimum(self.arrays["levels"][scenes], np.maximum(cut, needed))
            yield batch | {"levels": levels.astype(np.int32)}


def as_inputs(xp: Any, batch: Batch) -> Inputs:
    """From arrays with the voxels along the first axis."""
    return Inputs(*(xp.moveaxis(batch[name], 0, -1).astype(xp.float32) for name in Inputs._fields))


def _read_out(weights: Weights, batch: Batch) -> Result:
    jitter = batch["jitter"].astype(jnp.float32)
    shaken = {
        "features": batch["features"] + FEATURE_JITTER * jitter,
        "contexts": batch["contexts"] + CONTEXT_JITTER * jitter[:, :1, : len(CONTEXT_JITTER)],
    }
    # Without the barrier XLA would transpose the inputs anew for each use.
    return read_out(jnp, weights, jax.lax.optimization_barrier(as_inputs(jnp, batch | shaken)))


def loss(weights: Weights, batch: Batch, for_radius: float = 4) -> Any:
    result = _read_out(weights, batch)
    # Above this, an error counts by its ratio, so that faint vessels matter.
    unit = 0.7 * batch["typical"]
    error = jnp.arcsinh(result.vessels / unit) - jnp.arcsinh(batch["vessels"] / unit)
    of_map = 7 * optax.huber_loss(error, delta=1)
    of_odds = optax.sigmoid_binary_cross_entropy(result.log_odds, batch["truth"])
    radius_error = result.log_radius - jnp.log(jnp.maximum(batch["radius"], 0.5))
    of_radius = (
        (batch["radius"] > 0) * (0.1 + batch["truth"]) * optax.huber_loss(radius_error, delta=0.15)
    )
    # Wide vessels weigh little for each voxel, and few scenes have them.
    of_radius *= jnp.clip(batch["radius"] / 8, 1, 4)
    # Far from vessels each voxel counts for little, yet the map should be clean there too.
    return (batch["weight"] * (of_map + of_odds + for_radius * of_radius) + 0.05 * of_map).mean()


def gate_loss(gate: Weights, batch: Batch, others: Weights) -> Any:
    """Least where the openness is the logarithm of the expected stake over NEGLIGIBLE."""
    result = _read_out(others, batch)
    stake = (
        jax.nn.sigmoid(result.log_odds) + jnp.minimum(faded(jnp, result) / batch["typical"], 1) ** 2
    )
    opened = openness(jnp, gate, result.gate_inputs)
    costs = stake / NEGLIGIBLE * jax.nn.softplus(-opened) + jax.nn.softplus(opened)
    return (batch["weight"] * costs).mean()


def initial_weights(random: np.random.Generator) -> Weights:
    weights = {}
    for name, (inputs, outputs) in LAYERS.items():
        gain = 0.3 if name.endswith("out") else 1
        matrix = random.normal(0, gain / np.sqrt(inputs), (inputs + 1, outputs))
        matrix[-1] = 0
        weights[name] = matrix.astype(np.float32)
    return weights


def _descend(
    loss: Callable[[Weights, Batch], Any],
    weights: Weights,
    batches: Iterator[Batch],
    steps: int,
    rate: float,
) -> Weights:
    rise = steps // 50
    schedule = optax.join_schedules(
        [optax.linear_schedule(0, rate, rise), optax.linear_schedule(rate, 0, steps - rise)], [rise]
    )
    optimiser = optax.chain(
        optax.clip_by_global_norm(1), optax.contrib.muon(schedule, weight_decay=0.02)
    )

    def step(carried: tuple[Weights, Any], batch: Batch) -> tuple[tuple[Weights, Any], Any]:
        weights, state = carried
        value, gradient = jax.value_and_grad(loss)(weights, batch)
        change, state = optimiser.update(gradient, state, weights)
        return (optax.apply_updates(weights, change), state), value

    run = jax.jit(partial(jax.lax.scan, step))
    carried, recent = (weights, optimiser.init(weights)), []
    calls = max(steps // STEPS_PER_CALL, 1)
    for number, batch in zip(range(1, calls + 1), batches, strict=False):
        carried, values = run(carried, batch)
        recent.append(float(values.mean()))
        if number % max(calls // 4, 1) == 0:
            print(f"step {number * STEPS_PER_CALL}: loss {np.mean(recent):.4f}", flush=True)
            recent.clear()
    return {name: np.asarray(matrix) for name, matrix in carried[0].items()}


def _is_gate(name: str) -> bool:
    return name.startswith("gate")


def fit(
    examples: Examples, start: Weights, stages: Sequence[Stage], random: np.random.Generator
) -> Weights:
    """All layers but the gate's."""
    weights = {name: matrix for name, matrix in start.items() if not _is_gate(name)}
    for stage in stages:
        batches = examples.batches(random, stage.shaking)
        of_stage = partial(loss, for_radius=stage.for_radius)
        weights = _descend(of_stage, weights, batches, stage.steps, stage.rate)
    return start | weights


def fit_gate(
    examples: Examples, start: Weights, stage: Stage, random: np.random.Generator
) -> Weights:
    """The other layers stay as they are."""
    gate = {name: matrix for name, matrix in start.items() if _is_gate(name)}
    batches = examples.batches(random, stage.shaking)
    return start | _descend(
        partial(gate_loss, others=start), gate, batches, stage.steps, stage.rate
    )
