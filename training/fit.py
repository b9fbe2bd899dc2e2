"""Fits the network's weights to examples."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import optax
from jax.lax import optimization_barrier as barrier
from model import FEATURES, LAYERS, LEVELS, Inputs, Weights, faded, openness, read_out
from scenes.canvas import Array

BATCH, RATE = 512, 6e-3
#: The gate closes where less than this is at stake.
NEGLIGIBLE = 0.02
#: All voxels of a scene share its statistics and much of its wide levels. Noise of these deviations
#: keeps the network from knowing a scene by them.
CONTEXT_JITTER = np.array([0] * 8 + [0.2] * 10, np.float32)
FEATURE_JITTER = np.array([0, 0, 0.02, 0.04, 0.07, 0.1, 0.1, 0.1, 0.1], np.float32)[:, None]
PER_VOXEL = "features", "maps", "voxel", "vessels", "truth", "radius", "weight", "typical"

Batch = dict[str, Any]


class Stage(NamedTuple):
    #: Against the others.
    length: int
    rate: float
    #: The share of the jitter.
    shaking: float
    #: The weight of the radius in the loss.
    for_radius: float
    #: Whether some kinds of scene are drawn more often than others.
    repeats: bool


#: With jitter, for rules that hold on any scene; with little, for precision; and for the radius.
STAGES = (
    Stage(220, RATE, 1, 4, False),
    Stage(56, 2.5e-3, 0.1, 8, True),
    Stage(8, 4e-4, 0.1, 16, False),
)


class Examples:
    """Those of many scenes, in memory."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.arrays: dict[str, Array] = {}
        for number, path in enumerate(paths):
            with np.load(path) as file:
                for name, values in file.items():
                    if number == 0:
                        self.arrays[name] = np.empty((len(paths), *values.shape), values.dtype)
                    self.arrays[name][number] = values

    def batches(
        self, random: np.random.Generator, shaking: float = 1, repeats: Sequence[int] | int = 1
    ) -> Iterator[Batch]:
        """`shaking` scales the jitter, and `repeats` how often each scene is drawn."""
        scenes, voxels = self.arrays["voxel"].shape
        turns = np.repeat(np.arange(scenes), repeats)
        flat = {
            name: self.arrays[name].reshape(-1, *self.arrays[name].shape[2:]) for name in PER_VOXEL
        }
        noise = random.standard_normal((64 * BATCH, LEVELS, FEATURES), np.float32)
        while True:
            chosen = random.integers(len(turns) * voxels, size=BATCH)
            chosen = turns[chosen // voxels] * voxels + chosen % voxels
            batch = {name: values.take(chosen, axis=0) for name, values in flat.items()}
            batch["contexts"] = self.arrays["contexts"].take(chosen // voxels, axis=0)
            jitter = shaking * noise[random.integers(len(noise) - BATCH) :][:BATCH]
            batch["features"] = batch["features"] + FEATURE_JITTER * jitter
            batch["contexts"] += CONTEXT_JITTER * jitter[:, :1, : len(CONTEXT_JITTER)]
            # A user's largest radius cuts the ladder short, though not below the vessel at hand.
            needed = 1.5 * np.log2(np.maximum(batch["radius"], 1)) + 2
            cut = np.where(random.random(BATCH) < 0.12, random.integers(4, LEVELS, BATCH), LEVELS)
            levels = np.minimum(self.arrays["levels"][chosen // voxels], np.maximum(cut, needed))
            yield batch | {"levels": levels.astype(np.int32)}


def as_inputs(xp: Any, batch: Batch) -> Inputs:
    """From arrays with the voxels along the first axis."""
    return Inputs(*(xp.moveaxis(batch[name], 0, -1).astype(xp.float32) for name in Inputs._fields))


@jax.custom_vjp  # type: ignore[untyped-decorator]
def _affine(matrix: Any, values: Any) -> Any:
    """As model.affine. The barriers keep XLA from products of transposes, which it does slowly."""
    return barrier(matrix[:-1].T) @ barrier(values) + matrix[-1][:, None]


def _affine_backwards(arguments: tuple[Any, Any], gradient: Any) -> tuple[Any, Any]:
    matrix, values = arguments
    gradient = barrier(gradient)
    of_matrix = jnp.vstack([barrier(values) @ barrier(gradient.T), gradient.sum(axis=1)])
    return of_matrix, barrier(matrix[:-1]) @ gradient


_affine.defvjp(lambda *arguments: (_affine(*arguments), arguments), _affine_backwards)


def loss(weights: Weights, batch: Batch, for_radius: float = 4) -> Any:
    result = read_out(jnp, weights, as_inputs(jnp, batch), _affine)
    # Above this, an error counts by its ratio, so that faint vessels matter.
    unit = 0.7 * batch["typical"]
    error = jnp.arcsinh(result.vessels / unit) - jnp.arcsinh(batch["vessels"] / unit)
    of_map = 7 * optax.huber_loss(error, delta=1)
    of_odds = optax.sigmoid_binary_cross_entropy(result.log_odds, batch["truth"])
    radius_error = result.log_radius - jnp.log(jnp.maximum(batch["radius"], 0.5))
    of_radius = (
        (batch["radius"] > 0) * (0.1 + batch["truth"]) * optax.huber_loss(radius_error, delta=0.15)
    )
    # Far from vessels each voxel counts for little, yet the map should be clean there too.
    return (batch["weight"] * (of_map + of_odds + for_radius * of_radius) + 0.05 * of_map).mean()


def gate_loss(gate: Weights, batch: Batch, others: Weights) -> Any:
    """Least where the openness is the logarithm of the expected stake over NEGLIGIBLE."""
    result = read_out(jnp, others, as_inputs(jnp, batch), _affine)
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
    rate: float = RATE,
) -> Weights:
    rise = steps // 50
    schedule = optax.join_schedules(
        [optax.linear_schedule(0, rate, rise), optax.linear_schedule(rate, 0, steps - rise)], [rise]
    )
    optimiser = optax.chain(
        optax.clip_by_global_norm(1), optax.contrib.muon(schedule, weight_decay=0.02)
    )

    @jax.jit  # type: ignore[untyped-decorator]
    def step(weights: Weights, state: Any, batch: Batch) -> tuple[Weights, Any, Any]:
        value, gradient = jax.value_and_grad(loss)(weights, batch)
        change, state = optimiser.update(gradient, state, weights)
        return optax.apply_updates(weights, change), state, value

    state, recent = optimiser.init(weights), []
    for number, batch in zip(range(1, steps + 1), batches, strict=False):
        weights, state, value = step(weights, state, batch)
        recent.append(value)
        if number % max(steps // 10, 1) == 0:
            print(f"step {number}: loss {np.mean(recent):.4f}", flush=True)
            recent.clear()
    return {name: np.asarray(matrix) for name, matrix in weights.items()}


def _start(seed: int, of_gate: bool) -> tuple[Weights, np.random.Generator]:
    random = np.random.default_rng(seed)
    weights = initial_weights(random)
    return {name: weights[name] for name in LAYERS if name.startswith("gate") == of_gate}, random


def fit_gate(examples: Examples, others: Weights, steps: int, seed: int) -> Weights:
    """Adds a gate to the other layers, which stay as they are."""
    gate, random = _start(seed, of_gate=True)
    return others | _descend(
        partial(gate_loss, others=others), gate, examples.batches(random), steps
    )


def fit(examples: Examples, steps: int, seed: int, repeats: Sequence[int] | int = 1) -> Weights:
    """`steps` are those of the first stage, and `repeats` are for each scene."""
    weights, random = _start(seed, of_gate=False)
    for number, stage in enumerate(STAGES):
        batches = examples.batches(random, stage.shaking, repeats if stage.repeats else 1)
        count = max(steps * stage.length // STAGES[0].length, 2)
        weights = _descend(
            partial(loss, for_radius=stage.for_radius), weights, batches, count, stage.rate
        )
        # Rounded as in the file, so that a later stage can be repeated from exported weights.
        weights = {name: w.astype(float).round(5).astype(np.float32) for name, w in weights.items()}
        random = np.random.default_rng([seed, number + 1])
    return fit_gate(examples, weights, max(steps * 8 // STAGES[0].length, 2), seed)
